/* A step leads from one state to the next: releases, rounds of dispatch, the passing of time, and
 * completions. Each phase tries every choice in place, calls the next, and undoes what it did. */
#include <string.h>

#include "analysis/search/sl-explorer-private.h"

/* Changes within one step. This also bounds the depth of the recursion. */
#define MAX_CHANGES 4096
/* What one phase can change without a check: an age for each instance, and a count for each task. */
#define TRAIL_SIZE(subsystem)                                                                                \
  (MAX_CHANGES + (gsize) (subsystem)->n_tasks * (2 * SL_STATE_MAX_PENDING + 8) * 2)
#define CALLS_BETWEEN_CHECKS 4096

SlExplorer *
sl_explorer_new (const SlSubsystem *subsystem, const gboolean *watched, gsize max_bytes)
{
  SlExplorer *self = g_new0 (SlExplorer, 1);

  self->subsystem = subsystem;
  self->state = sl_state_new (subsystem, watched);
  self->set = sl_state_set_new (max_bytes);
  self->records = g_new0 (SlTaskExtremes, subsystem->n_tasks);
  self->running = g_new0 (SlTime, subsystem->n_pes);
  self->instant = g_new0 (SlTime, subsystem->n_pes);
  self->changes = g_new (SlTrailEntry, TRAIL_SIZE (subsystem));
  self->winners = g_new (int, MAX_CHANGES + (gsize) subsystem->n_tasks);
  self->choices = g_new (SlChoice, TRAIL_SIZE (subsystem));
  self->has_deadlines = g_new0 (gboolean, subsystem->n_graphs);
  for (int t = 0; t < subsystem->n_tasks; t++)
    {
      self->has_deadlines[subsystem->tasks[t].graph] |= subsystem->tasks[t].by_deadline;
      self->records[t].choices = g_array_new (FALSE, FALSE, sizeof (SlChoice));
      for (int e = 0; e < SL_N_EVENTS; e++)
        self->records[t].ranges[e] = (SlRange){ SL_TIME_UNBOUNDED, SL_TIME_NONE };
    }
  return self;
}

void
sl_explorer_free (SlExplorer *self)
{
  for (int t = 0; t < self->subsystem->n_tasks; t++)
    g_array_unref (self->records[t].choices);
  sl_state_free (self->state);
  sl_state_set_free (self->set);
  g_free (self->records);
  g_free (self->has_deadlines);
  g_free (self->running);
  g_free (self->instant);
  g_free (self->changes);
  g_free (self->choices);
  g_free (self->winners);
  g_free (self);
}

static void
halt (SlExplorer *self, SlExploreOutcome outcome)
{
  if (!self->halted)
    self->outcome = outcome;
  self->halted = TRUE;
}

/* One step alone can have more branches than there is time for. */
static inline gboolean
may_go_on (SlExplorer *self)
{
  if (self->top.n_changes > MAX_CHANGES || self->n_winners > MAX_CHANGES)
    halt (self, SL_EXPLORE_TOO_BUSY);
  if (++self->n_calls % CALLS_BETWEEN_CHECKS == 0 && !self->route &&
      (g_get_monotonic_time () > self->until || g_cancellable_is_cancelled (self->cancellable)))
    halt (self, SL_EXPLORE_OUT_OF_TIME);
  return !self->halted;
}

static inline void
record (SlExplorer *self, int task, SlTime instance, SlEvent event)
{
  int g = self->subsystem->tasks[task].graph;
  SlTaskExtremes *entry = &self->records[task];
  SlRange *range = &entry->ranges[event];
  SlTime age;

  if (!self->state->watched[g])
    return;
  age = self->state->graphs[g].ages[instance];
  if (event == SL_EVENT_FINISH && age > range->latest)
    {
      entry->state = self->from;
      g_array_set_size (entry->choices, 0);
      g_array_append_vals (entry->choices, self->choices, self->top.n_choices);
    }
  range->earliest = MIN (range->earliest, age);
  range->latest = MAX (range->latest, age);
}

static void
retire_instance (SlExplorer *self, int g)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTaskState *tasks = self->state->tasks + graph->first_task;
  SlGraphState *now = &self->state->graphs[g];

  for (int i = graph->n_tasks - 1; i >= 0; i--)
    if (tasks[i].done == 0)
      return;
  for (int i = 0; i < graph->n_tasks; i++)
    sl_explorer_set (self, &tasks[i].done, tasks[i].done - 1);
  sl_explorer_set (self, &now->pending, now->pending - 1);
  for (int k = 0; self->state->aged[g] && k < now->pending; k++)
    sl_explorer_set (self, &now->ages[k], now->ages[k + 1]);
}

void
sl_explorer_finish_job (SlExplorer *self, int t)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  SlTaskState *now = &self->state->tasks[t];
  SlTime instance = now->done;

  sl_explorer_choose (self, SL_CHOICE_FINISH, t, now->executed);
  record (self, t, instance, SL_EVENT_FINISH);
  sl_explorer_set (self, &now->executed, SL_TIME_NONE);
  if (task->n_regions > 0)
    sl_explorer_set (self, &now->used, 0);
  sl_explorer_set (self, &now->done, instance + 1);
  for (int i = 0; self->state->watched[task->graph] && i < task->n_successors; i++)
    if (sl_state_is_released (self->state, task->successors[i], instance))
      record (self, task->successors[i], instance, SL_EVENT_RELEASE);
  if (task->n_successors == 0)
    retire_instance (self, task->graph);
}

static gboolean
is_idle (const SlExplorer *self)
{
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    if (self->state->graphs[g].pending > 0)
      return FALSE;
  return TRUE;
}

/* The initial state dominates every idle one, so only busy periods are explored. */
static void
arrive (SlExplorer *self)
{
  const SlPackedState *packed;

  if (is_idle (self) || (!self->route && sl_state_has_freer (self->state, self->set)))
    return;
  packed = sl_state_pack (self->state);
  if (self->route)
    {
      self->halted = packed->length == self->wanted.length &&
                     memcmp (packed->bytes, self->wanted.bytes, packed->length) == 0;
      if (self->halted)
        g_array_append_vals (self->route, self->choices, self->top.n_choices);
    }
  else if (!sl_state_set_covers (self->set, packed) && !sl_state_set_add (self->set, packed, self->from))
    halt (self, SL_EXPLORE_OUT_OF_MEMORY);
}

void
sl_explorer_complete (SlExplorer *self, int p)
{
  while (p < self->subsystem->n_pes && self->running[p] < 0)
    p++;
  if (!may_go_on (self))
    return;
  if (p == self->subsystem->n_pes)
    arrive (self);
  else
    sl_explorer_end_run (self, p, (int) self->running[p]);
}

static SlTime
slot_left (const SlExplorer *self, int p)
{
  const SlSubsystemPe *pe = &self->subsystem->pes[p];

  return pe->slots ? sl_slot_table_left (pe->slots, 0, self->state->phases[pe->clock]) : SL_NEVER;
}

/* How long nothing can happen. */
static SlTime
quiet_time (const SlExplorer *self)
{
  SlTime quiet = self->tied ? 1 : G_MAXINT64;

  for (int p = 0; p < self->subsystem->n_pes; p++)
    {
      const SlSubsystemPe *pe = &self->subsystem->pes[p];
      SlTime t = self->running[p];

      if (t >= 0)
        quiet = MIN (quiet, self->subsystem->tasks[t].n_regions > 0
                                ? 1
                                : self->subsystem->tasks[t].bcet - self->state->tasks[t].executed);
      if (pe->slots)
        quiet = MIN (quiet, slot_left (self, p) > 0
                                ? slot_left (self, p)
                                : sl_slot_table_wait (pe->slots, 0, self->state->phases[pe->clock]));
    }
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    if (self->state->graphs[g].activity != SL_ACTIVITY_STOPPED)
      quiet = MIN (quiet,
                   self->state->graphs[g].activity == SL_ACTIVITY_RUNNING ? self->state->graphs[g].wait : 1);
  return MAX (quiet, 1);
}

static void
advance (SlExplorer *self)
{
  SlTime time = quiet_time (self);

  sl_explorer_choose (self, SL_CHOICE_ADVANCE, 0, time);
  for (int c = 0; c < self->subsystem->n_clocks; c++)
    sl_explorer_set (self, &self->state->phases[c],
                     sl_time_phase (self->state->phases[c], -time, self->subsystem->clocks[c].hyperperiod));
  for (int p = 0; p < self->subsystem->n_pes; p++)
    if (self->running[p] >= 0)
      sl_explorer_set (self, &self->state->tasks[self->running[p]].executed,
                       self->state->tasks[self->running[p]].executed + time);
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    {
      SlGraphState *now = &self->state->graphs[g];

      /* A periodic graph that lets its release pass has stopped for good. */
      if (now->activity == SL_ACTIVITY_RUNNING && now->wait > -self->subsystem->graphs[g].jitter)
        sl_explorer_set (self, &now->wait, now->wait - time);
      else if (now->activity == SL_ACTIVITY_RUNNING && !self->subsystem->graphs[g].sporadic)
        sl_explorer_set (self, &now->activity, SL_ACTIVITY_STOPPED);
      for (int k = 0; self->state->aged[g] && k < now->pending; k++)
        {
          sl_explorer_set (self, &now->ages[k], sl_time_add (now->ages[k], time));
          if (now->ages[k] == SL_TIME_UNBOUNDED)
            halt (self, SL_EXPLORE_OVERFLOW);
        }
    }
  sl_explorer_complete (self, 0);
}

static void
end_round (SlExplorer *self)
{
  gboolean again = FALSE;

  for (int p = 0; p < self->subsystem->n_pes; p++)
    if (self->instant[p])
      {
        sl_explorer_set (self, &self->instant[p], FALSE);
        sl_explorer_finish_job (self, (int) self->running[p]);
        again = TRUE;
      }
  if (is_idle (self))
    return;
  if (again)
    sl_explorer_dispatch (self, 0);
  else
    advance (self);
}

static void
run_task (SlExplorer *self, int p, int t)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  SlTaskState *now = &self->state->tasks[t];
  gboolean starts = now->executed == SL_TIME_NONE;
  SlTrailMark mark = self->top;

  /* A job that does not fit in the rest of its slot keeps the PE idle. */
  if (starts && !self->subsystem->pes[p].preemptive && task->wcet > slot_left (self, p))
    {
      sl_explorer_set (self, &self->running[p], -1);
      sl_explorer_dispatch (self, p + 1);
      sl_explorer_undo (self, mark);
      return;
    }
  sl_explorer_set (self, &self->running[p], t);
  if (starts)
    {
      record (self, t, now->done, SL_EVENT_START);
      sl_explorer_set (self, &now->executed, 0);
    }
  if (task->wcet > 0)
    sl_explorer_enter_regions (self, p, t);
  if (starts && task->bcet == 0)
    {
      sl_explorer_set (self, &self->instant[p], TRUE);
      sl_explorer_dispatch (self, p + 1);
    }
  sl_explorer_undo (self, mark);
}

void
sl_explorer_dispatch (SlExplorer *self, int p)
{
  SlTrailMark mark = self->top;
  int *winners = self->winners + self->n_winners, n;

  if (!may_go_on (self))
    return;
  if (p == self->subsystem->n_pes)
    {
      end_round (self);
      sl_explorer_undo (self, mark);
      return;
    }
  n = sl_state_list_winners (self->state, p, winners);
  self->n_winners += n;
  if (n > 1)
    sl_explorer_set (self, &self->tied,
                     self->tied || self->subsystem->pes[p].preemptive || self->subsystem->pes[p].slots);
  for (int i = n - 1; i >= 0; i--)
    run_task (self, p, winners[i]);
  if (n == 0)
    {
      sl_explorer_set (self, &self->running[p], -1);
      sl_explorer_dispatch (self, p + 1);
    }
  self->n_winners -= n;
  sl_explorer_undo (self, mark);
}

static void release (SlExplorer *self, int g);

static void
release_instance (SlExplorer *self, int g, SlTime jitter)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlGraphState *now = &self->state->graphs[g];
  SlTrailMark mark = self->top;

  if (now->pending == SL_STATE_MAX_PENDING)
    {
      halt (self, SL_EXPLORE_TOO_BUSY);
      return;
    }
  sl_explorer_choose (self, SL_CHOICE_RELEASE, g, jitter);
  sl_explorer_set (self, &now->activity, SL_ACTIVITY_RUNNING);
  sl_explorer_set (self, &now->wait, graph->period - jitter);
  sl_explorer_set (self, &now->ages[now->pending], jitter);
  sl_explorer_set (self, &now->pending, now->pending + 1);
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    if (self->subsystem->tasks[t].n_predecessors == 0)
      record (self, t, now->pending - 1, SL_EVENT_RELEASE);
  release (self, g);
  sl_explorer_undo (self, mark);
}

static void
release (SlExplorer *self, int g)
{
  const SlSubsystemGraph *graph;
  const SlGraphState *now;

  if (!may_go_on (self))
    return;
  if (g == self->subsystem->n_graphs)
    {
      sl_explorer_dispatch (self, 0);
      return;
    }
  graph = &self->subsystem->graphs[g];
  now = &self->state->graphs[g];
  release (self, g + 1);
  if (now->activity == SL_ACTIVITY_UNSTARTED)
    {
      SlTime step = graph->clock < 0 ? 1 : graph->period, jitter = graph->jitter;

      if (graph->clock >= 0)
        jitter -= sl_time_phase (
            graph->jitter, sl_time_phase (self->state->phases[graph->clock], graph->offset, step), step);
      for (; jitter >= 0 && !self->halted; jitter -= step)
        release_instance (self, g, jitter);
    }
  else if (now->activity == SL_ACTIVITY_RUNNING && now->wait <= 0)
    {
      /* The earliest activation of a sporadic graph leaves it the most freedom, and gives the latest
       * times. Only the earliest times need another: that with no jitter. Under EDF, each activation
       * gives another deadline. */
      release_instance (self, g, -now->wait);
      if (graph->sporadic && self->has_deadlines[g])
        for (SlTime jitter = -now->wait - 1; jitter >= 0 && !self->halted; jitter--)
          release_instance (self, g, jitter);
      else if (graph->sporadic && self->state->watched[g] && now->wait < 0)
        release_instance (self, g, 0);
    }
}

/* The initial state stands for every phase of each clock. */
static void
choose_phases (SlExplorer *self, int c)
{
  SlTrailMark mark = self->top;

  if (c == self->subsystem->n_clocks || self->state->phases[c] != SL_TIME_NONE)
    release (self, 0);
  else if (self->subsystem->clocks[c].hyperperiod == SL_TIME_UNBOUNDED)
    halt (self, SL_EXPLORE_OVERFLOW);
  else
    for (SlTime phase = 0; phase < self->subsystem->clocks[c].hyperperiod && !self->halted; phase++)
      {
        sl_explorer_choose (self, SL_CHOICE_PHASE, c, phase);
        sl_explorer_set (self, &self->state->phases[c], phase);
        choose_phases (self, c + 1);
        sl_explorer_undo (self, mark);
      }
}

void
sl_explorer_take_steps (SlExplorer *self, SlStateId from)
{
  self->from = from;
  sl_state_unpack (self->state, sl_state_set_get (self->set, from));
  choose_phases (self, 0);
}

SlExploreOutcome
sl_explorer_run (SlExplorer *self, gint64 until, GCancellable *cancellable)
{
  self->until = until;
  self->cancellable = cancellable;
  if (!sl_state_set_add (self->set, sl_state_pack (self->state), 0))
    return SL_EXPLORE_OUT_OF_MEMORY;
  for (SlStateId id = 0; !self->halted && (id = sl_state_set_next (self->set, id));)
    sl_explorer_take_steps (self, id);
  return self->outcome;
}

SlRange
sl_explorer_get_range (const SlExplorer *self, int task, SlEvent event)
{
  return self->records[task].ranges[event];
}
