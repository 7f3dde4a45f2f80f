/* The value of any row, in words. */
#include <glib/gi18n.h>

#include "model/sl-schema.h"

static char *
describe_reference (const SlSchemaRow *row, const SlSystem *system, SlId id)
{
  const SlTask *task = sl_system_get_task (system, id);

  if (task && (row->flags & SL_ROW_QUALIFIED))
    return g_strdup_printf ("%s ▸ %s", sl_system_get_name (system, task->graph), task->name);
  return id ? g_strdup (sl_system_get_name (system, id)) : NULL;
}

static void
append_item (GString *text, const SlSchema *schema, const SlSystem *system, gconstpointer item)
{
  gboolean alone = schema->rows[1].key == NULL;
  const char *separator = "";

  SL_FOR_ROWS (row, schema)
    {
      g_autofree char *value = sl_row_describe (row, system, item);

      if (!value || (sl_row_is_default (row, item) && !(row->flags & SL_ROW_ALWAYS)))
        continue;
      if (alone || !row->label || row->type == SL_ROW_REFERENCE)
        g_string_append_printf (text, "%s%s", separator, value);
      else
        g_string_append_printf (text, "%s%s %s", separator, _ (row->label), value);
      separator = ", ";
    }
}

static char *
describe_list (const SlSchemaRow *row, const SlSystem *system, gconstpointer record)
{
  GString *text;

  if (sl_row_count (row, record) == 0)
    return NULL;
  text = g_string_new (NULL);
  for (guint i = 0; i < sl_row_count (row, record); i++)
    {
      g_string_append (text, i > 0 ? "; " : "");
      append_item (text, row->items, system, sl_row_item (row, record, i));
    }
  return g_string_free (text, FALSE);
}

char *
sl_row_describe (const SlSchemaRow *row, const SlSystem *system, gconstpointer record)
{
  if (row->fallback < 0 && sl_row_is_default (row, record))
    return NULL;
  switch (row->type)
    {
    case SL_ROW_TEXT:
      return g_strdup (SL_ROW_FIELD (char *, row, record));
    case SL_ROW_CHOICE:
      return g_strdup (_ (row->choices[sl_row_get_integer (row, record)].label));
    case SL_ROW_INT:
    case SL_ROW_INTEGER:
      return g_strdup_printf (row->flags & SL_ROW_HEX ? "0x%llX" : "%lld",
                              (long long) sl_row_get_integer (row, record));
    case SL_ROW_NUMBER:
      return g_strdup_printf ("%g", SL_ROW_FIELD (double, row, record));
    case SL_ROW_TIME:
    case SL_ROW_INSTANT:
      return sl_time_format_exact (sl_row_get_integer (row, record), system->unit);
    case SL_ROW_REFERENCE:
      return describe_reference (row, system, SL_ROW_FIELD (SlId, row, record));
    case SL_ROW_TEXTS:
    case SL_ROW_ITEMS:
      return describe_list (row, system, record);
    case SL_ROW_POSITION:
    case SL_ROW_THINGS:
      break;
    }
  return NULL;
}
