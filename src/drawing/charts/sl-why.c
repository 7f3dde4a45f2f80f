#include "drawing/charts/sl-why.h"

#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-timeline.h"

#define SEVERAL (-2)

static int
compare_sources (gconstpointer a, gconstpointer b)
{
  const SlCause *first = a, *second = b;

  if (first->kind != second->kind)
    return (int) first->kind - (int) second->kind;
  if (first->rival != second->rival)
    return first->rival - second->rival;
  return first->pe != second->pe ? first->pe - second->pe : first->resource - second->resource;
}

static int
compare_for_reading (gconstpointer a, gconstpointer b)
{
  const SlCause *first = a, *second = b;

  if ((first->pe < 0) != (second->pe < 0))
    return first->pe < 0 ? -1 : 1;
  if (first->pe >= 0 && first->time != second->time)
    return first->time > second->time ? -1 : 1;
  if (first->pe >= 0 && first->seen != second->seen)
    return first->seen > second->seen ? -1 : 1;
  return compare_sources (a, b);
}

/* @part is what the bound charges, or what was @seen. */
static void
add_part (SlWhy *why, SlPart part, int resource, gboolean seen)
{
  gboolean of_path = part.task < 0 || part.kind == SL_PART_JITTER || part.kind == SL_PART_EXECUTION ||
                     part.kind == SL_PART_OVERHEAD || part.kind == SL_PART_DELAY;
  SlCause cause = { part.kind, part.rival,
                    resource,  of_path ? -1 : why->result->snapshot->tasks[part.task].pe,
                    -1,        -1 };

  *(seen ? &cause.seen_victim : &cause.victim) = part.task;
  *(seen ? &cause.seen : &cause.time) = part.time;
  cause.count = part.count;
  if (part.time != 0 || part.kind == SL_PART_EXECUTION)
    g_array_append_val (why->causes, cause);
}

static void
add_seen (SlWhy *why, SlPartKind kind, int task, SlTime time)
{
  add_part (why, (SlPart){ kind, task, -1, 0, time }, -1, TRUE);
}

/* The real critical path, which may be another than the bound's. */
static void
add_schedule (SlWhy *why, const SlTimeline *timeline)
{
  g_autoptr (GArray) waits = g_array_new (FALSE, FALSE, sizeof (SlWait));
  SlTime reached = timeline->activation;

  why->seen = sl_axis_difference (timeline->finish, timeline->activation);
  for (guint i = 0; i < timeline->path->len; i++)
    {
      int index = g_array_index (timeline->path, int, i);
      const SlJob *job = &timeline->jobs[index];
      SlTime running = job->finish - job->release, wcet = timeline->snapshot->tasks[job->task].wcet;

      add_seen (why, i == 0 ? SL_PART_JITTER : SL_PART_DELAY, i == 0 ? -1 : job->task,
                job->release - reached);
      sl_timeline_list_waits (timeline, index, waits);
      for (guint w = 0; w < waits->len; w++)
        {
          const SlWait *wait = &g_array_index (waits, SlWait, w);
          int rival =
              wait->rival >= 0 && wait->kind != SL_PART_BACKLOG ? timeline->jobs[wait->rival].task : -1;

          add_part (why, (SlPart){ wait->kind, job->task, rival, 0, wait->to - wait->from }, wait->resource,
                    TRUE);
          running -= wait->to - wait->from;
        }
      add_seen (why, SL_PART_EXECUTION, job->task, MIN (running, wcet));
      add_seen (why, SL_PART_OVERHEAD, job->task, running - MIN (running, wcet));
      reached = job->finish;
    }
}

static void
join_victims (int *victim, int other)
{
  if (other != -1 && *victim != other)
    *victim = *victim == -1 ? other : SEVERAL;
}

static void
sum_causes (GArray *causes)
{
  guint n_distinct = 0;

  g_array_sort (causes, compare_sources);
  for (guint i = 0; i < causes->len; i++)
    {
      SlCause cause = g_array_index (causes, SlCause, i);
      SlCause *last = n_distinct > 0 ? &g_array_index (causes, SlCause, n_distinct - 1) : NULL;

      if (last == NULL || compare_sources (last, &cause) != 0)
        {
          g_array_index (causes, SlCause, n_distinct++) = cause;
          continue;
        }
      last->time = sl_time_add (last->time, cause.time);
      last->seen = sl_time_add (last->seen, cause.seen);
      last->count = sl_time_add (last->count, cause.count);
      join_victims (&last->victim, cause.victim);
      join_victims (&last->seen_victim, cause.seen_victim);
    }
  g_array_set_size (causes, n_distinct);
  for (guint i = 0; i < n_distinct; i++)
    {
      SlCause *cause = &g_array_index (causes, SlCause, i);

      cause->victim = MAX (cause->victim, -1);
      cause->seen_victim = MAX (cause->seen_victim, -1);
    }
  g_array_sort (causes, compare_for_reading);
}

static SlWhy *
new_why (const SlResult *result, int graph, int task, int chain, SlLimits limits)
{
  SlWhy why = { result,
                graph,
                task,
                chain,
                .limits = limits,
                .seen = SL_TIME_NONE,
                .causes = g_array_new (FALSE, FALSE, sizeof (SlCause)) };

  return g_memdup2 (&why, sizeof why);
}

SlWhy *
sl_why_new (const SlResult *result, int graph, int task)
{
  const SlSnapshot *snapshot = result->snapshot;
  SlWhy *why =
      new_why (result, graph, task, -1,
               task >= 0 ? (SlLimits){ snapshot->tasks[task].deadline, result->tasks[task].finish.latest }
                         : (SlLimits){ snapshot->graphs[graph].deadline, result->graphs[graph].wcrt });
  g_autoptr (SlSchedule) schedule = NULL;
  g_autoptr (SlTimeline) timeline = NULL;

  why->explanation = task >= 0 ? sl_result_explain (result, task) : sl_result_explain_graph (result, graph);
  if (why->explanation == NULL)
    return why;
  for (guint i = 0; i < why->explanation->parts->len; i++)
    {
      const SlPart *part = &g_array_index (why->explanation->parts, SlPart, i);

      add_part (why, *part, part->resource != 0 ? sl_snapshot_find_resource (snapshot, part->resource) : -1,
                FALSE);
    }
  schedule = sl_chart_find_schedule (result, snapshot->graphs[graph].id, 0);
  if (schedule != NULL)
    timeline = task >= 0 ? sl_timeline_new_for_task (schedule, task) : sl_timeline_new (schedule, graph);
  if (timeline != NULL)
    add_schedule (why, timeline);
  sum_causes (why->causes);
  return why;
}

SlWhy *
sl_why_new_for_chain (const SlResult *result, int chain, SlLatency latency)
{
  const SlSnapshotChain *given = &result->snapshot->chains[chain];
  const SlLatencyResult *figure = &result->chains[chain].latencies[latency];
  SlWhy *why = new_why (result, -1, -1, chain, (SlLimits){ given->limits[latency], figure->bound, TRUE });
  g_autoptr (SlSchedule) schedule =
      figure->steps != NULL ? sl_chart_find_schedule (result, given->id, latency) : NULL;
  g_autoptr (SlTimeline) timeline =
      schedule != NULL ? sl_timeline_new_for_chain (schedule, chain, latency) : NULL;
  SlTime reached = timeline != NULL ? timeline->activation : 0;

  why->latency = latency;
  if (timeline != NULL)
    why->seen = sl_axis_difference (timeline->finish, timeline->activation);
  for (guint i = 0; figure->steps != NULL && i < figure->steps->len; i++)
    {
      const SlStepPart *part = &g_array_index (figure->steps, SlStepPart, i);
      SlCause wait = { SL_PART_DELAY,
                       -1,
                       -1,
                       -1,
                       given->steps[i],
                       -1,
                       .time = part->wait,
                       .writer = i > 0 ? given->steps[i - 1] : -1 };
      SlCause response = { SL_PART_EXECUTION, -1, -1, -1, given->steps[i], -1, .time = part->response };

      if (timeline != NULL)
        {
          int job = g_array_index (timeline->path, int, i);
          SlTime begin =
              MAX (reached, MIN (timeline->jobs[job].release, sl_timeline_get_read (timeline, job)));

          wait.seen = begin - reached;
          reached = sl_timeline_get_write (timeline, job);
          response.seen = reached - begin;
        }
      if (wait.time > 0 || wait.seen > 0)
        g_array_append_val (why->causes, wait);
      g_array_append_val (why->causes, response);
    }
  return why;
}

SlWhy *
sl_why_new_for_input (const SlViewInput *input)
{
  const SlSnapshot *snapshot = input->result != NULL ? input->result->snapshot : NULL;

  if (snapshot != NULL && sl_snapshot_find_chain (snapshot, input->only_chain) >= 0)
    return sl_why_new_for_chain (input->result, sl_snapshot_find_chain (snapshot, input->only_chain),
                                 sl_chart_get_latency (input));
  for (guint i = 0; snapshot != NULL && i <= input->n_selection; i++)
    {
      SlId id = i < input->n_selection ? input->selection[i] : input->only_graph;
      int task = sl_snapshot_find_task (snapshot, id);
      int graph = task >= 0 ? snapshot->tasks[task].graph : sl_snapshot_find_graph (snapshot, id);

      if (input->only_graph == 0 && sl_snapshot_find_chain (snapshot, id) >= 0)
        return sl_why_new_for_chain (input->result, sl_snapshot_find_chain (snapshot, id),
                                     sl_chart_get_latency (input));
      if (graph >= 0 && (input->only_graph == 0 || input->only_graph == snapshot->graphs[graph].id))
        return sl_why_new (input->result, graph, task);
    }
  return NULL;
}

void
sl_why_free (SlWhy *why)
{
  g_clear_pointer (&why->explanation, sl_explanation_unref);
  g_array_unref (why->causes);
  g_free (why);
}

const char *
sl_why_get_name (const SlWhy *why)
{
  const SlSnapshot *snapshot = why->result->snapshot;

  if (why->chain >= 0)
    return snapshot->chains[why->chain].name;
  return why->task >= 0 ? snapshot->tasks[why->task].name : snapshot->graphs[why->graph].name;
}
