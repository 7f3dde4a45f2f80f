#include "analysis/hpa/rules/sl-wide-window.h"

static void
merge (const SlPremises *premises, SlWideWindow *wide, int predecessor)
{
  const SlWideWindow *before = &sl_premises_proved (premises, predecessor)->wide;

  g_assert (before->shares);
  if (wide->previous < 0 || before->own > wide->own)
    {
      wide->own = before->own;
      wide->previous = predecessor;
    }
  wide->blocking = MAX (wide->blocking, before->blocking);
  wide->length = MAX (wide->length, before->length);
  for (int r = 0; r < 2 * premises->n_rivals; r++)
    wide->shares[r] = MAX (wide->shares[r], before->shares[r]);
  for (int pe = 0; pe < premises->cluster->n_pes; pe++)
    wide->levels[pe] = MIN (wide->levels[pe], before->levels[pe]);
}

SlWideWindow
sl_wide_window_extend (const SlPremises *premises, int t)
{
  const SlClusterTask *task = &premises->tasks[t];
  SlWideWindow sums, *wide = &sums;
  const SlSplit *split = &sl_premises_proved (premises, t)->busy.split;
  const SlStretchSpan *span = &sl_premises_proved (premises, t)->alone->any;

  *wide = (SlWideWindow){ 0, -1,
                          0, SL_ARENA_NEW (premises->scratch->arena, SlTime, 2 * premises->n_rivals),
                          0, SL_ARENA_NEW (premises->scratch->arena, int, premises->cluster->n_pes) };
  for (int r = 0; r < 2 * premises->n_rivals; r++)
    wide->shares[r] = 0;
  for (int pe = 0; pe < premises->cluster->n_pes; pe++)
    wide->levels[pe] = pe == task->pe ? task->level : G_MAXINT;
  for (int p = 0; p < task->n_predecessors; p++)
    merge (premises, wide, task->predecessors[p]);

  wide->own =
      sl_time_add (wide->own, sl_time_add (sl_time_add (task->wcet, span->blocking), span->own_delay));
  wide->blocking = sl_time_add (wide->blocking, span->blocking);
  for (int r = 0; r < premises->n_rivals; r++)
    wide->shares[r] = sl_time_add (wide->shares[r], span->shares[r].time);
  if (split->rival >= 0)
    wide->shares[premises->n_rivals + split->rival] =
        sl_time_add (wide->shares[premises->n_rivals + split->rival], split->excess);
  return sums;
}

/* Every job of the instance that can be on a path or delay one runs once. */
static SlTime
all_own_work (const SlPremises *premises, int task)
{
  const SlWideWindow *wide = &sl_premises_proved (premises, task)->wide;
  SlTime sum = wide->blocking;

  for (int t = premises->graph->first;
       t < premises->graph->first + premises->graph->n_tasks && sum < wide->own; t++)
    if (premises->tasks[t].level >= wide->levels[premises->tasks[t].pe] &&
        !sl_premises_precedes (premises, task, t))
      sum = sl_time_add (sum, premises->tasks[t].wcet);
  return MIN (sum, wide->own);
}

static SlTime
rival_share (const SlPremises *premises, const SlWideWindow *wide, int rival, SlTime length)
{
  const SlClusterGraph *graph = &premises->cluster->graphs[premises->rivals[rival]];
  SlTime sum = wide->shares[premises->n_rivals + rival];
  int t;

  for (t = graph->first; t < graph->first + graph->n_tasks && sum < wide->shares[rival]; t++)
    if (premises->tasks[t].level >= wide->levels[premises->tasks[t].pe])
      {
        SlTime spread =
            sl_time_add (premises->latest[t].finish,
                         -sl_time_add (premises->tasks[t].wcet, premises->tasks[t].earliest_release));
        SlTime reach = sl_time_add (length, spread);

        sum = sl_time_add (
            sum, reach == SL_TIME_UNBOUNDED
                     ? reach
                     : sl_time_multiply (sl_count_before (reach, graph->period), premises->tasks[t].wcet));
      }
  premises->scratch->effort += t - graph->first;
  return MIN (sum, wide->shares[rival]);
}

SlTime
sl_wide_window_share (const SlPremises *premises, int task, int rival, SlTime length)
{
  return rival_share (premises, &sl_premises_proved (premises, task)->wide, rival,
                      length + sl_premises_is_closed (premises, task));
}

SlTime
sl_wide_window_solve (const SlPremises *premises, int task, SlTime limit, SlTime *own)
{
  const SlWideWindow *wide = &sl_premises_proved (premises, task)->wide;
  gboolean alone = premises->ends[premises->tasks[task].graph] <= premises->graph->period;
  SlTime once = alone ? all_own_work (premises, task) : wide->own;
  SlTime length = MAX (once, wide->length);

  for (int step = 0; step < premises->limits.window_steps && length < limit; step++)
    {
      SlTime total = *own = length < premises->graph->period - premises->graph->jitter ? once : wide->own;

      for (int r = 0; r < premises->n_rivals && total < limit; r++)
        total = sl_time_add (
            total, rival_share (premises, wide, r, length + sl_premises_is_closed (premises, task)));
      if (total <= length)
        return total;
      length = total;
    }
  return SL_TIME_UNBOUNDED;
}
