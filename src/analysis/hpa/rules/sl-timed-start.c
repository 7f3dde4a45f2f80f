/* The end of a timed window, for one range of starts. */
#include "analysis/hpa/rules/sl-timed-period.h"

/* Behind a gate, a backlog is measured both by its work and by its jobs, and the sooner end holds. */
static int
list_backlogs (const SlTimedPeriod *period, SlTime work, gint64 jobs, SlBacklog *backlogs)
{
  backlogs[0] = (SlBacklog){ work, MAX (period->guard, 1), 1 };
  backlogs[1] = (SlBacklog){ jobs, 1, period->guard };
  return period->guard > 0 && period->premises->tasks[period->task].stated_blocking == 0 ? 2 : 1;
}

SlTime
sl_timed_period_wait (const SlTimedPeriod *period, SlTime blocking, SlTimedWork work, gboolean closed)
{
  const SlTimetable *timetable = period->pe->timetable;
  SlTime amount = work.time + period->premises->tasks[period->task].stated_blocking, wait = SL_TIME_UNBOUNDED;
  SlBacklog backlogs[2];

  if (!timetable || (!closed && amount + blocking == 0))
    return amount + blocking;
  if (period->pe->preemptive || !closed)
    return sl_time_add (
        sl_timetable_longest_wait (timetable, 0, (SlBacklog){ amount + blocking - !closed, 1, 1 }), !closed);
  for (int i = list_backlogs (period, amount, work.jobs, backlogs) - 1; i >= 0; i--)
    wait = MIN (wait, sl_timetable_longest_wait (timetable, period->guard + blocking, backlogs[i]));
  return wait;
}

/* From a start at a known time of the slots. Behind a gate, a job that blocks starts and ends in one slot.
 */
static SlTime
serve_in_slots (const SlTimedPeriod *period, SlTime start, SlTime blocking, SlTimedWork work, gboolean closed)
{
  const SlTimetable *timetable = period->pe->timetable;
  SlTime amount = work.time + period->premises->tasks[period->task].stated_blocking;
  SlTime from = period->slot_shift + start, end = SL_TIME_UNBOUNDED;
  SlBacklog backlogs[2];

  if (period->pe->preemptive)
    end = closed ? sl_timetable_dispatch (timetable, from, (SlBacklog){ amount + blocking, 1, 1 })
                 : sl_timetable_finish (timetable, from, amount + blocking);
  else
    {
      SlSlot slot = sl_timetable_find_slot (timetable, from);

      if (from > slot.start || !period->strict)
        from = MAX (from, MIN (from + blocking, slot.start + slot.length));
      for (int i = list_backlogs (period, amount, work.jobs, backlogs) - 1; i >= 0; i--)
        end = MIN (end, sl_timetable_dispatch (timetable, from, backlogs[i]));
    }
  return sl_time_add (end, -period->slot_shift);
}

SlExtent
sl_timed_period_serve (const SlTimedPeriod *period, const SlTimedSolution *solution, SlTimedWork work,
                       gboolean closed)
{
  SlTime length, end, from = solution->after;

  if (!period->slots_known)
    {
      length = sl_timed_period_wait (period, solution->blocking, work, closed);
      end = solution->late < solution->blocking ? sl_timed_period_wait (period, solution->late, work, closed)
                                                : length;
      return (SlExtent){ sl_time_add (solution->to, end), length };
    }

  /* Within one slot of a preemptive PE, a later start gets no more in the same length. */
  if (period->pe->preemptive)
    {
      SlSlot slot = sl_timetable_find_slot (period->pe->timetable, period->slot_shift + solution->after);

      from = period->slot_shift + solution->to <= slot.start + slot.length ? solution->to : from;
    }
  length = serve_in_slots (period, solution->to, solution->blocking, work, closed);
  end = solution->late < solution->blocking
            ? serve_in_slots (period, solution->to, solution->late, work, closed)
            : length;
  length = sl_time_add (length, -from);
  if (from < solution->to && period->n_transactions > 0)
    length = MIN (length, sl_timed_period_wait (period, solution->blocking, work, closed));
  return (SlExtent){ end, length };
}

/* Lengthens the window until it holds the level jobs and @own more. Where the work grows as fast as the
 * window, no solution lies within that growth, so it is skipped. It stops early once the window reaches
 * @enough. */
static gboolean
settle (const SlTimedPeriod *period, SlTimedSolution *solution, SlTime own, SlTime enough, SlTimedWork *work)
{
  for (int step = 0; step < period->premises->limits.busy_steps / 3 && solution->done.end < enough; step++)
    {
      SlExtent *done = &solution->done, needed;

      if (solution->closed)
        solution->dispatch = *done;
      *work = sl_timed_period_work (period, solution, NULL);
      work->time += own;
      needed = sl_timed_period_serve (period, solution, *work, solution->closed);
      if (needed.end <= done->end && needed.length <= done->length &&
          !(solution->closed && work->growth > 0 && needed.length == done->length))
        {
          solution->reached = needed;
          return TRUE;
        }
      if (work->growth > 0)
        needed = sl_timed_period_serve (
            period, solution, (SlTimedWork){ work->time + work->growth, 0, work->jobs }, solution->closed);
      if (needed.length > 2 * SL_HPA_MAX_TIME || needed.end > 4 * SL_HPA_MAX_TIME)
        break;
      *done = (SlExtent){ MAX (needed.end, done->end), MAX (needed.length, done->length) };
    }
  return FALSE;
}

gboolean
sl_timed_period_solve (const SlTimedPeriod *period, SlTimedSolution *solution, gboolean to_start)
{
  const SlClusterTask *task = &period->premises->tasks[period->task];
  gboolean closed = to_start || sl_premises_is_closed (period->premises, period->task);
  gboolean needs_start = closed || task->threshold != G_MININT, settled = FALSE;
  SlTime tail = to_start ? 0 : sl_premises_tail (period->premises, period->task);
  SlTimedWork work = { 0 };

  sl_timed_period_block (period, solution, NULL);
  solution->closed = TRUE;
  solution->done = (SlExtent){ solution->to, 0 };
  if (needs_start || solution->to < task->earliest_release)
    settled = settle (period, solution, 0, needs_start ? SL_TIME_UNBOUNDED : task->earliest_release, &work);
  if (settled && solution->reached.end < task->earliest_release)
    return FALSE;
  if (!closed && (settled || !needs_start))
    {
      solution->closed = FALSE;
      settled = settle (period, solution, task->wcet, SL_TIME_UNBOUNDED, &work);
    }

  solution->work = work.time;
  solution->finish = solution->response = SL_TIME_UNBOUNDED;
  if (settled)
    {
      solution->finish = solution->reached.end + tail;
      solution->response = MIN (solution->reached.length + tail - (period->guard > 0 ? 0 : work.ancestors),
                                solution->finish - task->earliest_release);
    }
  return TRUE;
}
