/* When a PE with slots runs. Each function takes the zero of the PE's clock. */
#pragma once

#include "model/sl-snapshot.h"

typedef struct _SlTimetable SlTimetable;

/* @pe has a cycle. */
SlTimetable *sl_timetable_new (const SlSnapshotPe *pe);
void sl_timetable_free (SlTimetable *timetable);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlTimetable, sl_timetable_free)

SlTime sl_timetable_get_cycle (const SlTimetable *timetable);
SlTime sl_timetable_get_longest (const SlTimetable *timetable);

/* What is left of the slot at @now, which is 0 outside the slots. */
SlTime sl_timetable_left (const SlTimetable *timetable, SlTime zero, SlTime now);
/* The time from @now to the first start of a slot after it. */
SlTime sl_timetable_wait (const SlTimetable *timetable, SlTime zero, SlTime now);
/* How long the PE runs within the @length that follows @now. */
SlTime sl_timetable_supply (const SlTimetable *timetable, SlTime zero, SlTime now, SlTime length);
/* The inverse: how long from @now it takes to run for @work. It may be unbounded. */
SlTime sl_timetable_duration (const SlTimetable *timetable, SlTime zero, SlTime now, SlTime work);

/* How far @time is past the last of @origin + k × @period. It does not overflow. */
static inline SlTime
sl_time_phase (SlTime time, SlTime origin, SlTime period)
{
  SlTime a = time % period, b = origin % period;

  a += a < 0 ? period : 0;
  b += b < 0 ? period : 0;
  return a >= b ? a - b : a - b + period;
}
