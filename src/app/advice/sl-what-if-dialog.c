/* What If: the bounds against one parameter, with the deadlines drawn in. */
#include <glib/gi18n.h>

#include "app/advice/sl-advice-dialog.h"
#include "app/advice/sl-advice.h"
#include "app/present/sl-present.h"
#include "app/sl-widgets.h"
#include "drawing/advice/sl-sweep-plot.h"

#define PADDING 18
#define MAX_NAME_CHARS 32

#define SL_TYPE_WHAT_IF_DIALOG (sl_what_if_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SlWhatIfDialog, sl_what_if_dialog, SL, WHAT_IF_DIALOG, SlAdviceDialog)

typedef struct
{
  SlSweep *sweep;
  SlId graph;
} Picture;

struct _SlWhatIfDialog
{
  SlAdviceDialog parent_instance;

  GArray *subject_ids;                                      /* SlId, for the first list */
  SlParameterKind listed_kinds[SL_N_SWEPT_PARAMETER_KINDS]; /* of the second */
  gboolean filling; /* the controls are being set, and not by the user */
  SlSweep *sweep;

  GtkDropDown *subjects, *kinds, *graphs;
  GtkEditable *from, *to;
  GtkWidget *plot;
  GtkLabel *summary;
  GtkProgressBar *progress;
};

G_DEFINE_FINAL_TYPE (SlWhatIfDialog, sl_what_if_dialog, SL_TYPE_ADVICE_DIALOG)

static const SlSnapshot *
get_snapshot (SlWhatIfDialog *self)
{
  return sl_document_get_snapshot (sl_advice_dialog_get_document (self));
}

static SlParameter
get_parameter (SlWhatIfDialog *self)
{
  return (SlParameter){
    self->listed_kinds[MIN (gtk_drop_down_get_selected (self->kinds), SL_N_SWEPT_PARAMETER_KINDS - 1)],
    g_array_index (self->subject_ids, SlId, gtk_drop_down_get_selected (self->subjects))
  };
}

static SlId
get_shown_graph (SlWhatIfDialog *self)
{
  guint choice = gtk_drop_down_get_selected (self->graphs);

  return choice == 0 ? 0 : self->sweep->snapshot->graphs[choice - 1].id;
}

static void
draw_plot (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  SlWhatIfDialog *self = data;
  const SlTheme *theme = sl_document_get_view_input (sl_advice_dialog_get_document (self)).theme;
  g_autoptr (SlScene) scene = NULL;

  cairo_set_source_rgb (cr, theme->background.red, theme->background.green, theme->background.blue);
  cairo_paint (cr);
  if (!self->sweep)
    return;
  scene = sl_sweep_plot_build (self->sweep, get_shown_graph (self), theme, width - 2 * PADDING,
                               height - 2 * PADDING);
  cairo_translate (cr, PADDING, PADDING);
  sl_scene_paint (scene, cr, NULL, FALSE);
}

static void
redraw (SlWhatIfDialog *self)
{
  gtk_widget_queue_draw (self->plot);
}

/* Takes @sweep, which may be NULL. */
static void
set_sweep (SlWhatIfDialog *self, SlSweep *sweep, const char *text, gboolean is_error)
{
  g_clear_pointer (&self->sweep, sl_sweep_unref);
  self->sweep = sweep;
  gtk_label_set_text (self->summary, text);
  sl_widget_set_css_class (GTK_WIDGET (self->summary), "error", is_error);
  gtk_widget_set_visible (GTK_WIDGET (self->progress), !sweep && !is_error);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "what-if.export", sweep != NULL);
  redraw (self);
}

static void
show_sweep (gpointer owner, gpointer sweep)
{
  g_autofree char *summary = sl_sweep_describe (sweep);

  set_sweep (owner, sweep, summary, FALSE);
}

static gpointer
find_sweep (const SlSystem *system, const SlSnapshot *snapshot, SlWorkers work, gpointer options,
            GCancellable *cancellable)
{
  ((SlSweepOptions *) options)->work = work;
  return sl_sweep_new (system, snapshot, options, cancellable);
}

static const char *
get_typed (GtkEditable *entry)
{
  const char *text = gtk_editable_get_text (entry);

  return *text ? text : NULL;
}

static void
range_changed (SlWhatIfDialog *self)
{
  static const SlDocumentJobKind kind = { find_sweep, sizeof (SlSweepOptions),
                                          (GDestroyNotify) sl_sweep_unref, show_sweep };
  SlSweepOptions options = { 0 };
  g_autoptr (GError) error = NULL;

  if (self->filling)
    return;
  sl_advice_dialog_stop (self);
  options.parameter = get_parameter (self);
  if (sl_sweep_choose_range (&options, sl_document_get_system (sl_advice_dialog_get_document (self)),
                             get_snapshot (self), get_typed (self->from), get_typed (self->to), &error))
    sl_advice_dialog_start (self, &kind, &options, self->progress);
  set_sweep (self, NULL, error ? error->message : _ ("Analysing…"), error != NULL);
}

static void
kind_changed (SlWhatIfDialog *self)
{
  SlSweepOptions options = { 0 };
  g_autofree char *from = NULL, *to = NULL;

  if (self->filling)
    return;
  options.parameter = get_parameter (self);
  sl_sweep_choose_range (&options, sl_document_get_system (sl_advice_dialog_get_document (self)),
                         get_snapshot (self), NULL, NULL, NULL);
  from = sl_parameter_format (options.parameter.kind, options.from, get_snapshot (self)->unit);
  to = sl_parameter_format (options.parameter.kind, options.to, get_snapshot (self)->unit);
  self->filling = TRUE;
  gtk_editable_set_text (self->from, from);
  gtk_editable_set_text (self->to, to);
  self->filling = FALSE;
  range_changed (self);
}

static void
subject_changed (SlWhatIfDialog *self)
{
  g_autoptr (GtkStringList) labels = gtk_string_list_new (NULL);
  const SlSystem *system;

  if (self->filling)
    return;
  system = sl_document_get_system (sl_advice_dialog_get_document (self));
  for (SlParameterKind kind = 0; kind < SL_N_SWEPT_PARAMETER_KINDS; kind++)
    if (sl_parameter_exists ((SlParameter){ kind, get_parameter (self).subject }, system))
      {
        self->listed_kinds[g_list_model_get_n_items (G_LIST_MODEL (labels))] = kind;
        gtk_string_list_append (labels, sl_parameter_kind_get_label (kind));
      }
  self->filling = TRUE;
  gtk_drop_down_set_model (self->kinds, G_LIST_MODEL (labels));
  gtk_drop_down_set_selected (self->kinds, 0);
  self->filling = FALSE;
  kind_changed (self);
}

static void
add_subject (SlWhatIfDialog *self, GtkStringList *names, SlId id, char *name)
{
  g_array_append_val (self->subject_ids, id);
  gtk_string_list_take (names, name);
}

static void
begin (SlAdviceDialog *dialog)
{
  SlWhatIfDialog *self = SL_WHAT_IF_DIALOG (dialog);
  const SlSnapshot *snapshot = get_snapshot (self);
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);
  g_autoptr (GtkStringList) graphs =
      gtk_string_list_new ((const char *[]){ _ ("Most Affected Graphs"), NULL });
  guint n_selected, chosen = 0;
  const SlId *selection = sl_document_get_selection (sl_advice_dialog_get_document (self), &n_selected);

  g_array_set_size (self->subject_ids, 0);
  add_subject (self, names, 0, g_strdup (_ ("The whole system")));
  for (int p = 0; p < snapshot->n_pes; p++)
    add_subject (self, names, snapshot->pes[p].id, g_strdup (snapshot->pes[p].name));
  for (const SlSnapshotGraph *graph = snapshot->graphs; graph < snapshot->graphs + snapshot->n_graphs;
       graph++)
    {
      gtk_string_list_append (graphs, graph->name);
      add_subject (self, names, graph->id, g_strdup (graph->name));
      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        add_subject (self, names, snapshot->tasks[t].id,
                     g_strconcat (graph->name, " › ", snapshot->tasks[t].name, NULL));
    }
  for (guint i = 0; n_selected > 0 && i < self->subject_ids->len; i++)
    chosen = g_array_index (self->subject_ids, SlId, i) == selection[0] ? i : chosen;

  self->filling = TRUE;
  gtk_drop_down_set_model (self->graphs, G_LIST_MODEL (graphs));
  gtk_drop_down_set_model (self->subjects, G_LIST_MODEL (names));
  gtk_drop_down_set_selected (self->subjects, chosen);
  self->filling = FALSE;
  subject_changed (self);
}

static SlScene *
build_picture (const SlTheme *theme, gpointer data)
{
  return sl_sweep_plot_build (((Picture *) data)->sweep, ((Picture *) data)->graph, theme, 0, 0);
}

static void
free_picture (gpointer data)
{
  sl_sweep_unref (((Picture *) data)->sweep);
  g_free (data);
}

static void
export_plot (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SlWhatIfDialog *self = SL_WHAT_IF_DIALOG (widget);
  Picture picture = { sl_sweep_ref (self->sweep), get_shown_graph (self) };

  sl_export_dialog_show_scene (GTK_WINDOW (self), _ ("what-if"), build_picture,
                               g_memdup2 (&picture, sizeof picture), free_picture);
}

/* The controls still emit signals while they are taken apart. */
static void
sl_what_if_dialog_dispose (GObject *object)
{
  SL_WHAT_IF_DIALOG (object)->filling = TRUE;
  G_OBJECT_CLASS (sl_what_if_dialog_parent_class)->dispose (object);
}

static void
sl_what_if_dialog_finalize (GObject *object)
{
  SlWhatIfDialog *self = SL_WHAT_IF_DIALOG (object);

  g_array_unref (self->subject_ids);
  g_clear_pointer (&self->sweep, sl_sweep_unref);
  G_OBJECT_CLASS (sl_what_if_dialog_parent_class)->finalize (object);
}

static void
sl_what_if_dialog_class_init (SlWhatIfDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sl_what_if_dialog_dispose;
  G_OBJECT_CLASS (klass)->finalize = sl_what_if_dialog_finalize;
  SL_ADVICE_DIALOG_CLASS (klass)->begin = begin;
  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/advice/sl-what-if-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SlWhatIfDialog, subjects);
  gtk_widget_class_bind_template_child (widget_class, SlWhatIfDialog, kinds);
  gtk_widget_class_bind_template_child (widget_class, SlWhatIfDialog, graphs);
  gtk_widget_class_bind_template_child (widget_class, SlWhatIfDialog, from);
  gtk_widget_class_bind_template_child (widget_class, SlWhatIfDialog, to);
  gtk_widget_class_bind_template_child (widget_class, SlWhatIfDialog, plot);
  gtk_widget_class_bind_template_child (widget_class, SlWhatIfDialog, summary);
  gtk_widget_class_bind_template_child (widget_class, SlWhatIfDialog, progress);
  gtk_widget_class_bind_template_callback (widget_class, subject_changed);
  gtk_widget_class_bind_template_callback (widget_class, kind_changed);
  gtk_widget_class_bind_template_callback (widget_class, range_changed);
  gtk_widget_class_bind_template_callback (widget_class, redraw);
  gtk_widget_class_install_action (widget_class, "what-if.export", NULL, export_plot);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_e, GDK_CONTROL_MASK, "what-if.export", NULL);
}

static void
sl_what_if_dialog_init (SlWhatIfDialog *self)
{
  g_autoptr (GtkListItemFactory) factory = sl_string_factory_new (MAX_NAME_CHARS);

  self->subject_ids = g_array_new (FALSE, FALSE, sizeof (SlId));
  self->filling = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drop_down_set_factory (self->subjects, factory);
  gtk_drop_down_set_factory (self->graphs, factory);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->plot), draw_plot, self, NULL);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark",
                           G_CALLBACK (gtk_widget_queue_draw), self->plot, G_CONNECT_SWAPPED);
}

void
sl_what_if_dialog_show (GtkWindow *parent, SlDocument *document)
{
  sl_advice_dialog_show (SL_TYPE_WHAT_IF_DIALOG, parent, document);
}
