#include "analysis/chains/sl-chains.h"

#include <glib/gi18n.h>

#include "analysis/chains/sl-chain-private.h"
#include "analysis/sl-method.h"

typedef struct
{
  const SlResult *result;
  const SlLevel *levels;
  int n_steps;
  SlChainStep *steps;
  SlTime *stale; /* for each step */
} Chain;

static SlChainStep
describe_step (const SlResult *result, int t)
{
  const SlSnapshot *snapshot = result->snapshot;
  const SlSnapshotTask *task = &snapshot->tasks[t];
  const SlSnapshotGraph *graph = &snapshot->graphs[task->graph];
  SlChainStep step = { t, graph, result->tasks[t].start, result->tasks[t].finish, task->bcet, graph->period };

  if (task->let)
    {
      step.least = sl_snapshot_due (snapshot, t);
      step.read = (SlRange){ 0, 0 };
      step.write = (SlRange){ MAX (step.write.earliest, step.least), MAX (step.write.latest, step.least) };
    }
  if (graph->sporadic)
    {
      step.timebase = -1;
      step.gap = graph->max_gap == SL_TIME_NONE ? SL_TIME_UNBOUNDED : MAX (graph->max_gap, graph->period);
    }
  else if (graph->clock >= 0)
    {
      step.timebase = graph->clock;
      step.offset = graph->offset % graph->period;
    }
  else
    step.timebase = snapshot->n_clocks + task->graph;
  return step;
}

/* Why a chain has neither bound, or NULL. */
static char *
find_obstacle (const Chain *chain)
{
  const SlResult *result = chain->result;

  if (!(result->method->covers & SL_FEATURE_CHAIN))
    return g_strdup_printf (_ ("The method %s does not cover cause-effect chains"), result->method->name);
  for (const SlChainStep *step = chain->steps; step < chain->steps + chain->n_steps; step++)
    if (step->write.latest == SL_TIME_UNBOUNDED)
      {
        const SlSnapshotTask *task = &result->snapshot->tasks[step->task];
        const char *reason = result->graphs[task->graph].reason;

        return g_strdup_printf (_ ("“%s” of “%s” has no bound: %s"), task->name, step->graph->name,
                                reason ? reason : _ ("The bound does not fit in 64 bits"));
      }
  return NULL;
}

/* The age does not wait for the next job of the last step, nor for one that an edge leads to. */
static char *
explain_missing_bound (const Chain *chain, SlLatency latency)
{
  for (int i = 0; i < chain->n_steps; i++)
    {
      gboolean waited_for =
          i + 1 < chain->n_steps ? chain->stale[i + 1] == SL_TIME_UNBOUNDED : latency == SL_LATENCY_REACTION;

      if (waited_for && chain->steps[i].gap == SL_TIME_UNBOUNDED)
        return g_strdup_printf (
            _ ("“%s” is sporadic and has no max-gap, so its next activation may never come"),
            chain->steps[i].graph->name);
    }
  return g_strdup (_ ("The bound does not fit in 64 bits"));
}

/* The last step's stale job has missed a write, and so has read early. It cannot also finish at its latest,
 * unless it can run that long. */
static SlTime
bound_age_by_run_time (const Chain *chain)
{
  const SlChainStep *last = &chain->steps[chain->n_steps - 1];
  SlTime run_time = sl_find_run_time (chain->result, chain->levels, last), write;
  g_autofree SlTime *stale = NULL;

  if (chain->n_steps == 1)
    return run_time;
  write = MIN (sl_time_add (last->handover.read, run_time), last->handover.write);
  stale = g_new0 (SlTime, chain->n_steps);
  sl_follow_stale_jobs (chain->steps, chain->n_steps - 1, stale);
  return sl_time_add (sl_time_add (stale[chain->n_steps - 2], last[-1].gap),
                      sl_time_add (write, -chain->steps[0].read.earliest));
}

/* Cuts @bound at the earliest release and the latest write of the job that carries the data in each step.
 * That is the first fresh job for the reaction, and the last stale one for the age. */
static GArray *
explain_steps (const Chain *chain, SlLatency latency, SlTime bound)
{
  GArray *parts = g_array_sized_new (FALSE, FALSE, sizeof (SlStepPart), chain->n_steps);

  SlTime reached = 0;

  for (int i = 0; i < chain->n_steps; i++)
    {
      const SlChainStep *step = &chain->steps[i];
      const SlTaskResult *task = &chain->result->tasks[step->task];
      SlTime activation =
          sl_time_add (sl_time_add (chain->stale[i], latency == SL_LATENCY_REACTION ? step->gap : 0),
                       -chain->steps[0].read.earliest);
      SlTime begin = sl_time_add (activation, MIN (task->release.earliest, step->read.earliest));
      SlTime end = i + 1 < chain->n_steps ? sl_time_add (activation, step->write.latest) : bound;
      SlStepPart part;

      begin = CLAMP (begin, reached, bound);
      end = CLAMP (end, begin, bound);
      part = (SlStepPart){ begin - reached, end - begin };
      g_array_append_val (parts, part);
      reached = end;
    }
  return parts;
}

static void
bound_latencies (Chain *chain, SlLatencyResult *latencies)
{
  const SlChainStep *last = &chain->steps[chain->n_steps - 1];
  SlTime age, by_run_time;

  for (int i = 1; i < chain->n_steps; i++)
    chain->steps[i].handover = sl_find_handover (chain->result, &chain->steps[i - 1], &chain->steps[i]);
  sl_follow_stale_jobs (chain->steps, chain->n_steps, chain->stale);
  age = sl_time_add (chain->stale[chain->n_steps - 1], last->write.latest - chain->steps[0].read.earliest);
  by_run_time = bound_age_by_run_time (chain);
  latencies[SL_LATENCY_REACTION].bound = sl_time_add (age, last->gap);
  latencies[SL_LATENCY_AGE].bound = MIN (age, by_run_time);
  for (int l = 0; l < SL_N_LATENCIES; l++)
    if (latencies[l].bound == SL_TIME_UNBOUNDED)
      latencies[l].reason = explain_missing_bound (chain, l);
    else
      latencies[l].steps = explain_steps (chain, l, latencies[l].bound);
}

static void
bound_chain (SlResult *result, const SlLevel *levels, int c)
{
  const SlSnapshotChain *given = &result->snapshot->chains[c];
  SlLatencyResult *latencies = result->chains[c].latencies;
  g_autofree SlChainStep *steps = g_new0 (SlChainStep, given->n_steps);
  g_autofree SlTime *stale = g_new0 (SlTime, given->n_steps);
  g_autofree char *obstacle = NULL;
  Chain chain = { result, levels, given->n_steps, steps, stale };
  SlTime best;

  for (int i = 0; i < given->n_steps; i++)
    steps[i] = describe_step (result, given->steps[i]);
  obstacle = find_obstacle (&chain);
  best = result->method->covers & SL_FEATURE_CHAIN ? sl_find_best_latency (steps, given->n_steps) : 0;
  for (int l = 0; l < SL_N_LATENCIES; l++)
    {
      g_free (latencies[l].reason);
      g_clear_pointer (&latencies[l].steps, g_array_unref);
      latencies[l].bound = SL_TIME_UNBOUNDED;
      latencies[l].reason = g_strdup (obstacle);
      latencies[l].best = best;
    }
  if (!obstacle)
    bound_latencies (&chain, latencies);
}

void
sl_chains_bound (SlResult *result)
{
  g_autofree SlLevel *levels = result->snapshot->n_chains > 0 ? sl_levels_new (result->snapshot) : NULL;

  for (int c = 0; c < result->snapshot->n_chains; c++)
    bound_chain (result, levels, c);
}

SlTime *
sl_chains_list_run_times (const SlResult *result)
{
  const SlSnapshot *snapshot = result->snapshot;
  g_autofree SlLevel *levels = snapshot->n_chains > 0 ? sl_levels_new (snapshot) : NULL;
  SlTime *times = g_new (SlTime, snapshot->n_chains + 1);

  for (int c = 0; c < snapshot->n_chains; c++)
    {
      SlChainStep last = describe_step (result, snapshot->chains[c].steps[snapshot->chains[c].n_steps - 1]);

      times[c] =
          last.write.latest == SL_TIME_UNBOUNDED ? SL_TIME_NONE : sl_find_run_time (result, levels, &last);
    }
  return times;
}
