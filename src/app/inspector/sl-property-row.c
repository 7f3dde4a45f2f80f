#include "app/inspector/sl-property-row.h"

#include <glib/gi18n.h>

#include "app/sl-widgets.h"

/* A list of more choices than this can be searched. */
#define MANY_CHOICES 12

struct _SlPropertyRow
{
  GtkBox parent_instance;

  SlDocument *document;
  SlProperty property;
  GArray *ids; /* NULL while it is hidden */

  GtkWidget *editor;
  GtkWidget *message;
  GtkWidget *remedy;

  char *shown;    /* the text that the editor was last given */
  char *refused;  /* the text that the message is about */
  char **choices; /* those in the drop-down */
  gboolean has_placeholder_choice;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (SlPropertyRow, sl_property_row, GTK_TYPE_BOX)

static gboolean
is_typed (SlPropertyRow *self)
{
  return self->property.type->editor == SL_EDITOR_ENTRY || self->property.type->editor == SL_EDITOR_LINES;
}

static char *
get_typed_text (SlPropertyRow *self)
{
  char *text = NULL;

  if (GTK_IS_TEXT_VIEW (self->editor))
    g_object_get (gtk_text_view_get_buffer (GTK_TEXT_VIEW (self->editor)), "text", &text, NULL);
  else
    text = g_strdup (gtk_editable_get_text (GTK_EDITABLE (self->editor)));
  return text;
}

static gboolean
is_pending (SlPropertyRow *self)
{
  g_autofree char *text = self->ids != NULL && is_typed (self) ? get_typed_text (self) : NULL;

  return text != NULL && self->shown != NULL && !g_str_equal (text, self->shown);
}

static void
show_refusal (SlPropertyRow *self, const SlRefusal *refusal)
{
  gboolean wrong = refusal->message != NULL;

  gtk_label_set_text (GTK_LABEL (self->message), wrong ? refusal->message : "");
  gtk_widget_set_visible (self->message, wrong);
  if (refusal->remedy != NULL)
    gtk_label_set_text (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (self->remedy))), refusal->remedy);
  sl_widget_set_accessible_name (self->remedy, refusal->remedy != NULL ? refusal->remedy : "");
  gtk_widget_set_visible (self->remedy, refusal->remedy != NULL);
  if (wrong)
    sl_widget_scroll_into_view (refusal->remedy != NULL ? self->remedy : self->message);
  sl_widget_set_css_class (self->editor, "error", wrong && is_typed (self));
  gtk_accessible_update_state (GTK_ACCESSIBLE (self->editor), GTK_ACCESSIBLE_STATE_INVALID,
                               wrong ? GTK_ACCESSIBLE_INVALID_TRUE : GTK_ACCESSIBLE_INVALID_FALSE, -1);
}

static void
clear_refusal (SlPropertyRow *self)
{
  if (self->refused != NULL)
    show_refusal (self, &(SlRefusal){ 0 });
  g_clear_pointer (&self->refused, g_free);
}

/* Where the value is none of the choices, a first item stands for it. */
static void
show_choice (SlPropertyRow *self, const char *text, const char *placeholder)
{
  GtkDropDown *drop_down = GTK_DROP_DOWN (self->editor);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (GStrv) real = sl_property_list_choices (&self->property, sl_document_get_system (self->document),
                                                  g_array_index (self->ids, SlId, 0));
  g_auto (GStrv) choices = NULL;
  guint selected = 0;

  while (real[selected] != NULL && !g_str_equal (real[selected], text))
    selected++;
  self->has_placeholder_choice = real[selected] == NULL;
  if (self->has_placeholder_choice)
    g_strv_builder_add (builder, placeholder);
  g_strv_builder_addv (builder, (const char **) real);
  choices = g_strv_builder_end (builder);

  if (self->choices == NULL || !g_strv_equal ((const char **) choices, (const char **) self->choices))
    {
      g_autoptr (GtkStringList) model = gtk_string_list_new ((const char **) choices);

      gtk_drop_down_set_model (drop_down, G_LIST_MODEL (model));
      gtk_drop_down_set_enable_search (drop_down, g_strv_length (choices) > MANY_CHOICES);
      g_strfreev (self->choices);
      self->choices = g_steal_pointer (&choices);
    }
  gtk_drop_down_set_selected (drop_down, self->has_placeholder_choice ? 0 : selected);
}

/* Of a switch. */
static const char *
name_state (SlPropertyRow *self, gboolean on)
{
  return _ (self->property.row->choices[on ? 1 : 0].label);
}

static void
show_value (SlPropertyRow *self)
{
  const SlProperty *property = &self->property;
  char *common = sl_property_get_text (property, sl_document_get_system (self->document),
                                       (SlId *) self->ids->data, self->ids->len);
  const char *placeholder = property->placeholder != NULL ? _ (property->placeholder) : "";
  gboolean unchanged = self->shown != NULL && g_str_equal (self->shown, common != NULL ? common : "");

  if (common == NULL)
    placeholder = _ ("Several values");
  g_free (self->shown);
  self->shown = common != NULL ? common : g_strdup ("");

  self->updating = TRUE;
  switch (property->type->editor)
    {
    case SL_EDITOR_ENTRY:
      gtk_entry_set_placeholder_text (GTK_ENTRY (self->editor), placeholder);
      if (!unchanged)
        gtk_editable_set_text (GTK_EDITABLE (self->editor), self->shown);
      break;
    case SL_EDITOR_LINES:
      if (!unchanged)
        gtk_text_buffer_set_text (gtk_text_view_get_buffer (GTK_TEXT_VIEW (self->editor)), self->shown, -1);
      break;
    case SL_EDITOR_CHOICE:
      show_choice (self, self->shown, placeholder);
      break;
    case SL_EDITOR_SWITCH:
      gtk_check_button_set_inconsistent (GTK_CHECK_BUTTON (self->editor), common == NULL);
      gtk_check_button_set_active (GTK_CHECK_BUTTON (self->editor),
                                   g_str_equal (self->shown, name_state (self, TRUE)));
      break;
    case SL_EDITOR_LIST:
      g_assert_not_reached ();
    }
  self->updating = FALSE;
}

static SlAccess
get_access (SlPropertyRow *self)
{
  if (self->ids == NULL)
    return SL_ACCESS_HIDDEN;
  return sl_property_get_access (&self->property, sl_document_get_system (self->document),
                                 (SlId *) self->ids->data, self->ids->len);
}

static void
refresh (SlPropertyRow *self)
{
  SlAccess access = get_access (self);

  if (access == SL_ACCESS_HIDDEN)
    return;
  if (!is_pending (self))
    show_value (self);
  gtk_widget_set_sensitive (self->editor, access == SL_ACCESS_WRITE);
}

static void
discard_typing (SlPropertyRow *self)
{
  clear_refusal (self);
  g_clear_pointer (&self->shown, g_free);
  refresh (self);
}

static gboolean
apply (SlPropertyRow *self, const char *text, gboolean with_remedy)
{
  g_autoptr (GArray) ids = g_array_ref (self->ids);
  g_autofree char *value = g_strdup (text);
  g_auto (SlRefusal) refusal = { 0 };

  if (!sl_property_edit (&self->property, self->document, (SlId *) ids->data, ids->len, value, with_remedy,
                         &refusal))
    {
      g_free (self->refused);
      self->refused = g_steal_pointer (&value);
      show_refusal (self, &refusal);
      return FALSE;
    }

  /* A drop-down is still inside its own signal; the inspector refreshes it afterwards. */
  if (is_typed (self))
    discard_typing (self);
  else
    clear_refusal (self);
  return TRUE;
}

static gboolean
apply_typing (SlPropertyRow *self)
{
  g_autofree char *text = NULL;

  if (self->document == NULL || get_access (self) != SL_ACCESS_WRITE)
    return TRUE;
  if (!is_pending (self))
    {
      if (is_typed (self))
        clear_refusal (self);
      return TRUE;
    }
  text = get_typed_text (self);
  return apply (self, text, FALSE);
}

void
sl_property_row_show (SlPropertyRow *self, GArray *ids)
{
  if (ids == self->ids)
    {
      refresh (self);
      return;
    }
  if (!apply_typing (self))
    sl_document_show_message (self->document, gtk_label_get_text (GTK_LABEL (self->message)));
  g_clear_pointer (&self->ids, g_array_unref);
  self->ids = ids != NULL ? g_array_ref (ids) : NULL;
  discard_typing (self);
}

static void
entry_activated (SlPropertyRow *self)
{
  apply_typing (self);
  gtk_editable_select_region (GTK_EDITABLE (self->editor), 0, -1);
}

static void
focus_left (SlPropertyRow *self)
{
  if (apply_typing (self) && GTK_IS_ENTRY (self->editor))
    gtk_editable_select_region (GTK_EDITABLE (self->editor), 0, 0);
}

static void
choice_made (SlPropertyRow *self)
{
  guint index = gtk_drop_down_get_selected (GTK_DROP_DOWN (self->editor));

  if (!self->updating && self->ids != NULL && index != GTK_INVALID_LIST_POSITION &&
      (index > 0 || !self->has_placeholder_choice))
    apply (self, self->choices[index], FALSE);
}

static void
switch_toggled (SlPropertyRow *self)
{
  if (!self->updating && self->ids != NULL)
    apply (self, name_state (self, gtk_check_button_get_active (GTK_CHECK_BUTTON (self->editor))), FALSE);
}

static void
remedy_clicked (SlPropertyRow *self)
{
  g_autofree char *text = is_typed (self) ? get_typed_text (self) : g_strdup (self->refused);

  gtk_widget_grab_focus (self->editor);
  apply (self, text, TRUE);
}

static gboolean
escape_pressed (GtkWidget *widget, GVariant *arguments, gpointer data)
{
  SlPropertyRow *self = SL_PROPERTY_ROW (widget);

  if (!is_pending (self) && self->refused == NULL)
    return gtk_widget_activate_action (widget, "win.focus-view", NULL);
  gtk_widget_grab_focus (self->editor);
  discard_typing (self);
  return TRUE;
}

/* An editor has an undo of its own, which is wanted only for text that is still pending. */
static gboolean
pass_to_document (GtkWidget *widget, GVariant *arguments, gpointer action)
{
  return !is_pending (SL_PROPERTY_ROW (widget)) && gtk_widget_activate_action (widget, action, NULL);
}

static void
add_history_keys (SlPropertyRow *self)
{
  static const char *const keys[][2] = { { "<Control>z", "win.undo" },
                                         { "<Control><Shift>z|<Control>y", "win.redo" } };
  GtkEventController *controller = gtk_shortcut_controller_new ();

  gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_CAPTURE);
  for (guint i = 0; i < G_N_ELEMENTS (keys); i++)
    gtk_shortcut_controller_add_shortcut (
        GTK_SHORTCUT_CONTROLLER (controller),
        gtk_shortcut_new (gtk_shortcut_trigger_parse_string (keys[i][0]),
                          gtk_callback_action_new (pass_to_document, (gpointer) keys[i][1], NULL)));
  gtk_widget_add_controller (GTK_WIDGET (self), controller);
}

static GtkWidget *
drop_down_new (SlPropertyRow *self)
{
  GtkWidget *drop_down =
      gtk_drop_down_new (NULL, gtk_property_expression_new (GTK_TYPE_STRING_OBJECT, NULL, "string"));
  g_autoptr (GtkListItemFactory) button_factory = sl_string_factory_new (1);
  g_autoptr (GtkListItemFactory) list_factory = sl_string_factory_new (40);

  gtk_drop_down_set_factory (GTK_DROP_DOWN (drop_down), button_factory);
  gtk_drop_down_set_list_factory (GTK_DROP_DOWN (drop_down), list_factory);
  g_signal_connect_swapped (drop_down, "notify::selected", G_CALLBACK (choice_made), self);
  return drop_down;
}

static gboolean
resize_text (gpointer view)
{
  gtk_widget_queue_resize (view);
  return G_SOURCE_REMOVE;
}

/* A text view learns how its lines wrap only while it is allocated, when it cannot ask for more room. It
 * announces its height after every allocation, so asking again each time would never end. */
static void
text_height_changed (GtkWidget *view, GParamSpec *spec, GtkAdjustment *adjustment)
{
  gpointer height = GINT_TO_POINTER ((int) gtk_adjustment_get_upper (adjustment));

  if (g_object_get_data (G_OBJECT (view), "height") == height)
    return;
  g_object_set_data (G_OBJECT (view), "height", height);
  g_idle_add_full (G_PRIORITY_DEFAULT, resize_text, g_object_ref (view), g_object_unref);
}

static GtkWidget *
editor_new (SlPropertyRow *self)
{
  GtkWidget *editor;

  switch (self->property.type->editor)
    {
    case SL_EDITOR_ENTRY:
      editor = g_object_new (GTK_TYPE_ENTRY, "width-chars", 1, "max-width-chars", 1, NULL);
      g_signal_connect_swapped (editor, "activate", G_CALLBACK (entry_activated), self);
      return editor;
    case SL_EDITOR_LINES:
      editor = g_object_new (GTK_TYPE_TEXT_VIEW, "wrap-mode", GTK_WRAP_WORD_CHAR, "accepts-tab", FALSE, NULL);
      g_signal_connect_object (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (editor)), "notify::upper",
                               G_CALLBACK (text_height_changed), editor, G_CONNECT_SWAPPED);
      return editor;
    case SL_EDITOR_CHOICE:
      return drop_down_new (self);
    case SL_EDITOR_SWITCH:
      editor = gtk_check_button_new ();
      g_signal_connect_swapped (editor, "toggled", G_CALLBACK (switch_toggled), self);
      return editor;
    case SL_EDITOR_LIST:
      break;
    }
  g_assert_not_reached ();
}

static SlPropertyRow *
row_new (SlDocument *document, const SlProperty *property)
{
  SlPropertyRow *self = g_object_new (SL_TYPE_PROPERTY_ROW, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
  GtkEventController *focus = gtk_event_controller_focus_new ();

  self->document = g_object_ref (document);
  self->property = *property;
  self->editor = editor_new (self);
  gtk_widget_set_hexpand (self->editor, TRUE);
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (focus_left), self);
  gtk_widget_add_controller (self->editor, focus);
  return self;
}

GtkWidget *
sl_property_row_new (SlDocument *document, const SlProperty *property, GtkSizeGroup *labels)
{
  SlPropertyRow *self = row_new (document, property);
  g_autofree char *name = sl_property_get_name (property);
  GtkWidget *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *label = gtk_label_new_with_mnemonic (_ (property->label));

  g_object_set (label, "xalign", 0.0F, "valign", GTK_ALIGN_START, "mnemonic-widget", self->editor, NULL);
  gtk_widget_add_css_class (label, "field-label");
  gtk_size_group_add_widget (labels, label);
  /* The editor is named directly. Through the relation, older toolkits say the name twice. */
  gtk_accessible_reset_relation (GTK_ACCESSIBLE (self->editor), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
  sl_widget_set_accessible_name (self->editor, name);
  if (property->hint != NULL)
    {
      gtk_widget_set_tooltip_text (label, _ (property->hint));
      gtk_accessible_update_property (GTK_ACCESSIBLE (self->editor), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                      _ (property->hint), -1);
    }

  gtk_box_append (GTK_BOX (line), label);
  gtk_box_append (GTK_BOX (line), self->editor);
  gtk_box_append (GTK_BOX (self), line);
  gtk_box_append (GTK_BOX (self), self->message);
  gtk_box_append (GTK_BOX (self), self->remedy);
  return GTK_WIDGET (self);
}

GtkWidget *
sl_property_row_new_bare (SlDocument *document, const SlProperty *column, GtkBox *messages)
{
  SlPropertyRow *self = row_new (document, column);
  /* Translators: for a screen reader, a column of a list and the number of a line, like “Length 2”. */
  g_autofree char *name = g_strdup_printf (C_ ("item", "%s %u"), _ (column->label), column->item + 1);

  sl_widget_set_accessible_name (self->editor, name);
  gtk_box_append (GTK_BOX (self), self->editor);
  gtk_box_append (messages, self->message);
  gtk_box_append (messages, self->remedy);
  return GTK_WIDGET (self);
}

static gboolean
sl_property_row_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (SL_PROPERTY_ROW (widget)->editor);
}

static void
sl_property_row_dispose (GObject *object)
{
  SlPropertyRow *self = SL_PROPERTY_ROW (object);

  g_clear_object (&self->document);
  g_clear_object (&self->message);
  g_clear_object (&self->remedy);
  g_clear_pointer (&self->ids, g_array_unref);
  g_clear_pointer (&self->shown, g_free);
  g_clear_pointer (&self->refused, g_free);
  g_clear_pointer (&self->choices, g_strfreev);

  G_OBJECT_CLASS (sl_property_row_parent_class)->dispose (object);
}

static void
sl_property_row_class_init (SlPropertyRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sl_property_row_dispose;
  widget_class->grab_focus = sl_property_row_grab_focus;
  gtk_widget_class_set_css_name (widget_class, "field");
  gtk_widget_class_add_binding (widget_class, GDK_KEY_Escape, 0, escape_pressed, NULL);
}

static void
sl_property_row_init (SlPropertyRow *self)
{
  add_history_keys (self);

  self->message = g_object_ref_sink (sl_paragraph_label_new (NULL, "error"));
  gtk_widget_add_css_class (self->message, "refusal");
  gtk_widget_set_visible (self->message, FALSE);

  self->remedy =
      g_object_ref_sink (g_object_new (GTK_TYPE_BUTTON, "visible", FALSE, "halign", GTK_ALIGN_START, "child",
                                       sl_line_label_new (NULL, NULL), NULL));
  gtk_widget_add_css_class (self->remedy, "refusal");
  g_signal_connect_object (self->remedy, "clicked", G_CALLBACK (remedy_clicked), self, G_CONNECT_SWAPPED);
}
