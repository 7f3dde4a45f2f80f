#include "analysis/hpa/sl-hpa-member.h"

#include <glib/gi18n.h>

#include "model/sl-load.h"

#define TOO_LARGE N_ ("Too many tasks share its PEs for the analysis to end soon")

static SlTime
in_units (const SlCluster *cluster, SlTime time)
{
  return sl_time_multiply (time, cluster->scale);
}

/* The cluster counts context switches and spinning as execution. */
static void
add_execution (const SlHpaMember *member, const SlSnapshot *snapshot, int t, GArray *parts)
{
  const SlCluster *cluster = member->solution->cluster;
  const SlClusterTask *task = &cluster->tasks[t];
  int index = sl_hpa_member_task (member, t);
  SlPart execution = { SL_PART_EXECUTION, index, -1, 0, snapshot->tasks[index].wcet };
  SlPart overhead = { SL_PART_OVERHEAD, index, -1, 0, in_units (cluster, task->overhead) };

  g_array_append_val (parts, execution);
  if (overhead.time > 0)
    g_array_append_val (parts, overhead);
  for (int i = 0; i < task->n_spins; i++)
    {
      const SlSpin *spin = &task->spins[i];
      SlPart part = {
        SL_PART_SPIN,  index, member->tasks[spin->origin], spin->count, in_units (cluster, spin->time),
        spin->resource
      };

      if (part.time > 0)
        g_array_append_val (parts, part);
    }
}

/* All of a task's waits for its slots make one part. */
static void
add_slot_wait (GArray *parts, int task, SlTime time)
{
  SlPart wait = { SL_PART_SLOT, task, -1, 0, time };

  for (guint i = parts->len; i > 0 && g_array_index (parts, SlPart, i - 1).task == task; i--)
    if (g_array_index (parts, SlPart, i - 1).kind == SL_PART_SLOT)
      {
        g_array_index (parts, SlPart, i - 1).time += time;
        return;
      }
  g_array_append_val (parts, wait);
}

static void
translate_part (const SlHpaMember *member, const SlSnapshot *snapshot, const SlPart *local, GArray *parts)
{
  const SlCluster *cluster = member->solution->cluster;
  SlPart part = *local;

  part.task = local->task < 0 ? -1 : sl_hpa_member_task (member, local->task);
  part.time = in_units (cluster, local->time);
  if (local->kind == SL_PART_EXECUTION && cluster->tasks[local->task].kind == SL_TASK_REAL)
    add_execution (member, snapshot, local->task, parts);
  else if (local->rival >= 0 && cluster->tasks[local->rival].kind == SL_TASK_GAP)
    add_slot_wait (parts, part.task, part.time);
  else
    {
      part.kind = local->kind == SL_PART_EXECUTION ? SL_PART_DELAY : local->kind;
      part.rival = local->rival < 0 ? -1 : sl_hpa_member_task (member, local->rival);
      g_array_append_val (parts, part);
    }
}

SlExplanation *
sl_hpa_member_translate (const SlHpaMember *member, const SlSnapshot *snapshot, const SlExplanation *local)
{
  SlExplanation *explanation = sl_explanation_new ();

  for (guint i = 0; i < local->path->len; i++)
    {
      int t = g_array_index (local->path, int, i), task = sl_hpa_member_task (member, t);

      if (member->solution->cluster->tasks[t].kind == SL_TASK_REAL)
        g_array_append_val (explanation->path, task);
    }
  for (guint i = 0; i < local->parts->len; i++)
    translate_part (member, snapshot, &g_array_index (local->parts, SlPart, i), explanation->parts);
  return explanation;
}

/* @t is the first task of its graph that has no bound. */
static char *
find_reason (const SlHpaMember *member, const SlSnapshot *snapshot, int t)
{
  const SlCluster *cluster = member->solution->cluster;
  const SlSnapshotTask *task = &snapshot->tasks[sl_hpa_member_task (member, t)];
  const SlClusterPe *pe = &cluster->pes[cluster->tasks[t].pe];
  const char *pe_name = snapshot->pes[task->pe].name;
  double load = sl_snapshot_load (snapshot, task->pe);

  if (cluster->tasks[t].fill != SL_FILL_ROOM && sl_pe_fill (snapshot, task->pe) == SL_FILL_ROOM)
    return g_strdup_printf (_ ("%s is loaded to %g %%, and waiting for spin locks can take up the rest"),
                            pe_name, sl_load_to_percent (load));
  if (cluster->tasks[t].fill != SL_FILL_ROOM)
    return sl_load_describe (pe_name, load);
  for (int i = 0; i < pe->n_tasks && cluster->tasks[pe->tasks[i]].level >= cluster->tasks[t].level; i++)
    if (cluster->tasks[pe->tasks[i]].graph != cluster->tasks[t].graph &&
        member->solution->assumed[pe->tasks[i]].release == SL_TIME_UNBOUNDED)
      {
        const SlSnapshotTask *rival = &snapshot->tasks[sl_hpa_member_task (member, pe->tasks[i])];

        return g_strdup_printf (_ ("“%s” waits on %s for “%s” of “%s”, whose release has no bound"),
                                task->name, pe_name, rival->name, snapshot->graphs[rival->graph].name);
      }
  if (member->solution->graphs[cluster->tasks[t].graph].hurried)
    return g_strdup (_ (TOO_LARGE));
  if (sl_cluster_pe_has_gate (pe) && cluster->tasks[t].level_load >= 1)
    return g_strdup_printf (
        _ ("%s is loaded to %g %%, and the ends of its slots, where a job may not fit, can take up the rest"),
        pe_name, sl_load_to_percent (load));
  return g_strdup_printf (_ ("The bound of “%s” grows without end on %s, which is loaded to %g %%"),
                          task->name, pe_name, sl_load_to_percent (load));
}

static SlRange
find_range (const SlCluster *cluster, const SlClusterTask *task, SlTime earliest, SlTime latest)
{
  return (SlRange){ in_units (cluster, sl_time_add (earliest, cluster->pes[task->pe].arbitration)),
                    in_units (cluster, latest) };
}

static void
publish_graph (const SlHpaMember *member, int g, SlResult *result)
{
  const SlSolution *solution = member->solution;
  const SlCluster *cluster = solution->cluster;
  const SlClusterGraph *graph = &cluster->graphs[g];
  SlGraphResult *answer = &result->graphs[member->graphs[graph->origin]];
  gboolean bounded = TRUE;

  if (solution->too_large)
    {
      answer->reason = g_strdup (_ (TOO_LARGE));
      return;
    }
  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      const SlClusterTask *task = &cluster->tasks[t];
      const SlClusterBounds *bounds = &solution->bounds[t];
      SlTaskResult *times = &result->tasks[sl_hpa_member_task (member, t)];

      if (task->kind != SL_TASK_REAL)
        continue;
      times->release = find_range (cluster, task, task->earliest_release, bounds->latest.release);
      times->start = find_range (cluster, task, task->earliest_start, bounds->latest_start);
      times->finish = find_range (cluster, task, task->earliest_finish, bounds->latest.finish);
      if (bounds->latest.finish == SL_TIME_UNBOUNDED && bounded &&
          sl_time_add (bounds->latest.release, task->wcet) != SL_TIME_UNBOUNDED)
        answer->reason = find_reason (member, result->snapshot, t);
      bounded &= times->finish.latest != SL_TIME_UNBOUNDED;
    }
  if (solution->graphs[g].explanation && bounded && !answer->explanation)
    answer->explanation = sl_hpa_member_translate (member, result->snapshot, solution->graphs[g].explanation);
}

void
sl_hpa_member_publish (const SlHpaMember *member, SlResult *result)
{
  const SlSolution *solution = member->solution;

  for (int g = 0; g < solution->cluster->n_graphs; g++)
    if (!solution->cluster->graphs[g].gaps)
      {
        SlGraphResult *answer = &result->graphs[member->graphs[solution->cluster->graphs[g].origin]];

        answer->passed_ceiling = solution->graphs[g].passed_ceiling;
        answer->left_out = !solution->abandoned && solution->partial && solution->graphs[g].block_size == 0;
        if (!solution->abandoned && !answer->left_out)
          publish_graph (member, g, result);
      }
}
