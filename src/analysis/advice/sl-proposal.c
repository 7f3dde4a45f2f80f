/* What the optimiser proposes, and how good a result is. */
#include "analysis/advice/sl-optimize.h"

#include "analysis/sl-reach.h"
#include "model/sl-can.h"

void
sl_proposal_free (SlProposal *proposal)
{
  g_clear_pointer (&proposal->before, sl_result_unref);
  g_clear_pointer (&proposal->after, sl_result_unref);
  g_free (proposal->old_identifiers);
  g_free (proposal->identifiers);
  g_free (proposal);
}

gboolean
sl_proposal_changes_task (const SlProposal *proposal, int t)
{
  const SlSnapshotTask *a = &proposal->before->snapshot->tasks[t], *b = &proposal->after->snapshot->tasks[t];

  return a->pe != b->pe || a->priority != b->priority;
}

gboolean
sl_proposal_changes_offset (const SlProposal *proposal, int g)
{
  return proposal->before->snapshot->graphs[g].offset != proposal->after->snapshot->graphs[g].offset;
}

int
sl_proposal_count_changes (const SlProposal *proposal)
{
  int count = 0;

  for (int t = 0; t < proposal->after->snapshot->n_tasks; t++)
    count += sl_proposal_changes_task (proposal, t);
  for (int g = 0; g < proposal->after->snapshot->n_graphs; g++)
    count += sl_proposal_changes_offset (proposal, g);
  return count;
}

void
sl_proposal_apply (const SlProposal *proposal, SlSystem *system)
{
  sl_apply_variant (proposal->after->snapshot, proposal->identifiers, system);
}

void
sl_apply_variant (const SlSnapshot *variant, const int *identifiers, SlSystem *system)
{
  for (int g = 0; g < variant->n_graphs; g++)
    sl_system_get_graph (system, variant->graphs[g].id)->offset = variant->graphs[g].offset;
  for (int t = 0; t < variant->n_tasks; t++)
    {
      SlTask *task = sl_system_get_task (system, variant->tasks[t].id);

      task->pe = variant->pes[variant->tasks[t].pe].id;
      task->priority = variant->tasks[t].priority;
      task->can_id = identifiers[t] >= 0 ? identifiers[t] : task->can_id;
      sl_can_task_priority (system, task, &task->priority);
    }
}

/* For each graph, whether a change lies in its cluster, before or after. */
static gboolean *
find_touched (const SlProposal *proposal)
{
  const SlSnapshot *before = proposal->before->snapshot, *after = proposal->after->snapshot;
  g_autoptr (SlClustering) clustering = sl_clustering_new (after, SL_JOIN_CHAINS);
  g_autofree gboolean *changed = g_new0 (gboolean, clustering->n_clusters + 1);
  gboolean *touched = g_new0 (gboolean, after->n_graphs + 1);

  for (int t = 0; t < after->n_tasks; t++)
    {
      const SlSnapshotPe *left = &after->pes[before->tasks[t].pe];

      if (!sl_proposal_changes_task (proposal, t) &&
          !sl_proposal_changes_offset (proposal, after->tasks[t].graph))
        continue;
      changed[clustering->of_graph[after->tasks[t].graph]] = TRUE;
      if (left->n_tasks > 0)
        changed[clustering->of_graph[after->tasks[left->tasks[0]].graph]] = TRUE;
    }
  for (int g = 0; g < after->n_graphs; g++)
    touched[g] = changed[clustering->of_graph[g]];
  return touched;
}

/* @touched may be NULL. */
static void
adopt (SlResult **result, const SlResult *searched, const gboolean *touched)
{
  g_autoptr (SlResult) old = *result;
  SlResult *copy = *result = sl_result_copy (old);
  const SlSnapshot *snapshot = copy->snapshot;

  for (int g = 0; g < snapshot->n_graphs; g++)
    if (searched->graphs[g].verdict == SL_VERDICT_MISSES && !(touched && touched[g]))
      copy->graphs[g].verdict = SL_VERDICT_MISSES;
  for (int c = 0; c < snapshot->n_chains; c++)
    if (searched->chains[c].verdict == SL_VERDICT_MISSES &&
        !(touched && touched[snapshot->tasks[snapshot->chains[c].steps[0]].graph]))
      {
        copy->chains[c].verdict = SL_VERDICT_MISSES;
        for (int l = 0; l < SL_N_LATENCIES; l++)
          copy->chains[c].latencies[l].observed = searched->chains[c].latencies[l].observed;
      }
}

void
sl_proposal_adopt_misses (SlProposal *proposal, const SlResult *searched)
{
  g_autofree gboolean *touched = NULL;

  if (!searched || !sl_snapshot_same_timing (searched->snapshot, proposal->before->snapshot))
    return;
  touched = find_touched (proposal);
  adopt (&proposal->before, searched, NULL);
  adopt (&proposal->after, searched, touched);
}

double
sl_highest_pressure (const SlResult *result)
{
  double worst = 0;

  for (int r = 0; r < sl_count_requirements (result->snapshot); r++)
    {
      double pressure = sl_pressure (result, r);

      worst = MAX (worst, pressure);
    }
  return worst;
}

double
sl_least_slack (const SlResult *result)
{
  return 1 - sl_highest_pressure (result);
}

int
sl_count_proved (const SlResult *result)
{
  int count = 0;

  for (int g = 0; g < result->snapshot->n_graphs; g++)
    count += result->graphs[g].verdict == SL_VERDICT_MEETS;
  return count;
}

int
sl_count_proved_chains (const SlResult *result)
{
  int count = 0;

  for (int c = 0; c < result->snapshot->n_chains; c++)
    count +=
        sl_chain_has_limit (&result->snapshot->chains[c]) && result->chains[c].verdict == SL_VERDICT_MEETS;
  return count;
}
