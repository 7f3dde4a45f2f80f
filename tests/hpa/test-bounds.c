/* hpa gives the known answers, is exact where it should be, and ends on any input. */
#include <json-glib/json-glib.h>

#include "analysis/generator/sl-generate.h"
#include "sl-test.h"

static void
check_answer (SlTime bound, JsonNode *expected)
{
  if (JSON_NODE_HOLDS_ARRAY (expected))
    {
      g_assert_cmpint (bound, >=, json_array_get_int_element (json_node_get_array (expected), 0));
      g_assert_cmpint (bound, <=, json_array_get_int_element (json_node_get_array (expected), 1));
    }
  else
    g_assert_cmpint (bound, ==,
                     JSON_NODE_HOLDS_NULL (expected) ? SL_TIME_UNBOUNDED : json_node_get_int (expected));
}

static void
check_case (JsonObject *cases, const char *name, JsonNode *node, gpointer data)
{
  JsonObject *expected = json_object_get_object_member (
      json_object_get_object_member (json_node_get_object (node), "wcrt"), "hpa");
  g_autofree char *path = g_strdup_printf ("tests/cases/%s.xml", name);
  g_autoptr (SlSystem) system = sl_test_load (path);
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);

  g_test_message ("%s", name);
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    if (json_object_has_member (expected, result->snapshot->graphs[g].name))
      {
        check_answer (result->graphs[g].wcrt,
                      json_object_get_member (expected, result->snapshot->graphs[g].name));
        ++*(int *) data;
      }
}

static void
test_cases (void)
{
  g_autofree char *path = sl_test_path ("tests/cases/expected.json");
  g_autoptr (JsonParser) parser = json_parser_new ();
  int n_checked = 0;

  g_assert_true (json_parser_load_from_file (parser, path, NULL));
  json_object_foreach_member (json_node_get_object (json_parser_get_root (parser)), check_case, &n_checked);
  g_assert_cmpint (n_checked, >, 100);
}

static SlTask *
add_task (SlSystem *system, SlGraph *graph, int pe, int priority, SlTime wcet)
{
  g_autofree char *name = g_strdup_printf ("t%u", graph->tasks->len);
  SlTask *task = sl_system_add_task (system, graph, name);

  while ((int) system->pes->len <= pe)
    {
      g_autofree char *pe_name = g_strdup_printf ("pe%u", system->pes->len);

      sl_system_add_pe (system, pe_name, FALSE);
    }
  task->pe = ((SlPe *) g_ptr_array_index (system->pes, pe))->id;
  task->priority = priority;
  task->wcet = wcet;
  return task;
}

static SlGraph *
add_graph (SlSystem *system, SlTime period)
{
  g_autofree char *name = g_strdup_printf ("g%u", system->graphs->len);

  return sl_system_add_graph (system, name, period);
}

static SlTask *
add_successor (SlSystem *system, const SlTask *before, int pe, int priority, SlTime wcet)
{
  SlGraph *graph = sl_system_get_graph (system, before->graph);
  SlTask *task = add_task (system, graph, pe, priority, wcet);

  sl_system_add_edge (system, graph, before->id, task->id);
  return task;
}

/* The textbook analysis, for tasks in the order of their priority. */
static SlTime
classic_response (const SlSnapshot *snapshot, int task)
{
  SlTime worst = 0, length = 0;

  for (int job = 0; job == 0 || length > job * snapshot->graphs[task].period - snapshot->graphs[task].jitter;
       job++)
    {
      for (SlTime before = -1; length != before;)
        {
          before = length;
          length = (job + 1) * snapshot->tasks[task].wcet;
          for (int t = 0; t < task; t++)
            length += (before + snapshot->graphs[t].jitter + snapshot->graphs[t].period - 1) /
                      snapshot->graphs[t].period * snapshot->tasks[t].wcet;
        }
      worst = MAX (worst, length + snapshot->graphs[task].jitter - job * snapshot->graphs[task].period);
    }
  return worst;
}

static void
test_independent_tasks (void)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);

  for (int round = 0; round < 400; round++)
    {
      g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
      g_autoptr (SlResult) result = NULL;
      int n = g_rand_int_range (dice, 2, 25);
      double load = g_rand_double_range (dice, 0.6, 0.995);

      for (int t = 0; t < n; t++)
        {
          SlGraph *graph = add_graph (system, g_rand_int_range (dice, 100, 20000));

          graph->jitter = g_rand_boolean (dice) ? 0 : g_rand_int_range (dice, 0, 2 * (int) graph->period);
          graph->sporadic = g_rand_boolean (dice);
          add_task (system, graph, 0, -t, (SlTime) ((double) graph->period * load / n));
        }
      result = sl_test_analyze (system, NULL);
      for (int t = 0; t < n; t++)
        g_assert_cmpint (result->graphs[t].wcrt, ==, classic_response (result->snapshot, t));
    }
}

/* There are 2^60 paths. All the work runs once, and so does the slow rival. */
static void
test_stacked_diamonds (void)
{
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  g_autoptr (SlResult) result = NULL;
  SlGraph *graph = add_graph (system, 100000);
  SlTask *join = add_task (system, graph, 0, 1, 2);

  for (int i = 0; i < 60; i++)
    {
      SlTask *left = add_successor (system, join, 0, 2, 3);
      SlTask *right = add_successor (system, join, 0, 2, 5);

      join = add_successor (system, left, 0, 1, 2);
      sl_system_add_edge (system, graph, right->id, join->id);
    }
  add_task (system, add_graph (system, 100000), 0, 9, 70);
  result = sl_test_analyze (system, NULL);
  g_assert_cmpint (result->graphs[0].wcrt, ==, 2 + 60 * 10 + 70);
}

static void
test_long_chain (void)
{
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  g_autoptr (SlResult) result = NULL;
  SlTask *task = add_task (system, add_graph (system, 100000), 0, 1, 3);

  for (int i = 1; i < 300; i++)
    task = add_successor (system, task, i % 3, i % 7, 3);
  add_task (system, add_graph (system, 100000), 1, 9, 70);
  result = sl_test_analyze (system, NULL);
  g_assert_cmpint (result->graphs[0].wcrt, ==, 300 * 3 + 70);
}

/* The two rivals' high tasks wait for low ones, so only one of them can meet the victim's head. */
static void
test_gates (void)
{
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  g_autoptr (SlResult) result = NULL;

  add_successor (system, add_task (system, add_graph (system, 100), 0, 5, 8), 0, 8, 12);
  add_successor (system, add_task (system, add_graph (system, 200), 0, 1, 4), 0, 6, 10);
  add_successor (system, add_task (system, add_graph (system, 300), 0, 2, 4), 0, 7, 7);
  add_task (system, add_graph (system, 400), 0, 9, 3);
  result = sl_test_analyze (system, NULL);
  g_assert_cmpint (result->graphs[0].wcrt, ==, 8 + 12 + 10 + 3);
}

/* A busy period that holds the victim's last instance has two of the rival's, but is then nearly over. */
static void
test_rising_priorities (void)
{
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  g_autoptr (SlResult) result = NULL;

  add_successor (system, add_task (system, add_graph (system, 100), 0, 5, 16), 0, 8, 25);
  add_successor (system, add_task (system, add_graph (system, 80), 0, 10, 3), 0, 7, 9);
  add_task (system, add_graph (system, 400), 0, 9, 39);
  result = sl_test_analyze (system, NULL);
  g_assert_cmpint (result->graphs[0].wcrt, ==, 16 + 25 + 3 + 9 + 3 + 39);
}

/* The rival's low job comes after its high ones, so it cannot block before they delay. */
static void
test_blocking_in_order (void)
{
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  g_autoptr (SlResult) result = NULL;

  add_task (system, add_graph (system, 40), 0, 2, 7);
  add_successor (system, add_task (system, add_graph (system, 40), 0, 3, 6), 0, 1, 2);
  ((SlPe *) system->pes->pdata[0])->policy = SL_POLICY_NON_PREEMPTIVE;
  result = sl_test_analyze (system, NULL);
  g_assert_cmpint (result->graphs[0].wcrt, ==, 6 + 7);
}

/* Two jobs of the low frame fit into the victim's window only once the hog is known to delay them. */
static void
test_blocker_found_late (void)
{
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  g_autoptr (SlResult) result = NULL;

  add_successor (system,
                 add_successor (system, add_task (system, add_graph (system, 100), 0, 10, 1), 1, 1, 20), 0, 9,
                 1);
  add_successor (system, add_task (system, add_graph (system, 50), 2, 1, 1), 0, 1, 8);
  add_task (system, add_graph (system, 200), 2, 2, 30);
  add_task (system, add_graph (system, 1000), 0, 0, 1);
  ((SlPe *) system->pes->pdata[0])->policy = SL_POLICY_NON_PREEMPTIVE;
  result = sl_test_analyze (system, NULL);
  g_assert_cmpint (result->graphs[0].wcrt, ==, 8 + 1 + 20 + 8 + 1);
}

/* By the time the rival's first source lets the chain go on, its second has only so much left. */
static void
test_marks (void)
{
  for (SlTime second = 3; second <= 7; second++)
    {
      g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
      g_autoptr (SlResult) result = NULL;
      SlGraph *rival;

      add_successor (system, add_task (system, add_graph (system, 40), 0, 1, 2), 1, 1, 5);
      rival = add_graph (system, 40);
      add_task (system, rival, 0, 2, 5)->bcet = 5;
      add_task (system, rival, 1, 2, second);
      result = sl_test_analyze (system, NULL);
      g_assert_cmpint (result->graphs[0].wcrt, ==, 2 + 5 + MAX (5, second));
    }
}

/* These bounds settle only after many costly passes, at several periods. */
static void
test_slow_to_settle (void)
{
  const SlGenerateOptions options = { .seed = 5, .graphs = 3, .tasks = 36, .pes = 3, .chains = TRUE };
  g_autoptr (SlSystem) system = sl_generate (&options, NULL, NULL);
  g_autoptr (SlResult) result = NULL;
  static const SlTime periods[] = { 17914, 34084, 31064 };

  for (int g = 0; g < options.graphs; g++)
    ((SlGraph *) system->graphs->pdata[g])->period = periods[g];
  result = sl_test_analyze (system, NULL);
  for (int g = 0; g < options.graphs; g++)
    g_assert_cmpint (result->graphs[g].wcrt, <, 3 * periods[g]);
}

/* This one takes many small steps. Longer ones overshoot by a factor of millions. */
static void
test_creeping (void)
{
  static const int steps[][4] = { { 0, 1, 6, 6 }, { 1, 5, 4, 4 }, { 0, 4, 1, 7 },
                                  { 1, 2, 1, 1 }, { 0, 7, 1, 7 }, { 0, 6, 9, 9 } };
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  g_autoptr (SlResult) result = NULL;
  SlGraph *fast = add_graph (system, 14), *chain = add_graph (system, 35);
  SlTask *task = NULL;

  fast->jitter = 2;
  chain->jitter = 6;
  add_task (system, fast, 1, 3, 8)->bcet = 8;
  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++)
    {
      task = task ? add_successor (system, task, steps[i][0], steps[i][1], steps[i][3])
                  : add_task (system, chain, steps[i][0], steps[i][1], steps[i][3]);
      task->bcet = steps[i][2];
    }
  result = sl_test_analyze (system, NULL);
  g_assert_cmpint (result->graphs[1].wcrt, <, 1000);
}

static void
test_nearly_full_load (void)
{
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_NS);
  g_autoptr (SlResult) result = NULL;
  SlGraph *low = add_graph (system, 1000000007);

  low->jitter = 500000000;
  add_task (system, low, 0, 1, 499990000);
  add_task (system, add_graph (system, 999999937), 0, 2, 499999968);
  result = sl_test_analyze (system, NULL);
  g_assert_cmpint (result->graphs[0].wcrt, >=, 500000000 + 499990000 + 499999968);
  g_assert_cmpint (result->graphs[0].wcrt, <=, G_GINT64_CONSTANT (2500000000));
}

/* The busy period never ends, yet no job is later than the first. */
static void
test_full_load_with_jitter (void)
{
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  g_autoptr (SlResult) result = NULL;
  SlGraph *high = add_graph (system, 3);

  high->jitter = 1;
  add_task (system, high, 0, 2, 1);
  add_task (system, add_graph (system, 3), 0, 1, 2);
  result = sl_test_analyze (system, NULL);
  g_assert_cmpint (result->graphs[1].wcrt, ==, 4);
}

static void
test_reasons (void)
{
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
  g_autoptr (SlResult) result = NULL;

  add_task (system, add_graph (system, 10), 0, 2, 6);
  add_successor (system, add_task (system, add_graph (system, 10), 0, 1, 6), 1, 5, 1);
  add_task (system, add_graph (system, 10), 1, 4, 1);
  add_task (system, add_graph (system, 10), 1, 6, 1);
  result = sl_test_analyze (system, NULL);
  g_assert_cmpint (result->graphs[0].wcrt, ==, 6);
  g_assert_cmpstr (result->graphs[1].reason, ==, "pe0 is loaded to 120 %");
  g_assert_cmpstr (result->graphs[2].reason, ==,
                   "“t0” waits on pe1 for “t1” of “g1”, whose release has no bound");
  g_assert_cmpint (result->graphs[3].wcrt, ==, 1);
}

static void
test_overflow (void)
{
  const SlTime huge = G_MAXINT64 / 5 * 2;
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_NS);
  g_autoptr (SlResult) result = NULL;
  SlTask *second = add_successor (system, add_task (system, add_graph (system, G_MAXINT64 - 1), 0, 1, huge),
                                  1, 1, huge + 1);

  add_successor (system, second, 2, 1, huge);
  result = sl_test_analyze (system, NULL);
  g_assert_cmpint (result->tasks[1].finish.latest, ==, 2 * huge + 1);
  g_assert_cmpint (result->graphs[0].wcrt, ==, SL_TIME_UNBOUNDED);
  g_assert_cmpstr (result->graphs[0].reason, ==, "The bound does not fit in 64 bits");
}

/* Each least value is the finish in a real schedule. */
static void
test_extreme_times (void)
{
  static const struct
  {
    const char *path;
    int task;
    SlTime least;
  } cases[] = {
    { "tests/hpa/untame-spare-blocking.xml", 2, G_GINT64_CONSTANT (88828395019181) },
    { "tests/hpa/unbounded-gated-entry.xml", 0, 33 * G_GINT64_CONSTANT (219604096115589900) },
    { "tests/hpa/earliest-at-the-limit.xml", 0, G_MAXINT64 - 1 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SlSystem) system = sl_test_load (cases[i].path);
      g_autoptr (SlResult) result = sl_test_analyze (system, NULL);

      g_assert_cmpint (result->tasks[cases[i].task].finish.latest, >=, cases[i].least);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/hpa/cases", test_cases);
  g_test_add_func ("/hpa/independent-tasks", test_independent_tasks);
  g_test_add_func ("/hpa/stacked-diamonds", test_stacked_diamonds);
  g_test_add_func ("/hpa/long-chain", test_long_chain);
  g_test_add_func ("/hpa/gates", test_gates);
  g_test_add_func ("/hpa/rising-priorities", test_rising_priorities);
  g_test_add_func ("/hpa/blocking-in-order", test_blocking_in_order);
  g_test_add_func ("/hpa/blocker-found-late", test_blocker_found_late);
  g_test_add_func ("/hpa/marks", test_marks);
  g_test_add_func ("/hpa/slow-to-settle", test_slow_to_settle);
  g_test_add_func ("/hpa/creeping", test_creeping);
  g_test_add_func ("/hpa/nearly-full-load", test_nearly_full_load);
  g_test_add_func ("/hpa/full-load-with-jitter", test_full_load_with_jitter);
  g_test_add_func ("/hpa/reasons", test_reasons);
  g_test_add_func ("/hpa/overflow", test_overflow);
  g_test_add_func ("/hpa/extreme-times", test_extreme_times);
  return g_test_run ();
}
