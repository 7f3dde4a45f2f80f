#include "analysis/refine/sl-zone-store.h"

#include <string.h>

/* How far the bounds of each of two zones are above those of the other, at most. */
typedef struct
{
  SlTick new, old;
} Excess;

static void
free_list (gpointer data)
{
  g_free (((SlZoneList *) data)->bounds);
  g_free (data);
}

SlZoneStore *
sl_zone_store_new (void)
{
  SlZoneStore *store = g_new0 (SlZoneStore, 1);

  store->lists = g_ptr_array_new_with_free_func (free_list);
  store->n_slots = 64;
  store->slots = g_new0 (SlZoneList *, store->n_slots);
  return store;
}

void
sl_zone_store_free (SlZoneStore *store)
{
  g_ptr_array_unref (store->lists);
  g_free (store->slots);
  g_free (store);
}

static guint
hash_queues (const SlQueues *queues)
{
  guint hash = 0;

  for (int i = 0; i < queues->n_jobs; i++)
    hash = (hash + queues->jobs[i].task + 256u * queues->jobs[i].age + 1) * 0x9e3779b1u;
  return hash ^ hash >> 15;
}

SlZoneList *
sl_zone_store_find (const SlZoneStore *store, const SlQueues *queues)
{
  guint hash = hash_queues (queues);

  for (guint slot = hash;; slot++)
    {
      SlZoneList *list = store->slots[slot & (store->n_slots - 1)];

      if (!list || (list->hash == hash && list->n_jobs == queues->n_jobs &&
                    memcmp (list->jobs, queues->jobs, queues->n_jobs * sizeof (SlQueued)) == 0))
        return list;
    }
}

static void
take_slot (SlZoneStore *store, SlZoneList *list)
{
  guint slot = list->hash;

  while (store->slots[slot & (store->n_slots - 1)])
    slot++;
  store->slots[slot & (store->n_slots - 1)] = list;
}

SlZoneList *
sl_zone_store_begin_list (SlZoneStore *store, const SlQueues *queues, const SlLayout *layout, gsize note_size)
{
  gsize size = sizeof (SlZoneList) + note_size + queues->n_jobs * sizeof (SlQueued);
  SlZoneList *list = g_malloc (size);

  *list = (SlZoneList){ .n_rows = layout->n_rows,
                        .n_instants = layout->n_instants,
                        .n_jobs = queues->n_jobs,
                        .jobs = (SlQueued *) ((char *) (list + 1) + note_size),
                        .note = list + 1,
                        .hash = hash_queues (queues) };
  memcpy (list->jobs, queues->jobs, queues->n_jobs * sizeof (SlQueued));
  store->n_bytes += size;
  if (2 * store->lists->len >= store->n_slots)
    {
      g_free (store->slots);
      store->n_slots *= 4;
      store->slots = g_new0 (SlZoneList *, store->n_slots);
      for (guint i = 0; i < store->lists->len; i++)
        take_slot (store, store->lists->pdata[i]);
    }
  take_slot (store, list);
  g_ptr_array_add (store->lists, list);
  return list;
}

/* It stops once both are beyond the tolerance. */
static inline Excess
compare (const SlZone *zone, const SlTick *old, SlMerging merging, gint64 *effort)
{
  SlTick most = 0, least = 0;

  for (int a = 0; a < zone->n_rows && MIN (most, -least) <= merging.tolerance; a++)
    {
      for (int i = a * zone->n_instants; i < (a + 1) * zone->n_instants && a != merging.ignored_row; i++)
        {
          most = MAX (most, zone->bounds[i] - old[i]);
          least = MIN (least, zone->bounds[i] - old[i]);
        }
      *effort += zone->n_instants / 2;
    }
  return (Excess){ most, -least };
}

static void
widen (SlTick *bounds, const SlTick *other, int size)
{
  for (int i = 0; i < size; i++)
    bounds[i] = MAX (bounds[i], other[i]);
}

static void
move_zone (SlZoneList *list, int from, int to)
{
  SlZone zone = sl_zone_list_get (list, from);

  if (from != to)
    memcpy (sl_zone_list_get (list, to).bounds, zone.bounds, sl_zone_size (&zone) * sizeof (SlTick));
}

static void
remove_zone (SlZoneList *list, int index)
{
  if (index < list->n_followed)
    {
      move_zone (list, --list->n_followed, index);
      index = list->n_followed;
    }
  move_zone (list, --list->n_zones, index);
}

gint64
sl_zone_store_add (SlZoneStore *store, SlZoneList *list, const SlZone *zone, SlMerging merging)
{
  int size = sl_zone_size (zone);
  gint64 effort = size;

  for (int i = list->n_zones - 1; i >= 0; i--)
    {
      SlTick *old = sl_zone_list_get (list, i).bounds;
      Excess excess = compare (zone, old, merging, &effort);

      if (excess.new == 0 && (i >= list->n_followed || merging.ignored_row < 0))
        {
          widen (old, zone->bounds, size);
          return effort;
        }
      if (MIN (excess.new, excess.old) <= merging.tolerance)
        {
          widen (zone->bounds, old, size);
          remove_zone (list, i);
          effort += size;
        }
    }
  if (list->n_zones == list->room)
    {
      store->n_bytes += (list->room + 1) * sizeof (SlTick) * size;
      list->room += list->room + 1;
      list->bounds = g_renew (SlTick, list->bounds, (gsize) list->room * size);
    }
  memcpy (sl_zone_list_get (list, list->n_zones++).bounds, zone->bounds, size * sizeof (SlTick));
  return effort;
}

void
sl_zone_list_get_queues (const SlZoneList *list, SlQueues *queues)
{
  queues->n_jobs = list->n_jobs;
  memcpy (queues->jobs, list->jobs, list->n_jobs * sizeof (SlQueued));
}
