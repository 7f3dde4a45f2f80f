/* The keys that are not commands: arrows, paging, digits, Escape and the menu key. */
#include "app/canvas/sl-canvas-private.h"

static gboolean
get_direction (guint key, SlPoint *direction)
{
  *direction = (SlPoint){
    (key == GDK_KEY_Right || key == GDK_KEY_KP_Right) - (key == GDK_KEY_Left || key == GDK_KEY_KP_Left),
    (key == GDK_KEY_Down || key == GDK_KEY_KP_Down) - (key == GDK_KEY_Up || key == GDK_KEY_KP_Up),
  };
  return direction->x != 0 || direction->y != 0;
}

static gboolean
escape (SlCanvas *self)
{
  guint n_selected;

  sl_document_get_selection (self->document, &n_selected);
  if (self->layout)
    sl_canvas_stop_layout (self);
  else if (n_selected > 0)
    sl_canvas_select (self, 0);
  else
    return FALSE;
  return TRUE;
}

static void
map_to_index (SlCanvas *self, guint index)
{
  const GPtrArray *pes = sl_canvas_system (self)->pes;

  if (index < pes->len)
    sl_canvas_map_selection (self, ((SlPe *) pes->pdata[index])->id);
}

static gboolean
key_pressed (SlCanvas *self, guint key, guint code, GdkModifierType modifiers)
{
  gboolean shift = (modifiers & GDK_SHIFT_MASK) != 0, control = (modifiers & GDK_CONTROL_MASK) != 0;
  int digit = g_unichar_digit_value (gdk_keyval_to_unicode (key));
  SlPoint direction;

  if (!gtk_widget_is_focus (GTK_WIDGET (self)) || (modifiers & (GDK_ALT_MASK | GDK_SUPER_MASK)))
    return FALSE;

  if (get_direction (key, &direction))
    {
      if (control)
        sl_canvas_select_toward (self, direction, shift);
      else
        sl_canvas_nudge (self, direction, shift);
    }
  else if (key == GDK_KEY_Escape)
    return escape (self);
  else if ((key == GDK_KEY_Page_Down || key == GDK_KEY_Page_Up) && !control)
    sl_canvas_select_next (self, key == GDK_KEY_Page_Down ? 1 : -1);
  else if (key == GDK_KEY_Menu || (key == GDK_KEY_F10 && shift))
    sl_canvas_show_menu (self, NULL);
  else if (digit > 0 && !control)
    map_to_index (self, (guint) digit - 1);
  else
    return FALSE;
  return TRUE;
}

/* No command runs in the middle of a drag. */
static gboolean
key_captured (SlCanvas *self, guint key)
{
  if (self->offers && key == GDK_KEY_Escape)
    {
      sl_canvas_withdraw_offers (self);
      return TRUE;
    }
  if (!self->tool)
    {
      self->pointer_rests = TRUE;
      sl_canvas_update_hover (self);
      return FALSE;
    }
  if (key == GDK_KEY_Escape)
    sl_canvas_cancel_drag (self);
  return TRUE;
}

void
sl_canvas_install_keyboard (SlCanvas *self)
{
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkEventController *guard = gtk_event_controller_key_new ();

  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (key_pressed), self);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);

  gtk_event_controller_set_propagation_phase (guard, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (guard, "key-pressed", G_CALLBACK (key_captured), self);
  gtk_widget_add_controller (GTK_WIDGET (self), guard);
}
