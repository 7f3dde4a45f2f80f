/* What a thing was imported from. An origin reads "SOURCE#NAME", where NAME is the thing's name in the
 * source, and may end in " #KEY KEY": the optional fields that the source stated. Any other is the user's. */
#pragma once

#include "model/sl-schema.h"

/* The name under which a file or a folder is remembered. */
char *sl_origin_source_of_path (const char *path);

/* Gives every thing that can have one its origin in @source. */
void sl_origin_stamp (SlSystem *system, const char *source);

/* NULL for a thing that can have none. */
char **sl_origin_field (const SlSystem *system, SlId id);
gboolean sl_origin_is_from (const char *origin, const char *source);
char *sl_origin_get_source (const char *origin);
/* The same for a thing in every version of its source, and for no other thing. */
char *sl_origin_get_identity (const char *origin, SlKind kind);
/* Whether the field of that row can be the user's, where the source leaves it at its default. */
gboolean sl_origin_leaves_open (const char *origin, const SlSchemaRow *row);
