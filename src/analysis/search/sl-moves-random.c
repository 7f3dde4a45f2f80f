/* The moves that annealing draws from. The order of their throws of the dice decides what a seed finds. */
#include "analysis/search/sl-moves-private.h"

static int
pick_other_graph (SlClimber *self)
{
  int g;

  if (self->aim.chain)
    return sl_dice_below (&self->dice, self->subsystem->n_graphs);
  if (self->subsystem->n_graphs == 1)
    return -1;
  g = sl_dice_below (&self->dice, self->subsystem->n_graphs - 1);
  return g + (g >= self->aim.graph);
}

static gboolean
burst (SlClimber *self, SlMeeting m, SlMeeting *meeting)
{
  int g = self->subsystem->tasks[m.rival].graph;

  sl_move_burst (self, m.rival,
                 sl_trace_time_of (self->trace, m.victim, m.victim_instance, m.event) - m.before,
                 sl_dice_below (&self->dice, SL_N_PACES));
  m.rival_instance = self->aim.chain || sl_dice_one_in (&self->dice, 2) ? sl_move_cover (self, g) : 0;
  *meeting = m;
  return TRUE;
}

static gboolean
move_burst (SlClimber *self, SlMeeting *meeting)
{
  SlMeeting m;

  return sl_pick_meeting (self, &m, FALSE) && burst (self, m, meeting);
}

/* A burst that takes no delay away from the victim. */
static gboolean
move_recruit (SlClimber *self, SlMeeting *meeting)
{
  SlMeeting m;

  return sl_pick_meeting (self, &m, FALSE) && self->subsystem->tasks[m.victim].graph == self->aim.graph &&
         !sl_climber_was_delayed (self, m.rival, sl_trace_job (self->trace, m.victim, m.victim_instance)) &&
         burst (self, m, meeting);
}

/* A step with no longest gap would lengthen its chain for ever. */
static gboolean
may_widen_gaps (const SlClimber *self, int g)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];

  return graph->sporadic && (self->extents[g].gap == 0 || graph->max_gap != SL_TIME_UNBOUNDED);
}

/* A sporadic graph can bring one part of its train to a meeting and leave the rest where it is. */
static gboolean
meet_in_part (SlClimber *self, int g, int k, SlTime delta)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTrain *train = sl_climber_touch (self, g);

  if (!sl_train_shift (train, graph, delta > 0 ? k : 0, delta > 0 ? train->length : k + 1, delta))
    return FALSE;
  sl_train_mend (train, graph);
  return TRUE;
}

static gboolean
move_stretch (SlClimber *self, SlMeeting *meeting)
{
  SlMeeting m;
  SlTime is, wanted;

  if (!sl_pick_meeting (self, &m, TRUE))
    return FALSE;
  wanted = sl_trace_time_of (self->trace, m.victim, m.victim_instance, m.event) - m.before;
  m.rival_instance = sl_climber_nearest_instance (self, m.rival, wanted) - sl_dice_below (&self->dice, 2);
  is = sl_trace_time_of (self->trace, m.rival, m.rival_instance, SL_EVENT_RELEASE);
  if (is == SL_NEVER || is == wanted)
    return FALSE;
  if (sl_dice_one_in (&self->dice, 2))
    return sl_move_by_execution (self, m.victim, m.victim_instance, sl_time_between (wanted, is));
  return sl_move_by_execution (self, m.rival, m.rival_instance, sl_time_between (is, wanted));
}

static gboolean
move_align (SlClimber *self, SlMeeting *meeting)
{
  SlDice *dice = &self->dice;
  SlMeeting m;
  SlTime is, wanted, delta;
  int g;

  if (!sl_pick_meeting (self, &m, FALSE))
    return FALSE;
  g = self->subsystem->tasks[m.rival].graph;
  wanted = sl_trace_time_of (self->trace, m.victim, m.victim_instance, m.event) - m.before;
  m.rival_instance = sl_dice_one_in (dice, 3)
                         ? sl_pick_instance (self, g)
                         : sl_climber_nearest_instance (self, m.rival, wanted) - sl_dice_below (dice, 2);
  m.rival_instance = MAX (m.rival_instance, 0);
  is = sl_trace_time_of (self->trace, m.rival, m.rival_instance, SL_EVENT_RELEASE);
  if (is == SL_NEVER || is == wanted)
    return FALSE;
  delta = sl_time_between (is, wanted);
  if (may_widen_gaps (self, g) && sl_dice_one_in (dice, 2))
    return meet_in_part (self, g, m.rival_instance, delta);
  if (sl_dice_one_in (dice, 2) && sl_move_by_jitter (self, g, m.rival_instance, delta))
    return TRUE;
  if (!sl_move_shift_train (self, g, delta))
    return sl_move_rephase_towards (self, g, delta);
  m.rival_instance += sl_move_settle (self, g);
  *meeting = m;
  return TRUE;
}

/* Several graphs that already suit each other may have to move together. */
static gboolean
move_shift (SlClimber *self, SlMeeting *meeting)
{
  int chosen = pick_other_graph (self), share = sl_dice_below (&self->dice, 4);
  SlTime delta;

  if (chosen < 0 || self->plan->trains[chosen].length == 0)
    return FALSE;
  delta =
      sl_pick_distance (&self->dice, MIN (self->subsystem->graphs[chosen].period, ABS (self->score) | 15));
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    if (g == chosen || (g != self->aim.graph && share < 2 && (share == 0 || sl_dice_one_in (&self->dice, 2))))
      if (sl_move_shift_train (self, g, delta))
        {
          sl_move_settle (self, g);
          /* Another graph of the same clock would shift it again. */
          if (self->subsystem->graphs[g].clock >= 0 && g >= chosen)
            break;
        }
  return TRUE;
}

/* After a part of @g became @delta longer, keeps what follows it where it was among the others. */
static void
compensate (SlClimber *self, int g, SlTime delta)
{
  for (int other = 0; other < self->subsystem->n_graphs; other++)
    self->extents[other].anchored = (other == g) != (g == self->aim.graph);
  sl_move_shift_marked (self, g == self->aim.graph ? delta : -delta, FALSE);
}

static gboolean
move_execution (SlClimber *self, SlMeeting *meeting)
{
  int t = sl_dice_below (&self->dice, self->subsystem->n_tasks);
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  int i = t - self->subsystem->graphs[task->graph].first_task, k = sl_pick_instance (self, task->graph);
  SlTrain *train;
  SlTime was, value;
  int end;

  if (k < 0 || task->bcet == task->wcet)
    return FALSE;
  train = sl_climber_touch (self, task->graph);
  was = sl_train_row (train, k)->execution[i];
  value = sl_pick_value (&self->dice, was, task->bcet, task->wcet);
  /* Jobs that do not matter yet should drift towards their WCET, in case they come to. */
  if (value < was && sl_dice_one_in (&self->dice, 2))
    return FALSE;
  end = sl_dice_one_in (&self->dice, 6) ? train->length : k + 1;
  for (; k < end; k++)
    sl_train_row (train, k)->execution[i] = value;
  if (sl_dice_one_in (&self->dice, 4))
    compensate (self, task->graph, value - was);
  return value != was;
}

/* A whole instance at once, or all that leads to one of its tasks. */
static gboolean
move_pace (SlClimber *self, SlMeeting *meeting)
{
  const SlSubsystemTask *tasks = self->subsystem->tasks;
  int t = sl_dice_below (&self->dice, self->subsystem->n_tasks), g = tasks[t].graph;
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  int k = sl_pick_instance (self, g), way = sl_dice_below (&self->dice, 6);
  SlPlanRow *row;

  if (k < 0)
    return FALSE;
  row = sl_train_row (sl_climber_touch (self, g), k);
  for (int i = 0; way < 4 && i < graph->n_tasks; i++)
    row->execution[i] = way == 0 ? tasks[graph->first_task + i].bcet : tasks[graph->first_task + i].wcet;
  if (way >= 3)
    sl_move_hurry (self, row, t, way == 3 ? SL_PACE_HURRY : SL_PACE_HURRY_ALL);
  return TRUE;
}

static gboolean
move_jitter (SlClimber *self, SlMeeting *meeting)
{
  int g = sl_dice_below (&self->dice, self->subsystem->n_graphs), k = sl_pick_instance (self, g);
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTrain *train;
  SlTime was, value;

  if (k < 0 || graph->jitter == 0)
    return FALSE;
  train = sl_climber_touch (self, g);
  was = sl_train_row (train, k)->jitter;
  value = sl_pick_value (&self->dice, was, 0, graph->jitter);
  sl_train_row (train, k)->jitter = value;
  /* An early release takes those before it along, as it cannot overtake them. */
  for (; k > 0; k--)
    {
      SlPlanRow *before = sl_train_row (train, k - 1), *row = sl_train_row (train, k);

      before->jitter = MIN (before->jitter,
                            sl_time_add (row->jitter, sl_time_between (before->activation, row->activation)));
    }
  sl_train_mend (train, graph);
  if (sl_dice_one_in (&self->dice, 2))
    compensate (self, g, value - was);
  return value != was;
}

static gboolean
move_gap (SlClimber *self, SlMeeting *meeting)
{
  int g = sl_dice_below (&self->dice, self->subsystem->n_graphs), k = sl_pick_instance (self, g);
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTrain *train = &self->plan->trains[g];
  SlTime spare, delta;

  if (!may_widen_gaps (self, g) || k < 1)
    return FALSE;
  spare = sl_time_between (sl_train_row (train, k - 1)->activation, sl_train_row (train, k)->activation) -
          graph->period;
  delta =
      spare > 0 && sl_dice_one_in (&self->dice, 2) ? -spare : sl_pick_distance (&self->dice, graph->period);
  delta = MAX (delta, -spare);
  sl_climber_touch (self, g);
  if (g == self->aim.graph ? k <= self->plan->focus : sl_dice_one_in (&self->dice, 2))
    sl_train_shift (train, graph, 0, k, -delta);
  else
    sl_train_shift (train, graph, k, train->length, delta);
  sl_train_mend (train, graph);
  if (g == self->aim.graph)
    self->plan->focus = MIN (self->plan->focus, train->length - 1);
  return delta != 0;
}

/* When a graph starts and stops, and whether it runs at all. */
static gboolean
move_extent (SlClimber *self, SlMeeting *meeting)
{
  int g = sl_dice_below (&self->dice, self->subsystem->n_graphs), k = sl_pick_instance (self, g);
  gboolean own = g == self->aim.graph;
  int way = sl_dice_below (&self->dice, 8);
  SlTrain *train;

  if (k < 0)
    return FALSE;
  train = sl_climber_touch (self, g);
  if (way < 3)
    {
      if (train->length >= self->extents[g].limit ||
          !sl_train_prepend (train, &self->subsystem->graphs[g], 1))
        return FALSE;
      self->plan->focus += own;
      for (int other = 0; own && way == 0 && other < self->subsystem->n_graphs; other++)
        if (other != g)
          sl_move_cover (self, other);
    }
  else if (way < 7)
    {
      int count = MIN (way == 6 ? k + 1 : 1, own ? self->plan->focus : train->length);

      sl_train_remove (train, 0, count);
      self->plan->focus -= own ? count : 0;
      return count > 0;
    }
  else
    {
      train->stopped = !train->stopped;
      if (train->stopped)
        train->length = MAX (k, own ? self->plan->focus : 0) + 1;
    }
  return TRUE;
}

/* Where a busy period spans several instances, a later one may fare worse. */
static gboolean
move_look_ahead (SlClimber *self, SlMeeting *meeting)
{
  int g = self->aim.graph, further = 1 << sl_dice_below (&self->dice, 4);
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTrain *train;
  int focus;

  if (self->score < graph->period / 2 && !sl_dice_one_in (&self->dice, 8))
    return FALSE;
  train = sl_climber_touch (self, g);
  focus = self->plan->focus + further + (self->score > graph->period ? self->plan->focus : 0);
  while (train->length <= focus && train->length < self->extents[g].limit && sl_train_append (train, graph))
    continue;
  self->plan->focus = MIN (focus, train->length - 1);
  self->horizon = MAX (self->horizon, sl_time_add (sl_climber_focus (self)->activation, ABS (self->score)));
  return TRUE;
}

static gboolean
move_ties (SlClimber *self, SlMeeting *meeting)
{
  int t = sl_dice_below (&self->dice, self->subsystem->n_tasks);
  const SlSubsystemTask *task = &self->subsystem->tasks[t];
  int other =
      self->subsystem
          ->by_priority[task->first_tied + sl_dice_below (&self->dice, task->end_tied - task->first_tied)];
  int *ties, tie;

  if (other == t)
    return FALSE;
  if (self->shuffle_ties)
    self->plan->shuffle = sl_dice_one_in (&self->dice, 2) ? sl_dice_next (&self->dice) : 0;
  ties = sl_climber_touch_ties (self);
  tie = ties[t];
  ties[t] = ties[other];
  ties[other] = tie;
  return TRUE;
}

/* What a move needs beyond features of the system. */
enum
{
  FOR_GRAPH = 1 << SL_N_FEATURES,
  FOR_RECRUITING = FOR_GRAPH << 1,
};

#define REGIONS (SL_FEATURE_COOPERATIVE | SL_FEATURE_CEILING | SL_FEATURE_INHERITANCE | SL_FEATURE_SPIN)

gboolean
sl_move_any (SlClimber *self, SlMeeting *meeting)
{
  /* A move that does not apply costs no run, so the weights need not suit the system. */
  static const struct
  {
    SlMoveFunc *make;
    int weight;
    guint needs; /* any of these, or nothing for 0 */
  } moves[] = {
    { move_stretch, 20 },
    { move_align, 40 },
    { move_execution, 28 },
    { move_burst, 20 },
    { move_shift, 6 },
    { move_jitter, 8 },
    { move_gap, 6 },
    { move_pace, 4 },
    { move_extent, 4 },
    { move_look_ahead, 1, FOR_GRAPH },
    { move_ties, 12 },
    { move_recruit, 64, FOR_RECRUITING },
    { sl_move_place_region, 16, REGIONS },
    { sl_move_block, 30, REGIONS },
    { sl_move_contend, 24, SL_FEATURE_SPIN },
    { sl_move_rephase, 10, SL_FEATURE_CLOCK | SL_FEATURE_SLOTS },
    { sl_move_close_slot, 24, SL_FEATURE_SLOTS },
    { sl_move_delay, 10, SL_FEATURE_DELAY },
    { sl_move_tie_deadlines, 24, SL_FEATURE_EDF },
    { sl_move_miss_handover, 50, SL_FEATURE_CHAIN },
    { sl_move_pace_step, 30, SL_FEATURE_CHAIN },
    { sl_move_stretch_gap, 10, SL_FEATURE_CHAIN },
    { sl_move_crop, 4, SL_FEATURE_CHAIN },
  };
  guint has = (self->subsystem->features & ~SL_FEATURE_CHAIN) | (self->recruit ? FOR_RECRUITING : 0) |
              (self->aim.chain ? SL_FEATURE_CHAIN : FOR_GRAPH);
  int total = 0, roll;

  for (gsize i = 0; i < G_N_ELEMENTS (moves); i++)
    total += !moves[i].needs || moves[i].needs & has ? moves[i].weight : 0;
  roll = sl_dice_below (&self->dice, total);
  for (gsize i = 0; i < G_N_ELEMENTS (moves); i++)
    if ((!moves[i].needs || moves[i].needs & has) && (roll -= moves[i].weight) < 0)
      return moves[i].make (self, meeting);
  return FALSE;
}
