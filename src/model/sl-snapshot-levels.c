/* The order of each PE's tasks, and the levels and ceilings that follow from it. */
#include <stdlib.h>

#include "model/sl-snapshot-private.h"

typedef struct
{
  gboolean by_deadline;
  gint64 priority;
  int task;
} Rank;

static int
compare_ranks (const void *first, const void *second)
{
  const Rank *a = first, *b = second;

  if (a->by_deadline != b->by_deadline)
    return a->by_deadline - b->by_deadline;
  if (a->priority != b->priority)
    return a->priority > b->priority ? -1 : 1;
  return a->task - b->task;
}

static gboolean
goes_by_deadline (SlPolicy policy, const SlSnapshotTask *task)
{
  switch (policy)
    {
    case SL_POLICY_EDF:
      return !task->interrupt;
    case SL_POLICY_PREEMPTIVE:
    case SL_POLICY_NON_PREEMPTIVE:
      break;
    }
  return FALSE;
}

static void
set_levels (SlSnapshot *snapshot, const Rank *ranks, int n)
{
  int level = SL_LEVEL_EDF, top_task = SL_LEVEL_NONE, top_cooperative = SL_LEVEL_NONE;

  for (int i = n - 1; i >= 0; i--)
    {
      SlSnapshotTask *task = &snapshot->tasks[ranks[i].task];

      if (!ranks[i].by_deadline && (level == SL_LEVEL_EDF || ranks[i].priority != ranks[i + 1].priority))
        level++;
      task->level = level;
      top_task = task->interrupt ? top_task : level;
      top_cooperative = task->preemption == SL_PREEMPTION_COOPERATIVE ? level : top_cooperative;
    }
  for (int i = 0; i < n; i++)
    {
      SlSnapshotTask *task = &snapshot->tasks[ranks[i].task];

      task->threshold = task->preemption == SL_PREEMPTION_NONE ? top_task : SL_LEVEL_NONE;
      task->segment_ceiling = task->preemption == SL_PREEMPTION_COOPERATIVE ? top_cooperative : SL_LEVEL_NONE;
    }
}

static void
set_ceilings (SlSnapshot *snapshot)
{
  g_autofree int *ceilings = g_new0 (int, snapshot->n_resources + 1);

  for (int pass = 0; pass < 2; pass++)
    for (int t = 0; t < snapshot->n_tasks; t++)
      for (int i = 0; i < snapshot->tasks[t].n_sections; i++)
        {
          SlSnapshotSection *section = &snapshot->tasks[t].sections[i];

          if (section->resource < 0 || section->protocol == SL_PROTOCOL_SPIN)
            section->ceiling = SL_LEVEL_TOP;
          else
            section->ceiling = ceilings[section->resource] =
                MAX (ceilings[section->resource], snapshot->tasks[t].level);
        }
}

void
sl_snapshot_sort (SlSnapshot *snapshot)
{
  SlSnapshotPrivate *self = (SlSnapshotPrivate *) snapshot;
  int *by_pe = self->by_pe;
  g_autofree Rank *ranks = g_new0 (Rank, snapshot->n_tasks);
  int first = 0;

  for (int p = 0; p < snapshot->n_pes; p++)
    snapshot->pes[p].n_tasks = 0;
  for (int t = 0; t < snapshot->n_tasks; t++)
    snapshot->pes[snapshot->tasks[t].pe].n_tasks++;
  for (int p = 0; p < snapshot->n_pes; p++)
    {
      snapshot->pes[p].tasks = by_pe + first;
      first += snapshot->pes[p].n_tasks;
      snapshot->pes[p].n_tasks = 0;
    }
  for (int t = 0; t < snapshot->n_tasks; t++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[t];
      SlSnapshotPe *pe = &snapshot->pes[task->pe];

      ranks[pe->tasks - by_pe + pe->n_tasks++] =
          (Rank){ goes_by_deadline (pe->policy, task), task->priority, t };
    }
  for (int p = 0; p < snapshot->n_pes; p++)
    {
      Rank *own = ranks + (snapshot->pes[p].tasks - by_pe);

      if (snapshot->pes[p].n_tasks > 1)
        qsort (own, snapshot->pes[p].n_tasks, sizeof *ranks, compare_ranks);
      set_levels (snapshot, own, snapshot->pes[p].n_tasks);
    }
  for (int t = 0; t < snapshot->n_tasks; t++)
    by_pe[t] = ranks[t].task;
  if (self->n_sections > 0)
    set_ceilings (snapshot);
}
