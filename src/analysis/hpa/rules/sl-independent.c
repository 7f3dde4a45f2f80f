#include "analysis/hpa/rules/sl-independent.h"

/* The tasks so far that have one period and jitter. */
typedef struct
{
  SlTime period, jitter, work;
} Rate;

typedef struct
{
  const SlCluster *cluster;
  Rate *rates;
  int n_rates, steps;
  GHashTable *known;
} Levels;

static guint
hash_rate (gconstpointer data)
{
  const Rate *rate = data;

  return g_int64_hash (&rate->period) * 31 + g_int64_hash (&rate->jitter);
}

static gboolean
equal_rates (gconstpointer a, gconstpointer b)
{
  return ((const Rate *) a)->period == ((const Rate *) b)->period &&
         ((const Rate *) a)->jitter == ((const Rate *) b)->jitter;
}

static void
add_work (Levels *levels, int t, SlTime work)
{
  const SlClusterGraph *graph = &levels->cluster->graphs[levels->cluster->tasks[t].graph];
  Rate wanted = { graph->period, graph->jitter, 0 }, *rate = g_hash_table_lookup (levels->known, &wanted);

  if (!rate)
    {
      rate = &levels->rates[levels->n_rates++];
      *rate = wanted;
      g_hash_table_add (levels->known, rate);
    }
  rate->work = sl_time_add (rate->work, work);
}

/* The least window that holds @fixed and what the rates release in it, or SL_TIME_UNBOUNDED past @limit. */
static SlTime
solve (const Levels *levels, SlTime fixed, gboolean closed, SlTime limit)
{
  SlTime length = fixed;

  for (int step = 0; step < levels->steps && length <= limit; step++)
    {
      SlTime sum = fixed;

      for (const Rate *rate = levels->rates; rate < levels->rates + levels->n_rates; rate++)
        sum = sl_time_add (
            sum,
            sl_time_multiply (sl_count_before (length + closed + rate->jitter, rate->period), rate->work));
      if (sum <= length)
        return length;
      length = sum;
    }
  return SL_TIME_UNBOUNDED;
}

/* It applies only if the busy period is over before the task's next job can be released. */
static SlIndependentBound
bound_task (const Levels *levels, int t)
{
  const SlClusterTask *task = &levels->cluster->tasks[t];
  const SlClusterGraph *graph = &levels->cluster->graphs[task->graph];
  SlTime limit = MIN (graph->period - graph->jitter - 1, SL_HPA_MAX_TIME);
  SlTime busy = solve (levels, task->rival_blocking + task->wcet, task->wcet == 0, limit);
  SlTime start = busy == SL_TIME_UNBOUNDED ? busy : solve (levels, task->rival_blocking, TRUE, limit);

  if (start == SL_TIME_UNBOUNDED)
    return (SlIndependentBound){ start, start };
  return (SlIndependentBound){
    graph->jitter + start, graph->jitter + (levels->cluster->pes->preemptive ? busy : start + task->wcet)
  };
}

static gboolean
applies (const SlCluster *cluster)
{
  SlTime sum = 0;

  for (int g = 0; g < cluster->n_graphs && cluster->n_graphs == cluster->n_tasks; g++)
    sum = sl_time_add (sum, sl_time_add (cluster->graphs[g].jitter, cluster->tasks[g].wcet));
  return cluster->plain && cluster->n_graphs == cluster->n_tasks && cluster->n_pes == 1 &&
         sum <= SL_HPA_MAX_TIME;
}

SlIndependentBound *
sl_independent_bounds (const SlCluster *cluster, const SlRuleLimits *limits)
{
  const int *sorted = cluster->pes->tasks;
  g_autofree Rate *rates = NULL;
  g_autoptr (GHashTable) known = NULL;
  SlIndependentBound *bounds;
  Levels levels;

  if (!applies (cluster))
    return NULL;
  rates = g_new (Rate, cluster->n_tasks);
  known = g_hash_table_new (hash_rate, equal_rates);
  bounds = g_new (SlIndependentBound, cluster->n_tasks);
  levels = (Levels){ cluster, rates, 0, limits->independent_steps, known };
  for (int i = 0, added = 0; i < cluster->n_tasks; i++)
    {
      const SlClusterTask *task = &cluster->tasks[sorted[i]];

      for (; added < cluster->n_tasks && cluster->tasks[sorted[added]].level >= task->level; added++)
        add_work (&levels, sorted[added], cluster->tasks[sorted[added]].wcet);
      add_work (&levels, sorted[i], -task->wcet);
      bounds[sorted[i]] = task->fill == SL_FILL_ROOM
                              ? bound_task (&levels, sorted[i])
                              : (SlIndependentBound){ SL_TIME_UNBOUNDED, SL_TIME_UNBOUNDED };
      add_work (&levels, sorted[i], task->wcet);
    }
  return bounds;
}

void
sl_independent_trace (const SlCluster *cluster, int t, SlTime finish, GArray *parts)
{
  const SlClusterTask *task = &cluster->tasks[t];
  SlTime jitter = cluster->graphs[task->graph].jitter, tail = cluster->pes->preemptive ? 0 : task->wcet;
  SlTime length = finish - jitter - tail + (tail == task->wcet);
  SlPart execution = { SL_PART_EXECUTION, t, -1, 0, task->wcet };

  sl_parts_add (parts, SL_PART_JITTER, -1, -1, 0, jitter);
  g_array_append_val (parts, execution);
  for (int other = 0; other < cluster->n_tasks; other++)
    if (other != t && cluster->tasks[other].level >= task->level)
      {
        const SlClusterGraph *rival = &cluster->graphs[cluster->tasks[other].graph];
        gint64 count = sl_count_before (length + rival->jitter, rival->period);

        sl_parts_add (parts, SL_PART_PREEMPTION, t, other, count, count * cluster->tasks[other].wcet);
      }
  sl_parts_add (parts, SL_PART_BLOCKING, t, task->rival_blocker, 1, task->rival_blocking);
}
