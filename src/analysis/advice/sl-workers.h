/* What all advice shares: long work on all cores, with progress and a way to cancel it. Every answer
 * rests on the default method, which is safe. */
#pragma once

#include "analysis/advice/sl-requirement.h"
#include "analysis/sl-method.h"

/* Zero is the default for every field. The answer never depends on the number of threads. */
typedef struct
{
  int threads;
  SlProgressFunc progress; /* called only on the thread that asked for the work */
  gpointer progress_data;
} SlWorkers;

/* Refuses what a user may have typed wrongly. */
gboolean sl_workers_check (const SlWorkers *work, GError **error);

typedef void SlPieceFunc (int piece, gpointer data);

/* Runs the pieces, unless they are cancelled, and reports their progress between @from and @to. */
void sl_workers_run (const SlWorkers *work, int n_pieces, double from, double to, SlPieceFunc *func,
                     gpointer data, GCancellable *cancellable);

/* The bounds that `analyze` gives, with no explanations. @previous may be NULL. Returns NULL only if it was
 * cancelled. */
SlResult *sl_find_bounds (const SlSnapshot *snapshot, const SlResult *previous, GCancellable *cancellable);
/* The same, but it gives up early, with no bounds, where a graph's bound is heading past its time in
 * @ceilings, or past @pressure times its deadline. It asks no other method, so now and then a bound is above
 * that of sl_find_bounds(). With @wanted, only those graphs are sure to be analysed. */
SlResult *sl_try_bounds_below (const SlSnapshot *snapshot, const SlResult *previous, const double *ceilings,
                               const gboolean *wanted, GCancellable *cancellable);
SlResult *sl_try_bounds (const SlSnapshot *snapshot, const SlResult *previous, double pressure,
                         GCancellable *cancellable);
