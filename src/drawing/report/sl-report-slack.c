/* The report's section on slack. */
#include <glib/gi18n.h>

#include "analysis/advice/sl-slack.h"
#include "drawing/report/sl-report-private.h"

#define ROOM_COLUMN 4
/* Enough for all figures of about 100 tasks. The slack should not hold up the rest of a report. */
#define EFFORT 20000

/* A PE with no tasks, such as a node of a CAN database, has nothing to scale. */
static gboolean
is_idle (const SlSnapshot *snapshot, const SlSlackRow *row)
{
  for (int pe = 0; pe < snapshot->n_pes; pe++)
    if (snapshot->pes[pe].id == row->subject)
      return snapshot->pes[pe].n_tasks == 0;
  return FALSE;
}

static void
add_table (SlReport *report, const SlSlack *slack)
{
  g_autoptr (GArray) rows = sl_slack_list_rows (slack);
  const char *headers[SL_SLACK_N_COLUMNS];
  SlBlock *table;

  for (int c = 0; c < SL_SLACK_N_COLUMNS; c++)
    headers[c] = sl_slack_get_heading (c);
  table = sl_article_add_table (report->article, SL_SLACK_COLUMNS, headers);
  for (guint i = 0; i < rows->len; i++)
    {
      const SlSlackRow *row = &g_array_index (rows, SlSlackRow, i);
      SlTone tone = sl_slack_figure_is_short (row->figure) ? SL_TONE_BAD
                    : row->figure->spares                  ? SL_TONE_DOUBTFUL
                                                           : SL_TONE_PLAIN;

      if (is_idle (slack->snapshot, row))
        continue;
      for (int c = 0; c < SL_SLACK_N_COLUMNS; c++)
        sl_table_take (table, c == ROOM_COLUMN ? tone : SL_TONE_PLAIN, sl_slack_format_cell (slack, row, c));
    }
}

void
sl_report_add_slack (SlReport *report)
{
  g_autoptr (SlSlack) slack = NULL;
  g_autofree char *gaps = NULL, *unproven = NULL;

  if (!report->request->no_slack && report->result->snapshot->n_graphs > 0)
    slack = sl_slack_new (report->system, report->result->snapshot, &(SlSlackOptions){ .effort = EFFORT },
                          report->cancellable);
  if (!slack)
    return;
  gaps = sl_slack_describe_gaps (slack);
  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Slack"));
  sl_report_add_paragraph (
      report, SL_TONE_PLAIN,
      _ ("How far each number may move, with all others as they are. At its limit the method "
         "hpa proves the deadlines, and one unit beyond it the limiting deadline is not "
         "proved. A negative slack is how far the number must give way to prove that deadline."));
  unproven = sl_slack_describe_unproven (slack);
  sl_report_add_paragraph (report, SL_TONE_BAD, unproven);
  sl_report_add_paragraph (report, SL_TONE_DIM, gaps);
  add_table (report, slack);
}
