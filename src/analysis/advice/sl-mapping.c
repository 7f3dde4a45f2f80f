#include "analysis/advice/sl-mapping.h"

#include "analysis/advice/sl-ranking.h"

static gboolean
reaches_all (const SlLinks *links, const SlSnapshot *snapshot, int pe, const int *tasks, int n_tasks)
{
  for (int i = 0; i < n_tasks; i++)
    {
      int other = snapshot->tasks[tasks[i]].pe;

      if (other != pe && !sl_links_join (links, snapshot->pes[pe].id, snapshot->pes[other].id))
        return FALSE;
    }
  return TRUE;
}

static gboolean
is_allowed (const SlTask *task, const SlPe *home, const SlPe *to)
{
  for (guint i = 0; i < task->allowed->len; i++)
    if (g_array_index (task->allowed, SlId, i) == to->id)
      return TRUE;
  return to == home || (task->allowed->len == 0 && (!home->node || g_strcmp0 (home->node, to->node) == 0));
}

static gboolean
uses (const SlSnapshotTask *task, SlProtocol protocol, int resource)
{
  for (int i = 0; i < task->n_sections; i++)
    if (task->sections[i].protocol == protocol && (resource < 0 || task->sections[i].resource == resource))
      return TRUE;
  return FALSE;
}

/* Only a spin lock reaches from one PE to another. */
static gboolean
is_tied_by_a_lock (const SlSnapshot *snapshot, int t)
{
  const SlSnapshotTask *task = &snapshot->tasks[t];
  const SlSnapshotPe *pe = &snapshot->pes[task->pe];

  for (int s = 0; s < task->n_sections; s++)
    {
      const SlSnapshotSection *section = &task->sections[s];

      for (int i = 0; section->resource >= 0 && section->protocol != SL_PROTOCOL_SPIN && i < pe->n_tasks; i++)
        if (pe->tasks[i] != t && uses (&snapshot->tasks[pe->tasks[i]], section->protocol, section->resource))
          return TRUE;
    }
  return FALSE;
}

static gboolean
suits_locks (const SlSnapshot *snapshot, const SlSnapshotTask *task, const SlPe *to, const SlSnapshotPe *pe)
{
  gboolean inherits = uses (task, SL_PROTOCOL_INHERITANCE, -1),
           limits = task->preemption != SL_PREEMPTION_FULL;

  for (int i = 0; i < pe->n_tasks; i++)
    {
      inherits |= uses (&snapshot->tasks[pe->tasks[i]], SL_PROTOCOL_INHERITANCE, -1);
      limits |= snapshot->tasks[pe->tasks[i]].preemption != SL_PREEMPTION_FULL;
    }
  return !(inherits && (limits || pe->policy == SL_POLICY_EDF)) &&
         !(to->cycle > 0 && uses (task, SL_PROTOCOL_SPIN, -1));
}

static gboolean
fits_a_slot (const SlSnapshotTask *task, const SlSnapshotPe *pe)
{
  for (int i = 0; i < pe->n_slots; i++)
    if (sl_time_add (task->wcet, sl_time_multiply (2, pe->switch_time)) <= pe->slots[i].length)
      return TRUE;
  return pe->cycle == 0 || sl_policy_preempts (pe->policy);
}

gboolean
sl_may_map (const SlSystem *system, const SlLinks *links, const SlSnapshot *snapshot, int t, int pe)
{
  const SlSnapshotTask *task = &snapshot->tasks[t];
  const SlTask *original = sl_system_get_task (system, task->id);
  const SlPe *home = sl_system_get_pe (system, original->pe), *to = system->pes->pdata[pe];

  if (pe == task->pe || original->pinned || home->bus != to->bus || home->bitrate != to->bitrate ||
      home->data_bitrate != to->data_bitrate || !is_allowed (original, home, to))
    return FALSE;
  if (sl_pe_has_identifiers (system, snapshot, task->pe) || sl_pe_has_identifiers (system, snapshot, pe) ||
      is_tied_by_a_lock (snapshot, t) || !suits_locks (snapshot, task, to, &snapshot->pes[pe]) ||
      !fits_a_slot (task, &snapshot->pes[pe]))
    return FALSE;
  return system->links->len == 0 ||
         (reaches_all (links, snapshot, pe, task->predecessors, task->n_predecessors) &&
          reaches_all (links, snapshot, pe, task->successors, task->n_successors));
}

gboolean
sl_may_shift (const SlSystem *system, const SlSnapshot *snapshot, int g)
{
  const SlSnapshotGraph *graph = &snapshot->graphs[g];

  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    if (sl_system_get_task (system, snapshot->tasks[t].id)->pinned)
      return FALSE;
  return graph->clock >= 0;
}
