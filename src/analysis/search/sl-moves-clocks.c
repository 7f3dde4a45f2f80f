/* The moves for clocks, slots, delays and deadlines. */
#include "analysis/search/sl-moves-private.h"

/* Activations of the aim's graph that one move compares. */
#define MAX_CANDIDATES 256

/* Moves a clock by @delta against the aim's graph, which is a whole number of its periods. Each other
 * graph on the clock moves by less than its own period, and so stays in play. */
static gboolean
turn_clock (SlClimber *self, int clock, SlTime delta)
{
  const SlSubsystem *subsystem = self->subsystem;
  SlTime *zero = &self->plan->zeros[clock];

  if (subsystem->huge || subsystem->clocks[clock].hyperperiod > G_MAXINT64 / 4)
    {
      if (__builtin_add_overflow (*zero, delta, zero))
        return FALSE;
    }
  else
    *zero = (*zero + delta) % subsystem->clocks[clock].hyperperiod;
  for (int g = 0; g < subsystem->n_graphs; g++)
    if (subsystem->graphs[g].clock == clock)
      {
        SlTime period = subsystem->graphs[g].period, rest = sl_time_phase (delta, 0, period);

        sl_train_shift (sl_climber_touch (self, g), &subsystem->graphs[g], 0, self->plan->trains[g].length,
                        rest > period / 2 ? rest - period : rest);
      }
  sl_move_settle_clock (self, clock, -1);
  return delta != 0;
}

/* How many turns by @step give different phases, as far as they fit. */
static SlTime
count_turns (const SlClimber *self, int clock, SlTime step)
{
  return MAX (1, MIN (self->subsystem->clocks[clock].hyperperiod, G_MAXINT64 / 4) / step);
}

/* Turns the aim's own clock so that what repeats every @period on it comes closest to @delta later. */
static gboolean
turn_towards (SlClimber *self, SlTime period, SlTime delta)
{
  int clock = sl_climber_own_clock (self);
  SlTime step = self->subsystem->graphs[self->aim.graph].period, turns = count_turns (self, clock, step);
  SlTime first = sl_dice_between (&self->dice, 0, turns - 1), best = 0, least = SL_TIME_UNBOUNDED;

  for (SlTime i = 0; i < MIN (turns, MAX_CANDIDATES); i++)
    {
      SlTime turn = (first + i) % turns * step, miss = sl_time_phase (turn, delta, period);

      if (MIN (miss, period - miss) < least)
        {
          least = MIN (miss, period - miss);
          best = turn;
        }
    }
  return turn_clock (self, clock, best);
}

gboolean
sl_move_rephase_towards (SlClimber *self, int g, SlTime delta)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];

  return graph->clock >= 0 && graph->clock == sl_climber_own_clock (self) &&
         turn_towards (self, graph->period, delta);
}

/* Any other phase of a clock. Where the aim's graph is on it, that graph keeps its place, and otherwise
 * one of the others often does. */
gboolean
sl_move_rephase (SlClimber *self, SlMeeting *meeting)
{
  const SlSubsystem *subsystem = self->subsystem;
  int clock, kept = sl_dice_below (&self->dice, subsystem->n_graphs);
  SlTime step;

  if (subsystem->n_clocks == 0)
    return FALSE;
  clock = sl_dice_below (&self->dice, subsystem->n_clocks);
  if (clock == sl_climber_own_clock (self))
    kept = self->aim.graph;
  step = subsystem->graphs[kept].clock == clock ? subsystem->graphs[kept].period : 1;
  return turn_clock (self, clock,
                     step * sl_dice_between (&self->dice, 0, count_turns (self, clock, step) - 1));
}

/* A slot ends just too early for a job: at its release, or a unit before it would start or be done. */
gboolean
sl_move_close_slot (SlClimber *self, SlMeeting *meeting)
{
  const SlSubsystem *subsystem = self->subsystem;
  SlDice *dice = &self->dice;
  SlJobRef job = sl_pick_from_path (self);
  const SlSubsystemPe *pe;
  const SlSnapshotPe *table;
  const SlSlot *slot;
  SlTime time, delta;
  int g, way = sl_dice_below (dice, 4);

  if (sl_dice_one_in (dice, 4))
    {
      job.task = sl_dice_below (dice, subsystem->n_tasks);
      job.instance = sl_pick_instance (self, subsystem->tasks[job.task].graph);
    }
  g = subsystem->tasks[job.task].graph;
  pe = &subsystem->pes[subsystem->tasks[job.task].pe];
  time = sl_trace_time_of (self->trace, job.task, job.instance, way > 0 ? SL_EVENT_RELEASE : SL_EVENT_FINISH);
  if (!pe->slots || time == SL_NEVER || subsystem->huge)
    return FALSE;
  if (way == 0)
    time--;
  else if (!pe->preemptive || way == 1)
    time += MAX (subsystem->tasks[job.task].wcet, 1) - 1;
  table = &subsystem->snapshot->pes[pe->index];
  slot = &table->slots[sl_dice_below (dice, table->n_slots)];
  delta = sl_time_phase (time - slot->start - slot->length, self->plan->zeros[pe->clock], table->cycle);
  delta -= (delta > table->cycle / 2) != sl_dice_one_in (dice, 8) ? table->cycle : 0;
  if (delta == 0)
    return FALSE;
  if (subsystem->graphs[g].clock != pe->clock && !sl_dice_one_in (dice, 4))
    {
      if (sl_move_shift_clock (self, pe->clock, delta))
        sl_move_settle_clock (self, pe->clock, -1);
      else if (sl_move_shift_train (self, g, -delta))
        sl_move_settle (self, g);
      return TRUE;
    }
  if (pe->clock == sl_climber_own_clock (self) && sl_dice_one_in (dice, 3))
    return turn_towards (self, table->cycle, delta);
  return (sl_dice_one_in (dice, 2) && sl_move_by_jitter (self, g, job.instance, -delta)) ||
         sl_move_by_execution (self, job.task, job.instance, -delta);
}

gboolean
sl_move_delay (SlClimber *self, SlMeeting *meeting)
{
  const SlSubsystemTask *task =
      &self->subsystem->tasks[sl_dice_below (&self->dice, self->subsystem->n_tasks)];
  int k = sl_pick_instance (self, task->graph);
  const SlSubsystemDelay *delay;
  SlTime *time, was;

  if (!task->delays || k < 0)
    return FALSE;
  delay = &task->delays[sl_dice_below (&self->dice, task->n_successors)];
  time = &sl_train_row (sl_climber_touch (self, task->graph), k)->execution[delay->column];
  was = *time;
  *time = sl_pick_value (&self->dice, was, delay->least, delay->most);
  return *time != was;
}

static SlTime
deadline_of (const SlClimber *self, SlJobRef job)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[job.task];

  return sl_time_add (sl_train_row (&self->plan->trains[task->graph], job.instance)->activation,
                      task->deadline);
}

/* Under EDF, a rival does most harm with a deadline that only just goes first. */
gboolean
sl_move_tie_deadlines (SlClimber *self, SlMeeting *meeting)
{
  const SlSubsystemTask *tasks = self->subsystem->tasks;
  SlMeeting m;
  SlJobRef victim, rival;
  SlTime wanted;
  int n;

  if (!sl_pick_meeting (self, &m, FALSE) || !tasks[m.victim].by_deadline || !tasks[m.rival].by_deadline)
    return FALSE;
  victim = (SlJobRef){ m.victim, m.victim_instance };
  rival = (SlJobRef){ m.rival, 0 };
  n = self->trace->released[tasks[m.rival].graph];
  if (n == 0)
    return FALSE;
  wanted = deadline_of (self, victim) - (tasks[m.rival].first_tied > tasks[m.victim].first_tied);
  while (rival.instance + 1 < n && deadline_of (self, rival) < wanted)
    rival.instance++;
  rival.instance -= rival.instance > 0 && sl_dice_one_in (&self->dice, 2);
  return sl_move_against (self, rival, victim, sl_time_between (deadline_of (self, rival), wanted));
}
