/* Automatic layout, and the sizes of things. All of it may run on any thread. */
#pragma once

#include <gio/gio.h>

#include "drawing/sl-scene.h"

/* Places what has no position, clear of what has. Returns whether there was any. */
gboolean sl_layout_complete (SlSystem *system, GCancellable *cancellable);
/* Lays out one graph afresh, or all for 0. */
void sl_layout_graphs (SlSystem *system, SlId only_graph, GCancellable *cancellable);
void sl_layout_platform (SlSystem *system, GCancellable *cancellable);
/* After an edit, moves cards, frames and PEs as little as it takes to end overlaps. @keep stays put. */
void sl_layout_separate (SlSystem *system, SlId keep);

/* Where a task's card, a graph's frame, or any other thing with a position stands in its view. No result
 * changes it. */
SlRect sl_layout_get_rect (const SlSystem *system, SlId id);
