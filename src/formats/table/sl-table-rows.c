/* Which rows of a table count. Whatever is passed over and could bear on timing is said. */
#include "formats/table/sl-table-import.h"

#include <string.h>

#define MAX_QUOTED_CHARACTERS 60
#define MAX_CLAUSES 20

static const char *
cell (const SlTableImport *self, const SlTableRow *row, SlColumn column)
{
  return sl_table_get (self->table, row, column);
}

static gboolean
repeats_header (const SlTable *table, const SlTableRow *row)
{
  for (guint i = 0; i < table->n_columns; i++)
    {
      const char *text = sl_table_row_at (row, i), *header = sl_table_row_at (table->header, i);

      /* The header may have been joined with a row of units. */
      if (!g_str_has_prefix (header, text) || !strchr (" ", header[strlen (text)]))
        return FALSE;
    }
  return TRUE;
}

static double
rough_value (const SlTableImport *self, const SlTableRow *row, SlColumn column)
{
  g_autofree char *text = g_strdup (cell (self, row, column));

  return text ? g_ascii_strtod (g_strdelimit (text, ",", '.'), NULL) : 0;
}

static SlColumn
length_column (const SlTableImport *self, const SlTableRow *row)
{
  static const SlColumn columns[] = { SL_COLUMN_WCET, SL_COLUMN_PAYLOAD, SL_COLUMN_DLC };

  for (guint i = 0; i < G_N_ELEMENTS (columns); i++)
    if (sl_table_import_cell (self, row, columns[i]))
      return columns[i];
  return SL_COLUMN_IGNORED;
}

/* What the rows that were kept so far add up to. */
typedef struct
{
  double sums[SL_N_COLUMNS];
  guint n_rows;
} Sums;

static gboolean
adds_up (const SlTableImport *self, const SlTableRow *row, SlColumn column, const Sums *sums, gboolean mean)
{
  double sum = sums->sums[column], value = rough_value (self, row, column);

  return sum > 0 && (G_APPROX_VALUE (sum, value, sum / 1000) ||
                     (mean && G_APPROX_VALUE (sum, value * sums->n_rows, sum / 100)));
}

static gboolean
names_a_sum (const char *text)
{
  g_autofree char *word = sl_word_fold (text);

  return (strstr (word, "sum") &&
          g_regex_match_simple ("(?<!\\pL)sum(me)?(?!\\pL)", text, G_REGEX_CASELESS, 0)) ||
         g_str_has_prefix (text, "Σ") || g_str_has_prefix (text, "∑") ||
         sl_word_has_stem (word,
                           "total gesamt utiliz utilis auslastung overall busload cpuload hyperperiod 합계");
}

/* A task may be named "Sum", and is one if it has a PE and a priority. Anything else that could be a task
 * must really hold the sum of the rows above. */
static gboolean
is_total (const SlTableImport *self, const SlTableRow *row, const Sums *sums, gboolean last)
{
  const char *label = "", *pe = cell (self, row, SL_COLUMN_PE);
  SlColumn length = length_column (self, row);
  gboolean mean;

  for (guint i = 0; i < row->cells->len && (sl_table_is_nothing (label) || g_ascii_isdigit (*label)); i++)
    label = sl_table_row_at (row, i);
  mean = sl_word_is (label, " average avg mean mittelwert ");
  if (!(mean || names_a_sum (label)) || cell (self, row, SL_COLUMN_PE_KIND) ||
      cell (self, row, SL_COLUMN_ACTIVATION) || cell (self, row, SL_COLUMN_PREDECESSORS) ||
      (label == cell (self, row, SL_COLUMN_GRAPH) && cell (self, row, SL_COLUMN_TASK)))
    return FALSE;
  if (length == SL_COLUMN_IGNORED)
    return TRUE;
  if (pe && pe != label && cell (self, row, SL_COLUMN_PRIORITY) && g_ascii_isalpha (*pe))
    return FALSE;
  if (sl_table_import_cell (self, row, SL_COLUMN_PERIOD))
    return last && sums->n_rows > 1 && adds_up (self, row, length, sums, mean);
  return adds_up (self, row, length, sums, mean) || sl_word_is (label, " total totals sum summe gesamt ");
}

/* The row as it is quoted to the user. */
static char *
quote (const SlTableRow *row)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < row->cells->len && text->len < 4 * MAX_QUOTED_CHARACTERS; i++)
    if (*sl_table_row_at (row, i))
      g_string_append_printf (text, "%s%s", text->len ? " " : "", sl_table_row_at (row, i));
  g_strdelimit (text->str, "\n", ' ');
  if (g_utf8_strlen (text->str, -1) <= MAX_QUOTED_CHARACTERS)
    return g_strdup (text->str);
  *g_utf8_offset_to_pointer (text->str, MAX_QUOTED_CHARACTERS) = '\0';
  return g_strconcat (text->str, "…", NULL);
}

static gboolean
speaks_of_timing (const SlTableRow *row)
{
  for (guint i = 0; i < row->cells->len; i++)
    if (g_regex_match_simple (
            "preempt|prio|edf|jitter|overhead|switch|block|lock|deadline|offset|schedul|bit|baud|"
            "scale|factor|unit|second|(?<!\\pL)([mnuµμ]s(ec)?|hz|[km]hz|ticks?|cycles)(?!\\pL)",
            row->cells->pdata[i], G_REGEX_CASELESS, 0))
      return TRUE;
  return FALSE;
}

/* A remark like "Note: 1 is the highest priority" stands in for a header that does not say so. */
static gboolean
take_direction (SlTable *table, const SlTableRow *row)
{
  int index = table->index[SL_COLUMN_PRIORITY];
  SlHeading *heading = index >= 0 ? &table->headings[index] : NULL;
  g_autoptr (GString) text = g_string_new (NULL);
  g_auto (GStrv) clauses = NULL;

  if (heading == NULL || heading->direction != 0 || heading->anchor_rank != 0)
    return FALSE;
  for (guint i = 0; i < row->cells->len; i++)
    g_string_append_printf (text, "%s%c", sl_table_row_at (row, i), table->delimiter == ' ' ? ' ' : ';');
  if (!g_regex_match_simple ("prio", text->str, G_REGEX_CASELESS, 0))
    return FALSE;
  clauses = g_strsplit_set (text->str, ",;.:()[]#*\n", MAX_CLAUSES);
  for (char **clause = clauses; *clause; clause++)
    {
      g_autofree char *header = g_strdup_printf ("Priority (%s)", *clause);
      g_auto (SlHeading) said = sl_heading_parse_as (header, SL_COLUMN_PRIORITY);

      if (said.unclear || (said.direction == 0 && said.anchor_rank == 0))
        continue;
      heading->direction = said.direction;
      heading->anchor_rank = said.anchor_rank;
      heading->anchor = said.anchor;
      return TRUE;
    }
  return FALSE;
}

static void
skip (SlTableImport *self, const SlTableRow *row, gboolean matters)
{
  g_autofree char *text = quote (row);

  if (take_direction (self->table, row))
    sl_importer_warn (self->importer, row->line,
                      N_ ("Of the line “%s”, only the way in which priorities run is used."), text);
  else if (matters)
    sl_importer_warn (self->importer, row->line, N_ ("The line “%s” holds no task, and is skipped."), text);
}

static void
check_titles (SlTableImport *self)
{
  for (guint r = 0; r < self->table->titles->len; r++)
    {
      const SlTableRow *row = self->table->titles->pdata[r];
      guint numbers = sl_table_row_count_numbers (row);
      g_autofree char *text = quote (row);

      if (numbers >= 2 && row->cells->len > 2 && *text != '#' && self->table->delimiter != ' ')
        sl_importer_omit (self->importer, row->line,
                          N_ ("The line “%s” stands above the header, and is left out."), text);
      else
        skip (self, row, speaks_of_timing (row) || (numbers >= 2 && *text != '#'));
    }
}

/* Like "U = 0.58", which blanks cut into cells. */
static gboolean
is_result (const SlTableImport *self, const SlTableRow *row)
{
  g_autofree char *text = quote (row);

  return !self->table->exported && (strchr (text, '=') || strstr (text, "≈")) &&
         g_regex_match_simple ("^(U|H|Utili[sz]ation|Hyperperiod) ?[=≈]", text, 0, 0);
}

/* A heading, a remark or a sum among the tasks. Whatever could be a whole task is not. */
static gboolean
drop_decoration (SlTableImport *self, const SlTableRow *row, const Sums *sums, gboolean last)
{
  static const SlColumn alone[] = { SL_COLUMN_PE,     SL_COLUMN_LEFT_OUT, SL_COLUMN_ASSUMED,
                                    SL_COLUMN_SYSTEM, SL_COLUMN_CLOCK,    SL_COLUMN_CHAIN };
  const char *first = NULL, *period = cell (self, row, SL_COLUMN_PERIOD);
  guint filled = 0;
  gboolean ruled = !self->table->exported;

  for (guint i = 0; i < row->cells->len; i++)
    ruled &= sl_table_row_at (row, i)[strspn (sl_table_row_at (row, i), "-")] == '\0';
  for (guint i = 0; i < row->cells->len; i++)
    if (*sl_table_row_at (row, i) && filled++ == 0)
      first = sl_table_row_at (row, i);
  if (first == NULL || ruled || repeats_header (self->table, row))
    return TRUE;
  for (guint i = 0; i < G_N_ELEMENTS (alone); i++)
    if (first == cell (self, row, alone[i]) && (filled == 1 || self->table->exported))
      return FALSE;
  if (is_result (self, row))
    {
      skip (self, row, speaks_of_timing (row));
      return TRUE;
    }
  if (is_total (self, row, sums, last))
    {
      SlColumn length = length_column (self, row);

      skip (self, row, length != SL_COLUMN_IGNORED && (period || !adds_up (self, row, length, sums, FALSE)));
      return TRUE;
    }
  if (cell (self, row, SL_COLUMN_PREDECESSORS) || (period && g_ascii_isdigit (*period) && filled > 1))
    return FALSE;
  if (filled == 1 ? g_ascii_isdigit (*first)
                  : *first != '#' || cell (self, row, SL_COLUMN_SCHEDULING) || self->table->exported ||
                        (cell (self, row, SL_COLUMN_WCET) && self->table->delimiter != ' '))
    return FALSE;
  skip (self, row, *first != '#' || speaks_of_timing (row));
  return TRUE;
}

/* Programs that read their tasks line by line often have the number of them first. */
static gboolean
is_count (const SlTable *table, const SlTableRow *row)
{
  gint64 count;

  return table->rows->len > 1 && row == table->rows->pdata[0] &&
         row->cells->len < ((SlTableRow *) table->rows->pdata[1])->cells->len &&
         sl_table_row_count_numbers (row) == row->cells->len && (row->cells->len == 1 || !table->header) &&
         sl_amount_parse_integer (sl_table_row_at (row, 0), &count) && count == table->rows->len - 1;
}

void
sl_table_import_rows (SlTableImport *self)
{
  SlTable *table = self->table;
  GPtrArray *kept = g_ptr_array_new_with_free_func ((GDestroyNotify) sl_table_row_free);
  gboolean counted = table->rows->len > 0 && is_count (table, table->rows->pdata[0]);
  Sums sums = { 0 };

  check_titles (self);
  for (guint r = 0; r < table->rows->len; r++)
    {
      SlTableRow *row = table->rows->pdata[r];

      if (r == 0 && counted)
        skip (self, row, row->cells->len > 1);
      if ((r == 0 && counted) || drop_decoration (self, row, &sums, r + 1 == table->rows->len))
        {
          sl_table_row_free (row);
          continue;
        }
      if (row->cells->len > table->n_columns)
        sl_importer_fail (self->importer, row->line,
                          _ ("The row has more cells than the header. Put quotes around cells that contain "
                             "“%c”, or name every column."),
                          table->delimiter ? table->delimiter : ' ');
      if (row->shifted)
        sl_importer_warn (
            self->importer, row->line,
            N_ ("Where a row has fewer cells than the header, the last ones are taken to be empty."));
      sums.n_rows++;
      sums.sums[length_column (self, row)] += rough_value (self, row, length_column (self, row));
      sl_table_import_keep (self, row, kept);
    }
  g_ptr_array_set_free_func (table->rows, NULL);
  g_ptr_array_unref (table->rows);
  table->rows = kept;
}
