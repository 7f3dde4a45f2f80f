/* The zones that an exploration has reached, by their queues. A zone that is added is covered from then on by
 * one in the store, which may be larger. */
#pragma once

#include "analysis/refine/sl-queues.h"

typedef struct
{
  int n_rows, n_instants;
  int n_zones, room;
  int n_followed; /* the first zones, which have not changed since the caller set this */
  SlTick *bounds; /* of all zones */
  int n_jobs;
  SlQueued *jobs;
  gpointer note; /* for the caller, of the size that it asked for */
  guint hash;
} SlZoneList;

typedef struct
{
  GPtrArray *lists; /* SlZoneList, in the order in which they were made */
  guint n_slots;
  SlZoneList **slots;
  gsize n_bytes;
} SlZoneStore;

/* When zones become one. */
typedef struct
{
  SlTick tolerance; /* their hull has no bound that is further than this above that of one of them */
  int ignored_row;  /* apart from those in this row; or -1 */
} SlMerging;

SlZoneStore *sl_zone_store_new (void);
void sl_zone_store_free (SlZoneStore *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlZoneStore, sl_zone_store_free)

/* NULL if there is none yet. */
SlZoneList *sl_zone_store_find (const SlZoneStore *store, const SlQueues *queues);
SlZoneList *sl_zone_store_begin_list (SlZoneStore *store, const SlQueues *queues, const SlLayout *layout,
                                      gsize note_size);
/* Returns the effort that it took. */
gint64 sl_zone_store_add (SlZoneStore *store, SlZoneList *list, const SlZone *zone, SlMerging merging);

void sl_zone_list_get_queues (const SlZoneList *list, SlQueues *queues);

static inline SlZone
sl_zone_list_get (const SlZoneList *list, int index)
{
  return (SlZone){ list->n_rows, list->n_instants, list->bounds + index * list->n_rows * list->n_instants };
}
