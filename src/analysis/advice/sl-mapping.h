/* Where advice may move a task, and whether it may move a graph in time. */
#pragma once

#include "model/sl-links.h"
#include "model/sl-snapshot.h"

/* Whether @task of @snapshot, which is a variant of @system, may move to @pe.
 *
 * It is not pinned. The PE is of the same kind and bit rate, and is among those that the task allows, or else
 * in its node, if it has one. Where @system has links, they join the PE to those of all the task's
 * neighbours. Its locks stay legal, and it fits a slot. No frame leaves or joins a bus that has identifiers.
 */
gboolean sl_may_map (const SlSystem *system, const SlLinks *links, const SlSnapshot *snapshot, int task,
                     int pe);

/* Whether the offset of @graph may change: it is on a clock, and none of its tasks is pinned. */
gboolean sl_may_shift (const SlSystem *system, const SlSnapshot *snapshot, int graph);
