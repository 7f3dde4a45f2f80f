/* The pointer and the keyboard on SlTimeChart. */
#include <math.h>

#include "app/review/sl-time-chart-private.h"

#define DRAG_THRESHOLD 4
#define SNAP_DISTANCE 7
#define AXIS_HEIGHT 26
#define ZOOM_STEP 1.5
#define CLICKABLE (SL_ROLE_BIT (SL_ROLE_JOB) | SL_ROLE_BIT (SL_ROLE_TASK) | SL_ROLE_BIT (SL_ROLE_LANE))

static SlPoint
to_scene (SlTimeChart *self, double x, double y)
{
  SlPoint offset = sl_time_chart_get_offset (self);

  return (SlPoint){ x - offset.x, y - offset.y };
}

static const SlRegion *
hit (SlTimeChart *self, SlPoint point, guint roles)
{
  const SlRegion *region = sl_scene_hit (sl_time_chart_get_scene (self), point, 0, roles);

  /* Thin bars get some slack, but never at the cost of what is right under the pointer. */
  return region != NULL ? region : sl_scene_hit (sl_time_chart_get_scene (self), point, 3, roles);
}

static void
consider_snap (const SlAxis *axis, SlTime event, double x, double *distance, SlTime *time)
{
  double gap = fabs (sl_axis_x (axis, event) - x);

  if (gap < *distance && sl_axis_contains (axis, event))
    {
      *distance = gap;
      *time = event;
    }
}

/* The time at @point, drawn to a near event of a job in the same lane, or to the activation. */
static SlTime
snap (SlTimeChart *self, SlPoint point)
{
  const SlSchedule *schedule = self->content.schedule;
  SlAxis axis = sl_time_chart_get_axis (self);
  SlRect lane = { axis.x, point.y - 16, axis.width, 32 };
  g_autoptr (GPtrArray) bars =
      sl_scene_list_regions (sl_time_chart_get_scene (self), &lane, SL_ROLE_BIT (SL_ROLE_JOB));
  g_autoptr (GHashTable) jobs = g_hash_table_new (NULL, NULL);
  SlTime time = sl_axis_time (&axis, point.x);
  double distance = SNAP_DISTANCE;

  consider_snap (&axis, axis.origin, point.x, &distance, &time);
  for (guint i = 0; i < bars->len; i++)
    g_hash_table_add (jobs, GINT_TO_POINTER (((const SlRegion *) bars->pdata[i])->detail + 1));
  for (guint i = 0; bars->len > 0 && i < schedule->slices->len; i++)
    {
      const SlSlice *slice = &g_array_index (schedule->slices, SlSlice, i);

      if (!g_hash_table_contains (jobs, GINT_TO_POINTER (slice->job + 1)))
        continue;
      consider_snap (&axis, slice->from, point.x, &distance, &time);
      consider_snap (&axis, slice->to, point.x, &distance, &time);
      consider_snap (&axis, g_array_index (schedule->jobs, SlJob, slice->job).release, point.x, &distance,
                     &time);
    }
  return time;
}

static SlChartDrag
choose_drag (SlTimeChart *self, SlPoint point, GdkModifierType state)
{
  const SlScene *scene = sl_time_chart_get_scene (self);
  SlAxis axis = sl_time_chart_get_axis (self);
  gboolean in_plot = sl_scene_hit (scene, point, 2, SL_ROLE_BIT (SL_ROLE_PLOT)) != NULL;
  SlPoint above = { point.x, point.y - AXIS_HEIGHT };
  SlTime cursor;

  if (in_plot && (self->measuring || (state & GDK_SHIFT_MASK)))
    return SL_CHART_DRAG_MEASURE;
  if (sl_player_get_schedule (self->player) == NULL)
    return SL_CHART_DRAG_PAN;
  if (in_plot
          ? sl_player_get_cursor (self->player, &cursor) && fabs (sl_axis_x (&axis, cursor) - point.x) <= 4
          : sl_scene_hit (scene, above, 0, SL_ROLE_BIT (SL_ROLE_PLOT)) != NULL)
    return SL_CHART_DRAG_SCRUB;
  return SL_CHART_DRAG_PAN;
}

static void
pointer_moved (SlTimeChart *self, double x, double y, GtkEventController *controller)
{
  SlPoint point = to_scene (self, x, y);
  SlChartDrag drag = self->drag;
  const char *name = NULL;

  self->pointer = (SlPoint){ x, y };
  if (drag == SL_CHART_DRAG_NONE)
    drag = choose_drag (self, point, gtk_event_controller_get_current_event_state (controller));
  if (drag == SL_CHART_DRAG_MEASURE)
    name = "crosshair";
  else if (drag == SL_CHART_DRAG_SCRUB)
    name = "col-resize";
  else if (self->drag == SL_CHART_DRAG_PAN && self->dragged)
    name = "grabbing";
  else if (hit (self, point, CLICKABLE) != NULL)
    name = "pointer";
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), name);
}

static void
drag_began (SlTimeChart *self, double x, double y, GtkGesture *gesture)
{
  SlPoint point = to_scene (self, x, y);
  guint button = gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (gesture));

  gtk_widget_grab_focus (GTK_WIDGET (self));
  self->drag = SL_CHART_DRAG_PAN;
  if (button == GDK_BUTTON_PRIMARY)
    self->drag = choose_drag (self, point,
                              gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture)));
  self->dragged = button != GDK_BUTTON_PRIMARY;
  self->drag_scroll = (SlPoint){ gtk_adjustment_get_value (self->adjustments[GTK_ORIENTATION_HORIZONTAL]),
                                 gtk_adjustment_get_value (self->adjustments[GTK_ORIENTATION_VERTICAL]) };
  if (self->drag == SL_CHART_DRAG_SCRUB)
    sl_player_seek (self->player, snap (self, point));
  else if (self->drag == SL_CHART_DRAG_MEASURE)
    {
      self->has_ruler = FALSE;
      self->ruler_from = snap (self, point);
      self->ruler_y = point.y;
    }
}

static void
drag_moved (SlTimeChart *self, double dx, double dy, GtkGestureDrag *gesture)
{
  double x;
  double y;

  self->dragged |= hypot (dx, dy) > DRAG_THRESHOLD;
  if (!self->dragged || !gtk_gesture_drag_get_start_point (gesture, &x, &y))
    return;
  if (self->drag == SL_CHART_DRAG_SCRUB)
    sl_player_seek (self->player, snap (self, to_scene (self, x + dx, y + dy)));
  else if (self->drag == SL_CHART_DRAG_MEASURE)
    {
      self->ruler_to = snap (self, to_scene (self, x + dx, y + dy));
      self->has_ruler = TRUE;
      gtk_widget_queue_draw (GTK_WIDGET (self));
    }
  else if (self->drag == SL_CHART_DRAG_PAN)
    {
      gtk_adjustment_set_value (self->adjustments[GTK_ORIENTATION_HORIZONTAL], self->drag_scroll.x - dx);
      gtk_adjustment_set_value (self->adjustments[GTK_ORIENTATION_VERTICAL], self->drag_scroll.y - dy);
    }
}

static void
click (SlTimeChart *self, SlPoint point)
{
  const SlRegion *region = hit (self, point, CLICKABLE);
  SlId id = region != NULL ? region->id : self->content.subject;

  self->has_ruler = FALSE;
  gtk_widget_queue_draw (GTK_WIDGET (self));
  if (region != NULL && region->role == SL_ROLE_LANE)
    sl_time_chart_toggle_lane (self, id);
  else if (sl_system_kind_of (sl_document_get_system (self->document), id) != SL_KIND_NONE)
    sl_document_set_selection (self->document, &id, 1);
}

static void
drag_ended (SlTimeChart *self, double dx, double dy, GtkGestureDrag *gesture)
{
  double x;
  double y;

  if (!self->dragged && self->drag != SL_CHART_DRAG_SCRUB &&
      gtk_gesture_drag_get_start_point (gesture, &x, &y))
    click (self, to_scene (self, x, y));
  self->drag = SL_CHART_DRAG_NONE;
}

static void
zoom_at_pointer (SlTimeChart *self, double factor)
{
  SlAxis axis = sl_time_chart_get_axis (self);

  sl_time_chart_zoom_at (self, factor, sl_axis_time (&axis, to_scene (self, self->pointer.x, 0).x));
}

static gboolean
wheel_turned (SlTimeChart *self, double dx, double dy, GtkEventControllerScroll *controller)
{
  gboolean smooth = gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_SURFACE;

  if (!(gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (controller)) & GDK_CONTROL_MASK))
    return GDK_EVENT_PROPAGATE;
  zoom_at_pointer (self, pow (1.25, smooth ? -dy / 20 : -dy));
  return GDK_EVENT_STOP;
}

static void
pinch_began (SlTimeChart *self)
{
  self->pinch = 1;
}

static void
pinched (SlTimeChart *self, double scale)
{
  zoom_at_pointer (self, scale / self->pinch);
  self->pinch = scale;
}

static gboolean
query_tooltip (SlTimeChart *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  const SlRegion *region = hit (self, to_scene (self, x, y), CLICKABLE | SL_ROLE_BIT (SL_ROLE_NAME));

  if (region == NULL || region->tooltip == NULL || self->drag != SL_CHART_DRAG_NONE)
    return FALSE;
  gtk_tooltip_set_text (tooltip, region->tooltip);
  return TRUE;
}

/* Moves the cursor by one event. With @measure, the ruler is drawn out behind it. */
static void
step_cursor (SlTimeChart *self, gboolean forward, gboolean measure)
{
  SlTime cursor;
  gboolean shown = sl_player_get_cursor (self->player, &cursor);

  if (sl_player_get_schedule (self->player) == NULL)
    return;
  if (measure && !shown)
    sl_player_seek (self->player, cursor);
  if (measure && (!self->has_ruler || self->ruler_to != cursor))
    {
      self->ruler_from = cursor;
      self->ruler_y = MAX (sl_time_chart_get_plot (self).y, -sl_time_chart_get_offset (self).y) + 30;
    }
  sl_player_step (self->player, forward);
  sl_player_get_cursor (self->player, &self->ruler_to);
  self->has_ruler = measure;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

/* Through the tasks on show, in the order in which they were drawn. */
static void
step_selection (SlTimeChart *self, int step)
{
  g_autoptr (GPtrArray) regions = sl_scene_list_regions (
      sl_time_chart_get_scene (self), NULL, SL_ROLE_BIT (SL_ROLE_JOB) | SL_ROLE_BIT (SL_ROLE_TASK));
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) tasks = g_ptr_array_new ();
  const SlRegion *next;
  int index = -1;

  for (guint i = 0; i < regions->len; i++)
    {
      SlRegion *region = regions->pdata[i];

      if ((region->role == SL_ROLE_TASK && region->detail >= 0) ||
          !g_hash_table_add (seen, GUINT_TO_POINTER (region->id)))
        continue;
      if (sl_document_is_selected (self->document, region->id))
        index = (int) tasks->len;
      g_ptr_array_add (tasks, region);
    }
  if (tasks->len == 0)
    return;
  next = tasks->pdata[CLAMP (index + step, 0, (int) tasks->len - 1)];
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, next->tooltip,
                                  -1);
  if (sl_system_get_task (sl_document_get_system (self->document), next->id) != NULL)
    sl_document_reveal (self->document, next->id);
}

static void
toggle_selected_lane (SlTimeChart *self)
{
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);
  const SlTask *task =
      n_ids > 0 ? sl_system_get_task (sl_document_get_system (self->document), ids[0]) : NULL;

  if (task != NULL && task->pe != 0)
    sl_time_chart_toggle_lane (self, task->pe);
  else
    sl_time_chart_toggle_lanes (self);
}

static void
move_sideways (SlTimeChart *self, gboolean forward, GdkModifierType state)
{
  GtkAdjustment *across = self->adjustments[GTK_ORIENTATION_HORIZONTAL];

  if ((state & GDK_CONTROL_MASK) || sl_player_get_schedule (self->player) == NULL)
    gtk_adjustment_set_value (across, gtk_adjustment_get_value (across) +
                                          (forward ? 1 : -1) * gtk_adjustment_get_step_increment (across));
  else
    step_cursor (self, forward, (state & GDK_SHIFT_MASK) != 0);
}

/* Puts away the ruler, or else the cursor. Returns whether there was either. */
static gboolean
dismiss (SlTimeChart *self)
{
  SlTime cursor;
  gboolean shown = self->has_ruler || sl_player_get_cursor (self->player, &cursor);

  if (!self->has_ruler)
    sl_player_clear (self->player);
  self->has_ruler = FALSE;
  self->drag = SL_CHART_DRAG_NONE;
  gtk_widget_queue_draw (GTK_WIDGET (self));
  return shown;
}

static gboolean
key_pressed (SlTimeChart *self, guint key, guint code, GdkModifierType state)
{
  if (state & GDK_ALT_MASK)
    return GDK_EVENT_PROPAGATE;
  if (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add)
    sl_time_chart_zoom (self, ZOOM_STEP);
  else if (key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract)
    sl_time_chart_zoom (self, 1 / ZOOM_STEP);
  else if (key == GDK_KEY_0 || (key == GDK_KEY_f && !(state & GDK_CONTROL_MASK)))
    sl_time_chart_zoom (self, 0);
  else if (key == GDK_KEY_Left || key == GDK_KEY_Right)
    move_sideways (self, key == GDK_KEY_Right, state);
  else if (key == GDK_KEY_Up || key == GDK_KEY_Down)
    step_selection (self, key == GDK_KEY_Down ? 1 : -1);
  else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)
    toggle_selected_lane (self);
  else if (key == GDK_KEY_space)
    sl_player_set_playing (self->player, !sl_player_is_playing (self->player));
  else
    return key == GDK_KEY_Escape && dismiss (self);
  return GDK_EVENT_STOP;
}

static gpointer
add_controller (SlTimeChart *self, gpointer controller, const char *signal, GCallback callback)
{
  g_signal_connect_swapped (controller, signal, callback, self);
  gtk_widget_add_controller (GTK_WIDGET (self), controller);
  return controller;
}

void
sl_time_chart_add_controllers (SlTimeChart *self)
{
  GtkGestureSingle *drag =
      add_controller (self, gtk_gesture_drag_new (), "drag-begin", G_CALLBACK (drag_began));
  GtkGesture *pinch = add_controller (self, gtk_gesture_zoom_new (), "begin", G_CALLBACK (pinch_began));

  gtk_gesture_single_set_button (drag, 0);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (drag_moved), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (drag_ended), self);
  g_signal_connect_swapped (pinch, "scale-changed", G_CALLBACK (pinched), self);
  add_controller (self, gtk_event_controller_motion_new (), "motion", G_CALLBACK (pointer_moved));
  add_controller (self, gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL), "scroll",
                  G_CALLBACK (wheel_turned));
  add_controller (self, gtk_event_controller_key_new (), "key-pressed", G_CALLBACK (key_pressed));
  gtk_widget_set_has_tooltip (GTK_WIDGET (self), TRUE);
  g_signal_connect (self, "query-tooltip", G_CALLBACK (query_tooltip), NULL);
  g_signal_connect (self, "state-flags-changed", G_CALLBACK (gtk_widget_queue_draw), NULL);
}
