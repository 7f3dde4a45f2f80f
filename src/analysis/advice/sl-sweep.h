/* What if: the bounds while one parameter runs through a range. */
#pragma once

#include "analysis/advice/sl-parameter.h"
#include "analysis/advice/sl-workers.h"

#define SL_SWEEP_DEFAULT_POINTS 41
#define SL_SWEEP_MAX_POINTS 1001

typedef struct
{
  SlParameter parameter;
  gint64 from, to; /* the first is below the second, and no less than the parameter's minimum */
  int n_points;    /* at most; 0 for the default */
  SlWorkers work;
} SlSweepOptions;

typedef struct
{
  SlTime bound, deadline;
} SlSweepSample;

/* One deadline, or one limit of a chain. */
typedef struct
{
  SlDeadline deadline;
  SlSweepSample *samples; /* one for each value */
  gboolean moves;         /* its bound or its deadline is not the same throughout */
  gboolean own;           /* the parameter is part of its graph or its chain */
} SlCurve;

/* Immutable, with its snapshot's indices. */
typedef struct
{
  SlSnapshot *snapshot;
  SlParameter parameter;
  char *description; /* of the parameter */
  int n_values, n_curves;
  gint64 present;
  gint64 *values; /* ascending, with the present one if that is in the range */
  SlCurve *curves;
} SlSweep;

/* Sets the range from what a user typed. An end that is NULL is chosen so that a deadline is likely to be
 * reached. */
gboolean sl_sweep_choose_range (SlSweepOptions *options, const SlSystem *system, const SlSnapshot *snapshot,
                                const char *from, const char *to, GError **error);

/* @snapshot is of @system, which must not change meanwhile. Returns NULL only if it was cancelled. */
SlSweep *sl_sweep_new (const SlSystem *system, const SlSnapshot *snapshot, const SlSweepOptions *options,
                       GCancellable *cancellable);
SlSweep *sl_sweep_ref (const SlSweep *sweep);
void sl_sweep_unref (SlSweep *sweep);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSweep, sl_sweep_unref)

static inline gboolean
sl_sweep_sample_meets (SlSweepSample sample)
{
  return sample.bound != SL_TIME_UNBOUNDED && sample.bound <= sample.deadline;
}

/* Like "Brake", or "Brake › Apply". */
char *sl_curve_get_name (const SlCurve *curve, const SlSnapshot *snapshot);
/* Whether the curve is of the graph or the chain @id. */
gboolean sl_curve_is_of (const SlCurve *curve, const SlSnapshot *snapshot, SlId id);
/* A sentence on where in the range the deadlines are proved. */
char *sl_sweep_describe (const SlSweep *sweep);
