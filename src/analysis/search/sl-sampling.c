/* Plans that are drawn at random over several periods: Monte-Carlo, and openings from long runs. */
#include "analysis/search/sl-opening-private.h"

/* Instances of the aim's graph in one draw of Monte-Carlo. */
#define SAMPLE_INSTANCES 4

/* A draw is uniform for a @rarity of 0. Otherwise it takes the usual end of the range, and the other
 * end once in so many times. */
static SlTime
draw (SlDice *dice, SlTime usual, SlTime other, int rarity)
{
  if (rarity == 0)
    return sl_dice_between (dice, MIN (usual, other), MAX (usual, other));
  return sl_dice_one_in (dice, rarity) ? other : usual;
}

/* The delays that follow a job, and its regions. */
static void
draw_extras (SlDice *dice, SlPlanRow *row, const SlSubsystemTask *task, SlTime execution, int rarity)
{
  for (int e = 0; task->delays && e < task->n_successors; e++)
    row->execution[task->delays[e].column] =
        draw (dice, task->delays[e].most, task->delays[e].least, MIN (rarity, 2));
  for (int r = 0; r < task->n_regions; r++)
    {
      SlPlacement *placement = &sl_row_placements (row, task)[r];

      placement->at = draw (dice, 0, execution, rarity > 0 && sl_dice_one_in (dice, 2) ? 2 : 0);
      placement->length = draw (dice, task->regions[r].length, 0, rarity);
    }
}

static void
draw_train (SlClimber *self, int g, SlTime until, int rarity)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[g];
  SlTrain *train = &self->plan->trains[g];
  SlDice *dice = &self->dice;
  SlTime time = g == self->aim.graph ? 0 : -sl_dice_between (dice, 0, graph->period - 1);

  /* A slow graph at any phase would seldom meet the others. */
  if (rarity > 0 && graph->period > until && !self->aim.chain)
    time = g == self->aim.graph ? 0 : sl_dice_between (dice, 0, until);
  if (graph->clock >= 0)
    time = sl_time_between (sl_plan_phase (self->plan, g, time), time);
  while (time <= until && time < G_MAXINT64 - graph->jitter && train->length < self->extents[g].limit)
    {
      SlPlanRow *row = sl_plan_add (self->plan, g, time, draw (dice, 0, graph->jitter, MIN (rarity, 2)));

      for (int i = 0; i < graph->n_tasks; i++)
        {
          const SlSubsystemTask *task = &self->subsystem->tasks[graph->first_task + i];

          row->execution[i] = draw (dice, task->wcet, task->bcet, rarity);
          draw_extras (dice, row, task, row->execution[i], rarity);
        }
      time = sl_time_add (time, graph->period);
      if (graph->sporadic && self->extents[g].gap > 0)
        time = sl_time_add (time, draw (dice, self->extents[g].gap - graph->period, 0, rarity));
      else if (graph->sporadic && sl_dice_one_in (dice, MAX (rarity, 2)))
        time = sl_time_add (time, sl_dice_between (dice, 0, graph->period / 2));
    }
  sl_train_mend (train, graph);
}

/* Draws @n_instances of the aim's graph, or enough for some of the aim's chain, and the others for as long.
 */
static SlTime
draw_plan (SlClimber *self, int n_instances, int rarity)
{
  SlTime until =
      self->aim.chain
          ? sl_time_add (sl_climber_chain_length (self), sl_time_multiply (self->margin, n_instances / 2))
          : sl_time_multiply (self->subsystem->graphs[self->aim.graph].period, n_instances);

  sl_opening_clear (self);
  sl_opening_shuffle_ties (self);
  if (rarity > 0 && !self->aim.earliest)
    sl_opening_lose_ties (self);
  if (self->shuffle_ties && (self->subsystem->has_ties || self->subsystem->n_locks > 0) &&
      sl_dice_one_in (&self->dice, 2))
    self->plan->shuffle = sl_dice_next (&self->dice);
  for (int g = 0; g < self->subsystem->n_graphs; g++)
    draw_train (self, g, until - 1, rarity);
  return sl_climber_try_as_it_is (self);
}

void
sl_climber_sample (SlClimber *self)
{
  SlTime score = draw_plan (self, SAMPLE_INSTANCES, 0);

  if (score != SL_NO_SCORE)
    sl_climber_accept (self, score);
  else if (self->best_score == SL_NO_SCORE)
    sl_opening_start_alone (self);
}

/* Keeps as little of the past as the score needs, which makes every later run cheaper. */
static void
forget_needless_past (SlClimber *self)
{
  if (self->aim.chain && sl_move_crop (self, NULL) && !sl_opening_start (self))
    sl_climber_undo (self);
  for (int kept = 1; kept <= self->plan->focus; kept *= 2)
    {
      SlTime score;

      sl_move_forget (
          self, sl_train_row (&self->plan->trains[self->aim.graph], self->plan->focus - kept)->activation);
      score = sl_climber_try (self);
      if (score >= self->score)
        {
          sl_climber_accept (self, score);
          return;
        }
      sl_climber_undo (self);
    }
}

void
sl_climber_open_steadily (SlClimber *self, gint64 cost)
{
  g_autoptr (SlPlan) best = sl_plan_new (self->subsystem);
  SlTime best_score = SL_NO_SCORE;
  gint64 end = self->budget - cost;

  do
    {
      SlTime score =
          draw_plan (self, 4 << sl_dice_below (&self->dice, 3), 4 << sl_dice_below (&self->dice, 4));

      if (score > best_score)
        {
          sl_climber_accept (self, score);
          sl_plan_assign (best, self->plan);
          best_score = score;
        }
    }
  while (self->budget > end && !sl_climber_done (self));
  if (best_score != SL_NO_SCORE)
    sl_climber_open_with (self, best);
  if (self->score == SL_NO_SCORE)
    sl_opening_start_alone (self);
  else
    forget_needless_past (self);
}
