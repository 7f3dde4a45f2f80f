#include "formats/import/sl-origin.h"

#include <string.h>

#define KEYS " #"

char *
sl_origin_source_of_path (const char *path)
{
  g_autofree char *whole = g_canonicalize_filename (path, NULL);

  return g_strdelimit (g_filename_display_basename (whole), "#", '_');
}

char **
sl_origin_field (const SlSystem *system, SlId id)
{
  const SlSchemaRow *row = sl_schema_find (sl_schema_of (sl_system_kind_of (system, id)), "origin");

  return row ? &SL_ROW_FIELD (char *, row, sl_system_get (system, id)) : NULL;
}

/* Every source decides these, also by saying nothing. */
static gboolean
is_always_stated (const SlSchemaRow *row)
{
  if (row->flags & SL_ROW_LOWERED)
    return !sl_row_is_list (row);
  return ((row->flags & SL_ROW_ALWAYS) && !g_str_equal (row->key, "jitter")) || row->target == SL_KIND_PE ||
         g_str_equal (row->key, "kind");
}

static void
append_name (GString *origin, const SlSystem *system, SlId id)
{
  const SlTask *task = sl_system_get_task (system, id);
  g_autofree char *name = g_uri_escape_string (sl_system_get_name (system, id), " !$&'()*+,;=:@[]", TRUE);

  if (task)
    {
      append_name (origin, system, task->graph);
      g_string_append_c (origin, '/');
    }
  g_string_append (origin, name);
}

static char *
make_origin (const SlSystem *system, SlId id, const char *source)
{
  GString *origin = g_string_new (source);
  const SlEdge *edge = sl_system_get_name (system, id) ? NULL : sl_system_get (system, id);
  const char *separator = KEYS;

  g_string_append_c (origin, '#');
  append_name (origin, system, edge ? edge->from : id);
  if (edge)
    {
      g_string_append_c (origin, '>');
      append_name (origin, system, edge->to);
    }
  SL_FOR_ROWS (row, sl_schema_of (sl_system_kind_of (system, id)))
    if ((row->flags & (SL_ROW_TIMING | SL_ROW_JUDGING)) && !(row->flags & SL_ROW_UNLISTED) &&
        row->type != SL_ROW_THINGS && !is_always_stated (row) &&
        !sl_row_is_default (row, sl_system_get (system, id)))
      {
        g_string_append_printf (origin, "%s%s", separator, row->key);
        separator = " ";
      }
  return g_string_free (origin, FALSE);
}

void
sl_origin_stamp (SlSystem *system, const char *source)
{
  for (SlId id = 1; id < sl_system_id_limit (system); id++)
    {
      char **field = sl_origin_field (system, id);

      if (field)
        {
          g_free (*field);
          *field = make_origin (system, id, source);
        }
    }
}

gboolean
sl_origin_is_from (const char *origin, const char *source)
{
  return origin && g_str_has_prefix (origin, source) && origin[strlen (source)] == '#';
}

char *
sl_origin_get_source (const char *origin)
{
  return g_strndup (origin, strcspn (origin, "#"));
}

/* The keys, from their mark on, or the end of the origin. */
static const char *
find_keys (const char *origin)
{
  const char *name = origin + strcspn (origin, "#"), *keys = strstr (name, KEYS);

  return keys ? keys : name + strlen (name);
}

char *
sl_origin_get_identity (const char *origin, SlKind kind)
{
  return g_strdup_printf ("%d %.*s", (int) kind, (int) (find_keys (origin) - origin), origin);
}

gboolean
sl_origin_leaves_open (const char *origin, const SlSchemaRow *row)
{
  g_auto (GStrv) keys = g_strsplit_set (find_keys (origin), KEYS, -1);

  return !is_always_stated (row) && !g_strv_contains ((const char *const *) keys, row->key);
}
