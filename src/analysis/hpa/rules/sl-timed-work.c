/* What can run in a timed window: level jobs, and the lower jobs that block. */
#include <string.h>

#include "analysis/hpa/rules/sl-inversion.h"
#include "analysis/hpa/rules/sl-timed-period.h"

/* The window in which a task's jobs count. */
typedef struct
{
  SlExtent extent;
  int inclusive; /* 1 if a job that is released at its very end does */
  gboolean open; /* the task can still be running when it ends */
} Reach;

/* Under arbitration, no job is released quite as soon as its earliest release says. */
static Reach
find_reach (const SlTimedPeriod *period, const SlTimedSolution *solution, gboolean preempts)
{
  gboolean closed = solution->closed || !preempts;

  return (Reach){ preempts ? solution->done : solution->dispatch, closed && period->pe->arbitration == 0,
                  preempts || solution->closed };
}

/* The most activations in [from, to] that are a period apart. */
static inline gint64
count_spaced (SlTime from, SlTime to, SlTime period)
{
  return sl_count_before (to - from + 1, period);
}

/* The other instances of a sporadic graph come a period or more from the one in hand, and need not come at
 * whole times. So for them, a range that is open at both ends has room for one more. */
static gint64
count_sporadic (SlTime period, SlTime from, SlTime to, SlTime last, gboolean inclusive)
{
  SlTime wide = MIN (last, to + !inclusive);

  return count_spaced (from, MIN (wide, -period), period) + (from <= 0 && MIN (last, to) >= 0) +
         (from <= period ? count_spaced (period, MIN (last, to), period) : count_spaced (from, wide, period));
}

static void
add_known (const SlTimedPeriod *period, const SlTimedSolution *solution, const SlLevelTask *task, SlTime from,
           SlTimedWork *work, GArray *parts)
{
  const SlLattice *lattice = task->lattice;
  Reach reach = find_reach (period, solution, task->preempts);
  SlTime end = reach.extent.end + reach.inclusive - 1 - task->earliest, to = MIN (task->last, end);
  gint64 jobs, most;

  from = MAX (MAX (from, task->first), solution->after + 1 - task->latest);
  if (lattice->own && period->premises->graph->sporadic)
    jobs = count_sporadic (lattice->period, from, end, task->last, reach.inclusive);
  else
    jobs = from > to
               ? 0
               : count_spaced (sl_lattice_floor (lattice, from + lattice->step - 1), to, lattice->period);
  if (jobs == 0)
    return;
  most = sl_count_before (reach.extent.length + reach.inclusive + task->latest - task->earliest,
                          task->lattice->period);
  if (task->lattice->own && jobs <= most && from <= 0 && to >= 0 &&
      sl_premises_releases (period->premises, task->task, period->task))
    work->ancestors += task->wcet;
  jobs = MIN (jobs, most);
  work->jobs += jobs;
  work->time += jobs * task->wcet;
  if (parts)
    sl_parts_add (parts, task->task == period->task ? SL_PART_BACKLOG : SL_PART_PREEMPTION, period->task,
                  task->task, jobs, jobs * task->wcet);
}

/* The last job counts only for the time that is left. Behind a gate, and where there is no other phase for it
 * to lose against, it counts @whole. */
static inline void
add_unknown (const SlTimedPeriod *period, const SlTimedSolution *solution, const SlLevelTask *task,
             SlTime activation, gboolean whole, SlTimedWork *work, GArray *parts)
{
  Reach reach = find_reach (period, solution, task->preempts);
  SlTime gap = task->lattice->period, room = reach.extent.length - activation - task->earliest, cut;
  gint64 jobs = sl_count_before (room + reach.inclusive, gap);

  if (jobs > 0 && task->last < SL_TIMED_FAR)
    jobs = MIN (jobs, count_spaced (solution->after + 1 + activation, task->last, gap));
  if (jobs == 0)
    return;
  cut = whole ? 0 : MAX (task->wcet - (room - (jobs - 1) * gap), 0);
  work->jobs += jobs;
  work->time += jobs * task->wcet - cut;
  work->growth += reach.open ? cut : 0;
  if (parts)
    sl_parts_add (parts, SL_PART_PREEMPTION, period->task, task->task, jobs, jobs * task->wcet - cut);
}

/* Of the tasks from @first to before @end, under their worst phase. The number of jobs has a worst phase of
 * its own. */
static SlTimedWork
sum_transaction (const SlTimedPeriod *period, const SlTimedSolution *solution,
                 const SlTransaction *transaction, int first, int end, GArray *parts)
{
  const SlTime *activations = transaction->activations, *worst = activations;
  gboolean whole = period->guard > 0 || transaction->n_phases == 1;
  SlTimedWork most = { 0 }, again = { 0 };

  for (int phase = 0; phase < transaction->n_phases; phase++, activations += transaction->n_tasks)
    {
      SlTimedWork work = { 0 };

      for (int i = first; i < end; i++)
        add_unknown (period, solution, &transaction->tasks[i], activations[i], whole, &work, NULL);
      most.jobs = work.jobs = MAX (most.jobs, work.jobs);
      if (work.time > most.time || (work.time == most.time && work.growth > most.growth))
        {
          most = work;
          worst = activations;
        }
    }
  for (int i = first; parts && i < end; i++)
    add_unknown (period, solution, &transaction->tasks[i], worst[i], whole, &again, parts);
  return most;
}

SlTimedWork
sl_timed_period_work (const SlTimedPeriod *period, const SlTimedSolution *solution, GArray *parts)
{
  const SlTransaction *first = parts ? period->transactions : period->summed;
  SlTimedWork work = { 0 };

  for (const SlTransaction *each = first; each < first + (parts ? period->n_transactions : period->n_summed);
       each++)
    {
      SlTimedWork most = sum_transaction (period, solution, each, 0, each->n_tasks, parts);

      work = (SlTimedWork){ work.time + most.time, work.growth + most.growth, work.jobs + most.jobs };
    }
  for (int i = 0; i < period->n_known; i++)
    add_known (period, solution, &period->tasks[i], -SL_TIMED_FAR, &work, parts);
  period->premises->scratch->effort += period->cost;
  return work;
}

/* The latest finish of a job of @lower that can have started by the end of the range, or -SL_TIMED_FAR. */
static SlTime
find_blocker_end (const SlTimedPeriod *period, const SlLowerTask *lower, SlTime to)
{
  const SlLattice *lattice = lower->lattice;
  SlTime activation = MIN (lower->last, to - lower->start - period->strict);

  if (lattice->step == 0)
    return activation >= lower->first ? SL_TIMED_FAR : -SL_TIMED_FAR;
  if (!lattice->own || !period->premises->graph->sporadic ||
      (activation > -lattice->period && activation < lattice->period))
    activation = sl_lattice_floor (lattice, activation);
  else
    activation += period->strict;
  return activation >= lower->first ? activation + lower->finish : -SL_TIMED_FAR;
}

void
sl_timed_period_block (const SlTimedPeriod *period, SlTimedSolution *solution, GArray *parts)
{
  const SlPremises *premises = period->premises;
  SlArenaMark mark = premises->scratch->arena->top;
  gsize size = period->pe->inherits ? period->pe->n_holders * sizeof (SlTime) : 0;
  SlTime *most = memset (sl_arena_allocate (premises->scratch->arena, size), 0, size);

  solution->blocking = solution->late = 0;
  for (const SlLowerTask *lower = period->lower; lower < period->lower + period->n_lower; lower++)
    {
      SlTime end = find_blocker_end (period, lower, solution->to),
             time = MIN (lower->hold, end - solution->after);

      if (period->pe->inherits)
        most[lower->holder] = MAX (time, 0);
      if (time > solution->blocking)
        {
          solution->blocking = time;
          solution->blocker = lower->task;
        }
      solution->late = MAX (solution->late, MIN (time, end - solution->to));
    }
  if (period->pe->inherits)
    solution->late = solution->blocking = sl_inversion_inherited (premises, period->task, most, parts);
  else
    sl_parts_add_blocking (premises, parts, period->task, solution->blocker, G_MAXINT, solution->blocking);
  premises->scratch->effort += period->n_lower;
  sl_arena_rewind (premises->scratch->arena, mark);
}

/* Under EDF, a job that blocks ties the task, and so belongs to its graph's share. */
static SlTime
tied_blocking (const SlTimedPeriod *period, const SlTimedSolution *solution, int graph, GArray *parts)
{
  const SlClusterTask *tasks = period->premises->tasks;
  SlTime longest = 0;
  int blocker = -1;

  for (const SlLowerTask *lower = period->lower; lower < period->lower + period->n_lower; lower++)
    if (tasks[lower->task].graph == graph && lower->hold > longest &&
        find_blocker_end (period, lower, solution->to) > solution->after)
      {
        longest = lower->hold;
        blocker = lower->task;
      }
  sl_parts_add_blocking (period->premises, parts, period->task, blocker, G_MAXINT, longest);
  return longest;
}

SlTime
sl_timed_period_share (const SlTimedPeriod *period, const SlTimedSolution *solution, const SlLevelTask *first,
                       int n, GArray *parts)
{
  const SlPremises *premises = period->premises;
  const SlTransaction *transaction = period->transactions;
  SlTime release = premises->tasks[period->task].earliest_release;
  SlTimedWork work = { 0 };

  if (first->lattice->step > 0)
    for (const SlLevelTask *task = first; task < first + n; task++)
      add_known (period, solution, task,
                 release + 1 - MIN (premises->latest[task->task].finish, SL_TIMED_FAR), &work, parts);
  else
    {
      for (int high = period->n_transactions; high > 1; high -= high / 2)
        transaction += transaction[high / 2].tasks <= first ? high / 2 : 0;
      work = sum_transaction (period, solution, transaction, (int) (first - transaction->tasks),
                              (int) (first - transaction->tasks) + n, parts);
    }
  if (premises->tasks[period->task].by_deadline)
    work.time += tied_blocking (period, solution, premises->tasks[first->task].graph, parts);
  return work.time;
}

/* The last activation that can have a level job, and whose latest entry is before @time. */
static SlTime
previous_entry (const SlTimedPeriod *period, const SlLevelTask *task, SlTime time)
{
  SlLattice lattice = *task->lattice;
  SlTime activation;

  if (lattice.own && period->premises->graph->sporadic && task->last < -lattice.period)
    lattice.origin = task->last;
  activation = sl_lattice_floor (&lattice, MIN (time - 1 - task->latest, task->last));
  return activation >= task->first ? activation + task->latest : -SL_TIMED_FAR;
}

/* The last start before @time from which one more job of the transaction has its deadline in time. */
static SlTime
previous_deadline (const SlTimedPeriod *period, const SlTransaction *transaction, SlTime time)
{
  const SlTime *activation = transaction->activations;
  SlTime previous = -SL_TIMED_FAR;

  for (int phase = 0; phase < transaction->n_phases; phase++)
    for (const SlLevelTask *task = transaction->tasks; task < transaction->tasks + transaction->n_tasks;
         task++, activation++)
      if (task->last < SL_TIMED_FAR)
        {
          SlTime next = *activation + count_spaced (time + *activation, task->last, task->lattice->period) *
                                          task->lattice->period;

          if (next + task->earliest <= period->longest)
            previous = MAX (previous, task->last - next);
        }
  return previous;
}

static SlTime
previous_blocking (const SlTimedPeriod *period, const SlLowerTask *lower, SlTime time)
{
  const SlTime events[] = { lower->finish, lower->finish - lower->hold, lower->start + period->strict - 1 };
  SlTime previous = lower->first + events[2] < time ? lower->first + events[2] : -SL_TIMED_FAR;

  for (gsize i = 0; i < G_N_ELEMENTS (events) && lower->lattice->step > 0; i++)
    {
      SlTime activation = sl_lattice_floor (lower->lattice, MIN (time - 1 - events[i], lower->last));

      previous = activation >= lower->first ? MAX (previous, activation + events[i]) : previous;
    }
  return previous;
}

SlTime
sl_timed_period_previous (const SlTimedPeriod *period, SlTime time)
{
  SlTime previous = -SL_TIMED_FAR;

  for (int i = 0; i < period->n_known; i++)
    previous = MAX (previous, previous_entry (period, &period->tasks[i], time));
  for (int i = 0; i < period->n_summed && period->premises->tasks[period->task].by_deadline; i++)
    previous = MAX (previous, previous_deadline (period, &period->summed[i], time));
  for (int i = 0; i < period->n_lower; i++)
    previous = MAX (previous, previous_blocking (period, &period->lower[i], time));
  if (period->slots_known)
    {
      SlSlot slot = sl_timetable_find_slot (period->pe->timetable, period->slot_shift + time - 1);
      SlTime start = slot.start - period->slot_shift;

      previous = MAX (previous, start + slot.length < time ? start + slot.length : start);
    }
  period->premises->scratch->effort += period->cost;
  g_assert (previous < time);
  return previous;
}
