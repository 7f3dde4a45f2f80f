/* Follows the last stale job from step to step. Steps of one timebase keep their phases, also across steps of
 * other timebases between them, which then count as a delay. */
#include "analysis/chains/sl-chain-private.h"

/* Phases times steps. Beyond it, only the phases of neighbours count. */
#define MAX_EFFORT 2000000

gint64
sl_count_phases (const SlChainStep *steps, int n_steps)
{
  SlTime hyperperiod = 1;

  for (int i = 0; i < n_steps; i++)
    if (steps[i].timebase == steps[0].timebase)
      hyperperiod = sl_time_common_multiple (hyperperiod, steps[i].gap);
  if (hyperperiod > SL_CHAIN_TIME_LIMIT || hyperperiod / steps[0].gap > MAX_EFFORT / n_steps)
    return 0;
  return hyperperiod / steps[0].gap;
}

/* From the last stale job of the step before @reader to its own, at any phase. In one sporadic graph the
 * instances are still in order, and at least a period apart. */
static SlTime
hop_freely (const SlChainStep *reader)
{
  const SlChainStep *writer = reader - 1;
  SlTime late = reader->handover.activation, period = writer->graph->period;

  if (writer->graph != reader->graph)
    return sl_time_add (writer->gap, late);
  if (late < 0 || (late == 0 && !reader->handover.reached))
    return 0;
  return sl_time_add (
      writer->gap, MIN (late, sl_time_multiply ((late - !reader->handover.reached) / period, writer->gap)));
}

/* The last activation of @step up to @time, both in its timebase. */
static SlTime
last_activation (const SlChainStep *step, SlTime time)
{
  return time - sl_modulo (time - step->offset, step->gap);
}

/* For each step of the first one's timebase, sets @reach to the most whole units by which its last stale job
 * can follow that of the one before in that timebase. The other steps get their own time from that one. */
static void
find_reaches (const SlChainStep *steps, int n_steps, SlTime *reach)
{
  for (int from = 0, to = 1; to < n_steps; from = to++)
    {
      SlTime before = 0;

      while (steps[to].timebase != steps[0].timebase)
        to++;
      if (to > from + 1)
        {
          sl_follow_stale_jobs (steps + from + 1, to - from - 1, reach + from + 1);
          for (int i = from + 1; i < to; i++)
            reach[i] = sl_time_add (reach[i], hop_freely (&steps[from + 1]));
          before = reach[to - 1];
        }
      reach[to] = sl_time_add (sl_time_add (before, steps[to - 1].gap),
                               steps[to].handover.activation - !steps[to].handover.reached);
    }
}

/* Sets @stale for the first step's job that is activated at @start. */
static SlTime
follow_phase (const SlChainStep *steps, int n_steps, const SlTime *reach, SlTime start, SlTime *stale)
{
  SlTime now = start;

  for (int i = 1; i < n_steps; i++)
    if (steps[i].timebase == steps[0].timebase)
      stale[i] = (now = last_activation (&steps[i], now + reach[i])) - start;
    else
      stale[i] = now - start + reach[i];
  return now - start;
}

/* Two steps' activations differ by their offsets, and a multiple of their periods' common divisor. */
static void
follow_neighbours (const SlChainStep *steps, int n_steps, const SlTime *reach, SlTime *stale)
{
  for (int i = 1, from = 0; i < n_steps; i++)
    {
      SlTime hop = reach[i];

      if (steps[i].timebase == steps[0].timebase && ABS (hop) <= SL_CHAIN_TIME_LIMIT &&
          MAX (steps[i].gap, steps[from].gap) <= SL_CHAIN_TIME_LIMIT)
        hop -= sl_modulo (hop - steps[i].offset + steps[from].offset,
                          sl_time_common_divisor (steps[i].gap, steps[from].gap));
      stale[i] = sl_time_add (stale[from], hop);
      from = steps[i].timebase == steps[0].timebase ? i : from;
    }
}

/* The first and the last step share a timebase. */
static void
follow_timebase (const SlChainStep *steps, int n_steps, SlTime *stale)
{
  g_autofree SlTime *reach = g_new0 (SlTime, n_steps);
  gint64 n_phases = sl_count_phases (steps, n_steps);
  SlTime size = 0, worst = G_MININT64, worst_start = 0;

  find_reaches (steps, n_steps, reach);
  for (int i = 1; i < n_steps; i++)
    size = sl_time_add (size, sl_time_add (ABS (MAX (reach[i], -SL_TIME_UNBOUNDED)), steps[i].gap));
  stale[0] = 0;
  if (n_phases == 0 || size > SL_CHAIN_TIME_LIMIT)
    {
      follow_neighbours (steps, n_steps, reach, stale);
      return;
    }
  for (gint64 k = 0; k < n_phases; k++)
    {
      SlTime start = steps[0].offset + k * steps[0].gap;
      SlTime last = follow_phase (steps, n_steps, reach, start, stale);

      if (last > worst)
        {
          worst = last;
          worst_start = start;
        }
    }
  follow_phase (steps, n_steps, reach, worst_start, stale);
}

void
sl_follow_stale_jobs (const SlChainStep *steps, int n_steps, SlTime *stale)
{
  stale[0] = 0;
  for (int from = 0, to; from < n_steps - 1; from = to)
    {
      SlTime start = stale[from];

      to = steps[from].timebase < 0 ? from : n_steps - 1;
      while (steps[to].timebase != steps[from].timebase)
        to--;
      if (to > from)
        follow_timebase (steps + from, to - from + 1, stale + from);
      else
        {
          stale[from] = 0;
          stale[++to] = hop_freely (&steps[from + 1]);
        }
      for (int i = from; i <= to; i++)
        stale[i] = sl_time_add (start, stale[i]);
    }
}
