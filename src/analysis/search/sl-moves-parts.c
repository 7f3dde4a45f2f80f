/* The choices and the small changes that the moves are made of. */
#include "analysis/search/sl-moves-private.h"

SlTime
sl_pick_value (SlDice *dice, SlTime present, SlTime low, SlTime high)
{
  SlTime step;

  switch (sl_dice_below (dice, 8))
    {
    case 0:
    case 1:
      return sl_dice_between (dice, low, high);
    case 2:
      step = 1 + (sl_dice_between (dice, 0, high - low) >> (1 + sl_dice_below (dice, 8)));
      return sl_dice_one_in (dice, 2) ? MAX (low, present - step) : MIN (high, sl_time_add (present, step));
    default:
      return present == high || (present != low && sl_dice_one_in (dice, 3)) ? low : high;
    }
}

SlTime
sl_pick_distance (SlDice *dice, SlTime most)
{
  int bits = 64 - __builtin_clzll ((guint64) most | 1);
  SlTime reach = most >> sl_dice_below (dice, bits);
  SlTime distance = sl_dice_between (dice, 1, MAX (1, reach));

  return sl_dice_one_in (dice, 2) ? distance : -distance;
}

/* The first is special, as it can be the start of a burst. */
int
sl_pick_instance (SlClimber *self, int g)
{
  int n = MIN (self->plan->trains[g].length, self->trace->released[g]);

  if (n == 0)
    return self->plan->trains[g].length > 0 ? 0 : -1;
  if (sl_dice_one_in (&self->dice, 4))
    return g == self->aim.graph ? self->plan->focus : 0;
  return sl_dice_below (&self->dice, n);
}

SlJobRef
sl_pick_from_path (SlClimber *self)
{
  return g_array_index (self->path, SlJobRef, sl_dice_below (&self->dice, (int) self->path->len));
}

/* Mostly a victim on the critical path. Delaying any other job can bunch a rival's releases. */
gboolean
sl_pick_meeting (SlClimber *self, SlMeeting *meeting, gboolean any_graph)
{
  const SlSubsystem *subsystem = self->subsystem;
  SlDice *dice = &self->dice;
  const SlSubsystemTask *victim, *rival;
  SlJobRef job = sl_pick_from_path (self);
  int first;

  meeting->victim = job.task;
  meeting->victim_instance = job.instance;
  if (sl_dice_one_in (dice, 4))
    {
      meeting->victim = sl_dice_below (dice, subsystem->n_tasks);
      meeting->victim_instance = sl_pick_instance (self, subsystem->tasks[meeting->victim].graph);
    }
  victim = &subsystem->tasks[meeting->victim];
  first = subsystem->pes[victim->pe].first;
  meeting->rival =
      subsystem->by_priority[first + sl_dice_below (
                                         dice, sl_subsystem_rivals_end (subsystem, meeting->victim) - first)];
  rival = &subsystem->tasks[meeting->rival];

  meeting->event = SL_EVENT_RELEASE;
  meeting->before = rival->first_tied > victim->first_tied || sl_dice_one_in (dice, 16);
  if (rival->first_tied <= victim->first_tied && sl_dice_one_in (dice, 3))
    {
      /* The last moment at which it still gets in the way. */
      meeting->before = subsystem->pes[victim->pe].preemptive;
      meeting->event = meeting->before ? SL_EVENT_FINISH : SL_EVENT_START;
    }
  /* Under inheritance, several lower jobs must each take their lock in turn. */
  if (subsystem->n_locks > 0 && meeting->before && sl_dice_one_in (dice, 3))
    meeting->before += sl_dice_below (dice, 3);
  return (any_graph || (rival->graph != victim->graph && rival->graph != self->aim.graph)) &&
         sl_trace_time_of (self->trace, meeting->victim, meeting->victim_instance, meeting->event) !=
             SL_NEVER;
}

gboolean
sl_move_by_jitter (SlClimber *self, int g, int k, SlTime delta)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTrain *train = sl_climber_touch (self, g);
  SlTime jitter = sl_time_add (sl_train_row (train, k)->jitter, delta);

  if (jitter < 0 || jitter > graph->jitter)
    return FALSE;
  sl_train_row (train, k)->jitter = jitter;
  sl_train_mend (train, graph);
  return TRUE;
}

gboolean
sl_move_by_execution (SlClimber *self, int t, int k, SlTime delta)
{
  const SlSubsystemTask *tasks = self->subsystem->tasks;
  int first = self->subsystem->graphs[tasks[t].graph].first_task;
  SlPlanRow *row = sl_train_row (sl_climber_touch (self, tasks[t].graph), k);

  for (int next = t; delta != 0 && (t = sl_trace_job (self->trace, t, k)->released_by) >= 0; next = t)
    {
      SlTime *execution = &row->execution[t - first];
      SlTime change = CLAMP (delta, tasks[t].bcet - *execution, tasks[t].wcet - *execution);

      if (sl_dice_one_in (&self->dice, 4))
        continue;
      *execution += change;
      delta -= change;
      for (int e = 0; tasks[t].delays && e < tasks[t].n_successors; e++)
        if (tasks[t].successors[e] == next)
          {
            const SlSubsystemDelay *delay = &tasks[t].delays[e];
            SlTime *time = &row->execution[delay->column];

            change = CLAMP (delta, delay->least - *time, delay->most - *time);
            *time += change;
            delta -= change;
          }
    }
  return delta == 0;
}

gboolean
sl_move_against (SlClimber *self, SlJobRef job, SlJobRef other, SlTime delta)
{
  const SlSubsystem *subsystem = self->subsystem;
  int g = subsystem->tasks[job.task].graph, h = subsystem->tasks[other.task].graph;
  int clock = subsystem->graphs[g].clock, way = sl_dice_below (&self->dice, 8);
  gboolean together = g == h || (clock >= 0 && clock == subsystem->graphs[h].clock);

  if (delta == 0)
    return FALSE;
  if (!together && way < 6)
    {
      gboolean fixed = g == self->aim.graph || (clock >= 0 && clock == sl_climber_own_clock (self));

      if (!sl_move_shift_train (self, fixed ? h : g, fixed ? -delta : delta))
        return FALSE;
      sl_move_settle (self, fixed ? h : g);
      return TRUE;
    }
  if (way < 2 && h == self->aim.graph && g != h)
    return sl_move_rephase_towards (self, g, delta);
  if (way % 2 == 1)
    {
      job = other;
      g = h;
      delta = -delta;
    }
  return (sl_dice_one_in (&self->dice, 2) && sl_move_by_jitter (self, g, job.instance, delta)) ||
         sl_move_by_execution (self, job.task, job.instance, delta);
}
