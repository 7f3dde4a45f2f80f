#include "analysis/hpa/prepare/sl-cluster.h"

#include <stdlib.h>

gpointer
sl_cluster_allocate (SlCluster *cluster, gsize count, gsize size)
{
  gpointer block = g_malloc0_n (MAX (count, 1), size);

  g_ptr_array_add (cluster->memory, block);
  return block;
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

/* A gap counts without its guard. */
static void
sum_loads (SlCluster *cluster, const SlClusterPe *pe)
{
  g_autofree SlLoadTerm *terms = g_new (SlLoadTerm, pe->n_tasks);
  g_autofree SlFill *fills = g_new (SlFill, pe->n_tasks);
  double load = 0;

  for (int i = 0; i < pe->n_tasks; i++)
    {
      const SlClusterTask *task = &cluster->tasks[pe->tasks[i]];

      terms[i] = (SlLoadTerm){ task->wcet - (task->kind == SL_TASK_GAP ? task->overhead : 0),
                               cluster->graphs[task->graph].period };
    }
  sl_terms_fill_each (terms, pe->n_tasks, fills);
  for (int i = 0, done = 0; i < pe->n_tasks; i++)
    {
      const SlClusterTask *task = &cluster->tasks[pe->tasks[i]];

      load += (double) task->wcet / (double) terms[i].period;
      if (i + 1 == pe->n_tasks || cluster->tasks[pe->tasks[i + 1]].level != task->level)
        for (; done <= i; done++)
          {
            cluster->tasks[pe->tasks[done]].level_load = load;
            cluster->tasks[pe->tasks[done]].fill = fills[i];
          }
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
find_holding_rivals (SlCluster *cluster, const SlClusterPe *pe)
{
  for (int i = 0; i < pe->n_tasks && pe->n_holders > 0; i++)
    {
      SlClusterTask *task = &cluster->tasks[pe->tasks[i]];

      for (int h = pe->n_holders - 1; h >= 0 && cluster->tasks[pe->holders[h]].level < task->level; h--)
        {
          SlTime time = sl_cluster_hold_time (cluster, pe->holders[h], task->level);

          if (time > task->rival_blocking && cluster->tasks[pe->holders[h]].graph != task->graph)
            {
              task->rival_blocking = time;
              task->rival_blocker = pe->holders[h];
            }
        }
    }
}

static void
list_holders (SlCluster *cluster, SlClusterPe *pe)
{
  for (int i = 0; i < pe->n_tasks; i++)
    {
      const SlClusterTask *task = &cluster->tasks[pe->tasks[i]];

      if (task->kind != SL_TASK_REAL || (pe->preemptive && task->n_holds == 0))
        continue;
      if (!pe->holders)
        pe->holders = sl_cluster_allocate (cluster, pe->n_tasks - i, sizeof (int));
      pe->holders[pe->n_holders++] = pe->tasks[i];
    }
}

static gboolean
shares_a_clock (const SlCluster *cluster, const SlClusterPe *pe)
{
  for (int a = 0; a < pe->n_groups; a++)
    for (int b = 0; b < a && cluster->graphs[pe->groups[a].graph].clock >= 0; b++)
      if (cluster->graphs[pe->groups[a].graph].clock == cluster->graphs[pe->groups[b].graph].clock)
        return TRUE;
  return FALSE;
}

static void
survey_pe (SlCluster *cluster, SlClusterPe *pe)
{
  pe->tasks = g_memdup2 (pe->groups[0].tasks, pe->n_tasks * sizeof (int));
  g_ptr_array_add (cluster->memory, pe->tasks);
  g_qsort_with_data (pe->tasks, pe->n_tasks, sizeof (int), compare_levels, cluster->tasks);
  sum_loads (cluster, pe);
  pe->gap = pe->timetable ? pe->tasks[0] : -1;
  list_holders (cluster, pe);
  pe->timed |= shares_a_clock (cluster, pe);
  if (!pe->preemptive)
    find_blockers (cluster, pe->tasks, pe->n_tasks);
  else if (!pe->inherits)
    find_holding_rivals (cluster, pe);
}

/* In a chain, a later task of the same PE does not matter if it is lower, and others can block as long. */
static gboolean
looks_ahead (const SlCluster *cluster, const SlClusterGraph *graph)
{
  if (!graph->serial || graph->forks)
    return TRUE;
  for (const SlClusterGroup *group = graph->groups; group; group = group->next)
    for (int i = 1; i < group->n_tasks; i++)
      {
        const SlClusterPe *pe = &cluster->pes[group->pe];
        const SlClusterTask *before = &cluster->tasks[group->tasks[i - 1]],
                            *task = &cluster->tasks[group->tasks[i]];

        if (!sl_cluster_pe_is_plain (pe) || task->level >= before->level ||
            (!pe->preemptive && task->wcet > wcet_of (cluster, before->second_blocker)))
          return TRUE;
      }
  return FALSE;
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

  cluster->memory = g_ptr_array_new_with_free_func (g_free);
  sl_cluster_read (cluster, snapshot, graphs, n_graphs);
  for (int g = 0; g < cluster->n_graphs; g++)
    cluster->too_large |= cluster->graphs[g].n_tasks > limits->graph_tasks;
  if (cluster->too_large)
    return cluster;

  sl_cluster_sort (cluster);
  form_groups (cluster);
  for (int p = 0; p < cluster->n_pes; p++)
    survey_pe (cluster, &cluster->pes[p]);
  for (SlClusterGraph *graph = cluster->graphs; graph < cluster->graphs + cluster->n_graphs; graph++)
    {
      sl_cluster_find_precedence (cluster, graph, limits);
      graph->looks_ahead = looks_ahead (cluster, graph);
    }
  return cluster;
}

void
sl_cluster_free (SlCluster *cluster)
{
  g_ptr_array_unref (cluster->memory);
  g_free (cluster);
}
