/* The generator keeps to the paper's parameters and to what it is asked for. */
#include "analysis/generator/sl-generate.h"
#include "formats/sl-xml.h"
#include "model/sl-error.h"
#include "sl-test.h"

static SlSnapshot *
generate (SlGenerateOptions options)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = sl_generate (&options, NULL, &error);

  g_assert_no_error (error);
  return sl_snapshot_new (system, 0, NULL);
}

static void
assert_within (gint64 value, gint64 least, gint64 most)
{
  g_assert_cmpint (value, >=, least);
  g_assert_cmpint (value, <=, most);
}

static void
assert_meets (const SlSnapshot *snapshot, const char *method)
{
  g_autoptr (SlResult) result = sl_analyze (snapshot, sl_method_find (method), NULL, NULL);

  g_assert_cmpint (sl_result_verdict (result), ==, SL_VERDICT_MEETS);
}

static void
test_defaults (void)
{
  int n_joins = 0;

  for (guint64 seed = 0; seed < 10; seed++)
    {
      g_autoptr (SlSnapshot) snapshot = generate ((SlGenerateOptions){ .seed = seed });
      guint64 priorities = 0;

      assert_within (snapshot->n_graphs, 3, 5);
      assert_within (snapshot->n_pes, 3, 5);
      assert_within (snapshot->n_tasks, 30, 50);
      for (const SlSnapshotTask *task = snapshot->tasks; task < snapshot->tasks + snapshot->n_tasks; task++)
        {
          assert_within (task->bcet, 500, 1000);
          assert_within (task->wcet, task->bcet, task->bcet * 3 / 2);
          g_assert_true (sl_policy_preempts (snapshot->pes[task->pe].policy));
          g_assert_cmpint (snapshot->graphs[task->graph].jitter, ==, 0);
          priorities |= (guint64) 1 << task->priority;
          n_joins += task->n_predecessors > 1;
        }
      g_assert_cmpint (__builtin_popcountll (priorities), ==, snapshot->n_tasks);
      assert_meets (snapshot, "hpa");
    }
  g_assert_cmpint (n_joins, >, 0);
}

static void
test_options (void)
{
  g_autoptr (SlSnapshot) snapshot = generate ((SlGenerateOptions){ .graphs = 12,
                                                                   .tasks = 36,
                                                                   .pes = 7,
                                                                   .chains = TRUE,
                                                                   .jitter = TRUE,
                                                                   .non_preemptive = 100,
                                                                   .wcet_ratio = 1 });
  int n_sources = 0, n_jittery = 0;

  g_assert_cmpint (snapshot->n_graphs, ==, 12);
  g_assert_cmpint (snapshot->n_tasks, ==, 36);
  g_assert_cmpint (snapshot->n_pes, ==, 7);
  for (const SlSnapshotTask *task = snapshot->tasks; task < snapshot->tasks + snapshot->n_tasks; task++)
    {
      g_assert_cmpint (MAX (task->n_predecessors, task->n_successors), <=, 1);
      g_assert_cmpint (task->wcet, ==, task->bcet);
      g_assert_false (sl_policy_preempts (snapshot->pes[task->pe].policy));
      n_sources += task->n_predecessors == 0;
      n_jittery += task->n_predecessors == 0 && snapshot->graphs[task->graph].jitter > 0;
    }
  g_assert_cmpint (n_sources, ==, 12);
  assert_within (n_jittery, 1, 11);
  assert_meets (snapshot, "hpa");
}

static void
test_defaults_give_way (void)
{
  g_autoptr (SlSnapshot) one_task = generate ((SlGenerateOptions){ .tasks = 1 });
  g_autoptr (SlSnapshot) many_graphs = generate ((SlGenerateOptions){ .graphs = 60 });

  g_assert_cmpint (one_task->n_graphs, ==, 1);
  g_assert_cmpint (many_graphs->n_tasks, ==, 60);
}

static void
test_large (void)
{
  g_autoptr (SlSnapshot) snapshot =
      generate ((SlGenerateOptions){ .graphs = 1000, .tasks = 4000, .pes = 100 });

  g_assert_cmpint (snapshot->n_tasks, ==, 4000);
  assert_meets (snapshot, "holistic");
}

static void
test_refusals (void)
{
  static const SlGenerateOptions bad[] = {
    { .graphs = 5, .tasks = 4 }, { .pes = -1 },         { .tasks = SL_MAX_TASKS + 1 },
    { .non_preemptive = 101 },   { .wcet_ratio = 0.5 },
  };
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++)
    {
      g_assert_null (sl_generate (&bad[i], NULL, &error));
      g_assert_error (error, SL_ERROR, SL_ERROR_INVALID);
      g_clear_error (&error);
    }
  g_cancellable_cancel (cancellable);
  g_assert_null (sl_generate (&(SlGenerateOptions){ 0 }, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void
test_command (void)
{
  const SlGenerateOptions options = {
    7, 2, 9, 3, .chains = TRUE, .jitter = TRUE, .non_preemptive = 50, .wcet_ratio = 2.5
  };
  g_autoptr (SlSystem) system = sl_generate (&options, NULL, NULL);
  g_autofree char *expected = sl_xml_write (system);
  g_autofree char *out = NULL;

  g_assert_cmpint (sl_test_cli (&out, NULL, "generate", "--seed=7", "--graphs=2", "--tasks=9", "--pes=3",
                                "--chains", "--jitter", "--non-preemptive=50", "--wcet-ratio=2.5", NULL),
                   ==, 0);
  g_assert_cmpstr (out, ==, expected);
}

static void
test_seeds_differ (void)
{
  g_autoptr (SlSnapshot) first = generate ((SlGenerateOptions){ .seed = 1 });
  g_autoptr (SlSnapshot) far = generate ((SlGenerateOptions){ .seed = 1 + ((guint64) 1 << 32) });

  g_assert_false (sl_snapshot_equal (first, far));
}

static void
test_bad_usage (void)
{
  static const char *const cases[][2] = {
    { "--tasks=0", "--tasks takes a whole number" },
    { "--pes=many", "--pes takes a whole number" },
    { "--wcet-ratio=nan", "--wcet-ratio takes a number" },
    { "--output=/no/such/folder/x.xml", "/no/such/folder/x.xml" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *err = NULL;

      g_assert_cmpint (sl_test_cli (NULL, &err, "generate", cases[i][0], NULL), ==, 2);
      g_assert_nonnull (strstr (err, cases[i][1]));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/generate/defaults", test_defaults);
  g_test_add_func ("/generate/options", test_options);
  g_test_add_func ("/generate/defaults-give-way", test_defaults_give_way);
  g_test_add_func ("/generate/large", test_large);
  g_test_add_func ("/generate/refusals", test_refusals);
  g_test_add_func ("/generate/seeds-differ", test_seeds_differ);
  g_test_add_func ("/generate/command", test_command);
  g_test_add_func ("/generate/bad-usage", test_bad_usage);
  return g_test_run ();
}
