/* Short cuts for the busy window, at loads so near 100 % that its recurrence would take too long. */
#include <float.h>
#include <math.h>

#include "analysis/hpa/rules/sl-busy-period.h"

/* Whether the load is at most 100 %, by exact fractions. FALSE also where they do not fit in 64 bits. */
static gboolean
load_fits_exactly (const SlBusyPeriod *period)
{
  SlTime used = 0, whole = 1;

  for (int d = 0; d <= period->n_demands; d++)
    for (int i = 0; i < period->demands[d].n_tasks; i++)
      {
        const SlGraphDemand *demand = &period->demands[d];
        SlTime common = sl_time_common_divisor (demand->wcets[i], demand->period);
        SlTime wcet = demand->wcets[i] / common, gap = demand->period / common;
        SlTime factor = gap / sl_time_common_divisor (gap, whole);

        whole = sl_time_multiply (whole, factor);
        if (whole == SL_TIME_UNBOUNDED)
          return FALSE;
        used = sl_time_add (sl_time_multiply (used, factor), sl_time_multiply (wcet, whole / gap));
      }
  return used <= whole;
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
    burst = MAX (burst, (double) premises->tasks[period->lower[i]].wcet);
  burst += (double) period->work;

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
            burst += wcet + share * (double) (release - premises->tasks[other].earliest_release);
            load += share;
          }
      }
  if (load * margin >= 1)
    return SL_TIME_UNBOUNDED;
  length = ceil (burst * margin / (1 - load * margin) * margin);
  return length < 0x1p63 ? sl_time_add (to, sl_time_add ((SlTime) length, period->tail)) : SL_TIME_UNBOUNDED;
}
