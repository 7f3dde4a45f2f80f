/* What the simulator's event loop shares with the dispatcher of PEs that are not plain. */
#pragma once

#include "analysis/search/sl-simulator.h"

/* A task's jobs run in order, so two counters are its whole queue, and only its oldest job competes for
 * the PE. A job counts as released once the time of its release is known. */
typedef struct
{
  int released, done;
  SlTime left;
  gint64 rank;     /* the least runs first */
  SlTime deadline; /* which goes before the rank; the least of all times where it does not count */
  SlTraceJob *job;
} SlJobQueue;

/* A job's way through its sections, or through its segments. */
typedef struct
{
  const SlExcerpt *next, *end;
  gboolean inside; /* the next one */
  SlTime since;
} SlItinerary;

/* The oldest job of a task on a PE that is not plain. */
typedef struct
{
  SlTime executed, execution;
  SlItinerary sections, segments;
  int wants;        /* the inheritance lock that it waits for, or -1 */
  int next_in_line; /* for a spin lock */
} SlJobProgress;

typedef struct
{
  int running; /* a task, or -1 */
  int n_ready;
  int *ready; /* a heap of tasks: on a plain PE all but the one that runs, elsewhere those not started */
  SlTime since;
  gboolean changed;

  int n_started;
  int *started;
  SlTime charged; /* up to when the progress of the job that runs is counted */
} SlPeState;

/* Tasks, or -1. Those that spin follow the holder. */
typedef struct
{
  int holder, last;
} SlLockState;

typedef struct
{
  SlTime time;
  int source; /* a PE, then a graph, which is released, and then the timer of a delay */
} SlAlarm;

struct _SlSimulator
{
  const SlSubsystem *subsystem;
  SlJobQueue *queues;
  SlPeState *pes;
  int *heaps;
  int *changed, n_changed;
  SlAlarm *alarms; /* a tournament: the earliest is at 1, and the sources' own start at n_sources */
  int n_sources;

  SlJobProgress *progress;
  SlLockState *locks;
  SlExcerpt *excerpts; /* one for each region */
  int *started;
  int *timers; /* their tasks */

  const SlPlan *plan;
  SlTrace *trace;
  SlTime now;
  int round;
  int watched_graph, watched_jobs;
  gboolean overflowed;
};

/* The oldest job of @task, whose queue is filled in, begins to compete. */
void sl_dispatcher_admit (SlSimulator *simulator, int task, const SlPlanRow *row);
/* At a PE's alarm, ends a section or a segment. Returns whether the job that runs is done. */
gboolean sl_dispatcher_advance (SlSimulator *simulator, int pe);
void sl_dispatcher_dispatch (SlSimulator *simulator, int pe);

static inline void
sl_simulator_set_alarm (SlSimulator *self, int source, SlTime time)
{
  SlAlarm *alarms = self->alarms;
  guint i = self->n_sources + source;

  alarms[i] = (SlAlarm){ time, source };
  for (; i > 1; i /= 2)
    {
      SlAlarm other = alarms[i ^ 1];

      /* Which side wins is a coin toss to the processor, so this is written without a branch. */
      source ^= (source ^ other.source) & -(other.time < time);
      time = MIN (time, other.time);
      alarms[i / 2] = (SlAlarm){ time, source };
    }
}

/* The instant @duration from now. */
static inline SlTime
sl_simulator_after (SlSimulator *self, SlTime duration)
{
  SlTime time = sl_time_add (self->now, duration);

  self->overflowed |= time == SL_NEVER;
  return time;
}

static inline void
sl_simulator_mark_changed (SlSimulator *self, int pe)
{
  self->changed[self->n_changed] = pe;
  self->n_changed += !self->pes[pe].changed;
  self->pes[pe].changed = TRUE;
}

/* What the oldest job of @task did from @since until now. */
static inline void
sl_simulator_record (const SlSimulator *self, int task, SlIntervalKind kind, int resource, SlTime since)
{
  SlTraceInterval interval = { kind, task, self->queues[task].done, resource, since, self->now };

  if (G_UNLIKELY (self->trace->intervals))
    g_array_append_val (self->trace->intervals, interval);
}

/* @deadlines is a constant at each call, so that plain PEs do not pay for it. */
static inline gboolean
sl_queue_precedes (const SlJobQueue *a, const SlJobQueue *b, gboolean deadlines)
{
  return deadlines && a->deadline != b->deadline ? a->deadline < b->deadline : a->rank < b->rank;
}

static inline void
sl_ready_push (const SlJobQueue *queues, SlPeState *pe, int task, gboolean deadlines)
{
  int i = pe->n_ready++;

  for (; i > 0 && sl_queue_precedes (&queues[task], &queues[pe->ready[(i - 1) / 2]], deadlines);
       i = (i - 1) / 2)
    pe->ready[i] = pe->ready[(i - 1) / 2];
  pe->ready[i] = task;
}

static inline int
sl_ready_pop (const SlJobQueue *queues, SlPeState *pe, gboolean deadlines)
{
  int first = pe->ready[0], last = pe->ready[--pe->n_ready], i = 0;

  for (int child = 1; child < pe->n_ready; child = 2 * i + 1)
    {
      child += child + 1 < pe->n_ready &&
               sl_queue_precedes (&queues[pe->ready[child + 1]], &queues[pe->ready[child]], deadlines);
      if (!sl_queue_precedes (&queues[pe->ready[child]], &queues[last], deadlines))
        break;
      pe->ready[i] = pe->ready[child];
      i = child;
    }
  pe->ready[i] = last;
  return first;
}
