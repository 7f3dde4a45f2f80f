/* Among independent tasks on one preemptive PE, the schedule in which all are released together is a real
 * one. Where it misses a deadline, no safe analysis can prove that deadline, so none has to be asked. */
#pragma once

#include "analysis/advice/sl-parameter.h"
#include "analysis/advice/sl-requirement.h"

/* For a WCET, a period or a jitter of such a system, which meets its deadlines: sets @limit to the last value
 * at which that schedule does, and @missed to a deadline that it misses at the next. FALSE for any other
 * parameter or system, and where no value misses. */
gboolean sl_critical_instant_limit (SlParameter parameter, const SlSystem *system, const SlSnapshot *snapshot,
                                    gint64 *limit, SlDeadline *missed);
