/* Turns a wished order of tasks into priorities. */
#pragma once

#include "model/sl-snapshot.h"

/* How many of a PE's tasks, from the highest down, have priorities that matter: under EDF, the interrupts. */
int sl_count_ranked (const SlSnapshot *snapshot, int pe);
/* Whether a frame on @pe has an identifier, from which its priority follows. */
gboolean sl_pe_has_identifiers (const SlSystem *system, const SlSnapshot *snapshot, int pe);
/* Whether a frame's identifier has 29 bits. */
gboolean sl_task_has_long_identifier (const SlTask *task);

/* Sets each task's key to its place on its PE. */
void sl_get_present_keys (const SlSnapshot *snapshot, double *keys);
/* Gives the tasks on each PE of @variant priorities in the order of @keys, the least key highest, but with
 * the interrupts first. A pinned task keeps its priority, and what does not fit between two of them goes
 * below. Where it can, a PE keeps the numbers that it has in @original, which is the snapshot of @system. On
 * a bus with identifiers it always does, and each goes to a frame with an identifier of the same length. */
void sl_rank_by_keys (SlSnapshot *variant, const double *keys, const SlSystem *system,
                      const SlSnapshot *original);
/* Pins can leave no room for that. */
gboolean sl_interrupts_are_on_top (const SlSnapshot *variant);

/* Gives the same order on each PE with as few changed numbers as it can. @identifiers has an item for each
 * task, and is set to the CAN identifier that gives its place, or -1. The priorities of those frames are left
 * to follow from that. */
void sl_renumber (SlSnapshot *variant, const SlSystem *system, const SlSnapshot *original, int *identifiers);
