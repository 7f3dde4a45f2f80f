/* A time as it is typed into a field: all that sl_time_parse() reads, and also sums like "220+100" or
 * "3 × 40 us - 5 us", and frequencies like "30 Hz" or "6000 rpm". */
#pragma once

#include "model/sl-time.h"

typedef struct
{
  SlUnit unit; /* of the answer */
  SlUnit bare; /* of a number that has none, unless a later one in the sum has */
  /* Only the period of a frequency is ever rounded, by less than 0.01 % where the unit is not already the
   * finest. The caller says which way is the safe one. */
  gboolean round_up;
} SlTimeEntry;

/* Fails like sl_time_parse(). */
gboolean sl_time_entry_parse (const SlTimeEntry *entry, const char *text, SlTime *time, SlUnit *needed,
                              GError **error);

/* The unit at the end of @shown, which may be NULL, or else @fallback. */
SlUnit sl_time_entry_find_unit (const char *shown, SlUnit fallback);
