/* The units in a header, with what scales them. */
#include "formats/table/sl-heading-private.h"

#include <string.h>

#include "formats/import/sl-importer.h"

gboolean
sl_measure_split (char *text, SlMeasure *measure)
{
  static const struct
  {
    const char *suffix;
    SlUnit unit;
    int scale;
    gboolean rate;
  } others[] = {
    { "khz", SL_UNIT_MS, 1, TRUE },
    { "hz", SL_UNIT_S, 1, TRUE },
    { "hertz", SL_UNIT_S, 1, TRUE },
    { "fps", SL_UNIT_S, 1, TRUE },
    { "rpm", SL_UNIT_S, 60, TRUE },
    { "minutes", SL_UNIT_S, 60, FALSE },
    { "hours", SL_UNIT_S, 3600, FALSE },
    { "cycles", SL_UNIT_TICKS, 1, FALSE },
    { "clockcycles", SL_UNIT_TICKS, 1, FALSE },
    { "cpucycles", SL_UNIT_TICKS, 1, FALSE },
  };
  char *start = text + strlen (text);
  SlUnit unit;

  if (sl_unit_split (text, &unit))
    {
      *measure = (SlMeasure){ TRUE, unit, SL_AMOUNT_ONE };
      return TRUE;
    }
  while (start > text && g_ascii_isalpha (start[-1]))
    start--;
  for (guint i = 0; i < G_N_ELEMENTS (others); i++)
    if (g_ascii_strcasecmp (start, others[i].suffix) == 0)
      {
        *measure = (SlMeasure){ TRUE, others[i].unit, SL_AMOUNT_ONE * (SlAmount) others[i].scale,
                                others[i].rate, others[i].rate && others[i].scale == 60 };
        *start = '\0';
        return TRUE;
      }
  return FALSE;
}

/* "1,000" could be two things, and so is none. */
static gboolean
get_number (const SlTokens *self, int index, SlAmount *number)
{
  g_autofree char *text = sl_tokens_join (self, index, 1);
  const char *mark = text ? strpbrk (text, ".,") : NULL;

  return text && self->tokens[index].kind == SL_TOKEN_NUMBER &&
         !(mark && strlen (mark) == 4 && *text != '0') &&
         sl_amount_parse (g_strdelimit (text, ",", '.'), 0, SL_ROUND_DOWN, number) && *number > 0;
}

/* What stands before the unit at @index: "100 µs", "× 0.1 ms", "1/10 ms", "1/s" or "per second". */
static void
read_scale (SlTokens *self, int index, SlHeading *heading)
{
  const SlToken *unit = &self->tokens[index];
  SlMeasure *measure = &heading->measure;
  SlAmount number, above;
  int first = index - 1;

  if (!measure->rate && heading->column == SL_COLUMN_PERIOD &&
      (unit->after_slash
           ? sl_tokens_is_among (self, first, " 1 ") || (heading->needs_measure && measure->unit == SL_UNIT_S)
           : sl_tokens_is_among (self, first, " per ")))
    {
      measure->rate = TRUE;
      if (sl_tokens_is_among (self, first, " 1 per msg msgs messages frames "))
        sl_tokens_understand (self, first, 1);
      return;
    }
  if (unit->after_slash || measure->rate || !get_number (self, first, &number))
    return;
  if (self->tokens[first].after_slash && get_number (self, first - 1, &above))
    {
      if (sl_amount_divide (above, number, SL_ROUND_DOWN) != sl_amount_divide (above, number, SL_ROUND_UP))
        return;
      number = sl_amount_divide (above, number, SL_ROUND_DOWN);
      first--;
    }
  /* In "WCET 2 (ms)", the number is something else. */
  if (self->tokens[first].bracketed != unit->bracketed ||
      (!unit->bracketed && !sl_tokens_is_among (self, first - 1, " in of x × ") &&
       (first == 0 || self->tokens[first].end != unit->start ||
        self->tokens[first - 1].end == self->tokens[first].start)))
    return;
  measure->scale = sl_amount_scale (measure->scale, number, SL_ROUND_DOWN);
  first -= sl_tokens_is_among (self, first - 1, " x × ");
  sl_tokens_understand (self, first, index - first);
  for (int i = 0; i < self->n; i++)
    if (sl_tokens_is_among (self, i, " tick ticks step steps multiples "))
      sl_tokens_understand (self, i, 1);
}

static gboolean
read_time_unit (SlTokens *self, int index, int length, SlHeading *heading)
{
  g_autofree char *text = sl_tokens_join (self, index, length);
  SlMeasure measure;

  /* On its own, "min" may as well mean the least. */
  if (heading->column == SL_COLUMN_PERIOD && length == 1 && sl_tokens_is_among (self, index, " min ") &&
      self->tokens[index].after_slash && sl_tokens_is_among (self, index - 1, " 1 u r rev "))
    {
      heading->measure = (SlMeasure){ TRUE, SL_UNIT_S, 60 * SL_AMOUNT_ONE, TRUE, TRUE };
      sl_tokens_understand (self, index - 1, 2);
      return TRUE;
    }
  if (text == NULL || self->tokens[index].kind != SL_TOKEN_WORD || !sl_measure_split (text, &measure) ||
      *text || (measure.rate && heading->column != SL_COLUMN_PERIOD))
    return FALSE;
  heading->measure = measure;
  sl_tokens_understand (self, index, length);
  read_scale (self, index, heading);
  return TRUE;
}

static gboolean
read_bitrate_unit (SlTokens *self, int index, int length, SlHeading *heading)
{
  g_autofree char *text = sl_tokens_join (self, index, length);
  int shift = text == NULL ? 0 : *text == 'k' ? 3 : 6 * (*text == 'm');

  if (text == NULL || !sl_word_is (text + (shift > 0), " bit bits bitss bitsec bps bs baud bd "))
    return FALSE;
  heading->measure = (SlMeasure){ TRUE, SL_UNIT_S, SL_AMOUNT_ONE * sl_amount_power_of_ten (shift) };
  sl_tokens_understand (self, index, length);
  return TRUE;
}

void
sl_heading_read_unit (SlTokens *self, SlHeading *heading)
{
  gboolean bitrate = heading->column == SL_COLUMN_BITRATE || heading->column == SL_COLUMN_DATA_BITRATE;

  /* In "ticks of 10 ms", the later one is the unit. */
  for (int i = self->n; i-- > 0 && (bitrate || sl_column_is_time (heading->column));)
    for (int length = MIN (3, i + 1); length > 0; length--)
      if (!(sl_tokens_is_among (self, i, " tick ticks ") && i >= 2 &&
            self->tokens[i - 2].kind == SL_TOKEN_NUMBER) &&
          (bitrate ? read_bitrate_unit : read_time_unit) (self, i + 1 - length, length, heading))
        return;
}
