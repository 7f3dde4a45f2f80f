#include "analysis/search/sl-plan.h"

#include <string.h>

SlPlan *
sl_plan_new (const SlSubsystem *subsystem)
{
  SlPlan *plan = g_new0 (SlPlan, 1);

  plan->subsystem = subsystem;
  plan->trains = g_new0 (SlTrain, subsystem->n_graphs + 1);
  plan->zeros = g_new0 (SlTime, subsystem->n_clocks + 1);
  plan->ties = g_new (int, subsystem->n_tasks + 1);
  for (int g = 0; g < subsystem->n_graphs; g++)
    plan->trains[g].row_size = sizeof (SlPlanRow) + subsystem->graphs[g].n_columns * sizeof (SlTime);
  sl_plan_reset_ties (plan);
  return plan;
}

void
sl_plan_reset_ties (SlPlan *plan)
{
  for (int t = 0; t < plan->subsystem->n_tasks; t++)
    plan->ties[t] = t;
  plan->shuffle = 0;
}

void
sl_plan_assign (SlPlan *plan, const SlPlan *from)
{
  for (int g = 0; g < plan->subsystem->n_graphs; g++)
    sl_train_assign (&plan->trains[g], &from->trains[g]);
  memcpy (plan->ties, from->ties, plan->subsystem->n_tasks * sizeof (int));
  memcpy (plan->zeros, from->zeros, plan->subsystem->n_clocks * sizeof (SlTime));
  plan->shuffle = from->shuffle;
  plan->focus = from->focus;
}

SlPlan *
sl_plan_copy (const SlPlan *plan)
{
  SlPlan *copy = sl_plan_new (plan->subsystem);

  sl_plan_assign (copy, plan);
  return copy;
}

void
sl_plan_free (SlPlan *plan)
{
  for (int g = 0; g < plan->subsystem->n_graphs; g++)
    g_free (plan->trains[g].rows);
  g_free (plan->trains);
  g_free (plan->zeros);
  g_free (plan->ties);
  g_free (plan);
}

static void
reserve (SlTrain *train, int length)
{
  if (length <= train->capacity)
    return;
  train->capacity = MAX (length, 2 * train->capacity);
  train->rows = g_realloc_n (train->rows, train->capacity, train->row_size);
}

SlPlanRow *
sl_plan_add (SlPlan *plan, int graph, SlTime activation, SlTime jitter)
{
  const SlSubsystemGraph *g = &plan->subsystem->graphs[graph];
  SlTrain *train = &plan->trains[graph];
  SlPlanRow *row;

  reserve (train, train->length + 1);
  row = sl_train_row (train, train->length++);
  row->activation = activation;
  row->jitter = jitter;
  for (int i = 0; i < g->n_tasks; i++)
    {
      const SlSubsystemTask *task = &plan->subsystem->tasks[g->first_task + i];

      row->execution[i] = task->wcet;
      for (int e = 0; task->delays && e < task->n_successors; e++)
        row->execution[task->delays[e].column] = task->delays[e].most;
      for (int r = 0; r < task->n_regions; r++)
        sl_row_placements (row, task)[r] =
            (SlPlacement){ 0, r <= task->n_sections ? task->regions[r].length : 0 };
    }
  return row;
}

SlTime
sl_plan_phase (const SlPlan *plan, int graph, SlTime time)
{
  const SlSubsystemGraph *g = &plan->subsystem->graphs[graph];

  return sl_time_phase (sl_time_phase (time, plan->zeros[g->clock], g->period), g->offset, g->period);
}

gboolean
sl_plan_is_in_step (const SlPlan *plan)
{
  for (int g = 0; plan->subsystem->n_clocks > 0 && g < plan->subsystem->n_graphs; g++)
    if (plan->subsystem->graphs[g].clock >= 0 && plan->trains[g].length > 0 &&
        sl_plan_phase (plan, g, sl_train_row (&plan->trains[g], 0)->activation) != 0)
      return FALSE;
  return TRUE;
}

void
sl_train_assign (SlTrain *train, const SlTrain *from)
{
  reserve (train, from->length);
  train->length = from->length;
  train->stopped = from->stopped;
  if (from->length > 0)
    memcpy (train->rows, from->rows, from->length * from->row_size);
}

void
sl_train_remove (SlTrain *train, int first, int count)
{
  if (count == 0)
    return;
  train->length -= count;
  memmove (sl_train_row (train, first), sl_train_row (train, first + count),
           (train->length - first) * train->row_size);
}

/* Whether an instance can be activated @delta after @time, with every release of it in range. */
static gboolean
fits (const SlSubsystemGraph *graph, SlTime time, SlTime delta)
{
  SlTime sum;

  return !__builtin_add_overflow (time, delta, &sum) && sum > G_MININT64 && sum < G_MAXINT64 - graph->jitter;
}

gboolean
sl_train_prepend (SlTrain *train, const SlSubsystemGraph *graph, int count)
{
  SlTime span = sl_time_multiply (graph->period, count);

  if (span == SL_TIME_UNBOUNDED || !fits (graph, sl_train_row (train, 0)->activation, -span))
    return FALSE;
  reserve (train, train->length + count);
  memmove (sl_train_row (train, count), train->rows, train->length * train->row_size);
  train->length += count;
  for (int k = count - 1; k >= 0; k--)
    {
      memcpy (sl_train_row (train, k), sl_train_row (train, k + 1), train->row_size);
      sl_train_row (train, k)->activation -= graph->period;
    }
  return TRUE;
}

gboolean
sl_train_append (SlTrain *train, const SlSubsystemGraph *graph)
{
  SlPlanRow *row;

  if (!fits (graph, sl_train_row (train, train->length - 1)->activation, graph->period))
    return FALSE;
  reserve (train, train->length + 1);
  row = sl_train_row (train, train->length);
  memcpy (row, sl_train_row (train, train->length - 1), train->row_size);
  row->activation += graph->period;
  row->jitter = MAX (0, row->jitter - graph->period);
  train->length++;
  return TRUE;
}

gboolean
sl_train_can_shift (const SlTrain *train, const SlSubsystemGraph *graph, SlTime delta)
{
  return train->length == 0 || (fits (graph, sl_train_row (train, 0)->activation, delta) &&
                                fits (graph, sl_train_row (train, train->length - 1)->activation, delta));
}

gboolean
sl_train_shift (SlTrain *train, const SlSubsystemGraph *graph, int first, int end, SlTime delta)
{
  if (first >= end)
    return TRUE;
  if (!fits (graph, sl_train_row (train, first)->activation, delta) ||
      !fits (graph, sl_train_row (train, end - 1)->activation, delta))
    return FALSE;
  for (int k = first; k < end; k++)
    sl_train_row (train, k)->activation += delta;
  return TRUE;
}

void
sl_train_mend (SlTrain *train, const SlSubsystemGraph *graph)
{
  for (int k = 1; k < train->length; k++)
    {
      const SlPlanRow *before = sl_train_row (train, k - 1);
      SlPlanRow *row = sl_train_row (train, k);
      SlTime gap = sl_time_between (before->activation, row->activation);

      if (gap < graph->period)
        {
          if (!fits (graph, before->activation, graph->period))
            {
              train->length = k;
              return;
            }
          gap = graph->period;
          row->activation = before->activation + gap;
        }
      else if (gap > graph->max_gap)
        {
          gap = graph->max_gap;
          row->activation = before->activation + gap;
        }
      row->jitter = MAX (row->jitter, before->jitter - gap);
    }
}
