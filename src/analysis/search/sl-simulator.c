#include "analysis/search/sl-dice.h"
#include "analysis/search/sl-simulator-private.h"

SlTrace *
sl_trace_new (const SlSubsystem *subsystem)
{
  SlTrace *trace = g_new0 (SlTrace, 1);

  trace->subsystem = subsystem;
  trace->first_job = g_new0 (gsize, subsystem->n_graphs + 1);
  trace->released = g_new0 (int, subsystem->n_graphs + 1);
  trace->entries = g_array_new (FALSE, FALSE, sizeof (SlTraceEntry));
  return trace;
}

void
sl_trace_free (SlTrace *trace)
{
  g_clear_pointer (&trace->intervals, g_array_unref);
  g_array_unref (trace->entries);
  g_free (trace->jobs);
  g_free (trace->first_job);
  g_free (trace->released);
  g_free (trace);
}

SlSimulator *
sl_simulator_new (const SlSubsystem *subsystem)
{
  SlSimulator *self = g_new0 (SlSimulator, 1);

  self->subsystem = subsystem;
  self->n_sources = MAX (1, subsystem->n_pes + subsystem->n_graphs + subsystem->n_timers);
  self->queues = g_new0 (SlJobQueue, subsystem->n_tasks);
  self->pes = g_new0 (SlPeState, subsystem->n_pes);
  self->heaps = g_new0 (int, subsystem->n_tasks);
  self->changed = g_new0 (int, subsystem->n_pes + 1);
  self->alarms = g_new0 (SlAlarm, 2 * (gsize) self->n_sources);
  self->progress = g_new0 (SlJobProgress, subsystem->n_tasks);
  self->locks = g_new0 (SlLockState, subsystem->n_locks);
  self->excerpts = g_new0 (SlExcerpt, subsystem->n_regions + 1);
  self->started = g_new0 (int, subsystem->n_tasks);
  self->timers = g_new0 (int, subsystem->n_timers);
  for (int t = 0; t < subsystem->n_tasks; t++)
    if (subsystem->tasks[t].timer >= 0)
      self->timers[subsystem->tasks[t].timer] = t;
  return self;
}

void
sl_simulator_free (SlSimulator *self)
{
  g_free (self->queues);
  g_free (self->pes);
  g_free (self->heaps);
  g_free (self->changed);
  g_free (self->alarms);
  g_free (self->progress);
  g_free (self->locks);
  g_free (self->excerpts);
  g_free (self->started);
  g_free (self->timers);
  g_free (self);
}

static inline int
timer_source (const SlSubsystem *subsystem, int task)
{
  return subsystem->n_pes + subsystem->n_graphs + subsystem->tasks[task].timer;
}

static inline void
offer_oldest_job (SlSimulator *self, int t, SlTraceJob *job)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  const SlPlan *plan = self->plan;
  SlJobQueue *queue = &self->queues[t];
  const SlPlanRow *row = sl_train_row (&plan->trains[task->graph], queue->done);
  gint64 tie = plan->ties[t];

  queue->job = job;
  if (G_UNLIKELY (job->at[SL_EVENT_RELEASE] > self->now))
    {
      sl_simulator_set_alarm (self, timer_source (self->subsystem, t), job->at[SL_EVENT_RELEASE]);
      return;
    }
  if (plan->shuffle)
    tie = (gint64) (sl_dice_mix (plan->shuffle + ((guint64) t << 32) + queue->done) >> 33);
  queue->left = row->execution[t - self->subsystem->graphs[task->graph].first_task];
  if (G_UNLIKELY (task->pace > 0) && queue->done > 0)
    {
      const SlTraceJob *before = job - self->subsystem->graphs[task->graph].n_tasks;

      queue->left = MAX (queue->left, task->pace - sl_time_between (before->at[SL_EVENT_FINISH], self->now));
    }
  queue->rank = ((gint64) task->first_tied << 32) + tie;
  if (self->subsystem->pes[task->pe].plain)
    sl_ready_push (self->queues, &self->pes[task->pe], t, FALSE);
  else
    sl_dispatcher_admit (self, t, row);
  sl_simulator_mark_changed (self, task->pe);
}

static inline void
release_job (SlSimulator *self, int task, SlTraceJob *job, SlTime time)
{
  SlJobQueue *queue = &self->queues[task];

  job->at[SL_EVENT_RELEASE] = time;
  if (queue->released++ == queue->done)
    offer_oldest_job (self, task, job);
}

static void
await_instance (SlSimulator *self, int g)
{
  const SlTrain *train = &self->plan->trains[g];
  int k = self->trace->released[g];
  SlTime time = SL_NEVER;

  if (k < train->length)
    {
      time = sl_time_add (sl_train_row (train, k)->activation, sl_train_row (train, k)->jitter);
      self->overflowed |= time == SL_NEVER;
    }
  sl_simulator_set_alarm (self, self->subsystem->n_pes + g, time);
}

static void
release_instance (SlSimulator *self, int g)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTraceJob *jobs = sl_trace_job (self->trace, graph->first_task, self->trace->released[g]++);

  for (int i = 0; i < graph->n_tasks; i++)
    {
      int waiting = self->subsystem->tasks[graph->first_task + i].n_predecessors;

      jobs[i] = (SlTraceJob){ { SL_NEVER, SL_NEVER, SL_NEVER }, -1, waiting };
      if (waiting == 0)
        release_job (self, graph->first_task + i, &jobs[i], self->now);
    }
  self->trace->n_jobs += graph->n_tasks;
  await_instance (self, g);
}

/* Where delays lead to a job, its release is the latest of the times that its predecessors set. */
static void
pass_on_later (SlSimulator *self, int t, int edge, SlTraceJob *next)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  const SlPlanRow *row = sl_train_row (&self->plan->trains[task->graph], self->queues[t].done - 1);
  SlTime time = sl_simulator_after (self, task->delays ? row->execution[task->delays[edge].column] : 0);

  if (next->released_by < 0 || time >= next->at[SL_EVENT_RELEASE])
    {
      next->released_by = t;
      next->at[SL_EVENT_RELEASE] = time;
    }
  if (--next->waiting == 0)
    release_job (self, task->successors[edge], next, next->at[SL_EVENT_RELEASE]);
}

static void
finish_job (SlSimulator *self, int p)
{
  SlPeState *pe = &self->pes[p];
  int t = pe->running;
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  SlJobQueue *queue = &self->queues[t];
  SlTraceJob *job = queue->job;

  sl_simulator_record (self, t, SL_INTERVAL_RUN, -1, pe->since);
  job->at[SL_EVENT_FINISH] = self->now;
  job->finish_round = self->round;
  pe->running = -1;
  self->watched_jobs -= (task->graph == self->watched_graph) & (queue->done == self->plan->focus);
  if (++queue->done < queue->released)
    offer_oldest_job (self, t, job + self->subsystem->graphs[task->graph].n_tasks);
  for (int i = 0; i < task->n_successors; i++)
    {
      SlTraceJob *next = job + (task->successors[i] - t);

      if (G_UNLIKELY (self->subsystem->tasks[task->successors[i]].timer >= 0))
        {
          pass_on_later (self, t, i, next);
          continue;
        }
      next->released_by = t;
      if (--next->waiting == 0)
        release_job (self, task->successors[i], next, self->now);
    }
}

static inline void
ring (SlSimulator *self, int source)
{
  const SlSubsystem *subsystem = self->subsystem;

  if (source < subsystem->n_pes)
    {
      sl_simulator_mark_changed (self, source);
      sl_simulator_set_alarm (self, source, SL_NEVER);
      if (subsystem->pes[source].plain || sl_dispatcher_advance (self, source))
        finish_job (self, source);
    }
  else if (source < subsystem->n_pes + subsystem->n_graphs)
    release_instance (self, source - subsystem->n_pes);
  else
    {
      int t = self->timers[source - subsystem->n_pes - subsystem->n_graphs];

      sl_simulator_set_alarm (self, source, SL_NEVER);
      offer_oldest_job (self, t, self->queues[t].job);
    }
}

static void
dispatch_plainly (SlSimulator *self, int p)
{
  SlPeState *pe = &self->pes[p];
  SlJobQueue *queue;

  if (pe->n_ready == 0)
    return;
  if (pe->running >= 0)
    {
      queue = &self->queues[pe->running];
      if (!self->subsystem->pes[p].preemptive || queue->rank <= self->queues[pe->ready[0]].rank)
        return;
      if (self->now > pe->since)
        sl_simulator_record (self, pe->running, SL_INTERVAL_RUN, -1, pe->since);
      queue->left -= self->now - pe->since;
      sl_ready_push (self->queues, pe, pe->running, FALSE);
    }
  pe->running = sl_ready_pop (self->queues, pe, FALSE);
  pe->since = self->now;
  queue = &self->queues[pe->running];
  if (queue->job->at[SL_EVENT_START] == SL_NEVER)
    {
      queue->job->at[SL_EVENT_START] = self->now;
      queue->job->start_round = self->round;
    }
  sl_simulator_set_alarm (self, p, sl_simulator_after (self, queue->left));
}

/* Spin requests of one round queue in the order of their PEs, which are dispatched from the end of the
 * list. A shuffled plan may take the opposite order. */
static void
order_changed (SlSimulator *self)
{
  gboolean reversed = self->plan->shuffle && sl_dice_mix (self->plan->shuffle + (guint64) self->now) & 1;

  for (int i = 1; i < self->n_changed; i++)
    {
      int pe = self->changed[i], j = i;

      for (; j > 0 && (self->changed[j - 1] < pe) != reversed; j--)
        self->changed[j] = self->changed[j - 1];
      self->changed[j] = pe;
    }
}

static void
dispatch (SlSimulator *self)
{
  if (self->subsystem->n_locks > 0)
    order_changed (self);
  while (self->n_changed > 0)
    {
      int p = self->changed[--self->n_changed];

      self->pes[p].changed = FALSE;
      if (self->subsystem->pes[p].plain)
        dispatch_plainly (self, p);
      else
        sl_dispatcher_dispatch (self, p);
    }
}

static void
reset (SlSimulator *self)
{
  const SlSubsystem *subsystem = self->subsystem;
  SlTrace *trace = self->trace;
  gsize n_jobs = 0;

  for (int t = 0; t < subsystem->n_tasks; t++)
    self->queues[t].released = self->queues[t].done = 0;
  for (int p = 0; p < subsystem->n_pes; p++)
    self->pes[p] = (SlPeState){ .running = -1,
                                .ready = self->heaps + subsystem->pes[p].first,
                                .started = self->started + subsystem->pes[p].first };
  for (int i = 0; i < subsystem->n_locks; i++)
    self->locks[i].holder = -1;
  for (int i = 0; i < 2 * self->n_sources; i++)
    self->alarms[i].time = SL_NEVER;
  self->n_changed = 0;
  self->overflowed = FALSE;
  self->now = G_MININT64;
  self->round = -1;
  g_array_set_size (trace->entries, 0);
  trace->n_jobs = 0;
  for (int g = 0; g < subsystem->n_graphs; g++)
    {
      trace->first_job[g] = n_jobs;
      trace->released[g] = 0;
      n_jobs += (gsize) self->plan->trains[g].length * subsystem->graphs[g].n_tasks;
      await_instance (self, g);
    }
  if (n_jobs > trace->capacity)
    {
      trace->capacity = n_jobs + n_jobs / 2;
      g_free (trace->jobs);
      trace->jobs = g_new (SlTraceJob, trace->capacity);
    }
}

static gboolean
responses_fit (const SlPlan *plan, const SlTrace *trace)
{
  for (int t = 0; t < plan->subsystem->n_tasks; t++)
    {
      const SlTrain *train = &plan->trains[plan->subsystem->tasks[t].graph];

      for (int k = 0; k < train->length; k++)
        if (sl_time_between (sl_train_row (train, k)->activation,
                             sl_trace_job (trace, t, k)->at[SL_EVENT_FINISH]) == SL_TIME_UNBOUNDED)
          return FALSE;
    }
  return TRUE;
}

gboolean
sl_simulator_run (SlSimulator *self, const SlPlan *plan, int graph, SlTrace *trace)
{
  const SlSubsystem *subsystem = self->subsystem;
  const SlAlarm *next = &self->alarms[1];

  self->plan = plan;
  self->trace = trace;
  /* A scenario is replayed to its end, so an overflow must be found wherever it is. */
  self->watched_graph = subsystem->huge ? -1 : graph;
  self->watched_jobs = self->watched_graph < 0 ? 1 : subsystem->graphs[graph].n_tasks;
  reset (self);

  /* Each pass is one round. A job of no length rings at the same instant, in the next. */
  while (next->time != SL_NEVER && self->watched_jobs > 0 && !self->overflowed)
    {
      self->round = next->time == self->now ? self->round + 1 : 0;
      self->now = next->time;
      while (next->time == self->now)
        ring (self, next->source);
      dispatch (self);
    }
  trace->end = self->now;
  return !self->overflowed && (!subsystem->huge || responses_fit (plan, trace));
}
