/* What a change to one parameter must leave standing. */
#pragma once

#include "analysis/advice/sl-parameter.h"
#include "analysis/advice/sl-workers.h"

typedef enum
{
  SL_CLAIM_NONE,
  SL_CLAIM_PROOF,
  SL_CLAIM_NO_WORSE, /* it is not proved, and none of its deadlines may fall further short */
} SlClaim;

typedef struct
{
  const SlResult *bounds; /* before the change */
  int n_requirements;
  SlClaim *claims;
  gboolean *exposed; /* it is not proved, and the parameter can reach it */
  int n_exposed;
  gboolean *wanted; /* for each graph, whether a trial must bound it; NULL for all */
} SlTolerance;

/* What is proved stays so. With a @goal, that requirement is to be proved too. With -1, those that are not
 * proved may get no worse. */
SlTolerance *sl_tolerance_new (SlParameter parameter, const SlResult *bounds, int goal);
/* One for the claims that @result is known to break. Its trials leave out what those do not depend on. */
SlTolerance *sl_tolerance_focus (const SlTolerance *tolerance, const SlResult *result);
void sl_tolerance_free (SlTolerance *tolerance);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlTolerance, sl_tolerance_free)

/* At most 1 where @result honours the claim of @requirement, or has left it out. @tightest is optional. */
double sl_tolerance_pressure (const SlTolerance *tolerance, const SlResult *result, int requirement,
                              SlDeadline *tightest);
/* The requirement whose claim is furthest from being honoured, or -1. */
int sl_tolerance_find_culprit (const SlTolerance *tolerance, const SlResult *result);
/* An exposed requirement that has no bound, so that nothing can show it to be no worse; or -1. */
int sl_tolerance_find_unbounded (const SlTolerance *tolerance);

/* The bounds of @variant, or none once a graph passes @excess times its claim. NULL if it was cancelled. What
 * is as in @nearest (optional) is not analysed again. */
SlResult *sl_tolerance_try (const SlTolerance *tolerance, const SlSnapshot *variant, const SlResult *nearest,
                            double excess, GCancellable *cancellable);
