#include "analysis/refine/sl-queues.h"

#include <string.h>

/* The queues while they change. */
typedef struct
{
  const SlScope *scope;
  SlQueues *queues;
  int sources[SL_QUEUES_MAX_JOBS]; /* each job's instant before, or 0 if it is new */
  guint32 held;                    /* a bit for each non-preemptive PE whose first job has started */
} Edit;

/* A graph that keeps to its period has to be released in time, or never. The others are best off when their
 * last activation is as old as can be, so their activations need no row. */
static gboolean
has_row (const SlExploration *exploration, int graph)
{
  return graph == 0 || (!exploration->one_instance && !exploration->scope->graphs[graph].sporadic);
}

gboolean
sl_layout_init (SlLayout *layout, const SlExploration *exploration, const SlQueues *queues)
{
  const SlScope *scope = exploration->scope;
  guint8 ages[SL_SCOPE_MAX_GRAPHS] = { 0 };

  layout->n_heads = 0;
  layout->busy_graphs = 0;
  for (int i = 0, pe = -1; i < queues->n_jobs; i++)
    {
      const SlScopeTask *task = &scope->tasks[queues->jobs[i].task];

      if (task->pe != pe)
        layout->heads[layout->n_heads++] = i + 1;
      pe = task->pe;
      ages[task->graph] = MAX (ages[task->graph], queues->jobs[i].age);
      layout->busy_graphs |= 1u << task->graph;
    }
  layout->n_instants = queues->n_jobs + 1;
  for (int g = 0; g < scope->n_graphs; g++)
    {
      if (ages[g] >= SL_QUEUES_MAX_INSTANCES)
        return FALSE;
      layout->activations[g] = layout->n_instants;
      layout->n_instants += ages[g] + 1;
      if (has_row (exploration, g))
        layout->n_rows = layout->n_instants;
    }
  return layout->n_instants <= SL_ZONE_MAX_INSTANTS;
}

/* It goes behind the jobs that outrank it, the earlier ones of its task, and one that cannot be preempted. */
static gboolean
enqueue (Edit *edit, int t, int age)
{
  const SlScopeTask *tasks = edit->scope->tasks, *task = &tasks[t];
  SlQueued *jobs = edit->queues->jobs;
  int place = edit->queues->n_jobs;

  if (edit->queues->n_jobs++ == SL_QUEUES_MAX_JOBS)
    return FALSE;
  for (; place > 0; place--)
    {
      const SlScopeTask *ahead = &tasks[jobs[place - 1].task];

      if (ahead->pe < task->pe)
        break;
      if (ahead->pe == task->pe &&
          (ahead->level >= task->level ||
           ((edit->held >> task->pe & 1) && (place == 1 || tasks[jobs[place - 2].task].pe != task->pe))))
        break;
      jobs[place] = jobs[place - 1];
      edit->sources[place] = edit->sources[place - 1];
    }
  jobs[place] = (SlQueued){ t, age };
  edit->sources[place] = 0;
  return TRUE;
}

/* Returns how many jobs it has put into @finished. */
static int
keep_unfinished (Edit *edit, const SlTransition *transition, const SlQueues *queues, const SlLayout *layout,
                 SlQueued *finished)
{
  int n_finished = 0;

  edit->queues->n_jobs = 0;
  for (int i = 0, head = 0; i < queues->n_jobs; i++)
    {
      const SlScopeTask *task = &edit->scope->tasks[queues->jobs[i].task];
      SlQueued job = { queues->jobs[i].task,
                       queues->jobs[i].age + (transition->releasing >> task->graph & 1) };

      if (head < layout->n_heads && layout->heads[head] == i + 1)
        {
          if (transition->finishing >> head++ & 1)
            {
              finished[n_finished++] = job;
              continue;
            }
          edit->held |= (1u << task->pe) & ~edit->scope->preemptive;
        }
      edit->sources[edit->queues->n_jobs] = i + 1;
      edit->queues->jobs[edit->queues->n_jobs++] = job;
    }
  return n_finished;
}

/* The @others, which finish at the same instant, still hold back their successors. */
static gboolean
release_successors (Edit *edit, SlQueued finished, const SlQueued *others, int n_others)
{
  SlScopeSet ready = { 0 };
  int released[SL_SCOPE_MAX_TASKS], n;

  for (int i = 0; i < edit->queues->n_jobs + n_others; i++)
    {
      SlQueued job = i < n_others ? others[i] : edit->queues->jobs[i - n_others];

      if (job.age == finished.age)
        sl_scope_set_flip (&ready, job.task);
    }
  n = sl_scope_release_successors (edit->scope, finished.task, &ready, released);
  for (int i = 0; i < n; i++)
    if (!enqueue (edit, released[i], finished.age))
      return FALSE;
  return TRUE;
}

static guint64
find_preempted (const Edit *edit, const SlLayout *before, const SlLayout *after)
{
  guint64 heads = 0, waiting = 0;

  for (int head = 0; head < before->n_heads; head++)
    heads |= G_GUINT64_CONSTANT (1) << before->heads[head];
  for (int i = 0, head = 0; i < edit->queues->n_jobs; i++)
    if (head < after->n_heads && after->heads[head] == i + 1)
      head++;
    else if (edit->scope->tasks[edit->queues->jobs[i].task].bcet > 0)
      waiting |= G_GUINT64_CONSTANT (1) << edit->sources[i];
  return heads & waiting;
}

/* A new job ends its execution time after the one ahead of it, and puts off all behind it by as much. */
static void
find_shifts (SlTransition *transition, const Edit *edit, const SlLayout *before)
{
  const SlScope *scope = edit->scope;
  SlShift shift = transition->shifts[0] = (SlShift){ 0, -1, 0, 0 };

  for (int i = 0; i < edit->queues->n_jobs; i++)
    {
      const SlScopeTask *task = &scope->tasks[edit->queues->jobs[i].task];

      if (task->pe != shift.series)
        shift = (SlShift){ 0, task->pe, 0, 0 };
      if (edit->sources[i] > 0)
        shift.source = edit->sources[i];
      else
        {
          shift.least += task->bcet;
          shift.most += task->wcet;
        }
      transition->shifts[i + 1] = shift;
    }
  g_assert (scope->n_graphs >= 1 && scope->n_graphs <= SL_SCOPE_MAX_GRAPHS);
  for (int g = scope->n_graphs - 1, end = transition->layout.n_instants; g >= 0; g--)
    {
      const SlScopeGraph *graph = &scope->graphs[g];
      int newest = transition->layout.activations[g], released = transition->releasing >> g & 1;

      for (int i = newest; i < end; i++)
        transition->shifts[i] = (SlShift){ before->activations[g] + i - newest - released, -1, 0, 0 };
      if (released)
        transition->shifts[newest] = (SlShift){ before->activations[g], -2 - g, graph->least_period,
                                                graph->sporadic ? SL_TICK_UNBOUNDED : graph->most_period };
      end = newest;
    }
}

gboolean
sl_transition_init (SlTransition *transition, SlExploration *exploration, const SlQueues *queues,
                    const SlLayout *layout)
{
  const SlScope *scope = exploration->scope;
  SlQueued finished[SL_SCOPE_MAX_PES];
  Edit edit;

  edit.scope = scope;
  edit.queues = &transition->queues;
  edit.held = 0;
  exploration->effort += 16 * (gint64) layout->n_instants;
  for (int n = keep_unfinished (&edit, transition, queues, layout, finished); n > 0; n--)
    if (!release_successors (&edit, finished[n - 1], finished, n - 1))
      return FALSE;
  for (guint32 graphs = transition->releasing; graphs != 0; graphs &= graphs - 1)
    {
      const SlScopeGraph *graph = &scope->graphs[__builtin_ctz (graphs)];

      for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
        if (scope->tasks[t].source && !enqueue (&edit, t, 0))
          return FALSE;
    }
  if (!sl_layout_init (&transition->layout, exploration, &transition->queues))
    return FALSE;
  transition->preempted = find_preempted (&edit, layout, &transition->layout);
  find_shifts (transition, &edit, layout);
  return TRUE;
}

gboolean
sl_transition_meet (const SlTransition *transition, SlExploration *exploration, const SlLayout *layout,
                    const SlZone *from, SlZone *at)
{
  for (guint32 heads = transition->finishing; heads != 0; heads &= heads - 1)
    if (sl_zone_most (from, 0, layout->heads[__builtin_ctz (heads)]) < 0)
      return FALSE;
  exploration->effort += sl_zone_size (from);
  at->n_rows = from->n_rows;
  at->n_instants = from->n_instants;
  memcpy (at->bounds, from->bounds, sl_zone_size (from) * sizeof (SlTick));

  for (guint32 heads = transition->finishing; heads != 0; heads &= heads - 1)
    if (!sl_zone_constrain (at, layout->heads[__builtin_ctz (heads)], 0, 0))
      return FALSE;
  for (guint32 graphs = transition->releasing; graphs != 0; graphs &= graphs - 1)
    {
      int g = __builtin_ctz (graphs), last = layout->activations[g];
      const SlScopeGraph *graph = &exploration->scope->graphs[g];

      if (!sl_zone_constrain (at, last, 0, -graph->least_period) ||
          (has_row (exploration, g) && !graph->sporadic &&
           !sl_zone_constrain (at, 0, last, graph->most_period + graph->jitter)))
        return FALSE;
    }
  return TRUE;
}

/* Once a graph may be released at any time, or has stopped for good, its last activation is of no account. */
static void
forget_activation (const SlExploration *exploration, int g, int instant, SlZone *zone)
{
  const SlScopeGraph *graph = &exploration->scope->graphs[g];
  SlTick due = graph->most_period + graph->jitter;

  if (graph->sporadic || !has_row (exploration, g))
    {
      if (sl_zone_can_always_be_old (zone, instant, due))
        sl_zone_forget (zone, instant);
    }
  else if (sl_zone_most (zone, instant, 0) < -due)
    {
      sl_zone_forget (zone, instant);
      sl_zone_constrain (zone, instant, 0, -due - 1);
    }
}

gboolean
sl_transition_follow (const SlTransition *transition, SlExploration *exploration, const SlZone *at,
                      SlZone *to)
{
  const SlScope *scope = exploration->scope;
  const SlLayout *layout = &transition->layout;

  /* A job that has nothing left to run finishes before anything is released. */
  for (guint64 jobs = transition->preempted; jobs != 0; jobs &= jobs - 1)
    if (sl_zone_most (at, __builtin_ctzll (jobs), 0) <= 0)
      return FALSE;
  to->n_rows = layout->n_rows;
  to->n_instants = layout->n_instants;
  exploration->effort += 2 * (gint64) sl_zone_size (to);
  sl_zone_shift (at, transition->shifts, to);
  for (guint32 graphs = transition->releasing; graphs != 0; graphs &= graphs - 1)
    {
      int g = __builtin_ctz (graphs);

      if (!sl_zone_constrain (to, 0, layout->activations[g], scope->graphs[g].jitter) ||
          (has_row (exploration, g) && !sl_zone_constrain (to, layout->activations[g], 0, 0)))
        return FALSE;
    }
  for (int i = 0; i < transition->queues.n_jobs; i++)
    {
      SlQueued job = transition->queues.jobs[i];

      if (!sl_zone_constrain (to, i + 1, sl_layout_activation (layout, scope, job),
                              scope->tasks[job.task].latest_finish))
        return FALSE;
    }
  /* The first graph has rows in any case, but a sporadic one needs them only to be followed. */
  for (int i = layout->activations[0];
       scope->graphs[0].sporadic && !exploration->one_instance &&
       i < (scope->n_graphs > 1 ? layout->activations[1] : layout->n_instants);
       i++)
    sl_zone_allow_later (to, i);
  for (int g = 0; g < scope->n_graphs; g++)
    if (!(layout->busy_graphs >> g & 1))
      forget_activation (exploration, g, layout->activations[g], to);
  sl_zone_elapse (to, layout->heads, layout->n_heads);
  return TRUE;
}
