#include "app/inspector/sl-inspector.h"

#include <glib/gi18n.h>

#include "app/advice/sl-advice.h"
#include "app/inspector/sl-facts.h"
#include "app/inspector/sl-property-row.h"
#include "app/review/sl-review.h"
#include "app/sl-widgets.h"

struct _SlInspector
{
  GtkBox parent_instance;

  GtkBox *content;
  GtkLabel *heading;
  GtkWidget *fields;

  SlDocument *document;
  SlKind kind;
  GArray *ids; /* the selected things of that kind */
  guint refresh_source;
};

G_DEFINE_FINAL_TYPE (SlInspector, sl_inspector, GTK_TYPE_BOX)

/* Of a mixed selection, the first of these kinds is edited. */
static const SlKind kinds[] = { SL_KIND_TASK, SL_KIND_GRAPH, SL_KIND_PE,    SL_KIND_NOTE,
                                SL_KIND_EDGE, SL_KIND_LINK,  SL_KIND_FIGURE };

static gboolean
is_bus (const SlSystem *system, SlId id)
{
  const SlPe *pe = sl_system_get_pe (system, id);

  return pe != NULL && pe->bus;
}

static const char *
name_one (const SlSystem *system, SlId id)
{
  switch (sl_system_kind_of (system, id))
    {
    case SL_KIND_TASK:
      return is_bus (system, sl_system_get_task (system, id)->pe) ? _ ("Message") : _ ("Task");
    case SL_KIND_GRAPH:
      return _ ("Graph");
    case SL_KIND_PE:
      return is_bus (system, id) ? _ ("Bus") : _ ("Processor");
    case SL_KIND_NOTE:
      return _ ("Note");
    case SL_KIND_EDGE:
      return _ ("Edge");
    case SL_KIND_LINK:
      return _ ("Link");
    case SL_KIND_FIGURE:
      return _ ("Figure");
    case SL_KIND_NONE:
    default:
      return _ ("System");
    }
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

static void
update_frame (SlInspector *self)
{
  g_autofree char *several = name_several (self->kind, self->ids->len);
  const char *one = name_one (sl_document_get_system (self->document), g_array_index (self->ids, SlId, 0));
  gboolean any = FALSE;

  gtk_label_set_text (self->heading, self->ids->len > 1 ? several : one);
  for (GtkWidget *f = gtk_widget_get_first_child (self->fields); f != NULL;
       f = gtk_widget_get_next_sibling (f))
    {
      sl_widget_set_css_class (f, "following", any);
      any = any || gtk_widget_get_visible (f);
    }
  gtk_widget_set_visible (self->fields, any);
}

static gboolean
refresh (gpointer data)
{
  SlInspector *self = data;

  self->refresh_source = 0;
  for (GtkWidget *f = gtk_widget_get_first_child (self->fields); f != NULL;
       f = gtk_widget_get_next_sibling (f))
    sl_property_row_refresh (SL_PROPERTY_ROW (f));
  update_frame (self);
  return G_SOURCE_REMOVE;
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
  g_clear_pointer (&self->ids, g_array_unref);
  self->ids = choose_things (self->document, &self->kind);
  for (GtkWidget *f = gtk_widget_get_first_child (self->fields); f != NULL;
       f = gtk_widget_get_next_sibling (f))
    sl_property_row_set_things (SL_PROPERTY_ROW (f), self->kind, self->ids);
  update_frame (self);
}

GtkWidget *
sl_inspector_new (SlDocument *document)
{
  SlInspector *self = g_object_new (SL_TYPE_INSPECTOR, NULL);
  g_autoptr (GtkSizeGroup) labels = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  guint n_properties;
  const SlProperty *properties = sl_property_list (&n_properties);

  self->document = g_object_ref (document);
  for (guint i = 0; i < n_properties; i++)
    gtk_box_append (GTK_BOX (self->fields),
                    GTK_WIDGET (sl_property_row_new (document, &properties[i], labels)));
  gtk_box_append (self->content, sl_facts_new (document));
  gtk_box_append (self->content, sl_suggestions_panel_new (document));
  gtk_box_append (self->content, sl_why_panel_new (document));

  g_signal_connect_object (document, "changed", G_CALLBACK (system_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "selection-changed", G_CALLBACK (selection_changed), self,
                           G_CONNECT_SWAPPED);
  selection_changed (self);
  return GTK_WIDGET (self);
}

static gboolean
sl_inspector_grab_focus (GtkWidget *widget)
{
  SlInspector *self = SL_INSPECTOR (widget);

  for (GtkWidget *f = gtk_widget_get_first_child (self->fields); f != NULL;
       f = gtk_widget_get_next_sibling (f))
    if (gtk_widget_get_visible (f) && gtk_widget_grab_focus (f))
      return TRUE;
  return FALSE;
}

static void
sl_inspector_dispose (GObject *object)
{
  SlInspector *self = SL_INSPECTOR (object);

  if (self->document != NULL)
    g_signal_handlers_disconnect_by_data (self->document, self);
  g_clear_handle_id (&self->refresh_source, g_source_remove);
  g_clear_pointer (&self->ids, g_array_unref);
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
  gtk_widget_class_bind_template_child (widget_class, SlInspector, fields);
}

static void
sl_inspector_init (SlInspector *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
