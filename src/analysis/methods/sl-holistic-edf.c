/* Busy windows under EDF, after Spuri (1996). A window holds the interrupts, and the jobs whose deadlines are
 * no later than that of the job under analysis. */
#include "analysis/methods/sl-holistic.h"

/* Below this, the sums and differences of a few times fit. */
#define TIME_LIMIT (G_GINT64_CONSTANT (1) << 60)

/* The earliest deadline of a job of @t that is released in a window, from the window's opening. */
static SlTime
first_deadline (const SlStep *step, int t)
{
  return sl_snapshot_due (step->snapshot, t) - step->bounds[t].release.latest;
}

static gboolean
has_short_times (const SlStep *step, int t)
{
  return sl_snapshot_due (step->snapshot, t) <= TIME_LIMIT && step->bounds[t].release.latest <= TIME_LIMIT &&
         step->snapshot->graphs[step->snapshot->tasks[t].graph].period <= TIME_LIMIT;
}

/* The jobs of @t that are due by @deadline. Lowers @next to the next deadline at which there are more. */
static gint64
count_due (const SlStep *step, int t, SlTime deadline, SlTime *next)
{
  SlTime period = step->snapshot->graphs[step->snapshot->tasks[t].graph].period;
  gint64 count = MAX (sl_floor_divide (deadline - first_deadline (step, t), period) + 1, 0);

  *next = MIN (*next, first_deadline (step, t) + count * period);
  return count;
}

SlTime
sl_holistic_edf_finish (SlStep *step)
{
  const SlSnapshotPe *pe = &step->snapshot->pes[step->snapshot->tasks[step->task].pe];
  SlLevelWindow *window = &step->window;
  g_autofree SlSupply *supply = pe->cycle > 0 ? sl_supply_new (pe, 1, 1) : NULL;
  g_autofree gint64 *most = g_new (gint64, window->n_rivals + 1);
  const SlServedWindow served = { window, supply, most };
  SlTime cycle = supply ? sl_served_window_cycle (&served) : step->cycle;
  SlTime blocking = sl_time_add (window->blocking, step->level->peer_blocking);
  SlTime first = first_deadline (step, step->task), length = 0, finish = 0;
  gboolean fits = cycle <= TIME_LIMIT && has_short_times (step, step->task);

  for (int i = 0; i < window->n_rivals; i++)
    fits &= has_short_times (step, step->rivals[i]);
  if (!fits)
    return SL_TIME_UNBOUNDED;

  /* A later deadline only adds jobs, so each window is at least as long as the one before. */
  for (SlTime deadline = first, next; deadline < first + cycle; deadline = next)
    {
      SlTime activation = deadline - sl_snapshot_due (step->snapshot, step->task), own;

      next = SL_TIME_UNBOUNDED;
      own = sl_time_multiply (count_due (step, step->task, deadline, &next), window->own.wcet);
      for (int i = 0; i < window->n_rivals; i++)
        most[i] = step->snapshot->tasks[step->rivals[i]].interrupt
                      ? G_MAXINT64
                      : count_due (step, step->rivals[i], deadline, &next);
      length = sl_served_window_solve (&served, sl_time_add (blocking, own), length);
      if (length == SL_TIME_UNBOUNDED)
        return SL_TIME_UNBOUNDED;
      finish = MAX (finish, sl_time_add (length, -activation));
    }
  return finish;
}
