#include "analysis/search/sl-simulator.h"

#include "analysis/search/sl-dice.h"

/* Releases never overtake and a task's jobs run in order, so two counters are a task's whole queue,
 * and only its oldest job competes for the PE. */
typedef struct
{
  int released, done;
  SlTime left;
  gint64 rank; /* the least runs first */
  SlTraceJob *job;
} Queue;

typedef struct
{
  int running; /* a task, or -1 */
  int n_ready;
  int *ready; /* a heap of tasks, without the one that runs */
  SlTime since;
  gboolean changed;
} Processor;

typedef struct
{
  SlTime time;
  int source; /* a PE, whose job ends, or after the PEs a graph, which is released */
} Alarm;

struct _SlSimulator
{
  const SlSubsystem *subsystem;
  Queue *queues;
  Processor *pes;
  int *heaps;
  int *changed, n_changed;
  Alarm *alarms; /* a tournament: the earliest is at 1, and the sources' own start at n_sources */
  int n_sources;

  const SlPlan *plan;
  SlTrace *trace;
  SlTime now;
  int watched_graph, watched_jobs;
  gboolean overflowed;
};

SlTrace *
sl_trace_new (const SlSubsystem *subsystem)
{
  SlTrace *trace = g_new0 (SlTrace, 1);

  trace->subsystem = subsystem;
  trace->first_job = g_new0 (gsize, subsystem->n_graphs + 1);
  trace->released = g_new0 (int, subsystem->n_graphs + 1);
  return trace;
}

void
sl_trace_free (SlTrace *trace)
{
  g_clear_pointer (&trace->slices, g_array_unref);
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
  self->n_sources = MAX (1, subsystem->n_pes + subsystem->n_graphs);
  self->queues = g_new0 (Queue, subsystem->n_tasks);
  self->pes = g_new0 (Processor, subsystem->n_pes);
  self->heaps = g_new0 (int, subsystem->n_tasks);
  self->changed = g_new0 (int, subsystem->n_pes + 1);
  self->alarms = g_new0 (Alarm, 2 * (gsize) self->n_sources);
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
  g_free (self);
}

static inline void
set_alarm (SlSimulator *self, int source, SlTime time)
{
  Alarm *alarms = self->alarms;
  guint i = self->n_sources + source;

  alarms[i] = (Alarm){ time, source };
  for (; i > 1; i /= 2)
    {
      Alarm other = alarms[i ^ 1];

      /* Which side wins is a coin toss to the processor, so this is written without a branch. */
      source ^= (source ^ other.source) & -(other.time < time);
      time = MIN (time, other.time);
      alarms[i / 2] = (Alarm){ time, source };
    }
}

static inline void
push_ready (const SlSimulator *self, Processor *pe, int task)
{
  gint64 rank = self->queues[task].rank;
  int i = pe->n_ready++;

  for (; i > 0 && self->queues[pe->ready[(i - 1) / 2]].rank > rank; i = (i - 1) / 2)
    pe->ready[i] = pe->ready[(i - 1) / 2];
  pe->ready[i] = task;
}

static inline int
pop_ready (const SlSimulator *self, Processor *pe)
{
  const Queue *queues = self->queues;
  int first = pe->ready[0], last = pe->ready[--pe->n_ready], i = 0;

  for (int child = 1; child < pe->n_ready; child = 2 * i + 1)
    {
      child += child + 1 < pe->n_ready && queues[pe->ready[child + 1]].rank < queues[pe->ready[child]].rank;
      if (queues[pe->ready[child]].rank >= queues[last].rank)
        break;
      pe->ready[i] = pe->ready[child];
      i = child;
    }
  pe->ready[i] = last;
  return first;
}

static inline void
mark_changed (SlSimulator *self, int pe)
{
  self->changed[self->n_changed] = pe;
  self->n_changed += !self->pes[pe].changed;
  self->pes[pe].changed = TRUE;
}

static inline void
offer_oldest_job (SlSimulator *self, int t, SlTraceJob *job)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  const SlPlan *plan = self->plan;
  Queue *queue = &self->queues[t];
  const SlPlanRow *row = sl_train_row (&plan->trains[task->graph], queue->done);
  gint64 tie = plan->ties[t];

  if (plan->shuffle)
    tie = (gint64) (sl_dice_mix (plan->shuffle + ((guint64) t << 32) + queue->done) >> 33);
  queue->left = row->execution[t - self->subsystem->graphs[task->graph].first_task];
  queue->rank = ((gint64) task->first_tied << 32) + tie;
  queue->job = job;
  push_ready (self, &self->pes[task->pe], t);
  mark_changed (self, task->pe);
}

static inline void
release_job (SlSimulator *self, int task, SlTraceJob *job)
{
  Queue *queue = &self->queues[task];

  job->at[SL_EVENT_RELEASE] = self->now;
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
  set_alarm (self, self->subsystem->n_pes + g, time);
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
        release_job (self, graph->first_task + i, &jobs[i]);
    }
  self->trace->n_jobs += graph->n_tasks;
  await_instance (self, g);
}

static void
record_slice (const SlSimulator *self, const Processor *pe)
{
  SlTraceSlice slice = { pe->running, self->queues[pe->running].done, pe->since, self->now };

  g_array_append_val (self->trace->slices, slice);
}

static void
finish_job (SlSimulator *self, int p)
{
  Processor *pe = &self->pes[p];
  int t = pe->running;
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  Queue *queue = &self->queues[t];
  SlTraceJob *job = queue->job;

  if (self->trace->slices)
    record_slice (self, pe);
  job->at[SL_EVENT_FINISH] = self->now;
  pe->running = -1;
  mark_changed (self, p);
  set_alarm (self, p, SL_NEVER);
  self->watched_jobs -= (task->graph == self->watched_graph) & (queue->done == self->plan->focus);
  if (++queue->done < queue->released)
    offer_oldest_job (self, t, job + self->subsystem->graphs[task->graph].n_tasks);
  for (int i = 0; i < task->n_successors; i++)
    {
      SlTraceJob *next = job + (task->successors[i] - t);

      next->released_by = t;
      if (--next->waiting == 0)
        release_job (self, task->successors[i], next);
    }
}

static void
dispatch (SlSimulator *self, int p)
{
  Processor *pe = &self->pes[p];
  Queue *queue;
  SlTime end;

  pe->changed = FALSE;
  if (pe->n_ready == 0)
    return;
  if (pe->running >= 0)
    {
      queue = &self->queues[pe->running];
      if (!self->subsystem->pes[p].preemptive || queue->rank <= self->queues[pe->ready[0]].rank)
        return;
      if (self->trace->slices && self->now > pe->since)
        record_slice (self, pe);
      queue->left -= self->now - pe->since;
      push_ready (self, pe, pe->running);
    }
  pe->running = pop_ready (self, pe);
  pe->since = self->now;
  queue = &self->queues[pe->running];
  queue->job->at[SL_EVENT_START] = MIN (queue->job->at[SL_EVENT_START], self->now);
  end = sl_time_add (self->now, queue->left);
  self->overflowed |= end == SL_NEVER;
  set_alarm (self, p, end);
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
    self->pes[p] = (Processor){ .running = -1, .ready = self->heaps + subsystem->pes[p].first };
  for (int i = 0; i < 2 * self->n_sources; i++)
    self->alarms[i].time = SL_NEVER;
  self->n_changed = 0;
  self->overflowed = FALSE;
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
  const Alarm *next = &self->alarms[1];

  self->plan = plan;
  self->trace = trace;
  /* A scenario is replayed to its end, so an overflow must be found wherever it is. */
  self->watched_graph = subsystem->huge ? -1 : graph;
  self->watched_jobs = self->watched_graph < 0 ? 1 : subsystem->graphs[graph].n_tasks;
  reset (self);

  /* Each pass is one round. A job of no length rings at the same instant, in the next. */
  while (next->time != SL_NEVER && self->watched_jobs > 0 && !self->overflowed)
    {
      self->now = next->time;
      while (next->time == self->now)
        if (next->source < subsystem->n_pes)
          finish_job (self, next->source);
        else
          release_instance (self, next->source - subsystem->n_pes);
      while (self->n_changed > 0)
        dispatch (self, self->changed[--self->n_changed]);
    }
  trace->end = self->now;
  return !self->overflowed && (!subsystem->huge || responses_fit (plan, trace));
}
