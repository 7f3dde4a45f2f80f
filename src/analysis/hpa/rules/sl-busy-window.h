/* The bound of one task, from the busy period in which it is released. */
#pragma once

#include "analysis/hpa/rules/sl-premises.h"

SlBusyBound sl_busy_window_bound (const SlPremises *premises, int task);
SlTime sl_busy_window_latest_start (const SlPremises *premises, int task);

/* These two need the bound among the premises. The first adds parts that sum to the time from the latest
 * release to its finish, or to its response, less the task's own execution. */
void sl_busy_window_trace (const SlPremises *premises, int task, gboolean response, GArray *parts);
void sl_busy_window_trace_share (const SlPremises *premises, int task, int rival, SlTime length,
                                 GArray *parts);
