#include "analysis/advice/sl-heuristics.h"

#include <math.h>

#include "analysis/advice/sl-workers.h"

/* Orders the tasks of a graph without carrying one past another graph's. */
#define NUDGE 1e-9

static gboolean
splits_deadlines (SlHeuristic heuristic)
{
  return heuristic == SL_HEURISTIC_LOCAL || heuristic == SL_HEURISTIC_GLOBAL;
}

void
sl_heuristic_begin (SlHeuristic heuristic, const SlSnapshot *snapshot, double *shares)
{
  for (int t = 0; t < snapshot->n_tasks; t++)
    shares[t] = splits_deadlines (heuristic) ? (double) MAX (snapshot->tasks[t].wcet, 1) : 1;
}

/* Sets each task's key to the longest path of shares up to its end, and returns the longest of all. */
static double
add_up_paths (const SlSnapshot *snapshot, const SlSnapshotGraph *graph, const double *shares, double *keys)
{
  double longest = 0;

  for (int i = 0; i < graph->n_tasks; i++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[graph->order[i]];
      double before = 0;

      for (int p = 0; p < task->n_predecessors; p++)
        before = MAX (before, keys[task->predecessors[p]]);
      keys[graph->order[i]] = before + shares[graph->order[i]];
      longest = MAX (longest, keys[graph->order[i]]);
    }
  return longest;
}

/* A task's own deadline also presses on all that it waits for. */
static void
find_deadlines (const SlSnapshot *snapshot, const SlSnapshotGraph *graph, double *deadlines)
{
  for (int i = graph->n_tasks - 1; i >= 0; i--)
    {
      const SlSnapshotTask *task = &snapshot->tasks[graph->order[i]];
      SlTime own = task->deadline == SL_TIME_NONE ? graph->deadline : MIN (task->deadline, graph->deadline);
      double deadline = (double) MAX (own - graph->jitter, 1);

      for (int s = 0; s < task->n_successors; s++)
        deadline = MIN (deadline, deadlines[task->successors[s]]);
      deadlines[graph->order[i]] = deadline;
    }
}

void
sl_heuristic_get_keys (SlHeuristic heuristic, const SlSnapshot *snapshot, const double *shares, double *keys)
{
  g_autofree double *deadlines = g_new0 (double, snapshot->n_tasks);

  for (const SlSnapshotGraph *graph = snapshot->graphs; graph < snapshot->graphs + snapshot->n_graphs;
       graph++)
    {
      double longest = add_up_paths (snapshot, graph, shares, keys);

      find_deadlines (snapshot, graph, deadlines);
      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        {
          double place = keys[t] / longest;
          double rank = (double) (graph - snapshot->graphs) +
                        (heuristic == SL_HEURISTIC_EARLY_FIRST ? place : 1 - place) / 2;

          if (splits_deadlines (heuristic))
            keys[t] = deadlines[t] * (heuristic == SL_HEURISTIC_LOCAL ? shares[t] / longest : place);
          else
            keys[t] = deadlines[t] * shares[t] * (1 + NUDGE * rank);
        }
    }
}

void
sl_heuristic_correct (SlHeuristic heuristic, const SlResult *result, double gain, double *shares)
{
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    {
      const SlSnapshotGraph *graph = &result->snapshot->graphs[g];
      double pressure = CLAMP (sl_pressure (result, g), 0.25, 4), total = 0;

      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        total += shares[t];
      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        {
          const SlTaskResult *task = &result->tasks[t];
          double taken = ((double) task->finish.latest - (double) task->release.latest + 1) /
                         ((double) result->graphs[g].wcrt + 1);

          /* A graph in need climbs. Within a graph, a task that takes more than its part gets more. */
          if (!splits_deadlines (heuristic))
            shares[t] /= pow (pressure, gain);
          else if (result->graphs[g].wcrt != SL_TIME_UNBOUNDED)
            shares[t] *= pow (CLAMP (taken * total / shares[t], 0.25, 4), gain);
        }
    }
}
