/* What the search found outlives the edits that leave it true. */
#pragma once

#include "analysis/sl-result.h"

typedef enum
{
  SL_REACH_TIMING,       /* other schedules may be possible */
  SL_REACH_REQUIREMENTS, /* the same schedules are judged by other deadlines */
  SL_REACH_NAMES,
} SlEditReach;

/* @bounds are new. @old_bounds came from the same method before an edit, and @old is what the search and the
 * refinement made of them. Returns @bounds with all of @old that still holds: everything, unless @reach is
 * SL_REACH_TIMING, and even then the schedules that still miss a deadline. */
SlResult *sl_carry_over (const SlResult *bounds, const SlResult *old_bounds, const SlResult *old,
                         SlEditReach *reach);
