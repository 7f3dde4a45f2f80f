/* Some PE runs whenever work is pending, so a cluster is never slower than one PE with all its work. See "All
 * work" in docs/analysis.md. */
#pragma once

#include "analysis/hpa/rules/sl-premises.h"

/* Sets each task's entry in @finishes to a bound that rests on no assumption, or to SL_TIME_UNBOUNDED. */
void sl_all_work_bound (const SlCluster *cluster, const SlRuleLimits *limits, SlTime *finishes);

/* Lowers the entries of a graph's tasks, so that each leaves room for the WCETs of those that follow. */
void sl_all_work_leave_room (const SlCluster *cluster, const SlClusterGraph *graph, SlTime *finishes);
