#include "analysis/advice/sl-critical-instant.h"

#include "analysis/methods/sl-level-window.h"

/* A window that has not ended by then shows no miss. */
#define MAX_ROUNDS 5000

typedef struct
{
  SlParameterKind kind;
  const SlSnapshot *snapshot;
  int subject;               /* the task, and its graph */
  gboolean deadline_follows; /* its period */
  SlStream *rivals; /* of the level in hand but for the subject, with those of one period and jitter as one */
  int n_rivals;
} Instant;

static SlStream
get_stream (const Instant *self, int t, gint64 value)
{
  const SlSnapshotGraph *graph = &self->snapshot->graphs[t];
  SlStream stream = { self->snapshot->tasks[t].wcet, graph->period, graph->jitter };

  if (t == self->subject)
    *(self->kind == SL_PARAMETER_WCET     ? &stream.wcet
      : self->kind == SL_PARAMETER_PERIOD ? &stream.period
                                          : &stream.jitter) = value;
  return stream;
}

static void
add_work (Instant *self, int t, int sign)
{
  SlStream stream;
  int i = 0;

  if (t == self->subject)
    return;
  stream = get_stream (self, t, 0);
  while (i < self->n_rivals &&
         (self->rivals[i].period != stream.period || self->rivals[i].jitter != stream.jitter))
    i++;
  if (i == self->n_rivals)
    self->rivals[self->n_rivals++] = (SlStream){ 0, stream.period, stream.jitter };
  self->rivals[i].wcet += sign * stream.wcet;
}

static SlTime
get_deadline (const Instant *self, int t, gint64 value, SlDeadline *which)
{
  SlTime own = self->snapshot->tasks[t].deadline, of_graph = self->snapshot->graphs[t].deadline;

  if (t == self->subject && self->deadline_follows)
    of_graph = value;
  *which = (SlDeadline){ t, own != SL_TIME_NONE && own < of_graph ? t : -1, -1 };
  return which->task >= 0 ? own : of_graph;
}

/* Whether the first job of @t is late. Its window is at least @length, which is raised if the job is not. */
static gboolean
is_late (const Instant *self, int t, gint64 value, SlTime *length)
{
  SlStream own = get_stream (self, t, value), subject = get_stream (self, self->subject, value);
  SlDeadline which;
  SlTime room = get_deadline (self, t, value, &which) - own.jitter, window = MAX (*length, own.wcet);

  for (int round = 0; round < MAX_ROUNDS && own.wcet > 0 && window <= room; round++)
    {
      SlTime demand = own.wcet;

      if (t != self->subject)
        demand =
            sl_time_add (demand, sl_time_multiply (sl_stream_count (&subject, window, FALSE), subject.wcet));
      for (const SlStream *rival = self->rivals; rival < self->rivals + self->n_rivals; rival++)
        if (rival->wcet > 0)
          demand =
              sl_time_add (demand, sl_time_multiply (sl_stream_count (rival, window, FALSE), rival->wcet));
      if (demand <= window)
        break;
      window = demand;
    }
  if (window > room)
    return TRUE;
  *length = window;
  return FALSE;
}

/* Draws @limit towards @present, until @t is not late at it. */
static gboolean
restrict_limit (const Instant *self, int t, gint64 present, gint64 *limit)
{
  gint64 good = present, bad = *limit;
  SlTime length = 0;

  if (!is_late (self, t, bad, &length))
    return FALSE;
  while (ABS (bad - good) > 1)
    {
      gint64 middle = good + (bad - good) / 2;

      *(is_late (self, t, middle, &length) ? &bad : &good) = middle;
    }
  *limit = good;
  return TRUE;
}

static gboolean
applies (SlParameterKind kind, const SlSnapshot *snapshot)
{
  SlTime sum = 0;

  if ((kind != SL_PARAMETER_WCET && kind != SL_PARAMETER_PERIOD && kind != SL_PARAMETER_JITTER) ||
      snapshot->n_pes != 1 || snapshot->n_graphs != snapshot->n_tasks ||
      snapshot->pes[0].policy != SL_POLICY_PREEMPTIVE)
    return FALSE;
  for (int t = 0; t < snapshot->n_tasks; t++)
    sum = sl_time_add (sum, snapshot->tasks[t].wcet);
  return sum != SL_TIME_UNBOUNDED &&
         (sl_snapshot_features (snapshot) & ~(SlFeatures) SL_FEATURE_INTERRUPT) == 0;
}

gboolean
sl_critical_instant_limit (SlParameter parameter, const SlSystem *system, const SlSnapshot *snapshot,
                           gint64 *limit, SlDeadline *missed)
{
  g_autofree SlStream *rivals = NULL;
  Instant self = { parameter.kind, snapshot };
  gint64 present = sl_parameter_get (parameter, system);
  const int *tasks;
  gboolean found = FALSE;

  if (!applies (parameter.kind, snapshot))
    return FALSE;
  tasks = snapshot->pes[0].tasks;
  self.rivals = rivals = g_new0 (SlStream, snapshot->n_tasks);
  self.subject = MAX (sl_snapshot_find_task (snapshot, parameter.subject),
                      sl_snapshot_find_graph (snapshot, parameter.subject));
  self.deadline_follows = parameter.kind == SL_PARAMETER_PERIOD &&
                          sl_system_get_graph (system, parameter.subject)->deadline == SL_TIME_NONE;
  *limit = parameter.kind == SL_PARAMETER_PERIOD ? 1 : SL_TIME_UNBOUNDED - 1;
  for (int t = 0; t < snapshot->n_tasks; t++)
    add_work (&self, t, 1);

  /* The lowest task most often has the last word, and then the others need one look each. */
  for (int i = snapshot->n_tasks - 1, end = i;
       i >= 0 && snapshot->tasks[tasks[i]].level <= snapshot->tasks[self.subject].level; i--)
    {
      while (snapshot->tasks[tasks[end]].level < snapshot->tasks[tasks[i]].level)
        add_work (&self, tasks[end--], -1);
      add_work (&self, tasks[i], -1);
      if (restrict_limit (&self, tasks[i], present, limit))
        {
          get_deadline (&self, tasks[i], *limit + sl_parameter_kind_get_direction (parameter.kind), missed);
          found = TRUE;
        }
      add_work (&self, tasks[i], 1);
    }
  return found;
}
