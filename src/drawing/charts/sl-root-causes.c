#include "drawing/charts/sl-root-causes.h"

#include <glib/gi18n.h>

#include "analysis/sl-method.h"
#include "analysis/sl-overload.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-why.h"
#include "model/sl-load.h"

/* Of each kind. */
#define MAX_CAUSES 3

static void
add_overload (GPtrArray *causes, const SlResult *result, int pe, const SlFill *fills)
{
  const SlSnapshot *snapshot = result->snapshot;
  const SlSnapshotPe *host = &snapshot->pes[pe];
  GString *text = g_string_new (NULL);
  char percent[G_ASCII_DTOSTR_BUF_SIZE];
  int first = 0, n_late = 0;

  while (first < host->n_tasks - 1 && fills[host->tasks[first]] != SL_FILL_OVERLOAD)
    first++;
  g_ascii_formatd (percent, sizeof percent, "%.1f", sl_load_to_percent (sl_snapshot_load (snapshot, pe)));
  sl_chart_append (text, ' ', _ ("%s is loaded to %s %%, which no choice of priorities can mend."),
                   host->name, percent);
  sl_chart_append (text, ' ',
                   ngettext ("Its time runs out at %s, which leaves %d of its %d tasks with no bound.",
                             "Its time runs out at %s, which leaves %d of its %d tasks with no bound.",
                             host->n_tasks),
                   snapshot->tasks[host->tasks[first]].name, host->n_tasks - first, host->n_tasks);
  for (int i = 0; i < first; i++)
    {
      SlTime finish = result->tasks[host->tasks[i]].finish.latest;

      n_late += finish > sl_snapshot_due (snapshot, host->tasks[i]);
    }
  if (n_late > 0)
    sl_chart_append (text, ' ',
                     ngettext ("%d of those above it may finish late too.",
                               "%d of those above it may finish late too.", n_late),
                     n_late);
  g_ptr_array_add (causes, g_string_free (text, FALSE));
}

static gboolean
meets_overload (const SlSnapshot *snapshot, int graph, const gboolean *overloaded)
{
  for (int i = 0; i < snapshot->graphs[graph].n_tasks; i++)
    if (overloaded[snapshot->tasks[snapshot->graphs[graph].first_task + i].pe])
      return TRUE;
  return FALSE;
}

static void
add_why (GPtrArray *causes, SlWhy *why)
{
  g_ptr_array_add (causes, sl_why_describe (why));
  sl_why_free (why);
}

GPtrArray *
sl_root_causes_list (const SlResult *result)
{
  const SlSnapshot *snapshot = result->snapshot;
  GPtrArray *causes = g_ptr_array_new_with_free_func (g_free);
  g_autofree SlFill *fills = sl_level_fills_new (snapshot);
  g_autofree gboolean *overloaded = g_new0 (gboolean, snapshot->n_pes);
  g_autoptr (GHashTable) reasons = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GArray) ranking = sl_view_rank_graphs (result);
  int n_late = 0, n_chains = 0;

  for (int pe = 0; pe < snapshot->n_pes; pe++)
    {
      overloaded[pe] = sl_pe_is_overloaded (snapshot, pe);
      if (overloaded[pe] && causes->len < MAX_CAUSES)
        add_overload (causes, result, pe, fills);
    }
  for (guint i = 0; i < ranking->len; i++)
    {
      int g = g_array_index (ranking, int, i);
      const SlGraphResult *graph = &result->graphs[g];

      if (graph->verdict == SL_VERDICT_MEETS ||
          (!result->method->safe && graph->wcrt <= snapshot->graphs[g].deadline) ||
          meets_overload (snapshot, g, overloaded))
        continue;
      if (graph->reason != NULL
              ? g_hash_table_size (reasons) < MAX_CAUSES && g_hash_table_add (reasons, graph->reason)
              : n_late++ < MAX_CAUSES)
        add_why (causes, sl_why_new (result, g, -1));
    }
  for (int c = 0; c < snapshot->n_chains; c++)
    for (SlLatency l = 0; l < SL_N_LATENCIES; l++)
      if (snapshot->chains[c].limits[l] != SL_TIME_NONE &&
          result->chains[c].latencies[l].bound > snapshot->chains[c].limits[l] && n_chains++ < MAX_CAUSES)
        add_why (causes, sl_why_new_for_chain (result, c, l));
  return causes;
}
