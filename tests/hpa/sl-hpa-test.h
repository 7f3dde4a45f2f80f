/* What the tests of hpa share. */
#pragma once

#include "analysis/sl-method.h"

#define SL_TEST_N_LIMITS 7

/* hpa with limits so small that systems of a few tasks meet its fallbacks. Each @variant shrinks others. */
SlResult *sl_test_analyze_limited (const SlSnapshot *snapshot, guint64 variant);

/* Fails unless every task's explanation is a path with possible parts that add up to its bound. Returns the
 * share of the explained time that no job is named for. Only every @stride-th task is tried. */
double sl_test_check_explanations (const SlResult *result, int stride);
