/* What a method does not cover, it gives no bound for. */
#pragma once

#include "analysis/sl-result.h"

/* These change no schedule. */
#define SL_CHAIN_FEATURES (SL_FEATURE_LET | SL_FEATURE_MAX_GAP | SL_FEATURE_CHAIN)

/* For each graph, 1 + a task whose features are not all in @covers and that can affect the graph, or else 0.
 * NULL where there is no such task. Free with g_free(). */
int *sl_coverage_find_gaps (const SlSnapshot *snapshot, SlFeatures covers);
/* Takes all that the method found from the graphs with a gap, and gives them the reason. */
void sl_coverage_withdraw (SlResult *result, const int *gaps, SlFeatures covers);
