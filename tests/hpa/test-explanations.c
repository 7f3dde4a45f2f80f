/* Every task's explanation is a path with possible parts, and adds up to its bound without padding. */
#include "analysis/generator/sl-generate.h"
#include "sl-hpa-test.h"
#include "sl-sketch.h"
#include "sl-test.h"

static void
test_small_systems (void)
{
  for (guint64 seed = 1; seed <= 1000; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_ANY);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
      g_autoptr (SlResult) result = sl_analyze (snapshot, NULL, NULL, NULL);

      g_assert_cmpfloat (sl_test_check_explanations (result, 1), ==, 0);
    }
}

/* Their paths are too long to follow, so the wide window has its turn. */
static void
test_large_systems (void)
{
  for (guint64 seed = 1; seed <= 2; seed++)
    {
      SlGenerateOptions options = {
        .seed = seed, .graphs = 2, .tasks = 160, .chains = seed == 1, .non_preemptive = 40
      };
      g_autoptr (SlSystem) system = sl_generate (&options, NULL, NULL);
      g_autoptr (SlResult) result = sl_test_analyze (system, NULL);

      g_assert_cmpfloat (sl_test_check_explanations (result, 13), ==, 0);
    }
}

static void
test_names_the_rival (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/cases/paper-underestimation1.xml");
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  const GArray *parts = result->graphs[0].explanation->parts;
  const SlPart *last = &g_array_index (parts, SlPart, parts->len - 1);

  g_assert_cmpint (parts->len, ==, 3);
  g_assert_cmpint (last->kind, ==, SL_PART_PREEMPTION);
  g_assert_cmpstr (result->snapshot->tasks[last->task].name, ==, "t1");
  g_assert_cmpstr (result->snapshot->tasks[last->rival].name, ==, "t2");
  g_assert_cmpint (last->count, ==, 2);
  g_assert_cmpint (last->time, ==, 10);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/hpa/explanations/small-systems", test_small_systems);
  g_test_add_func ("/hpa/explanations/large-systems", test_large_systems);
  g_test_add_func ("/hpa/explanations/names-the-rival", test_names_the_rival);
  return g_test_run ();
}
