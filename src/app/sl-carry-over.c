#include "app/sl-carry-over.h"

#include "analysis/search/sl-schedule.h"
#include "model/sl-edit.h"

/* The new bounds wait for the replays, so those end after this many jobs. The search finds the rest. */
#define MAX_REPLAYED_JOBS 100000

/* What cannot affect a schedule is put back as it was, and all the rest must be equal. So a field that is
 * unknown here counts as timing. */
static SlEditReach
find_reach (const SlSnapshot *old, const SlSnapshot *now)
{
  g_autoptr (SlSnapshot) reverted = NULL;

  if (old->n_pes != now->n_pes || old->n_graphs != now->n_graphs || old->n_tasks != now->n_tasks)
    return SL_REACH_TIMING;

  reverted = sl_snapshot_copy (now);
  for (int p = 0; p < old->n_pes; p++)
    reverted->pes[p].name = old->pes[p].name;
  for (int g = 0; g < old->n_graphs; g++)
    reverted->graphs[g].name = old->graphs[g].name;
  for (int t = 0; t < old->n_tasks; t++)
    reverted->tasks[t].name = old->tasks[t].name;
  if (sl_snapshot_equal (reverted, old))
    return SL_REACH_NAMES;

  for (int g = 0; g < old->n_graphs; g++)
    reverted->graphs[g].deadline = old->graphs[g].deadline;
  for (int t = 0; t < old->n_tasks; t++)
    reverted->tasks[t].deadline = old->tasks[t].deadline;
  return sl_snapshot_equal (reverted, old) ? SL_REACH_REQUIREMENTS : SL_REACH_TIMING;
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

/* A reason has names in it, so it is the new one. */
static SlResult *
carry_all (const SlResult *bounds, const SlResult *old)
{
  SlResult *result = sl_result_copy (old);

  sl_snapshot_unref (result->snapshot);
  result->snapshot = sl_snapshot_ref (bounds->snapshot);
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    if (result->graphs[g].reason != NULL)
      {
        g_free (result->graphs[g].reason);
        result->graphs[g].reason = g_strdup (bounds->graphs[g].reason);
      }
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

static SlResult *
carry_misses (const SlResult *bounds, const SlResult *old)
{
  SlResult *result = sl_result_copy (bounds);
  guint n_jobs = 0;

  for (int g = 0; g < old->snapshot->n_graphs && n_jobs < MAX_REPLAYED_JOBS; g++)
    {
      int graph = sl_snapshot_find_graph (result->snapshot, old->snapshot->graphs[g].id);
      g_autoptr (SlSchedule) schedule = NULL;

      if (graph < 0 || old->graphs[g].verdict != SL_VERDICT_MISSES || old->graphs[g].scenario == NULL ||
          result->graphs[graph].verdict != SL_VERDICT_UNPROVEN || result->graphs[graph].scenario != NULL)
        continue;
      schedule = replay (old->graphs[g].scenario, old->snapshot, result->snapshot);
      if (schedule == NULL)
        continue;
      observe (result, graph, schedule);
      n_jobs += schedule->jobs->len;
    }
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
