/* What the other jobs of its own graph can delay a window by. Their phase is known, so their time
 * bounds decide, as in the paper. See "The graph's own jobs" in docs/analysis.md. */
#include "analysis/hpa/rules/sl-assignment.h"

/* When each task of the window can be delayed, from the activation. */
typedef struct
{
  const SlPathWindow *window;
  SlTime from[SL_HPA_MAX_STRETCH + 1], to[SL_HPA_MAX_STRETCH + 1];
  SlTime opening, end;
  SlDelay delay;
} Waits;

static void
find_waits (Waits *waits, const SlPathWindow *window, SlTime length)
{
  const SlPremises *premises = window->premises;

  waits->window = window;
  waits->opening = premises->latest[window->tasks[1]].release;
  waits->end = waits->opening + length + window->closed;
  waits->delay = (SlDelay){ 0, SL_TIME_UNBOUNDED };
  for (int p = 1; p <= window->n; p++)
    {
      int task = window->tasks[p];

      waits->from[p] = sl_path_window_opens_at (window, p);
      waits->to[p] = p == window->n ? SL_TIME_UNBOUNDED
                                    : MIN (premises->latest[task].finish - sl_premises_tail (premises, task),
                                           waits->opening + window->ends[p]);
    }
}

/* Whether a job with this earliest release is in time for the task at @position. */
static gboolean
is_in_time (Waits *waits, int position, SlTime release)
{
  if (release >= waits->to[position])
    return FALSE;
  if (release >= waits->end)
    waits->delay.until = MIN (waits->delay.until, release - waits->opening);
  return release < waits->end;
}

static SlTime
gain_at (Waits *waits, int position, int other)
{
  const SlPremises *premises = waits->window->premises;
  const SlClusterTask *task = &premises->tasks[other];
  int victim = waits->window->tasks[position];

  if (!sl_path_window_is_delayed_by (waits->window, position, task) ||
      premises->latest[other].finish <= waits->from[position] || other == victim ||
      sl_premises_releases (premises, other, victim) || sl_premises_precedes (premises, victim, other) ||
      !is_in_time (waits, position, task->earliest_start))
    return 0;
  return MIN (task->wcet, sl_time_add (premises->latest[other].finish, -waits->from[position]));
}

static void
place_sibling (Waits *waits, int other, SlPlacing *job)
{
  const SlPathWindow *window = waits->window;
  const SlPremises *premises = window->premises;

  *job = (SlPlacing){ 0, window->n + 1, 0, SL_ARENA_NEW (premises->scratch->arena, SlContact, window->n) };
  for (int p = 1; p <= window->n; p++)
    {
      int victim = window->tasks[p];
      SlTime gain = gain_at (waits, p, other);

      if (other == victim)
        {
          *job = (SlPlacing){ p, p, 0, job->cells };
          return;
        }
      if (sl_premises_precedes (premises, victim, other))
        job->first = p + 1;
      else if (sl_premises_precedes (premises, other, victim))
        job->last = MIN (job->last, sl_premises_releases (premises, other, victim) ? p - 1 : p);
      if (premises->tasks[other].pe == window->pes[p] && premises->tasks[other].level < window->levels[p] &&
          sl_cluster_pe_keeps_lower_out (sl_premises_pe (premises, other)))
        gain = SL_FORBIDDEN;
      if (gain != 0)
        job->cells[job->n_cells++] = (SlContact){ p, gain, 0 };
    }
}

static SlTime
order_siblings (Waits *waits, const SlProjection *projection, GArray *parts)
{
  const SlPremises *premises = waits->window->premises;
  SlArenaMark mark = premises->scratch->arena->top;
  SlPlacing jobs[SL_HPA_MAX_ORDERED];
  SlAssignment assignment = { premises, premises->graph, waits->window->n + 2, projection, jobs };
  SlTime gains[SL_HPA_MAX_STRETCH + 2] = { 0 };

  for (int i = 0; i < projection->n_jobs; i++)
    place_sibling (waits, premises->graph->first + projection->jobs[i], &jobs[i]);
  if (parts)
    sl_assignment_trace (&assignment, waits->window, gains, 0, parts);
  sl_assignment_solve (&assignment, gains);
  sl_arena_rewind (premises->scratch->arena, mark);
  return MAX (gains[0], 0);
}

/* Each sibling is charged to the first task that it can delay, where it has the most left to run. */
static SlTime
add_sibling (Waits *waits, int other, GArray *parts)
{
  for (int p = 1; p <= waits->window->n; p++)
    {
      SlTime gain = gain_at (waits, p, other);

      if (gain > 0)
        {
          sl_parts_add (parts, SL_PART_PREEMPTION, waits->window->tasks[p], other, 1, gain);
          return gain;
        }
    }
  return 0;
}

/* Earlier jobs of the task's ancestors are over before the ones that release it. */
static SlTime
earlier_instances (const Waits *waits, int first, int other)
{
  const SlPathWindow *window = waits->window;
  const SlPremises *premises = window->premises;
  SlTime wcet = premises->tasks[other].wcet, period = premises->graph->period, reach;

  if (sl_premises_releases (premises, other, window->tasks[first]))
    return 0;
  if (premises->latest[other].finish > SL_HPA_MAX_TIME)
    return SL_TIME_UNBOUNDED;
  reach = premises->latest[other].finish - waits->from[first];
  return reach <= period ? 0 : (reach / period - 1) * wcet + MIN (wcet, reach % period);
}

/* Later jobs of the task itself, and of all that follows it, wait for it. */
static SlTime
later_instances (Waits *waits, int first, int other)
{
  const SlPathWindow *window = waits->window;
  const SlPremises *premises = window->premises;
  const SlClusterTask *task = &premises->tasks[other];
  SlTime period = premises->graph->period;
  gint64 count = 0;

  for (int p = first; p <= window->n && period <= 8 * SL_HPA_MAX_TIME; p++)
    if (sl_path_window_is_delayed_by (window, p, task) && other != window->tasks[p] &&
        !sl_premises_precedes (premises, window->tasks[p], other))
      {
        count =
            MAX (count, sl_count_before (MIN (waits->to[p], waits->end) - task->earliest_start, period) - 1);
        is_in_time (waits, p, sl_time_add ((count + 1) * period, task->earliest_start));
      }
  if (count > 0 && !premises->graph->sporadic && waits->from[first] > premises->latest[other].finish)
    count = MAX (0, count - (waits->from[first] - premises->latest[other].finish) / period);
  return count * task->wcet;
}

static SlTime
add_other_instances (Waits *waits, int other, GArray *parts)
{
  const SlPathWindow *window = waits->window;
  const SlPremises *premises = window->premises;
  int first = 1;
  SlTime time;

  while (first <= window->n && !sl_path_window_is_delayed_by (window, first, &premises->tasks[other]))
    first++;
  if (first > window->n || premises->tasks[other].wcet == 0 || premises->tasks[other].kind != SL_TASK_REAL)
    return 0;
  time = sl_time_add (earlier_instances (waits, first, other), later_instances (waits, first, other));
  if (time > 0 && window->kind != SL_OPENING_LATE && time != SL_TIME_UNBOUNDED)
    {
      /* The window is no longer than its length, wherever between the bounds it opens. */
      SlTime spread = premises->latest[other].finish - premises->tasks[other].earliest_release;
      gint64 count = sl_count_before (waits->end - waits->opening + spread, premises->graph->period);

      time = MIN (time, count * premises->tasks[other].wcet);
      waits->delay.until = MIN (waits->delay.until, count * premises->graph->period - spread);
    }
  if (parts)
    sl_parts_add (parts, other == window->tasks[first] ? SL_PART_BACKLOG : SL_PART_PREEMPTION,
                  window->tasks[first], other, sl_count_before (time, premises->tasks[other].wcet), time);
  return time;
}

static gboolean
is_first_on_its_pe (const SlPathWindow *window, int position)
{
  for (int p = 1; p < position; p++)
    if (window->pes[p] == window->pes[position])
      return FALSE;
  return TRUE;
}

SlDelay
sl_path_window_own_delay (const SlPathWindow *window, SlTime length, GArray *parts)
{
  const SlPremises *premises = window->premises;
  SlProjection projection;
  gboolean ordered = premises->graph->forks && sl_projection_init (&projection, window, premises->graph);
  gboolean overlaps = premises->ends[premises->tasks[premises->graph->first].graph] > premises->graph->period;
  SlTime siblings = 0;
  Waits waits;

  find_waits (&waits, window, length);
  if (waits.end > premises->graph->period)
    overlaps = TRUE;
  else if (!overlaps)
    waits.delay.until = premises->graph->period - waits.opening;

  for (int p = 1; p <= window->n && (overlaps || premises->graph->forks); p++)
    if (is_first_on_its_pe (window, p))
      {
        const SlClusterGroup *group = premises->tasks[window->tasks[p]].group;

        for (int i = 0; i < group->n_tasks; i++)
          {
            if (premises->graph->forks)
              siblings =
                  sl_time_add (siblings, add_sibling (&waits, group->tasks[i], ordered ? NULL : parts));
            if (overlaps)
              waits.delay.time =
                  sl_time_add (waits.delay.time, add_other_instances (&waits, group->tasks[i], parts));
          }
        premises->scratch->effort += (gint64) group->n_tasks * window->n;
      }
  if (siblings > 0 && ordered)
    siblings = order_siblings (&waits, &projection, parts);
  waits.delay.time = sl_time_add (waits.delay.time, siblings);
  return waits.delay;
}
