/* The moves that have an aim: they bring rivals to where they delay the critical path. */
#include "analysis/search/sl-moves-private.h"

gboolean
sl_move_shift_clock (SlClimber *self, int clock, SlTime delta)
{
  const SlSubsystemGraph *graphs = self->subsystem->graphs;
  SlTime zero;

  if (clock == sl_climber_own_clock (self) || __builtin_add_overflow (self->plan->zeros[clock], delta, &zero))
    return FALSE;
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    if (graphs[g].clock == clock && !sl_train_can_shift (&self->plan->trains[g], &graphs[g], delta))
      return FALSE;
  self->plan->zeros[clock] = zero;
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    if (graphs[g].clock == clock)
      sl_train_shift (sl_climber_touch (self, g), &graphs[g], 0, self->plan->trains[g].length, delta);
  return TRUE;
}

gboolean
sl_move_shift_train (SlClimber *self, int g, SlTime delta)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];

  if (graph->clock >= 0)
    return sl_move_shift_clock (self, graph->clock, delta);
  return sl_train_shift (sl_climber_touch (self, g), graph, 0, self->plan->trains[g].length, delta);
}

static void
mark_with_clock (SlClimber *self, int g, gboolean anchored)
{
  const SlSubsystemGraph *graphs = self->subsystem->graphs;

  self->extents[g].anchored = anchored;
  for (int other = 0; graphs[g].clock >= 0 && other < self->subsystem->n_graphs; other++)
    if (graphs[other].clock == graphs[g].clock)
      self->extents[other].anchored = anchored;
}

gboolean
sl_move_shift_marked (SlClimber *self, SlTime delta, gboolean settle)
{
  gboolean moved = FALSE;

  for (int g = 0; g < self->subsystem->n_graphs; g++)
    if (self->extents[g].anchored)
      {
        mark_with_clock (self, g, FALSE);
        if (!sl_move_shift_train (self, g, delta))
          continue;
        moved = TRUE;
        if (settle)
          sl_move_settle (self, g);
      }
  return moved;
}

/* An instance activated before this is over by the time that the aim's first is released. */
static SlTime
earliest_useful (const SlClimber *self, int g)
{
  const SlPlanRow *first;

  if (self->aim.chain)
    return sl_time_between (sl_time_add (self->extents[g].reach, self->extents[g].gap > 0 ? self->margin : 0),
                            self->job_chain.from);
  first = sl_train_row (&self->plan->trains[self->aim.graph], 0);
  return sl_time_between (self->extents[g].reach, first->activation + first->jitter);
}

int
sl_move_cover (SlClimber *self, int g)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTrain *train = sl_climber_touch (self, g);
  SlTime missing;
  int count;

  if (train->length == 0)
    return 0;
  missing = sl_time_between (earliest_useful (self, g), sl_train_row (train, 0)->activation) / graph->period;
  count = (int) CLAMP (missing, 0, MAX (0, self->extents[g].limit - train->length));
  return count > 0 && sl_train_prepend (train, graph, count) ? count : 0;
}

void
sl_move_forget (SlClimber *self, SlTime time)
{
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    {
      const SlTrain *train = &self->plan->trains[g];
      int stale = 0, most = g == self->aim.graph ? self->plan->focus : train->length - 1;

      while (stale < most && sl_train_row (train, stale + 1)->activation <= time)
        stale++;
      if (stale > 0)
        sl_train_remove (sl_climber_touch (self, g), 0, stale);
      if (g == self->aim.graph)
        self->plan->focus -= stale;
    }
}

int
sl_move_crop_train (SlClimber *self, int g)
{
  SlTrain *train = sl_climber_touch (self, g);
  SlTime useful = earliest_useful (self, g);
  int stale = 0;

  while (train->length > 1 && sl_train_row (train, train->length - 1)->activation > self->horizon)
    train->length--;
  while (stale + 1 < train->length && sl_train_row (train, stale + 1)->activation < useful)
    stale++;
  sl_train_remove (train, 0, stale);
  return stale;
}

static int
settle (SlClimber *self, int g, gboolean cover)
{
  int stale = sl_move_crop_train (self, g);

  return cover || !sl_dice_one_in (&self->dice, 3) ? sl_move_cover (self, g) - stale : -stale;
}

void
sl_move_settle_clock (SlClimber *self, int clock, int except)
{
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    if (self->subsystem->graphs[g].clock == clock && g != except && g != self->aim.graph)
      settle (self, g, TRUE);
}

int
sl_move_settle (SlClimber *self, int g)
{
  if (self->subsystem->graphs[g].clock >= 0)
    sl_move_settle_clock (self, self->subsystem->graphs[g].clock, g);
  return settle (self, g, self->extents[g].gap > 0);
}

void
sl_move_hurry (SlClimber *self, SlPlanRow *row, int rival, SlPace pace)
{
  const SlSubsystemTask *tasks = self->subsystem->tasks;
  const SlSubsystemGraph *graph = &self->subsystem->graphs[tasks[rival].graph];

  for (int i = 0; pace != SL_PACE_SLOW && i < graph->n_tasks; i++)
    if (!self->rivals[graph->first_task + i])
      row->execution[i] = tasks[graph->first_task + i].bcet;
  for (int t = rival; pace == SL_PACE_HURRY_ALL && tasks[t].n_predecessors > 0;)
    {
      t = tasks[t].predecessors[sl_dice_below (&self->dice, tasks[t].n_predecessors)];
      row->execution[t - graph->first_task] = tasks[t].bcet;
      sl_row_set_delays (row, &tasks[t], FALSE);
    }
}

static gboolean
is_clock_in_use (const SlClimber *self, int clock)
{
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    if (self->subsystem->graphs[g].clock == clock && self->plan->trains[g].length > 0)
      return TRUE;
  return FALSE;
}

/* Adds the first instance of a graph on a clock. Either the clock comes to @activation, or the instance
 * goes to the clock and its jitter makes up what it can. */
static void
add_in_step (SlClimber *self, int g, SlTime activation)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTime phase = sl_plan_phase (self->plan, g, activation), early = graph->period - phase;

  if (phase > 0 && (!is_clock_in_use (self, graph->clock) || sl_dice_one_in (&self->dice, 2)) &&
      sl_move_shift_clock (self, graph->clock, phase < early ? phase : -early))
    {
      sl_move_settle_clock (self, graph->clock, g);
      phase = 0;
    }
  if (phase > 0 && early <= graph->jitter)
    sl_plan_add (self->plan, g, activation + early, graph->jitter - early);
  else
    sl_plan_add (self->plan, g, sl_time_between (phase, activation), graph->jitter);
}

void
sl_move_burst (SlClimber *self, int rival, SlTime time, SlPace pace)
{
  int g = self->subsystem->tasks[rival].graph;
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTrain *train = sl_climber_touch (self, g);
  SlTime lead = sl_time_add (graph->jitter, self->subsystem->tasks[rival].lead);
  SlTime activation = sl_time_between (lead, MIN (time, G_MAXINT64 - 1));

  train->length = 0;
  train->stopped = FALSE;
  if (graph->clock >= 0)
    add_in_step (self, g, activation);
  else
    sl_plan_add (self->plan, g, activation, graph->jitter);
  if (!self->subsystem->huge && sl_train_append (train, graph))
    sl_move_hurry (self, sl_train_row (train, 1), rival, pace);
}

gboolean
sl_move_meet (SlClimber *self, const SlTrace *trace, const SlMeeting *meeting)
{
  SlTime is = sl_trace_time_of (trace, meeting->rival, meeting->rival_instance, SL_EVENT_RELEASE);
  SlTime wanted = sl_trace_time_of (trace, meeting->victim, meeting->victim_instance, meeting->event);

  if (is == SL_NEVER || wanted == SL_NEVER || wanted - meeting->before == is)
    return FALSE;
  return sl_move_shift_train (self, self->subsystem->tasks[meeting->rival].graph,
                              sl_time_between (is, wanted - meeting->before));
}

int
sl_climber_nearest_instance (const SlClimber *self, int task, SlTime time)
{
  int low = 0, high = self->trace->released[self->subsystem->tasks[task].graph] - 1;

  while (low < high)
    {
      int middle = (low + high) / 2;

      if (sl_trace_time_of (self->trace, task, middle, SL_EVENT_RELEASE) < time)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

gboolean
sl_climber_was_delayed (const SlClimber *self, int rival, const SlTraceJob *victim)
{
  int k = sl_climber_nearest_instance (self, rival, victim->at[SL_EVENT_RELEASE]);

  for (int i = MAX (0, k - 1); i <= k; i++)
    if (sl_trace_time_of (self->trace, rival, i, SL_EVENT_START) < victim->at[SL_EVENT_FINISH] &&
        sl_trace_time_of (self->trace, rival, i, SL_EVENT_FINISH) > victim->at[SL_EVENT_RELEASE])
      return TRUE;
  return FALSE;
}

gboolean
sl_move_follow (SlClimber *self, int except)
{
  const SlSubsystem *subsystem = self->subsystem;
  gboolean moved = FALSE;

  for (int g = 0; g < subsystem->n_graphs; g++)
    self->extents[g].anchored = FALSE;
  mark_with_clock (self, self->aim.graph, TRUE);
  if (except >= 0)
    mark_with_clock (self, except, TRUE);
  for (int i = MIN ((int) self->path->len, 64) - 1; i >= 0; i--)
    {
      int victim = g_array_index (self->path, SlJobRef, i).task;
      const SlTraceJob *job = sl_trace_job (self->trace, victim, self->undo->focus);
      SlTime now = sl_trace_time_of (self->trial, victim, self->plan->focus, SL_EVENT_RELEASE);
      SlTime delta = now == SL_NEVER ? 0 : sl_time_between (job->at[SL_EVENT_RELEASE], now);

      for (int j = subsystem->pes[subsystem->tasks[victim].pe].first;
           j < sl_subsystem_rivals_end (subsystem, victim); j++)
        {
          int rival = subsystem->by_priority[j], g = subsystem->tasks[rival].graph;

          if (!self->extents[g].anchored && sl_climber_was_delayed (self, rival, job))
            {
              mark_with_clock (self, g, TRUE);
              moved |= delta != 0 && sl_move_shift_train (self, g, delta);
            }
        }
    }
  return moved;
}
