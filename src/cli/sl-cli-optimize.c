/* slackline-cli optimize: priorities, identifiers, offsets and a mapping that meet the deadlines. */
#include <glib/gi18n.h>

#include "analysis/advice/sl-optimize.h"
#include "cli/sl-cli.h"
#include "formats/sl-results.h"
#include "formats/sl-text-table.h"
#include "formats/sl-xml.h"
#include "model/sl-error.h"

static void
append_json_chain (GString *json, const SlResult *result, int c)
{
  const SlSnapshotChain *chain = &result->snapshot->chains[c];

  sl_json_append_string (g_string_append (json, "\n  {\"name\": "), chain->name);
  sl_json_append_string (g_string_append (json, ", \"verdict\": "),
                         sl_chain_has_limit (chain) ? sl_verdict_to_string (result->chains[c].verdict)
                                                    : NULL);
  for (int l = 0; l < SL_N_LATENCIES; l++)
    {
      g_string_append_printf (json, ", \"%s\": {\"bound\": ", sl_latency_to_string (l));
      sl_json_append_time (json, result->chains[c].latencies[l].bound);
      sl_json_append_time (g_string_append (json, ", \"limit\": "), chain->limits[l]);
      g_string_append_c (json, '}');
    }
  g_string_append_c (json, '}');
}

static void
append_json_result (GString *json, const char *key, const SlResult *result)
{
  g_string_append_printf (json, ",\n \"%s\": {\"proved\": %d, \"least_slack\": ", key,
                          sl_count_proved (result));
  sl_json_append_double (json, sl_least_slack (result), 6);
  g_string_append (json, ", \"graphs\": [");
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    {
      g_string_append (json, g > 0 ? ",\n  {\"name\": " : "\n  {\"name\": ");
      sl_json_append_string (json, result->snapshot->graphs[g].name);
      g_string_append (json, ", \"deadline\": ");
      sl_json_append_time (json, result->snapshot->graphs[g].deadline);
      g_string_append (json, ", \"wcrt\": ");
      sl_json_append_time (json, result->graphs[g].wcrt);
      g_string_append_printf (json, ", \"verdict\": \"%s\"}",
                              sl_verdict_to_string (result->graphs[g].verdict));
    }
  g_string_append (json, "], \"chains\": [");
  for (int c = 0; c < result->snapshot->n_chains; c++)
    append_json_chain (g_string_append (json, c > 0 ? "," : ""), result, c);
  g_string_append (json, "]}");
}

static void
append_json_place (GString *json, const char *key, const SlSnapshot *snapshot, int t, int identifier)
{
  g_string_append_printf (json, ", \"%s\": {\"pe\": ", key);
  sl_json_append_string (json, snapshot->pes[snapshot->tasks[t].pe].name);
  g_string_append (json, ", \"priority\": ");
  sl_append_integer (json, snapshot->tasks[t].priority);
  if (identifier >= 0)
    g_string_append_printf (json, ", \"id\": %d", identifier);
  g_string_append_c (json, '}');
}

static void
append_json (GString *json, const SlProposal *proposal, const GPtrArray *warnings)
{
  const SlSnapshot *snapshot = proposal->after->snapshot;
  const char *separator = "";

  g_string_append_printf (
      json, "{\"unit\": \"%s\", \"method\": \"hpa\", \"trials\": ", sl_unit_to_string (snapshot->unit));
  sl_append_integer (json, proposal->n_trials);
  g_string_append (json, ", ");
  sl_json_append_warnings (json, warnings);
  append_json_result (json, "before", proposal->before);
  append_json_result (json, "after", proposal->after);
  g_string_append (json, ",\n \"changes\": [");
  for (int t = 0; t < snapshot->n_tasks; t++)
    if (sl_proposal_changes_task (proposal, t))
      {
        g_string_append_printf (json, "%s\n  {\"graph\": ", separator);
        sl_json_append_string (json, snapshot->graphs[snapshot->tasks[t].graph].name);
        g_string_append (json, ", \"task\": ");
        sl_json_append_string (json, snapshot->tasks[t].name);
        append_json_place (json, "before", proposal->before->snapshot, t, proposal->old_identifiers[t]);
        append_json_place (json, "after", snapshot, t, proposal->identifiers[t]);
        g_string_append_c (json, '}');
        separator = ",";
      }
  g_string_append (json, "],\n \"offsets\": [");
  separator = "";
  for (int g = 0; g < snapshot->n_graphs; g++)
    if (sl_proposal_changes_offset (proposal, g))
      {
        g_string_append_printf (json, "%s\n  {\"graph\": ", separator);
        sl_json_append_string (json, snapshot->graphs[g].name);
        sl_append_integer (g_string_append (json, ", \"before\": "),
                           proposal->before->snapshot->graphs[g].offset);
        sl_append_integer (g_string_append (json, ", \"after\": "), snapshot->graphs[g].offset);
        g_string_append_c (json, '}');
        separator = ",";
      }
  g_string_append (json, "]}\n");
}

static void
append_csv (GString *csv, const SlProposal *proposal)
{
  const SlSnapshot *const both[] = { proposal->before->snapshot, proposal->after->snapshot };

  g_string_append (csv, "graph,task,old_pe,old_priority,pe,priority,old_id,old_offset,id,offset\n");
  for (int t = 0; t < both[0]->n_tasks; t++)
    {
      sl_csv_append_text (csv, both[0]->graphs[both[0]->tasks[t].graph].name);
      g_string_append_c (csv, ',');
      sl_csv_append_text (csv, both[0]->tasks[t].name);
      for (int i = 0; i < 2; i++)
        {
          g_string_append_c (csv, ',');
          sl_csv_append_text (csv, both[i]->pes[both[i]->tasks[t].pe].name);
          g_string_append_c (csv, ',');
          sl_append_integer (csv, both[i]->tasks[t].priority);
        }
      for (int i = 0; i < 2; i++)
        {
          const SlSnapshotGraph *graph = &both[i]->graphs[both[i]->tasks[t].graph];

          sl_csv_append_time (g_string_append_c (csv, ','),
                              i == 0 ? proposal->old_identifiers[t] : proposal->identifiers[t]);
          sl_csv_append_time (g_string_append_c (csv, ','), graph->clock < 0 ? SL_TIME_NONE : graph->offset);
        }
      g_string_append_c (csv, '\n');
    }
}

static void
append_table (GString *text, GPtrArray *cells, const char *alignment)
{
  g_autoptr (SlTextTable) table = sl_text_table_new (alignment);

  for (guint i = 0; i < cells->len; i++)
    sl_text_table_add (table, cells->pdata[i]);
  if (cells->len > SL_PROPOSAL_N_COLUMNS)
    {
      sl_text_table_print (table, text, 0);
      g_string_append_c (text, '\n');
    }
  g_ptr_array_unref (cells);
}

static void
append_text (GString *text, const SlProposal *proposal)
{
  g_autofree char *summary = sl_proposal_describe (proposal);

  append_table (text, sl_proposal_tabulate_tasks (proposal), "llrr");
  append_table (text, sl_proposal_tabulate_offsets (proposal), "llrr");
  append_table (text, sl_proposal_tabulate_graphs (proposal), "lrrr");
  append_table (text, sl_proposal_tabulate_totals (proposal), "lrrr");
  g_string_append_printf (text, "%s\n", summary);
}

SlExit
sl_cli_optimize (int argc, char **argv)
{
  g_autofree char *path = NULL, *out = NULL;
  SlOptimizeOptions options = { .work.progress = sl_cli_show_progress };
  gint64 seed = 0;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &out, N_ ("The file for the changed system"), N_ ("OUT") },
    { "mapping", 0, 0, G_OPTION_ARG_NONE, &options.mapping, N_ ("Also move tasks to other PEs") },
    { "keep-offsets", 0, 0, G_OPTION_ARG_NONE, &options.keep_offsets, N_ ("Leave the offsets as they are") },
    { "seed", 0, 0, G_OPTION_ARG_INT64, &seed, N_ ("The seed of the search"), "N" },
    { "steps", 0, 0, G_OPTION_ARG_INT64, &options.steps, N_ ("How many variants to analyse"), "N" },
    { "threads", 0, 0, G_OPTION_ARG_INT, &options.work.threads, N_ ("Threads for the search"), "N" },
    { NULL },
  };
  SlOutput output = SL_OUTPUT_TEXT;
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = NULL;
  g_autoptr (GPtrArray) warnings = NULL;
  g_autoptr (SlSnapshot) snapshot = NULL;
  g_autoptr (SlProposal) proposal = NULL;
  g_autoptr (GString) text = g_string_new (NULL);

  if (sl_cli_parse (argc, argv, entries, &path, &output, &error) &&
      sl_workers_check (&options.work, &error) &&
      (options.steps >= 0 || sl_fail (&error, SL_ERROR_INVALID, _ ("--steps cannot be negative."))))
    snapshot = sl_cli_load_full (path, &system, &warnings, &error);
  if (!snapshot)
    return sl_cli_fail (error);

  options.seed = (guint64) seed;
  proposal = sl_optimize (system, snapshot, &options, NULL);
  sl_proposal_apply (proposal, system);
  if (out && !sl_xml_save (system, out, &error))
    return sl_cli_fail (error);
  if (output == SL_OUTPUT_JSON)
    append_json (text, proposal, warnings);
  else if (output == SL_OUTPUT_CSV)
    append_csv (text, proposal);
  else
    append_text (text, proposal);
  if (!sl_cli_print (text->str, &error))
    return sl_cli_fail (error);
  if (!out && sl_proposal_count_changes (proposal) > 0)
    sl_cli_note (_ ("Nothing was written. Give -o OUT to keep the changes."));
  return sl_result_verdict (proposal->after) == SL_VERDICT_MEETS ? SL_EXIT_OK : SL_EXIT_NOT_MET;
}
