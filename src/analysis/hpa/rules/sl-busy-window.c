/* A task's bound as the worst over all times at which its busy period can start. It holds however
 * instances overlap, and is exact for independent tasks. See "The busy window" in docs/analysis.md. */
#include "analysis/hpa/rules/sl-busy-window.h"

#include <string.h>

#include "analysis/hpa/rules/sl-busy-period.h"
#include "analysis/hpa/rules/sl-derivation.h"
#include "analysis/hpa/rules/sl-timed-window.h"

typedef struct
{
  SlBusyStart latest, slowest; /* by finish, and by response */
  SlTime length, shift, blocking;
  int own_blocker;
  SlTime recent_length; /* the longest window up to the slowest start */
  SlTime old_response;  /* the greatest of the starts after that one whose windows are longer */
} Worst;

static void
note_start (const SlBusyPeriod *period, Worst *worst, const SlBusyStart *start)
{
  if (start->finish > worst->latest.finish)
    worst->latest = *start;
  worst->length = MAX (worst->length, start->length);
  if (start->response > worst->slowest.response)
    {
      worst->slowest = *start;
      worst->recent_length = worst->length;
      worst->old_response = 0;
    }
  else if (start->length > worst->recent_length)
    worst->old_response = MAX (worst->old_response, start->response);
  worst->shift = MAX (worst->shift, start->shift);
  worst->blocking = MAX (worst->blocking, start->blocking);
  worst->own_blocker = sl_premises_longer (period->premises, worst->own_blocker, start->own_blocker);
}

/* Whether no busy period that starts by @to can raise the latest finish. */
static gboolean
is_harmless (const SlBusyPeriod *period, SlTime to, const Worst *worst)
{
  return sl_time_add (to, period->longest) <= worst->latest.finish ||
         sl_busy_period_linear_finish (period, to) <= worst->latest.finish;
}

/* Stands for all starts that repeat those already tried. Their windows have any length. */
static void
note_repeats (const SlBusyPeriod *period, Worst *worst)
{
  SlBusyStart start = worst->latest;

  start.response = sl_time_add (start.finish, -period->premises->tasks[period->task].earliest_release);
  note_start (period, worst, &start);
  worst->length = worst->shift = SL_TIME_UNBOUNDED;
}

static void
list_range (const SlBusyStart *start, GArray *ranges)
{
  gboolean solved = start->tried != SL_TIME_UNBOUNDED;
  SlDerivedRange range = { solved ? SL_RANGE_SOLVED : SL_RANGE_LONGEST,
                           0,
                           start->after,
                           solved,
                           { { sl_time_add (start->to, start->tried), start->tried } },
                           start->closed_form };

  g_array_append_val (ranges, range);
}

/* Between two latest entries of the graph's own jobs, the later start is the worse. */
static void
try_starts (SlBusyPeriod *period, Worst *worst, SlDerivation *derivation)
{
  const SlRuleLimits *limits = &period->premises->limits;
  SlTime entry = period->premises->scratch->entries[period->task].latest;
  SlTime first = period->longest == SL_TIME_UNBOUNDED
                     ? G_MININT64 + 1
                     : period->premises->tasks[period->task].earliest_release - period->longest;
  SlTime cycle = period->longest == SL_TIME_UNBOUNDED ? sl_busy_period_cycle (period) : SL_TIME_UNBOUNDED;

  *worst =
      (Worst){ .slowest.response = period->work + period->tail, .length = period->work, .own_blocker = -1 };
  for (SlTime to = entry, tried = 0; to >= first; tried++)
    {
      SlBusyStart start = { MAX (sl_busy_period_previous_entry (period, to), first - 1), to, to };

      if (cycle != SL_TIME_UNBOUNDED && to <= entry - cycle)
        {
          note_repeats (period, worst);
          if (derivation)
            derivation->repeats = cycle;
          return;
        }
      if (tried >= limits->starts || period->steps_left <= 0 ||
          (tried >= (period->cost > limits->cheap_cost ? 1 : limits->cheap_starts) &&
           is_harmless (period, to, worst)))
        {
          start.from = first;
          start.after = first - 1;
        }
      if (sl_busy_period_solve (period, &start))
        note_start (period, worst, &start);
      if (derivation)
        list_range (&start, derivation->ranges);
      to = start.after;
    }
}

static SlTime
latest_end (const SlBusyPeriod *period, const Worst *worst)
{
  return MIN (worst->latest.finish,
              sl_time_add (period->premises->latest[period->task].release, worst->slowest.response));
}

/* There is a split only if the task can be blocked on every path, so that all stretches agree on it. */
static void
split_blocking (const SlPremises *premises, int t, int own_blocker, SlBusyBound *busy)
{
  const SlClusterTask *task = &premises->tasks[t];
  const SlClusterPe *pe = sl_premises_pe (premises, t);
  int blocker = sl_premises_longer (premises, task->second_blocker, own_blocker), graph, place;
  SlTime floor = blocker < 0 ? 0 : premises->tasks[blocker].wcet;

  if (pe->preemptive || !sl_cluster_pe_keeps_lower_out (pe) || task->rival_blocking <= floor ||
      task->rival_blocking > SL_HPA_MAX_TIME)
    return;
  for (int p = 0; p < task->n_predecessors; p++)
    if (premises->tasks[task->predecessors[p]].pe == task->pe)
      return;
  graph = premises->tasks[task->rival_blocker].graph;
  place = premises->rival_places[graph];
  if (place >= premises->n_rivals || premises->rivals[place] != graph)
    return;

  busy->split = (SlSplit){ place, floor, task->rival_blocking - floor, blocker };
  busy->shares[place] = sl_time_add (busy->shares[place], busy->split.excess);
  busy->free_shares[place] = sl_time_add (busy->free_shares[place], busy->split.excess);
  for (int r = place; busy->period_shares && r < 2 * premises->n_rivals; r += premises->n_rivals)
    busy->period_shares[r] = sl_time_add (busy->period_shares[r], busy->split.excess);
}

/* Whether a successor stays within the task's busy period, on a PE that has only priorities. */
static gboolean
has_local_successor (const SlPremises *premises, int t)
{
  const SlClusterTask *task = &premises->tasks[t];

  if (!sl_cluster_pe_is_plain (sl_premises_pe (premises, t)))
    return FALSE;
  for (const int *other = task->group->tasks + task->group->n_tasks - 1; *other > t; other--)
    for (int p = 0;
         p < premises->tasks[*other].n_predecessors && premises->tasks[*other].level >= task->level; p++)
      if (premises->tasks[*other].predecessors[p] == t)
        return TRUE;
  return FALSE;
}

static void
list_shares (const SlBusyPeriod *period, SlTime length, SlTime *shares)
{
  const SlPremises *premises = period->premises;

  for (int r = 0; r < 2 * premises->n_rivals; r++)
    shares[r] = 0;
  for (int d = 0; d < period->n_demands; d++)
    {
      SlShares share = sl_graph_demand_executed (&period->demands[d], length);
      int place = premises->rival_places[period->demands[d].graph];

      shares[place] = period->gated ? share.free.time : share.gated.time;
      shares[premises->n_rivals + place] = share.free.time;
    }
}

/* The longest windows are often those of busy periods that are nearly over when the task is released. */
static void
list_recent_shares (const SlBusyPeriod *period, const Worst *worst, SlTime *shares, SlBusyBound *busy)
{
  if (worst->recent_length >= worst->length || worst->length > SL_HPA_MAX_TIME)
    return;
  busy->recent_length = worst->recent_length;
  busy->old_wait = MAX (worst->old_response - period->work - period->tail, 0);
  list_shares (period, worst->recent_length, busy->recent_shares = shares);
}

static SlBusyBound
bound_by_level (const SlPremises *premises, int task)
{
  SlBusyBound busy;
  SlTime *shares = SL_ARENA_NEW (premises->scratch->arena, SlTime, 4 * premises->n_rivals),
         *free_shares = shares + premises->n_rivals;
  SlTime *period_shares = has_local_successor (premises, task)
                              ? SL_ARENA_NEW (premises->scratch->arena, SlTime, 2 * premises->n_rivals)
                              : NULL;
  gboolean *single = memset (SL_ARENA_NEW (premises->scratch->arena, gboolean, premises->n_rivals), 0,
                             premises->n_rivals * sizeof (gboolean));
  SlArenaMark mark = premises->scratch->arena->top;
  SlBusyPeriod period;
  Worst worst;

  busy = (SlBusyBound){ SL_TIME_UNBOUNDED, SL_TIME_UNBOUNDED, SL_TIME_UNBOUNDED, .shares = shares,
                        .split.rival = -1 };
  if (sl_busy_period_init (&period, premises, task, FALSE))
    {
      try_starts (&period, &worst, NULL);
      busy = (SlBusyBound){ latest_end (&period, &worst),
                            worst.slowest.response,
                            sl_time_add (worst.length, period.tail),
                            worst.shift,
                            sl_time_add (worst.blocking, period.inversion),
                            period.gated,
                            shares,
                            free_shares,
                            single,
                            .split.rival = -1,
                            .latest = worst.latest,
                            .slowest = worst.slowest };
      list_shares (&period, worst.length, shares);
      for (int d = 0; d < period.n_demands; d++)
        single[premises->rival_places[period.demands[d].graph]] =
            premises->tasks[period.demands[d].tasks[0]].group->n_tasks == 1;
      list_recent_shares (&period, &worst, free_shares + premises->n_rivals, &busy);
      if (period_shares && period.longest <= SL_HPA_MAX_TIME)
        list_shares (&period, period.longest, busy.period_shares = period_shares);
      split_blocking (premises, task, worst.own_blocker, &busy);
    }
  sl_arena_rewind (premises->scratch->arena, mark);
  return busy;
}

/* A delay or a gap waits for nothing. */
static SlBusyBound
bound_passing_time (const SlPremises *premises, int task)
{
  SlTime *shares = SL_ARENA_NEW (premises->scratch->arena, SlTime, premises->n_rivals),
         time = premises->tasks[task].wcet;

  for (int r = 0; r < premises->n_rivals; r++)
    shares[r] = 0;
  return (SlBusyBound){ sl_time_add (premises->latest[task].release, time),
                        time,
                        time,
                        .shares = shares,
                        .free_shares = shares,
                        .split.rival = -1 };
}

SlBusyBound
sl_busy_window_bound (const SlPremises *premises, int task)
{
  SlBusyBound busy;

  if (premises->tasks[task].kind != SL_TASK_REAL)
    return bound_passing_time (premises, task);
  busy = bound_by_level (premises, task);
  busy.timed = sl_premises_pe (premises, task)->timed ? sl_timed_window_bound (premises, task) : NULL;
  if (busy.timed)
    {
      busy.response = MIN (busy.response, busy.timed->response);
      busy.finish = MIN (busy.finish, busy.timed->finish);
    }
  return busy;
}

SlTime
sl_busy_window_latest_start (const SlPremises *premises, int task)
{
  SlArenaMark mark = premises->scratch->arena->top;
  SlTime start = SL_TIME_UNBOUNDED;
  SlBusyPeriod period;
  Worst worst;

  if (sl_busy_period_init (&period, premises, task, TRUE))
    {
      try_starts (&period, &worst, NULL);
      start = latest_end (&period, &worst);
    }
  sl_arena_rewind (premises->scratch->arena, mark);
  if (sl_premises_pe (premises, task)->timed)
    start = MIN (start, sl_timed_window_latest_start (premises, task));
  return start;
}

void
sl_busy_window_derive (const SlPremises *premises, int task, gboolean to_start, SlDerivation *derivation)
{
  SlArenaMark mark = premises->scratch->arena->top;
  SlBusyPeriod period;
  Worst worst;

  *derivation = (SlDerivation){ FALSE,
                                FALSE,
                                SL_TIME_UNBOUNDED,
                                SL_TIME_UNBOUNDED,
                                SL_TIME_UNBOUNDED,
                                premises->limits.phases,
                                1,
                                derivation->ranges,
                                derivation->transactions };
  if (sl_busy_period_init (&period, premises, task, to_start))
    {
      try_starts (&period, &worst, derivation);
      derivation->bound = latest_end (&period, &worst);
      derivation->longest = period.longest;
    }
  sl_arena_rewind (premises->scratch->arena, mark);
}

void
sl_busy_window_trace (const SlPremises *premises, int task, gboolean response, GArray *parts)
{
  const SlBusyBound *busy = &sl_premises_proved (premises, task)->busy;
  SlTime time = response ? busy->response : busy->finish - premises->latest[task].release;
  SlArenaMark mark = premises->scratch->arena->top;
  guint first = parts->len;
  SlBusyPeriod period;

  if (premises->tasks[task].kind != SL_TASK_REAL)
    return;
  if (busy->timed &&
      (response ? busy->timed->response == busy->response : busy->timed->finish == busy->finish))
    sl_timed_window_trace (premises, task, response, parts);
  else if (sl_busy_period_init (&period, premises, task, FALSE))
    sl_busy_period_trace (
        &period, response || busy->latest.finish > busy->finish ? &busy->slowest : &busy->latest, parts);
  sl_parts_pad (parts, task, sl_parts_trim (premises, parts, first, time - premises->tasks[task].wcet));
  sl_arena_rewind (premises->scratch->arena, mark);
}

void
sl_busy_window_trace_share (const SlPremises *premises, int task, int rival, SlTime length, GArray *parts)
{
  const SlClusterGroup *group =
      sl_cluster_find_group (premises->cluster, premises->rivals[rival], premises->tasks[task].pe);
  SlArenaMark mark = premises->scratch->arena->top;
  const SlBusyBound *busy = &sl_premises_proved (premises, task)->busy;
  SlGraphDemand demand;

  if (group && sl_graph_demand_init (&demand, premises, group, premises->tasks[task].level))
    sl_graph_demand_trace (&demand, length, !busy->gated, task, parts);
  if (busy->split.rival == rival)
    sl_parts_add (parts, SL_PART_BLOCKING, task, premises->tasks[task].rival_blocker, 1, busy->split.excess);
  sl_arena_rewind (premises->scratch->arena, mark);
}
