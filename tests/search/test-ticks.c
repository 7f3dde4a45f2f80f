/* The simulator against the rules put as plainly as they can be: one tick and one round at a time. */
#include "analysis/search/sl-climber.h"
#include "sl-search-test.h"

#define NOT_YET G_MAXINT64
#define LONGEST 3000

typedef struct
{
  SlJob times;
  const SlSnapshotTask *task;
  const SlInstance *instance;
  SlTime done, cost;
  const SlJobSection *section, *segment; /* that it is in, or spins for */
  int wants;                             /* a resource, or -1 */
  gint64 ticket;
} Job;

typedef struct
{
  const SlSnapshot *snapshot;
  const SlScenario *scenario;
  Job *jobs;
  int n_jobs;
  Job *running[SL_SKETCH_MAX_PES];
  gint64 tickets;
  SlTime now;
} Model;

static const SlSnapshotSection *
rule_for (const Job *job, const SlJobSection *section)
{
  const SlSnapshotSection *rule = job->task->sections;

  while (rule->resource != section->resource)
    rule++;
  return rule;
}

static const SlJobSection *
find_start (const Job *job, const GArray *list)
{
  for (guint i = 0; list && i < list->len; i++)
    if (g_array_index (list, SlJobSection, i).task == job->times.task &&
        g_array_index (list, SlJobSection, i).at == job->done)
      return &g_array_index (list, SlJobSection, i);
  return NULL;
}

static SlTime
delay_into (const Job *job, int i)
{
  for (guint d = 0; job->instance->delays && d < job->instance->delays->len; d++)
    {
      const SlChosenDelay *delay = &g_array_index (job->instance->delays, SlChosenDelay, d);

      if (delay->from == job->task->predecessors[i] && delay->to == job->times.task)
        return delay->time;
    }
  return job->task->delays[i].min_delay;
}

static void
release_jobs (Model *model)
{
  for (Job *job = model->jobs; job < model->jobs + model->n_jobs; job++)
    {
      gboolean due =
          job->times.release == NOT_YET && model->now >= job->instance->activation + job->instance->jitter;

      for (int i = 0; due && i < job->task->n_predecessors; i++)
        due = job[job->task->predecessors[i] - job->times.task].times.finish <=
              model->now - delay_into (job, i);
      if (due)
        job->times.release = model->now;
    }
}

static int
raised_level (const Model *model, const Job *job)
{
  gboolean preemptive = model->snapshot->pes[job->task->pe].policy != SL_POLICY_NON_PREEMPTIVE;
  int level = job->times.start == NOT_YET ? SL_LEVEL_NONE : preemptive ? job->task->threshold : SL_LEVEL_TOP;

  if (job->segment)
    level = MAX (level, job->task->segment_ceiling);
  if (job->section && rule_for (job, job->section)->protocol != SL_PROTOCOL_INHERITANCE)
    return MAX (level, rule_for (job, job->section)->ceiling);
  for (int j = 0; job->section && j < model->n_jobs; j++)
    if (model->jobs[j].wants == job->section->resource)
      level = MAX (level, model->jobs[j].task->level);
  return level;
}

static gboolean
beats (const Model *model, const Job *a, const Job *b)
{
  gint64 keys[2][5];

  for (int i = 0; i < 2; i++)
    {
      const Job *job = i == 0 ? a : b;
      int raised = raised_level (model, job);

      keys[i][0] = MAX (raised, job->task->level);
      keys[i][1] = raised >= job->task->level;
      keys[i][2] = keys[i][1] || job->task->level != SL_LEVEL_EDF
                       ? 0
                       : -job->instance->activation - sl_snapshot_due (model->snapshot, job->times.task);
      keys[i][3] = job->task->priority;
      keys[i][4] = -job->times.task;
    }
  for (int k = 0; k < 5; k++)
    if (keys[0][k] != keys[1][k])
      return keys[0][k] > keys[1][k];
  return FALSE;
}

/* Jobs are listed by activation, so among those of one task the first is the oldest. */
static Job *
pick_job (const Model *model, int pe)
{
  gboolean seen[SL_SKETCH_MAX_TASKS] = { FALSE };
  Job *best = NULL;

  for (Job *job = model->jobs; job < model->jobs + model->n_jobs; job++)
    if (job->task->pe == pe && job->times.finish == NOT_YET && !seen[job->times.task])
      {
        seen[job->times.task] = TRUE;
        if (job->times.release != NOT_YET && job->wants < 0 && (!best || beats (model, job, best)))
          best = job;
      }
  return best;
}

static gboolean
is_open (const Model *model, const SlSnapshotPe *pe, SlTime time)
{
  gboolean open = pe->cycle == 0;

  for (int i = 0; pe->cycle > 0 && i < pe->n_slots; i++)
    open |= sl_time_phase (time, sl_scenario_get_zero (model->scenario, pe->clock) + pe->slots[i].start,
                           pe->cycle) < pe->slots[i].length;
  return open;
}

/* Whether another job holds the resource, or asked for it before @ticket. */
static gboolean
is_taken (const Model *model, int resource, gint64 ticket)
{
  for (const Job *job = model->jobs; job < model->jobs + model->n_jobs; job++)
    if (job->section && job->section->resource == resource && job->ticket < ticket)
      return TRUE;
  return FALSE;
}

/* A job that could finish too soon after the one before it runs for longer. */
static void
keep_pace (const Model *model, Job *job)
{
  for (const Job *before = model->jobs; before < job; before++)
    if (before->task == job->task)
      job->cost = MAX (job->cost, job->task->pace - MAX (job->times.release - before->times.finish, 0));
}

static Job *
dispatch (Model *model, int p)
{
  const SlSnapshotPe *pe = &model->snapshot->pes[p];
  Job *job;

  while (is_open (model, pe, model->now) && (job = pick_job (model, p)))
    {
      const SlJobSection *section = job->section ? NULL : find_start (job, job->instance->sections);

      for (SlTime t = 0; pe->policy == SL_POLICY_NON_PREEMPTIVE && job->times.start == NOT_YET &&
                         t < sl_snapshot_cost (model->snapshot, job->times.task);
           t++)
        if (!is_open (model, pe, model->now + t))
          return NULL;
      keep_pace (model, job);
      job->times.start = MIN (job->times.start, model->now);
      job->segment = job->segment ? job->segment : find_start (job, job->instance->segments);
      if (section && rule_for (job, section)->protocol == SL_PROTOCOL_INHERITANCE &&
          is_taken (model, section->resource, G_MAXINT64))
        {
          job->wants = section->resource;
          continue;
        }
      if (section)
        {
          job->section = section;
          job->ticket = model->tickets++;
        }
      return job->section && rule_for (job, job->section)->protocol == SL_PROTOCOL_SPIN &&
                     is_taken (model, job->section->resource, job->ticket)
                 ? NULL
                 : job;
    }
  return NULL;
}

static void
complete (Model *model, Job *job)
{
  if (job->section && job->done == job->section->at + job->section->length)
    {
      for (int j = 0; j < model->n_jobs; j++)
        if (model->jobs[j].wants == job->section->resource)
          model->jobs[j].wants = -1;
      job->section = NULL;
    }
  if (job->segment && job->done == job->segment->at + job->segment->length)
    job->segment = NULL;
  if (job->done == job->cost)
    job->times.finish = model->now;
}

/* Returns whether another round follows at this instant. */
static gboolean
play_round (Model *model)
{
  gboolean again = FALSE;

  for (int p = 0; p < model->snapshot->n_pes; p++)
    if (model->running[p])
      complete (model, model->running[p]);
  release_jobs (model);
  for (int p = 0; p < model->snapshot->n_pes; p++)
    {
      model->running[p] = dispatch (model, p);
      again |= model->running[p] && model->running[p]->cost == 0;
    }
  return again;
}

/* Returns FALSE where the schedule is too long to play by ticks. */
static gboolean
check_against_model (const SlSchedule *schedule)
{
  const SlJob *real = &g_array_index (schedule->jobs, SlJob, 0);
  int n_jobs = (int) schedule->jobs->len;
  g_autofree Job *jobs = g_new0 (Job, n_jobs);
  Model model = { schedule->snapshot, schedule->scenario, jobs, n_jobs, .now = G_MAXINT64 };
  SlTime end = G_MININT64, work = 0;

  for (int j = 0; j < n_jobs; j++)
    {
      const SlInstance *instance = &g_array_index (model.scenario->instances, SlInstance, real[j].instance);

      jobs[j] = (Job){ { real[j].task, real[j].instance, NOT_YET, NOT_YET, NOT_YET },
                       &model.snapshot->tasks[real[j].task],
                       instance,
                       .wants = -1 };
      jobs[j].cost = instance->execution[real[j].task - model.snapshot->graphs[instance->graph].first_task];
      model.now = MIN (model.now, instance->activation);
      end = MAX (end, real[j].finish);
    }
  if (end - model.now > LONGEST / (1 + n_jobs / 8))
    return FALSE;
  for (; model.now <= end; model.now++)
    {
      while (play_round (&model))
        continue;
      for (int p = 0; p < model.snapshot->n_pes; p++)
        if (model.running[p])
          model.running[p]->done++;
    }
  for (int j = 0; j < n_jobs; j++)
    {
      g_assert_cmpint (real[j].release, ==, jobs[j].times.release);
      g_assert_cmpint (real[j].start, ==, jobs[j].times.start);
      g_assert_cmpint (real[j].finish, ==, jobs[j].times.finish);
      work += jobs[j].cost;
    }
  for (guint i = 0; i < schedule->slices->len; i++)
    work -=
        g_array_index (schedule->slices, SlSlice, i).to - g_array_index (schedule->slices, SlSlice, i).from;
  g_assert_cmpint (work, ==, 0);
  return TRUE;
}

/* A short climb leaves jobs crowded together, with sections where they matter. */
static SlScenario *
draw_scenario (const SlSnapshot *snapshot, guint64 seed)
{
  g_autoptr (SlResult) bounds = sl_test_no_bounds (snapshot);
  g_autoptr (SlSubsystem) subsystem = sl_subsystem_new (snapshot, NULL, 0);
  g_autoptr (SlClimber) climber = sl_climber_new (subsystem, bounds, 10, sl_dice_new (seed, 1), NULL);
  SlScenario *scenario;

  sl_climber_aim (climber, sl_aim_latest_finish ((int) (seed % subsystem->n_graphs), -1));
  climber->budget = 600;
  (seed % 3 == 0 ? sl_climber_sample : sl_climber_open_randomly) (climber);
  sl_climber_anneal (climber, climber->budget, 4);
  scenario = sl_plan_to_scenario (climber->plan, 0);
  g_array_set_size (scenario->ties, 0);
  return scenario;
}

static void
test_model (gconstpointer data)
{
  SlFeatures features = GPOINTER_TO_UINT (data);
  int n_checked = 0, n_intervals[SL_INTERVAL_WAIT + 1] = { 0 };

  for (guint64 seed = 0; seed < 5000; seed++)
    {
      SlSketch sketch = sl_sketch_random_with (seed, seed % 2 ? SL_SKETCH_TINY : SL_SKETCH_ANY, features);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
      g_autoptr (SlScenario) scenario = draw_scenario (snapshot, seed);
      g_autoptr (GError) error = NULL;
      g_autoptr (SlSchedule) schedule = sl_schedule_new (snapshot, scenario, &error);

      g_assert_no_error (error);
      if (!check_against_model (schedule))
        continue;
      n_checked++;
      for (guint i = 0; i < schedule->intervals->len; i++)
        n_intervals[g_array_index (schedule->intervals, SlInterval, i).kind]++;
    }
  g_assert_cmpint (n_checked, >, 3500);
  for (int kind = SL_INTERVAL_SECTION; features && kind <= SL_INTERVAL_WAIT; kind++)
    g_assert_cmpint (n_intervals[kind], >, 50);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/ticks/format-1", GUINT_TO_POINTER (0), test_model);
  g_test_add_data_func ("/ticks/format-2", GUINT_TO_POINTER (SL_SKETCH_ALL_FEATURES), test_model);
  return g_test_run ();
}
