/* Finds the thing that a user names on the command line. */
#pragma once

#include "model/sl-system.h"

/* Each name may be NULL. A task needs its graph only where its name is not unique. @id is set to 0 where
 * nothing is named. */
gboolean sl_look_up (const SlSystem *system, const char *pe, const char *graph, const char *task, SlId *id,
                     GError **error);
/* Does nothing where @chain is NULL, and fails if @id already has another thing. */
gboolean sl_look_up_chain (const SlSystem *system, const char *chain, SlId *id, GError **error);
