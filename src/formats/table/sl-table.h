/* A table of text, split into cells, with its header found and its columns told apart. */
#pragma once

#include "formats/import/sl-importer.h"
#include "formats/table/sl-column.h"

typedef struct
{
  int line;
  GPtrArray *cells; /* char *, up to the last that is not empty */
} SlTableRow;

typedef struct
{
  char delimiter;
  SlTableRow *header; /* or NULL */
  GPtrArray *rows;    /* SlTableRow: those below the header that are not empty */
  guint n_columns;
  SlHeading *headings;
  int index[SL_N_COLUMNS]; /* where each column stands, or -1 */

  /* private */
  char decimal_mark; /* or 0 while the numbers leave it open */
  SlUnit bare_unit;
} SlTable;

/* The options' columns replace the guess. */
SlTable *sl_table_new (SlImporter *importer, const char *text);
void sl_table_free (SlTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlTable, sl_table_free)

/* An empty string where there is nothing. @row may be NULL. */
const char *sl_table_row_at (const SlTableRow *row, guint index);
/* NULL where the cell is empty or there is no such column. */
const char *sl_table_get (const SlTable *table, const SlTableRow *row, SlColumn column);
/* Splits a cell that lists names, which may be quoted. */
GPtrArray *sl_table_split_list (const char *cell);

/* Settles the decimal mark and the importer's unit. A bare time is in @fallback if nothing else names a
 * unit; it may be NULL. */
void sl_table_prepare_times (SlTable *table, SlImporter *importer, const SlUnit *fallback);
/* FALSE where the cell is empty, or after a failure. */
gboolean sl_table_get_time (const SlTable *table, SlImporter *importer, const SlTableRow *row,
                            SlColumn column, SlAmount *amount);
gboolean sl_table_parse_priority (const char *text, gint64 *priority);
/* Positive where the more urgent tasks mostly have the larger numbers, negative where they have the
 * smaller ones, and 0 where there is no telling. The times must be prepared. */
int sl_table_guess_direction (const SlTable *table, SlImporter *importer);
