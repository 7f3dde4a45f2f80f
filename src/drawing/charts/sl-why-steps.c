/* The rows of a waterfall. The largest rivals and every blocker have their own. The other rivals of a PE are
 * summed up: graph by graph where that is much, and then by priority, in rows of which none hides more than a
 * quarter of the bound. */
#include "drawing/charts/sl-why.h"

#define MAX_NAMED_RIVALS 9
/* As shares of the bound. */
#define LEAST_GRAPH 10
#define LARGEST_SUM 4

static void
absorb (SlCause *sum, const SlCause *cause)
{
  if (sum->n_rivals++ == 0)
    {
      *sum = *cause;
      sum->n_rivals = 1;
    }
  else
    {
      sum->time = sl_time_add (sum->time, cause->time);
      sum->seen = sl_time_add (sum->seen, cause->seen);
      sum->count = sl_time_add (sum->count, cause->count);
      sum->victim = sum->victim == cause->victim ? sum->victim : -1;
      sum->seen_victim = -1;
    }
  sum->last_rival = cause->rival;
  sum->largest = MAX (sum->largest, cause->time);
}

static int
compare_graphs (gconstpointer a, gconstpointer b)
{
  return ((const SlCause *) a)->rival - ((const SlCause *) b)->rival;
}

static int
compare_levels (gconstpointer a, gconstpointer b, gpointer snapshot)
{
  const SlSnapshotTask *tasks = ((const SlSnapshot *) snapshot)->tasks;

  return tasks[((const SlCause *) b)->rival].level - tasks[((const SlCause *) a)->rival].level;
}

/* Takes what it sums out of @small. */
static void
sum_graphs (const SlWhy *why, GArray *small, GArray *steps)
{
  const SlSnapshotTask *tasks = why->result->snapshot->tasks;
  SlCause *causes = (SlCause *) small->data;
  guint n_left = 0;

  g_array_sort (small, compare_graphs);
  for (guint first = 0, end; first < small->len; first = end)
    {
      SlCause sum = { 0 };

      for (end = first;
           end < small->len && tasks[causes[end].rival].graph == tasks[causes[first].rival].graph; end++)
        absorb (&sum, &causes[end]);
      sum.of_one_graph = TRUE;
      if (sum.n_rivals > 1 &&
          (sum.time >= why->limits.bound / LEAST_GRAPH || sum.n_rivals == (int) small->len))
        g_array_append_val (steps, sum);
      else
        for (guint i = first; i < end; i++)
          causes[n_left++] = causes[i];
    }
  g_array_set_size (small, n_left);
}

static void
sum_levels (const SlWhy *why, GArray *small, GArray *steps)
{
  SlCause sum = { 0 };

  g_array_sort_with_data (small, compare_levels, why->result->snapshot);
  for (guint i = 0; i < small->len; i++)
    {
      absorb (&sum, &g_array_index (small, SlCause, i));
      if (i + 1 == small->len || sl_time_add (sum.time, g_array_index (small, SlCause, i + 1).time) >
                                     why->limits.bound / LARGEST_SUM)
        {
          g_array_append_val (steps, sum);
          sum = (SlCause){ 0 };
        }
    }
}

static void
list_pe (const SlWhy *why, int pe, gboolean *listed, GArray *steps)
{
  g_autoptr (GArray) small = g_array_new (FALSE, FALSE, sizeof (SlCause));
  int n_rivals = 0;

  if (listed[pe + 1])
    return;
  listed[pe + 1] = TRUE;
  for (guint i = 0; i < why->causes->len; i++)
    {
      const SlCause *cause = &g_array_index (why->causes, SlCause, i);
      gboolean is_small =
          cause->kind == SL_PART_PREEMPTION && cause->rival >= 0 && ++n_rivals > MAX_NAMED_RIVALS;

      if (cause->pe == pe)
        g_array_append_vals (is_small ? small : steps, cause, 1);
    }
  sum_graphs (why, small, steps);
  sum_levels (why, small, steps);
}

GArray *
sl_why_list_steps (const SlWhy *why)
{
  const SlSnapshot *snapshot = why->result->snapshot;
  GArray *steps = g_array_new (FALSE, FALSE, sizeof (SlCause));
  g_autofree gboolean *listed = g_new0 (gboolean, snapshot->n_pes + 1);

  list_pe (why, -1, listed, steps);
  for (guint i = 0; why->explanation != NULL && i < why->explanation->path->len; i++)
    list_pe (why, snapshot->tasks[g_array_index (why->explanation->path, int, i)].pe, listed, steps);
  for (guint i = 0; i < why->causes->len; i++)
    list_pe (why, g_array_index (why->causes, SlCause, i).pe, listed, steps);
  return steps;
}
