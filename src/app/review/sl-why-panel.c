/* Why the selection takes as long as it does: a few sentences, and a waterfall whose rivals can be picked. */
#include <glib/gi18n.h>
#include <math.h>

#include "app/review/sl-review.h"
#include "app/sl-background-job.h"
#include "app/sl-reviewed-graph.h"
#include "drawing/charts/sl-chart.h"
#include "drawing/charts/sl-why.h"
#include "drawing/sl-text.h"

/* Room for the highlight of a row. */
#define PADDING 4
/* Past this the waterfall would change its layout, and so its height. */
#define MAX_WIDTH 500
#define PICKABLE (SL_ROLE_BIT (SL_ROLE_RIVAL) | SL_ROLE_BIT (SL_ROLE_TASK))

#define SL_TYPE_WHY_PANEL (sl_why_panel_get_type ())
G_DECLARE_FINAL_TYPE (SlWhyPanel, sl_why_panel, SL, WHY_PANEL, GtkBox)

/* Explaining a task analyses part of the system again, so a worker does it. */
typedef struct
{
  SlResult *result;
  SlId subject;
  gboolean of_age;
  SlWhy *why;
} Question;

struct _SlWhyPanel
{
  GtkBox parent_instance;

  SlDocument *document;
  SlId subject;
  gboolean picking; /* the subject stays while one of its rivals is being selected */
  guint tick;
  SlBackgroundJob *job;
  SlResult *result;
  SlWhy *why;
  SlScene *scene;

  GtkLabel *sentence, *caveat;
  GtkWidget *waterfall, *latencies;
  GtkToggleButton *reaction, *age;
};

G_DEFINE_FINAL_TYPE (SlWhyPanel, sl_why_panel, GTK_TYPE_BOX)

static void
build_scene (SlWhyPanel *self)
{
  int width = CLAMP (gtk_widget_get_width (self->waterfall) - 2 * PADDING, 180, MAX_WIDTH);

  g_clear_pointer (&self->scene, sl_scene_free);
  if (self->why != NULL && self->why->causes->len > 0)
    self->scene =
        sl_why_build_waterfall (self->why, sl_document_get_view_input (self->document).theme, width);
  gtk_widget_queue_draw (self->waterfall);
}

/* Labels wrap, so the height follows the width. It cannot change while the widget is being allocated. */
static gboolean
fit_height (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  SlWhyPanel *self = SL_WHY_PANEL (widget);

  if (self->scene != NULL)
    gtk_drawing_area_set_content_height (GTK_DRAWING_AREA (self->waterfall),
                                         (int) ceil (sl_rect_bottom (sl_scene_get_bounds (self->scene))) +
                                             PADDING);
  if (clock != NULL)
    self->tick = 0;
  return G_SOURCE_REMOVE;
}

static void
resized (SlWhyPanel *self)
{
  build_scene (self);
  if (self->scene != NULL && self->tick == 0)
    self->tick = gtk_widget_add_tick_callback (GTK_WIDGET (self), fit_height, NULL, NULL);
}

static void
free_question (gpointer data)
{
  Question *question = data;

  g_clear_pointer (&question->why, sl_why_free);
  g_clear_pointer (&question->result, sl_result_unref);
  g_free (question);
}

static void
answer (gpointer data, SlBackgroundJob *job, GCancellable *cancellable)
{
  Question *question = data;

  question->why = sl_why_new_for_input (&(SlViewInput){ .result = question->result,
                                                        .selection = &question->subject,
                                                        .n_selection = 1,
                                                        .of_age = question->of_age });
}

static void
show_answer (gpointer owner, gpointer data)
{
  SlWhyPanel *self = owner;
  Question *question = data;
  g_autofree char *sentence =
      question->why != NULL ? sl_why_describe (question->why)
                            : g_strdup (_ ("Once a graph has been analysed, its time is explained here."));
  g_autoptr (PangoAttrList) units = sl_text_keep_units (sentence);

  g_clear_pointer (&self->why, sl_why_free);
  g_clear_pointer (&self->result, sl_result_unref);
  self->why = g_steal_pointer (&question->why);
  self->result = g_steal_pointer (&question->result);
  gtk_label_set_text (self->sentence, sentence);
  gtk_label_set_attributes (self->sentence, units);
  gtk_widget_set_visible (self->latencies, self->why != NULL && self->why->chain >= 0);
  build_scene (self);
  gtk_widget_set_visible (self->waterfall, self->scene != NULL);
  fit_height (GTK_WIDGET (self), NULL, NULL);
}

static void
update (SlWhyPanel *self)
{
  static const SlBackgroundJobKind kind = { answer, show_answer, free_question };
  SlViewInput input = sl_document_get_view_input (self->document);
  g_autofree char *caveats = input.result != NULL ? sl_chart_list_caveats (&input) : NULL;
  Question question = { NULL, self->subject, gtk_toggle_button_get_active (self->age) };

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  gtk_label_set_text (self->caveat, caveats != NULL ? caveats : "");
  gtk_widget_set_visible (GTK_WIDGET (self->caveat), caveats != NULL);
  if (sl_system_kind_of (input.system, question.subject) == SL_KIND_NONE)
    question.subject = sl_reviewed_graph_find (self->document);
  question.result = input.result != NULL ? sl_result_ref (input.result) : NULL;
  sl_background_job_start (&self->job, &kind, g_memdup2 (&question, sizeof question), self);
}

static void
selection_changed (SlWhyPanel *self)
{
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);
  SlKind kind =
      n_ids > 0 ? sl_system_kind_of (sl_document_get_system (self->document), ids[0]) : SL_KIND_NONE;

  gtk_widget_queue_draw (self->waterfall);
  if (self->picking)
    return;
  self->subject = kind == SL_KIND_TASK || kind == SL_KIND_GRAPH || kind == SL_KIND_CHAIN ? ids[0] : 0;
  if (kind == SL_KIND_CHAIN)
    gtk_toggle_button_set_active (sl_chart_choose_latency (sl_system_get_chain (
                                      sl_document_get_system (self->document), ids[0])) == SL_LATENCY_AGE
                                      ? self->age
                                      : self->reaction,
                                  TRUE);
  update (self);
}

static void
display_changed (SlWhyPanel *self)
{
  if (self->scene != NULL &&
      sl_scene_get_theme (self->scene) != sl_document_get_view_input (self->document).theme)
    build_scene (self);
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  SlWhyPanel *self = data;
  g_autoptr (GPtrArray) rivals = NULL;
  g_autoptr (SlScene) highlights = NULL;
  SlColor accent;

  if (self->scene == NULL)
    return;
  rivals = sl_scene_list_regions (self->scene, NULL, SL_ROLE_BIT (SL_ROLE_RIVAL));
  highlights = sl_scene_new (sl_scene_get_theme (self->scene));
  accent = sl_scene_get_theme (self->scene)->accent;
  for (guint i = 0; i < rivals->len; i++)
    {
      const SlRegion *rival = rivals->pdata[i];
      SlRect rect = { -PADDING, rival->rect.y, rival->rect.width + 2 * PADDING, rival->rect.height };

      if (sl_document_is_selected (self->document, rival->id))
        sl_scene_add_rect (highlights, rect, 6, &(SlPen){ .fill = sl_color_fade (accent, 0.18) });
    }
  if (gtk_widget_has_visible_focus (self->waterfall))
    sl_scene_add_rect (highlights, (SlRect){ 1 - PADDING, 1, width - 2, height - 2 }, 6,
                       &(SlPen){ .stroke = sl_color_fade (accent, 0.5), .width = 2 });
  cairo_translate (cr, PADDING, 0);
  sl_scene_paint (highlights, cr, NULL, FALSE);
  sl_scene_paint (self->scene, cr, NULL, FALSE);
}

static const SlRegion *
hit (SlWhyPanel *self, double x, double y, guint roles)
{
  return self->scene != NULL ? sl_scene_hit (self->scene, (SlPoint){ x - PADDING, y }, 0, roles) : NULL;
}

static void
pick (SlWhyPanel *self, const SlRegion *region)
{
  if (region == NULL || sl_system_get_task (sl_document_get_system (self->document), region->id) == NULL)
    return;
  if (self->subject == 0 && self->why->graph >= 0)
    self->subject = self->result->snapshot->graphs[self->why->graph].id;
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->waterfall), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  region->tooltip, -1);
  self->picking = TRUE;
  sl_document_reveal (self->document, region->id);
  self->picking = FALSE;
}

static void
clicked (SlWhyPanel *self, int n_presses, double x, double y)
{
  pick (self, hit (self, x, y, PICKABLE));
}

static void
pointer_moved (SlWhyPanel *self, double x, double y)
{
  gtk_widget_set_cursor_from_name (self->waterfall, hit (self, x, y, PICKABLE) != NULL ? "pointer" : NULL);
}

static gboolean
key_pressed (SlWhyPanel *self, guint key)
{
  g_autoptr (GPtrArray) rivals = NULL;
  int next = 0;

  if (self->scene == NULL || (key != GDK_KEY_Up && key != GDK_KEY_Down))
    return GDK_EVENT_PROPAGATE;
  rivals = sl_scene_list_regions (self->scene, NULL, SL_ROLE_BIT (SL_ROLE_RIVAL));
  for (guint i = 0; i < rivals->len; i++)
    if (sl_document_is_selected (self->document, ((const SlRegion *) rivals->pdata[i])->id))
      next = (int) i + (key == GDK_KEY_Down ? 1 : -1);
  if (next < 0 || next >= (int) rivals->len)
    return GDK_EVENT_PROPAGATE;
  pick (self, rivals->pdata[next]);
  return GDK_EVENT_STOP;
}

static gboolean
query_tooltip (SlWhyPanel *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  const SlRegion *region = hit (self, x, y, PICKABLE | SL_ROLE_BIT (SL_ROLE_NAME));

  if (region != NULL)
    gtk_tooltip_set_text (tooltip, region->tooltip);
  return region != NULL;
}

static void
sl_why_panel_unmap (GtkWidget *widget)
{
  sl_background_job_stop (&SL_WHY_PANEL (widget)->job);
  GTK_WIDGET_CLASS (sl_why_panel_parent_class)->unmap (widget);
}

static void
sl_why_panel_finalize (GObject *object)
{
  SlWhyPanel *self = SL_WHY_PANEL (object);

  g_clear_pointer (&self->scene, sl_scene_free);
  g_clear_pointer (&self->why, sl_why_free);
  g_clear_pointer (&self->result, sl_result_unref);
  g_clear_object (&self->document);
  G_OBJECT_CLASS (sl_why_panel_parent_class)->finalize (object);
}

static void
sl_why_panel_class_init (SlWhyPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_why_panel_finalize;
  widget_class->unmap = sl_why_panel_unmap;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/slackline/Slackline/review/sl-why-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, SlWhyPanel, sentence);
  gtk_widget_class_bind_template_child (widget_class, SlWhyPanel, caveat);
  gtk_widget_class_bind_template_child (widget_class, SlWhyPanel, waterfall);
  gtk_widget_class_bind_template_child (widget_class, SlWhyPanel, latencies);
  gtk_widget_class_bind_template_child (widget_class, SlWhyPanel, reaction);
  gtk_widget_class_bind_template_child (widget_class, SlWhyPanel, age);
  gtk_widget_class_bind_template_callback (widget_class, resized);
  gtk_widget_class_bind_template_callback (widget_class, update);
  gtk_widget_class_bind_template_callback (widget_class, clicked);
  gtk_widget_class_bind_template_callback (widget_class, pointer_moved);
  gtk_widget_class_bind_template_callback (widget_class, key_pressed);
  gtk_widget_class_bind_template_callback (widget_class, query_tooltip);
}

static void
sl_why_panel_init (SlWhyPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->waterfall), draw, self, NULL);
  g_signal_connect (self->waterfall, "state-flags-changed", G_CALLBACK (gtk_widget_queue_draw), NULL);
}

GtkWidget *
sl_why_panel_new (SlDocument *document)
{
  SlWhyPanel *self = g_object_new (SL_TYPE_WHY_PANEL, NULL);

  self->document = g_object_ref (document);
  g_signal_connect_object (document, "result-changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "selection-changed", G_CALLBACK (selection_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "display-changed", G_CALLBACK (display_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (update), NULL);
  selection_changed (self);
  return GTK_WIDGET (self);
}
