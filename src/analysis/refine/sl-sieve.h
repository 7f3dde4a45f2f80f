/* The sieve keeps the states that can still make a goal finish after a threshold. It holds them in layers, by
 * the number of events behind them, so that all zones of some queues are there before any is followed. */
#pragma once

#include "analysis/refine/sl-explore.h"
#include "analysis/refine/sl-outlook.h"
#include "analysis/refine/sl-zone-store.h"

typedef struct
{
  SlExploration exploration;
  const SlOutlook *outlook;
  SlAllowance *allowance;
  SlTick threshold, tolerance;
  GPtrArray *layers; /* SlZoneStore, or NULL */
  gsize n_bytes;
  gboolean failed; /* it has lost a state, or its allowance is spent */
} SlSieve;

/* Keeps what it must of a zone, which it may change. @list is that of the queues, or NULL until this sets it.
 */
void sl_sieve_add (SlSieve *sieve, guint layer, const SlQueues *queues, const SlLayout *layout, SlZone *zone,
                   SlZoneList **list);

/* Adds all states in which the first graph has just been released. */
void sl_sieve_add_openings (SlSieve *sieve);

static inline gboolean
sl_sieve_may_go_on (SlSieve *sieve)
{
  sieve->failed |= sieve->n_bytes > SL_EXPLORE_MAX_BYTES ||
                   !sl_allowance_spend (sieve->allowance, &sieve->exploration.effort, FALSE);
  return !sieve->failed;
}
