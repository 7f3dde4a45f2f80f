/* The bounds of one cluster. Once solved it is constant, so results on any thread share it. */
#pragma once

#include "analysis/hpa/rules/sl-premises.h"
#include "analysis/sl-method.h"

extern const SlHpaLimits sl_hpa_default_limits;

typedef struct
{
  SlLatest latest;
  SlTime latest_start;
} SlClusterBounds;

typedef struct
{
  int widening;         /* a measure of how long it has been rising */
  gboolean hurried;     /* its last pass came after the cluster's effort was spent */
  gboolean independent; /* it took no pass, but the classic analysis */
  gboolean passed_ceiling;
  gboolean taken_over;        /* from the solution before an edit */
  int block_size, place;      /* the graphs that were solved with it, its turn among them... */
  gint64 effort;              /* ...and its part of what that took */
  SlExplanation *explanation; /* or NULL */
} SlSolvedGraph;

/* All is in the cluster's indices and times. */
typedef struct
{
  SlCluster *cluster;
  const SlHpaLimits *limits;
  SlTime *known;           /* for each task, a latest finish that rests on no assumption */
  SlLatest *assumed;       /* the fixed point */
  SlClusterBounds *bounds; /* what follows from it, which is no greater */
  SlSolvedGraph *graphs;
  gboolean strained;             /* some graph was widened or hurried */
  gboolean descended;            /* its assumptions are known bounds, and did not rise from below */
  gboolean loose_starts;         /* they follow from the finishes alone */
  gboolean partial;              /* blocks that were not wanted are left out, and have a size of 0 */
  gboolean too_large, abandoned; /* either way it has no bounds */
} SlSolution;

/* Zero is the default for every field. */
typedef struct
{
  gboolean explain, loose_starts;
  const gboolean *wanted; /* for each graph; NULL for all */
  const SlTime *ceilings; /* it is abandoned once a graph's bound passes its entry */
  const SlTime *known;    /* for each task; these are assumed, instead of bounds that rise from below */

  /* The solution from before an edit, and for each graph its index there, or -1 if the edit touched it. */
  const SlSolution *previous;
  const int *previous_graphs;

  SlProgressFunc progress;
  gpointer progress_data;
  GCancellable *cancellable;
} SlSolveOptions;

/* Takes @cluster. */
SlSolution *sl_solution_new (SlCluster *cluster, const SlHpaLimits *limits, const SlSolveOptions *options);
SlSolution *sl_solution_ref (SlSolution *solution);
void sl_solution_unref (SlSolution *solution);

SlExplanation *sl_solution_explain (const SlSolution *solution, int task);
