/* When a PE with slots runs. Each function takes the zero of the PE's clock. */
#pragma once

#include "model/sl-snapshot.h"

typedef struct _SlSlotTable SlSlotTable;

/* @pe has a cycle. */
SlSlotTable *sl_slot_table_new (const SlSnapshotPe *pe);
void sl_slot_table_free (SlSlotTable *slots);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSlotTable, sl_slot_table_free)

SlTime sl_slot_table_get_cycle (const SlSlotTable *slots);
SlTime sl_slot_table_get_longest (const SlSlotTable *slots);

/* What is left of the slot at @now, which is 0 outside the slots. */
SlTime sl_slot_table_left (const SlSlotTable *slots, SlTime zero, SlTime now);
/* The time from @now to the first start of a slot after it. */
SlTime sl_slot_table_wait (const SlSlotTable *slots, SlTime zero, SlTime now);
/* How long the PE runs within the @length that follows @now. */
SlTime sl_slot_table_supply (const SlSlotTable *slots, SlTime zero, SlTime now, SlTime length);
/* The inverse: how long from @now it takes to run for @work. It may be unbounded. */
SlTime sl_slot_table_duration (const SlSlotTable *slots, SlTime zero, SlTime now, SlTime work);

/* How far @time is past the last of @origin + k × @period. It does not overflow. */
static inline SlTime
sl_time_phase (SlTime time, SlTime origin, SlTime period)
{
  SlTime a = time % period, b = origin % period;

  a += a < 0 ? period : 0;
  b += b < 0 ? period : 0;
  return a >= b ? a - b : a - b + period;
}
