/* The best case of a chain: each step takes the data in its first job that can read it, and runs as briefly
 * as it can. */
#include "analysis/chains/sl-chain-private.h"

/* From the read of the first step's job that is activated at @start. */
static SlTime
find_best_from (const SlChainStep *steps, int n_steps, SlTime start)
{
  SlTime write = start + steps[0].write.earliest, latency = steps[0].least;

  for (const SlChainStep *step = steps + 1; step < steps + n_steps; step++)
    {
      SlTime activation = write - step->read.latest;

      activation += sl_modulo (step->offset - activation, step->gap);
      write = MAX (activation + step->write.earliest, write + step->least);
      latency = MAX (latency + step->least, write - start - steps[0].read.latest);
    }
  return latency;
}

/* All these steps share a timebase, or there is only one. */
static SlTime
find_best_in_timebase (const SlChainStep *steps, int n_steps)
{
  SlTime sum = 0, size = 0, best = SL_TIME_UNBOUNDED;
  gint64 n_phases;

  for (int i = 0; i < n_steps; i++)
    {
      sum = sl_time_add (sum, steps[i].least);
      size = sl_time_add (size, sl_time_add (steps[i].write.latest, steps[i].gap));
    }
  n_phases = n_steps > 1 && size <= SL_CHAIN_TIME_LIMIT ? sl_count_phases (steps, n_steps) : 0;
  if (n_phases == 0)
    return sum;
  for (gint64 k = 0; k < n_phases && best > sum; k++)
    {
      SlTime latency = find_best_from (steps, n_steps, steps[0].offset + k * steps[0].gap);

      best = MIN (best, latency);
    }
  return best;
}

SlTime
sl_find_best_latency (const SlChainStep *steps, int n_steps)
{
  SlTime best = 0;

  for (int from = 0, to = 1; from < n_steps; from = to++)
    {
      while (to < n_steps && steps[from].timebase >= 0 && steps[to].timebase == steps[from].timebase)
        to++;
      best = sl_time_add (best, find_best_in_timebase (steps + from, to - from));
    }
  return MIN (best, SL_TIME_UNBOUNDED - 1);
}
