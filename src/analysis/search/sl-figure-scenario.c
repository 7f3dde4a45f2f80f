/* A pinned figure keeps its scenario by ids, which survive edits, where a scenario uses indices. */
#include <glib/gi18n.h>

#include "analysis/search/sl-replay.h"
#include "analysis/search/sl-schedule.h"
#include "model/sl-error.h"

static void
pin_regions (GArray *pinned, const SlSnapshot *snapshot, const GArray *regions)
{
  for (guint i = 0; regions && i < regions->len; i++)
    {
      const SlJobSection *from = &g_array_index (regions, SlJobSection, i);
      SlFigureSection region = { snapshot->tasks[from->task].id,
                                 from->resource < 0 ? 0 : snapshot->resources[from->resource].id, from->at,
                                 from->length };

      g_array_append_val (pinned, region);
    }
}

static void
pin_instance (SlFigure *figure, const SlSnapshot *snapshot, const SlInstance *instance)
{
  const SlSnapshotGraph *graph = &snapshot->graphs[instance->graph];
  SlFigureInstance *pinned =
      sl_figure_add_instance (figure, graph->id, instance->activation, instance->jitter);

  g_array_set_size (pinned->jobs, graph->n_tasks);
  for (int t = 0; t < graph->n_tasks; t++)
    {
      g_array_index (pinned->jobs, SlFigureJob, t).task = snapshot->tasks[graph->first_task + t].id;
      g_array_index (pinned->jobs, SlFigureJob, t).execution = instance->execution[t];
    }
  pin_regions (pinned->sections, snapshot, instance->sections);
  pin_regions (pinned->segments, snapshot, instance->segments);
  for (guint i = 0; instance->delays && i < instance->delays->len; i++)
    {
      const SlChosenDelay *from = &g_array_index (instance->delays, SlChosenDelay, i);
      SlFigureDelay delay = { snapshot->tasks[from->from].id, snapshot->tasks[from->to].id, from->time };

      g_array_append_val (pinned->delays, delay);
    }
}

void
sl_figure_set_scenario (SlFigure *figure, const SlSnapshot *snapshot, const SlScenario *scenario)
{
  /* A figure has no repeats. Where they are too many to show, each stands for its first instance. */
  g_autoptr (SlScenario) unrolled = NULL;

  for (guint i = 0; !unrolled && i < scenario->instances->len; i++)
    if (g_array_index (scenario->instances, SlInstance, i).repeats > 0)
      unrolled = sl_scenario_count_jobs (scenario, snapshot) <= SL_REPLAY_MAX_JOBS
                     ? sl_scenario_unroll (scenario, snapshot)
                     : sl_scenario_ref (scenario);
  if (unrolled)
    scenario = unrolled;
  g_array_set_size (figure->ties, 0);
  g_array_set_size (figure->zeros, 0);
  g_array_set_size (figure->instances, 0);
  for (guint i = 0; i < scenario->ties->len; i++)
    g_array_append_val (figure->ties, snapshot->tasks[g_array_index (scenario->ties, int, i)].id);
  for (int c = 0; c < snapshot->n_clocks; c++)
    if (sl_scenario_get_zero (scenario, c) != 0)
      g_array_append_val (figure->zeros,
                          ((SlFigureZero){ snapshot->clocks[c].id, sl_scenario_get_zero (scenario, c) }));
  for (guint i = 0; i < scenario->instances->len; i++)
    pin_instance (figure, snapshot, &g_array_index (scenario->instances, SlInstance, i));
}

/* What was deleted takes its part of the scenario with it. */
static void
restore_regions (SlInstance *instance, const SlSnapshot *snapshot, const GArray *pinned, gboolean segments)
{
  for (guint i = 0; i < pinned->len; i++)
    {
      const SlFigureSection *from = &g_array_index (pinned, SlFigureSection, i);
      SlJobSection region = { sl_snapshot_find_task (snapshot, from->task),
                              sl_snapshot_find_resource (snapshot, from->resource), from->at, from->length };

      if (region.task >= 0 && (region.resource >= 0 || !from->resource))
        (segments ? sl_instance_add_segment : sl_instance_add_section) (instance, region);
    }
}

static void
restore_delays (SlInstance *instance, const SlSnapshot *snapshot, const GArray *pinned)
{
  for (guint i = 0; i < pinned->len; i++)
    {
      const SlFigureDelay *from = &g_array_index (pinned, SlFigureDelay, i);
      SlChosenDelay delay = { sl_snapshot_find_task (snapshot, from->from),
                              sl_snapshot_find_task (snapshot, from->to), from->time };

      if (delay.from >= 0 && delay.to >= 0)
        sl_instance_add_delay (instance, delay);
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
  restore_regions (instance, snapshot, pinned->sections, FALSE);
  restore_regions (instance, snapshot, pinned->segments, TRUE);
  restore_delays (instance, snapshot, pinned->delays);
  return TRUE;
}

SlScenario *
sl_figure_get_scenario (const SlFigure *figure, const SlSnapshot *snapshot, GError **error)
{
  g_autoptr (SlScenario) scenario = sl_scenario_new ();
  g_autoptr (SlReplay) replay = NULL;

  for (guint i = 0; i < figure->ties->len; i++)
    {
      int task = sl_snapshot_find_task (snapshot, g_array_index (figure->ties, SlId, i));

      if (task >= 0)
        g_array_append_val (scenario->ties, task);
    }
  for (guint i = 0; i < figure->zeros->len; i++)
    {
      const SlFigureZero *zero = &g_array_index (figure->zeros, SlFigureZero, i);
      int clock = sl_snapshot_find_clock (snapshot, zero->clock);

      if (clock >= 0)
        sl_scenario_set_zero (scenario, snapshot, clock, zero->at);
    }
  for (guint i = 0; i < figure->instances->len; i++)
    if (!add_instance (scenario, snapshot, &g_array_index (figure->instances, SlFigureInstance, i), error))
      return NULL;
  replay = sl_replay_new (snapshot, scenario, error);
  return replay ? g_steal_pointer (&scenario) : NULL;
}
