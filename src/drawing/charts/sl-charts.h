/* The charts, as scenes, and what a window or an export needs to know of them. */
#pragma once

#include "drawing/sl-view.h"

SlScene *sl_bounds_view_build (const SlViewInput *input);
SlScene *sl_schedule_view_build (const SlViewInput *input);
SlScene *sl_why_view_build (const SlViewInput *input);

/* The automatic range of a chart, and the time that its axis calls 0. */
typedef struct
{
  SlTime origin, from, to;
} SlTimeFrame;

/* For the input's graph, in the schedule's time. Returns whether there is a schedule. */
gboolean sl_schedule_view_get_frame (const SlViewInput *input, SlTimeFrame *frame);

/* For the input's graph, from its activation. Where the input names a graph, its range applies to
 * the bounds chart too. Returns whether the graph has been analysed. */
gboolean sl_bounds_view_get_frame (const SlViewInput *input, SlTimeFrame *frame);
