#include "formats/sl-results-private.h"

#define HEADER                                                                                               \
  "graph,task,pe,priority,unit,method,safe,deadline,wcrt,observed,verdict,reason,task_deadline,"             \
  "earliest_release,latest_release,earliest_start,latest_start,earliest_finish,latest_finish,critical"
#define CHAIN_HEADER ",chain,figure,best"

static void
put_text (GString *csv, const char *text)
{
  sl_csv_append_text (csv, text);
  g_string_append_c (csv, ',');
}

static void
put_time (GString *csv, SlTime time)
{
  sl_csv_append_time (csv, time);
  g_string_append_c (csv, ',');
}

static void
put_range (GString *csv, SlRange range)
{
  put_time (csv, range.earliest);
  put_time (csv, range.latest);
}

static void
write_row (GString *csv, const SlResult *result, int t, const char *critical)
{
  const SlSnapshot *snapshot = result->snapshot;
  const SlSnapshotTask *task = &snapshot->tasks[t];
  const SlGraphResult *answer = &result->graphs[task->graph];

  put_text (csv, snapshot->graphs[task->graph].name);
  put_text (csv, task->name);
  put_text (csv, snapshot->pes[task->pe].name);
  sl_append_integer (csv, task->priority);
  g_string_append_c (csv, ',');
  put_text (csv, sl_unit_to_string (snapshot->unit));
  put_text (csv, result->method->name);
  put_text (csv, result->method->safe ? "true" : "false");
  put_time (csv, snapshot->graphs[task->graph].deadline);
  put_time (csv, answer->wcrt);
  put_time (csv, answer->observed);
  put_text (csv, sl_verdict_to_string (answer->verdict));
  put_text (csv, answer->reason);
  put_time (csv, task->deadline);
  put_range (csv, result->tasks[t].release);
  put_range (csv, result->tasks[t].start);
  put_range (csv, result->tasks[t].finish);
  g_string_append (csv, critical);
  g_string_append (csv, snapshot->n_chains > 0 ? ",,,\n" : "\n");
}

static void
write_graph (GString *csv, const SlResult *result, int g, const SlResultsOptions *options)
{
  const SlSnapshotGraph *graph = &result->snapshot->graphs[g];
  g_autoptr (SlExplanation) explanation = sl_results_explain (result, g, options);
  g_autofree gboolean *critical = g_new0 (gboolean, graph->n_tasks);

  for (guint i = 0; explanation && i < explanation->path->len; i++)
    critical[g_array_index (explanation->path, int, i) - graph->first_task] = TRUE;
  for (int i = 0; i < graph->n_tasks; i++)
    write_row (csv, result, graph->first_task + i, !explanation ? "" : critical[i] ? "true" : "false");
}

/* The limit stands for the deadline, and the bound for the WCRT. */
static void
write_latency (GString *csv, const SlResult *result, int c, SlLatency l)
{
  const SlSnapshotChain *chain = &result->snapshot->chains[c];
  const SlLatencyResult *latency = &result->chains[c].latencies[l];

  g_string_append (csv, ",,,,");
  put_text (csv, sl_unit_to_string (result->snapshot->unit));
  put_text (csv, result->method->name);
  put_text (csv, result->method->safe ? "true" : "false");
  put_time (csv, chain->limits[l]);
  put_time (csv, latency->bound);
  put_time (csv, latency->observed);
  put_text (csv, chain->limits[l] == SL_TIME_NONE
                     ? NULL
                     : sl_verdict_to_string (sl_result_latency_verdict (result, c, l)));
  put_text (csv, latency->reason);
  g_string_append (csv, ",,,,,,,,");
  put_text (csv, chain->name);
  put_text (csv, sl_latency_to_string (l));
  sl_csv_append_time (csv, latency->best);
  g_string_append_c (csv, '\n');
}

gboolean
sl_results_append_csv (GString *csv, const SlResult *result, const SlResultsOptions *options, GError **error)
{
  g_string_append (csv, result->snapshot->n_chains > 0 ? HEADER CHAIN_HEADER "\n" : HEADER "\n");
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    {
      write_graph (csv, result, g, options);
      if (!sl_results_drain (csv, options, FALSE, error))
        return FALSE;
    }
  for (int c = 0; c < result->snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES; l++)
      write_latency (csv, result, c, l);
  return sl_results_drain (csv, options, TRUE, error);
}

void
sl_csv_append_chain_limit (GString *csv, const SlSnapshot *snapshot, SlDeadline deadline)
{
  put_text (g_string_append_c (csv, ','), deadline.chain < 0 ? NULL : snapshot->chains[deadline.chain].name);
  sl_csv_append_text (csv, deadline.chain < 0 ? NULL : sl_latency_to_string (deadline.latency));
}
