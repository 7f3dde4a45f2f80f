/* The start of a report: whether the deadlines hold, and if not, why. */
#include <glib/gi18n.h>

#include "analysis/baseline/sl-baseline.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-charts.h"
#include "drawing/charts/sl-root-causes.h"
#include "drawing/report/sl-report-private.h"

#define MAX_OMISSIONS 3
#define MAX_CHART_ROWS 30
#define FEW_CHART_ROWS 8

/* In the words of analyze, so that the two agree. */
static void
add_overall_verdict (SlReport *report)
{
  static const SlTone tones[] = { SL_TONE_GOOD, SL_TONE_DOUBTFUL, SL_TONE_BAD };
  const SlResult *result = report->result;
  const SlSnapshot *snapshot = result->snapshot;
  g_autoptr (GString) text = g_string_new (NULL);
  int n_open = 0, n_missed = 0, n_open_chains = 0, n_limited = 0;

  for (int i = 0; i < snapshot->n_graphs; i++)
    {
      n_open += result->graphs[i].verdict != SL_VERDICT_MEETS;
      n_missed += result->graphs[i].verdict == SL_VERDICT_MISSES;
    }
  for (int i = 0; i < snapshot->n_chains; i++)
    {
      n_limited += sl_chain_has_limit (&snapshot->chains[i]);
      n_open_chains +=
          sl_chain_has_limit (&snapshot->chains[i]) && result->chains[i].verdict != SL_VERDICT_MEETS;
    }
  if (n_open == 0)
    sl_chart_append (text, ' ', "%s",
                     snapshot->n_graphs > 0 ? sl_chart_verdict_sentence (SL_VERDICT_MEETS)
                                            : _ ("The system has no graphs."));
  else
    sl_chart_append (text, ' ',
                     ngettext ("%d of %d graphs is not proved to meet its deadlines.",
                               "%d of %d graphs are not proved to meet their deadlines.", n_open),
                     n_open, snapshot->n_graphs);
  if (n_missed > 1 && n_missed == n_open)
    sl_chart_append (text, ' ', "%s", _ ("For each of them, a real schedule shows a miss."));
  else if (n_missed > 0)
    sl_chart_append (text, ' ',
                     ngettext ("For %d, a real schedule shows a miss.",
                               "For %d of them, a real schedule shows a miss.", n_missed),
                     n_missed);
  if (n_open_chains > 0)
    sl_chart_append (text, ' ',
                     ngettext ("%d of %d chains is not proved to keep its limits.",
                               "%d of %d chains are not proved to keep their limits.", n_open_chains),
                     n_open_chains, snapshot->n_chains);
  else if (n_limited > 0)
    sl_chart_append (text, ' ', "%s", _ ("Every limit of a chain holds."));
  sl_article_add (report->article, SL_BLOCK_CALLOUT, tones[sl_result_verdict (result)], "%s", text->str);
}

static void
add_reservations (SlReport *report)
{
  const SlMethod *method = report->result->method;
  const GPtrArray *omissions = report->system->omissions;
  guint n_more = omissions->len - MIN (omissions->len, MAX_OMISSIONS),
        n_assumed = report->system->assumptions->len;
  g_autoptr (GPtrArray) overstatements = sl_report_list_overstatements (report);
  g_autofree char *finding = report->certification != NULL
                                 ? sl_certification_describe (report->certification, report->result)
                                 : NULL;

  if (overstatements->len > 0 && sl_result_verdict (report->result) != SL_VERDICT_MEETS)
    sl_report_add_paragraph (
        report, SL_TONE_DOUBTFUL,
        _ ("The import overstated some of the work, as the assumptions list. The real loads "
           "may be lower, and a late schedule that this touches does not count as a miss."));
  if (sl_certification_fails (report->certification))
    sl_article_add (report->article, SL_BLOCK_CALLOUT, SL_TONE_BAD, "%s",
                    _ ("The self-check failed: the certificate does not hold. This is a fault in Slackline. "
                       "Do not rely on any bound in this report."));
  else if (sl_result_self_check_failed (report->result))
    sl_article_add (
        report->article, SL_BLOCK_CALLOUT, SL_TONE_BAD, "%s",
        _ ("The self-check failed: a real schedule exceeds a bound that should be safe. This is a "
           "fault in Slackline. Do not rely on any bound in this report."));
  sl_report_add_paragraph (report, SL_TONE_PLAIN, finding);
  if (!method->safe)
    sl_article_add (report->article, SL_BLOCK_CALLOUT, SL_TONE_BAD,
                    _ ("The method “%s” is not safe: a real schedule can exceed its figures."), method->name);
  if (omissions->len > 0)
    sl_article_add (
        report->article, SL_BLOCK_CALLOUT, SL_TONE_DOUBTFUL, "%s",
        _ ("This model was imported with losses. The verdicts take no account of the following, so "
           "the real system may be slower."));
  for (guint i = 0; i < MIN (omissions->len, MAX_OMISSIONS); i++)
    sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN, "%s", (const char *) omissions->pdata[i]);
  if (n_more > 0)
    sl_article_add (
        report->article, SL_BLOCK_ITEM, SL_TONE_DIM,
        ngettext ("%u more stands with the assumptions.", "%u more stand with the assumptions.", n_more),
        n_more);
  if (n_assumed > 0)
    sl_article_add (
        report->article, SL_BLOCK_PARAGRAPH, SL_TONE_DOUBTFUL,
        ngettext ("The model rests on %u thing that its import assumed. It stands with the assumptions.",
                  "The model rests on %u things that its import assumed. They stand with the assumptions.",
                  n_assumed),
        n_assumed);
}

void
sl_report_add_summary (SlReport *report)
{
  const SlSystem *system = report->system;
  g_autoptr (GString) byline = g_string_new (_ ("Timing report"));
  g_autoptr (GPtrArray) causes = sl_root_causes_list (report->result);

  if (system->revision != NULL)
    sl_chart_append (g_string_append (byline, " ·"), ' ', _ ("Revision %s"), system->revision);
  if (system->author != NULL)
    g_string_append_printf (byline, " · %s", system->author);
  if (report->request->date != NULL)
    g_string_append_printf (byline, " · %s", report->request->date);
  sl_report_add_paragraph (report, SL_TONE_DIM, byline->str);
  add_overall_verdict (report);
  for (guint i = 0; i < causes->len; i++)
    sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN, "%s", (const char *) causes->pdata[i]);
  add_reservations (report);
  sl_report_add_paragraph (report, SL_TONE_PLAIN, system->description);
  sl_report_add_heading (report, SL_BLOCK_CONTENTS, "");
}

void
sl_report_add_chart (SlReport *report, const SlResult *baseline)
{
  SlViewInput input = report->input;

  input.baseline = baseline;
  input.no_title = TRUE;
  if (report->result->snapshot->n_graphs > 0)
    sl_report_add_figure (
        report, sl_verdicts_view_build_worst (&input, report->has_crowds ? FEW_CHART_ROWS : MAX_CHART_ROWS),
        _ ("Each bound as a share of its deadline"));
}

static SlBlock *
add_verdict_table (SlReport *report, const char *caption, const char *thing, const char *limit)
{
  const char *headers[] = {
    thing, _ ("Verdict"), limit, _ ("Bound"), _ ("Margin"), _ ("Longest seen"), report->second->method->name
  };
  SlBlock *table = sl_article_add_titled_table (report->article, caption, "llrrrrr", headers);

  table->rest = _ ("The results in CSV have every task.");
  return table;
}

/* Takes @name. */
static void
add_verdict_row (SlReport *report, SlBlock *table, char *name, int verdict, const SlTime times[4])
{
  SlTime limit = times[0], bound = times[1];

  sl_table_take (table, SL_TONE_PLAIN, name);
  sl_report_add_verdict (table, verdict);
  sl_report_add_time (report, table, SL_TONE_PLAIN, limit);
  sl_report_add_time (report, table, SL_TONE_PLAIN, bound);
  if (bound == SL_TIME_UNBOUNDED || limit == SL_TIME_NONE)
    sl_report_add_time (report, table, SL_TONE_PLAIN, SL_TIME_NONE);
  else
    sl_table_take (table, bound > limit ? SL_TONE_BAD : SL_TONE_PLAIN,
                   sl_chart_format_time (limit - bound, report->system->unit));
  sl_report_add_time (report, table, SL_TONE_PLAIN, times[2]);
  sl_report_add_time (report, table, SL_TONE_DIM, times[3]);
}

static void
add_graph_verdicts (SlReport *report)
{
  const SlResult *result = report->result;
  g_autoptr (GArray) ranking = sl_view_rank_graphs (result);
  const GArray *order = report->detailed->len == ranking->len ? report->detailed : ranking;
  SlBlock *table = NULL;

  for (guint i = 0; i < order->len; i++)
    {
      int g = g_array_index (order, int, i);

      if (report->crowded[g])
        continue;
      if (table == NULL)
        table = add_verdict_table (report, _ ("Graphs"), _ ("Graph"), _ ("Deadline"));
      add_verdict_row (report, table, g_strdup (result->snapshot->graphs[g].name),
                       (int) result->graphs[g].verdict,
                       (SlTime[]){ result->snapshot->graphs[g].deadline, result->graphs[g].wcrt,
                                   result->graphs[g].observed, report->second->graphs[g].wcrt });
    }
}

static void
add_chain_verdicts (SlReport *report)
{
  const SlResult *result = report->result;
  SlBlock *table = result->snapshot->n_chains > 0
                       ? add_verdict_table (report, _ ("Chains"), _ ("Chain"), _ ("Limit"))
                       : NULL;

  for (int c = 0; c < result->snapshot->n_chains; c++)
    for (SlLatency l = 0; l < SL_N_LATENCIES; l++)
      {
        const SlSnapshotChain *chain = &result->snapshot->chains[c];
        const SlLatencyResult *figure = &result->chains[c].latencies[l];

        add_verdict_row (report, table, sl_baseline_name_latency (chain->name, l),
                         chain->limits[l] != SL_TIME_NONE ? (int) sl_result_latency_verdict (result, c, l)
                                                          : -1,
                         (SlTime[]){ chain->limits[l], figure->bound, figure->observed,
                                     report->second->chains[c].latencies[l].bound });
      }
}

static void
add_uncovered (SlReport *report)
{
  const char *headers[] = { _ ("Name"), _ ("Bound"), _ ("Checked bound") };
  g_autoptr (GArray) uncovered = report->certification != NULL
                                     ? sl_certification_list_uncovered (report->certification, report->result)
                                     : NULL;
  SlBlock *table;

  if (uncovered == NULL || uncovered->len == 0)
    return;
  table = sl_article_add_titled_table (report->article, _ ("Bounds that the certificate does not cover"),
                                       "lrr", headers);
  for (guint i = 0; i < uncovered->len; i++)
    {
      const SlUncoveredBound *bound = &g_array_index (uncovered, SlUncoveredBound, i);

      sl_table_add (table, SL_TONE_PLAIN, bound->name);
      sl_report_add_time (report, table, SL_TONE_PLAIN, bound->shown);
      sl_report_add_time (report, table, SL_TONE_PLAIN, bound->proved);
    }
}

/* Each reason once, with all that it holds for. */
static void
add_reasons (SlReport *report)
{
  const SlResult *result = report->result;
  g_autoptr (GHashTable) counts = g_hash_table_new (g_str_hash, g_str_equal);

  for (int g = 0; g < result->snapshot->n_graphs; g++)
    if (result->graphs[g].reason != NULL)
      g_hash_table_insert (
          counts, result->graphs[g].reason,
          GINT_TO_POINTER (GPOINTER_TO_INT (g_hash_table_lookup (counts, result->graphs[g].reason)) + 1));
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    {
      const char *name = result->snapshot->graphs[g].name, *reason = result->graphs[g].reason;
      int n_more = reason != NULL ? GPOINTER_TO_INT (g_hash_table_lookup (counts, reason)) - 1 : -1;

      if (n_more == 0)
        sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN, _ ("%s has no bound: %s"), name,
                        reason);
      else if (n_more > 0)
        sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN,
                        ngettext ("%s and %d more graph have no bound: %s",
                                  "%s and %d more graphs have no bound: %s", n_more),
                        name, n_more, reason);
      if (n_more >= 0)
        g_hash_table_remove (counts, reason);
    }
}

void
sl_report_add_verdicts (SlReport *report)
{
  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Verdicts"));
  sl_article_add (report->article, SL_BLOCK_PARAGRAPH, SL_TONE_PLAIN,
                  _ ("“Meets” is proved by the bound, “Misses” is shown by a real schedule, and “Unproven” "
                     "is neither. The column "
                     "“%s” has the bounds of that second safe method, for comparison."),
                  report->second->method->name);
  sl_report_add_chart (report, NULL);
  add_graph_verdicts (report);
  add_chain_verdicts (report);
  add_uncovered (report);
  add_reasons (report);
  sl_report_add_crowds (report);
}
