/* The same system and the same claims in a finer unit, so that events can fall between the units.
 *
 * A search does not produce stated blocking. Here the lower tasks get sections that cause it. */
#pragma once

#include "analysis/sl-result.h"

typedef struct
{
  SlResult *result;
  GPtrArray *arrays; /* that its snapshot points into */
} SlRescaled;

SlRescaled sl_rescale (const SlResult *bounds, SlTime scale);
void sl_rescaled_clear (SlRescaled *rescaled);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SlRescaled, sl_rescaled_clear)
