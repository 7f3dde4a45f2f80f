/* Which events can come next. Those of one instant are taken one after another, except where every order
 * would change what they do. See "Events of one instant" in docs/refining.md. */
#pragma once

#include "analysis/refine/sl-queues.h"

#define SL_EVENTS_MAX_SETS 256

/* Bits as in SlTransition. */
typedef struct
{
  guint32 finishing, releasing;
} SlEventSet;

/* Returns how many sets it has listed, or -1 if there are too many. */
int sl_events_list (SlExploration *exploration, const SlQueues *queues, const SlLayout *layout,
                    SlEventSet *sets);
