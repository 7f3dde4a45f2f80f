/* Why not every deadline of a system is proved, with each cause named once. */
#pragma once

#include "analysis/sl-result.h"

/* Sentences, the deepest cause first: overloaded PEs, other reasons for no bound, and then the bounds that
 * are furthest past their deadlines. Empty where all is proved. */
GPtrArray *sl_root_causes_list (const SlResult *result);
