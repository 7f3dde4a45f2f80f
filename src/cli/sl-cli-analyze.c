/* slackline-cli analyze: bounds and verdicts. */
#include <glib/gi18n.h>
#include <string.h>

#include "analysis/refine/sl-refine.h"
#include "analysis/search/sl-search.h"
#include "cli/sl-cli.h"
#include "formats/sl-certificate.h"
#include "formats/sl-results.h"
#include "model/sl-error.h"
#include "model/sl-file.h"

/* A graph's explanation can name every task on its PEs. Where all together could pass this many parts, each
 * is worked out only when it is written. */
#define MAX_KEPT_PARTS 100000

typedef struct
{
  char *path, *method, *case_path, *certificate_path;
  SlOutput output;
  SlResultsOptions writing;
  gboolean search, refine;
  gint64 seed;
  int max_mebibytes;
  SlAnalysisOptions analysis;
  SlSearchOptions searching;
  SlRefineOptions refining;
} Request;

static void
clear_request (Request *request)
{
  g_free (request->path);
  g_free (request->method);
  g_free (request->case_path);
  g_free (request->certificate_path);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Request, clear_request)

static gboolean
parse (int argc, char **argv, Request *request, GError **error)
{
  const GOptionEntry entries[] = {
    { "method", 'm', 0, G_OPTION_ARG_STRING, &request->method,
      N_ ("hpa (the default), holistic, offsets or cpa; not safe: hpa-paper, yen-wolf, rta, stba or exact"),
      N_ ("METHOD") },
    { "tasks", 0, 0, G_OPTION_ARG_NONE, &request->writing.tasks,
      N_ ("List each task’s ranges in the text too") },
    { "all-causes", 0, 0, G_OPTION_ARG_NONE, &request->writing.all_causes,
      N_ ("List every cause of delay in the text, and not only the largest") },
    { "bounds-only", 0, 0, G_OPTION_ARG_NONE, &request->analysis.bounds_only,
      N_ ("Leave out the explanations") },
    { "search", 0, 0, G_OPTION_ARG_NONE, &request->search,
      N_ ("Also search for long real schedules, and check the bounds against them") },
    { "seed", 0, 0, G_OPTION_ARG_INT64, &request->seed, N_ ("The seed of the search"), "N" },
    { "steps", 0, 0, G_OPTION_ARG_INT64, &request->searching.steps, N_ ("Schedules to try for each graph"),
      "N" },
    { "refine", 0, 0, G_OPTION_ARG_NONE, &request->refine,
      N_ ("Take longer, for bounds that are tighter and as safe") },
    { "refine-steps", 0, 0, G_OPTION_ARG_INT64, &request->refining.steps,
      N_ ("Steps of refining for each graph"), "N" },
    { "threads", 0, 0, G_OPTION_ARG_INT, &request->searching.threads, N_ ("Threads to work on"), "N" },
    { "certificate", 0, 0, G_OPTION_ARG_FILENAME, &request->certificate_path,
      N_ ("Also write a proof of the bounds, for slackline-check"), N_ ("OUT") },
    { "save-case", 0, 0, G_OPTION_ARG_FILENAME, &request->case_path,
      N_ ("If the self-check fails, save the system and the schedule here"), N_ ("FILE") },
    { "no-exclusion-sets", 0, 0, G_OPTION_ARG_NONE, &request->analysis.no_exclusion_sets,
      N_ ("hpa-paper: do without exclusion sets") },
    { "no-duplicate-elimination", 0, 0, G_OPTION_ARG_NONE, &request->analysis.no_duplicate_elimination,
      N_ ("hpa-paper: do without the elimination of duplicate preemptions") },
    { "max-seconds", 0, 0, G_OPTION_ARG_DOUBLE, &request->analysis.max_seconds,
      N_ ("exact: give up after this time"), "N" },
    { "max-memory", 0, 0, G_OPTION_ARG_INT, &request->max_mebibytes, N_ ("exact: give up at this many MiB"),
      "N" },
    { NULL },
  };

  if (!sl_cli_parse (argc, argv, entries, &request->path, &request->output, error))
    return FALSE;
  if (request->searching.steps < 0 || request->searching.threads < 0 || request->max_mebibytes < 0 ||
      !(request->analysis.max_seconds >= 0))
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("--steps, --threads, --max-seconds and --max-memory cannot be negative."));
  if (!request->search && (request->seed || request->searching.steps))
    return sl_fail (error, SL_ERROR_INVALID, _ ("--seed and --steps steer the search. Add --search."));
  if (request->refining.steps < 0 || (request->refining.steps > 0 && !request->refine))
    return sl_fail (error, SL_ERROR_INVALID, _ ("--refine-steps needs a positive number, and --refine."));
  if (request->certificate_path && request->method && !g_str_equal (request->method, "hpa"))
    return sl_fail (error, SL_ERROR_INVALID, _ ("Only hpa gives a certificate. Leave out --method."));
  if (request->certificate_path && sl_file_is_same (request->path, request->certificate_path))
    return sl_fail (error, SL_ERROR_INVALID, _ ("“%s” is the system itself. Write to another file."),
                    request->certificate_path);
  request->analysis.checkable = request->certificate_path != NULL;
  request->analysis.threads = request->searching.threads;
  request->analysis.progress = sl_cli_show_progress;
  request->refining.threads = request->searching.threads;
  request->refining.progress = sl_cli_show_progress;
  request->analysis.max_bytes = (gsize) request->max_mebibytes << 20;
  request->searching.seed = (guint64) request->seed;
  request->searching.progress = sl_cli_show_progress;
  return TRUE;
}

static gboolean
has_long_explanations (const SlSnapshot *snapshot)
{
  gint64 n_parts = 0;

  for (int p = 0; p < snapshot->n_pes; p++)
    n_parts += (gint64) snapshot->pes[p].n_tasks * MIN (snapshot->pes[p].n_tasks, snapshot->n_graphs) / 2;
  return n_parts > MAX_KEPT_PARTS;
}

static SlResult *
analyze (const SlSnapshot *snapshot, const SlMethod *method, const Request *request, GError **error)
{
  g_autoptr (SlResult) bounds = sl_analyze (snapshot, method, &request->analysis, NULL);
  g_autoptr (SlResult) searched =
      request->search ? sl_search (bounds, &request->searching, NULL) : sl_result_ref (bounds);
  g_autoptr (SlResult) result =
      request->refine ? sl_refine (searched, &request->refining, NULL) : g_steal_pointer (&searched);
  g_autofree char *certificate =
      request->certificate_path ? sl_certificate_write (bounds, result, NULL) : NULL;

  if (certificate && !sl_file_write (request->certificate_path, certificate, strlen (certificate), error))
    return NULL;
  return g_steal_pointer (&result);
}

SlExit
sl_cli_analyze (int argc, char **argv)
{
  g_auto (Request) request = { 0 };
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = NULL;
  g_autoptr (GPtrArray) warnings = NULL;
  g_autoptr (SlSnapshot) snapshot = NULL;
  g_autoptr (SlResult) result = NULL;
  g_autoptr (GString) out = g_string_new (NULL);
  SlResultsFunc *const writers[] = { [SL_OUTPUT_TEXT] = sl_results_append_text,
                                     [SL_OUTPUT_JSON] = sl_results_append_json,
                                     [SL_OUTPUT_CSV] = sl_results_append_csv };
  const SlMethod *method =
      parse (argc, argv, &request, &error) ? sl_cli_find_method (request.method, &error) : NULL;

  if (method)
    snapshot = sl_cli_load_full (request.path, &system, &warnings, &error);
  if (!snapshot)
    return sl_cli_fail (error);

  request.writing.explain = !request.analysis.bounds_only && has_long_explanations (snapshot);
  request.writing.warnings = warnings;
  request.writing.write = sl_cli_print;
  request.analysis.bounds_only |= request.writing.explain;
  result = analyze (snapshot, method, &request, &error);
  if (!result || !writers[request.output](out, result, &request.writing, &error))
    return sl_cli_fail (error);
  return sl_cli_conclude (result, system, request.case_path);
}
