/* slackline-cli compare: every method beside the longest schedule seen. */
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/advice/sl-lookup.h"
#include "cli/sl-cli.h"
#include "drawing/charts/sl-compare-chart.h"
#include "drawing/sl-export.h"
#include "formats/sl-results.h"
#include "formats/sl-text-table.h"
#include "model/sl-error.h"
#include "model/sl-file.h"

#define RATIO_DECIMALS 4

static const char *
to_word (gboolean value)
{
  return value ? "true" : "false";
}

/* What one method says about a graph, or about one figure of a chain. */
typedef struct
{
  const SlMethod *method;
  SlTime bound, observed;
  double ratio;
  const char *verdict, *reason; /* each may be NULL */
  gboolean refuted;
} Opinion;

static Opinion
get_opinion (const SlResult *result, SlDeadline subject)
{
  const SlGraphResult *graph = subject.chain < 0 ? &result->graphs[subject.graph] : NULL;
  const SlLatencyResult *latency = graph ? NULL : &result->chains[subject.chain].latencies[subject.latency];
  Opinion opinion = { result->method,
                      sl_deadline_get_bound (subject, result),
                      graph ? graph->observed : latency->observed,
                      NAN,
                      NULL,
                      graph ? graph->reason : latency->reason,
                      graph ? graph->refuted : latency->observed > latency->bound };

  if (opinion.bound != SL_TIME_UNBOUNDED && opinion.observed > 0)
    opinion.ratio = (double) opinion.bound / (double) opinion.observed;
  if (sl_deadline_get_time (subject, result->snapshot) != SL_TIME_NONE)
    opinion.verdict = sl_verdict_to_string (
        graph ? graph->verdict : sl_result_latency_verdict (result, subject.chain, subject.latency));
  return opinion;
}

/* The graphs, and then the reaction and the age of each chain. */
static int
count_subjects (const SlSnapshot *snapshot)
{
  return snapshot->n_graphs + SL_N_LATENCIES * snapshot->n_chains;
}

static SlDeadline
get_subject (const SlSnapshot *snapshot, int i)
{
  int figure = i - snapshot->n_graphs;

  return figure < 0 ? (SlDeadline){ i, -1, -1 }
                    : (SlDeadline){ -1, -1, figure / SL_N_LATENCIES, figure % SL_N_LATENCIES };
}

static void
append_json_bounds (GString *json, const SlComparison *comparison, SlDeadline subject)
{
  g_string_append (json, subject.chain < 0 ? "\"deadline\": " : "\"limit\": ");
  sl_json_append_time (json, sl_deadline_get_time (subject, comparison->snapshot));
  sl_json_append_time (g_string_append (json, ", \"observed\": "),
                       get_opinion (comparison->results[0], subject).observed);
  g_string_append (json, ", \"methods\": [");
  for (int m = 0; m < comparison->n_results; m++)
    {
      Opinion opinion = get_opinion (comparison->results[m], subject);

      g_string_append_printf (json, "%s\n    {\"method\": \"%s\", \"safe\": %s, \"%s\": ", m > 0 ? "," : "",
                              opinion.method->name, to_word (opinion.method->safe),
                              subject.chain < 0 ? "wcrt" : "bound");
      sl_json_append_time (json, opinion.bound);
      sl_json_append_double (g_string_append (json, ", \"ratio\": "), opinion.ratio, RATIO_DECIMALS);
      sl_json_append_string (g_string_append (json, ", \"verdict\": "), opinion.verdict);
      g_string_append_printf (json, ", \"refuted\": %s", to_word (opinion.refuted));
      if (opinion.reason)
        sl_json_append_string (g_string_append (json, ", \"reason\": "), opinion.reason);
      g_string_append_c (json, '}');
    }
  g_string_append (json, "]}");
}

static char *
to_json (const SlComparison *comparison, const GPtrArray *warnings)
{
  const SlSnapshot *snapshot = comparison->snapshot;
  GString *json = g_string_new (NULL);

  g_string_append_printf (json, "{\"unit\": \"%s\", ", sl_unit_to_string (snapshot->unit));
  sl_json_append_warnings (json, warnings);
  g_string_append (json, ", \"graphs\": [");
  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      g_string_append (json, g > 0 ? ",\n  {\"name\": " : "\n  {\"name\": ");
      sl_json_append_string (json, snapshot->graphs[g].name);
      append_json_bounds (g_string_append (json, ", "), comparison, (SlDeadline){ g, -1, -1 });
    }
  g_string_append (json, "],\n \"chains\": [");
  for (int c = 0; c < snapshot->n_chains; c++)
    {
      g_string_append (json, c > 0 ? ",\n  {\"name\": " : "\n  {\"name\": ");
      sl_json_append_string (json, snapshot->chains[c].name);
      for (int l = 0; l < SL_N_LATENCIES; l++)
        {
          g_string_append_printf (json, ",\n   \"%s\": {", sl_latency_to_string (l));
          append_json_bounds (json, comparison, (SlDeadline){ -1, -1, c, l });
        }
      g_string_append_c (json, '}');
    }
  g_string_append (json, "]}\n");
  return g_string_free (json, FALSE);
}

static void
append_csv_row (GString *csv, const SlResult *result, SlDeadline subject)
{
  const SlSnapshot *snapshot = result->snapshot;
  Opinion opinion = get_opinion (result, subject);

  sl_csv_append_text (csv, subject.graph < 0 ? NULL : snapshot->graphs[subject.graph].name);
  g_string_append_printf (csv, ",%s,%s,%s,", result->method->name, to_word (result->method->safe),
                          sl_unit_to_string (snapshot->unit));
  sl_csv_append_time (csv, sl_deadline_get_time (subject, snapshot));
  sl_csv_append_time (g_string_append_c (csv, ','), opinion.bound);
  sl_csv_append_time (g_string_append_c (csv, ','), opinion.observed);
  g_string_append_printf (csv, ",%s,%s,", opinion.verdict ? opinion.verdict : "", to_word (opinion.refuted));
  sl_csv_append_text (csv, opinion.reason);
  if (snapshot->n_chains > 0)
    sl_csv_append_chain_limit (csv, snapshot, subject);
  g_string_append_c (csv, '\n');
}

static char *
to_csv (const SlComparison *comparison)
{
  GString *csv = g_string_new ("graph,method,safe,unit,deadline,wcrt,observed,verdict,refuted,reason");

  g_string_append (csv, comparison->snapshot->n_chains > 0 ? ",chain,figure\n" : "\n");
  for (int i = 0; i < count_subjects (comparison->snapshot); i++)
    for (int m = 0; m < comparison->n_results; m++)
      append_csv_row (csv, comparison->results[m], get_subject (comparison->snapshot, i));
  return g_string_free (csv, FALSE);
}

static void
add_text_row (SlTextTable *table, Opinion opinion, SlUnit unit)
{
  const char *remark = opinion.refuted ? _ ("REFUTED: a real schedule takes longer") : opinion.reason;

  sl_text_table_add (table, opinion.method->name);
  sl_text_table_add (table, opinion.method->safe ? _ ("safe") : _ ("not safe"));
  sl_text_table_take (table, opinion.bound == SL_TIME_UNBOUNDED ? g_strdup (_ ("no bound"))
                                                                : sl_time_format_exact (opinion.bound, unit));
  sl_text_table_take (table, isnan (opinion.ratio) ? g_strdup ("") : g_strdup_printf ("%.2f", opinion.ratio));
  sl_text_table_add (table, remark ? remark : "");
}

static char *
describe_subject (const SlComparison *comparison, SlDeadline subject)
{
  SlTime observed = get_opinion (comparison->results[0], subject).observed;
  g_autofree char *seen = NULL;

  if (subject.chain < 0)
    return sl_compare_chart_describe (comparison, subject.graph);
  if (observed == SL_TIME_NONE)
    return g_strdup ("");
  seen = sl_time_format_exact (observed, comparison->snapshot->unit);
  return g_strdup_printf (_ ("Longest seen %s"), seen);
}

static void
append_text_table (GString *text, const SlComparison *comparison, SlDeadline subject)
{
  const char *const headings[] = { _ ("Method"), _ ("Safety"), _ ("Bound"), _ ("Bound/seen"), "" };
  g_autoptr (SlTextTable) title = sl_text_table_new ("ll");
  g_autoptr (SlTextTable) table = sl_text_table_new ("llrrl");

  sl_text_table_take (title, sl_deadline_get_name (subject, comparison->snapshot));
  sl_text_table_take (title, describe_subject (comparison, subject));
  sl_text_table_print (title, text, 0);
  for (gsize i = 0; i < G_N_ELEMENTS (headings); i++)
    sl_text_table_add (table, headings[i]);
  for (int m = 0; m < comparison->n_results; m++)
    add_text_row (table, get_opinion (comparison->results[m], subject), comparison->snapshot->unit);
  sl_text_table_print (table, text, 2);
}

static char *
to_text (const SlComparison *comparison)
{
  GString *text = g_string_new (NULL);

  for (int i = 0; i < count_subjects (comparison->snapshot); i++)
    append_text_table (g_string_append (text, i > 0 ? "\n" : ""), comparison,
                       get_subject (comparison->snapshot, i));
  return g_string_free (text, FALSE);
}

typedef struct
{
  char *path, *picture, *graph;
  SlOutput output;
  SlPictureFormat picture_format;
  SlCompareOptions options;
} Request;

static void
clear_request (Request *request)
{
  g_free (request->path);
  g_free (request->picture);
  g_free (request->graph);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Request, clear_request)

static gboolean
parse (int argc, char **argv, Request *request, GError **error)
{
  SlCompareOptions *options = &request->options;
  gint64 seed = 0;
  const GOptionEntry entries[] = {
    { "seed", 0, 0, G_OPTION_ARG_INT64, &seed, N_ ("The seed of the search"), "N" },
    { "steps", 0, 0, G_OPTION_ARG_INT64, &options->search.steps, N_ ("Schedules to try for each graph"),
      "N" },
    { "max-seconds", 0, 0, G_OPTION_ARG_DOUBLE, &options->exact_seconds,
      N_ ("exact: give up after this time"), "N" },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &request->picture,
      N_ ("Also write the chart, as SVG, PNG or PDF"), N_ ("FILE") },
    { "graph", 0, 0, G_OPTION_ARG_FILENAME, &request->graph, N_ ("Draw only this graph in the chart"),
      N_ ("NAME") },
    G_OPTION_ENTRY_NULL,
  };

  if (!sl_cli_parse (argc, argv, entries, &request->path, &request->output, error))
    return FALSE;
  if (options->search.steps < 0 || !(options->exact_seconds >= 0))
    return sl_fail (error, SL_ERROR_INVALID, _ ("--steps and --max-seconds cannot be negative."));
  if (request->graph && !request->picture)
    return sl_fail (error, SL_ERROR_INVALID, _ ("--graph chooses what the chart shows. Add -o FILE."));
  options->search.seed = (guint64) seed;
  options->search.progress = sl_cli_show_progress;
  return !request->picture || sl_picture_format_from_path (request->picture, &request->picture_format, error);
}

static gboolean
write_chart (const SlComparison *comparison, const Request *request, SlId only_graph, GError **error)
{
  g_autoptr (SlScene) scene =
      sl_compare_chart_build (comparison, sl_theme_get (SL_STYLE_LIGHT), only_graph, 0);
  g_autoptr (GBytes) bytes = sl_export (scene, request->picture_format, &(SlExportOptions){ 0 }, error);

  return bytes && sl_file_write_bytes (request->picture, bytes, error);
}

SlExit
sl_cli_compare (int argc, char **argv)
{
  g_auto (Request) request = { 0 };
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = NULL;
  g_autoptr (GPtrArray) warnings = NULL;
  g_autoptr (SlSnapshot) snapshot = NULL;
  g_autoptr (SlComparison) comparison = NULL;
  g_autofree char *text = NULL;
  SlId graph;
  const SlResult *failure;

  if (parse (argc, argv, &request, &error))
    snapshot = sl_cli_load_full (request.path, &system, &warnings, &error);
  if (!snapshot || !sl_look_up (system, NULL, request.graph, NULL, &graph, &error))
    return sl_cli_fail (error);

  comparison = sl_compare (snapshot, &request.options, NULL);
  if (request.output == SL_OUTPUT_JSON)
    text = to_json (comparison, warnings);
  else
    text = request.output == SL_OUTPUT_CSV ? to_csv (comparison) : to_text (comparison);
  if (!sl_cli_print (text, &error) || (request.picture && !write_chart (comparison, &request, graph, &error)))
    return sl_cli_fail (error);
  failure = sl_comparison_find_failure (comparison);
  return failure ? sl_cli_conclude (failure, system, NULL) : SL_EXIT_OK;
}
