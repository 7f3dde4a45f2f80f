/* From a plan to a scenario, and back. */
#include <glib/gi18n.h>
#include <string.h>

#include "analysis/search/sl-plan.h"
#include "model/sl-error.h"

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

static void
write_job (const SlSubsystem *subsystem, const SlPlanRow *row, int t, SlExcerpt *excerpts,
           SlInstance *instance)
{
  const SlSubsystemTask *task = &subsystem->tasks[t];
  SlTime execution = row->execution[t - subsystem->graphs[task->graph].first_task];
  int n_sections, n = sl_row_lay_out (row, task, execution, excerpts, &n_sections);

  instance->execution[task->index - subsystem->snapshot->graphs[instance->graph].first_task] = execution;
  for (int i = 0; i < n; i++)
    {
      SlJobSection section = { task->index, excerpts[i].region->resource, excerpts[i].at,
                               excerpts[i].end - excerpts[i].at };

      (i < n_sections ? sl_instance_add_section : sl_instance_add_segment) (instance, section);
    }
  for (int e = 0; task->delays && e < task->n_successors; e++)
    if (row->execution[task->delays[e].column] > task->delays[e].least)
      sl_instance_add_delay (instance,
                             (SlChosenDelay){ task->index, subsystem->tasks[task->successors[e]].index,
                                              row->execution[task->delays[e].column] });
}

SlScenario *
sl_plan_to_scenario (const SlPlan *plan, SlTime origin)
{
  const SlSubsystem *subsystem = plan->subsystem;
  g_autofree SlExcerpt *excerpts = g_new (SlExcerpt, subsystem->n_regions + 1);
  SlScenario *scenario = sl_scenario_new ();

  if (subsystem->huge)
    origin = 0;
  for (int g = 0; g < subsystem->n_graphs; g++)
    for (int k = 0; k < plan->trains[g].length; k++)
      {
        const SlSubsystemGraph *graph = &subsystem->graphs[g];
        const SlPlanRow *row = sl_train_row (&plan->trains[g], k);
        SlInstance *instance = sl_scenario_add (scenario, subsystem->snapshot, graph->index,
                                                row->activation - origin, row->jitter);

        for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
          write_job (subsystem, row, t, excerpts, instance);
      }
  for (int c = 0; c < subsystem->n_clocks; c++)
    {
      const SlSubsystemClock *clock = &subsystem->clocks[c];
      SlTime zero = clock->hyperperiod == SL_TIME_UNBOUNDED
                        ? plan->zeros[c] - origin
                        : -sl_time_phase (origin, plan->zeros[c], clock->hyperperiod);

      sl_scenario_set_zero (scenario, subsystem->snapshot, clock->index, zero);
    }
  sl_scenario_sort (scenario);
  write_ties (plan, scenario->ties);
  return scenario;
}

static const char *
name_of (const SlSubsystem *subsystem, int t)
{
  return subsystem->snapshot->tasks[subsystem->tasks[t].index].name;
}

/* The task of the subsystem, if it is one of @graph's. */
static int
find_task (const SlSubsystem *subsystem, int graph, int index, GError **error)
{
  int t = sl_subsystem_find_task (subsystem, index);

  if (t >= 0 && subsystem->tasks[t].graph == graph)
    return t;
  sl_fail (error, SL_ERROR_INVALID, _ ("An instance of “%s” in the scenario names a task of another graph"),
           subsystem->snapshot->graphs[subsystem->graphs[graph].index].name);
  return -1;
}

/* Takes the shortest free region that holds it, which leaves the most for the others. */
static gboolean
place (const SlSubsystemTask *task, SlPlanRow *row, const SlJobSection *wanted, gboolean segment)
{
  SlPlacement *placements = sl_row_placements (row, task);
  int best = -1;

  for (int r = segment ? task->n_sections : 0; r < (segment ? task->n_regions : task->n_sections); r++)
    if (placements[r].length == 0 && task->regions[r].length >= wanted->length &&
        (segment || task->regions[r].resource == wanted->resource) &&
        (best < 0 || task->regions[r].length < task->regions[best].length))
      best = r;
  if (best >= 0)
    placements[best] = (SlPlacement){ wanted->at, wanted->length };
  return best >= 0 && wanted->length > 0 && wanted->at >= 0;
}

static gboolean
read_regions (const SlSubsystem *subsystem, int g, SlPlanRow *row, const GArray *list, gboolean segments,
              GError **error)
{
  for (guint i = 0; list && i < list->len; i++)
    {
      const SlJobSection *wanted = &g_array_index (list, SlJobSection, i);
      int t = find_task (subsystem, g, wanted->task, error);

      if (t < 0)
        return FALSE;
      if (!place (&subsystem->tasks[t], row, wanted, segments))
        return sl_fail (error, SL_ERROR_INVALID,
                        segments ? _ ("The scenario gives “%s” a segment that it cannot run")
                                 : _ ("The scenario gives “%s” a section that it cannot run"),
                        name_of (subsystem, t));
    }
  return TRUE;
}

/* Laying a job out changes just what is not legal. */
static gboolean
stays_in_place (const SlSubsystemTask *task, const SlPlanRow *row, SlTime execution)
{
  g_autofree SlExcerpt *excerpts = g_new (SlExcerpt, task->n_regions);
  const SlPlacement *placements = sl_row_placements (row, task);
  int n_sections, n = sl_row_lay_out (row, task, execution, excerpts, &n_sections), wanted = 0;

  for (int r = 0; r < task->n_regions; r++)
    wanted += placements[r].length > 0;
  for (int i = 0; i < n; i++)
    {
      const SlPlacement *placement = &placements[excerpts[i].region - task->regions];

      wanted -= placement->at == excerpts[i].at && placement->length == excerpts[i].end - excerpts[i].at;
    }
  return wanted == 0;
}

static gboolean
read_delay (const SlSubsystem *subsystem, int g, SlPlanRow *row, const SlChosenDelay *delay, GError **error)
{
  int t = find_task (subsystem, g, delay->from, error);
  const SlSubsystemTask *task = &subsystem->tasks[MAX (t, 0)];

  if (t < 0)
    return FALSE;
  for (int e = 0; e < task->n_successors; e++)
    if (subsystem->tasks[task->successors[e]].index == delay->to)
      {
        SlSubsystemDelay range = task->delays ? task->delays[e] : (SlSubsystemDelay){ 0 };

        if (delay->time < range.least || delay->time > range.most)
          break;
        if (task->delays)
          row->execution[range.column] = delay->time;
        return TRUE;
      }
  return sl_fail (error, SL_ERROR_INVALID, _ ("The scenario has a delay after “%s” that no edge allows"),
                  name_of (subsystem, t));
}

gboolean
sl_plan_add_instance (SlPlan *plan, const SlInstance *instance, GError **error)
{
  const SlSubsystem *subsystem = plan->subsystem;
  int g = sl_subsystem_find_graph (subsystem, instance->graph);
  const SlSubsystemGraph *graph = &subsystem->graphs[g];
  const SlSubsystemTask *tasks = &subsystem->tasks[graph->first_task];
  SlPlanRow *row = sl_plan_add (plan, g, instance->activation, instance->jitter);

  memcpy (row->execution, instance->execution, graph->n_tasks * sizeof (SlTime));
  for (int i = 0; i < graph->n_tasks; i++)
    {
      sl_row_drop_regions (row, &tasks[i]);
      sl_row_set_delays (row, &tasks[i], FALSE);
    }
  if (!read_regions (subsystem, g, row, instance->sections, FALSE, error) ||
      !read_regions (subsystem, g, row, instance->segments, TRUE, error))
    return FALSE;
  for (int i = 0; i < graph->n_tasks; i++)
    if (tasks[i].n_regions > 0 && !stays_in_place (&tasks[i], row, row->execution[i]))
      return sl_fail (error, SL_ERROR_INVALID,
                      _ ("In the scenario, the sections and segments of “%s” overlap or pass its end"),
                      name_of (subsystem, graph->first_task + i));
  for (guint i = 0; instance->delays && i < instance->delays->len; i++)
    if (!read_delay (subsystem, g, row, &g_array_index (instance->delays, SlChosenDelay, i), error))
      return FALSE;
  return TRUE;
}
