/* Takes back the changes of a search that its result does not need. */
#pragma once

#include "analysis/advice/sl-population.h"

/* The bounds of a variant of @found that is nearer to @quest's original. It proves what @found proves, and
 * its highest pressure is no more than that of @found, or than @enough. Adds to @n_trials. */
SlResult *sl_retrace (const SlQuest *quest, const SlResult *found, double enough, gint64 *n_trials);
