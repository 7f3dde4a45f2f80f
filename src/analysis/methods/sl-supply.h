/* What a PE's slots are sure to give, whatever their phase. The supply comes in portions, each of which
 * begins at a fixed place in the cycle: a unit of time, or the start of one job. */
#pragma once

#include "model/sl-snapshot.h"

typedef struct
{
  SlTime start;
  gint64 first, n_portions; /* the first is counted from the start of the cycle */
} SlSupplySlot;

typedef struct
{
  SlTime cycle, spacing;
  gint64 n_portions; /* in one cycle, which may be 0 */
  int n_slots;
  SlSupplySlot slots[];
} SlSupply;

/* Portions begin @spacing apart from the start of each slot, for as long as @guard of the slot is left. Both
 * are above 0. Free with g_free(). */
SlSupply *sl_supply_new (const SlSnapshotPe *pe, SlTime spacing, SlTime guard);

/* The longest time from the beginning of one portion to that of the one @n later. It is subadditive. */
SlTime sl_supply_time (const SlSupply *supply, gint64 n);
