/* A cluster is a set of graphs that share PEs or spin locks, directly or through each other. Nothing outside
 * it can delay it, so it is analysed alone, and its result outlives every edit elsewhere.
 *
 * Its graphs and tasks are in an order that follows from their timing, and its times are divided by
 * their greatest common divisor. So names, file order and the unit cannot change a bound. Once made, it is
 * constant. */
#pragma once

#include "analysis/hpa/prepare/sl-timetable.h"
#include "analysis/hpa/sl-hpa-limits.h"
#include "analysis/sl-overload.h"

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
  gboolean inherits; /* a resource has priority inheritance, so several jobs can block in one busy period */
  gboolean stated;   /* a task states a blocking time, of whose cause nothing is known */
  gboolean timed;    /* it has what only the timed window makes use of */
  SlTime arbitration;
  const SlTimetable *timetable; /* or NULL */
  int gap;                      /* with a timetable, one of the tasks that stand for its gaps */
  int n_resources;              /* with inheritance */
  int n_holders;
  int *holders; /* the tasks that can block a job; highest first */
  int n_groups, n_tasks;
  int *tasks; /* highest first */
  SlClusterGroup *groups;
} SlClusterPe;

/* Time that passes is modelled as tasks too, so that every rule covers it. Nothing delays those. */
typedef enum
{
  SL_TASK_REAL,
  SL_TASK_DELAY, /* of an edge, on a PE of its own */
  SL_TASK_GAP,   /* between two slots, above all tasks of the PE */
} SlClusterTaskKind;

/* A time for which a job can stay at a raised level: a section, a segment, or all of it. */
typedef struct
{
  int level;
  int inherited; /* the resource, numbered on its PE, if it is one with inheritance; or -1 */
  SlTime length; /* with the spinning in it */
  SlId resource; /* or 0 */
} SlHold;

/* How long a job can spin for one resource behind one other PE. */
typedef struct
{
  int origin; /* of the task there with the longest section */
  SlId resource;
  gint64 count;
  SlTime time;
} SlSpin;

typedef struct
{
  SlClusterTaskKind kind;
  int origin; /* its place among the cluster's real tasks in file order; for a delay, that of its successor */
  int graph, pe;
  int level;     /* the priority, as a rank on its PE; larger is higher, and all that EDF orders tie */
  int rank;      /* the same, but for the jobs of one instance, which EDF does order */
  int threshold; /* once it has started, only a higher level preempts it; or G_MININT */
  gboolean by_deadline;
  gint64 priority;
  SlTime due;        /* the deadline by which EDF orders it */
  SlTime bcet, wcet; /* the second includes the overhead and the spinning */
  SlTime overhead;   /* of its context switches; for a gap, the guard before it */
  SlTime stated_blocking;
  SlTime distance; /* the least time between two releases, where a paced task sees to that; or 0 */
  int n_holds, n_spins;
  const SlHold *holds;
  const SlSpin *spins;
  int n_predecessors;
  int *predecessors; /* only those that can be the last to finish */
  const SlClusterGroup *group;
  double level_load;     /* of the tasks on its PE with this level or a higher one */
  SlFill fill;           /* the same against 100 %, exactly, and without the guards of gates */
  SlTime rival_blocking; /* the longest hold of a lower task of another graph; 0 under inheritance */
  int rival_blocker;
  int second_blocker; /* the longest outside that one's graph too, or -1 */

  /* On a bus with arbitration these are that much sooner, since a frame can join one that has begun. */
  SlTime earliest_release, earliest_start, earliest_finish;
  guint64 *before_release, *before_start; /* the tasks of its instance that have finished by then */
  int parent, n_children;                 /* in a forest within that order; -1 for a root */
} SlClusterTask;

typedef struct
{
  int origin;    /* its place in file order, after which come the graphs of gaps */
  gboolean gaps; /* it stands for the gaps of one PE */
  gboolean sporadic;
  SlTime period, jitter;
  int clock;                    /* equal for graphs on one clock, or -1 */
  SlTime offset;                /* below the period */
  int first, n_tasks;           /* each task comes after all that finish before it starts */
  const SlClusterGroup *groups; /* the first of a list */
  int *post_order;              /* of the forest */
  int n_roots;
  gboolean serial;   /* the forest is one chain */
  gboolean forks;    /* one of its tasks can delay another of the same instance */
  gboolean instants; /* some job may have no length */
  /* The bound of a task can depend on when, within the period, a later one of the graph ends. */
  gboolean looks_ahead;
} SlClusterGraph;

typedef struct
{
  SlTime scale; /* units of the system in one of the cluster */
  int n_pes, n_graphs, n_tasks;
  SlClusterPe *pes;
  SlClusterGraph *graphs;
  SlClusterTask *tasks;
  GPtrArray *memory;
  gboolean plain;     /* it has nothing of format 2, and no arbitration */
  gboolean too_large; /* it is in file order, and has only its own numbers */
} SlCluster;

/* @graphs are indices in the snapshot, ascending. */
SlCluster *sl_cluster_new (const SlSnapshot *snapshot, const int *graphs, int n_graphs,
                           const SlPrepareLimits *limits);
void sl_cluster_free (SlCluster *cluster);

/* Zeroed memory that lives as long as the cluster. */
gpointer sl_cluster_allocate (SlCluster *cluster, gsize count, gsize size);

/* Fills in what an empty cluster takes from the snapshot, in file order. */
void sl_cluster_read (SlCluster *cluster, const SlSnapshot *snapshot, const int *graphs, int n_graphs);
/* The part of that for holds and spinning. @sources has each real task's index in the snapshot. */
void sl_cluster_read_locks (SlCluster *cluster, const SlSnapshot *snapshot, const int *sources);

/* Renumbers a cluster that is in file order, and gives each task its rank. */
void sl_cluster_sort (SlCluster *cluster);

/* Finds the order in which a graph's tasks must run, and their earliest times. */
void sl_cluster_find_precedence (SlCluster *cluster, SlClusterGraph *graph, const SlPrepareLimits *limits);

/* NULL where the graph has no task on the PE. */
const SlClusterGroup *sl_cluster_find_group (const SlCluster *cluster, int graph, int pe);

/* The longest hold of @task at a level from @level up to but not including @below, or NULL. */
const SlHold *sl_cluster_find_hold (const SlCluster *cluster, int task, int level, int below);

/* How long one job of @task can keep a job of @level waiting that outranks it. */
static inline SlTime
sl_cluster_hold_time (const SlCluster *cluster, int task, int level)
{
  const SlClusterTask *holder = &cluster->tasks[task];
  const SlHold *hold;

  if (!cluster->pes[holder->pe].preemptive)
    return holder->wcet;
  hold = holder->n_holds > 0 ? sl_cluster_find_hold (cluster, task, level, G_MAXINT) : NULL;
  return hold ? hold->length : 0;
}

/* Whether it has only fixed priorities. */
static inline gboolean
sl_cluster_pe_is_plain (const SlClusterPe *pe)
{
  return !pe->timed && !pe->stated && !(pe->preemptive && pe->n_holders > 0);
}

/* Whether its jobs start only where they fit into a slot. */
static inline gboolean
sl_cluster_pe_has_gate (const SlClusterPe *pe)
{
  return pe->timetable && !pe->preemptive;
}

/* Whether no lower job gets its first dispatch within a busy period, whose gaps count as jobs. */
static inline gboolean
sl_cluster_pe_keeps_lower_out (const SlClusterPe *pe)
{
  return !pe->stated && !sl_cluster_pe_has_gate (pe);
}

/* Whether a job that runs while a lower one waits is also over before that one goes on. */
static inline gboolean
sl_cluster_pe_finishes_higher_first (const SlClusterPe *pe)
{
  return !pe->inherits && sl_cluster_pe_keeps_lower_out (pe);
}

/* @set is before_release or before_start of a task in @graph. */
static inline gboolean
sl_task_set_has (const guint64 *set, const SlClusterGraph *graph, int task)
{
  guint bit = (guint) (task - graph->first);

  return (set[bit / 64] >> (bit % 64) & 1) != 0;
}
