/* An immutable, flat copy of a complete system, for analysis on any thread. Things are in file order,
 * and refer to each other by index, with -1 for none. */
#pragma once

#include "model/sl-feature.h"

/* A job competes at a level, and a larger one wins. A PE's priorities are numbered from 1 upwards, and
 * all that EDF orders share level 0. A job that is raised to a level wins against one whose own it is. */
#define SL_LEVEL_NONE (-1)
#define SL_LEVEL_EDF 0
#define SL_LEVEL_TOP G_MAXINT

typedef struct
{
  SlId id;
  const char *name;
} SlSnapshotClock;

typedef struct
{
  SlId id;
  const char *name;
  SlProtocol protocol;
} SlSnapshotResource;

typedef struct
{
  SlId id;
  const char *name;
  gboolean bus;
  SlPolicy policy;
  SlTime switch_time;
  /* On CAN, the bit time rounded up, and otherwise 0. A frame that is released less than this after a
   * dispatch may still win it. Bounds count that, and the search does not produce it. */
  SlTime arbitration;
  int clock;    /* only with a cycle */
  SlTime cycle; /* 0 for a PE that always runs, also where its slots fill the cycle */
  int n_slots;
  SlSlot *slots; /* in order, with gaps between them; the last may reach into the next cycle */
  int n_tasks;
  const int *tasks; /* by level, then by priority, highest first; equal ones in file order */
} SlSnapshotPe;

typedef struct
{
  SlId id;
  const char *name;
  gboolean sporadic;
  SlTime period, jitter, deadline; /* the period is above 0 */
  int clock;
  SlTime offset;           /* may be a period or more */
  SlTime max_gap;          /* of a sporadic graph, or SL_TIME_NONE */
  gboolean overstated;     /* by an import */
  int first_task, n_tasks; /* at least one */
  const int *order;        /* its tasks, each after its predecessors */
} SlSnapshotGraph;

typedef struct
{
  int resource;
  SlTime length; /* up to the WCET */
  gint64 count;
  SlProtocol protocol; /* the resource's, and SL_PROTOCOL_CEILING where there is none */
  int ceiling;         /* the highest level of the resource's users; SL_LEVEL_TOP for spin and for none */
} SlSnapshotSection;

typedef struct
{
  SlTime min_delay, max_delay;
} SlEdgeDelay;

typedef struct
{
  SlId id;
  const char *name;
  int graph, pe;
  gint64 priority;
  SlTime bcet, wcet; /* without context switches; sl_snapshot_cost() has them */
  SlTime deadline;   /* or SL_TIME_NONE */
  gboolean interrupt, let, overstated;
  SlPreemption preemption;
  SlTime segment, blocking, pace;
  int level;
  int threshold;       /* the level from its first dispatch on, or SL_LEVEL_NONE */
  int segment_ceiling; /* the level within a segment, or SL_LEVEL_NONE */
  int n_sections;
  SlSnapshotSection *sections;
  int n_predecessors, n_successors;
  const int *predecessors, *successors;
  const SlEdgeDelay *delays; /* of the edge from each predecessor */
} SlSnapshotTask;

typedef struct
{
  SlId id;
  const char *name;
  SlTime limits[SL_N_LATENCIES]; /* each may be SL_TIME_NONE */
  int n_steps;                   /* at least one */
  const int *steps;              /* tasks */
} SlSnapshotChain;

typedef struct
{
  guint64 revision;
  SlUnit unit;
  int n_pes, n_graphs, n_tasks, n_clocks, n_resources, n_chains;
  SlSnapshotPe *pes;
  SlSnapshotGraph *graphs;
  SlSnapshotTask *tasks;
  SlSnapshotClock *clocks;
  SlSnapshotResource *resources;
  SlSnapshotChain *chains;
} SlSnapshot;

/* Fails with SL_ERROR_INCOMPLETE, and a line for each thing that is missing. */
SlSnapshot *sl_snapshot_new (const SlSystem *system, guint64 revision, GError **error);
SlSnapshot *sl_snapshot_ref (const SlSnapshot *snapshot);
void sl_snapshot_unref (SlSnapshot *snapshot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSnapshot, sl_snapshot_unref)

/* A variant whose times, slots, sections, priorities and mapping may be changed until it is first shared.
 * After a change to a priority or a PE, sl_snapshot_sort() rebuilds the PEs' lists, the levels and the
 * ceilings. */
SlSnapshot *sl_snapshot_copy (const SlSnapshot *snapshot);
void sl_snapshot_sort (SlSnapshot *snapshot);

/* Whether the two have the same ids, timing and requirements, so that bounds, verdicts and schedules hold
 * for both. The second also asks for the same names, which reasons hold. */
gboolean sl_snapshot_same_timing (const SlSnapshot *a, const SlSnapshot *b);
gboolean sl_snapshot_equal (const SlSnapshot *a, const SlSnapshot *b);

/* Appends to @key, an array of gint64, all that can change the schedules of a graph's tasks: its own
 * fields, its tasks', and their PEs'. Things count by their ids. Graphs that can delay each other have
 * the same bounds as long as their keys stay the same. */
void sl_snapshot_append_key (const SlSnapshot *snapshot, int graph, GArray *key);
/* The greatest common divisor of @divisor and all times in that key. */
SlTime sl_snapshot_common_divisor (const SlSnapshot *snapshot, int graph, SlTime divisor);

/* An index, or -1. Constant time. */
int sl_snapshot_find_pe (const SlSnapshot *snapshot, SlId id);
int sl_snapshot_find_graph (const SlSnapshot *snapshot, SlId id);
int sl_snapshot_find_task (const SlSnapshot *snapshot, SlId id);
int sl_snapshot_find_clock (const SlSnapshot *snapshot, SlId id);
int sl_snapshot_find_resource (const SlSnapshot *snapshot, SlId id);
int sl_snapshot_find_chain (const SlSnapshot *snapshot, SlId id);

/* Those of a task, its graph, its PE and the edges that lead to it; and those of the whole system. */
SlFeatures sl_snapshot_task_features (const SlSnapshot *snapshot, int task);
SlFeatures sl_snapshot_features (const SlSnapshot *snapshot);

/* The longest that a job runs, with two context switches and without spinning. */
static inline SlTime
sl_snapshot_cost (const SlSnapshot *snapshot, int task)
{
  const SlSnapshotTask *t = &snapshot->tasks[task];

  return sl_time_add (t->wcet, sl_time_multiply (2, snapshot->pes[t->pe].switch_time));
}

/* The deadline by which EDF orders a task's jobs and at which LET writes: its own, or else its graph's. */
static inline SlTime
sl_snapshot_due (const SlSnapshot *snapshot, int task)
{
  const SlSnapshotTask *t = &snapshot->tasks[task];

  return t->deadline != SL_TIME_NONE ? t->deadline : snapshot->graphs[t->graph].deadline;
}

/* The share of the time in its slots that a PE's tasks can demand, switches included: 1 is 100 %. */
double sl_snapshot_load (const SlSnapshot *snapshot, int pe);
