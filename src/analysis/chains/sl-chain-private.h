/* What the parts of the chain analysis share. */
#pragma once

#include "analysis/methods/sl-levels.h"

/* How a job of one step, the reader, can miss what a job of the step before writes. All times count from the
 * activation of that writer. */
typedef struct
{
  SlTime activation; /* the reader was activated no later */
  gboolean reached;  /* it can be activated at just that time, and not only before */
  SlTime read;       /* it reads no later */
  SlTime write;      /* it writes no later, or SL_TIME_UNBOUNDED */
} SlHandover;

typedef struct
{
  int task;
  const SlSnapshotGraph *graph;
  SlRange read, write; /* from the activation */
  SlTime least;        /* from a job's read to its write */
  SlTime gap;          /* the longest time to the next activation, or SL_TIME_UNBOUNDED */
  int timebase;        /* steps that share one have known phases; -1 for a sporadic step */
  SlTime offset;       /* in the timebase, below the period */
  SlHandover handover; /* from the step before */
} SlChainStep;

SlHandover sl_find_handover (const SlResult *result, const SlChainStep *writer, const SlChainStep *reader);
/* The longest time from a job's read to its write. */
SlTime sl_find_run_time (const SlResult *result, const SlLevel *levels, const SlChainStep *step);

/* Take any job of the first step, and call stale whatever rests on its read or an earlier one. Sets @stale[i]
 * to a time by which the last stale job of step i is activated, counted from that job's activation, for the
 * phases that are worst for the last step. */
void sl_follow_stale_jobs (const SlChainStep *steps, int n_steps, SlTime *stale);
/* The least time from a read of the first step to a write of the last that rests on it. */
SlTime sl_find_best_latency (const SlChainStep *steps, int n_steps);

/* How many jobs of the first step differ in their phases against the steps of its timebase. 0 where they are
 * too many to try, or the times too long. */
gint64 sl_count_phases (const SlChainStep *steps, int n_steps);

/* Below this, a few times can be added and subtracted. */
#define SL_CHAIN_TIME_LIMIT (G_GINT64_CONSTANT (1) << 60)
