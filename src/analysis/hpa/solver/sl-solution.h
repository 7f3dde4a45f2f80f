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

/* All is in the cluster's indices and times. */
typedef struct
{
  SlCluster *cluster;
  const SlHpaLimits *limits;
  SlLatest *assumed;             /* the fixed point */
  int *widenings;                /* for each graph, a measure of how long it has been rising */
  SlClusterBounds *bounds;       /* what follows from the fixed point, which is no greater */
  SlExplanation **explanations;  /* for each graph; each may be NULL */
  gboolean too_large, abandoned; /* either way it has no bounds */
} SlSolution;

/* Takes @cluster. It is abandoned once a graph's bound passes its ceiling. */
SlSolution *sl_solution_new (SlCluster *cluster, const SlHpaLimits *limits, gboolean explain,
                             const SlTime *ceilings, GCancellable *cancellable);
SlSolution *sl_solution_ref (SlSolution *solution);
void sl_solution_unref (SlSolution *solution);

SlExplanation *sl_solution_explain (const SlSolution *solution, int task);
