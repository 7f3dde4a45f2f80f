/* The parts of an explanation, as the rules list them. */
#pragma once

#include "analysis/hpa/rules/sl-premises.h"

/* Adds a part, unless it takes no time or @parts is NULL. For backlog, @count is the task's earlier jobs. */
void sl_parts_add (GArray *parts, SlPartKind kind, int task, int rival, gint64 count, SlTime time);

/* Adds blocking by one job. The first finds the hold that causes it, among those below the level @below. */
void sl_parts_add_blocking (const SlPremises *premises, GArray *parts, int task, int blocker, int below,
                            SlTime time);
void sl_parts_add_hold (GArray *parts, int task, int blocker, SlId resource, SlTime time);

/* Keeps at most @time of the parts from @first on, and returns what is left of it. A bound often counts work
 * that runs before its task is released and then takes it off again, so the graph's own work goes first. */
SlTime sl_parts_trim (const SlPremises *premises, GArray *parts, guint first, SlTime time);

/* Adds time that no job can be named for, as backlog of no jobs. */
void sl_parts_pad (GArray *parts, int task, SlTime time);
