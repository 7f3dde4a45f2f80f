#include "analysis/search/sl-replay.h"

#include <glib/gi18n.h>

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
check_instance (const SlSnapshot *snapshot, const SlScenario *scenario, const SlInstance *instance,
                GError **error)
{
  const SlSnapshotGraph *graph = &snapshot->graphs[instance->graph];

  if (graph->clock >= 0 && sl_time_phase (instance->activation, sl_scenario_get_zero (scenario, graph->clock),
                                          graph->period) != graph->offset % graph->period)
    return refuse (error, _ ("The scenario activates “%s” out of step with its clock"), graph->name);
  if (instance->jitter < 0 || instance->jitter > graph->jitter)
    return refuse (error, _ ("The scenario releases “%s” outside its jitter"), graph->name);
  for (int i = 0; i < graph->n_tasks; i++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[graph->first_task + i];

      if (instance->execution[i] < task->bcet ||
          instance->execution[i] > sl_snapshot_cost (snapshot, graph->first_task + i))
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
  if (graph->sporadic && graph->max_gap != SL_TIME_NONE && gap > graph->max_gap)
    return refuse (error, _ ("The scenario leaves “%s” waiting for more than its longest gap"), graph->name);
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
      if (!check_instance (snapshot, scenario, instance_at (scenario, i), error))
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

/* The most that one job has in @list, or @most if that is more. @counts is room to work in. */
static int
count_most (const GArray *list, GHashTable *counts, int most)
{
  g_hash_table_remove_all (counts);
  for (guint i = 0; list && i < list->len; i++)
    {
      gpointer task = GINT_TO_POINTER (g_array_index (list, SlJobSection, i).task);
      int count = GPOINTER_TO_INT (g_hash_table_lookup (counts, task)) + 1;

      g_hash_table_insert (counts, task, GINT_TO_POINTER (count));
      most = MAX (most, count);
    }
  return most;
}

static SlSubsystem *
make_subsystem (const SlSnapshot *snapshot, const SlScenario *scenario, const GArray *order)
{
  g_autofree int *graphs = g_new0 (int, order->len + 1);
  g_autoptr (GHashTable) counts = g_hash_table_new (NULL, NULL);
  int n_graphs = 0, sections = 0, segments = 0;
  SlSubsystem *subsystem;

  for (guint i = 0; i < order->len; i++)
    {
      const SlInstance *instance = instance_at (scenario, g_array_index (order, int, i));

      if (n_graphs == 0 || graphs[n_graphs - 1] != instance->graph)
        graphs[n_graphs++] = instance->graph;
      sections = count_most (instance->sections, counts, sections);
      segments = count_most (instance->segments, counts, segments);
    }
  subsystem = sl_subsystem_new (snapshot, graphs, n_graphs);
  sl_subsystem_make_regions (subsystem, sections, segments);
  subsystem->huge = TRUE; /* the activations can be anything */
  return subsystem;
}

static SlPlan *
make_plan (const SlSubsystem *subsystem, const SlScenario *scenario, const GArray *order, GError **error)
{
  g_autoptr (SlPlan) plan = sl_plan_new (subsystem);
  int n_ties = (int) scenario->ties->len;

  for (guint i = 0; i < order->len; i++)
    if (!sl_plan_add_instance (plan, instance_at (scenario, g_array_index (order, int, i)), error))
      return NULL;
  for (int c = 0; c < subsystem->n_clocks; c++)
    plan->zeros[c] = sl_scenario_get_zero (scenario, subsystem->clocks[c].index);
  /* Tasks that are not listed come after those that are, in file order. */
  for (int t = 0; t < subsystem->n_tasks; t++)
    plan->ties[t] += n_ties;
  for (int i = n_ties - 1; i >= 0; i--)
    {
      int t = sl_subsystem_find_task (subsystem, g_array_index (scenario->ties, int, i));

      if (t >= 0)
        plan->ties[t] = i;
    }
  return g_steal_pointer (&plan);
}

static SlScenario *
unroll (const SlSnapshot *snapshot, const SlScenario *scenario, GError **error)
{
  gboolean repeats = FALSE;

  for (int i = 0; i < (int) scenario->instances->len; i++)
    {
      const SlInstance *instance = instance_at (scenario, i);

      if (instance->graph < 0 || instance->graph >= snapshot->n_graphs)
        {
          refuse (error, "%s", _ ("The scenario has an instance of a graph that does not exist"));
          return NULL;
        }
      repeats |= instance->repeats > 0;
    }
  if (!repeats)
    return sl_scenario_ref (scenario);
  if (sl_scenario_count_jobs (scenario, snapshot) <= SL_REPLAY_MAX_JOBS)
    return sl_scenario_unroll (scenario, snapshot);
  sl_fail (error, SL_ERROR_LIMIT, _ ("The schedule has more than %d jobs, which is too many to show"),
           SL_REPLAY_MAX_JOBS);
  return NULL;
}

static gboolean
play (SlReplay *self, const SlSnapshot *snapshot, GError **error)
{
  g_autoptr (SlSimulator) simulator = NULL;
  g_autofree char *uncovered = NULL;

  self->subsystem = make_subsystem (snapshot, self->scenario, self->order);
  if (self->subsystem->features & ~SL_SIMULATOR_FEATURES)
    {
      uncovered = sl_features_describe (self->subsystem->features & ~SL_SIMULATOR_FEATURES);
      return refuse (error, _ ("The simulator does not cover %s"), uncovered);
    }
  self->plan = make_plan (self->subsystem, self->scenario, self->order, error);
  if (!self->plan)
    return FALSE;
  simulator = sl_simulator_new (self->subsystem);
  self->trace = sl_trace_new (self->subsystem);
  self->trace->intervals = g_array_new (FALSE, FALSE, sizeof (SlTraceInterval));
  return sl_simulator_run (simulator, self->plan, -1, self->trace) ||
         sl_fail (error, SL_ERROR_LIMIT, "%s", _ ("The schedule’s times do not fit in 64 bits"));
}

SlReplay *
sl_replay_new (const SlSnapshot *snapshot, const SlScenario *scenario, GError **error)
{
  g_autoptr (SlReplay) self = g_new0 (SlReplay, 1);

  self->scenario = unroll (snapshot, scenario, error);
  self->order = self->scenario ? order_instances (snapshot, self->scenario, error) : NULL;
  return self->order && play (self, snapshot, error) ? g_steal_pointer (&self) : NULL;
}

void
sl_replay_free (SlReplay *self)
{
  g_clear_pointer (&self->trace, sl_trace_free);
  g_clear_pointer (&self->plan, sl_plan_free);
  g_clear_pointer (&self->subsystem, sl_subsystem_free);
  g_clear_pointer (&self->order, g_array_unref);
  g_clear_pointer (&self->scenario, sl_scenario_unref);
  g_free (self);
}
