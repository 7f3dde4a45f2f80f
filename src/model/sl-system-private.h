/* The index of a system's things, and the parts in which the history keeps a system. */
#pragma once

#include "model/sl-system.h"

typedef struct
{
  gpointer thing;
  SlKind kind;
  int line;
  guint first_item, n_items; /* in item_lines */
} SlIndexEntry;

struct _SlSystemIndex
{
  GArray *entries;    /* SlIndexEntry, by id */
  GArray *item_lines; /* int */
};

static inline SlIndexEntry *
sl_system_entry (const SlSystem *system, SlId id)
{
  return &g_array_index (system->index->entries, SlIndexEntry, id);
}

/* Enters a thing under the id that it has. */
void sl_system_enter (SlSystem *system, SlKind kind, SlId id, gpointer thing);
/* Makes sure that no id below @limit is given out again. */
void sl_system_reserve_ids (SlSystem *system, SlId limit);

/* NULL for a thing that has no name. */
char **sl_system_name_field (const SlSystem *system, SlId id);

SlGraph *sl_graph_copy (const SlGraph *graph);
void sl_graph_free (SlGraph *graph);
gboolean sl_graph_equal (const SlGraph *a, const SlGraph *b);

/* The frame is all of a system but its graphs. A copy of it has no index, until
 * sl_system_reindex() enters every thing. */
SlSystem *sl_system_copy_frame (const SlSystem *system);
gboolean sl_system_frames_equal (const SlSystem *a, const SlSystem *b);
void sl_system_reindex (SlSystem *system);
