/* The model in tables. Each has columns for the usual fields, and whatever else the schema knows and a thing
 * sets goes in one last table, so that no field can be missing. */
#include <glib/gi18n.h>

#include "analysis/sl-overload.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/report/sl-report-private.h"
#include "model/sl-load.h"
#include "model/sl-schema.h"

/* A field that no column shows. */
typedef struct
{
  const SlSchemaRow *row;
  gconstpointer thing;
} Further;

static char *
name_thing (const SlReport *report, gconstpointer thing)
{
  SlId id = *(const SlId *) thing;
  const SlEdge *edge = thing;
  SlKind kind = sl_system_kind_of (report->system, id);

  if (kind == SL_KIND_TASK)
    return sl_chart_format_task (report->result->snapshot,
                                 sl_snapshot_find_task (report->result->snapshot, id));
  if (kind == SL_KIND_EDGE)
    return g_strdup_printf (
        "%s → %s (%s)", sl_system_get_name (report->system, edge->from),
        sl_system_get_name (report->system, edge->to),
        sl_system_get_name (report->system, sl_system_get_task (report->system, edge->from)->graph));
  return g_strdup (sl_system_get_name (report->system, id));
}

/* The priority of a frame with an identifier is only that identifier in another form. */
static gboolean
is_set (const SlSchema *schema, const SlSchemaRow *row, gconstpointer thing)
{
  if (schema == &sl_task_schema && g_str_equal (row->key, "priority"))
    return ((const SlTask *) thing)->can_id < 0;
  return !sl_row_is_default (row, thing) || (row->flags & SL_ROW_ALWAYS) != 0 ||
         (schema == &sl_graph_schema && g_str_equal (row->key, "deadline"));
}

static gboolean
is_traced (const SlSchemaRow *row)
{
  return g_str_equal (row->key, "requirement") || g_str_equal (row->key, "wcet-source");
}

/* Explanations begin with it. */
static gboolean
is_told (const SlReport *report, const SlSchema *schema, const SlSchemaRow *row, gconstpointer thing)
{
  if (schema != &sl_graph_schema || !g_str_equal (row->key, "description"))
    return FALSE;
  for (guint i = 0; i < report->detailed->len; i++)
    if (report->system->graphs->pdata[g_array_index (report->detailed, int, i)] == thing)
      return TRUE;
  return FALSE;
}

/* Of a thing in a crowd, only what bears on its timing. */
static void
note_further (const SlReport *report, const SlSchema *schema, gconstpointer thing, const char *const *keys,
              GArray *further)
{
  SL_FOR_ROWS (row, schema)
    {
      gboolean shown = keys != NULL ? g_strv_contains (keys, row->key)
                                    : sl_report_crowd_shows (row->key) || !(row->flags & SL_ROW_TIMING);

      if (!shown && row->label != NULL && !(row->flags & (SL_ROW_NAME | SL_ROW_LAYOUT | SL_ROW_VITAL)) &&
          !is_traced (row) && !sl_row_is_default (row, thing) && !is_told (report, schema, row, thing) &&
          !g_str_equal (row->key, "section") && !(keys == NULL && g_str_equal (row->key, "overstated")))
        g_array_append_vals (further, &(Further){ row, thing }, 1);
    }
}

static char *
describe_steps (const SlReport *report, const SlChain *chain)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < chain->steps->len; i++)
    {
      g_autofree char *step =
          name_thing (report, sl_system_get_task (report->system, g_array_index (chain->steps, SlId, i)));

      g_string_append_printf (text, "%s%s", i > 0 ? " → " : "", step);
    }
  return g_string_free (text, FALSE);
}

static char *
describe_slots (const SlReport *report, const SlPe *pe)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < pe->slots->len; i++)
    {
      const SlSlot *slot = &g_array_index (pe->slots, SlSlot, i);
      g_autofree char *from = sl_time_format_exact (slot->start, report->system->unit);
      g_autofree char *to = sl_time_format_exact (slot->start + slot->length, report->system->unit);

      g_string_append_printf (text, "%s%s – %s", i > 0 ? ", " : "", from, to);
    }
  return g_string_free (text, FALSE);
}

static char *
describe (const SlReport *report, const SlSchema *schema, const SlSchemaRow *row, gconstpointer thing)
{
  if (schema == &sl_graph_schema && g_str_equal (row->key, "deadline"))
    return sl_time_format_exact (sl_graph_deadline (thing), report->system->unit);
  if (schema == &sl_chain_schema && g_str_equal (row->key, "step"))
    return describe_steps (report, thing);
  if (schema == &sl_pe_schema && g_str_equal (row->key, "slot"))
    return describe_slots (report, thing);
  if (g_strv_contains ((const char *[]){ "priority", "bitrate", "data-bitrate", "cycle", "interrupt", NULL },
                       row->key) &&
      !is_set (schema, row, thing))
    return NULL;
  if (g_str_has_suffix (row->key, "bitrate"))
    return sl_chart_format_bitrate (sl_row_get_integer (row, thing));
  if (g_str_equal (row->key, "payload"))
    return g_strdup_printf (ngettext ("%d byte", "%d bytes", ((const SlTask *) thing)->payload),
                            ((const SlTask *) thing)->payload);
  return sl_row_describe (row, report->system, thing);
}

/* @keys name the columns, with spaces between them. One that no thing sets is left out. @further may be NULL.
 */
static void
add_things (SlReport *report, const char *caption, const SlSchema *schema, const GPtrArray *things,
            const char *keys, GArray *further)
{
  g_auto (GStrv) wanted = g_strsplit (keys, " ", -1);
  g_autoptr (GPtrArray) rows = g_ptr_array_new (), headers = g_ptr_array_new ();
  g_autoptr (GString) columns = g_string_new ("l");
  SlBlock *table;

  if (things->len == 0)
    return;
  g_ptr_array_add (headers, (gpointer) _ (schema->label));
  for (char **key = wanted; *key != NULL; key++)
    {
      const SlSchemaRow *row = sl_schema_find (schema, *key);
      guint i = 0;

      while (i < things->len && !is_set (schema, row, things->pdata[i]))
        i++;
      if (i == things->len)
        continue;
      g_ptr_array_add (rows, (gpointer) row);
      g_ptr_array_add (headers, (gpointer) _ (row->label));
      g_string_append_c (
          columns,
          sl_row_is_time (row) || row->type == SL_ROW_INT || row->type == SL_ROW_INTEGER ? 'r' : 'l');
    }
  table = sl_article_add_titled_table (report->article, caption, columns->str,
                                       (const char *const *) headers->pdata);
  table->rest = _ ("The attached model has them all.");
  for (guint i = 0; i < things->len; i++)
    {
      sl_table_take (table, SL_TONE_PLAIN, name_thing (report, things->pdata[i]));
      for (guint r = 0; r < rows->len; r++)
        sl_table_take (table, SL_TONE_PLAIN, describe (report, schema, rows->pdata[r], things->pdata[i]));
      if (further != NULL)
        note_further (report, schema, things->pdata[i], (const char *const *) wanted, further);
    }
}

/* By id, the names of the PEs to which the links from each lead. */
static GHashTable *
list_links (const SlSystem *system)
{
  GHashTable *links = g_hash_table_new_full (NULL, NULL, NULL, g_free);

  for (guint i = 0; i < system->links->len; i++)
    {
      const SlLink *link = system->links->pdata[i];
      const char *before = g_hash_table_lookup (links, GUINT_TO_POINTER (link->from));

      g_hash_table_insert (links, GUINT_TO_POINTER (link->from),
                           g_strconcat (before != NULL ? before : "", before != NULL ? ", " : "",
                                        sl_system_get_name (system, link->to), NULL));
    }
  return links;
}

static void
add_pes (SlReport *report, GArray *further)
{
  const char *headers[] = {
    _ ("PE"), _ ("Kind"), _ ("Scheduling"), _ ("Tasks"), _ ("Load"), _ ("Linked to")
  };
  g_autoptr (GHashTable) links = list_links (report->system);
  const SlSnapshot *snapshot = report->result->snapshot;
  SlBlock *table = sl_article_add_titled_table (report->article, _ ("Processors and buses"),
                                                report->system->links->len > 0 ? "lllrrl" : "lllrr", headers);

  for (int i = 0; i < snapshot->n_pes; i++)
    {
      const SlPe *pe = report->system->pes->pdata[i];
      char percent[G_ASCII_DTOSTR_BUF_SIZE];

      g_ascii_formatd (percent, sizeof percent, "%.1f", sl_load_to_percent (sl_snapshot_load (snapshot, i)));
      sl_table_add (table, SL_TONE_PLAIN, pe->name);
      sl_table_add (table, SL_TONE_PLAIN, pe->bus ? _ ("bus") : _ ("processor"));
      sl_table_add (table, SL_TONE_PLAIN, sl_policy_describe (pe->policy));
      sl_table_take (table, SL_TONE_PLAIN, g_strdup_printf ("%d", snapshot->pes[i].n_tasks));
      sl_table_take (table, sl_pe_is_overloaded (snapshot, i) ? SL_TONE_BAD : SL_TONE_PLAIN,
                     g_strconcat (percent, " %", NULL));
      if (report->system->links->len > 0)
        sl_table_add (table, SL_TONE_PLAIN, g_hash_table_lookup (links, GUINT_TO_POINTER (pe->id)));
      note_further (report, &sl_pe_schema, pe,
                    (const char *[]){ "kind", "scheduling", "bitrate", "data-bitrate", "node", "core",
                                      "switch", "clock", "cycle", "slot", NULL },
                    further);
    }
}

/* Only of the PEs that set one of @keys. */
static void
add_pe_settings (SlReport *report, const char *caption, const char *keys)
{
  g_auto (GStrv) wanted = g_strsplit (keys, " ", -1);
  g_autoptr (GPtrArray) pes = g_ptr_array_new ();

  for (guint i = 0; i < report->system->pes->len; i++)
    {
      gboolean any = FALSE;

      for (char **key = wanted; *key != NULL; key++)
        any |= !sl_row_is_default (sl_schema_find (&sl_pe_schema, *key), report->system->pes->pdata[i]);
      if (any)
        g_ptr_array_add (pes, report->system->pes->pdata[i]);
    }
  add_things (report, caption, &sl_pe_schema, pes, keys, NULL);
}

static void
add_sections (SlReport *report)
{
  const char *headers[] = { _ ("Task"), _ ("Resource"), _ ("Length"), _ ("Count") };
  const SlSnapshot *snapshot = report->result->snapshot;
  SlBlock *table = NULL;

  for (int t = 0; t < snapshot->n_tasks; t++)
    {
      const SlTask *task = sl_system_get_task (report->system, snapshot->tasks[t].id);

      for (guint i = 0; i < task->sections->len; i++)
        {
          const SlSection *section = &g_array_index (task->sections, SlSection, i);

          if (table == NULL)
            table = sl_article_add_titled_table (report->article, _ ("Sections"), "llrr", headers);
          table->rest = _ ("The attached model has them all.");
          sl_table_take (table, SL_TONE_PLAIN, sl_chart_format_task (snapshot, t));
          sl_table_add (table, SL_TONE_PLAIN,
                        section->resource != 0 ? sl_system_get_name (report->system, section->resource)
                                               : "–");
          sl_report_add_time (report, table, SL_TONE_PLAIN, section->length);
          sl_table_take (table, SL_TONE_PLAIN, g_strdup_printf ("%" G_GINT64_FORMAT, section->count));
        }
    }
}

static void
add_graphs (SlReport *report, GArray *further)
{
  g_autoptr (GPtrArray) graphs = g_ptr_array_new (), tasks = g_ptr_array_new (), frames = g_ptr_array_new (),
                        edges = g_ptr_array_new ();

  for (guint g = 0; g < report->system->graphs->len; g++)
    {
      SlGraph *graph = report->system->graphs->pdata[g];

      if (report->crowded[g])
        {
          note_further (report, &sl_graph_schema, graph, NULL, further);
          note_further (report, &sl_task_schema, graph->tasks->pdata[0], NULL, further);
          continue;
        }
      g_ptr_array_add (graphs, graph);
      g_ptr_array_extend (edges, graph->edges, NULL, NULL);
      for (guint i = 0; i < graph->tasks->len; i++)
        g_ptr_array_add (((const SlTask *) graph->tasks->pdata[i])->payload >= 0 ? frames : tasks,
                         graph->tasks->pdata[i]);
    }
  add_things (report, _ ("Graphs"), &sl_graph_schema, graphs,
              "activation period jitter deadline clock offset max-gap", further);
  add_things (report, _ ("Tasks"), &sl_task_schema, tasks,
              "pe priority interrupt preemption bcet wcet deadline", further);
  add_sections (report);
  add_things (report, _ ("Frames"), &sl_task_schema, frames,
              "pe id priority frame payload sender bcet wcet deadline", further);
  add_things (report, _ ("Edges"), &sl_edge_schema, edges, "min-delay max-delay", further);
}

static void
add_further (SlReport *report, const GArray *further)
{
  const char *headers[] = { _ ("Of"), _ ("Property"), _ ("Value") };
  SlBlock *table = sl_article_add_titled_table (report->article, _ ("Further properties"), "lll", headers);

  table->rest = _ ("The attached model has them all.");
  if (report->has_crowds)
    table->max_rows = 60;
  for (guint i = 0; i < further->len; i++)
    {
      const Further *field = &g_array_index (further, Further, i);

      sl_table_take (table, SL_TONE_PLAIN, name_thing (report, field->thing));
      sl_table_add (table, SL_TONE_DIM, _ (field->row->label));
      sl_table_take (table, SL_TONE_PLAIN, sl_row_describe (field->row, report->system, field->thing));
    }
}

void
sl_report_add_model (SlReport *report)
{
  const SlSystem *system = report->system;
  g_autoptr (GArray) further = g_array_new (FALSE, FALSE, sizeof (Further));

  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("The model"));
  add_pes (report, further);
  add_pe_settings (report, _ ("Bit rates"), "bitrate data-bitrate");
  add_pe_settings (report, _ ("Nodes, context switches and slots"), "node core switch clock cycle slot");
  add_things (report, _ ("Clocks"), &sl_clock_schema, system->clocks, "description", further);
  add_things (report, _ ("Resources"), &sl_resource_schema, system->resources, "protocol", further);
  add_graphs (report, further);
  add_things (report, _ ("Chains"), &sl_chain_schema, system->chains, "step max-reaction max-age", further);
  if (further->len > 0)
    add_further (report, further);
}
