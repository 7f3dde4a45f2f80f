#include "app/compare/sl-generate-dialog.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "analysis/generator/sl-generate.h"
#include "app/sl-dialogs.h"
#include "app/sl-document-job.h"
#include "drawing/diagram/sl-layout.h"

#define MAX_FIRST_SEED 10000

#define SL_TYPE_GENERATE_DIALOG (sl_generate_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SlGenerateDialog, sl_generate_dialog, SL, GENERATE_DIALOG, AdwWindow)

/* One of the two. */
typedef struct
{
  SlSystem *system;
  GError *error;
} Answer;

struct _SlGenerateDialog
{
  AdwWindow parent_instance;

  SlGeneratedFunc callback; /* NULL once it has been called */
  gpointer data;
  SlBackgroundJob *job;

  GtkWidget *form;
  GtkSpinner *spinner;
  GtkSpinButton *graphs, *tasks, *pes, *non_preemptive, *ratio, *seed;
  GtkSwitch *chains, *jitter;
};

G_DEFINE_FINAL_TYPE (SlGenerateDialog, sl_generate_dialog, ADW_TYPE_WINDOW)

/* Every graph needs a task. */
static void
graphs_changed (SlGenerateDialog *self)
{
  double most;

  gtk_spin_button_get_range (self->tasks, NULL, &most);
  gtk_spin_button_set_range (self->tasks, gtk_spin_button_get_value (self->graphs), most);
}

static void
set_busy (SlGenerateDialog *self, gboolean busy)
{
  gtk_spinner_set_spinning (self->spinner, busy);
  gtk_widget_set_sensitive (self->form, !busy);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "generate.start", !busy);
}

static void
free_answer (gpointer data)
{
  Answer *answer = data;

  g_clear_pointer (&answer->system, sl_system_free);
  g_clear_error (&answer->error);
  g_free (answer);
}

static gpointer
generate (const SlSystem *system, const SlSnapshot *snapshot, SlWorkers work, gpointer options,
          GCancellable *cancellable)
{
  Answer *answer = g_new0 (Answer, 1);

  answer->system = sl_generate (options, cancellable, &answer->error);
  if (answer->system)
    sl_layout_complete (answer->system, cancellable);
  return answer;
}

static void
generated (gpointer owner, gpointer result)
{
  SlGenerateDialog *self = owner;
  Answer *answer = result;

  if (answer->system)
    {
      SlGeneratedFunc callback = self->callback;
      gpointer data = self->data;

      self->callback = NULL;
      gtk_window_destroy (GTK_WINDOW (self));
      callback (g_steal_pointer (&answer->system), data);
    }
  else
    {
      set_busy (self, FALSE);
      sl_show_error (GTK_WINDOW (self), _ ("Could Not Generate a System"), answer->error->message);
    }
  free_answer (answer);
}

/* What was typed last counts, even if the focus has not left it. */
static double
read_number (GtkSpinButton *button)
{
  gtk_spin_button_update (button);
  return gtk_spin_button_get_value (button);
}

static void
start (GtkWidget *widget, const char *action, GVariant *parameter)
{
  static const SlDocumentJobKind kind = { generate, sizeof (SlGenerateOptions), free_answer, generated };
  SlGenerateDialog *self = SL_GENERATE_DIALOG (widget);
  SlGenerateOptions options = { 0 };

  options.graphs = (int) read_number (self->graphs);
  options.tasks = (int) read_number (self->tasks);
  options.pes = (int) read_number (self->pes);
  options.non_preemptive = (int) read_number (self->non_preemptive);
  options.wcet_ratio = read_number (self->ratio);
  options.seed = (guint64) read_number (self->seed);
  options.chains = gtk_switch_get_active (self->chains);
  options.jitter = gtk_switch_get_active (self->jitter);
  set_busy (self, TRUE);
  sl_document_job_start (&self->job, &kind, NULL, &options, NULL, self);
}

/* This is the one step that every way of closing a window takes at once. */
static void
sl_generate_dialog_unrealize (GtkWidget *widget)
{
  SlGenerateDialog *self = SL_GENERATE_DIALOG (widget);
  SlGeneratedFunc callback = self->callback;

  self->callback = NULL;
  sl_background_job_stop (&self->job);
  GTK_WIDGET_CLASS (sl_generate_dialog_parent_class)->unrealize (widget);
  if (callback)
    callback (NULL, self->data);
}

static void
sl_generate_dialog_class_init (SlGenerateDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->unrealize = sl_generate_dialog_unrealize;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/slackline/Slackline/compare/sl-generate-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SlGenerateDialog, form);
  gtk_widget_class_bind_template_child (widget_class, SlGenerateDialog, spinner);
  gtk_widget_class_bind_template_child (widget_class, SlGenerateDialog, graphs);
  gtk_widget_class_bind_template_child (widget_class, SlGenerateDialog, tasks);
  gtk_widget_class_bind_template_child (widget_class, SlGenerateDialog, pes);
  gtk_widget_class_bind_template_child (widget_class, SlGenerateDialog, non_preemptive);
  gtk_widget_class_bind_template_child (widget_class, SlGenerateDialog, ratio);
  gtk_widget_class_bind_template_child (widget_class, SlGenerateDialog, seed);
  gtk_widget_class_bind_template_child (widget_class, SlGenerateDialog, chains);
  gtk_widget_class_bind_template_child (widget_class, SlGenerateDialog, jitter);
  gtk_widget_class_bind_template_callback (widget_class, graphs_changed);

  gtk_widget_class_install_action (widget_class, "generate.start", NULL, start);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
sl_generate_dialog_init (SlGenerateDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_spin_button_set_value (self->seed, g_random_int_range (1, MAX_FIRST_SEED));
}

GtkWindow *
sl_generate_dialog_show (GtkWindow *parent, SlGeneratedFunc callback, gpointer data)
{
  SlGenerateDialog *self = g_object_new (SL_TYPE_GENERATE_DIALOG, "transient-for", parent, NULL);
  GtkSpinButton *const numbers[] = { self->graphs,         self->tasks, self->pes,
                                     self->non_preemptive, self->ratio, self->seed };

  self->callback = callback;
  self->data = data;
  /* A spin button has no property by which Return would reach the default button, but its text has. */
  for (gsize i = 0; i < G_N_ELEMENTS (numbers); i++)
    gtk_text_set_activates_default (GTK_TEXT (gtk_editable_get_delegate (GTK_EDITABLE (numbers[i]))), TRUE);
  gtk_window_set_focus (GTK_WINDOW (self), GTK_WIDGET (self->graphs));
  gtk_window_present (GTK_WINDOW (self));
  return GTK_WINDOW (self);
}
