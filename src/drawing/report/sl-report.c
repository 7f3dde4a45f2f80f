#include <glib/gi18n.h>

#include "analysis/refine/sl-refine.h"
#include "analysis/search/sl-search.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-timeline.h"
#include "drawing/diagram/sl-layout.h"
#include "drawing/report/sl-report-private.h"
#include "drawing/sl-marks.h"
#include "model/sl-error.h"
#include "sl-config.h"

/* Of the whole, for the progress. */
#define SEARCH_SHARE 0.7
/* More single tasks than this on one PE are a crowd. */
#define CROWD 40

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

char *
sl_report_format_today (void)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();

  return g_date_time_format (now, "%F");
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
sl_report_add_figure (SlReport *report, SlScene *scene, const char *subject)
{
  g_autofree char *caption =
      report->system->omissions->len > 0
          ? g_strdup_printf (_ ("%s (of a model that was imported with losses)"), subject)
          : g_strdup (subject);

  sl_article_add_figure (report->article, scene, caption);
}

void
sl_report_add_verdict (SlBlock *table, int verdict)
{
  static const SlTone tones[] = { SL_TONE_GOOD, SL_TONE_DOUBTFUL, SL_TONE_BAD };

  sl_table_add (table, verdict >= 0 ? tones[verdict] : SL_TONE_DIM,
                verdict >= 0 ? sl_verdict_get_label (verdict) : "–");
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

static gboolean *
find_crowded (const SlSnapshot *snapshot, gboolean *any)
{
  gboolean *crowded = g_new0 (gboolean, snapshot->n_graphs);
  g_autofree int *counts = g_new0 (int, snapshot->n_pes);

  for (int g = 0; g < snapshot->n_graphs; g++)
    counts[snapshot->tasks[snapshot->graphs[g].first_task].pe] += snapshot->graphs[g].n_tasks == 1;
  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      crowded[g] = snapshot->graphs[g].n_tasks == 1 &&
                   counts[snapshot->tasks[snapshot->graphs[g].first_task].pe] > CROWD;
      *any |= crowded[g];
    }
  return crowded;
}

static int
compare_indices (gconstpointer a, gconstpointer b)
{
  return *(const int *) a - *(const int *) b;
}

/* All graphs in file order, or of too many, the tightest. The pictures of a crowd would all be alike, so
 * unless a number is asked for, it gets two: of the bound that is furthest past its deadline, and of the
 * tightest that holds. */
static GArray *
choose_detailed (const SlResult *result, const gboolean *crowded, int details)
{
  const SlSnapshot *snapshot = result->snapshot;
  g_autoptr (GArray) ranking = sl_view_rank_graphs (result);
  g_autofree gboolean *has_one = g_new0 (gboolean, 2 * (gsize) snapshot->n_pes);
  GArray *graphs = g_array_new (FALSE, FALSE, sizeof (int));

  for (guint i = 0;
       i < ranking->len && (int) graphs->len < (details > 0 ? details : SL_REPORT_DEFAULT_DETAILS); i++)
    {
      int g = g_array_index (ranking, int, i);
      gboolean *had = &has_one[2 * snapshot->tasks[snapshot->graphs[g].first_task].pe +
                               (result->graphs[g].verdict == SL_VERDICT_MEETS)];

      if (crowded[g] && details <= 0 && (*had || result->graphs[g].wcrt == SL_TIME_UNBOUNDED))
        continue;
      *had |= crowded[g];
      g_array_append_val (graphs, g);
    }
  if (graphs->len == ranking->len)
    g_array_sort (graphs, compare_indices);
  return graphs;
}

static SlResult *
search (const SlReportRequest *request, const SlResult *bounds, GCancellable *cancellable)
{
  Share share = { request, 0, SEARCH_SHARE };
  g_autoptr (SlResult) searched =
      request->no_search
          ? sl_result_ref (bounds)
          : sl_search (bounds,
                       &(SlSearchOptions){
                           .seed = request->seed, .progress = report_progress, .progress_data = &share },
                       cancellable);

  return request->refine && searched != NULL ? sl_refine (searched, &(SlRefineOptions){ 0 }, cancellable)
                                             : g_steal_pointer (&searched);
}

/* Holistic analysis covers every feature, and shares no rules with the default. */
static SlResult *
ask_second_method (const SlResult *result, GCancellable *cancellable)
{
  const SlMethod *usual = sl_method_find ("hpa");

  return sl_analyze (result->snapshot, result->method == usual ? sl_method_find ("holistic") : usual,
                     &(SlAnalysisOptions){ .bounds_only = TRUE }, cancellable);
}

/* Slack has several rows for each task. */
static void
add_slack (SlReport *report)
{
  guint first = report->article->blocks->len;

  sl_report_add_slack (report);
  for (guint i = first; i < report->article->blocks->len; i++)
    {
      SlBlock *table = report->article->blocks->pdata[i];
      guint most = report->has_crowds ? 13 * (guint) (table->columns != NULL ? strlen (table->columns) : 0)
                                      : G_MAXUINT;

      if (table->kind != SL_BLOCK_TABLE)
        continue;
      table->dense = TRUE;
      table->rest = _ ("“slackline-cli slack” lists them all.");
      table->n_dropped += table->cells->len - MIN (table->cells->len, most);
      g_array_set_size (table->cells, MIN (table->cells->len, most));
    }
}

/* The model, and then its certificate. */
static void
attach_files (const SlReport *report, SlArticle *article)
{
  const char *name = report->request->file_name != NULL ? report->request->file_name : "system.xml";
  const char *json = report->certification != NULL ? report->certification->certificate : NULL;
  g_autoptr (GBytes) certificate = json != NULL ? g_bytes_new (json, strlen (json)) : NULL;
  g_autofree char *certificate_name = g_strconcat (name, ".proof.json", NULL);

  sl_article_attach (article, name, "xml", report->request->source);
  if (certificate != NULL)
    sl_article_attach (article, certificate_name, "json", certificate);
}

static GBytes *
write_report (SlReport *report, GError **error)
{
  static void (*const sections[]) (SlReport *) = {
    sl_report_add_summary,  sl_report_add_verdicts,     sl_report_add_requirements, sl_report_add_baseline,
    sl_report_add_diagrams, sl_report_add_explanations, sl_report_add_figures,      add_slack,
    sl_report_add_model,    sl_report_add_results,      sl_report_add_assumptions,  sl_report_add_method,
    sl_report_add_sign_off,
  };
  const char *fallback =
      report->request->file_name != NULL ? report->request->file_name : _ ("Untitled system");
  const char *title = report->system->name != NULL ? report->system->name : fallback;
  g_autofree char *footer =
      g_strdup_printf ("Slackline %s · SHA-256 %.12s · %s", SL_VERSION, report->checksum, title);
  g_autoptr (SlArticle) article = sl_article_new (title, footer);
  g_autoptr (SlSystem) drawn = sl_system_copy (report->system);
  g_autoptr (GPtrArray) shown = g_ptr_array_new_with_free_func ((GDestroyNotify) sl_timeline_free);
  g_autoptr (GArray) shown_as = g_array_new (FALSE, FALSE, sizeof (int));
  gboolean pdf = report->request->format == SL_REPORT_PDF;
  gsize n_sections = G_N_ELEMENTS (sections);

  /* The first page and the captions speak of the import, so the pictures need not repeat it. */
  g_ptr_array_set_size (drawn->omissions, 0);
  g_ptr_array_set_size (drawn->assumptions, 0);
  attach_files (report, article);
  report->article = article;
  report->shown = shown;
  report->shown_as = shown_as;
  report->input = (SlViewInput){
    .system = drawn,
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
  g_autoptr (SlResult) second = NULL;
  g_autoptr (SlCertification) certification = NULL;
  g_autoptr (SlResult) shown = NULL;
  g_autoptr (GArray) detailed = NULL;
  g_autofree gboolean *crowded = NULL;
  gboolean has_crowds = FALSE;
  g_autofree char *checksum = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, request->source);

  if (bounds != NULL && request->baseline != NULL)
    baseline = analyze (request, request->baseline, cancellable, error);
  if (bounds == NULL || (request->baseline != NULL && baseline == NULL))
    return NULL;
  sl_layout_complete (system, cancellable);
  searched = search (request, bounds, cancellable);
  second = ask_second_method (bounds, cancellable);
  if (searched != NULL && request->certify != NULL && searched->method == sl_method_find ("hpa"))
    certification = request->certify (system, searched, cancellable);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;
  shown = certification != NULL ? sl_certification_apply (certification, searched) : sl_result_ref (searched);
  crowded = find_crowded (shown->snapshot, &has_crowds);
  detailed = choose_detailed (shown, crowded, request->details);
  if (result != NULL)
    *result = sl_result_ref (shown);
  return write_report (&(SlReport){ request, system, shown, baseline, second, crowded, has_crowds, detailed,
                                    checksum, certification, .cancellable = cancellable },
                       error);
}
