/* slackline-cli simulate: the longest real schedules that a search can find. */
#include <glib/gi18n.h>

#include "analysis/advice/sl-lookup.h"
#include "cli/sl-cli.h"
#include "formats/sl-observed.h"
#include "model/sl-error.h"

typedef struct
{
  char *path, *graph, *chain, *case_path;
  SlOutput output;
  gboolean jobs;
  gint64 seed;
  SlSearchOptions search;
} Request;

static void
clear_request (Request *request)
{
  g_free (request->path);
  g_free (request->graph);
  g_free (request->chain);
  g_free (request->case_path);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Request, clear_request)

static gboolean
parse (int argc, char **argv, Request *request, GError **error)
{
  const GOptionEntry entries[] = {
    { "seed", 0, 0, G_OPTION_ARG_INT64, &request->seed, N_ ("The seed of the search"), "N" },
    { "steps", 0, 0, G_OPTION_ARG_INT64, &request->search.steps, N_ ("Schedules to try for each graph"),
      "N" },
    { "random", 0, 0, G_OPTION_ARG_NONE, &request->search.random,
      N_ ("Plain Monte-Carlo, with no guidance") },
    { "threads", 0, 0, G_OPTION_ARG_INT, &request->search.threads, N_ ("Threads for the search"), "N" },
    { "graph", 0, 0, G_OPTION_ARG_FILENAME, &request->graph, N_ ("Search for this graph alone"),
      N_ ("NAME") },
    { "chain", 0, 0, G_OPTION_ARG_FILENAME, &request->chain, N_ ("Search for this chain alone"),
      N_ ("NAME") },
    { "jobs", 0, 0, G_OPTION_ARG_NONE, &request->jobs, N_ ("List each schedule’s jobs in the text too") },
    { "save-case", 0, 0, G_OPTION_ARG_FILENAME, &request->case_path,
      N_ ("If the self-check fails, save the system and the schedule here"), N_ ("FILE") },
    { NULL },
  };

  if (!sl_cli_parse (argc, argv, entries, &request->path, &request->output, error))
    return FALSE;
  if (request->search.steps < 0 || request->search.threads < 0)
    return sl_fail (error, SL_ERROR_INVALID, _ ("--steps and --threads cannot be negative."));
  request->search.seed = (guint64) request->seed;
  request->search.progress = sl_cli_show_progress;
  return TRUE;
}

static gboolean
look_up_chain (const SlSnapshot *snapshot, const char *name, SlId *id, GError **error)
{
  for (int c = 0; name && c < snapshot->n_chains; c++)
    if (g_str_equal (snapshot->chains[c].name, name))
      *id = snapshot->chains[c].id;
  return !name || *id || sl_fail (error, SL_ERROR_INVALID, _ ("There is no chain “%s”."), name);
}

SlExit
sl_cli_simulate (int argc, char **argv)
{
  g_auto (Request) request = { 0 };
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = NULL;
  g_autoptr (GPtrArray) warnings = NULL;
  g_autoptr (SlSnapshot) snapshot = NULL;
  g_autoptr (SlResult) bounds = NULL;
  g_autoptr (SlResult) result = NULL;
  g_autoptr (GString) text = g_string_new (NULL);

  if (parse (argc, argv, &request, &error))
    snapshot = sl_cli_load_full (request.path, &system, &warnings, &error);
  if (!snapshot || !sl_look_up (system, NULL, request.graph, NULL, &request.search.only_graph, &error) ||
      !look_up_chain (snapshot, request.chain, &request.search.only_chain, &error))
    return sl_cli_fail (error);

  bounds = sl_analyze (snapshot, NULL, NULL, NULL);
  result = sl_search (bounds, &request.search, NULL);
  if (request.output == SL_OUTPUT_JSON)
    sl_observed_append_json (text, result, &request.search, warnings);
  else if (request.output == SL_OUTPUT_CSV)
    sl_observed_append_csv (text, result, &request.search);
  else
    sl_observed_append_text (text, result, &request.search, request.jobs);
  if (!sl_cli_print (text->str, &error))
    return sl_cli_fail (error);
  if (sl_cli_conclude (result, system, request.case_path) == SL_EXIT_SELF_CHECK)
    return SL_EXIT_SELF_CHECK;
  /* A search proves nothing, so only a miss is a failure. */
  return sl_result_verdict (result) == SL_VERDICT_MISSES ? SL_EXIT_NOT_MET : SL_EXIT_OK;
}
