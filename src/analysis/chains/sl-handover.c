/* When a reader can miss a write. Each rule gives a latest time, and the least one is taken. The rules are
 * numbered as in docs/chains.md. */
#include "analysis/chains/sl-chain-private.h"

/* A run time that has not settled by then is left to the range of the finish. */
#define MAX_ROUNDS 200

static void
tighten (SlHandover *handover, SlTime activation, gboolean reached)
{
  if (activation < handover->activation || (activation == handover->activation && !reached))
    {
      handover->activation = activation;
      handover->reached = reached;
    }
}

/* Whether a job of no length can end at @time, which is then in a later round than the first dispatch. */
static gboolean
can_end_in_late_round (const SlResult *result, int t, SlTime time)
{
  return result->snapshot->tasks[t].bcet == 0 && result->tasks[t].start.latest >= time;
}

static gboolean
can_be_released_in_late_round (const SlResult *result, int t)
{
  const SlSnapshotTask *task = &result->snapshot->tasks[t];

  for (int i = 0; i < task->n_predecessors; i++)
    if (can_end_in_late_round (result, task->predecessors[i], result->tasks[t].release.latest))
      return TRUE;
  return FALSE;
}

static gboolean
has_inheritance (const SlSnapshotTask *task)
{
  for (int i = 0; i < task->n_sections; i++)
    if (task->sections[i].protocol == SL_PROTOCOL_INHERITANCE)
      return TRUE;
  return FALSE;
}

static gboolean
pe_has_inheritance (const SlSnapshot *snapshot, const SlSnapshotPe *pe)
{
  for (int i = 0; i < pe->n_tasks; i++)
    if (has_inheritance (&snapshot->tasks[pe->tasks[i]]))
      return TRUE;
  return FALSE;
}

static gboolean
is_ancestor (const SlSnapshot *snapshot, int ancestor, int t)
{
  const SlSnapshotGraph *graph = &snapshot->graphs[snapshot->tasks[t].graph];
  g_autofree gboolean *follows = g_new0 (gboolean, graph->n_tasks);

  for (int i = 0; i < graph->n_tasks; i++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[graph->order[i]];

      for (int p = 0; p < task->n_predecessors; p++)
        follows[graph->order[i] - graph->first_task] |=
            task->predecessors[p] == ancestor || follows[task->predecessors[p] - graph->first_task];
    }
  return follows[t - graph->first_task];
}

/* Rule 2: no reader starts while a writer that wins against it is ready. */
static void
apply_priorities (SlHandover *handover, const SlResult *result, const SlChainStep *writer,
                  const SlChainStep *reader)
{
  const SlSnapshot *snapshot = result->snapshot;
  int above = snapshot->tasks[writer->task].level, below = snapshot->tasks[reader->task].level;
  SlTime release = result->tasks[writer->task].release.latest, before = release - reader->read.earliest;
  gboolean reached = can_be_released_in_late_round (result, writer->task);

  if (above > below)
    {
      tighten (handover, before, reached);
      handover->read = MIN (handover->read, release);
    }
  else if (above == SL_LEVEL_EDF && below == SL_LEVEL_EDF)
    {
      SlTime more_urgent =
          sl_snapshot_due (snapshot, writer->task) - sl_snapshot_due (snapshot, reader->task);

      tighten (handover, MAX (before, more_urgent), reached || more_urgent >= before);
    }
}

/* Rules 3 and 4: where one of the two cannot get in once the other has started. */
static void
apply_exclusion (SlHandover *handover, const SlResult *result, const SlChainStep *writer,
                 const SlChainStep *reader)
{
  const SlSnapshot *snapshot = result->snapshot;
  const SlSnapshotTask *w = &snapshot->tasks[writer->task], *r = &snapshot->tasks[reader->task];
  const SlSnapshotPe *pe = &snapshot->pes[w->pe];
  gboolean preempts = sl_policy_preempts (pe->policy);
  gboolean writer_holds = !preempts || w->threshold >= r->level;
  gboolean reader_holds =
      !preempts || ((r->level > w->level || r->threshold >= w->level) && !pe_has_inheritance (snapshot, pe));

  if (writer_holds)
    {
      tighten (handover, writer->read.latest - reader->read.earliest, TRUE);
      handover->read = MIN (handover->read, writer->read.latest);
    }
  if (reader_holds)
    {
      handover->write = writer_holds ? writer->read.latest : writer->write.latest;
      tighten (handover, handover->write - reader->write.earliest, writer_holds || w->bcet == 0);
    }
}

SlHandover
sl_find_handover (const SlResult *result, const SlChainStep *writer, const SlChainStep *reader)
{
  const SlSnapshot *snapshot = result->snapshot;
  const SlSnapshotTask *w = &snapshot->tasks[writer->task], *r = &snapshot->tasks[reader->task];
  SlHandover handover = { writer->write.latest - reader->read.earliest,
                          can_end_in_late_round (result, writer->task, writer->write.latest),
                          writer->write.latest, SL_TIME_UNBOUNDED };

  if (w->let || r->let)
    return handover;
  if (w != r && w->pe == r->pe)
    {
      apply_priorities (&handover, result, writer, reader);
      apply_exclusion (&handover, result, writer, reader);
    }

  /* Rule 5: the order within one graph. */
  if (w == r)
    tighten (&handover, 0, TRUE);
  else if (w->graph == r->graph && ((w->n_predecessors == 0 && w->pe == r->pe && w->level > r->level) ||
                                    is_ancestor (snapshot, writer->task, reader->task)))
    tighten (&handover, -writer->graph->period, TRUE);
  return handover;
}

SlTime
sl_find_run_time (const SlResult *result, const SlLevel *levels, const SlChainStep *step)
{
  const SlSnapshot *snapshot = result->snapshot;
  const SlSnapshotTask *task = &snapshot->tasks[step->task];
  const SlSnapshotPe *pe = &snapshot->pes[task->pe];
  SlTime most = step->write.latest - step->read.earliest, length = 0;

  if (!task->let && !sl_policy_preempts (pe->policy))
    return MIN (most, levels[step->task].cost);
  if (task->let || pe->cycle > 0 || pe_has_inheritance (snapshot, pe))
    return most;
  for (int round = 0; round < MAX_ROUNDS && length < most; round++)
    {
      SlTime demand = sl_time_add (levels[step->task].cost, task->blocking);

      for (int i = 0; i < levels[step->task].n_tasks; i++)
        {
          int t = pe->tasks[i], level = snapshot->tasks[t].level;
          const SlTaskResult *rival = &result->tasks[t];
          /* At the start no higher job is ready, but one of the same level may be. */
          SlTime last = level > task->level ? rival->release.latest : rival->finish.latest;
          SlTime reach = sl_time_add (length, sl_time_add (last, -rival->release.earliest));
          SlTime period = snapshot->graphs[snapshot->tasks[t].graph].period;

          if (t == step->task || level <= task->threshold)
            continue;
          if (reach == SL_TIME_UNBOUNDED)
            return most;
          demand = sl_time_add (demand, sl_time_multiply (sl_ceil_divide (reach, period), levels[t].cost));
        }
      if (demand <= length)
        return length;
      length = demand;
    }
  return most;
}
