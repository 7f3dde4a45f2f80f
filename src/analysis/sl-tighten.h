/* Puts latest finishes that were proved in another way into a result. */
#pragma once

#include "analysis/sl-result.h"

/* Lowers each task's latest finish to its entry in @finishes, and all figures that follow from it but the
 * verdicts. The result must not be shared yet. */
void sl_result_tighten (SlResult *result, const SlTime *finishes);

/* Takes off the waits, in proportion, what the parts have beyond @time. */
void sl_explanation_shorten (SlExplanation *explanation, SlTime time);
