/* Things of any kind: which view shows them, what they belong to, and where they stand. */
#pragma once

#include "drawing/diagram/sl-pack.h"
#include "drawing/sl-view.h"

static inline GArray *
sl_id_array_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (SlId));
}

static inline SlId
sl_id_at (const GArray *ids, guint index)
{
  return g_array_index (ids, SlId, index);
}

gboolean sl_view_shows (SlViewKind view, const SlSystem *system, SlId id);
/* Whether the thing has a position of its own in that view. */
gboolean sl_view_places (SlViewKind view, const SlSystem *system, SlId id);

/* NULL for what has none. */
SlPosition *sl_thing_position (const SlSystem *system, SlId id);
/* The graph itself, or that of a task. Otherwise 0. */
SlId sl_thing_graph (const SlSystem *system, SlId id);
/* The task of a single card, given it or its graph. Otherwise NULL. */
SlTask *sl_thing_single (const SlSystem *system, SlId id);
/* For the task of a single card, its graph. Otherwise @id. */
SlId sl_thing_get_whole (const SlSystem *system, SlId id);
/* An edge or a link, which have the same fields, or NULL. */
const SlEdge *sl_thing_connection (const SlSystem *system, SlId id);

/* Whether one box is drawn around both: that of their core, or else of their node. */
gboolean sl_pes_are_enclosed (const SlPe *a, const SlPe *b, gboolean in_core);
/* The SlId of all PEs in that box with @pe. */
GArray *sl_pe_list_enclosed (const SlSystem *system, SlId pe, gboolean in_core);
/* The other partitions of its core come along. @node may be NULL. */
void sl_pe_join_node (SlSystem *system, SlPe *pe, const char *node);

/* Adds steps before the one at @place. Its label may grow by it. */
void sl_chain_insert (SlSystem *system, SlId chain, guint place, const SlId *tasks, guint n_tasks);

void sl_thing_move (SlSystem *system, SlId id, double dx, double dy);
void sl_thing_put (SlSystem *system, SlId id, SlPoint corner);
/* Moves @mover, which is @id or its graph, so that the middle of @id comes to the grid near @point. */
void sl_thing_center (SlSystem *system, SlId id, SlId mover, SlPoint point);
/* Puts a task at the first free place in its graph, from @corner downwards. */
void sl_task_place_below (SlSystem *system, SlId task, SlPoint corner);
/* Puts a task to the right of another. */
void sl_task_place_after (SlSystem *system, SlId task, SlId before);
/* Puts a task where an edge from @before was let go, in line with that if it nearly is. */
void sl_task_drop_after (SlSystem *system, SlId task, SlId before, SlPoint point);
/* Puts a task between two others, and moves what follows it to make room. */
void sl_task_place_between (SlSystem *system, SlId task, SlId from, SlId to);
