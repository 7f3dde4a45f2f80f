/* A value of a parameter that is tolerated and one that is not, and the closing of the gap between them. Both
 * ends have then been analysed, so the answer does not rest on monotony. */
#pragma once

#include "analysis/advice/sl-tolerance.h"

typedef struct
{
  gint64 value;
  SlResult *result; /* NULL while there is no such trial */
} SlTrial;

typedef struct
{
  SlParameter parameter;
  const SlSystem *system;
  SlTolerance *tolerance;
  GCancellable *cancellable;
  int harder;  /* the direction in which the value burdens the system */
  gint64 last; /* the furthest legal value in that direction */
  SlTrial good, bad;
  SlTrial earlier_good, earlier_bad;
  gboolean thorough; /* no trial is cut short */
} SlBracket;

/* Frees its trials. */
void sl_bracket_clear (SlBracket *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SlBracket, sl_bracket_clear)

/* The first gives NULL, and the third FALSE, only if the search was cancelled. The second takes @result. */
SlResult *sl_bracket_analyze (const SlBracket *self, gint64 value);
void sl_bracket_record (SlBracket *self, gint64 value, SlResult *result);
gboolean sl_bracket_try (SlBracket *self, gint64 value);
/* Tries a value, and the next, where they lie in the part that is still to be searched. */
void sl_bracket_try_guess (SlBracket *self, gint64 guess);

/* From a good value, until the ends are neighbours or the last value is good. Without a bad value, it first
 * goes @step further. */
void sl_bracket_close (SlBracket *self, double step);
/* Analyses the bad end in full, and goes on if it turns out good. A quick trial may be cut short, or be less
 * tight. */
void sl_bracket_confirm (SlBracket *self);
