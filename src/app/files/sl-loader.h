/* Reads and lays out a system. That can take seconds, so it is for a background job. */
#pragma once

#include <gio/gio.h>

#include "model/sl-system.h"

typedef struct
{
  SlSystem *system; /* with everything placed, or NULL for a file that needs an importer */
  char *checksum;   /* of the file's bytes */
} SlLoaded;

void sl_loaded_free (SlLoaded *loaded);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlLoaded, sl_loaded_free)

/* @file is a local file or a resource. */
SlLoaded *sl_load (GFile *file, GCancellable *cancellable, GError **error);

/* NULL where the file cannot be read. */
char *sl_checksum_file (const char *path);
char *sl_checksum_text (const char *text, gsize length);
