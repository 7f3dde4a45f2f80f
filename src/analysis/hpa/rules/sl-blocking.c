/* Blocking on non-preemptive PEs. A task is blocked by at most one job, and not at all if it is released
 * by a finish on its own PE. A job blocks at most one task. See "Blocking" in docs/analysis.md. */
#include <string.h>

#include "analysis/hpa/rules/sl-stretch.h"

/* Jobs of one task that can block. */
typedef struct
{
  int task;
  gint64 count;
  SlTime time;
} Blocker;

static gboolean
can_be_blocked (const SlPathWindow *window, int position)
{
  const SlPremises *premises = window->premises;
  const SlClusterTask *task = &premises->tasks[window->tasks[position]];

  if (premises->cluster->pes[task->pe].preemptive)
    return FALSE;
  if (position > 1)
    return window->pes[position - 1] != task->pe;
  for (int p = 0; p < task->n_predecessors; p++)
    if (premises->tasks[task->predecessors[p]].pe != task->pe)
      return TRUE;
  return task->n_predecessors == 0;
}

SlTime
sl_path_window_own_blocking (const SlPathWindow *window, int position, int other, gboolean *other_instances)
{
  const SlPremises *premises = window->premises;
  const SlClusterTask *blocker = &premises->tasks[other];
  int victim = window->tasks[position];
  SlTime room = premises->latest[victim].release - blocker->earliest_start;
  SlTime left = sl_time_add (premises->latest[other].finish, -sl_path_window_opens_at (window, position));
  gboolean started = room >= 0 && !sl_premises_precedes (premises, victim, other);
  gboolean any_time =
      (started && room >= premises->graph->period) || premises->latest[other].finish == SL_TIME_UNBOUNDED;

  *other_instances |= any_time || left > premises->graph->period;
  if (any_time)
    return blocker->wcet;
  if (left > 0 && (!started || sl_premises_releases (premises, other, victim) ||
                   (position > 1 && sl_premises_precedes (premises, window->tasks[position - 1], other))))
    left -= premises->graph->period;
  return CLAMP (left, 0, blocker->wcet);
}

static Blocker
longest_blocker (const SlPathWindow *window, int position)
{
  const SlClusterTask *task = &window->premises->tasks[window->tasks[position]];
  Blocker longest = { task->rival_blocker, 1, task->rival_blocking };
  gboolean other_instances = FALSE;

  for (int i = 0; i < task->group->n_tasks; i++)
    {
      int other = task->group->tasks[i];

      if (window->premises->tasks[other].level < task->level &&
          window->premises->tasks[other].wcet > longest.time)
        {
          SlTime time = sl_path_window_own_blocking (window, position, other, &other_instances);

          if (time > longest.time)
            longest = (Blocker){ other, 1, time };
        }
    }
  return longest;
}

static Blocker
floor_blocker (const SlPathWindow *window, int position)
{
  const SlSplit *split = sl_path_window_split (window, position);

  return split->rival < 0 ? longest_blocker (window, position)
                          : (Blocker){ split->floor_blocker, 1, split->floor };
}

static Blocker
describe_blocker (const SlPathWindow *window, const int *positions, int n, int other, SlTime length,
                  gboolean spare)
{
  const SlPremises *premises = window->premises;
  const SlClusterTask *task = &premises->tasks[other];
  Blocker blocker = { other, 0, 0 };

  if (&premises->cluster->graphs[task->graph] == premises->graph)
    {
      gboolean other_instances = FALSE;

      for (int i = 0; i < n; i++)
        if (task->level < window->levels[positions[i]])
          blocker.time =
              MAX (blocker.time, sl_path_window_own_blocking (window, positions[i], other, &other_instances));
      blocker.count = other_instances ? n : 1;
      return blocker;
    }
  blocker.time = task->wcet;
  blocker.count = sl_path_window_count_jobs (window, other, length);
  if (spare)
    blocker.count -= sl_path_window_task_delay (window, other, length, NULL).time / task->wcet;
  return blocker;
}

/* @positions are on one PE, lowest priority first. The longest job goes to the lowest task that it can
 * block, and so on, which gives the greatest sum because a job that can block a task can block all
 * higher ones. No job counts for more than @cap. */
static SlTime
match_blockers (const SlPathWindow *window, int *positions, int n, SlTime length, gboolean spare, SlTime cap,
                GArray *parts)
{
  const SlPremises *premises = window->premises;
  const SlClusterPe *pe = &premises->cluster->pes[window->pes[positions[0]]];
  SlArenaMark mark = premises->scratch->arena->top;
  Blocker *blockers = SL_ARENA_NEW (premises->scratch->arena, Blocker, pe->n_tasks);
  int n_blockers = 0;
  SlTime sum = 0;

  for (int i = 0; i < pe->n_tasks; i++)
    if (premises->tasks[pe->tasks[i]].level < window->levels[positions[n - 1]] &&
        premises->tasks[pe->tasks[i]].wcet > 0)
      blockers[n_blockers++] = describe_blocker (window, positions, n, pe->tasks[i], length, spare);
  while (n > 0)
    {
      Blocker *best = NULL;
      int victim = 0;

      for (Blocker *each = blockers; each < blockers + n_blockers; each++)
        if (each->count > 0 && (!best || each->time > best->time) &&
            premises->tasks[each->task].level < window->levels[positions[n - 1]])
          best = each;
      premises->scratch->effort += n_blockers;
      if (!best)
        break;
      while (window->levels[positions[victim]] <= premises->tasks[best->task].level)
        victim++;
      sl_parts_add (parts, SL_PART_BLOCKING, window->tasks[positions[victim]], best->task, 1,
                    MIN (best->time, cap));
      sum = sl_time_add (sum, MIN (best->time, cap));
      best->count--;
      for (n--; victim < n; victim++)
        positions[victim] = positions[victim + 1];
    }
  sl_arena_rewind (premises->scratch->arena, mark);
  return sum;
}

/* Takes the positions on the PE of the first one out of the set. */
static int
take_positions (const SlPathWindow *window, guint64 *set, int *positions)
{
  int pe = window->pes[__builtin_ctzll (*set)], n = 0;

  for (int p = 1; p <= window->n; p++)
    if ((*set >> p & 1) && window->pes[p] == pe)
      {
        int place = n++;

        for (; place > 0 && window->levels[positions[place - 1]] > window->levels[p]; place--)
          positions[place] = positions[place - 1];
        positions[place] = p;
        *set &= ~(G_GUINT64_CONSTANT (1) << p);
      }
  return n;
}

static SlTime
sum_longest (const SlPathWindow *window, const int *positions, int n, gboolean whole, SlTime *most,
             GArray *parts)
{
  SlTime sum = 0;

  for (int i = 0; i < n; i++)
    {
      Blocker blocker = whole ? longest_blocker (window, positions[i]) : floor_blocker (window, positions[i]);

      *most = MAX (*most, blocker.time);
      sl_parts_add (parts, SL_PART_BLOCKING, window->tasks[positions[i]], blocker.task, 1, blocker.time);
      sum = sl_time_add (sum, blocker.time);
    }
  return sum;
}

SlTime
sl_path_window_blocking (const SlPathWindow *window, SlTime length, SlBlockingRule rule, GArray *parts)
{
  gboolean spare = rule == SL_BLOCKING_SPARE;
  guint64 blocked = 0;
  SlTime sum = window->premises->cluster->plain ? 0 : sl_path_window_holds (window, parts);

  for (int p = window->kind == SL_OPENING_BUSY ? 2 : 1; p <= window->n; p++)
    blocked |= (guint64) can_be_blocked (window, p) << p;
  while (blocked != 0)
    {
      int positions[SL_HPA_MAX_STRETCH], copy[SL_HPA_MAX_STRETCH];
      int n = take_positions (window, &blocked, positions);
      SlTime most = 0, each = sum_longest (window, positions, n, spare, &most, NULL), matched = each;

      if (each > 0 && (spare || (rule == SL_BLOCKING_MATCHED && n > 1)))
        matched =
            match_blockers (window, memcpy (copy, positions, n * sizeof (int)), n, length, spare, most, NULL);
      window->premises->scratch->counts_blockers |= matched < each;
      if (parts && matched < each)
        match_blockers (window, positions, n, length, spare, most, parts);
      else if (parts)
        sum_longest (window, positions, n, spare, &most, parts);
      sum = sl_time_add (sum, MIN (each, matched));
    }
  return sum;
}

SlTime
sl_path_window_excess (const SlPathWindow *window, int rival, GArray *parts)
{
  SlTime sum = 0;

  for (guint64 splits = window->splits; splits != 0; splits &= splits - 1)
    {
      int p = __builtin_ctzll (splits), task = window->tasks[p];
      const SlSplit *split = sl_path_window_split (window, p);

      if (split->rival != rival)
        continue;
      if (parts)
        sl_parts_add (parts, SL_PART_BLOCKING, task, window->premises->tasks[task].rival_blocker, 1,
                      split->excess);
      sum += split->excess;
    }
  return sum;
}
