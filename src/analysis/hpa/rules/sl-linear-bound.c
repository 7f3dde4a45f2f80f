/* Short cuts for the busy window, at loads so near 100 % that its recurrence would take too long. */
#include <float.h>
#include <math.h>

#include "analysis/hpa/rules/sl-busy-period.h"

/* Whether the load is at most 100 %. The exact figure leaves out the guards of a gate. */
static gboolean
load_fits_exactly (const SlBusyPeriod *period)
{
  return period->premises->tasks[period->task].fill != SL_FILL_OVERLOAD &&
         !sl_cluster_pe_has_gate (sl_premises_pe (period->premises, period->task));
}

/* The level's work over its hyperperiod is at most the hyperperiod. Blocking by the task's own graph
 * depends on the start, and would spoil that. */
SlTime
sl_busy_period_cycle (const SlBusyPeriod *period)
{
  SlTime cycle = 1;

  if (period->n_lower > 0 || !load_fits_exactly (period))
    return SL_TIME_UNBOUNDED;
  for (int d = 0; d <= period->n_demands && cycle != SL_TIME_UNBOUNDED; d++)
    cycle = sl_time_common_multiple (cycle, period->demands[d].period);
  return cycle;
}

SlTime
sl_busy_period_linear_finish (const SlBusyPeriod *period, SlTime to)
{
  const SlPremises *premises = period->premises;
  /* More than all rounding errors below, which are relative and each at most DBL_EPSILON. */
  double margin = 1 + 8 * DBL_EPSILON * (premises->cluster->n_tasks + 2);
  double burst = (double) premises->tasks[period->task].rival_blocking, load = 0, length;

  if (premises->tasks[period->task].level_load * margin > 1 && !load_fits_exactly (period))
    return SL_TIME_UNBOUNDED;
  for (int i = 0; i < period->n_lower; i++)
    burst = MAX (burst, (double) sl_busy_period_hold (period, period->lower[i]));
  burst += (double) sl_time_add (period->work, period->inversion);

  for (int d = 0; d <= period->n_demands; d++)
    for (int i = 0; i < period->demands[d].n_tasks; i++)
      {
        int other = period->demands[d].tasks[i];
        double wcet = (double) premises->tasks[other].wcet, share = wcet / (double) period->demands[d].period;
        SlTime release = premises->latest[other].release;

        if (i >= period->demands[d].n_free)
          burst += wcet;
        else if (release == SL_TIME_UNBOUNDED)
          return SL_TIME_UNBOUNDED;
        else if (d == period->n_demands && sl_busy_period_follows (period, other))
          burst += release > to ? share * (double) ((guint64) release - (guint64) to) : 0;
        else
          {
            burst += wcet + share * (double) sl_time_add (release, -premises->tasks[other].earliest_release);
            load += share;
          }
      }
  if (load * margin >= 1)
    return SL_TIME_UNBOUNDED;
  length = ceil (burst * margin / (1 - load * margin) * margin);
  return length < 0x1p63 ? sl_time_add (to, sl_time_add ((SlTime) length, period->tail)) : SL_TIME_UNBOUNDED;
}
