/* The order of a cluster's graphs and tasks. The analysis breaks ties by index, so the indices must
 * follow from the timing alone. Where the obvious keys tie, a hash of the surroundings decides. */
#include "analysis/hpa/prepare/sl-cluster.h"

typedef struct
{
  SlCluster *cluster;
  guint64 *task_hashes, *graph_hashes;
  guint64 *own_hashes; /* of each graph's own times, which an edit elsewhere leaves as they are */
  int *first_successor, *successors;
  int *waiting;
} Sorter;

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static guint64
mix (guint64 hash, gint64 value)
{
  hash = (hash ^ (guint64) value) * G_GUINT64_CONSTANT (0x9fb21c651e98df25);
  return (hash ^ (hash >> 29)) + 1;
}

/* The job that goes first, of two in one instance on one PE. */
static int
compare_urgency (const SlClusterTask *x, const SlClusterTask *y)
{
  if (x->level != y->level || !x->by_deadline)
    return COMPARE (y->level, x->level);
  return x->due != y->due ? COMPARE (x->due, y->due) : COMPARE (y->priority, x->priority);
}

static int
compare_ranks (gconstpointer a, gconstpointer b, gpointer data)
{
  const SlClusterTask *tasks = data, *x = &tasks[*(const int *) a], *y = &tasks[*(const int *) b];

  return x->pe != y->pe ? x->pe - y->pe : compare_urgency (x, y);
}

static int *
list_indices (int n)
{
  int *indices = g_new (int, n);

  for (int i = 0; i < n; i++)
    indices[i] = i;
  return indices;
}

static void
find_ranks (Sorter *sorter)
{
  SlClusterTask *tasks = sorter->cluster->tasks;
  g_autofree int *sorted = list_indices (sorter->cluster->n_tasks);

  g_qsort_with_data (sorted, sorter->cluster->n_tasks, sizeof (int), compare_ranks, tasks);
  for (int i = 1; i < sorter->cluster->n_tasks; i++)
    if (tasks[sorted[i]].pe == tasks[sorted[i - 1]].pe)
      tasks[sorted[i]].rank =
          tasks[sorted[i - 1]].rank - (compare_urgency (&tasks[sorted[i]], &tasks[sorted[i - 1]]) != 0);
}

/* What only format 2 has. */
static guint64
mix_features (guint64 hash, const SlClusterGraph *graph, const SlClusterTask *task)
{
  hash = mix (mix (mix (mix (hash, task->kind), task->due), task->stated_blocking), task->threshold);
  hash = mix (mix (hash, graph->clock >= 0), graph->offset);
  for (int i = 0; i < task->n_holds; i++)
    hash += mix (mix (mix (0, task->holds[i].level), task->holds[i].length), task->holds[i].inherited >= 0);
  return hash;
}

/* Mixes into each task's hash those of its neighbours, its PE and its graph. */
static void
spread_hashes (Sorter *sorter)
{
  const SlCluster *cluster = sorter->cluster;
  g_autofree guint64 *around = g_new0 (guint64, cluster->n_tasks + cluster->n_pes);
  guint64 *pe_hashes = around + cluster->n_tasks, *hashes = sorter->task_hashes;

  for (int t = 0; t < cluster->n_tasks; t++)
    {
      const SlClusterTask *task = &cluster->tasks[t];

      pe_hashes[task->pe] += mix (hashes[t], cluster->pes[task->pe].preemptive);
      sorter->graph_hashes[task->graph] += hashes[t];
      for (int p = 0; p < task->n_predecessors; p++)
        {
          around[t] += mix (hashes[task->predecessors[p]], 1);
          around[task->predecessors[p]] += mix (hashes[t], 2);
        }
    }
  for (int t = 0; t < cluster->n_tasks; t++)
    hashes[t] = mix (mix (mix (hashes[t], (gint64) around[t]), (gint64) pe_hashes[cluster->tasks[t].pe]),
                     (gint64) sorter->graph_hashes[cluster->tasks[t].graph]);
}

static void
find_hashes (Sorter *sorter)
{
  const SlCluster *cluster = sorter->cluster;

  for (int t = 0; t < cluster->n_tasks; t++)
    {
      const SlClusterTask *task = &cluster->tasks[t];
      const SlClusterGraph *graph = &cluster->graphs[task->graph];
      guint64 hash = mix (mix (mix (0, graph->period), graph->jitter), graph->sporadic);

      sorter->own_hashes[task->graph] += mix (mix (hash, task->bcet), task->wcet);
      sorter->task_hashes[t] = mix (mix (mix (hash, task->rank), task->bcet), task->wcet);
      if (task->distance > 0)
        sorter->task_hashes[t] = mix (sorter->task_hashes[t], task->distance);
      if (!cluster->plain)
        sorter->task_hashes[t] = mix_features (sorter->task_hashes[t], graph, task);
    }
  for (int round = 0; round < 3; round++)
    spread_hashes (sorter);
}

static void
find_successors (Sorter *sorter)
{
  const SlCluster *cluster = sorter->cluster;
  int *first = sorter->first_successor;

  for (int t = 0; t < cluster->n_tasks; t++)
    for (int p = 0; p < cluster->tasks[t].n_predecessors; p++)
      first[cluster->tasks[t].predecessors[p]]++;
  for (int t = 0; t < cluster->n_tasks; t++)
    first[t + 1] += first[t];
  sorter->successors = g_new (int, first[cluster->n_tasks] + 1);
  for (int t = 0; t < cluster->n_tasks; t++)
    for (int p = 0; p < cluster->tasks[t].n_predecessors; p++)
      sorter->successors[--first[cluster->tasks[t].predecessors[p]]] = t;
}

/* Short periods mostly go with high priorities, and the fixed point is reached sooner from the top. */
static int
compare_graphs (gconstpointer a, gconstpointer b, gpointer data)
{
  const Sorter *sorter = data;
  const SlClusterGraph *x = a, *y = b;

  if (x->period != y->period)
    return COMPARE (x->period, y->period);
  if (sorter->own_hashes[x->origin] != sorter->own_hashes[y->origin])
    return COMPARE (sorter->own_hashes[x->origin], sorter->own_hashes[y->origin]);
  return COMPARE (sorter->graph_hashes[x->origin], sorter->graph_hashes[y->origin]);
}

static gboolean
goes_first (const Sorter *sorter, int a, int b)
{
  int lead = sorter->cluster->tasks[a].rank - sorter->cluster->tasks[b].rank;

  return lead != 0 ? lead > 0 : sorter->task_hashes[a] < sorter->task_hashes[b];
}

/* Always takes the highest ready task. A task that must finish before another starts then comes first,
 * whether an edge or its priority sees to that. */
static void
order_tasks (Sorter *sorter, const SlClusterGraph *graph, int *order)
{
  int n_ready = 0;

  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      sorter->waiting[t] = sorter->cluster->tasks[t].n_predecessors;
      if (sorter->waiting[t] == 0)
        order[n_ready++] = t;
    }
  for (int done = 0; done < n_ready; done++)
    {
      int best = done, task;

      for (int i = done + 1; i < n_ready; i++)
        if (goes_first (sorter, order[i], order[best]))
          best = i;
      task = order[best];
      order[best] = order[done];
      order[done] = task;
      for (int s = sorter->first_successor[task]; s < sorter->first_successor[task + 1]; s++)
        if (--sorter->waiting[sorter->successors[s]] == 0)
          order[n_ready++] = sorter->successors[s];
    }
}

static int
compare_indices (gconstpointer a, gconstpointer b, gpointer data)
{
  return *(const int *) a - *(const int *) b;
}

static void
renumber (Sorter *sorter)
{
  SlCluster *cluster = sorter->cluster;
  g_autofree SlClusterTask *old = g_memdup2 (cluster->tasks, cluster->n_tasks * sizeof (SlClusterTask));
  g_autofree int *order = g_new0 (int, cluster->n_tasks);
  g_autofree int *place = g_new0 (int, cluster->n_tasks);

  g_qsort_with_data (cluster->graphs, cluster->n_graphs, sizeof (SlClusterGraph), compare_graphs, sorter);
  for (int g = 0, first = 0; g < cluster->n_graphs; first += cluster->graphs[g++].n_tasks)
    {
      order_tasks (sorter, &cluster->graphs[g], order + first);
      cluster->graphs[g].first = first;
      for (int t = first; t < first + cluster->graphs[g].n_tasks; t++)
        {
          place[order[t]] = t;
          old[order[t]].graph = g;
        }
    }
  for (int t = 0; t < cluster->n_tasks; t++)
    {
      SlClusterTask *task = &cluster->tasks[t];

      *task = old[order[t]];
      for (int p = 0; p < task->n_predecessors; p++)
        task->predecessors[p] = place[task->predecessors[p]];
      if (task->n_predecessors > 1)
        g_qsort_with_data (task->predecessors, task->n_predecessors, sizeof (int), compare_indices, NULL);
    }
}

void
sl_cluster_sort (SlCluster *cluster)
{
  g_autofree guint64 *task_hashes = g_new0 (guint64, cluster->n_tasks);
  g_autofree guint64 *graph_hashes = g_new0 (guint64, cluster->n_graphs);
  g_autofree int *first_successor = g_new0 (int, cluster->n_tasks + 1);
  g_autofree int *waiting = g_new0 (int, cluster->n_tasks);
  g_autofree guint64 *own_hashes = g_new0 (guint64, cluster->n_graphs);
  Sorter sorter = { cluster, task_hashes, graph_hashes, own_hashes, first_successor, NULL, waiting };

  find_ranks (&sorter);
  find_hashes (&sorter);
  find_successors (&sorter);
  renumber (&sorter);
  g_free (sorter.successors);
}
