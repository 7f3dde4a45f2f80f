/* The climb itself: simulated annealing over the moves. */
#include <math.h>

#include "analysis/search/sl-moves.h"

/* The mean length of the jobs that are on the critical path or can delay it. */
static double
typical_job (const SlClimber *self)
{
  double sum = 0;
  int n = 0;

  for (int t = 0; t < self->subsystem->n_tasks; t++)
    if (self->rivals[t])
      {
        sum += (double) self->subsystem->tasks[t].wcet;
        n++;
      }
  return sum / MAX (n, 1);
}

static gboolean
is_acceptable (const SlClimber *self, SlTime score, double tolerance)
{
  return score != SL_NO_SCORE && (double) sl_time_between (score, self->score) <= tolerance;
}

static gboolean
deserves_repair (SlClimber *self, SlTime score, double tolerance)
{
  return score != SL_NO_SCORE && !is_acceptable (self, score, tolerance) && self->budget > 0 &&
         !sl_dice_one_in (&self->dice, 3);
}

static void
step (SlClimber *self, double temperature)
{
  SlMeeting meeting = { .rival = -1 };
  double tolerance;
  SlTime score;

  if (!sl_move_any (self, &meeting))
    {
      sl_climber_undo (self);
      self->budget -= !self->count_runs;
      return;
    }
  tolerance = -temperature * log (sl_dice_fraction (&self->dice));
  score = sl_climber_try (self);
  /* A rival that has moved meets other delays on its way, and arrives a little off. */
  if (meeting.rival >= 0 && deserves_repair (self, score, 0) && sl_move_meet (self, self->trial, &meeting))
    score = sl_climber_try (self);
  if (!self->aim.chain && deserves_repair (self, score, tolerance) &&
      sl_move_follow (self, meeting.rival < 0 ? -1 : self->subsystem->tasks[meeting.rival].graph))
    score = sl_climber_try (self);
  if (is_acceptable (self, score, tolerance))
    sl_climber_accept (self, score);
  else
    sl_climber_undo (self);
}

void
sl_climber_anneal (SlClimber *self, gint64 cost, double heat)
{
  gint64 end = self->budget - MAX (0, MIN (cost, self->budget)), span = self->budget - end;
  double hottest = heat * typical_job (self);

  if (self->score == SL_NO_SCORE)
    self->budget = end;
  while (self->budget > end && !sl_climber_done (self))
    {
      double left = (double) (self->budget - end) / (double) span;

      step (self, hottest * left * left);
    }
}
