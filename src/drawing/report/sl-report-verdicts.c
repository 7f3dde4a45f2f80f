/* The start of a report: whether the deadlines hold, and what has changed. */
#include <glib/gi18n.h>

#include "analysis/baseline/sl-baseline.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-charts.h"
#include "drawing/report/sl-report-private.h"
#include "drawing/sl-marks.h"

static SlTone
verdict_tone (SlVerdict verdict)
{
  return verdict == SL_VERDICT_MEETS    ? SL_TONE_GOOD
         : verdict == SL_VERDICT_MISSES ? SL_TONE_BAD
                                        : SL_TONE_DOUBTFUL;
}

static void
add_overall_verdict (SlReport *report)
{
  int n_graphs = report->result->snapshot->n_graphs;
  int counts[SL_VERDICT_MISSES + 1] = { 0 };
  g_autoptr (GString) text = g_string_new (NULL);

  for (int i = 0; i < n_graphs; i++)
    counts[report->result->graphs[i].verdict]++;
  if (counts[SL_VERDICT_MEETS] == n_graphs)
    sl_chart_append (text, ' ', "%s",
                     n_graphs > 0 ? sl_chart_verdict_sentence (SL_VERDICT_MEETS)
                                  : _ ("The system has no graphs."));
  if (counts[SL_VERDICT_MISSES] > 0)
    sl_chart_append (text, ' ',
                     ngettext ("%d graph of %d misses a deadline in a real schedule.",
                               "%d graphs of %d miss a deadline in a real schedule.",
                               counts[SL_VERDICT_MISSES]),
                     counts[SL_VERDICT_MISSES], n_graphs);
  if (counts[SL_VERDICT_UNPROVEN] > 0)
    sl_chart_append (text, ' ',
                     ngettext ("%d graph of %d is not proved to meet its deadlines.",
                               "%d graphs of %d are not proved to meet their deadlines.",
                               counts[SL_VERDICT_UNPROVEN]),
                     counts[SL_VERDICT_UNPROVEN], n_graphs);
  sl_article_add (report->article, SL_BLOCK_CALLOUT, verdict_tone (sl_result_verdict (report->result)), "%s",
                  text->str);
}

static void
add_reservations (SlReport *report)
{
  const SlMethod *method = report->result->method;
  const GPtrArray *omissions = report->system->omissions;

  if (sl_result_self_check_failed (report->result))
    sl_article_add (
        report->article, SL_BLOCK_CALLOUT, SL_TONE_BAD, "%s",
        _ ("The self-check failed: a real schedule exceeds a bound that should be safe. This is a "
           "fault in Slackline. Do not rely on any bound in this report."));
  if (!method->safe)
    sl_article_add (report->article, SL_BLOCK_CALLOUT, SL_TONE_BAD,
                    _ ("The method “%s” is not safe: a real schedule can exceed its figures."), method->name);
  if (omissions->len > 0)
    sl_article_add (
        report->article, SL_BLOCK_CALLOUT, SL_TONE_DOUBTFUL, "%s",
        _ ("This model was imported with losses. The verdicts take no account of the following, so "
           "the real system may be slower."));
  for (guint i = 0; i < omissions->len; i++)
    sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN, "%s", (const char *) omissions->pdata[i]);
}

void
sl_report_add_summary (SlReport *report)
{
  const SlSystem *system = report->system;
  g_autoptr (GString) byline = g_string_new (_ ("Timing report"));

  if (system->revision != NULL)
    sl_chart_append (g_string_append (byline, " ·"), ' ', _ ("Revision %s"), system->revision);
  if (system->author != NULL)
    g_string_append_printf (byline, " · %s", system->author);
  sl_report_add_paragraph (report, SL_TONE_DIM, byline->str);
  add_overall_verdict (report);
  add_reservations (report);
  sl_report_add_paragraph (report, SL_TONE_PLAIN, system->description);
}

static void
add_margin_chart (SlReport *report, const SlResult *baseline)
{
  SlViewInput input = report->input;

  input.baseline = baseline;
  input.no_title = TRUE;
  if (report->detailed->len > 0)
    sl_article_add_figure (report->article, sl_verdicts_view_build_worst (&input, SL_REPORT_DEFAULT_DETAILS),
                           _ ("Each bound as a share of its deadline"));
}

static void
add_verdict_row (SlReport *report, SlBlock *table, int index)
{
  const SlSnapshotGraph *graph = &report->result->snapshot->graphs[index];
  const SlGraphResult *result = &report->result->graphs[index];

  sl_table_add (table, SL_TONE_PLAIN, graph->name);
  sl_table_add (table, verdict_tone (result->verdict), sl_verdict_get_label (result->verdict));
  sl_report_add_time (report, table, SL_TONE_PLAIN, graph->deadline);
  sl_report_add_time (report, table, SL_TONE_PLAIN, result->wcrt);
  if (result->wcrt == SL_TIME_UNBOUNDED)
    sl_report_add_time (report, table, SL_TONE_PLAIN, SL_TIME_NONE);
  else
    sl_table_take (table, result->wcrt > graph->deadline ? SL_TONE_BAD : SL_TONE_PLAIN,
                   sl_chart_format_time (graph->deadline - result->wcrt, report->system->unit));
  sl_report_add_time (report, table, SL_TONE_PLAIN, result->observed);
}

void
sl_report_add_verdicts (SlReport *report)
{
  const char *headers[] = { _ ("Graph"), _ ("Verdict"), _ ("Deadline"),
                            _ ("Bound"), _ ("Margin"),  _ ("Longest seen") };
  const SlSnapshot *snapshot = report->result->snapshot;
  gboolean all = (int) report->detailed->len == snapshot->n_graphs;
  g_autoptr (GArray) ranking = sl_view_rank_graphs (report->result);
  const GArray *order = all ? report->detailed : ranking;
  SlBlock *table;

  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Verdicts"));
  if (!all)
    sl_article_add (
        report->article, SL_BLOCK_PARAGRAPH, SL_TONE_PLAIN,
        ngettext ("The tables cover all %d graphs. Pictures and explanations are given for the %u with "
                  "the least margin.",
                  "The tables cover all %d graphs. Pictures and explanations are given for those %u "
                  "with the least margin.",
                  report->detailed->len),
        snapshot->n_graphs, report->detailed->len);
  add_margin_chart (report, NULL);
  table = sl_article_add_table (report->article, "llrrrr", headers);
  for (guint i = 0; i < order->len; i++)
    add_verdict_row (report, table, g_array_index (order, int, i));
  for (guint i = 0; i < MIN (order->len, SL_ARTICLE_MAX_ROWS); i++)
    {
      int graph = g_array_index (order, int, i);

      if (report->result->graphs[graph].reason != NULL)
        sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN, _ ("%s has no bound: %s"),
                        snapshot->graphs[graph].name, report->result->graphs[graph].reason);
    }
}

static void
add_move_row (SlReport *report, SlBlock *table, const SlMove *move)
{
  sl_table_add (table, SL_TONE_PLAIN, move->name);
  sl_table_add (table, SL_TONE_PLAIN, move->before);
  sl_table_add (table, SL_TONE_PLAIN, move->after);
  sl_table_add (table,
                move->direction > 0   ? SL_TONE_BAD
                : move->direction < 0 ? SL_TONE_GOOD
                                      : SL_TONE_DIM,
                move->difference);
  if (move->is_task)
    return;
  sl_table_add (table, SL_TONE_PLAIN,
                move->old_verdict >= 0 ? sl_verdict_get_label (move->old_verdict) : NULL);
  sl_table_add (table, verdict_tone (move->verdict),
                move->verdict >= 0 ? sl_verdict_get_label (move->verdict) : NULL);
}

static void
add_moves (SlReport *report, const GPtrArray *moves, gboolean of_tasks)
{
  const char *headers[] = { of_tasks ? _ ("Task") : _ ("Graph"),
                            _ ("Bound before"),
                            _ ("Bound now"),
                            _ ("Change"),
                            _ ("Verdict before"),
                            _ ("Verdict now") };
  SlBlock *table = NULL;

  for (guint i = 0; i < moves->len; i++)
    {
      const SlMove *move = moves->pdata[i];

      if (move->is_task != of_tasks)
        continue;
      if (table == NULL && of_tasks)
        sl_report_add_heading (report, SL_BLOCK_SUBSECTION, _ ("Tasks whose latest finish moved"));
      if (table == NULL)
        table = sl_article_add_table (report->article, of_tasks ? "lrrr" : "lrrrrr", headers);
      add_move_row (report, table, move);
    }
}

static void
add_changes (SlReport *report)
{
  const char *headers[] = { _ ("Of"), _ ("What changed"), C_ ("earlier value", "Before"), _ ("Now") };
  g_autoptr (GPtrArray) changes = sl_baseline_list_changes (report->request->baseline, report->system);
  SlBlock *table;

  sl_report_add_heading (report, SL_BLOCK_SUBSECTION, _ ("Parameters that changed"));
  if (changes->len == 0)
    {
      sl_report_add_paragraph (report, SL_TONE_PLAIN, _ ("No parameter has changed."));
      return;
    }
  table = sl_article_add_table (report->article, "llll", headers);
  for (guint i = 0; i < changes->len; i++)
    {
      const SlChange *change = changes->pdata[i];

      sl_table_add (table, SL_TONE_PLAIN, change->subject);
      sl_table_add (table, SL_TONE_PLAIN, change->property);
      sl_table_add (table, SL_TONE_PLAIN, change->before);
      sl_table_add (table, SL_TONE_PLAIN, change->after);
    }
}

void
sl_report_add_baseline (SlReport *report)
{
  g_autofree char *name = NULL;
  g_autoptr (GPtrArray) moves = NULL;

  if (report->baseline == NULL)
    return;
  name = sl_baseline_describe (report->request->baseline);
  moves = sl_baseline_list_moves (report->baseline, report->result);
  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Changes since the baseline"));
  sl_article_add (report->article, SL_BLOCK_PARAGRAPH, SL_TONE_PLAIN,
                  _ ("Baseline: %s. It was analysed again by the same method, with no search."), name);
  add_margin_chart (report, report->baseline);
  add_moves (report, moves, FALSE);
  add_changes (report);
  add_moves (report, moves, TRUE);
}
