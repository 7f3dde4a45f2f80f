/* The layout of the graphs that chains pass through: as the data flows, to the right or else downwards. */
#pragma once

#include "drawing/diagram/sl-movables.h"

/* Places those of them that have no position below @taken, and returns the box of it all. It leaves them to
 * the other layouts where they are very many. */
SlRect sl_flow_place_below (const SlSystem *system, SlRect taken);
