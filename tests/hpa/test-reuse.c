/* An analysis that reuses the one before an edit gives just what one from scratch does. */
#include "sl-sketch.h"
#include "sl-test.h"

static gpointer
pick (GRand *dice, GPtrArray *things)
{
  return g_ptr_array_index (things, g_rand_int_range (dice, 0, (int) things->len));
}

static void
edit (SlSystem *system, GRand *dice)
{
  SlGraph *graph = pick (dice, system->graphs);
  SlTask *task = pick (dice, graph->tasks);
  SlPe *pe = pick (dice, system->pes);

  switch (g_rand_int_range (dice, 0, 11))
    {
    case 0:
      task->wcet++;
      break;
    case 1:
      task->bcet /= 2;
      break;
    case 2:
      task->priority = g_rand_int_range (dice, 0, 12);
      break;
    case 3:
      task->pe = pe->id;
      break;
    case 4:
      pe->policy = !sl_policy_preempts (pe->policy) ? SL_POLICY_PREEMPTIVE : SL_POLICY_NON_PREEMPTIVE;
      break;
    case 5:
      graph->period += 3;
      break;
    case 6:
      graph->jitter++;
      break;
    case 7:
      graph->sporadic = !graph->sporadic;
      break;
    case 8:
      if (graph->edges->len > 0)
        sl_system_remove (system, ((SlEdge *) pick (dice, graph->edges))->id);
      break;
    case 9:
      if (graph->tasks->len > 1 || system->graphs->len > 1)
        sl_system_remove (system, graph->tasks->len > 1 ? task->id : graph->id);
      break;
    default:
      graph->deadline = g_rand_int_range (dice, 1, 100);
    }
}

static void
check_same_graph (const SlGraphResult *a, const SlGraphResult *b)
{
  g_assert_cmpint (a->wcrt, ==, b->wcrt);
  g_assert_cmpint (a->verdict, ==, b->verdict);
  g_assert_cmpstr (a->reason, ==, b->reason);
  if (a->wcrt == SL_TIME_UNBOUNDED)
    return;
  g_assert_cmpmem (a->explanation->path->data, a->explanation->path->len * sizeof (int),
                   b->explanation->path->data, b->explanation->path->len * sizeof (int));
  g_assert_cmpint (a->explanation->parts->len, ==, b->explanation->parts->len);
  for (guint i = 0; i < a->explanation->parts->len; i++)
    {
      const SlPart *x = &g_array_index (a->explanation->parts, SlPart, i),
                   *y = &g_array_index (b->explanation->parts, SlPart, i);

      g_assert_true (x->kind == y->kind && x->task == y->task && x->rival == y->rival && x->time == y->time);
    }
}

static void
test_random_edits (void)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);

  for (guint64 seed = 1; seed <= 300; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_TINY);
      g_autoptr (SlSystem) system = sl_sketch_to_system (&sketch, seed, NULL);
      g_autoptr (SlResult) previous = NULL;

      for (int step = 0; step < 12; step++, edit (system, dice))
        {
          g_autoptr (SlResult) whole = sl_test_analyze (system, NULL);
          SlAnalysisOptions options = { .previous = previous, .bounds_only = step % 5 == 4 };
          SlResult *part = sl_analyze (whole->snapshot, NULL, &options, NULL);
          gsize size = whole->snapshot->n_tasks * sizeof (SlTaskResult);

          g_assert_cmpmem (whole->tasks, size, part->tasks, size);
          for (int g = 0; g < whole->snapshot->n_graphs && !options.bounds_only; g++)
            check_same_graph (&whole->graphs[g], &part->graphs[g]);
          g_clear_pointer (&previous, sl_result_unref);
          previous = part;
        }
    }
}

/* A ceiling takes bounds away and never changes one, and what it cut short is not reused. */
static void
test_ceilings (void)
{
  int n_kept = 0, n_cut = 0;

  for (guint64 seed = 1; seed <= 300; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_TINY);
      g_autoptr (SlSystem) system = sl_sketch_to_system (&sketch, seed, NULL);
      g_autoptr (SlResult) whole = sl_test_analyze (system, NULL), part = NULL, again = NULL;
      const SlSnapshot *snapshot = whole->snapshot;
      SlTime ceilings[SL_SKETCH_MAX_GRAPHS];

      for (int g = 0; g < snapshot->n_graphs; g++)
        ceilings[g] = snapshot->graphs[g].period;
      part = sl_analyze (snapshot, NULL, &(SlAnalysisOptions){ .ceilings = ceilings }, NULL);
      again = sl_analyze (snapshot, NULL, &(SlAnalysisOptions){ .previous = part }, NULL);
      for (int g = 0; g < snapshot->n_graphs; g++)
        {
          gboolean cut = part->graphs[g].wcrt == SL_TIME_UNBOUNDED;

          g_assert_true (cut || whole->graphs[g].wcrt <= ceilings[g]);
          if (!cut)
            check_same_graph (&whole->graphs[g], &part->graphs[g]);
          check_same_graph (&whole->graphs[g], &again->graphs[g]);
          *(cut ? &n_cut : &n_kept) += whole->graphs[g].wcrt != SL_TIME_UNBOUNDED;
        }
    }
  g_assert_cmpint (n_kept, >, 100);
  g_assert_cmpint (n_cut, >, 100);
}

static void
test_cancelled (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/cases/paper-base.xml");
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  g_cancellable_cancel (cancellable);
  g_assert_null (sl_analyze (snapshot, NULL, NULL, cancellable));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/hpa/reuse/random-edits", test_random_edits);
  g_test_add_func ("/hpa/reuse/ceilings", test_ceilings);
  g_test_add_func ("/hpa/reuse/cancelled", test_cancelled);
  return g_test_run ();
}
