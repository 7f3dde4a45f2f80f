#include "analysis/search/sl-critical-instant.h"
#include "analysis/search/sl-target-private.h"

/* The default effort, in simulated jobs. A graph gets its share of the usual total, but no more than
 * its subsystem can use. In a large system it gets the least that is useful, up to the greatest total. */
#define USUAL_TOTAL 32000000
#define GREATEST_TOTAL 240000000
#define LEAST_USEFUL 100000
#define PER_SQUARED_TASK 6000

/* With more targets than this, none can afford restarts. One climb from a good opening, among the direct
 * rivals alone, then finds more than they would, for a part of the effort. A target whose verdict is in
 * doubt gets twice that. */
#define CROWD 64
#define CROWDED_EFFORT 0.22
#define DOUBTFUL_EFFORT 0.44
#define CROWDED_HEAT 0.05
/* Instances in all critical instants together. */
#define CRITICAL_TOTAL 4000000

#define MAX_RIVAL_TASKS 2000
#define MAX_JOBS 20000
#define MAX_OPENING_RUNS 2000
/* The length of one climb, in runs for each task in the subsystem. */
#define CLIMB_RUNS 60
/* The jobs of each task in a run for a chain, which spans several periods. A run for a graph has two. */
#define CHAIN_RUN 10

SlSearchTarget *
sl_search_target_new (const SlResult *bounds, SlSearchSubject subject, int n_targets,
                      const SlSearchOptions *options, GCancellable *cancellable)
{
  SlSearchTarget *self = g_new0 (SlSearchTarget, 1);

  self->bounds = bounds;
  self->options = options;
  self->cancellable = cancellable;
  self->subject = subject;
  self->n_targets = n_targets;
  self->crowded = n_targets > CROWD && !options->random;
  self->share = MAX (USUAL_TOTAL / MAX (n_targets, 2), MIN (LEAST_USEFUL, GREATEST_TOTAL / n_targets));
  self->max_jobs = (int) CLAMP (MAX (self->share / 16, options->steps), 64, MAX_JOBS);
  /* Under overload, more instances always give a longer response, and show nothing new. */
  if (bounds->method->safe && subject.graph >= 0 && sl_search_target_bound (self) == SL_TIME_UNBOUNDED)
    self->max_jobs = MIN (self->max_jobs, MAX_JOBS / 20);
  self->observed = SL_TIME_NONE;
  self->deadlines = g_array_new (FALSE, FALSE, sizeof (int));
  return self;
}

void
sl_search_target_free (SlSearchTarget *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (self->lanes); i++)
    g_clear_pointer (&self->lanes[i], sl_climber_free);
  g_clear_pointer (&self->subsystem, sl_subsystem_free);
  g_clear_pointer (&self->scenario, sl_scenario_unref);
  g_clear_pointer (&self->refuting, sl_scenario_unref);
  g_clear_pointer (&self->critical, sl_scenario_unref);
  g_free (self->chain);
  g_array_unref (self->deadlines);
  g_free (self);
}

SlTime
sl_search_target_bound (const SlSearchTarget *self)
{
  if (self->subject.graph >= 0)
    return self->bounds->graphs[self->subject.graph].wcrt;
  return self->bounds->chains[self->subject.chain].latencies[self->subject.latency].bound;
}

static SlTime
own_deadline (const SlSearchTarget *self, int task)
{
  return self->subsystem->snapshot->tasks[self->subsystem->tasks[task].index].deadline;
}

static SlTime
latest_finish (const SlSearchTarget *self, int task)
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
run_cost (const SlSearchTarget *self)
{
  return self->options->steps > 0 ? 1 : (self->chain ? CHAIN_RUN : 2) * (gint64) self->subsystem->n_tasks + 6;
}

/* Whether a schedule could change a verdict. */
static gboolean
is_in_doubt (const SlSearchTarget *self)
{
  SlTime limit;

  if (self->subject.graph >= 0)
    return self->bounds->graphs[self->subject.graph].verdict == SL_VERDICT_UNPROVEN &&
           self->bounds->method->safe;
  limit = self->bounds->snapshot->chains[self->subject.chain].limits[self->subject.latency];
  return limit != SL_TIME_NONE && sl_search_target_bound (self) > limit;
}

static void
set_effort (SlSearchTarget *self, gint64 jobs)
{
  gint64 size = MIN (self->subsystem->n_tasks, 1000);

  if (self->crowded)
    jobs = (gint64) ((double) jobs * (is_in_doubt (self) ? DOUBTFUL_EFFORT : CROWDED_EFFORT));
  self->jobs = MIN (jobs, PER_SQUARED_TASK * (size + 2) * (size + 2) * (self->chain ? CHAIN_RUN / 2 : 1));
  self->budget = self->options->steps > 0 ? self->options->steps : self->jobs;
  self->n_main_lanes =
      (int) CLAMP (self->budget / run_cost (self) / 256, 1, self->crowded ? 1 : SL_MAX_MAIN_LANES);
}

static void
prepare_graph (SlSearchTarget *self, SlSubsystemRoom room)
{
  const SlSnapshot *snapshot = self->bounds->snapshot;
  const SlSubsystemGraph *graph;

  if (!self->options->random)
    self->critical = sl_critical_instant_new (snapshot, self->subject.graph, CRITICAL_TOTAL / self->n_targets,
                                              &self->critical_response);
  self->subsystem = sl_subsystem_new_around_graph (snapshot, self->subject.graph, room);
  self->aim = sl_aim_latest_finish (sl_subsystem_find_graph (self->subsystem, self->subject.graph), -1);
  graph = &self->subsystem->graphs[self->aim.graph];
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    if (own_deadline (self, t) != SL_TIME_NONE)
      g_array_append_val (self->deadlines, t);
  g_array_sort_with_data (self->deadlines, compare_doubt, self);
  if (!self->options->random && !sl_search_target_is_settled (self))
    self->n_task_lanes = (int) MIN (self->deadlines->len, SL_MAX_TASK_LANES);
}

static void
prepare (SlSearchTarget *self)
{
  SlSubsystemRoom room = { (int) MIN (MAX (self->share / 64, self->options->steps), MAX_RIVAL_TASKS),
                           self->crowded };

  if (self->subject.graph >= 0)
    prepare_graph (self, room);
  else
    {
      self->subsystem = sl_subsystem_new_around_chain (self->bounds->snapshot, self->subject.chain, room);
      self->chain = sl_subsystem_chain_new (self->subsystem, self->subject.chain);
      self->aim = sl_aim_chain (self->chain, self->subject.latency);
    }
  set_effort (self, self->share);
}

static SlClimber *
get_lane (SlSearchTarget *self, int lane)
{
  if (!self->lanes[lane])
    {
      SlSearchSubject subject = self->subject;
      guint64 number = subject.graph >= 0 ? subject.graph
                                          : self->bounds->snapshot->n_graphs +
                                                SL_N_LATENCIES * subject.chain + (int) subject.latency;
      SlDice dice = sl_dice_new (self->options->seed, number * G_N_ELEMENTS (self->lanes) + lane);

      self->lanes[lane] =
          sl_climber_new (self->subsystem, self->bounds, self->max_jobs, dice, self->cancellable);
      self->lanes[lane]->count_runs = self->options->steps > 0;
      self->lanes[lane]->recruit = self->crowded && !self->chain;
      sl_climber_aim (self->lanes[lane], self->aim);
    }
  return self->lanes[lane];
}

SlClimber *
sl_search_target_best_lane (const SlSearchTarget *self)
{
  SlClimber *best = self->lanes[0];

  for (int i = 1; i < self->n_main_lanes; i++)
    if (self->lanes[i] && self->lanes[i]->best_score > best->best_score)
      best = self->lanes[i];
  return best;
}

/* Where a climb can hold the schedule, it still runs, as it also tests the bounds. */
gboolean
sl_search_target_is_settled (const SlSearchTarget *self)
{
  return self->critical &&
         (self->crowded || sl_scenario_count_jobs (self->critical, self->bounds->snapshot) > self->max_jobs);
}

/* Only a safe bound says that there is nothing more to find, and Monte-Carlo never looks. */
static SlTime
goal_from (const SlSearchTarget *self, SlTime bound)
{
  return self->bounds->method->safe && !self->options->random ? bound : SL_TIME_UNBOUNDED;
}

/* The weaker half of the lanes give up their plans for the best one. */
static void
share_best (SlSearchTarget *self)
{
  const SlClimber *best = sl_search_target_best_lane (self);
  gboolean weak[SL_MAX_MAIN_LANES] = { FALSE };

  for (int i = 0; i < self->n_main_lanes; i++)
    {
      int better = 0;

      for (int j = 0; j < self->n_main_lanes; j++)
        better += self->lanes[j]->best_score > self->lanes[i]->best_score;
      weak[i] = 2 * better >= self->n_main_lanes;
    }
  for (int i = 0; i < self->n_main_lanes; i++)
    if (weak[i])
      {
        sl_plan_assign (self->lanes[i]->best, best->best);
        self->lanes[i]->best_score = best->best_score;
      }
}

static gboolean
has_reached (const SlSearchTarget *self)
{
  return sl_search_target_is_settled (self) || self->subsystem->features & ~SL_SIMULATOR_FEATURES ||
         sl_search_target_best_lane (self)->best_score == goal_from (self, sl_search_target_bound (self));
}

static gint64
claim_on_pool (const SlSearchTarget *self)
{
  if (has_reached (self))
    return 0;
  return (self->crowded ? 1 : self->subsystem->n_tasks) * (self->chain ? CHAIN_RUN / 2 : 1);
}

void
sl_search_target_pool_effort (SlSearchTarget **targets, int n_targets)
{
  gint64 pool = 0, size = 0;

  for (int i = 0; i < n_targets; i++)
    {
      pool += targets[i]->share;
      size += claim_on_pool (targets[i]);
    }
  for (int i = 0; i < n_targets && size > 0; i++)
    if (!has_reached (targets[i]))
      set_effort (targets[i], pool * claim_on_pool (targets[i]) / size);
}

int
sl_search_target_begin_round (SlSearchTarget *self, SlRound round)
{
  self->round = round;
  if (round == SL_ROUND_OPEN || round == SL_ROUND_TRIM)
    return 1;
  /* A response beyond the bound shows that it is wrong, so it is no reason to stop. */
  self->aim.goal = goal_from (self, sl_search_target_bound (self));
  self->reached = has_reached (self);
  if (sl_search_target_best_lane (self)->best_score > self->aim.goal)
    self->aim.goal = SL_TIME_UNBOUNDED;
  if (round == SL_ROUND_EXPLORE)
    return (self->reached ? 0 : self->n_main_lanes) + self->n_task_lanes;
  if (self->reached)
    return 0;
  share_best (self);
  return self->n_main_lanes;
}

static gint64
round_budget (const SlSearchTarget *self, SlRound round)
{
  gint64 open = CLAMP (self->budget / 32, 1, MAX_OPENING_RUNS * run_cost (self));
  gint64 refine = (self->budget - open) / 3;

  if (round == SL_ROUND_OPEN)
    return open;
  return round == SL_ROUND_REFINE ? refine : self->budget - open - refine;
}

/* One climb, of @cost. */
static void
climb_once (const SlSearchTarget *self, SlClimber *climber, gint64 cost)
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
  if (self->crowded && (!fresh || !self->chain))
    {
      if (fresh)
        sl_climber_open_stepwise (climber);
      else
        sl_climber_open_with (climber, climber->best);
      heat = CROWDED_HEAT;
    }
  else if (self->round == SL_ROUND_REFINE && !fresh)
    {
      sl_climber_open_with (climber, climber->best);
      heat = 0.5 * sl_dice_fraction (&climber->dice);
    }
  else if (self->chain)
    sl_climber_open_steadily (climber, cost / 16);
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
climb (const SlSearchTarget *self, SlClimber *climber, SlSearchTargetProgressFunc *progress, gpointer data)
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
climb_for_tasks (SlSearchTarget *self, int lane)
{
  SlClimber *climber = get_lane (self, SL_MAX_MAIN_LANES + lane);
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

void
sl_search_target_run_lane (SlSearchTarget *self, int lane, SlSearchTargetProgressFunc *progress,
                           gpointer data)
{
  int n_lanes = self->round == SL_ROUND_OPEN ? 1 : self->n_main_lanes;
  SlClimber *climber;
  gint64 budget;

  if (self->round == SL_ROUND_OPEN)
    prepare (self);
  /* What the simulator cannot play has no scenario. */
  if (self->subsystem->features & ~SL_SIMULATOR_FEATURES)
    {
      get_lane (self, 0);
      return;
    }
  if (self->round == SL_ROUND_TRIM)
    sl_search_target_finish (self);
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
