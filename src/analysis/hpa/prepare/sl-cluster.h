/* A cluster is a set of graphs that share PEs, directly or through each other. Nothing outside it can
 * delay it, so it is analysed alone, and its result outlives every edit elsewhere.
 *
 * Its graphs and tasks are in an order that follows from their timing, and its times are divided by
 * their greatest common divisor. So names, file order and the unit cannot change a bound. Once made, it is
 * constant. */
#pragma once

#include "analysis/hpa/sl-hpa-limits.h"
#include "model/sl-snapshot.h"

/* The tasks of one graph on one PE. */
typedef struct _SlClusterGroup SlClusterGroup;

struct _SlClusterGroup
{
  int graph, n_tasks;
  int *tasks;
  int top_level, pe;
  const SlClusterGroup *next; /* of the same graph */
};

typedef struct
{
  gboolean preemptive;
  int n_groups, n_tasks;
  int *tasks; /* highest first */
  SlClusterGroup *groups;
} SlClusterPe;

typedef struct
{
  int origin; /* its place among the cluster's tasks in file order */
  int graph, pe;
  int level; /* the priority, as a rank on its PE; larger is higher */
  SlTime bcet, wcet;
  int n_predecessors;
  int *predecessors; /* only those that can be the last to finish */
  const SlClusterGroup *group;
  double level_load;     /* of the tasks on its PE with this level or a higher one */
  SlTime rival_blocking; /* the longest lower task of another graph, on a non-preemptive PE */
  int rival_blocker;
  int second_blocker; /* the longest outside that one's graph too, or -1 */

  SlTime earliest_release, earliest_start, earliest_finish;
  guint64 *before_release, *before_start; /* the tasks of its instance that have finished by then */
  int parent, n_children;                 /* in a forest within that order; -1 for a root */
} SlClusterTask;

typedef struct
{
  int origin;
  gboolean sporadic;
  SlTime period, jitter;
  int first, n_tasks;           /* each task comes after all that finish before it starts */
  const SlClusterGroup *groups; /* the first of a list */
  int *post_order;              /* of the forest */
  int n_roots;
  gboolean serial;   /* the forest is one chain */
  gboolean forks;    /* one of its tasks can delay another of the same instance */
  gboolean instants; /* some job may have no length */
} SlClusterGraph;

typedef struct
{
  SlTime scale; /* units of the system in one of the cluster */
  int n_pes, n_graphs, n_tasks;
  SlClusterPe *pes;
  SlClusterGraph *graphs;
  SlClusterTask *tasks;
  GPtrArray *memory;
  gboolean too_large; /* it is in file order, and has only its own numbers */
} SlCluster;

/* @graphs are indices in the snapshot, ascending. */
SlCluster *sl_cluster_new (const SlSnapshot *snapshot, const int *graphs, int n_graphs,
                           const SlPrepareLimits *limits);
void sl_cluster_free (SlCluster *cluster);

/* Zeroed memory that lives as long as the cluster. */
gpointer sl_cluster_allocate (SlCluster *cluster, gsize count, gsize size);

/* Renumbers a cluster that is in file order, and gives each task its level. */
void sl_cluster_sort (SlCluster *cluster, const gint64 *priorities);

/* Finds the order in which a graph's tasks must run, and their earliest times. */
void sl_cluster_find_precedence (SlCluster *cluster, SlClusterGraph *graph, const SlPrepareLimits *limits);

/* NULL where the graph has no task on the PE. */
const SlClusterGroup *sl_cluster_find_group (const SlCluster *cluster, int graph, int pe);

/* The margin is for rounding. A load within it still gets no bound unless one is proved. */
static inline gboolean
sl_cluster_is_overloaded (const SlCluster *cluster, int task)
{
  return cluster->tasks[task].level_load > 1 + 1e-10;
}

/* @set is before_release or before_start of a task in @graph. */
static inline gboolean
sl_task_set_has (const guint64 *set, const SlClusterGraph *graph, int task)
{
  guint bit = (guint) (task - graph->first);

  return (set[bit / 64] >> (bit % 64) & 1) != 0;
}
