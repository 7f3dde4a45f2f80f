#include "analysis/methods/sl-levels.h"

static void
find_levels (const SlSnapshot *snapshot, const SlSnapshotPe *pe, SlLevel *levels)
{
  SlLevel level = { 0 };
  SlTime longest = 0;
  double load = 0;

  for (int i = 0; i < pe->n_tasks; i++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[pe->tasks[i]];

      load += (double) task->wcet / (double) snapshot->graphs[task->graph].period;
      levels[pe->tasks[i]].load = load;
    }
  for (int i = pe->n_tasks - 1; i >= 0; i--)
    {
      const SlSnapshotTask *task = &snapshot->tasks[pe->tasks[i]];

      if (i == pe->n_tasks - 1 || task->priority != snapshot->tasks[pe->tasks[i + 1]].priority)
        level = (SlLevel){ .n_tasks = i + 1,
                           .load = levels[pe->tasks[i]].load,
                           .blocking = sl_policy_preempts (pe->policy) ? 0 : longest };
      level.rank = i;
      levels[pe->tasks[i]] = level;
      longest = MAX (longest, task->wcet);
    }
}

SlLevel *
sl_levels_new (const SlSnapshot *snapshot)
{
  SlLevel *levels = g_new0 (SlLevel, snapshot->n_tasks);

  for (int p = 0; p < snapshot->n_pes; p++)
    find_levels (snapshot, &snapshot->pes[p], levels);
  return levels;
}

void
sl_bounds_release (const SlSnapshot *snapshot, int t, SlTaskResult *bounds)
{
  const SlSnapshotTask *task = &snapshot->tasks[t];
  SlRange release = { 0, task->n_predecessors == 0 ? snapshot->graphs[task->graph].jitter : 0 };

  for (int i = 0; i < task->n_predecessors; i++)
    {
      release.earliest = MAX (release.earliest, bounds[task->predecessors[i]].finish.earliest);
      release.latest = MAX (release.latest, bounds[task->predecessors[i]].finish.latest);
    }
  bounds[t].release = release;
}

void
sl_bounds_start (const SlSnapshot *snapshot, int g, SlTaskResult *bounds)
{
  const SlSnapshotGraph *graph = &snapshot->graphs[g];

  for (int i = 0; i < graph->n_tasks; i++)
    {
      int t = graph->order[i];

      sl_bounds_release (snapshot, t, bounds);
      bounds[t].start = bounds[t].release;
      bounds[t].finish.earliest = sl_time_add (bounds[t].release.earliest, snapshot->tasks[t].bcet);
      bounds[t].finish.latest = sl_time_add (bounds[t].release.latest, snapshot->tasks[t].wcet);
    }
}
