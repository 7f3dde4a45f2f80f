#include "analysis/hpa/sl-hpa-peers.h"

#include "analysis/hpa/rules/sl-all-work.h"

typedef enum
{
  PEER_OFFSETS,
  PEER_CPA,
  PEER_HOLISTIC,
  N_PEERS,
} Peer;

static const char *const peer_names[N_PEERS] = { "offsets", "cpa", "holistic" };

static gboolean
is_covered (const SlSnapshot *snapshot, const SlHpaMember *member, Peer peer)
{
  SlFeatures covers = sl_method_find (peer_names[peer])->covers;

  for (const int *g = member->graphs; g < member->graphs + member->n_graphs; g++)
    for (int t = 0; t < snapshot->graphs[*g].n_tasks; t++)
      if (sl_snapshot_task_features (snapshot, snapshot->graphs[*g].first_task + t) & ~covers)
        return FALSE;
  return TRUE;
}

/* The classic analysis is exact. `offsets` is never above `holistic`, and `cpa` adds to that only the
 * distance between releases, which says nothing new while instances do not overlap. */
static gboolean
can_be_tighter (const SlSnapshot *snapshot, const SlHpaMember *member, Peer peer)
{
  const SlSolution *solution = member->solution;
  const SlCluster *cluster = solution->cluster;
  gboolean overlaps = solution->too_large, exact = !solution->too_large, hurried = solution->too_large;

  for (int t = 0; t < cluster->n_tasks && !solution->too_large; t++)
    {
      overlaps |= solution->bounds[t].latest.finish >= cluster->graphs[cluster->tasks[t].graph].period;
      exact &= solution->graphs[cluster->tasks[t].graph].independent;
      hurried |= solution->graphs[cluster->tasks[t].graph].hurried;
    }
  if (exact || (cluster->n_tasks > solution->limits->effort.peer_tasks && !hurried))
    return FALSE;
  if (cluster->plain && !solution->too_large)
    return peer == PEER_OFFSETS || (peer == PEER_CPA && (overlaps || solution->strained));
  return is_covered (snapshot, member, peer);
}

static void
list_finishes (const SlSnapshot *snapshot, const SlHpaMember *member, SlTime *finishes)
{
  const SlCluster *cluster = member->solution->cluster;

  for (const int *g = member->graphs; g < member->graphs + member->n_graphs; g++)
    for (int t = 0; t < snapshot->graphs[*g].n_tasks; t++)
      finishes[snapshot->graphs[*g].first_task + t] = SL_TIME_UNBOUNDED;
  for (int t = 0; t < cluster->n_tasks && !member->solution->too_large; t++)
    if (cluster->tasks[t].kind == SL_TASK_REAL)
      finishes[sl_hpa_member_task (member, t)] =
          sl_time_multiply (member->solution->bounds[t].latest.finish, cluster->scale);
}

static SlResult *
ask (const SlSnapshot *snapshot, SlHpaMember *const *members, int n_members, Peer peer,
     GCancellable *cancellable)
{
  g_autofree SlTime *to_beat = NULL;
  SlResult *result;

  for (int m = 0; m < n_members; m++)
    if (can_be_tighter (snapshot, members[m], peer))
      {
        to_beat = to_beat ? to_beat : g_new0 (SlTime, snapshot->n_tasks);
        list_finishes (snapshot, members[m], to_beat);
      }
  if (!to_beat)
    return NULL;
  result = sl_result_new (snapshot, sl_method_find (peer_names[peer]));
  result->method->run (result, &(SlAnalysisOptions){ .to_beat = to_beat }, cancellable);
  return result;
}

SlResult *
sl_hpa_peers_ask (const SlSnapshot *snapshot, SlHpaMember *const *members, int n_members,
                  GCancellable *cancellable)
{
  g_autoptr (SlResult) best = NULL;

  for (Peer peer = 0; peer < N_PEERS; peer++)
    {
      g_autoptr (SlResult) result = ask (snapshot, members, n_members, peer, cancellable);

      if (g_cancellable_is_cancelled (cancellable))
        return NULL;
      for (int t = 0; result && best && t < snapshot->n_tasks; t++)
        if (result->tasks[t].finish.latest < best->tasks[t].finish.latest)
          best->tasks[t] = result->tasks[t];
      if (!best)
        best = g_steal_pointer (&result);
    }
  return g_steal_pointer (&best);
}

SlTime *
sl_hpa_peers_improve (const SlResult *peers, const SlHpaMember *member)
{
  const SlCluster *cluster = member->solution->cluster;
  g_autofree SlTime *known = g_new (SlTime, cluster->n_tasks);
  gboolean improved = FALSE;

  for (int t = 0; t < cluster->n_tasks && !member->solution->too_large; t++)
    {
      const SlClusterTask *task = &cluster->tasks[t];
      SlTime other = SL_TIME_UNBOUNDED;

      if (task->kind == SL_TASK_REAL)
        other = peers->tasks[sl_hpa_member_task (member, t)].finish.latest;
      if (other != SL_TIME_UNBOUNDED)
        other = sl_count_before (other, cluster->scale);
      /* The delay before a gap has no predecessor, and its bound is exact already. */
      if (task->kind == SL_TASK_DELAY && task->n_predecessors > 0)
        other = sl_time_add (known[task->predecessors[0]], task->wcet);
      improved |= other < member->solution->bounds[t].latest.finish;
      known[t] = MIN (other, member->solution->bounds[t].latest.finish);
    }
  for (int g = 0; g < cluster->n_graphs && improved && cluster->plain; g++)
    sl_all_work_leave_room (cluster, &cluster->graphs[g], known);
  return improved ? g_steal_pointer (&known) : NULL;
}

void
sl_hpa_peers_publish (const SlResult *peers, const SlHpaMember *member, SlResult *result)
{
  for (const int *g = member->graphs; g < member->graphs + member->n_graphs; g++)
    {
      const SlSnapshotGraph *graph = &result->snapshot->graphs[*g];
      gboolean bounded = TRUE;

      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        {
          result->tasks[t] = peers->tasks[t];
          bounded &= peers->tasks[t].finish.latest != SL_TIME_UNBOUNDED;
        }
      if (bounded)
        g_clear_pointer (&result->graphs[*g].reason, g_free);
    }
}
