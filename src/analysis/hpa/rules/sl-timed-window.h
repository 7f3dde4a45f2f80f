/* A second bound for one task, from a busy window that knows the time: the phases of a clock, absolute
 * deadlines, slots, the start after which only interrupts preempt, and arbitration. See "The timed window" in
 * docs/analysis-controllers.md. */
#pragma once

#include "analysis/hpa/rules/sl-premises.h"

/* It lives in the scratch arena. NULL where there is no bound, or the times are too large. */
const SlTimedBound *sl_timed_window_bound (const SlPremises *premises, int task);
SlTime sl_timed_window_latest_start (const SlPremises *premises, int task);

/* These two need the bound among the premises. The first lists all that is in the window but the task. */
void sl_timed_window_trace (const SlPremises *premises, int task, gboolean response, GArray *parts);
void sl_timed_window_trace_share (const SlPremises *premises, int task, int rival, GArray *parts);
