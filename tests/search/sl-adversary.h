/* Tries to refute a result: it pushes each task's release, start and finish past either end of its
 * range, with events between the units, and with ties in a new order for each job. It does the same for the
 * reaction and the age of each chain. */
#pragma once

#include "analysis/sl-method.h"

typedef struct
{
  char *fault;       /* what was seen outside the bounds, with its schedule, or NULL */
  int n_bounded;     /* tasks */
  int n_reached;     /* of those, how many finished within a unit of their bound */
  double sum_ratios; /* of their bound to their latest finish */
  int n_latencies;   /* of chains, with a bound and a schedule */
  double sum_latency_ratios;
} SlAttack;

/* Each unit is split into @scale. An @effort of 1 is about 8,000 simulated jobs, and as many again
 * for each chain. */
SlAttack sl_adversary_attack (const SlResult *bounds, SlTime scale, double effort, guint64 seed);
