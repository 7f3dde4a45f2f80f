/* What the header of a table's column says. Every word, number and sign in it has to be accounted for. */
#pragma once

#include "formats/import/sl-amount.h"
#include "formats/table/sl-column.h"
#include "model/sl-time.h"

/* What a number counts, such as steps of 100 µs or revolutions a minute. */
typedef struct
{
  gboolean known;
  SlUnit unit;
  SlAmount scale; /* so many of the unit; for a bit rate, so many bit/s */
  gboolean rate;  /* it is a number of times in that time */
  gboolean turns;
} SlMeasure;

typedef struct
{
  SlColumn column;
  SlMatch match;
  char *unclear;  /* what is not understood, or NULL */
  gboolean named; /* by the user */
  gboolean misspelt, beside_the_point;
  SlMeasure measure;
  gboolean needs_measure; /* a bare number could be a time or a rate */
  int base;               /* of identifiers: 10, 16, or 0 where it does not say */

  /* Priorities: 1 where a larger number is higher, -1 where a smaller one is, and 0 where it does not say.
   * With "255 = lowest", that depends on the side on which the other numbers lie. */
  int direction;
  int anchor_rank; /* 1 for the highest, -1 for the lowest, 0 for no anchor */
  gint64 anchor;
} SlHeading;

SlHeading sl_heading_parse (const char *text);
/* Where the user says what the column holds. The header may then be in any language, but what it has in
 * brackets, and its numbers, still have to be understood. */
SlHeading sl_heading_parse_as (const char *text, SlColumn column);
void sl_heading_clear (SlHeading *heading);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SlHeading, sl_heading_clear)

/* Splits a unit of time or of frequency from the end of @text, in place. */
gboolean sl_measure_split (char *text, SlMeasure *measure);
