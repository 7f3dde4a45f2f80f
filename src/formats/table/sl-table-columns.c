/* Whether a table has the columns that it needs, and what is to be said of the others. */
#include "formats/table/sl-table-import.h"

/* The first row whose cell in the column is neither empty nor one of @harmless. */
static const SlTableRow *
find_value (const SlTable *table, guint index, const char *harmless)
{
  for (guint r = 0; r < table->rows->len; r++)
    {
      const char *text = sl_table_row_at (table->rows->pdata[r], index);

      if (!sl_table_is_nothing (text) && !sl_word_is (text, harmless))
        return table->rows->pdata[r];
    }
  return NULL;
}

static void
check_column (SlTableImport *self, guint index)
{
  const SlTable *table = self->table;
  const SlHeading *heading = &table->headings[index];
  const char *header = sl_table_row_at (table->header, index);
  SlColumn column = heading->column;
  int line = sl_table_get_line (table);
  gboolean counts = heading->match == SL_MATCH_CERTAIN && !heading->named;
  const SlTableRow *row;

  if (column == SL_COLUMN_UNSUPPORTED)
    {
      row = find_value (table, index, counts ? " 1 " : " 0 00 000 no ");
      if (row)
        sl_importer_omit (
            self->importer, row->line,
            N_ ("The column “%s” affects timing, and is left out. Its effect can be given under "
                "“Blocking” or in the WCET."),
            header);
    }
  else if (column == SL_COLUMN_IGNORED)
    {
      const SlImportOptions *options = self->importer->options;

      if (!find_value (table, index, "") || (heading->named && index < options->n_columns))
        return;
      if (heading->beside_the_point)
        sl_importer_note (self->importer, N_ ("The column “%s” is not needed."), header);
      else if (*header)
        sl_importer_warn (self->importer, line, N_ ("The column “%s” is not used."), header);
      else
        sl_importer_warn (self->importer, line, N_ ("Column %u has no name, and is not used."), index + 1);
    }
  else if (table->index[column] != (int) index)
    sl_importer_fail (self->importer, line, _ ("Two columns hold “%s”. Rename or remove one."),
                      sl_column_get_label (column));
  else if (heading->unclear && column != SL_COLUMN_TASK && column != SL_COLUMN_MESSAGE &&
           column != SL_COLUMN_DESCRIPTION)
    sl_importer_omit (self->importer, line,
                      N_ ("The header “%s” is only partly understood, as “%s” without “%s”. Reword it."),
                      header, sl_column_get_header (column), heading->unclear);
  else if (heading->misspelt)
    sl_importer_warn (self->importer, line, N_ ("The header “%s” is read as “%s”."), header,
                      sl_column_get_header (column));
}

static void
ask (SlTableImport *self, const char *question)
{
  sl_importer_fail_with (self->importer, SL_ERROR_NEEDS_INPUT, sl_table_get_line (self->table), question);
}

void
sl_table_import_columns (SlTableImport *self)
{
  const SlImportOptions *options = self->importer->options;
  const SlTable *table = self->table;

  for (guint i = table->n_columns; i < options->n_columns; i++)
    if (options->columns[i] != SL_COLUMN_IGNORED)
      ask (self, _ ("More columns are named than the table has."));
  if (table->header == NULL && options->columns == NULL)
    ask (self,
         _ ("No row names the columns. Add a header such as “Task, WCET, Period”, or say what each column "
            "holds."));
  else if (!self->pasting && table->index[SL_COLUMN_WCET] < 0 && table->index[SL_COLUMN_PAYLOAD] < 0 &&
           table->index[SL_COLUMN_DLC] < 0)
    ask (self, _ ("No column holds the worst-case execution time. Name one “WCET”."));
  else if (!self->pasting && table->index[SL_COLUMN_PERIOD] < 0 && table->index[SL_COLUMN_MIN_GAP] < 0)
    ask (self, _ ("No column holds the period. Name one “Period”."));
}

void
sl_table_import_check_columns (SlTableImport *self)
{
  for (guint i = 0; i < self->table->n_columns; i++)
    check_column (self, i);
}
