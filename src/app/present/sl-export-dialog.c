/* The export dialog: a preview beside the choices. One job runs at a time, and has the subject while it
 * does; what the user asks for meanwhile waits for it. */
#include <glib/gi18n.h>

#include "app/present/sl-export-form.h"
#include "app/present/sl-picture-job.h"
#include "app/present/sl-present.h"
#include "app/sl-dialogs.h"
#include "app/sl-widgets.h"

#define SL_TYPE_EXPORT_DIALOG (sl_export_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SlExportDialog, sl_export_dialog, SL, EXPORT_DIALOG, AdwWindow)

struct _SlExportDialog
{
  AdwWindow parent_instance;

  SlExportForm *form;
  GtkPicture *preview;
  GtkLabel *status;
  GtkSpinner *spinner;
  GtkWidget *save;
  AdwToastOverlay *toasts;

  char *name;
  SlDocument *document; /* or else the next three */
  SlSceneFunc build;
  gpointer build_data;
  GDestroyNotify destroy;

  SlSubject *subject;
  SlBackgroundJob *job;
  GCancellable *interrupt; /* of the last preview */
  gboolean closed, wants_preview, wants_copy, wants_pin;
  char *wanted_path;
};

G_DEFINE_FINAL_TYPE (SlExportDialog, sl_export_dialog, ADW_TYPE_WINDOW)

static void advance (SlExportDialog *self);

static void
show_status (SlExportDialog *self, const char *text, gboolean usable)
{
  gtk_label_set_text (self->status, text);
  sl_widget_set_css_class (GTK_WIDGET (self->status), "error", !usable);
  sl_widget_set_css_class (GTK_WIDGET (self->status), "dim-label", usable);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "export.save", usable);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "export.copy", usable);
}

static void
toast (SlExportDialog *self, const char *text)
{
  g_autofree char *markup = g_markup_escape_text (text, -1);

  adw_toast_overlay_add_toast (self->toasts, adw_toast_new (markup));
}

static void
show_preview (SlExportDialog *self, const SlPictureJob *job)
{
  g_autofree char *size =
      job->in_points ? g_strdup_printf (_ ("%.0f × %.0f mm"), job->width * 25.4 / 72, job->height * 25.4 / 72)
                     : g_strdup_printf (_ ("%.0f × %.0f pixels"), job->width, job->height);
  g_autofree char *status = g_strconcat (size, job->warnings, NULL);

  gtk_picture_set_paintable (self->preview, GDK_PAINTABLE (job->preview));
  show_status (self, job->error ? job->error->message : status, !job->error);
  sl_widget_set_css_class (GTK_WIDGET (self->status), "warning", !job->error && job->warnings);
}

/* Office programs take the bitmap, and drawing programs prefer the SVG. */
static void
fill_clipboard (SlExportDialog *self, const SlPictureJob *job)
{
  GdkContentProvider *forms[] = { gdk_content_provider_new_for_bytes ("image/png", job->png),
                                  gdk_content_provider_new_for_bytes ("image/svg+xml", job->svg) };
  g_autoptr (GdkContentProvider) both = gdk_content_provider_new_union (forms, G_N_ELEMENTS (forms));

  gdk_clipboard_set_content (gtk_widget_get_clipboard (GTK_WIDGET (self)), both);
  toast (self, _ ("Copied to the clipboard"));
}

static void
finish_saving (SlExportDialog *self, const char *path)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *message = g_strdup_printf (_ ("Exported “%s”"), name);

  if (self->document)
    sl_document_show_message (self->document, message);
  gtk_window_close (GTK_WINDOW (self));
}

static void
on_job_done (gpointer owner, gpointer data)
{
  SlExportDialog *self = owner;
  SlPictureJob *job = data;

  self->subject = g_steal_pointer (&job->subject);
  if (g_error_matches (job->error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    self->wants_preview = TRUE;
  else if (job->kind == SL_PICTURE_JOB_PREVIEW)
    show_preview (self, job);
  else if (job->error)
    sl_show_error (GTK_WINDOW (self), _ ("The Picture Was Not Exported"), job->error->message);
  else if (job->kind == SL_PICTURE_JOB_COPY)
    fill_clipboard (self, job);
  else
    {
      finish_saving (self, job->path);
      return;
    }
  advance (self);
}

static void
start_job (SlExportDialog *self, SlPictureJobKind kind, char *path)
{
  static const SlBackgroundJobKind background = { sl_picture_job_run, on_job_done,
                                                  (GDestroyNotify) sl_picture_job_free };
  g_autoptr (SlPictureJob) job = g_new0 (SlPictureJob, 1);
  g_autoptr (GError) error = NULL;

  job->kind = kind;
  job->path = path;
  job->format = sl_export_form_get_format (self->form);
  /* A name with another format's extension gets that format. */
  if (path)
    sl_picture_format_from_path (path, &job->format, NULL);
  if (!sl_export_form_read (self->form, &job->picture, &error))
    {
      show_status (self, error->message, FALSE);
      return;
    }
  if (kind == SL_PICTURE_JOB_PREVIEW && self->document && !self->subject->searched &&
      sl_picture_needs_search (&job->picture))
    show_status (self, _ ("Searching for long schedules…"), TRUE);
  if (self->document)
    job->subject = g_steal_pointer (&self->subject);
  else
    job->scene = self->build (sl_theme_get (job->picture.style), self->build_data);
  job->interrupt = kind == SL_PICTURE_JOB_PREVIEW ? g_cancellable_new () : NULL;
  g_set_object (&self->interrupt, job->interrupt);
  sl_background_job_start (&self->job, &background, g_steal_pointer (&job), self);
}

static void
pin (SlExportDialog *self)
{
  g_autofree char *name = g_strstrip (g_strdup (sl_export_form_get_figure_name (self->form)));
  g_autofree char *message = g_strdup_printf (_ ("Pinned as “%s”. It is saved with the file."), name);
  g_auto (SlPicture) picture = { 0 };
  g_autoptr (GError) error = NULL;
  SlSystem *system = sl_document_begin (self->document);
  const SlFigure *figure = sl_export_form_read (self->form, &picture, &error)
                               ? sl_picture_pin (&picture, self->subject, system, name, &error)
                               : NULL;
  SlId id = figure ? figure->id : 0;

  if (!figure)
    {
      sl_document_rollback (self->document);
      toast (self, error->message);
      return;
    }
  sl_document_commit (self->document, _ ("Pin Schedule"), NULL);
  sl_system_free (self->subject->system);
  self->subject->system = sl_system_copy (sl_document_get_system (self->document));
  toast (self, message);
  sl_export_form_set_figures (self->form, self->subject->system, id);
}

static gboolean
take (gboolean *wish)
{
  gboolean wanted = *wish;

  *wish = FALSE;
  return wanted;
}

static void
advance (SlExportDialog *self)
{
  if (!self->job && take (&self->wants_preview))
    start_job (self, SL_PICTURE_JOB_PREVIEW, NULL);
  if (!self->job && take (&self->wants_pin))
    pin (self);
  if (!self->job && take (&self->wants_copy))
    start_job (self, SL_PICTURE_JOB_COPY, NULL);
  if (!self->job && self->wanted_path)
    start_job (self, SL_PICTURE_JOB_SAVE, g_steal_pointer (&self->wanted_path));
  gtk_spinner_set_spinning (self->spinner, self->job != NULL);
}

static void
on_changed (SlExportDialog *self)
{
  g_auto (SlPicture) picture = { 0 };

  /* A long search goes on only while the picture that is wanted needs it. */
  if (self->job && sl_export_form_read (self->form, &picture, NULL) && !sl_picture_needs_search (&picture))
    g_cancellable_cancel (self->interrupt);
  self->wants_preview = TRUE;
  advance (self);
}

static void
on_pin (SlExportDialog *self)
{
  self->wants_pin = TRUE;
  advance (self);
}

static void
copy (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SL_EXPORT_DIALOG (widget)->wants_copy = TRUE;
  advance (SL_EXPORT_DIALOG (widget));
}

static void
on_path_chosen (const char *path, gpointer data)
{
  g_autoptr (SlExportDialog) self = data;

  if (!path || self->closed)
    return;
  g_free (self->wanted_path);
  self->wanted_path = g_strdup (path);
  advance (self);
}

static void
save (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SlExportDialog *self = SL_EXPORT_DIALOG (widget);
  g_autofree char *name = g_strconcat (
      self->name, ".", sl_picture_format_get_extension (sl_export_form_get_format (self->form)), NULL);

  sl_choose_file_to_save (GTK_WINDOW (self), _ ("Save the Picture"), g_strdelimit (name, "/", '-'),
                          on_path_chosen, g_object_ref (self));
}

/* A window can be destroyed long before its last reference goes. */
static void
sl_export_dialog_unrealize (GtkWidget *widget)
{
  SL_EXPORT_DIALOG (widget)->closed = TRUE;
  sl_background_job_stop (&SL_EXPORT_DIALOG (widget)->job);
  g_cancellable_cancel (SL_EXPORT_DIALOG (widget)->interrupt);
  GTK_WIDGET_CLASS (sl_export_dialog_parent_class)->unrealize (widget);
}

static void
sl_export_dialog_finalize (GObject *object)
{
  SlExportDialog *self = SL_EXPORT_DIALOG (object);

  if (self->destroy)
    self->destroy (self->build_data);
  g_clear_pointer (&self->subject, sl_subject_free);
  g_clear_object (&self->document);
  g_clear_object (&self->interrupt);
  g_free (self->wanted_path);
  g_free (self->name);
  G_OBJECT_CLASS (sl_export_dialog_parent_class)->finalize (object);
}

static void
sl_export_dialog_class_init (SlExportDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_export_dialog_finalize;
  widget_class->unrealize = sl_export_dialog_unrealize;

  g_type_ensure (SL_TYPE_EXPORT_FORM);
  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/present/sl-export-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SlExportDialog, form);
  gtk_widget_class_bind_template_child (widget_class, SlExportDialog, preview);
  gtk_widget_class_bind_template_child (widget_class, SlExportDialog, status);
  gtk_widget_class_bind_template_child (widget_class, SlExportDialog, spinner);
  gtk_widget_class_bind_template_child (widget_class, SlExportDialog, toasts);
  gtk_widget_class_bind_template_child (widget_class, SlExportDialog, save);
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_pin);

  gtk_widget_class_install_action (widget_class, "export.save", NULL, save);
  gtk_widget_class_install_action (widget_class, "export.copy", NULL, copy);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "export.copy", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
sl_export_dialog_init (SlExportDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  /* The button can take the focus only now that it has found its action. */
  gtk_window_set_focus (GTK_WINDOW (self), self->save);
}

void
sl_export_dialog_show (GtkWindow *parent, SlDocument *document, SlViewKind kind)
{
  SlExportDialog *self = g_object_new (SL_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);

  self->name = sl_document_get_stem (document);
  self->document = g_object_ref (document);
  self->subject = sl_subject_new_for_document (document);
  sl_export_form_load (self->form, document, kind);
  gtk_window_present (GTK_WINDOW (self));
}

void
sl_export_dialog_show_scene (GtkWindow *parent, const char *name, SlSceneFunc build, gpointer data,
                             GDestroyNotify destroy)
{
  SlExportDialog *self = g_object_new (SL_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);

  self->name = g_strdup (name);
  self->build = build;
  self->build_data = data;
  self->destroy = destroy;
  on_changed (self);
  gtk_window_present (GTK_WINDOW (self));
}
