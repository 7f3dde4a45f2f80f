#include "formats/sl-results-private.h"

#include "model/sl-problem.h"

/* Each of these writes some fixed text, and then a value. */

static void
put_string (GString *json, const char *before, const char *text)
{
  g_string_append (json, before);
  sl_json_append_string (json, text);
}

static void
put_time (GString *json, const char *before, SlTime time)
{
  g_string_append (json, before);
  sl_json_append_time (json, time);
}

static void
put_integer (GString *json, const char *before, gint64 value)
{
  g_string_append (json, before);
  sl_append_integer (json, value);
}

static void
put_range (GString *json, const char *before, SlRange range)
{
  put_integer (json, before, range.earliest);
  put_time (json, ", ", range.latest);
  g_string_append_c (json, ']');
}

static void
put_task (GString *json, const char *before, const SlSnapshot *snapshot, int task)
{
  g_string_append (json, before);
  put_string (json, "{\"graph\": ", snapshot->graphs[snapshot->tasks[task].graph].name);
  put_string (json, ", \"task\": ", snapshot->tasks[task].name);
  g_string_append_c (json, '}');
}

void
sl_json_append_deadline (GString *json, const SlSnapshot *snapshot, SlDeadline deadline)
{
  put_string (json, "\"graph\": ", deadline.graph < 0 ? NULL : snapshot->graphs[deadline.graph].name);
  put_string (json, ", \"task\": ", deadline.task < 0 ? NULL : snapshot->tasks[deadline.task].name);
  if (deadline.chain < 0)
    return;
  put_string (json, ", \"chain\": ", snapshot->chains[deadline.chain].name);
  put_string (json, ", \"figure\": ", sl_latency_to_string (deadline.latency));
}

void
sl_json_append_warnings (GString *json, const GPtrArray *warnings)
{
  g_string_append (json, "\"warnings\": [");
  for (guint i = 0; warnings && i < warnings->len; i++)
    put_string (json, i > 0 ? ",\n  " : "\n  ", ((SlProblem *) warnings->pdata[i])->message);
  g_string_append_c (json, ']');
}

static void
write_explanation (GString *json, const SlSnapshot *snapshot, const SlExplanation *explanation)
{
  g_string_append (json, ",\n   \"critical_path\": [");
  for (guint i = 0; i < explanation->path->len; i++)
    put_string (json, i > 0 ? ", " : "", snapshot->tasks[g_array_index (explanation->path, int, i)].name);
  g_string_append (json, "],\n   \"explanation\": [");
  for (guint i = 0; i < explanation->parts->len; i++)
    {
      const SlPart *part = &g_array_index (explanation->parts, SlPart, i);

      put_string (json,
                  i > 0 ? ",\n     {\"kind\": " : "\n     {\"kind\": ", sl_part_kind_to_string (part->kind));
      if (part->task >= 0)
        put_string (json, ", \"task\": ", snapshot->tasks[part->task].name);
      if (part->rival >= 0)
        {
          put_task (json, ", \"by\": ", snapshot, part->rival);
          put_integer (json, ", \"count\": ", part->count);
        }
      if (part->resource)
        put_string (json, ", \"resource\": ",
                    snapshot->resources[sl_snapshot_find_resource (snapshot, part->resource)].name);
      put_integer (json, ", \"time\": ", part->time);
      g_string_append_c (json, '}');
    }
  g_string_append_c (json, ']');
}

static void
write_task (GString *json, const SlSnapshotTask *task, const SlTaskResult *answer)
{
  put_string (json, "\n     {\"name\": ", task->name);
  put_range (json, ", \"release\": [", answer->release);
  put_range (json, ", \"start\": [", answer->start);
  put_range (json, ", \"finish\": [", answer->finish);
  if (task->deadline != SL_TIME_NONE)
    put_time (json, ", \"deadline\": ", task->deadline);
  if (answer->observed != SL_TIME_NONE)
    put_time (json, ", \"observed\": ", answer->observed);
  g_string_append_c (json, '}');
}

static void
write_graph (GString *json, const SlResult *result, int g, const SlExplanation *explanation)
{
  const SlSnapshot *snapshot = result->snapshot;
  const SlSnapshotGraph *graph = &snapshot->graphs[g];
  const SlGraphResult *answer = &result->graphs[g];

  put_string (json, "\n  {\"name\": ", graph->name);
  put_time (json, ", \"deadline\": ", graph->deadline);
  put_time (json, ", \"wcrt\": ", answer->wcrt);
  put_string (json, ", \"verdict\": ", sl_verdict_to_string (answer->verdict));
  if (answer->reason)
    put_string (json, ", \"reason\": ", answer->reason);
  if (answer->observed != SL_TIME_NONE)
    put_time (json, ", \"observed\": ", answer->observed);
  if (answer->refuted)
    g_string_append (json, ", \"refuted\": true");
  if (answer->excused)
    g_string_append (json, ", \"overstated\": true");
  if (explanation)
    write_explanation (json, snapshot, explanation);
  if (answer->scenario)
    sl_json_append_scenario (g_string_append (json, ",\n   "), snapshot, answer->scenario);
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      g_string_append (json, t > graph->first_task ? "," : ",\n   \"tasks\": [");
      write_task (json, &snapshot->tasks[t], &result->tasks[t]);
    }
  g_string_append (json, "]}");
}

static void
write_latency (GString *json, const SlResult *result, int c, SlLatency l)
{
  const SlSnapshot *snapshot = result->snapshot;
  const SlLatencyResult *latency = &result->chains[c].latencies[l];

  put_string (json, ",\n   ", sl_latency_to_string (l));
  put_time (json, ": {\"bound\": ", latency->bound);
  put_time (json, ", \"limit\": ", snapshot->chains[c].limits[l]);
  put_time (json, ", \"best\": ", latency->best);
  if (latency->reason)
    put_string (json, ", \"reason\": ", latency->reason);
  if (latency->observed != SL_TIME_NONE)
    put_time (json, ", \"observed\": ", latency->observed);
  for (guint i = 0; latency->steps && i < latency->steps->len; i++)
    {
      const SlStepPart *part = &g_array_index (latency->steps, SlStepPart, i);

      g_string_append (json, i > 0 ? "," : ", \"explanation\": [");
      put_task (json, "\n     {\"step\": ", snapshot, snapshot->chains[c].steps[i]);
      put_integer (json, ", \"wait\": ", part->wait);
      put_integer (json, ", \"response\": ", part->response);
      g_string_append (json, i + 1 < latency->steps->len ? "}" : "}]");
    }
  if (latency->scenario)
    sl_json_append_scenario (g_string_append (json, ",\n   "), snapshot, latency->scenario);
  g_string_append_c (json, '}');
}

static void
write_chain (GString *json, const SlResult *result, int c)
{
  const SlSnapshotChain *chain = &result->snapshot->chains[c];
  const SlChainResult *answer = &result->chains[c];

  put_string (json, "\n  {\"name\": ", chain->name);
  put_string (json,
              ", \"verdict\": ", sl_chain_has_limit (chain) ? sl_verdict_to_string (answer->verdict) : NULL);
  if (answer->refuted)
    g_string_append (json, ", \"refuted\": true");
  if (answer->excused)
    g_string_append (json, ", \"overstated\": true");
  for (int l = 0; l < SL_N_LATENCIES; l++)
    write_latency (json, result, c, l);
  g_string_append_c (json, '}');
}

gboolean
sl_results_append_json (GString *json, const SlResult *result, const SlResultsOptions *options,
                        GError **error)
{
  put_string (json, "{\"unit\": ", sl_unit_to_string (result->snapshot->unit));
  put_string (json, ", \"method\": ", result->method->name);
  g_string_append (json, result->method->safe ? ", \"safe\": true" : ", \"safe\": false");
  put_string (json, ", \"verdict\": ", sl_verdict_to_string (sl_result_verdict (result)));
  sl_json_append_warnings (g_string_append (json, ", "), options->warnings);
  g_string_append (json, ", \"graphs\": [");
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    {
      g_autoptr (SlExplanation) explanation = sl_results_explain (result, g, options);

      write_graph (g_string_append (json, g > 0 ? "," : ""), result, g, explanation);
      if (!sl_results_drain (json, options, FALSE, error))
        return FALSE;
    }
  g_string_append (json, "],\n \"chains\": [");
  for (int c = 0; c < result->snapshot->n_chains; c++)
    {
      write_chain (g_string_append (json, c > 0 ? "," : ""), result, c);
      if (!sl_results_drain (json, options, FALSE, error))
        return FALSE;
    }
  g_string_append (json, "]}\n");
  return sl_results_drain (json, options, TRUE, error);
}
