#include <math.h>

#include "app/review/sl-time-chart-private.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-charts.h"

enum
{
  PROP_HADJUSTMENT = 1,
  PROP_VADJUSTMENT,
  PROP_HSCROLL_POLICY,
  PROP_VSCROLL_POLICY,
};

G_DEFINE_FINAL_TYPE_WITH_CODE (SlTimeChart, sl_time_chart, GTK_TYPE_WIDGET,
                               G_IMPLEMENT_INTERFACE (GTK_TYPE_SCROLLABLE, NULL))

static void queue_adjustments (SlTimeChart *self);

void
sl_time_chart_invalidate (SlTimeChart *self)
{
  g_clear_pointer (&self->scene, sl_scene_free);
  g_clear_pointer (&self->node, gsk_render_node_unref);
  queue_adjustments (self);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static double
chart_width (SlTimeChart *self)
{
  return MAX (gtk_widget_get_width (GTK_WIDGET (self)) - 2 * SL_TIME_CHART_MARGIN, 1);
}

SlViewInput
sl_time_chart_get_input (SlTimeChart *self, gboolean of_schedule)
{
  SlViewInput input = sl_document_get_view_input (self->document);
  SlTime shift = of_schedule ? 0 : self->frame.origin;

  if (sl_system_get_chain (input.system, self->content.subject) != NULL)
    input.only_chain = self->content.subject;
  else
    input.only_graph = self->content.subject;
  input.of_age = self->content.of_age;
  input.overlays = SL_OVERLAY_DEFAULT | SL_OVERLAY_LEGEND;
  input.width = chart_width (self);
  input.from = sl_axis_difference (self->from, shift);
  input.to = sl_axis_difference (self->to, shift);
  input.schedule = self->content.schedule;
  input.lanes = self->lanes;
  input.expanded = self->expanded;
  input.expandable = TRUE;
  if (of_schedule)
    {
      input.result = self->content.result;
      input.stale = self->content.stale;
    }
  return input;
}

SlAxis
sl_time_chart_get_axis (SlTimeChart *self)
{
  return sl_axis_new (chart_width (self), self->from, self->to, self->frame.origin,
                      sl_document_get_system (self->document)->unit);
}

const SlScene *
sl_time_chart_get_scene (SlTimeChart *self)
{
  SlViewInput input = sl_time_chart_get_input (self, TRUE);
  gboolean with_schedule = self->content.with_schedule && self->content.schedule != NULL;

  if (self->scene != NULL)
    return self->scene;
  self->scene = with_schedule ? sl_schedule_view_build (&input) : sl_scene_new (input.theme);
  if (self->content.with_bounds)
    {
      SlViewInput bounds_input = sl_time_chart_get_input (self, FALSE);
      g_autoptr (SlScene) bounds = sl_bounds_view_build (&bounds_input);
      double y =
          with_schedule ? round (sl_rect_bottom (sl_scene_get_bounds (self->scene))) + SL_CHART_GAP : 0;

      sl_scene_add_scene (self->scene, bounds, 0, y);
    }
  return self->scene;
}

SlPoint
sl_time_chart_get_offset (SlTimeChart *self)
{
  return (SlPoint){ SL_TIME_CHART_MARGIN,
                    SL_TIME_CHART_MARGIN -
                        round (gtk_adjustment_get_value (self->adjustments[GTK_ORIENTATION_VERTICAL])) };
}

SlRect
sl_time_chart_get_plot (SlTimeChart *self)
{
  g_autoptr (GPtrArray) plots =
      sl_scene_list_regions (sl_time_chart_get_scene (self), NULL, SL_ROLE_BIT (SL_ROLE_PLOT));
  SlRect area = { 0 };

  for (guint i = 0; i < plots->len; i++)
    area = sl_rect_union (area, ((const SlRegion *) plots->pdata[i])->rect);
  return area;
}

static double
pixels_per_unit (SlTimeChart *self)
{
  return sl_time_chart_get_axis (self).width / (double) MAX (sl_axis_difference (self->to, self->from), 1);
}

void
sl_time_chart_set_measuring (SlTimeChart *self, gboolean measuring)
{
  self->measuring = measuring;
  self->has_ruler = FALSE;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

gboolean
sl_time_chart_get_ruler (SlTimeChart *self, SlTime *from, SlTime *to)
{
  *from = MIN (self->ruler_from, self->ruler_to);
  *to = MAX (self->ruler_from, self->ruler_to);
  return self->has_ruler;
}

static const SlRegion *
find_task (SlTimeChart *self, SlId task)
{
  const SlRegion *region = sl_scene_find (sl_time_chart_get_scene (self), SL_ROLE_JOB, task);

  return region != NULL ? region : sl_scene_find (self->scene, SL_ROLE_TASK, task);
}

static void
reveal (SlTimeChart *self, guint id)
{
  const SlRegion *region = gtk_widget_get_mapped (GTK_WIDGET (self)) ? find_task (self, id) : NULL;

  if (region != NULL)
    gtk_adjustment_clamp_page (self->adjustments[GTK_ORIENTATION_VERTICAL], region->rect.y,
                               sl_rect_bottom (region->rect) + 2 * SL_TIME_CHART_MARGIN);
}

static void
display_changed (SlTimeChart *self)
{
  SlTime cursor;

  if (self->scene != NULL && sl_scene_get_theme (self->scene) != sl_time_chart_get_input (self, FALSE).theme)
    sl_time_chart_invalidate (self);
  if (sl_player_get_cursor (self->player, &cursor))
    sl_time_chart_scroll_to_time (self, cursor);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sl_time_chart_set_document (SlTimeChart *self, SlDocument *document)
{
  self->document = g_object_ref (document);
  self->player = sl_player_get (document);
  g_signal_connect_object (document, "display-changed", G_CALLBACK (display_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "selection-changed", G_CALLBACK (gtk_widget_queue_draw), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "reveal", G_CALLBACK (reveal), self, G_CONNECT_SWAPPED);
}

static gboolean
update_adjustments (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  SlTimeChart *self = SL_TIME_CHART (widget);
  GtkAdjustment *across = self->adjustments[GTK_ORIENTATION_HORIZONTAL];
  GtkAdjustment *down = self->adjustments[GTK_ORIENTATION_VERTICAL];
  double scale = pixels_per_unit (self);
  double page = sl_time_chart_get_axis (self).width;
  double value = (double) sl_axis_difference (self->from, self->first) * scale;
  int height = gtk_widget_get_height (widget);
  double length;

  /* A pan by less than a unit is kept, so that the next can add to it. */
  if (fabs (gtk_adjustment_get_value (across) - value) <= scale / 2)
    value = gtk_adjustment_get_value (across);
  length = sl_rect_bottom (sl_scene_get_bounds (sl_time_chart_get_scene (self))) + 2 * SL_TIME_CHART_MARGIN;
  self->adjusting = TRUE;
  gtk_adjustment_configure (across, value, 0,
                            round ((double) sl_axis_difference (self->last, self->first) * scale),
                            MAX (page / 10, scale), page * 0.9, page);
  gtk_adjustment_configure (down, gtk_adjustment_get_value (down), 0, MAX (length, height), height / 10.0,
                            height * 0.9, height);
  self->adjusting = FALSE;
  self->tick = 0;
  return G_SOURCE_REMOVE;
}

/* Not during allocation, where a scroll bar that comes or goes would spoil the frame. */
static void
queue_adjustments (SlTimeChart *self)
{
  if (self->tick == 0)
    self->tick = gtk_widget_add_tick_callback (GTK_WIDGET (self), update_adjustments, NULL, NULL);
}

static void
sl_time_chart_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  SlTimeChart *self = SL_TIME_CHART (widget);

  if (width != self->width)
    sl_time_chart_invalidate (self);
  self->width = width;
  queue_adjustments (self);
}

static void
scrolled (SlTimeChart *self, GtkAdjustment *adjustment)
{
  if (!self->adjusting && adjustment == self->adjustments[GTK_ORIENTATION_HORIZONTAL])
    sl_time_chart_set_range (self, gtk_adjustment_get_value (adjustment) / pixels_per_unit (self),
                             sl_axis_difference (self->to, self->from));
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
append_scene (GtkSnapshot *snapshot, const SlScene *scene, SlRect area)
{
  graphene_rect_t bounds = { { (float) area.x, (float) area.y },
                             { (float) area.width, (float) area.height } };
  cairo_t *cr = gtk_snapshot_append_cairo (snapshot, &bounds);

  sl_scene_paint (scene, cr, &area, FALSE);
  cairo_destroy (cr);
}

static void
sl_time_chart_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SlTimeChart *self = SL_TIME_CHART (widget);
  const SlScene *scene = sl_time_chart_get_scene (self);
  SlColor paper = sl_scene_get_theme (scene)->background;
  SlPoint offset = sl_time_chart_get_offset (self);
  SlRect area = { -offset.x, -offset.y, gtk_widget_get_width (widget), gtk_widget_get_height (widget) };
  g_autoptr (SlScene) overlay = sl_scene_new (sl_scene_get_theme (scene));

  /* The chart is kept while only the cursor or the selection moves. */
  if (self->node == NULL || area.y != self->node_area.y || area.height != self->node_area.height)
    {
      GtkSnapshot *chart = gtk_snapshot_new ();

      append_scene (chart, scene, area);
      g_clear_pointer (&self->node, gsk_render_node_unref);
      self->node = gtk_snapshot_free_to_node (chart);
      self->node_area = area;
    }
  gtk_snapshot_append_color (snapshot,
                             &(GdkRGBA){ (float) paper.red, (float) paper.green, (float) paper.blue, 1 },
                             &GRAPHENE_RECT_INIT (0, 0, (float) area.width, (float) area.height));
  gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT ((float) offset.x, (float) offset.y));
  if (self->node != NULL)
    gtk_snapshot_append_node (snapshot, self->node);
  sl_time_chart_add_overlay (self, overlay, area);
  append_scene (snapshot, overlay, area);
}

static void
set_adjustment (SlTimeChart *self, guint orientation, GtkAdjustment *adjustment)
{
  GtkAdjustment *old = self->adjustments[orientation];

  if (old != NULL)
    g_signal_handlers_disconnect_by_data (old, self);
  self->adjustments[orientation] =
      g_object_ref_sink (adjustment != NULL ? adjustment : gtk_adjustment_new (0, 0, 0, 0, 0, 0));
  g_signal_connect_object (self->adjustments[orientation], "value-changed", G_CALLBACK (scrolled), self,
                           G_CONNECT_SWAPPED);
  g_clear_object (&old);
}

static void
sl_time_chart_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  if (id <= PROP_VADJUSTMENT)
    set_adjustment (SL_TIME_CHART (object), id - PROP_HADJUSTMENT, g_value_get_object (value));
  else
    SL_TIME_CHART (object)->policies[id - PROP_HSCROLL_POLICY] = g_value_get_enum (value);
}

static void
sl_time_chart_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  if (id <= PROP_VADJUSTMENT)
    g_value_set_object (value, SL_TIME_CHART (object)->adjustments[id - PROP_HADJUSTMENT]);
  else
    g_value_set_enum (value, SL_TIME_CHART (object)->policies[id - PROP_HSCROLL_POLICY]);
}

static void
sl_time_chart_finalize (GObject *object)
{
  SlTimeChart *self = SL_TIME_CHART (object);

  sl_time_chart_clear_content (&self->content);
  g_clear_object (&self->document);
  g_clear_object (&self->adjustments[GTK_ORIENTATION_HORIZONTAL]);
  g_clear_object (&self->adjustments[GTK_ORIENTATION_VERTICAL]);
  g_clear_pointer (&self->scene, sl_scene_free);
  g_clear_pointer (&self->node, gsk_render_node_unref);
  g_array_unref (self->lanes);
  g_array_unref (self->expanded);
  G_OBJECT_CLASS (sl_time_chart_parent_class)->finalize (object);
}

static void
sl_time_chart_class_init (SlTimeChartClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->set_property = sl_time_chart_set_property;
  object_class->get_property = sl_time_chart_get_property;
  object_class->finalize = sl_time_chart_finalize;
  widget_class->size_allocate = sl_time_chart_size_allocate;
  widget_class->snapshot = sl_time_chart_snapshot;
  g_object_class_override_property (object_class, PROP_HADJUSTMENT, "hadjustment");
  g_object_class_override_property (object_class, PROP_VADJUSTMENT, "vadjustment");
  g_object_class_override_property (object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
  g_object_class_override_property (object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
sl_time_chart_init (SlTimeChart *self)
{
  self->lanes = g_array_new (FALSE, FALSE, sizeof (SlId));
  self->expanded = g_array_new (FALSE, FALSE, sizeof (SlId));
  self->to = self->last = self->frame.to = 1;
  set_adjustment (self, GTK_ORIENTATION_HORIZONTAL, NULL);
  set_adjustment (self, GTK_ORIENTATION_VERTICAL, NULL);
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);
  sl_time_chart_add_controllers (self);
}
