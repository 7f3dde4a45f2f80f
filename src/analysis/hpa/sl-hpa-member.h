/* A solved cluster as a member of one snapshot, in whose indices and units it gives its results. */
#pragma once

#include "analysis/hpa/solver/sl-solution.h"

typedef struct
{
  SlSolution *solution;
  int n_graphs;
  const int *graphs, *tasks; /* in file order */
} SlHpaMember;

/* Fills in the ranges of its tasks, and the reasons and explanations of its graphs that have none yet. */
void sl_hpa_member_publish (const SlHpaMember *member, SlResult *result);
SlExplanation *sl_hpa_member_translate (const SlHpaMember *member, const SlSnapshot *snapshot,
                                        const SlExplanation *local);

/* The index in the snapshot of one of the cluster's tasks, or for a delay that of its successor. */
static inline int
sl_hpa_member_task (const SlHpaMember *member, int task)
{
  return member->tasks[member->solution->cluster->tasks[task].origin];
}
