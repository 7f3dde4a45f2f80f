/* The top of a table, for the user to check before it is imported. */
#include "formats/table/sl-table.h"
#include "formats/table/sl-workbook.h"

#define PREVIEW_ROWS 6

static char **
copy_cells (const SlTableRow *row, guint n_columns)
{
  char **cells = g_new0 (char *, n_columns + 1);

  for (guint i = 0; i < n_columns; i++)
    cells[i] = g_strdup (sl_table_row_at (row, i));
  return cells;
}

SlTablePreview *
sl_table_preview_new (const char *data, gsize length, const char *name, const char *sheet, GError **error)
{
  g_autoptr (SlImportReport) report = sl_import_report_new ();
  g_autofree char *text = sl_import_decode (data, length);
  g_auto (SlImporter) importer = { 0 };
  g_autoptr (SlTable) table = NULL;
  SlTablePreview *preview;
  const SlImportOptions options = { .sheet = sheet };
  int direction;

  sl_importer_init (&importer, sl_system_new (SL_UNIT_TICKS), name, &options, report);
  table = sl_table_new (&importer, sl_workbook_recognize (data, length)
                                       ? sl_workbook_read (&importer, data, length)
                                       : sl_grid_split (text ? text : "", G_MAXUINT));
  if (table->n_columns < 2 || table->rows->len == 0)
    sl_importer_fail (&importer, 1, _ ("This is not a table with a row for each task."));
  if (importer.error)
    {
      g_propagate_error (error, g_steal_pointer (&importer.error));
      return NULL;
    }

  preview = g_new0 (SlTablePreview, 1);
  preview->n_columns = table->n_columns;
  preview->n_rows = table->rows->len;
  preview->headers = copy_cells (table->header, table->n_columns);
  preview->columns = g_new (SlColumn, table->n_columns);
  for (guint i = 0; i < table->n_columns; i++)
    preview->columns[i] = table->headings[i].column;
  preview->rows = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);
  for (guint r = 0; r < MIN (table->rows->len, PREVIEW_ROWS); r++)
    g_ptr_array_add (preview->rows, copy_cells (table->rows->pdata[r], table->n_columns));

  if (table->index[SL_COLUMN_PRIORITY] < 0)
    return preview;
  sl_table_prepare_times (table, &importer, NULL);
  direction = sl_table_stated_direction (table, &importer);
  preview->smaller_is_higher = (direction ? direction : sl_table_guess_direction (table, &importer)) < 0;
  return preview;
}

void
sl_table_preview_free (SlTablePreview *preview)
{
  g_strfreev (preview->headers);
  g_free (preview->columns);
  g_ptr_array_unref (preview->rows);
  g_free (preview);
}
