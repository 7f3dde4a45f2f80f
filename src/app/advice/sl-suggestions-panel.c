/* Changes that would prove the graph under review, each applied with one click. */
#include <glib/gi18n.h>

#include "analysis/advice/sl-remedy.h"
#include "app/advice/sl-advice.h"
#include "app/sl-document-job.h"
#include "app/sl-reviewed-graph.h"
#include "app/sl-widgets.h"

#define SL_TYPE_SUGGESTIONS_PANEL (sl_suggestions_panel_get_type ())
G_DECLARE_FINAL_TYPE (SlSuggestionsPanel, sl_suggestions_panel, SL, SUGGESTIONS_PANEL, GtkBox)

typedef struct
{
  GArray *remedies;
  gboolean proved; /* by the default method, although not by the document's */
} Answer;

struct _SlSuggestionsPanel
{
  GtkBox parent_instance;

  SlDocument *document;
  SlBackgroundJob *job;
  SlId graph;    /* whose remedies are shown or sought, or 0 */
  guint64 state; /* of the document, for which they hold */
  GArray *remedies;

  GtkLabel *sentence;
  GtkBox *rows;
  GtkWidget *optimize;
};

G_DEFINE_FINAL_TYPE (SlSuggestionsPanel, sl_suggestions_panel, GTK_TYPE_BOX)

static void
free_answer (gpointer data)
{
  g_array_unref (((Answer *) data)->remedies);
  g_free (data);
}

/* Nobody asked for this work, so it leaves a core to the window. */
static gpointer
find_remedies (const SlSystem *system, const SlSnapshot *snapshot, SlWorkers work, gpointer graph_id,
               GCancellable *cancellable)
{
  g_autoptr (SlResult) bounds = sl_find_bounds (snapshot, NULL, cancellable);
  int g = sl_snapshot_find_graph (snapshot, *(SlId *) graph_id);
  Answer answer;

  if (!bounds)
    return NULL;
  work.threads = MAX ((int) g_get_num_processors () - 1, 1);
  answer = (Answer){ sl_find_remedies (system, bounds, g, &work, cancellable),
                     bounds->graphs[g].verdict == SL_VERDICT_MEETS };
  return answer.remedies ? g_memdup2 (&answer, sizeof answer) : NULL;
}

static void
apply (GtkButton *button, SlSuggestionsPanel *self)
{
  SlRemedy remedy = g_array_index (self->remedies, SlRemedy,
                                   GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (button), "index")));

  sl_remedy_apply (&remedy, sl_document_begin (self->document));
  sl_document_commit (self->document, _ ("Apply Suggestion"), NULL);
}

static void
add_row (SlSuggestionsPanel *self, guint index)
{
  const SlRemedy *remedy = &g_array_index (self->remedies, SlRemedy, index);
  const SlSystem *system = sl_document_get_system (self->document);
  g_autofree char *change = sl_remedy_describe (remedy, system);
  g_autofree char *bound = sl_time_format (remedy->wcrt, system->unit);
  g_autofree char *effect = g_strdup_printf (_ ("The bound is then %s."), bound);
  g_autofree char *name = g_strdup_printf (_ ("Apply: %s"), change);
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 9), *button = gtk_button_new ();
  GtkWidget *texts = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2,
                                   "hexpand", TRUE, NULL);
  GtkWidget *caption = sl_paragraph_label_new (effect, "dim-label");

  gtk_widget_add_css_class (caption, "caption");
  gtk_box_append (GTK_BOX (texts), sl_paragraph_label_new (change, NULL));
  gtk_box_append (GTK_BOX (texts), caption);
  /* A button's own label would take the place of its accessible name. */
  gtk_button_set_child (GTK_BUTTON (button), gtk_label_new (_ ("Apply")));
  gtk_widget_add_css_class (button, "text-button");
  gtk_widget_set_valign (button, GTK_ALIGN_CENTER);
  sl_widget_set_accessible_name (button, name);
  g_object_set_data (G_OBJECT (button), "index", GUINT_TO_POINTER (index));
  g_signal_connect (button, "clicked", G_CALLBACK (apply), self);
  gtk_box_append (GTK_BOX (row), texts);
  gtk_box_append (GTK_BOX (row), button);
  gtk_box_append (self->rows, row);
}

static void
show_remedies (gpointer owner, gpointer data)
{
  SlSuggestionsPanel *self = owner;
  Answer *answer = data;
  const char *name = sl_system_get_name (sl_document_get_system (self->document), self->graph);
  g_autofree char *sentence = NULL;

  self->remedies = g_array_ref (answer->remedies);
  if (answer->proved)
    sentence = g_strdup_printf (_ ("The method hpa proves “%s” as it is."), name);
  else if (self->remedies->len == 0)
    sentence = g_strdup_printf (_ ("No single change was found that proves “%s”."), name);
  else
    sentence = g_strdup_printf (_ ("Any one of these changes proves “%s”:"), name);
  gtk_label_set_text (self->sentence, sentence);
  for (guint i = 0; i < self->remedies->len; i++)
    add_row (self, i);
  gtk_widget_set_visible (GTK_WIDGET (self->rows), self->remedies->len > 0);
  gtk_widget_set_visible (self->optimize, !answer->proved);
  free_answer (answer);
}

static void
clear (SlSuggestionsPanel *self)
{
  sl_background_job_stop (&self->job);
  self->graph = 0;
  g_clear_pointer (&self->remedies, g_array_unref);
  for (GtkWidget *row; (row = gtk_widget_get_first_child (GTK_WIDGET (self->rows)));)
    gtk_box_remove (self->rows, row);
  gtk_widget_set_visible (GTK_WIDGET (self->rows), FALSE);
  gtk_widget_set_visible (self->optimize, FALSE);
  gtk_label_set_text (self->sentence, _ ("Looking for changes that would help…"));
}

static void
update (SlSuggestionsPanel *self)
{
  static const SlDocumentJobKind kind = { find_remedies, sizeof (SlId), free_answer, show_remedies };
  const SlResult *result = sl_document_get_result (self->document);
  SlId graph = sl_reviewed_graph_find (self->document);
  int g = result && sl_document_get_snapshot (self->document)
              ? sl_snapshot_find_graph (result->snapshot, graph)
              : -1;
  gboolean wanted = g >= 0 && result->graphs[g].verdict != SL_VERDICT_MEETS;

  if (!wanted || graph != self->graph || sl_document_get_state (self->document) != self->state)
    clear (self);
  gtk_widget_set_visible (GTK_WIDGET (self), wanted);
  if (!wanted || self->graph || sl_document_is_stale (self->document) ||
      sl_document_is_editing (self->document) || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  self->graph = graph;
  self->state = sl_document_get_state (self->document);
  sl_document_job_start (&self->job, &kind, self->document, &graph, NULL, self);
}

static void
unmapped (SlSuggestionsPanel *self)
{
  if (self->job)
    clear (self);
}

static void
sl_suggestions_panel_dispose (GObject *object)
{
  SlSuggestionsPanel *self = SL_SUGGESTIONS_PANEL (object);

  sl_background_job_stop (&self->job);
  if (self->document)
    g_signal_handlers_disconnect_by_data (self->document, self);
  g_clear_object (&self->document);
  g_clear_pointer (&self->remedies, g_array_unref);
  G_OBJECT_CLASS (sl_suggestions_panel_parent_class)->dispose (object);
}

static void
sl_suggestions_panel_class_init (SlSuggestionsPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sl_suggestions_panel_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SL_RESOURCE_PATH "/advice/sl-suggestions-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, SlSuggestionsPanel, sentence);
  gtk_widget_class_bind_template_child (widget_class, SlSuggestionsPanel, rows);
  gtk_widget_class_bind_template_child (widget_class, SlSuggestionsPanel, optimize);
  gtk_widget_class_bind_template_callback (widget_class, update);
  gtk_widget_class_bind_template_callback (widget_class, unmapped);
}

static void
sl_suggestions_panel_init (SlSuggestionsPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
sl_suggestions_panel_new (SlDocument *document)
{
  static const char *const signals[] = { "changed", "result-changed", "selection-changed" };
  SlSuggestionsPanel *self = g_object_new (SL_TYPE_SUGGESTIONS_PANEL, NULL);

  self->document = g_object_ref (document);
  for (gsize i = 0; i < G_N_ELEMENTS (signals); i++)
    g_signal_connect_swapped (document, signals[i], G_CALLBACK (update), self);
  update (self);
  return GTK_WIDGET (self);
}
