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

SlAim
sl_aim_latest_finish (int graph, int task)
{
  return (SlAim){ graph, task, SL_EVENT_FINISH, FALSE, SL_TIME_UNBOUNDED, -1 };
}

SlAim
sl_aim_chain (const SlSubsystemChain *chain, SlLatency latency)
{
  return (SlAim){ -1, -1, SL_EVENT_FINISH, FALSE, SL_TIME_UNBOUNDED, -1, chain, latency };
}

/* The longest time between two activations that is worth trying. A sporadic graph with no longest gap
 * can make a chain as long as it likes, so it waits for as long as it takes to pass the limit. */
static SlTime
longest_gap (const SlClimber *self, int g)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTime limit = self->subsystem->snapshot->chains[self->aim.chain->index].limits[self->aim.latency];

  if (!graph->sporadic)
    return graph->period;
  return graph->max_gap != SL_TIME_UNBOUNDED ? graph->max_gap : sl_time_add (MAX (limit, 0), graph->period);
}

SlTime
sl_climber_chain_length (const SlClimber *self)
{
  SlTime length = 0;

  for (int i = 0, before = -1; i < self->aim.chain->n_steps; i++)
    {
      const SlSubsystemTask *step = &self->subsystem->tasks[self->aim.chain->steps[i]];

      if (step->graph != before)
        length =
            sl_time_add (length, sl_time_add (self->extents[step->graph].gap,
                                              step->let ? step->deadline : self->extents[step->graph].reach));
      before = step->graph;
    }
  return length;
}

/* Begins with each task of the aim marked. */
static void
mark_rivals (SlClimber *self)
{
  const SlSubsystem *subsystem = self->subsystem;

  for (int p = 0; p < subsystem->n_pes; p++)
    {
      int end = 0;

      for (int i = subsystem->pes[p].first; i < subsystem->pes[p].end; i++)
        if (self->rivals[subsystem->by_priority[i]])
          end = sl_subsystem_rivals_end (subsystem, subsystem->by_priority[i]);
      for (int i = subsystem->pes[p].first; i < subsystem->pes[p].end; i++)
        self->rivals[subsystem->by_priority[i]] = i < end;
    }
}

void
sl_climber_aim (SlClimber *self, SlAim aim)
{
  const SlSubsystem *subsystem = self->subsystem;

  self->aim = aim;
  self->score = self->best_score = SL_NO_SCORE;
  self->margin = 0;
  for (int t = 0; t < subsystem->n_tasks; t++)
    self->rivals[t] = subsystem->tasks[t].graph == aim.graph;
  for (int g = 0; g < subsystem->n_graphs; g++)
    self->extents[g].gap = 0;
  for (int i = 0; aim.chain && i < aim.chain->n_steps; i++)
    {
      int g = subsystem->tasks[aim.chain->steps[i]].graph;

      self->rivals[aim.chain->steps[i]] = TRUE;
      self->extents[g].gap = longest_gap (self, g);
      self->margin = MAX (self->margin, subsystem->graphs[g].period);
    }
  mark_rivals (self);
  if (aim.chain)
    {
      self->job_chain.instances = g_renew (int, self->job_chain.instances, aim.chain->n_steps);
      self->trial_chain.instances = g_renew (int, self->trial_chain.instances, aim.chain->n_steps);
    }
}

gboolean
sl_climber_done (const SlClimber *self)
{
  return self->budget <= 0 || self->best_score >= self->aim.goal ||
         g_cancellable_is_cancelled (self->cancellable);
}

static void
keep_evidence (const SlClimber *self, SlEvidence *evidence, int task, SlEvent event, gboolean earliest)
{
  if (evidence->plan)
    sl_plan_assign (evidence->plan, self->plan);
  else
    evidence->plan = sl_plan_copy (self->plan);
  *evidence = (SlEvidence){ evidence->plan, task, event, earliest };
}

static void
widen (SlClimber *self, int t, SlEvent event, SlTime time)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  const SlTaskResult *bounds = &self->bounds->tasks[task->index];
  const SlRange ranges[] = { bounds->release, bounds->start, bounds->finish };
  SlTime deadline = self->subsystem->snapshot->tasks[task->index].deadline;
  SlRange *seen = &self->seen[t][event];

  if (!self->refutation.plan && (time < ranges[event].earliest || time > ranges[event].latest))
    keep_evidence (self, &self->refutation, t, event, time < ranges[event].earliest);
  if (event == SL_EVENT_FINISH && deadline != SL_TIME_NONE && time > MAX (deadline, seen->latest) &&
      task->graph == self->aim.graph && (!self->miss.plan || self->miss.task == t))
    keep_evidence (self, &self->miss, t, event, FALSE);
  seen->earliest = MIN (seen->earliest, time);
  seen->latest = MAX (seen->latest, time);
}

static void
observe (SlClimber *self, int g)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];

  for (int k = 0; k < self->trial->released[g]; k++)
    {
      const SlTraceJob *job = sl_trace_job (self->trial, graph->first_task, k);
      SlTime activation = sl_train_row (&self->plan->trains[g], k)->activation;

      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++, job++)
        for (int e = 0; e < SL_N_EVENTS && job->at[SL_EVENT_FINISH] != SL_NEVER; e++)
          {
            SlTime time = job->at[e] - activation;

            if (G_UNLIKELY (time < self->seen[t][e].earliest || time > self->seen[t][e].latest))
              widen (self, t, e, time);
          }
    }
}

static gboolean
shows_miss (const SlClimber *self, int task)
{
  const SlTrain *train = &self->plan->trains[self->aim.graph];
  SlTime deadline = self->subsystem->snapshot->tasks[self->subsystem->tasks[task].index].deadline;

  for (int k = 0; k < self->trial->released[self->aim.graph]; k++)
    {
      SlTime finish = sl_trace_job (self->trial, task, k)->at[SL_EVENT_FINISH];

      if (finish != SL_NEVER && finish - sl_train_row (train, k)->activation > deadline)
        return TRUE;
    }
  return FALSE;
}

static SlTime
score_trial (SlClimber *self)
{
  const SlAim *aim = &self->aim;
  const SlSubsystemGraph *graph = &self->subsystem->graphs[aim->graph];
  int first = aim->task < 0 ? graph->first_task : aim->task;
  int end = aim->task < 0 ? first + graph->n_tasks : first + 1;
  SlTime score = SL_NO_SCORE;

  if (aim->must_miss >= 0 && !shows_miss (self, aim->must_miss))
    return SL_NO_SCORE;
  for (int k = 0; k < self->trial->released[aim->graph]; k++)
    {
      const SlTraceJob *job = sl_trace_job (self->trial, first, k);
      SlTime activation = sl_train_row (&self->plan->trains[aim->graph], k)->activation;

      for (int t = first; t < end; t++, job++)
        if (job->at[SL_EVENT_FINISH] != SL_NEVER)
          {
            SlTime time = aim->earliest ? activation - job->at[aim->event] : job->at[aim->event] - activation;

            if (time > score || (time == score && k == self->plan->focus))
              {
                score = time;
                self->trial_job = (SlJobRef){ t, k };
              }
          }
    }
  return score;
}

static SlTime
score_chain (SlClimber *self)
{
  SlTime length =
      sl_job_chain_find (self->plan, self->trial, self->aim.chain, self->aim.latency, &self->trial_chain);

  self->shortest = MIN (self->shortest, self->trial_chain.shortest);
  return length == SL_TIME_NONE ? SL_NO_SCORE : length;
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
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    observe (self, g);
  return self->aim.chain ? score_chain (self) : score_trial (self);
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
