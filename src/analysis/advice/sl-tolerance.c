#include "analysis/advice/sl-tolerance.h"

#include <math.h>

#include "analysis/sl-reach.h"

static void
find_exposed (SlTolerance *self, SlParameter parameter)
{
  const SlSnapshot *snapshot = self->bounds->snapshot;
  g_autofree int *reached = g_new0 (int, snapshot->n_tasks);

  for (int t = 0; t < snapshot->n_tasks; t++)
    reached[t] = sl_parameter_concerns_task (parameter, snapshot, t);
  sl_reach_spread (snapshot, reached, FALSE);
  for (int r = 0; r < self->n_requirements; r++)
    {
      for (int i = 0;
           !sl_requirement_is_proved (self->bounds, r) && i < sl_requirement_count_tasks (snapshot, r); i++)
        self->exposed[r] |= reached[sl_requirement_get_task (snapshot, r, i)] != 0;
      self->n_exposed += self->exposed[r];
    }
}

SlTolerance *
sl_tolerance_new (SlParameter parameter, const SlResult *bounds, int goal)
{
  SlTolerance *self = g_new0 (SlTolerance, 1);

  self->bounds = bounds;
  self->n_requirements = sl_count_requirements (bounds->snapshot);
  self->claims = g_new0 (SlClaim, self->n_requirements);
  self->exposed = g_new0 (gboolean, self->n_requirements);
  if (sl_result_verdict (bounds) != SL_VERDICT_MEETS)
    find_exposed (self, parameter);
  for (int r = 0; r < self->n_requirements; r++)
    if (r == goal || sl_requirement_is_proved (bounds, r))
      self->claims[r] = SL_CLAIM_PROOF;
    else if (goal < 0 && self->exposed[r])
      self->claims[r] = SL_CLAIM_NO_WORSE;
  return self;
}

SlTolerance *
sl_tolerance_focus (const SlTolerance *self, const SlResult *result)
{
  const SlSnapshot *snapshot = result->snapshot;
  SlTolerance *focus = g_memdup2 (self, sizeof *self);
  int stopper = -1;

  focus->claims = g_memdup2 (self->claims, self->n_requirements * sizeof (SlClaim));
  focus->exposed = g_memdup2 (self->exposed, self->n_requirements * sizeof (gboolean));
  focus->wanted = g_new0 (gboolean, snapshot->n_graphs);
  for (int g = 0; g < snapshot->n_graphs; g++)
    stopper = result->graphs[g].passed_ceiling ? g : stopper;
  for (int r = 0; r < self->n_requirements; r++)
    if (stopper >= 0 ? r == stopper : sl_tolerance_pressure (self, result, r, NULL) > 1)
      for (int i = 0; i < sl_requirement_count_tasks (snapshot, r); i++)
        focus->wanted[snapshot->tasks[sl_requirement_get_task (snapshot, r, i)].graph] = TRUE;
  return focus;
}

void
sl_tolerance_free (SlTolerance *self)
{
  g_free (self->wanted);
  g_free (self->claims);
  g_free (self->exposed);
  g_free (self);
}

static gboolean
is_left_out (const SlResult *result, int r)
{
  const SlSnapshot *snapshot = result->snapshot;

  if (r < snapshot->n_graphs)
    return result->graphs[r].left_out;
  for (int i = 0; i < sl_requirement_count_tasks (snapshot, r); i++)
    if (result->graphs[snapshot->tasks[sl_requirement_get_task (snapshot, r, i)].graph].left_out)
      return TRUE;
  return FALSE;
}

double
sl_tolerance_pressure (const SlTolerance *self, const SlResult *result, int r, SlDeadline *tightest)
{
  if (self->claims[r] == SL_CLAIM_NONE || is_left_out (result, r))
    return 0;
  return sl_requirement_pressure (result, r, self->claims[r] == SL_CLAIM_NO_WORSE ? self->bounds : NULL,
                                  tightest);
}

int
sl_tolerance_find_culprit (const SlTolerance *self, const SlResult *result)
{
  int culprit = -1;
  double worst = 1;

  for (int r = 0; r < self->n_requirements; r++)
    {
      double pressure = sl_tolerance_pressure (self, result, r, NULL);

      if (pressure > worst)
        {
          worst = pressure;
          culprit = r;
        }
    }
  return culprit;
}

int
sl_tolerance_find_unbounded (const SlTolerance *self)
{
  for (int r = 0; self->n_exposed > 0 && r < self->n_requirements; r++)
    if (self->claims[r] == SL_CLAIM_NO_WORSE && isinf (sl_pressure (self->bounds, r)))
      return r;
  return -1;
}

SlResult *
sl_tolerance_try (const SlTolerance *self, const SlSnapshot *variant, const SlResult *nearest, double excess,
                  GCancellable *cancellable)
{
  g_autofree double *ceilings = g_new (double, variant->n_graphs);

  for (int g = 0; g < variant->n_graphs; g++)
    {
      SlTime allowed = variant->graphs[g].deadline;

      if (self->claims[g] == SL_CLAIM_NO_WORSE)
        allowed = MAX (allowed, self->bounds->graphs[g].wcrt);
      ceilings[g] = self->claims[g] == SL_CLAIM_NONE ? INFINITY : excess * (double) MAX (allowed, 1);
    }
  return sl_try_bounds_below (variant, nearest ? nearest : self->bounds, ceilings, self->wanted, cancellable);
}
