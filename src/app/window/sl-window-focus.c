/* Where the keyboard's focus goes. Keys are lost while it is in something that cannot be seen, as the
 * toolkit leaves it after a choice in a submenu, so from there it is brought back to the view. */
#include "app/window/sl-window-private.h"

#include "app/canvas/sl-canvas.h"
#include "app/inspector/sl-inspector.h"

GtkWidget *
sl_window_get_view (SlWindow *self)
{
  return adw_bin_get_child (ADW_BIN (adw_view_stack_get_visible_child (self->views)));
}

void
sl_window_finish_typing (SlWindow *self)
{
  g_autoptr (GtkWidget) held = NULL;
  GtkWidget *focus;

  if (SL_IS_CANVAS (sl_window_get_view (self)))
    sl_canvas_settle (SL_CANVAS (sl_window_get_view (self)));

  /* A field takes in its text when it loses the focus. */
  focus = gtk_window_get_focus (GTK_WINDOW (self));
  if (!GTK_IS_EDITABLE (focus) && !GTK_IS_TEXT_VIEW (focus))
    return;
  held = g_object_ref (focus);
  gtk_window_set_focus (GTK_WINDOW (self), NULL);
  if (!gtk_widget_get_mapped (held) || !gtk_widget_grab_focus (held))
    sl_window_focus_view (self);
}

void
sl_window_focus_view (SlWindow *self)
{
  GtkWidget *view = sl_window_get_view (self);

  if (view != NULL && !gtk_widget_grab_focus (view))
    gtk_widget_child_focus (view, GTK_DIR_TAB_FORWARD);
}

static gboolean
rescue_focus (gpointer data)
{
  SlWindow *self = data;
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self));

  self->rescue_source = 0;
  if (focus != NULL && gtk_widget_get_visible (GTK_WIDGET (self)) && !gtk_widget_is_visible (focus))
    {
      gtk_window_set_focus (GTK_WINDOW (self), NULL);
      sl_window_focus_view (self);
    }
  return G_SOURCE_REMOVE;
}

/* The toolkit may still be moving the focus, so this waits, but not until the next key. */
static void
check_focus (SlWindow *self)
{
  if (self->rescue_source == 0 && !sl_window_is_closed (self))
    self->rescue_source = g_idle_add_full (G_PRIORITY_HIGH, rescue_focus, self, NULL);
}

static void
focus_moved (SlWindow *self)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self));

  if (focus == NULL)
    return;
  g_signal_handlers_disconnect_by_func (focus, check_focus, self);
  g_signal_connect_object (focus, "unmap", G_CALLBACK (check_focus), self, G_CONNECT_SWAPPED);
  check_focus (self);
}

static void
focus_property (GSimpleAction *action, GVariant *key, gpointer data)
{
  SlWindow *self = data;

  if (self->document == NULL)
    return;
  gtk_widget_set_visible (GTK_WIDGET (self->sidebar), TRUE);
  sl_inspector_focus_property (SL_INSPECTOR (self->inspector), g_variant_get_string (key, NULL));
}

void
sl_window_init_focus (SlWindow *self)
{
  g_action_map_add_action_entries (G_ACTION_MAP (self),
                                   &(GActionEntry){ "focus-property", focus_property, "s" }, 1, self);
  g_signal_connect (self, "notify::focus-widget", G_CALLBACK (focus_moved), NULL);
}
