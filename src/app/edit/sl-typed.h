/* What is typed in place: ranges, lists, and parts of names. */
#pragma once

#include "model/sl-system.h"

/* "1-2 ms" gives "1 ms" and "2 ms". For one time, @first is NULL. A bare number gets @unit spelt out, since a
 * remedy may change the system's. FALSE for none, or more than two. */
gboolean sl_typed_split_range (const char *text, SlUnit unit, char **first, char **last);
/* At semicolons, and at commas that a space follows. Empty items are dropped. */
char **sl_typed_split_list (const char *text);

/* The one whose name matches @text best, or else 0. */
SlId sl_typed_find_pe (const SlSystem *system, const char *text, GError **error);
/* A task in the frame of @near, or else anywhere. "Graph/Task" tells tasks of one name apart. */
SlId sl_typed_find_task (const SlSystem *system, SlId near, const char *text, GError **error);
/* The resource or the clock with all of that name, in any case. One is made where there is none. */
SlId sl_typed_need_shared (SlSystem *system, SlKind kind, const char *name, GError **error);

/* A task's sections, like "Torque 2 × 100 µs; Log 30 µs". One with no name has no resource. */
char *sl_typed_format_sections (const SlSystem *system, const SlTask *task);
gboolean sl_typed_parse_sections (SlSystem *system, SlTask *task, const char *text, SlUnit bare,
                                  GError **error);
