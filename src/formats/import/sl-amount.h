/* Decimal numbers as other tools write them, held exactly to 18 places so that a time is rounded
 * once, and in a known direction. */
#pragma once

#include <glib.h>

__extension__ typedef unsigned __int128 SlAmount;

#define SL_AMOUNT_ONE ((SlAmount) G_GUINT64_CONSTANT (1000000000000000000))
/* Everything from 10^19 up, which is beyond any time. Arithmetic stops here. */
#define SL_AMOUNT_INFINITE (SL_AMOUNT_ONE * SL_AMOUNT_ONE * 10)

typedef enum
{
  SL_ROUND_DOWN,
  SL_ROUND_UP,
} SlRounding;

/* Reads the whole of "12", "+2.5", ".5" or "1.0E-3", times 10^@shift. */
gboolean sl_amount_parse (const char *text, int shift, SlRounding rounding, SlAmount *amount);
/* A whole number with an optional sign, in decimal ("3", "3.0") or as "0x1F". */
gboolean sl_amount_parse_integer (const char *text, gint64 *value);

SlAmount sl_amount_add (SlAmount a, SlAmount b);
SlAmount sl_amount_multiply (SlAmount a, SlAmount count);
/* The product of two amounts. */
SlAmount sl_amount_scale (SlAmount a, SlAmount b, SlRounding rounding);
/* Infinite where @b is 0 and @a is not. */
SlAmount sl_amount_divide (SlAmount a, SlAmount b, SlRounding rounding);
SlAmount sl_amount_power_of_ten (int exponent);
