#include "model/sl-time-entry.h"

#include <glib/gi18n.h>

#include "model/sl-error.h"

/* A rounded period has at least this many units. */
#define LEAST_ROUNDED_PERIOD 10000

/* A sign that follows the "e" of an exponent is part of its number. */
#define TERM_BREAK "(?<=\\S)(?<![0-9.,][eE])\\s*([-+−])\\s*"
#define FACTOR_BREAK "\\s*([*×/])\\s*"
#define BARE_NUMBER "^\\s*\\+?[0-9.,]+([eE][-+]?[0-9]+)?\\s*$"

SlUnit
sl_time_entry_find_unit (const char *shown, SlUnit fallback)
{
  const char *word = shown;
  g_autofree char *symbol = NULL;
  SlUnit unit;

  if (shown == NULL)
    return fallback;
  for (const char *c = shown; *c != '\0'; c++)
    if (g_ascii_isdigit (*c))
      word = c + 1;
  symbol = g_strstrip (g_strdup (word));
  return sl_unit_from_string (symbol, &unit) ? unit : fallback;
}

static gboolean
is_bare (const char *text)
{
  return g_regex_match_simple (BARE_NUMBER, text, 0, 0);
}

static gboolean
read_time (const char *text, SlUnit bare, SlUnit unit, SlTime *time, SlUnit *needed, GError **error)
{
  g_autofree char *number = g_strstrip (g_strdup (text));
  g_autofree char *whole = g_strconcat (number, " ", sl_unit_to_string (bare), NULL);

  return sl_time_parse (bare != unit && is_bare (text) ? whole : text, unit, time, needed, error);
}

static gboolean
refuse_sum (const char *text, GError **error)
{
  return sl_fail (error, SL_ERROR_INVALID,
                  _ ("“%s” is not a time. Write a sum like 220+100, or a multiple like 3*40 us."), text);
}

/* One time, multiplied and divided by whole numbers. @parts has the signs between the factors. */
static gboolean
read_product (const char *text, SlUnit *bare, SlUnit unit, SlTime *time, GError **error)
{
  g_auto (GStrv) parts = g_regex_split_simple (FACTOR_BREAK, text, 0, 0);
  guint n_parts = g_strv_length (parts);
  guint timed = n_parts;
  SlTime divisor = 1;

  /* The time is the factor that has a unit, or else a fraction, or else the last that is no divisor. */
  for (guint i = 0; i < n_parts; i += 2)
    if ((i == 0 || *parts[i - 1] != '/') &&
        (timed == n_parts || g_ascii_string_to_unsigned (parts[timed], 10, 0, G_MAXINT64, NULL, NULL)))
      timed = i;
  if (n_parts % 2 == 0)
    return refuse_sum (text, error);
  if (!read_time (parts[timed], *bare, unit, time, NULL, error))
    return FALSE;
  *bare = sl_time_entry_find_unit (parts[timed], *bare);

  for (guint i = 0; i < n_parts; i += 2)
    {
      gboolean divides = i > 0 && *parts[i - 1] == '/';
      gint64 factor;

      if (i == timed)
        continue;
      if (!g_ascii_string_to_signed (parts[i], 10, divides, G_MAXINT32, &factor, NULL))
        return refuse_sum (text, error);
      if (divides)
        divisor = sl_time_multiply (divisor, factor);
      else
        *time = sl_time_multiply (*time, factor);
    }
  if (*time == SL_TIME_UNBOUNDED)
    return TRUE;
  if (*time % divisor != 0)
    return sl_fail (error, SL_ERROR_TOO_FINE, _ ("“%s” does not divide evenly. Round it."), text);
  *time /= divisor;
  return TRUE;
}

/* From the end, since in "1+2 ms" the unit holds for both. */
static gboolean
read_sum (const char *text, SlUnit bare, SlUnit unit, SlTime *time, GError **error)
{
  g_auto (GStrv) parts = g_regex_split_simple (TERM_BREAK, text, 0, 0);
  int n_parts = (int) g_strv_length (parts);
  SlTime added = 0;
  SlTime taken = 0;

  if (n_parts % 2 == 0)
    return refuse_sum (text, error);
  for (int i = n_parts - 1; i >= 0; i -= 2)
    {
      SlTime *total = i == 0 || *parts[i - 1] == '+' ? &added : &taken;
      SlTime term = 0;

      if (*parts[i] == '\0')
        return refuse_sum (text, error);
      if (!read_product (parts[i], &bare, unit, &term, error))
        return FALSE;
      *total = sl_time_add (*total, term);
    }
  if (added == SL_TIME_UNBOUNDED)
    return sl_fail (error, SL_ERROR_INVALID, _ ("“%s” is too large."), text);
  if (taken > added)
    return sl_fail (error, SL_ERROR_INVALID, _ ("“%s” is negative. A time must be 0 or more."), text);
  *time = added - taken;
  return TRUE;
}

static gboolean
refuse_as_too_fine (const char *text, SlUnit unit, SlUnit finer, SlUnit *needed, GError **error)
{
  if (needed != NULL)
    *needed = finer;
  return sl_fail (error, SL_ERROR_TOO_FINE,
                  _ ("“%s” is not a whole number of %s. Change the system’s unit to %s."), text,
                  sl_unit_symbol (unit), sl_unit_symbol (finer));
}

/* Terms that are too fine for the unit may add up to a time that is not. */
static gboolean
parse_sum (const SlTimeEntry *entry, const char *text, SlTime *time, SlUnit *needed, GError **error)
{
  for (SlUnit unit = entry->unit;; unit--)
    {
      g_autoptr (GError) failure = NULL;
      SlTime fine = 0;
      SlTime coarse;

      if (read_sum (text, entry->bare, unit, &fine, &failure))
        {
          SlUnit least = entry->unit;

          while (!sl_time_convert (fine, unit, least, &coarse))
            least--;
          if (least != entry->unit)
            return refuse_as_too_fine (text, entry->unit, least, needed, error);
          *time = coarse;
          return TRUE;
        }
      if (failure->code != SL_ERROR_TOO_FINE || unit == SL_UNIT_NS || unit == SL_UNIT_TICKS)
        return sl_fail (error, SL_ERROR_INVALID, "%s", failure->message);
    }
}

/* @dividend is the period, in nanoseconds, of a millionth of the frequency's unit. */
static gboolean
parse_frequency (const SlTimeEntry *entry, const char *text, const char *number, gint64 dividend,
                 SlTime *time, SlUnit *needed, GError **error)
{
  SlUnit unit = entry->unit;
  SlTime millionths;
  SlTime divisor;

  if (unit == SL_UNIT_TICKS)
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("A frequency needs real times. Change the system’s unit from ticks first."));
  if (!is_bare (number) || !read_time (number, SL_UNIT_MS, SL_UNIT_NS, &millionths, NULL, NULL) ||
      millionths == 0 || millionths > dividend)
    return sl_fail (error, SL_ERROR_INVALID, _ ("“%s” is not a frequency. Write it like 30 Hz or 2.5 kHz."),
                    text);

  for (;; unit--)
    if (sl_time_convert (millionths, unit, SL_UNIT_NS, &divisor) &&
        (unit == SL_UNIT_NS || dividend % divisor == 0 || dividend / divisor >= LEAST_ROUNDED_PERIOD))
      break;
  if (unit != entry->unit)
    return refuse_as_too_fine (text, entry->unit, unit, needed, error);
  *time = dividend / divisor + (entry->round_up && dividend % divisor != 0);
  return TRUE;
}

gboolean
sl_time_entry_parse (const SlTimeEntry *entry, const char *text, SlTime *time, SlUnit *needed, GError **error)
{
  static const struct
  {
    const char *symbol;
    gint64 dividend;
  } frequencies[] = {
    { "kHz", 1000000000000 },
    { "MHz", 1000000000 },
    { "Hz", 1000000000000000 },
    { "rpm", 60000000000000000 },
  };
  g_autofree char *trimmed = g_strstrip (g_strdup (text));
  gsize length = strlen (trimmed);

  if (!g_utf8_validate (trimmed, -1, NULL))
    return sl_time_parse (trimmed, entry->unit, time, needed, error);

  for (guint i = 0; i < G_N_ELEMENTS (frequencies); i++)
    {
      gsize start = length - MIN (length, strlen (frequencies[i].symbol));
      g_autofree char *number = g_strndup (trimmed, start);

      /* Case makes no difference, except that "mHz" is no "MHz". */
      if (g_ascii_strcasecmp (trimmed + start, frequencies[i].symbol) == 0 && trimmed[start] != 'm')
        return parse_frequency (entry, trimmed, number, frequencies[i].dividend, time, needed, error);
    }
  if (g_regex_match_simple (TERM_BREAK "|" FACTOR_BREAK, trimmed, 0, 0))
    return parse_sum (entry, trimmed, time, needed, error);
  return read_time (trimmed, entry->bare, entry->unit, time, needed, error);
}
