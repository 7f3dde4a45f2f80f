/* The reaction and the age of cause-effect chains, from the ranges that a safe method found for their steps.
 * docs/chains.md has the argument. */
#pragma once

#include "analysis/sl-result.h"

/* Fills in the bounds, the best cases, the steps and the reasons of all chains. */
void sl_chains_bound (SlResult *result);

/* For a certificate: for each chain, the bound on its last step's time from a read to the write, or
 * SL_TIME_NONE. */
SlTime *sl_chains_list_run_times (const SlResult *result);
