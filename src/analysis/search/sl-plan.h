/* A scenario in a subsystem, in the form that the simulator reads and the search changes. */
#pragma once

#include "analysis/search/sl-subsystem.h"
#include "analysis/sl-scenario.h"

typedef struct
{
  SlTime activation, jitter;
  SlTime execution[]; /* for each of the graph's tasks; further columns hold delays and placements */
} SlPlanRow;

/* Where a job would like to run a region, and for how long: 0 for not at all. Any such wishes give a
 * legal job, so a move that changes one value need not mend the others. */
typedef struct
{
  SlTime at, length;
} SlPlacement;

/* The part of a job's execution that it really spends in a region. */
typedef struct
{
  SlTime at, end;
  const SlCriticalRegion *region;
} SlExcerpt;

/* The instances of one graph, in order. */
typedef struct
{
  int length, capacity;
  gsize row_size;
  char *rows;
  gboolean stopped; /* the search adds no later instances */
} SlTrain;

typedef struct
{
  const SlSubsystem *subsystem;
  SlTrain *trains;
  SlTime *zeros;   /* for each clock */
  int *ties;       /* for each task: among equal priorities, the least wins */
  guint64 shuffle; /* if not 0, it seeds a new order of ties for each job, which no scenario can hold */
  int focus;       /* the instance that the search is trying to delay */
} SlPlan;

/* With no instances, and ties in file order. */
SlPlan *sl_plan_new (const SlSubsystem *subsystem);
SlPlan *sl_plan_copy (const SlPlan *plan);
void sl_plan_assign (SlPlan *plan, const SlPlan *from);
void sl_plan_free (SlPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlPlan, sl_plan_free)

void sl_plan_reset_ties (SlPlan *plan);
/* Tasks that are not in the subsystem take their WCET. Times count from @origin, where that fits. */
SlScenario *sl_plan_to_scenario (const SlPlan *plan, SlTime origin);
/* Adds a scenario's instance, whose graph is whole in the subsystem. Fails where its jobs cannot run
 * such sections or segments, or its edges have no such delays. */
gboolean sl_plan_add_instance (SlPlan *plan, const SlInstance *instance, GError **error);

static inline SlPlanRow *
sl_train_row (const SlTrain *train, int k)
{
  return (SlPlanRow *) (void *) (train->rows + (gsize) k * train->row_size);
}

static inline SlPlacement *
sl_row_placements (const SlPlanRow *row, const SlSubsystemTask *task)
{
  return (SlPlacement *) (void *) (row->execution + task->first_column);
}

/* Fits a job's placements into its @execution: first the sections, in order, and then the segments.
 * Those that fit already stay as they are. Returns how many it wrote to @excerpts. */
int sl_row_lay_out (const SlPlanRow *row, const SlSubsystemTask *task, SlTime execution, SlExcerpt *excerpts,
                    int *n_sections);
/* These two return whether they changed anything. */
gboolean sl_row_drop_regions (SlPlanRow *row, const SlSubsystemTask *task);
gboolean sl_row_set_delays (SlPlanRow *row, const SlSubsystemTask *task, gboolean longest);

/* How far @time is past the last one at which the clock of @graph can activate it. */
SlTime sl_plan_phase (const SlPlan *plan, int graph, SlTime time);
/* Whether each graph that has a clock is in step with it. */
gboolean sl_plan_is_in_step (const SlPlan *plan);

/* An instance at the end, with the longest delays, whose jobs take their WCET and begin with every
 * section and one segment. Adding one moves the others in memory. */
SlPlanRow *sl_plan_add (SlPlan *plan, int graph, SlTime activation, SlTime jitter);

void sl_train_assign (SlTrain *train, const SlTrain *from);
void sl_train_remove (SlTrain *train, int first, int count);
/* Repeats the first instance @count times before it, a period apart, unless that would overflow. */
gboolean sl_train_prepend (SlTrain *train, const SlSubsystemGraph *graph, int count);
/* Repeats the last instance a period later, released as early as it can be, with the same proviso. */
gboolean sl_train_append (SlTrain *train, const SlSubsystemGraph *graph);
gboolean sl_train_can_shift (const SlTrain *train, const SlSubsystemGraph *graph, SlTime delta);
/* Moves the instances from @first up to @end, with the same proviso. */
gboolean sl_train_shift (SlTrain *train, const SlSubsystemGraph *graph, int first, int end, SlTime delta);
/* Keeps sporadic instances between their period and their longest gap apart, and delays releases that would
 * overtake. */
void sl_train_mend (SlTrain *train, const SlSubsystemGraph *graph);

/* The difference of two instants, which saturates. */
static inline SlTime
sl_time_between (SlTime from, SlTime to)
{
  SlTime difference;

  if (__builtin_sub_overflow (to, from, &difference) || difference == G_MININT64)
    return to > from ? G_MAXINT64 : -G_MAXINT64;
  return difference;
}
