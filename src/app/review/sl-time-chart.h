/* The schedule diagram and the bounds chart on one time axis, with zoom, a ruler and the time cursor.
 * It scrolls sideways through time, while the headings of the lanes stay. */
#pragma once

#include "app/sl-document.h"

#define SL_TYPE_TIME_CHART (sl_time_chart_get_type ())
G_DECLARE_FINAL_TYPE (SlTimeChart, sl_time_chart, SL, TIME_CHART, GtkWidget)

typedef struct
{
  SlId subject;               /* a graph or a chain */
  gboolean of_age;            /* of a chain */
  const SlSchedule *schedule; /* or NULL */
  const SlResult *result;     /* that goes with the schedule, which may be older than the document's */
  gboolean stale;             /* the schedule is of an older revision */
  gboolean with_schedule, with_bounds;
} SlTimeChartContent;

void sl_time_chart_set_document (SlTimeChart *self, SlDocument *document);
/* The zoom is kept for as long as the subject stays the same. */
void sl_time_chart_set_content (SlTimeChart *self, const SlTimeChartContent *content);

/* The range, the lanes and which are expanded. A NULL @figure makes all of them automatic. */
void sl_time_chart_load_framing (SlTimeChart *self, const SlFigure *figure);
void sl_time_chart_save_framing (SlTimeChart *self, SlFigure *figure);

/* About the cursor, the selection, the activation or the middle. A factor of 0 fits the chart. */
void sl_time_chart_zoom (SlTimeChart *self, double factor);
/* Expands every lane, or collapses them if all are expanded. */
void sl_time_chart_toggle_lanes (SlTimeChart *self);
/* Whether a drag measures; otherwise it pans. */
void sl_time_chart_set_measuring (SlTimeChart *self, gboolean measuring);

/* What is on show, for the widget's present width. */
const SlScene *sl_time_chart_get_scene (SlTimeChart *self);
/* Where the scene's origin is in the widget. */
SlPoint sl_time_chart_get_offset (SlTimeChart *self);
/* Returns whether the ruler is out. */
gboolean sl_time_chart_get_ruler (SlTimeChart *self, SlTime *from, SlTime *to);
