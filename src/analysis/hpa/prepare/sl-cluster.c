#include "analysis/hpa/prepare/sl-cluster.h"

#include <stdlib.h>

gpointer
sl_cluster_allocate (SlCluster *cluster, gsize count, gsize size)
{
  gpointer block = g_malloc0_n (MAX (count, 1), size);

  g_ptr_array_add (cluster->memory, block);
  return block;
}

static SlTime
find_scale (const SlSnapshot *snapshot, const int *graphs, int n_graphs)
{
  SlTime scale = 0;

  for (int g = 0; g < n_graphs; g++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[graphs[g]];

      scale = sl_time_common_divisor (sl_time_common_divisor (scale, graph->period), graph->jitter);
      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        scale = sl_time_common_divisor (sl_time_common_divisor (scale, snapshot->tasks[t].bcet),
                                        snapshot->tasks[t].wcet);
    }
  return MAX (scale, 1);
}

static int
number_pe (SlCluster *cluster, GHashTable *numbers, const SlSnapshotPe *pe)
{
  int number = GPOINTER_TO_INT (g_hash_table_lookup (numbers, pe));

  if (number == 0)
    {
      cluster->pes[cluster->n_pes].preemptive = sl_policy_preempts (pe->policy);
      number = ++cluster->n_pes;
      g_hash_table_insert (numbers, (gpointer) pe, GINT_TO_POINTER (number));
    }
  return number - 1;
}

static void
copy_graphs (SlCluster *cluster, const SlSnapshot *snapshot, const int *graphs, int *edges,
             gint64 *priorities)
{
  g_autoptr (GHashTable) pe_numbers = g_hash_table_new (NULL, NULL);
  int first = 0;

  for (int g = 0; g < cluster->n_graphs; g++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[graphs[g]];

      cluster->graphs[g] = (SlClusterGraph){ .origin = g,
                                             .sporadic = graph->sporadic,
                                             .period = graph->period / cluster->scale,
                                             .jitter = graph->jitter / cluster->scale,
                                             .first = first,
                                             .n_tasks = graph->n_tasks };
      for (int i = 0; i < graph->n_tasks; i++)
        {
          const SlSnapshotTask *task = &snapshot->tasks[graph->first_task + i];

          cluster->tasks[first + i] =
              (SlClusterTask){ .origin = first + i,
                               .graph = g,
                               .pe = number_pe (cluster, pe_numbers, &snapshot->pes[task->pe]),
                               .bcet = task->bcet / cluster->scale,
                               .wcet = task->wcet / cluster->scale,
                               .n_predecessors = task->n_predecessors,
                               .predecessors = edges };
          priorities[first + i] = task->priority;
          for (int p = 0; p < task->n_predecessors; p++)
            *edges++ = task->predecessors[p] - graph->first_task + first;
        }
      first += graph->n_tasks;
    }
}

static void
form_groups (SlCluster *cluster)
{
  g_autofree int *starts = g_new0 (int, cluster->n_pes + 1);
  int *members = sl_cluster_allocate (cluster, cluster->n_tasks, sizeof (int));
  SlClusterGroup *groups = sl_cluster_allocate (cluster, cluster->n_tasks, sizeof (SlClusterGroup));

  for (int t = 0; t < cluster->n_tasks; t++)
    starts[cluster->tasks[t].pe + 1]++;
  for (int p = 0; p < cluster->n_pes; p++)
    {
      starts[p + 1] += starts[p];
      cluster->pes[p].groups = groups + starts[p];
    }
  for (int t = 0; t < cluster->n_tasks; t++)
    {
      SlClusterTask *task = &cluster->tasks[t];
      SlClusterPe *pe = &cluster->pes[task->pe];
      int *member = &members[starts[task->pe]++];
      SlClusterGroup *group;

      if (pe->n_groups == 0 || pe->groups[pe->n_groups - 1].graph != task->graph)
        {
          pe->groups[pe->n_groups] =
              (SlClusterGroup){ task->graph, 0,        member,
                                task->level, task->pe, cluster->graphs[task->graph].groups };
          cluster->graphs[task->graph].groups = &pe->groups[pe->n_groups++];
        }
      *member = t;
      group = &pe->groups[pe->n_groups - 1];
      group->n_tasks++;
      group->top_level = MAX (group->top_level, task->level);
      task->group = group;
      pe->n_tasks++;
    }
}

static int
compare_levels (gconstpointer a, gconstpointer b, gpointer data)
{
  const SlClusterTask *tasks = data;

  return tasks[*(const int *) b].level - tasks[*(const int *) a].level;
}

/* @sorted is highest first. */
static void
sum_loads (SlCluster *cluster, const int *sorted, int n)
{
  double load = 0;

  for (int i = 0, done = 0; i < n; i++)
    {
      const SlClusterTask *task = &cluster->tasks[sorted[i]];

      load += (double) task->wcet / (double) cluster->graphs[task->graph].period;
      if (i + 1 == n || cluster->tasks[sorted[i + 1]].level != task->level)
        for (; done <= i; done++)
          cluster->tasks[sorted[done]].level_load = load;
    }
}

static SlTime
wcet_of (const SlCluster *cluster, int task)
{
  return task < 0 ? 0 : cluster->tasks[task].wcet;
}

/* @longest is in falling order, and has no two tasks of one graph. */
static void
keep_longest (const SlCluster *cluster, int longest[3], int task)
{
  int place = 0;

  while (place < 2 && longest[place] >= 0 &&
         cluster->tasks[longest[place]].graph != cluster->tasks[task].graph)
    place++;
  if (wcet_of (cluster, task) <= wcet_of (cluster, longest[place]))
    return;
  for (; place > 0 && wcet_of (cluster, task) > wcet_of (cluster, longest[place - 1]); place--)
    longest[place] = longest[place - 1];
  longest[place] = task;
}

static void
find_blockers (SlCluster *cluster, const int *sorted, int n)
{
  int longest[3] = { -1, -1, -1 };

  for (int i = n - 1, lower = n - 1; i >= 0; i--)
    {
      SlClusterTask *task = &cluster->tasks[sorted[i]];
      int own = 0;

      for (; cluster->tasks[sorted[lower]].level < task->level; lower--)
        keep_longest (cluster, longest, sorted[lower]);
      while (own < 2 && (longest[own] < 0 || cluster->tasks[longest[own]].graph != task->graph))
        own++;
      task->rival_blocker = longest[own == 0 ? 1 : 0];
      task->second_blocker = longest[own < 2 ? 2 : 1];
      task->rival_blocking = wcet_of (cluster, task->rival_blocker);
    }
}

static void
survey_pe (SlCluster *cluster, SlClusterPe *pe)
{
  pe->tasks = g_memdup2 (pe->groups[0].tasks, pe->n_tasks * sizeof (int));
  g_ptr_array_add (cluster->memory, pe->tasks);
  g_qsort_with_data (pe->tasks, pe->n_tasks, sizeof (int), compare_levels, cluster->tasks);
  sum_loads (cluster, pe->tasks, pe->n_tasks);
  if (!pe->preemptive)
    find_blockers (cluster, pe->tasks, pe->n_tasks);
}

const SlClusterGroup *
sl_cluster_find_group (const SlCluster *cluster, int graph, int pe)
{
  const SlClusterGroup *group = cluster->graphs[graph].groups;

  while (group && group->pe != pe)
    group = group->next;
  return group;
}

SlCluster *
sl_cluster_new (const SlSnapshot *snapshot, const int *graphs, int n_graphs, const SlPrepareLimits *limits)
{
  SlCluster *cluster = g_new0 (SlCluster, 1);
  g_autofree gint64 *priorities = NULL;
  gsize n_edges = 0;

  for (int g = 0; g < n_graphs; g++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[graphs[g]];

      cluster->n_tasks += graph->n_tasks;
      cluster->too_large |= graph->n_tasks > limits->graph_tasks;
      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        n_edges += snapshot->tasks[t].n_predecessors;
    }
  cluster->memory = g_ptr_array_new_with_free_func (g_free);
  cluster->scale = find_scale (snapshot, graphs, n_graphs);
  cluster->n_graphs = n_graphs;
  cluster->pes = sl_cluster_allocate (cluster, MIN (cluster->n_tasks, snapshot->n_pes), sizeof (SlClusterPe));
  cluster->graphs = sl_cluster_allocate (cluster, n_graphs, sizeof (SlClusterGraph));
  cluster->tasks = sl_cluster_allocate (cluster, cluster->n_tasks, sizeof (SlClusterTask));

  priorities = g_new (gint64, cluster->n_tasks);
  copy_graphs (cluster, snapshot, graphs, sl_cluster_allocate (cluster, n_edges, sizeof (int)), priorities);
  if (cluster->too_large)
    return cluster;

  sl_cluster_sort (cluster, priorities);
  form_groups (cluster);
  for (int p = 0; p < cluster->n_pes; p++)
    survey_pe (cluster, &cluster->pes[p]);
  for (int g = 0; g < n_graphs; g++)
    sl_cluster_find_precedence (cluster, &cluster->graphs[g], limits);
  return cluster;
}

void
sl_cluster_free (SlCluster *cluster)
{
  g_ptr_array_unref (cluster->memory);
  g_free (cluster);
}
