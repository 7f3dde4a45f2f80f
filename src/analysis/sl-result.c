#include "analysis/sl-result.h"

#include "analysis/sl-method.h"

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

static void
judge_graph (SlResult *result, int g)
{
  const SlSnapshotGraph *graph = &result->snapshot->graphs[g];
  SlGraphResult *answer = &result->graphs[g];
  gboolean proved =
      result->method->safe && answer->wcrt != SL_TIME_UNBOUNDED && answer->wcrt <= graph->deadline;
  gboolean missed = answer->observed > graph->deadline;

  answer->refuted |= answer->observed > answer->wcrt;
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      SlTime deadline = result->snapshot->tasks[t].deadline;
      const SlTaskResult *task = &result->tasks[t];

      answer->refuted |= task->observed > task->finish.latest;
      if (deadline != SL_TIME_NONE)
        {
          proved &= task->finish.latest <= deadline;
          missed |= task->observed > deadline;
        }
    }
  if (missed)
    answer->verdict = SL_VERDICT_MISSES;
  else
    answer->verdict = proved && !answer->refuted ? SL_VERDICT_MEETS : SL_VERDICT_UNPROVEN;
}

void
sl_result_judge (SlResult *result)
{
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    judge_graph (result, g);

  /* The graphs' bounds rest on each other, so one that is refuted withdraws every proof. */
  if (sl_result_self_check_failed (result))
    for (int g = 0; g < result->snapshot->n_graphs; g++)
      result->graphs[g].verdict = MAX (result->graphs[g].verdict, SL_VERDICT_UNPROVEN);
}

SlVerdict
sl_result_verdict (const SlResult *result)
{
  SlVerdict worst = SL_VERDICT_MEETS;

  for (int g = 0; g < result->snapshot->n_graphs; g++)
    worst = MAX (worst, result->graphs[g].verdict);
  return worst;
}

gboolean
sl_result_self_check_failed (const SlResult *result)
{
  for (int g = 0; result->method->safe && g < result->snapshot->n_graphs; g++)
    if (result->graphs[g].refuted)
      return TRUE;
  return FALSE;
}

SlExplanation *
sl_result_explain (const SlResult *result, int task)
{
  if (!result->state || result->tasks[task].finish.latest == SL_TIME_UNBOUNDED)
    return NULL;
  return result->state->explain (result, task);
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
