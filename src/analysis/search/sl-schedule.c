#include "analysis/search/sl-schedule.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/search/sl-simulator.h"
#include "model/sl-error.h"

static const SlInstance *
instance_at (const SlScenario *scenario, int i)
{
  return &g_array_index (scenario->instances, SlInstance, i);
}

static gboolean
refuse (GError **error, const char *format, const char *name)
{
  g_set_error (error, SL_ERROR, SL_ERROR_INVALID, format, name);
  return FALSE;
}

static gboolean
check_instance (const SlSnapshot *snapshot, const SlInstance *instance, GError **error)
{
  const SlSnapshotGraph *graph;

  if (instance->graph < 0 || instance->graph >= snapshot->n_graphs)
    return refuse (error, "%s", _ ("The scenario has an instance of a graph that does not exist"));
  graph = &snapshot->graphs[instance->graph];
  if (instance->jitter < 0 || instance->jitter > graph->jitter)
    return refuse (error, _ ("The scenario releases “%s” outside its jitter"), graph->name);
  for (int i = 0; i < graph->n_tasks; i++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[graph->first_task + i];

      if (instance->execution[i] < task->bcet || instance->execution[i] > task->wcet)
        return refuse (error, _ ("The scenario gives “%s” a time outside its BCET and WCET"), task->name);
    }
  return TRUE;
}

static gboolean
check_pair (const SlSnapshotGraph *graph, const SlInstance *first, const SlInstance *second, GError **error)
{
  SlTime gap = sl_time_between (first->activation, second->activation);

  if (gap < graph->period)
    return refuse (error, _ ("The scenario activates “%s” twice within its period"), graph->name);
  if (gap > graph->period && !graph->sporadic)
    return refuse (error, _ ("The scenario activates “%s” more than a period apart, but it is periodic"),
                   graph->name);
  if (first->jitter - second->jitter > gap)
    return refuse (error, _ ("In the scenario, one release of “%s” overtakes another"), graph->name);
  return TRUE;
}

static int
compare_instances (gconstpointer a, gconstpointer b, gpointer data)
{
  const SlInstance *x = instance_at (data, *(const int *) a), *y = instance_at (data, *(const int *) b);

  if (x->graph != y->graph)
    return x->graph - y->graph;
  return (x->activation > y->activation) - (x->activation < y->activation);
}

/* The instances' indices, graph by graph and then by activation, if the scenario is legal. */
static GArray *
order_instances (const SlSnapshot *snapshot, const SlScenario *scenario, GError **error)
{
  g_autoptr (GArray) order = g_array_new (FALSE, FALSE, sizeof (int));

  for (int i = 0; i < (int) scenario->instances->len; i++)
    {
      if (!check_instance (snapshot, instance_at (scenario, i), error))
        return NULL;
      g_array_append_val (order, i);
    }
  g_array_sort_with_data (order, compare_instances, (gpointer) scenario);
  for (guint i = 1; i < order->len; i++)
    {
      const SlInstance *first = instance_at (scenario, g_array_index (order, int, i - 1));
      const SlInstance *second = instance_at (scenario, g_array_index (order, int, i));

      if (first->graph == second->graph &&
          !check_pair (&snapshot->graphs[first->graph], first, second, error))
        return NULL;
    }
  return g_steal_pointer (&order);
}

static SlSubsystem *
make_subsystem (const SlSnapshot *snapshot, const SlScenario *scenario, const GArray *order)
{
  g_autofree int *graphs = g_new0 (int, order->len + 1);
  int n_graphs = 0;
  SlSubsystem *subsystem;

  for (guint i = 0; i < order->len; i++)
    {
      int graph = instance_at (scenario, g_array_index (order, int, i))->graph;

      if (n_graphs == 0 || graphs[n_graphs - 1] != graph)
        graphs[n_graphs++] = graph;
    }
  subsystem = sl_subsystem_new (snapshot, graphs, n_graphs);
  subsystem->huge = TRUE; /* the activations can be anything */
  return subsystem;
}

static SlPlan *
make_plan (const SlSubsystem *subsystem, const SlScenario *scenario, const GArray *order)
{
  SlPlan *plan = sl_plan_new (subsystem);
  int n_ties = (int) scenario->ties->len;

  for (guint i = 0; i < order->len; i++)
    {
      const SlInstance *instance = instance_at (scenario, g_array_index (order, int, i));
      int g = sl_subsystem_find_graph (subsystem, instance->graph);
      SlPlanRow *row = sl_plan_add (plan, g, instance->activation, instance->jitter);

      memcpy (row->execution, instance->execution, subsystem->graphs[g].n_tasks * sizeof (SlTime));
    }
  /* Tasks that are not listed come after those that are, in file order. */
  for (int t = 0; t < subsystem->n_tasks; t++)
    plan->ties[t] += n_ties;
  for (int i = n_ties - 1; i >= 0; i--)
    {
      int t = sl_subsystem_find_task (subsystem, g_array_index (scenario->ties, int, i));

      if (t >= 0)
        plan->ties[t] = i;
    }
  return plan;
}

static int
compare_slices (gconstpointer a, gconstpointer b)
{
  const SlSlice *x = a, *y = b;

  return (x->from > y->from) - (x->from < y->from);
}

/* The trace is by graph and the schedule by the scenario's instances. @order leads between them. */
static void
fill (SlSchedule *schedule, const SlPlan *plan, const SlTrace *trace, const GArray *order)
{
  const SlSubsystem *subsystem = plan->subsystem;
  g_autofree int *first_job = g_new0 (int, order->len + 1);
  g_autofree int *job_of = g_new0 (int, trace->n_jobs + 1);

  for (int i = 0; i < (int) order->len; i++)
    first_job[i + 1] =
        first_job[i] + schedule->snapshot->graphs[instance_at (schedule->scenario, i)->graph].n_tasks;
  g_array_set_size (schedule->jobs, trace->n_jobs);
  for (int g = 0, next = 0; g < subsystem->n_graphs; g++)
    for (int k = 0; k < plan->trains[g].length; k++, next++)
      {
        int instance = g_array_index (order, int, next), first = subsystem->graphs[g].first_task;
        int offset = first_job[instance] - first;

        for (int t = first; t < first + subsystem->graphs[g].n_tasks; t++)
          {
            const SlTraceJob *job = sl_trace_job (trace, t, k);

            job_of[job - trace->jobs] = offset + t;
            g_array_index (schedule->jobs, SlJob, offset + t) = (SlJob){
              subsystem->tasks[t].index, instance,
              job->at[SL_EVENT_RELEASE], job->at[SL_EVENT_START],
              job->at[SL_EVENT_FINISH],  job->released_by < 0 ? -1 : offset + job->released_by,
            };
          }
      }
  for (guint i = 0; i < trace->slices->len; i++)
    {
      const SlTraceSlice *from = &g_array_index (trace->slices, SlTraceSlice, i);
      SlSlice slice = { job_of[sl_trace_job (trace, from->task, from->instance) - trace->jobs], from->from,
                        from->to };

      g_array_append_val (schedule->slices, slice);
    }
  /* The sort is stable, so jobs of no length stay in the order in which they ran. */
  g_array_sort (schedule->slices, compare_slices);
}

SlSchedule *
sl_schedule_new (const SlSnapshot *snapshot, const SlScenario *scenario, GError **error)
{
  g_autoptr (GArray) order = order_instances (snapshot, scenario, error);
  g_autoptr (SlSubsystem) subsystem = NULL;
  g_autoptr (SlPlan) plan = NULL;
  g_autoptr (SlSimulator) simulator = NULL;
  g_autoptr (SlTrace) trace = NULL;
  SlSchedule *schedule;

  if (!order)
    return NULL;
  subsystem = make_subsystem (snapshot, scenario, order);
  plan = make_plan (subsystem, scenario, order);
  simulator = sl_simulator_new (subsystem);
  trace = sl_trace_new (subsystem);
  trace->slices = g_array_new (FALSE, FALSE, sizeof (SlTraceSlice));
  if (!sl_simulator_run (simulator, plan, -1, trace))
    {
      g_set_error_literal (error, SL_ERROR, SL_ERROR_LIMIT, _ ("The schedule’s times do not fit in 64 bits"));
      return NULL;
    }
  schedule = g_atomic_rc_box_new0 (SlSchedule);
  schedule->snapshot = sl_snapshot_ref (snapshot);
  schedule->scenario = sl_scenario_ref (scenario);
  schedule->jobs = g_array_new (FALSE, FALSE, sizeof (SlJob));
  schedule->slices = g_array_new (FALSE, FALSE, sizeof (SlSlice));
  fill (schedule, plan, trace, order);
  return schedule;
}

SlSchedule *
sl_schedule_ref (const SlSchedule *schedule)
{
  return g_atomic_rc_box_acquire ((SlSchedule *) schedule);
}

static void
clear_schedule (gpointer data)
{
  SlSchedule *schedule = data;

  sl_snapshot_unref (schedule->snapshot);
  sl_scenario_unref (schedule->scenario);
  g_array_unref (schedule->jobs);
  g_array_unref (schedule->slices);
}

void
sl_schedule_unref (SlSchedule *schedule)
{
  g_atomic_rc_box_release_full (schedule, clear_schedule);
}

SlTime
sl_schedule_response (const SlSchedule *schedule, int job)
{
  const SlJob *j = &g_array_index (schedule->jobs, SlJob, job);

  return j->finish - instance_at (schedule->scenario, j->instance)->activation;
}

int
sl_schedule_worst_job (const SlSchedule *schedule, int graph)
{
  SlTime longest = -1;
  int worst = -1;

  for (int j = 0; j < (int) schedule->jobs->len; j++)
    {
      const SlSnapshotTask *task = &schedule->snapshot->tasks[g_array_index (schedule->jobs, SlJob, j).task];

      /* Where jobs of no length end a path, several end together; only a sink ends the instance. */
      if (task->graph == graph && task->n_successors == 0 && sl_schedule_response (schedule, j) > longest)
        {
          longest = sl_schedule_response (schedule, j);
          worst = j;
        }
    }
  return worst;
}
