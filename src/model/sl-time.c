#include "model/sl-time.h"

#include <glib/gi18n.h>

#include "model/sl-error.h"

#define SIGNIFICANT_DIGITS 4
/* Any exponent beyond this overflows or underflows every unit. */
#define MAX_EXPONENT 100000000

static const char *const unit_names[] = { "ns", "us", "ms", "s", "ticks" };
static const char *const unit_symbols[] = { "ns", "µs", "ms", "s", "ticks" };

/* A number as it was typed: digits × 10^exponent, with no zero at the end of the digits. */
typedef struct
{
  SlTime digits; /* SL_TIME_UNBOUNDED where there are too many */
  gint64 exponent;
  gboolean ambiguous; /* like 1,000 */
} Decimal;

SlTime
sl_time_common_divisor (SlTime a, SlTime b)
{
  while (b != 0 && a != 1)
    {
      SlTime rest = a % b;

      a = b;
      b = rest;
    }
  return a;
}

SlTime
sl_time_common_multiple (SlTime a, SlTime b)
{
  return a == SL_TIME_UNBOUNDED ? a : sl_time_multiply (a / sl_time_common_divisor (a, b), b);
}

const char *
sl_unit_to_string (SlUnit unit)
{
  return unit_names[unit];
}

const char *
sl_unit_symbol (SlUnit unit)
{
  return unit == SL_UNIT_TICKS ? _ ("ticks") : unit_symbols[unit];
}

gboolean
sl_unit_from_string (const char *text, SlUnit *unit)
{
  static const struct
  {
    const char *text;
    SlUnit unit;
  } spellings[] = {
    { "us", SL_UNIT_US },       { "ms", SL_UNIT_MS },      { "ns", SL_UNIT_NS },
    { "s", SL_UNIT_S },         { "\u00b5s", SL_UNIT_US }, { "\u03bcs", SL_UNIT_US },
    { "ticks", SL_UNIT_TICKS }, { "tick", SL_UNIT_TICKS },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (spellings); i++)
    if (g_ascii_strcasecmp (text, spellings[i].text) == 0)
      {
        *unit = spellings[i].unit;
        return TRUE;
      }
  return FALSE;
}

static SlTime
shift_left (SlTime value, gint64 places)
{
  for (; places > 0 && value != 0 && value != SL_TIME_UNBOUNDED; places--)
    value = sl_time_multiply (value, 10);
  return value;
}

gboolean
sl_time_convert (SlTime time, SlUnit from, SlUnit to, SlTime *converted)
{
  static const SlTime factors[] = { 1, 1000, 1000000, 1000000000 };
  int steps = from == SL_UNIT_TICKS || to == SL_UNIT_TICKS ? 0 : (int) from - (int) to;
  SlTime factor = factors[ABS (steps)];

  if (steps >= 0)
    return !__builtin_mul_overflow (time, factor, converted) && *converted != SL_TIME_UNBOUNDED;
  *converted = time / factor;
  return time % factor == 0;
}

/* Typeset text has no-break and thin spaces before a unit. */
static const char *
skip_spaces (const char *p)
{
  while (g_unichar_isspace (g_utf8_get_char (p)))
    p = g_utf8_next_char (p);
  return p;
}

static const char *
read_exponent (const char *p, Decimal *number)
{
  const char *digit;
  gint64 exponent = 0;

  if (*p != 'e' && *p != 'E')
    return p;
  digit = p + 1 + (p[1] == '-' || p[1] == '+');
  if (!g_ascii_isdigit (*digit))
    return p;
  for (; g_ascii_isdigit (*digit); digit++)
    exponent = MIN (exponent * 10 + (*digit - '0'), MAX_EXPONENT);
  number->exponent += p[1] == '-' ? -exponent : exponent;
  return digit;
}

/* Returns what follows the number, or NULL where there is none. */
static const char *
read_decimal (const char *start, Decimal *number)
{
  const char *p = start, *point = NULL;
  gint64 zeros = 0;

  for (; g_ascii_isdigit (*p) || (!point && (*p == '.' || *p == ',')); p++)
    if (!g_ascii_isdigit (*p))
      point = p;
    else if (*p == '0')
      zeros++;
    else
      {
        number->digits = sl_time_add (shift_left (number->digits, zeros + 1), *p - '0');
        zeros = 0;
      }
  if (p - start == (point ? 1 : 0))
    return NULL;
  number->exponent = zeros - (point ? p - point - 1 : 0);
  number->ambiguous =
      point && *point == ',' && p - point == 4 && *start != '0' && point > start && point - start <= 3;
  return read_exponent (p, number);
}

static gboolean
read_unit (const char *p, SlUnit *unit)
{
  const char *start = skip_spaces (p), *end = start;
  g_autofree char *word = NULL;

  while (*end && skip_spaces (end) == end)
    end = g_utf8_next_char (end);
  if (end == start)
    return TRUE;
  word = g_strndup (start, end - start);
  if (g_str_equal (word, sl_unit_symbol (SL_UNIT_TICKS)))
    *unit = SL_UNIT_TICKS;
  else if (!sl_unit_from_string (word, unit))
    return FALSE;
  return *skip_spaces (end) == '\0';
}

static gboolean
refuse_fraction (const char *text, SlUnit unit, gint64 places, SlUnit *needed, GError **error)
{
  gint64 finer = (gint64) unit - (2 - places) / 3;

  if (unit == SL_UNIT_TICKS)
    return sl_fail (error, SL_ERROR_INVALID, _ ("“%s” is not a whole number of ticks. Round it."), text);
  if (finer < SL_UNIT_NS)
    return sl_fail (error, SL_ERROR_INVALID, _ ("“%s” is not a whole number of nanoseconds. Round it."),
                    text);
  if (needed)
    *needed = (SlUnit) finer;
  return sl_fail (error, SL_ERROR_TOO_FINE,
                  _ ("“%s” is not a whole number of %s. Change the system’s unit to %s."), text,
                  unit_symbols[unit], unit_symbols[finer]);
}

gboolean
sl_time_parse (const char *text, SlUnit unit, SlTime *time, SlUnit *needed, GError **error)
{
  Decimal number = { 0 };
  SlUnit typed = unit;
  const char *p;
  gint64 places;
  SlTime value;

  if (!g_utf8_validate (text, -1, NULL))
    return sl_fail (error, SL_ERROR_INVALID, _ ("The time is not valid text. Write it like 2500 or 2.5 ms."));
  p = skip_spaces (text);
  if (*p == '-' || g_str_has_prefix (p, "−"))
    return sl_fail (error, SL_ERROR_INVALID, _ ("“%s” is negative. A time must be 0 or more."), text);
  p = read_decimal (p + (*p == '+'), &number);
  if (!p || !read_unit (p, &typed))
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("“%s” is not a time. Write it like 2500 or 2.5 ms, in ns, us, ms or s."), text);
  if (number.ambiguous)
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("The comma in “%s” could mark thousands or decimals. Leave it out, or use a point."),
                    text);
  if ((typed == SL_UNIT_TICKS) != (unit == SL_UNIT_TICKS))
    return sl_fail (error, SL_ERROR_INVALID,
                    _ ("“%s” cannot be converted to %s, as a tick has no fixed length. Leave the unit out."),
                    text, sl_unit_symbol (unit));

  places = number.digits == 0 ? 0 : number.exponent + 3 * ((gint64) typed - unit);
  if (places < 0)
    return refuse_fraction (text, unit, places, needed, error);
  value = shift_left (number.digits, places);
  if (value == SL_TIME_UNBOUNDED)
    return sl_fail (
        error, SL_ERROR_INVALID,
        _ ("“%s” is too large. A time can be at most 9223372036854775806 %s; use a coarser unit."), text,
        sl_unit_symbol (unit));
  *time = value;
  return TRUE;
}

/* @direction is 1 to round up, -1 to round down, and 0 to keep every digit. */
static char *
format (SlTime time, SlUnit unit, int direction)
{
  guint64 size = time < 0 ? -(guint64) time : (guint64) time;
  guint64 step = 1, scale = 1;
  char text[48], *digits = text + sizeof text / 2, *end = digits; /* the point is in the middle */

  if (time == SL_TIME_UNBOUNDED)
    return g_strdup (_ ("no bound"));
  if (unit == SL_UNIT_TICKS)
    /* Translators: this is edited and read back, so keep the word "tick" or "ticks". */
    return g_strdup_printf (ngettext ("%s%llu tick", "%s%llu ticks", size), time < 0 ? "-" : "",
                            (unsigned long long) size);

  /* Only decimals are rounded, so whole seconds keep all their digits. */
  while (direction != 0 && size / step >= (guint64) shift_left (1, SIGNIFICANT_DIGITS) &&
         step < (guint64) shift_left (1, 3 * ((gint64) SL_UNIT_S - unit)))
    step *= 10;
  if (size % step != 0)
    size = size - size % step + ((direction > 0) == (time > 0) ? step : 0);
  for (; unit < SL_UNIT_S && size / scale >= 1000; unit++)
    scale *= 1000;

  for (guint64 whole = size / scale; whole > 0 || digits == end; whole /= 10)
    *--digits = (char) ('0' + whole % 10);
  if (time < 0)
    *--digits = '-';
  if (size % scale != 0)
    *end++ = '.';
  for (size %= scale; size != 0; size %= scale)
    {
      scale /= 10;
      *end++ = (char) ('0' + size / scale);
    }
  *end = '\0';
  return g_strconcat (digits, " ", unit_symbols[unit], NULL);
}

char *
sl_time_format (SlTime time, SlUnit unit)
{
  return format (time, unit, 1);
}

char *
sl_time_format_down (SlTime time, SlUnit unit)
{
  return format (time, unit, -1);
}

char *
sl_time_format_exact (SlTime time, SlUnit unit)
{
  return format (time, unit, 0);
}
