#include "analysis/advice/sl-retrace.h"

#include "analysis/advice/sl-mapping.h"
#include "analysis/advice/sl-ranking.h"
#include "analysis/methods/sl-levels.h"

/* Even a short search may spend so many analyses on this. */
#define MIN_TRIALS 64

typedef struct
{
  const SlQuest *quest;
  const SlResult *found;
  SlResult *best;
  double enough;
  gint64 n_trials, max_trials;
} Retrace;

static gboolean
may_go_on (const Retrace *self)
{
  return self->n_trials < self->max_trials && !g_cancellable_is_cancelled (self->quest->cancellable);
}

/* Takes @variant. */
static gboolean
try_variant (Retrace *self, SlSnapshot *variant)
{
  g_autoptr (SlSnapshot) owned = variant;
  g_autoptr (SlResult) result = NULL;

  if (!may_go_on (self) || !sl_interrupts_are_on_top (owned))
    return FALSE;
  self->n_trials++;
  result = sl_try_bounds (owned, self->best, 1.01 * MAX (self->enough, 1), self->quest->cancellable);
  if (!result || sl_highest_pressure (result) > self->enough)
    return FALSE;
  for (int r = 0; r < sl_count_requirements (owned); r++)
    if (sl_requirement_is_proved (self->found, r) && !sl_requirement_is_proved (result, r))
      return FALSE;
  sl_result_unref (self->best);
  self->best = g_steal_pointer (&result);
  return TRUE;
}

static void
restore_pe (Retrace *self, int p)
{
  const SlSnapshot *original = self->quest->original;
  g_autoptr (SlSnapshot) variant = sl_snapshot_copy (self->best->snapshot);
  gboolean same_tasks = variant->pes[p].n_tasks == original->pes[p].n_tasks, differs = FALSE;

  for (int i = 0; i < original->pes[p].n_tasks; i++)
    {
      int t = original->pes[p].tasks[i];

      same_tasks &= variant->tasks[t].pe == p;
      differs |= variant->tasks[t].priority != original->tasks[t].priority;
      variant->tasks[t].priority = original->tasks[t].priority;
    }
  if (!same_tasks || !differs)
    return;
  sl_snapshot_sort (variant);
  try_variant (self, g_steal_pointer (&variant));
}

static void
restore_offset (Retrace *self, int g)
{
  SlSnapshot *variant;

  if (self->best->snapshot->graphs[g].offset == self->quest->original->graphs[g].offset)
    return;
  variant = sl_snapshot_copy (self->best->snapshot);
  variant->graphs[g].offset = self->quest->original->graphs[g].offset;
  try_variant (self, variant);
}

/* Only the differences between the offsets of one clock matter. So @g can have its own back if all turn with
 * it. */
static void
turn_clock (Retrace *self, int g)
{
  const SlSnapshot *original = self->quest->original;
  SlTime turn = original->graphs[g].offset - self->best->snapshot->graphs[g].offset;
  g_autoptr (SlSnapshot) variant = turn != 0 ? sl_snapshot_copy (self->best->snapshot) : NULL;
  int gain = 0;

  for (int other = 0; variant && other < variant->n_graphs; other++)
    {
      SlSnapshotGraph *graph = &variant->graphs[other];
      SlTime old = original->graphs[other].offset, turned;

      if (graph->clock != original->graphs[g].clock || !sl_may_shift (self->quest->system, original, other))
        continue;
      turned = sl_modulo (sl_modulo (turn, graph->period) - graph->period + graph->offset % graph->period,
                          graph->period);
      gain += (turned == old % graph->period) - (graph->offset == old);
      graph->offset = turned == old % graph->period ? old : turned;
    }
  if (gain > 0)
    try_variant (self, g_steal_pointer (&variant));
}

/* Marks the longest run of the tasks on @p that are at home there, and still in their old order. */
static void
mark_settled (const SlSnapshot *snapshot, const SlSnapshot *original, int p, gboolean *settled)
{
  const int *tasks = snapshot->pes[p].tasks;
  int n = sl_count_ranked (snapshot, p), last = -1;
  g_autofree int *length = g_new0 (int, n + 1), *before = g_new0 (int, n + 1);

  for (int i = 0; i < snapshot->pes[p].n_tasks; i++)
    settled[tasks[i]] = i >= n && original->tasks[tasks[i]].pe == p;
  for (int i = 0; i < n; i++)
    if (original->tasks[tasks[i]].pe == p)
      {
        before[i] = -1;
        for (int k = 0; k < i; k++)
          if (length[k] > length[i] &&
              original->tasks[tasks[k]].priority >= original->tasks[tasks[i]].priority)
            {
              before[i] = k;
              length[i] = length[k];
            }
        length[i]++;
        last = last < 0 || length[i] > length[last] ? i : last;
      }
  for (int i = last; i >= 0; i = before[i])
    settled[tasks[i]] = TRUE;
}

/* To its old PE, and to its old place among the settled tasks there. */
static gboolean
restore_task (Retrace *self, int t, const gboolean *settled)
{
  const SlSnapshot *original = self->quest->original, *snapshot = self->best->snapshot;
  SlSnapshot *variant = sl_snapshot_copy (snapshot);
  g_autofree double *keys = g_new0 (double, snapshot->n_tasks);
  const SlSnapshotPe *home = &snapshot->pes[original->tasks[t].pe];

  sl_get_present_keys (snapshot, keys);
  keys[t] = -0.5;
  for (int i = 0; i < home->n_tasks; i++)
    if (settled[home->tasks[i]] && original->tasks[home->tasks[i]].priority > original->tasks[t].priority)
      keys[t] = i + 0.5;
  variant->tasks[t].pe = original->tasks[t].pe;
  variant->tasks[t].priority = original->tasks[t].priority;
  sl_snapshot_sort (variant);
  sl_rank_by_keys (variant, keys, self->quest->system, original);
  return try_variant (self, variant);
}

static void
restore_tasks (Retrace *self, gboolean moved)
{
  const SlSnapshot *original = self->quest->original;
  g_autoptr (SlLinks) links = moved ? sl_links_new (self->quest->system) : NULL;
  g_autofree gboolean *settled = g_new0 (gboolean, original->n_tasks);

  for (int p = 0; p < original->n_pes; p++)
    mark_settled (self->best->snapshot, original, p, settled);
  for (int t = 0; t < original->n_tasks && may_go_on (self); t++)
    {
      int home = original->tasks[t].pe;

      if (settled[t] || moved != (self->best->snapshot->tasks[t].pe != home) ||
          (moved && !sl_may_map (self->quest->system, links, self->best->snapshot, t, home)))
        continue;
      if (restore_task (self, t, settled))
        mark_settled (self->best->snapshot, original, home, settled);
    }
}

/* A task that stays on another PE may still keep its number. */
static void
restore_number (Retrace *self, int t)
{
  const SlSnapshot *snapshot = self->best->snapshot;
  const SlSnapshotTask *old = &self->quest->original->tasks[t];
  const SlSnapshotPe *pe = &snapshot->pes[snapshot->tasks[t].pe];
  SlSnapshot *variant;

  if (old->pe == snapshot->tasks[t].pe)
    return;
  for (int i = 0; i < pe->n_tasks; i++)
    if (snapshot->tasks[pe->tasks[i]].priority == old->priority)
      return;
  variant = sl_snapshot_copy (snapshot);
  variant->tasks[t].priority = old->priority;
  sl_snapshot_sort (variant);
  try_variant (self, variant);
}

SlResult *
sl_retrace (const SlQuest *quest, const SlResult *found, double enough, gint64 *n_trials)
{
  Retrace self = { quest,
                   found,
                   sl_result_ref (found),
                   MAX (enough, sl_highest_pressure (found)),
                   0,
                   MAX (quest->steps / 4, MIN_TRIALS) };

  if (found != quest->start && !try_variant (&self, sl_snapshot_copy (quest->start->snapshot)))
    {
      if (quest->mapping)
        restore_tasks (&self, TRUE);
      for (int p = 0; p < found->snapshot->n_pes; p++)
        restore_pe (&self, p);
      for (int g = 0; g < found->snapshot->n_graphs; g++)
        {
          restore_offset (&self, g);
          turn_clock (&self, g);
        }
      restore_tasks (&self, FALSE);
      for (int t = 0; t < found->snapshot->n_tasks; t++)
        restore_number (&self, t);
    }
  *n_trials += self.n_trials;
  return self.best;
}
