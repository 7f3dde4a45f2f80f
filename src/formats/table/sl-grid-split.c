/* Text as a grid: CSV and its relatives, Markdown, and columns that blanks set apart. */
#include "formats/table/sl-grid.h"

#include <string.h>

#include "formats/table/sl-heading.h"

/* The delimiter is chosen by this many rows. */
#define SAMPLE_ROWS 60

typedef struct
{
  const char *p;
  const char *delimiters;
  int line;
  int open_quote;
} Splitter;

/* Where a cell stands in its line, in characters. */
typedef struct
{
  glong from, to;
} Extent;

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
  return *self->p == '\0' || *self->p == '\n' || strchr (self->delimiters, *self->p);
}

static gboolean
is_blank (const char *p)
{
  return *p != '\n' && g_unichar_isspace (g_utf8_get_char (p));
}

/* Blanks around a cell do not count, unless they are within its quotes. */
static char *
read_cell (Splitter *self)
{
  GString *cell = g_string_new (NULL);
  gsize kept;

  while (!at_delimiter (self) && is_blank (self->p))
    self->p = g_utf8_next_char (self->p);
  /* A spreadsheet writes ="007" to keep a cell as text. */
  self->p += self->p[0] == '=' && self->p[1] == '"';
  if (*self->p == '"')
    read_quoted (self, cell);
  for (kept = cell->len; !at_delimiter (self); self->p = g_utf8_next_char (self->p))
    {
      self->p += *self->delimiters == '|' && self->p[0] == '\\' && self->p[1] && strchr ("|_*", self->p[1]);
      g_string_append_unichar (cell, g_utf8_get_char (self->p));
      if (!is_blank (self->p))
        kept = cell->len;
    }
  g_string_truncate (cell, kept);
  return g_string_free (cell, FALSE);
}

GPtrArray *
sl_table_split_list (const char *cell, gboolean keep_empty)
{
  Splitter splitter = { cell, ";,|" };
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);

  while (*splitter.p)
    {
      char *name = read_cell (&splitter);

      if (*name || keep_empty)
        g_ptr_array_add (names, name);
      else
        g_free (name);
      splitter.p += *splitter.p != '\0';
    }
  return names;
}

/* Markdown's **bold**, _italics_ and `code`. */
static void
drop_emphasis (char *cell)
{
  gsize length = strlen (cell), n = 0;

  while (2 * n + 2 < length && strchr ("*_`", cell[n]) && cell[n] == cell[length - 1 - n])
    n++;
  memmove (cell, cell + n, length - 2 * n);
  cell[length - 2 * n] = '\0';
}

static SlTableRow *
read_delimited (Splitter *self)
{
  SlTableRow *row = sl_table_row_new (self->line);
  gboolean barred = *self->delimiters == '|';
  guint used = 0;

  for (;; self->p++)
    {
      char *cell = read_cell (self);

      /* An apostrophe keeps a spreadsheet from taking text for a formula. */
      if (cell[0] == '\'' && cell[1] && strchr ("=+-@'", cell[1]))
        memmove (cell, cell + 1, strlen (cell));
      if (barred)
        drop_emphasis (cell);
      g_ptr_array_add (row->cells, cell);
      if (*cell)
        used = row->cells->len;
      if (*self->p == '\0' || *self->p == '\n')
        break;
    }
  g_ptr_array_set_size (row->cells, (int) used);
  return row;
}

/* Whether the single blank at @p is within a cell, as in "WCET (ms)" and "5 ms". */
static gboolean
blank_binds (const char *p)
{
  g_autofree char *next = g_strndup (p + 1, strcspn (p + 1, " \t\n"));
  SlMeasure measure;

  return *next == '(' || *next == '[' ||
         (g_ascii_isdigit (p[-1]) && sl_measure_split (next, &measure) && !*next);
}

/* With @wide, it takes two blanks or a tab to end a cell. */
static SlTableRow *
read_spaced (Splitter *self, gboolean wide, GArray *extents)
{
  SlTableRow *row = sl_table_row_new (self->line);
  glong place = 0;

  while (*self->p && *self->p != '\n')
    {
      g_autoptr (GString) cell = g_string_new (NULL);
      gboolean bracketed = FALSE;
      Extent extent = { place };

      if (is_blank (self->p))
        {
          place = *self->p == '\t' ? place / 8 * 8 + 8 : place + 1;
          self->p = g_utf8_next_char (self->p);
          continue;
        }
      if (*self->p == '"')
        read_quoted (self, cell);
      for (; *self->p && *self->p != '\n'; self->p = g_utf8_next_char (self->p))
        {
          if (is_blank (self->p) && (*self->p == '\t' || is_blank (g_utf8_next_char (self->p)) ||
                                     !(wide || bracketed || (*self->p == ' ' && blank_binds (self->p)))))
            break;
          bracketed = *self->p == '(' || *self->p == '[' || (bracketed && *self->p != ')' && *self->p != ']');
          g_string_append_unichar (cell, g_utf8_get_char (self->p));
        }
      place += g_utf8_strlen (cell->str, -1);
      extent.to = place;
      g_array_append_val (extents, extent);
      g_ptr_array_add (row->cells, g_strdup (g_strchomp (cell->str)));
    }
  return row;
}

/* Puts each cell of a short row under the header that it stands under. */
static void
align (SlTableRow *row, const GArray *extents, const GArray *header)
{
  g_autofree guint *columns = g_new (guint, row->cells->len);
  guint column = 0;

  for (guint i = 0; i < row->cells->len; i++, column++)
    {
      const Extent *cell = &g_array_index (extents, Extent, i);

      while (column < header->len && g_array_index (header, Extent, column).to <= cell->from)
        column++;
      row->shifted |= column >= header->len || g_array_index (header, Extent, column).from >= cell->to;
      /* A cell that is left out leaves a gap. */
      row->shifted |= i > 0 && column > columns[i - 1] + 1 && cell->from - cell[-1].to < 3;
      columns[i] = column;
    }
  for (guint i = 0, n = row->cells->len, at = 0; i < n && !row->shifted; i++, at++)
    for (; at < columns[i]; at++)
      g_ptr_array_insert (row->cells, (int) at, g_strdup (""));
}

/* Whether a number that only the narrow reading finds is part of a name, as in "Sensor 1": it stands wholly
 * under the first header, and at least two more cells stand each under one of its own. */
static gboolean
has_numbered_name (const GArray *wide, const GArray *narrow, const GArray *header)
{
  const Extent *cells = (Extent *) wide->data, *headers = (Extent *) header->data;
  guint n_behind = 0, column = 1;

  if (wide->len < 3 || header->len < 2 || cells[0].to >= headers[1].from)
    return FALSE;
  for (guint i = 0; i < narrow->len; i++)
    n_behind += g_array_index (narrow, Extent, i).from >= cells[0].to;
  for (guint i = 1; i < wide->len; i++, column++)
    {
      while (column < header->len && headers[column].to <= cells[i].from)
        column++;
      if (column >= header->len || headers[column].from >= cells[i].to || (i == 1 && column > 1))
        return FALSE;
    }
  return n_behind == wide->len - 1;
}

/* Names may have blanks in them, and numbers may have only one between them, so both ways are tried. */
static SlTableRow *
read_below (Splitter *self, const GArray *header)
{
  g_autoptr (GArray) extents = g_array_new (FALSE, FALSE, sizeof (Extent));
  g_autoptr (GArray) narrow_extents = g_array_new (FALSE, FALSE, sizeof (Extent));
  Splitter other = *self;
  SlTableRow *wide = read_spaced (self, TRUE, extents), *narrow = read_spaced (&other, FALSE, narrow_extents);
  gboolean split = wide->cells->len != header->len && narrow->cells->len <= header->len &&
                   sl_table_row_count_numbers (narrow) > sl_table_row_count_numbers (wide) &&
                   !has_numbered_name (extents, narrow_extents, header);
  SlTableRow *row = split ? narrow : wide;

  sl_table_row_free (split ? wide : narrow);
  if (split)
    *self = other;
  if (row->cells->len > 1 && row->cells->len < header->len)
    align (row, split ? narrow_extents : extents, header);
  return row;
}

/* A line that is only drawn, like "|---|:-:|" or "=====". */
static gboolean
is_rule (const SlTableRow *row)
{
  for (guint i = 0; i < row->cells->len; i++)
    if (((char *) row->cells->pdata[i])[strspn (row->cells->pdata[i], "-=:_+ ")] != '\0')
      return FALSE;
  return TRUE;
}

/* In Markdown, a bar before every row is only a frame. */
static void
drop_frame (SlGrid *grid)
{
  SlTableRow **rows = (SlTableRow **) grid->rows->pdata;

  for (guint r = 0; r < grid->rows->len; r++)
    if (rows[r]->cells->len > 2 && *sl_table_row_at (rows[r], 0))
      return;
  for (guint r = 0; r < grid->rows->len; r++)
    if (*sl_table_row_at (rows[r], 0) == '\0')
      g_ptr_array_remove_index (rows[r]->cells, 0);
}

typedef struct
{
  const char *delimiter;
  gboolean wide;
  gboolean remarked; /* the header is a remark, after a "#" */
} Dialect;

/* Among blanks, the rows after the one at @header are fitted to it. */
static SlGrid *
read_grid (const char *text, const Dialect *dialect, guint limit, int header)
{
  SlGrid *grid = sl_grid_new (*dialect->delimiter);
  Splitter splitter = { text, dialect->delimiter, 1 };
  g_autoptr (GArray) extents = g_array_new (FALSE, FALSE, sizeof (Extent));

  while (*splitter.p && grid->rows->len < limit)
    {
      SlTableRow *row;

      if (grid->delimiter != ' ')
        row = read_delimited (&splitter);
      else if (header >= 0 && (int) grid->rows->len > header)
        row = read_below (&splitter, extents);
      else
        {
          splitter.p += dialect->remarked && *splitter.p == '#';
          row = read_spaced (&splitter, dialect->wide, g_array_set_size (extents, 0));
        }
      splitter.line++;
      splitter.p += *splitter.p == '\n';
      if (is_rule (row))
        sl_table_row_free (row);
      else
        g_ptr_array_add (grid->rows, row);
    }
  if (grid->delimiter == '|')
    drop_frame (grid);
  grid->open_quote = splitter.open_quote;
  return grid;
}

/* How well the rows go with the header, or with each other: by the numbers that stand in a column. */
static guint
count_fit (const SlGrid *grid)
{
  const SlTableRow *model = grid->rows->pdata[grid->header >= 0 ? (guint) grid->header : grid->rows->len / 2];
  guint fit = 0;

  for (guint r = (guint) (grid->header + 1); r < grid->rows->len; r++)
    {
      const SlTableRow *row = grid->rows->pdata[r];
      gboolean fits = row->cells->len > 1 && (grid->delimiter == ' ' ? row->cells->len == model->cells->len
                                                                     : row->cells->len <= model->cells->len);

      for (guint i = 0; i < row->cells->len && grid->score > 0; i++)
        fits &= !g_ascii_isdigit (*sl_table_row_at (row, i)) || *sl_table_row_at (model, i);
      fit += fits ? sl_table_row_count_numbers (row) : 0;
    }
  return fit;
}

static SlGrid *
sample (const char *text, const Dialect *dialect)
{
  g_autoptr (SlGrid) first = read_grid (text, dialect, SAMPLE_ROWS, -1);
  SlGrid *grid;

  sl_grid_find_header (first);
  if (first->delimiter != ' ' || first->header < 0)
    return g_steal_pointer (&first);
  grid = read_grid (text, dialect, SAMPLE_ROWS, first->header);
  grid->header = first->header;
  grid->score = first->score;
  return grid;
}

static guint
count_headers (const SlGrid *grid)
{
  return ((const SlTableRow *) grid->rows->pdata[grid->header])->cells->len;
}

static gboolean
is_better (const SlGrid *grid, const SlGrid *best)
{
  gboolean spaced = grid->delimiter == ' ';

  if (grid->rows->len == 0)
    return FALSE;
  /* Without known names, prose would pass for a table but for its lack of numbers. */
  if (grid->score == 0 && count_fit (grid) < (spaced ? MAX (2, grid->rows->len) : 1))
    return FALSE;
  if (best == NULL)
    return TRUE;
  if (spaced && best->score > 0 && !g_ascii_isspace (best->delimiter))
    return FALSE;
  if (grid->score != best->score)
    return grid->score > best->score;
  /* More cells that name no more columns are pieces of headers, like those of "Task name". */
  if (spaced && best->delimiter == ' ' && grid->score > 0 && count_fit (best) > 0 &&
      count_headers (grid) > count_headers (best))
    return FALSE;
  return count_fit (grid) > count_fit (best);
}

SlGrid *
sl_grid_split (const char *text, guint limit)
{
  static const Dialect dialects[] = {
    { "\t" }, { ";" }, { "," }, { "|" }, { " ", TRUE }, { " ", FALSE }, { " ", FALSE, TRUE }
  };
  g_autoptr (SlGrid) best = NULL;
  const Dialect *chosen = NULL;
  SlGrid *grid;

  for (guint i = 0; i < G_N_ELEMENTS (dialects); i++)
    {
      g_autoptr (SlGrid) candidate = sample (text, &dialects[i]);

      if (!is_better (candidate, best))
        continue;
      g_clear_pointer (&best, sl_grid_free);
      best = g_steal_pointer (&candidate);
      chosen = &dialects[i];
    }
  if (best == NULL || limit <= SAMPLE_ROWS)
    return g_steal_pointer (&best);
  grid = read_grid (text, chosen, limit, best->header);
  grid->header = best->header;
  grid->score = best->score;
  return grid;
}
