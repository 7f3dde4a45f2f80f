/* What the jobs of one graph can demand of a PE, at or above a level, from the start of a busy period.
 * The arithmetic saturates, so it holds for all 64-bit times. See "Entries and gates" in docs/analysis.md. */
#pragma once

#include "analysis/hpa/rules/sl-parts.h"

typedef struct
{
  int graph;
  SlTime period;
  int n_tasks, n_phases;
  int n_free; /* the tasks that are not gated, which come first */
  int *tasks;
  SlTime *wcets;
  SlTime *distances; /* between each one's releases, or NULL where none has one */
  SlTime *offsets;   /* for each phase and task, the earliest release of its first job in the period */
  SlTime gated_work; /* the most gated work that one lower job can release */
} SlGraphDemand;

typedef struct
{
  SlTime time;
  SlTime growth; /* what the jobs that are cut off by the end of the window have left to run */
} SlWorkload;

typedef struct
{
  SlWorkload free;
  SlWorkload gated; /* all of it, if the one lower job that finishes in the busy period is of this graph */
} SlShares;

/* Also sets premises->scratch->entries for the group's tasks. Fails if one that is not gated has no latest
 * entry. */
gboolean sl_graph_demand_init (SlGraphDemand *demand, const SlPremises *premises, const SlClusterGroup *group,
                               int level);

/* The work that enters before @length, but for that behind a gate. */
SlTime sl_graph_demand_entered (const SlGraphDemand *demand, const SlPremises *premises, SlTime length);
/* The work that can run within @length. */
SlShares sl_graph_demand_executed (const SlGraphDemand *demand, SlTime length);
void sl_graph_demand_trace (const SlGraphDemand *demand, SlTime length, gboolean gated, int victim,
                            GArray *parts);

static inline gboolean
sl_workload_exceeds (SlWorkload a, SlWorkload b)
{
  return a.time > b.time || (a.time == b.time && a.growth > b.growth);
}
