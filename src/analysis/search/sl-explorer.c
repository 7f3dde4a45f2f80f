/* A step leads from one state to the next: releases, rounds of dispatch, the passing of time, and
 * completions. Each phase tries every choice in place, calls the next, and undoes what it did. */
#include "analysis/search/sl-explorer.h"

#include <string.h>

#include "analysis/search/sl-state.h"

/* Changes within one step. This also bounds the depth of the recursion. */
#define MAX_CHANGES 4096
/* What one phase can change without a check: an age for each instance, and a count for each task. */
#define TRAIL_SIZE(subsystem)                                                                                \
  (MAX_CHANGES + (gsize) (subsystem)->n_tasks * (2 * SL_STATE_MAX_PENDING + 8) * 2)
#define CALLS_BETWEEN_CHECKS 4096

typedef enum
{
  CHOICE_RELEASE, /* of a graph, with a jitter */
  CHOICE_FINISH,  /* of a task, with its execution time */
  CHOICE_ADVANCE,
} ChoiceKind;

typedef struct
{
  ChoiceKind kind;
  int subject;
  SlTime time;
} Choice;

typedef struct
{
  SlTime *field, value;
} Change;

typedef struct
{
  int n_changes, n_choices;
} Mark;

typedef struct
{
  SlRange ranges[SL_N_EVENTS];
  SlStateId state; /* the step in which it finished latest began here, */
  GArray *choices; /* and went like this */
} Record;

struct _SlExplorer
{
  const SlSubsystem *subsystem;
  SlState *state;
  SlStateSet *set;
  SlStateId from;
  Record *records;
  SlTime *running; /* for each PE: a task, or -1 */
  SlTime *instant; /* for each PE: whether its job has no length */
  SlTime tied;     /* whether some PE could also run another task */

  Change *changes;
  Choice *choices;
  Mark top;

  /* While a plan is rebuilt: the state to which the step should lead, and where its choices go. */
  SlPackedState wanted;
  GArray *route;

  SlExploreOutcome outcome;
  gboolean halted;
  guint n_calls;
  gint64 until;
  GCancellable *cancellable;
};

SlExplorer *
sl_explorer_new (const SlSubsystem *subsystem, const gboolean *watched, gsize max_bytes)
{
  SlExplorer *self = g_new0 (SlExplorer, 1);

  self->subsystem = subsystem;
  self->state = sl_state_new (subsystem, watched);
  self->set = sl_state_set_new (max_bytes);
  self->records = g_new0 (Record, subsystem->n_tasks);
  self->running = g_new0 (SlTime, subsystem->n_pes);
  self->instant = g_new0 (SlTime, subsystem->n_pes);
  self->changes = g_new (Change, TRAIL_SIZE (subsystem));
  self->choices = g_new (Choice, TRAIL_SIZE (subsystem));
  for (int t = 0; t < subsystem->n_tasks; t++)
    {
      self->records[t].choices = g_array_new (FALSE, FALSE, sizeof (Choice));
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
  g_free (self->running);
  g_free (self->instant);
  g_free (self->changes);
  g_free (self->choices);
  g_free (self);
}

static inline void
set (SlExplorer *self, SlTime *field, SlTime value)
{
  self->changes[self->top.n_changes++] = (Change){ field, *field };
  *field = value;
}

static inline void
choose (SlExplorer *self, ChoiceKind kind, int subject, SlTime time)
{
  self->choices[self->top.n_choices++] = (Choice){ kind, subject, time };
}

static inline void
undo (SlExplorer *self, Mark mark)
{
  for (int i = self->top.n_changes - 1; i >= mark.n_changes; i--)
    *self->changes[i].field = self->changes[i].value;
  self->top = mark;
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
  if (self->top.n_changes > MAX_CHANGES)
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
  Record *entry = &self->records[task];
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

static inline gboolean
is_released (const SlExplorer *self, int t, SlTime instance)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];

  if (instance >= self->state->graphs[task->graph].pending)
    return FALSE;
  for (int i = 0; i < task->n_predecessors; i++)
    if (self->state->tasks[task->predecessors[i]].done <= instance)
      return FALSE;
  return TRUE;
}

static inline gboolean
is_ready (const SlExplorer *self, int task)
{
  return is_released (self, task, self->state->tasks[task].done);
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
    set (self, &tasks[i].done, tasks[i].done - 1);
  set (self, &now->pending, now->pending - 1);
  for (int k = 0; self->state->watched[g] && k < now->pending; k++)
    set (self, &now->ages[k], now->ages[k + 1]);
}

static void
finish_job (SlExplorer *self, int t)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  SlTaskState *now = &self->state->tasks[t];
  SlTime instance = now->done;

  choose (self, CHOICE_FINISH, t, now->executed);
  record (self, t, instance, SL_EVENT_FINISH);
  set (self, &now->executed, SL_TIME_NONE);
  set (self, &now->done, instance + 1);
  for (int i = 0; self->state->watched[task->graph] && i < task->n_successors; i++)
    if (is_released (self, task->successors[i], instance))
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

static void
complete (SlExplorer *self, int p)
{
  Mark mark = self->top;
  int t;

  while (p < self->subsystem->n_pes && self->running[p] < 0)
    p++;
  if (!may_go_on (self))
    return;
  if (p == self->subsystem->n_pes)
    {
      arrive (self);
      return;
    }
  t = (int) self->running[p];
  if (self->state->tasks[t].executed < self->subsystem->tasks[t].wcet)
    complete (self, p + 1);
  if (self->state->tasks[t].executed >= self->subsystem->tasks[t].bcet)
    {
      finish_job (self, t);
      complete (self, p + 1);
      undo (self, mark);
    }
}

/* How long nothing can happen. */
static SlTime
quiet_time (const SlExplorer *self)
{
  SlTime quiet = self->tied ? 1 : G_MAXINT64;

  for (int p = 0; p < self->subsystem->n_pes; p++)
    if (self->running[p] >= 0)
      quiet = MIN (quiet, self->subsystem->tasks[self->running[p]].bcet -
                              self->state->tasks[self->running[p]].executed);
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

  choose (self, CHOICE_ADVANCE, 0, time);
  for (int p = 0; p < self->subsystem->n_pes; p++)
    if (self->running[p] >= 0)
      set (self, &self->state->tasks[self->running[p]].executed,
           self->state->tasks[self->running[p]].executed + time);
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    {
      SlGraphState *now = &self->state->graphs[g];

      /* A periodic graph that lets its release pass has stopped for good. */
      if (now->activity == SL_ACTIVITY_RUNNING && now->wait > -self->subsystem->graphs[g].jitter)
        set (self, &now->wait, now->wait - time);
      else if (now->activity == SL_ACTIVITY_RUNNING && !self->subsystem->graphs[g].sporadic)
        set (self, &now->activity, SL_ACTIVITY_STOPPED);
      for (int k = 0; self->state->watched[g] && k < now->pending; k++)
        {
          set (self, &now->ages[k], sl_time_add (now->ages[k], time));
          if (now->ages[k] == SL_TIME_UNBOUNDED)
            halt (self, SL_EXPLORE_OVERFLOW);
        }
    }
  complete (self, 0);
}

static void dispatch (SlExplorer *self, int p);

static void
end_round (SlExplorer *self)
{
  gboolean again = FALSE;

  for (int p = 0; p < self->subsystem->n_pes; p++)
    if (self->instant[p])
      {
        set (self, &self->instant[p], FALSE);
        finish_job (self, (int) self->running[p]);
        again = TRUE;
      }
  if (is_idle (self))
    return;
  if (again)
    dispatch (self, 0);
  else
    advance (self);
}

static void
run_task (SlExplorer *self, int p, int t)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  SlTaskState *now = &self->state->tasks[t];
  gboolean starts = now->executed == SL_TIME_NONE;
  Mark mark = self->top;

  set (self, &self->running[p], t);
  if (starts)
    {
      record (self, t, now->done, SL_EVENT_START);
      set (self, &now->executed, 0);
    }
  if (task->wcet > 0)
    dispatch (self, p + 1);
  if (starts && task->bcet == 0)
    {
      set (self, &self->instant[p], TRUE);
      dispatch (self, p + 1);
    }
  undo (self, mark);
}

/* The place in by_priority of the job that holds the PE, or else of the first that is ready. */
static int
find_runner (const SlExplorer *self, const SlSubsystemPe *pe, gboolean *holds)
{
  int i;

  for (i = pe->first; !pe->preemptive && i < pe->end; i++)
    if ((*holds = self->state->tasks[self->subsystem->by_priority[i]].executed >= 0))
      return i;
  for (i = pe->first; i < pe->end && !is_ready (self, self->subsystem->by_priority[i]); i++)
    continue;
  return i;
}

static void
dispatch (SlExplorer *self, int p)
{
  const SlSubsystem *subsystem = self->subsystem;
  Mark mark = self->top;
  gboolean holds = FALSE;
  int first;

  if (!may_go_on (self))
    return;
  if (p == subsystem->n_pes)
    end_round (self);
  else if ((first = find_runner (self, &subsystem->pes[p], &holds)) == subsystem->pes[p].end)
    {
      set (self, &self->running[p], -1);
      dispatch (self, p + 1);
    }
  else
    {
      for (int i = subsystem->tasks[subsystem->by_priority[first]].end_tied - 1; i > first && !holds; i--)
        if (is_ready (self, subsystem->by_priority[i]))
          {
            set (self, &self->tied, self->tied || subsystem->pes[p].preemptive);
            run_task (self, p, subsystem->by_priority[i]);
          }
      run_task (self, p, subsystem->by_priority[first]);
    }
  undo (self, mark);
}

static void release (SlExplorer *self, int g);

static void
release_instance (SlExplorer *self, int g, SlTime jitter)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlGraphState *now = &self->state->graphs[g];
  Mark mark = self->top;

  if (now->pending == SL_STATE_MAX_PENDING)
    {
      halt (self, SL_EXPLORE_TOO_BUSY);
      return;
    }
  choose (self, CHOICE_RELEASE, g, jitter);
  set (self, &now->activity, SL_ACTIVITY_RUNNING);
  set (self, &now->wait, graph->period - jitter);
  set (self, &now->ages[now->pending], jitter);
  set (self, &now->pending, now->pending + 1);
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    if (self->subsystem->tasks[t].n_predecessors == 0)
      record (self, t, now->pending - 1, SL_EVENT_RELEASE);
  release (self, g);
  undo (self, mark);
}

static void
release (SlExplorer *self, int g)
{
  const SlGraphState *now;

  if (!may_go_on (self))
    return;
  if (g == self->subsystem->n_graphs)
    {
      dispatch (self, 0);
      return;
    }
  now = &self->state->graphs[g];
  release (self, g + 1);
  if (now->activity == SL_ACTIVITY_UNSTARTED)
    for (SlTime jitter = self->subsystem->graphs[g].jitter; jitter >= 0 && !self->halted; jitter--)
      release_instance (self, g, jitter);
  else if (now->activity == SL_ACTIVITY_RUNNING && now->wait <= 0)
    {
      /* The earliest activation of a sporadic graph leaves it the most freedom, and gives the latest
       * times. Only the earliest times need another: that with no jitter. */
      release_instance (self, g, -now->wait);
      if (self->subsystem->graphs[g].sporadic && self->state->watched[g] && now->wait < 0)
        release_instance (self, g, 0);
    }
}

static void
take_steps (SlExplorer *self, SlStateId from)
{
  self->from = from;
  sl_state_unpack (self->state, sl_state_set_get (self->set, from));
  release (self, 0);
}

SlExploreOutcome
sl_explorer_run (SlExplorer *self, gint64 until, GCancellable *cancellable)
{
  self->until = until;
  self->cancellable = cancellable;
  if (!sl_state_set_add (self->set, sl_state_pack (self->state), 0))
    return SL_EXPLORE_OUT_OF_MEMORY;
  for (SlStateId id = 0; !self->halted && (id = sl_state_set_next (self->set, id));)
    take_steps (self, id);
  return self->outcome;
}

SlRange
sl_explorer_get_range (const SlExplorer *self, int task, SlEvent event)
{
  return self->records[task].ranges[event];
}

/* States keep only their parent, so the choices between the two are found by trying them again. */
static GArray *
find_route (SlExplorer *self, const Record *entry)
{
  g_autoptr (GArray) states = g_array_new (FALSE, FALSE, sizeof (SlStateId));

  for (SlStateId id = entry->state; id; id = sl_state_set_parent (self->set, id))
    g_array_append_val (states, id);
  self->route = g_array_new (FALSE, FALSE, sizeof (Choice));
  for (guint i = states->len - 1; i > 0; i--)
    {
      self->wanted = sl_state_set_get (self->set, g_array_index (states, SlStateId, i - 1));
      take_steps (self, g_array_index (states, SlStateId, i));
      self->halted = FALSE;
    }
  g_array_append_vals (self->route, entry->choices->data, entry->choices->len);
  return g_steal_pointer (&self->route);
}

SlPlan *
sl_explorer_get_plan (SlExplorer *self, int task)
{
  const SlSubsystem *subsystem = self->subsystem;
  g_autoptr (GArray) route = find_route (self, &self->records[task]);
  g_autoptr (SlPlan) plan = sl_plan_new (subsystem);
  g_autofree int *n_finished = g_new0 (int, subsystem->n_tasks);
  SlTime now = 0;

  for (guint i = 0; i < route->len && now != SL_NEVER; i++)
    {
      const Choice *choice = &g_array_index (route, Choice, i);

      if (choice->kind == CHOICE_ADVANCE)
        now = sl_time_add (now, choice->time);
      else if (choice->kind == CHOICE_RELEASE)
        sl_plan_add (plan, choice->subject, now - choice->time, choice->time);
      else
        {
          int t = choice->subject, g = subsystem->tasks[t].graph;

          sl_train_row (&plan->trains[g], n_finished[t]++)->execution[t - subsystem->graphs[g].first_task] =
              choice->time;
        }
    }
  plan->focus = n_finished[task] - 1;
  return now == SL_NEVER ? NULL : g_steal_pointer (&plan);
}
