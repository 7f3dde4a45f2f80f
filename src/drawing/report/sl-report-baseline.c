/* What has changed since the baseline. */
#include <glib/gi18n.h>

#include "analysis/baseline/sl-baseline.h"
#include "drawing/report/sl-report-private.h"

static void
add_move_row (SlBlock *table, const SlMove *move)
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
  sl_report_add_verdict (table, move->old_verdict);
  sl_report_add_verdict (table, move->verdict);
}

/* Its move is its graph's. */
static gboolean
is_single (const SlReport *report, SlId task)
{
  return sl_system_get_graph (report->system, sl_system_get_task (report->system, task)->graph)->tasks->len ==
         1;
}

/* Of a crowd, only the bounds that have moved. */
static void
add_moves (SlReport *report, const GPtrArray *moves, gboolean of_tasks)
{
  const char *headers[] = { of_tasks ? _ ("Task") : _ ("Of"),
                            _ ("Bound before"),
                            _ ("Bound now"),
                            _ ("Change"),
                            _ ("Verdict before"),
                            _ ("Verdict now") };
  SlBlock *table = NULL;

  for (guint i = 0; i < moves->len; i++)
    {
      const SlMove *move = moves->pdata[i];

      if (move->is_task != of_tasks ||
          (report->has_crowds && ((of_tasks && is_single (report, move->id)) ||
                                  (move->direction == 0 && move->before != NULL && move->after != NULL))))
        continue;
      if (table == NULL)
        table = sl_article_add_titled_table (
            report->article, of_tasks ? _ ("Tasks whose latest finish moved") : _ ("How the bounds moved"),
            of_tasks ? "lrrr" : "lrrrrr", headers);
      add_move_row (table, move);
    }
}

static void
add_changes (SlReport *report)
{
  const char *headers[] = { _ ("Of"), _ ("What changed"), C_ ("earlier value", "Before"), _ ("Now") };
  g_autoptr (GPtrArray) changes = sl_baseline_list_changes (report->request->baseline, report->system);
  SlBlock *table;

  if (changes->len == 0)
    {
      sl_report_add_paragraph (report, SL_TONE_PLAIN, _ ("No parameter has changed."));
      return;
    }
  table = sl_article_add_titled_table (report->article, _ ("Parameters that changed"), "llll", headers);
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
  sl_report_add_chart (report, report->baseline);
  add_moves (report, moves, FALSE);
  add_changes (report);
  add_moves (report, moves, TRUE);
}
