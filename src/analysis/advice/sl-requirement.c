#include "analysis/advice/sl-requirement.h"

#include <glib/gi18n.h>
#include <math.h>

char *
sl_deadline_get_name (SlDeadline deadline, const SlSnapshot *snapshot)
{
  if (deadline.chain >= 0)
    return g_strconcat (snapshot->chains[deadline.chain].name, " › ",
                        deadline.latency == SL_LATENCY_REACTION ? _ ("Reaction") : _ ("Age"), NULL);
  if (deadline.task >= 0)
    return g_strconcat (snapshot->graphs[deadline.graph].name, " › ", snapshot->tasks[deadline.task].name,
                        NULL);
  return g_strdup (snapshot->graphs[deadline.graph].name);
}

SlTime
sl_deadline_get_time (SlDeadline deadline, const SlSnapshot *snapshot)
{
  if (deadline.chain >= 0)
    return snapshot->chains[deadline.chain].limits[deadline.latency];
  return deadline.task >= 0 ? snapshot->tasks[deadline.task].deadline
                            : snapshot->graphs[deadline.graph].deadline;
}

SlTime
sl_deadline_get_bound (SlDeadline deadline, const SlResult *result)
{
  if (deadline.chain >= 0)
    return result->chains[deadline.chain].latencies[deadline.latency].bound;
  return deadline.task >= 0 ? result->tasks[deadline.task].finish.latest
                            : result->graphs[deadline.graph].wcrt;
}

/* Times above 2^53 round, which must not carry a miss across 1. */
static double
share_of (SlDeadline deadline, const SlResult *result, const SlResult *before)
{
  SlTime time = sl_deadline_get_time (deadline, result->snapshot), bound;
  double share;

  if (time == SL_TIME_NONE)
    return -1;
  bound = sl_deadline_get_bound (deadline, result);
  if (before)
    {
      SlTime late = sl_time_add (sl_deadline_get_bound (deadline, before),
                                 -sl_deadline_get_time (deadline, before->snapshot));

      if (late == SL_TIME_UNBOUNDED)
        return -1;
      time = sl_time_add (time, MAX (late, 0));
    }
  if (bound == SL_TIME_UNBOUNDED)
    return INFINITY;
  share = (double) bound / (double) MAX (time, 1);
  return bound > time ? MAX (share, nextafter (1, 2)) : share;
}

double
sl_requirement_pressure (const SlResult *result, int r, const SlResult *before, SlDeadline *tightest)
{
  const SlSnapshot *snapshot = result->snapshot;
  gboolean is_chain = r >= snapshot->n_graphs;
  int n_deadlines = is_chain ? SL_N_LATENCIES : snapshot->graphs[r].n_tasks + 1;
  double pressure = 0;

  for (int i = 0, found = 0; i < n_deadlines; i++)
    {
      SlDeadline deadline = is_chain
                                ? (SlDeadline){ -1, -1, r - snapshot->n_graphs, i }
                                : (SlDeadline){ r, i == 0 ? -1 : snapshot->graphs[r].first_task + i - 1, -1 };
      double share = share_of (deadline, result, before);

      if (tightest && (i == 0 || share > pressure || (share >= 0 && !found)))
        *tightest = deadline;
      found |= share >= 0;
      pressure = MAX (pressure, share);
    }
  return pressure;
}

gboolean
sl_requirement_is_proved (const SlResult *result, int r)
{
  int c = r - result->snapshot->n_graphs;

  if (c < 0)
    return result->graphs[r].verdict == SL_VERDICT_MEETS;
  return !sl_chain_has_limit (&result->snapshot->chains[c]) || result->chains[c].verdict == SL_VERDICT_MEETS;
}

const char *
sl_requirement_get_name (const SlSnapshot *snapshot, int r)
{
  return r < snapshot->n_graphs ? snapshot->graphs[r].name : snapshot->chains[r - snapshot->n_graphs].name;
}

int
sl_requirement_count_tasks (const SlSnapshot *snapshot, int r)
{
  return r < snapshot->n_graphs ? snapshot->graphs[r].n_tasks
                                : snapshot->chains[r - snapshot->n_graphs].n_steps;
}

int
sl_requirement_get_task (const SlSnapshot *snapshot, int r, int i)
{
  return r < snapshot->n_graphs ? snapshot->graphs[r].first_task + i
                                : snapshot->chains[r - snapshot->n_graphs].steps[i];
}

gboolean
sl_requirement_has_task (const SlSnapshot *snapshot, int r, int task)
{
  if (r < snapshot->n_graphs)
    return snapshot->tasks[task].graph == r;
  for (int i = 0; i < sl_requirement_count_tasks (snapshot, r); i++)
    if (sl_requirement_get_task (snapshot, r, i) == task)
      return TRUE;
  return FALSE;
}
