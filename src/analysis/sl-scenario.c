#include "analysis/sl-scenario.h"

#include <glib/gi18n.h>
#include <string.h>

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
    instance.execution[i] = sl_snapshot_cost (snapshot, g->first_task + i);
  g_array_append_val (scenario->instances, instance);
  return &g_array_index (scenario->instances, SlInstance, scenario->instances->len - 1);
}

static void
append (GArray **list, gconstpointer item, gsize size)
{
  if (!*list)
    *list = g_array_new (FALSE, FALSE, size);
  g_array_append_vals (*list, item, 1);
}

void
sl_instance_add_section (SlInstance *instance, SlJobSection section)
{
  append (&instance->sections, &section, sizeof section);
}

void
sl_instance_add_segment (SlInstance *instance, SlJobSection segment)
{
  append (&instance->segments, &segment, sizeof segment);
}

void
sl_instance_add_delay (SlInstance *instance, SlChosenDelay delay)
{
  append (&instance->delays, &delay, sizeof delay);
}

SlTime
sl_scenario_get_zero (const SlScenario *scenario, int clock)
{
  return clock < (int) scenario->zeros->len ? g_array_index (scenario->zeros, SlTime, clock) : 0;
}

void
sl_scenario_set_zero (SlScenario *scenario, const SlSnapshot *snapshot, int clock, SlTime zero)
{
  g_array_set_size (scenario->zeros, snapshot->n_clocks);
  g_array_index (scenario->zeros, SlTime, clock) = zero;
}

gint64
sl_scenario_count_jobs (const SlScenario *scenario, const SlSnapshot *snapshot)
{
  gint64 count = 0;

  for (guint i = 0; i < scenario->instances->len; i++)
    {
      const SlInstance *instance = &g_array_index (scenario->instances, SlInstance, i);

      count = sl_time_add (count, sl_time_multiply (sl_time_add (instance->repeats, 1),
                                                    snapshot->graphs[instance->graph].n_tasks));
    }
  return count;
}

static GArray *
share (GArray *list)
{
  return list ? g_array_ref (list) : NULL;
}

SlScenario *
sl_scenario_unroll (const SlScenario *scenario, const SlSnapshot *snapshot)
{
  SlScenario *unrolled = sl_scenario_new ();

  for (guint i = 0; i < scenario->instances->len; i++)
    {
      const SlInstance *from = &g_array_index (scenario->instances, SlInstance, i);
      const SlSnapshotGraph *graph = &snapshot->graphs[from->graph];

      for (gint64 k = 0; k <= from->repeats; k++)
        {
          SlTime activation = sl_time_add (from->activation, sl_time_multiply (graph->period, k));
          SlInstance *instance = sl_scenario_add (unrolled, snapshot, from->graph, activation, from->jitter);

          memcpy (instance->execution, from->execution, graph->n_tasks * sizeof (SlTime));
          instance->sections = share (from->sections);
          instance->segments = share (from->segments);
          instance->delays = share (from->delays);
        }
    }
  g_array_append_vals (unrolled->ties, scenario->ties->data, scenario->ties->len);
  g_array_append_vals (unrolled->zeros, scenario->zeros->data, scenario->zeros->len);
  unrolled->limits = scenario->limits;
  sl_scenario_sort (unrolled);
  return unrolled;
}

static int
compare_instances (gconstpointer a, gconstpointer b)
{
  const SlInstance *x = a, *y = b;

  if (x->activation != y->activation)
    return x->activation < y->activation ? -1 : 1;
  return x->graph - y->graph;
}

void
sl_scenario_sort (SlScenario *scenario)
{
  g_array_sort (scenario->instances, compare_instances);
}

const char *
sl_search_limit_to_string (SlSearchLimit limit)
{
  static const char *const words[SL_N_SEARCH_LIMITS] = { "jobs", "rivals", "sections" };

  return words[g_bit_nth_lsf (limit, -1)];
}

const char *
sl_search_limit_describe (SlSearchLimit limit)
{
  static const char *const sentences[SL_N_SEARCH_LIMITS] = {
    N_ ("The search reached its limit of jobs for one schedule, so a longer schedule may exist."),
    N_ ("The search left out the more distant graphs that can delay it, so a longer schedule may exist."),
    N_ ("The search ran a section less often than its count allows, so a longer schedule may exist."),
  };

  return _ (sentences[g_bit_nth_lsf (limit, -1)]);
}
