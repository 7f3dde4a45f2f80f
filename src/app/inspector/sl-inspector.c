#include "app/inspector/sl-inspector.h"

#include <glib/gi18n.h>

#include "app/advice/sl-advice.h"
#include "app/inspector/sl-facts.h"
#include "app/inspector/sl-problem-list.h"
#include "app/inspector/sl-property-card.h"
#include "app/review/sl-review.h"
#include "app/sl-widgets.h"

struct _SlInspector
{
  GtkBox parent_instance;

  GtkBox *content;
  GtkLabel *heading, *graph_heading;
  GtkListBox *problems;
  GtkWidget *dock;
  GtkBox *dock_content;
  GtkWidget *card, *graph_card, *why;

  SlDocument *document;
  SlKind kind;
  GArray *ids;    /* the selected things of that kind */
  GArray *graphs; /* theirs, where each is a task that is alone in its graph; otherwise NULL */
  guint refresh_source;
};

G_DEFINE_FINAL_TYPE (SlInspector, sl_inspector, GTK_TYPE_BOX)

/* Of a mixed selection, the first of these kinds is edited. */
static const SlKind kinds[] = { SL_KIND_TASK,  SL_KIND_GRAPH, SL_KIND_CHAIN, SL_KIND_PE,   SL_KIND_RESOURCE,
                                SL_KIND_CLOCK, SL_KIND_NOTE,  SL_KIND_EDGE,  SL_KIND_LINK, SL_KIND_FIGURE };

static gboolean
is_bus (const SlSystem *system, SlId id)
{
  const SlPe *pe = sl_system_get_pe (system, id);

  return pe != NULL && pe->bus;
}

static const char *
name_one (const SlSystem *system, SlId id)
{
  const SlTask *task = sl_system_get_task (system, id);

  if (task != NULL && is_bus (system, task->pe))
    return _ ("Message");
  if (sl_system_get_pe (system, id) != NULL)
    return is_bus (system, id) ? _ ("Bus") : _ ("Processor");
  return _ (sl_schema_of (sl_system_kind_of (system, id))->label);
}

static char *
name_several (SlKind kind, guint n)
{
  if (kind == SL_KIND_TASK)
    return g_strdup_printf (ngettext ("%u Task", "%u Tasks", n), n);
  if (kind == SL_KIND_GRAPH)
    return g_strdup_printf (ngettext ("%u Graph", "%u Graphs", n), n);
  if (kind == SL_KIND_PE)
    return g_strdup_printf (ngettext ("%u Processor or Bus", "%u Processors or Buses", n), n);
  return g_strdup_printf (ngettext ("%u Item", "%u Items", n), n);
}

static GArray *
find_own_graphs (const SlSystem *system, const GArray *ids)
{
  g_autoptr (GArray) graphs = g_array_new (FALSE, FALSE, sizeof (SlId));

  for (guint i = 0; i < ids->len; i++)
    {
      const SlTask *task = sl_system_get_task (system, g_array_index (ids, SlId, i));

      if (task == NULL || sl_system_get_graph (system, task->graph)->tasks->len > 1)
        return NULL;
      g_array_append_val (graphs, task->graph);
    }
  return g_steal_pointer (&graphs);
}

/* The array stays the same while its graphs do, so that what is being typed stays too. */
static void
update_graphs (SlInspector *self)
{
  g_autoptr (GArray) graphs = find_own_graphs (sl_document_get_system (self->document), self->ids);

  if (graphs != NULL && self->graphs != NULL && graphs->len == self->graphs->len &&
      memcmp (graphs->data, self->graphs->data, graphs->len * sizeof (SlId)) == 0)
    return;
  g_clear_pointer (&self->graphs, g_array_unref);
  self->graphs = g_steal_pointer (&graphs);
}

static void
update_headings (SlInspector *self)
{
  const SlSystem *system = sl_document_get_system (self->document);
  SlId first = g_array_index (self->ids, SlId, 0);
  SlId graph = self->graphs != NULL ? g_array_index (self->graphs, SlId, 0) : 0;
  gboolean several = self->ids->len > 1;
  g_autofree char *all = name_several (self->kind, self->ids->len);
  g_autofree char *of_graphs = NULL;

  if (several)
    of_graphs = name_several (SL_KIND_GRAPH, self->ids->len);
  else if (graph != 0 &&
           g_strcmp0 (sl_system_get_name (system, graph), sl_system_get_name (system, first)) != 0)
    of_graphs = g_strdup_printf (_ ("Graph “%s”"), sl_system_get_name (system, graph));

  gtk_label_set_text (self->heading, several ? all : name_one (system, first));
  gtk_label_set_text (self->graph_heading, of_graphs != NULL ? of_graphs : _ ("Graph"));
  gtk_widget_set_visible (GTK_WIDGET (self->graph_heading), graph != 0);
  gtk_widget_set_visible (
      GTK_WIDGET (self->problems),
      sl_problem_list_fill_for (self->problems, self->document, several ? 0 : first, graph) > 0);
}

static void
update (SlInspector *self)
{
  update_graphs (self);
  sl_property_card_show (SL_PROPERTY_CARD (self->card), self->kind, self->ids, self->graphs != NULL);
  sl_property_card_show (SL_PROPERTY_CARD (self->graph_card), SL_KIND_GRAPH, self->graphs, TRUE);
  update_headings (self);
}

static gboolean
refresh (gpointer data)
{
  SlInspector *self = data;

  self->refresh_source = 0;
  update (self);
  return G_SOURCE_REMOVE;
}

/* While a deadline is in trouble, Why has a pane of its own, so that no properties push it out of view. */
static void
place_why (SlInspector *self)
{
  const SlResult *result = sl_document_get_result (self->document);
  gboolean troubled = result != NULL && sl_result_verdict (result) >=
                                            (result->method->safe ? SL_VERDICT_UNPROVEN : SL_VERDICT_MISSES);
  g_autoptr (GtkWidget) why = g_object_ref (self->why);
  GtkWidget *focus;

  if (troubled == gtk_widget_get_visible (self->dock))
    return;
  gtk_box_remove (troubled ? self->content : self->dock_content, why);
  gtk_box_append (troubled ? self->dock_content : self->content, why);
  gtk_widget_set_visible (self->dock, troubled);

  /* The pane must not cover the field that has just caused it. */
  focus = gtk_widget_get_root (why) != NULL ? gtk_root_get_focus (gtk_widget_get_root (why)) : NULL;
  if (troubled && focus != NULL && gtk_widget_is_ancestor (focus, GTK_WIDGET (self->content)))
    sl_widget_scroll_into_view (focus);
}

/* The change may come from a field, which must not be rebuilt inside its own signal. */
static void
system_changed (SlInspector *self)
{
  if (self->refresh_source == 0)
    self->refresh_source = g_idle_add_full (G_PRIORITY_HIGH, refresh, self, NULL);
}

static GArray *
choose_things (SlDocument *document, SlKind *kind)
{
  const SlSystem *system = sl_document_get_system (document);
  GArray *ids = g_array_new (FALSE, TRUE, sizeof (SlId));
  guint n_selected;
  const SlId *selection = sl_document_get_selection (document, &n_selected);

  for (guint k = 0; k < G_N_ELEMENTS (kinds); k++)
    {
      *kind = kinds[k];
      for (guint i = 0; i < n_selected; i++)
        if (sl_system_kind_of (system, selection[i]) == *kind)
          g_array_append_val (ids, selection[i]);
      if (ids->len > 0)
        return ids;
    }
  *kind = SL_KIND_NONE;
  return g_array_set_size (ids, 1);
}

static void
selection_changed (SlInspector *self)
{
  GtkWidget *viewport = gtk_widget_get_parent (GTK_WIDGET (self->content));
  SlKind old_kind = self->kind;

  g_clear_pointer (&self->ids, g_array_unref);
  self->ids = choose_things (self->document, &self->kind);

  /* Among things of one kind the same rows stay in view, and so does Why while its rivals are picked. */
  if (self->kind != old_kind && gtk_widget_get_focus_child (GTK_WIDGET (self)) == NULL)
    gtk_adjustment_set_value (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (viewport)), 0);
  update (self);
}

void
sl_inspector_focus_property (SlInspector *self, const char *key)
{
  const SlProperty *property = sl_property_find (key);

  if (property != NULL && !sl_property_card_focus (SL_PROPERTY_CARD (self->card), property))
    sl_property_card_focus (SL_PROPERTY_CARD (self->graph_card), property);
}

GtkWidget *
sl_inspector_new (SlDocument *document)
{
  SlInspector *self = g_object_new (SL_TYPE_INSPECTOR, NULL);
  g_autoptr (GtkSizeGroup) labels = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);

  self->document = g_object_ref (document);
  self->card = sl_property_card_new (document, labels);
  self->graph_card = sl_property_card_new (document, labels);
  self->why = sl_why_panel_new (document);
  gtk_box_insert_child_after (self->content, self->card, GTK_WIDGET (self->heading));
  gtk_box_append (self->content, self->graph_card);
  gtk_box_append (self->content, sl_facts_new (document));
  gtk_box_append (self->content, sl_suggestions_panel_new (document));
  gtk_box_append (self->content, self->why);

  g_signal_connect_object (document, "result-changed", G_CALLBACK (place_why), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "changed", G_CALLBACK (system_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "selection-changed", G_CALLBACK (selection_changed), self,
                           G_CONNECT_SWAPPED);
  selection_changed (self);
  place_why (self);
  return GTK_WIDGET (self);
}

static gboolean
sl_inspector_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (SL_INSPECTOR (widget)->card);
}

static void
sl_inspector_dispose (GObject *object)
{
  SlInspector *self = SL_INSPECTOR (object);

  if (self->document != NULL)
    g_signal_handlers_disconnect_by_data (self->document, self);
  g_clear_handle_id (&self->refresh_source, g_source_remove);
  g_clear_pointer (&self->ids, g_array_unref);
  g_clear_pointer (&self->graphs, g_array_unref);
  g_clear_object (&self->document);

  G_OBJECT_CLASS (sl_inspector_parent_class)->dispose (object);
}

static void
sl_inspector_class_init (SlInspectorClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sl_inspector_dispose;
  widget_class->grab_focus = sl_inspector_grab_focus;

  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/inspector/sl-inspector.ui");
  gtk_widget_class_bind_template_child (widget_class, SlInspector, content);
  gtk_widget_class_bind_template_child (widget_class, SlInspector, heading);
  gtk_widget_class_bind_template_child (widget_class, SlInspector, graph_heading);
  gtk_widget_class_bind_template_child (widget_class, SlInspector, problems);
  gtk_widget_class_bind_template_child (widget_class, SlInspector, dock);
  gtk_widget_class_bind_template_child (widget_class, SlInspector, dock_content);
}

static void
sl_inspector_init (SlInspector *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
