/* A system as a MAST text model. */
#pragma once

#include "model/sl-system.h"

/* In the system's unit. Fails on an unfinished drawing, and names the features that MAST has no words for. */
char *sl_mast_write (const SlSystem *system, GError **error);
