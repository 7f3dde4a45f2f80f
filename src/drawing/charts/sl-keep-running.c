/* A graph may stop for good, and the search lets every rival do so once it has done its harm. In a picture
 * that looks like an error, so the rivals run on wherever that changes nothing. */
#include "drawing/charts/sl-timeline.h"

/* Each attempt replays the whole scenario. */
#define MAX_ATTEMPTS 24
#define MAX_ADDED 4000

typedef struct
{
  const SlTimeline *first; /* of the scenario as it was found */
  SlSchedule *schedule;
  SlTime end;
} Extension;

static GArray *
share (GArray *array)
{
  return array != NULL ? g_array_ref (array) : NULL;
}

static SlScenario *
copy_scenario (const SlScenario *scenario, const SlSnapshot *snapshot)
{
  SlScenario *copy = sl_scenario_new ();

  for (guint i = 0; i < scenario->instances->len; i++)
    {
      SlInstance instance = g_array_index (scenario->instances, SlInstance, i);

      instance.execution =
          g_memdup2 (instance.execution, sizeof (SlTime) * snapshot->graphs[instance.graph].n_tasks);
      instance.sections = share (instance.sections);
      instance.segments = share (instance.segments);
      instance.delays = share (instance.delays);
      g_array_append_val (copy->instances, instance);
    }
  g_array_append_vals (copy->ties, scenario->ties->data, scenario->ties->len);
  g_array_append_vals (copy->zeros, scenario->zeros->data, scenario->zeros->len);
  copy->limits = scenario->limits;
  return copy;
}

static gboolean
is_unchanged (const SlTimeline *before, const SlSchedule *schedule)
{
  g_autoptr (SlTimeline) after = before->chain >= 0
                                     ? sl_timeline_new_for_chain (schedule, before->chain, before->latency)
                                     : sl_timeline_new (schedule, before->graph);

  if (after == NULL || after->activation != before->activation || after->finish != before->finish)
    return FALSE;
  for (guint i = 0; i < before->own->len; i++)
    {
      const SlJob *old = &before->jobs[g_array_index (before->own, int, i)],
                  *job = &after->jobs[g_array_index (after->own, int, i)];

      if (old->release != job->release || old->start != job->start || old->finish != job->finish)
        return FALSE;
    }
  return TRUE;
}

/* Lets the graphs of these last instances run on. */
static gboolean
try_to_extend (Extension *extension, const SlInstance *lasts, guint n_lasts)
{
  const SlSnapshot *snapshot = extension->first->snapshot;
  g_autoptr (SlScenario) scenario = copy_scenario (extension->schedule->scenario, snapshot);
  g_autoptr (SlSchedule) schedule = NULL;
  guint most = extension->first->schedule->scenario->instances->len + MAX_ADDED;

  for (const SlInstance *last = lasts; last < lasts + n_lasts; last++)
    {
      SlTime period = snapshot->graphs[last->graph].period;

      for (SlTime time = sl_time_add (last->activation, period); time < extension->end;
           time = sl_time_add (time, period))
        {
          if (scenario->instances->len >= most)
            return FALSE;
          sl_scenario_add (scenario, snapshot, last->graph, time, last->jitter);
        }
    }
  schedule = sl_schedule_new (snapshot, scenario, NULL);
  if (schedule == NULL || !is_unchanged (extension->first, schedule))
    return FALSE;
  sl_schedule_unref (extension->schedule);
  extension->schedule = g_steal_pointer (&schedule);
  return TRUE;
}

/* The last SlInstance of each periodic graph that would be activated again before @end. */
static GArray *
list_stopped (const SlSchedule *schedule, SlTime end)
{
  const SlSnapshot *snapshot = schedule->snapshot;
  g_autofree SlInstance *lasts = g_new0 (SlInstance, snapshot->n_graphs);
  GArray *stopped = g_array_new (FALSE, FALSE, sizeof (SlInstance));

  for (guint i = 0; i < schedule->scenario->instances->len; i++)
    {
      SlInstance instance = g_array_index (schedule->scenario->instances, SlInstance, i);

      instance.activation = sl_time_add (
          instance.activation, sl_time_multiply (instance.repeats, snapshot->graphs[instance.graph].period));
      if (lasts[instance.graph].execution == NULL || instance.activation > lasts[instance.graph].activation)
        lasts[instance.graph] = instance;
    }
  for (int g = 0; g < snapshot->n_graphs; g++)
    if (lasts[g].execution != NULL && !snapshot->graphs[g].sporadic &&
        sl_time_add (lasts[g].activation, snapshot->graphs[g].period) < end)
      g_array_append_val (stopped, lasts[g]);
  return stopped;
}

SlSchedule *
sl_chart_find_schedule (const SlResult *result, SlId id, SlLatency latency)
{
  int graph = sl_snapshot_find_graph (result->snapshot, id),
      chain = sl_snapshot_find_chain (result->snapshot, id);
  const SlScenario *scenario = graph >= 0   ? result->graphs[graph].scenario
                               : chain >= 0 ? result->chains[chain].latencies[latency].scenario
                                            : NULL;
  Extension extension = { .schedule =
                              scenario != NULL ? sl_schedule_new (result->snapshot, scenario, NULL) : NULL };
  g_autoptr (SlTimeline) timeline = NULL;
  g_autoptr (GArray) stopped = NULL;

  if (extension.schedule != NULL)
    timeline = graph >= 0 ? sl_timeline_new (extension.schedule, graph)
                          : sl_timeline_new_for_chain (extension.schedule, chain, latency);
  if (timeline == NULL)
    return extension.schedule;
  extension.first = timeline;
  extension.end = sl_timeline_get_frame (timeline, sl_timeline_find_bound (timeline, result)).to;
  stopped = list_stopped (extension.schedule, extension.end);
  if (stopped->len > 0 && !try_to_extend (&extension, (const SlInstance *) stopped->data, stopped->len))
    for (guint i = 0; stopped->len > 1 && i < MIN (stopped->len, MAX_ATTEMPTS); i++)
      try_to_extend (&extension, &g_array_index (stopped, SlInstance, i), 1);
  return extension.schedule;
}
