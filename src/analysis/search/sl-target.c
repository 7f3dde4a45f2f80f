#include "analysis/search/sl-target.h"

#include "analysis/search/sl-climber.h"
#include "analysis/search/sl-schedule.h"

/* The default effort, in simulated jobs. A graph gets its share of the usual total, but no more than
 * its subsystem can use. In a large system it gets the least that is useful, up to the greatest total. */
#define USUAL_TOTAL 32000000
#define GREATEST_TOTAL 240000000
#define LEAST_USEFUL 100000
#define PER_SQUARED_TASK 6000

#define MAX_RIVAL_TASKS 2000
#define MAX_JOBS 20000
#define MAX_GRAPH_LANES 8
#define MAX_TASK_LANES 4
#define MAX_OPENING_RUNS 2000
/* The length of one climb, in runs for each task in the subsystem. */
#define CLIMB_RUNS 60

struct _SlTarget
{
  const SlResult *bounds;
  const SlSearchOptions *options;
  GCancellable *cancellable;
  int graph;
  gint64 share;  /* of the default effort */
  gint64 jobs;   /* what it will spend of that */
  gint64 budget; /* that, or the steps that were asked for */

  SlSubsystem *subsystem;
  SlAim aim;
  GArray *deadlines; /* the tasks that have their own, most doubtful first */
  SlRound round;
  SlClimber *lanes[MAX_GRAPH_LANES + MAX_TASK_LANES]; /* the graph's own, then the tasks' */
  int n_graph_lanes, n_task_lanes;
  gboolean reached;

  SlScenario *scenario, *refuting;
  SlTime observed;
  int refuted_graph;
};

SlTarget *
sl_target_new (const SlResult *bounds, int graph, int n_targets, const SlSearchOptions *options,
               GCancellable *cancellable)
{
  SlTarget *self = g_new0 (SlTarget, 1);

  self->bounds = bounds;
  self->options = options;
  self->cancellable = cancellable;
  self->graph = graph;
  self->share = MAX (USUAL_TOTAL / MAX (n_targets, 2), MIN (LEAST_USEFUL, GREATEST_TOTAL / n_targets));
  self->deadlines = g_array_new (FALSE, FALSE, sizeof (int));
  return self;
}

void
sl_target_free (SlTarget *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (self->lanes); i++)
    g_clear_pointer (&self->lanes[i], sl_climber_free);
  g_clear_pointer (&self->subsystem, sl_subsystem_free);
  g_clear_pointer (&self->scenario, sl_scenario_unref);
  g_clear_pointer (&self->refuting, sl_scenario_unref);
  g_array_unref (self->deadlines);
  g_free (self);
}

static SlTime
own_deadline (const SlTarget *self, int task)
{
  return self->subsystem->snapshot->tasks[self->subsystem->tasks[task].index].deadline;
}

static SlTime
latest_finish (const SlTarget *self, int task)
{
  return self->bounds->tasks[self->subsystem->tasks[task].index].finish.latest;
}

static int
compare_doubt (gconstpointer a, gconstpointer b, gpointer data)
{
  int x = *(const int *) a, y = *(const int *) b;
  SlTime over_x = latest_finish (data, x) - own_deadline (data, x);
  SlTime over_y = latest_finish (data, y) - own_deadline (data, y);

  return (over_x < over_y) - (over_x > over_y);
}

/* What a run costs, roughly, in the budget's unit. */
static gint64
run_cost (const SlTarget *self)
{
  return self->options->steps > 0 ? 1 : 2 * (gint64) self->subsystem->n_tasks + 6;
}

static void
set_effort (SlTarget *self, gint64 jobs)
{
  gint64 size = MIN (self->subsystem->n_tasks, 1000);

  self->jobs = MIN (jobs, PER_SQUARED_TASK * (size + 2) * (size + 2));
  self->budget = self->options->steps > 0 ? self->options->steps : self->jobs;
  self->n_graph_lanes = (int) CLAMP (self->budget / run_cost (self) / 256, 1, MAX_GRAPH_LANES);
}

static void
prepare (SlTarget *self)
{
  gint64 steps = self->options->steps;
  gint64 room = MAX (self->share / 64, MIN (steps, MAX_RIVAL_TASKS));
  const SlSubsystemGraph *graph;

  self->subsystem =
      sl_subsystem_new_around (self->bounds->snapshot, self->graph, (int) MIN (room, MAX_RIVAL_TASKS));
  set_effort (self, self->share);
  self->aim = sl_aim_latest_finish (sl_subsystem_find_graph (self->subsystem, self->graph), -1);

  graph = &self->subsystem->graphs[self->aim.graph];
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    if (own_deadline (self, t) != SL_TIME_NONE)
      g_array_append_val (self->deadlines, t);
  g_array_sort_with_data (self->deadlines, compare_doubt, self);
  self->n_task_lanes = self->options->random ? 0 : (int) MIN (self->deadlines->len, MAX_TASK_LANES);
}

static SlClimber *
get_lane (SlTarget *self, int lane)
{
  if (!self->lanes[lane])
    {
      SlDice dice =
          sl_dice_new (self->options->seed, (guint64) self->graph * G_N_ELEMENTS (self->lanes) + lane);
      gint64 max_jobs = CLAMP (MAX (self->share / 16, self->options->steps), 64, MAX_JOBS);

      /* Under overload, more instances always give a longer response, and show nothing new. */
      if (self->bounds->method->safe && self->bounds->graphs[self->graph].wcrt == SL_TIME_UNBOUNDED)
        max_jobs = MIN (max_jobs, MAX_JOBS / 20);
      self->lanes[lane] =
          sl_climber_new (self->subsystem, self->bounds, (int) max_jobs, dice, self->cancellable);
      self->lanes[lane]->count_runs = self->options->steps > 0;
      sl_climber_aim (self->lanes[lane], self->aim);
    }
  return self->lanes[lane];
}

/* The first of the best, so that the choice is the same every time. */
static SlClimber *
best_lane (const SlTarget *self)
{
  SlClimber *best = self->lanes[0];

  for (int i = 1; i < self->n_graph_lanes; i++)
    if (self->lanes[i] && self->lanes[i]->best_score > best->best_score)
      best = self->lanes[i];
  return best;
}

/* Only a safe bound says that there is nothing more to find, and Monte-Carlo never looks. */
static SlTime
goal_from (const SlTarget *self, SlTime bound)
{
  return self->bounds->method->safe && !self->options->random ? bound : SL_TIME_UNBOUNDED;
}

/* The weaker half of the lanes give up their plans for the best one. */
static void
share_best (SlTarget *self)
{
  const SlClimber *best = best_lane (self);
  gboolean weak[MAX_GRAPH_LANES] = { FALSE };

  for (int i = 0; i < self->n_graph_lanes; i++)
    {
      int better = 0;

      for (int j = 0; j < self->n_graph_lanes; j++)
        better += self->lanes[j]->best_score > self->lanes[i]->best_score;
      weak[i] = 2 * better >= self->n_graph_lanes;
    }
  for (int i = 0; i < self->n_graph_lanes; i++)
    if (weak[i])
      {
        sl_plan_assign (self->lanes[i]->best, best->best);
        self->lanes[i]->best_score = best->best_score;
      }
}

static gboolean
has_reached (const SlTarget *self)
{
  return best_lane (self)->best_score == goal_from (self, self->bounds->graphs[self->graph].wcrt);
}

void
sl_target_pool_effort (SlTarget **targets, int n_targets)
{
  gint64 pool = 0, size = 0;

  for (int i = 0; i < n_targets; i++)
    {
      pool += targets[i]->share;
      size += has_reached (targets[i]) ? 0 : targets[i]->subsystem->n_tasks;
    }
  for (int i = 0; i < n_targets && size > 0; i++)
    if (!has_reached (targets[i]))
      set_effort (targets[i], pool * targets[i]->subsystem->n_tasks / size);
}

int
sl_target_begin_round (SlTarget *self, SlRound round)
{
  self->round = round;
  if (round == SL_ROUND_OPEN || round == SL_ROUND_TRIM)
    return 1;
  /* A response beyond the bound shows that it is wrong, so it is no reason to stop. */
  self->aim.goal = goal_from (self, self->bounds->graphs[self->graph].wcrt);
  self->reached = has_reached (self);
  if (best_lane (self)->best_score > self->aim.goal)
    self->aim.goal = SL_TIME_UNBOUNDED;
  if (round == SL_ROUND_EXPLORE)
    return (self->reached ? 0 : self->n_graph_lanes) + self->n_task_lanes;
  if (self->reached)
    return 0;
  share_best (self);
  return self->n_graph_lanes;
}

static gint64
round_budget (const SlTarget *self, SlRound round)
{
  gint64 open = CLAMP (self->budget / 32, 1, MAX_OPENING_RUNS * run_cost (self));
  gint64 refine = (self->budget - open) / 3;

  if (round == SL_ROUND_OPEN)
    return open;
  return round == SL_ROUND_REFINE ? refine : self->budget - open - refine;
}

/* One climb, of @cost. */
static void
climb_once (const SlTarget *self, SlClimber *climber, gint64 cost)
{
  gint64 end = climber->budget - cost;
  gboolean fresh = climber->best_score == SL_NO_SCORE;
  double heat = 0.7;

  if (self->options->random)
    {
      while (climber->budget > end && !sl_climber_done (climber))
        sl_climber_sample (climber);
      return;
    }
  if (self->round == SL_ROUND_REFINE && !fresh)
    {
      sl_climber_open_with (climber, climber->best);
      heat = 0.5 * sl_dice_fraction (&climber->dice);
    }
  else if (fresh && (self->round == SL_ROUND_OPEN || climber->aim.task >= 0))
    {
      sl_climber_open_guided (climber);
      heat = 0.1;
    }
  else if (sl_dice_one_in (&climber->dice, 3))
    sl_climber_open_steadily (climber, cost / 3);
  else
    sl_climber_open_randomly (climber);
  sl_climber_anneal (climber, climber->budget - end, heat);
}

/* Spends the climber's budget on climbs of equal length. */
static void
climb (const SlTarget *self, SlClimber *climber, SlTargetProgressFunc *progress, gpointer data)
{
  gint64 length = run_cost (self) * CLIMB_RUNS * self->subsystem->n_tasks;

  for (gint64 n = MAX (1, climber->budget / length); n > 0 && !sl_climber_done (climber); n--)
    {
      gint64 before = climber->budget;

      climb_once (self, climber, before / n);
      if (progress)
        progress ((double) (before - MAX (0, climber->budget)) / (double) self->budget, data);
    }
}

/* The tasks with their own deadline share half as much effort again. */
static void
climb_for_tasks (SlTarget *self, int lane)
{
  SlClimber *climber = get_lane (self, MAX_GRAPH_LANES + lane);
  gint64 n = CLAMP (self->budget / 2 / run_cost (self) / 16, 1, self->deadlines->len);

  for (gint64 i = lane; i < n && !g_cancellable_is_cancelled (self->cancellable); i += self->n_task_lanes)
    {
      SlAim aim = sl_aim_latest_finish (self->aim.graph, g_array_index (self->deadlines, int, i));

      aim.goal = goal_from (self, latest_finish (self, aim.task));
      sl_climber_aim (climber, aim);
      climber->budget = MAX (1, self->budget / 2 / n);
      climb (self, climber, NULL, NULL);
    }
}

static void
finish (SlTarget *self)
{
  SlClimber *climber = best_lane (self);
  const SlEvidence none = { .task = -1 }, *miss = &none, *refutation = &none;
  gint64 budget = MAX (self->jobs / 4, 1000);

  for (int i = G_N_ELEMENTS (self->lanes) - 1; i >= 0; i--)
    if (self->lanes[i] && self->lanes[i]->miss.plan)
      miss = &self->lanes[i]->miss;
  if (climber->best_score != SL_NO_SCORE)
    {
      self->scenario =
          sl_climber_present (climber, self->aim.graph, climber->best, miss->plan, miss->task, budget);
      self->observed = climber->score;
    }

  for (int i = G_N_ELEMENTS (self->lanes) - 1; i >= 0; i--)
    if (self->lanes[i] && self->lanes[i]->refutation.plan)
      refutation = &self->lanes[i]->refutation;
  if (refutation->plan)
    {
      SlAim aim = sl_aim_latest_finish (self->subsystem->tasks[refutation->task].graph, refutation->task);

      aim.event = refutation->event;
      aim.earliest = refutation->earliest;
      self->refuted_graph = self->subsystem->graphs[aim.graph].index;
      sl_climber_trim (climber, aim, refutation->plan, budget);
      self->refuting = sl_plan_to_scenario (climber->plan, sl_climber_focus (climber)->activation);
    }
}

void
sl_target_run_lane (SlTarget *self, int lane, SlTargetProgressFunc *progress, gpointer data)
{
  int n_lanes = self->round == SL_ROUND_OPEN ? 1 : self->n_graph_lanes;
  SlClimber *climber;
  gint64 budget;

  if (self->round == SL_ROUND_OPEN)
    prepare (self);
  if (self->round == SL_ROUND_TRIM)
    finish (self);
  else if (self->reached || lane >= n_lanes)
    climb_for_tasks (self, self->reached ? lane : lane - n_lanes);
  else
    {
      climber = get_lane (self, lane);
      budget = round_budget (self, self->round);
      /* The opening round has no goal yet, so that even a bound that is reached at once is tested. */
      climber->aim.goal = self->aim.goal;
      climber->budget = budget / n_lanes + (lane < budget % n_lanes);
      climb (self, climber, progress, data);
    }
}

static void
show (SlGraphResult *answer, const SlScenario *scenario, SlTime observed)
{
  g_clear_pointer (&answer->scenario, sl_scenario_unref);
  answer->scenario = sl_scenario_ref (scenario);
  answer->observed = observed;
}

static void
report_refutation (const SlTarget *self, SlResult *result)
{
  SlGraphResult *answer = &result->graphs[self->refuted_graph];
  g_autoptr (SlSchedule) schedule = NULL;

  if (answer->refuted)
    return;
  answer->refuted = TRUE;
  /* An unsafe method is expected to fail, and a response beyond the bound is evidence enough. */
  if (!result->method->safe || answer->observed > answer->wcrt)
    return;
  schedule = sl_schedule_new (result->snapshot, self->refuting, NULL);
  if (schedule)
    show (answer, self->refuting,
          sl_schedule_response (schedule, sl_schedule_worst_job (schedule, self->refuted_graph)));
}

void
sl_target_report (const SlTarget *self, SlResult *result)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[self->aim.graph];
  SlGraphResult *answer = &result->graphs[self->graph];
  gboolean keeps_evidence = answer->refuted && result->method->safe && self->observed <= answer->wcrt;

  for (gsize i = 0; i < G_N_ELEMENTS (self->lanes); i++)
    for (int t = graph->first_task; self->lanes[i] && t < graph->first_task + graph->n_tasks; t++)
      {
        SlTaskResult *task = &result->tasks[self->subsystem->tasks[t].index];

        task->observed = MAX (task->observed, self->lanes[i]->seen[t][SL_EVENT_FINISH].latest);
      }
  if (self->scenario && self->observed > answer->observed && !keeps_evidence)
    show (answer, self->scenario, self->observed);
  if (self->refuting)
    report_refutation (self, result);
}
