#include "analysis/sl-scenario.h"

static void
clear_instance (gpointer data)
{
  SlInstance *instance = data;

  g_free (instance->execution);
  g_clear_pointer (&instance->sections, g_array_unref);
  g_clear_pointer (&instance->segments, g_array_unref);
  g_clear_pointer (&instance->delays, g_array_unref);
}

static void
clear_scenario (gpointer data)
{
  SlScenario *scenario = data;

  g_array_unref (scenario->instances);
  g_array_unref (scenario->ties);
  g_array_unref (scenario->zeros);
}

SlScenario *
sl_scenario_new (void)
{
  SlScenario *scenario = g_atomic_rc_box_new0 (SlScenario);

  scenario->instances = g_array_new (FALSE, FALSE, sizeof (SlInstance));
  scenario->ties = g_array_new (FALSE, FALSE, sizeof (int));
  scenario->zeros = g_array_new (FALSE, TRUE, sizeof (SlTime));
  g_array_set_clear_func (scenario->instances, clear_instance);
  return scenario;
}

SlScenario *
sl_scenario_ref (const SlScenario *scenario)
{
  return g_atomic_rc_box_acquire ((SlScenario *) scenario);
}

void
sl_scenario_unref (SlScenario *scenario)
{
  g_atomic_rc_box_release_full (scenario, clear_scenario);
}

SlInstance *
sl_scenario_add (SlScenario *scenario, const SlSnapshot *snapshot, int graph, SlTime activation,
                 SlTime jitter)
{
  const SlSnapshotGraph *g = &snapshot->graphs[graph];
  SlInstance instance = { graph, activation, jitter, g_new (SlTime, g->n_tasks) };

  for (int i = 0; i < g->n_tasks; i++)
    instance.execution[i] = snapshot->tasks[g->first_task + i].wcet;
  g_array_append_val (scenario->instances, instance);
  return &g_array_index (scenario->instances, SlInstance, scenario->instances->len - 1);
}
