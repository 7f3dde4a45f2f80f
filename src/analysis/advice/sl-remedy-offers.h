/* The single changes that are worth trying for a requirement that is not proved. */
#pragma once

#include "analysis/advice/sl-remedy.h"

/* SlRemedy, to the tasks that delay @goal most. The new value of a parameter is still to be found. */
GArray *sl_list_remedy_offers (const SlSystem *system, const SlResult *bounds, int goal);
