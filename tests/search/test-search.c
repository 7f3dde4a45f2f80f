/* The guided search: what it finds, what it shows, and its self-check. */
#include "model/sl-error.h"
#include "sl-search-test.h"

static const SlSearchOptions quick = { .steps = 300, .threads = 1 };

static void
test_known_worst_cases (void)
{
  static const struct
  {
    const char *name;
    int graph;
    SlTime worst;
  } cases[] = {
    { "paper-base", 0, 30 },
    { "paper-underestimation2", 0, 130 },
    { "paper-overestimation1", 0, 140 },
    { "errata-detour", 0, 34 },
    { "errata-stretched-predecessor", 0, 27 },
    { "errata-clipped-phase", 0, 60 },
    { "errata-both-releases", 0, 70 },
    { "known-can-second-instance", 2, 3500 },
    { "known-fifth-instance", 1, 118 },
    { "known-equal-priorities", 0, 5 },
    { "known-equal-priorities", 1, 5 },
    { "known-zero-head", 0, 8 },
    { "known-late-release", 0, 150 },
    { "known-long-jitter", 0, 27 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SlSnapshot) snapshot = sl_test_case (cases[i].name);
      g_autoptr (SlResult) bounds = sl_test_no_bounds (snapshot);
      g_autoptr (SlResult) result = sl_search (bounds, NULL, NULL);

      g_test_message ("%s", cases[i].name);
      g_assert_cmpint (result->graphs[cases[i].graph].observed, ==, cases[i].worst);
      sl_test_check_scenarios (result);
    }
}

static void
test_scenarios_replay (void)
{
  for (guint64 seed = 0; seed < 300; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_ANY);
      SlSearchOptions options = {
        .seed = seed, .steps = 1 + (gint64) seed % 60, .random = seed % 7 == 0, .threads = 1
      };
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
      g_autoptr (SlResult) bounds = sl_analyze (snapshot, NULL, NULL, NULL);
      g_autoptr (SlResult) result = sl_search (bounds, &options, NULL);

      sl_test_check_scenarios (result);
      g_assert_false (sl_result_self_check_failed (result));
    }
}

static void
test_beats_monte_carlo (void)
{
  SlSearchOptions random = quick;
  int ahead = 0, behind = 0;

  random.random = TRUE;
  for (guint64 seed = 0; seed < 30; seed++)
    {
      SlSketch sketch = sl_sketch_scale (sl_sketch_random (seed, SL_SKETCH_ANY), 100);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, 0, NULL);
      g_autoptr (SlResult) bounds = sl_test_no_bounds (snapshot);
      g_autoptr (SlResult) guided = sl_search (bounds, &quick, NULL);
      g_autoptr (SlResult) plain = sl_search (bounds, &random, NULL);

      for (int g = 0; g < snapshot->n_graphs; g++)
        {
          ahead += guided->graphs[g].observed > plain->graphs[g].observed;
          behind += guided->graphs[g].observed < plain->graphs[g].observed;
        }
    }
  g_assert_cmpint (ahead, >, 40);
  g_assert_cmpint (behind, <, 4);
}

static void
test_trimmed (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_snapshot (
      "<graph name='main' period='1000' jitter='7'><task name='a' pe='p' priority='2' wcet='30'/></graph>"
      "<graph name='rival' period='25'><task name='x' pe='p' priority='3' wcet='5'/>"
      "<task name='y' pe='q' priority='3' wcet='5'/><edge from='x' to='y'/></graph>"
      "<graph name='lower' period='90'><task name='z' pe='p' priority='1' wcet='5'/></graph>");
  g_autoptr (SlResult) bounds = sl_test_no_bounds (snapshot);
  g_autoptr (SlResult) result = sl_search (bounds, NULL, NULL);
  const GArray *instances = result->graphs[0].scenario->instances;
  const SlInstance expected[] = { { 0, 0, 7 }, { 1, 7, 0 }, { 1, 32, 0 } };

  g_assert_cmpint (result->graphs[0].observed, ==, 47);
  g_assert_cmpuint (instances->len, ==, G_N_ELEMENTS (expected));
  for (guint i = 0; i < instances->len; i++)
    {
      const SlInstance *instance = &g_array_index (instances, SlInstance, i);

      g_assert_cmpint (instance->graph, ==, expected[i].graph);
      g_assert_cmpint (instance->activation, ==, expected[i].activation);
      g_assert_cmpint (instance->jitter, ==, expected[i].jitter);
      g_assert_cmpint (instance->execution[0], ==, i == 0 ? 30 : 5);
    }
}

/* The rival can strike "early" or "late", but not both, and only "late" lengthens the response. */
static void
test_task_deadline (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_snapshot (
      "<graph name='main' period='1000'><task name='early' pe='p' priority='1' bcet='2' wcet='2' "
      "deadline='6'/>"
      "<task name='long' pe='q' priority='1' bcet='50' wcet='50'/><task name='late' pe='p' priority='2' "
      "wcet='3'/>"
      "<edge from='long' to='late'/></graph>"
      "<graph name='rival' period='1000'><task name='x' pe='p' priority='3' wcet='5'/></graph>");

  for (int exact = 0; exact < 2; exact++)
    {
      g_autoptr (SlResult) bounds = sl_analyze (snapshot, NULL, NULL, NULL);
      g_autoptr (SlResult) result = exact ? sl_test_exact (snapshot) : sl_search (bounds, &quick, NULL);
      g_autoptr (SlSchedule) schedule = sl_schedule_new (snapshot, result->graphs[0].scenario, NULL);
      SlTime shown = 0;

      g_assert_cmpint (result->tasks[0].observed, ==, 7);
      g_assert_cmpint (result->tasks[2].observed, ==, 58);
      g_assert_cmpint (result->graphs[0].verdict, ==, SL_VERDICT_MISSES);
      for (int j = 0; j < (int) schedule->jobs->len; j++)
        if (g_array_index (schedule->jobs, SlJob, j).task == 0)
          shown = MAX (shown, sl_schedule_response (schedule, j));
      g_assert_cmpint (shown, ==, 7);
      sl_test_check_scenarios (result);
    }
}

static SlRange *
range_of (SlResult *result, int task, int event)
{
  SlTaskResult *entry = &result->tasks[task];

  return event == 0 ? &entry->release : event == 1 ? &entry->start : &entry->finish;
}

static gboolean
leaves_range (const SlResult *result, int task, int event, SlRange range)
{
  const SlScenario *scenario = result->graphs[result->snapshot->tasks[task].graph].scenario;
  g_autoptr (SlSchedule) schedule = sl_schedule_new (result->snapshot, scenario, NULL);

  for (guint j = 0; j < schedule->jobs->len; j++)
    {
      const SlJob *job = &g_array_index (schedule->jobs, SlJob, j);
      const SlTime times[] = { job->release, job->start, job->finish };
      SlTime time = times[event] - g_array_index (scenario->instances, SlInstance, job->instance).activation;

      if (job->task == task && (time < range.earliest || time > range.latest))
        return TRUE;
    }
  return FALSE;
}

/* The true ranges pass, and taking one unit off either end of any of them is caught. */
static void
test_self_check (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_case ("errata-detour");
  g_autoptr (SlResult) truth = sl_test_exact (snapshot);
  g_autoptr (SlResult) sound = sl_test_no_bounds (snapshot);
  g_autoptr (SlResult) checked = NULL;

  for (int t = 0; t < snapshot->n_tasks; t++)
    {
      sound->tasks[t] = truth->tasks[t];
      sound->tasks[t].observed = SL_TIME_NONE;
      sound->graphs[snapshot->tasks[t].graph].wcrt = truth->graphs[snapshot->tasks[t].graph].wcrt;
    }
  checked = sl_search (sound, NULL, NULL);
  g_assert_false (sl_result_self_check_failed (checked));
  g_assert_cmpint (sl_result_verdict (checked), ==, SL_VERDICT_MEETS);

  for (int i = 0; i < 6 * snapshot->n_tasks; i++)
    {
      g_autoptr (SlResult) wrong = sl_result_copy (sound);
      g_autoptr (SlResult) result = NULL;
      int task = i / 6, event = i % 3;
      SlRange *range = range_of (wrong, task, event);

      range->earliest += i % 2;
      range->latest -= 1 - i % 2;
      result = sl_search (wrong, NULL, NULL);
      g_assert_true (sl_result_self_check_failed (result));
      g_assert_true (result->graphs[snapshot->tasks[task].graph].refuted);
      g_assert_true (leaves_range (result, task, event, *range));
      for (int g = 0; g < snapshot->n_graphs; g++)
        g_assert_cmpint (result->graphs[g].verdict, ==, SL_VERDICT_UNPROVEN);
      sl_test_check_scenarios (result);
    }
}

static void
test_unsafe_method (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_case ("errata-detour");
  g_autoptr (SlResult) bounds = sl_analyze (snapshot, sl_method_find ("hpa-paper"), NULL, NULL);
  g_autoptr (SlResult) result = sl_search (bounds, NULL, NULL);

  g_assert_cmpint (result->graphs[0].observed, ==, 34);
  g_assert_true (result->graphs[0].refuted);
  g_assert_false (sl_result_self_check_failed (result));
}

/* This would take years if it did not stop at the bound. */
static void
test_stops_at_bound (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_case ("known-fifth-instance");
  g_autoptr (SlResult) bounds = sl_analyze (snapshot, sl_method_find ("holistic"), NULL, NULL);
  g_autoptr (SlResult) result = sl_search (bounds, &(SlSearchOptions){ .steps = G_MAXINT64 }, NULL);

  g_assert_cmpint (result->graphs[1].observed, ==, 118);
}

static void
test_only_graph (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_case ("errata-detour");
  g_autoptr (SlResult) bounds = sl_test_no_bounds (snapshot);
  g_autoptr (SlResult) result =
      sl_search (bounds, &(SlSearchOptions){ .only_graph = snapshot->graphs[1].id }, NULL);

  g_assert_null (result->graphs[0].scenario);
  g_assert_cmpint (result->graphs[0].observed, ==, SL_TIME_NONE);
  g_assert_cmpint (result->graphs[1].observed, ==, 17);
}

static void
test_far_periods (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_case ("known-far-periods");
  g_autoptr (SlResult) bounds = sl_analyze (snapshot, NULL, NULL, NULL);
  g_autoptr (SlResult) result = sl_search (bounds, NULL, NULL);
  g_autoptr (GError) error = NULL;

  g_assert_cmpint (result->graphs[0].observed, ==, 5);
  g_assert_cmpint (result->graphs[1].observed, ==, 4000000000);
  g_assert_cmpint (sl_scenario_count_jobs (result->graphs[1].scenario, snapshot), ==, 400000001);
  g_assert_null (sl_schedule_new (snapshot, result->graphs[1].scenario, &error));
  g_assert_error (error, SL_ERROR, SL_ERROR_LIMIT);
}

static void
test_overload (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_case ("known-overload");
  g_autoptr (SlResult) bounds = sl_analyze (snapshot, NULL, NULL, NULL);
  g_autoptr (SlResult) result = sl_search (bounds, NULL, NULL);

  g_assert_cmpint (result->graphs[0].verdict, ==, SL_VERDICT_MEETS);
  g_assert_cmpint (result->graphs[1].verdict, ==, SL_VERDICT_MISSES);
  sl_test_check_scenarios (result);
}

static void
test_unrepresentable (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_snapshot (
      "<graph name='g' period='9000000000000000000'>"
      "<task name='a' pe='p' priority='1' bcet='5000000000000000000' wcet='5000000000000000000'/>"
      "<task name='b' pe='q' priority='1' bcet='5000000000000000000' wcet='5000000000000000000'/>"
      "<edge from='a' to='b'/></graph>");
  g_autoptr (SlResult) bounds = sl_analyze (snapshot, NULL, NULL, NULL);
  g_autoptr (SlResult) result = sl_search (bounds, &quick, NULL);

  g_assert_null (result->graphs[0].scenario);
  g_assert_cmpint (result->graphs[0].verdict, ==, SL_VERDICT_UNPROVEN);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/search/known-worst-cases", test_known_worst_cases);
  g_test_add_func ("/search/scenarios-replay", test_scenarios_replay);
  g_test_add_func ("/search/beats-monte-carlo", test_beats_monte_carlo);
  g_test_add_func ("/search/trimmed", test_trimmed);
  g_test_add_func ("/search/task-deadline", test_task_deadline);
  g_test_add_func ("/search/self-check", test_self_check);
  g_test_add_func ("/search/unsafe-method", test_unsafe_method);
  g_test_add_func ("/search/stops-at-bound", test_stops_at_bound);
  g_test_add_func ("/search/only-graph", test_only_graph);
  g_test_add_func ("/search/far-periods", test_far_periods);
  g_test_add_func ("/search/overload", test_overload);
  g_test_add_func ("/search/unrepresentable", test_unrepresentable);
  return g_test_run ();
}
