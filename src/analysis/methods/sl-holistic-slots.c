/* Busy windows on a PE that runs only within its slots. */
#include "analysis/methods/sl-holistic.h"

static SlTime
time_for (const SlServedWindow *self, SlTime work, gboolean closed)
{
  if (!self->supply)
    return work;
  if (!closed)
    return sl_supply_time (self->supply, work);

  /* A unit is served from its beginning to its end, but a gate is missed just after a portion's beginning. */
  return sl_time_add (sl_supply_time (self->supply, sl_time_add (work, 1)),
                      self->window->preemptive ? -1 : self->lead);
}

static SlTime
size_of (const SlServedWindow *self, const SlStream *stream)
{
  return self->counts_jobs ? MIN (stream->wcet, 1) : stream->wcet;
}

static gboolean
pay_for_round (const SlServedWindow *self)
{
  return (self->window->effort -= self->window->n_rivals + 1 + (self->supply ? self->supply->n_slots : 0)) >=
         0;
}

SlTime
sl_served_window_solve (const SlServedWindow *self, SlTime work, SlTime length)
{
  const SlLevelWindow *window = self->window;
  gboolean closed = sl_level_window_is_closed (window);

  while (length != SL_TIME_UNBOUNDED && pay_for_round (self))
    {
      SlTime demand = work, needed;

      for (int i = 0; i < window->n_rivals; i++)
        {
          gint64 count = sl_stream_count (&window->rivals[i], sl_time_add (length, window->grace), closed);

          count = self->most ? MIN (count, self->most[i]) : count;
          demand = sl_time_add (demand, sl_time_multiply (count, size_of (self, &window->rivals[i])));
        }
      needed = time_for (self, demand, closed);
      if (needed <= length)
        return length;
      length = needed;
    }
  return SL_TIME_UNBOUNDED;
}

SlTime
sl_served_window_cycle (const SlServedWindow *self)
{
  const SlLevelWindow *window = self->window;
  SlTime length = 1;

  while (length != SL_TIME_UNBOUNDED && pay_for_round (self))
    {
      SlTime demand = 0, needed;

      for (int i = 0; i <= window->n_rivals; i++)
        {
          const SlStream *stream = i < window->n_rivals ? &window->rivals[i] : &window->own;

          demand = sl_time_add (
              demand, sl_time_multiply (sl_ceil_divide (length, stream->period), size_of (self, stream)));
        }
      needed = time_for (self, demand, FALSE);
      if (needed <= length)
        return length;
      length = needed;
    }
  return SL_TIME_UNBOUNDED;
}

static gboolean
can_carry (const SlServedWindow *self)
{
  const SlLevelWindow *window = self->window;
  g_autofree SlLoadTerm *terms = g_new (SlLoadTerm, window->n_rivals + 2);

  terms[0] = (SlLoadTerm){ self->supply->cycle - self->supply->n_portions, self->supply->cycle };
  terms[1] = (SlLoadTerm){ size_of (self, &window->own), window->own.period };
  for (int i = 0; i < window->n_rivals; i++)
    terms[i + 2] = (SlLoadTerm){ size_of (self, &window->rivals[i]), window->rivals[i].period };
  return self->supply->n_portions > 0 && sl_terms_fill (terms, window->n_rivals + 2) != SL_FILL_OVERLOAD;
}

/* The most that a job can finish after its latest release. @blocking is in portions. */
static SlTime
find_delay (const SlServedWindow *self, SlTime blocking)
{
  const SlStream *own = &self->window->own;
  gboolean closed = sl_level_window_is_closed (self->window);
  SlTime cycle = sl_served_window_cycle (self), delay = 0, length = 0;

  if (cycle == SL_TIME_UNBOUNDED)
    return SL_TIME_UNBOUNDED;
  for (gint64 job = 1; job <= (own->wcet == 0 ? 1 : sl_ceil_divide (cycle, own->period)); job++)
    {
      SlTime work = sl_time_add (blocking, sl_time_multiply (job - closed, size_of (self, own)));

      length = sl_served_window_solve (self, work, length);
      if (length == SL_TIME_UNBOUNDED)
        return SL_TIME_UNBOUNDED;
      delay = MAX (delay, sl_time_add (length - (job - 1) * own->period, closed ? own->wcet : 0));
    }
  return delay;
}

/* Where the effort runs out, the time in which the PE is closed is one more rival. */
static SlTime
find_rough_delay (const SlServedWindow *self)
{
  SlLevelWindow window = *self->window;
  g_autofree SlStream *rivals = g_new (SlStream, window.n_rivals + 1);

  for (int i = 0; i < window.n_rivals; i++)
    rivals[i] = window.rivals[i];
  rivals[window.n_rivals++] =
      (SlStream){ self->supply->cycle - self->supply->n_portions, self->supply->cycle };
  window.rivals = rivals;
  return sl_level_window_delay (&window, SL_TIME_UNBOUNDED);
}

static SlTime
find_suspended_delay (SlStep *step, const SlSnapshotPe *pe)
{
  g_autofree SlSupply *supply = sl_supply_new (pe, 1, 1);
  const SlServedWindow served = { &step->window, supply };
  SlTime delay = find_delay (&served, step->window.blocking);

  return delay == SL_TIME_UNBOUNDED ? find_rough_delay (&served) : delay;
}

/* A gate stays idle for less than the longest job of the level at the end of each slot. A slot therefore
 * starts more work than its length less that job, and as many jobs as it holds of that job. */
static SlTime
find_gated_delay (SlStep *step, const SlSnapshotPe *pe, SlTroubleKind *trouble)
{
  SlTime stated = step->snapshot->tasks[step->task].blocking;
  SlTime guard = MAX (step->window.own.wcet, 1), delay = SL_TIME_UNBOUNDED;

  for (int i = 0; i < step->window.n_rivals; i++)
    guard = MAX (guard, step->window.rivals[i].wcet);
  *trouble = SL_TROUBLE_SLOTS;
  for (int counts_jobs = 0; counts_jobs < 2; counts_jobs++)
    {
      g_autofree SlSupply *supply = sl_supply_new (pe, counts_jobs ? guard : 1, guard);
      const SlServedWindow served = { &step->window, supply, NULL, counts_jobs,
                                      sl_time_add (step->window.blocking, -stated) };
      SlTime found;

      if (!can_carry (&served))
        continue;
      found = find_delay (&served, counts_jobs ? sl_ceil_divide (stated, guard) : stated);
      delay = MIN (delay, found);
      *trouble = step->window.effort < 0 ? SL_TROUBLE_EFFORT : SL_TROUBLE_NONE;
    }
  return delay;
}

SlTime
sl_holistic_slots_finish (SlStep *step, SlTroubleKind *trouble)
{
  const SlSnapshotPe *pe = &step->snapshot->pes[step->snapshot->tasks[step->task].pe];
  SlTime delay =
      step->window.preemptive ? find_suspended_delay (step, pe) : find_gated_delay (step, pe, trouble);

  return sl_time_add (step->bounds[step->task].release.latest, delay);
}
