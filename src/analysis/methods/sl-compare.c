#include "analysis/methods/sl-compare.h"

#include <math.h>

/* `exact` gives up on most systems, and nobody should wait long to hear that. */
#define EXACT_SECONDS 3
/* Of the progress; the search has the rest. */
#define SHARE_OF_METHODS 0.4

static void
tell_progress (const SlCompareOptions *options, double fraction)
{
  if (options->search.progress)
    options->search.progress (fraction, options->search.progress_data);
}

static void
tell_search_progress (double fraction, gpointer data)
{
  tell_progress (data, SHARE_OF_METHODS + (1 - SHARE_OF_METHODS) * fraction);
}

static void
set_longest (SlGraphResult *graph, SlTime observed, const SlScenario *scenario)
{
  SlScenario *kept = scenario ? sl_scenario_ref (scenario) : NULL;

  g_clear_pointer (&graph->scenario, sl_scenario_unref);
  graph->scenario = kept;
  graph->observed = observed;
}

/* A method that proves its answer with a scenario may know a longer schedule than the search. */
static void
gather_scenarios (SlResult *seen, const SlResult *result)
{
  for (int g = 0; g < seen->snapshot->n_graphs; g++)
    {
      const SlGraphResult *graph = &result->graphs[g];

      if (graph->scenario && graph->wcrt != SL_TIME_UNBOUNDED && graph->wcrt > seen->graphs[g].observed)
        set_longest (&seen->graphs[g], graph->wcrt, graph->scenario);
    }
}

static void
confront (SlResult *result, const SlResult *seen)
{
  for (int g = 0; g < seen->snapshot->n_graphs; g++)
    set_longest (&result->graphs[g], seen->graphs[g].observed, seen->graphs[g].scenario);
  /* Only the graphs' bounds are shown, so only the self-check looks at the tasks. */
  for (int t = 0; result->method->safe && t < seen->snapshot->n_tasks; t++)
    result->tasks[t].observed = seen->tasks[t].observed;
  for (int c = 0; c < seen->snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES; l++)
      {
        const SlLatencyResult *longest = &seen->chains[c].latencies[l];
        SlLatencyResult *latency = &result->chains[c].latencies[l];

        g_clear_pointer (&latency->scenario, sl_scenario_unref);
        latency->scenario = longest->scenario ? sl_scenario_ref (longest->scenario) : NULL;
        latency->observed = longest->observed;
      }
  sl_result_judge (result);
}

static gboolean
run_methods (SlComparison *self, const SlCompareOptions *options, GCancellable *cancellable)
{
  const SlAnalysisOptions analysis = { .max_seconds = options->exact_seconds > 0 ? options->exact_seconds
                                                                                 : EXACT_SECONDS };
  int n_methods;
  const SlMethod *methods = sl_method_list (&n_methods);

  g_assert (n_methods > 0);
  self->results = g_new (SlResult *, n_methods);
  for (int m = 0; m < n_methods; m++)
    {
      SlResult *result;

      tell_progress (options, SHARE_OF_METHODS * m / n_methods);
      result = sl_analyze (self->snapshot, &methods[m], &analysis, cancellable);
      if (!result)
        return FALSE;
      self->results[self->n_results++] = result;
    }
  return TRUE;
}

SlComparison *
sl_compare (const SlSnapshot *snapshot, const SlCompareOptions *options, GCancellable *cancellable)
{
  SlCompareOptions given = options ? *options : (SlCompareOptions){ 0 };
  SlSearchOptions search = given.search;
  g_autoptr (SlComparison) self = g_atomic_rc_box_new0 (SlComparison);
  g_autoptr (SlResult) seen = NULL;

  self->snapshot = sl_snapshot_ref (snapshot);
  search.progress = tell_search_progress;
  search.progress_data = &given;
  if (!run_methods (self, &given, cancellable))
    return NULL;
  seen = sl_search (self->results[0], &search, cancellable);
  if (!seen)
    return NULL;
  for (int m = 0; m < self->n_results; m++)
    gather_scenarios (seen, self->results[m]);
  for (int m = 0; m < self->n_results; m++)
    confront (self->results[m], seen);
  return g_steal_pointer (&self);
}

static void
clear_comparison (gpointer data)
{
  SlComparison *self = data;

  for (int m = 0; m < self->n_results; m++)
    sl_result_unref (self->results[m]);
  g_free (self->results);
  sl_snapshot_unref (self->snapshot);
}

SlComparison *
sl_comparison_ref (const SlComparison *self)
{
  return g_atomic_rc_box_acquire ((SlComparison *) self);
}

void
sl_comparison_unref (SlComparison *self)
{
  g_atomic_rc_box_release_full (self, clear_comparison);
}

double
sl_comparison_ratio (const SlResult *result, int g)
{
  const SlGraphResult *graph = &result->graphs[g];

  return graph->wcrt == SL_TIME_UNBOUNDED || graph->observed <= 0
             ? NAN
             : (double) graph->wcrt / (double) graph->observed;
}

const SlResult *
sl_comparison_find_failure (const SlComparison *self)
{
  for (int m = 0; m < self->n_results; m++)
    if (sl_result_self_check_failed (self->results[m]))
      return self->results[m];
  return NULL;
}
