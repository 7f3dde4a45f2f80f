#include "analysis/hpa/rules/sl-all-work.h"

static SlTime
find_busy_period (const SlCluster *cluster, const SlRuleLimits *limits)
{
  g_autofree SlTime *works = g_new0 (SlTime, cluster->n_graphs);
  gboolean closed = FALSE;
  double load = 0;
  SlTime length = 1;

  for (const SlClusterTask *task = cluster->tasks; task < cluster->tasks + cluster->n_tasks; task++)
    {
      works[task->graph] = sl_time_add (works[task->graph], task->wcet);
      load += (double) task->wcet / (double) cluster->graphs[task->graph].period;
      closed |= task->bcet == 0;
    }
  for (int step = 0; step < limits->all_work_steps && length <= SL_HPA_MAX_TIME && load < 1.001; step++)
    {
      SlTime sum = 0;

      for (int g = 0; g < cluster->n_graphs; g++)
        {
          SlTime reach = sl_time_add (length + closed, cluster->graphs[g].jitter);

          sum = sl_time_add (
              sum, reach == SL_TIME_UNBOUNDED
                       ? reach
                       : sl_time_multiply (sl_count_before (reach, cluster->graphs[g].period), works[g]));
        }
      if (sum <= length)
        return length;
      length = sum;
    }
  return SL_TIME_UNBOUNDED;
}

void
sl_all_work_leave_room (const SlCluster *cluster, const SlClusterGraph *graph, SlTime *finishes)
{
  for (int t = graph->first + graph->n_tasks - 1; t >= graph->first; t--)
    for (int p = 0; p < cluster->tasks[t].n_predecessors; p++)
      {
        SlTime *finish = &finishes[cluster->tasks[t].predecessors[p]];

        *finish = MIN (*finish, sl_time_add (finishes[t], -cluster->tasks[t].wcet));
      }
}

void
sl_all_work_bound (const SlCluster *cluster, const SlRuleLimits *limits, SlTime *finishes)
{
  SlTime length = cluster->plain ? find_busy_period (cluster, limits) : SL_TIME_UNBOUNDED;

  for (int t = 0; t < cluster->n_tasks; t++)
    finishes[t] = sl_time_add (cluster->graphs[cluster->tasks[t].graph].jitter, length);
  for (int g = 0; g < cluster->n_graphs && length != SL_TIME_UNBOUNDED; g++)
    sl_all_work_leave_room (cluster, &cluster->graphs[g], finishes);
}
