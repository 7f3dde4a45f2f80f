/* Clicks, and the choice of a tool for each drag. */
#include "app/canvas/sl-canvas-private.h"

#include <math.h>

#define DRAG_THRESHOLD 4.0
#define AUTOSCROLL_RIM 14.0
#define AUTOSCROLL_MAX_STEP 24.0

/* The first that wants a press gets it. */
static const SlDragTool *const tools[] = { &sl_pan_tool,     &sl_slot_tool, &sl_data_tool, &sl_share_tool,
                                           &sl_connect_tool, &sl_map_tool,  &sl_move_tool, &sl_band_tool };

static gboolean
extends_selection (const SlPress *press)
{
  return (press->modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) != 0;
}

void
sl_canvas_press (SlCanvas *self, SlPoint on_screen, int count, GdkModifierType modifiers, gboolean pans)
{
  SlPoint point = sl_canvas_to_scene (self, on_screen);

  sl_canvas_settle (self);
  gtk_widget_grab_focus (GTK_WIDGET (self));
  self->keeps_fit = FALSE;
  self->pointer = on_screen;
  self->press = (SlPress){ point, on_screen, sl_canvas_pick (self, point), modifiers, pans, count };

  if (!pans && (sl_target_is_timetable (self->press.target) ||
                (self->press.target.kind == SL_TARGET_THING && !extends_selection (&self->press) &&
                 !sl_document_is_selected (self->document, self->press.target.id))))
    sl_canvas_select (self, self->press.target.id);
  else if (!pans && self->press.target.kind == SL_TARGET_NODE)
    sl_canvas_select_enclosed (self, self->press.target);
}

static double
autoscroll_step (double position, int size)
{
  double step = MAX (0, AUTOSCROLL_RIM - position) - MAX (0, position - size + AUTOSCROLL_RIM);

  return CLAMP (step / 2, -AUTOSCROLL_MAX_STEP, AUTOSCROLL_MAX_STEP);
}

static gboolean
autoscroll (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  SlCanvas *self = SL_CANVAS (widget);
  double dx = autoscroll_step (self->pointer.x, gtk_widget_get_width (widget));
  double dy = autoscroll_step (self->pointer.y, gtk_widget_get_height (widget));

  if (dx == 0 && dy == 0)
    {
      self->autoscroll = 0;
      return G_SOURCE_REMOVE;
    }
  sl_canvas_pan (self, dx, dy);
  self->tool->update (self, self->tool_state, sl_canvas_to_scene (self, self->pointer), self->modifiers);
  return G_SOURCE_CONTINUE;
}

static void
begin_tool (SlCanvas *self)
{
  SlPress *press = &self->press;

  self->n_clicks = 0;
  if (!press->pans && press->target.kind == SL_TARGET_THING &&
      !sl_document_is_selected (self->document, press->target.id))
    sl_canvas_toggle (self, press->target.id);

  for (guint i = 0; i < G_N_ELEMENTS (tools) && !self->tool; i++)
    {
      self->tool_state = tools[i]->begin (self, press);
      if (self->tool_state)
        self->tool = tools[i];
    }
  if (self->tool)
    gtk_widget_set_cursor_from_name (GTK_WIDGET (self), self->tool->cursor);
  else
    press->count = 0;
}

void
sl_canvas_drag (SlCanvas *self, SlPoint on_screen, GdkModifierType modifiers)
{
  SlPoint start = self->press.on_screen;

  self->pointer = on_screen;
  self->modifiers = modifiers;
  if (!self->tool && self->press.count > 0 &&
      hypot (on_screen.x - start.x, on_screen.y - start.y) >= DRAG_THRESHOLD)
    begin_tool (self);
  if (!self->tool)
    return;

  self->tool->update (self, self->tool_state, sl_canvas_to_scene (self, on_screen), modifiers);
  if (!self->autoscroll && self->tool != &sl_pan_tool)
    self->autoscroll = gtk_widget_add_tick_callback (GTK_WIDGET (self), autoscroll, NULL, NULL);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sl_canvas_set_remark (SlCanvas *self, char *text, gboolean refuses)
{
  g_free (self->remark);
  self->remark = text;
  self->refuses = refuses;
  if (self->tool)
    gtk_widget_set_cursor_from_name (GTK_WIDGET (self), refuses ? "not-allowed" : self->tool->cursor);
}

static void
end_tool (SlCanvas *self, gboolean finished)
{
  const SlDragTool *tool = g_steal_pointer (&self->tool);
  gpointer state = g_steal_pointer (&self->tool_state);
  void (*end) (SlCanvas *, gpointer) = finished ? tool->finish : tool->cancel;

  if (self->autoscroll)
    gtk_widget_remove_tick_callback (GTK_WIDGET (self), self->autoscroll);
  self->autoscroll = 0;
  self->previewed = FALSE;
  if (finished && self->refuses)
    sl_document_show_message (self->document, self->remark);
  else if (end)
    end (self, state);
  sl_canvas_set_remark (self, NULL, FALSE);
  tool->free (state);
  sl_canvas_update_hover (self);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

gboolean
sl_canvas_cancel_drag (SlCanvas *self)
{
  self->press.count = 0;
  if (!self->tool)
    return FALSE;
  end_tool (self, FALSE);
  return TRUE;
}

/* The foot of a single card has its graph's name and period. */
static gboolean
prompt_for_foot (SlCanvas *self, const SlPress *press)
{
  const SlTask *task = sl_thing_single (sl_canvas_system (self), press->target.id);

  if (!task || sl_canvas_hit (self, press->point, 0, SL_ROLE_BIT (SL_ROLE_GRAPH_HEADER)) != task->graph)
    return FALSE;
  if (sl_canvas_hit (self, press->point, 2, SL_ROLE_BIT (SL_ROLE_NAME)) == task->graph &&
      !g_str_equal (task->name, sl_system_get_name (sl_canvas_system (self), task->graph)))
    sl_canvas_prompt (self, task->graph, sl_prompt_first (SL_KIND_GRAPH), FALSE);
  else
    sl_canvas_prompt (self, task->id, sl_prompt_get (SL_PROMPT_PERIOD), FALSE);
  return TRUE;
}

static void
double_click (SlCanvas *self, const SlPress *press)
{
  SlId id = press->target.id;

  if (press->target.kind == SL_TARGET_THING)
    {
      SlKind kind = sl_canvas_kind_of (self, id);

      if (kind == SL_KIND_EDGE)
        sl_canvas_split_edge (self, id, 0);
      else if (kind != SL_KIND_LINK && !prompt_for_foot (self, press))
        sl_canvas_prompt (self, id, sl_prompt_first (kind), FALSE);
    }
  else if (press->target.kind == SL_TARGET_NODE)
    sl_canvas_prompt (
        self, id, sl_prompt_get (press->target.detail ? SL_PROMPT_CORE_NAME : SL_PROMPT_NODE_NAME), FALSE);
  else if (sl_target_is_timetable (press->target))
    sl_canvas_prompt (self, id, sl_prompt_get (SL_PROMPT_SLOTS), FALSE);
  else if (self->kind == SL_VIEW_GRAPHS)
    sl_canvas_add_task (self, &press->point);
  else
    sl_canvas_add_pe (self, (press->modifiers & GDK_SHIFT_MASK) != 0, &press->point);
}

static void
click (SlCanvas *self, const SlPress *press)
{
  SlTarget target = press->target;

  if (target.kind == SL_TARGET_HANDLE)
    sl_canvas_add_after (self, target.id, NULL);
  else if (target.kind == SL_TARGET_FIX)
    sl_canvas_split_edge (self, target.id, sl_canvas_get_fix (self, target.id));
  else if (target.kind == SL_TARGET_START || target.kind == SL_TARGET_END ||
           (target.kind == SL_TARGET_NODE && press->count != 2))
    return;
  else if (press->count == 2 && !(target.kind == SL_TARGET_THING && extends_selection (press)))
    double_click (self, press);
  else if (!extends_selection (press))
    sl_canvas_select (self, target.id);
  else if (target.kind == SL_TARGET_THING)
    sl_canvas_toggle (self, target.id);
}

/* A click counts on release, so that a press soon after another can still start a drag. */
void
sl_canvas_release (SlCanvas *self)
{
  SlPress press = self->press;

  self->press.count = 0;
  if (self->tool)
    end_tool (self, TRUE);
  else if (press.count > 0 && !press.pans)
    click (self, &press);
}

static gboolean
is_on_canvas (SlCanvas *self, double x, double y)
{
  return gtk_widget_pick (GTK_WIDGET (self), x, y, GTK_PICK_INSENSITIVE) == GTK_WIDGET (self);
}

/* GtkGestureClick counts by a timer, so it loses a double click when the window is busy. The events'
 * own times do not. */
static int
count_clicks (SlCanvas *self, double x, double y, guint32 time)
{
  int max_time, max_distance;

  g_object_get (gtk_widget_get_settings (GTK_WIDGET (self)), "gtk-double-click-time", &max_time,
                "gtk-double-click-distance", &max_distance, NULL);
  if (time - self->click_time > (guint32) max_time ||
      hypot (x - self->press.on_screen.x, y - self->press.on_screen.y) > max_distance)
    self->n_clicks = 0;
  self->click_time = time;
  return ++self->n_clicks;
}

static void
pressed (GtkGestureDrag *gesture, double x, double y, SlCanvas *self)
{
  GtkEventController *controller = GTK_EVENT_CONTROLLER (gesture);
  guint button = gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (gesture));
  GdkEvent *event = gtk_event_controller_get_current_event (controller);

  if (!is_on_canvas (self, x, y))
    return;

  if (event && gdk_event_triggers_context_menu (event))
    sl_canvas_show_menu (self, &(SlPoint){ x, y });
  else if (button == GDK_BUTTON_PRIMARY || button == GDK_BUTTON_MIDDLE)
    sl_canvas_press (self, (SlPoint){ x, y },
                     count_clicks (self, x, y, gtk_event_controller_get_current_event_time (controller)),
                     gtk_event_controller_get_current_event_state (controller),
                     button == GDK_BUTTON_MIDDLE || self->space_held);
}

static void
drag_updated (GtkGestureDrag *gesture, double dx, double dy, SlCanvas *self)
{
  SlPress *press = &self->press;
  gboolean by_touch = gtk_gesture_single_get_current_sequence (GTK_GESTURE_SINGLE (gesture)) != NULL;

  /* A finger on the paper slides it. */
  if (by_touch && !self->tool && hypot (dx, dy) >= DRAG_THRESHOLD &&
      (press->target.kind == SL_TARGET_NOTHING || press->target.kind == SL_TARGET_INSIDE))
    press->pans = TRUE;
  if (press->count > 0)
    sl_canvas_drag (self, (SlPoint){ press->on_screen.x + dx, press->on_screen.y + dy },
                    gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture)));
}

static void
drag_cancelled (SlCanvas *self)
{
  sl_canvas_cancel_drag (self);
}

static void
long_pressed (SlCanvas *self, double x, double y)
{
  if (!self->tool && is_on_canvas (self, x, y))
    sl_canvas_show_menu (self, &(SlPoint){ x, y });
}

void
sl_canvas_install_pointer (SlCanvas *self)
{
  GtkGesture *drags = gtk_gesture_drag_new ();
  GtkGesture *holds = gtk_gesture_long_press_new ();

  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (drags), 0);
  g_signal_connect (drags, "drag-begin", G_CALLBACK (pressed), self);
  g_signal_connect (drags, "drag-update", G_CALLBACK (drag_updated), self);
  g_signal_connect_swapped (drags, "drag-end", G_CALLBACK (sl_canvas_release), self);
  g_signal_connect_swapped (drags, "cancel", G_CALLBACK (drag_cancelled), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drags));

  gtk_gesture_single_set_touch_only (GTK_GESTURE_SINGLE (holds), TRUE);
  g_signal_connect_swapped (holds, "pressed", G_CALLBACK (long_pressed), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (holds));
}
