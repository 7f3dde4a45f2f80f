#include "analysis/hpa/rules/sl-busy-period.h"

#include <string.h>

#include "analysis/hpa/rules/sl-inversion.h"

typedef struct
{
  SlTime all;
  SlTime ancestors; /* which certainly run before the task's release */
} OwnPart;

typedef struct
{
  OwnPart free, gated;
} OwnWork;

/* All that can run in a window but the task and what blocks it. */
typedef struct
{
  SlWorkload work;
  SlTime ancestors;
  int gate; /* the demand whose gated jobs are in it; the last is the task's own graph */
} Load;

static const SlGraphDemand *
own_demand (const SlBusyPeriod *period)
{
  return &period->demands[period->n_demands];
}

/* The number of k >= 1 with k * period <= a - b. */
static gint64
count_periods (SlTime a, SlTime b, SlTime period)
{
  guint64 gap = (guint64) a - (guint64) b;

  return a <= b || gap < (guint64) period ? 0
                                          : (gint64) MIN (gap / (guint64) period, (guint64) G_MAXINT64 / 4);
}

static gboolean
is_present (const SlBusyPeriod *period, int other, SlTime from, SlTime end)
{
  const SlPremises *premises = period->premises;

  return premises->scratch->entries[other].latest >= from && premises->tasks[other].earliest_release < end &&
         !sl_busy_period_follows (period, other) && !sl_task_set_has (period->absent, premises->graph, other);
}

/* The jobs of @other from earlier and later instances that can be released in [from, end). A sporadic
 * graph's earlier ones may come sooner still, and its later ones later. */
static gint64
count_other_instances (const SlBusyPeriod *period, int other, SlTime from, SlTime end)
{
  const SlClusterGraph *graph = period->premises->graph;
  SlTime earliest = period->premises->tasks[other].earliest_release,
         latest = period->premises->scratch->entries[other].latest;
  gint64 earlier = count_periods (latest, from, graph->period);
  gint64 later = sl_busy_period_follows (period, other)
                     ? 0
                     : count_periods (end, sl_time_add (earliest, 1), graph->period);

  if (period->gated && period->premises->scratch->entries[other].gates != 0)
    return 0;
  if (latest == SL_TIME_UNBOUNDED)
    return 1; /* it is gated, so it counts once */
  if (earlier > 0 && !graph->sporadic)
    earlier -= count_periods (earliest, end, graph->period);
  if (later > 0 && !graph->sporadic)
    later -= count_periods (from, sl_time_add (latest, 1), graph->period);
  return MAX (earlier, 0) + MAX (later, 0);
}

/* However a sporadic graph's instances lie, they are a period apart. */
static gint64
count_at_most (const SlBusyPeriod *period, int other, SlTime from, SlTime end)
{
  const SlPremises *premises = period->premises;
  SlTime reach;

  if (!premises->graph->sporadic)
    return G_MAXINT64;
  reach = sl_time_add (sl_time_add (end, -from), sl_time_add (premises->scratch->entries[other].latest,
                                                              -premises->tasks[other].earliest_release));
  return reach == SL_TIME_UNBOUNDED ? G_MAXINT64 : sl_count_before (reach, premises->graph->period);
}

static OwnWork
sum_own_work (const SlBusyPeriod *period, const SlBusyStart *start, SlTime length, GArray *parts)
{
  const SlGraphDemand *own = own_demand (period);
  SlTime end = sl_time_add (start->to, sl_time_add (length, period->closed));
  OwnWork work = { { 0, 0 }, { 0, 0 } };

  for (int i = 0; i < own->n_tasks; i++)
    {
      int other = own->tasks[i];
      gboolean present = is_present (period, other, start->from, end);
      gint64 count = present + count_other_instances (period, other, start->from, end);
      gint64 most = i >= own->n_free ? 1
                    : count > 1      ? count_at_most (period, other, start->from, end)
                                     : count;
      SlTime time = sl_time_multiply (MIN (count, most), own->wcets[i]);
      OwnPart *part = i < own->n_free ? &work.free : &work.gated;

      part->all = sl_time_add (part->all, time);
      if (present && count <= most && sl_premises_releases (period->premises, other, period->task))
        part->ancestors = sl_time_add (part->ancestors, own->wcets[i]);
      if (parts)
        sl_parts_add (parts, other == period->task ? SL_PART_BACKLOG : SL_PART_PREEMPTION, period->task,
                      other, time / own->wcets[i], time);
    }
  return work;
}

/* At most one lower job finishes within a busy period, so only one graph has gated jobs in it. */
static Load
sum_load (const SlBusyPeriod *period, const SlBusyStart *start, SlTime length)
{
  OwnWork own = sum_own_work (period, start, length, NULL);
  SlTime gated_work = own_demand (period)->gated_work;
  SlWorkload extra = { MIN (own.gated.all, gated_work), 0 };
  SlTime waiting = MIN (own.gated.all - own.gated.ancestors, gated_work);
  Load load = { { own.free.all, 0 }, own.free.ancestors, period->n_demands };

  for (int d = 0; d < period->n_demands; d++)
    {
      SlShares shares = sl_graph_demand_executed (&period->demands[d], length);
      SlWorkload gated = { shares.gated.time - shares.free.time, shares.gated.growth };

      load.work = (SlWorkload){ sl_time_add (load.work.time, shares.free.time),
                                sl_time_add (load.work.growth, shares.free.growth) };
      if (period->gated || period->demands[d].gated_work == 0)
        continue;
      waiting = MAX (waiting, gated.time);
      if (sl_workload_exceeds (gated, extra))
        {
          extra = gated;
          load.gate = d;
        }
    }
  load.work = (SlWorkload){ sl_time_add (load.work.time, extra.time), MAX (load.work.growth, extra.growth) };
  load.ancestors = sl_time_add (load.ancestors, extra.time - waiting);
  return load;
}

static gboolean
is_released_no_sooner (const SlPremises *premises, int other, int task)
{
  for (int p = 0; p < premises->tasks[task].n_predecessors; p++)
    if (!sl_premises_releases (premises, premises->tasks[task].predecessors[p], other))
      return FALSE;
  return TRUE;
}

static SlTime
find_shift (const SlBusyPeriod *period, const SlBusyStart *start)
{
  const SlGraphDemand *own = own_demand (period);
  SlTime end = MIN (period->premises->latest[period->task].release, sl_time_add (start->to, start->length));
  SlTime shift = 0;

  for (int i = 0; i < own->n_tasks; i++)
    {
      int other = own->tasks[i];
      gint64 count = count_other_instances (period, other, start->from, end);

      count += is_present (period, other, start->from, end) &&
               !is_released_no_sooner (period->premises, other, period->task);
      shift = sl_time_add (shift, sl_time_multiply (count, own->wcets[i]));
    }
  return shift;
}

/* Sets the blocking at the start of the busy period. Of that, @late is the most that can remain at
 * start->to, and @waiting the most from a job that need not be over before the task's release. */
static void
find_blocking (const SlBusyPeriod *period, SlBusyStart *start, SlTime *late, SlTime *waiting)
{
  const SlPremises *premises = period->premises;
  SlTime gap = premises->graph->period;

  start->blocking = *late = *waiting = period->gated ? 0 : premises->tasks[period->task].rival_blocking;
  start->blocker = start->own_blocker = -1;
  for (int i = 0; i < period->n_lower; i++)
    {
      int other = period->lower[i];
      const SlClusterTask *blocker = &premises->tasks[other];
      SlTime hold = sl_busy_period_hold (period, other);
      SlTime finish = premises->latest[other].finish, earlier = sl_time_add (finish, -gap);
      gboolean started = !sl_busy_period_follows (period, other) && blocker->earliest_start <= start->to;
      gboolean next = started && start->to - blocker->earliest_start >= gap;
      gboolean same =
          started && finish > start->after && !sl_task_set_has (period->absent, premises->graph, other);
      SlTime end = next ? SL_TIME_UNBOUNDED : same ? finish : earlier;

      if (period->gated)
        end = sl_premises_releases (premises, other, period->task) ? finish : G_MININT64;
      if (end <= start->after)
        continue;
      start->own_blocker = sl_premises_longer (premises, start->own_blocker, other);
      if (hold > start->blocking)
        {
          start->blocking = hold;
          start->blocker = other;
        }
      *late = MAX (*late, MIN (hold, sl_time_add (end, -start->to)));
      if (!period->gated &&
          (next || earlier > start->after || !sl_premises_releases (premises, other, period->task)))
        *waiting = MAX (*waiting, hold);
    }
}

/* Where the demand grows as fast as the window, no solution lies within that growth, so it is skipped. */
static gboolean
solve_length (SlBusyPeriod *period, SlBusyStart *start, Load *load)
{
  SlTime fixed = sl_time_add (sl_time_add (start->blocking, period->inversion), period->work);
  SlTime limit = sl_time_add (period->longest, -period->tail);

  for (SlTime length = fixed; length <= limit && length != SL_TIME_UNBOUNDED && period->steps_left-- > 0;)
    {
      SlTime sum;

      *load = sum_load (period, start, length);
      sum = sl_time_add (fixed, load->work.time);
      period->premises->scratch->effort += period->cost;
      if (sum < length || (sum == length && !(period->closed && load->work.growth > 0)))
        {
          start->length = sum;
          start->tried = length;
          return TRUE;
        }
      length = sl_time_add (sum, load->work.growth);
    }
  start->length = limit;
  return FALSE;
}

gboolean
sl_busy_period_solve (SlBusyPeriod *period, SlBusyStart *start)
{
  SlTime earliest = period->premises->tasks[period->task].earliest_release;
  SlTime late, waiting, span;
  Load load = { 0 };
  gboolean solved;

  start->tried = start->closed_form = SL_TIME_UNBOUNDED;
  find_blocking (period, start, &late, &waiting);
  solved = solve_length (period, start, &load);
  span = sl_time_add (start->length, period->tail);
  if (sl_time_add (start->to, sl_time_add (start->length, -period->work)) < earliest)
    return FALSE;

  if (solved)
    {
      start->finish = sl_time_add (start->to, sl_time_add (span, late - start->blocking));
      start->response = sl_time_add (span, waiting - start->blocking - load.ancestors);
    }
  else
    {
      start->finish = sl_time_add (start->to, span);
      start->response = span;
    }
  if (!solved || start->from < start->to)
    start->closed_form = sl_busy_period_linear_finish (period, start->to);
  if (start->closed_form < start->finish)
    start->finish = start->closed_form;
  else
    start->closed_form = SL_TIME_UNBOUNDED;
  start->response = MIN (start->response, sl_time_add (MAX (start->finish, 0), -earliest));
  start->shift = span == SL_TIME_UNBOUNDED ? span : MIN (span, find_shift (period, start));
  return TRUE;
}

void
sl_busy_period_trace (const SlBusyPeriod *period, const SlBusyStart *start, GArray *parts)
{
  SlTime length = start->length;
  int gate;
  int blocker = start->blocker >= 0 ? start->blocker : period->premises->tasks[period->task].rival_blocker;

  if (length == SL_TIME_UNBOUNDED)
    length = MAX (0, sl_time_add (start->finish, -start->to));
  sl_parts_add_blocking (period->premises, parts, period->task, blocker, G_MAXINT, start->blocking);
  sl_inversion_any (period->premises, period->task, parts);
  gate = sum_load (period, start, length).gate;
  for (int d = 0; d < period->n_demands; d++)
    sl_graph_demand_trace (&period->demands[d], length, d == gate, period->task, parts);
  sum_own_work (period, start, length, parts);
}

SlTime
sl_busy_period_previous_entry (const SlBusyPeriod *period, SlTime time)
{
  const SlClusterGraph *graph = period->premises->graph;
  const SlGraphDemand *own = own_demand (period);
  SlTime previous = G_MININT64;

  for (int i = 0; i < own->n_tasks; i++)
    {
      int other = own->tasks[i];
      SlTime release = period->premises->scratch->entries[other].latest;
      gint64 back = release >= time ? count_periods (release, time, graph->period) + 1 : 0;

      if (release == SL_TIME_UNBOUNDED)
        continue;
      if (back == 0 &&
          (sl_busy_period_follows (period, other) || sl_task_set_has (period->absent, graph, other)))
        back = 1;
      if (release < time && !graph->sporadic && !sl_busy_period_follows (period, other) &&
          count_periods (time, release + 1, graph->period) > 0)
        back = -count_periods (time, release + 1, graph->period);
      if (back <= 0)
        previous = MAX (previous, release - back * graph->period);
      else if (release >= time)
        previous = MAX (previous, sl_time_add (time + (SlTime) (((guint64) release - (guint64) time) %
                                                                (guint64) graph->period),
                                               -graph->period));
      else
        previous = MAX (previous, release - graph->period);
    }
  return previous;
}

static SlTime
find_longest (SlBusyPeriod *period)
{
  const SlClusterTask *task = &period->premises->tasks[period->task];
  SlTime blocking = task->rival_blocking;
  int reserve = period->steps_left / 3 * 2;

  for (int i = 0; i < period->n_lower; i++)
    blocking = MAX (blocking, sl_busy_period_hold (period, period->lower[i]));
  blocking = sl_time_add (blocking, period->inversion);
  for (SlTime length = sl_time_add (blocking, task->wcet); period->steps_left-- > reserve;)
    {
      SlTime sum = blocking, gated_work = 0;

      for (int d = 0; d <= period->n_demands; d++)
        {
          sum = sl_time_add (sum, sl_graph_demand_entered (&period->demands[d], period->premises,
                                                           sl_time_add (length, task->wcet == 0)));
          gated_work = MAX (gated_work, period->demands[d].gated_work);
        }
      sum = sl_time_add (sum, gated_work);
      period->premises->scratch->effort += period->cost;
      if (sum <= length)
        return length;
      length = sum;
    }
  return SL_TIME_UNBOUNDED;
}

/* A lower job cannot be dispatched within the busy period. If it finishes before the task's release,
 * all that precedes it is over before the busy period. */
static void
survey_lower_tasks (SlBusyPeriod *period)
{
  const SlPremises *premises = period->premises;
  const SlClusterTask *task = &premises->tasks[period->task];
  const SlClusterPe *pe = sl_premises_pe (premises, period->task);
  gsize words = ((gsize) premises->graph->n_tasks + 63) / 64;

  period->lower = SL_ARENA_NEW (premises->scratch->arena, int, task->group->n_tasks);
  period->absent =
      memset (SL_ARENA_NEW (premises->scratch->arena, guint64, words), 0, words * sizeof (guint64));
  for (int i = 0; i < task->group->n_tasks; i++)
    {
      int other = task->group->tasks[i];

      if (premises->tasks[other].level >= task->level)
        continue;
      if (!pe->preemptive || (!pe->inherits && sl_busy_period_hold (period, other) > 0))
        period->lower[period->n_lower++] = other;
      if (sl_cluster_pe_keeps_lower_out (pe) && sl_premises_releases (premises, other, period->task))
        for (gsize word = 0; word < words; word++)
          period->absent[word] |= premises->tasks[other].before_start[word];
    }
}

gboolean
sl_busy_period_init (SlBusyPeriod *period, const SlPremises *premises, int task, gboolean to_start)
{
  const SlClusterTask *victim = &premises->tasks[task];
  const SlClusterPe *pe = &premises->cluster->pes[victim->pe];

  *period = (SlBusyPeriod){
    .premises = premises, .task = task, .closed = TRUE, .steps_left = premises->limits.busy_steps
  };
  if (!to_start)
    {
      period->tail = sl_premises_tail (premises, task);
      period->work = victim->wcet - period->tail;
      period->closed = sl_premises_is_closed (premises, task);
    }
  if (victim->fill == SL_FILL_OVERLOAD || (sl_cluster_pe_has_gate (pe) && victim->level_load > 1) ||
      premises->latest[task].release == SL_TIME_UNBOUNDED)
    return FALSE;

  period->demands = SL_ARENA_NEW (premises->scratch->arena, SlGraphDemand, pe->n_groups);
  for (int g = 0; g < pe->n_groups; g++)
    if (&pe->groups[g] != victim->group && pe->groups[g].top_level >= victim->level)
      {
        if (!sl_graph_demand_init (&period->demands[period->n_demands], premises, &pe->groups[g],
                                   victim->level))
          return FALSE;
        period->n_demands += period->demands[period->n_demands].n_tasks > 0;
      }
  if (!sl_graph_demand_init (&period->demands[period->n_demands], premises, victim->group, victim->level))
    return FALSE;
  for (int d = 0; d <= period->n_demands; d++)
    period->cost += period->demands[d].n_tasks * period->demands[d].n_phases;
  period->gated = premises->scratch->entries[task].gates != 0;
  period->inversion = sl_inversion_any (premises, task, NULL);
  survey_lower_tasks (period);
  period->longest = find_longest (period);
  /* Lemma 15 needs a demand that grows by no more than the load, and a distance lets it catch up later. */
  for (int d = 0; d <= period->n_demands && period->longest == SL_TIME_UNBOUNDED; d++)
    period->demands[d].distances = NULL;
  return TRUE;
}
