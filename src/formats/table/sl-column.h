/* What the header of a table's column says. */
#pragma once

#include "formats/import/sl-import.h"

typedef struct
{
  SlColumn column;
  int strength; /* where two headers claim one column, the stronger has it */
  gboolean has_unit, odd_unit, hertz;
  SlUnit unit;
  gboolean sporadic;                            /* it speaks of a least gap, not of a period */
  gboolean smaller_is_higher, larger_is_higher; /* it says so */
} SlHeading;

/* The strength of a header that is one of the usual names. */
#define SL_HEADING_CERTAIN 3

SlHeading sl_heading_parse (const char *text);
gboolean sl_column_is_time (SlColumn column);
/* The untranslated header that the writer uses. */
const char *sl_column_get_header (SlColumn column);
