/* The timetable of a PE. */
#pragma once

#include "model/sl-system.h"

void sl_slots_sort (SlSlot *slots, int n_slots);
/* Sorts slots that do not overlap, and joins those that touch, also across the end of the cycle. Returns
 * how many are left. */
int sl_slots_join (SlSlot *slots, int n_slots, SlTime cycle);

/* Whether two PEs name the same core, and are not on different nodes. */
gboolean sl_pes_share_core (const SlPe *a, const SlPe *b);
