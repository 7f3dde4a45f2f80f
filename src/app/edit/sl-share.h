/* Making a task lock a resource, or a graph or a PE follow a clock. These need no widget. */
#pragma once

#include "model/sl-system.h"

static inline gboolean
sl_thing_is_shared (const SlSystem *system, SlId id)
{
  return sl_system_get_resource (system, id) || sl_system_get_clock (system, id);
}

/* What it would mean for @user, a task or a PE, to use @shared, or else why it cannot. */
char *sl_share_describe (const SlSystem *system, SlId shared, SlId user, gboolean *refuses);
/* For a @user that is not refused. */
void sl_share (SlSystem *system, SlId shared, SlId user);

/* A length for a new section of @task. */
SlTime sl_share_guess_length (const SlTask *task);
/* Only a spin lock guards a resource that is used on several PEs, so it becomes one. Returns whether it did.
 */
gboolean sl_share_settle_protocol (SlSystem *system, SlId resource);
