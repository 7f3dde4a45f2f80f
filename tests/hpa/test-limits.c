/* The properties of hpa hold with its limits shrunk, so that small systems meet every fallback. */
#include "analysis/hpa/sl-hpa.h"
#include "sl-adversary.h"
#include "sl-hpa-test.h"
#include "sl-sketch.h"
#include "sl-test.h"

static gboolean
has_other_bounds (const SlResult *a, const SlResult *b)
{
  for (int t = 0; t < a->snapshot->n_tasks; t++)
    if (a->tasks[t].finish.latest != b->tasks[t].finish.latest)
      return TRUE;
  return FALSE;
}

static void
test_safety (void)
{
  int n_changed[SL_TEST_N_LIMITS] = { 0 };
  double unnamed = 0;

  for (guint64 seed = 0; seed < 1500; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_ANY);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
      g_autoptr (SlResult) usual = sl_analyze (snapshot, NULL, NULL, NULL);
      g_autoptr (SlResult) limited = sl_test_analyze_limited (snapshot, seed);
      g_autofree char *fault = sl_adversary_attack (limited, 4, 0.5, seed).fault;

      if (fault)
        g_error ("seed %" G_GUINT64_FORMAT ": %s", seed, fault);
      unnamed += sl_test_check_explanations (limited, 1);
      n_changed[seed % SL_TEST_N_LIMITS] += has_other_bounds (usual, limited);
    }
  /* Only the closed form and the wide window leave time that belongs to no job. */
  g_assert_cmpfloat (unnamed, >, 0);
  g_assert_cmpfloat (unnamed / 1500, <, 0.05);
  /* Otherwise the fallbacks were never met. */
  for (int variant = 0; variant < SL_TEST_N_LIMITS; variant++)
    g_assert_cmpint (n_changed[variant], >, 0);
}

static void
test_reordering (void)
{
  for (guint64 seed = 1; seed < 600; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_ANY);
      SlId ids[2][SL_SKETCH_MAX_TASKS] = { 0 };
      g_autoptr (SlSnapshot) plain = sl_sketch_to_snapshot (&sketch, 0, ids[0]);
      g_autoptr (SlSnapshot) shuffled = sl_sketch_to_snapshot (&sketch, seed, ids[1]);
      g_autoptr (SlResult) a = sl_test_analyze_limited (plain, seed);
      g_autoptr (SlResult) b = sl_test_analyze_limited (shuffled, seed);

      for (int t = 0; t < sketch.n_tasks; t++)
        g_assert_cmpint (a->tasks[sl_snapshot_find_task (plain, ids[0][t])].finish.latest, ==,
                         b->tasks[sl_snapshot_find_task (shuffled, ids[1][t])].finish.latest);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/hpa/limits/safety", test_safety);
  g_test_add_func ("/hpa/limits/reordering", test_reordering);
  return g_test_run ();
}
