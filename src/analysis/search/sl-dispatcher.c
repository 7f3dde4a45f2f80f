/* Runs a PE that has locks, raised levels, deadlines or slots. Jobs that have not started wait in a
 * heap. The few that have can change their level, so they are compared anew at each dispatch. */
#include "analysis/search/sl-simulator-private.h"

/* What a job competes with. */
typedef struct
{
  int task, level;
  gboolean raised;
} Claim;

void
sl_dispatcher_admit (SlSimulator *self, int t, const SlPlanRow *row)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  SlExcerpt *excerpts = self->excerpts + (task->regions - self->subsystem->regions);
  SlJobQueue *queue = &self->queues[t];
  SlTime planned = row->execution[t - self->subsystem->graphs[task->graph].first_task];
  int n_sections = 0,
      n = task->n_regions > 0 ? sl_row_lay_out (row, task, planned, excerpts, &n_sections) : 0;

  self->progress[t] = (SlJobProgress){
    .execution = queue->left,
    .sections = { excerpts, excerpts + n_sections },
    .segments = { excerpts + n_sections, excerpts + n },
    .wants = -1,
  };
  queue->deadline = task->by_deadline ? sl_time_add (row->activation, task->deadline) : G_MININT64;
  /* Deadlines that saturate would seem to be equal. */
  self->overflowed |= queue->deadline == SL_NEVER;
  sl_ready_push (self->queues, &self->pes[task->pe], t, TRUE);
}

static SlTime
zero_of (const SlSimulator *self, const SlSubsystemPe *pe)
{
  return self->plan->zeros[pe->clock];
}

static void
charge (SlSimulator *self, int p)
{
  const SlSubsystemPe *pe = &self->subsystem->pes[p];
  SlPeState *state = &self->pes[p];

  if (state->running >= 0)
    {
      SlTime length = self->now - state->charged;

      self->progress[state->running].executed +=
          pe->slots ? sl_slot_table_supply (pe->slots, zero_of (self, pe), state->charged, length) : length;
    }
  state->charged = self->now;
}

static const SlCriticalRegion *
held_by (const SlJobProgress *job)
{
  return job->sections.inside ? job->sections.next->region : NULL;
}

static void
unlock (SlSimulator *self, const SlPeState *pe, int t, const SlCriticalRegion *region)
{
  int next = self->locks[region->lock].holder = region->spins ? self->progress[t].next_in_line : -1;

  if (next >= 0)
    {
      sl_simulator_record (self, next, SL_INTERVAL_SPIN, region->resource,
                           self->progress[next].sections.since);
      self->progress[next].sections.since = self->now;
      sl_simulator_mark_changed (self, self->subsystem->tasks[next].pe);
    }
  for (int i = 0; i < pe->n_started; i++)
    {
      SlJobProgress *other = &self->progress[pe->started[i]];

      if (other->wants == region->lock)
        {
          sl_simulator_record (self, pe->started[i], SL_INTERVAL_WAIT, region->resource,
                               other->sections.since);
          other->wants = -1;
        }
    }
}

/* Returns the region that it left, or NULL. */
static const SlCriticalRegion *
leave (SlSimulator *self, int t, SlItinerary *way, SlIntervalKind kind)
{
  if (!way->inside || way->next->end > self->progress[t].executed)
    return NULL;
  sl_simulator_record (self, t, kind, way->next->region->resource, way->since);
  way->inside = FALSE;
  return way->next++->region;
}

gboolean
sl_dispatcher_advance (SlSimulator *self, int p)
{
  SlPeState *pe = &self->pes[p];
  int t = pe->running, i = 0;
  const SlCriticalRegion *section;
  SlJobProgress *job;

  if (t < 0)
    return FALSE;
  job = &self->progress[t];
  charge (self, p);
  section = leave (self, t, &job->sections, SL_INTERVAL_SECTION);
  if (section && section->lock >= 0)
    unlock (self, pe, t, section);
  leave (self, t, &job->segments, SL_INTERVAL_SEGMENT);
  if (job->executed < job->execution)
    return FALSE;
  while (pe->started[i] != t)
    i++;
  pe->started[i] = pe->started[--pe->n_started];
  return TRUE;
}

static Claim
claim_of_started (const SlSimulator *self, const SlPeState *pe, int t)
{
  const SlSubsystemTask *tasks = self->subsystem->tasks;
  const SlJobProgress *job = &self->progress[t];
  const SlCriticalRegion *held = held_by (job);
  int raised = MAX (tasks[t].threshold, held ? held->ceiling : -1);

  if (job->segments.inside)
    raised = MAX (raised, job->segments.next->region->ceiling);
  for (int i = 0; held && held->lock >= 0 && i < pe->n_started; i++)
    if (self->progress[pe->started[i]].wants == held->lock)
      raised = MAX (raised, tasks[pe->started[i]].level);
  return (Claim){ t, MAX (raised, tasks[t].level), raised >= tasks[t].level };
}

static gboolean
beats (const SlSimulator *self, Claim a, Claim b)
{
  if (a.level != b.level)
    return a.level > b.level;
  if (a.raised != b.raised)
    return a.raised;
  return sl_queue_precedes (&self->queues[a.task], &self->queues[b.task], !a.raised);
}

/* The task whose job should run, or -1. */
static int
choose (const SlSimulator *self, const SlPeState *pe)
{
  Claim best = { -1 };

  if (pe->n_ready > 0)
    best = (Claim){ pe->ready[0], self->subsystem->tasks[pe->ready[0]].level, FALSE };
  for (int i = 0; i < pe->n_started; i++)
    if (self->progress[pe->started[i]].wants < 0)
      {
        Claim claim = claim_of_started (self, pe, pe->started[i]);

        if (best.task < 0 || beats (self, claim, best))
          best = claim;
      }
  return best.task;
}

static gboolean
is_due (const SlItinerary *way, SlTime executed)
{
  return !way->inside && way->next < way->end && way->next->at == executed;
}

static void
enter (SlSimulator *self, int t, SlItinerary *way)
{
  SlTraceEntry entry = { t, self->queues[t].done, way->next->region, way->next->at, self->now };

  g_array_append_val (self->trace->entries, entry);
  way->inside = TRUE;
  way->since = self->now;
}

/* Enters what begins where the job stands. Returns FALSE where it must wait for an inheritance lock. */
static gboolean
pass_entries (SlSimulator *self, int t)
{
  SlJobProgress *job = &self->progress[t];
  const SlCriticalRegion *region;

  if (is_due (&job->segments, job->executed))
    enter (self, t, &job->segments);
  if (!is_due (&job->sections, job->executed))
    return TRUE;
  region = job->sections.next->region;
  if (region->lock >= 0)
    {
      SlLockState *lock = &self->locks[region->lock];

      if (lock->holder >= 0 && !region->spins)
        {
          job->wants = region->lock;
          job->sections.since = self->now;
          return FALSE;
        }
      *(lock->holder < 0 ? &lock->holder : &self->progress[lock->last].next_in_line) = t;
      lock->last = t;
      job->next_in_line = -1;
    }
  enter (self, t, &job->sections);
  return TRUE;
}

static SlTime
next_stop (const SlItinerary *way, SlTime otherwise)
{
  return way->next == way->end ? otherwise : MIN (otherwise, way->inside ? way->next->end : way->next->at);
}

static void
hand_over (SlSimulator *self, int p, int t, SlTime alarm)
{
  SlPeState *pe = &self->pes[p];

  if (t != pe->running)
    {
      if (pe->running >= 0 && self->now > pe->since)
        sl_simulator_record (self, pe->running, SL_INTERVAL_RUN, -1, pe->since);
      pe->running = t;
      pe->since = self->now;
    }
  sl_simulator_set_alarm (self, p, alarm);
}

static void
run (SlSimulator *self, int p, int t)
{
  const SlSubsystemPe *pe = &self->subsystem->pes[p];
  const SlJobProgress *job = &self->progress[t];
  const SlCriticalRegion *held = held_by (job);
  SlTime work = next_stop (&job->sections, next_stop (&job->segments, job->execution)) - job->executed;

  if (pe->slots)
    work = sl_slot_table_duration (pe->slots, zero_of (self, pe), self->now, work);
  if (held && held->spins && self->locks[held->lock].holder != t)
    hand_over (self, p, -1, SL_NEVER);
  else
    hand_over (self, p, t, sl_simulator_after (self, work));
}

void
sl_dispatcher_dispatch (SlSimulator *self, int p)
{
  const SlSubsystemPe *pe = &self->subsystem->pes[p];
  SlPeState *state = &self->pes[p];
  SlTime left = pe->slots ? sl_slot_table_left (pe->slots, zero_of (self, pe), self->now) : SL_NEVER;
  int t;

  charge (self, p);
  while ((t = choose (self, state)) >= 0 && left > 0)
    {
      SlTraceJob *job = self->queues[t].job;

      if (job->at[SL_EVENT_START] == SL_NEVER)
        {
          SlTime wcet = self->subsystem->tasks[t].wcet;

          if (!pe->preemptive && wcet > left)
            {
              self->overflowed |= wcet > sl_slot_table_get_longest (pe->slots);
              break;
            }
          state->started[state->n_started++] = sl_ready_pop (self->queues, state, TRUE);
          job->at[SL_EVENT_START] = self->now;
          job->start_round = self->round;
        }
      if (pass_entries (self, t))
        {
          run (self, p, t);
          return;
        }
    }
  hand_over (self, p, -1,
             t < 0
                 ? SL_NEVER
                 : sl_simulator_after (self, sl_slot_table_wait (pe->slots, zero_of (self, pe), self->now)));
}
