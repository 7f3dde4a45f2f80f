/* When a PE with slots can have done a given amount. See "Slots" in docs/analysis-controllers.md. */
#pragma once

#include "model/sl-snapshot.h"

/* Windows over paths and timetables use plain arithmetic, and only see times up to this. */
#define SL_HPA_MAX_TIME (G_GINT64_CONSTANT (1) << 52)

/* Its times are from the zero of its clock. */
typedef struct
{
  int clock;
  SlTime cycle;
  int n_slots;
  const SlSlot *slots; /* in order, with gaps between them; the last may reach into the next cycle */
} SlTimetable;

/* What has to be served before some job gets the PE. A slot with r left takes (r - guard + 1) / unit of it.
 * So under preemption the guard and the unit are 1. Behind a gate, the guard is the longest job, and the
 * amount is either work, or a number of jobs with the guard 1 and the longest as the unit. */
typedef struct
{
  SlTime amount, guard, unit;
} SlBacklog;

static inline SlTime
sl_time_modulo (SlTime time, SlTime period)
{
  SlTime rest = time % period;

  return rest < 0 ? rest + period : rest;
}

/* The last slot to open by @time, at its place in time. */
SlSlot sl_timetable_find_slot (const SlTimetable *timetable, SlTime time);

/* When that job gets the PE, if service begins at @from. SL_TIME_UNBOUNDED if it is never, or far beyond
 * SL_HPA_MAX_TIME. */
SlTime sl_timetable_dispatch (const SlTimetable *timetable, SlTime from, SlBacklog backlog);
/* The longest that this takes from a time of unknown phase, at which up to @lost of a slot is of no use. */
SlTime sl_timetable_longest_wait (const SlTimetable *timetable, SlTime lost, SlBacklog backlog);

/* When a preemptive PE has run for @work from @from on. */
SlTime sl_timetable_finish (const SlTimetable *timetable, SlTime from, SlTime work);
