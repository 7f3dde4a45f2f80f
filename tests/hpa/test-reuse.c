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

/* Chains in rate order, in one cluster or in several. Each graph is a block of its own. */
static SlSystem *
make_network (GRand *dice, int n_clusters)
{
  g_autoptr (GString) xml = g_string_new ("<system format='1' unit='us'><platform>");

  for (int pe = 0; pe < 10 * n_clusters; pe++)
    g_string_append_printf (xml, "<pe name='p%d' kind='%s'/>", pe, pe % 5 == 0 ? "bus" : "processor");
  g_string_append (xml, "</platform>");
  for (int g = 0; g < 80; g++)
    {
      int n = g_rand_int_range (dice, 1, 4), base = 10 * (g % n_clusters) + 5 * g_rand_int_range (dice, 0, 2);

      g_string_append_printf (xml, "<graph name='g%d' period='%d'>", g, 100 + 20 * g);
      for (int t = 0; t < n; t++)
        g_string_append_printf (xml, "<task name='t%d' pe='p%d' priority='%d' bcet='3' wcet='%d'/>", t,
                                t == 1 ? base
                                       : base / 10 * 10 + g_rand_int_range (dice, 0, 2) * 5 +
                                             g_rand_int_range (dice, 1, 5),
                                300 - 3 * g - t, g_rand_int_range (dice, 3, 20));
      for (int t = 1; t < n; t++)
        g_string_append_printf (xml, "<edge from='t%d' to='t%d'/>", t - 1, t);
      g_string_append (xml, "</graph>");
    }
  g_string_append (xml, "</system>");
  return sl_test_parse (xml->str);
}

static void
count_passes (double fraction, gpointer data)
{
  g_assert_true (fraction >= 0 && fraction <= 1);
  ++*(int *) data;
}

/* Progress is told after each pass, which shows how many were saved. */
static void
test_within_a_cluster (void)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (2);
  int n_afresh = 0, n_again = 0;

  for (int round = 0; round < 12; round++)
    {
      g_autoptr (SlSystem) system = make_network (dice, 1);
      g_autoptr (SlResult) previous = sl_test_analyze (system, NULL);

      for (int step = 0; step < 8; step++)
        {
          g_autoptr (SlSnapshot) snapshot = NULL;
          g_autoptr (SlResult) whole = NULL;
          SlResult *part;

          edit (system, dice);
          snapshot = sl_snapshot_new (system, 0, NULL);
          whole = sl_analyze (
              snapshot, NULL,
              &(SlAnalysisOptions){ .threads = 1, .progress = count_passes, .progress_data = &n_afresh },
              NULL);
          part = sl_analyze (
              snapshot, NULL,
              &(SlAnalysisOptions){
                  .previous = previous, .threads = 1, .progress = count_passes, .progress_data = &n_again },
              NULL);
          g_assert_cmpmem (whole->tasks, snapshot->n_tasks * sizeof (SlTaskResult), part->tasks,
                           snapshot->n_tasks * sizeof (SlTaskResult));
          for (int g = 0; g < snapshot->n_graphs; g++)
            check_same_graph (&whole->graphs[g], &part->graphs[g]);
          sl_result_unref (previous);
          previous = part;
        }
    }
  g_assert_cmpint (10 * n_again, <, 9 * n_afresh);
}

static void
test_threads (void)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (3);
  g_autoptr (SlSystem) system = make_network (dice, 4);
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (SlResult) one = sl_analyze (snapshot, NULL, &(SlAnalysisOptions){ .threads = 1 }, NULL);
  g_autoptr (SlResult) many = sl_analyze (snapshot, NULL, &(SlAnalysisOptions){ .threads = 4 }, NULL);

  g_assert_cmpint (snapshot->n_tasks, >=, 128); /* or no thread would start */
  for (int g = 0; g < snapshot->n_graphs; g++)
    check_same_graph (&one->graphs[g], &many->graphs[g]);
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

/* A wanted graph has the bound that it has among all, and nothing that was left out is taken over. */
static void
test_wanted (void)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (4);
  g_autoptr (SlSystem) system = make_network (dice, 1);
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (SlResult) whole = sl_analyze (snapshot, NULL, &(SlAnalysisOptions){ .checkable = TRUE }, NULL);
  g_autofree SlTime *ceilings = g_new (SlTime, snapshot->n_graphs);
  gsize size = snapshot->n_tasks * sizeof (SlTaskResult);
  int n_left_out = 0;

  for (int g = 0; g < snapshot->n_graphs; g++)
    ceilings[g] = SL_TIME_UNBOUNDED;
  for (int g = 0; g < snapshot->n_graphs; g += 7)
    {
      g_autofree gboolean *wanted = g_new0 (gboolean, snapshot->n_graphs);
      g_autoptr (SlResult) part = NULL, again = NULL;

      wanted[g] = TRUE;
      part =
          sl_analyze (snapshot, NULL, &(SlAnalysisOptions){ .ceilings = ceilings, .wanted = wanted }, NULL);
      again = sl_analyze (snapshot, NULL, &(SlAnalysisOptions){ .previous = part, .checkable = TRUE }, NULL);
      g_assert_false (part->graphs[g].left_out);
      for (int other = 0; other < snapshot->n_graphs; other++)
        {
          n_left_out += part->graphs[other].left_out;
          g_assert_cmpint (part->graphs[other].wcrt, ==,
                           part->graphs[other].left_out ? SL_TIME_UNBOUNDED : whole->graphs[other].wcrt);
        }
      g_assert_cmpmem (whole->tasks, size, again->tasks, size);
    }
  g_assert_cmpint (n_left_out, >, 200);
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
  g_test_add_func ("/hpa/reuse/wanted", test_wanted);
  g_test_add_func ("/hpa/reuse/cancelled", test_cancelled);
  g_test_add_func ("/hpa/reuse/within-a-cluster", test_within_a_cluster);
  g_test_add_func ("/hpa/reuse/threads", test_threads);
  return g_test_run ();
}
