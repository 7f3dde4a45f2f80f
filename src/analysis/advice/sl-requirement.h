/* What advice tries to keep proved. The requirements of a snapshot are numbered: first the graphs, each with
 * its own and its tasks' deadlines, and then the chains, each with its limits. */
#pragma once

#include "analysis/sl-result.h"

static inline int
sl_count_requirements (const SlSnapshot *snapshot)
{
  return snapshot->n_graphs + snapshot->n_chains;
}

/* One deadline or limit. What it is not of is -1. */
typedef struct
{
  int graph, task; /* the task only for a deadline of its own */
  int chain;
  SlLatency latency;
} SlDeadline;

#define SL_NO_DEADLINE ((SlDeadline){ -1, -1, -1 })

/* Like "Brake", "Brake › Apply" or "Pedal to wheel › Age". */
char *sl_deadline_get_name (SlDeadline deadline, const SlSnapshot *snapshot);
/* SL_TIME_NONE where it is not set. */
SlTime sl_deadline_get_time (SlDeadline deadline, const SlSnapshot *snapshot);
SlTime sl_deadline_get_bound (SlDeadline deadline, const SlResult *result);

/* The largest share of one of a requirement's deadlines that its bound takes. That is at most 1 where it is
 * proved, infinite with no bound, and 0 for a chain with no limit. Where a deadline was not proved in the
 * result @before (optional), it counts as later by as much as was missing. @tightest is optional. */
double sl_requirement_pressure (const SlResult *result, int requirement, const SlResult *before,
                                SlDeadline *tightest);

static inline double
sl_pressure (const SlResult *result, int requirement)
{
  return sl_requirement_pressure (result, requirement, NULL, NULL);
}

/* A chain with no limit counts as proved. */
gboolean sl_requirement_is_proved (const SlResult *result, int requirement);
const char *sl_requirement_get_name (const SlSnapshot *snapshot, int requirement);
/* Whether @task is part of the graph, or a step of the chain. */
gboolean sl_requirement_has_task (const SlSnapshot *snapshot, int requirement, int task);
/* Its tasks or its steps, one by one. */
int sl_requirement_count_tasks (const SlSnapshot *snapshot, int requirement);
int sl_requirement_get_task (const SlSnapshot *snapshot, int requirement, int i);
