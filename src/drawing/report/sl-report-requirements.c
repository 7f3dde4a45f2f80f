/* Traces each requirement to its verdict, and each WCET to its source. */
#include <glib/gi18n.h>

#include "analysis/baseline/sl-baseline.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/report/sl-report-private.h"

typedef struct
{
  const char *requirement;
  char *subject;
  SlTime limit, bound;
  int verdict;
} Trace;

static void
clear_trace (gpointer trace)
{
  g_free (((Trace *) trace)->subject);
}

static int
compare_traces (gconstpointer a, gconstpointer b)
{
  const char *first = ((const Trace *) a)->requirement, *second = ((const Trace *) b)->requirement;
  gsize stem = strcspn (first, "0123456789");

  /* REQ-9 comes before REQ-10. */
  if (strncmp (first, second, stem) == 0 &&
      strspn (first + stem, "0123456789") != strspn (second + stem, "0123456789"))
    return (int) strspn (first + stem, "0123456789") - (int) strspn (second + stem, "0123456789");
  return strcmp (first, second);
}

/* A task's own deadline can be proved although its graph is not. A miss is one only if its graph's is. */
static SlVerdict
judge_task (const SlResult *result, int task)
{
  SlTime due = sl_snapshot_due (result->snapshot, task);

  if (result->tasks[task].observed > due &&
      result->graphs[result->snapshot->tasks[task].graph].verdict == SL_VERDICT_MISSES)
    return SL_VERDICT_MISSES;
  return result->method->safe && result->tasks[task].finish.latest <= due &&
                 !sl_result_self_check_failed (result)
             ? SL_VERDICT_MEETS
             : SL_VERDICT_UNPROVEN;
}

static void
trace_chains (const SlReport *report, GArray *traces, int *n_untraced)
{
  for (guint c = 0; c < report->system->chains->len; c++)
    {
      const SlChain *chain = report->system->chains->pdata[c];
      gboolean has_limit = sl_chain_has_limit (&report->result->snapshot->chains[c]);

      for (SlLatency l = 0; l < SL_N_LATENCIES; l++)
        if (chain->requirement == NULL)
          *n_untraced += chain->limits[l] != SL_TIME_NONE;
        else if (chain->limits[l] != SL_TIME_NONE || !has_limit)
          g_array_append_vals (
              traces,
              &(Trace){ chain->requirement, sl_baseline_name_latency (chain->name, l), chain->limits[l],
                        report->result->chains[c].latencies[l].bound,
                        has_limit ? (int) sl_result_latency_verdict (report->result, (int) c, l) : -1 },
              1);
    }
}

static GArray *
list_traces (const SlReport *report, int *n_untraced)
{
  const SlResult *result = report->result;
  GArray *traces = g_array_new (FALSE, FALSE, sizeof (Trace));
  int t = 0;

  g_array_set_clear_func (traces, clear_trace);
  for (guint g = 0; g < report->system->graphs->len; g++)
    {
      const SlGraph *graph = report->system->graphs->pdata[g];

      *n_untraced += graph->requirement == NULL;
      if (graph->requirement != NULL)
        g_array_append_vals (traces,
                             &(Trace){ graph->requirement, g_strdup (graph->name), sl_graph_deadline (graph),
                                       result->graphs[g].wcrt, (int) result->graphs[g].verdict },
                             1);
      for (guint i = 0; i < graph->tasks->len; i++, t++)
        {
          const SlTask *task = graph->tasks->pdata[i];

          *n_untraced += task->requirement == NULL && task->deadline != SL_TIME_NONE;
          if (task->requirement != NULL)
            g_array_append_vals (traces,
                                 &(Trace){ task->requirement, sl_chart_format_task (result->snapshot, t),
                                           sl_snapshot_due (result->snapshot, t),
                                           result->tasks[t].finish.latest, (int) judge_task (result, t) },
                                 1);
        }
    }
  trace_chains (report, traces, n_untraced);
  g_array_sort (traces, compare_traces);
  return traces;
}

static void
add_traces (SlReport *report)
{
  const char *headers[] = { _ ("Requirement"), _ ("Of"), _ ("Limit"), _ ("Bound"), _ ("Verdict") };
  int n_untraced = 0;
  g_autoptr (GArray) traces = list_traces (report, &n_untraced);
  SlBlock *table = traces->len > 0 ? sl_article_add_titled_table (report->article,
                                                                  _ ("From each requirement to its verdict"),
                                                                  "llrrl", headers)
                                   : NULL;

  for (guint i = 0; i < traces->len; i++)
    {
      const Trace *trace = &g_array_index (traces, Trace, i);

      sl_table_add (table, SL_TONE_PLAIN, trace->requirement);
      sl_table_add (table, SL_TONE_PLAIN, trace->subject);
      sl_report_add_time (report, table, SL_TONE_PLAIN, trace->limit);
      sl_report_add_time (report, table, SL_TONE_PLAIN, trace->bound);
      sl_report_add_verdict (table, trace->verdict);
    }
  if (n_untraced > 0)
    sl_article_add (report->article, SL_BLOCK_PARAGRAPH, SL_TONE_DIM,
                    ngettext ("%d deadline or limit names no requirement.",
                              "%d deadlines or limits name no requirement.", n_untraced),
                    n_untraced);
}

static void
add_sources (SlReport *report)
{
  const char *headers[] = { _ ("Task"), _ ("WCET"), _ ("Source of the WCET") };
  const SlSnapshot *snapshot = report->result->snapshot;
  SlBlock *table = NULL;
  int n_unknown = 0, n_frames = 0;

  for (int t = 0; t < snapshot->n_tasks; t++)
    {
      const SlTask *task = sl_system_get_task (report->system, snapshot->tasks[t].id);

      if (task->wcet_source == NULL)
        {
          ++*(task->payload >= 0 ? &n_frames : &n_unknown);
          continue;
        }
      if (table == NULL)
        table =
            sl_article_add_titled_table (report->article, _ ("Where the WCETs come from"), "lrl", headers);
      sl_table_take (table, SL_TONE_PLAIN, sl_chart_format_task (snapshot, t));
      sl_report_add_time (report, table, SL_TONE_PLAIN, task->wcet);
      sl_table_add (table, SL_TONE_PLAIN, task->wcet_source);
    }
  if (n_frames > 0)
    sl_article_add (report->article, SL_BLOCK_PARAGRAPH, SL_TONE_DIM,
                    ngettext ("The time of %d frame follows from its payload and the bit rate.",
                              "The times of %d frames follow from their payloads and the bit rate.",
                              n_frames),
                    n_frames);
  if (n_unknown > 0)
    sl_article_add (report->article, SL_BLOCK_PARAGRAPH, SL_TONE_DIM,
                    ngettext ("%d WCET names no source.", "%d WCETs name no source.", n_unknown), n_unknown);
}

void
sl_report_add_requirements (SlReport *report)
{
  sl_report_add_heading (report, SL_BLOCK_SECTION, _ ("Requirements and sources"));
  add_traces (report);
  add_sources (report);
}
