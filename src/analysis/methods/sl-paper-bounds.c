/* The time bounds of one task, with holistic phase adjustment: Equations 7 to 19 and 22. */

#include "analysis/methods/sl-paper-private.h"

typedef struct
{
  SlPaper *paper;
  int t;
  const SlSnapshotTask *task, *tasks;
  const SlSnapshotPe *pe;
  const SlLevel *level;
  SlTaskResult *own, *bounds;
  SlPaperPair *pairs;
  SlTime *requests;       /* by rank: the next request of a task from another graph */
  SlTime reduced_release; /* the latest release, less what Algorithm 1 removes */
} Visit;

static SlTime
period_at (const Visit *self, int rank)
{
  return self->paper->rounds->snapshot->graphs[self->tasks[self->pe->tasks[rank]].graph].period;
}

static gboolean
is_foreign (const Visit *self, int rank)
{
  return self->tasks[self->pe->tasks[rank]].graph != self->task->graph;
}

static gboolean
all_predecessors_are_local (const Visit *self)
{
  for (int k = 0; k < self->task->n_predecessors; k++)
    if (self->tasks[self->task->predecessors[k]].pe != self->task->pe)
      return FALSE;
  return self->task->n_predecessors > 0;
}

/* Set A. */
static gboolean
always_delays_start (const Visit *self, int s)
{
  const SlTaskResult *other = &self->bounds[s];

  if (!sl_paper_is_sibling (self->paper, self->t, s) || self->own->release.earliest >= other->finish.earliest)
    return FALSE;
  if (self->tasks[s].priority > self->task->priority)
    return other->start.latest <= self->own->start.earliest;
  return !sl_policy_preempts (self->pe->policy) && other->start.latest < self->own->release.earliest;
}

/* Set F. The last comparison should be strict: a task that starts as this one ends does not preempt it. */
static gboolean
always_preempts (const Visit *self, int s)
{
  const SlRange *start = &self->bounds[s].start;

  return sl_policy_preempts (self->pe->policy) && sl_paper_is_sibling (self->paper, self->t, s) &&
         self->tasks[s].priority > self->task->priority && self->own->start.earliest <= start->earliest &&
         start->latest <= self->own->finish.earliest;
}

/* Lets each task join the set that @belongs to once, until none is left that does. */
static void
raise_earliest (Visit *self, gboolean (*belongs) (const Visit *, int), void (*add) (Visit *, int))
{
  int n_pairs = self->paper->tasks[self->t].n_pairs;

  for (gboolean grown = TRUE; grown; self->paper->rounds->effort -= n_pairs)
    {
      grown = FALSE;
      for (int i = 0; i < n_pairs; i++)
        if (!self->pairs[i].certain && belongs (self, self->pe->tasks[i]))
          {
            add (self, self->pe->tasks[i]);
            self->pairs[i].certain = grown = TRUE;
          }
    }
}

/* Equation 12. */
static void
add_to_earliest_start (Visit *self, int s)
{
  self->own->start.earliest = MAX (self->own->start.earliest, self->bounds[s].finish.earliest);
}

/* Equations 16 and 17. */
static void
add_to_earliest_finish (Visit *self, int s)
{
  self->own->finish.earliest += self->tasks[s].bcet;
}

static void
bound_from_below (Visit *self)
{
  for (int i = 0; i < self->paper->tasks[self->t].n_pairs; i++)
    self->pairs[i].certain = FALSE;
  self->own->start.earliest = self->own->release.earliest;
  raise_earliest (self, always_delays_start, add_to_earliest_start);
  self->own->finish.earliest = self->own->start.earliest + self->task->bcet;
  raise_earliest (self, always_preempts, add_to_earliest_finish);
}

/* Equation 7. With Algorithm 1, a predecessor on another PE no longer resets the phase. */
static void
find_request_phases (Visit *self)
{
  gboolean forget = self->paper->options->no_duplicate_elimination && !all_predecessors_are_local (self);
  SlTime release = self->own->release.latest;

  self->requests = sl_phases_inherit (self->paper->rounds->phases, self->t, forget);
  for (int i = 0; i < self->paper->tasks[self->t].n_pairs; i++)
    {
      self->requests[i] = MAX (self->requests[i], release - self->pairs[i].shift);
      self->pairs[i].phase = self->requests[i] - release;
      self->pairs[i].preemptions = 0;
    }
}

/* Equations 8 and 9: the requests before @time have been served. */
static void
advance_phases (Visit *self, SlTime time)
{
  for (int i = 0; i < self->level->n_tasks; i++)
    self->requests[i] = time + sl_modulo (self->requests[i] - time, period_at (self, i));
}

/* What a task of the same graph can have left to do at the release, for sets B and D. */
static SlTime
work_left (const Visit *self, int s)
{
  if (!sl_paper_is_sibling (self->paper, self->t, s) || sl_paper_is_ancestor (self->paper, self->t, s))
    return 0;
  return CLAMP (self->bounds[s].finish.latest - self->reduced_release, 0, self->tasks[s].wcet);
}

/* Equation 14. */
static SlTime
find_blocking (const Visit *self)
{
  SlTime blocking = 0;

  if (sl_policy_preempts (self->pe->policy) || all_predecessors_are_local (self))
    return 0;
  for (int i = self->level->n_tasks; i < self->pe->n_tasks; i++)
    {
      int s = self->pe->tasks[i];

      if (is_foreign (self, i))
        blocking = MAX (blocking, self->tasks[s].wcet);
      else if (self->bounds[s].start.earliest < self->reduced_release)
        blocking = MAX (blocking, work_left (self, s));
    }
  self->paper->rounds->effort -= self->pe->n_tasks;
  return blocking;
}

/* Equation 15, with sets D and E. */
static SlTime
delay_before (Visit *self, SlTime start)
{
  SlTime delay = 0;

  for (int i = 0; i < self->level->n_tasks; i++)
    {
      int s = self->pe->tasks[i];

      if (is_foreign (self, i))
        {
          self->pairs[i].preemptions =
              sl_ceil_divide (MAX (start + 1 - self->requests[i], 0), period_at (self, i));
          delay += self->pairs[i].preemptions * self->tasks[s].wcet;
        }
      else if (self->bounds[s].start.earliest <= start)
        {
          SlTime left = work_left (self, s);

          self->pairs[i].preemptions = left > 0;
          delay += left;
        }
    }
  return delay;
}

/* Equation 19, with sets E and G. */
static gint64
count_preemptions (const Visit *self, int rank, SlTime finish)
{
  int s = self->pe->tasks[rank];

  if (is_foreign (self, rank))
    return sl_ceil_divide (MAX (finish - self->requests[rank], 0), period_at (self, rank));
  return sl_paper_is_sibling (self->paper, self->t, s) &&
         self->own->start.latest < self->bounds[s].start.earliest && self->bounds[s].start.earliest <= finish;
}

static SlTime
preemption_before (Visit *self, SlTime finish)
{
  SlTime preemption = 0;

  for (int i = 0; sl_policy_preempts (self->pe->policy) && i < self->level->n_tasks; i++)
    preemption += count_preemptions (self, i, finish) * self->tasks[self->pe->tasks[i]].wcet;
  return preemption;
}

/* Sets @time to the least solution, from @least on, of time = base + delay (time). */
static SlTroubleKind
solve (Visit *self, SlTime least, SlTime base, SlTime (*delay) (Visit *, SlTime), SlTime *time)
{
  for (SlTime next = MAX (least, base);;)
    {
      SlTroubleKind trouble = sl_rounds_spend (self->paper->rounds, self->level->n_tasks, next);

      if (trouble)
        return trouble;
      *time = next;
      next = base + delay (self, next);
      if (next <= *time)
        return SL_TROUBLE_NONE;
    }
}

static SlTroubleKind
bound_from_above (Visit *self)
{
  SlTaskResult *own = self->own;
  SlPaperDuplicates duplicates = { 0 };
  SlTroubleKind trouble;

  if (!self->paper->options->no_duplicate_elimination)
    duplicates = sl_paper_remove_duplicates (self->paper, self->t);
  self->reduced_release = own->release.latest - duplicates.reduction;
  find_request_phases (self);

  /* Equation 22, which without Algorithm 1 is Equation 13. */
  trouble = solve (self, own->release.latest,
                   sl_time_add (self->reduced_release + duplicates.moved, find_blocking (self)), delay_before,
                   &own->start.latest);
  if (trouble)
    return trouble;
  advance_phases (self, own->start.latest);

  /* Equation 18. */
  trouble = solve (self, 0, own->start.latest + self->task->wcet, preemption_before, &own->finish.latest);
  if (trouble || !sl_policy_preempts (self->pe->policy))
    return trouble;
  for (int i = 0; i < self->level->n_tasks; i++)
    self->pairs[i].preemptions += count_preemptions (self, i, own->finish.latest);
  advance_phases (self, own->finish.latest);
  return SL_TROUBLE_NONE;
}

SlTroubleKind
sl_paper_bound_task (SlPaper *paper, int t)
{
  const SlSnapshot *snapshot = paper->rounds->snapshot;
  Visit self = { .paper = paper,
                 .t = t,
                 .task = &snapshot->tasks[t],
                 .tasks = snapshot->tasks,
                 .pe = &snapshot->pes[snapshot->tasks[t].pe],
                 .level = &paper->rounds->levels[t],
                 .own = &paper->rounds->bounds[t],
                 .bounds = paper->rounds->bounds,
                 .pairs = paper->tasks[t].pairs };
  SlTroubleKind trouble;

  sl_bounds_release (snapshot, t, self.bounds); /* Equations 10 and 11 */
  bound_from_below (&self);
  trouble = sl_rounds_spend (paper->rounds, 0, self.own->finish.earliest);
  return trouble ? trouble : bound_from_above (&self);
}
