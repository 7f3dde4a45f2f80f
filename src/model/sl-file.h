/* Reading and writing whole files. */
#pragma once

#include <glib.h>

/* Refuses a file past the size limit. The data is followed by a NUL. */
GBytes *sl_file_read (const char *path, GError **error);
/* Atomic: a failure or a crash leaves the old file whole. It follows links and keeps permissions. */
gboolean sl_file_write (const char *path, const void *data, gsize length, GError **error);
gboolean sl_file_write_bytes (const char *path, GBytes *bytes, GError **error);
/* Whether both paths lead to one file that exists. */
gboolean sl_file_is_same (const char *a, const char *b);
