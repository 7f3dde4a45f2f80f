/* Axes: round steps, and the time axis that the bounds chart and the schedule diagram share. */
#pragma once

#include "drawing/sl-scene.h"
#include "model/sl-snapshot.h"

typedef struct
{
  SlTime from, to; /* from is less than to */
  SlTime origin;   /* the time that is labelled 0 */
  SlUnit unit;
  double x, width;
  double margin; /* to its right */
  gboolean compact;
} SlAxis;

/* The least of 1, 2 and 5 times a power of ten that is at least @least, which is above 0. */
double sl_axis_round_step (double least);

/* An axis for a chart that is @width wide, or 0 for the default, with room for the rows' headings
 * on its left. Charts of one width line up. */
SlAxis sl_axis_new (double width, SlTime from, SlTime to, SlTime origin, SlUnit unit);
/* The same for print, with just this much room on either side. */
SlAxis sl_axis_new_compact (double width, double heading, double margin, SlTime from, SlTime to,
                            SlTime origin, SlUnit unit);
/* The width of the whole chart. */
double sl_axis_chart_width (const SlAxis *axis);

/* @a - @b, which stops short of SL_TIME_UNBOUNDED either way. */
SlTime sl_axis_difference (SlTime a, SlTime b);
/* Where @time is; beyond the ends if it is outside the range. */
double sl_axis_x (const SlAxis *axis, SlTime time);
/* The nearest whole time within the range. */
SlTime sl_axis_time (const SlAxis *axis, double x);
gboolean sl_axis_contains (const SlAxis *axis, SlTime time);
/* The part of a stretch that is in range, at least @least wide. Returns whether there is any. */
gboolean sl_axis_span (const SlAxis *axis, SlTime from, SlTime to, double least, SlRect *rect);

void sl_axis_add_grid (const SlAxis *axis, SlScene *scene, double top, double bottom);
/* The numbers, from @y down. Returns where they end. */
double sl_axis_add_labels (const SlAxis *axis, SlScene *scene, double y);

#define SL_FLAG_HEIGHT 17

/* The room to the right of an axis for its break, and for the poles beyond that. */
#define SL_AXIS_BREAK_WIDTH 27

/* Both count from the origin. The deadline may be SL_TIME_NONE, and the bound SL_TIME_UNBOUNDED. */
typedef struct
{
  SlTime deadline, bound;
  gboolean of_chain; /* whose deadline is called a limit */
} SlLimits;

/* Whether one of them lies beyond @length, and so behind a break. */
gboolean sl_limits_exceed (SlLimits limits, SlTime length);
/* @length, or a little more where that brings the bound or the deadline onto the axis. */
SlTime sl_limits_stretch (SlLimits limits, SlTime length);
double sl_axis_measure_limits (const SlAxis *axis, SlLimits limits);
/* Their flags from @top down, and their poles to the axis at @bottom. */
void sl_axis_add_limits (const SlAxis *axis, SlScene *scene, SlLimits limits, double top, double bottom);
/* The two slanted strokes that stand for a stretch that is left out. */
void sl_axis_add_break (SlScene *scene, SlPoint center, double height);
/* A pole for the task's own deadline, if it has one. */
void sl_axis_add_task_deadline (const SlAxis *axis, SlScene *scene, const SlSnapshotTask *task, double top,
                                double bottom);
