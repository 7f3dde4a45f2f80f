/* The one answer to "what can delay what".
 *
 * A task is delayed directly by its predecessors, by the tasks of its PE that can run while it waits, and by
 * the tasks of other PEs that use one of its spin locks. Clocks and chains delay nothing. */
#pragma once

#include "model/sl-snapshot.h"

/* The highest level at which a job of @task can compete: its own, or one to which a section, a segment or
 * its start raises it. On a non-preemptive PE, that is above all. */
int sl_task_top_level (const SlSnapshot *snapshot, int task);

/* Whether a job of @rival can run while one of @victim, on the same PE, waits. */
static inline gboolean
sl_task_can_hold_up (const SlSnapshot *snapshot, int rival, int victim)
{
  return sl_task_top_level (snapshot, rival) >= snapshot->tasks[victim].level;
}

/* Lists the direct causes of delay of one task after another. Over the life of a walk it names each task once
 * for its PE and once for each of its spin locks, so a closure takes time in proportion to what it finds. */
typedef struct _SlCauseWalk SlCauseWalk;
/* Returns FALSE to end the listing for this task. */
typedef gboolean SlCauseFunc (int cause, gpointer data);

SlCauseWalk *sl_cause_walk_new (const SlSnapshot *snapshot);
void sl_cause_walk_free (SlCauseWalk *walk);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlCauseWalk, sl_cause_walk_free)
/* @task itself may be among the causes. Those of a PE come highest first. */
void sl_cause_walk_visit (SlCauseWalk *walk, int task, SlCauseFunc *func, gpointer data);

/* @marks has an item for each task, and 0 is no mark. Hands each mark on to the unmarked tasks that a marked
 * one can delay, directly or through others. With @whole_graphs, a mark also passes to the rest of its graph.
 */
void sl_reach_spread (const SlSnapshot *snapshot, int *marks, gboolean whole_graphs);

/* What joins graphs into one cluster, besides a PE or a spin lock that they share. */
typedef enum
{
  SL_JOIN_CLOCKS = 1 << 0, /* a clock, of a graph or of its PEs' slots, for whatever chooses its zero */
  SL_JOIN_CHAINS = 1 << 1,
} SlJoin;

/* Nothing outside a cluster can delay it. Clusters are in the order of their first graphs. */
typedef struct
{
  int n_clusters;
  int *of_graph;
  int *first;  /* into @graphs, for each cluster and one more */
  int *graphs; /* cluster by cluster, each in file order */
} SlClustering;

SlClustering *sl_clustering_new (const SlSnapshot *snapshot, SlJoin joins);
void sl_clustering_free (SlClustering *clustering);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlClustering, sl_clustering_free)
