/* slackline-cli what-if: the bounds while one number changes. */
#include <glib/gi18n.h>

#include "analysis/advice/sl-lookup.h"
#include "cli/sl-cli.h"
#include "drawing/advice/sl-sweep-plot.h"
#include "drawing/sl-export.h"
#include "formats/sl-results.h"
#include "formats/sl-text-table.h"
#include "model/sl-error.h"
#include "model/sl-file.h"

typedef struct
{
  char *path, *vary, *pe, *graph, *task, *from, *to, *show, *picture, *style;
  SlOutput output;
  SlPictureFormat picture_format;
  SlStyle theme;
  SlId shown;
  SlSweepOptions options;
} Request;

static void
clear_request (Request *request)
{
  char *texts[] = { request->path, request->vary, request->pe,   request->graph,   request->task,
                    request->from, request->to,   request->show, request->picture, request->style };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    g_free (texts[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Request, clear_request)

static gboolean
choose_style (Request *request, GError **error)
{
  static const char *const styles[] = { "light", "dark", "grey" };

  for (request->theme = 0; request->theme < G_N_ELEMENTS (styles); request->theme++)
    if (!request->style || g_str_equal (request->style, styles[request->theme]))
      return TRUE;
  return sl_fail (error, SL_ERROR_INVALID, _ ("--style takes light, dark or grey."));
}

static gboolean
parse (int argc, char **argv, Request *request, GError **error)
{
  const GOptionEntry entries[] = {
    { "vary", 0, 0, G_OPTION_ARG_FILENAME, &request->vary,
      N_ ("What changes: wcet, bcet, priority, period, jitter, offset, pe-scale or scale"),
      N_ ("PARAMETER") },
    { "task", 0, 0, G_OPTION_ARG_FILENAME, &request->task, N_ ("The task whose number changes"),
      N_ ("NAME") },
    { "graph", 0, 0, G_OPTION_ARG_FILENAME, &request->graph,
      N_ ("The graph whose number changes, or the task’s"), N_ ("NAME") },
    { "pe", 0, 0, G_OPTION_ARG_FILENAME, &request->pe, N_ ("The PE whose speed changes"), N_ ("NAME") },
    { "from", 0, 0, G_OPTION_ARG_FILENAME, &request->from, N_ ("The first value"), N_ ("VALUE") },
    { "to", 0, 0, G_OPTION_ARG_FILENAME, &request->to, N_ ("The last value"), N_ ("VALUE") },
    { "points", 0, 0, G_OPTION_ARG_INT, &request->options.n_points, N_ ("How many values to try"), "N" },
    { "show", 0, 0, G_OPTION_ARG_FILENAME, &request->show, N_ ("Follow the bounds of this graph alone"),
      N_ ("NAME") },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &request->picture, N_ ("Draw the plot as SVG, PNG or PDF"),
      N_ ("OUT") },
    { "style", 0, 0, G_OPTION_ARG_FILENAME, &request->style, N_ ("The plot’s colours: light, dark or grey"),
      N_ ("STYLE") },
    { "threads", 0, 0, G_OPTION_ARG_INT, &request->options.work.threads, N_ ("Threads for the search"), "N" },
    { NULL },
  };

  request->options.n_points = SL_SWEEP_DEFAULT_POINTS;
  request->options.work.progress = sl_cli_show_progress;
  if (!sl_cli_parse (argc, argv, entries, &request->path, &request->output, error))
    return FALSE;
  if (request->options.n_points < 2 || request->options.n_points > SL_SWEEP_MAX_POINTS)
    return sl_fail (error, SL_ERROR_INVALID, _ ("--points takes a number from 2 to %d."),
                    SL_SWEEP_MAX_POINTS);
  return sl_workers_check (&request->options.work, error) && choose_style (request, error) &&
         (!request->picture ||
          sl_picture_format_from_path (request->picture, &request->picture_format, error));
}

/* With no --vary, it is the first number that the subject has. */
static gboolean
choose_parameter (Request *request, const SlSystem *system, GError **error)
{
  SlParameter *parameter = &request->options.parameter;

  if (!sl_look_up (system, request->pe, request->graph, request->task, &parameter->subject, error) ||
      !sl_look_up (system, NULL, request->show, NULL, &request->shown, error))
    return FALSE;
  for (parameter->kind = 0; parameter->kind < SL_N_SWEPT_PARAMETER_KINDS; parameter->kind++)
    if (sl_parameter_exists (*parameter, system) &&
        (!request->vary || g_str_equal (request->vary, sl_parameter_kind_to_string (parameter->kind))))
      return TRUE;
  return sl_fail (
      error, SL_ERROR_INVALID,
      _ ("--vary takes wcet, bcet or priority with --task, period or jitter with --graph, pe-scale "
         "with --pe, or scale alone. A graph on a clock also has an offset, and a frame with an identifier "
         "has no priority."));
}

static void
append_value (GString *text, const SlSweep *sweep, int i)
{
  if (sl_parameter_kind_is_scale (sweep->parameter.kind))
    sl_json_append_double (text, (double) sweep->values[i] / SL_SCALE_ONE, 3);
  else
    sl_append_integer (text, sweep->values[i]);
}

static gboolean
is_listed (const SlSweep *sweep, const SlCurve *curve, SlId shown)
{
  return !shown || sl_curve_is_of (curve, sweep->snapshot, shown);
}

static void
append_json_curve (GString *json, const SlSweep *sweep, const SlCurve *curve)
{
  sl_json_append_deadline (g_string_append (json, "\n  {"), sweep->snapshot, curve->deadline);
  for (int deadlines = 0; deadlines < 2; deadlines++)
    for (int i = 0; i < sweep->n_values; i++)
      {
        if (i == 0)
          g_string_append (json, deadlines ? "], \"deadlines\": [" : ", \"bounds\": [");
        g_string_append (json, i > 0 ? ", " : "");
        sl_json_append_time (json, deadlines ? curve->samples[i].deadline : curve->samples[i].bound);
      }
  g_string_append (json, "]}");
}

static void
append_json (GString *json, const SlSweep *sweep, SlId shown, const GPtrArray *warnings)
{
  const char *separator = "";

  g_string_append_printf (json, "{\"unit\": \"%s\", \"method\": \"hpa\", \"parameter\": \"%s\", ",
                          sl_unit_to_string (sweep->snapshot->unit),
                          sl_parameter_kind_to_string (sweep->parameter.kind));
  sl_json_append_warnings (json, warnings);
  g_string_append (json, ",\n \"values\": [");
  for (int i = 0; i < sweep->n_values; i++)
    {
      g_string_append (json, i > 0 ? ", " : "");
      append_value (json, sweep, i);
    }
  g_string_append (json, "], \"curves\": [");
  for (const SlCurve *curve = sweep->curves; curve < sweep->curves + sweep->n_curves; curve++)
    if (is_listed (sweep, curve, shown))
      {
        g_string_append (json, separator);
        append_json_curve (json, sweep, curve);
        separator = ",";
      }
  g_string_append (json, "]}\n");
}

static void
append_csv (GString *csv, const SlSweep *sweep, SlId shown)
{
  const SlSnapshot *snapshot = sweep->snapshot;

  g_string_append (csv, "value,graph,task,unit,bound,deadline,verdict");
  g_string_append (csv, snapshot->n_chains > 0 ? ",chain,figure\n" : "\n");
  for (const SlCurve *curve = sweep->curves; curve < sweep->curves + sweep->n_curves; curve++)
    for (int i = 0; i < sweep->n_values && is_listed (sweep, curve, shown); i++)
      {
        append_value (csv, sweep, i);
        g_string_append_c (csv, ',');
        sl_csv_append_text (csv,
                            curve->deadline.graph < 0 ? NULL : snapshot->graphs[curve->deadline.graph].name);
        g_string_append_c (csv, ',');
        sl_csv_append_text (csv,
                            curve->deadline.task < 0 ? NULL : snapshot->tasks[curve->deadline.task].name);
        g_string_append_printf (csv, ",%s,", sl_unit_to_string (snapshot->unit));
        sl_csv_append_time (csv, curve->samples[i].bound);
        g_string_append_c (csv, ',');
        sl_csv_append_time (csv, curve->samples[i].deadline);
        g_string_append (csv, sl_sweep_sample_meets (curve->samples[i]) ? ",meets" : ",unproven");
        if (snapshot->n_chains > 0)
          sl_csv_append_chain_limit (csv, snapshot, curve->deadline);
        g_string_append_c (csv, '\n');
      }
}

static char *
format_sample (SlSweepSample sample, SlUnit unit)
{
  g_autofree char *bound =
      sample.bound == SL_TIME_UNBOUNDED ? g_strdup (_ ("no bound")) : sl_time_format (sample.bound, unit);

  return g_strconcat (sl_sweep_sample_meets (sample) ? "" : "! ", bound, NULL);
}

static void
append_text (GString *text, const SlSweep *sweep, SlId shown)
{
  g_autoptr (GPtrArray) curves = sl_sweep_choose_curves (sweep, shown);
  g_autofree char *alignment = g_strnfill (curves->len + 1, 'r');
  g_autoptr (SlTextTable) table = sl_text_table_new (alignment);
  g_autofree char *summary = sl_sweep_describe (sweep);
  SlUnit unit = sweep->snapshot->unit;

  sl_text_table_add (table, sweep->description);
  for (guint c = 0; c < curves->len; c++)
    sl_text_table_take (table, sl_curve_get_name (curves->pdata[c], sweep->snapshot));
  for (int i = 0; i < sweep->n_values; i++)
    {
      sl_text_table_take (table, sl_parameter_format (sweep->parameter.kind, sweep->values[i], unit));
      for (guint c = 0; c < curves->len; c++)
        sl_text_table_take (table, format_sample (((SlCurve *) curves->pdata[c])->samples[i], unit));
    }
  sl_text_table_print (table, text, 0);
  g_string_append_printf (text, "\n%s\n%s\n", _ ("A “!” marks a bound beyond its deadline."), summary);
}

static gboolean
write_plot (const SlSweep *sweep, const Request *request, GError **error)
{
  g_autoptr (SlScene) scene =
      sl_sweep_plot_build (sweep, request->shown, sl_theme_get (request->theme), 0, 0);
  g_autoptr (GBytes) bytes = sl_export (scene, request->picture_format, &(SlExportOptions){ 0 }, error);

  return bytes && sl_file_write_bytes (request->picture, bytes, error);
}

SlExit
sl_cli_what_if (int argc, char **argv)
{
  g_auto (Request) request = { 0 };
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = NULL;
  g_autoptr (GPtrArray) warnings = NULL;
  g_autoptr (SlSnapshot) snapshot = NULL;
  g_autoptr (SlSweep) sweep = NULL;
  g_autoptr (GString) text = g_string_new (NULL);

  if (parse (argc, argv, &request, &error))
    snapshot = sl_cli_load_full (request.path, &system, &warnings, &error);
  if (!snapshot || !choose_parameter (&request, system, &error) ||
      !sl_sweep_choose_range (&request.options, system, snapshot, request.from, request.to, &error))
    return sl_cli_fail (error);

  sweep = sl_sweep_new (system, snapshot, &request.options, NULL);
  if (request.picture && !write_plot (sweep, &request, &error))
    return sl_cli_fail (error);
  if (request.output == SL_OUTPUT_JSON)
    append_json (text, sweep, request.shown, warnings);
  else if (request.output == SL_OUTPUT_CSV)
    append_csv (text, sweep, request.shown);
  else
    append_text (text, sweep, request.shown);
  return sl_cli_print (text->str, &error) ? SL_EXIT_OK : sl_cli_fail (error);
}
