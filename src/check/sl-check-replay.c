/* Runs a scenario by the rules of docs/model.md, and notes the longest finishes and latencies in it. */
#include "check/sl-check-scenario.h"

typedef struct
{
  SlCheck *check;
  SlCheckQueue *queues;
  SlWide *zeros;
  GQueue *lines;  /* for each resource: the task that holds it, and then those that spin for it */
  GArray **tasks; /* for each PE: those that have jobs */
  SlCheckStamp now;
} Replay;

static SlCheckJob *
head_of (const Replay *self, int t)
{
  const SlCheckQueue *queue = &self->queues[t];

  return queue->next < queue->n_jobs ? &queue->jobs[queue->next] : NULL;
}

static int
holder_of (const Replay *self, int resource)
{
  return GPOINTER_TO_INT (g_queue_peek_head (&self->lines[resource])) - 1;
}

/* Twice its level, plus one if it was raised to it. */
static SlWide
standing_of (const Replay *self, int t)
{
  const SlCheckTask *task = &self->check->tasks[t];
  const SlCheckJob *job = head_of (self, t);
  const GArray *neighbours = self->tasks[task->pe];
  int raised = SL_NO_LEVEL;

  if (job->started)
    raised = self->check->pes[task->pe].preemptive ? task->threshold : SL_TOP_LEVEL;
  if (job->in_segment)
    raised = MAX (raised, task->segment_ceiling);
  if (job->in_section && job->sections->section->protocol != SL_BY_INHERITANCE)
    raised = MAX (raised, job->sections->section->ceiling);
  for (guint i = 0; job->in_section && i < neighbours->len; i++)
    {
      int other = g_array_index (neighbours, int, i);

      if (head_of (self, other) && head_of (self, other)->wanted >= 0 &&
          head_of (self, other)->wanted == job->sections->section->resource)
        raised = MAX (raised, self->check->tasks[other].level);
    }
  return raised >= task->level ? 2 * (SlWide) raised + 1 : 2 * (SlWide) task->level;
}

static gboolean
wins (const Replay *self, int a, int b)
{
  const SlCheckTask *x = &self->check->tasks[a], *y = &self->check->tasks[b];
  SlWide standing = standing_of (self, a), lead = standing - standing_of (self, b);

  if (lead == 0 && standing == 2 * SL_EDF_LEVEL)
    lead = head_of (self, b)->activation + y->due - head_of (self, a)->activation - x->due;
  if (lead == 0)
    lead = x->priority - y->priority;
  return lead != 0 ? lead > 0 : self->queues[a].tie < self->queues[b].tie;
}

/* What is left of the PE's slot. @edge is lowered to the next time at which a slot begins or ends. */
static SlWide
left_of_slot (const Replay *self, const SlCheckPe *pe, SlWide *edge)
{
  SlWide left = pe->n_slots > 0 ? 0 : SL_NEVER;

  for (int i = 0; i < pe->n_slots; i++)
    {
      SlWide since = sl_wide_modulo (self->now.time - self->zeros[pe->clock] - pe->slots[i].start, pe->cycle);

      left = MAX (left, pe->slots[i].length - since);
      *edge = MIN (*edge,
                   self->now.time - since + (since < pe->slots[i].length ? pe->slots[i].length : pe->cycle));
    }
  return left;
}

/* The job that wins the dispatch enters what begins there. Returns FALSE if it must wait for a lock instead.
 */
static gboolean
enter (Replay *self, int t)
{
  SlCheckJob *job = head_of (self, t);
  const SlCheckSection *section = !job->in_section && job->n_sections > 0 && job->sections->at == job->done
                                      ? job->sections->section
                                      : NULL;

  if (self->check->tasks[t].pace > 0 && self->queues[t].next > 0)
    job->execution =
        MAX (job->execution, self->check->tasks[t].pace - MAX (job->release - job[-1].finish, 0));
  job->read = job->started ? job->read : self->now;
  job->started = TRUE;
  job->in_segment |= job->n_segments > 0 && job->segments->at == job->done;
  if (section && section->protocol == SL_BY_INHERITANCE && holder_of (self, section->resource) >= 0)
    job->wanted = section->resource;
  else if (section)
    {
      job->in_section = TRUE;
      if (section->protocol != SL_BY_CEILING)
        g_queue_push_tail (&self->lines[section->resource], GINT_TO_POINTER (t + 1));
    }
  return job->wanted < 0;
}

/* The task whose job makes progress on the PE, or -1. @next is lowered to the PE's next release or slot edge.
 */
static int
dispatch (Replay *self, int p, SlWide *next)
{
  const SlCheckPe *pe = &self->check->pes[p];
  SlWide left;
  const SlCheckJob *job;
  int best;

  do
    {
      best = -1;
      for (guint i = 0; i < self->tasks[p]->len; i++)
        {
          int t = g_array_index (self->tasks[p], int, i);

          job = head_of (self, t);
          if (job && job->waiting == 0 && job->release > self->now.time)
            *next = MIN (*next, job->release);
          else if (job && job->waiting == 0 && job->wanted < 0 && (best < 0 || wins (self, t, best)))
            best = t;
        }
      left = best < 0 ? 0 : left_of_slot (self, pe, next);
      if (left == 0 ||
          (!pe->preemptive && !head_of (self, best)->started && self->check->tasks[best].cost > left))
        return -1;
    }
  while (!enter (self, best));
  job = head_of (self, best);
  return job->in_section && job->sections->section->protocol == SL_BY_SPINNING &&
                 holder_of (self, job->sections->section->resource) != best
             ? -1
             : best;
}

/* How long it can run before it locks, unlocks or ends. */
static SlWide
stride_of (const SlCheckJob *job)
{
  SlWide stop = job->execution;

  if (job->n_sections > 0)
    stop = MIN (stop, job->in_section ? job->sections->end : job->sections->at);
  if (job->n_segments > 0)
    stop = MIN (stop, job->in_segment ? job->segments->end : job->segments->at);
  return stop - job->done;
}

static void
unlock (Replay *self, int t, SlCheckJob *job)
{
  const SlCheckSection *section = job->sections->section;
  const GArray *neighbours = self->tasks[self->check->tasks[t].pe];

  if (section->protocol != SL_BY_CEILING)
    g_queue_pop_head (&self->lines[section->resource]);
  for (guint i = 0; i < neighbours->len; i++)
    {
      SlCheckJob *other = head_of (self, g_array_index (neighbours, int, i));

      if (other && other->wanted == section->resource)
        other->wanted = -1;
    }
  job->in_section = FALSE;
  job->sections++;
  job->n_sections--;
}

/* Returns whether the job has finished. */
static gboolean
advance (Replay *self, int t, SlWide time)
{
  const SlCheckTask *task = &self->check->tasks[t];
  SlCheckJob *job = head_of (self, t);

  job->done += time;
  if (job->in_section && job->sections->end == job->done)
    unlock (self, t, job);
  if (job->in_segment && job->segments->end == job->done)
    job->in_segment = FALSE, job->segments++, job->n_segments--;
  if (job->done < job->execution)
    return FALSE;
  job->write = self->now;
  job->finish = self->now.time;
  self->check->seen_finishes[t] = MAX (self->check->seen_finishes[t], self->now.time - job->activation);
  if (task->let)
    job->read = (SlCheckStamp){ job->activation };
  if (task->let && job->activation + task->due > self->now.time)
    job->write = (SlCheckStamp){ job->activation + task->due };
  for (int e = 0; e < task->n_outputs; e++)
    {
      SlCheckJob *successor = &self->queues[task->outputs[e].to].jobs[self->queues[t].next];

      successor->waiting--;
      successor->release = MAX (successor->release, self->now.time + job->delays[e]);
    }
  self->queues[t].next++;
  return TRUE;
}

static void
run (Replay *self, gint64 n_jobs)
{
  int *running = SL_CHECK_NEW (self->check, int, self->check->n_pes);

  while (n_jobs > 0)
    {
      SlWide next = SL_NEVER, elapsed;

      for (int p = 0; p < self->check->n_pes; p++)
        {
          running[p] = dispatch (self, p, &next);
          if (running[p] >= 0)
            next = MIN (next, self->now.time + stride_of (head_of (self, running[p])));
        }
      if (!sl_check_that (self->check, next < SL_NEVER, "a scenario never ends"))
        return;
      elapsed = next - self->now.time;
      self->now = (SlCheckStamp){ next, elapsed == 0 ? self->now.round + 1 : 0 };
      for (int p = 0; p < self->check->n_pes; p++)
        n_jobs -= running[p] >= 0 && advance (self, running[p], elapsed);
    }
}

static gboolean
is_before (SlCheckStamp a, SlCheckStamp b)
{
  return a.time != b.time ? a.time < b.time : a.round < b.round;
}

/* How many of the jobs read before @stamp, or write by it. */
static int
count_until (const SlCheckQueue *queue, SlCheckStamp stamp, gboolean writes)
{
  int low = 0, high = queue->n_jobs;

  while (low < high)
    {
      int middle = low + (high - low) / 2;

      if (writes ? !is_before (stamp, queue->jobs[middle].write)
                 : is_before (queue->jobs[middle].read, stamp))
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

/* A job counts only if a neighbour shows its graph to be running: an earlier one for the reaction, and a
 * later one for the age. */
static void
measure_chain (const Replay *self, const SlCheckChain *chain, SlWide *seen)
{
  const SlCheckQueue *first = &self->queues[chain->steps[0]],
                     *last = &self->queues[chain->steps[chain->n_steps - 1]];

  for (int k = 1; k < first->n_jobs; k++)
    {
      const SlCheckJob *job = &first->jobs[k];

      for (int s = 1; job && s < chain->n_steps; s++)
        {
          const SlCheckQueue *queue = &self->queues[chain->steps[s]];
          int reader = count_until (queue, job->write, FALSE);

          job = reader > 0 && reader < queue->n_jobs ? &queue->jobs[reader] : NULL;
        }
      seen[0] = job ? MAX (seen[0], job->write.time - first->jobs[k - 1].read.time) : seen[0];
    }
  for (int k = 0; k < last->n_jobs; k++)
    {
      const SlCheckJob *job = &last->jobs[k];

      for (int s = chain->n_steps - 2; job && s >= 0; s--)
        {
          const SlCheckQueue *queue = &self->queues[chain->steps[s]];
          int written = count_until (queue, job->read, TRUE);

          job = written > 0 && written < queue->n_jobs ? &queue->jobs[written - 1] : NULL;
        }
      seen[1] = job ? MAX (seen[1], last->jobs[k].write.time - job->read.time) : seen[1];
    }
}

gboolean
sl_check_replay (SlCheck *check, JsonNode *holder)
{
  guint kept = check->blocks->len;
  Replay self = { check,
                  SL_CHECK_NEW (check, SlCheckQueue, check->n_tasks),
                  SL_CHECK_NEW (check, SlWide, check->n_clocks),
                  SL_CHECK_NEW (check, GQueue, check->n_resources),
                  SL_CHECK_NEW (check, GArray *, check->n_pes),
                  { SL_NEVER } };
  gint64 n_jobs = 0;

  if (!sl_check_read_scenario (check, holder, self.queues, self.zeros))
    return FALSE;
  for (int p = 0; p < check->n_pes; p++)
    self.tasks[p] = g_array_new (FALSE, FALSE, sizeof (int));
  for (int t = 0; t < check->n_tasks; t++)
    if (self.queues[t].n_jobs > 0)
      {
        g_array_append_val (self.tasks[check->tasks[t].pe], t);
        n_jobs += self.queues[t].n_jobs;
        self.now.time = MIN (self.now.time, self.queues[t].jobs->activation);
      }
  run (&self, n_jobs);
  for (int c = 0; c < check->n_chains && !check->fault; c++)
    measure_chain (&self, &check->chains[c], check->seen_latencies[c]);
  for (int p = 0; p < check->n_pes; p++)
    g_array_unref (self.tasks[p]);
  for (int r = 0; r < check->n_resources; r++)
    g_queue_clear (&self.lines[r]);
  g_ptr_array_set_size (check->blocks, (int) kept);
  return !check->fault;
}
