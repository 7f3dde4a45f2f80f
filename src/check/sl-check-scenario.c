/* Reads a scenario, and checks that the system allows it. */
#include "check/sl-check-scenario.h"

#include <stdlib.h>

/* Each job takes memory, and a few bytes can ask for many. */
#define MAX_JOBS 20000000

typedef struct
{
  SlWide activation, jitter, count;
  int graph;
  JsonNode *node;
} Instance;

static int
compare_instances (const void *first, const void *second)
{
  const Instance *a = first, *b = second;

  return a->graph != b->graph ? a->graph - b->graph
                              : (a->activation > b->activation) - (a->activation < b->activation);
}

static int
compare_places (const void *first, const void *second)
{
  const SlCheckRegion *a = first, *b = second;

  return (a->at > b->at) - (a->at < b->at);
}

static int
compare_lengths (const void *first, const void *second)
{
  const SlCheckRegion *a = first, *b = second;

  return (a->end - a->at > b->end - b->at) - (a->end - a->at < b->end - b->at);
}

static int
find_named (SlCheck *check, JsonNode *object, const char *key, const char *kind, int graph)
{
  const char *name = sl_check_text (check, sl_check_member (check, object, key));
  int index = sl_check_look_up (check, kind, graph, name);

  sl_check_that (check, index >= 0, "a scenario names the unknown %s “%s”", kind, name);
  return index;
}

/* From the shortest on, each takes the shortest of the task's sections on its resource that is left. The
 * given `section` is any on that resource. */
static void
match_sections (SlCheck *check, const SlCheckTask *task, SlCheckRegion *regions, int n)
{
  g_autofree SlWide *used = g_new0 (SlWide, task->n_sections + 1);

  qsort (regions, n, sizeof *regions, compare_lengths);
  for (int i = 0; i < n && !check->fault; i++)
    {
      int best = -1;

      for (int s = 0; regions[i].section && s < task->n_sections; s++)
        if (task->sections[s].resource == regions[i].section->resource && used[s] < task->sections[s].count &&
            task->sections[s].length >= regions[i].end - regions[i].at &&
            (best < 0 || task->sections[s].length < task->sections[best].length))
          best = s;
      if (sl_check_that (check, best >= 0, "“%s” has no such section", task->name))
        used[MAX (best, 0)]++;
    }
}

static const SlCheckRegion *
read_regions (SlCheck *check, const SlCheckTask *task, JsonNode *list, gboolean are_sections,
              SlWide execution, int *count)
{
  int n = *count = sl_check_length (check, list);
  SlCheckRegion *regions;

  if (n <= 0)
    return NULL;
  regions = SL_CHECK_NEW (check, SlCheckRegion, n);
  for (int i = 0; i < n; i++)
    {
      JsonNode *item = sl_check_item (check, list, i);
      int resource =
          sl_check_find (item, "resource") ? find_named (check, item, "resource", "resource", -1) : -1;

      regions[i].at = sl_check_get (check, item, "at");
      regions[i].end = regions[i].at + sl_check_get (check, item, "length");
      for (int s = 0; s < task->n_sections; s++)
        regions[i].section = task->sections[s].resource == resource ? &task->sections[s] : regions[i].section;
      sl_check_that (check, are_sections || regions[i].end - regions[i].at <= task->segment,
                     "a segment of “%s” is too long", task->name);
    }
  if (are_sections)
    match_sections (check, task, regions, n);
  qsort (regions, n, sizeof *regions, compare_places);
  for (int i = 0; i < n; i++)
    sl_check_that (check,
                   regions[i].at >= (i > 0 ? regions[i - 1].end : 0) && regions[i].at < regions[i].end &&
                       regions[i].end <= execution,
                   "the sections or segments of “%s” do not fit in its execution", task->name);
  return regions;
}

static SlWide *
read_delays (SlCheck *check, const SlCheckTask *task, JsonNode *list)
{
  SlWide *delays = task->n_outputs > 0 ? SL_CHECK_NEW (check, SlWide, task->n_outputs) : NULL;

  for (int e = 0; e < task->n_outputs; e++)
    {
      const SlCheckEdge *edge = &task->outputs[e];

      delays[e] = edge->min_delay;
      for (int i = 0; i < sl_check_length (check, list); i++)
        if (find_named (check, sl_check_item (check, list, i), "from", "task", task->graph) == edge->from &&
            find_named (check, sl_check_item (check, list, i), "to", "task", task->graph) == edge->to)
          delays[e] = sl_check_get (check, sl_check_item (check, list, i), "time");
      sl_check_that (check, edge->min_delay <= delays[e] && delays[e] <= edge->max_delay,
                     "a delay after “%s” is out of range", task->name);
    }
  return delays;
}

static void
add_jobs (SlCheck *check, const Instance *instance, const SlCheckTask *task, SlCheckQueue *queue)
{
  JsonNode *node = instance->node;
  SlCheckJob job = { .execution = sl_check_get (check, sl_check_find (node, "execution"), task->name),
                     .delays = read_delays (check, task, sl_check_find (node, "delays")),
                     .waiting = task->n_inputs,
                     .wanted = -1 };

  sl_check_that (check, task->bcet <= job.execution && job.execution <= task->cost,
                 "the execution time of “%s” is out of range", task->name);
  job.sections = read_regions (check, task, sl_check_find (sl_check_find (node, "sections"), task->name),
                               TRUE, job.execution, &job.n_sections);
  job.segments = read_regions (check, task, sl_check_find (sl_check_find (node, "segments"), task->name),
                               FALSE, job.execution, &job.n_segments);
  for (int i = 0; i < job.n_sections; i++)
    for (int j = 0; j < job.n_segments; j++)
      sl_check_that (
          check,
          job.sections[i].end <= job.segments[j].at || job.segments[j].end <= job.sections[i].at ||
              (job.segments[j].at <= job.sections[i].at && job.sections[i].end <= job.segments[j].end),
          "a segment cuts a section of “%s”", task->name);
  for (SlWide k = 0; k < instance->count; k++)
    {
      job.activation = instance->activation + k * check->graphs[task->graph].period;
      job.release = job.activation + instance->jitter;
      queue->jobs[queue->n_jobs++] = job;
    }
}

/* @before is the graph's instance before it, or NULL. */
static void
check_activation (SlCheck *check, const Instance *instance, const Instance *before, const SlWide *zeros)
{
  const SlCheckGraph *graph = &check->graphs[instance->graph];
  SlWide gap = before ? instance->activation - before->activation - (before->count - 1) * graph->period
                      : graph->period;

  sl_check_that (check,
                 gap == graph->period || (graph->sporadic && gap > graph->period && gap <= graph->max_gap),
                 "two activations of “%s” have a wrong gap", graph->name);
  sl_check_that (check,
                 instance->jitter >= 0 && instance->jitter <= graph->jitter &&
                     (!before || gap + instance->jitter >= before->jitter),
                 "a release of “%s” is out of range, or overtakes another", graph->name);
  sl_check_that (
      check,
      graph->clock < 0 ||
          sl_wide_modulo (instance->activation - zeros[graph->clock] - graph->offset, graph->period) == 0,
      "“%s” is off its clock", graph->name);
}

gboolean
sl_check_read_scenario (SlCheck *check, JsonNode *holder, SlCheckQueue *queues, SlWide *zeros)
{
  JsonNode *list = sl_check_find (holder, "scenario"), *ties = sl_check_find (holder, "tie_order");
  int n = sl_check_length (check, list), n_ties = sl_check_length (check, ties);
  Instance *instances = SL_CHECK_NEW (check, Instance, n);
  SlWide *counts = SL_CHECK_NEW (check, SlWide, check->n_graphs), n_jobs = 0;

  for (int c = 0; c < check->n_clocks; c++)
    zeros[c] = sl_check_get (check, sl_check_find (holder, "clocks"), check->clocks[c]);
  for (int i = 0; i < n && !check->fault; i++)
    {
      JsonNode *node = sl_check_item (check, list, i);

      instances[i] =
          (Instance){ sl_check_get (check, node, "activation"), sl_check_get (check, node, "jitter"),
                      1 + (sl_check_find (node, "repeats") ? sl_check_get (check, node, "repeats") : 0),
                      find_named (check, node, "graph", "graph", -1), node };
      if (check->fault)
        return FALSE;
      counts[instances[i].graph] += instances[i].count;
      n_jobs += instances[i].count * check->graphs[instances[i].graph].n_tasks;
      sl_check_that (check, instances[i].count > 0 && n_jobs <= MAX_JOBS, "a scenario has more than %d jobs",
                     MAX_JOBS);
    }
  for (int t = 0; t < check->n_tasks && !check->fault; t++)
    queues[t] = (SlCheckQueue){ .tie = n_ties + t,
                                .jobs = counts[check->tasks[t].graph] > 0
                                            ? SL_CHECK_NEW (check, SlCheckJob, counts[check->tasks[t].graph])
                                            : NULL };
  for (int i = 0; i < n_ties && !check->fault; i++)
    {
      JsonNode *tie = sl_check_item (check, ties, i);
      int t = find_named (check, tie, "task", "task", find_named (check, tie, "graph", "graph", -1));

      if (t >= 0)
        queues[t].tie = i;
    }
  qsort (instances, n, sizeof *instances, compare_instances);
  for (int i = 0; i < n && !check->fault; i++)
    {
      const SlCheckGraph *graph = &check->graphs[instances[i].graph];

      check_activation (check, &instances[i],
                        i > 0 && instances[i - 1].graph == instances[i].graph ? &instances[i - 1] : NULL,
                        zeros);
      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        add_jobs (check, &instances[i], &check->tasks[t], &queues[t]);
    }
  return !check->fault;
}
