/* slackline-cli report: the document for a review. */
#include <glib/gi18n.h>

#include "cli/sl-cli.h"
#include "drawing/report/sl-report.h"
#include "formats/sl-certificate.h"
#include "model/sl-error.h"
#include "model/sl-file.h"

typedef struct
{
  char *path, *output, *baseline, *method, *date;
  gint64 seed;
  SlReportRequest report;
} Request;

static void
clear_request (Request *request)
{
  g_free (request->path);
  g_free (request->output);
  g_free (request->baseline);
  g_free (request->method);
  g_free (request->date);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Request, clear_request)

static gboolean
parse (int argc, char **argv, Request *request, GError **error)
{
  SlReportRequest *report = &request->report;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &request->output, N_ ("The report to write: .html or .pdf"),
      N_ ("OUT") },
    { "baseline", 0, 0, G_OPTION_ARG_FILENAME, &request->baseline, N_ ("An earlier file to compare with"),
      N_ ("OLD") },
    { "method", 'm', 0, G_OPTION_ARG_STRING, &request->method, N_ ("The method of analysis, as for analyze"),
      N_ ("METHOD") },
    { "details", 0, 0, G_OPTION_ARG_INT, &report->details,
      N_ ("Give pictures for this many graphs, those with the least margin"), "N" },
    { "no-search", 0, 0, G_OPTION_ARG_NONE, &report->no_search, N_ ("Leave out the real schedules") },
    { "no-slack", 0, 0, G_OPTION_ARG_NONE, &report->no_slack, N_ ("Leave out the slack") },
    { "refine", 0, 0, G_OPTION_ARG_NONE, &report->refine, N_ ("Refine the bounds, as analyze does") },
    { "seed", 0, 0, G_OPTION_ARG_INT64, &request->seed, N_ ("The seed of the search for long schedules"),
      "N" },
    { "date", 0, 0, G_OPTION_ARG_FILENAME, &request->date,
      N_ ("Date the report with this text, or with today"), N_ ("DATE") },
    { "sign-off", 0, 0, G_OPTION_ARG_NONE, &report->sign_off, N_ ("End with a block for signatures") },
    { NULL },
  };

  report->details = G_MININT;
  report->certify = sl_certify;
  report->progress = sl_cli_show_progress;
  if (!sl_cli_parse (argc, argv, entries, &request->path, NULL, error))
    return FALSE;
  if (request->output == NULL)
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("Name the report with -o, such as “-o review.html” or “-o review.pdf”."));
  if (report->details < 1 && report->details != G_MININT)
    return sl_fail (error, SL_ERROR_INVALID, _ ("--details must be at least 1."));
  if (g_strcmp0 (request->date, "today") == 0)
    {
      g_free (request->date);
      request->date = sl_report_format_today ();
    }
  report->details = MAX (report->details, 0);
  report->seed = (guint64) request->seed;
  report->date = request->date;
  if (!sl_report_format_from_path (request->output, &report->format, error))
    return FALSE;
  report->method = sl_cli_find_method (request->method, error);
  return report->method != NULL;
}

static SlSystem *
load (const char *path, GError **error)
{
  SlSystem *system = NULL;
  SlSnapshot *snapshot = sl_cli_load (path, &system, error);

  g_clear_pointer (&snapshot, sl_snapshot_unref);
  return system;
}

SlExit
sl_cli_report (int argc, char **argv)
{
  g_auto (Request) request = { 0 };
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = parse (argc, argv, &request, &error) ? load (request.path, &error) : NULL;
  g_autoptr (GBytes) source = system != NULL ? sl_file_read (request.path, &error) : NULL;
  g_autoptr (SlSystem) baseline =
      source != NULL && request.baseline != NULL ? load (request.baseline, &error) : NULL;
  g_autoptr (GBytes) old_source = baseline != NULL ? sl_file_read (request.baseline, &error) : NULL;
  g_autofree char *old_name = baseline != NULL ? g_filename_display_basename (request.baseline) : NULL;
  g_autoptr (SlResult) result = NULL;
  g_autoptr (GBytes) bytes = NULL;
  g_autofree char *file_name = NULL;

  if (error != NULL)
    return sl_cli_fail (error);
  file_name = g_filename_display_basename (request.path);
  request.report.system = system;
  request.report.source = source;
  request.report.file_name = file_name;
  request.report.baseline = baseline;
  request.report.baseline_source = old_source;
  request.report.baseline_name = old_name;
  bytes = sl_report_create (&request.report, &result, NULL, &error);
  if (bytes == NULL || !sl_file_write_bytes (request.output, bytes, &error))
    return sl_cli_fail (error);
  /* The report is a success whatever its verdicts are. */
  return sl_cli_conclude (result, system, NULL) == SL_EXIT_SELF_CHECK ? SL_EXIT_SELF_CHECK : SL_EXIT_OK;
}
