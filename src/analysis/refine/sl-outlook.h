/* The outlook of a state bounds how much later the goals can finish than a job that is in its queues. It is a
 * sum over graphs, each from a table. See "The outlook" in docs/refining.md. */
#pragma once

#include "analysis/refine/sl-progress-order.h"

/* The outlook along a path that is not the one to finish last. */
#define SL_OUTLOOK_NONE (-SL_TICK_UNBOUNDED)

/* A task of the first graph, with one path from it to a goal. One that cannot be preempted has a leg for
 * its wait, and the next one for its run. */
typedef struct
{
  int task, pe;
  int level;   /* G_MAXINT for such a run */
  int next;    /* a lower number, or -1 */
  int other;   /* the next leg of the same task with another path, or -1 */
  SlTick rest; /* the execution of the later tasks, and their blocking up to the floor */
  SlTick end;  /* the latest finish of the task */
} SlLeg;

/* What one graph can add. The rows are phases, each of which stands for an activation that is no sooner. */
typedef struct
{
  SlProgressOrder *order;
  int n_stages, n_phases;
  SlTick first_phase, phase_step;
  int phases_per_period;
  SlTick *delays; /* by phase, stage and leg */
} SlOutlookTable;

typedef struct
{
  const SlScope *scope;
  int n_legs;
  SlLeg *legs;
  int *first_legs; /* for each task of the first graph, or -1; that of its wait */
  SlTick *floors;  /* for each such task, the blocking that is charged to no graph */
  SlOutlookTable tables[SL_SCOPE_MAX_GRAPHS];
} SlOutlook;

/* NULL if the graphs have too many stages or paths. Each function adds its work to @effort. */
SlOutlook *sl_outlook_new (const SlScope *scope, gint64 *effort);
void sl_outlook_free (SlOutlook *outlook);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlOutlook, sl_outlook_free)

/* Fills in the tables, given a proved @bound on the finish of the goals. */
void sl_outlook_fill (SlOutlook *outlook, SlTick bound, gint64 *effort);

/* For each leg, what the graph can add from @stage on, if it was activated at @phase or later. */
const SlTick *sl_outlook_row (const SlOutlook *outlook, int graph, SlTick phase, int stage);
/* The same for a leg whose task is only now released, and so may be blocked. */
SlTick sl_outlook_on_release (const SlOutlook *outlook, int graph, SlTick phase, int stage, int leg);
