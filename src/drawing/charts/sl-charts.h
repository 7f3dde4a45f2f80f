/* The charts, as scenes, and what a window or an export needs to know of them. */
#pragma once

#include "drawing/sl-view.h"

SlScene *sl_bounds_view_build (const SlViewInput *input);
SlScene *sl_schedule_view_build (const SlViewInput *input);
SlScene *sl_why_view_build (const SlViewInput *input);
/* Each bound as a share of its deadline. The second shows only so many, those in most trouble. */
SlScene *sl_verdicts_view_build (const SlViewInput *input);
SlScene *sl_verdicts_view_build_worst (const SlViewInput *input, guint max_rows);

/* The longest schedule that @result has of a graph or a chain, or NULL. Periodic graphs that the search let
 * stop keep running to the end of its chart, where that leaves all jobs of the longest instance as they are.
 */
SlSchedule *sl_chart_find_schedule (const SlResult *result, SlId id, SlLatency latency);

/* The automatic range of a chart, and the time that its axis calls 0. */
typedef struct
{
  SlTime origin, from, to;
} SlTimeFrame;

/* For the input's graph or chain, in the schedule's time. Returns whether there is a schedule. */
gboolean sl_schedule_view_get_frame (const SlViewInput *input, SlTimeFrame *frame);

/* For the input's graph, from its activation. Where the input names a graph, its range applies to
 * the bounds chart too. Returns whether the graph has been analysed. */
gboolean sl_bounds_view_get_frame (const SlViewInput *input, SlTimeFrame *frame);
