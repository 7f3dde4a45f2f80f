#include "analysis/methods/sl-trouble.h"

#include <glib/gi18n.h>

#include "analysis/methods/sl-levels.h"
#include "model/sl-load.h"

char *
sl_trouble_describe (const SlSnapshot *snapshot, SlTrouble trouble)
{
  static const char *const formats[] = {
    [SL_TROUBLE_GROWTH] = N_ ("The bound of %s keeps growing, because its delays feed back into themselves"),
    [SL_TROUBLE_CYCLE] = N_ ("The bound of %s cycles and never converges"),
    [SL_TROUBLE_DEADLINE] = N_ ("The method stops because it finds that %s misses its deadline"),
    [SL_TROUBLE_HYPERPERIOD] = N_ ("The hyperperiod of %s and its rivals is too long to unroll"),
    [SL_TROUBLE_TIMES] = N_ ("The times of %s are too long for this method"),
    [SL_TROUBLE_EFFORT] = N_ ("The method reached its limit of effort on %s"),
  };

  if (trouble.kind == SL_TROUBLE_SLOTS)
    return g_strdup_printf (
        _ ("The slots of %s may be too short for its load, since a job starts only where it fits"),
        snapshot->pes[trouble.subject].name);
  if (trouble.kind == SL_TROUBLE_LOAD && sl_pe_fill (snapshot, trouble.subject) == SL_FILL_ROOM)
    return g_strdup_printf (_ ("%s has no time left once the spinning for locks is counted"),
                            snapshot->pes[trouble.subject].name);
  if (trouble.kind == SL_TROUBLE_LOAD)
    return sl_load_describe (snapshot->pes[trouble.subject].name,
                             sl_snapshot_load (snapshot, trouble.subject));
  return g_strdup_printf (_ (formats[trouble.kind]), snapshot->graphs[trouble.subject].name);
}

SlTrouble *
sl_trouble_find (const SlSnapshot *snapshot, SlTime time_limit)
{
  g_autofree SlLevel *levels = sl_levels_new (snapshot);
  SlTrouble *troubles = g_new0 (SlTrouble, snapshot->n_graphs);

  for (int t = 0; t < snapshot->n_tasks; t++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[t];
      const SlSnapshotGraph *graph = &snapshot->graphs[task->graph];

      if (levels[t].fill == SL_FILL_OVERLOAD)
        troubles[task->graph] = (SlTrouble){ SL_TROUBLE_LOAD, task->pe };
      else if (!troubles[task->graph].kind && MAX (graph->period, graph->jitter) > time_limit)
        troubles[task->graph] = (SlTrouble){ SL_TROUBLE_TIMES, task->graph };
    }
  sl_trouble_spread (snapshot, troubles);
  return troubles;
}

void
sl_trouble_spread (const SlSnapshot *snapshot, SlTrouble *troubles)
{
  g_autofree int *queue = g_new (int, snapshot->n_graphs);
  g_autofree int *n_reached = g_new0 (int, snapshot->n_pes); /* of a PE's tasks, from the lowest up */
  int n_queued = 0;

  for (int g = 0; g < snapshot->n_graphs; g++)
    if (troubles[g].kind)
      queue[n_queued++] = g;
  for (int i = 0; i < n_queued; i++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[queue[i]];

      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        {
          const SlSnapshotTask *task = &snapshot->tasks[t];
          const SlSnapshotPe *pe = &snapshot->pes[task->pe];

          for (int *n = &n_reached[task->pe]; *n < pe->n_tasks; ++*n)
            {
              const SlSnapshotTask *victim = &snapshot->tasks[pe->tasks[pe->n_tasks - 1 - *n]];

              if (victim->priority > task->priority)
                break;
              if (!troubles[victim->graph].kind)
                {
                  troubles[victim->graph] = troubles[queue[i]];
                  queue[n_queued++] = victim->graph;
                }
            }
        }
    }
}

void
sl_trouble_report (SlResult *result, const SlTrouble *troubles)
{
  const SlSnapshot *snapshot = result->snapshot;

  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[g];

      if (!troubles[g].kind)
        continue;
      result->graphs[g].reason = sl_trouble_describe (snapshot, troubles[g]);
      sl_bounds_start (snapshot, g, result->tasks);
      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        {
          SlTaskResult *bounds = &result->tasks[t];

          bounds->start.latest = bounds->finish.latest = SL_TIME_UNBOUNDED;
          if (snapshot->tasks[t].n_predecessors > 0)
            bounds->release.latest = SL_TIME_UNBOUNDED;
        }
    }
}
