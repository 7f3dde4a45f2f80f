/* The end of a report: the model and its bounds in full, what they assume, and where they come from. */
#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"
#include "drawing/report/sl-report-private.h"
#include "model/sl-load.h"
#include "model/sl-problem.h"
#include "sl-config.h"

#define MAX_WARNINGS 200

static void
add_number (SlBlock *table, gint64 number)
{
  sl_table_take (table, SL_TONE_PLAIN, g_strdup_printf ("%" G_GINT64_FORMAT, number));
}

static void
add_pes (SlReport *report)
{
  const char *headers[] = { _ ("PE"), _ ("Kind"), _ ("Scheduling"), _ ("Tasks"), _ ("Load") };
  const SlSnapshot *snapshot = report->result->snapshot;
  SlBlock *table;

  sl_report_add_heading (report, SL_BLOCK_SUBSECTION, _ ("Processors and buses"));
  table = sl_article_add_table (report->article, "lllrr", headers);
  for (int i = 0; i < snapshot->n_pes; i++)
    {
      const SlPe *pe = report->system->pes->pdata[i];
      double load = sl_snapshot_load (snapshot, i);
      char percent[G_ASCII_DTOSTR_BUF_SIZE];
      g_autofree char *bitrate = g_strdup_printf ("%" G_GINT64_FORMAT, pe->bitrate);

      g_ascii_formatd (percent, sizeof percent, "%.1f", sl_load_to_percent (load));
      sl_table_add (table, SL_TONE_PLAIN, pe->name);
      sl_table_take (table, SL_TONE_PLAIN,
                     pe->bitrate > 0 ? g_strdup_printf (_ ("bus, %s bit/s"), bitrate)
                                     : g_strdup (pe->bus ? _ ("bus") : _ ("processor")));
      sl_table_add (table, SL_TONE_PLAIN, sl_policy_describe (pe->policy));
      add_number (table, snapshot->pes[i].n_tasks);
      sl_table_take (table, sl_load_is_overload (load) ? SL_TONE_BAD : SL_TONE_PLAIN,
                     g_strconcat (percent, " %", NULL));
    }
}

static void
add_graphs (SlReport *report)
{
  const char *headers[] = { _ ("Graph"),  _ ("Activation"), _ ("Period"),
                            _ ("Jitter"), _ ("Deadline"),   _ ("Tasks") };
  const SlSnapshot *snapshot = report->result->snapshot;
  SlBlock *table;

  sl_report_add_heading (report, SL_BLOCK_SUBSECTION, _ ("Graphs"));
  table = sl_article_add_table (report->article, "llrrrr", headers);
  for (int i = 0; i < snapshot->n_graphs; i++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[i];

      sl_table_add (table, SL_TONE_PLAIN, graph->name);
      sl_table_add (table, SL_TONE_PLAIN, graph->sporadic ? _ ("sporadic") : _ ("periodic"));
      sl_report_add_time (report, table, SL_TONE_PLAIN, graph->period);
      sl_report_add_time (report, table, SL_TONE_PLAIN, graph->jitter);
      sl_report_add_time (report, table, SL_TONE_PLAIN, graph->deadline);
      add_number (table, graph->n_tasks);
    }
}

static void
add_task_names (SlBlock *table, const SlSnapshot *snapshot, int task)
{
  sl_table_add (table, SL_TONE_DIM, snapshot->graphs[snapshot->tasks[task].graph].name);
  sl_table_add (table, SL_TONE_PLAIN, snapshot->tasks[task].name);
}

static void
add_tasks (SlReport *report)
{
  const char *headers[] = { _ ("Graph"), _ ("Task"), _ ("PE"),      _ ("Priority"),
                            _ ("BCET"),  _ ("WCET"), _ ("Deadline") };
  const SlSnapshot *snapshot = report->result->snapshot;
  SlBlock *table;

  sl_report_add_heading (report, SL_BLOCK_SUBSECTION, _ ("Tasks"));
  table = sl_article_add_table (report->article, "lllrrrr", headers);
  for (int i = 0; i < snapshot->n_tasks; i++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[i];
      gboolean late = report->result->tasks[i].finish.latest > task->deadline;

      add_task_names (table, snapshot, i);
      sl_table_add (table, SL_TONE_PLAIN, snapshot->pes[task->pe].name);
      add_number (table, task->priority);
      sl_report_add_time (report, table, SL_TONE_PLAIN, task->bcet);
      sl_report_add_time (report, table, SL_TONE_PLAIN, task->wcet);
      sl_report_add_time (report, table, late ? SL_TONE_BAD : SL_TONE_PLAIN, task->deadline);
    }
}

static void
add_range (SlBlock *table, SlRange range)
{
  g_autofree char *latest = range.latest == SL_TIME_UNBOUNDED
                                ? g_strdup ("∞")
                                : g_strdup_printf ("%" G_GINT64_FORMAT, range.latest);

  sl_table_take (table, SL_TONE_PLAIN, g_strdup_printf ("%" G_GINT64_FORMAT " – %s", range.earliest, latest));
}

static void
add_bounds (SlReport *report)
{
  const char *headers[] = { _ ("Graph"), _ ("Task"),   _ ("Release"),
                            _ ("Start"), _ ("Finish"), _ ("Latest seen") };
  const SlSnapshot *snapshot = report->result->snapshot;
  g_autofree char *title =
      g_strdup_printf (_ ("Bounds, in %s since the activation"), sl_unit_symbol (snapshot->unit));
  SlBlock *table;

  sl_report_add_heading (report, SL_BLOCK_SUBSECTION, title);
  table = sl_article_add_table (report->article, "llrrrr", headers);
  for (int i = 0; i < snapshot->n_tasks; i++)
    {
      const SlTaskResult *task = &report->result->tasks[i];

      add_task_names (table, snapshot, i);
      add_range (table, task->release);
      add_range (table, task->start);
      add_range (table, task->finish);
      if (task->observed != SL_TIME_NONE)
        add_number (table, task->observed);
      else
        sl_report_add_time (report, table, SL_TONE_DIM, SL_TIME_NONE);
    }
}

static void
add_description (SlReport *report, SlBlock **table, const char *name, const char *description)
{
  if (description == NULL)
    return;
  if (*table == NULL)
    {
      sl_report_add_heading (report, SL_BLOCK_SUBSECTION, _ ("Descriptions"));
      *table = sl_article_add_table (report->article, "ll", (const char *[]){ _ ("Of"), _ ("Description") });
    }
  sl_table_add (*table, SL_TONE_PLAIN, name);
  sl_table_add (*table, SL_TONE_PLAIN, description);
}

static void
add_descriptions (SlReport *report)
{
  const SlSystem *system = report->system;
  SlBlock *table = NULL;
  int index = 0;

  for (guint i = 0; i < system->pes->len; i++)
    {
      const SlPe *pe = system->pes->pdata[i];

      add_description (report, &table, pe->name, pe->description);
    }
  for (guint i = 0; i < system->graphs->len; i++)
    {
      const SlGraph *graph = system->graphs->pdata[i];

      add_description (report, &table, graph->name, graph->description);
      for (guint j = 0; j < graph->tasks->len; j++)
        {
          g_autofree char *name = sl_chart_format_task (report->result->snapshot, index++);

          add_description (report, &table, name, ((const SlTask *) graph->tasks->pdata[j])->description);
        }
    }
}

void
sl_report_add_tables (SlReport *report)
{
  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Tables"));
  add_pes (report);
  add_graphs (report);
  add_tasks (report);
  add_bounds (report);
  add_descriptions (report);
}

static void
add_warnings (SlReport *report)
{
  g_autoptr (GPtrArray) problems = sl_system_check (report->system);
  guint n_more = problems->len - MIN (problems->len, MAX_WARNINGS);

  sl_report_add_heading (report, SL_BLOCK_SUBSECTION, _ ("Warnings"));
  if (problems->len == 0)
    sl_report_add_paragraph (report, SL_TONE_PLAIN, _ ("The model has no warnings."));
  for (guint i = 0; i < problems->len - n_more; i++)
    sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN, "%s",
                    ((const SlProblem *) problems->pdata[i])->message);
  if (n_more > 0)
    sl_article_add (report->article, SL_BLOCK_PARAGRAPH, SL_TONE_DIM,
                    ngettext ("%u more warning is left out.", "%u more warnings are left out.", n_more),
                    n_more);
}

void
sl_report_add_assumptions (SlReport *report)
{
  const char *assumptions[] = {
    _ ("Each processor and bus runs one job at a time, by fixed priority. A larger number is a higher "
       "priority, "
       "and tasks of equal priority may run in any order."),
    _ ("A job runs for any time from its BCET to its WCET. Scheduling takes no time and tasks share no "
       "locks, "
       "unless the WCETs allow for that."),
    _ ("A periodic graph is activated exactly once a period, and a sporadic one at most that often. Nothing "
       "is "
       "assumed about the phases between graphs."),
    _ ("The first tasks of a graph are released within its jitter after the activation. Any other task is "
       "released when all its predecessors have finished."),
    _ ("An edge takes no time. Communication counts only where it is modelled as a message on a bus."),
    _ ("Every time is measured from the activation, and so includes the jitter."),
  };

  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Assumptions and warnings"));
  for (gsize i = 0; i < G_N_ELEMENTS (assumptions); i++)
    sl_article_add (report->article, SL_BLOCK_ITEM, SL_TONE_PLAIN, "%s", assumptions[i]);
  add_warnings (report);
}

static void
add_fact (SlBlock *table, const char *name, const char *value)
{
  if (value == NULL)
    return;
  sl_table_add (table, SL_TONE_DIM, name);
  sl_table_add (table, SL_TONE_PLAIN, value);
}

void
sl_report_add_method (SlReport *report)
{
  const SlReportRequest *request = report->request;
  const SlMethod *method = report->result->method;
  g_autofree char *name = g_strdup_printf ("%s: %s", method->name, _ (method->summary));
  SlBlock *table;

  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Method and input"));
  table = sl_article_add_table (report->article, "ll", NULL);
  add_fact (table, _ ("Method"), name);
  add_fact (table, _ ("Safety"),
            method->safe
                ? _ ("No schedule that the model allows exceeds a bound, even where events fall between "
                     "two units of time.")
                : _ (method->caveat));
  add_fact (table, _ ("Schedules"),
            request->no_search
                ? _ ("No schedules were searched for.")
                : _ ("A search in whole units of time found the longest schedules shown. The true "
                     "worst case lies between such a schedule and a safe bound."));
  add_fact (table, _ ("Program"), "Slackline " SL_VERSION);
  add_fact (table, _ ("Author"), report->system->author);
  add_fact (table, _ ("Revision"), report->system->revision);
  add_fact (table, _ ("Input"),
            request->file_name != NULL
                ? request->file_name
                : _ ("Not saved. The checksum is that of the file that saving would write."));
  add_fact (table, "SHA-256", report->checksum);
}
