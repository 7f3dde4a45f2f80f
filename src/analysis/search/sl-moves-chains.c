/* The moves for a chain. It is longest where each read just misses a write. */
#include "analysis/search/sl-moves-private.h"

/* The job of a step that should read early, and the one that should write late. */
static SlJobRef
early_reader (const SlClimber *self, int step)
{
  return (SlJobRef){ self->aim.chain->steps[step],
                     self->job_chain.instances[step] - (self->aim.latency == SL_LATENCY_REACTION) };
}

static SlJobRef
late_writer (const SlClimber *self, int step)
{
  gboolean replaces = self->aim.latency == SL_LATENCY_AGE && step + 1 < self->aim.chain->n_steps;

  return (SlJobRef){ self->aim.chain->steps[step], self->job_chain.instances[step] + replaces };
}

/* Marks the graphs that have a task on the PE of one of the steps from @first up to @end. */
static void
mark_neighbours (SlClimber *self, int first, int end, gboolean anchored)
{
  const SlSubsystem *subsystem = self->subsystem;

  for (int i = first; i < end; i++)
    {
      const SlSubsystemPe *pe = &subsystem->pes[subsystem->tasks[self->aim.chain->steps[i]].pe];

      for (int j = pe->first; j < pe->end; j++)
        self->extents[subsystem->tasks[subsystem->by_priority[j]].graph].anchored = anchored;
    }
}

/* Shifts the steps from @step on, often with their rivals, and leaves the earlier ones where they are. */
static gboolean
shift_downstream (SlClimber *self, int step, SlTime delta)
{
  const SlSubsystem *subsystem = self->subsystem;
  const SlSubsystemChain *chain = self->aim.chain;

  for (int g = 0; g < subsystem->n_graphs; g++)
    self->extents[g].anchored = FALSE;
  if (!sl_dice_one_in (&self->dice, 4))
    mark_neighbours (self, step, chain->n_steps, TRUE);
  if (sl_dice_one_in (&self->dice, 2))
    mark_neighbours (self, 0, step, FALSE);
  for (int i = step; i < chain->n_steps; i++)
    self->extents[subsystem->tasks[chain->steps[i]].graph].anchored = TRUE;
  for (int i = 0; i < step; i++)
    {
      int kept = subsystem->tasks[chain->steps[i]].graph, clock = subsystem->graphs[kept].clock;

      for (int g = 0; g < subsystem->n_graphs; g++)
        if (g == kept || (clock >= 0 && subsystem->graphs[g].clock == clock))
          self->extents[g].anchored = FALSE;
    }
  return self->extents[subsystem->tasks[chain->steps[step]].graph].anchored &&
         sl_move_shift_marked (self, delta, TRUE);
}

gboolean
sl_move_miss_handover (SlClimber *self, SlMeeting *meeting)
{
  int step = sl_dice_below (&self->dice, self->aim.chain->n_steps);
  SlJobRef reader, writer;
  SlTime delta;

  if (step == 0)
    return FALSE;
  reader = early_reader (self, step);
  writer = late_writer (self, step - 1);
  /* Or the next read, which now sees the write, should miss it too. */
  reader.instance += sl_dice_one_in (&self->dice, 4);
  if (reader.instance >= self->trace->released[self->subsystem->tasks[reader.task].graph])
    return FALSE;
  delta = sl_time_between (sl_job_read (self->plan, self->trace, reader.task, reader.instance).time,
                           sl_job_write (self->plan, self->trace, writer.task, writer.instance).time - 1);
  if (delta == 0)
    return FALSE;
  return (!sl_dice_one_in (&self->dice, 4) && shift_downstream (self, step, delta)) ||
         sl_move_against (self, reader, writer, delta);
}

/* Makes the jobs of @t that ran between two instants as short or as long as they can be. */
static gboolean
pace_between (SlClimber *self, int t, SlTime from, SlTime to, gboolean slow)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  int i = t - self->subsystem->graphs[task->graph].first_task;
  SlTime execution = slow ? task->wcet : task->bcet;
  gboolean changed = FALSE;

  for (int k = MAX (0, sl_climber_nearest_instance (self, t, from) - 1);
       sl_trace_time_of (self->trace, t, k, SL_EVENT_RELEASE) <= to; k++)
    if (sl_trace_time_of (self->trace, t, k, SL_EVENT_FINISH) >= from)
      {
        SlPlanRow *row = sl_train_row (sl_climber_touch (self, task->graph), k);

        changed |= row->execution[i] != execution;
        changed |= sl_row_set_delays (row, task, slow);
        changed |= !slow && sl_row_drop_regions (row, task);
        row->execution[i] = execution;
      }
  return changed;
}

/* Hurries all that goes before a read, or slows all that goes before a write. */
gboolean
sl_move_pace_step (SlClimber *self, SlMeeting *meeting)
{
  const SlSubsystem *subsystem = self->subsystem;
  int step = sl_dice_below (&self->dice, self->aim.chain->n_steps);
  gboolean slow = sl_dice_one_in (&self->dice, 2), all = !sl_dice_one_in (&self->dice, 4), changed = FALSE;
  SlJobRef job = slow ? late_writer (self, step) : early_reader (self, step);
  const SlSubsystemTask *task = &subsystem->tasks[job.task];
  const SlPlanRow *row = sl_train_row (&self->plan->trains[task->graph], job.instance);
  SlTime from = row->activation, jitter = (slow ? subsystem->graphs[task->graph].jitter : 0) - row->jitter;
  SlTime to = sl_trace_time_of (self->trace, job.task, job.instance, slow ? SL_EVENT_FINISH : SL_EVENT_START);

  for (int t = 0; t < subsystem->n_tasks; t++)
    if ((subsystem->tasks[t].pe == task->pe || subsystem->tasks[t].graph == task->graph) &&
        (all || sl_dice_one_in (&self->dice, 2)))
      changed |= pace_between (self, t, from, to - !slow, slow);
  if (jitter != 0 && sl_dice_one_in (&self->dice, 2))
    changed |= sl_move_by_jitter (self, task->graph, job.instance, jitter);
  return changed;
}

/* A sporadic step waits as long as it may, between the job that is too early and the next. */
gboolean
sl_move_stretch_gap (SlClimber *self, SlMeeting *meeting)
{
  int step = sl_dice_below (&self->dice, self->aim.chain->n_steps),
      k = early_reader (self, step).instance + 1;
  int g = self->subsystem->tasks[self->aim.chain->steps[step]].graph;
  SlTrain *train = &self->plan->trains[g];
  SlTime delta;

  if (!self->subsystem->graphs[g].sporadic || k >= train->length)
    return FALSE;
  delta = self->extents[g].gap -
          sl_time_between (sl_train_row (train, k - 1)->activation, sl_train_row (train, k)->activation);
  self->horizon = sl_time_add (self->horizon, delta);
  return delta > 0 &&
         sl_train_shift (sl_climber_touch (self, g), &self->subsystem->graphs[g], k, train->length, delta);
}

/* The longest job chain wanders, and what it has left behind only costs time. */
gboolean
sl_move_crop (SlClimber *self, SlMeeting *meeting)
{
  int dropped = 0;

  for (int g = 0; g < self->subsystem->n_graphs; g++)
    {
      dropped += self->plan->trains[g].length;
      sl_move_crop_train (self, g);
      dropped -= self->plan->trains[g].length;
    }
  return dropped > 0;
}
