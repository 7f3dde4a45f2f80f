#include "analysis/refine/sl-scope.h"

#define COVERED_FEATURES                                                                                     \
  (SL_FEATURE_SWITCH | SL_FEATURE_INTERRUPT | SL_FEATURE_CLOCK | SL_FEATURE_LET | SL_FEATURE_MAX_GAP |       \
   SL_FEATURE_PACED | SL_FEATURE_CHAIN)

/* Indices in the snapshot, in the order in which they were found. */
typedef struct
{
  const SlSnapshot *snapshot;
  int n_tasks, n_graphs, n_pes;
  int tasks[SL_SCOPE_MAX_TASKS], graphs[SL_SCOPE_MAX_GRAPHS], pes[SL_SCOPE_MAX_PES];
} Members;

static int
find (const int *list, int n, int item)
{
  for (int i = 0; i < n; i++)
    if (list[i] == item)
      return i;
  return -1;
}

static gboolean
include (int *list, int *n, int most, int item)
{
  if (find (list, *n, item) >= 0)
    return TRUE;
  if (*n == most)
    return FALSE;
  list[(*n)++] = item;
  return TRUE;
}

static gboolean
include_task (Members *members, int task)
{
  return include (members->tasks, &members->n_tasks, SL_SCOPE_MAX_TASKS, task);
}

static gboolean
is_preemptive (const SlSnapshot *snapshot, int pe)
{
  return sl_policy_preempts (snapshot->pes[pe].policy);
}

/* A lower task can matter through its locks, so all tasks of the PE must be covered. */
static gboolean
is_covered (const SlSnapshot *snapshot, const SlSnapshotPe *pe)
{
  for (int i = 0; i < pe->n_tasks; i++)
    if (sl_snapshot_task_features (snapshot, pe->tasks[i]) & ~COVERED_FEATURES)
      return FALSE;
  return pe->arbitration == 0;
}

static gboolean
include_causes (Members *members, int t)
{
  const SlSnapshot *snapshot = members->snapshot;
  const SlSnapshotTask *task = &snapshot->tasks[t];
  const SlSnapshotPe *pe = &snapshot->pes[task->pe];

  if (!include (members->graphs, &members->n_graphs, SL_SCOPE_MAX_GRAPHS, task->graph) ||
      (find (members->pes, members->n_pes, task->pe) < 0 && !is_covered (snapshot, pe)) ||
      !include (members->pes, &members->n_pes, SL_SCOPE_MAX_PES, task->pe))
    return FALSE;
  for (int p = 0; p < task->n_predecessors; p++)
    if (!include_task (members, task->predecessors[p]))
      return FALSE;
  for (int i = 0; i < pe->n_tasks; i++)
    {
      gint64 priority = snapshot->tasks[pe->tasks[i]].priority;

      if (priority == task->priority && pe->tasks[i] != t)
        return FALSE;
      if ((priority > task->priority || !is_preemptive (snapshot, task->pe)) &&
          !include_task (members, pe->tasks[i]))
        return FALSE;
    }
  return TRUE;
}

static SlTime
divide_up (SlTime time, SlTime tick)
{
  return time / tick + (time % tick != 0);
}

/* The greatest common divisor where that is coarse enough, so that nothing is rounded. 0 if there is none. */
static SlTime
find_tick (const Members *members)
{
  SlTime divisor = 0, work = 0, longest = 1;

  for (int i = 0; i < members->n_tasks; i++)
    {
      const SlSnapshotTask *task = &members->snapshot->tasks[members->tasks[i]];
      const SlSnapshotGraph *graph = &members->snapshot->graphs[task->graph];
      SlTime cost = sl_snapshot_cost (members->snapshot, members->tasks[i]);

      divisor = sl_time_common_divisor (sl_time_common_divisor (divisor, task->bcet), cost);
      divisor = sl_time_common_divisor (sl_time_common_divisor (divisor, graph->period), graph->jitter);
      work = sl_time_add (work, cost);
      longest = MAX (MAX (longest, work), sl_time_add (graph->period, graph->jitter));
    }
  if (divisor == 0 || longest > G_MAXINT64 / 64)
    return 0;
  return divisor * divide_up (longest / divisor, SL_TICK_HORIZON - SL_SCOPE_MAX_TASKS);
}

static SlTick
earliest_ticks (const SlScope *scope, SlTime time)
{
  return (SlTick) MIN (time / scope->tick, SL_TICK_HORIZON);
}

static SlTick
latest_ticks (const SlScope *scope, SlTime time)
{
  return time / scope->tick >= 4 * (SlTime) SL_TICK_HORIZON ? SL_TICK_UNBOUNDED
                                                            : (SlTick) divide_up (time, scope->tick);
}

static void
add_graph (SlScope *scope, const SlResult *bounds, const Members *members, int g)
{
  const SlSnapshot *snapshot = members->snapshot;
  const SlSnapshotGraph *origin = &snapshot->graphs[g];
  SlScopeGraph *graph = &scope->graphs[scope->n_graphs];

  *graph = (SlScopeGraph){ .origin = g,
                           .first = scope->n_tasks,
                           .sporadic = origin->sporadic,
                           .least_period = earliest_ticks (scope, origin->period),
                           .most_period = latest_ticks (scope, origin->period),
                           .jitter = latest_ticks (scope, origin->jitter) };
  for (const int *t = origin->order; t < origin->order + origin->n_tasks; t++)
    if (find (members->tasks, members->n_tasks, *t) >= 0)
      {
        const SlSnapshotTask *task = &snapshot->tasks[*t];
        const SlSnapshotPe *pe = &snapshot->pes[task->pe];

        scope->tasks[scope->n_tasks] =
            (SlScopeTask){ .origin = *t,
                           .graph = scope->n_graphs,
                           .pe = find (members->pes, members->n_pes, task->pe),
                           .level = pe->n_tasks - find (pe->tasks, pe->n_tasks, *t),
                           .source = task->n_predecessors == 0,
                           .bcet = earliest_ticks (scope, task->bcet),
                           .wcet = latest_ticks (scope, sl_snapshot_cost (snapshot, *t)),
                           .earliest_release = earliest_ticks (scope, bounds->tasks[*t].release.earliest),
                           .earliest_finish = earliest_ticks (scope, bounds->tasks[*t].finish.earliest),
                           .latest_finish = latest_ticks (scope, bounds->tasks[*t].finish.latest) };
        graph->latest_finish = MAX (graph->latest_finish, scope->tasks[scope->n_tasks].latest_finish);
        scope->n_tasks++;
        graph->n_tasks++;
      }
  scope->n_graphs++;
}

static void
find_ancestors (SlScope *scope, const SlSnapshot *snapshot)
{
  int origins[SL_SCOPE_MAX_TASKS];

  for (int t = 0; t < scope->n_tasks; t++)
    {
      SlScopeTask *task = &scope->tasks[t];

      origins[t] = task->origin;
      for (int p = 0; p < snapshot->tasks[task->origin].n_predecessors; p++)
        {
          int before = find (origins, t, snapshot->tasks[task->origin].predecessors[p]);
          SlScopeSet line = scope->tasks[before].ancestors;

          sl_scope_set_flip (&line, before);
          for (gsize i = 0; i < G_N_ELEMENTS (line.words); i++)
            task->ancestors.words[i] |= line.words[i];
        }
    }
}

static void
find_successors (SlScope *scope, const SlSnapshot *snapshot)
{
  int n_edges = 1, *edge;

  for (int t = 0; t < scope->n_tasks; t++)
    n_edges += snapshot->tasks[scope->tasks[t].origin].n_predecessors;
  edge = scope->edges = g_new (int, n_edges);
  for (int t = 0; t < scope->n_tasks; t++)
    {
      SlScopeSet successors = { 0 };

      scope->tasks[t].successors = edge;
      for (int later = t + 1; later < scope->n_tasks; later++)
        if (sl_scope_set_has (&scope->tasks[later].ancestors, t) &&
            !sl_scope_sets_meet (&scope->tasks[later].ancestors, &successors))
          {
            sl_scope_set_flip (&successors, later);
            *edge++ = later;
          }
      scope->tasks[t].n_successors = (int) (edge - scope->tasks[t].successors);
    }
}

SlScope *
sl_scope_new (const SlResult *bounds, int graph, int task)
{
  const SlSnapshot *snapshot = bounds->snapshot;
  Members members = { snapshot };
  SlScope *scope;
  SlTime tick;

  for (int i = 0, t = snapshot->graphs[graph].first_task; i < snapshot->graphs[graph].n_tasks; i++, t++)
    if ((task < 0 || t == task) && !include_task (&members, t))
      return NULL;
  for (int i = 0; i < members.n_tasks; i++)
    if (!include_causes (&members, members.tasks[i]))
      return NULL;
  tick = find_tick (&members);
  if (tick == 0)
    return NULL;

  scope = g_new0 (SlScope, 1);
  scope->tick = tick;
  scope->n_pes = members.n_pes;
  scope->tasks = g_new (SlScopeTask, members.n_tasks);
  for (int pe = 0; pe < members.n_pes; pe++)
    scope->preemptive |= (guint32) is_preemptive (snapshot, members.pes[pe]) << pe;
  add_graph (scope, bounds, &members, graph);
  for (int sporadic = 0; sporadic < 2; sporadic++)
    for (int g = 1; g < members.n_graphs; g++)
      if (!snapshot->graphs[members.graphs[g]].sporadic == !sporadic)
        add_graph (scope, bounds, &members, members.graphs[g]);
  find_ancestors (scope, snapshot);
  find_successors (scope, snapshot);
  for (int t = 0; t < scope->graphs[0].n_tasks; t++)
    scope->tasks[t].goal = task < 0 ? scope->tasks[t].n_successors == 0 : scope->tasks[t].origin == task;
  return scope;
}

void
sl_scope_free (SlScope *scope)
{
  g_free (scope->tasks);
  g_free (scope->edges);
  g_free (scope);
}

int
sl_scope_release_successors (const SlScope *scope, int finished, SlScopeSet *ready, int *released)
{
  const SlScopeTask *task = &scope->tasks[finished];
  int n = 0;

  for (const int *next = task->successors; next < task->successors + task->n_successors; next++)
    if (!sl_scope_set_has (ready, *next) && !sl_scope_sets_meet (&scope->tasks[*next].ancestors, ready))
      {
        sl_scope_set_flip (ready, *next);
        if (released)
          released[n] = *next;
        n++;
      }
  return n;
}
