/* The simulator, against schedules worked out from the rules. */
#include "sl-search-test.h"

#define DETOUR                                                                                               \
  "<graph name='main' period='140' jitter='200'>"                                                            \
  "<task name='a' pe='p' priority='3' bcet='2' wcet='8'/><task name='b' pe='q' priority='1' wcet='1'/>"      \
  "<task name='c' pe='p' priority='1' wcet='8'/><edge from='a' to='b'/><edge from='b' to='c'/></graph>"      \
  "<graph name='rival' period='24' activation='sporadic'><task name='x' pe='p' priority='2' "                \
  "wcet='9'/></graph>"

static SlScenario *
make_detour (const SlSnapshot *snapshot)
{
  SlScenario *scenario = sl_scenario_new ();

  sl_scenario_add (scenario, snapshot, 1, 24, 0);
  sl_scenario_add (scenario, snapshot, 0, -5, 5);
  sl_scenario_add (scenario, snapshot, 1, 0, 0);
  return scenario;
}

static void
test_preemption (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_snapshot (DETOUR);
  g_autoptr (SlScenario) scenario = make_detour (snapshot);
  g_autoptr (SlSchedule) schedule = sl_schedule_new (snapshot, scenario, NULL);
  const SlJob *jobs = &g_array_index (schedule->jobs, SlJob, 0);

  sl_test_assert_slices (snapshot, scenario, "a:0-8 b:8-9 x:8-17 c:17-24 x:24-33 c:33-34");
  g_assert_cmpint (sl_schedule_worst_job (schedule, 0), ==, 3);
  g_assert_cmpint (sl_schedule_response (schedule, 3), ==, 39);
  g_assert_cmpint (jobs[3].release, ==, 9);
  g_assert_cmpint (jobs[3].start, ==, 17);
  g_assert_cmpint (jobs[3].released_by, ==, 2);
  g_assert_cmpint (jobs[2].released_by, ==, 1);
  g_assert_cmpint (jobs[1].released_by, ==, -1);
  g_assert_cmpint (jobs[sl_schedule_worst_job (schedule, 1)].instance, ==, 2);
}

/* The job of no length ends in the second round, when the bus is already taken. */
static void
test_rounds (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_snapshot (
      "<graph name='g' period='99'><task name='z' pe='p' priority='1' wcet='0'/>"
      "<task name='high' pe='bus' priority='2' wcet='2'/><edge from='z' to='high'/></graph>"
      "<graph name='h' period='99'><task name='low' pe='bus' priority='1' wcet='5'/></graph>");
  g_autoptr (SlScenario) scenario = sl_scenario_new ();

  sl_scenario_add (scenario, snapshot, 0, 0, 0);
  sl_scenario_add (scenario, snapshot, 1, 0, 0);
  sl_test_assert_slices (snapshot, scenario, "z:0-0 low:0-5 high:5-7");
}

static void
test_ties (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_case ("known-equal-priorities");
  g_autoptr (SlScenario) scenario = sl_scenario_new ();
  int second = 1;

  sl_test_assert_slices (snapshot, scenario, "");
  sl_scenario_add (scenario, snapshot, 0, 0, 0);
  sl_scenario_add (scenario, snapshot, 1, 0, 0);
  sl_test_assert_slices (snapshot, scenario, "a:0-2 b:2-5");
  g_array_append_val (scenario->ties, second);
  sl_test_assert_slices (snapshot, scenario, "b:0-3 a:3-5");
}

static void
test_illegal (void)
{
  static const struct
  {
    int graph;
    SlTime activation, jitter, execution;
    const char *words;
  } cases[] = {
    { 0, 140, 201, 8, "outside its jitter" },
    { 0, 140, -1, 8, "outside its jitter" },
    { 0, 140, 60, 9, "outside its BCET" },
    { 0, 140, 60, 1, "outside its BCET" },
    { 0, 139, 99, 8, "twice" },
    { 0, 141, 60, 8, "periodic" },
    { 0, G_MININT64, 0, 8, "periodic" },
    { 0, 140, 59, 8, "overtakes" },
    { 1, G_MAXINT64 - 5, 0, 9, "64 bits" },
    { 0, 140, 60, 8, NULL },
  };
  g_autoptr (SlSnapshot) snapshot = sl_test_snapshot (DETOUR);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SlScenario) scenario = sl_scenario_new ();
      g_autoptr (SlSchedule) schedule = NULL;
      g_autoptr (GError) error = NULL;

      sl_scenario_add (scenario, snapshot, 0, 0, 200);
      sl_scenario_add (scenario, snapshot, cases[i].graph, cases[i].activation, cases[i].jitter)
          ->execution[0] = cases[i].execution;
      schedule = sl_schedule_new (snapshot, scenario, &error);
      g_assert_cmpint (schedule == NULL, ==, cases[i].words != NULL);
      if (cases[i].words)
        g_assert_nonnull (strstr (error->message, cases[i].words));
    }
}

static void
test_figure (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (
      "<system format='1' unit='us'><platform><pe name='p'/><pe name='q'/></platform>" DETOUR "</system>");
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (SlScenario) scenario = make_detour (snapshot);
  g_autoptr (SlScenario) restored = NULL;
  SlFigure *figure = sl_system_add_figure (system, "Figure", snapshot->graphs[0].id);
  SlTask *added;
  int tie = 3;

  g_array_append_val (scenario->ties, tie);
  sl_figure_set_scenario (figure, snapshot, scenario);
  restored = sl_figure_get_scenario (figure, snapshot, NULL);
  g_assert_cmpint (sl_test_replay (snapshot, restored, 0), ==, 39);
  g_assert_cmpint (g_array_index (restored->ties, int, 0), ==, 3);

  sl_system_get_task (system, snapshot->tasks[0].id)->wcet = 7;
  for (int edit = 0; edit < 2; edit++)
    {
      g_autoptr (SlSnapshot) edited = sl_snapshot_new (system, 1, NULL);
      g_autoptr (GError) error = NULL;

      g_assert_null (sl_figure_get_scenario (figure, edited, &error));
      g_assert_nonnull (strstr (error->message, edit == 0 ? "“a”" : "“new”"));
      added = sl_system_add_task (system, system->graphs->pdata[0], edit == 0 ? "new" : "newer");
      added->pe = snapshot->pes[0].id;
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/schedule/preemption", test_preemption);
  g_test_add_func ("/schedule/rounds", test_rounds);
  g_test_add_func ("/schedule/ties", test_ties);
  g_test_add_func ("/schedule/illegal", test_illegal);
  g_test_add_func ("/schedule/figure", test_figure);
  return g_test_run ();
}
