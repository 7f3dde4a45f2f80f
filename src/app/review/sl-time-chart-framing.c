/* What SlTimeChart shows: its content, its range of time, and its lanes. */
#include <math.h>

#include "app/review/sl-time-chart-private.h"

#define LEAST_SPAN 4
/* Scroll bars lose their precision past this many pages. */
#define MAX_ZOOM 1e6

void
sl_time_chart_set_range (SlTimeChart *self, double offset, SlTime span)
{
  SlTime extent = sl_axis_difference (self->last, self->first);
  SlTime room = extent - MIN (span, extent);
  SlTime from = self->first + (offset >= (double) room ? room : (SlTime) round (MAX (offset, 0)));
  SlTime to = from + MIN (span, extent);

  if (from == self->from && to == self->to)
    return;
  self->from = from;
  self->to = to;
  self->framed = TRUE;
  sl_time_chart_invalidate (self);
}

static void
settle_range (SlTimeChart *self)
{
  const GArray *slices = self->content.schedule != NULL ? self->content.schedule->slices : NULL;

  if (!self->framed)
    {
      self->from = self->frame.from;
      self->to = self->frame.to;
    }
  self->first = MIN (self->frame.from, self->from);
  self->last = MAX (self->frame.to, self->to);
  for (guint i = 0; slices != NULL && i < slices->len; i++)
    {
      self->first = MIN (self->first, g_array_index (slices, SlSlice, i).from);
      self->last = MAX (self->last, g_array_index (slices, SlSlice, i).to);
    }
  if (self->content.result != NULL)
    {
      const SlSnapshot *snapshot = self->content.result->snapshot;
      int graph = sl_snapshot_find_graph (snapshot, self->content.subject);
      SlTime deadline = graph >= 0 ? snapshot->graphs[graph].deadline : 0;

      self->last = MAX (self->last, sl_time_add (self->frame.origin, sl_time_add (deadline, deadline / 50)));
    }
  self->last = MIN (self->last, G_MAXINT64 - 1);
  sl_time_chart_invalidate (self);
}

/* Wide enough for whichever charts are shown. */
static SlTimeFrame
find_frame (SlTimeChart *self)
{
  SlViewInput of_schedule = sl_time_chart_get_input (self, TRUE);
  SlViewInput of_bounds = sl_time_chart_get_input (self, FALSE);
  SlTimeFrame frame = { .to = 1 };
  SlTimeFrame bounds;

  if (self->content.schedule != NULL)
    sl_schedule_view_get_frame (&of_schedule, &frame);
  if (self->content.with_bounds && sl_bounds_view_get_frame (&of_bounds, &bounds))
    {
      frame.to = MIN (MAX (frame.to, sl_time_add (frame.origin, bounds.to)), G_MAXINT64 - 1);
      if (!self->content.with_schedule)
        frame.from = frame.origin;
    }
  return frame;
}

void
sl_time_chart_clear_content (SlTimeChartContent *content)
{
  if (content->schedule != NULL)
    sl_schedule_unref ((SlSchedule *) content->schedule);
  if (content->result != NULL)
    sl_result_unref ((SlResult *) content->result);
}

void
sl_time_chart_set_content (SlTimeChart *self, const SlTimeChartContent *content)
{
  SlTimeChartContent old = self->content;
  SlTime old_origin = self->frame.origin;
  gboolean same = old.subject == content->subject && old.of_age == content->of_age;

  self->content = *content;
  self->content.schedule = content->schedule != NULL ? sl_schedule_ref (content->schedule) : NULL;
  self->content.result = content->result != NULL ? sl_result_ref (content->result) : NULL;
  self->has_ruler &= old.schedule == content->schedule && same;
  self->frame = find_frame (self);
  self->from = sl_time_add (sl_axis_difference (self->from, old_origin), self->frame.origin);
  self->to = sl_time_add (sl_axis_difference (self->to, old_origin), self->frame.origin);
  if (!same)
    {
      self->framed = FALSE;
      gtk_adjustment_set_value (self->adjustments[GTK_ORIENTATION_VERTICAL], 0);
    }
  sl_time_chart_clear_content (&old);
  settle_range (self);
  sl_player_set_schedule (self->player, content->stale ? NULL : content->schedule, self->frame);
}

static void
copy_ids (GArray *to, const GArray *from)
{
  g_array_set_size (to, 0);
  if (from != NULL)
    g_array_append_vals (to, from->data, from->len);
}

void
sl_time_chart_load_framing (SlTimeChart *self, const SlFigure *figure)
{
  copy_ids (self->lanes, figure != NULL ? figure->lanes : NULL);
  copy_ids (self->expanded, figure != NULL ? figure->expanded : NULL);
  self->framed = figure != NULL && figure->from < figure->to;
  if (self->framed)
    {
      self->from = figure->from;
      self->to = figure->to;
    }
  settle_range (self);
}

static void
copy_living_pes (SlTimeChart *self, GArray *to, const GArray *from)
{
  for (guint i = 0; i < from->len; i++)
    if (sl_system_get_pe (sl_document_get_system (self->document), g_array_index (from, SlId, i)) != NULL)
      g_array_append_val (to, g_array_index (from, SlId, i));
}

void
sl_time_chart_save_framing (SlTimeChart *self, SlFigure *figure)
{
  copy_living_pes (self, figure->lanes, self->lanes);
  copy_living_pes (self, figure->expanded, self->expanded);
  figure->from = self->framed ? self->from : 0;
  figure->to = self->framed ? self->to : 0;
}

void
sl_time_chart_zoom_at (SlTimeChart *self, double factor, SlTime anchor)
{
  double extent = (double) sl_axis_difference (self->last, self->first);
  double span = (double) MAX (sl_axis_difference (self->to, self->from), 1);
  double share = (double) sl_axis_difference (anchor, self->from) / span;
  /* Rounded away from the present span, so that small steps get somewhere. */
  double wanted =
      MAX (factor > 1 ? floor (span / factor) : ceil (span / factor), MAX (LEAST_SPAN, extent / MAX_ZOOM));

  sl_time_chart_set_range (self, (double) sl_axis_difference (anchor, self->first) - share * wanted,
                           wanted >= extent ? SL_TIME_UNBOUNDED : (SlTime) wanted);
}

static SlTime
find_anchor (SlTimeChart *self)
{
  SlAxis axis = sl_time_chart_get_axis (self);
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);
  const SlRegion *bar =
      n_ids > 0 ? sl_scene_find (sl_time_chart_get_scene (self), SL_ROLE_JOB, ids[0]) : NULL;
  SlTime cursor;

  if (sl_player_get_cursor (self->player, &cursor) && sl_axis_contains (&axis, cursor))
    return cursor;
  if (bar != NULL)
    return sl_axis_time (&axis, sl_rect_center (bar->rect).x);
  return sl_axis_contains (&axis, axis.origin) ? axis.origin : sl_axis_time (&axis, axis.x + axis.width / 2);
}

void
sl_time_chart_zoom (SlTimeChart *self, double factor)
{
  if (factor > 0)
    {
      sl_time_chart_zoom_at (self, factor, find_anchor (self));
      return;
    }
  self->framed = FALSE;
  settle_range (self);
}

void
sl_time_chart_scroll_to_time (SlTimeChart *self, SlTime time)
{
  SlTime span = sl_axis_difference (self->to, self->from);

  if (time < self->from || time > self->to)
    sl_time_chart_set_range (self, (double) sl_axis_difference (time, self->first) - (double) span * 0.2,
                             span);
}

static int
find_expanded (SlTimeChart *self, SlId pe)
{
  for (guint i = 0; i < self->expanded->len; i++)
    if (g_array_index (self->expanded, SlId, i) == pe)
      return (int) i;
  return -1;
}

void
sl_time_chart_toggle_lane (SlTimeChart *self, SlId pe)
{
  int index = find_expanded (self, pe);

  if (index >= 0)
    g_array_remove_index (self->expanded, index);
  else
    g_array_append_val (self->expanded, pe);
  sl_time_chart_invalidate (self);
}

void
sl_time_chart_toggle_lanes (SlTimeChart *self)
{
  g_autoptr (GPtrArray) lanes =
      sl_scene_list_regions (sl_time_chart_get_scene (self), NULL, SL_ROLE_BIT (SL_ROLE_LANE));
  gboolean all_expanded = TRUE;

  g_array_set_size (self->expanded, 0);
  for (guint i = 0; i < lanes->len; i++)
    {
      const SlRegion *lane = lanes->pdata[i];

      all_expanded &= lane->detail;
      g_array_append_val (self->expanded, lane->id);
    }
  if (all_expanded)
    g_array_set_size (self->expanded, 0);
  sl_time_chart_invalidate (self);
}
