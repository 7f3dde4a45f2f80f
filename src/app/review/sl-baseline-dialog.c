/* Compares the document with an earlier file: how each bound moved, and which parameters changed. */
#include <adwaita.h>
#include <glib/gi18n.h>

#include "analysis/baseline/sl-baseline.h"
#include "app/review/sl-report-job.h"
#include "app/review/sl-review.h"
#include "app/sl-background-job.h"
#include "app/sl-dialogs.h"
#include "drawing/sl-marks.h"
#include "formats/sl-xml.h"
#include "model/sl-file.h"

/* A list makes a widget for each of its rows. */
#define MAX_ROWS 200
/* In characters. Such a text keeps to one line. */
#define SHORT_TEXT 26

#define SL_TYPE_BASELINE_DIALOG (sl_baseline_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SlBaselineDialog, sl_baseline_dialog, SL, BASELINE_DIALOG, AdwWindow)

struct _SlBaselineDialog
{
  AdwWindow parent_instance;

  SlDocument *document;

  AdwWindowTitle *heading;
  GtkListBox *graphs, *changes, *tasks;
};

G_DEFINE_FINAL_TYPE (SlBaselineDialog, sl_baseline_dialog, ADW_TYPE_WINDOW)

typedef struct
{
  GtkWindow *parent;
  SlDocument *document;
  char *path;
  SlSystem *system;
  GBytes *source;
  GError *error;
} Load;

static void
clear_list (GtkListBox *list)
{
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (list, 0)) != NULL)
    gtk_list_box_remove (list, GTK_WIDGET (row));
}

static GtkWidget *
new_label (const char *text, const char *style, float align)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", align, NULL);

  if (g_utf8_strlen (text, -1) > SHORT_TEXT)
    g_object_set (label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "width-chars", SHORT_TEXT,
                  "max-width-chars", 2 * SHORT_TEXT, "lines", 3, "ellipsize", PANGO_ELLIPSIZE_END, NULL);

  if (style != NULL)
    gtk_widget_add_css_class (label, style);
  return label;
}

/* Activating a row with an id shows its thing. @detail and @value may be NULL. */
static void
add_row (GtkListBox *list, SlId id, const char *title, const char *detail, const char *value,
         const char *style)
{
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "spacing", 12, "margin-start", 12, "margin-end", 12,
                                 "margin-top", 8, "margin-bottom", 8, NULL);
  GtkWidget *words = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE,
                                   "valign", GTK_ALIGN_CENTER, NULL);
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", id != 0, NULL);

  gtk_box_append (GTK_BOX (words), new_label (title, NULL, 0));
  if (detail != NULL)
    gtk_box_append (GTK_BOX (words), new_label (detail, "dim-label", 0));
  gtk_box_append (GTK_BOX (box), words);
  if (value != NULL)
    gtk_box_append (GTK_BOX (box), new_label (value, style, 1));
  if (id != 0)
    gtk_actionable_set_action_target (GTK_ACTIONABLE (row), "u", id);
  if (id != 0)
    gtk_actionable_set_action_name (GTK_ACTIONABLE (row), "baseline.reveal");
  gtk_accessible_update_property (GTK_ACCESSIBLE (row), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
  gtk_list_box_append (list, row);
}

static void
finish_list (GtkListBox *list, guint n_items, const char *if_empty)
{
  guint n_more = n_items - MIN (n_items, MAX_ROWS);
  g_autofree char *more =
      g_strdup_printf (ngettext ("%u more is in the report.", "%u more are in the report.", n_more), n_more);

  if (n_items == 0 || n_more > 0)
    add_row (list, 0, n_items == 0 ? if_empty : more, NULL, NULL, NULL);
}

static void
add_move (GtkListBox *list, const SlMove *move)
{
  g_autoptr (GString) detail = g_string_new (move->after != NULL ? move->after : move->before);

  if (move->direction != 0)
    g_string_printf (detail, "%s → %s", move->before, move->after);
  /* The baseline is not searched, so only whether it was proved compares. */
  if (move->verdict >= 0 && move->old_verdict >= 0 &&
      (move->old_verdict == SL_VERDICT_MEETS) != (move->verdict == SL_VERDICT_MEETS))
    g_string_append_printf (detail, " · %s → %s", sl_verdict_get_label (move->old_verdict),
                            sl_verdict_get_label (move->verdict));
  add_row (list, move->id, move->name, detail->str, move->difference,
           move->direction > 0   ? "error"
           : move->direction < 0 ? "success"
                                 : "dim-label");
}

static void
list_moves (SlBaselineDialog *self)
{
  SlViewInput input = sl_document_get_view_input (self->document);
  gboolean current = input.result != NULL && input.baseline != NULL && !input.stale;
  g_autoptr (GPtrArray) moves = current ? sl_baseline_list_moves (input.baseline, input.result) : NULL;
  const char *waiting = _ ("The system has not been analysed as it stands.");
  guint n_graphs = 0;
  guint n_tasks = 0;

  for (guint i = 0; current && i < moves->len; i++)
    {
      const SlMove *move = moves->pdata[i];

      if ((move->is_task ? n_tasks++ : n_graphs++) < MAX_ROWS)
        add_move (move->is_task ? self->tasks : self->graphs, move);
    }
  finish_list (self->graphs, n_graphs, waiting);
  finish_list (self->tasks, n_tasks, current ? _ ("No task’s latest finish has moved.") : waiting);
}

static void
update (SlBaselineDialog *self)
{
  const SlSystem *baseline = sl_document_get_baseline (self->document);
  g_autoptr (GPtrArray) changes = NULL;
  g_autofree char *name = NULL;

  if (baseline == NULL)
    return;
  name = sl_baseline_describe (baseline);
  changes = sl_baseline_list_changes (baseline, sl_document_get_system (self->document));
  adw_window_title_set_subtitle (self->heading, name);
  clear_list (self->graphs);
  clear_list (self->changes);
  clear_list (self->tasks);
  list_moves (self);
  for (guint i = 0; i < MIN (changes->len, MAX_ROWS); i++)
    {
      const SlChange *change = changes->pdata[i];
      g_autofree char *value =
          change->before != NULL ? g_strconcat (change->before, " → ", change->after, NULL) : NULL;

      add_row (self->changes, change->id, change->subject, value != NULL ? change->property : NULL,
               value != NULL ? value : change->property, NULL);
    }
  finish_list (self->changes, changes->len, _ ("No parameter has changed."));
}

static void
free_load (gpointer data)
{
  Load *load = data;

  g_clear_object (&load->parent);
  g_clear_object (&load->document);
  g_clear_pointer (&load->system, sl_system_free);
  g_clear_error (&load->error);
  g_clear_pointer (&load->source, g_bytes_unref);
  g_free (load->path);
  g_free (load);
}

static void
read_file (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Load *load = data;
  g_autoptr (SlSnapshot) snapshot = NULL;

  load->system = sl_xml_load (load->path, &load->error);
  if (load->system != NULL)
    snapshot = sl_snapshot_new (load->system, 0, &load->error);
  if (snapshot != NULL)
    load->source = sl_file_read (load->path, &load->error);
  if (load->source == NULL)
    g_clear_pointer (&load->system, sl_system_free);
}

static void
loaded (gpointer document, gpointer data)
{
  Load *load = data;
  gboolean open = gtk_widget_get_mapped (GTK_WIDGET (load->parent));

  if (load->error == NULL)
    {
      sl_document_set_baseline (document, g_steal_pointer (&load->system));
      sl_report_note_baseline (document, load->path, load->source);
    }
  if (open && load->error != NULL)
    sl_show_error (load->parent, _ ("Could Not Use the Baseline"), load->error->message);
  else if (open && !SL_IS_BASELINE_DIALOG (load->parent))
    sl_baseline_dialog_show (load->parent, document);
}

static void
path_chosen (const char *path, gpointer data)
{
  static const SlBackgroundJobKind kind = { read_file, loaded, free_load };
  Load *load = data;

  if (path == NULL)
    {
      free_load (load);
      return;
    }
  load->path = g_strdup (path);
  sl_background_job_start (NULL, &kind, load, load->document);
}

static void
ask_for_file (GtkWindow *parent, SlDocument *document)
{
  Load *load = g_new0 (Load, 1);

  load->parent = g_object_ref (parent);
  load->document = g_object_ref (document);
  sl_choose_file_to_open (parent, _ ("Choose an Earlier File"), _ ("Slackline systems"),
                          (const char *[]){ "*.xml", NULL }, path_chosen, load);
}

static void
choose (GtkWidget *widget, const char *action, GVariant *parameter)
{
  ask_for_file (GTK_WINDOW (widget), SL_BASELINE_DIALOG (widget)->document);
}

static void
stop (GtkWidget *widget, const char *action, GVariant *parameter)
{
  sl_document_set_baseline (SL_BASELINE_DIALOG (widget)->document, NULL);
  gtk_window_close (GTK_WINDOW (widget));
}

static void
reveal (GtkWidget *widget, const char *action, GVariant *parameter)
{
  sl_document_reveal (SL_BASELINE_DIALOG (widget)->document, g_variant_get_uint32 (parameter));
  gtk_window_close (GTK_WINDOW (widget));
}

static void
sl_baseline_dialog_dispose (GObject *object)
{
  SlBaselineDialog *self = SL_BASELINE_DIALOG (object);

  if (self->document != NULL)
    g_signal_handlers_disconnect_by_data (self->document, self);
  g_clear_object (&self->document);
  G_OBJECT_CLASS (sl_baseline_dialog_parent_class)->dispose (object);
}

static void
sl_baseline_dialog_class_init (SlBaselineDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sl_baseline_dialog_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/slackline/Slackline/review/sl-baseline-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SlBaselineDialog, heading);
  gtk_widget_class_bind_template_child (widget_class, SlBaselineDialog, graphs);
  gtk_widget_class_bind_template_child (widget_class, SlBaselineDialog, changes);
  gtk_widget_class_bind_template_child (widget_class, SlBaselineDialog, tasks);
  gtk_widget_class_install_action (widget_class, "baseline.choose", NULL, choose);
  gtk_widget_class_install_action (widget_class, "baseline.stop", NULL, stop);
  gtk_widget_class_install_action (widget_class, "baseline.reveal", "u", reveal);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
sl_baseline_dialog_init (SlBaselineDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sl_baseline_dialog_show (GtkWindow *parent, SlDocument *document)
{
  SlBaselineDialog *self;

  if (sl_document_get_baseline (document) == NULL)
    {
      ask_for_file (parent, document);
      return;
    }
  self = g_object_new (SL_TYPE_BASELINE_DIALOG, "transient-for", parent, NULL);
  self->document = g_object_ref (document);
  g_signal_connect_swapped (document, "result-changed", G_CALLBACK (update), self);
  update (self);
  gtk_window_present (GTK_WINDOW (self));
}
