#include "analysis/methods/sl-supply.h"

SlSupply *
sl_supply_new (const SlSnapshotPe *pe, SlTime spacing, SlTime guard)
{
  SlSupply *self = g_malloc0 (sizeof *self + pe->n_slots * sizeof (SlSupplySlot));

  self->cycle = pe->cycle;
  self->spacing = spacing;
  for (const SlSlot *slot = pe->slots; slot < pe->slots + pe->n_slots; slot++)
    if (slot->length >= guard)
      {
        gint64 n_portions = (slot->length - guard) / spacing + 1;

        self->slots[self->n_slots++] = (SlSupplySlot){ slot->start, self->n_portions, n_portions };
        self->n_portions += n_portions;
      }
  return self;
}

/* Where a portion of the first cycle begins. */
static guint64
place_of (const SlSupply *self, gint64 portion)
{
  int low = 0, high = self->n_slots - 1;

  while (low < high)
    {
      int middle = (low + high + 1) / 2;

      if (self->slots[middle].first <= portion)
        low = middle;
      else
        high = middle - 1;
    }
  return (guint64) self->slots[low].start + (guint64) ((portion - self->slots[low].first) * self->spacing);
}

/* Within a slot portions are as close as they ever get, so the worst one to begin with is a slot's last. */
SlTime
sl_supply_time (const SlSupply *self, gint64 n)
{
  guint64 longest = 0;

  if (self->n_portions == 0 || n == SL_TIME_UNBOUNDED)
    return SL_TIME_UNBOUNDED;
  for (const SlSupplySlot *slot = self->slots; slot < self->slots + self->n_slots; slot++)
    {
      gint64 from = slot->first + slot->n_portions - 1;
      gint64 to = from - self->n_portions + n % self->n_portions;
      guint64 place = to < 0 ? place_of (self, to + self->n_portions) : place_of (self, to) + self->cycle;

      longest = MAX (longest, place - place_of (self, from));
    }
  return sl_time_add (sl_time_multiply (n / self->n_portions, self->cycle), (SlTime) longest);
}
