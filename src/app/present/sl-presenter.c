/* Present: the slides, full screen. It works on a copy of the system, so it cannot change anything. */
#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/present/sl-picture-job.h"
#include "app/present/sl-present.h"
#include "app/present/sl-slide-finder.h"
#include "app/present/sl-slide-view.h"
#include "app/present/sl-slides-export.h"
#include "app/sl-reviewed-graph.h"
#include "app/sl-widgets.h"
#include "drawing/sl-marks.h"
#include "drawing/sl-text.h"
#include "drawing/slides/sl-slides.h"

#define PLAY_SECONDS 10
#define LAST_PART G_MAXUINT

#define SL_TYPE_PRESENTER (sl_presenter_get_type ())
G_DECLARE_FINAL_TYPE (SlPresenter, sl_presenter, SL, PRESENTER, AdwWindow)

/* The worker has the subject while it makes a slide. */
typedef struct
{
  SlSubject *subject;
  guint index;
  SlSlideKey key;
  SlStyle style;
  double played;
  GCancellable *interrupt;
  SlSlide *slide;
} Making;

struct _SlPresenter
{
  AdwWindow parent_instance;

  GtkLabel *heading, *topic, *text, *verdict, *position;
  GtkWidget *verdict_box;
  GtkImage *verdict_icon;
  GtkButton *play;
  GtkMenuButton *finder;
  GtkEventController *shortcuts;
  GtkSpinner *spinner;
  GtkProgressBar *progress;
  SlSlideView *view;

  SlDocument *document;
  SlSubject *subject;
  SlBackgroundJob *job;
  GCancellable *interrupt; /* of the last job, so that nobody waits for a slide that they have left */
  gboolean searching;      /* that job is */
  GArray *keys;            /* SlSlideKey */
  guint wanted, shown, part;
  SlSlide *slide;

  double played, shown_played; /* negative while nothing is played */
  guint tick;
  gint64 last_frame;
};

G_DEFINE_FINAL_TYPE (SlPresenter, sl_presenter, ADW_TYPE_WINDOW)

static void start_job (SlPresenter *self);

static SlSlideKey
get_key (SlPresenter *self, guint index)
{
  return g_array_index (self->keys, SlSlideKey, index);
}

static void
making_free (gpointer data)
{
  Making *making = data;

  g_clear_pointer (&making->subject, sl_subject_free);
  g_clear_pointer (&making->slide, sl_slide_free);
  g_object_unref (making->interrupt);
  g_free (making);
}

static void
show_slide (SlPresenter *self, gboolean keep_zoom)
{
  const SlSlide *slide = self->slide;
  g_autofree char *position = g_strdup_printf (_ ("%u of %u"), self->shown + 1, self->keys->len);
  g_autoptr (PangoAttrList) units = sl_text_keep_units (slide->text ? slide->text : "");
  g_autofree char *topic = NULL;

  self->part = MIN (self->part, slide->parts->len - 1);
  topic = sl_slide_name_part (slide, self->part);
  gtk_label_set_text (self->heading, slide->title);
  gtk_label_set_text (self->topic, topic);
  gtk_label_set_text (self->text, slide->text ? slide->text : "");
  gtk_label_set_attributes (self->text, units);
  gtk_widget_set_visible (GTK_WIDGET (self->text), slide->text != NULL);
  gtk_widget_set_visible (self->verdict_box, slide->has_verdict);
  gtk_label_set_text (self->verdict, sl_verdict_get_label (slide->verdict));
  gtk_image_set_from_icon_name (self->verdict_icon, sl_verdict_get_icon_name (slide->verdict));
  sl_widget_set_verdict_style (self->verdict_box, slide->verdict, TRUE);
  gtk_label_set_text (self->position, position);
  gtk_progress_bar_set_fraction (self->progress, (self->shown + 1.0) / self->keys->len);
  sl_widget_set_accessible_name (self->view, slide->topic);
  sl_slide_view_show (self->view, slide->scene, g_array_index (slide->parts, SlRect, self->part), keep_zoom);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "present.play",
                                 slide->scene && sl_slide_can_play (get_key (self, self->shown)));
  gtk_spinner_stop (self->spinner);
}

static void
make_slide (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Making *making = data;

  making->slide =
      sl_slide_new (making->subject, making->key, making->style, making->played, making->interrupt);
}

static void
on_slide_made (gpointer owner, gpointer data)
{
  SlPresenter *self = owner;
  Making *making = data;
  gboolean current = making->slide && making->index == self->wanted;

  self->subject = g_steal_pointer (&making->subject);
  if (current)
    {
      g_autoptr (SlSlide) before = self->slide;
      gboolean goes_on = self->shown == making->index && self->shown_played >= 0 && making->played >= 0;

      self->slide = g_steal_pointer (&making->slide);
      self->shown = making->index;
      self->shown_played = making->played;
      show_slide (self, goes_on);
    }
  if (!current || making->played != self->played)
    start_job (self);
}

static void
start_job (SlPresenter *self)
{
  static const SlBackgroundJobKind kind = { make_slide, on_slide_made, making_free };
  Making *making;

  if (!self->subject)
    return;
  sl_subject_take_search (self->subject, self->document);
  self->searching =
      !self->subject->searched && sl_slide_needs_search (get_key (self, self->wanted), self->played);
  if (self->searching)
    {
      gtk_label_set_text (self->text, _ ("Searching for long schedules…"));
      gtk_widget_set_visible (GTK_WIDGET (self->text), TRUE);
    }
  making = g_new (Making, 1);
  *making = (Making){ g_steal_pointer (&self->subject),
                      self->wanted,
                      get_key (self, self->wanted),
                      sl_document_get_view_input (self->document).theme->style,
                      self->played,
                      g_cancellable_new () };
  g_set_object (&self->interrupt, making->interrupt);
  gtk_spinner_set_spinning (self->spinner, self->played < 0 || self->shown_played < 0);
  sl_background_job_start (&self->job, &kind, making, self);
}

/* The window's search began earlier, and so ends first. */
static void
on_search_progress (SlPresenter *self)
{
  if (self->searching && sl_document_has_searched (self->document))
    g_cancellable_cancel (self->interrupt);
}

static void
pause_playing (SlPresenter *self)
{
  if (self->tick)
    gtk_widget_remove_tick_callback (GTK_WIDGET (self), self->tick);
  self->tick = 0;
  gtk_button_set_icon_name (self->play, "media-playback-start-symbolic");
}

/* The clock waits for the first frame, which may need a search. */
static gboolean
on_tick (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  SlPresenter *self = SL_PRESENTER (widget);
  gint64 now = gdk_frame_clock_get_frame_time (clock);

  if (self->last_frame && self->shown_played >= 0)
    self->played = MIN (self->played + (double) (now - self->last_frame) / G_USEC_PER_SEC / PLAY_SECONDS, 1);
  self->last_frame = now;
  start_job (self);
  if (self->played >= 1)
    pause_playing (self);
  return G_SOURCE_CONTINUE;
}

static void
play (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SlPresenter *self = SL_PRESENTER (widget);

  if (self->tick)
    {
      pause_playing (self);
      return;
    }
  if (self->played < 0 || self->played >= 1)
    self->played = 0;
  self->last_frame = 0;
  self->tick = gtk_widget_add_tick_callback (widget, on_tick, NULL, NULL);
  gtk_button_set_icon_name (self->play, "media-playback-pause-symbolic");
}

static void
go_to (SlPresenter *self, gint64 index, guint part)
{
  guint wanted = (guint) CLAMP (index, 0, (gint64) self->keys->len - 1);

  if (wanted == self->wanted)
    return;
  pause_playing (self);
  self->played = -1;
  self->wanted = wanted;
  self->part = part;
  g_cancellable_cancel (self->interrupt);
  start_job (self);
}

static void
step (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SlPresenter *self = SL_PRESENTER (widget);
  gint64 by = g_variant_get_int32 (parameter), part = (gint64) self->part + by;

  if (self->slide && self->shown == self->wanted && part >= 0 && part < self->slide->parts->len)
    {
      self->part = (guint) part;
      show_slide (self, FALSE);
    }
  else
    go_to (self, self->wanted + by, by == -1 ? LAST_PART : 0);
}

/* To the first slide of the next graph, or of this or the previous one. */
static void
skip (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SlPresenter *self = SL_PRESENTER (widget);
  int direction = g_variant_get_int32 (parameter);
  gint64 index = (gint64) self->wanted + direction;

  while (index > 0 && index < self->keys->len && get_key (self, index).id == get_key (self, index - 1).id)
    index += direction;
  go_to (self, index, 0);
}

static guint
find_slide (SlPresenter *self, SlId id, SlTopic topic)
{
  for (guint i = 0; i < self->keys->len; i++)
    if (get_key (self, i).id == id && get_key (self, i).topic == topic)
      return i;
  return 0;
}

static void
jump (GtkWidget *widget, const char *action, GVariant *parameter)
{
  go_to (SL_PRESENTER (widget),
         find_slide (SL_PRESENTER (widget), g_variant_get_uint32 (parameter), SL_TOPIC_PATH), 0);
}

static void
find (GtkWidget *widget, const char *action, GVariant *parameter)
{
  gtk_menu_button_popup (SL_PRESENTER (widget)->finder);
}

/* While a name is typed, the keys are letters. */
static void
on_finder_toggled (SlPresenter *self, GParamSpec *spec, GtkWidget *finder)
{
  gtk_event_controller_set_propagation_phase (
      self->shortcuts, gtk_widget_get_visible (finder) ? GTK_PHASE_NONE : GTK_PHASE_CAPTURE);
}

static void
export_slides (GtkWidget *widget, const char *action, GVariant *parameter)
{
  sl_slides_export (GTK_WINDOW (widget), SL_PRESENTER (widget)->document);
}

static void
zoom (GtkWidget *widget, const char *action, GVariant *parameter)
{
  sl_slide_view_zoom (SL_PRESENTER (widget)->view, g_variant_get_double (parameter));
}

static void
sl_presenter_unrealize (GtkWidget *widget)
{
  SlPresenter *self = SL_PRESENTER (widget);

  sl_background_job_stop (&self->job);
  g_cancellable_cancel (self->interrupt);
  g_clear_pointer (&self->subject, sl_subject_free);
  GTK_WIDGET_CLASS (sl_presenter_parent_class)->unrealize (widget);
}

static void
sl_presenter_finalize (GObject *object)
{
  SlPresenter *self = SL_PRESENTER (object);

  g_clear_pointer (&self->slide, sl_slide_free);
  g_clear_pointer (&self->keys, g_array_unref);
  g_clear_object (&self->document);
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
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, play);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, finder);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, shortcuts);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, spinner);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, progress);
  gtk_widget_class_bind_template_child (widget_class, SlPresenter, view);

  gtk_widget_class_install_action (widget_class, "present.step", "i", step);
  gtk_widget_class_install_action (widget_class, "present.skip", "i", skip);
  gtk_widget_class_install_action (widget_class, "present.zoom", "d", zoom);
  gtk_widget_class_install_action (widget_class, "present.play", NULL, play);
  gtk_widget_class_install_action (widget_class, "present.find", NULL, find);
  gtk_widget_class_install_action (widget_class, "present.jump", "u", jump);
  gtk_widget_class_install_action (widget_class, "present.export", NULL, export_slides);
}

static void
sl_presenter_init (SlPresenter *self)
{
  self->played = self->shown_played = -1;
  gtk_widget_init_template (GTK_WIDGET (self));
}

static guint
find_start (SlPresenter *self, SlViewKind kind)
{
  SlViewInput input = sl_document_get_view_input (self->document);
  SlKind selected =
      input.n_selection > 0 ? sl_system_kind_of (input.system, input.selection[0]) : SL_KIND_NONE;
  SlId id = selected == SL_KIND_CHAIN ? input.selection[0] : sl_reviewed_graph_find (self->document);

  if (kind == SL_VIEW_SCHEDULE)
    return find_slide (self, id, SL_TOPIC_SCHEDULE);
  if (kind != SL_VIEW_GRAPHS)
    return find_slide (self, 0, kind == SL_VIEW_PLATFORM ? SL_TOPIC_PLATFORM : SL_TOPIC_SUMMARY);
  if (selected == SL_KIND_CHAIN || selected == SL_KIND_GRAPH || selected == SL_KIND_TASK ||
      selected == SL_KIND_EDGE)
    return find_slide (self, id, SL_TOPIC_PATH);
  return find_slide (self, 0, SL_TOPIC_GRAPHS);
}

void
sl_presenter_show (GtkWindow *parent, SlDocument *document, SlViewKind kind)
{
  SlPresenter *self = g_object_new (SL_TYPE_PRESENTER, "transient-for", parent, NULL);
  GtkWidget *finder = sl_slide_finder_new (document, "present.jump");

  self->document = g_object_ref (document);
  self->subject = sl_subject_new_for_document (document);
  self->keys = sl_slides_list (self->subject->system);
  self->wanted = find_start (self, kind);
  gtk_menu_button_set_popover (self->finder, finder);
  g_signal_connect_object (finder, "notify::visible", G_CALLBACK (on_finder_toggled), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "result-changed", G_CALLBACK (on_search_progress), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "notify::search-progress", G_CALLBACK (on_search_progress), self,
                           G_CONNECT_SWAPPED);
  start_job (self);
  gtk_window_fullscreen (GTK_WINDOW (self));
  gtk_window_present (GTK_WINDOW (self));
}
