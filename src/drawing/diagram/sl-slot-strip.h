/* The timetable of a PE: a strip for its cycle, with its own slots and those of the other partitions of its
 * core. */
#pragma once

#include "drawing/diagram/sl-diagram.h"

/* 0 for a PE that always runs. */
double sl_slot_strip_get_height (const SlPe *pe);
/* Across @row, from its top. */
void sl_slot_strip_draw (SlDiagram *diagram, const SlPe *pe, SlRect row);

/* Where a slot lies in the strip of @cycle, which is above 0. */
SlRect sl_slot_get_rect (SlSlot slot, SlTime cycle, SlRect strip);
/* Like "2–5 ms". */
char *sl_slot_format (SlSlot slot, SlUnit unit);
/* All of a PE's, with semicolons between them. */
char *sl_slots_format (const SlPe *pe, SlUnit unit);
