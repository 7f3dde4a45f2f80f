#include "app/table/sl-task-cell.h"

#include <glib/gi18n.h>

#include "app/sl-widgets.h"

struct _SlTaskCell
{
  GtkWidget parent_instance;

  SlDocument *document;
  const SlTaskColumn *column;
  SlId task;

  GtkWidget *label;
  GtkWidget *text;    /* made at the first edit, and visible while one lasts */
  GtkWidget *popover; /* the choices, or what is wrong with the text */
  gboolean editing;
};

G_DEFINE_FINAL_TYPE (SlTaskCell, sl_task_cell, GTK_TYPE_WIDGET)

static void
set_popover (SlTaskCell *self, GtkWidget *child, gboolean autohide)
{
  g_clear_pointer (&self->popover, gtk_widget_unparent);
  if (child == NULL)
    return;
  self->popover = g_object_new (GTK_TYPE_POPOVER, "child", child, "autohide", autohide, NULL);
  gtk_widget_set_parent (self->popover, GTK_WIDGET (self));
  gtk_popover_popup (GTK_POPOVER (self->popover));
}

static void
stop_editing (SlTaskCell *self, gboolean take_focus)
{
  if (!self->editing)
    return;
  self->editing = FALSE;
  if (take_focus)
    gtk_widget_grab_focus (GTK_WIDGET (self));
  if (self->popover != NULL)
    gtk_popover_popdown (GTK_POPOVER (self->popover));
  gtk_widget_set_visible (self->text, FALSE);
  gtk_widget_set_visible (self->label, TRUE);
  gtk_widget_remove_css_class (GTK_WIDGET (self), "editing");
  gtk_widget_remove_css_class (self->text, "error");
}

static gboolean
apply (SlTaskCell *self, const char *text, gboolean with_remedy, SlRefusal *refusal)
{
  SlId subject = sl_task_column_get_subject (self->column, self->document, self->task);
  g_autofree char *present = sl_task_column_get_text (self->column, self->document, self->task);
  g_autofree char *value = g_strdup (text);

  return g_str_equal (present, value) ||
         sl_property_edit (self->column->property, self->document, &subject, 1, value, with_remedy, refusal);
}

/* For where the cell cannot stay open to show what is wrong. */
static void
apply_or_report (SlTaskCell *self, const char *text, gboolean with_remedy)
{
  g_autoptr (SlDocument) document = g_object_ref (self->document);
  g_auto (SlRefusal) refusal = { 0 };

  if (!apply (self, text, with_remedy, &refusal))
    sl_document_show_message (document, refusal.message);
}

static void
remedy_clicked (SlTaskCell *self)
{
  stop_editing (self, TRUE);
  apply_or_report (self, gtk_editable_get_text (GTK_EDITABLE (self->text)), TRUE);
}

static void
show_refusal (SlTaskCell *self, const SlRefusal *refusal)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 6);
  GtkWidget *message = sl_paragraph_label_new (refusal->message, NULL);

  gtk_label_set_max_width_chars (GTK_LABEL (message), 36);
  gtk_box_append (GTK_BOX (box), message);
  if (refusal->remedy != NULL)
    {
      GtkWidget *button =
          g_object_new (GTK_TYPE_BUTTON, "label", refusal->remedy, "focus-on-click", FALSE, NULL);

      gtk_widget_set_tooltip_text (button, _ ("Ctrl+Enter"));
      g_signal_connect_swapped (button, "clicked", G_CALLBACK (remedy_clicked), self);
      gtk_box_append (GTK_BOX (box), button);
    }
  gtk_widget_add_css_class (self->text, "error");
  set_popover (self, box, FALSE);
}

static void
move (SlTaskCell *self, int columns, int rows)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "table.move", "(ii)", columns, rows);
}

static void
finish_and_move (SlTaskCell *self, int columns, int rows)
{
  g_autoptr (SlTaskCell) held = g_object_ref (self); /* the edit may filter its row away */
  g_auto (SlRefusal) refusal = { 0 };

  if (self->editing && !apply (held, gtk_editable_get_text (GTK_EDITABLE (self->text)), FALSE, &refusal))
    {
      show_refusal (self, &refusal);
      return;
    }
  stop_editing (self, TRUE);
  move (self, columns, rows);
}

static void
text_activated (SlTaskCell *self)
{
  finish_and_move (self, 0, 1);
}

static void
text_left (SlTaskCell *self)
{
  if (!self->editing)
    return;
  stop_editing (self, FALSE);
  apply_or_report (self, gtk_editable_get_text (GTK_EDITABLE (self->text)), FALSE);
}

/* @start replaces the text, or is NULL to select all of it. */
static void
edit_text (SlTaskCell *self, const char *start)
{
  g_autofree char *present = sl_task_column_get_text (self->column, self->document, self->task);

  if (self->text == NULL)
    {
      GtkEventController *focus = gtk_event_controller_focus_new ();
      g_autofree char *title = sl_task_column_get_title (self->column, self->document);

      self->text = g_object_new (GTK_TYPE_ENTRY, "width-chars", 1, "has-frame", FALSE, NULL);
      sl_widget_set_accessible_name (self->text, title);
      g_signal_connect_swapped (self->text, "activate", G_CALLBACK (text_activated), self);
      g_signal_connect_swapped (focus, "leave", G_CALLBACK (text_left), self);
      gtk_widget_add_controller (self->text, focus);
      gtk_widget_set_parent (self->text, GTK_WIDGET (self));
    }

  self->editing = TRUE;
  gtk_editable_set_text (GTK_EDITABLE (self->text), start != NULL ? start : present);
  gtk_widget_add_css_class (GTK_WIDGET (self), "editing");
  gtk_widget_set_visible (self->text, TRUE);
  gtk_widget_set_visible (self->label, FALSE);
  gtk_widget_grab_focus (self->text);
  if (start != NULL)
    gtk_editable_set_position (GTK_EDITABLE (self->text), -1);
}

static void
choice_activated (SlTaskCell *self, guint position, GtkListView *list)
{
  g_autoptr (GtkStringObject) item =
      g_list_model_get_item (G_LIST_MODEL (gtk_list_view_get_model (list)), position);
  g_autoptr (SlTaskCell) held = g_object_ref (self); /* the edit may filter its row away */
  g_autoptr (GtkWidget) popover = g_object_ref (self->popover);
  g_auto (SlRefusal) refusal = { 0 };

  gtk_popover_popdown (GTK_POPOVER (popover));
  gtk_widget_grab_focus (GTK_WIDGET (self));
  if (apply (held, gtk_string_object_get_string (item), FALSE, &refusal))
    return;

  /* As if the choice had been typed, so that its remedy is at hand. */
  edit_text (self, gtk_string_object_get_string (item));
  show_refusal (self, &refusal);
}

/* So that Enter alone changes nothing. */
static void
focus_present_choice (SlTaskCell *self, GtkWidget *list, char **choices)
{
  g_autofree char *present = sl_task_column_get_text (self->column, self->document, self->task);

  for (guint i = 0; choices[i] != NULL; i++)
    if (g_str_equal (choices[i], present))
      sl_list_scroll_to (list, i);
  for (GtkWidget *row = gtk_widget_get_first_child (list); row != NULL;
       row = gtk_widget_get_next_sibling (row))
    {
      GtkWidget *label = gtk_widget_get_first_child (row);

      if (GTK_IS_LABEL (label) && g_str_equal (gtk_label_get_text (GTK_LABEL (label)), present))
        gtk_widget_grab_focus (row);
    }
}

static void
edit_choice (SlTaskCell *self, const SlProperty *property)
{
  g_auto (GStrv) choices =
      sl_property_list_choices (property, sl_document_get_system (self->document),
                                sl_task_column_get_subject (self->column, self->document, self->task));
  GListModel *strings = G_LIST_MODEL (gtk_string_list_new ((const char **) choices));
  GtkWidget *list = gtk_list_view_new (GTK_SELECTION_MODEL (gtk_single_selection_new (strings)),
                                       sl_string_factory_new (40));

  gtk_list_view_set_single_click_activate (GTK_LIST_VIEW (list), TRUE);
  g_signal_connect_swapped (list, "activate", G_CALLBACK (choice_activated), self);
  set_popover (self,
               g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy", GTK_POLICY_NEVER,
                             "propagate-natural-height", TRUE, "propagate-natural-width", TRUE,
                             "max-content-height", 280, NULL),
               TRUE);
  gtk_widget_add_css_class (self->popover, "menu");
  focus_present_choice (self, list, choices);
}

static gboolean
start_editing (SlTaskCell *self, const char *start)
{
  const SlProperty *property = self->column->property;
  SlAccess access;
  SlId subject;

  if (property == NULL || self->editing)
    return FALSE;
  subject = sl_task_column_get_subject (self->column, self->document, self->task);
  access = sl_property_get_access (property, sl_document_get_system (self->document), &subject, 1);
  if (access == SL_ACCESS_READ)
    sl_document_show_message (self->document, _ ("This time follows from the payload of the message."));
  else if (access == SL_ACCESS_HIDDEN)
    sl_document_show_message (self->document, _ ("This property does not apply to this task."));
  else if (property->type->editor == SL_EDITOR_LIST)
    gtk_widget_activate_action (GTK_WIDGET (self), "win.focus-property", "s", property->key);
  else if (property->type->list != NULL && start == NULL)
    edit_choice (self, property);
  else
    edit_text (self, start);
  return TRUE;
}

void
sl_task_cell_edit (SlTaskCell *self)
{
  start_editing (self, NULL);
}

static gboolean
key_while_editing (SlTaskCell *self, guint key, GdkModifierType state)
{
  if (key == GDK_KEY_Escape)
    stop_editing (self, TRUE);
  else if ((key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) && (state & GDK_CONTROL_MASK) != 0)
    remedy_clicked (self);
  else if (key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab)
    finish_and_move (self, key == GDK_KEY_Tab ? 1 : -1, 0);
  else if (key == GDK_KEY_Up || key == GDK_KEY_Down)
    finish_and_move (self, 0, key == GDK_KEY_Down ? 1 : -1);
  else
    return FALSE;
  return TRUE;
}

static gboolean
key_pressed (SlTaskCell *self, guint key, guint code, GdkModifierType state)
{
  gunichar character = gdk_keyval_to_unicode (key);
  char typed[8] = { 0 };

  if (self->editing)
    return key_while_editing (self, key, state);
  if (!gtk_widget_is_focus (GTK_WIDGET (self)) || (state & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0)
    return FALSE;

  if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_F2)
    return start_editing (self, NULL);
  if (g_unichar_isgraph (character))
    {
      g_unichar_to_utf8 (character, typed);
      return start_editing (self, typed);
    }

  if (key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab)
    {
      /* At the end of a row the focus stays, and the key goes on to the toolkit. */
      move (self, key == GDK_KEY_Tab ? 1 : -1, 0);
      return !gtk_widget_is_focus (GTK_WIDGET (self));
    }
  if ((state & GDK_SHIFT_MASK) != 0)
    return FALSE;
  if (key == GDK_KEY_Left || key == GDK_KEY_Right)
    move (self, key == GDK_KEY_Right ? 1 : -1, 0);
  else if (key == GDK_KEY_Up || key == GDK_KEY_Down)
    move (self, 0, key == GDK_KEY_Down ? 1 : -1);
  else
    return FALSE;
  return TRUE;
}

static void
pressed (SlTaskCell *self, int n_presses, double x, double y, GtkGesture *gesture)
{
  if (n_presses == 2 && self->column->property != NULL && !self->editing)
    gtk_gesture_set_state (gesture, GTK_EVENT_SEQUENCE_CLAIMED);
}

/* The row takes the focus at the press, so the cell takes it at the release. */
static void
released (SlTaskCell *self, int n_presses)
{
  if (self->editing || (self->popover != NULL && gtk_widget_get_visible (self->popover)))
    return;
  gtk_widget_grab_focus (GTK_WIDGET (self));
  if (n_presses == 2)
    start_editing (self, NULL);
}

void
sl_task_cell_refresh (SlTaskCell *self)
{
  g_autofree char *text = sl_task_column_get_text (self->column, self->document, self->task);
  g_autofree char *title = sl_task_column_get_title (self->column, self->document);
  /* Translators: for a screen reader, a column's title and the text of a cell. */
  g_autofree char *spoken = g_strdup_printf (_ ("%s: %s"), title, text);
  gboolean stale = self->column->property == NULL && sl_document_is_stale (self->document);
  SlVerdict verdict;
  gboolean has_verdict = sl_task_column_get_verdict (self->column, self->document, self->task, &verdict);

  if (!g_str_equal (text, gtk_label_get_text (GTK_LABEL (self->label))) || *text == '\0')
    {
      gtk_label_set_text (GTK_LABEL (self->label), text);
      sl_widget_set_accessible_name (self, spoken);
    }
  sl_widget_set_css_class (self->label, "stale", stale);
  sl_widget_set_verdict_style (self->label, verdict, has_verdict && !stale);
}

const SlTaskColumn *
sl_task_cell_get_column (SlTaskCell *self)
{
  return self->column;
}

SlId
sl_task_cell_get_task (SlTaskCell *self)
{
  return self->task;
}

void
sl_task_cell_set_task (SlTaskCell *self, SlId task)
{
  stop_editing (self, FALSE);
  self->task = task;
  if (task != 0)
    sl_task_cell_refresh (self);
}

GtkWidget *
sl_task_cell_new (SlDocument *document, const SlTaskColumn *column)
{
  SlTaskCell *self = g_object_new (SL_TYPE_TASK_CELL, "focusable", TRUE, NULL);

  self->document = g_object_ref (document);
  self->column = column;
  self->label = sl_line_label_new (NULL, "numeric");
  gtk_widget_set_parent (self->label, GTK_WIDGET (self));
  sl_widget_set_css_class (GTK_WIDGET (self), "result", column->property == NULL);
  return GTK_WIDGET (self);
}

static void
sl_task_cell_dispose (GObject *object)
{
  SlTaskCell *self = SL_TASK_CELL (object);

  self->editing = FALSE;
  self->popover = NULL;
  sl_widget_unparent_children (GTK_WIDGET (self));
  g_clear_object (&self->document);

  G_OBJECT_CLASS (sl_task_cell_parent_class)->dispose (object);
}

static void
sl_task_cell_class_init (SlTaskCellClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sl_task_cell_dispose;
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_css_name (widget_class, "taskcell");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GRID_CELL);
}

static void
sl_task_cell_init (SlTaskCell *self)
{
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkGesture *click = gtk_gesture_click_new ();

  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (key_pressed), self);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
  g_signal_connect_swapped (click, "pressed", G_CALLBACK (pressed), self);
  g_signal_connect_swapped (click, "released", G_CALLBACK (released), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (click));
}
