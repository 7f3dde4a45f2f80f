/* A system as a task table. */
#pragma once

#include "model/sl-system.h"

/* A table that reads back as the same system, but for positions, notes and figures. Fails where the system
 * uses a feature that has no column. */
char *sl_csv_write (const SlSystem *system, GError **error);
