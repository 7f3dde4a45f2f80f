#include "app/files/sl-loader.h"

#include "drawing/diagram/sl-layout.h"
#include "formats/import/sl-import.h"
#include "model/sl-file.h"

void
sl_loaded_free (SlLoaded *loaded)
{
  g_clear_pointer (&loaded->system, sl_system_free);
  g_free (loaded->checksum);
  g_free (loaded);
}

char *
sl_checksum_text (const char *text, gsize length)
{
  return g_compute_checksum_for_data (G_CHECKSUM_SHA256, (const guchar *) text, length);
}

char *
sl_checksum_file (const char *path)
{
  g_autoptr (GBytes) bytes = sl_file_read (path, NULL);

  return bytes != NULL ? sl_checksum_text (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes)) : NULL;
}

SlLoaded *
sl_load (GFile *file, GCancellable *cancellable, GError **error)
{
  g_autofree char *path = g_file_get_path (file);
  g_autofree char *basename = g_file_get_basename (file);
  g_autofree char *name = g_filename_display_name (basename);
  g_autoptr (GBytes) bytes =
      path != NULL ? sl_file_read (path, error) : g_file_load_bytes (file, cancellable, NULL, error);
  g_autoptr (SlLoaded) loaded = g_new0 (SlLoaded, 1);
  const char *data;
  gsize length;
  SlFormat format;

  if (bytes == NULL)
    return NULL;
  length = g_bytes_get_size (bytes);
  data = length > 0 ? g_bytes_get_data (bytes, NULL) : "";
  loaded->checksum = sl_checksum_text (data, length);

  format = sl_import_recognize (data, length);
  if (format != SL_FORMAT_SLACKLINE && format != SL_FORMAT_UNKNOWN)
    return g_steal_pointer (&loaded);

  loaded->system = sl_import_read (data, length, name, NULL, NULL, error);
  if (loaded->system == NULL)
    return NULL;
  sl_layout_complete (loaded->system, cancellable);
  return g_steal_pointer (&loaded);
}
