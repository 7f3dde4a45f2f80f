/* The busy period in which a task is released: the time in which its PE has only run jobs that outrank
 * or tie it, and at most one that blocks it. Times are from the activation of the task's instance. */
#pragma once

#include "analysis/hpa/rules/sl-demand.h"

typedef struct
{
  const SlPremises *premises;
  int task;
  SlTime work;      /* the task's own, up to the end of the window */
  SlTime tail;      /* the task's own, after it */
  gboolean closed;  /* the window ends in a dispatch */
  SlTime inversion; /* blocking that is stated or inherited */

  gboolean gated; /* only a lower job of its own instance can let the task enter */

  int n_demands;
  SlGraphDemand *demands; /* of the rival graphs, and then one more for the task's own */
  int n_lower;
  int *lower;      /* the tasks of its own graph that can block it */
  guint64 *absent; /* the tasks of its instance that have finished before the busy period */
  SlTime longest;  /* no busy period is longer; may be SL_TIME_UNBOUNDED */
  int steps_left;
  int cost; /* of one step */
} SlBusyPeriod;

/* Whether the jobs of @other, from the task's own instance on, wait for the task. */
static inline gboolean
sl_busy_period_follows (const SlBusyPeriod *period, int other)
{
  return other == period->task || sl_premises_precedes (period->premises, period->task, other);
}

static inline SlTime
sl_busy_period_hold (const SlBusyPeriod *period, int lower)
{
  return sl_cluster_hold_time (period->premises->cluster, lower, period->premises->tasks[period->task].level);
}

/* With @to_start, the window ends when the task starts. Fails where no bound can exist. */
gboolean sl_busy_period_init (SlBusyPeriod *period, const SlPremises *premises, int task, gboolean to_start);

/* The latest time before @time at which a job of the task's graph has its latest entry, or G_MININT64. */
SlTime sl_busy_period_previous_entry (const SlBusyPeriod *period, SlTime time);

/* Returns FALSE if such a busy period would end before the task can be released. */
gboolean sl_busy_period_solve (SlBusyPeriod *period, SlBusyStart *start);
/* Lists all that runs in the window, but the task itself. */
void sl_busy_period_trace (const SlBusyPeriod *period, const SlBusyStart *start, GArray *parts);

/* A time such that a busy period that starts so much sooner ends no later, or SL_TIME_UNBOUNDED. */
SlTime sl_busy_period_cycle (const SlBusyPeriod *period);
/* A bound in closed form on the finish, for every busy period that starts by @to. */
SlTime sl_busy_period_linear_finish (const SlBusyPeriod *period, SlTime to);
