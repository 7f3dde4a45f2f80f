/* Where the PEs, the resources and the clocks stand. */
#pragma once

#include "drawing/sl-scene.h"

gboolean sl_platform_is_placed (const SlSystem *system);
/* Places what has no position, clear of @taken and of what has. Returns the box of it all. */
SlRect sl_platform_place (SlSystem *system, SlRect taken);
void sl_platform_unplace (SlSystem *system);
/* Ends overlaps, and keeps each node together. @keep, which may be 0, stays put. */
void sl_platform_separate (SlSystem *system, SlId keep);
