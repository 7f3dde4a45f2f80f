/* How the bounds differ between two results. */
#include "analysis/baseline/sl-baseline.h"

#include <glib/gi18n.h>

static char *
format_bound (SlTime time, SlUnit unit)
{
  return time == SL_TIME_UNBOUNDED ? g_strdup (_ ("no bound")) : sl_time_format_exact (time, unit);
}

SlUnit
sl_baseline_align_times (SlTime *before, SlUnit before_unit, SlTime *after, SlUnit after_unit)
{
  SlUnit unit = before_unit == SL_UNIT_TICKS || after_unit == SL_UNIT_TICKS ? after_unit
                                                                            : MIN (before_unit, after_unit);

  if (!sl_time_convert (*before, before_unit, unit, before))
    *before = SL_TIME_UNBOUNDED;
  if (!sl_time_convert (*after, after_unit, unit, after))
    *after = SL_TIME_UNBOUNDED;
  return unit;
}

int *
sl_baseline_match_graphs (const SlSnapshot *before, const SlSnapshot *after)
{
  g_autoptr (GHashTable) by_name = g_hash_table_new (g_str_hash, g_str_equal);
  int *matches = g_new (int, after->n_graphs);

  for (int i = 0; i < before->n_graphs; i++)
    g_hash_table_insert (by_name, (gpointer) before->graphs[i].name, GINT_TO_POINTER (i + 1));
  for (int i = 0; i < after->n_graphs; i++)
    matches[i] = GPOINTER_TO_INT (g_hash_table_lookup (by_name, after->graphs[i].name)) - 1;
  return matches;
}

int
sl_baseline_match_chain (const SlSnapshot *snapshot, const char *name)
{
  for (int c = 0; c < snapshot->n_chains; c++)
    if (g_str_equal (snapshot->chains[c].name, name))
      return c;
  return -1;
}

char *
sl_baseline_name_latency (const char *chain, SlLatency latency)
{
  return g_strdup_printf (latency == SL_LATENCY_AGE ? _ ("%s, data age") : _ ("%s, reaction time"), chain);
}

static void
free_move (gpointer data)
{
  SlMove *move = data;

  g_free (move->name);
  g_free (move->before);
  g_free (move->after);
  g_free (move->difference);
  g_free (move);
}

static char *
format_difference (SlTime before, SlTime after, SlUnit unit)
{
  const char *sign = after > before ? "+" : "−";
  g_autofree char *time = NULL;
  char share[G_ASCII_DTOSTR_BUF_SIZE];

  if (before == after)
    return g_strdup (_ ("unchanged"));
  if (before == SL_TIME_UNBOUNDED || after == SL_TIME_UNBOUNDED)
    return g_strdup (after > before ? _ ("bound lost") : _ ("bound gained"));
  time = format_bound (ABS (after - before), unit);
  if (before == 0)
    return g_strconcat (sign, time, NULL);
  g_ascii_formatd (share, sizeof share, "%.1f", 100 * (double) ABS (after - before) / (double) before);
  return g_strdup_printf ("%s%s (%s%s %%)", sign, time, sign, share);
}

/* Either time may be SL_TIME_NONE, where the thing is new or gone. */
static SlMove *
new_move (SlMove move, SlTime before, SlUnit before_unit, SlTime after, SlUnit after_unit)
{
  SlUnit unit = after_unit;

  move.before = before != SL_TIME_NONE ? format_bound (before, before_unit) : NULL;
  move.after = after != SL_TIME_NONE ? format_bound (after, after_unit) : NULL;
  if (move.before == NULL || move.after == NULL)
    move.difference = g_strdup (move.after != NULL ? _ ("new") : _ ("removed"));
  else
    {
      if (before != SL_TIME_UNBOUNDED && after != SL_TIME_UNBOUNDED)
        unit = sl_baseline_align_times (&before, before_unit, &after, after_unit);
      move.direction = (after > before) - (after < before);
      move.difference = format_difference (before, after, unit);
    }
  return g_memdup2 (&move, sizeof move);
}

static void
add_task_moves (GPtrArray *moves, const SlResult *before, int old_graph, const SlResult *after, int graph)
{
  const SlSnapshotGraph *old = &before->snapshot->graphs[old_graph];
  const SlSnapshotGraph *present = &after->snapshot->graphs[graph];
  g_autoptr (GHashTable) by_name = g_hash_table_new (g_str_hash, g_str_equal);

  for (int i = old->first_task; i < old->first_task + old->n_tasks; i++)
    g_hash_table_insert (by_name, (gpointer) before->snapshot->tasks[i].name, &before->tasks[i]);
  for (int i = present->first_task; i < present->first_task + present->n_tasks; i++)
    {
      const SlSnapshotTask *task = &after->snapshot->tasks[i];
      const SlTaskResult *namesake = g_hash_table_lookup (by_name, task->name);
      SlMove *move;

      if (namesake == NULL)
        continue;
      move = new_move (
          (SlMove){ task->id, g_strdup_printf (C_ ("task of a graph", "%s (%s)"), task->name, present->name),
                    TRUE, -1, -1 },
          namesake->finish.latest, before->snapshot->unit, after->tasks[i].finish.latest,
          after->snapshot->unit);
      if (move->direction != 0)
        g_ptr_array_add (moves, move);
      else
        free_move (move);
    }
}

static int
judge_latency (const SlResult *result, int chain, SlLatency latency)
{
  return chain >= 0 && result->snapshot->chains[chain].limits[latency] != SL_TIME_NONE
             ? (int) sl_result_latency_verdict (result, chain, latency)
             : -1;
}

/* Either index may be -1. */
static void
add_chain_moves (GPtrArray *moves, const SlResult *before, int old, const SlResult *after, int chain)
{
  const SlSnapshotChain *named =
      chain >= 0 ? &after->snapshot->chains[chain] : &before->snapshot->chains[old];

  for (SlLatency l = 0; l < SL_N_LATENCIES; l++)
    g_ptr_array_add (
        moves,
        new_move ((SlMove){ chain >= 0 ? named->id : 0, sl_baseline_name_latency (named->name, l), FALSE,
                            judge_latency (after, chain, l), judge_latency (before, old, l) },
                  old >= 0 ? before->chains[old].latencies[l].bound : SL_TIME_NONE, before->snapshot->unit,
                  chain >= 0 ? after->chains[chain].latencies[l].bound : SL_TIME_NONE,
                  after->snapshot->unit));
}

GPtrArray *
sl_baseline_list_moves (const SlResult *before, const SlResult *after)
{
  const SlSnapshot *old = before->snapshot;
  const SlSnapshot *present = after->snapshot;
  GPtrArray *moves = g_ptr_array_new_with_free_func (free_move);
  g_autofree int *old_graphs = sl_baseline_match_graphs (old, present);
  g_autofree int *present_graphs = sl_baseline_match_graphs (present, old);

  for (int i = 0; i < present->n_graphs; i++)
    {
      SlMove move = { present->graphs[i].id, g_strdup (present->graphs[i].name), FALSE,
                      (int) after->graphs[i].verdict,
                      old_graphs[i] >= 0 ? (int) before->graphs[old_graphs[i]].verdict : -1 };

      g_ptr_array_add (moves,
                       new_move (move, old_graphs[i] >= 0 ? before->graphs[old_graphs[i]].wcrt : SL_TIME_NONE,
                                 old->unit, after->graphs[i].wcrt, present->unit));
      if (old_graphs[i] >= 0)
        add_task_moves (moves, before, old_graphs[i], after, i);
    }
  for (int i = 0; i < old->n_graphs; i++)
    if (present_graphs[i] < 0)
      g_ptr_array_add (moves, new_move ((SlMove){ 0, g_strdup (old->graphs[i].name), FALSE, -1,
                                                  (int) before->graphs[i].verdict },
                                        before->graphs[i].wcrt, old->unit, SL_TIME_NONE, present->unit));
  for (int c = 0; c < present->n_chains; c++)
    add_chain_moves (moves, before, sl_baseline_match_chain (old, present->chains[c].name), after, c);
  for (int c = 0; c < old->n_chains; c++)
    if (sl_baseline_match_chain (present, old->chains[c].name) < 0)
      add_chain_moves (moves, before, c, after, -1);
  return moves;
}
