#include "formats/import/sl-amount.h"

#include <string.h>

#define PLACES 18
#define MAX_EXPONENT 100000

SlAmount
sl_amount_power_of_ten (int exponent)
{
  SlAmount power = 1;

  while (exponent-- > 0)
    power *= 10;
  return power;
}

static gboolean
parse_exponent (const char *text, gint64 *exponent)
{
  *exponent = 0;
  if (*text == '\0')
    return TRUE;
  return g_ascii_tolower (*text) == 'e' &&
         g_ascii_string_to_signed (text + 1, 10, -MAX_EXPONENT, MAX_EXPONENT, exponent, NULL);
}

gboolean
sl_amount_parse (const char *text, int shift, SlRounding rounding, SlAmount *amount)
{
  static const char digits[] = "0123456789";
  const char *start = text + (*text == '+');
  gsize whole = strspn (start, digits);
  gboolean point = start[whole] == '.';
  gsize fraction = point ? strspn (start + whole + 1, digits) : 0;
  const char *end = start + whole + point + fraction;
  gboolean inexact = FALSE;
  SlAmount value = 0;
  gint64 wanted;

  if (whole + fraction == 0 || !parse_exponent (end, &wanted))
    return FALSE;

  /* How many digits stand before the point of the fixed-point value. */
  wanted += (gint64) whole + shift + PLACES;
  for (const char *p = start; p < end; p++)
    if (*p == '.')
      continue;
    else if (wanted-- > 0)
      value = MIN (value * 10 + (SlAmount) (*p - '0'), SL_AMOUNT_INFINITE);
    else
      inexact |= *p != '0';
  for (; wanted > 0 && value > 0 && value < SL_AMOUNT_INFINITE; wanted--)
    value *= 10;

  *amount = sl_amount_add (value, inexact && rounding == SL_ROUND_UP);
  return TRUE;
}

gboolean
sl_amount_parse_integer (const char *text, gint64 *value)
{
  gboolean negative = *text == '-';
  SlAmount amount;

  if (g_ascii_strncasecmp (text, "0x", 2) == 0)
    return g_ascii_string_to_signed (text + 2, 16, 0, G_MAXINT64, value, NULL);
  if (!sl_amount_parse (text + negative, 0, SL_ROUND_UP, &amount) || amount % SL_AMOUNT_ONE != 0 ||
      amount / SL_AMOUNT_ONE > G_MAXINT64)
    return FALSE;
  *value = (gint64) (amount / SL_AMOUNT_ONE) * (negative ? -1 : 1);
  return TRUE;
}

SlAmount
sl_amount_add (SlAmount a, SlAmount b)
{
  return MIN (a + b, SL_AMOUNT_INFINITE);
}

SlAmount
sl_amount_multiply (SlAmount a, SlAmount count)
{
  return count > 0 && a > SL_AMOUNT_INFINITE / count ? SL_AMOUNT_INFINITE : a * count;
}

SlAmount
sl_amount_scale (SlAmount a, SlAmount b, SlRounding rounding)
{
  SlAmount fraction = a % SL_AMOUNT_ONE, small = fraction * (b % SL_AMOUNT_ONE);

  if (a == SL_AMOUNT_INFINITE && b > 0)
    return a;
  return sl_amount_add (sl_amount_add (sl_amount_multiply (b, a / SL_AMOUNT_ONE),
                                       sl_amount_multiply (fraction, b / SL_AMOUNT_ONE)),
                        small / SL_AMOUNT_ONE + (rounding == SL_ROUND_UP && small % SL_AMOUNT_ONE != 0));
}

SlAmount
sl_amount_divide (SlAmount a, SlAmount b, SlRounding rounding)
{
  SlAmount quotient, rest;

  if (a == 0 || b == SL_AMOUNT_ONE)
    return a;
  if (b == 0 || a == SL_AMOUNT_INFINITE)
    return SL_AMOUNT_INFINITE;

  quotient = a / b;
  rest = a % b;
  for (int i = 0; i < PLACES; i++)
    {
      rest *= 10;
      quotient = MIN (quotient * 10 + rest / b, SL_AMOUNT_INFINITE);
      rest %= b;
    }
  return sl_amount_add (quotient, rest > 0 && rounding == SL_ROUND_UP);
}
