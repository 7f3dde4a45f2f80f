#include "analysis/sl-coverage.h"

#include <glib/gi18n.h>

#include "analysis/sl-method.h"
#include "analysis/sl-reach.h"

static SlFeatures
find_uncovered (const SlSnapshot *snapshot, int task, SlFeatures covers)
{
  return sl_snapshot_task_features (snapshot, task) & ~(covers | SL_CHAIN_FEATURES);
}

/* A method may use any bound of a rival's graph to order that graph's jobs, so a gap takes whole graphs. */
int *
sl_coverage_find_gaps (const SlSnapshot *snapshot, SlFeatures covers)
{
  g_autofree int *marks = NULL;
  int *gaps;

  if ((covers | SL_CHAIN_FEATURES) == (1U << SL_N_FEATURES) - 1)
    return NULL;
  for (int t = 0; t < snapshot->n_tasks; t++)
    if (find_uncovered (snapshot, t, covers))
      {
        marks = marks ? marks : g_new0 (int, snapshot->n_tasks);
        marks[t] = t + 1;
      }
  if (!marks)
    return NULL;
  sl_reach_spread (snapshot, marks, TRUE);
  gaps = g_new0 (int, snapshot->n_graphs);
  for (int t = snapshot->n_tasks - 1; t >= 0; t--)
    if (!gaps[snapshot->tasks[t].graph] || marks[t] == t + 1)
      gaps[snapshot->tasks[t].graph] = marks[t];
  return gaps;
}

static char *
describe_gap (const SlResult *result, int g, int cause, SlFeatures covers)
{
  const SlSnapshot *snapshot = result->snapshot;
  const SlSnapshotTask *task = &snapshot->tasks[cause];
  g_autofree char *features = sl_features_describe (find_uncovered (snapshot, cause, covers));

  if (task->graph == g)
    return g_strdup_printf (_ ("The method %s does not cover what “%s” runs with: %s"), result->method->name,
                            task->name, features);
  return g_strdup_printf (_ ("It can be delayed by “%s” of “%s”, and the method %s does not cover what that "
                             "runs with: %s"),
                          task->name, snapshot->graphs[task->graph].name, result->method->name, features);
}

void
sl_coverage_withdraw (SlResult *result, const int *gaps, SlFeatures covers)
{
  const SlRange any = { 0, SL_TIME_UNBOUNDED };

  for (int g = 0; g < result->snapshot->n_graphs; g++)
    {
      const SlSnapshotGraph *graph = &result->snapshot->graphs[g];
      SlGraphResult *answer = &result->graphs[g];

      if (!gaps[g])
        continue;
      g_free (answer->reason);
      answer->reason = describe_gap (result, g, gaps[g] - 1, covers);
      answer->observed = SL_TIME_NONE;
      g_clear_pointer (&answer->explanation, sl_explanation_unref);
      g_clear_pointer (&answer->scenario, sl_scenario_unref);
      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        result->tasks[t] = (SlTaskResult){ any, any, any, SL_TIME_NONE };
    }
}
