/* The numbers in a table's cells, with decimal commas, grouped digits and units. */
#include "formats/table/sl-table.h"

#include <string.h>

typedef struct
{
  char *digits; /* without blanks and the unit; NULL for an empty cell */
  SlMeasure measure;
  gboolean typed, least;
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

/* "≥ 20" is a least period, and "< 2" the longest time. The other way round, they would bound nothing. */
static const char *
skip_relation (const char *text, SlColumn column)
{
  gboolean least = column == SL_COLUMN_PERIOD || column == SL_COLUMN_MIN_GAP || column == SL_COLUMN_BCET;
  const char *signs = least ? ">≥" : sl_column_rounds_up (column) || column == SL_COLUMN_DEADLINE ? "<≤" : "";

  if (*text == '\0' || !g_utf8_strchr (signs, -1, g_utf8_get_char (text)))
    return text;
  text = g_utf8_next_char (text);
  return text + strspn (text, "= ");
}

static gboolean
holds_no_time (const char *text, SlColumn column)
{
  if (column == SL_COLUMN_PERIOD && !strpbrk (text, "0123456789") &&
      sl_table_parse_arrival (text) > SL_ARRIVAL_PERIODIC)
    return sl_table_parse_arrival (text) != SL_ARRIVAL_MIXED;
  return sl_table_is_nothing (text) ||
         (column == SL_COLUMN_DEADLINE && sl_word_is (text, " t ti period implicit "));
}

static Number
split_number (const SlTable *table, const SlTableRow *row, SlColumn column, const char *text)
{
  const char *row_unit = sl_table_get (table, row, SL_COLUMN_UNIT), *rest;
  g_autofree char *unit_word = row_unit ? sl_word_fold (row_unit) : NULL;
  guint index = (guint) table->index[column];
  Number number = { 0 };

  if (text == NULL || holds_no_time (text, column))
    return number;
  rest = skip_relation (text, column);
  number = (Number){ drop_blanks (rest), table->headings[index].measure,
                     row->typed && index < row->typed->len && row->typed->data[index], rest != text };
  if (!sl_measure_split (number.digits, &number.measure) && !number.measure.known && unit_word)
    sl_measure_split (unit_word, &number.measure);
  return number;
}

static char **
split_places (const SlTable *table, const SlTableRow *row, SlColumn column)
{
  const char *cell = sl_table_get (table, row, column);
  char **places = g_strsplit (cell ? cell : "", ";", -1);

  for (char **place = places; *place; place++)
    g_strstrip (*place);
  return places;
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
  const char *found = strpbrk (cell, ".,");
  char mark = found ? *found : '.';
  g_autofree char *message = NULL;

  importer->report->doubtful_mark = TRUE;
  if (table->delimiter == ';' ? mark == ',' : mark == '.')
    {
      table->decimal_mark = mark;
      sl_importer_warn (importer, line, N_ ("“%s” is read as a number with decimals, not with thousands."),
                        cell);
    }
  else if (table->delimiter == ',')
    {
      table->decimal_mark = '.';
      sl_importer_warn (importer, line, N_ ("“%s” is read as a number with thousands, not with decimals."),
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
  guint plain; /* those of them that count times one by one, and so may go for bare times too */
  const char *bare, *doubtful;
  int bare_line, doubtful_line;
} Survey;

static void
survey_measure (Survey *survey, const SlMeasure *measure)
{
  if (!measure->known)
    return;
  survey->units |= 1U << measure->unit;
  if (!measure->rate && measure->scale == SL_AMOUNT_ONE)
    survey->plain |= 1U << measure->unit;
}

static void
survey_cell (SlTable *table, Survey *survey, const SlTableRow *row, SlColumn column)
{
  g_auto (GStrv) places = split_places (table, row, column);

  for (char **place = places; *place; place++)
    {
      g_auto (Number) number = split_number (table, row, column, *place);

      if (number.digits == NULL)
        continue;
      survey_measure (survey, &number.measure);
      if (!number.measure.known && survey->bare == NULL && strpbrk (number.digits, "123456789"))
        {
          survey->bare = sl_table_get (table, row, column);
          survey->bare_line = row->line;
        }
      if (number.typed)
        continue;
      if (table->decimal_mark == '\0')
        table->decimal_mark = proven_mark (number.digits);
      if (survey->doubtful == NULL && strpbrk (number.digits, ".,"))
        {
          survey->doubtful = sl_table_get (table, row, column);
          survey->doubtful_line = row->line;
        }
    }
}

static void
settle_units (SlTable *table, SlImporter *importer, const Survey *survey, const SlUnit *fallback)
{
  const guint ticks = 1U << SL_UNIT_TICKS;
  guint units = survey->units, plain = survey->plain;
  g_autofree char *message = NULL;

  importer->report->lacks_unit = survey->bare != NULL;
  if (importer->options->has_unit)
    table->bare_unit = importer->options->unit;
  else if (units == 0)
    table->bare_unit = fallback ? *fallback : SL_UNIT_TICKS;
  else
    table->bare_unit = (SlUnit) g_bit_nth_lsf (plain ? plain : units, -1);

  if (survey->bare && units != 0 && !importer->options->has_unit)
    {
      message = g_strdup_printf (_ ("“%s” has no unit, and the other times do not tell. Say which it is in."),
                                 survey->bare);
      if (plain == 0 || (plain & (plain - 1)))
        sl_importer_fail_with (importer, SL_ERROR_NEEDS_INPUT, survey->bare_line, message);
      else
        sl_importer_warn (importer, survey->bare_line,
                          N_ ("Times with no unit are read as %s, like the others."),
                          sl_unit_to_string (table->bare_unit));
    }

  if (survey->bare || units == 0)
    units |= 1U << table->bare_unit;
  importer->unit = (SlUnit) g_bit_nth_lsf (units, -1);
  if (fallback)
    units |= 1U << *fallback;
  if ((units & ticks) && units != ticks)
    sl_importer_fail (importer, sl_table_get_line (table),
                      _ ("Ticks or cycles cannot be converted to a unit of time. Use one or the other."));
}

void
sl_table_prepare_times (SlTable *table, SlImporter *importer, const SlUnit *fallback)
{
  Survey survey = { 0 };

  table->decimal_mark = importer->options->decimal_mark;
  for (int column = 0; column < SL_N_COLUMNS; column++)
    {
      if (table->index[column] < 0 || !sl_column_is_time ((SlColumn) column))
        continue;
      survey_measure (&survey, &table->headings[table->index[column]].measure);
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

static gboolean
read_time (const SlTable *table, SlImporter *importer, const SlTableRow *row, SlColumn column,
           const char *text, SlAmount *amount)
{
  g_auto (Number) number = split_number (table, row, column, text);
  SlMeasure measure =
      number.measure.known ? number.measure : (SlMeasure){ TRUE, table->bare_unit, SL_AMOUNT_ONE };
  SlRounding rounding = sl_column_rounds_up (column) ? SL_ROUND_UP : SL_ROUND_DOWN;
  int shift = sl_unit_shift (measure.unit);

  if (text && sl_word_is (text, " na null nan ") && number.digits == NULL &&
      (column == SL_COLUMN_JITTER || column == SL_COLUMN_BLOCKING || column == SL_COLUMN_DEADLINE))
    sl_importer_warn (importer, row->line, N_ ("“%s” under “%s” is read as an empty cell."), text,
                      sl_table_get_header (table, column));
  if (number.digits == NULL)
    return FALSE;
  make_plain (number.digits, table->decimal_mark && !number.typed ? table->decimal_mark : '.');
  if ((measure.rate && column != SL_COLUMN_PERIOD) ||
      !sl_amount_parse (number.digits, measure.rate ? -shift : shift, measure.rate ? SL_ROUND_UP : rounding,
                        amount))
    return sl_importer_fail (importer, row->line,
                             _ ("“%s” under “%s” is not a time of 0 or more, such as “2.5” or “2.5 ms”."),
                             text, sl_column_get_label (column));
  if (!number.measure.known && table->headings[table->index[column]].needs_measure)
    return sl_importer_fail (
        importer, row->line,
        _ ("“%s” under “%s” may be a frequency or a time. Add “Hz” or “ms” to the header."), text,
        sl_table_get_header (table, column));
  if (measure.turns)
    sl_importer_warn (importer, row->line,
                      N_ ("A speed in rpm is taken as the highest, with one activation a turn."));
  *amount = measure.rate ? sl_amount_divide (measure.scale, *amount, SL_ROUND_DOWN)
                         : sl_amount_scale (*amount, measure.scale, rounding);
  return TRUE;
}

gboolean
sl_table_get_time (const SlTable *table, SlImporter *importer, const SlTableRow *row, SlColumn column,
                   SlAmount *amount)
{
  return read_time (table, importer, row, column, sl_table_get (table, row, column), amount);
}

GArray *
sl_table_get_times (const SlTable *table, SlImporter *importer, const SlTableRow *row, SlColumn column)
{
  g_auto (GStrv) places = split_places (table, row, column);
  GArray *times = g_array_new (FALSE, FALSE, sizeof (SlAmount));

  for (char **place = places; *place && sl_table_get_value (table, row, column); place++)
    {
      SlAmount time = 0;

      read_time (table, importer, row, column, *place, &time);
      g_array_append_val (times, time);
    }
  return times;
}

SlUnit
sl_table_get_period_unit (const SlTable *table)
{
  int index = table->index[SL_COLUMN_PERIOD];
  const SlMeasure *measure = index < 0 ? NULL : &table->headings[index].measure;

  return measure && measure->known && !measure->rate ? measure->unit : table->bare_unit;
}

gboolean
sl_table_has_least_period (const SlTable *table, const SlTableRow *row)
{
  g_auto (Number) number =
      split_number (table, row, SL_COLUMN_PERIOD, sl_table_get (table, row, SL_COLUMN_PERIOD));

  return number.least || number.measure.turns;
}

gboolean
sl_table_parse_integer (const char *text, gint64 *value)
{
  g_autofree char *digits = drop_blanks (text);

  make_plain (digits, strchr (digits, ',') ? '.' : ',');
  return sl_amount_parse_integer (digits, value);
}
