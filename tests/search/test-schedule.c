/* The simulator, against schedules worked out from the rules and against a tick-by-tick model. */
#include "model/sl-error.h"
#include "sl-search-test.h"

#define DETOUR                                                                                               \
  "<graph name='main' period='140' jitter='200'>"                                                            \
  "<task name='a' pe='p' priority='3' bcet='2' wcet='8'/><task name='b' pe='q' priority='1' wcet='1'/>"      \
  "<task name='c' pe='p' priority='1' wcet='8'/><edge from='a' to='b'/><edge from='b' to='c'/></graph>"      \
  "<graph name='rival' period='24' activation='sporadic'><task name='x' pe='p' priority='2' "                \
  "wcet='9'/></graph>"

static void
assert_slices (const SlSnapshot *snapshot, const SlScenario *scenario, const char *expected)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSchedule) schedule = sl_schedule_new (snapshot, scenario, &error);
  g_autoptr (GString) text = g_string_new (NULL);

  g_assert_no_error (error);
  for (guint i = 0; i < schedule->slices->len; i++)
    {
      const SlSlice *slice = &g_array_index (schedule->slices, SlSlice, i);

      g_string_append_printf (text, "%s%s:%d-%d", i > 0 ? " " : "",
                              snapshot->tasks[g_array_index (schedule->jobs, SlJob, slice->job).task].name,
                              (int) slice->from, (int) slice->to);
    }
  g_assert_cmpstr (text->str, ==, expected);
}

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

  assert_slices (snapshot, scenario, "a:0-8 b:8-9 x:8-17 c:17-24 x:24-33 c:33-34");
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
  assert_slices (snapshot, scenario, "z:0-0 low:0-5 high:5-7");
}

static void
test_ties (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_case ("known-equal-priorities");
  g_autoptr (SlScenario) scenario = sl_scenario_new ();
  int second = 1;

  assert_slices (snapshot, scenario, "");
  sl_scenario_add (scenario, snapshot, 0, 0, 0);
  sl_scenario_add (scenario, snapshot, 1, 0, 0);
  assert_slices (snapshot, scenario, "a:0-2 b:2-5");
  g_array_append_val (scenario->ties, second);
  assert_slices (snapshot, scenario, "b:0-3 a:3-5");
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

/* The rules again, as plainly as they can be put. */
typedef struct
{
  const SlSnapshot *snapshot;
  const SlScenario *scenario;
  SlJob *jobs;
  SlTime *left;
  int n_jobs, running[SL_SKETCH_MAX_PES];
} Model;

#define NOT_YET G_MAXINT64

static void
release_jobs (Model *model, SlTime now)
{
  for (int j = 0; j < model->n_jobs; j++)
    {
      SlJob *job = &model->jobs[j];
      const SlInstance *instance = &g_array_index (model->scenario->instances, SlInstance, job->instance);
      const SlSnapshotTask *task = &model->snapshot->tasks[job->task];
      gboolean due = now >= instance->activation + instance->jitter;

      for (int i = 0; i < task->n_predecessors; i++)
        due &= job[task->predecessors[i] - job->task].finish <= now;
      if (due)
        job->release = MIN (job->release, now);
    }
}

/* Jobs are listed by instance, so among those of one task the first is the oldest. */
static int
pick_job (const Model *model, int pe)
{
  int best = -1;

  for (int j = 0; j < model->n_jobs; j++)
    {
      const SlJob *job = &model->jobs[j];
      const SlSnapshotTask *task = &model->snapshot->tasks[job->task];
      const SlSnapshotTask *leader = best < 0 ? NULL : &model->snapshot->tasks[model->jobs[best].task];

      if (task->pe == pe && job->release != NOT_YET && job->finish == NOT_YET &&
          (!leader || task->priority > leader->priority ||
           (task->priority == leader->priority && task < leader)))
        best = j;
    }
  return best;
}

/* Returns whether another round follows at this instant. */
static gboolean
play_round (Model *model, SlTime now)
{
  gboolean again = FALSE;

  for (int p = 0; p < model->snapshot->n_pes; p++)
    if (model->running[p] >= 0 && model->left[model->running[p]] == 0)
      {
        model->jobs[model->running[p]].finish = now;
        model->running[p] = -1;
      }
  release_jobs (model, now);
  for (int p = 0; p < model->snapshot->n_pes; p++)
    {
      if (model->running[p] < 0 || sl_policy_preempts (model->snapshot->pes[p].policy))
        model->running[p] = pick_job (model, p);
      if (model->running[p] >= 0)
        {
          model->jobs[model->running[p]].start = MIN (model->jobs[model->running[p]].start, now);
          again |= model->left[model->running[p]] == 0;
        }
    }
  return again;
}

static SlScenario *
draw_scenario (const SlSnapshot *snapshot, SlDice *dice)
{
  SlScenario *scenario = sl_scenario_new ();

  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[g];
      SlTime activation = sl_dice_below (dice, 8), release = 0;

      for (int k = 0; k < 4 && activation < 200; k++, activation += graph->period)
        {
          SlTime jitter = sl_dice_between (dice, 0, MIN (graph->jitter, 50));
          SlInstance *instance;

          release = MAX (release, activation + jitter);
          instance = sl_scenario_add (scenario, snapshot, g, activation, release - activation);
          for (int i = 0; i < graph->n_tasks; i++)
            instance->execution[i] =
                sl_dice_between (dice, snapshot->tasks[graph->first_task + i].bcet, instance->execution[i]);
        }
    }
  return scenario;
}

static void
check_against_model (const SlSchedule *schedule)
{
  const SlJob *real = &g_array_index (schedule->jobs, SlJob, 0);
  int n_jobs = (int) schedule->jobs->len;
  g_autofree SlJob *jobs = g_new0 (SlJob, n_jobs);
  g_autofree SlTime *left = g_new0 (SlTime, n_jobs);
  Model model = { schedule->snapshot, schedule->scenario, jobs, left, n_jobs, { -1, -1, -1, -1, -1 } };
  SlTime end = 0, work = 0;

  for (int j = 0; j < n_jobs; j++)
    {
      const SlInstance *instance = &g_array_index (model.scenario->instances, SlInstance, real[j].instance);

      jobs[j] = (SlJob){ real[j].task, real[j].instance, NOT_YET, NOT_YET, NOT_YET };
      left[j] = instance->execution[real[j].task - model.snapshot->graphs[instance->graph].first_task];
      end = MAX (end, real[j].finish);
      work += left[j];
    }
  for (SlTime now = 0; now <= end; now++)
    {
      while (play_round (&model, now))
        continue;
      for (int p = 0; p < model.snapshot->n_pes; p++)
        if (model.running[p] >= 0)
          left[model.running[p]]--;
    }
  for (int j = 0; j < n_jobs; j++)
    {
      g_assert_cmpint (real[j].release, ==, jobs[j].release);
      g_assert_cmpint (real[j].start, ==, jobs[j].start);
      g_assert_cmpint (real[j].finish, ==, jobs[j].finish);
    }
  for (guint i = 0; i < schedule->slices->len; i++)
    work -=
        g_array_index (schedule->slices, SlSlice, i).to - g_array_index (schedule->slices, SlSlice, i).from;
  g_assert_cmpint (work, ==, 0);
}

static void
test_model (void)
{
  for (guint64 seed = 0; seed < 5000; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, seed % 4 ? SL_SKETCH_TINY : SL_SKETCH_ANY);
      SlDice dice = sl_dice_new (seed, 1);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
      g_autoptr (SlScenario) scenario = draw_scenario (snapshot, &dice);
      g_autoptr (GError) error = NULL;
      g_autoptr (SlSchedule) schedule = sl_schedule_new (snapshot, scenario, &error);

      g_assert_no_error (error);
      check_against_model (schedule);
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
  g_test_add_func ("/schedule/model", test_model);
  return g_test_run ();
}
