#include "app/compare/sl-compare-dialog.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <math.h>

#include "app/present/sl-present.h"
#include "app/sl-document-job.h"
#include "app/sl-reviewed-graph.h"
#include "app/sl-widgets.h"
#include "drawing/charts/sl-compare-chart.h"

#define PADDING 20
/* With more graphs than this, the chart shows one at a time. */
#define MAX_STACKED_GRAPHS 30
#define MAX_NAME_CHARS 24

#define SL_TYPE_COMPARE_DIALOG (sl_compare_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SlCompareDialog, sl_compare_dialog, SL, COMPARE_DIALOG, AdwWindow)

/* What a chart shows. */
typedef struct
{
  SlComparison *comparison;
  SlId only_graph;
} Subject;

struct _SlCompareDialog
{
  AdwWindow parent_instance;

  SlDocument *document;
  SlBackgroundJob *job;
  SlComparison *comparison;
  SlScene *scene;
  int scene_width;

  GtkDropDown *graphs;
  GtkStack *pages;
  GtkProgressBar *progress;
  GtkWidget *scroller, *chart;
};

G_DEFINE_FINAL_TYPE (SlCompareDialog, sl_compare_dialog, ADW_TYPE_WINDOW)

static gboolean
offers_all_graphs (const SlSnapshot *snapshot)
{
  return snapshot->n_graphs > 1 && snapshot->n_graphs <= MAX_STACKED_GRAPHS;
}

static SlId
get_only_graph (SlCompareDialog *self)
{
  const SlSnapshot *snapshot = self->comparison->snapshot;
  int graph = (int) gtk_drop_down_get_selected (self->graphs) - offers_all_graphs (snapshot);

  return graph < 0 ? 0 : snapshot->graphs[graph].id;
}

/* A screen reader cannot read the picture, so it gets the rows' tooltips. */
static void
describe_chart (SlCompareDialog *self)
{
  g_autoptr (GPtrArray) rows = sl_scene_list_regions (self->scene, NULL, SL_ROLE_BIT (SL_ROLE_TASK));
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < rows->len; i++)
    {
      const SlRegion *row = rows->pdata[i];

      if (i % self->comparison->n_results == 0)
        {
          int graph = sl_snapshot_find_graph (self->comparison->snapshot, row->id);
          g_autofree char *summary = sl_compare_chart_describe (self->comparison, graph);

          g_string_append_printf (text, "%s\n%s\n", self->comparison->snapshot->graphs[graph].name, summary);
        }
      g_string_append_printf (text, "%s\n", row->tooltip);
    }
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->chart), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  text->str, -1);
}

static void
build_scene (SlCompareDialog *self)
{
  SlRect bounds;

  g_clear_pointer (&self->scene, sl_scene_free);
  if (!self->comparison)
    return;
  self->scene = sl_compare_chart_build (self->comparison, sl_document_get_view_input (self->document).theme,
                                        get_only_graph (self), self->scene_width);
  bounds = sl_scene_get_bounds (self->scene);
  gtk_drawing_area_set_content_height (GTK_DRAWING_AREA (self->chart),
                                       (int) ceil (bounds.y + bounds.height) + 2 * PADDING);
  gtk_widget_queue_draw (self->chart);
  describe_chart (self);
}

static void
chart_resized (SlCompareDialog *self, int width)
{
  if (self->scene_width == width - 2 * PADDING)
    return;
  self->scene_width = width - 2 * PADDING;
  build_scene (self);
}

static void
draw_chart (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  SlCompareDialog *self = data;
  SlColor background;

  if (!self->scene)
    return;
  background = sl_scene_get_theme (self->scene)->background;
  cairo_set_source_rgb (cr, background.red, background.green, background.blue);
  cairo_paint (cr);
  cairo_translate (cr, PADDING, PADDING);
  sl_scene_paint (self->scene, cr, NULL, FALSE);
}

static gboolean
query_tooltip (SlCompareDialog *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  SlPoint point = { x - PADDING, y - PADDING };
  const SlRegion *row = self->scene ? sl_scene_hit (self->scene, point, 0, SL_ROLE_BIT (SL_ROLE_TASK)) : NULL;

  if (row)
    gtk_tooltip_set_text (tooltip, row->tooltip);
  return row != NULL;
}

static void
list_graphs (SlCompareDialog *self, const SlSnapshot *snapshot)
{
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);
  int current = sl_snapshot_find_graph (snapshot, sl_reviewed_graph_find (self->document));

  if (offers_all_graphs (snapshot))
    gtk_string_list_append (names, _ ("All Graphs"));
  for (int g = 0; g < snapshot->n_graphs; g++)
    gtk_string_list_append (names, snapshot->graphs[g].name);
  gtk_drop_down_set_model (self->graphs, G_LIST_MODEL (names));
  gtk_drop_down_set_selected (self->graphs, offers_all_graphs (snapshot) ? 0 : MAX (current, 0));
  gtk_drop_down_set_enable_search (self->graphs, snapshot->n_graphs > MAX_STACKED_GRAPHS);
}

/* Takes @comparison, which may be NULL. */
static void
show_page (SlCompareDialog *self, const char *page, SlComparison *comparison)
{
  g_clear_pointer (&self->comparison, sl_comparison_unref);
  if (comparison)
    list_graphs (self, comparison->snapshot);
  self->comparison = comparison;
  build_scene (self);
  gtk_widget_set_visible (GTK_WIDGET (self->graphs), comparison && comparison->snapshot->n_graphs > 1);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "compare.export", comparison != NULL);
  gtk_stack_set_visible_child_name (self->pages, page);
  if (comparison)
    gtk_widget_grab_focus (self->scroller);
}

static gpointer
compare (const SlSystem *system, const SlSnapshot *snapshot, SlWorkers work, gpointer data,
         GCancellable *cancellable)
{
  const SlCompareOptions options = { .search = { .progress = work.progress,
                                                 .progress_data = work.progress_data } };

  return sl_compare (snapshot, &options, cancellable);
}

static void
compared (gpointer self, gpointer comparison)
{
  show_page (self, "chart", comparison);
}

static void
start (SlCompareDialog *self)
{
  static const SlDocumentJobKind kind = { compare, 0, (GDestroyNotify) sl_comparison_unref, compared };
  const SlSnapshot *snapshot = sl_document_get_snapshot (self->document);
  gboolean ready = snapshot && snapshot->n_graphs > 0;

  sl_background_job_stop (&self->job);
  show_page (self, ready ? "running" : "incomplete", NULL);
  if (ready)
    sl_document_job_start (&self->job, &kind, self->document, NULL, self->progress, self);
}

static SlScene *
build_picture (const SlTheme *theme, gpointer data)
{
  const Subject *subject = data;

  return sl_compare_chart_build (subject->comparison, theme, subject->only_graph, 0);
}

static void
free_subject (gpointer data)
{
  sl_comparison_unref (((Subject *) data)->comparison);
  g_free (data);
}

static void
export_chart (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SlCompareDialog *self = SL_COMPARE_DIALOG (widget);
  Subject *subject = g_new (Subject, 1);

  *subject = (Subject){ sl_comparison_ref (self->comparison), get_only_graph (self) };
  sl_export_dialog_show_scene (GTK_WINDOW (self), _ ("comparison"), build_picture, subject, free_subject);
}

/* Something may still hold a window that was closed, so the work ends here and not at its disposal. */
static void
sl_compare_dialog_unrealize (GtkWidget *widget)
{
  SlCompareDialog *self = SL_COMPARE_DIALOG (widget);

  sl_background_job_stop (&self->job);
  g_signal_handlers_disconnect_by_data (self->document, self);
  GTK_WIDGET_CLASS (sl_compare_dialog_parent_class)->unrealize (widget);
}

static void
sl_compare_dialog_dispose (GObject *object)
{
  SlCompareDialog *self = SL_COMPARE_DIALOG (object);

  g_clear_pointer (&self->scene, sl_scene_free);
  g_clear_pointer (&self->comparison, sl_comparison_unref);
  G_OBJECT_CLASS (sl_compare_dialog_parent_class)->dispose (object);
  g_clear_object (&self->document);
}

static void
sl_compare_dialog_class_init (SlCompareDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sl_compare_dialog_dispose;
  widget_class->unrealize = sl_compare_dialog_unrealize;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/slackline/Slackline/compare/sl-compare-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SlCompareDialog, graphs);
  gtk_widget_class_bind_template_child (widget_class, SlCompareDialog, pages);
  gtk_widget_class_bind_template_child (widget_class, SlCompareDialog, progress);
  gtk_widget_class_bind_template_child (widget_class, SlCompareDialog, scroller);
  gtk_widget_class_bind_template_child (widget_class, SlCompareDialog, chart);
  gtk_widget_class_bind_template_callback (widget_class, build_scene);
  gtk_widget_class_bind_template_callback (widget_class, chart_resized);
  gtk_widget_class_bind_template_callback (widget_class, query_tooltip);

  gtk_widget_class_install_action (widget_class, "compare.export", NULL, export_chart);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_e, GDK_CONTROL_MASK, "compare.export", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
sl_compare_dialog_init (SlCompareDialog *self)
{
  g_autoptr (GtkListItemFactory) factory = sl_string_factory_new (MAX_NAME_CHARS);

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drop_down_set_factory (self->graphs, factory);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->chart), draw_chart, self, NULL);
}

GtkWindow *
sl_compare_dialog_show (GtkWindow *parent, SlDocument *document)
{
  SlCompareDialog *self = g_object_new (SL_TYPE_COMPARE_DIALOG, "transient-for", parent, NULL);

  self->document = g_object_ref (document);
  /* The dialog is modal, but the file can be reloaded behind it. */
  g_signal_connect_swapped (document, "changed", G_CALLBACK (start), self);
  g_signal_connect_swapped (document, "display-changed", G_CALLBACK (build_scene), self);
  start (self);
  gtk_window_present (GTK_WINDOW (self));
  return GTK_WINDOW (self);
}
