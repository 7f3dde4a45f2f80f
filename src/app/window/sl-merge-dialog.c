#include "app/window/sl-merge-dialog.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "analysis/baseline/sl-baseline.h"
#include "app/sl-widgets.h"

#define SL_TYPE_MERGE_DIALOG (sl_merge_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SlMergeDialog, sl_merge_dialog, SL, MERGE_DIALOG, AdwWindow)

/* In bytes, before and after together. */
#define LONG_VALUES 100

struct _SlMergeDialog
{
  AdwWindow parent_instance;

  AdwWindowTitle *heading;
  GtkWidget *remarks;
  GtkStringList *changes; /* each a subject, and on a second line what became of it */

  SlDocument *document;
  GArray *ids; /* for each change */
};

G_DEFINE_FINAL_TYPE (SlMergeDialog, sl_merge_dialog, ADW_TYPE_WINDOW)

static void
setup_row (GtkListItemFactory *factory, GtkListItem *item)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0),
            *detail = sl_paragraph_label_new (NULL, "caption");

  g_object_set (detail, "lines", 8, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);
  gtk_box_append (GTK_BOX (row), sl_line_label_new (NULL, NULL));
  gtk_box_append (GTK_BOX (row), detail);
  gtk_list_item_set_child (item, row);
}

static void
bind_row (GtkListItemFactory *factory, GtkListItem *item)
{
  g_auto (GStrv) lines = g_strsplit (gtk_string_object_get_string (gtk_list_item_get_item (item)), "\n", 2);
  GtkWidget *row = gtk_list_item_get_child (item);

  gtk_label_set_text (GTK_LABEL (gtk_widget_get_first_child (row)), lines[0]);
  gtk_label_set_text (GTK_LABEL (gtk_widget_get_last_child (row)), lines[1]);
}

static void
row_activated (SlMergeDialog *self, guint position)
{
  sl_document_reveal (self->document, g_array_index (self->ids, SlId, position));
}

/* That changes the system, which closes the dialog. */
static void
undo (SlMergeDialog *self)
{
  g_autoptr (SlDocument) document = g_object_ref (self->document);

  sl_document_undo (document);
}

/* Without the places before an import's remarks, which move with every edit of their file. */
static char **
split_items (const char *list)
{
  g_autoptr (GRegex) place = g_regex_new ("(^|(?<=; ))([^:;]+: )?[^:;]+:[0-9]+: ", 0, 0, NULL);
  g_autofree char *plain = g_regex_replace_literal (place, list, -1, 0, "", 0, NULL);

  return g_strsplit (plain != NULL ? plain : list, "; ", -1);
}

static void
append_missing (GString *text, const char *sign, char **items, char **others)
{
  for (; *items != NULL; items++)
    if (!g_strv_contains ((const char *const *) others, *items))
      g_string_append_printf (text, "\n%s %s", sign, *items);
}

/* Of a long list, only the items that came and went. */
static char *
describe_values (const SlChange *change)
{
  g_auto (GStrv) before = NULL, after = NULL;
  g_autoptr (GString) text = g_string_new (NULL);

  if (change->before == NULL)
    return NULL;
  if (strlen (change->before) + strlen (change->after) > LONG_VALUES)
    {
      before = split_items (change->before);
      after = split_items (change->after);
      if (g_strv_equal ((const char *const *) before, (const char *const *) after))
        return g_strdup (_ ("Only the file or the lines differ."));
      append_missing (text, "−", before, after);
      append_missing (text, "+", after, before);
    }
  return text->len > 0 ? g_strdup (text->str) : g_strconcat (change->before, " → ", change->after, NULL);
}

static void
add_change (SlMergeDialog *self, const SlChange *change)
{
  g_autofree char *subject = g_strdelimit (g_strdup (change->subject), "\n", ' ');
  g_autofree char *values = describe_values (change);
  g_autofree char *detail = values != NULL ? g_strdup_printf (_ ("%s: %s"), change->property, values) : NULL;

  gtk_string_list_take (self->changes,
                        g_strconcat (subject, "\n", detail != NULL ? detail : change->property, NULL));
  g_array_append_val (self->ids, change->id);
}

static void
add_remark (SlMergeDialog *self, const char *remark)
{
  GtkWidget *viewport = gtk_scrolled_window_get_child (GTK_SCROLLED_WINDOW (self->remarks));

  gtk_box_append (GTK_BOX (gtk_viewport_get_child (GTK_VIEWPORT (viewport))),
                  sl_paragraph_label_new (remark, NULL));
  gtk_widget_set_visible (self->remarks, TRUE);
}

void
sl_merge_dialog_show (GtkWindow *parent, SlDocument *document, const char *source,
                      const SlMergeReport *report)
{
  guint n = report->changes->len;
  g_autofree char *title =
      g_strdup_printf (report->updated ? _ ("Updated from “%s”") : _ ("Added “%s”"), source);
  g_autofree char *count = g_strdup_printf (ngettext ("%u change", "%u changes", n), n);
  SlMergeDialog *self = g_object_new (SL_TYPE_MERGE_DIALOG, "transient-for", parent, "title", title, NULL);

  self->document = g_object_ref (document);
  adw_window_title_set_title (self->heading, title);
  adw_window_title_set_subtitle (self->heading, count);
  for (guint i = 0; i < report->remarks->len; i++)
    add_remark (self, report->remarks->pdata[i]);
  for (guint i = 0; i < n; i++)
    add_change (self, report->changes->pdata[i]);

  g_signal_connect_object (document, "changed", G_CALLBACK (gtk_window_destroy), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (self));
}

static void
sl_merge_dialog_finalize (GObject *object)
{
  SlMergeDialog *self = SL_MERGE_DIALOG (object);

  g_clear_object (&self->document);
  g_array_unref (self->ids);

  G_OBJECT_CLASS (sl_merge_dialog_parent_class)->finalize (object);
}

static void
sl_merge_dialog_class_init (SlMergeDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_merge_dialog_finalize;
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);

  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/window/sl-merge-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SlMergeDialog, heading);
  gtk_widget_class_bind_template_child (widget_class, SlMergeDialog, remarks);
  gtk_widget_class_bind_template_child (widget_class, SlMergeDialog, changes);
  gtk_widget_class_bind_template_callback (widget_class, setup_row);
  gtk_widget_class_bind_template_callback (widget_class, bind_row);
  gtk_widget_class_bind_template_callback (widget_class, row_activated);
  gtk_widget_class_bind_template_callback (widget_class, undo);
}

static void
sl_merge_dialog_init (SlMergeDialog *self)
{
  self->ids = g_array_new (FALSE, FALSE, sizeof (SlId));
  gtk_widget_init_template (GTK_WIDGET (self));
}
