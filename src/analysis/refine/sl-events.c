#include "analysis/refine/sl-events.h"

#define MAX_EVENTS (SL_SCOPE_MAX_PES + SL_SCOPE_MAX_GRAPHS)
/* The most events whose subsets are tried. */
#define MAX_TANGLED 10

typedef struct
{
  SlEventSet set;
  const SlScopeTask *finished;                             /* or NULL for the release of a graph */
  guint32 pes;                                             /* on which it may release a task */
  int lowest[SL_SCOPE_MAX_PES], highest[SL_SCOPE_MAX_PES]; /* the levels of those tasks */
  guint64 disturbers, disturbed; /* the events that cannot go before it, and those that it cannot go before */
} Event;

static void
note_release (Event *event, const SlScopeTask *task)
{
  gboolean first = !(event->pes >> task->pe & 1);

  event->pes |= 1u << task->pe;
  event->lowest[task->pe] = first ? task->level : MIN (event->lowest[task->pe], task->level);
  event->highest[task->pe] = first ? task->level : MAX (event->highest[task->pe], task->level);
}

static void
begin_event (Event *event, SlEventSet set, const SlScopeTask *finished)
{
  event->set = set;
  event->finished = finished;
  event->pes = 0;
  event->disturbers = event->disturbed = 0;
}

static int
list_events (const SlExploration *exploration, const SlQueues *queues, const SlLayout *layout, Event *events)
{
  const SlScope *scope = exploration->scope;
  Event *event = events;

  for (int head = 0; head < layout->n_heads; head++, event++)
    {
      const SlScopeTask *task = &scope->tasks[queues->jobs[layout->heads[head] - 1].task];

      begin_event (event, (SlEventSet){ 1u << head, 0 }, task);
      for (int s = 0; s < task->n_successors; s++)
        note_release (event, &scope->tasks[task->successors[s]]);
    }
  for (int g = 0; g < scope->n_graphs; g++)
    if (!exploration->one_instance || !(layout->busy_graphs >> g & 1))
      {
        begin_event (event, (SlEventSet){ 0, 1u << g }, NULL);
        for (int t = scope->graphs[g].first; t < scope->graphs[g].first + scope->graphs[g].n_tasks; t++)
          if (scope->tasks[t].source)
            note_release (event, &scope->tasks[t]);
        event++;
      }
  return (int) (event - events);
}

/* Whether taking @first alone may preempt the job that @second finishes, or dispatch for good a job that
 * @second would have overtaken. @idle has the non-preemptive PEs without a job. */
static gboolean
disturbs (const SlScope *scope, const Event *first, const Event *second, guint32 idle)
{
  const SlScopeTask *job = second->finished;

  if (job && (first->pes & scope->preemptive) >> job->pe & 1 && first->highest[job->pe] > job->level)
    return TRUE;
  if (first->finished && (second->pes & ~scope->preemptive) >> first->finished->pe & 1)
    return TRUE;
  for (guint32 pes = first->pes & second->pes & idle; pes != 0; pes &= pes - 1)
    if (second->highest[__builtin_ctz (pes)] > first->lowest[__builtin_ctz (pes)])
      return TRUE;
  return FALSE;
}

/* Takes out, once, the events that do not both disturb and get disturbed within @set. */
static guint64
keep_tangled (const Event *events, guint64 set)
{
  guint64 kept = 0;

  for (guint64 rest = set; rest != 0; rest &= rest - 1)
    if ((events[__builtin_ctzll (rest)].disturbers & set) && (events[__builtin_ctzll (rest)].disturbed & set))
      kept |= rest & -rest;
  return kept;
}

static SlEventSet
join (const Event *events, guint64 set)
{
  SlEventSet joined = { 0, 0 };

  for (; set != 0; set &= set - 1)
    {
      joined.finishing |= events[__builtin_ctzll (set)].set.finishing;
      joined.releasing |= events[__builtin_ctzll (set)].set.releasing;
    }
  return joined;
}

int
sl_events_list (SlExploration *exploration, const SlQueues *queues, const SlLayout *layout, SlEventSet *sets)
{
  Event events[MAX_EVENTS];
  int n_events = list_events (exploration, queues, layout, events), n = n_events;
  guint32 idle = ~exploration->scope->preemptive;
  guint64 tangled = (G_GUINT64_CONSTANT (1) << n_events) - 1;

  for (int head = 0; head < layout->n_heads; head++)
    idle &= ~(1u << events[head].finished->pe);
  for (int a = 0; a < n_events; a++)
    {
      sets[a] = events[a].set;
      for (int b = 0; b < n_events; b++)
        if (a != b && disturbs (exploration->scope, &events[a], &events[b], idle))
          {
            events[a].disturbed |= G_GUINT64_CONSTANT (1) << b;
            events[b].disturbers |= G_GUINT64_CONSTANT (1) << a;
          }
    }
  while (keep_tangled (events, tangled) != tangled)
    tangled = keep_tangled (events, tangled);
  if (__builtin_popcountll (tangled) > MAX_TANGLED)
    return -1;
  exploration->effort += 4 * n_events * n_events + (8 << __builtin_popcountll (tangled));

  for (guint64 set = tangled; set != 0; set = (set - 1) & tangled)
    if (keep_tangled (events, set) == set)
      {
        if (n == SL_EVENTS_MAX_SETS)
          return -1;
        sets[n++] = join (events, set);
      }
  return n;
}
