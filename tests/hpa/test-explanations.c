/* Every task's explanation is a path with possible parts, and adds up to its bound. */
#include "analysis/generator/sl-generate.h"
#include "sl-sketch.h"
#include "sl-test.h"

static gboolean
has_task (const int *tasks, int n, int task)
{
  for (int i = 0; i < n; i++)
    if (tasks[i] == task)
      return TRUE;
  return FALSE;
}

static void
check_rival (const SlSnapshot *snapshot, const SlPart *part)
{
  const SlSnapshotTask *victim = &snapshot->tasks[part->task], *rival = &snapshot->tasks[part->rival];

  g_assert_cmpint (victim->pe, ==, rival->pe);
  g_assert_cmpint (part->time, <=, part->count * rival->wcet);
  g_assert_cmpint (part->kind, ==,
                   rival->priority < victim->priority ? SL_PART_BLOCKING : SL_PART_PREEMPTION);
}

static void
check_explanation (const SlResult *result, const SlExplanation *explanation, int task)
{
  const SlSnapshot *snapshot = result->snapshot;
  const int *path = &g_array_index (explanation->path, int, 0);
  int n = (int) explanation->path->len;
  SlTime sum = 0, work = 0;

  g_assert_cmpint (snapshot->tasks[path[0]].n_predecessors, ==, 0);
  g_assert_cmpint (path[n - 1], ==, task);
  for (int i = 0; i < n; i++)
    {
      work += snapshot->tasks[path[i]].wcet;
      if (i > 0)
        g_assert_true (has_task (snapshot->tasks[path[i]].predecessors,
                                 snapshot->tasks[path[i]].n_predecessors, path[i - 1]));
    }
  for (guint i = 0; i < explanation->parts->len; i++)
    {
      const SlPart *part = &g_array_index (explanation->parts, SlPart, i);

      sum += part->time;
      work -= part->kind == SL_PART_EXECUTION ? part->time : 0;
      g_assert_cmpint (part->time, >=, 0);
      g_assert_true (part->kind == SL_PART_JITTER || has_task (path, n, part->task));
      if (part->kind == SL_PART_PREEMPTION || part->kind == SL_PART_BLOCKING)
        check_rival (snapshot, part);
    }
  g_assert_cmpint (work, ==, 0);
  g_assert_cmpint (sum, ==, result->tasks[task].finish.latest);
}

static void
check_result (const SlResult *result, int stride)
{
  for (int t = 0; t < result->snapshot->n_tasks; t += stride)
    {
      g_autoptr (SlExplanation) explanation = sl_result_explain (result, t);

      g_assert_cmpint (explanation != NULL, ==, result->tasks[t].finish.latest != SL_TIME_UNBOUNDED);
      if (explanation)
        check_explanation (result, explanation, t);
    }
  for (const SlGraphResult *graph = result->graphs; graph < result->graphs + result->snapshot->n_graphs;
       graph++)
    if (graph->wcrt != SL_TIME_UNBOUNDED)
      {
        int last = g_array_index (graph->explanation->path, int, graph->explanation->path->len - 1);

        g_assert_cmpint (result->tasks[last].finish.latest, ==, graph->wcrt);
        check_explanation (result, graph->explanation, last);
      }
}

static void
test_small_systems (void)
{
  for (guint64 seed = 1; seed <= 1000; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_ANY);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
      g_autoptr (SlResult) result = sl_analyze (snapshot, NULL, NULL, NULL);

      check_result (result, 1);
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

      check_result (result, 13);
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
