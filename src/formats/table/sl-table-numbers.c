/* The numbers in a table's cells, with decimal commas, grouped digits and units. */
#include "formats/table/sl-table.h"

#include <string.h>

typedef struct
{
  char *digits; /* without blanks and the unit; NULL for an empty cell */
  gboolean has_unit, hertz;
  SlUnit unit;
} Number;

static void
clear_number (Number *number)
{
  g_free (number->digits);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Number, clear_number)

/* Blanks and apostrophes may group digits by three; anywhere else they make the cell no number. */
static char *
drop_blanks (const char *cell)
{
  g_autofree char *plain = g_utf8_normalize (cell, -1, G_NORMALIZE_NFKC);
  GString *text = g_string_new (NULL);

  for (const char *p = plain; *p; p = g_utf8_next_char (p))
    {
      gunichar c = g_utf8_get_char (p);
      gsize digits = strspn (g_utf8_next_char (p), "0123456789");
      gboolean groups = g_unichar_isspace (c) || c == '\'' || c == 0x2019 || c == '_';

      if (!groups || (text->len > 0 && digits != 0 && digits != 3))
        g_string_append_unichar (text, c);
    }
  return g_string_free (text, FALSE);
}

static Number
split_number (const SlTable *table, const SlTableRow *row, SlColumn column)
{
  const char *cell = sl_table_get (table, row, column);
  const char *row_unit = sl_table_get (table, row, SL_COLUMN_UNIT);
  g_autofree char *unit_word = row_unit ? sl_word_fold (row_unit) : NULL;
  const SlHeading *heading;
  Number number = { 0 };
  gsize length;

  /* A dash means that there is none, but a question mark that it is not known. */
  if (cell == NULL || (sl_word_is (cell, "  na none null nan ") && !strchr (cell, '?')))
    return number;
  heading = &table->headings[table->index[column]];
  number = (Number){ drop_blanks (cell), heading->has_unit, heading->hertz, heading->unit };
  length = strlen (number.digits);
  if (column == SL_COLUMN_PERIOD && length > 2 && g_ascii_strcasecmp (number.digits + length - 2, "hz") == 0)
    {
      number.digits[length - 2] = '\0';
      number.hertz = TRUE;
    }
  else if (sl_unit_split (number.digits, &number.unit))
    {
      number.has_unit = TRUE;
      number.hertz = FALSE;
    }
  else if (!number.has_unit && unit_word)
    number.has_unit = sl_unit_split (unit_word, &number.unit);
  if (number.hertz)
    number = (Number){ number.digits, TRUE, TRUE, SL_UNIT_S };
  return number;
}

static char
other_mark (char mark)
{
  return mark == '.' ? ',' : '.';
}

/* Like "12,345,678", up to the decimal mark. */
static gboolean
is_grouped (const char *digits, char group)
{
  gsize lead = strspn (digits, "0123456789");
  const char *p = digits + lead;

  if (lead < 1 || lead > 3 || *digits == '0' || *p != group)
    return FALSE;
  while (*p == group && strspn (p + 1, "0123456789") == 3)
    p += 4;
  return *p == '\0' || *p == other_mark (group);
}

/* The decimal mark that the number proves, or 0. */
static char
proven_mark (const char *digits)
{
  const char *first = strpbrk (digits, ".,");

  if (first == NULL)
    return '\0';
  if (!is_grouped (digits, *first))
    return *first;
  return strpbrk (first + 1, ".,") ? other_mark (*first) : '\0';
}

/* With no proof, a number like 1,250 is read as the table's delimiter suggests, if it does. */
static void
settle_doubtful_mark (SlTable *table, SlImporter *importer, const char *cell, int line)
{
  char mark = *strpbrk (cell, ".,");
  g_autofree char *message = NULL;

  importer->report->doubtful_mark = TRUE;
  if (table->delimiter == ';' ? mark == ',' : mark == '.')
    {
      table->decimal_mark = mark;
      sl_importer_warn (importer, line, _ ("“%s” is read as a number with decimals, not with thousands."),
                        cell);
    }
  else if (table->delimiter == ',')
    {
      table->decimal_mark = '.';
      sl_importer_warn (importer, line, _ ("“%s” is read as a number with thousands, not with decimals."),
                        cell);
    }
  else
    {
      message =
          g_strdup_printf (_ ("“%s” may have decimals or thousands. Say which the decimal mark is."), cell);
      sl_importer_fail_with (importer, SL_ERROR_NEEDS_INPUT, line, message);
    }
}

typedef struct
{
  guint units; /* a bit for each that is named */
  const char *bare, *doubtful;
  int bare_line, doubtful_line;
} Survey;

static void
survey_cell (SlTable *table, Survey *survey, const SlTableRow *row, SlColumn column)
{
  g_auto (Number) number = split_number (table, row, column);

  if (number.digits == NULL)
    return;
  if (number.has_unit)
    survey->units |= 1U << number.unit;
  else if (survey->bare == NULL && strpbrk (number.digits, "123456789"))
    {
      survey->bare = sl_table_get (table, row, column);
      survey->bare_line = row->line;
    }
  if (table->decimal_mark == '\0')
    table->decimal_mark = proven_mark (number.digits);
  if (survey->doubtful == NULL && strpbrk (number.digits, ".,"))
    {
      survey->doubtful = sl_table_get (table, row, column);
      survey->doubtful_line = row->line;
    }
}

static void
settle_units (SlTable *table, SlImporter *importer, const Survey *survey, const SlUnit *fallback)
{
  const guint ticks = 1U << SL_UNIT_TICKS;
  guint units = survey->units;
  g_autofree char *message = NULL;

  importer->report->lacks_unit = survey->bare != NULL;
  if (importer->options->has_unit)
    table->bare_unit = importer->options->unit;
  else if (units == 0)
    table->bare_unit = fallback ? *fallback : SL_UNIT_TICKS;
  else
    table->bare_unit = (SlUnit) g_bit_nth_lsf (units, -1);

  if (survey->bare && units != 0 && !importer->options->has_unit)
    {
      message = g_strdup_printf (_ ("“%s” has no unit, and the table uses several. Say which it is in."),
                                 survey->bare);
      if (units & (units - 1))
        sl_importer_fail_with (importer, SL_ERROR_NEEDS_INPUT, survey->bare_line, message);
      else
        sl_importer_warn (importer, survey->bare_line,
                          _ ("Times with no unit are read as %s, like the others."),
                          sl_unit_to_string (table->bare_unit));
    }

  if (survey->bare || units == 0)
    units |= 1U << table->bare_unit;
  importer->unit = (SlUnit) g_bit_nth_lsf (units, -1);
  if (fallback)
    units |= 1U << *fallback;
  if ((units & ticks) && units != ticks)
    sl_importer_fail (importer, table->header ? table->header->line : 1,
                      _ ("Ticks or cycles cannot be converted to a unit of time. Use one or the other."));
}

void
sl_table_prepare_times (SlTable *table, SlImporter *importer, const SlUnit *fallback)
{
  Survey survey = { 0 };

  table->decimal_mark = importer->options->decimal_mark;
  for (int column = 0; column < SL_N_COLUMNS; column++)
    {
      int index = table->index[column];

      if (index < 0 || !sl_column_is_time ((SlColumn) column))
        continue;
      if (table->headings[index].odd_unit)
        sl_importer_fail (importer, table->header->line,
                          _ ("The unit of “%s” must be ns, µs, ms, s or ticks."),
                          sl_table_row_at (table->header, (guint) index));
      if (table->headings[index].has_unit)
        survey.units |= 1U << table->headings[index].unit;
      for (guint r = 0; r < table->rows->len; r++)
        survey_cell (table, &survey, table->rows->pdata[r], (SlColumn) column);
    }
  if (table->decimal_mark == '\0' && survey.doubtful)
    settle_doubtful_mark (table, importer, survey.doubtful, survey.doubtful_line);
  settle_units (table, importer, &survey, fallback);
}

/* Leaves digits and a decimal point. A number that can only be read one way is, whatever the others do. */
static void
make_plain (char *digits, char table_mark)
{
  char mark = proven_mark (digits) ? proven_mark (digits) : table_mark;
  gboolean grouped = is_grouped (digits, other_mark (mark));
  char *out = digits;

  for (const char *p = digits; *p; p++)
    if (*p == mark)
      *out++ = '.';
    else if (!grouped || *p != other_mark (mark))
      *out++ = *p;
  *out = '\0';
}

gboolean
sl_table_get_time (const SlTable *table, SlImporter *importer, const SlTableRow *row, SlColumn column,
                   SlAmount *amount)
{
  g_auto (Number) number = split_number (table, row, column);
  gboolean up = column == SL_COLUMN_WCET || column == SL_COLUMN_JITTER || column == SL_COLUMN_BLOCKING;

  if (number.digits == NULL)
    return FALSE;
  make_plain (number.digits, table->decimal_mark ? table->decimal_mark : '.');
  if (!sl_amount_parse (number.digits, sl_unit_shift (number.has_unit ? number.unit : table->bare_unit),
                        up || number.hertz ? SL_ROUND_UP : SL_ROUND_DOWN, amount))
    return sl_importer_fail (importer, row->line,
                             _ ("“%s” under “%s” is not a time of 0 or more, such as “2.5” or “2.5 ms”."),
                             sl_table_get (table, row, column), sl_column_get_label (column));
  if (number.hertz)
    *amount = sl_amount_divide (SL_AMOUNT_ONE, *amount, SL_ROUND_DOWN);
  return TRUE;
}

gboolean
sl_table_parse_priority (const char *text, gint64 *priority)
{
  g_autofree char *digits = drop_blanks (text);

  make_plain (digits, strchr (digits, ',') ? '.' : ',');
  return sl_amount_parse_integer (digits, priority);
}

typedef struct
{
  SlAmount deadline;
  const char *pe;
  gint64 priority;
} Urgency;

static int
compare_urgency (gconstpointer a, gconstpointer b)
{
  const Urgency *first = a, *second = b;
  int order = g_strcmp0 (first->pe, second->pe);

  return order ? order : (first->deadline > second->deadline) - (first->deadline < second->deadline);
}

int
sl_table_guess_direction (const SlTable *table, SlImporter *importer)
{
  g_autoptr (GArray) tasks = g_array_new (FALSE, FALSE, sizeof (Urgency));
  int larger = 0, smaller = 0;

  for (guint r = 0; r < table->rows->len; r++)
    {
      const SlTableRow *row = table->rows->pdata[r];
      const char *priority = sl_table_get (table, row, SL_COLUMN_PRIORITY);
      Urgency task = { .pe = sl_table_get (table, row, SL_COLUMN_PE) };

      if (priority && sl_table_parse_priority (priority, &task.priority) &&
          (sl_table_get_time (table, importer, row, SL_COLUMN_DEADLINE, &task.deadline) ||
           sl_table_get_time (table, importer, row, SL_COLUMN_PERIOD, &task.deadline)))
        g_array_append_val (tasks, task);
    }
  g_array_sort (tasks, compare_urgency);

  /* Pairs at doubling distances see the trend through ties, without comparing all with all. */
  for (guint distance = 1; distance < tasks->len; distance *= 2)
    for (guint i = distance; i < tasks->len; i++)
      {
        const Urgency *urgent = &g_array_index (tasks, Urgency, i - distance);
        const Urgency *relaxed = &g_array_index (tasks, Urgency, i);

        if (g_strcmp0 (urgent->pe, relaxed->pe) == 0 && urgent->deadline < relaxed->deadline)
          {
            larger += urgent->priority > relaxed->priority;
            smaller += urgent->priority < relaxed->priority;
          }
      }
  return (2 * larger > 3 * smaller) - (2 * smaller > 3 * larger);
}
