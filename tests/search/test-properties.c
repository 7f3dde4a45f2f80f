/* What must hold of any system, on random ones with ties, zero times and jitter beyond the period. */
#include "sl-adversary.h"
#include "sl-search-test.h"

/* The analysis of a sketch, with its tasks in the sketch's order. */
typedef struct
{
  SlTaskResult tasks[SL_SKETCH_MAX_TASKS];
} Bounds;

static Bounds
analyze (const SlSketch *sketch, guint64 shuffle, gboolean exact)
{
  SlId ids[SL_SKETCH_MAX_TASKS] = { 0 };
  g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (sketch, shuffle, ids);
  g_autoptr (SlResult) result = exact ? sl_test_exact (snapshot) : sl_analyze (snapshot, NULL, NULL, NULL);
  Bounds bounds = { 0 };

  for (int t = 0; t < sketch->n_tasks; t++)
    bounds.tasks[t] = result->tasks[sl_snapshot_find_task (snapshot, ids[t])];
  return bounds;
}

static void
assert_same (const SlTaskResult *a, const SlTaskResult *b)
{
  sl_test_assert_within (a, b);
  sl_test_assert_within (b, a);
}

static void
test_order (void)
{
  int n_answered = 0, n_graphs = 0;

  for (guint64 seed = 0; seed < 400; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_TINY);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
      g_autoptr (SlResult) exact = sl_test_exact (snapshot);
      g_autoptr (SlResult) hpa = sl_analyze (snapshot, NULL, NULL, NULL);

      sl_test_assert_unrefuted (exact, 1, 1, seed);
      for (int t = 0; t < snapshot->n_tasks; t++)
        if (exact->tasks[t].finish.latest != SL_TIME_UNBOUNDED)
          sl_test_assert_within (&exact->tasks[t], &hpa->tasks[t]);
      for (int g = 0; g < snapshot->n_graphs; g++, n_graphs++)
        if (exact->graphs[g].wcrt != SL_TIME_UNBOUNDED)
          {
            const SlGraphResult *answer = &exact->graphs[g];

            n_answered++;
            g_assert_cmpint (sl_test_replay (snapshot, answer->scenario, g), ==, answer->observed);
            /* Only an order of ties that changes on the way can beat every scenario. */
            if (answer->scenario->ties->len == 0)
              g_assert_cmpint (answer->observed, ==, answer->wcrt);
          }
    }
  g_assert_cmpint (n_answered, >, n_graphs * 9 / 10);
}

static void
test_safety (void)
{
  for (guint64 seed = 0; seed < 1500; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_ANY);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
      g_autoptr (SlResult) hpa = sl_analyze (snapshot, NULL, NULL, NULL);

      sl_test_assert_unrefuted (hpa, 4, 1, seed);
    }
}

/* A check that cannot fail is none: the adversary must see through a bound that is one unit short. */
static void
test_adversary (void)
{
  int n_planted = 0, n_found = 0;

  for (guint64 seed = 0; seed < 200; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_TINY);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, 0, NULL);
      g_autoptr (SlResult) wrong = sl_test_exact (snapshot);
      SlRange *range = &wrong->tasks[seed % snapshot->n_tasks].finish;
      g_autofree char *fault = NULL;

      if (range->latest == SL_TIME_UNBOUNDED)
        continue;
      range->latest--;
      fault = sl_adversary_attack (wrong, 1, 1, seed).fault;
      n_planted++;
      n_found += fault != NULL;
    }
  g_test_message ("found %d of %d", n_found, n_planted);
  g_assert_cmpint (n_found, >, n_planted * 9 / 10);
}

static void
test_reordering (gconstpointer data)
{
  gboolean exact = GPOINTER_TO_INT (data);

  for (guint64 seed = 1; seed < (exact ? 80 : 1000); seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, exact ? SL_SKETCH_TINY : SL_SKETCH_ANY);
      Bounds plain = analyze (&sketch, 0, exact), shuffled = analyze (&sketch, seed, exact);

      for (int t = 0; t < sketch.n_tasks; t++)
        if (!exact ||
            MAX (plain.tasks[t].finish.latest, shuffled.tasks[t].finish.latest) != SL_TIME_UNBOUNDED)
          assert_same (&plain.tasks[t], &shuffled.tasks[t]);
    }
}

static void
test_scaling (void)
{
  static const SlTime factors[] = { 2, 3, 1000, 1000003 };

  for (guint64 seed = 0; seed < 1000; seed++)
    {
      SlTime factor = factors[seed % G_N_ELEMENTS (factors)];
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_ANY), larger = sl_sketch_scale (sketch, factor);
      Bounds plain = analyze (&sketch, 0, FALSE), scaled = analyze (&larger, 0, FALSE);

      for (int t = 0; t < sketch.n_tasks; t++)
        g_assert_cmpint (scaled.tasks[t].finish.latest, <=,
                         sl_time_multiply (plain.tasks[t].finish.latest, factor));
    }
}

static void
test_unrelated_pe (void)
{
  for (guint64 seed = 0; seed < 600; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_ANY), larger = sketch;
      Bounds before = analyze (&sketch, 0, FALSE), after;

      /* Every other time, it is overloaded. */
      larger.pes[larger.n_pes].policy = seed % 3 == 0 ? SL_POLICY_PREEMPTIVE : SL_POLICY_NON_PREEMPTIVE;
      larger.graphs[larger.n_graphs] = (SlSketchGraph){ seed % 2 ? 7 : 1000000007, 3, FALSE };
      for (int i = 0; i < 2; i++)
        larger.tasks[larger.n_tasks++] = (SlSketchTask){ larger.n_graphs, larger.n_pes, 1 + i, 0, 4, 0 };
      larger.n_pes++;
      larger.n_graphs++;
      after = analyze (&larger, 0, FALSE);
      for (int t = 0; t < sketch.n_tasks; t++)
        assert_same (&before.tasks[t], &after.tasks[t]);
    }
}

static SlTime
greatest_time (const SlSketch *sketch)
{
  SlTime greatest = 1;

  for (int g = 0; g < sketch->n_graphs; g++)
    greatest = MAX (greatest, MAX (sketch->graphs[g].period, sketch->graphs[g].jitter));
  for (int t = 0; t < sketch->n_tasks; t++)
    greatest = MAX (greatest, sketch->tasks[t].wcet);
  return greatest;
}

/* A schedule of the small system, stretched, is one of the large system. */
static void
test_near_the_limit (void)
{
  for (guint64 seed = 0; seed < 300; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_TINY);
      SlTime factor = (G_MAXINT64 - 1) / greatest_time (&sketch) / (SlTime) (1 + seed % 4);
      SlSketch larger = sl_sketch_scale (sketch, factor);
      SlSearchOptions options = { .seed = seed, .steps = 100, .random = seed % 5 == 0, .threads = 1 };
      g_autoptr (SlSnapshot) small = sl_sketch_to_snapshot (&sketch, 0, NULL);
      g_autoptr (SlSnapshot) large = sl_sketch_to_snapshot (&larger, 0, NULL);
      g_autoptr (SlResult) nothing = sl_test_no_bounds (small);
      g_autoptr (SlResult) seen = sl_search (nothing, &options, NULL);
      g_autoptr (SlResult) bounds = sl_analyze (large, NULL, NULL, NULL);
      g_autoptr (SlResult) checked = sl_search (bounds, &options, NULL);

      g_assert_false (sl_result_self_check_failed (checked));
      for (int t = 0; t < large->n_tasks; t++)
        g_assert_cmpint (bounds->tasks[t].finish.latest, >=,
                         sl_time_multiply (seen->tasks[t].observed, factor));
      for (int g = 0; g < large->n_graphs; g++)
        if (checked->graphs[g].scenario)
          g_assert_cmpint (sl_test_replay (large, checked->graphs[g].scenario, g), ==,
                           checked->graphs[g].observed);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/properties/simulated-exact-hpa", test_order);
  g_test_add_func ("/properties/safety", test_safety);
  g_test_add_func ("/properties/adversary", test_adversary);
  g_test_add_data_func ("/properties/reordering/hpa", GINT_TO_POINTER (FALSE), test_reordering);
  g_test_add_data_func ("/properties/reordering/exact", GINT_TO_POINTER (TRUE), test_reordering);
  g_test_add_func ("/properties/scaling", test_scaling);
  g_test_add_func ("/properties/unrelated-pe", test_unrelated_pe);
  g_test_add_func ("/properties/near-the-limit", test_near_the_limit);
  return g_test_run ();
}
