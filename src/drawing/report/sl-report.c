#include <glib/gi18n.h>

#include "analysis/search/sl-search.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/diagram/sl-layout.h"
#include "drawing/report/sl-report-private.h"
#include "model/sl-error.h"
#include "sl-config.h"

/* Of the whole, for the progress. */
#define SEARCH_SHARE 0.7

typedef struct
{
  const SlReportRequest *request;
  double from, length;
} Share;

gboolean
sl_report_format_from_path (const char *path, SlReportFormat *format, GError **error)
{
  g_autofree char *lower = g_ascii_strdown (path, -1);
  g_autofree char *shown = g_filename_display_name (path);

  *format = g_str_has_suffix (lower, ".pdf") ? SL_REPORT_PDF : SL_REPORT_HTML;
  return *format == SL_REPORT_PDF || g_str_has_suffix (lower, ".html") || g_str_has_suffix (lower, ".htm") ||
         sl_fail (error, SL_ERROR_INVALID,
                  _ ("%s: The name does not tell the report’s format. End it with .html or .pdf."), shown);
}

void
sl_report_add_heading (SlReport *report, SlBlockKind kind, const char *text)
{
  sl_article_add (report->article, kind, SL_TONE_PLAIN, "%s", text);
}

void
sl_report_add_paragraph (SlReport *report, SlTone tone, const char *text)
{
  if (text != NULL)
    sl_article_add (report->article, SL_BLOCK_PARAGRAPH, tone, "%s", text);
}

void
sl_report_add_time (SlReport *report, SlBlock *table, SlTone tone, SlTime time)
{
  if (time == SL_TIME_NONE)
    sl_table_add (table, SL_TONE_DIM, "–");
  else
    sl_table_take (table, tone, sl_chart_format_time (time, report->system->unit));
}

static void
report_progress (double fraction, gpointer data)
{
  const Share *share = data;

  if (share->request->progress != NULL)
    share->request->progress (share->from + fraction * share->length, share->request->progress_data);
}

static SlResult *
analyze (const SlReportRequest *request, const SlSystem *system, GCancellable *cancellable, GError **error)
{
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, error);
  SlResult *result =
      snapshot != NULL ? sl_analyze (snapshot, request->method, &request->analysis, cancellable) : NULL;

  if (snapshot != NULL && result == NULL)
    g_cancellable_set_error_if_cancelled (cancellable, error);
  return result;
}

/* All graphs in file order, or of too many, the tightest. */
static GArray *
choose_detailed (const SlResult *result, int details)
{
  GArray *graphs = sl_view_rank_graphs (result);
  guint most = details > 0 ? (guint) details : SL_REPORT_DEFAULT_DETAILS;

  if (graphs->len > most)
    return g_array_set_size (graphs, most);
  for (guint i = 0; i < graphs->len; i++)
    g_array_index (graphs, int, i) = (int) i;
  return graphs;
}

static SlResult *
search (const SlReportRequest *request, const SlResult *bounds, GCancellable *cancellable)
{
  Share share = { request, 0, SEARCH_SHARE };

  if (request->no_search)
    return sl_result_ref (bounds);
  return sl_search (bounds, &(SlSearchOptions){ .progress = report_progress, .progress_data = &share },
                    cancellable);
}

static GBytes *
write_report (SlReport *report, GError **error)
{
  static void (*const sections[]) (SlReport *) = {
    sl_report_add_summary,      sl_report_add_verdicts, sl_report_add_baseline, sl_report_add_diagrams,
    sl_report_add_explanations, sl_report_add_figures,  sl_report_add_slack,    sl_report_add_tables,
    sl_report_add_assumptions,  sl_report_add_method,
  };
  const char *fallback =
      report->request->file_name != NULL ? report->request->file_name : _ ("Untitled system");
  const char *title = report->system->name != NULL ? report->system->name : fallback;
  g_autofree char *footer =
      g_strdup_printf ("Slackline %s · SHA-256 %.12s · %s", SL_VERSION, report->checksum, title);
  g_autoptr (SlArticle) article = sl_article_new (title, footer);
  gboolean pdf = report->request->format == SL_REPORT_PDF;
  gsize n_sections = G_N_ELEMENTS (sections);

  report->article = article;
  report->input = (SlViewInput){
    .system = report->system,
    .theme = sl_theme_get (SL_STYLE_LIGHT),
    .result = report->result,
    .baseline = report->baseline,
    .overlays = SL_OVERLAY_DEFAULT | SL_OVERLAY_LEGEND,
    .width = pdf ? SL_ARTICLE_PDF_WIDTH - 4 : SL_ARTICLE_HTML_WIDTH,
  };
  for (gsize i = 0; i < n_sections; i++)
    {
      report_progress ((double) i / (double) n_sections,
                       &(Share){ report->request, SEARCH_SHARE, 1 - SEARCH_SHARE });
      sections[i](report);
      if (g_cancellable_set_error_if_cancelled (report->cancellable, error))
        return NULL;
    }
  report_progress (1, &(Share){ report->request, 0, 1 });
  return pdf ? sl_article_write_pdf (article, report->cancellable, error)
             : sl_article_write_html (article, error);
}

GBytes *
sl_report_create (const SlReportRequest *request, SlResult **result, GCancellable *cancellable,
                  GError **error)
{
  g_autoptr (SlSystem) system = sl_system_copy (request->system);
  g_autoptr (SlResult) bounds = analyze (request, system, cancellable, error);
  g_autoptr (SlResult) baseline = NULL;
  g_autoptr (SlResult) searched = NULL;
  g_autoptr (GArray) detailed = NULL;
  g_autofree char *checksum = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, request->source);

  if (bounds != NULL && request->baseline != NULL)
    baseline = analyze (request, request->baseline, cancellable, error);
  if (bounds == NULL || (request->baseline != NULL && baseline == NULL))
    return NULL;
  sl_layout_complete (system, cancellable);
  searched = search (request, bounds, cancellable);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;
  detailed = choose_detailed (searched, request->details);
  if (result != NULL)
    *result = sl_result_ref (searched);
  return write_report (
      &(SlReport){ request, system, searched, baseline, detailed, checksum, .cancellable = cancellable },
      error);
}
