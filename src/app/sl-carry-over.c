#include "app/sl-carry-over.h"

#include "analysis/search/sl-schedule.h"
#include "model/sl-edit.h"

/* The new bounds wait for the replays, so those end after this many jobs. The search finds the rest. */
#define MAX_REPLAYED_JOBS 100000

/* EDF orders jobs by their deadlines, and LET writes at them. */
static gboolean
deadline_steers (const SlSnapshot *snapshot, int task)
{
  return (sl_snapshot_task_features (snapshot, task) & (SL_FEATURE_EDF | SL_FEATURE_LET)) != 0;
}

/* What cannot affect a schedule is put back as it was, and all the rest must be equal. So a field that is
 * unknown here counts as timing. */
static SlEditReach
find_reach (const SlSnapshot *old, const SlSnapshot *now)
{
  g_autoptr (SlSnapshot) reverted = NULL;

  if (sl_snapshot_same_timing (old, now))
    return SL_REACH_NAMES;
  if (old->n_graphs != now->n_graphs || old->n_tasks != now->n_tasks || old->n_chains != now->n_chains)
    return SL_REACH_TIMING;

  reverted = sl_snapshot_copy (now);
  for (int g = 0; g < old->n_graphs; g++)
    reverted->graphs[g].deadline = old->graphs[g].deadline;
  for (int c = 0; c < old->n_chains; c++)
    memcpy (reverted->chains[c].limits, old->chains[c].limits, sizeof old->chains[c].limits);
  for (int t = 0; t < old->n_tasks; t++)
    {
      if (deadline_steers (now, t) && sl_snapshot_due (now, t) != sl_snapshot_due (old, t))
        return SL_REACH_TIMING;
      reverted->tasks[t].deadline = old->tasks[t].deadline;
    }
  return sl_snapshot_same_timing (reverted, old) ? SL_REACH_REQUIREMENTS : SL_REACH_TIMING;
}

/* A method may stop at a deadline, or at a limit of time. */
static gboolean
same_bounds (const SlResult *a, const SlResult *b)
{
  for (int t = 0; t < a->snapshot->n_tasks; t++)
    if (a->tasks[t].finish.latest != b->tasks[t].finish.latest)
      return FALSE;
  return TRUE;
}

/* A reason has names in it. */
static void
renew_reason (char **reason, const char *new_reason)
{
  if (*reason == NULL || new_reason == NULL)
    return;
  g_free (*reason);
  *reason = g_strdup (new_reason);
}

static SlResult *
carry_all (const SlResult *bounds, const SlResult *old)
{
  SlResult *result = sl_result_copy (old);

  sl_snapshot_unref (result->snapshot);
  result->snapshot = sl_snapshot_ref (bounds->snapshot);
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    renew_reason (&result->graphs[g].reason, bounds->graphs[g].reason);
  for (int c = 0; c < result->snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES; l++)
      renew_reason (&result->chains[c].latencies[l].reason, bounds->chains[c].latencies[l].reason);
  return result;
}

/* A figure holds a scenario by ids and in a unit, so it is the way from one snapshot to another. NULL where
 * the new system does not allow the scenario. */
static SlSchedule *
replay (const SlScenario *scenario, const SlSnapshot *old, const SlSnapshot *now)
{
  g_autoptr (SlSystem) holder = sl_system_new (old->unit);
  SlFigure *figure = sl_system_add_figure (holder, "", 0);
  g_autoptr (SlScenario) moved = NULL;

  sl_figure_set_scenario (figure, old, scenario);
  if (sl_edit_set_unit (holder, now->unit, NULL))
    moved = sl_figure_get_scenario (holder->figures->pdata[0], now, NULL);
  return moved != NULL ? sl_schedule_new (now, moved, NULL) : NULL;
}

static void
observe (SlResult *result, int graph, const SlSchedule *schedule)
{
  SlGraphResult *seen = &result->graphs[graph];

  for (guint j = 0; j < schedule->jobs->len; j++)
    {
      int task = g_array_index (schedule->jobs, SlJob, j).task;
      SlTime response = sl_schedule_response (schedule, (int) j);

      if (result->snapshot->tasks[task].graph != graph)
        continue;
      result->tasks[task].observed = MAX (result->tasks[task].observed, response);
      seen->observed = MAX (seen->observed, response);
    }
  if (seen->observed != SL_TIME_NONE)
    seen->scenario = sl_scenario_ref (schedule->scenario);
}

/* These return how many jobs they replayed. */
static guint
carry_graph_miss (SlResult *result, const SlResult *old, int old_graph)
{
  const SlGraphResult *before = &old->graphs[old_graph];
  int graph = sl_snapshot_find_graph (result->snapshot, old->snapshot->graphs[old_graph].id);
  g_autoptr (SlSchedule) schedule = NULL;

  if (graph >= 0 && before->verdict == SL_VERDICT_MISSES && before->scenario != NULL &&
      result->graphs[graph].verdict == SL_VERDICT_UNPROVEN && result->graphs[graph].scenario == NULL)
    schedule = replay (before->scenario, old->snapshot, result->snapshot);
  if (schedule == NULL)
    return 0;
  observe (result, graph, schedule);
  return schedule->jobs->len;
}

static guint
carry_chain_miss (SlResult *result, const SlResult *old, int old_chain, SlLatency latency)
{
  const SlScenario *scenario = old->chains[old_chain].latencies[latency].scenario;
  int chain = sl_snapshot_find_chain (result->snapshot, old->snapshot->chains[old_chain].id);
  SlLatencyResult *seen = chain >= 0 ? &result->chains[chain].latencies[latency] : NULL;
  g_autoptr (SlSchedule) schedule = NULL;
  g_autofree SlDataFlow *flow = NULL;

  if (seen != NULL && seen->scenario == NULL && scenario != NULL &&
      sl_result_latency_verdict (old, old_chain, latency) == SL_VERDICT_MISSES)
    schedule = replay (scenario, old->snapshot, result->snapshot);
  if (schedule == NULL)
    return 0;
  flow = sl_schedule_follow_chain (schedule, chain, latency);
  if (flow != NULL)
    {
      seen->observed = flow->to - flow->from;
      seen->scenario = sl_scenario_ref (schedule->scenario);
    }
  return schedule->jobs->len;
}

static SlResult *
carry_misses (const SlResult *bounds, const SlResult *old)
{
  SlResult *result = sl_result_copy (bounds);
  guint n_jobs = 0;

  for (int c = 0; c < old->snapshot->n_chains && n_jobs < MAX_REPLAYED_JOBS; c++)
    n_jobs += carry_chain_miss (result, old, c, SL_LATENCY_REACTION) +
              carry_chain_miss (result, old, c, SL_LATENCY_AGE);
  for (int g = 0; g < old->snapshot->n_graphs && n_jobs < MAX_REPLAYED_JOBS; g++)
    n_jobs += carry_graph_miss (result, old, g);
  return result;
}

SlResult *
sl_carry_over (const SlResult *bounds, const SlResult *old_bounds, const SlResult *old, SlEditReach *reach)
{
  SlResult *result;

  *reach = find_reach (old->snapshot, bounds->snapshot);
  if (*reach != SL_REACH_TIMING && !same_bounds (bounds, old_bounds))
    *reach = SL_REACH_TIMING;
  result = *reach == SL_REACH_TIMING ? carry_misses (bounds, old) : carry_all (bounds, old);
  sl_result_judge (result);
  return result;
}
