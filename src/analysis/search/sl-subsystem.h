/* The part of a system that takes part in a simulation, with indices of its own, so that the cost of
 * a run does not depend on the size of the rest. Graphs and tasks stay in file order. */
#pragma once

#include "model/sl-snapshot.h"

typedef struct
{
  int index; /* in the snapshot, here and below */
  int graph, pe;
  int first_tied, end_tied; /* the tasks of its priority on its PE are by_priority[first_tied .. end_tied) */
  int n_predecessors, n_successors;
  const int *predecessors, *successors;
  SlTime bcet, wcet;
  SlTime lead; /* the WCETs on the longest path that ends just before it */
} SlSubsystemTask;

typedef struct
{
  int index;
  int first_task, n_tasks;
  gboolean sporadic;
  SlTime period, jitter;
} SlSubsystemGraph;

typedef struct
{
  int index;
  int first, end; /* its part of by_priority */
  gboolean preemptive;
} SlSubsystemPe;

typedef struct
{
  const SlSnapshot *snapshot; /* which must outlive the subsystem */
  int n_tasks, n_graphs, n_pes;
  SlSubsystemTask *tasks;
  SlSubsystemGraph *graphs;
  SlSubsystemPe *pes;
  int *by_priority; /* tasks: PE by PE, highest first, equal ones in file order */
  int *edges;
  gboolean has_ties;
  gboolean huge;     /* its times are so large that a schedule may not fit in 64 bits */
  gboolean complete; /* no graph was left out for lack of room */
} SlSubsystem;

/* All tasks of @graphs, which are in ascending order. NULL stands for every graph. */
SlSubsystem *sl_subsystem_new (const SlSnapshot *snapshot, const int *graphs, int n_graphs);

/* @graph and whatever can delay it, directly or not. The nearest graphs are taken first, up to @room
 * tasks. Any graph may never start, so a schedule of the subsystem is real even if it is not complete. */
SlSubsystem *sl_subsystem_new_around (const SlSnapshot *snapshot, int graph, int room);

void sl_subsystem_free (SlSubsystem *subsystem);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSubsystem, sl_subsystem_free)

/* From the snapshot's indices to the subsystem's, or -1. */
int sl_subsystem_find_task (const SlSubsystem *subsystem, int index);
int sl_subsystem_find_graph (const SlSubsystem *subsystem, int index);

/* The tasks that can keep @task from its PE are by_priority[its PE's first .. the result). */
static inline int
sl_subsystem_rivals_end (const SlSubsystem *subsystem, int task)
{
  const SlSubsystemTask *t = &subsystem->tasks[task];

  return subsystem->pes[t->pe].preemptive ? t->end_tied : subsystem->pes[t->pe].end;
}
