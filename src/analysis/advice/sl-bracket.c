/* Bounds are piecewise linear in every parameter, so most steps interpolate, and halving takes over at a
 * jump. */
#include "analysis/advice/sl-bracket.h"

#include <math.h>

#include "analysis/sl-overload.h"

/* After this many steps in a row that do not halve the gap, the next one does. */
#define MAX_STALLS 2
/* A gap that is still above the second after so many steps holds a jump, and most likely just one. */
#define STEPS_BEFORE_FOCUS 11
#define MIN_FOCUSED_GAP 64
/* A trial is cut short at this share of a deadline. Those below it are of use for interpolation. */
#define HOPELESS 1.05
/* In a larger cluster, a quick trial that ran to its end is believed, unless it leaves no room at all. */
#define MAX_CONFIRMED_TASKS 100

void
sl_bracket_clear (SlBracket *self)
{
  SlTrial *const trials[] = { &self->good, &self->bad, &self->earlier_good, &self->earlier_bad };

  for (gsize i = 0; i < G_N_ELEMENTS (trials); i++)
    g_clear_pointer (&trials[i]->result, sl_result_unref);
}

static SlSnapshot *
vary (const SlBracket *self, gint64 value)
{
  return sl_parameter_vary (self->parameter, value, self->system, self->tolerance->bounds->snapshot);
}

SlResult *
sl_bracket_analyze (const SlBracket *self, gint64 value)
{
  g_autoptr (SlSnapshot) variant = vary (self, value);

  if (self->thorough)
    return sl_find_bounds (variant, self->tolerance->bounds, self->cancellable);
  return sl_tolerance_try (self->tolerance, variant, self->good.result, HOPELESS, self->cancellable);
}

void
sl_bracket_record (SlBracket *self, gint64 value, SlResult *result)
{
  gboolean tolerated = sl_tolerance_find_culprit (self->tolerance, result) < 0;
  SlTrial *trial = tolerated ? &self->good : &self->bad;
  SlTrial *earlier = tolerated ? &self->earlier_good : &self->earlier_bad;

  g_clear_pointer (&earlier->result, sl_result_unref);
  *earlier = *trial;
  *trial = (SlTrial){ value, result };
}

gboolean
sl_bracket_try (SlBracket *self, gint64 value)
{
  SlResult *result = sl_bracket_analyze (self, value);

  if (result)
    sl_bracket_record (self, value, result);
  return result != NULL;
}

static gboolean
is_harder (const SlBracket *self, gint64 a, gint64 b)
{
  return self->harder > 0 ? a > b : a < b;
}

static gboolean
is_open (const SlBracket *self, gint64 value)
{
  return self->good.result && is_harder (self, value, self->good.value) &&
         !is_harder (self, value, self->last) &&
         (!self->bad.result || is_harder (self, self->bad.value, value));
}

void
sl_bracket_try_guess (SlBracket *self, gint64 guess)
{
  if (is_open (self, guess) && !sl_bracket_try (self, guess))
    return;
  if (self->good.value == guess && guess != self->last && is_open (self, guess + self->harder))
    sl_bracket_try (self, guess + self->harder);
}

static double
pressure_at (const SlBracket *self, const SlTrial *trial, int r)
{
  return sl_tolerance_pressure (self->tolerance, trial->result, r, NULL);
}

/* How far beyond the good value a requirement uses up its claim, on the line through two trials. Infinite
 * where the line does not rise. */
static double
find_crossing (const SlBracket *self, int r, const SlTrial *a, const SlTrial *b)
{
  double here, slope;

  if (!a->result || !b->result)
    return INFINITY;
  here = pressure_at (self, a, r);
  slope = (pressure_at (self, b, r) - here) / ((double) (b->value - a->value) * self->harder);
  if (!(slope > 0 && isfinite (slope)))
    return INFINITY;
  return (double) (a->value - self->good.value) * self->harder + (1 - here) / slope + 1e-6;
}

/* How far beyond the good value the first claim is used up, if the bounds rise as they have. */
static double
extrapolate (const SlBracket *self)
{
  double nearest = INFINITY;

  for (int r = 0; r < self->tolerance->n_requirements; r++)
    nearest = fmin (nearest, find_crossing (self, r, &self->good, &self->earlier_good));
  return nearest;
}

/* The same within the gap, for the requirements that fail at its far end. Each is followed from either side.
 * Where neither line meets the deadline in the gap, the bound jumps, and only halving finds the place. */
static double
interpolate (const SlBracket *self, double gap)
{
  double nearest = INFINITY;

  for (int r = 0; r < self->tolerance->n_requirements; r++)
    if (pressure_at (self, &self->bad, r) > 1)
      {
        double forward = find_crossing (self, r, &self->good, &self->earlier_good);
        double backward = find_crossing (self, r, &self->bad, &self->earlier_bad);
        double step = backward >= 0 && backward < gap ? MIN (backward, forward) : forward;

        if (step >= gap && !(self->earlier_good.result && self->earlier_bad.result))
          step = find_crossing (self, r, &self->good, &self->bad);
        nearest = MIN (nearest, step < gap ? step : gap / 2);
      }
  return nearest;
}

static gint64
clamp_step (double step, gint64 most)
{
  return step >= (double) most ? most : MAX ((gint64) step, 1);
}

/* Whether it overloads a PE that copes at the good value. */
static gboolean
overloads (const SlBracket *self, const SlSnapshot *variant)
{
  for (int p = 0; p < variant->n_pes; p++)
    if (sl_pe_is_overloaded (variant, p) && !sl_pe_is_overloaded (self->good.result->snapshot, p))
      return TRUE;
  return FALSE;
}

/* How far beyond the good value every PE still copes with its load. This needs no analysis. */
static gint64
find_full_load (const SlBracket *self, gint64 gap)
{
  gint64 low = 0, high = gap;

  while (high - low > 1)
    {
      gint64 middle = low + (high - low) / 2;
      g_autoptr (SlSnapshot) variant = vary (self, self->good.value + self->harder * middle);

      *(overloads (self, variant) ? &high : &low) = middle;
    }
  return low;
}

static gint64
get_gap (const SlBracket *self)
{
  return ABS (self->bad.value - self->good.value);
}

/* Whether the last two bad trials fail in the same way, so that a jump lies before them. */
static gboolean
is_on_a_plateau (const SlBracket *self)
{
  int culprit = sl_tolerance_find_culprit (self->tolerance, self->bad.result);
  double pressure = pressure_at (self, &self->bad, culprit);

  return self->earlier_bad.result && isfinite (pressure) &&
         sl_tolerance_find_culprit (self->tolerance, self->earlier_bad.result) == culprit &&
         fabs (pressure_at (self, &self->earlier_bad, culprit) - pressure) < (pressure - 1) / 4;
}

/* With @until_jump, it stops where a jump is plain. Returns FALSE if it was cancelled. */
static gboolean
take_steps (SlBracket *self, gboolean until_jump)
{
  gint64 before = G_MAXINT64;
  int stalls = 0;

  for (gint64 gap, n_steps = 0; (gap = get_gap (self)) > 1; n_steps++)
    {
      double step;

      if (until_jump && gap >= MIN_FOCUSED_GAP && (n_steps >= STEPS_BEFORE_FOCUS || is_on_a_plateau (self)))
        break;
      stalls = gap > before / 2 + 1 ? stalls + 1 : 0;
      /* An analysis close to full load is slow, so a search that is heading there goes in one step. */
      if (gap < self->good.value / 16 && overloads (self, self->bad.result->snapshot))
        step = (double) find_full_load (self, gap);
      else if (self->harder < 0 && self->bad.value < self->good.value / 4 &&
               isinf (pressure_at (self, &self->bad,
                                   sl_tolerance_find_culprit (self->tolerance, self->bad.result))))
        step = (double) self->good.value * 3 / 4;
      else
        step = stalls >= MAX_STALLS ? (double) gap / 2 : interpolate (self, (double) gap);
      before = gap;
      if (!sl_bracket_try (self, self->good.value + self->harder * clamp_step (step, gap - 1)))
        return FALSE;
    }
  return TRUE;
}

/* Finds where the claims that fail at the bad end begin to, and only there analyses all the others. */
static gboolean
close_in_focus (SlBracket *self)
{
  g_autoptr (SlTolerance) tolerance = sl_tolerance_focus (self->tolerance, self->bad.result);
  g_auto (SlBracket) focus = *self;
  SlTrial *const trials[] = { &focus.good, &focus.bad, &focus.earlier_good, &focus.earlier_bad };
  g_autoptr (SlSnapshot) variant = NULL;
  SlResult *result;

  focus.tolerance = tolerance;
  for (gsize i = 0; i < G_N_ELEMENTS (trials); i++)
    trials[i]->result = trials[i]->result ? sl_result_ref (trials[i]->result) : NULL;
  if (!take_steps (&focus, FALSE))
    return FALSE;
  if (focus.bad.value != self->bad.value)
    sl_bracket_record (self, focus.bad.value, sl_result_ref (focus.bad.result));
  if (focus.good.value == self->good.value)
    return TRUE;
  variant = vary (self, focus.good.value);
  result = sl_tolerance_try (self->tolerance, variant, focus.good.result, HOPELESS, self->cancellable);
  if (result)
    sl_bracket_record (self, focus.good.value, result);
  return result != NULL;
}

static void
narrow (SlBracket *self)
{
  while (take_steps (self, !self->thorough) && get_gap (self) > 1 && close_in_focus (self))
    continue;
}

void
sl_bracket_close (SlBracket *self, double step)
{
  double least = 1;

  while (!self->bad.result && self->good.value != self->last &&
         sl_bracket_try (self, self->good.value +
                                   self->harder * clamp_step (step, ABS (self->last - self->good.value))))
    {
      double reach = extrapolate (self);

      step = CLAMP (reach, least, 8 * MAX (step, 1));
      least *= 4;
    }
  if (self->good.result && self->bad.result)
    narrow (self);
}

void
sl_bracket_confirm (SlBracket *self)
{
  if (!self->good.result || !self->bad.result)
    return;
  if (self->bad.result->snapshot->n_tasks > MAX_CONFIRMED_TASKS &&
      self->good.result != self->tolerance->bounds &&
      isfinite (
          pressure_at (self, &self->bad, sl_tolerance_find_culprit (self->tolerance, self->bad.result))))
    return;
  self->thorough = TRUE;
  g_clear_pointer (&self->bad.result, sl_result_unref);
  if (sl_bracket_try (self, self->bad.value))
    sl_bracket_close (self, 1);
}
