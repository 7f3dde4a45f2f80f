/* Present: the slides, full screen. It works on a copy of the system, so it cannot change anything. */
#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/present/sl-picture-job.h"
#include "app/present/sl-present.h"
#include "app/present/sl-slides.h"
#include "app/present/sl-slide-view.h"
#include "app/sl-widgets.h"
#include "drawing/sl-marks.h"
#include "drawing/sl-text.h"

#define SL_TYPE_PRESENTER (sl_presenter_get_type ())
G_DECLARE_FINAL_TYPE (SlPresenter, sl_presenter, SL, PRESENTER, AdwWindow)

/* The worker has the subject while it makes a slide. */
typedef struct
{
  SlSubject *subject;
  guint index;
  SlStyle style;
  GCancellable *interrupt;
  SlSlide *slide;
} Job;

struct _SlPresenter
{
  AdwWindow parent_instance;

  GtkLabel *heading, *topic, *text, *verdict, *position;
  GtkWidget *verdict_box;
  GtkImage *verdict_icon;
  GtkSpinner *spinner;
  GtkProgressBar *progress;
  SlSlideView *view;

  SlDocument *document;
  SlSubject *subject;
  GCancellable *cancellable;
  GCancellable *interrupt; /* of the last job, so that nobody waits for a slide that they have left */
  guint wanted, n_slides;
};

G_DEFINE_FINAL_TYPE (SlPresenter, sl_presenter, ADW_TYPE_WINDOW)

static void start_job (SlPresenter *self);

static void
job_free (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->subject, sl_subject_free);
  g_clear_pointer (&job->slide, sl_slide_free);
  g_object_unref (job->interrupt);
  g_free (job);
}

static void
show_slide (SlPresenter *self, SlSlide *slide)
{
  g_autofree char *position = g_strdup_printf (_ ("%u of %u"), self->wanted + 1, self->n_slides);
  g_autoptr (PangoAttrList) units = sl_text_keep_units (slide->text ? slide->text : "");

  gtk_label_set_text (self->heading, slide->title);
  gtk_label_set_text (self->topic, slide->topic);
  gtk_label_set_text (self->text, slide->text ? slide->text : "");
  gtk_label_set_attributes (self->text, units);
  gtk_widget_set_visible (GTK_WIDGET (self->text), slide->text != NULL);
  gtk_widget_set_visible (self->verdict_box, slide->has_verdict);
  gtk_label_set_text (self->verdict, sl_verdict_get_label (slide->verdict));
  gtk_image_set_from_icon_name (self->verdict_icon, sl_verdict_get_icon_name (slide->verdict));
  sl_widget_set_verdict_style (self->verdict_box, slide->verdict, TRUE);
  gtk_label_set_text (self->position, position);
  gtk_progress_bar_set_fraction (self->progress, (self->wanted + 1.0) / self->n_slides);
  sl_widget_set_accessible_name (self->view, slide->topic);
  sl_slide_view_set_scene (self->view, g_steal_pointer (&slide->scene));
  gtk_spinner_stop (self->spinner);
}

static void
make_slide (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Job *job = data;

  job->slide = sl_slide_new (job->subject, job->index, job->style, job->interrupt);
  g_task_return_boolean (task, TRUE);
}

static void
on_slide_made (GObject *source, GAsyncResult *result, gpointer data)
{
  Job *job = g_task_get_task_data (G_TASK (result));
  SlPresenter *self = data;

  /* Closing the window cancels, so it is still there otherwise. */
  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    return;
  self->subject = g_steal_pointer (&job->subject);
  if (job->slide && job->index == self->wanted)
    show_slide (self, job->slide);
  else
    start_job (self);
}

static void
start_job (SlPresenter *self)
{
  g_autoptr (GTask) task = NULL;
  Job *job;

  if (!self->subject || g_cancellable_is_cancelled (self->cancellable))
    return;
  job = g_new0 (Job, 1);
  *job = (Job){ g_steal_pointer (&self->subject), self->wanted,
                sl_document_get_view_input (self->document).theme->style, g_cancellable_new () };
  g_set_object (&self->interrupt, job->interrupt);
  task = g_task_new (NULL, self->cancellable, on_slide_made, self);
  g_task_set_task_data (task, job, job_free);
  g_task_run_in_thread (task, make_slide);
  gtk_spinner_start (self->spinner);
}

static void
go_to (SlPresenter *self, gint64 index)
{
  guint wanted = (guint) CLAMP (index, 0, (gint64) self->n_slides - 1);

  if (wanted == self->wanted)
    return;
  self->wanted = wanted;
  g_cancellable_cancel (self->interrupt);
  start_job (self);
}

static void
step (GtkWidget *widget, const char *action, GVariant *parameter)
{
  go_to (SL_PRESENTER (widget), (gint64) SL_PRESENTER (widget)->wanted + g_variant_get_int32 (parameter));
}

/* To the first slide of the next graph, or of this or the previous one. */
static void
skip (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SlPresenter *self = SL_PRESENTER (widget);
  int direction = g_variant_get_int32 (parameter);
  gint64 index = (gint64) self->wanted + direction;

  while (index > SL_OPENING_SLIDES && (index - SL_OPENING_SLIDES) % SL_SLIDES_PER_GRAPH != 0)
    index += direction;
  go_to (self, index);
}

static void
zoom (GtkWidget *widget, const char *action, GVariant *parameter)
{
  sl_slide_view_zoom (SL_PRESENTER (widget)->view, g_variant_get_double (parameter));
}

static void
sl_presenter_unrealize (GtkWidget *widget)
{
  g_cancellable_cancel (SL_PRESENTER (widget)->cancellable);
  g_cancellable_cancel (SL_PRESENTER (widget)->interrupt);
  GTK_WIDGET_CLASS (sl_presenter_parent_class)->unrealize (widget);
}

static void
sl_presenter_finalize (GObject *object)
{
  SlPresenter *self = SL_PRESENTER (object);

  g_clear_pointer (&self->subject, sl_subject_free);
  g_clear_object (&self->document);
  g_object_unref (self->cancellable);
  g_clear_object (&self->interrupt);
  G_OBJECT_CLASS (sl_presenter_parent_class)->finalize (object);
}

static void
sl_presenter_class_init (SlPresenterClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_presenter_finalize;
  widget_class->unrealize = sl_presenter_unrealize;

  g_type_ensure (SL_TYPE_SLIDE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/present/sl-presenter.ui");
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, heading);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, topic);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, text);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, verdict);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, position);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, verdict_box);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, verdict_icon);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, spinner);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, progress);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, view);

  gtk_widget_class_install_action (widget_class, "present.step", "i", step);
  gtk_widget_class_install_action (widget_class, "present.skip", "i", skip);
  gtk_widget_class_install_action (widget_class, "present.zoom", "d", zoom);
}

static void
sl_presenter_init (SlPresenter *self)
{
  self->cancellable = g_cancellable_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sl_presenter_show (GtkWindow *parent, SlDocument *document)
{
  SlPresenter *self = g_object_new (SL_TYPE_PRESENTER, "transient-for", parent, NULL);

  self->document = g_object_ref (document);
  self->subject = sl_subject_new_for_document (document);
  self->n_slides = sl_slides_count (self->subject->system);
  start_job (self);
  gtk_window_fullscreen (GTK_WINDOW (self));
  gtk_window_present (GTK_WINDOW (self));
}
