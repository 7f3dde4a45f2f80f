/* What must hold of any system, on random ones that mix the features of format 2. */
#include "analysis/search/sl-explorer.h"
#include "sl-adversary.h"
#include "sl-search-test.h"

/* Larger ones take the analysis too long for a test. The soak has them. */
static SlSnapshot *
draw_small (guint64 seed)
{
  SlSketch sketch =
      sl_sketch_random_with (seed, seed % 2 ? SL_SKETCH_TINY : SL_SKETCH_ANY, SL_SKETCH_ALL_FEATURES);

  while (sketch.n_tasks > 7)
    sketch = sl_sketch_without_task (sketch, (int) (seed % sketch.n_tasks));
  return sl_sketch_to_snapshot (&sketch, seed, NULL);
}

static void
test_safety (gconstpointer method)
{
  SlFeatures seen = 0;

  for (guint64 seed = 0; seed < 500; seed++)
    {
      g_autoptr (SlSnapshot) snapshot = draw_small (seed);
      g_autoptr (SlResult) result = sl_analyze (snapshot, sl_method_find (method), NULL, NULL);

      seen |= sl_snapshot_features (snapshot);
      sl_test_assert_unrefuted (result, 4, 0.5, seed);
    }
  g_assert_cmphex (seen, ==, SL_SKETCH_ALL_FEATURES);
  g_assert_cmphex (SL_SIMULATOR_FEATURES, ==, SL_SKETCH_ALL_FEATURES);
}

/* The search plays only what can delay its target, and a replay plays all. */
static void
test_scenarios_replay (void)
{
  for (guint64 seed = 0; seed < 120; seed++)
    {
      SlSketch sketch = sl_sketch_random_with (seed, SL_SKETCH_ANY, SL_SKETCH_ALL_FEATURES);
      SlSearchOptions options = {
        .seed = seed, .steps = 1 + (gint64) seed % 60, .random = seed % 7 == 0, .threads = 1
      };
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
      g_autoptr (SlResult) bounds = sl_test_no_bounds (snapshot);
      g_autoptr (SlResult) result = sl_search (bounds, &options, NULL);

      sl_test_check_scenarios (result);
    }
}

/* The explorer and the simulator share no dispatcher, so each checks the other. */
static void
test_exact (void)
{
  int n_answered = 0, n_graphs = 0;

  for (guint64 seed = 0; seed < 200; seed++)
    {
      SlSketch sketch = sl_sketch_random_with (seed, SL_SKETCH_TINY, SL_EXPLORER_FEATURES);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
      g_autoptr (SlResult) exact = sl_test_exact (snapshot);
      g_autoptr (SlResult) hpa = sl_analyze (snapshot, NULL, NULL, NULL);

      sl_test_assert_unrefuted (exact, 1, 0.5, seed);
      for (int t = 0; t < snapshot->n_tasks; t++)
        if (exact->tasks[t].finish.latest != SL_TIME_UNBOUNDED)
          sl_test_assert_within (&exact->tasks[t], &hpa->tasks[t]);
      for (int g = 0; g < snapshot->n_graphs; g++, n_graphs++)
        if (exact->graphs[g].wcrt != SL_TIME_UNBOUNDED)
          {
            const SlGraphResult *answer = &exact->graphs[g];

            n_answered++;
            g_assert_cmpint (sl_test_replay (snapshot, answer->scenario, g), ==, answer->observed);
            if (answer->scenario->ties->len == 0 && answer->verdict != SL_VERDICT_MISSES)
              g_assert_cmpint (answer->observed, ==, answer->wcrt);
          }
    }
  g_assert_cmpint (n_answered, >, n_graphs * 3 / 4);
}

/* The adversary must see through a bound that ignores a feature. */
static void
test_adversary (void)
{
  static const SlFeature features[] = {
    SL_FEATURE_SWITCH,      SL_FEATURE_NO_PREEMPTION, SL_FEATURE_COOPERATIVE, SL_FEATURE_CEILING,
    SL_FEATURE_INHERITANCE, SL_FEATURE_SPIN,          SL_FEATURE_BLOCKING,    SL_FEATURE_DELAY,
    SL_FEATURE_SLOTS,       SL_FEATURE_EDF,
  };

  for (gsize i = 0; i < G_N_ELEMENTS (features); i++)
    {
      int n_found = 0;

      for (guint64 seed = 0; seed < 40; seed++)
        {
          SlSketch sketch = sl_sketch_random_with (seed, SL_SKETCH_TINY, features[i]), plain = sketch;
          g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, 0, NULL);
          g_autoptr (SlResult) wrong = sl_test_no_bounds (snapshot);
          g_autoptr (SlSnapshot) without = NULL;
          g_autoptr (SlResult) bounds = NULL;
          g_autofree char *fault = NULL;

          for (int p = 0; p < plain.n_pes; p++)
            plain.pes[p] = (SlSketchPe){ plain.pes[p].policy == SL_POLICY_EDF ? SL_POLICY_PREEMPTIVE
                                                                              : plain.pes[p].policy };
          for (SlSketchTask *task = plain.tasks; task < plain.tasks + plain.n_tasks; task++)
            *task = (SlSketchTask){ task->graph, task->pe,   task->priority,
                                    task->bcet,  task->wcet, task->predecessors };
          without = sl_sketch_to_snapshot (&plain, 0, NULL);
          bounds = sl_analyze (without, NULL, NULL, NULL);
          memcpy (wrong->tasks, bounds->tasks, snapshot->n_tasks * sizeof *wrong->tasks);
          fault = sl_adversary_attack (wrong, 4, 0.5, seed).fault;
          n_found += fault != NULL;
        }
      g_test_message ("feature %#x: %d of 40", features[i], n_found);
      g_assert_cmpint (n_found, >=, 3);
    }
}

static SlTime
greatest_time (const SlSketch *sketch)
{
  SlTime greatest = 1;

  for (int p = 0; p < sketch->n_pes; p++)
    greatest = MAX (greatest, MAX (sketch->pes[p].cycle, 2 * sketch->pes[p].switch_time));
  for (const SlSketchGraph *graph = sketch->graphs; graph < sketch->graphs + sketch->n_graphs; graph++)
    greatest = MAX (MAX (greatest, graph->period + graph->spare_gap),
                    MAX (MAX (graph->jitter, graph->offset), graph->deadline));
  for (const SlSketchTask *task = sketch->tasks; task < sketch->tasks + sketch->n_tasks; task++)
    greatest = MAX (MAX (greatest, task->wcet + 2), MAX (task->max_delay, task->blocking));
  return greatest;
}

/* Whatever the search shows is legal, also where most schedules do not fit in 64 bits. */
static void
test_near_the_limit (void)
{
  for (guint64 seed = 0; seed < 400; seed++)
    {
      SlSketch sketch = sl_sketch_random_with (seed, SL_SKETCH_TINY, SL_SKETCH_ALL_FEATURES);
      SlSketch larger = sl_sketch_scale (sketch, ((G_MAXINT64 - 1) >> seed % 30) / greatest_time (&sketch));
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&larger, 0, NULL);
      g_autoptr (SlResult) bounds = sl_analyze (snapshot, sl_method_find ("holistic"), NULL, NULL);
      g_autoptr (SlResult) result =
          sl_search (bounds, &(SlSearchOptions){ .seed = seed, .steps = 100, .threads = 1 }, NULL);

      g_assert_false (sl_result_self_check_failed (result));
      for (int g = 0; g < snapshot->n_graphs; g++)
        if (result->graphs[g].scenario)
          g_assert_cmpint (sl_test_replay (snapshot, result->graphs[g].scenario, g), ==,
                           result->graphs[g].observed);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/mixtures/safety/hpa", "hpa", test_safety);
  g_test_add_data_func ("/mixtures/safety/holistic", "holistic", test_safety);
  g_test_add_func ("/mixtures/scenarios-replay", test_scenarios_replay);
  g_test_add_func ("/mixtures/simulated-exact-hpa", test_exact);
  g_test_add_func ("/mixtures/adversary", test_adversary);
  g_test_add_func ("/mixtures/near-the-limit", test_near_the_limit);
  return g_test_run ();
}
