/* A scenario in a subsystem, in the form that the simulator reads and the search changes. */
#pragma once

#include "analysis/search/sl-subsystem.h"
#include "analysis/sl-scenario.h"

typedef struct
{
  SlTime activation, jitter;
  SlTime execution[]; /* for each of the graph's tasks in the subsystem */
} SlPlanRow;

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

static inline SlPlanRow *
sl_train_row (const SlTrain *train, int k)
{
  return (SlPlanRow *) (void *) (train->rows + (gsize) k * train->row_size);
}

/* An instance at the end, whose jobs take their WCET. Adding one moves the others in memory. */
SlPlanRow *sl_plan_add (SlPlan *plan, int graph, SlTime activation, SlTime jitter);

void sl_train_assign (SlTrain *train, const SlTrain *from);
void sl_train_remove (SlTrain *train, int first, int count);
/* Repeats the first instance @count times before it, a period apart, unless that would overflow. */
gboolean sl_train_prepend (SlTrain *train, const SlSubsystemGraph *graph, int count);
/* Repeats the last instance a period later, released as early as it can be, with the same proviso. */
gboolean sl_train_append (SlTrain *train, const SlSubsystemGraph *graph);
/* Moves the instances from @first up to @end, with the same proviso. */
gboolean sl_train_shift (SlTrain *train, const SlSubsystemGraph *graph, int first, int end, SlTime delta);
/* Pushes sporadic instances apart, and delays releases that would overtake. */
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
