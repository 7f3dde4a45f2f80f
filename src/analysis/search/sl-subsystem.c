#include "analysis/search/sl-subsystem.h"

#include <stdlib.h>

/* Below this, sums over a few million jobs cannot overflow. */
#define HUGE_TIME (G_GINT64_CONSTANT (1) << 38)

typedef struct
{
  int pe, task;
  gint64 priority;
} Place;

static int
compare_ints (const void *a, const void *b)
{
  return *(const int *) a - *(const int *) b;
}

static int
compare_places (const void *a, const void *b)
{
  const Place *x = a, *y = b;

  if (x->pe != y->pe)
    return x->pe - y->pe;
  if (x->priority != y->priority)
    return x->priority > y->priority ? -1 : 1;
  return x->task - y->task;
}

/* Tasks and graphs start with their index, so they compare as that. */
int
sl_subsystem_find_task (const SlSubsystem *subsystem, int index)
{
  const SlSubsystemTask *found =
      bsearch (&index, subsystem->tasks, subsystem->n_tasks, sizeof *found, compare_ints);

  return found ? (int) (found - subsystem->tasks) : -1;
}

int
sl_subsystem_find_graph (const SlSubsystem *subsystem, int index)
{
  const SlSubsystemGraph *found =
      bsearch (&index, subsystem->graphs, subsystem->n_graphs, sizeof *found, compare_ints);

  return found ? (int) (found - subsystem->graphs) : -1;
}

static void
add_task (SlSubsystem *subsystem, int index)
{
  const SlSnapshotTask *task = &subsystem->snapshot->tasks[index];
  const SlSnapshotGraph *graph = &subsystem->snapshot->graphs[task->graph];

  if (subsystem->n_graphs == 0 || subsystem->graphs[subsystem->n_graphs - 1].index != task->graph)
    subsystem->graphs[subsystem->n_graphs++] = (SlSubsystemGraph){
      task->graph, subsystem->n_tasks, 0, graph->sporadic, graph->period, graph->jitter
    };
  subsystem->graphs[subsystem->n_graphs - 1].n_tasks++;
  subsystem->tasks[subsystem->n_tasks++] = (SlSubsystemTask){
    .index = index, .graph = subsystem->n_graphs - 1, .bcet = task->bcet, .wcet = task->wcet
  };
  subsystem->huge |= task->wcet > HUGE_TIME || graph->period > HUGE_TIME || graph->jitter > HUGE_TIME;
}

static int
copy_edges (const SlSubsystem *subsystem, const int *from, int n, int *to)
{
  int kept = 0;

  for (int i = 0; i < n; i++)
    {
      int task = sl_subsystem_find_task (subsystem, from[i]);

      if (task >= 0)
        to[kept++] = task;
    }
  return kept;
}

static void
link_tasks (SlSubsystem *subsystem)
{
  const SlSnapshotTask *all = subsystem->snapshot->tasks;
  gsize used = 0;

  for (int t = 0; t < subsystem->n_tasks; t++)
    used += all[subsystem->tasks[t].index].n_predecessors + all[subsystem->tasks[t].index].n_successors;
  subsystem->edges = g_new (int, used + 1);
  used = 0;
  for (int t = 0; t < subsystem->n_tasks; t++)
    {
      SlSubsystemTask *task = &subsystem->tasks[t];
      const SlSnapshotTask *from = &all[task->index];

      task->predecessors = subsystem->edges + used;
      task->n_predecessors =
          copy_edges (subsystem, from->predecessors, from->n_predecessors, subsystem->edges + used);
      used += task->n_predecessors;
      task->successors = subsystem->edges + used;
      task->n_successors =
          copy_edges (subsystem, from->successors, from->n_successors, subsystem->edges + used);
      used += task->n_successors;
    }
}

static void
measure_leads (SlSubsystem *subsystem, const SlSnapshotGraph *graph)
{
  for (int i = 0; i < graph->n_tasks; i++)
    {
      int t = sl_subsystem_find_task (subsystem, graph->order[i]);

      for (int s = 0; t >= 0 && s < subsystem->tasks[t].n_successors; s++)
        {
          SlSubsystemTask *next = &subsystem->tasks[subsystem->tasks[t].successors[s]];

          next->lead = MAX (next->lead, sl_time_add (subsystem->tasks[t].lead, subsystem->tasks[t].wcet));
        }
    }
}

static void
rank_tasks (SlSubsystem *subsystem)
{
  const SlSnapshot *snapshot = subsystem->snapshot;
  g_autofree Place *places = g_new (Place, subsystem->n_tasks + 1);

  for (int t = 0; t < subsystem->n_tasks; t++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[subsystem->tasks[t].index];

      places[t] = (Place){ task->pe, t, task->priority };
    }
  qsort (places, subsystem->n_tasks, sizeof *places, compare_places);
  for (int level = 0, end = 0; level < subsystem->n_tasks; level = end)
    {
      int pe = places[level].pe;

      while (end < subsystem->n_tasks && places[end].pe == pe &&
             places[end].priority == places[level].priority)
        end++;
      if (level == 0 || places[level - 1].pe != pe)
        subsystem->pes[subsystem->n_pes++] =
            (SlSubsystemPe){ pe, level, end, sl_policy_preempts (snapshot->pes[pe].policy) };
      subsystem->pes[subsystem->n_pes - 1].end = end;
      subsystem->has_ties |= end > level + 1;
      for (int i = level; i < end; i++)
        {
          SlSubsystemTask *task = &subsystem->tasks[places[i].task];

          subsystem->by_priority[i] = places[i].task;
          task->pe = subsystem->n_pes - 1;
          task->first_tied = level;
          task->end_tied = end;
        }
    }
}

/* @tasks ascend, and include each other's predecessors. */
static SlSubsystem *
build (const SlSnapshot *snapshot, const GArray *tasks)
{
  SlSubsystem *subsystem = g_new0 (SlSubsystem, 1);
  gsize room = tasks->len + 1;

  subsystem->snapshot = snapshot;
  subsystem->complete = TRUE;
  subsystem->tasks = g_new0 (SlSubsystemTask, room);
  subsystem->graphs = g_new0 (SlSubsystemGraph, room);
  subsystem->pes = g_new0 (SlSubsystemPe, room);
  subsystem->by_priority = g_new0 (int, room);
  for (guint i = 0; i < tasks->len; i++)
    add_task (subsystem, g_array_index (tasks, int, i));
  link_tasks (subsystem);
  for (int g = 0; g < subsystem->n_graphs; g++)
    measure_leads (subsystem, &snapshot->graphs[subsystem->graphs[g].index]);
  rank_tasks (subsystem);
  return subsystem;
}

SlSubsystem *
sl_subsystem_new (const SlSnapshot *snapshot, const int *graphs, int n_graphs)
{
  g_autoptr (GArray) tasks = g_array_new (FALSE, FALSE, sizeof (int));

  for (int i = 0; i < (graphs ? n_graphs : snapshot->n_graphs); i++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[graphs ? graphs[i] : i];

      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        g_array_append_val (tasks, t);
    }
  return build (snapshot, tasks);
}

void
sl_subsystem_free (SlSubsystem *subsystem)
{
  g_free (subsystem->tasks);
  g_free (subsystem->graphs);
  g_free (subsystem->pes);
  g_free (subsystem->by_priority);
  g_free (subsystem->edges);
  g_free (subsystem);
}

/* A breadth-first walk against the direction of delay. It uses hash tables, as arrays over the whole
 * system would make a walk for each graph quadratic. */
typedef struct
{
  const SlSnapshot *snapshot;
  GArray *queue, *graphs;
  GHashTable *tasks_seen, *graphs_seen;
  GHashTable *cursors; /* PE to how many of its tasks were visited */
  int room;
  gboolean complete;
} Walk;

static void
visit (Walk *walk, int task)
{
  int graph = walk->snapshot->tasks[task].graph;

  if (!g_hash_table_contains (walk->graphs_seen, GINT_TO_POINTER (graph)))
    {
      int size = walk->snapshot->graphs[graph].n_tasks;

      if (size > walk->room)
        {
          walk->complete = FALSE;
          walk->room--;
          return;
        }
      walk->room -= size;
      g_hash_table_add (walk->graphs_seen, GINT_TO_POINTER (graph));
      g_array_append_val (walk->graphs, graph);
    }
  if (g_hash_table_add (walk->tasks_seen, GINT_TO_POINTER (task)))
    g_array_append_val (walk->queue, task);
}

static void
visit_causes (Walk *walk, const SlSnapshotTask *task)
{
  const SlSnapshotPe *pe = &walk->snapshot->pes[task->pe];
  int next = GPOINTER_TO_INT (g_hash_table_lookup (walk->cursors, GINT_TO_POINTER (task->pe)));

  for (int i = 0; i < task->n_predecessors; i++)
    visit (walk, task->predecessors[i]);
  while (
      next < pe->n_tasks && walk->room >= 0 &&
      (!sl_policy_preempts (pe->policy) || walk->snapshot->tasks[pe->tasks[next]].priority >= task->priority))
    visit (walk, pe->tasks[next++]);
  g_hash_table_insert (walk->cursors, GINT_TO_POINTER (task->pe), GINT_TO_POINTER (next));
}

static SlSubsystem *
gather_graphs (const SlSnapshot *snapshot, int graph, int room)
{
  const SlSnapshotGraph *target = &snapshot->graphs[graph];
  g_autoptr (GArray) queue = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (GArray) graphs = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (GHashTable) tasks_seen = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) graphs_seen = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) cursors = g_hash_table_new (NULL, NULL);
  Walk walk = { snapshot, queue, graphs, tasks_seen, graphs_seen, cursors, target->n_tasks + room, TRUE };
  SlSubsystem *subsystem;

  for (int i = 0; i < target->n_tasks; i++)
    visit (&walk, target->first_task + i);
  for (guint i = 0; i < queue->len && walk.room >= 0; i++)
    visit_causes (&walk, &snapshot->tasks[g_array_index (queue, int, i)]);
  g_array_sort (graphs, compare_ints);
  subsystem = sl_subsystem_new (snapshot, &g_array_index (graphs, int, 0), (int) graphs->len);
  subsystem->complete = walk.complete;
  return subsystem;
}

static void
keep (gboolean *kept, GArray *queue, int task)
{
  if (!kept[task])
    g_array_append_val (queue, task);
  kept[task] = TRUE;
}

/* The snapshot's indices of the tasks of @whole that can delay @target. */
static GArray *
find_causes (const SlSubsystem *whole, const SlSubsystemGraph *target)
{
  GArray *queue = g_array_new (FALSE, FALSE, sizeof (int));
  g_autofree gboolean *kept = g_new0 (gboolean, whole->n_tasks);
  g_autofree int *visited = g_new0 (int, whole->n_pes);

  for (int i = 0; i < target->n_tasks; i++)
    keep (kept, queue, target->first_task + i);
  for (guint i = 0; i < queue->len; i++)
    {
      int t = g_array_index (queue, int, i);
      const SlSubsystemTask *task = &whole->tasks[t];
      int first = whole->pes[task->pe].first;

      for (int p = 0; p < task->n_predecessors; p++)
        keep (kept, queue, task->predecessors[p]);
      while (first + visited[task->pe] < sl_subsystem_rivals_end (whole, t))
        keep (kept, queue, whole->by_priority[first + visited[task->pe]++]);
      g_array_index (queue, int, i) = task->index;
    }
  g_array_sort (queue, compare_ints);
  return queue;
}

SlSubsystem *
sl_subsystem_new_around (const SlSnapshot *snapshot, int graph, int room)
{
  g_autoptr (SlSubsystem) whole = gather_graphs (snapshot, graph, room);
  g_autoptr (GArray) causes = NULL;
  SlSubsystem *subsystem;

  /* A task that delays nothing could still make a replay of the scenario overflow. */
  if (whole->huge)
    return g_steal_pointer (&whole);
  causes = find_causes (whole, &whole->graphs[sl_subsystem_find_graph (whole, graph)]);
  if ((int) causes->len == whole->n_tasks)
    return g_steal_pointer (&whole);
  subsystem = build (snapshot, causes);
  subsystem->complete = whole->complete;
  return subsystem;
}
