#include "formats/table/sl-grid.h"

#include <string.h>

#include "formats/table/sl-heading.h"

/* How far down the header is looked for, and how far to the right. */
#define MAX_TITLE_ROWS 50
#define MAX_SCORED_CELLS 100
/* One name that is understood, and one that is at least partly. */
#define LEAST_SCORE 3

SlTableRow *
sl_table_row_new (int line)
{
  SlTableRow *row = g_new0 (SlTableRow, 1);

  row->line = line;
  row->cells = g_ptr_array_new_with_free_func (g_free);
  return row;
}

void
sl_table_row_free (SlTableRow *row)
{
  g_ptr_array_unref (row->cells);
  g_clear_pointer (&row->typed, g_byte_array_unref);
  g_free (row);
}

const char *
sl_table_row_at (const SlTableRow *row, guint index)
{
  return row && index < row->cells->len ? row->cells->pdata[index] : "";
}

guint
sl_table_row_count_numbers (const SlTableRow *row)
{
  guint count = 0;

  for (guint i = 0; i < row->cells->len; i++)
    {
      g_autofree char *text = g_strdup (row->cells->pdata[i]);
      gboolean hex = g_ascii_strncasecmp (text, "0x", 2) == 0;
      SlMeasure measure;
      gsize length;

      sl_measure_split (text, &measure);
      length = strlen (g_strchomp (text));
      count += hex ||
               (length > 0 && strspn (text, "0123456789.,") == length && g_ascii_isdigit (text[length - 1]));
    }
  return count;
}

SlGrid *
sl_grid_new (char delimiter)
{
  SlGrid *grid = g_new0 (SlGrid, 1);

  grid->rows = g_ptr_array_new_with_free_func ((GDestroyNotify) sl_table_row_free);
  grid->delimiter = delimiter;
  grid->header = -1;
  return grid;
}

void
sl_grid_free (SlGrid *grid)
{
  g_clear_pointer (&grid->rows, g_ptr_array_unref);
  g_free (grid);
}

/* By how many different columns the row names, or no more than @to_beat. A row with numbers in it is data. */
static int
score_header (const SlTableRow *row, int to_beat)
{
  gboolean seen[SL_N_COLUMNS] = { [SL_COLUMN_IGNORED] = TRUE };
  guint n = MIN (row->cells->len, MAX_SCORED_CELLS);
  int score = 0;

  /* It starts at the most that it can be, and falls with each cell that is no new name. */
  for (guint i = 0; i < n; i++)
    score += g_ascii_isdigit (*sl_table_row_at (row, i)) ? -2 : 2;
  for (guint i = 0; i < n && score > to_beat; i++)
    if (!g_ascii_isdigit (*sl_table_row_at (row, i)))
      {
        g_auto (SlHeading) heading = sl_heading_parse (sl_table_row_at (row, i));

        score -= seen[heading.column] ? 2 : heading.unclear != NULL;
        seen[heading.column] = TRUE;
      }
  return score;
}

/* Words in another language: the first row without a number that is as wide as the first with some. */
static int
find_foreign_header (const SlGrid *grid)
{
  guint data = 0;

  while (data < MIN (grid->rows->len, MAX_TITLE_ROWS) &&
         (sl_table_row_count_numbers (grid->rows->pdata[data]) == 0 ||
          ((SlTableRow *) grid->rows->pdata[data])->cells->len < 2))
    data++;
  for (guint r = 0; r < data && data < grid->rows->len; r++)
    if (((SlTableRow *) grid->rows->pdata[r])->cells->len >=
        ((SlTableRow *) grid->rows->pdata[data])->cells->len)
      return (int) r;
  return -1;
}

void
sl_grid_find_header (SlGrid *grid)
{
  int best = LEAST_SCORE - 1;

  grid->score = 0;
  for (guint r = 0; r < MIN (grid->rows->len, MAX_TITLE_ROWS); r++)
    {
      const SlTableRow *row = grid->rows->pdata[r];
      /* Any sentence has blanks between its words, so there most of them must be names. */
      int to_beat = MAX (best, grid->delimiter == ' ' ? (int) row->cells->len : 0);
      int score = score_header (row, to_beat);

      if (score > to_beat)
        {
          grid->score = best = score;
          grid->header = (int) r;
        }
    }
  if (grid->score == 0)
    grid->header = find_foreign_header (grid);
}
