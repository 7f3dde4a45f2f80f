#include "analysis/search/sl-climber.h"

#include <string.h>

/* What a run costs before its first job, in jobs. */
#define RUN_COST 6

/* Shares the jobs out so that every graph can cover the same stretch of time. */
static void
share_jobs (SlClimber *self, int max_jobs)
{
  const SlSubsystem *subsystem = self->subsystem;
  double rate = 0;

  for (int g = 0; g < subsystem->n_graphs; g++)
    rate += subsystem->graphs[g].n_tasks / (double) subsystem->graphs[g].period;
  for (int g = 0; g < subsystem->n_graphs; g++)
    {
      const SlSubsystemGraph *graph = &subsystem->graphs[g];
      SlTime bound = self->bounds->graphs[graph->index].wcrt;
      SlTime guess = sl_time_add (graph->jitter, sl_time_multiply (graph->period, 3));

      self->extents[g].limit = 4 + (int) (max_jobs / rate / (double) graph->period);
      self->extents[g].reach = MIN (bound, guess);
    }
}

SlClimber *
sl_climber_new (const SlSubsystem *subsystem, const SlResult *bounds, int max_jobs, SlDice dice,
                GCancellable *cancellable)
{
  SlClimber *self = g_new0 (SlClimber, 1);

  self->subsystem = subsystem;
  self->bounds = bounds;
  self->cancellable = cancellable;
  self->dice = dice;
  self->shortest = SL_TIME_UNBOUNDED;
  self->best = sl_plan_new (subsystem);
  self->plan = sl_plan_new (subsystem);
  self->undo = sl_plan_new (subsystem);
  self->trace = sl_trace_new (subsystem);
  self->trial = sl_trace_new (subsystem);
  self->simulator = sl_simulator_new (subsystem);
  self->seen = g_malloc_n (subsystem->n_tasks, sizeof *self->seen);
  self->path = g_array_new (FALSE, FALSE, sizeof (SlJobRef));
  self->rivals = g_new0 (gboolean, subsystem->n_tasks);
  self->extents = g_new0 (SlTrainExtent, subsystem->n_graphs);
  for (int t = 0; t < subsystem->n_tasks; t++)
    for (int e = 0; e < SL_N_EVENTS; e++)
      self->seen[t][e] = (SlRange){ SL_TIME_UNBOUNDED, SL_TIME_NONE };
  share_jobs (self, max_jobs);
  return self;
}

void
sl_climber_free (SlClimber *self)
{
  g_clear_pointer (&self->refutation.plan, sl_plan_free);
  g_clear_pointer (&self->miss.plan, sl_plan_free);
  sl_plan_free (self->best);
  sl_plan_free (self->plan);
  sl_plan_free (self->undo);
  sl_trace_free (self->trace);
  sl_trace_free (self->trial);
  sl_simulator_free (self->simulator);
  g_free (self->seen);
  g_array_unref (self->path);
  g_free (self->job_chain.instances);
  g_free (self->trial_chain.instances);
  g_free (self->rivals);
  g_free (self->extents);
  g_free (self);
}

gboolean
sl_climber_done (const SlClimber *self)
{
  return self->budget <= 0 || self->best_score >= self->aim.goal ||
         g_cancellable_is_cancelled (self->cancellable);
}

static gboolean
run (SlClimber *self, int watched_graph)
{
  gboolean fits = sl_simulator_run (self->simulator, self->plan, watched_graph, self->trial);

  if (!self->count_runs)
    self->budget -= (gint64) self->trial->n_jobs + RUN_COST + self->subsystem->n_tasks / 8;
  return fits;
}

static SlTime
conclude (SlClimber *self, gboolean fits)
{
  self->budget -= self->count_runs;
  /* Near the 64-bit limit, a graph may have been unable to follow its clock. */
  if (!fits || !sl_plan_is_in_step (self->plan))
    return SL_NO_SCORE;
  return sl_climber_score_trial (self);
}

/* Keeps the trains going until the horizon. Returns the earliest activation that it added. */
static SlTime
extend (SlClimber *self)
{
  SlTime earliest = SL_NEVER;

  for (int g = 0; g < self->subsystem->n_graphs; g++)
    {
      const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
      SlTrain *train = &self->plan->trains[g];

      while (train->length > 0 && train->length < self->extents[g].limit && !train->stopped &&
             sl_time_add (sl_train_row (train, train->length - 1)->activation, graph->period) <=
                 self->horizon &&
             sl_train_append (sl_climber_touch (self, g), graph))
        earliest = MIN (earliest, sl_train_row (train, train->length - 1)->activation);
    }
  return earliest;
}

/* The last finish so far of the instance in focus. */
static SlTime
focus_end (const SlClimber *self, const SlTrace *trace)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[self->aim.graph];
  const SlTraceJob *jobs = sl_trace_job (trace, graph->first_task, self->plan->focus);
  SlTime end = G_MININT64;

  for (int i = 0; i < graph->n_tasks; i++)
    if (jobs[i].at[SL_EVENT_FINISH] != SL_NEVER)
      end = MAX (end, jobs[i].at[SL_EVENT_FINISH]);
  return end;
}

SlTime
sl_climber_try (SlClimber *self)
{
  gboolean fits;

  extend (self);
  while ((fits = run (self, self->aim.graph)) && !self->aim.chain)
    {
      SlTime end = focus_end (self, self->trial);

      if (end <= self->horizon)
        break;
      self->horizon = self->subsystem->huge ? end : end + (end - sl_climber_focus (self)->activation);
      /* With nothing to spare in the horizon, each run might add a single instance. */
      if (self->subsystem->huge && end - sl_climber_focus (self)->activation < G_MAXINT64 / 8)
        self->horizon = sl_time_add (end, end - sl_climber_focus (self)->activation);
      if (extend (self) > end || g_cancellable_is_cancelled (self->cancellable))
        break;
    }
  return conclude (self, fits);
}

SlTime
sl_climber_try_as_it_is (SlClimber *self)
{
  return conclude (self, run (self, -1));
}

SlTrain *
sl_climber_touch (SlClimber *self, int graph)
{
  if (!self->extents[graph].touched)
    sl_train_assign (&self->undo->trains[graph], &self->plan->trains[graph]);
  self->extents[graph].touched = TRUE;
  return &self->plan->trains[graph];
}

int *
sl_climber_touch_ties (SlClimber *self)
{
  if (!self->ties_touched)
    memcpy (self->undo->ties, self->plan->ties, self->subsystem->n_tasks * sizeof (int));
  self->ties_touched = TRUE;
  return self->plan->ties;
}

static void
add_to_path (SlClimber *self, SlJobRef job)
{
  for (; job.task >= 0; job.task = sl_trace_job (self->trace, job.task, job.instance)->released_by)
    g_array_append_val (self->path, job);
}

static void
accept_response (SlClimber *self)
{
  SlTime end;

  self->plan->focus = self->trial_job.instance;
  add_to_path (self, self->trial_job);
  end = focus_end (self, self->trace);
  self->horizon = self->subsystem->huge ? end : end + (end - sl_climber_focus (self)->activation) / 4;
}

/* A reaction waits for each job that carries the data, and an age for each that replaces it. */
static void
accept_chain (SlClimber *self)
{
  const SlSubsystemChain *chain = self->aim.chain;
  SlJobChain found = self->trial_chain;

  self->trial_chain = self->job_chain;
  self->job_chain = found;
  for (int i = 0; i < chain->n_steps; i++)
    add_to_path (self,
                 (SlJobRef){ chain->steps[i], found.instances[i] + (self->aim.latency == SL_LATENCY_AGE &&
                                                                    i + 1 < chain->n_steps) });
  self->horizon = sl_time_add (found.to, self->margin);
}

void
sl_climber_accept (SlClimber *self, SlTime score)
{
  SlTrace *trace = self->trial;

  self->trial = self->trace;
  self->trace = trace;
  self->score = score;
  g_array_set_size (self->path, 0);
  if (self->aim.chain)
    accept_chain (self);
  else
    accept_response (self);
  if (score > self->best_score)
    {
      self->best_score = score;
      sl_plan_assign (self->best, self->plan);
    }

  memcpy (self->undo->zeros, self->plan->zeros, self->subsystem->n_clocks * sizeof (SlTime));
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    self->extents[g].touched = FALSE;
  self->ties_touched = FALSE;
  self->undo->focus = self->plan->focus;
  self->undo->shuffle = self->plan->shuffle;
  self->undo_horizon = self->horizon;
}

void
sl_climber_undo (SlClimber *self)
{
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    if (self->extents[g].touched)
      {
        SlTrain tried = self->plan->trains[g];

        self->plan->trains[g] = self->undo->trains[g];
        self->undo->trains[g] = tried;
        self->extents[g].touched = FALSE;
      }
  if (self->ties_touched)
    memcpy (self->plan->ties, self->undo->ties, self->subsystem->n_tasks * sizeof (int));
  self->ties_touched = FALSE;
  memcpy (self->plan->zeros, self->undo->zeros, self->subsystem->n_clocks * sizeof (SlTime));
  self->plan->focus = self->undo->focus;
  self->plan->shuffle = self->undo->shuffle;
  self->horizon = self->undo_horizon;
}
