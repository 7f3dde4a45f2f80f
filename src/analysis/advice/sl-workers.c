#include "analysis/advice/sl-workers.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/search/sl-parallel.h"
#include "model/sl-error.h"

#define MAX_THREADS 1024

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
  return sl_try_bounds (snapshot, previous, NULL, INFINITY, cancellable);
}

SlResult *
sl_try_bounds (const SlSnapshot *snapshot, const SlResult *previous, const gboolean *watched, double pressure,
               GCancellable *cancellable)
{
  g_autofree SlTime *ceilings = g_new (SlTime, snapshot->n_graphs);
  const SlAnalysisOptions options = { .previous = previous, .bounds_only = TRUE, .ceilings = ceilings };

  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      double ceiling = pressure * (double) MAX (snapshot->graphs[g].deadline, 1);

      ceilings[g] = (!watched || watched[g]) && ceiling < 0x1p52 ? (SlTime) ceiling : SL_TIME_UNBOUNDED;
    }
  return sl_analyze (snapshot, NULL, &options, cancellable);
}

/* Times above 2^53 round, which must not carry a miss across 1. */
static double
share_of (SlTime bound, SlTime deadline)
{
  double share = (double) bound / (double) MAX (deadline, 1);

  if (bound == SL_TIME_UNBOUNDED)
    return INFINITY;
  return bound > deadline ? MAX (share, nextafter (1, 2)) : share;
}

double
sl_graph_pressure (const SlResult *result, int g, int *task)
{
  const SlSnapshotGraph *graph = &result->snapshot->graphs[g];
  double pressure = share_of (result->graphs[g].wcrt, graph->deadline);
  int tightest = -1;

  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      SlTime deadline = result->snapshot->tasks[t].deadline;
      double share = deadline == SL_TIME_NONE ? 0 : share_of (result->tasks[t].finish.latest, deadline);

      if (share > pressure)
        {
          pressure = share;
          tightest = t;
        }
    }
  if (task)
    *task = tightest;
  return pressure;
}
