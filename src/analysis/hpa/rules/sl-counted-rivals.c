/* What a rival graph can delay a window by, with each of its tasks counted on its own. It needs no
 * order among the rival's jobs, so it holds however its instances overlap. */
#include "analysis/hpa/rules/sl-stretch.h"

/* What a task can run in a proved length of time, if its jobs are up to @spread late. */
static SlTime
workload (SlTime length, SlTime spread, SlTime wcet, SlTime period)
{
  SlTime reach = length + spread;

  if (reach < period)
    return MIN (MIN (reach, length), wcet);
  return MIN (length, reach / period * wcet + MIN (reach % period, wcet));
}

/* How much later than its earliest release a job can begin to run its whole WCET. */
static SlTime
carry_spread (const SlPremises *premises, int task)
{
  return premises->latest[task].finish - premises->tasks[task].wcet - premises->tasks[task].earliest_release;
}

static SlTime
release_spread (const SlPremises *premises, int task)
{
  return premises->latest[task].release - premises->tasks[task].earliest_release;
}

static SlTime
period_of (const SlPremises *premises, int task)
{
  return MIN (premises->cluster->graphs[premises->tasks[task].graph].period, 16 * SL_HPA_MAX_TIME);
}

static gboolean
is_tame (const SlPremises *premises, int task)
{
  return premises->latest[task].finish <= SL_HPA_MAX_TIME;
}

gint64
sl_path_window_count_jobs (const SlPathWindow *window, int task, SlTime length)
{
  const SlPremises *premises = window->premises;

  if (!is_tame (premises, task))
    return G_MAXINT64;
  return sl_count_before (length + window->closed + premises->latest[task].finish -
                              premises->tasks[task].earliest_release,
                          period_of (premises, task));
}

/* What @task can delay the one task at @position by. */
static SlTime
delay_at (const SlPathWindow *window, int position, int task)
{
  const SlPremises *premises = window->premises;
  int victim = window->tasks[position];
  const SlProved *own = sl_premises_proved (premises, victim);
  SlTime tail = sl_premises_tail (premises, victim), wcet = premises->tasks[task].wcet,
         period = period_of (premises, task);
  SlTime time = own->busy.span - tail;

  if (premises->latest[task].release <= SL_HPA_MAX_TIME)
    time = workload (time, release_spread (premises, task), wcet, period);
  if (window->n > 1 && is_tame (premises, task) && (position > 1 || window->kind != SL_OPENING_BUSY))
    time = MIN (time, workload (own->alone->any.time - tail, carry_spread (premises, task), wcet, period));
  return time;
}

/* The same over all positions from @first to @last, by the length of the window. */
static SlDelay
delay_between (const SlPathWindow *window, int first, int last, int task, SlTime length)
{
  const SlPremises *premises = window->premises;
  SlTime wcet = premises->tasks[task].wcet, period = period_of (premises, task);
  SlTime spread = first == 1 && window->kind == SL_OPENING_BUSY ? release_spread (premises, task)
                                                                : carry_spread (premises, task);
  gint64 count = sl_count_before (length + window->closed + spread, period);
  SlDelay delay = { count * wcet, count * period - spread };

  if (last < window->n)
    delay.time = MIN (delay.time, workload (window->ends[last], spread, wcet, period));
  if (first > 1)
    delay.time =
        MIN (delay.time, workload (window->rests[first]->any.time - window->tail, spread, wcet, period));
  return delay;
}

static void
trace_task (const SlPathWindow *window, int task, SlTime time, GArray *parts)
{
  const SlClusterTask *rival = &window->premises->tasks[task];

  for (int p = 1; p <= window->n && time > 0; p++)
    if (sl_path_window_is_delayed_by (window, p, rival))
      {
        SlTime part = MIN (time, delay_at (window, p, task));

        sl_parts_add (parts, SL_PART_PREEMPTION, window->tasks[p], task, sl_count_before (part, rival->wcet),
                      part);
        time -= part;
      }
}

SlDelay
sl_path_window_task_delay (const SlPathWindow *window, int task, SlTime length, GArray *parts)
{
  const SlClusterTask *rival = &window->premises->tasks[task];
  SlDelay delay = { 0, SL_TIME_UNBOUNDED };
  int first = 0, second = 0, last = 0;

  for (int p = 1; p <= window->n && rival->wcet > 0; p++)
    if (sl_path_window_is_delayed_by (window, p, rival))
      {
        delay.time += delay_at (window, p, task);
        second = first > 0 && second == 0 ? p : second;
        first = first > 0 ? first : p;
        last = p;
      }
  if (first == 0)
    return delay;

  if (is_tame (window->premises, task))
    {
      SlDelay whole = delay_between (window, first, last, task, length);

      /* Only a job that runs at the first position is known to be released within the busy period. */
      if (first == 1 && second > 0 && window->kind == SL_OPENING_BUSY)
        {
          SlDelay later = delay_between (window, second, last, task, length);

          whole = (SlDelay){ MAX (whole.time, later.time), MIN (whole.until, later.until) };
        }
      if (whole.time < delay.time)
        delay = whole;
    }
  if (parts)
    trace_task (window, task, delay.time, parts);
  return delay;
}

SlDelay
sl_path_window_counted_delay (const SlPathWindow *window, int rival, SlTime length, GArray *parts)
{
  const SlPremises *premises = window->premises;
  SlDelay sum = { 0, SL_TIME_UNBOUNDED };

  for (const SlClusterGroup *group = premises->cluster->graphs[premises->rivals[rival]].groups; group;
       group = group->next)
    {
      int level = sl_path_window_lowest_level (window, group->pe);

      for (int i = 0; i < group->n_tasks && group->top_level >= level; i++)
        if (premises->tasks[group->tasks[i]].level >= level)
          {
            SlDelay delay = sl_path_window_task_delay (window, group->tasks[i], length, parts);

            sum = (SlDelay){ sl_time_add (sum.time, delay.time), MIN (sum.until, delay.until) };
            premises->scratch->effort += 4 + window->n;
          }
      premises->scratch->effort++;
    }
  return sum;
}
