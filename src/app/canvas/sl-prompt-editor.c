#include "app/canvas/sl-prompt-editor.h"

#include <glib/gi18n.h>

#include "drawing/diagram/sl-layout.h"

struct _SlPromptEditor
{
  GtkBox parent_instance;

  GtkEditable *entry;
  GtkLabel *title, *hint, *problem;
  GtkButton *remedy;

  SlDocument *document; /* while it is open */
  SlId id;
  const SlPrompt *prompt;
  gboolean is_new;
  SlPartner partner;
  char *original;
  guint focus_check;
};

G_DEFINE_FINAL_TYPE (SlPromptEditor, sl_prompt_editor, GTK_TYPE_BOX)

char *
sl_prompt_editor_merge_key (SlId id)
{
  return g_strdup_printf ("new-%u", id);
}

SlId
sl_prompt_editor_get_subject (SlPromptEditor *self)
{
  return self->id;
}

static void
clear_problem (SlPromptEditor *self)
{
  gtk_widget_remove_css_class (GTK_WIDGET (self->entry), "error");
  gtk_widget_set_visible (GTK_WIDGET (self->problem), FALSE);
  gtk_widget_set_visible (GTK_WIDGET (self->remedy), FALSE);
}

static void
show_problem (SlPromptEditor *self, const SlRefusal *refusal)
{
  gtk_widget_add_css_class (GTK_WIDGET (self->entry), "error");
  gtk_label_set_text (self->problem, refusal->message);
  gtk_widget_set_visible (GTK_WIDGET (self->problem), TRUE);
  gtk_button_set_label (self->remedy, refusal->remedy ? refusal->remedy : "");
  gtk_widget_set_visible (GTK_WIDGET (self->remedy), refusal->remedy != NULL);
}

static void
show_prompt (SlPromptEditor *self, const SlPrompt *prompt)
{
  self->prompt = prompt;
  g_free (self->original);
  self->original = sl_prompt_get_text (prompt, sl_document_get_system (self->document), self->id);

  gtk_label_set_text (self->title, _ (prompt->title));
  gtk_label_set_text (self->hint, _ (prompt->hint));
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->entry), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ (prompt->title), -1);
  gtk_editable_set_text (self->entry, self->original);
  clear_problem (self);
  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
  gtk_widget_grab_focus (GTK_WIDGET (self->entry));
  gtk_editable_select_region (self->entry, 0, -1);
}

void
sl_prompt_editor_open (SlPromptEditor *self, SlDocument *document, SlId id, const SlPrompt *prompt,
                       gboolean is_new)
{
  g_set_object (&self->document, document);
  self->id = id;
  self->is_new = is_new;
  self->partner = (SlPartner){ 0 };
  show_prompt (self, prompt);
}

void
sl_prompt_editor_cancel (SlPromptEditor *self)
{
  if (!self->id)
    return;

  self->id = 0;
  g_clear_object (&self->document);
  g_signal_emit_by_name (self, "closed");
  gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
}

static gboolean
apply (SlPromptEditor *self, gboolean with_remedy, SlRefusal *refusal)
{
  /* The commit may close the editor. */
  g_autoptr (SlDocument) document = g_object_ref (self->document);
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (self->entry)));
  g_autofree char *key = self->is_new ? sl_prompt_editor_merge_key (self->id) : NULL;
  g_autofree char *label =
      g_strdup (self->is_new ? sl_document_get_undo_label (document) : _ (self->prompt->undo_label));
  SlSystem *system;

  if (g_str_equal (gtk_editable_get_text (self->entry), self->original))
    return TRUE;

  system = sl_document_begin (document);
  if (!sl_prompt_answer (
          &(SlAnswer){ self->prompt, document, self->id, with_remedy, refusal, &self->partner }, text))
    {
      sl_document_rollback (document);
      return FALSE;
    }
  sl_layout_separate (system, self->id);
  sl_document_commit (document, label, key);
  return TRUE;
}

void
sl_prompt_editor_finish (SlPromptEditor *self)
{
  g_auto (SlRefusal) refusal = { 0 };

  if (self->id && !apply (self, FALSE, &refusal))
    sl_document_show_message (self->document, refusal.message);
  sl_prompt_editor_cancel (self);
}

/* Stays open on a wrong value, and explains it. */
static void
go_on (SlPromptEditor *self, int step, gboolean with_remedy, gboolean more)
{
  g_auto (SlRefusal) refusal = { 0 };
  const SlPrompt *next = NULL;

  if (self->id && !apply (self, with_remedy, &refusal))
    {
      show_problem (self, &refusal);
      return;
    }

  self->is_new = FALSE;
  if (self->id && step != 0)
    next = sl_prompt_step (self->prompt, sl_document_get_system (self->document), self->id, step);
  if (next)
    show_prompt (self, next);
  else
    {
      sl_prompt_editor_cancel (self);
      g_signal_emit_by_name (self, "answered", more, &self->partner);
    }
}

static void
activated (SlPromptEditor *self)
{
  go_on (self, 0, FALSE, FALSE);
}

static void
remedy_clicked (SlPromptEditor *self)
{
  go_on (self, 1, TRUE, FALSE);
}

static gboolean
key_pressed (SlPromptEditor *self, guint key, guint code, GdkModifierType modifiers)
{
  gboolean is_return = key == GDK_KEY_Return || key == GDK_KEY_KP_Enter;

  if (!self->id)
    return FALSE;

  if (key == GDK_KEY_Tab && gtk_widget_get_visible (GTK_WIDGET (self->remedy)))
    gtk_widget_grab_focus (GTK_WIDGET (self->remedy));
  else if (key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab)
    go_on (self, modifiers & GDK_SHIFT_MASK ? -1 : 1, FALSE, FALSE);
  else if (is_return && (modifiers & GDK_CONTROL_MASK))
    go_on (self, 0, FALSE, TRUE);
  else
    return FALSE;
  return TRUE;
}

/* In the bubble phase, so that an input method can use Escape first. */
static gboolean
escape_pressed (SlPromptEditor *self, guint key)
{
  if (key == GDK_KEY_Escape)
    sl_prompt_editor_cancel (self);
  return key == GDK_KEY_Escape;
}

static gboolean
check_focus (gpointer data)
{
  SlPromptEditor *self = data;
  GtkRoot *root = gtk_widget_get_root (GTK_WIDGET (self));
  GtkWidget *focus = root ? gtk_root_get_focus (root) : NULL;

  self->focus_check = 0;
  /* A look at another window leaves the focus where it is. */
  if (!focus || !gtk_widget_is_ancestor (focus, GTK_WIDGET (self)))
    sl_prompt_editor_finish (self);
  return G_SOURCE_REMOVE;
}

static void
focus_left (SlPromptEditor *self)
{
  /* The toolkit is still moving the focus, and must not find this widget hidden. */
  if (self->id && !self->focus_check)
    self->focus_check = g_idle_add_full (G_PRIORITY_HIGH, check_focus, self, NULL);
}

static void
sl_prompt_editor_dispose (GObject *object)
{
  SlPromptEditor *self = SL_PROMPT_EDITOR (object);

  self->id = 0;
  g_clear_handle_id (&self->focus_check, g_source_remove);
  g_clear_object (&self->document);
  g_clear_pointer (&self->original, g_free);
  G_OBJECT_CLASS (sl_prompt_editor_parent_class)->dispose (object);
}

static void
sl_prompt_editor_class_init (SlPromptEditorClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sl_prompt_editor_dispose;
  g_signal_new ("closed", SL_TYPE_PROMPT_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("answered", SL_TYPE_PROMPT_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                G_TYPE_BOOLEAN, G_TYPE_POINTER);

  gtk_widget_class_set_template_from_resource (widget_class, "/org/slackline/Slackline/sl-prompt-editor.ui");
  gtk_widget_class_bind_template_child (widget_class, SlPromptEditor, entry);
  gtk_widget_class_bind_template_child (widget_class, SlPromptEditor, title);
  gtk_widget_class_bind_template_child (widget_class, SlPromptEditor, hint);
  gtk_widget_class_bind_template_child (widget_class, SlPromptEditor, problem);
  gtk_widget_class_bind_template_child (widget_class, SlPromptEditor, remedy);
  gtk_widget_class_bind_template_callback (widget_class, activated);
  gtk_widget_class_bind_template_callback (widget_class, clear_problem);
  gtk_widget_class_bind_template_callback (widget_class, remedy_clicked);
  gtk_widget_class_bind_template_callback (widget_class, key_pressed);
  gtk_widget_class_bind_template_callback (widget_class, escape_pressed);
  gtk_widget_class_bind_template_callback (widget_class, focus_left);
}

static void
sl_prompt_editor_init (SlPromptEditor *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
