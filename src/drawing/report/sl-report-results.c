/* Every task's bounds, and the jobs of the schedules that are shown. */
#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-timeline.h"
#include "drawing/report/sl-report-private.h"

#define MAX_JOBS 60
#define FEW_JOBS 12

static void
add_number (SlBlock *table, gint64 number)
{
  sl_table_take (table, SL_TONE_PLAIN, g_strdup_printf ("%" G_GINT64_FORMAT, number));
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
  const char *headers[] = { _ ("Task"), _ ("Release"), _ ("Start"), _ ("Finish"), _ ("Latest seen") };
  const SlSnapshot *snapshot = report->result->snapshot;
  g_autofree char *title =
      g_strdup_printf (_ ("Bounds, in %s since the activation"), sl_unit_symbol (snapshot->unit));
  SlBlock *table = NULL;

  for (int i = 0; i < snapshot->n_tasks; i++)
    {
      const SlTaskResult *task = &report->result->tasks[i];

      if (report->crowded[snapshot->tasks[i].graph])
        continue;
      if (table == NULL)
        table = sl_article_add_titled_table (report->article, title, "lrrrr", headers);
      table->rest = _ ("The results in CSV have every task.");
      sl_table_take (table, SL_TONE_PLAIN, sl_chart_format_task (snapshot, i));
      add_range (table, task->release);
      add_range (table, task->start);
      add_range (table, task->finish);
      if (task->observed != SL_TIME_NONE)
        add_number (table, task->observed);
      else
        sl_report_add_time (report, table, SL_TONE_DIM, SL_TIME_NONE);
    }
}

static int
compare_starts (gconstpointer a, gconstpointer b, gpointer jobs)
{
  SlTime first = ((const SlJob *) jobs)[*(const int *) a].start,
         second = ((const SlJob *) jobs)[*(const int *) b].start;

  return (first > second) - (first < second);
}

/* Those that bear on the instance, by their start. Where they are too many, the most important. */
static GArray *
list_jobs (const SlTimeline *timeline, guint most, guint *n_left_out)
{
  GArray *jobs = g_array_new (FALSE, FALSE, sizeof (int));

  for (int kind = SL_N_JOB_KINDS - 1; kind >= 0; kind--)
    for (int job = 0; job < timeline->n_jobs; job++)
      if ((int) timeline->kinds[job] == kind && timeline->related[job])
        g_array_append_val (jobs, job);
  *n_left_out = jobs->len - MIN (jobs->len, most);
  g_array_set_size (jobs, jobs->len - *n_left_out);
  g_array_sort_with_data (jobs, compare_starts, (gpointer) timeline->jobs);
  return jobs;
}

static void
add_jobs (SlReport *report, const SlTimeline *timeline, int figure)
{
  const char *headers[] = { _ ("Job of"),  _ ("PE"),    _ ("Role"),   _ ("Activation"),
                            _ ("Release"), _ ("Start"), _ ("Finish"), _ ("Execution") };
  const char *roles[] = { _ ("Other job"), _ ("Delays"), _ ("Blocks"),
                          timeline->chain >= 0 ? _ ("Reads too early") : _ ("Same instance"),
                          timeline->chain >= 0 ? _ ("Carries the data") : _ ("Critical path") };
  const SlSnapshot *snapshot = timeline->snapshot;
  g_autofree char *title =
      g_strdup_printf (_ ("The jobs that bear on %s in Figure %d, in %s"),
                       sl_system_get_name (report->system, sl_timeline_get_id (timeline)), figure,
                       sl_unit_symbol (snapshot->unit));
  SlBlock *table = sl_article_add_titled_table (report->article, title, "lllrrrrr", headers);
  guint n_left_out;
  g_autoptr (GArray) jobs = list_jobs (
      timeline, timeline->graph >= 0 && report->crowded[timeline->graph] ? FEW_JOBS : MAX_JOBS, &n_left_out);

  table->dense = TRUE;
  table->rest = _ ("“slackline-cli simulate --format json” gives the whole scenario.");
  for (guint i = 0; i < jobs->len; i++)
    {
      int index = g_array_index (jobs, int, i);
      const SlJob *job = &timeline->jobs[index];
      const SlSnapshotTask *task = &snapshot->tasks[job->task];
      const SlInstance *instance =
          &g_array_index (timeline->schedule->scenario->instances, SlInstance, job->instance);
      const SlTime times[] = { instance->activation, job->release, job->start, job->finish };

      sl_table_take (table, SL_TONE_PLAIN, sl_chart_format_task (snapshot, job->task));
      sl_table_add (table, SL_TONE_PLAIN, snapshot->pes[task->pe].name);
      sl_table_add (table, SL_TONE_PLAIN, roles[timeline->kinds[index]]);
      for (gsize t = 0; t < G_N_ELEMENTS (times); t++)
        add_number (table, sl_axis_difference (times[t], timeline->activation));
      add_number (table, instance->execution[job->task - snapshot->graphs[task->graph].first_task]);
    }
  table->n_dropped = n_left_out * G_N_ELEMENTS (headers);
}

void
sl_report_add_results (SlReport *report)
{
  gboolean has_bounds = FALSE;

  for (int g = 0; g < report->result->snapshot->n_graphs; g++)
    has_bounds |= !report->crowded[g];
  if (has_bounds || report->shown->len > 0)
    sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Bounds and jobs"));
  add_bounds (report);
  for (guint i = 0; i < report->shown->len; i++)
    add_jobs (report, report->shown->pdata[i], g_array_index (report->shown_as, int, i));
}
