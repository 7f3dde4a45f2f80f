/* The order in which the tasks of one instance must run, which holds the paper's exclusion sets, and
 * the earliest times that follow from it. See "Precedence" in docs/analysis.md. */
#include "analysis/hpa/prepare/sl-cluster.h"

static void
add_with_forerunners (guint64 *set, const SlCluster *cluster, const SlClusterGraph *graph, int task)
{
  guint bit = (guint) (task - graph->first);

  for (guint word = 0; word <= bit / 64; word++)
    set[word] |= cluster->tasks[task].before_start[word];
  set[bit / 64] |= G_GUINT64_CONSTANT (1) << (bit % 64);
}

static gboolean
is_released_by (const SlClusterGraph *graph, const SlClusterTask *task, const guint64 *finished)
{
  for (int p = 0; p < task->n_predecessors; p++)
    if (!sl_task_set_has (finished, graph, task->predecessors[p]))
      return FALSE;
  return TRUE;
}

/* The forest hangs a task below the forerunner with the most work above it, to keep most of the order. */
static void
follow (SlCluster *cluster, const SlClusterGraph *graph, int t, int forerunner, SlTime *depths)
{
  SlClusterTask *task = &cluster->tasks[t];

  g_assert (graph->first <= forerunner && forerunner < t);
  task->earliest_start = MAX (task->earliest_start, cluster->tasks[forerunner].earliest_finish);
  if (depths[forerunner - graph->first] >= depths[t - graph->first])
    {
      task->parent = forerunner;
      depths[t - graph->first] = depths[forerunner - graph->first];
    }
}

/* A predecessor that finishes before another one starts never releases the task. */
static void
follow_predecessors (SlCluster *cluster, const SlClusterGraph *graph, int t, SlTime *depths)
{
  SlClusterTask *task = &cluster->tasks[t];
  int kept = task->n_predecessors;

  for (int p = task->n_predecessors - 1; p >= 0; p--)
    if (!sl_task_set_has (task->before_release, graph, task->predecessors[p]))
      {
        add_with_forerunners (task->before_release, cluster, graph, task->predecessors[p]);
        follow (cluster, graph, t, task->predecessors[p], depths);
        task->predecessors[--kept] = task->predecessors[p];
      }
  task->predecessors += kept;
  task->n_predecessors -= kept;
  task->earliest_release = task->earliest_start;
}

/* A higher task on the same PE that is certain to be released before this one starts goes first. */
static void
follow_higher_tasks (SlCluster *cluster, const SlClusterGraph *graph, int t, SlTime *depths)
{
  SlClusterTask *task = &cluster->tasks[t];

  for (const int *other = task->group->tasks; *other < t && !cluster->pes[task->pe].stated; other++)
    if (cluster->tasks[*other].rank > task->rank && !sl_task_set_has (task->before_start, graph, *other) &&
        is_released_by (graph, &cluster->tasks[*other], task->before_start))
      {
        add_with_forerunners (task->before_start, cluster, graph, *other);
        follow (cluster, graph, t, *other, depths);
      }
}

/* The earliest time by which all of @set can have run, given that a PE runs one job at a time.
 * @by_start lists the tasks so far by their earliest start, and @busy is scratch space for each PE. */
static SlTime
pack (const SlCluster *cluster, const SlClusterGraph *graph, const guint64 *set, const int *by_start, int n,
      SlTime *busy)
{
  SlTime end = 0;

  for (int i = 0; i < n; i++)
    busy[cluster->tasks[by_start[i]].pe] = 0;
  for (int i = 0; i < n; i++)
    if (sl_task_set_has (set, graph, by_start[i]))
      {
        const SlClusterTask *task = &cluster->tasks[by_start[i]];

        g_assert (i == 0 || cluster->tasks[by_start[i - 1]].earliest_start <= task->earliest_start);
        busy[task->pe] = sl_time_add (MAX (busy[task->pe], task->earliest_start), task->bcet);
        end = MAX (end, busy[task->pe]);
      }
  return end;
}

static void
pack_forerunners (SlCluster *cluster, const SlClusterGraph *graph, int t, const int *by_start, SlTime *busy)
{
  SlClusterTask *task = &cluster->tasks[t];
  int n = t - graph->first;
  SlTime release = pack (cluster, graph, task->before_release, by_start, n, busy);
  SlTime start = pack (cluster, graph, task->before_start, by_start, n, busy);

  task->earliest_release = MAX (task->earliest_release, release);
  task->earliest_start = MAX (task->earliest_start, start);
}

/* Packing is only right in this order, so the task's earliest start must be final. */
static void
list_by_start (const SlCluster *cluster, const SlClusterGraph *graph, int t, int *by_start)
{
  const SlClusterTask *task = &cluster->tasks[t];
  int n = t - graph->first;

  for (; n > 0 && cluster->tasks[by_start[n - 1]].earliest_start > task->earliest_start; n--)
    by_start[n] = by_start[n - 1];
  by_start[n] = t;
}

/* The least time in which the slots give @work, which is from the opening of one. */
static SlTime
shortest_run (const SlTimetable *timetable, SlTime work)
{
  SlTime shortest = SL_TIME_UNBOUNDED;

  for (const SlSlot *slot = timetable->slots; slot < timetable->slots + timetable->n_slots; slot++)
    shortest = MIN (shortest, sl_time_add (sl_timetable_finish (timetable, slot->start, work), -slot->start));
  return shortest == SL_TIME_UNBOUNDED ? work : shortest;
}

/* A rival may be absent, but a gap never is. The least over the phases that the graph can have is taken. */
static void
wait_for_slots (const SlClusterPe *pe, const SlClusterGraph *graph, SlClusterTask *task, int most_phases)
{
  const SlTimetable *timetable = pe->timetable;
  SlTime step = sl_time_common_divisor (graph->period, timetable->cycle);
  SlTime start = SL_TIME_UNBOUNDED, finish = SL_TIME_UNBOUNDED;
  SlBacklog nothing = { 0, pe->preemptive ? 1 : MAX (task->wcet, 1), 1 };

  if (MAX (MAX (timetable->cycle, task->wcet), task->earliest_start) > SL_HPA_MAX_TIME ||
      timetable->n_slots > most_phases)
    return;
  if (pe->preemptive)
    task->earliest_finish = task->earliest_start + shortest_run (timetable, task->bcet);
  if (graph->clock < 0 || graph->clock != timetable->clock || timetable->cycle / step > most_phases)
    return;
  for (SlTime phase = graph->offset % step; phase < timetable->cycle; phase += step)
    {
      SlTime dispatch = sl_timetable_dispatch (timetable, phase + task->earliest_start, nothing);
      SlTime end =
          dispatch == SL_TIME_UNBOUNDED ? dispatch : sl_timetable_finish (timetable, dispatch, task->bcet);

      if (end == SL_TIME_UNBOUNDED)
        return;
      start = MIN (start, dispatch - phase);
      finish = MIN (finish, end - phase);
    }
  task->earliest_start = start;
  task->earliest_finish = finish;
}

static void
join_arbitration (SlClusterTask *task, SlTime arbitration)
{
  task->earliest_release = sl_time_add (task->earliest_release, -arbitration);
  task->earliest_start = sl_time_add (task->earliest_start, -arbitration);
  task->earliest_finish = sl_time_add (task->earliest_finish, -arbitration);
}

/* Parents come before their children, so two sweeps give each subtree a run of places. */
static void
order_forest (SlCluster *cluster, SlClusterGraph *graph)
{
  g_autofree int *sizes = g_new0 (int, 2 * (gsize) graph->n_tasks);
  int *next = sizes + graph->n_tasks, next_root = 0;

  graph->post_order = sl_cluster_allocate (cluster, graph->n_tasks, sizeof (int));
  graph->serial = TRUE;
  for (int i = graph->n_tasks - 1; i >= 0; i--)
    {
      int parent = cluster->tasks[graph->first + i].parent;

      sizes[i]++;
      if (parent >= 0)
        sizes[parent - graph->first] += sizes[i];
      if (++*(parent >= 0 ? &cluster->tasks[parent].n_children : &graph->n_roots) > 1)
        graph->serial = FALSE;
    }
  for (int i = 0; i < graph->n_tasks; i++)
    {
      int parent = cluster->tasks[graph->first + i].parent;
      int *place = parent >= 0 ? &next[parent - graph->first] : &next_root;

      next[i] = *place;
      *place += sizes[i];
      graph->post_order[*place - 1] = graph->first + i;
    }
}

void
sl_cluster_find_precedence (SlCluster *cluster, SlClusterGraph *graph, const SlPrepareLimits *limits)
{
  gsize words = ((gsize) graph->n_tasks + 63) / 64;
  guint64 *sets = sl_cluster_allocate (cluster, 2 * words * graph->n_tasks, sizeof (guint64));
  gboolean packs = graph->n_tasks > 2 && graph->n_tasks <= limits->packed_tasks;
  g_autofree SlTime *depths = g_new0 (SlTime, graph->n_tasks);
  g_autofree SlTime *busy = packs ? g_new (SlTime, cluster->n_pes) : NULL;
  g_autofree int *by_start = packs ? g_new (int, graph->n_tasks) : NULL;

  for (int t = graph->first; t < graph->first + graph->n_tasks; t++, sets += 2 * words)
    {
      SlClusterTask *task = &cluster->tasks[t];

      task->before_release = sets;
      task->before_start = sets + words;
      task->parent = -1;
      follow_predecessors (cluster, graph, t, depths);
      for (gsize word = 0; word < words; word++)
        task->before_start[word] = task->before_release[word];
      follow_higher_tasks (cluster, graph, t, depths);
      if (packs)
        pack_forerunners (cluster, graph, t, by_start, busy);
      g_assert (task->earliest_release <= task->earliest_start);
      task->earliest_finish = sl_time_add (task->earliest_start, task->bcet);
      if (cluster->pes[task->pe].timetable && task->kind == SL_TASK_REAL)
        wait_for_slots (&cluster->pes[task->pe], graph, task, limits->slot_phases);
      if (packs)
        list_by_start (cluster, graph, t, by_start);
      depths[t - graph->first] = sl_time_add (depths[t - graph->first], task->wcet);
      for (const int *other = task->group->tasks; *other < t && !graph->forks; other++)
        graph->forks = !sl_task_set_has (task->before_release, graph, *other);
      graph->instants |= task->bcet == 0;
    }
  for (SlClusterTask *task = cluster->tasks + graph->first;
       task < cluster->tasks + graph->first + graph->n_tasks; task++)
    join_arbitration (task, cluster->pes[task->pe].arbitration);
  order_forest (cluster, graph);
}
