/* The paper's families of random systems, and the gap between two methods on them. */
#pragma once

#include "analysis/generator/sl-generate.h"
#include "analysis/sl-method.h"

/* The paper does not say how many PEs of a mixed system are non-preemptive. */
#define SL_MIXED .jitter = TRUE, .non_preemptive = 40

typedef struct
{
  int least, most; /* both 0 for the generator's default */
} SlSizes;

typedef struct
{
  SlGenerateOptions options;
  SlSizes pes, graphs, tasks;
} SlFamily;

/* The sizes of the paper's sweeps. */
#define SL_SWEEP_SIZES .pes = { 5, 10 }, .graphs = { 5, 7 }, .tasks = { 30, 50 }

SlSnapshot *sl_sample_draw (const SlFamily *family, int seed);
SlResult *sl_sample_analyze (const SlSnapshot *snapshot, const char *method);

/* By how many percent one method's bounds exceed another's. */
typedef struct
{
  int wins, ties, losses; /* of the second method */
  int n_unbounded;        /* graphs left out, because one of the two has no bound */
  double least, most, sum;
} SlGap;

void sl_gap_add (SlGap *gap, const SlResult *over, const SlResult *base);
double sl_gap_mean (const SlGap *gap);
