/* Verdicts: "meets" needs a proof, and "misses" a schedule of the system as it really is. */
#include "analysis/sl-method.h"
#include "analysis/sl-reach.h"

static SlVerdict
conclude (gboolean proved, gboolean missed)
{
  if (missed)
    return SL_VERDICT_MISSES;
  return proved ? SL_VERDICT_MEETS : SL_VERDICT_UNPROVEN;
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
  answer->excused = FALSE;
  answer->verdict = conclude (proved && !answer->refuted, missed);
}

static void
judge_chain (SlResult *result, int c)
{
  SlChainResult *answer = &result->chains[c];
  gboolean proved = result->method->safe, missed = FALSE;

  for (int l = 0; l < SL_N_LATENCIES; l++)
    {
      const SlLatencyResult *latency = &answer->latencies[l];
      SlTime limit = result->snapshot->chains[c].limits[l];

      answer->refuted |= latency->observed > latency->bound;
      if (limit != SL_TIME_NONE)
        {
          proved &= latency->bound != SL_TIME_UNBOUNDED && latency->bound <= limit;
          missed |= latency->observed > limit;
        }
    }
  answer->excused = FALSE;
  answer->verdict = conclude (proved && !answer->refuted, missed);
}

static void
excuse (SlVerdict *verdict, gboolean *excused)
{
  *excused |= *verdict == SL_VERDICT_MISSES;
  *verdict = MIN (*verdict, SL_VERDICT_UNPROVEN);
}

static void
excuse_what_is_overstated (SlResult *result)
{
  const SlSnapshot *snapshot = result->snapshot;
  g_autofree int *touched = g_new0 (int, snapshot->n_tasks);

  for (int t = 0; t < snapshot->n_tasks; t++)
    touched[t] = snapshot->tasks[t].overstated || snapshot->graphs[snapshot->tasks[t].graph].overstated;
  sl_reach_spread (snapshot, touched, FALSE);
  for (int t = 0; t < snapshot->n_tasks; t++)
    if (touched[t])
      excuse (&result->graphs[snapshot->tasks[t].graph].verdict,
              &result->graphs[snapshot->tasks[t].graph].excused);
  for (int c = 0; c < snapshot->n_chains; c++)
    for (int i = 0; i < snapshot->chains[c].n_steps; i++)
      if (touched[snapshot->chains[c].steps[i]])
        excuse (&result->chains[c].verdict, &result->chains[c].excused);
}

void
sl_result_judge (SlResult *result)
{
  const SlSnapshot *snapshot = result->snapshot;

  for (int g = 0; g < snapshot->n_graphs; g++)
    judge_graph (result, g);
  for (int c = 0; c < snapshot->n_chains; c++)
    judge_chain (result, c);
  if (sl_result_verdict (result) == SL_VERDICT_MISSES)
    excuse_what_is_overstated (result);
  if (!sl_result_self_check_failed (result))
    return;

  /* The bounds rest on each other, so one that is refuted withdraws every proof. */
  for (int g = 0; g < snapshot->n_graphs; g++)
    result->graphs[g].verdict = MAX (result->graphs[g].verdict, SL_VERDICT_UNPROVEN);
  for (int c = 0; c < snapshot->n_chains; c++)
    result->chains[c].verdict = MAX (result->chains[c].verdict, SL_VERDICT_UNPROVEN);
}

SlVerdict
sl_result_latency_verdict (const SlResult *result, int c, SlLatency l)
{
  const SlLatencyResult *latency = &result->chains[c].latencies[l];
  SlTime limit = result->snapshot->chains[c].limits[l];

  if (result->chains[c].verdict == SL_VERDICT_MEETS)
    return SL_VERDICT_MEETS;
  return conclude (result->method->safe && latency->bound != SL_TIME_UNBOUNDED && latency->bound <= limit &&
                       !sl_result_self_check_failed (result),
                   limit != SL_TIME_NONE && latency->observed > limit && !result->chains[c].excused);
}

gboolean
sl_chain_has_limit (const SlSnapshotChain *chain)
{
  return chain->limits[SL_LATENCY_REACTION] != SL_TIME_NONE || chain->limits[SL_LATENCY_AGE] != SL_TIME_NONE;
}

SlVerdict
sl_result_verdict (const SlResult *result)
{
  SlVerdict worst = SL_VERDICT_MEETS;

  for (int g = 0; g < result->snapshot->n_graphs; g++)
    worst = MAX (worst, result->graphs[g].verdict);
  for (int c = 0; c < result->snapshot->n_chains; c++)
    if (sl_chain_has_limit (&result->snapshot->chains[c]))
      worst = MAX (worst, result->chains[c].verdict);
  return worst;
}

gboolean
sl_result_self_check_failed (const SlResult *result)
{
  gboolean refuted = FALSE;

  for (int g = 0; g < result->snapshot->n_graphs; g++)
    refuted |= result->graphs[g].refuted;
  for (int c = 0; c < result->snapshot->n_chains; c++)
    refuted |= result->chains[c].refuted;
  return refuted && result->method->safe;
}
