/* The order of frames on a CAN bus follows from their identifiers, so another order needs other identifiers.
 */
#pragma once

#include "model/sl-system.h"

/* @order holds the SlId of all frames of one bus, the first to win first. Each function changes identifiers
 * in
 * @system, and returns whether they then give that order. */

gboolean sl_identifiers_give (SlSystem *system, const GArray *order);
/* Only @frame changes, to one that no other frame has. */
gboolean sl_identifiers_find_free (SlSystem *system, const GArray *order, SlId frame);
/* The frames exchange those that they have. */
gboolean sl_identifiers_exchange (SlSystem *system, const GArray *order);

/* Like "“Speed” gets 0x0A0 for 0x120.", for the first few that differ. */
char *sl_identifiers_describe (const SlSystem *before, const SlSystem *after, const GArray *order);
