/* A pinned figure keeps its scenario by ids, which survive edits, where a scenario uses indices. */
#include <glib/gi18n.h>

#include "analysis/search/sl-schedule.h"
#include "model/sl-error.h"

void
sl_figure_set_scenario (SlFigure *figure, const SlSnapshot *snapshot, const SlScenario *scenario)
{
  g_array_set_size (figure->ties, 0);
  g_array_set_size (figure->instances, 0);
  for (guint i = 0; i < scenario->ties->len; i++)
    g_array_append_val (figure->ties, snapshot->tasks[g_array_index (scenario->ties, int, i)].id);
  for (guint i = 0; i < scenario->instances->len; i++)
    {
      const SlInstance *instance = &g_array_index (scenario->instances, SlInstance, i);
      const SlSnapshotGraph *graph = &snapshot->graphs[instance->graph];
      SlFigureInstance *pinned =
          sl_figure_add_instance (figure, graph->id, instance->activation, instance->jitter);

      g_array_set_size (pinned->jobs, graph->n_tasks);
      for (int t = 0; t < graph->n_tasks; t++)
        {
          g_array_index (pinned->jobs, SlFigureJob, t).task = snapshot->tasks[graph->first_task + t].id;
          g_array_index (pinned->jobs, SlFigureJob, t).execution = instance->execution[t];
        }
    }
}

static gboolean
add_instance (SlScenario *scenario, const SlSnapshot *snapshot, const SlFigureInstance *pinned,
              GError **error)
{
  int g = sl_snapshot_find_graph (snapshot, pinned->graph);
  const SlSnapshotGraph *graph;
  SlInstance *instance;

  if (g < 0)
    {
      g_set_error_literal (error, SL_ERROR, SL_ERROR_INVALID,
                           _ ("The scenario has an instance of a graph that does not exist"));
      return FALSE;
    }
  graph = &snapshot->graphs[g];
  instance = sl_scenario_add (scenario, snapshot, g, pinned->activation, pinned->jitter);
  for (int i = 0; i < graph->n_tasks; i++)
    instance->execution[i] = SL_TIME_NONE;
  for (guint i = 0; i < pinned->jobs->len; i++)
    {
      const SlFigureJob *job = &g_array_index (pinned->jobs, SlFigureJob, i);
      int t = sl_snapshot_find_task (snapshot, job->task);

      if (t >= 0 && snapshot->tasks[t].graph == g)
        instance->execution[t - graph->first_task] = job->execution;
    }
  for (int i = 0; i < graph->n_tasks; i++)
    if (instance->execution[i] == SL_TIME_NONE)
      {
        g_set_error (error, SL_ERROR, SL_ERROR_INVALID, _ ("The scenario has no execution time for “%s”"),
                     snapshot->tasks[graph->first_task + i].name);
        return FALSE;
      }
  return TRUE;
}

SlScenario *
sl_figure_get_scenario (const SlFigure *figure, const SlSnapshot *snapshot, GError **error)
{
  g_autoptr (SlScenario) scenario = sl_scenario_new ();
  g_autoptr (SlSchedule) schedule = NULL;

  for (guint i = 0; i < figure->ties->len; i++)
    {
      int task = sl_snapshot_find_task (snapshot, g_array_index (figure->ties, SlId, i));

      if (task >= 0)
        g_array_append_val (scenario->ties, task);
    }
  for (guint i = 0; i < figure->instances->len; i++)
    if (!add_instance (scenario, snapshot, &g_array_index (figure->instances, SlFigureInstance, i), error))
      return NULL;
  schedule = sl_schedule_new (snapshot, scenario, error);
  return schedule ? g_steal_pointer (&scenario) : NULL;
}
