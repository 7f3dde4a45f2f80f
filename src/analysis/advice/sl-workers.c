#include "analysis/advice/sl-workers.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/search/sl-parallel.h"
#include "model/sl-error.h"

#define MAX_THREADS 1024

/* The features whose rules advice keeps when it changes a system. What another can affect gets no bound, and
 * so no advice. */
#define COVERED                                                                                              \
  (SL_FEATURE_SWITCH | SL_FEATURE_INTERRUPT | SL_FEATURE_NO_PREEMPTION | SL_FEATURE_COOPERATIVE |            \
   SL_FEATURE_CEILING | SL_FEATURE_INHERITANCE | SL_FEATURE_SPIN | SL_FEATURE_BLOCKING | SL_FEATURE_CLOCK |  \
   SL_FEATURE_DELAY | SL_FEATURE_SLOTS | SL_FEATURE_EDF | SL_FEATURE_LET | SL_FEATURE_MAX_GAP |              \
   SL_FEATURE_PACED | SL_FEATURE_CHAIN)

typedef struct
{
  const SlWorkers *work;
  int n_pieces, n_done;
  double from, to;
  SlPieceFunc *func;
  gpointer data;
  GCancellable *cancellable;
} Run;

gboolean
sl_workers_check (const SlWorkers *work, GError **error)
{
  return (work->threads >= 0 && work->threads <= MAX_THREADS) ||
         sl_fail (error, SL_ERROR_INVALID, _ ("--threads takes a number from 1 to %d, or 0 for all cores."),
                  MAX_THREADS);
}

static void
run_piece (int piece, gboolean on_caller, gpointer data)
{
  Run *run = data;
  int n_done;

  if (g_cancellable_is_cancelled (run->cancellable))
    return;
  run->func (piece, run->data);
  n_done = g_atomic_int_add (&run->n_done, 1) + 1;
  if (on_caller && run->work->progress)
    run->work->progress (run->from + (run->to - run->from) * n_done / (run->n_pieces + 1),
                         run->work->progress_data);
}

void
sl_workers_run (const SlWorkers *work, int n_pieces, double from, double to, SlPieceFunc *func, gpointer data,
                GCancellable *cancellable)
{
  Run run = { work, n_pieces, 0, from, to, func, data, cancellable };

  sl_parallel_for (n_pieces, work->threads > 0 ? work->threads : (int) g_get_num_processors (), run_piece,
                   &run);
  if (work->progress)
    work->progress (to, work->progress_data);
}

SlResult *
sl_find_bounds (const SlSnapshot *snapshot, const SlResult *previous, GCancellable *cancellable)
{
  return sl_try_bounds_below (snapshot, previous, NULL, NULL, cancellable);
}

SlResult *
sl_try_bounds_below (const SlSnapshot *snapshot, const SlResult *previous, const double *ceilings,
                     const gboolean *wanted, GCancellable *cancellable)
{
  g_autofree SlTime *times = ceilings ? g_new (SlTime, snapshot->n_graphs) : NULL;
  const SlAnalysisOptions options = { .previous = previous,
                                      .bounds_only = TRUE,
                                      .ceilings = times,
                                      .wanted = wanted,
                                      .threads = 1,
                                      .uncovered = ~(SlFeatures) COVERED };

  for (int g = 0; times && g < snapshot->n_graphs; g++)
    times[g] = ceilings[g] < 0x1p52 ? (SlTime) ceilings[g] : SL_TIME_UNBOUNDED;
  return sl_analyze (snapshot, NULL, &options, cancellable);
}

SlResult *
sl_try_bounds (const SlSnapshot *snapshot, const SlResult *previous, double pressure,
               GCancellable *cancellable)
{
  g_autofree double *ceilings = g_new (double, snapshot->n_graphs);

  for (int g = 0; g < snapshot->n_graphs; g++)
    ceilings[g] = pressure * (double) MAX (snapshot->graphs[g].deadline, 1);
  return sl_try_bounds_below (snapshot, previous, ceilings, NULL, cancellable);
}
