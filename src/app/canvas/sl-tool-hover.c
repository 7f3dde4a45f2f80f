/* What the resting pointer shows: its shape, the thing under it, and tooltips. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>

static const char *
cursor_for (SlCanvas *self)
{
  if (self->space_held)
    return "grab";

  switch (self->hover.kind)
    {
    case SL_TARGET_HANDLE:
    case SL_TARGET_START:
    case SL_TARGET_END:
      return "crosshair";
    case SL_TARGET_FIX:
      return "pointer";
    case SL_TARGET_GAP:
      return "cell";
    case SL_TARGET_SLOT:
      return "grab";
    case SL_TARGET_SLOT_START:
    case SL_TARGET_SLOT_END:
      return "ew-resize";
    default:
      return NULL;
    }
}

void
sl_canvas_update_hover (SlCanvas *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  SlTarget target = { SL_TARGET_NOTHING, 0 };

  if (self->tool || !self->document)
    return;

  if (!self->pointer_rests &&
      gtk_widget_pick (widget, self->pointer.x, self->pointer.y, GTK_PICK_INSENSITIVE) == widget)
    target = sl_canvas_pick (self, sl_canvas_to_scene (self, self->pointer));
  if (target.kind != self->hover.kind || target.id != self->hover.id)
    gtk_widget_queue_draw (widget);
  self->hover = target;
  gtk_widget_set_cursor_from_name (widget, cursor_for (self));
}

static void
moved (SlCanvas *self, double x, double y)
{
  if (self->tool)
    return;
  /* The toolkit repeats the last motion after each new allocation. */
  self->pointer_rests &= x == self->pointer.x && y == self->pointer.y;
  self->pointer = (SlPoint){ x, y };
  sl_canvas_update_hover (self);
}

static void
left (SlCanvas *self)
{
  moved (self, -1, -1);
}

static char *
describe_control (SlCanvas *self, SlTarget target)
{
  gboolean graphs = self->kind == SL_VIEW_GRAPHS;

  switch (target.kind)
    {
    case SL_TARGET_HANDLE:
      if (sl_thing_is_shared (sl_canvas_system (self), target.id))
        return g_strdup (_ ("Drag to a task that uses it"));
      return g_strdup (graphs ? _ ("Drag to a task to draw an edge, or to empty canvas to add a successor. "
                                   "With Shift, it hands over data in a chain.")
                              : _ ("Drag to a processor or a bus to draw a link"));
    case SL_TARGET_START:
    case SL_TARGET_END:
      return g_strdup (sl_canvas_kind_of (self, target.id) == SL_KIND_CHAIN
                           ? _ ("Drag to a task to add a step")
                           : _ ("Drag to reconnect"));
    case SL_TARGET_FIX:
      return g_strdup_printf (
          _ ("Insert a message on “%s”"),
          sl_system_get_name (sl_canvas_system (self), sl_canvas_get_fix (self, target.id)));
    default:
      return NULL;
    }
}

static const char *
find_tooltip (SlCanvas *self, SlPoint point)
{
  guint roles = ~0U;
  const SlRegion *region;

  /* A name has no tooltip of its own, but the card under it has. */
  while ((region = sl_scene_hit (self->scene, point, 3 / self->zoom, roles)) && !region->tooltip)
    roles &= ~SL_ROLE_BIT (region->role);
  return region ? region->tooltip : NULL;
}

static gboolean
query_tooltip (SlCanvas *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  SlPoint point = sl_canvas_to_scene (self, (SlPoint){ x, y });
  g_autofree char *text = NULL;

  if (by_keyboard || self->pointer_rests || self->press.count > 0 ||
      sl_prompt_editor_get_subject (self->editor) || gtk_widget_get_visible (self->menu) || self->offers ||
      gtk_widget_pick (GTK_WIDGET (self), x, y, GTK_PICK_INSENSITIVE) != GTK_WIDGET (self))
    return FALSE;

  text = describe_control (self, sl_canvas_pick (self, point));
  if (!text)
    text = g_strdup (find_tooltip (self, point));
  gtk_tooltip_set_text (tooltip, text);
  gtk_tooltip_set_tip_area (tooltip, &(GdkRectangle){ x - 8, y - 8, 16, 16 });
  return text != NULL;
}

void
sl_canvas_install_hover (SlCanvas *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();

  self->pointer = (SlPoint){ -1, -1 };
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (moved), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (left), self);
  gtk_widget_add_controller (GTK_WIDGET (self), motion);

  gtk_widget_set_has_tooltip (GTK_WIDGET (self), TRUE);
  g_signal_connect (self, "query-tooltip", G_CALLBACK (query_tooltip), NULL);
}
