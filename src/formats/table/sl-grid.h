/* Rows of cells, from text or from a sheet of a workbook, and the search for their header. */
#pragma once

#include <glib.h>

typedef struct
{
  int line;
  GPtrArray *cells;  /* char *, up to the last that is not empty */
  GByteArray *typed; /* for each cell, whether a workbook holds it as a number; NULL for text */
  gboolean shifted;  /* it has too few cells between its blanks, and nothing tells which are missing */
} SlTableRow;

typedef struct
{
  GPtrArray *rows; /* SlTableRow: those that are not empty */
  char delimiter;  /* a blank stands for any, and 0 for a workbook */
  int header;      /* the index of its row, or -1 */
  int score;       /* above 0 where the header has known names */
  int open_quote;  /* the line of a quote that is never closed, or 0 */
} SlGrid;

SlTableRow *sl_table_row_new (int line);
void sl_table_row_free (SlTableRow *row);
/* An empty string where there is nothing. @row may be NULL. */
const char *sl_table_row_at (const SlTableRow *row, guint index);
guint sl_table_row_count_numbers (const SlTableRow *row);

SlGrid *sl_grid_new (char delimiter);
void sl_grid_free (SlGrid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlGrid, sl_grid_free)
void sl_grid_find_header (SlGrid *grid);

/* Splits up to @limit rows at the delimiter that fits best. NULL if the text is no table. */
SlGrid *sl_grid_split (const char *text, guint limit);
/* Splits a cell that lists names, which may be quoted. With @keep_empty, every place counts. */
GPtrArray *sl_table_split_list (const char *cell, gboolean keep_empty);
