#include "formats/table/sl-table.h"

#include <string.h>

/* How far down the header is looked for, and how far to the right. */
#define MAX_TITLE_ROWS 50
#define MAX_COLUMNS 500

typedef struct
{
  const char *p;
  const char *delimiters;
  int line;
  int open_quote; /* the line of a quote that is never closed, or 0 */
} Splitter;

static void
free_row (gpointer data)
{
  SlTableRow *row = data;

  g_ptr_array_unref (row->cells);
  g_free (row);
}

const char *
sl_table_row_at (const SlTableRow *row, guint index)
{
  return row && index < row->cells->len ? row->cells->pdata[index] : "";
}

const char *
sl_table_get (const SlTable *table, const SlTableRow *row, SlColumn column)
{
  const char *cell = table->index[column] < 0 ? "" : sl_table_row_at (row, (guint) table->index[column]);

  return *cell ? cell : NULL;
}

static void
read_quoted (Splitter *self, GString *cell)
{
  int line = self->line;

  for (self->p++; *self->p && (*self->p != '"' || self->p[1] == '"'); self->p++)
    {
      self->p += *self->p == '"';
      self->line += *self->p == '\n';
      g_string_append_c (cell, *self->p);
    }
  if (*self->p)
    self->p++;
  else
    self->open_quote = line;
}

static gboolean
at_delimiter (const Splitter *self)
{
  /* Among spaces, "WCET (ms)" is one header. */
  if (*self->p == ' ' && (self->p[1] == '(' || self->p[1] == '['))
    return FALSE;
  return *self->p == '\0' || *self->p == '\n' || strchr (self->delimiters, *self->p);
}

static gboolean
is_blank (const char *p)
{
  return g_unichar_isspace (g_utf8_get_char (p));
}

/* Blanks around a cell do not count, unless they are within its quotes. */
static char *
read_cell (Splitter *self)
{
  GString *cell = g_string_new (NULL);
  gsize kept;

  while (*self->p == ' ' || (!at_delimiter (self) && is_blank (self->p)))
    self->p = g_utf8_next_char (self->p);
  /* A spreadsheet writes ="007" to keep a cell as text. */
  self->p += self->p[0] == '=' && self->p[1] == '"';
  if (*self->p == '"')
    read_quoted (self, cell);
  for (kept = cell->len; !at_delimiter (self); self->p = g_utf8_next_char (self->p))
    {
      g_string_append_unichar (cell, g_utf8_get_char (self->p));
      if (!is_blank (self->p))
        kept = cell->len;
    }
  g_string_truncate (cell, kept);
  return g_string_free (cell, FALSE);
}

static SlTableRow *
read_row (Splitter *self)
{
  SlTableRow *row = g_new (SlTableRow, 1);
  guint used = 0;

  *row = (SlTableRow){ self->line, g_ptr_array_new_with_free_func (g_free) };
  for (;; self->p++)
    {
      char *cell = read_cell (self);

      /* An apostrophe keeps a spreadsheet from taking text for a formula. */
      if (cell[0] == '\'' && cell[1] && strchr ("=+-@'", cell[1]))
        memmove (cell, cell + 1, strlen (cell));
      g_ptr_array_add (row->cells, cell);
      if (*cell)
        used = row->cells->len;
      if (*self->p == '\0' || *self->p == '\n')
        break;
    }
  self->line++;
  self->p += *self->p == '\n';
  g_ptr_array_set_size (row->cells, (int) used);
  return row;
}

static GPtrArray *
read_rows (Splitter *self, guint limit)
{
  GPtrArray *rows = g_ptr_array_new_with_free_func (free_row);

  while (*self->p && rows->len < limit)
    {
      SlTableRow *row = read_row (self);

      if (row->cells->len > 0)
        g_ptr_array_add (rows, row);
      else
        free_row (row);
    }
  return rows;
}

GPtrArray *
sl_table_split_list (const char *cell)
{
  Splitter splitter = { cell, ";,|" };
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);

  while (*splitter.p)
    {
      char *name = read_cell (&splitter);

      if (*name)
        g_ptr_array_add (names, name);
      else
        g_free (name);
      splitter.p += *splitter.p != '\0';
    }
  return names;
}

/* How many different columns the row names. A row with numbers in it is data. */
static int
score_header (const SlTableRow *row)
{
  guint64 seen = 0;
  int numbers = 0;

  for (guint i = 0; i < MIN (row->cells->len, MAX_COLUMNS); i++)
    {
      const char *cell = row->cells->pdata[i];

      if (g_ascii_isdigit (*cell))
        numbers++;
      else
        seen |= G_GUINT64_CONSTANT (1) << sl_column_from_header (cell);
    }
  return __builtin_popcountll (seen >> 1) - numbers;
}

/* Returns the delimiter, or NULL if the text is no table. @header is a row's index, or -1. */
static const char *
find_header (const char *text, int *header)
{
  static const char *const candidates[] = { "\t", ";", ",", "|", " " };
  const char *best = NULL, *without_header = NULL;
  int best_score = 1;

  *header = -1;
  for (guint c = 0; c < G_N_ELEMENTS (candidates); c++)
    {
      Splitter splitter = { text, candidates[c], 1 };
      g_autoptr (GPtrArray) rows = read_rows (&splitter, MAX_TITLE_ROWS);
      gboolean prose = *candidates[c] == ' ';

      for (guint r = 0; r < rows->len && !(prose && best && *best != ' '); r++)
        {
          const SlTableRow *row = rows->pdata[r];
          int score = (int) row->cells->len > best_score ? score_header (row) : 0;

          if (score > best_score && (!prose || (guint) score * 2 > row->cells->len))
            {
              best_score = score;
              best = candidates[c];
              *header = (int) r;
            }
        }
      if (!without_header && !prose && rows->len > 0 &&
          ((SlTableRow *) rows->pdata[rows->len / 2])->cells->len > 1)
        without_header = candidates[c];
    }
  return best ? best : without_header;
}

gboolean
sl_table_recognize (const char *text)
{
  int header;

  return find_header (text, &header) != NULL;
}

static const char *
first_value (const SlTable *table, guint index)
{
  for (guint r = 0; r < table->rows->len; r++)
    if (*sl_table_row_at (table->rows->pdata[r], index))
      return sl_table_row_at (table->rows->pdata[r], index);
  return "";
}

/* Some headers mean different things to different people; the values or the other columns decide. */
static void
settle_vague_heading (SlTable *table, guint index)
{
  const char *header = sl_table_row_at (table->header, index);
  SlHeading *heading = &table->headings[index];
  g_autofree char *value = sl_word_fold (first_value (table, index));

  if (sl_word_is (header, " type tasktype ") && !strstr (value, "periodic") && !strstr (value, "sporadic"))
    heading->column = SL_COLUMN_IGNORED;
  else if (sl_word_is (header, " resource ") &&
           g_regex_match_simple ("^(cpu|ecu|core|pe|proc|bus|can)", value, 0, 0))
    heading->column = SL_COLUMN_PE;
  else if (sl_word_is (header, " p pi "))
    {
      heading->column = SL_COLUMN_PERIOD;
      for (guint i = 0; i < table->n_columns; i++)
        if (i != index && table->headings[i].column == SL_COLUMN_PERIOD)
          heading->column = SL_COLUMN_PRIORITY;
    }
}

/* A second row of the header may hold the units. */
static void
take_unit_row (SlTable *table)
{
  const SlTableRow *row = table->rows->len > 0 ? table->rows->pdata[0] : NULL;
  gboolean any = FALSE;

  for (int pass = 0; pass < 2; pass++)
    for (guint i = 0; i < table->n_columns; i++)
      {
        g_autofree char *word = sl_word_fold (sl_table_row_at (row, i));
        SlUnit unit;

        if (!sl_column_is_time (table->headings[i].column) || *word == '\0')
          continue;
        if (!sl_unit_split (word, &unit) || *word)
          return;
        any = TRUE;
        if (pass == 1)
          {
            table->headings[i].has_unit = TRUE;
            table->headings[i].unit = unit;
          }
      }
  if (any)
    g_ptr_array_remove_index (table->rows, 0);
}

static void
assign_columns (SlTable *table, const SlImportOptions *options)
{
  table->headings = g_new0 (SlHeading, table->n_columns);
  for (guint i = 0; i < table->n_columns; i++)
    table->headings[i] = sl_heading_parse (sl_table_row_at (table->header, i));
  for (guint i = 0; i < table->n_columns; i++)
    settle_vague_heading (table, i);
  for (guint i = 0; i < table->n_columns && options->columns; i++)
    {
      table->headings[i].column = i < options->n_columns ? options->columns[i] : SL_COLUMN_IGNORED;
      table->headings[i].strength = SL_HEADING_CERTAIN;
    }

  for (guint i = 0; i < table->n_columns; i++)
    {
      int *index = &table->index[table->headings[i].column];

      if (*index < 0 || table->headings[i].strength > table->headings[*index].strength)
        *index = (int) i;
    }
  /* Rivals of equal strength for a time both stay, so that the import can refuse to pick one. */
  for (guint i = 0; i < table->n_columns; i++)
    {
      SlHeading *heading = &table->headings[i];
      int winner = table->index[heading->column];

      if (winner != (int) i && heading->column != SL_COLUMN_UNSUPPORTED &&
          (heading->strength < table->headings[winner].strength || !sl_column_is_time (heading->column)))
        heading->column = SL_COLUMN_IGNORED;
    }
  take_unit_row (table);
}

SlTable *
sl_table_new (SlImporter *importer, const char *text)
{
  SlTable *table = g_new0 (SlTable, 1);
  int header;
  const char *delimiter = find_header (text, &header);
  Splitter splitter = { text, delimiter ? delimiter : "\t", 1 };

  table->delimiter = *splitter.delimiters;
  table->rows = read_rows (&splitter, G_MAXUINT);
  if (splitter.open_quote)
    sl_importer_fail (importer, splitter.open_quote, _ ("A quotation mark is opened and never closed."));
  if (header >= 0)
    {
      table->header = g_ptr_array_steal_index (table->rows, (guint) header);
      g_ptr_array_remove_range (table->rows, 0, (guint) header);
      table->n_columns = table->header->cells->len;
    }
  for (guint r = 0; r < table->rows->len && header < 0; r++)
    table->n_columns = MAX (table->n_columns, ((SlTableRow *) table->rows->pdata[r])->cells->len);
  if (table->n_columns > MAX_COLUMNS)
    sl_importer_fail_with (importer, SL_ERROR_LIMIT, 1, _ ("The table has too many columns."));
  table->n_columns = MIN (table->n_columns, MAX_COLUMNS);

  for (int i = 0; i < SL_N_COLUMNS; i++)
    table->index[i] = -1;
  assign_columns (table, importer->options);
  return table;
}

void
sl_table_free (SlTable *table)
{
  g_clear_pointer (&table->header, free_row);
  g_ptr_array_unref (table->rows);
  g_free (table->headings);
  g_free (table);
}
