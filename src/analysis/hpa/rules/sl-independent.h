/* The classic analysis of independent tasks on one PE, with the rivals of one period and jitter taken as one.
 * It gives what the busy window does, without a look at each rival. See "Independent tasks" in
 * docs/analysis.md. */
#pragma once

#include "analysis/hpa/rules/sl-parts.h"

typedef struct
{
  SlTime start, finish; /* the latest; both SL_TIME_UNBOUNDED where the rule does not apply */
} SlIndependentBound;

/* For each task, or NULL unless the cluster is plain and each graph is one task. Free with g_free(). */
SlIndependentBound *sl_independent_bounds (const SlCluster *cluster, const SlRuleLimits *limits);
/* Lists the jitter, the execution and the waits that add up to that finish. */
void sl_independent_trace (const SlCluster *cluster, int task, SlTime finish, GArray *parts);
