/* Makes a plan fit to be read: without the instances that do not matter, and with plain values. */
#include "analysis/search/sl-climber.h"

/* Keeps the change if the plan scores no less with it. */
static gboolean
holds (SlClimber *self)
{
  SlTime score = sl_climber_try_as_it_is (self);

  if (score < self->score)
    {
      sl_climber_undo (self);
      return FALSE;
    }
  sl_climber_accept (self, score);
  return TRUE;
}

/* What is released after the job in focus has ended cannot have delayed it. */
static void
cut_future (SlClimber *self)
{
  SlJobRef last = g_array_index (self->path, SlJobRef, 0);
  SlTime end = sl_trace_job (self->trace, last.task, last.instance)->at[SL_EVENT_FINISH];

  for (int g = 0; g < self->subsystem->n_graphs; g++)
    {
      SlTrain *train = sl_climber_touch (self, g);

      while (train->length > 0 && sl_train_row (train, train->length - 1)->activation >
                                      sl_time_between (sl_train_row (train, train->length - 1)->jitter, end))
        train->length--;
    }
  holds (self);
}

/* Removes instances from one end, in ever smaller bites. */
static void
cut_end (SlClimber *self, int g, gboolean front)
{
  const SlTrain *train = &self->plan->trains[g];

  for (int bite = train->length; bite > 0 && !sl_climber_done (self);)
    {
      sl_train_remove (sl_climber_touch (self, g), front ? 0 : train->length - bite, bite);
      if (!holds (self))
        bite = bite == 1 ? 0 : (bite + 1) / 2;
      bite = MIN (bite, train->length);
    }
}

static void
tidy_gaps (SlClimber *self, int g)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTrain *train = &self->plan->trains[g];

  for (int k = train->length - 2; k > 0 && !sl_climber_done (self); k--)
    {
      sl_train_remove (sl_climber_touch (self, g), k, 1);
      if (graph->max_gap != SL_TIME_UNBOUNDED)
        sl_train_mend (train, graph);
      holds (self);
    }
  for (int k = 1; k < train->length && !sl_climber_done (self); k++)
    {
      SlTime gap =
          sl_time_between (sl_train_row (train, k - 1)->activation, sl_train_row (train, k)->activation);

      if (gap > graph->period)
        {
          sl_train_shift (sl_climber_touch (self, g), graph, k, train->length, graph->period - gap);
          sl_train_mend (train, graph);
          holds (self);
        }
    }
}

static void
tidy_jitter (SlClimber *self, int g, int k)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  const SlTime plain[] = { 0, graph->jitter };

  for (int i = 0; i < 2 && sl_train_row (&self->plan->trains[g], k)->jitter != plain[i]; i++)
    {
      SlTrain *train = sl_climber_touch (self, g);

      sl_train_row (train, k)->jitter = plain[i];
      sl_train_mend (train, graph);
      if (holds (self))
        return;
    }
}

/* Returns whether that changed anything. */
static gboolean
slow_down (SlClimber *self, int g, int first, int end)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  gboolean changed = FALSE;

  for (int k = first; k < end; k++)
    for (int i = 0; i < graph->n_tasks; i++)
      if (sl_train_row (&self->plan->trains[g], k)->execution[i] !=
          self->subsystem->tasks[graph->first_task + i].wcet)
        {
          sl_train_row (sl_climber_touch (self, g), k)->execution[i] =
              self->subsystem->tasks[graph->first_task + i].wcet;
          changed = TRUE;
        }
  return changed;
}

static void
tidy_execution (SlClimber *self, int g, int k, int i)
{
  const SlSubsystemTask *task = &self->subsystem->tasks[self->subsystem->graphs[g].first_task + i];
  const SlTime plain[] = { task->wcet, task->bcet };

  for (int j = 0; j < 2 && sl_train_row (&self->plan->trains[g], k)->execution[i] != plain[j]; j++)
    {
      sl_train_row (sl_climber_touch (self, g), k)->execution[i] = plain[j];
      if (holds (self))
        return;
    }
}

static void
tidy_values (SlClimber *self, int g)
{
  const SlTrain *train = &self->plan->trains[g];

  if (slow_down (self, g, 0, train->length))
    holds (self);
  for (int k = 0; k < train->length && !sl_climber_done (self); k++)
    {
      tidy_jitter (self, g, k);
      if (slow_down (self, g, k, k + 1) && !holds (self))
        for (int i = 0; i < self->subsystem->graphs[g].n_tasks && !sl_climber_done (self); i++)
          tidy_execution (self, g, k, i);
    }
}

/* Drops the regions of the instances from @first up to @end, or shortens their delays. */
static gboolean
strip (SlClimber *self, int g, int first, int end, gboolean delays)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTrain *train = sl_climber_touch (self, g);
  gboolean changed = FALSE;

  for (int k = first; k < end; k++)
    for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
      changed |= delays ? sl_row_set_delays (sl_train_row (train, k), &self->subsystem->tasks[t], FALSE)
                        : sl_row_drop_regions (sl_train_row (train, k), &self->subsystem->tasks[t]);
  return changed;
}

/* Halves the range until it finds the instances that need theirs. */
static void
tidy_extras (SlClimber *self, int g, int first, int end, gboolean delays)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];

  if (sl_climber_done (self) || !strip (self, g, first, end, delays) || holds (self))
    return;
  if (end - first > 1)
    {
      tidy_extras (self, g, first, (first + end) / 2, delays);
      tidy_extras (self, g, (first + end) / 2, end, delays);
      return;
    }
  for (int t = graph->first_task; !delays && t < graph->first_task + graph->n_tasks; t++)
    for (int r = 0; r < self->subsystem->tasks[t].n_regions && !sl_climber_done (self); r++)
      {
        SlPlacement *placement = &sl_row_placements (sl_train_row (sl_climber_touch (self, g), first),
                                                     &self->subsystem->tasks[t])[r];

        if (placement->length > 0)
          {
            placement->length = 0;
            holds (self);
          }
      }
}

/* A train whose exact phase does not matter starts with the instance in focus. */
static void
tidy_phase (SlClimber *self, int g)
{
  SlTrain *train = &self->plan->trains[g];
  const SlPlanRow *focus, *first;
  SlTime delta;

  if (train->length == 0 || g == self->aim.graph || self->aim.chain || self->subsystem->graphs[g].clock >= 0)
    return;
  focus = sl_climber_focus (self);
  first = sl_train_row (train, 0);
  delta = sl_time_between (first->activation + first->jitter, focus->activation + focus->jitter);
  if (delta == 0)
    return;
  sl_train_shift (sl_climber_touch (self, g), &self->subsystem->graphs[g], 0, train->length, delta);
  holds (self);
}

static gboolean
adopt (SlClimber *self, SlAim aim, const SlPlan *plan, gint64 budget)
{
  SlTime score;

  if (plan != self->plan)
    sl_plan_assign (self->plan, plan);
  sl_climber_aim (self, aim);
  self->count_runs = FALSE;
  self->budget = budget;
  score = sl_climber_try_as_it_is (self);
  if (score != SL_NO_SCORE)
    sl_climber_accept (self, score);
  return score != SL_NO_SCORE;
}

void
sl_climber_trim (SlClimber *self, SlAim aim, const SlPlan *plan, gint64 budget)
{
  if (!adopt (self, aim, plan, budget))
    g_return_if_reached ();
  if (!aim.chain)
    cut_future (self);
  /* Plain values can make more instances needless, and the other way round. */
  for (int pass = 0; pass < 2; pass++)
    {
      for (int g = 0; g < self->subsystem->n_graphs; g++)
        {
          cut_end (self, g, TRUE);
          cut_end (self, g, FALSE);
        }
      for (int g = 0; g < self->subsystem->n_graphs && !sl_climber_done (self); g++)
        {
          if (self->subsystem->graphs[g].sporadic)
            tidy_gaps (self, g);
          tidy_phase (self, g);
          for (int delays = 0; delays < 2 && self->subsystem->features; delays++)
            tidy_extras (self, g, 0, self->plan->trains[g].length, delays);
          tidy_values (self, g);
        }
    }
}

SlScenario *
sl_climber_present (SlClimber *self, int graph, const SlPlan *longest, const SlPlan *missing, int late_task,
                    gint64 budget)
{
  SlTime deadline = self->subsystem->snapshot->graphs[self->subsystem->graphs[graph].index].deadline;
  SlAim aim = sl_aim_latest_finish (graph, -1), to_miss = aim;
  g_autoptr (SlPlan) chosen = sl_plan_copy (longest);

  to_miss.must_miss = late_task;
  if (missing && adopt (self, aim, chosen, budget) && self->score <= deadline)
    {
      if (adopt (self, to_miss, chosen, budget))
        aim = to_miss;
      else if (adopt (self, to_miss, missing, budget))
        {
          aim = to_miss;
          sl_climber_anneal (self, budget, 0.1);
          sl_plan_assign (chosen, self->best);
        }
    }
  sl_climber_trim (self, aim, chosen, budget);
  return sl_plan_to_scenario (self->plan, sl_climber_origin (self));
}
