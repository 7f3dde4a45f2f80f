/* slackline-cli suggest: single changes that would prove a graph or a chain. */
#include <glib/gi18n.h>

#include "analysis/advice/sl-lookup.h"
#include "analysis/advice/sl-remedy.h"
#include "cli/sl-cli.h"
#include "formats/sl-results.h"
#include "formats/sl-text-table.h"
#include "formats/sl-xml.h"
#include "model/sl-error.h"

/* Unless all are asked for, the graphs that get suggestions, times the system's tasks, stay below this. */
#define MAX_EFFORT 20000

typedef struct
{
  char *path, *graph, *chain, *out;
  SlOutput output;
  gboolean all;
  int apply;
  SlWorkers work;
} Request;

static void
clear_request (Request *request)
{
  g_free (request->path);
  g_free (request->graph);
  g_free (request->chain);
  g_free (request->out);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Request, clear_request)

static gboolean
parse (int argc, char **argv, Request *request, GError **error)
{
  const GOptionEntry entries[] = {
    { "graph", 0, 0, G_OPTION_ARG_FILENAME, &request->graph, N_ ("Only this graph"), N_ ("NAME") },
    { "chain", 0, 0, G_OPTION_ARG_FILENAME, &request->chain, N_ ("Only this chain"), N_ ("NAME") },
    { "all", 0, 0, G_OPTION_ARG_NONE, &request->all, N_ ("Leave out no graph of a large system") },
    { "apply", 0, 0, G_OPTION_ARG_INT, &request->apply, N_ ("Make the first graph’s change with this number"),
      "N" },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &request->out, N_ ("The file for the changed system"),
      N_ ("OUT") },
    { "threads", 0, 0, G_OPTION_ARG_INT, &request->work.threads, N_ ("Threads for the search"), "N" },
    { NULL },
  };

  request->work.progress = sl_cli_show_progress;
  if (!sl_cli_parse (argc, argv, entries, &request->path, &request->output, error))
    return FALSE;
  if (request->apply < 0 || (request->apply > 0) != (request->out != NULL))
    return sl_fail (error, SL_ERROR_INVALID, _ ("--apply takes a number from 1 on, and goes with -o OUT."));
  return sl_workers_check (&request->work, error);
}

static void
append_field (GString *text, SlOutput output, const char *key, const char *value)
{
  if (output == SL_OUTPUT_JSON)
    g_string_append_printf (text, "\"%s\": ", key);
  (output == SL_OUTPUT_JSON ? sl_json_append_string : sl_csv_append_text) (text, value);
  g_string_append (text, output == SL_OUTPUT_JSON ? ", " : ",");
}

static void
append_fields (GString *text, SlOutput output, const SlSystem *system, const SlRemedy *remedy)
{
  const SlTask *task = sl_system_get_task (system, remedy->subject);
  const SlGraph *graph = sl_system_get_graph (system, task ? task->graph : remedy->subject);
  const SlPe *pe = sl_system_get_pe (system, remedy->pe ? remedy->pe : remedy->subject);
  const char *const keys[] = { "old", "new", "wcrt" };
  const gint64 values[] = { remedy->old, remedy->value, remedy->wcrt };
  g_autofree char *description = sl_remedy_describe (remedy, system);

  append_field (text, output, "change", sl_remedy_get_word (remedy));
  append_field (text, output, "graph", graph ? graph->name : NULL);
  append_field (text, output, "task", task ? task->name : NULL);
  append_field (text, output, "pe", pe ? pe->name : NULL);
  append_field (text, output, "description", description);
  for (int i = 0; i < 3; i++)
    {
      if (output == SL_OUTPUT_JSON)
        g_string_append_printf (text, "%s\"%s\": ", i > 0 ? ", " : "", keys[i]);
      else if (i > 0)
        g_string_append_c (text, ',');
      if (i < 2 && sl_parameter_kind_is_scale (remedy->parameter))
        sl_json_append_double (text, (double) values[i] / SL_SCALE_ONE, 3);
      else
        sl_append_integer (text, values[i]);
    }
}

static void
append_json (GString *json, const SlSystem *system, SlId id, const GArray *remedies)
{
  g_string_append (json, json->str[json->len - 1] == '[' ? "\n  {\"name\": " : ",\n  {\"name\": ");
  sl_json_append_string (json, sl_system_get_name (system, id));
  g_string_append (json, sl_system_get_chain (system, id) ? ", \"chain\": true" : "");
  g_string_append (json, ", \"suggestions\": [");
  for (guint i = 0; i < remedies->len; i++)
    {
      g_string_append (json, i > 0 ? ",\n   {" : "\n   {");
      append_fields (json, SL_OUTPUT_JSON, system, &g_array_index (remedies, SlRemedy, i));
      g_string_append_c (json, '}');
    }
  g_string_append (json, "]}");
}

static void
append_csv (GString *csv, const SlSystem *system, SlId id, const GArray *remedies)
{
  for (guint i = 0; i < remedies->len; i++)
    {
      sl_csv_append_text (csv, sl_system_get_name (system, id));
      g_string_append_printf (csv, ",%u,%s,", i + 1, sl_unit_to_string (system->unit));
      append_fields (csv, SL_OUTPUT_CSV, system, &g_array_index (remedies, SlRemedy, i));
      g_string_append_c (csv, '\n');
    }
}

static void
append_text (GString *text, const SlSystem *system, SlId id, const GArray *remedies)
{
  g_autoptr (SlTextTable) title = sl_text_table_new ("l");
  g_autoptr (SlTextTable) table = sl_text_table_new ("lll");

  sl_text_table_take (title,
                      g_strdup_printf (remedies->len > 0
                                           ? _ ("Any one of these changes proves “%s”:")
                                           : _ ("No single change was found that proves “%s”. Try optimize."),
                                       sl_system_get_name (system, id)));
  for (guint i = 0; i < remedies->len; i++)
    {
      const SlRemedy *remedy = &g_array_index (remedies, SlRemedy, i);
      g_autofree char *bound = sl_time_format (remedy->wcrt, system->unit);

      sl_text_table_take (table, g_strdup_printf ("%u", i + 1));
      sl_text_table_take (table, sl_remedy_describe (remedy, system));
      sl_text_table_take (table, g_strdup_printf (_ ("The bound is then %s."), bound));
    }
  g_string_append (text, text->len > 0 ? "\n" : "");
  sl_text_table_print (title, text, 0);
  sl_text_table_print (table, text, 2);
}

/* Returns the first graph's remedies, or NULL where all are proved. */
static GArray *
append_graphs (GString *text, const Request *request, const SlSystem *system, const SlResult *bounds,
               SlId only)
{
  static void (*const writers[]) (GString *, const SlSystem *, SlId,
                                  const GArray *) = { append_text, append_json, append_csv };
  GArray *first = NULL;
  gint64 effort = 0;

  for (int r = 0; r < sl_count_requirements (bounds->snapshot); r++)
    {
      int c = r - bounds->snapshot->n_graphs;
      SlId id = c < 0 ? bounds->snapshot->graphs[r].id : bounds->snapshot->chains[c].id;
      g_autoptr (GArray) remedies = NULL;

      if (sl_requirement_is_proved (bounds, r) || (only && id != only))
        continue;
      if (effort > MAX_EFFORT && !request->all)
        {
          sl_cli_note (
              _ ("The system is large, so further graphs are left out. Ask for them with --graph or --all."));
          break;
        }
      effort += bounds->snapshot->n_tasks;
      remedies = sl_find_remedies (system, bounds, r, &request->work, NULL);
      writers[request->output](text, system, id, remedies);
      if (!first)
        first = g_steal_pointer (&remedies);
    }
  return first;
}

static gboolean
apply (const Request *request, SlSystem *system, const GArray *remedies, GError **error)
{
  if (!remedies || (guint) request->apply > remedies->len)
    return sl_fail (error, SL_ERROR_INVALID, _ ("There is no suggestion with the number %d."),
                    request->apply);
  sl_remedy_apply (&g_array_index (remedies, SlRemedy, request->apply - 1), system);
  return sl_xml_save (system, request->out, error);
}

SlExit
sl_cli_suggest (int argc, char **argv)
{
  g_auto (Request) request = { 0 };
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = NULL;
  g_autoptr (GPtrArray) warnings = NULL;
  g_autoptr (SlSnapshot) snapshot = NULL;
  g_autoptr (SlResult) bounds = NULL;
  g_autoptr (GArray) first = NULL;
  g_autoptr (GString) text = g_string_new (NULL);
  SlId only;

  if (parse (argc, argv, &request, &error))
    snapshot = sl_cli_load_full (request.path, &system, &warnings, &error);
  if (!snapshot || !sl_look_up (system, NULL, request.graph, NULL, &only, &error) ||
      !sl_look_up_chain (system, request.chain, &only, &error))
    return sl_cli_fail (error);

  if (request.output == SL_OUTPUT_JSON)
    {
      g_string_append_printf (text, "{\"unit\": \"%s\", \"method\": \"hpa\", ",
                              sl_unit_to_string (system->unit));
      sl_json_append_warnings (text, warnings);
      g_string_append (text, ", \"graphs\": [");
    }
  else if (request.output == SL_OUTPUT_CSV)
    g_string_append (text, "proves,number,unit,change,graph,task,pe,description,old,new,wcrt\n");
  bounds = sl_find_bounds (snapshot, NULL, NULL);
  first = append_graphs (text, &request, system, bounds, only);
  if (request.output == SL_OUTPUT_JSON)
    g_string_append (text, "]}\n");
  else if (request.output == SL_OUTPUT_TEXT && !first)
    g_string_append_printf (text, "%s\n",
                            only ? _ ("That is already proved.") : _ ("Every deadline is already proved."));
  if (!sl_cli_print (text->str, &error) || (request.apply && !apply (&request, system, first, &error)))
    return sl_cli_fail (error);
  return SL_EXIT_OK;
}
