#include "analysis/search/sl-plan.h"

#include <string.h>

SlPlan *
sl_plan_new (const SlSubsystem *subsystem)
{
  SlPlan *plan = g_new0 (SlPlan, 1);

  plan->subsystem = subsystem;
  plan->trains = g_new0 (SlTrain, subsystem->n_graphs + 1);
  plan->ties = g_new (int, subsystem->n_tasks + 1);
  for (int g = 0; g < subsystem->n_graphs; g++)
    plan->trains[g].row_size = sizeof (SlPlanRow) + subsystem->graphs[g].n_tasks * sizeof (SlTime);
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
    row->execution[i] = plan->subsystem->tasks[g->first_task + i].wcet;
  return row;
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
      row->jitter = MAX (row->jitter, before->jitter - gap);
    }
}

static int
compare_ties (gconstpointer a, gconstpointer b, gpointer data)
{
  const SlPlan *plan = data;
  int x = *(const int *) a, y = *(const int *) b;
  int levels = plan->subsystem->tasks[x].first_tied - plan->subsystem->tasks[y].first_tied;

  return levels != 0 ? levels : plan->ties[x] - plan->ties[y];
}

static void
write_ties (const SlPlan *plan, GArray *ties)
{
  const SlSubsystem *subsystem = plan->subsystem;

  for (int t = 0; t < subsystem->n_tasks; t++)
    if (subsystem->tasks[t].end_tied > subsystem->tasks[t].first_tied + 1 &&
        plan->trains[subsystem->tasks[t].graph].length > 0)
      g_array_append_val (ties, t);
  g_array_sort_with_data (ties, compare_ties, (gpointer) plan);
  for (guint i = 0; i < ties->len; i++)
    g_array_index (ties, int, i) = subsystem->tasks[g_array_index (ties, int, i)].index;
}

static int
compare_instances (gconstpointer a, gconstpointer b)
{
  const SlInstance *x = a, *y = b;

  if (x->activation != y->activation)
    return x->activation < y->activation ? -1 : 1;
  return x->graph - y->graph;
}

SlScenario *
sl_plan_to_scenario (const SlPlan *plan, SlTime origin)
{
  const SlSubsystem *subsystem = plan->subsystem;
  SlScenario *scenario = sl_scenario_new ();

  if (subsystem->huge)
    origin = 0;
  for (int g = 0; g < subsystem->n_graphs; g++)
    for (int k = 0; k < plan->trains[g].length; k++)
      {
        const SlSubsystemGraph *graph = &subsystem->graphs[g];
        const SlPlanRow *row = sl_train_row (&plan->trains[g], k);
        int first = subsystem->snapshot->graphs[graph->index].first_task;
        SlInstance *instance = sl_scenario_add (scenario, subsystem->snapshot, graph->index,
                                                row->activation - origin, row->jitter);

        for (int i = 0; i < graph->n_tasks; i++)
          instance->execution[subsystem->tasks[graph->first_task + i].index - first] = row->execution[i];
      }
  g_array_sort (scenario->instances, compare_instances);
  write_ties (plan, scenario->ties);
  return scenario;
}
