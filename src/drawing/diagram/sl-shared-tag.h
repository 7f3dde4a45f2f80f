/* A resource or a clock on the platform: a tag that lists its users. */
#pragma once

#include "drawing/diagram/sl-diagram.h"

/* The resources and then the clocks, as SlId. */
GArray *sl_shared_tags_list (const SlSystem *system);
SlPosition *sl_shared_tag_get_position (const SlSystem *system, SlId id);
/* The size depends on the model alone. */
SlRect sl_shared_tag_measure (const SlSystem *system, SlId id);
void sl_shared_tag_draw (SlDiagram *diagram, SlId id);

/* The SlId of the tasks that lock a resource, or of the PEs and the graphs that follow a clock. */
GArray *sl_shared_list_users (const SlSystem *system, SlId id);
gboolean sl_task_uses (const SlSystem *system, const SlTask *task, SlId resource_or_clock);
