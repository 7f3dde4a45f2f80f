#include "analysis/advice/sl-ranking.h"

#include <stdlib.h>

#include "model/sl-can.h"

typedef struct
{
  double key;
  int task;
  gboolean pinned, interrupt;
} Entry;

int
sl_count_ranked (const SlSnapshot *snapshot, int p)
{
  int n = snapshot->pes[p].n_tasks;

  while (n > 0 && snapshot->tasks[snapshot->pes[p].tasks[n - 1]].level == SL_LEVEL_EDF)
    n--;
  return n;
}

gboolean
sl_pe_has_identifiers (const SlSystem *system, const SlSnapshot *snapshot, int p)
{
  const SlSnapshotPe *pe = &snapshot->pes[p];

  for (int i = 0; pe->bus && i < pe->n_tasks; i++)
    if (sl_system_get_task (system, snapshot->tasks[pe->tasks[i]].id)->can_id >= 0)
      return TRUE;
  return FALSE;
}

gboolean
sl_task_has_long_identifier (const SlTask *task)
{
  return sl_can_max_id (task->frame) > sl_can_max_id (SL_FRAME_STANDARD);
}

void
sl_get_present_keys (const SlSnapshot *snapshot, double *keys)
{
  for (int p = 0; p < snapshot->n_pes; p++)
    for (int i = 0; i < snapshot->pes[p].n_tasks; i++)
      keys[snapshot->pes[p].tasks[i]] = i;
}

static int
compare_entries (const void *first, const void *second)
{
  const Entry *a = first, *b = second;

  if (a->interrupt != b->interrupt)
    return b->interrupt - a->interrupt;
  return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->task - b->task;
}

#define N_SORTS 6

/* Frames of one sort can exchange their numbers. A pinned one is of none. */
static int
sort_of (const SlSystem *system, const SlSnapshot *snapshot, int t)
{
  const SlTask *task = sl_system_get_task (system, snapshot->tasks[t].id);

  if (task->pinned)
    return -1;
  return (task->can_id < 0 ? 0 : 1 + sl_task_has_long_identifier (task)) +
         (task->interrupt ? N_SORTS / 2 : 0);
}

/* The bus has the same frames as in @original. */
static void
exchange_numbers (SlSnapshot *variant, const Entry *order, int n, const SlSystem *system,
                  const SlSnapshot *original, int p)
{
  const int *old = original->pes[p].tasks;
  int next[N_SORTS] = { 0 };

  for (int i = 0; i < n; i++)
    {
      int sort = sort_of (system, variant, order[i].task);

      if (sort < 0)
        continue;
      while (sort_of (system, original, old[next[sort]]) != sort)
        next[sort]++;
      variant->tasks[order[i].task].priority = original->tasks[old[next[sort]++]].priority;
    }
}

/* A PE's numbers may mean something, so they are dealt out anew if that is possible. */
static gboolean
deal_old_numbers (SlSnapshot *variant, const Entry *order, int n, const SlSnapshot *original, int p)
{
  const SlSnapshotPe *old = &original->pes[p];

  if (sl_count_ranked (original, p) != n)
    return FALSE;
  for (int i = 0; i < n; i++)
    if ((order[i].pinned && order[i].task != old->tasks[i]) ||
        (i > 0 && original->tasks[old->tasks[i]].priority == original->tasks[old->tasks[i - 1]].priority))
      return FALSE;
  for (int i = 0; i < n; i++)
    variant->tasks[order[i].task].priority = original->tasks[old->tasks[i]].priority;
  return TRUE;
}

static gint64
shift (gint64 priority, int by)
{
  gint64 sum;

  return __builtin_add_overflow (priority, by, &sum) ? priority : sum;
}

/* @pins are the priorities of the pinned tasks, highest first. */
static void
number_around_pins (SlSnapshot *variant, const Entry *order, int n, const gint64 *pins, int n_pins)
{
  int n_above = 0, n_passed = 0, n_used = 0;
  gint64 last;

  while (n_above < n && !order[n_above].pinned)
    n_above++;
  last = n_pins > 0 ? pins[0] : 0;
  for (int i = 0; i < n_above; i++)
    variant->tasks[order[i].task].priority = shift (last, n_above - i);
  for (int i = n_above; i < n; i++)
    if (order[i].pinned)
      n_passed++;
    else
      {
        while (n_used < n_pins && (n_used < n_passed || pins[n_used] >= shift (last, -1)))
          last = pins[n_used++];
        variant->tasks[order[i].task].priority = last = shift (last, -1);
      }
}

void
sl_rank_by_keys (SlSnapshot *variant, const double *keys, const SlSystem *system, const SlSnapshot *original)
{
  g_autofree Entry *order = g_new0 (Entry, variant->n_tasks);
  g_autofree gint64 *pins = g_new0 (gint64, variant->n_tasks);

  for (int p = 0; p < variant->n_pes; p++)
    {
      const SlSnapshotPe *pe = &variant->pes[p];
      int n = sl_count_ranked (variant, p), n_pins = 0;

      for (int i = 0; i < n; i++)
        {
          const SlSnapshotTask *task = &variant->tasks[pe->tasks[i]];

          order[i] = (Entry){ keys[pe->tasks[i]], pe->tasks[i], sl_system_get_task (system, task->id)->pinned,
                              task->interrupt };
          if (order[i].pinned)
            pins[n_pins++] = task->priority;
        }
      if (n > 1)
        qsort (order, n, sizeof *order, compare_entries);
      if (sl_pe_has_identifiers (system, variant, p))
        exchange_numbers (variant, order, n, system, original, p);
      else if (!deal_old_numbers (variant, order, n, original, p))
        number_around_pins (variant, order, n, pins, n_pins);
    }
  sl_snapshot_sort (variant);
}

gboolean
sl_interrupts_are_on_top (const SlSnapshot *variant)
{
  for (const SlSnapshotPe *pe = variant->pes; pe < variant->pes + variant->n_pes; pe++)
    for (int i = 1; i < pe->n_tasks; i++)
      {
        const SlSnapshotTask *above = &variant->tasks[pe->tasks[i - 1]],
                             *below = &variant->tasks[pe->tasks[i]];

        if (above->interrupt != below->interrupt && (below->interrupt || above->level == below->level))
          return FALSE;
      }
  return TRUE;
}
