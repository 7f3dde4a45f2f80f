/* Edits of a PE's slots, none of which lets two slots of one core overlap. They need no widget. */
#pragma once

#include "model/sl-system.h"

/* The stretches of the cycle, as SlSlot, in which neither @pe nor another partition of its core runs. The
 * slot
 * @except of @pe counts as free, unless that is -1. */
GArray *sl_timetable_list_gaps (const SlSystem *system, const SlPe *pe, int except);

/* Replaces the slots with those of a text like "0-5 ms; 10-12 ms". */
gboolean sl_timetable_parse (SlSystem *system, SlPe *pe, const char *text, SlUnit bare, GError **error);

/* Another partition of the core of @pe. It gets the longest gap, or else half of the longest slot of @pe. A
 * PE that always ran gets a cycle, and its first half. NULL where no slot can be halved. */
SlPe *sl_timetable_add_partition (SlSystem *system, SlPe *pe);
