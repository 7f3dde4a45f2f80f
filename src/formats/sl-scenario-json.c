/* A scenario as JSON. */
#include "formats/sl-results.h"

static void
write_name (GString *json, const char *before, const char *name)
{
  sl_json_append_string (g_string_append (json, before), name);
}

static void
write_number (GString *json, const char *before, gint64 value)
{
  sl_append_integer (g_string_append (json, before), value);
}

/* Task by task, in file order. */
static void
write_regions (GString *json, const SlSnapshot *snapshot, const SlSnapshotGraph *graph, const char *key,
               const GArray *regions)
{
  const char *opening = "{";

  if (!regions || regions->len == 0)
    return;
  g_string_append_printf (json, ", \"%s\": ", key);
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    for (guint i = 0, written = 0; i < regions->len; i++)
      {
        const SlJobSection *region = &g_array_index (regions, SlJobSection, i);

        if (region->task != t)
          continue;
        if (written == 0)
          write_name (json, opening, snapshot->tasks[t].name);
        opening = "], ";
        write_number (json, written++ == 0 ? ": [{\"at\": " : ", {\"at\": ", region->at);
        write_number (json, ", \"length\": ", region->length);
        if (region->resource >= 0)
          write_name (json, ", \"resource\": ", snapshot->resources[region->resource].name);
        g_string_append_c (json, '}');
      }
  g_string_append (json, "]}");
}

static void
write_instance (GString *json, const SlSnapshot *snapshot, const SlInstance *instance)
{
  const SlSnapshotGraph *graph = &snapshot->graphs[instance->graph];

  write_name (json, "\n     {\"graph\": ", graph->name);
  write_number (json, ", \"activation\": ", instance->activation);
  write_number (json, ", \"jitter\": ", instance->jitter);
  if (instance->repeats > 0)
    write_number (json, ", \"repeats\": ", instance->repeats);
  for (int i = 0; i < graph->n_tasks; i++)
    {
      write_name (json, i > 0 ? ", " : ", \"execution\": {", snapshot->tasks[graph->first_task + i].name);
      write_number (json, ": ", instance->execution[i]);
    }
  g_string_append_c (json, '}');
  write_regions (json, snapshot, graph, "segments", instance->segments);
  write_regions (json, snapshot, graph, "sections", instance->sections);
  for (guint i = 0; instance->delays && i < instance->delays->len; i++)
    {
      const SlChosenDelay *delay = &g_array_index (instance->delays, SlChosenDelay, i);

      write_name (json,
                  i > 0 ? ", {\"from\": " : ", \"delays\": [{\"from\": ", snapshot->tasks[delay->from].name);
      write_name (json, ", \"to\": ", snapshot->tasks[delay->to].name);
      write_number (json, ", \"time\": ", delay->time);
      g_string_append (json, i + 1 < instance->delays->len ? "}" : "}]");
    }
  g_string_append_c (json, '}');
}

static int
compare_ranks (const SlSnapshotTask *a, const SlSnapshotTask *b)
{
  if (a->level != b->level)
    return a->level > b->level ? 1 : -1;
  return (a->priority > b->priority) - (a->priority < b->priority);
}

static gboolean
has_tie (const SlSnapshot *snapshot, const SlSnapshotTask *task)
{
  const SlSnapshotPe *pe = &snapshot->pes[task->pe];
  int low = 0, high = pe->n_tasks;

  while (low < high)
    {
      int middle = low + (high - low) / 2;

      if (compare_ranks (&snapshot->tasks[pe->tasks[middle]], task) > 0)
        low = middle + 1;
      else
        high = middle;
    }
  return low + 1 < pe->n_tasks && compare_ranks (&snapshot->tasks[pe->tasks[low + 1]], task) == 0;
}

static int
compare_indices (gconstpointer a, gconstpointer b)
{
  return *(const int *) a - *(const int *) b;
}

/* The tasks that take part, in file order. */
static GArray *
list_tasks (const SlSnapshot *snapshot, const SlScenario *scenario)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  GArray *tasks = g_array_new (FALSE, FALSE, sizeof (int));

  for (guint i = 0; i < scenario->instances->len; i++)
    {
      const SlSnapshotGraph *graph =
          &snapshot->graphs[g_array_index (scenario->instances, SlInstance, i).graph];

      if (g_hash_table_add (seen, (gpointer) graph))
        for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
          g_array_append_val (tasks, t);
    }
  g_array_sort (tasks, compare_indices);
  return tasks;
}

static void
write_ties (GString *json, const SlSnapshot *snapshot, const SlScenario *scenario)
{
  g_autoptr (GArray) order =
      scenario->ties->len > 0 ? g_array_ref (scenario->ties) : list_tasks (snapshot, scenario);
  int written = 0;

  for (guint i = 0; i < order->len; i++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[g_array_index (order, int, i)];

      if (!has_tie (snapshot, task))
        continue;
      write_name (json, written++ > 0 ? ", {\"graph\": " : ",\n   \"tie_order\": [{\"graph\": ",
                  snapshot->graphs[task->graph].name);
      write_name (json, ", \"task\": ", task->name);
      g_string_append_c (json, '}');
    }
  g_string_append (json, written > 0 ? "]" : "");
}

void
sl_json_append_scenario (GString *json, const SlSnapshot *snapshot, const SlScenario *scenario)
{
  g_string_append (json, "\"scenario\": [");
  for (guint i = 0; i < scenario->instances->len; i++)
    {
      g_string_append (json, i > 0 ? "," : "");
      write_instance (json, snapshot, &g_array_index (scenario->instances, SlInstance, i));
    }
  g_string_append_c (json, ']');
  write_ties (json, snapshot, scenario);
  for (int c = 0; c < snapshot->n_clocks; c++)
    {
      write_name (json, c > 0 ? ", " : ",\n   \"clocks\": {", snapshot->clocks[c].name);
      write_number (json, ": ", sl_scenario_get_zero (scenario, c));
    }
  g_string_append (json, snapshot->n_clocks > 0 ? "}" : "");
  for (guint i = 0, written = 0; i < SL_N_SEARCH_LIMITS; i++)
    if (scenario->limits & 1U << i)
      write_name (json, written++ > 0 ? ", " : ",\n   \"search_limits\": [",
                  sl_search_limit_to_string (1U << i));
  g_string_append (json, scenario->limits ? "]" : "");
}
