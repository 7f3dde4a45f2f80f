#include "analysis/sl-result.h"

#include "analysis/sl-method.h"
#include "analysis/sl-tighten.h"

static void
clear_explanation (gpointer data)
{
  SlExplanation *explanation = data;

  g_array_unref (explanation->path);
  g_array_unref (explanation->parts);
}

SlExplanation *
sl_explanation_new (void)
{
  SlExplanation *explanation = g_atomic_rc_box_new0 (SlExplanation);

  explanation->path = g_array_new (FALSE, FALSE, sizeof (int));
  explanation->parts = g_array_new (FALSE, FALSE, sizeof (SlPart));
  return explanation;
}

SlExplanation *
sl_explanation_ref (const SlExplanation *explanation)
{
  return g_atomic_rc_box_acquire ((SlExplanation *) explanation);
}

void
sl_explanation_unref (SlExplanation *explanation)
{
  g_atomic_rc_box_release_full (explanation, clear_explanation);
}

SlResult *
sl_result_new (const SlSnapshot *snapshot, const SlMethod *method)
{
  const SlRange any = { 0, SL_TIME_UNBOUNDED };
  SlResult *result = g_atomic_rc_box_new0 (SlResult);

  result->snapshot = sl_snapshot_ref (snapshot);
  result->method = method;
  result->graphs = g_new (SlGraphResult, snapshot->n_graphs);
  result->tasks = g_new (SlTaskResult, snapshot->n_tasks);
  for (int g = 0; g < snapshot->n_graphs; g++)
    result->graphs[g] = (SlGraphResult){ .wcrt = SL_TIME_UNBOUNDED,
                                         .verdict = SL_VERDICT_UNPROVEN,
                                         .observed = SL_TIME_NONE };
  for (int t = 0; t < snapshot->n_tasks; t++)
    result->tasks[t] = (SlTaskResult){ any, any, any, SL_TIME_NONE };
  result->chains = g_new0 (SlChainResult, snapshot->n_chains);
  for (int c = 0; c < snapshot->n_chains; c++)
    {
      result->chains[c].verdict = SL_VERDICT_UNPROVEN;
      for (int l = 0; l < SL_N_LATENCIES; l++)
        result->chains[c].latencies[l] =
            (SlLatencyResult){ .bound = SL_TIME_UNBOUNDED, .observed = SL_TIME_NONE };
    }
  return result;
}

SlResult *
sl_result_copy (const SlResult *result)
{
  SlResult *copy = sl_result_new (result->snapshot, result->method);

  for (int t = 0; t < result->snapshot->n_tasks; t++)
    copy->tasks[t] = result->tasks[t];
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    {
      SlGraphResult *graph = &copy->graphs[g];

      *graph = result->graphs[g];
      graph->reason = g_strdup (graph->reason);
      if (graph->explanation)
        sl_explanation_ref (graph->explanation);
      if (graph->scenario)
        sl_scenario_ref (graph->scenario);
    }
  for (int c = 0; c < result->snapshot->n_chains; c++)
    {
      copy->chains[c] = result->chains[c];
      for (int l = 0; l < SL_N_LATENCIES; l++)
        {
          SlLatencyResult *latency = &copy->chains[c].latencies[l];

          latency->reason = g_strdup (latency->reason);
          if (latency->steps)
            g_array_ref (latency->steps);
          if (latency->scenario)
            sl_scenario_ref (latency->scenario);
        }
    }
  if (result->state)
    copy->state = g_atomic_rc_box_acquire (result->state);
  return copy;
}

static void
clear_result (gpointer data)
{
  SlResult *result = data;

  for (int g = 0; g < result->snapshot->n_graphs; g++)
    {
      g_free (result->graphs[g].reason);
      g_clear_pointer (&result->graphs[g].explanation, sl_explanation_unref);
      g_clear_pointer (&result->graphs[g].scenario, sl_scenario_unref);
    }
  for (int c = 0; c < result->snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES; l++)
      {
        g_free (result->chains[c].latencies[l].reason);
        g_clear_pointer (&result->chains[c].latencies[l].steps, g_array_unref);
        g_clear_pointer (&result->chains[c].latencies[l].scenario, sl_scenario_unref);
      }
  g_free (result->chains);
  if (result->state)
    g_atomic_rc_box_release_full (result->state, result->state->clear);
  g_free (result->graphs);
  g_free (result->tasks);
  sl_snapshot_unref (result->snapshot);
}

SlResult *
sl_result_ref (const SlResult *result)
{
  return g_atomic_rc_box_acquire ((SlResult *) result);
}

void
sl_result_unref (SlResult *result)
{
  g_atomic_rc_box_release_full (result, clear_result);
}

SlExplanation *
sl_result_explain (const SlResult *result, int task)
{
  SlExplanation *explanation;

  if (!result->state || result->tasks[task].finish.latest == SL_TIME_UNBOUNDED)
    return NULL;
  explanation = result->state->explain (result, task);
  if (explanation)
    sl_explanation_shorten (explanation, result->tasks[task].finish.latest);
  return explanation;
}

SlExplanation *
sl_result_explain_graph (const SlResult *result, int g)
{
  const SlSnapshotGraph *graph = &result->snapshot->graphs[g];
  int last = graph->n_tasks - 1;

  if (result->graphs[g].explanation)
    return sl_explanation_ref (result->graphs[g].explanation);
  while (last > 0 && result->tasks[graph->order[last]].finish.latest != result->graphs[g].wcrt)
    last--;
  return sl_result_explain (result, graph->order[last]);
}

const char *
sl_latency_to_string (SlLatency latency)
{
  return latency == SL_LATENCY_REACTION ? "reaction" : "age";
}

const char *
sl_verdict_to_string (SlVerdict verdict)
{
  static const char *const words[] = { "meets", "unproven", "misses" };

  return words[verdict];
}

const char *
sl_part_kind_to_string (SlPartKind kind)
{
  static const char *const words[] = { "jitter",   "execution", "preemption", "blocking", "backlog",
                                       "overhead", "spin",      "delay",      "slot" };

  return words[kind];
}
