#include "analysis/search/sl-slot-table.h"

/* Times count from the start of the first slot, so that no slot wraps round. */
struct _SlSlotTable
{
  SlTime cycle, first, open, longest;
  int n_slots;
  SlSlot slots[];
};

SlSlotTable *
sl_slot_table_new (const SlSnapshotPe *pe)
{
  SlSlotTable *self = g_malloc0 (sizeof *self + pe->n_slots * sizeof (SlSlot));

  self->cycle = pe->cycle;
  self->first = pe->slots[0].start;
  self->n_slots = pe->n_slots;
  for (int i = 0; i < pe->n_slots; i++)
    {
      self->slots[i] = (SlSlot){ pe->slots[i].start - self->first, pe->slots[i].length };
      self->open += pe->slots[i].length;
      self->longest = MAX (self->longest, pe->slots[i].length);
    }
  return self;
}

void
sl_slot_table_free (SlSlotTable *self)
{
  g_free (self);
}

SlTime
sl_slot_table_get_cycle (const SlSlotTable *self)
{
  return self->cycle;
}

SlTime
sl_slot_table_get_longest (const SlSlotTable *self)
{
  return self->longest;
}

static SlTime
phase_of (const SlSlotTable *self, SlTime zero, SlTime now)
{
  return sl_time_phase (sl_time_phase (now, zero, self->cycle), self->first, self->cycle);
}

/* The last that starts by @phase. */
static const SlSlot *
find_slot (const SlSlotTable *self, SlTime phase)
{
  const SlSlot *slot = &self->slots[self->n_slots - 1];

  while (slot->start > phase)
    slot--;
  return slot;
}

SlTime
sl_slot_table_left (const SlSlotTable *self, SlTime zero, SlTime now)
{
  SlTime phase = phase_of (self, zero, now);
  const SlSlot *slot = find_slot (self, phase);

  return MAX (0, slot->start + slot->length - phase);
}

SlTime
sl_slot_table_wait (const SlSlotTable *self, SlTime zero, SlTime now)
{
  SlTime phase = phase_of (self, zero, now);
  const SlSlot *next = find_slot (self, phase) + 1;

  return (next < self->slots + self->n_slots ? next->start : self->cycle) - phase;
}

static SlTime
supply_until (const SlSlotTable *self, SlTime phase)
{
  SlTime sum = 0;

  for (int i = 0; i < self->n_slots && self->slots[i].start < phase; i++)
    sum += MIN (self->slots[i].length, phase - self->slots[i].start);
  return sum;
}

SlTime
sl_slot_table_supply (const SlSlotTable *self, SlTime zero, SlTime now, SlTime length)
{
  SlTime from = phase_of (self, zero, now), rest = length % self->cycle;
  SlTime whole = length / self->cycle * self->open - supply_until (self, from);

  if (rest >= self->cycle - from)
    return whole + self->open + supply_until (self, rest - (self->cycle - from));
  return whole + supply_until (self, from + rest);
}

SlTime
sl_slot_table_duration (const SlSlotTable *self, SlTime zero, SlTime now, SlTime work)
{
  SlTime phase = phase_of (self, zero, now), total = sl_time_add (work, supply_until (self, phase));
  const SlSlot *slot = self->slots;
  SlTime laps, rest;

  if (work == 0 || total == SL_TIME_UNBOUNDED)
    return work == 0 ? 0 : SL_TIME_UNBOUNDED;
  laps = (total - 1) / self->open;
  for (rest = total - laps * self->open; rest > slot->length; slot++)
    rest -= slot->length;
  return sl_time_add (sl_time_multiply (laps, self->cycle), slot->start + rest - phase);
}
