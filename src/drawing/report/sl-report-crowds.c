/* One table for all single tasks of a crowded PE, such as the frames of a bus. What they all share is said
 * once, in the caption. */
#include <glib/gi18n.h>

#include "drawing/report/sl-report-private.h"
#include "model/sl-schema.h"

static const struct
{
  const char *key;
  gboolean of_graph;
  char align; /* or 0 for what has no room for a column */
} fields[] = {
  { "id", FALSE, 'r' },      { "priority", FALSE, 'r' }, { "sender", FALSE, 0 },  { "frame", FALSE, 0 },
  { "payload", FALSE, 'r' }, { "activation", TRUE, 0 },  { "period", TRUE, 'r' }, { "jitter", TRUE, 'r' },
  { "offset", TRUE, 'r' },   { "bcet", FALSE, 'r' },     { "wcet", FALSE, 'r' },
};

gboolean
sl_report_crowd_shows (const char *key)
{
  for (gsize f = 0; f < G_N_ELEMENTS (fields); f++)
    if (g_str_equal (fields[f].key, key))
      return TRUE;
  return g_str_equal (key, "pe");
}

static const SlSchemaRow *
get_row (gsize field)
{
  return sl_schema_find (fields[field].of_graph ? &sl_graph_schema : &sl_task_schema, fields[field].key);
}

/* NULL for what says nothing, because it is not set or follows from something else. A sporadic graph's
 * period is a least one. */
static char *
describe (const SlReport *report, gsize field, int graph)
{
  const SlGraph *record = report->system->graphs->pdata[graph];
  const SlTask *task = record->tasks->pdata[0];
  const char *key = fields[field].key;

  if ((g_str_equal (key, "priority") && task->can_id >= 0) ||
      (g_str_equal (key, "frame") && task->payload < 0) ||
      (g_str_equal (key, "bcet") && task->payload >= 0) ||
      (g_str_equal (key, "offset") && record->clock == 0))
    return NULL;
  if (g_str_equal (key, "period") && record->sporadic)
    {
      g_autofree char *period = sl_row_describe (get_row (field), report->system, record);

      return g_strconcat ("≥ ", period, NULL);
    }
  return sl_row_describe (get_row (field), report->system,
                          fields[field].of_graph ? (gconstpointer) record : task);
}

static gboolean
varies (const SlReport *report, gsize field, const GArray *graphs, GString *caption)
{
  g_autofree char *first = describe (report, field, g_array_index (graphs, int, 0));

  for (guint i = 1; i < graphs->len; i++)
    {
      g_autofree char *text = describe (report, field, g_array_index (graphs, int, i));

      if (g_strcmp0 (first, text) != 0)
        return TRUE;
    }
  if (first != NULL)
    g_string_append_printf (caption, " · %s: %s", _ (get_row (field)->label), first);
  return FALSE;
}

static void
add_crowd (SlReport *report, const SlSnapshotPe *pe, const GArray *graphs)
{
  const char *results[] = { _ ("Deadline"), _ ("Bound"), _ ("Seen"), report->second->method->name,
                            _ ("Verdict") };
  g_autoptr (GPtrArray) headers = g_ptr_array_new ();
  g_autoptr (GString) columns = g_string_new ("l"), caption = g_string_new (NULL);
  gboolean shown[G_N_ELEMENTS (fields)];
  SlBlock *table;

  g_string_printf (caption,
                   pe->bus ? _ ("The frames of %s, by priority") : _ ("The single tasks of %s, by priority"),
                   pe->name);
  g_ptr_array_add (headers, (gpointer) _ ("Name"));
  for (gsize f = 0; f < G_N_ELEMENTS (fields); f++)
    {
      shown[f] = varies (report, f, graphs, caption) && fields[f].align != 0;
      if (shown[f])
        {
          g_ptr_array_add (headers, (gpointer) _ (get_row (f)->label));
          g_string_append_c (columns, fields[f].align);
        }
    }
  for (gsize i = 0; i < G_N_ELEMENTS (results); i++)
    g_ptr_array_add (headers, (gpointer) results[i]);
  table = sl_article_add_titled_table (report->article, caption->str, g_string_append (columns, "rrrrl")->str,
                                       (const char *const *) headers->pdata);
  table->dense = TRUE;
  table->rest = _ ("The results in CSV have every task.");
  for (guint i = 0; i < graphs->len; i++)
    {
      int g = g_array_index (graphs, int, i);
      const SlSnapshotGraph *graph = &report->result->snapshot->graphs[g];

      sl_table_add (table, SL_TONE_PLAIN, graph->name);
      for (gsize f = 0; f < G_N_ELEMENTS (fields); f++)
        if (shown[f])
          sl_table_take (table, SL_TONE_PLAIN, describe (report, f, g));
      sl_report_add_time (
          report, table, SL_TONE_PLAIN,
          MIN (graph->deadline, sl_snapshot_due (report->result->snapshot, graph->first_task)));
      sl_report_add_time (report, table, SL_TONE_PLAIN, report->result->graphs[g].wcrt);
      sl_report_add_time (report, table, SL_TONE_PLAIN, report->result->graphs[g].observed);
      sl_report_add_time (report, table, SL_TONE_DIM, report->second->graphs[g].wcrt);
      sl_report_add_verdict (table, (int) report->result->graphs[g].verdict);
    }
}

void
sl_report_add_crowds (SlReport *report)
{
  const SlSnapshot *snapshot = report->result->snapshot;

  for (const SlSnapshotPe *pe = snapshot->pes; pe < snapshot->pes + snapshot->n_pes; pe++)
    {
      g_autoptr (GArray) graphs = g_array_new (FALSE, FALSE, sizeof (int));

      for (int i = 0; i < pe->n_tasks; i++)
        if (report->crowded[snapshot->tasks[pe->tasks[i]].graph])
          g_array_append_val (graphs, snapshot->tasks[pe->tasks[i]].graph);
      if (graphs->len > 0)
        add_crowd (report, pe, graphs);
    }
}
