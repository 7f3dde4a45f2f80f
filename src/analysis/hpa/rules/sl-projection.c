#include "analysis/hpa/rules/sl-projection.h"

static gboolean
list_jobs (SlProjection *projection, const SlPathWindow *window, const SlClusterGraph *graph, gboolean all)
{
  const SlPremises *premises = window->premises;

  projection->n_jobs = 0;
  for (const SlClusterGroup *group = graph->groups; group; group = group->next)
    {
      int lowest = sl_path_window_lowest_level (window, group->pe);

      /* A lower job that can block gains its excess. */
      if (lowest != G_MAXINT && (all || window->splits != 0))
        lowest = G_MININT;
      for (int i = 0; i < group->n_tasks && group->top_level >= lowest; i++)
        {
          int place = projection->n_jobs, job = group->tasks[i] - graph->first;

          if (premises->tasks[group->tasks[i]].level < lowest)
            continue;
          if (projection->n_jobs++ == premises->limits.ordered)
            return FALSE;
          for (; place > 0 && projection->jobs[place - 1] > job; place--)
            projection->jobs[place] = projection->jobs[place - 1];
          projection->jobs[place] = job;
        }
    }
  return TRUE;
}

/* Each job hangs below the forerunner that has the most work above it that can delay the window. */
static void
find_parents (SlProjection *projection, const SlPathWindow *window, const SlClusterGraph *graph)
{
  const SlClusterTask *tasks = window->premises->tasks + graph->first;
  SlTime depths[SL_HPA_MAX_ORDERED];

  for (int i = 0; i < projection->n_jobs; i++)
    {
      const SlClusterTask *task = &tasks[projection->jobs[i]];
      int parent = -1;

      for (int other = i - 1; other >= 0; other--)
        if ((parent < 0 || depths[other] > depths[parent]) &&
            sl_task_set_has (task->before_start, graph, graph->first + projection->jobs[other]))
          parent = other;
      depths[i] = parent < 0 ? 0 : depths[parent];
      if (task->level >= sl_path_window_lowest_level (window, task->pe))
        depths[i] = sl_time_add (depths[i], task->wcet);
      projection->parents[i] = parent;
      projection->serial &= parent == i - 1;
    }
  window->premises->scratch->effort += projection->n_jobs * projection->n_jobs / 4;
}

gboolean
sl_projection_init (SlProjection *projection, const SlPathWindow *window, const SlClusterGraph *graph)
{
  if (!list_jobs (projection, window, graph, TRUE) && !list_jobs (projection, window, graph, FALSE))
    return FALSE;
  projection->serial = TRUE;
  if (!graph->serial)
    find_parents (projection, window, graph);
  for (int i = 0; i < projection->n_jobs && graph->serial; i++)
    projection->parents[i] = i - 1;
  return TRUE;
}
