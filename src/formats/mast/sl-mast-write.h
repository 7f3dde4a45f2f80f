/* A system as a MAST text model. */
#pragma once

#include "model/sl-system.h"

/* In the system's unit. Fails on an unfinished drawing. */
char *sl_mast_write (const SlSystem *system, GError **error);
