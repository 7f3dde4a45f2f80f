/* The bounds of cause-effect chains, from the proved times of their steps. The rules are numbered as in
 * docs/chains.md. Take any job of the first step, and call stale whatever rests on its read or an earlier
 * one. */
#include "check/sl-check.h"

/* Both ways of following the phases are safe. With more phases times steps than this, the one that tries no
 * single phase is taken. */
#define MAX_PHASES 2000000

typedef struct
{
  const SlCheckTask *task;
  const SlCheckGraph *graph;
  const SlCheckTimes *times;
  SlCheckRange read, write; /* from the activation */
  SlWide gap;               /* the longest time to the next activation */
  int timebase;             /* steps that share one have known phases; -1 for a sporadic step */

  /* A job that misses the write of a job of the step before is activated, reads and writes by these times
   * after that job's activation. The first is strict unless `reached`. */
  SlWide missing, missing_read, missing_write;
  gboolean reached;
} Step;

static Step
describe_step (const SlCheck *check, int t)
{
  const SlCheckTask *task = &check->tasks[t];
  const SlCheckGraph *graph = &check->graphs[task->graph];
  const SlCheckTimes *times = &check->times[t];
  Step step = { task,
                graph,
                times,
                times->start,
                times->finish,
                graph->sporadic ? graph->max_gap : graph->period,
                graph->sporadic     ? -1
                : graph->clock >= 0 ? graph->clock
                                    : check->n_clocks + task->graph };

  if (task->let)
    {
      step.read = (SlCheckRange){ 0, 0 };
      step.write = (SlCheckRange){ MAX (step.write.earliest, task->due), MAX (step.write.latest, task->due) };
    }
  return step;
}

static void
tighten (Step *reader, SlWide missing, gboolean reached)
{
  if (missing < reader->missing || (missing == reader->missing && !reached))
    reader->missing = missing, reader->reached = reached;
}

/* Only a job of no length ends in a later round of an instant than the first dispatch. */
static gboolean
can_end_late (const SlCheck *check, int t, SlWide time)
{
  return check->tasks[t].bcet == 0 && check->times[t].start.latest >= time;
}

/* Rule 2: no reader starts while a writer that wins against it is ready. */
static void
apply_priorities (const SlCheck *check, const Step *writer, Step *reader)
{
  SlWide release = writer->times->release.latest, before = release - reader->read.earliest;
  SlWide more_urgent = writer->task->due - reader->task->due;
  gboolean late = FALSE;

  for (int i = 0; i < writer->task->n_inputs; i++)
    late |= can_end_late (check, writer->task->inputs[i].from, release);
  if (writer->task->level > reader->task->level)
    {
      tighten (reader, before, late);
      reader->missing_read = MIN (reader->missing_read, release);
    }
  else if (writer->task->level == SL_EDF_LEVEL && reader->task->level == SL_EDF_LEVEL)
    tighten (reader, MAX (before, more_urgent), late || more_urgent >= before);
}

/* Rules 3 and 4: one of the two cannot get in once the other has started. */
static void
apply_exclusion (const SlCheckPe *pe, const Step *writer, Step *reader)
{
  const SlCheckTask *w = writer->task, *r = reader->task;
  gboolean writer_holds = !pe->preemptive || w->threshold >= r->level;

  if (writer_holds)
    {
      tighten (reader, writer->read.latest - reader->read.earliest, TRUE);
      reader->missing_read = MIN (reader->missing_read, writer->read.latest);
    }
  if (!pe->preemptive || ((r->level > w->level || r->threshold >= w->level) && !pe->has_inheritance))
    {
      reader->missing_write = writer_holds ? writer->read.latest : writer->write.latest;
      tighten (reader, reader->missing_write - reader->write.earliest, writer_holds || w->bcet == 0);
    }
}

static gboolean
is_ancestor (const SlCheck *check, const Step *writer, const Step *reader)
{
  const SlCheckGraph *graph = writer->graph;
  g_autofree gboolean *follows = g_new0 (gboolean, graph->n_tasks);

  for (int i = 0; i < graph->n_tasks; i++)
    {
      const SlCheckTask *task = &check->tasks[graph->order[i]];

      for (int e = 0;
           (task == writer->task || follows[graph->order[i] - graph->first_task]) && e < task->n_outputs; e++)
        follows[task->outputs[e].to - graph->first_task] = TRUE;
    }
  return follows[reader->task - check->tasks - graph->first_task];
}

static void
find_handover (const SlCheck *check, const Step *writer, Step *reader)
{
  const SlCheckTask *w = writer->task, *r = reader->task;

  /* Rule 1: it reads before the write. */
  reader->missing = writer->write.latest - reader->read.earliest;
  reader->reached = can_end_late (check, (int) (w - check->tasks), writer->write.latest);
  reader->missing_read = writer->write.latest;
  reader->missing_write = SL_NEVER;
  if (w->let || r->let)
    return;
  if (w != r && w->pe == r->pe)
    {
      apply_priorities (check, writer, reader);
      apply_exclusion (&check->pes[w->pe], writer, reader);
    }

  /* Rule 5: the order within one graph. */
  if (w == r)
    tighten (reader, 0, TRUE);
  else if (w->graph == r->graph && ((w->n_inputs == 0 && w->pe == r->pe && w->level > r->level) ||
                                    is_ancestor (check, writer, reader)))
    tighten (reader, -writer->graph->period, TRUE);
}

/* From the last stale job of the step before to that of @reader, at any phase. In one sporadic graph, the
 * instances are still in order, and at least a period apart. */
static SlWide
hop (SlCheck *check, const Step *reader)
{
  const Step *writer = reader - 1;
  SlWide later = sl_wide_floor (reader->missing - !reader->reached, writer->graph->period);

  if (writer->graph == reader->graph && later < 0)
    return 0;
  if (writer->graph != reader->graph || writer->gap == SL_NEVER || later >= SL_NEVER / writer->gap)
    return writer->gap + reader->missing;
  return writer->gap + MIN (reader->missing, sl_check_multiply (check, later, writer->gap));
}

static SlWide follow (SlCheck *check, const Step *first, const Step *last);

/* The first and the last step share a timebase, so their activations are whole units apart. Steps of other
 * timebases between them count as a delay. */
static SlWide
follow_timebase (SlCheck *check, const Step *first, const Step *last)
{
  g_autofree SlWide *reach = g_new0 (SlWide, last - first + 1);
  SlWide most = MAX_PHASES / (last - first + 1), phases = 1, by_neighbours = 0, worst = -SL_NEVER;

  g_assert (first < last && first->graph);
  for (const Step *from = first, *to = first + 1; to <= last; from = to++)
    {
      while (to->timebase != first->timebase)
        to++;
      reach[to - first] = (to > from + 1 ? hop (check, from + 1) + follow (check, from + 1, to - 1) : 0) +
                          to[-1].gap + to->missing - !to->reached;
      by_neighbours +=
          reach[to - first] - sl_wide_modulo (reach[to - first] - to->graph->offset + from->graph->offset,
                                              sl_wide_gcd (to->gap, from->gap));
      if (phases <= most)
        phases *= to->gap / sl_wide_gcd (phases * first->gap, to->gap);
    }
  for (SlWide k = 0; phases <= most && k < phases; k++)
    {
      SlWide start = first->graph->offset + k * first->gap, now = start;

      for (const Step *step = first + 1; step <= last; step++)
        if (step->timebase == first->timebase)
          now += reach[step - first] -
                 sl_wide_modulo (now + reach[step - first] - step->graph->offset, step->gap);
      worst = MAX (worst, now - start);
    }
  return phases <= most ? worst : by_neighbours;
}

/* The time from the activation of a job of @first by which the last stale job of @last is activated. */
static SlWide
follow (SlCheck *check, const Step *first, const Step *last)
{
  SlWide stale = 0;

  for (const Step *from = first, *to; from < last; from = to)
    {
      for (to = from->timebase < 0 ? from : last; to->timebase != from->timebase;)
        to--;
      stale += to > from ? follow_timebase (check, from, to) : hop (check, ++to);
    }
  return stale;
}

/* Each other PE has at most one request ahead of a job that spins. */
static SlWide
cost_with_spinning (SlCheck *check, const SlCheckTask *task)
{
  SlWide cost = task->cost;

  for (const SlCheckSection *own = task->sections; own < task->sections + task->n_sections; own++)
    for (int p = 0; own->protocol == SL_BY_SPINNING && p < check->n_pes; p++)
      {
        SlWide longest = 0;

        for (int i = 0; p != task->pe && i < check->pes[p].n_tasks; i++)
          {
            const SlCheckTask *other = &check->tasks[check->pes[p].tasks[i]];

            for (int s = 0; s < other->n_sections; s++)
              longest = other->sections[s].resource == own->resource
                            ? MAX (longest, other->sections[s].length)
                            : longest;
          }
        cost += sl_check_multiply (check, own->count, longest);
      }
  return cost;
}

/* The longest time from a job's read to its write. It is @length, if all that can run in it fits. At the
 * start no higher job is ready, but one of the same level may be. */
static SlWide
bound_run_time (SlCheck *check, const Step *step, SlWide length)
{
  const SlCheckTask *task = step->task;
  const SlCheckPe *pe = &check->pes[task->pe];
  SlWide most = step->write.latest - step->read.earliest, demand = cost_with_spinning (check, task);

  if (!task->let && !pe->preemptive)
    return MIN (most, demand);
  if (task->let || pe->cycle > 0 || pe->has_inheritance || length >= most || length < 0)
    return most;
  demand += task->blocking;
  for (int i = 0; i < pe->n_tasks && check->tasks[pe->tasks[i]].level >= task->level; i++)
    {
      const SlCheckTask *rival = &check->tasks[pe->tasks[i]];
      const SlCheckTimes *times = &check->times[pe->tasks[i]];
      SlWide last = rival->level > task->level ? times->release.latest : times->finish.latest;

      if (rival == task || rival->level <= task->threshold)
        continue;
      if (last >= SL_NEVER)
        return most;
      demand += sl_check_multiply (
          check, sl_wide_ceil (length + last - times->release.earliest, check->graphs[rival->graph].period),
          cost_with_spinning (check, rival));
    }
  return demand <= length ? length : most;
}

static void
bound_chain (SlCheck *check, const SlCheckChain *chain, SlWide run_time, SlWide *latencies)
{
  g_autofree Step *steps = g_new0 (Step, chain->n_steps);
  const Step *last = &steps[chain->n_steps - 1];
  SlWide age;

  g_assert (chain->n_steps > 0);
  for (int i = 0; i < chain->n_steps; i++)
    {
      steps[i] = describe_step (check, chain->steps[i]);
      if (steps[i].write.latest >= SL_NEVER)
        return;
      if (i > 0)
        find_handover (check, &steps[i - 1], &steps[i]);
    }
  age = follow (check, steps, last) + last->write.latest - steps->read.earliest;
  latencies[0] = age + last->gap;

  /* The last stale job has missed a write, and so has read early. It cannot also write at its latest, unless
   * it can run that long. */
  run_time = bound_run_time (check, last, run_time);
  latencies[1] =
      MIN (age, last == steps ? run_time
                              : follow (check, steps, last - 1) + last[-1].gap - steps->read.earliest +
                                    MIN (last->missing_read + run_time, last->missing_write));
  for (int l = 0; l < 2; l++)
    latencies[l] = latencies[l] > G_MAXINT64 ? SL_NEVER : latencies[l];
}

gboolean
sl_check_chains (SlCheck *check, JsonNode *claims)
{
  for (int c = 0; c < check->n_chains && !check->fault; c++)
    {
      JsonNode *run_time = sl_check_find (sl_check_item (check, claims, c), "run_time");

      bound_chain (check, &check->chains[c], run_time ? sl_check_number (check, run_time) : SL_NEVER,
                   check->latencies[c]);
    }
  return !check->fault;
}
