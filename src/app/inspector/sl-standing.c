#include "app/inspector/sl-standing.h"

#include <glib/gi18n.h>

#include "analysis/sl-overload.h"
#include "drawing/sl-marks.h"
#include "model/sl-load.h"

static double
share (SlTime bound, SlTime observed, SlTime limit)
{
  return limit == SL_TIME_NONE ? 0 : (double) (observed > limit ? observed : bound) / (double) MAX (limit, 1);
}

static double
latency_pressure (const SlResult *result, int chain, SlLatency latency)
{
  const SlLatencyResult *figure = &result->chains[chain].latencies[latency];

  return share (figure->bound, figure->observed, result->snapshot->chains[chain].limits[latency]);
}

/* The figure that decides the verdict, or is nearest to its limit. */
static SlLatency
choose_latency (const SlResult *result, int chain)
{
  const SlTime *limits = result->snapshot->chains[chain].limits;
  SlVerdict of_age = sl_result_latency_verdict (result, chain, SL_LATENCY_AGE);
  SlVerdict of_reaction = sl_result_latency_verdict (result, chain, SL_LATENCY_REACTION);

  if (limits[SL_LATENCY_AGE] == SL_TIME_NONE || limits[SL_LATENCY_REACTION] == SL_TIME_NONE)
    return limits[SL_LATENCY_AGE] != SL_TIME_NONE ? SL_LATENCY_AGE : SL_LATENCY_REACTION;
  if (of_age != of_reaction)
    return of_age > of_reaction ? SL_LATENCY_AGE : SL_LATENCY_REACTION;
  return latency_pressure (result, chain, SL_LATENCY_AGE) >
                 latency_pressure (result, chain, SL_LATENCY_REACTION)
             ? SL_LATENCY_AGE
             : SL_LATENCY_REACTION;
}

static double
graph_pressure (const SlResult *result, int index)
{
  const SlSnapshotGraph *graph = &result->snapshot->graphs[index];
  double most = share (result->graphs[index].wcrt, result->graphs[index].observed, graph->deadline);

  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      double own = share (result->tasks[t].finish.latest, result->tasks[t].observed,
                          result->snapshot->tasks[t].deadline);

      most = MAX (most, own);
    }
  return most;
}

SlStanding
sl_standing_of (const SlResult *result, SlId id)
{
  int graph = result != NULL ? sl_snapshot_find_graph (result->snapshot, id) : -1;
  int chain = result != NULL ? sl_snapshot_find_chain (result->snapshot, id) : -1;
  int pe = result != NULL ? sl_snapshot_find_pe (result->snapshot, id) : -1;

  if (graph >= 0)
    return (SlStanding){ id, SL_KIND_GRAPH, TRUE, result->graphs[graph].verdict,
                         graph_pressure (result, graph) };
  if (chain >= 0)
    return (SlStanding){ id, SL_KIND_CHAIN, sl_chain_has_limit (&result->snapshot->chains[chain]),
                         result->chains[chain].verdict,
                         latency_pressure (result, chain, choose_latency (result, chain)) };
  if (pe >= 0 && sl_pe_is_overloaded (result->snapshot, pe))
    return (SlStanding){ id, SL_KIND_PE, FALSE, SL_VERDICT_MISSES, sl_snapshot_load (result->snapshot, pe) };
  return (SlStanding){ id };
}

SlId
sl_standing_get_subject (const SlSystem *system, SlId id)
{
  const SlGraph *graph = sl_system_get_graph (system, id);

  return graph != NULL && graph->tasks->len == 1 ? ((SlTask *) graph->tasks->pdata[0])->id : id;
}

/* An overload is the cause of what follows it. A method that is not safe leaves everything unproven. */
static int
rank_trouble (const SlStanding *standing)
{
  if (standing->kind == SL_KIND_PE)
    return SL_VERDICT_MISSES + 1;
  return standing->judged && (standing->verdict == SL_VERDICT_MISSES || standing->pressure > 1)
             ? (int) standing->verdict
             : SL_VERDICT_MEETS;
}

gboolean
sl_standing_is_trouble (const SlStanding *standing)
{
  return rank_trouble (standing) != SL_VERDICT_MEETS;
}

static int
compare_trouble (gconstpointer first, gconstpointer second)
{
  const SlStanding *a = first;
  const SlStanding *b = second;

  if (rank_trouble (a) != rank_trouble (b))
    return rank_trouble (b) - rank_trouble (a);
  return rank_trouble (a) == SL_VERDICT_MEETS ? 0 : (a->pressure < b->pressure) - (a->pressure > b->pressure);
}

GArray *
sl_standing_list (const SlSystem *system, const SlResult *result)
{
  const GPtrArray *lists[] = { system->pes, system->chains, system->graphs };
  GArray *all = g_array_new (FALSE, FALSE, sizeof (SlStanding));

  for (guint l = 0; l < G_N_ELEMENTS (lists); l++)
    for (guint i = 0; i < lists[l]->len; i++)
      {
        SlStanding standing = sl_standing_of (result, *(SlId *) lists[l]->pdata[i]);

        if (lists[l] != system->pes || standing.kind == SL_KIND_PE)
          g_array_append_val (all, standing);
      }
  g_array_sort (all, compare_trouble);
  return all;
}

SlTime
sl_standing_get_bound (const SlResult *result, SlId id, SlLatency latency)
{
  int graph = result != NULL ? sl_snapshot_find_graph (result->snapshot, id) : -1;
  int chain = result != NULL ? sl_snapshot_find_chain (result->snapshot, id) : -1;

  if (chain >= 0)
    return result->chains[chain].latencies[latency].bound;
  return graph >= 0 ? result->graphs[graph].wcrt : SL_TIME_UNBOUNDED;
}

/* What must be said in the place of a bound that cannot be trusted, or NULL. */
static char *
describe_doubt (const SlResult *result, SlTime time, SlTime limit, const char *reason, gboolean refuted)
{
  g_autofree char *bound = sl_time_format (time, result->snapshot->unit);
  g_autofree char *allowed = sl_time_format_exact (limit, result->snapshot->unit);

  if (time == SL_TIME_UNBOUNDED)
    return reason != NULL ? g_strdup_printf (_ ("No bound: %s"), reason) : g_strdup (_ ("No bound"));
  if (refuted)
    return g_strdup_printf (_ ("Refuted bound %s"), bound);
  if (result->method->safe)
    return NULL;
  if (limit == SL_TIME_NONE)
    return g_strdup_printf (_ ("Unsafe bound %s"), bound);
  /* Translators: the second time is the deadline. */
  return g_strdup_printf (_ ("Unsafe bound %s of %s"), bound, allowed);
}

static char *
format_seen (const SlResult *result, SlTime observed)
{
  return observed != SL_TIME_NONE ? sl_time_format_down (observed, result->snapshot->unit) : NULL;
}

/* A bound within the graph's deadline would not show why the graph is in trouble. */
static int
find_late_task (const SlResult *result, int index)
{
  const SlSnapshotGraph *graph = &result->snapshot->graphs[index];

  for (int t = graph->first_task;
       result->graphs[index].wcrt <= graph->deadline && t < graph->first_task + graph->n_tasks; t++)
    if (result->snapshot->tasks[t].deadline != SL_TIME_NONE &&
        result->tasks[t].finish.latest > result->snapshot->tasks[t].deadline)
      return t;
  return -1;
}

static SlStandingWords
describe_graph (const SlResult *result, int index)
{
  const SlSnapshot *snapshot = result->snapshot;
  const SlGraphResult *graph = &result->graphs[index];
  char *doubt =
      describe_doubt (result, graph->wcrt, snapshot->graphs[index].deadline, graph->reason, graph->refuted);
  int late = doubt == NULL ? find_late_task (result, index) : -1;
  g_autofree char *bound =
      sl_time_format (late >= 0 ? result->tasks[late].finish.latest : graph->wcrt, snapshot->unit);
  g_autofree char *deadline = sl_time_format_exact (
      late >= 0 ? snapshot->tasks[late].deadline : snapshot->graphs[index].deadline, snapshot->unit);
  SlStandingWords words = { sl_verdict_get_label (graph->verdict), doubt,
                            format_seen (result, late >= 0 ? result->tasks[late].observed : graph->observed),
                            graph->wcrt };

  if (late >= 0)
    /* Translators: a task's name, its bound, and its own deadline. */
    words.bound = g_strdup_printf (_ ("%s: bound %s of %s"), snapshot->tasks[late].name, bound, deadline);
  else if (doubt == NULL)
    /* Translators: the second time is the deadline. */
    words.bound = g_strdup_printf (_ ("Bound %s of %s"), bound, deadline);
  return words;
}

static SlStandingWords
describe_chain (const SlResult *result, int index)
{
  SlLatency latency = choose_latency (result, index);
  const SlChainResult *chain = &result->chains[index];
  const SlLatencyResult *figure = &chain->latencies[latency];
  SlTime limit = result->snapshot->chains[index].limits[latency];
  g_autofree char *bound = sl_time_format (figure->bound, result->snapshot->unit);
  g_autofree char *allowed = sl_time_format_exact (limit, result->snapshot->unit);
  SlStandingWords words = { limit != SL_TIME_NONE ? sl_verdict_get_label (chain->verdict) : _ ("No limit"),
                            describe_doubt (result, figure->bound, limit, figure->reason, chain->refuted),
                            format_seen (result, figure->observed), figure->bound, latency };

  if (words.bound != NULL)
    return words;
  if (limit == SL_TIME_NONE)
    words.bound = g_strdup_printf (_ ("Reaction %s"), bound);
  else
    /* Translators: a chain's bound, and its limit. */
    words.bound = g_strdup_printf (latency == SL_LATENCY_AGE ? _ ("Age %s of %s") : _ ("Reaction %s of %s"),
                                   bound, allowed);
  return words;
}

SlStandingWords
sl_standing_describe (const SlResult *result, SlId id)
{
  int graph = sl_snapshot_find_graph (result->snapshot, id);
  int chain = sl_snapshot_find_chain (result->snapshot, id);
  g_autofree char *load = NULL;

  if (graph >= 0)
    return describe_graph (result, graph);
  if (chain >= 0)
    return describe_chain (result, chain);
  load = sl_load_format (sl_snapshot_load (result->snapshot, sl_snapshot_find_pe (result->snapshot, id)));
  return (SlStandingWords){ _ ("Overloaded"), g_strdup_printf (_ ("Load %s"), load), NULL,
                            SL_TIME_UNBOUNDED };
}

void
sl_standing_words_clear (SlStandingWords *words)
{
  g_clear_pointer (&words->bound, g_free);
  g_clear_pointer (&words->seen, g_free);
}
