/* Every answer repeats the import in the background, so the dialog always shows what Import would give. */
#include "app/import/sl-import-dialog.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/import/sl-column-preview.h"
#include "app/import/sl-import-job.h"
#include "app/sl-background-job.h"
#include "app/sl-dialogs.h"
#include "model/sl-error.h"

#define MAX_LISTED 100
#define TABLE_WIDTH 860

#define SL_TYPE_IMPORT_DIALOG (sl_import_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SlImportDialog, sl_import_dialog, SL, IMPORT_DIALOG, AdwWindow)

struct _SlImportDialog
{
  AdwWindow parent_instance;

  AdwWindowTitle *heading;
  GtkWidget *accept, *spinner, *status_icon, *lossy;
  GtkWidget *table_group, *options_group, *omissions_group, *warnings_group, *notes_group;
  GtkWidget *sheet_group, *sheet, *order, *unit, *mark, *bitrate, *data_bitrate, *bus_errors, *min_gap;
  GtkLabel *status;
  GtkListBox *omissions, *warnings, *notes;
  SlColumnPreview *preview;

  char *name, *folder;
  GBytes *data;
  SlDocument *document; /* when pasting */
  SlImportFunc callback;
  gpointer callback_data;
  SlBackgroundJob *job;
  gboolean listening; /* a change to a row is the user's */
  gboolean importable;
  gboolean stale_preview; /* it shows another sheet */
};

G_DEFINE_FINAL_TYPE (SlImportDialog, sl_import_dialog, ADW_TYPE_WINDOW)

/* In the order of the menus in the template. */
static const SlUnit units[] = { SL_UNIT_TICKS, SL_UNIT_NS, SL_UNIT_US, SL_UNIT_MS, SL_UNIT_S };
static const char marks[] = { '\0', '.', ',' };

static void
conclude (SlImportDialog *self, SlSystem *system)
{
  SlImportFunc callback = self->callback;

  self->callback = NULL;
  self->listening = FALSE;
  sl_background_job_stop (&self->job);
  if (callback)
    callback (system, self->callback_data);
  else
    g_clear_pointer (&system, sl_system_free);
}

static void
update_button (SlImportDialog *self)
{
  gtk_widget_set_sensitive (self->accept, self->importable &&
                                              (!gtk_widget_get_visible (self->omissions_group) ||
                                               gtk_check_button_get_active (GTK_CHECK_BUTTON (self->lossy))));
}

static void
show_status (SlImportDialog *self, const char *text, gboolean importable, gboolean wrong)
{
  self->importable = importable;
  gtk_label_set_text (self->status, text);
  gtk_widget_set_visible (self->status_icon, wrong);
  gtk_spinner_set_spinning (GTK_SPINNER (self->spinner), FALSE);
  update_button (self);
}

/* The title names the file, so "FILE:12: Text" becomes "Line 12: Text". Other files keep their names. */
static char *
shorten (const char *text, const char *file)
{
  const char *place = g_str_has_prefix (text, file) ? text + strlen (file) : "";
  gsize n_digits = *place == ':' ? strspn (place + 1, "0123456789") : 0;
  g_autofree char *line = n_digits > 0 ? g_strndup (place + 1, n_digits) : NULL;

  if (line == NULL || !g_str_has_prefix (place + 1 + n_digits, ": "))
    return g_strdup (text);
  return g_strdup_printf (_ ("Line %s: %s"), line, place + n_digits + strlen (":: "));
}

static void
add_rows (GtkListBox *list, const GPtrArray *texts, const char *file, const char *icon)
{
  for (guint i = 0; i < MIN (texts->len, MAX_LISTED + 1); i++)
    {
      guint rest = texts->len - MAX_LISTED;
      g_autofree char *more = g_strdup_printf (ngettext ("And %u more.", "And %u more.", rest), rest);
      GtkBox *box = g_object_new (GTK_TYPE_BOX, "spacing", 12, "margin-top", 10, "margin-bottom", 10,
                                  "margin-start", 12, "margin-end", 12, NULL);
      g_autofree char *text = shorten (i < MAX_LISTED ? texts->pdata[i] : more, file);

      gtk_box_append (box, g_object_new (GTK_TYPE_IMAGE, "icon-name", icon, "valign", GTK_ALIGN_START,
                                         "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
      gtk_box_append (box, g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                         "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", TRUE, NULL));
      gtk_list_box_append (list,
                           g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", FALSE, NULL));
    }
}

static void
empty_list (GtkListBox *list)
{
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (list, 0));)
    gtk_list_box_remove (list, GTK_WIDGET (row));
}

static gboolean
reveal (GtkWidget *row, gboolean wanted)
{
  gtk_widget_set_visible (row, wanted || gtk_widget_get_visible (row));
  return gtk_widget_get_visible (row);
}

/* A question that has come up stays, so that its answer can be changed. */
static void
show_questions (SlImportDialog *self, const SlImportReport *report)
{
  gboolean any = reveal (self->order, report->format == SL_FORMAT_AMALTHEA ||
                                          sl_column_preview_has (self->preview, SL_COLUMN_PRIORITY));

  any |= reveal (self->unit, report->lacks_unit);
  any |= reveal (self->mark, report->doubtful_mark);
  any |= reveal (self->bitrate, report->has_frames);
  any |= reveal (self->data_bitrate, report->has_fd);
  any |= reveal (self->bus_errors, report->has_frames && self->document == NULL);
  any |= reveal (self->min_gap, report->n_unknown_rates > 0);
  gtk_widget_set_visible (self->options_group, any);
}

static void
show_result (SlImportDialog *self, const SlImportJob *job)
{
  const SlImportReport *report = job->report;
  g_autofree char *file = g_filename_display_basename (job->name);
  g_autofree char *summary = NULL;
  guint n_tasks = 0;

  show_questions (self, report);
  empty_list (self->omissions);
  empty_list (self->warnings);
  empty_list (self->notes);
  gtk_widget_set_visible (self->omissions_group, !job->error && report->omissions->len > 0);
  gtk_widget_set_visible (self->warnings_group, !job->error && report->warnings->len > 0);
  gtk_widget_set_visible (self->notes_group, !job->error && report->notes->len > 0);
  if (job->error)
    {
      show_status (self, job->error->message, FALSE, TRUE);
      return;
    }

  add_rows (self->omissions, report->omissions, file, "dialog-warning-symbolic");
  add_rows (self->warnings, report->warnings, file, "dialog-question-symbolic");
  add_rows (self->notes, report->notes, file, "dialog-information-symbolic");
  for (guint i = 0; i < job->system->graphs->len; i++)
    n_tasks += ((SlGraph *) job->system->graphs->pdata[i])->tasks->len;
  summary = g_strdup_printf (
      self->document != NULL
          ? ngettext ("The system will have %u task.", "The system will have %u tasks.", n_tasks)
          : ngettext ("The import has %u task.", "The import has %u tasks.", n_tasks),
      n_tasks);
  show_status (self, summary, TRUE, FALSE);
}

static gboolean
read_rate (GtkWidget *row, gint64 *rate)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (row));
  gboolean valid = *text == '\0' || sl_import_parse_bitrate (text, rate);

  if (valid)
    gtk_widget_remove_css_class (row, "error");
  else
    gtk_widget_add_css_class (row, "error");
  return valid;
}

static guint
selected (GtkWidget *row)
{
  return adw_combo_row_get_selected (ADW_COMBO_ROW (row));
}

/* NULL where an answer is not valid. */
static SlImportJob *
new_job (SlImportDialog *self)
{
  SlImportOptions options = { .lossy = TRUE,
                              .smaller_is_higher = selected (self->order) == 1,
                              .has_unit = selected (self->unit) > 0,
                              .unit = units[selected (self->unit)],
                              .decimal_mark = marks[selected (self->mark)] };
  gboolean valid = read_rate (self->bitrate, &options.bitrate);
  GtkStringObject *sheet = adw_combo_row_get_selected_item (ADW_COMBO_ROW (self->sheet));
  SlImportJob *job;

  if (!read_rate (self->data_bitrate, &options.data_bitrate) || !valid)
    {
      show_status (self, _ ("Type a bit rate in bit/s, such as 500000 or 500k."), FALSE, TRUE);
      return NULL;
    }
  job = g_new0 (SlImportJob, 1);
  job->name = g_strdup (self->name);
  job->data = self->data ? g_bytes_ref (self->data) : NULL;
  job->system = self->document ? sl_system_copy (sl_document_get_system (self->document)) : NULL;
  job->options = options;
  job->min_gap = g_strdup (gtk_editable_get_text (GTK_EDITABLE (self->min_gap)));
  job->bus_errors = g_strdup (gtk_editable_get_text (GTK_EDITABLE (self->bus_errors)));
  job->sheet = sheet ? g_strdup (gtk_string_object_get_string (sheet)) : NULL;
  job->folder = g_strdup (self->folder);
  job->new_preview = self->stale_preview;
  job->columns = self->stale_preview ? NULL : sl_column_preview_dup_columns (self->preview);
  return job;
}

static void
set_rate (GtkWidget *row, gint64 rate)
{
  g_autofree char *text = g_strdup_printf ("%" G_GINT64_FORMAT, rate);

  gtk_editable_set_text (GTK_EDITABLE (row), rate > 0 ? text : "");
}

static void
show_preview (SlImportDialog *self, const SlTablePreview *preview)
{
  gboolean listening = self->listening;

  self->listening = self->stale_preview = FALSE;
  sl_column_preview_show (self->preview, preview);
  gtk_widget_set_visible (self->table_group, TRUE);
  adw_combo_row_set_selected (ADW_COMBO_ROW (self->order), preview->smaller_is_higher);
  self->listening = listening;
}

static void
show_sheets (SlImportDialog *self, const GPtrArray *sheets)
{
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);

  for (guint i = 0; i < sheets->len; i++)
    gtk_string_list_append (names, sheets->pdata[i]);
  adw_combo_row_set_model (ADW_COMBO_ROW (self->sheet), G_LIST_MODEL (names));
  gtk_widget_set_visible (self->sheet_group, sheets->len > 0);
}

/* Returns FALSE where no answer could help. */
static gboolean
present (SlImportDialog *self, const SlImportJob *job)
{
  if (job->error && job->preview == NULL && !g_error_matches (job->error, SL_ERROR, SL_ERROR_NEEDS_INPUT))
    {
      sl_show_error (gtk_window_get_transient_for (GTK_WINDOW (self)),
                     self->document ? _ ("Could Not Paste") : _ ("Could Not Import"), job->error->message);
      return FALSE;
    }

  g_clear_pointer (&self->data, g_bytes_unref);
  self->data = g_bytes_ref (job->data);
  g_free (self->name);
  self->name = g_strdup (job->name);
  adw_window_title_set_title (self->heading, self->name);
  adw_window_title_set_subtitle (self->heading, sl_format_get_label (job->report->format));
  if (job->preview)
    g_object_set (self, "default-width", TABLE_WIDTH, NULL);
  self->stale_preview = FALSE;
  show_sheets (self, job->report->sheets);
  set_rate (self->bitrate, job->report->bitrate);
  set_rate (self->data_bitrate, job->report->data_bitrate);
  show_result (self, job);

  self->listening = TRUE;
  gtk_window_present (GTK_WINDOW (self));
  if (gtk_widget_get_sensitive (self->accept))
    gtk_widget_grab_focus (self->accept);
  else if (gtk_widget_get_visible (self->bitrate))
    gtk_widget_grab_focus (self->bitrate);
  return TRUE;
}

/* The document may have changed since the job copied it, so the cells go in once more. */
static void
paste (SlDocument *document, const SlImportJob *job)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) tasks = sl_import_paste (
      sl_document_begin (document), g_bytes_get_data (job->data, NULL), &job->options, NULL, &error);

  if (tasks == NULL)
    {
      sl_document_rollback (document);
      sl_document_show_message (document, error->message);
      return;
    }
  sl_document_commit (document, _ ("Paste Cells"), NULL);
  sl_document_set_selection (document, (const SlId *) tasks->data, tasks->len);
}

static void
run_job (gpointer job, SlBackgroundJob *background, GCancellable *cancellable)
{
  sl_import_job_run (job, cancellable);
}

static void
on_job_done (gpointer owner, gpointer data)
{
  g_autoptr (SlImportDialog) self = g_object_ref (owner);
  SlImportJob *job = data;
  gboolean agreed =
      job->report->omissions->len == 0 || gtk_check_button_get_active (GTK_CHECK_BUTTON (self->lossy));

  if (job->preview)
    show_preview (self, job->preview);
  if (job->final && job->system && agreed)
    {
      if (self->document)
        paste (self->document, job);
      conclude (self, g_steal_pointer (&job->system));
      gtk_window_destroy (GTK_WINDOW (self));
    }
  else if (!job->first)
    show_result (self, job);
  else if (!present (self, job))
    {
      conclude (self, NULL);
      gtk_window_destroy (GTK_WINDOW (self));
    }
}

static void
start (SlImportDialog *self, gboolean first, gboolean final)
{
  static const SlBackgroundJobKind kind = { run_job, on_job_done, (GDestroyNotify) sl_import_job_free };
  SlImportJob *job = new_job (self);

  sl_background_job_stop (&self->job);
  if (job == NULL)
    return;
  job->first = first;
  job->final = final;
  gtk_spinner_set_spinning (GTK_SPINNER (self->spinner), TRUE);
  sl_background_job_start (&self->job, &kind, job, self);
}

static void
on_answer_changed (SlImportDialog *self)
{
  if (!self->listening)
    return;
  /* The consent was to the list as it stood. */
  gtk_check_button_set_active (GTK_CHECK_BUTTON (self->lossy), FALSE);
  start (self, FALSE, FALSE);
}

static void
on_sheet_changed (SlImportDialog *self)
{
  self->stale_preview |= self->listening;
  on_answer_changed (self);
}

static void
on_accept (SlImportDialog *self)
{
  if (self->listening)
    start (self, FALSE, TRUE);
}

static void
sl_import_dialog_unrealize (GtkWidget *widget)
{
  conclude (SL_IMPORT_DIALOG (widget), NULL);
  GTK_WIDGET_CLASS (sl_import_dialog_parent_class)->unrealize (widget);
}

static void
on_parent_gone (SlImportDialog *self)
{
  conclude (self, NULL);
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
sl_import_dialog_finalize (GObject *object)
{
  SlImportDialog *self = SL_IMPORT_DIALOG (object);

  conclude (self, NULL);
  g_free (self->name);
  g_clear_pointer (&self->data, g_bytes_unref);
  g_clear_object (&self->document);
  g_free (self->folder);
  G_OBJECT_CLASS (sl_import_dialog_parent_class)->finalize (object);
}

static void
sl_import_dialog_class_init (SlImportDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_import_dialog_finalize;
  widget_class->unrealize = sl_import_dialog_unrealize;
  g_type_ensure (SL_TYPE_COLUMN_PREVIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/slackline/Slackline/import/sl-import-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, heading);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, accept);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, spinner);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, status_icon);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, lossy);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, table_group);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, options_group);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, omissions_group);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, notes_group);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, warnings_group);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, warnings);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, sheet_group);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, sheet);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, bus_errors);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, order);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, unit);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, mark);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, bitrate);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, data_bitrate);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, min_gap);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, status);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, omissions);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, notes);
  gtk_widget_class_bind_template_child (widget_class, SlImportDialog, preview);
  gtk_widget_class_bind_template_callback (widget_class, on_answer_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_sheet_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_accept);
  gtk_widget_class_bind_template_callback (widget_class, update_button);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
sl_import_dialog_init (SlImportDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static SlImportDialog *
new_dialog (GtkWindow *parent, const char *name)
{
  SlImportDialog *self = g_object_new (SL_TYPE_IMPORT_DIALOG, "transient-for", parent, NULL);

  self->name = g_strdup (name);
  self->stale_preview = TRUE;
  if (parent)
    g_signal_connect_object (parent, "unrealize", G_CALLBACK (on_parent_gone), self, G_CONNECT_SWAPPED);
  return self;
}

void
sl_import_dialog_open (GtkWindow *parent, const char *path, SlImportFunc callback, gpointer data)
{
  SlImportDialog *self = new_dialog (parent, path);

  self->folder = g_path_get_dirname (path);
  self->callback = callback;
  self->callback_data = data;
  start (self, TRUE, FALSE);
}

void
sl_import_dialog_paste (GtkWindow *parent, SlDocument *document, const char *text)
{
  SlImportDialog *self = new_dialog (parent, _ ("Clipboard"));

  self->document = g_object_ref (document);
  self->data = g_bytes_new_take (g_strdup (text), strlen (text));
  gtk_window_set_title (GTK_WINDOW (self), _ ("Paste Cells"));
  gtk_button_set_label (GTK_BUTTON (self->accept), _ ("_Paste"));
  start (self, TRUE, FALSE);
}
