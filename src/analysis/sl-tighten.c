#include "analysis/sl-tighten.h"

static gboolean
is_wait (const SlPart *part)
{
  return part->kind != SL_PART_JITTER && part->kind != SL_PART_EXECUTION && part->kind != SL_PART_OVERHEAD &&
         part->kind != SL_PART_DELAY;
}

/* Returns what it could not take. */
static SlTime
take_from (GArray *parts, gboolean waits, SlTime excess)
{
  SlTime left = 0;

  for (guint i = 0; i < parts->len; i++)
    {
      const SlPart *part = &g_array_index (parts, SlPart, i);

      left += is_wait (part) == waits && part->kind != SL_PART_EXECUTION ? part->time : 0;
    }
  for (guint i = 0; i < parts->len && excess > 0; i++)
    {
      SlPart *part = &g_array_index (parts, SlPart, i);
      SlTime share;

      if (is_wait (part) != waits || part->kind == SL_PART_EXECUTION || part->time == 0)
        continue;
      share = (SlTime) MIN ((double) excess / (double) left * (double) part->time, 0x1p62);
      left -= part->time;
      share = MIN (MAX (share, excess - left), MIN (excess, part->time));
      part->time -= share;
      excess -= share;
      if (part->time == 0)
        g_array_remove_index (parts, i--);
    }
  return excess;
}

void
sl_explanation_shorten (SlExplanation *explanation, SlTime time)
{
  SlTime sum = 0;

  for (guint i = 0; i < explanation->parts->len; i++)
    sum += g_array_index (explanation->parts, SlPart, i).time;
  take_from (explanation->parts, FALSE, take_from (explanation->parts, TRUE, sum - time));
}

static SlTime
before (SlTime time, SlTime length)
{
  return sl_time_add (time, -length);
}

/* When a job starts does not depend on how long it then runs, so it starts a WCET before its latest finish.
 */
static void
tighten_backwards (SlResult *result, const SlSnapshotGraph *graph)
{
  for (int i = graph->n_tasks - 1; i >= 0; i--)
    {
      const SlSnapshotTask *task = &result->snapshot->tasks[graph->order[i]];
      SlTaskResult *times = &result->tasks[graph->order[i]];

      times->start.latest = MIN (times->start.latest, before (times->finish.latest, task->wcet));
      times->release.latest = MIN (times->release.latest, times->start.latest);
      for (int p = 0; p < task->n_predecessors; p++)
        {
          SlRange *finish = &result->tasks[task->predecessors[p]].finish;

          finish->latest = MIN (finish->latest, before (times->release.latest, task->delays[p].min_delay));
        }
    }
}

/* Returns the task that finishes last. */
static int
tighten_forwards (SlResult *result, const SlSnapshotGraph *graph)
{
  int last = graph->order[0];

  for (const int *t = graph->order; t < graph->order + graph->n_tasks; t++)
    {
      const SlSnapshotTask *task = &result->snapshot->tasks[*t];
      SlTime release = graph->jitter;

      for (int p = 0; p < task->n_predecessors; p++)
        release = MAX (release, sl_time_add (result->tasks[task->predecessors[p]].finish.latest,
                                             task->delays[p].max_delay));
      result->tasks[*t].release.latest = MIN (result->tasks[*t].release.latest, release);
      if (result->tasks[*t].finish.latest >= result->tasks[last].finish.latest)
        last = *t;
    }
  return last;
}

static void
tighten_graph (SlResult *result, int g)
{
  SlGraphResult *answer = &result->graphs[g];
  int last;

  tighten_backwards (result, &result->snapshot->graphs[g]);
  last = tighten_forwards (result, &result->snapshot->graphs[g]);
  answer->wcrt = result->tasks[last].finish.latest;
  if (answer->wcrt != SL_TIME_UNBOUNDED)
    g_clear_pointer (&answer->reason, g_free);
  if (answer->explanation)
    {
      sl_explanation_unref (answer->explanation);
      answer->explanation = sl_result_explain (result, last);
    }
}

void
sl_result_tighten (SlResult *result, const SlTime *finishes)
{
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    {
      const SlSnapshotGraph *graph = &result->snapshot->graphs[g];
      gboolean lowered = FALSE;

      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        if (finishes[t] < result->tasks[t].finish.latest)
          {
            result->tasks[t].finish.latest = finishes[t];
            lowered = TRUE;
          }
      if (lowered)
        tighten_graph (result, g);
    }
}
