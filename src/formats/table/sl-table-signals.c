/* A communication matrix has a row for each signal, and so several for one frame. */
#include "formats/table/sl-table-import.h"

#include <string.h>

static gboolean
decides_timing (SlColumn column)
{
  return column != SL_COLUMN_IGNORED && column != SL_COLUMN_RECEIVERS && column != SL_COLUMN_DESCRIPTION &&
         column != SL_COLUMN_UNIT;
}

/* Its cells are those of @frame, or empty as if they were merged. */
static gboolean
is_another_signal (const SlTable *table, const SlTableRow *row, const SlTableRow *frame)
{
  gboolean named = FALSE, any = FALSE;

  for (guint i = 0; i < table->n_columns; i++)
    {
      SlColumn column = table->headings[i].column;
      const char *text = sl_table_row_at (row, i);

      if (!decides_timing (column) || *text == '\0')
        continue;
      if (strcmp (text, sl_table_row_at (frame, i)) != 0)
        return FALSE;
      any = TRUE;
      named |= column == SL_COLUMN_CAN_ID || column == SL_COLUMN_ID || column == SL_COLUMN_MESSAGE;
    }
  return named || !any;
}

static void
add_receivers (const SlTable *table, const SlTableRow *row, SlTableRow *frame)
{
  const char *more = sl_table_get_value (table, row, SL_COLUMN_RECEIVERS);
  const char *known = sl_table_get_value (table, frame, SL_COLUMN_RECEIVERS);
  g_autoptr (GPtrArray) names = sl_table_split_list (known ? known : "", FALSE);
  g_autoptr (GPtrArray) added = sl_table_split_list (more ? more : "", FALSE);
  g_autoptr (GString) text = g_string_new (known);

  for (guint i = 0; i < added->len; i++)
    if (!g_ptr_array_find_with_equal_func (names, added->pdata[i], g_str_equal, NULL))
      g_string_append_printf (text, "%s%s", text->len > 0 ? "; " : "", (char *) added->pdata[i]);
  sl_table_set (table, frame, SL_COLUMN_RECEIVERS, text->str);
}

void
sl_table_import_join_signals (SlTableImport *self)
{
  SlTable *table = self->table;
  SlTableRow **rows = (SlTableRow **) table->rows->pdata;
  guint n_kept = 0;

  if (!table->has_signals || !table->of_messages)
    return;
  for (guint r = 0; r < table->rows->len; r++)
    {
      SlTableRow *row = rows[r];

      if (n_kept > 0 && is_another_signal (table, row, rows[n_kept - 1]))
        {
          add_receivers (table, row, rows[n_kept - 1]);
          sl_importer_note (self->importer, N_ ("The rows of one message’s signals are one frame."));
          continue;
        }
      rows[r] = rows[n_kept];
      rows[n_kept++] = row;
    }
  g_ptr_array_set_size (table->rows, (int) n_kept);
}
