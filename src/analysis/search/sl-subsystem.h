/* The part of a system that takes part in a simulation, with indices of its own, so that the cost of
 * a run does not depend on the size of the rest. Everything stays in file order. */
#pragma once

#include "analysis/search/sl-slot-table.h"
#include "model/sl-snapshot.h"

/* What the simulator plays. Stated blocking is an upper limit, so a schedule without it is real. */
#define SL_SIMULATOR_FEATURES                                                                                \
  (SL_FEATURE_SWITCH | SL_FEATURE_INTERRUPT | SL_FEATURE_NO_PREEMPTION | SL_FEATURE_COOPERATIVE |            \
   SL_FEATURE_CEILING | SL_FEATURE_INHERITANCE | SL_FEATURE_SPIN | SL_FEATURE_BLOCKING | SL_FEATURE_CLOCK |  \
   SL_FEATURE_DELAY | SL_FEATURE_SLOTS | SL_FEATURE_EDF | SL_FEATURE_LET | SL_FEATURE_MAX_GAP |              \
   SL_FEATURE_PACED | SL_FEATURE_CHAIN)

/* One chance for a job to run a section or a segment. A section that may run twice has two. */
typedef struct
{
  int resource; /* in the snapshot, or -1 */
  int lock;     /* the resource's number here, if a job can find it taken; otherwise -1 */
  gboolean spins;
  int ceiling; /* the level to which it raises the job, or -1 */
  SlTime length;
} SlCriticalRegion;

typedef struct
{
  SlTime least, most;
  int column; /* of a plan's rows */
} SlSubsystemDelay;

typedef struct
{
  int index; /* in the snapshot, here and below */
  int graph, pe;
  int first_tied, end_tied; /* the tasks of its priority on its PE are by_priority[first_tied .. end_tied) */
  int n_predecessors, n_successors;
  const int *predecessors, *successors;
  SlTime bcet, wcet; /* the WCET includes the switches */
  SlTime pace;       /* the least time between two finishes, or 0 */
  SlTime lead;       /* the WCETs and delays on the longest path that ends just before it */

  int level, threshold; /* the second is its level once it has started, or -1 */
  SlTime deadline;      /* its own, or else its graph's */
  gboolean by_deadline, let;
  const SlSubsystemDelay *delays;  /* to each successor, or NULL where all are 0 */
  int timer;                       /* its number among the tasks that a delay leads to, or -1 */
  const SlCriticalRegion *regions; /* the sections, and then the segments */
  int n_regions, n_sections;
  int first_column; /* of its regions in a plan's rows */
} SlSubsystemTask;

typedef struct
{
  int index;
  int first_task, n_tasks;
  gboolean sporadic;
  SlTime period, jitter;
  SlTime max_gap; /* or SL_TIME_UNBOUNDED */
  int clock;      /* or -1 */
  SlTime offset;
  int n_columns; /* of a plan's rows */
} SlSubsystemGraph;

typedef struct
{
  int index;
  int first, end; /* its part of by_priority */
  gboolean preemptive;
  gboolean reorders; /* a job can run ahead of one of a higher priority, by its level or its deadline */
  gboolean plain;    /* it does not, and has no slots */
  int clock;         /* of its slots, or -1 if it always runs */
  SlSlotTable *slots;
} SlSubsystemPe;

typedef struct
{
  int index;
  SlTime hyperperiod; /* of the graphs and slots here that are on it; it may be unbounded */
} SlSubsystemClock;

typedef struct
{
  const SlSnapshot *snapshot; /* which must outlive the subsystem */
  int n_tasks, n_graphs, n_pes, n_clocks;
  SlSubsystemTask *tasks;
  SlSubsystemGraph *graphs;
  SlSubsystemPe *pes;
  SlSubsystemClock *clocks;
  int *by_priority; /* tasks: PE by PE, highest first, equal ones in file order */
  int *edges;
  SlSubsystemDelay *delays;
  SlCriticalRegion *regions;
  int n_regions, n_locks, n_timers;
  SlFeatures features;
  gboolean has_ties;
  gboolean huge;        /* its times are so large that a schedule may not fit in 64 bits */
  gboolean complete;    /* no graph was left out for lack of room */
  gboolean all_regions; /* each section has as many regions as its count */
} SlSubsystem;

/* How much of what can delay some tasks to take along. */
typedef struct
{
  int tasks;       /* of other graphs, nearest first */
  gboolean direct; /* only the graphs that delay the tasks themselves */
} SlSubsystemRoom;

/* All tasks of @graphs, which are in ascending order. NULL stands for every graph. */
SlSubsystem *sl_subsystem_new (const SlSnapshot *snapshot, const int *graphs, int n_graphs);
/* @tasks ascend, and include each other's predecessors. */
SlSubsystem *sl_subsystem_new_for_tasks (const SlSnapshot *snapshot, const int *tasks, int n_tasks);

/* A graph, or a chain's steps, and whatever can delay them. Any graph may never start, so a schedule of
 * the subsystem is real even if it is not complete. */
SlSubsystem *sl_subsystem_new_around_graph (const SlSnapshot *snapshot, int graph, SlSubsystemRoom room);
SlSubsystem *sl_subsystem_new_around_chain (const SlSnapshot *snapshot, int chain, SlSubsystemRoom room);

void sl_subsystem_free (SlSubsystem *subsystem);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSubsystem, sl_subsystem_free)

/* Lets a job run each section, and segments, up to so many times. This must precede any plan. */
void sl_subsystem_make_regions (SlSubsystem *subsystem, int sections, int segments);

/* From the snapshot's indices to the subsystem's, or -1. */
int sl_subsystem_find_task (const SlSubsystem *subsystem, int index);
int sl_subsystem_find_graph (const SlSubsystem *subsystem, int index);
int sl_subsystem_find_clock (const SlSubsystem *subsystem, int index);

/* The tasks that can keep @task from its PE are among by_priority[its PE's first .. the result). */
static inline int
sl_subsystem_rivals_end (const SlSubsystem *subsystem, int task)
{
  const SlSubsystemTask *t = &subsystem->tasks[task];
  const SlSubsystemPe *pe = &subsystem->pes[t->pe];

  return pe->preemptive && !pe->reorders ? t->end_tied : pe->end;
}
