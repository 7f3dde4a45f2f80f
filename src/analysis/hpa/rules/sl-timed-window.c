/* The worst over all cases, and over ranges that cover every start of the busy period. Any such cover is
 * safe. */
#include "analysis/hpa/rules/sl-timed-window.h"

#include "analysis/hpa/rules/sl-inversion.h"
#include "analysis/hpa/rules/sl-timed-period.h"

typedef struct
{
  SlTimedPeriod period;
  gboolean to_start;
  gint64 instance;
  gint64 last_effort;
  int free_ranges; /* that are left in this case */
  SlTimedBound bound;
  SlDerivation *derivation; /* or NULL */
} Search;

/* The time in the window in which the PE runs none of the work that is counted. */
static SlTime
closed_time (const SlTimedPeriod *period, const SlTimedSolution *solution, SlTime length, SlTime blocking)
{
  return MAX (length - blocking - solution->work - period->premises->tasks[period->task].stated_blocking, 0);
}

static void
note_share (Search *search, int graph, SlTime time, const SlTimedStart *start)
{
  SlTimedShare *share = &search->bound.shares[search->period.premises->rival_places[graph]];

  if (time > share->time)
    *share = (SlTimedShare){ time, *start };
}

static void
note_shares (Search *search, const SlTimedSolution *solution, const SlTimedStart *start)
{
  const SlTimedPeriod *period = &search->period;
  const SlClusterTask *tasks = period->premises->tasks;

  for (int i = 0, n; i < period->n_tasks; i += n)
    {
      const SlLevelTask *first = &period->tasks[i];

      n = sl_timed_period_count_siblings (period, first);
      if (!first->lattice->own)
        note_share (search, tasks[first->task].graph,
                    sl_timed_period_share (period, solution, first, n, NULL), start);
    }
  period->premises->scratch->effort += period->n_tasks;
  if (period->pe->timetable)
    note_share (search, tasks[period->pe->gap].graph,
                period->pe->preemptive
                    ? closed_time (period, solution, solution->reached.length, solution->blocking)
                    : SL_TIME_UNBOUNDED,
                start);
}

static void
note_solution (Search *search, const SlTimedSolution *solution)
{
  SlTimedStart start = { search->instance, search->period.all_ties, solution->after,
                         solution->to,     solution->finish,        solution->response };

  if (start.finish > search->bound.latest.finish)
    search->bound.latest = start;
  if (start.response > search->bound.slowest.response)
    search->bound.slowest = start;
  if (search->bound.shares && start.finish != SL_TIME_UNBOUNDED)
    note_shares (search, solution, &start);
}

/* Where to split a range, or its own beginning for nowhere. It is split where the jobs change, and behind a
 * gate also between, since the length of the window depends on the start.  */
static SlTime
find_split (const Search *search, const SlTimedSolution *solution)
{
  const SlTimedPeriod *period = &search->period;
  gboolean raises = solution->finish > search->bound.latest.finish;
  SlTime middle = solution->to - (solution->to - solution->after) / 2, previous;

  if (middle == solution->to || period->premises->scratch->effort > search->last_effort ||
      (!raises && search->free_ranges <= 0))
    return solution->after;
  previous = sl_timed_period_previous (period, solution->to);
  if (previous <= solution->after)
    return raises && period->slots_known && period->guard > 0 && period->n_transactions > 0 ? middle
                                                                                            : solution->after;
  if (previous <= middle)
    return previous;
  previous = sl_timed_period_previous (period, middle + 1);
  return previous > solution->after ? previous : middle;
}

static void
list_range (const Search *search, const SlTimedSolution *solution, SlRangeKind kind)
{
  SlDerivedRange range = { kind, search->instance, solution->after, .closed_form = SL_TIME_UNBOUNDED };

  if (!search->derivation)
    return;
  if (!solution->closed && search->period.premises->tasks[search->period.task].threshold != G_MININT)
    range.windows[range.n_windows++] = solution->dispatch;
  range.windows[range.n_windows++] = solution->done;
  g_array_append_val (search->derivation->ranges, range);
}

static void
list_choices (const SlTimedPeriod *period, SlDerivation *derivation)
{
  const SlCluster *cluster = period->premises->cluster;

  derivation->longest = period->longest;
  derivation->repeats = period->repeats;
  derivation->n_cases = period->n_cases;
  for (const SlTransaction *each = period->transactions; each < period->transactions + period->n_transactions;
       each++)
    {
      derivation->phases = MAX (derivation->phases, each->n_phases);
      if (cluster->graphs[cluster->tasks[each->tasks->task].graph].clock < 0)
        continue;
      for (int i = 0; i < each->n_tasks; i += sl_timed_period_count_siblings (period, &each->tasks[i]))
        g_array_append_val (derivation->transactions, cluster->tasks[each->tasks[i].task].graph);
      g_array_append_vals (derivation->transactions, &(int){ -1 }, 1);
    }
}

/* Each call halves the range or takes off its last piece, so the depth is at most about a hundred. */
static void
explore (Search *search, SlTime after, SlTime to)
{
  SlTimedSolution solution = { after, to };
  SlTime split;

  if (search->bound.latest.finish == SL_TIME_UNBOUNDED)
    return;
  if (!sl_timed_period_solve (&search->period, &solution, search->to_start))
    {
      list_range (search, &solution, SL_RANGE_IMPOSSIBLE);
      return;
    }
  search->free_ranges--;
  split = find_split (search, &solution);
  if (split == after)
    {
      note_solution (search, &solution);
      list_range (search, &solution, SL_RANGE_SOLVED);
      return;
    }
  explore (search, split, to);
  explore (search, after, split);
}

static gint64
find_effort (const SlTimedPeriod *period)
{
  const SlRuleLimits *limits = &period->premises->limits;

  if (!period->premises->tasks[period->task].by_deadline)
    return limits->timed_effort;
  return CLAMP (period->cost * limits->edf_steps, limits->timed_effort, 4 * (gint64) limits->timed_effort);
}

/* @shares, which may be NULL, has room for one for each rival. */
static SlTimedBound
search_starts (const SlPremises *premises, int task, gboolean to_start, gboolean *all_ties,
               SlTimedShare *shares, SlDerivation *derivation)
{
  SlArenaMark mark = premises->scratch->arena->top;
  Search search = { .to_start = to_start,
                    .derivation = derivation,

                    .bound = { SL_TIME_UNBOUNDED, SL_TIME_UNBOUNDED,
                               .slowest.response = to_start ? 0 : premises->tasks[task].wcet,
                               .shares = shares } };
  SlTimedPeriod *period = &search.period;
  gboolean valid = sl_timed_period_init (period, premises, task, *all_ties);
  gint64 first_effort = premises->scratch->effort, effort = valid ? find_effort (period) : 0;

  /* Shares need the length of the window, and take a step of their own in each range. */
  if (valid && (period->repeats != SL_TIME_UNBOUNDED ||
                (gint64) period->n_tasks * period->n_cases * premises->limits.case_steps >
                    effort * (premises->graph->n_tasks > 1 ? 4 : 1) / 4))
    search.bound.shares = NULL;
  for (int r = 0; shares && r < premises->n_rivals; r++)
    shares[r].time = search.bound.shares ? 0 : SL_TIME_UNBOUNDED;
  for (; valid && search.instance < period->n_cases; search.instance++)
    {
      SlTime after = period->repeats != SL_TIME_UNBOUNDED
                         ? period->entry - period->repeats
                         : MIN (premises->tasks[task].earliest_release - period->longest, period->entry) - 1;
      SlTime last;

      sl_timed_period_choose (period, search.instance);
      search.last_effort = first_effort + effort / 2 + effort * (search.instance + 1) / period->n_cases;
      search.free_ranges = search.bound.shares ? (int) MIN (premises->limits.free_ranges,
                                                            effort / period->n_cases / period->cost / 16)
                                               : 0;
      last = MAX (sl_timed_period_previous (period, period->entry), after);
      explore (&search, last, period->entry);
      if (last > after)
        explore (&search, after, last);
    }
  if (valid && search.bound.latest.finish != SL_TIME_UNBOUNDED)
    {
      SlTime any = search.bound.latest.finish - premises->tasks[task].earliest_release;

      if (period->repeats != SL_TIME_UNBOUNDED && any > search.bound.slowest.response)
        {
          search.bound.slowest = search.bound.latest;
          search.bound.slowest.response = any;
        }
      if (derivation)
        list_choices (period, derivation);
      search.bound.response = search.bound.slowest.response;
      search.bound.finish =
          MIN (search.bound.latest.finish, premises->latest[task].release + search.bound.response);
    }
  search.bound.has_shares = search.bound.shares != NULL;
  search.bound.shares = shares;
  *all_ties = period->ties_matter;
  sl_arena_rewind (premises->scratch->arena, mark);
  return search.bound;
}

static void
keep_least (const SlPremises *premises, SlTimedBound *bound, const SlTimedBound *other)
{
  g_assert (bound->shares && other->shares);
  if (other->response == SL_TIME_UNBOUNDED)
    return;
  for (int r = 0; r < premises->n_rivals; r++)
    if (bound->response == SL_TIME_UNBOUNDED || other->shares[r].time < bound->shares[r].time)
      bound->shares[r] = other->shares[r];
  if (bound->response == SL_TIME_UNBOUNDED || other->latest.finish < bound->latest.finish)
    bound->latest = other->latest;
  if (other->response < bound->response)
    bound->slowest = other->slowest;
  bound->has_shares |= other->has_shares;
  bound->finish = MIN (bound->finish, other->finish);
  bound->response = MIN (bound->response, other->response);
}

const SlTimedBound *
sl_timed_window_bound (const SlPremises *premises, int task)
{
  SlArena *arena = premises->scratch->arena;
  SlTimedBound *bound = SL_ARENA_NEW (arena, SlTimedBound, 1);
  gboolean all_ties = FALSE;

  *bound = search_starts (premises, task, FALSE, &all_ties,
                          SL_ARENA_NEW (arena, SlTimedShare, premises->n_rivals), NULL);
  if (all_ties)
    {
      SlArenaMark mark = arena->top;
      SlTimedBound other = search_starts (premises, task, FALSE, &all_ties,
                                          SL_ARENA_NEW (arena, SlTimedShare, premises->n_rivals), NULL);

      keep_least (premises, bound, &other);
      sl_arena_rewind (arena, mark);
    }
  return bound->response == SL_TIME_UNBOUNDED ? NULL : bound;
}

SlTime
sl_timed_window_latest_start (const SlPremises *premises, int task)
{
  gboolean all_ties = FALSE;
  SlTime start = search_starts (premises, task, TRUE, &all_ties, NULL, NULL).finish;

  if (all_ties)
    {
      SlTime other = search_starts (premises, task, TRUE, &all_ties, NULL, NULL).finish;

      return MIN (start, other);
    }
  return start;
}

gboolean
sl_timed_window_derive (const SlPremises *premises, int task, gboolean to_start, gboolean all_ties,
                        SlDerivation *derivation)
{
  SlArenaMark mark = premises->scratch->arena->top;
  SlTimedShare *shares =
      to_start ? NULL : SL_ARENA_NEW (premises->scratch->arena, SlTimedShare, premises->n_rivals);

  *derivation = (SlDerivation){ TRUE, all_ties, .phases = 1, .ranges = derivation->ranges,
                                .transactions = derivation->transactions };
  derivation->bound = search_starts (premises, task, to_start, &all_ties, shares, derivation).finish;
  sl_arena_rewind (premises->scratch->arena, mark);
  return all_ties;
}

static SlTimedSolution
solve_again (SlTimedPeriod *period, const SlPremises *premises, int task, const SlTimedStart *start)
{
  SlTimedSolution solution = { start->after, start->to };
  gboolean same = sl_timed_period_init (period, premises, task, start->all_ties);

  g_assert (same);
  sl_timed_period_choose (period, start->instance);
  same = sl_timed_period_solve (period, &solution, FALSE);
  g_assert (same && solution.finish == start->finish);
  return solution;
}

static void
add_closed_time (const SlTimedPeriod *period, SlTime time, GArray *parts)
{
  if (period->pe->timetable)
    sl_parts_add (parts, SL_PART_PREEMPTION, period->task, period->pe->gap, 1, time);
}

void
sl_timed_window_trace (const SlPremises *premises, int task, gboolean response, GArray *parts)
{
  const SlTimedBound *bound = sl_premises_proved (premises, task)->busy.timed;
  gboolean slowest = response || bound->latest.finish > bound->finish;
  const SlTimedStart *start = slowest ? &bound->slowest : &bound->latest;
  SlArenaMark mark = premises->scratch->arena->top;
  SlTimedSolution solution;
  SlTimedPeriod period;

  if (start->after == start->to)
    return; /* no start has raised it above the task's own execution */
  solution = solve_again (&period, premises, task, start);
  sl_timed_period_block (&period, &solution, parts);
  sl_inversion_stated (premises, task, parts);
  add_closed_time (&period,
                   slowest
                       ? closed_time (&period, &solution, solution.reached.length, solution.blocking)
                       : closed_time (&period, &solution, solution.reached.end - solution.to, solution.late),
                   parts);
  sl_timed_period_work (&period, &solution, parts);
  sl_arena_rewind (premises->scratch->arena, mark);
}

void
sl_timed_window_trace_share (const SlPremises *premises, int task, int rival, GArray *parts)
{
  const SlBusyBound *busy = &sl_premises_proved (premises, task)->busy;
  const SlTimedShare *share = &busy->timed->shares[rival];
  SlArenaMark mark = premises->scratch->arena->top;
  SlTimedSolution solution;
  SlTimedPeriod period;

  if (busy->split.rival == rival)
    sl_parts_add (parts, SL_PART_BLOCKING, task, premises->tasks[task].rival_blocker, 1, busy->split.excess);
  if (share->time == 0)
    return;
  solution = solve_again (&period, premises, task, &share->start);
  if (premises->cluster->graphs[premises->rivals[rival]].gaps)
    add_closed_time (&period, share->time, parts);
  for (const SlLevelTask *first = period.tasks; first < period.tasks + period.n_tasks;
       first += sl_timed_period_count_siblings (&period, first))
    if (premises->tasks[first->task].graph == premises->rivals[rival])
      sl_timed_period_share (&period, &solution, first, sl_timed_period_count_siblings (&period, first),
                             parts);
  sl_arena_rewind (premises->scratch->arena, mark);
}
