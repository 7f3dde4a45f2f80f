/* Keeps as many of the old priorities or identifiers as the new order allows. */
#include "analysis/advice/sl-ranking.h"

#include "model/sl-can.h"

/* Beyond this, a number and a place might not add up. */
#define MAX_NUMBER (G_GINT64_CONSTANT (1) << 62)

/* The ranked tasks of one PE, highest first. A larger number is higher, so an identifier counts negative. */
typedef struct
{
  int n;
  gint64 *old, *dealt;
  gint64 *worth; /* of keeping the old number */
  gint64 least, most;
} Row;

/* Two tasks can both keep their numbers if there are enough between them for the tasks between them. Returns
 * the last of the worthiest such set, or -1. @before links each to the one before it. */
static int
choose_kept (const Row *row, int *before)
{
  g_autofree gint64 *total = g_new0 (gint64, row->n);
  int last = -1;

  for (int i = 0; i < row->n; i++)
    {
      before[i] = -1;
      if (row->old[i] + i > row->most || row->old[i] - (row->n - 1 - i) < row->least)
        continue;
      for (int k = 0; k < i; k++)
        if (total[k] > (before[i] < 0 ? 0 : total[before[i]]) && row->old[k] - row->old[i] >= i - k)
          before[i] = k;
      total[i] = row->worth[i] + (before[i] < 0 ? 0 : total[before[i]]);
      last = last < 0 || total[i] > total[last] ? i : last;
    }
  return last;
}

/* Replaces the dealt numbers where that keeps more. */
static void
keep_most (Row *row)
{
  g_autofree int *before = g_new0 (int, row->n);
  int last = choose_kept (row, before);
  gint64 gain = 0;

  for (int i = 0; i < row->n; i++)
    {
      if (i > 0 && row->dealt[i] == row->dealt[i - 1])
        return;
      gain -= row->dealt[i] == row->old[i] ? row->worth[i] : 0;
    }
  for (int i = last; i >= 0; i = before[i])
    gain += row->worth[i];
  for (int i = row->n - 1, anchor = last; gain > 0 && i >= 0; i--)
    {
      anchor = i == before[anchor] ? i : anchor;
      row->dealt[i] = row->old[anchor] + (anchor - i);
    }
}

static const SlTask *
get_task (const SlSystem *system, const SlSnapshot *snapshot, int t)
{
  return sl_system_get_task (system, snapshot->tasks[t].id);
}

/* Each frame takes the identifier that had its new priority. */
static void
deal_identifiers (const SlSnapshot *variant, const SlSystem *system, const SlSnapshot *original, int p,
                  int *identifiers)
{
  for (int i = 0; i < variant->pes[p].n_tasks; i++)
    {
      int t = variant->pes[p].tasks[i];

      for (int k = 0; identifiers[t] >= 0 && k < original->pes[p].n_tasks; k++)
        {
          int donor = original->pes[p].tasks[k];

          if (original->tasks[donor].priority == variant->tasks[t].priority &&
              get_task (system, original, donor)->can_id >= 0)
            identifiers[t] = get_task (system, original, donor)->can_id;
        }
    }
}

static void
renumber_pe (SlSnapshot *variant, const SlSystem *system, const SlSnapshot *original, int p, int *identifiers)
{
  const int *tasks = variant->pes[p].tasks;
  int n = sl_count_ranked (variant, p);
  gboolean by_identifier = sl_pe_has_identifiers (system, variant, p), changed = FALSE;
  g_autofree gint64 *numbers = g_new0 (gint64, 3 * n + 1);
  Row row = { n, numbers, numbers + n, numbers + 2 * n, 0, by_identifier ? 0 : MAX_NUMBER };

  if (by_identifier)
    deal_identifiers (variant, system, original, p, identifiers);
  for (int i = 0; i < n; i++)
    {
      const SlTask *task = get_task (system, variant, tasks[i]);

      /* On a bus of mixed frames, the identifiers are only exchanged. */
      if (by_identifier &&
          (task->can_id < 0 || sl_task_has_long_identifier (task) !=
                                   sl_task_has_long_identifier (get_task (system, variant, tasks[0]))))
        return;
      row.old[i] = by_identifier ? -task->can_id : task->priority;
      row.dealt[i] = by_identifier ? -identifiers[tasks[i]] : variant->tasks[tasks[i]].priority;
      row.worth[i] = task->pinned ? 2 * (gint64) n + 1 : original->tasks[tasks[i]].pe == p ? 2 : 1;
      row.least = MIN (row.least, by_identifier ? -sl_can_max_id (task->frame) : row.old[i]);
      changed |= row.old[i] != row.dealt[i];
      if (row.old[i] > MAX_NUMBER || row.old[i] < -MAX_NUMBER)
        return;
    }
  if (changed)
    keep_most (&row);
  for (int i = 0; i < n; i++)
    if (get_task (system, variant, tasks[i])->pinned && row.dealt[i] != row.old[i])
      return;
  for (int i = 0; i < n; i++)
    if (by_identifier)
      identifiers[tasks[i]] = (int) -row.dealt[i];
    else
      variant->tasks[tasks[i]].priority = row.dealt[i];
}

void
sl_renumber (SlSnapshot *variant, const SlSystem *system, const SlSnapshot *original, int *identifiers)
{
  for (int t = 0; t < variant->n_tasks; t++)
    identifiers[t] = variant->pes[variant->tasks[t].pe].bus ? get_task (system, variant, t)->can_id : -1;
  for (int p = 0; p < variant->n_pes; p++)
    renumber_pe (variant, system, original, p, identifiers);
}
