/* What a climber aims at, how a run scores, and the comparison of each run with the bounds. */
#include "analysis/search/sl-climber.h"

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
score_response (SlClimber *self)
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

SlTime
sl_climber_score_trial (SlClimber *self)
{
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    observe (self, g);
  return self->aim.chain ? score_chain (self) : score_response (self);
}
