/* The reaction and the age of cause-effect chains, from the ranges that a safe method found for their steps.
 * docs/chains.md has the argument. */
#pragma once

#include "analysis/sl-result.h"

/* Fills in the bounds, the best cases, the steps and the reasons of all chains. */
void sl_chains_bound (SlResult *result);
