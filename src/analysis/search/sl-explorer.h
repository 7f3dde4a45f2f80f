/* Visits every state that a subsystem can reach in whole units, and so finds the true range of each
 * event of the watched graphs. */
#pragma once

#include <gio/gio.h>

#include "analysis/search/sl-simulator.h"
#include "analysis/sl-result.h"

#define SL_EXPLORER_FEATURES                                                                                 \
  (SL_FEATURE_SWITCH | SL_FEATURE_INTERRUPT | SL_FEATURE_NO_PREEMPTION | SL_FEATURE_COOPERATIVE |            \
   SL_FEATURE_CEILING | SL_FEATURE_CLOCK | SL_FEATURE_SLOTS | SL_FEATURE_EDF)

typedef enum
{
  SL_EXPLORED,
  SL_EXPLORE_OUT_OF_TIME, /* or cancelled */
  SL_EXPLORE_OUT_OF_MEMORY,
  SL_EXPLORE_TOO_BUSY, /* too many instances, or too many events at one instant */
  SL_EXPLORE_OVERFLOW,
} SlExploreOutcome;

typedef struct _SlExplorer SlExplorer;

/* @watched has an entry for each graph. It and @subsystem must outlive the explorer. */
SlExplorer *sl_explorer_new (const SlSubsystem *subsystem, const gboolean *watched, gsize max_bytes);
void sl_explorer_free (SlExplorer *explorer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlExplorer, sl_explorer_free)

/* @until is on the monotonic clock. */
SlExploreOutcome sl_explorer_run (SlExplorer *explorer, gint64 until, GCancellable *cancellable);

/* These are for watched tasks, after a whole exploration. The plan leads to the task's latest finish,
 * but for the order of ties, which the explorer chooses anew at every dispatch. It is NULL where its
 * times do not fit in 64 bits. */
SlRange sl_explorer_get_range (const SlExplorer *explorer, int task, SlEvent event);
SlPlan *sl_explorer_get_plan (SlExplorer *explorer, int task);
