/* The worst case of an independent task under fixed priorities is known: all rivals are released with it,
 * as late as their jitter allows and then as early as they can be, just after the longest lower job has
 * started. Its response follows from the classic recurrence, so the number of jobs does not matter. */
#pragma once

#include "analysis/sl-scenario.h"

/* That scenario, with repeats, and its @response. NULL where @graph or what can delay it is not an
 * independent task, where it has more than @most rivals, or where the recurrence does not settle. */
SlScenario *sl_critical_instant_new (const SlSnapshot *snapshot, int graph, int most, SlTime *response);
