#include <glib/gi18n.h>

#include "analysis/search/sl-schedule.h"
#include "formats/sl-observed.h"
#include "formats/sl-text-table.h"

#define MAX_NAMES 8

static const char *
describe_verdict (SlVerdict verdict)
{
  const char *const words[] = { _ ("meets"), _ ("unproven"), _ ("misses") };

  return words[verdict];
}

/* It takes @line, and shows control characters in names as a table does. */
static void
append_line (GString *text, char *line, int indent)
{
  g_autoptr (SlTextTable) table = sl_text_table_new ("l");

  sl_text_table_take (table, line);
  sl_text_table_print (table, text, indent);
}

/* A row for a graph, for one of its tasks that has its own deadline, or for a latency of a chain. */
static void
add_row (SlTextTable *table, const char *name, SlTime observed, SlTime bound, SlTime deadline, SlUnit unit)
{
  sl_text_table_add (table, name);
  sl_text_table_take (table, observed < 0 ? g_strdup ("—") : sl_time_format_exact (observed, unit));
  sl_text_table_take (table, bound == SL_TIME_UNBOUNDED ? g_strdup (_ ("no bound"))
                                                        : sl_time_format_exact (bound, unit));
  sl_text_table_take (table,
                      deadline == SL_TIME_NONE ? g_strdup ("—") : sl_time_format_exact (deadline, unit));
}

static void
add_rows (SlTextTable *table, const SlResult *result, int g)
{
  const SlSnapshot *snapshot = result->snapshot;
  const SlSnapshotGraph *graph = &snapshot->graphs[g];

  add_row (table, graph->name, result->graphs[g].observed, result->graphs[g].wcrt, graph->deadline,
           snapshot->unit);
  sl_text_table_add (table, describe_verdict (result->graphs[g].verdict));
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    if (snapshot->tasks[t].deadline != SL_TIME_NONE)
      {
        g_autofree char *name = g_strconcat ("  ", snapshot->tasks[t].name, NULL);
        const SlTaskResult *task = &result->tasks[t];
        gboolean late = task->observed > snapshot->tasks[t].deadline;

        add_row (table, name, task->observed, task->finish.latest, snapshot->tasks[t].deadline,
                 snapshot->unit);
        sl_text_table_add (table,
                           late && !result->graphs[g].excused ? describe_verdict (SL_VERDICT_MISSES) : "");
      }
}

static char *
name_latency (const SlSnapshotChain *chain, SlLatency latency)
{
  return g_strdup_printf (latency == SL_LATENCY_REACTION ? _ ("%s, reaction") : _ ("%s, age"), chain->name);
}

static void
append_chains (GString *text, const SlResult *result, const SlSearchOptions *options)
{
  const char *const heads[] = { _ ("Chain"), _ ("Longest seen"), _ ("Bound"), _ ("Limit"), _ ("Verdict") };
  const SlSnapshot *snapshot = result->snapshot;
  g_autoptr (SlTextTable) table = sl_text_table_new ("lrrrl");
  gboolean any = FALSE;

  for (gsize i = 0; i < G_N_ELEMENTS (heads); i++)
    sl_text_table_add (table, heads[i]);
  for (int c = 0; c < snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES && sl_observed_shows_chain (result, options, c); l++)
      {
        const SlLatencyResult *answer = &result->chains[c].latencies[l];
        g_autofree char *name = name_latency (&snapshot->chains[c], l);
        SlTime limit = snapshot->chains[c].limits[l];

        add_row (table, name, answer->observed, answer->bound, limit, snapshot->unit);
        sl_text_table_add (
            table, limit == SL_TIME_NONE ? "" : describe_verdict (sl_result_latency_verdict (result, c, l)));
        any = TRUE;
      }
  if (any)
    sl_text_table_print (table, g_string_append (text, text->len > 0 ? "\n" : ""), 0);
}

static void
append_intervals (GString *text, const SlSchedule *schedule)
{
  const char *const heads[] = { _ ("Graph"), _ ("Task"), _ ("State"), _ ("Resource"), _ ("From"), _ ("To") };
  const char *const states[] = { [SL_INTERVAL_SECTION] = _ ("in a section"),
                                 [SL_INTERVAL_SEGMENT] = _ ("in a segment"),
                                 [SL_INTERVAL_SPIN] = _ ("spinning"),
                                 [SL_INTERVAL_WAIT] = _ ("waiting for a lock") };
  const SlSnapshot *snapshot = schedule->snapshot;
  g_autoptr (SlTextTable) table = sl_text_table_new ("llllrr");

  for (gsize i = 0; i < G_N_ELEMENTS (heads); i++)
    sl_text_table_add (table, heads[i]);
  for (guint i = 0; i < schedule->intervals->len; i++)
    {
      const SlInterval *interval = &g_array_index (schedule->intervals, SlInterval, i);
      const SlSnapshotTask *task =
          &snapshot->tasks[g_array_index (schedule->jobs, SlJob, interval->job).task];

      sl_text_table_add (table, snapshot->graphs[task->graph].name);
      sl_text_table_add (table, task->name);
      sl_text_table_add (table, states[interval->kind]);
      sl_text_table_add (table, interval->resource < 0 ? "" : snapshot->resources[interval->resource].name);
      sl_text_table_take (table, g_strdup_printf ("%" G_GINT64_FORMAT, interval->from));
      sl_text_table_take (table, g_strdup_printf ("%" G_GINT64_FORMAT, interval->to));
    }
  if (schedule->intervals->len > 0)
    sl_text_table_print (table, g_string_append_c (text, '\n'), 2);
}

static void
append_jobs (GString *text, const SlSchedule *schedule)
{
  const char *const heads[] = { _ ("Graph"),     _ ("Task"),    _ ("PE"),    _ ("Activation"),
                                _ ("Execution"), _ ("Release"), _ ("Start"), _ ("Finish") };
  const SlSnapshot *snapshot = schedule->snapshot;
  g_autoptr (SlTextTable) table = sl_text_table_new ("lllrrrrr");

  for (gsize i = 0; i < G_N_ELEMENTS (heads); i++)
    sl_text_table_add (table, heads[i]);
  for (guint j = 0; j < schedule->jobs->len; j++)
    {
      const SlJob *job = &g_array_index (schedule->jobs, SlJob, j);
      const SlInstance *instance = &g_array_index (schedule->scenario->instances, SlInstance, job->instance);
      const SlSnapshotGraph *graph = &snapshot->graphs[instance->graph];
      const SlTime times[] = { instance->activation, instance->execution[job->task - graph->first_task],
                               job->release, job->start, job->finish };

      sl_text_table_add (table, graph->name);
      sl_text_table_add (table, snapshot->tasks[job->task].name);
      sl_text_table_add (table, snapshot->pes[snapshot->tasks[job->task].pe].name);
      for (gsize i = 0; i < G_N_ELEMENTS (times); i++)
        sl_text_table_take (table, g_strdup_printf ("%" G_GINT64_FORMAT, times[i]));
    }
  sl_text_table_print (table, text, 2);
}

static void
append_schedule (GString *text, const SlSnapshot *snapshot, const char *name, const SlScenario *scenario)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSchedule) schedule = sl_schedule_new (snapshot, scenario, &error);

  g_string_append_c (text, '\n');
  append_line (
      text, g_strdup_printf (_ ("The schedule for “%s”, in %s:"), name, sl_unit_symbol (snapshot->unit)), 0);
  if (!schedule)
    {
      append_line (text, g_strdup (error->message), 2);
      return;
    }
  for (guint c = 0; c < scenario->zeros->len; c++)
    {
      g_autofree char *zero = g_strdup_printf ("%" G_GINT64_FORMAT, sl_scenario_get_zero (scenario, (int) c));

      append_line (text,
                   g_strdup_printf (_ ("The clock “%s” has its zero at %s."), snapshot->clocks[c].name, zero),
                   2);
    }
  append_jobs (text, schedule);
  append_intervals (text, schedule);
}

typedef struct
{
  char *name;
  const SlScenario *scenario;
  gboolean excused;
} Finding;

static void
clear_finding (gpointer data)
{
  g_free (((Finding *) data)->name);
}

static GArray *
list_findings (const SlResult *result)
{
  const SlSnapshot *snapshot = result->snapshot;
  GArray *findings = g_array_new (FALSE, FALSE, sizeof (Finding));

  g_array_set_clear_func (findings, clear_finding);
  for (int g = 0; g < snapshot->n_graphs; g++)
    if (result->graphs[g].scenario)
      g_array_append_val (findings, ((Finding){ g_strdup (snapshot->graphs[g].name),
                                                result->graphs[g].scenario, result->graphs[g].excused }));
  for (int c = 0; c < snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES; l++)
      {
        const SlLatencyResult *answer = &result->chains[c].latencies[l];
        SlTime limit = snapshot->chains[c].limits[l];

        if (answer->scenario)
          g_array_append_val (findings, ((Finding){ name_latency (&snapshot->chains[c], l), answer->scenario,
                                                    result->chains[c].excused && limit != SL_TIME_NONE &&
                                                        answer->observed > limit }));
      }
  return findings;
}

/* @sentence, and the first few names that have @limit, or for 0 that are excused. */
static void
append_note (GString *text, const GArray *findings, guint limit, const char *sentence)
{
  g_autoptr (GString) names = g_string_new (NULL);
  int count = 0;

  for (guint i = 0; i < findings->len; i++)
    {
      const Finding *finding = &g_array_index (findings, Finding, i);

      if ((limit ? finding->scenario->limits & limit : (guint) finding->excused) && count++ < MAX_NAMES)
        g_string_append_printf (names, "%s%s", count > 1 ? "; " : "", finding->name);
    }
  if (count == 0)
    return;
  if (count > MAX_NAMES)
    g_string_append_printf (names, "; … (%d)", count);
  append_line (g_string_append_c (text, '\n'), g_strdup (sentence), 0);
  append_line (text, g_strdup (names->str), 2);
}

static void
append_limits (GString *text, const GArray *findings)
{
  for (int i = 0; i < SL_N_SEARCH_LIMITS; i++)
    append_note (text, findings, 1U << i, sl_search_limit_describe (1U << i));
}

void
sl_observed_append_limits (GString *text, const SlResult *result)
{
  g_autoptr (GArray) findings = list_findings (result);

  append_limits (text, findings);
}

void
sl_observed_append_text (GString *text, const SlResult *result, const SlSearchOptions *options, gboolean jobs)
{
  const char *const heads[] = { _ ("Graph"), _ ("Longest seen"), _ ("Bound"), _ ("Deadline"), _ ("Verdict") };
  g_autoptr (SlTextTable) table = sl_text_table_new ("lrrrl");
  g_autoptr (GArray) findings = list_findings (result);
  gboolean any = !options->only_chain;

  for (gsize i = 0; i < G_N_ELEMENTS (heads); i++)
    sl_text_table_add (table, heads[i]);
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    if (sl_observed_shows_graph (result, options, g))
      {
        add_rows (table, result, g);
        any = TRUE;
      }
  if (any)
    sl_text_table_print (table, text, 0);
  append_chains (text, result, options);
  g_string_append_printf (text, "\n%s\n",
                          _ ("The search works in whole units. The true worst case lies between the longest "
                             "response seen and the bound."));
  append_note (
      text, findings, 0,
      _ ("A schedule is late, but that may come from what an import overstated, so it proves no miss."));
  append_limits (text, findings);
  for (guint i = 0; jobs && i < findings->len; i++)
    append_schedule (text, result->snapshot, g_array_index (findings, Finding, i).name,
                     g_array_index (findings, Finding, i).scenario);
}
