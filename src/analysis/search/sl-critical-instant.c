#include "analysis/search/sl-critical-instant.h"

#include "analysis/sl-coverage.h"
#include "analysis/sl-reach.h"

/* These leave the critical instant as it is. */
#define HARMLESS (SL_FEATURE_SWITCH | SL_FEATURE_INTERRUPT | SL_FEATURE_BLOCKING | SL_CHAIN_FEATURES)
/* Terms of the recurrence that may be added up. */
#define MAX_TERMS 20000000
/* Periods that a jitter may span. Each takes an instance of its own. */
#define MAX_BURST 1000

typedef struct
{
  int task;
  SlTime cost, period, jitter;
} Stream;

/* The instant is at 0. */
typedef struct
{
  const SlSnapshot *snapshot;
  Stream own;
  GArray *rivals; /* Stream */
  Stream blocker; /* released at -1; its cost is 1 where there is none */
  SlTime tail;    /* how much of the own job nothing can interrupt */
  gint64 budget;
} Instant;

static gboolean
is_independent (const SlSnapshot *snapshot, int t, Stream *stream)
{
  const SlSnapshotGraph *graph = &snapshot->graphs[snapshot->tasks[t].graph];

  *stream = (Stream){ t, sl_snapshot_cost (snapshot, t), graph->period, graph->jitter };
  return graph->n_tasks == 1 && graph->jitter / graph->period <= MAX_BURST &&
         !(sl_snapshot_task_features (snapshot, t) & ~HARMLESS);
}

static gboolean
gather (Instant *self, int t, int most)
{
  const SlSnapshot *snapshot = self->snapshot;
  const SlSnapshotPe *pe = &snapshot->pes[snapshot->tasks[t].pe];
  Stream stream;

  if (!is_independent (snapshot, t, &self->own))
    return FALSE;
  self->tail = sl_policy_preempts (pe->policy) ? MIN (self->own.cost, 1) : self->own.cost;
  for (int i = 0; i < pe->n_tasks; i++)
    {
      int other = pe->tasks[i];

      if (other == t || !sl_task_can_hold_up (snapshot, other, t))
        continue;
      if (most-- == 0 || !is_independent (snapshot, other, &stream))
        return FALSE;
      if (snapshot->tasks[other].level < snapshot->tasks[t].level)
        self->blocker = stream.cost > self->blocker.cost ? stream : self->blocker;
      else if (stream.cost > 0)
        g_array_append_val (self->rivals, stream);
    }
  return TRUE;
}

/* Its jobs that are released by @time. */
static gint64
count_by (const Stream *stream, SlTime time)
{
  SlTime span = sl_time_add (time, stream->jitter);

  return span == SL_TIME_UNBOUNDED ? span : span / stream->period + 1;
}

/* The first instant from @time on at which @work and all that the rivals have released is done. With
 * @own, the task itself counts as a rival. It is unbounded where the budget ends. */
static SlTime
settle (Instant *self, SlTime work, SlTime time, SlTime until, gboolean own)
{
  while (time <= until && (self->budget -= self->rivals->len + 1) > 0)
    {
      SlTime demand =
          sl_time_add (work, own ? sl_time_multiply (count_by (&self->own, time), self->own.cost) : 0);

      for (guint i = 0; i < self->rivals->len; i++)
        {
          const Stream *rival = &g_array_index (self->rivals, Stream, i);

          demand = sl_time_add (demand, sl_time_multiply (count_by (rival, time), rival->cost));
        }
      if (demand <= time || demand == SL_TIME_UNBOUNDED)
        return demand;
      time = demand;
    }
  return time <= until ? SL_TIME_UNBOUNDED : time;
}

/* The longest response in the busy period, with that job's number and the start of its tail. */
static SlTime
find_worst (Instant *self, gint64 *worst, SlTime *worst_start)
{
  SlTime blocking = self->blocker.cost - 1, longest = SL_TIME_NONE, busy = 0, start = 0;

  for (gint64 q = 0;; q++)
    {
      SlTime activation = sl_time_add (sl_time_multiply (q, self->own.period), -self->own.jitter);
      SlTime work = sl_time_add (
          blocking, sl_time_add (sl_time_multiply (q, self->own.cost), self->own.cost - self->tail));
      SlTime finish;

      /* The recurrence holds only while the PE has not been idle. */
      busy = q > 0 ? settle (self, blocking, busy, activation, TRUE) : 0;
      if (q > 0 && (busy <= activation || activation == SL_TIME_UNBOUNDED))
        return longest;
      start = settle (self, work, start, SL_TIME_UNBOUNDED, FALSE);
      finish = sl_time_add (sl_time_add (start, self->tail), self->own.jitter);
      if (finish == SL_TIME_UNBOUNDED || busy == SL_TIME_UNBOUNDED)
        return SL_TIME_NONE;
      finish -= activation + self->own.jitter;
      if (finish > longest)
        {
          longest = finish;
          *worst = q;
          *worst_start = start;
        }
    }
}

/* @origin is the activation of the worst job. */
static void
add_stream (SlScenario *scenario, const SlSnapshot *snapshot, const Stream *stream, gint64 count,
            SlTime origin)
{
  for (gint64 k = 0; k < count; k++)
    {
      SlTime activation = k * stream->period - stream->jitter;
      SlInstance *instance = sl_scenario_add (scenario, snapshot, snapshot->tasks[stream->task].graph,
                                              activation - origin, MAX (0, -activation));

      if (activation >= 0)
        {
          instance->repeats = count - 1 - k;
          break;
        }
    }
  g_array_append_val (scenario->ties, stream->task);
}

static gboolean
has_tie (const Instant *self)
{
  const SlSnapshotTask *tasks = self->snapshot->tasks;
  const GArray *rivals = self->rivals;

  return rivals->len > 0 &&
         tasks[g_array_index (rivals, Stream, rivals->len - 1).task].level == tasks[self->own.task].level;
}

SlScenario *
sl_critical_instant_new (const SlSnapshot *snapshot, int graph, int most, SlTime *response)
{
  g_autoptr (GArray) rivals = g_array_new (FALSE, FALSE, sizeof (Stream));
  Instant self = { snapshot, .rivals = rivals, .blocker = { .cost = 1 }, .budget = MAX_TERMS };
  SlScenario *scenario;
  SlTime start = 0, origin;
  gint64 worst = 0;

  if (!gather (&self, snapshot->graphs[graph].first_task, most))
    return NULL;
  *response = find_worst (&self, &worst, &start);
  /* Near the limit, the scenario's own times might not fit. */
  if (*response == SL_TIME_NONE || MAX (*response, start) > G_MAXINT64 / 4)
    return NULL;
  for (guint i = 0; i < rivals->len; i++)
    if (g_array_index (rivals, Stream, i).jitter > G_MAXINT64 / 4)
      return NULL;

  scenario = sl_scenario_new ();
  origin = worst * self.own.period - self.own.jitter;
  for (guint i = 0; i < rivals->len; i++)
    add_stream (scenario, snapshot, &g_array_index (rivals, Stream, i),
                count_by (&g_array_index (rivals, Stream, i), start), origin);
  add_stream (scenario, snapshot, &self.own, worst + 1, origin);
  if (self.blocker.cost > 1)
    sl_scenario_add (scenario, snapshot, snapshot->tasks[self.blocker.task].graph, -1 - origin, 0);
  if (!has_tie (&self))
    g_array_set_size (scenario->ties, 0);
  sl_scenario_sort (scenario);
  return scenario;
}
