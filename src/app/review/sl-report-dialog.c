/* Asks what a report should hold and where it should go, and shows its progress. */
#include <adwaita.h>
#include <glib/gi18n.h>

#include "analysis/baseline/sl-baseline.h"
#include "app/review/sl-report-job.h"
#include "app/review/sl-review.h"
#include "app/sl-dialogs.h"

#define SL_TYPE_REPORT_DIALOG (sl_report_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SlReportDialog, sl_report_dialog, SL, REPORT_DIALOG, AdwWindow)

struct _SlReportDialog
{
  AdwWindow parent_instance;

  SlDocument *document;
  SlBackgroundJob *job;

  GtkWidget *options, *progress;
  AdwComboRow *format;
  GtkSwitch *search, *slack, *refine, *dated, *sign_off;
  GtkAdjustment *details;
  AdwActionRow *details_row;
  GtkLabel *baseline;
};

G_DEFINE_FINAL_TYPE (SlReportDialog, sl_report_dialog, ADW_TYPE_WINDOW)

static void
set_busy (SlReportDialog *self, gboolean busy)
{
  gtk_widget_set_visible (self->progress, busy);
  gtk_widget_set_sensitive (self->options, !busy);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "report.create", !busy);
}

static void
written (gpointer owner, const char *path, const GError *error)
{
  SlReportDialog *self = owner;
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *message = g_strdup_printf (_ ("The report is saved as “%s”"), name);

  set_busy (self, FALSE);
  if (error != NULL)
    {
      sl_show_error (GTK_WINDOW (self), _ ("Could Not Create the Report"), error->message);
      return;
    }
  sl_document_show_message (self->document, message);
  gtk_window_close (GTK_WINDOW (self));
}

static void
path_chosen (const char *path, gpointer data)
{
  g_autoptr (GObject) reference = data;
  SlReportDialog *self = data;
  SlReportRequest options = { 0 };
  g_autofree char *today = sl_report_format_today ();

  if (path == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  if (!sl_report_format_from_path (path, &options.format, NULL))
    options.format = adw_combo_row_get_selected (self->format);
  options.no_search = !gtk_switch_get_active (self->search);
  options.no_slack = !gtk_switch_get_active (self->slack);
  options.details = (int) gtk_adjustment_get_value (self->details);
  if (options.details == SL_REPORT_DEFAULT_DETAILS)
    options.details = 0;
  options.refine = gtk_switch_get_active (self->refine);
  options.sign_off = gtk_switch_get_active (self->sign_off);
  options.date = gtk_switch_get_active (self->dated) ? today : NULL;
  set_busy (self, TRUE);
  sl_report_write (&self->job, self->document, &options, path, GTK_PROGRESS_BAR (self->progress), written,
                   self);
}

static void
create (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SlReportDialog *self = SL_REPORT_DIALOG (widget);
  g_autofree char *stem = sl_document_get_stem (self->document);
  g_autofree char *name = NULL;

  name =
      g_strconcat (stem, adw_combo_row_get_selected (self->format) == SL_REPORT_PDF ? ".pdf" : ".html", NULL);
  sl_choose_file_to_save (GTK_WINDOW (self), _ ("Save Report"), name, path_chosen, g_object_ref (self));
}

static void
sl_report_dialog_unmap (GtkWidget *widget)
{
  sl_background_job_stop (&SL_REPORT_DIALOG (widget)->job);
  GTK_WIDGET_CLASS (sl_report_dialog_parent_class)->unmap (widget);
}

static void
sl_report_dialog_finalize (GObject *object)
{
  g_clear_object (&SL_REPORT_DIALOG (object)->document);
  G_OBJECT_CLASS (sl_report_dialog_parent_class)->finalize (object);
}

static void
sl_report_dialog_class_init (SlReportDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_report_dialog_finalize;
  widget_class->unmap = sl_report_dialog_unmap;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/slackline/Slackline/review/sl-report-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SlReportDialog, options);
  gtk_widget_class_bind_template_child (widget_class, SlReportDialog, progress);
  gtk_widget_class_bind_template_child (widget_class, SlReportDialog, format);
  gtk_widget_class_bind_template_child (widget_class, SlReportDialog, search);
  gtk_widget_class_bind_template_child (widget_class, SlReportDialog, slack);
  gtk_widget_class_bind_template_child (widget_class, SlReportDialog, refine);
  gtk_widget_class_bind_template_child (widget_class, SlReportDialog, dated);
  gtk_widget_class_bind_template_child (widget_class, SlReportDialog, sign_off);
  gtk_widget_class_bind_template_child (widget_class, SlReportDialog, details);
  gtk_widget_class_bind_template_child (widget_class, SlReportDialog, details_row);
  gtk_widget_class_bind_template_child (widget_class, SlReportDialog, baseline);
  gtk_widget_class_install_action (widget_class, "report.create", NULL, create);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
sl_report_dialog_init (SlReportDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sl_report_dialog_show (GtkWindow *parent, SlDocument *document)
{
  const SlSystem *baseline = sl_document_get_baseline (document);
  const GPtrArray *problems = sl_document_get_problems (document);
  guint n_graphs = sl_document_get_system (document)->graphs->len;
  g_autofree char *name = baseline != NULL ? sl_baseline_describe (baseline) : NULL;
  SlReportDialog *self;

  if (sl_document_get_snapshot (document) == NULL)
    {
      sl_show_error (parent, _ ("The System Is Incomplete"),
                     problems->len > 0 ? ((const SlProblem *) problems->pdata[0])->message
                                       : _ ("A report needs at least one graph."));
      return;
    }
  self = g_object_new (SL_TYPE_REPORT_DIALOG, "transient-for", parent, NULL);
  self->document = g_object_ref (document);
  gtk_switch_set_active (self->refine, sl_document_is_refined (document)); /* so it agrees with the window */
  gtk_label_set_text (self->baseline, name != NULL ? name : _ ("None"));
  gtk_adjustment_configure (self->details, SL_REPORT_DEFAULT_DETAILS, 1,
                            MAX (n_graphs, SL_REPORT_DEFAULT_DETAILS), 1, 10, 0);
  gtk_widget_set_visible (GTK_WIDGET (self->details_row), n_graphs > SL_REPORT_DEFAULT_DETAILS);
  gtk_window_present (GTK_WINDOW (self));
  gtk_widget_grab_focus (gtk_window_get_default_widget (GTK_WINDOW (self)));
}
