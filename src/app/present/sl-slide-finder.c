#include "app/present/sl-slide-finder.h"

#include <glib/gi18n.h>

#include "app/sl-widgets.h"

#define MAX_ROWS 12

#define SL_TYPE_SLIDE_FINDER (sl_slide_finder_get_type ())
G_DECLARE_FINAL_TYPE (SlSlideFinder, sl_slide_finder, SL, SLIDE_FINDER, GtkPopover)

struct _SlSlideFinder
{
  GtkPopover parent_instance;

  SlDocument *document;
  const char *action;
  GtkWidget *entry;
  GtkListBox *list;
  SlId ids[MAX_ROWS];
  int n_rows;
};

G_DEFINE_FINAL_TYPE (SlSlideFinder, sl_slide_finder, GTK_TYPE_POPOVER)

static gboolean
matches (SlSlideFinder *self, const char *name)
{
  g_autofree char *typed = g_utf8_casefold (gtk_editable_get_text (GTK_EDITABLE (self->entry)), -1);
  g_autofree char *folded = g_utf8_casefold (name, -1);

  return strstr (folded, typed) != NULL;
}

static void
add_row (SlSlideFinder *self, SlId id, const char *name)
{
  if (self->n_rows == MAX_ROWS)
    return;
  self->ids[self->n_rows++] = id;
  gtk_list_box_append (self->list, g_object_new (GTK_TYPE_LABEL, "label", name, "xalign", 0.0, "ellipsize",
                                                 PANGO_ELLIPSIZE_END, "max-width-chars", 40, NULL));
}

static void
fill (SlSlideFinder *self)
{
  const SlSystem *system = sl_document_get_system (self->document);

  for (; self->n_rows > 0; self->n_rows--)
    gtk_list_box_remove (self->list, GTK_WIDGET (gtk_list_box_get_row_at_index (self->list, 0)));
  for (guint i = 0; i < system->graphs->len + system->chains->len; i++)
    {
      SlId id = *(const SlId *) (i < system->graphs->len ? system->graphs->pdata[i]
                                                         : system->chains->pdata[i - system->graphs->len]);

      if (matches (self, sl_system_get_name (system, id)))
        add_row (self, id, sl_system_get_name (system, id));
    }
  for (guint g = 0; g < system->graphs->len && self->n_rows < MAX_ROWS; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      for (guint t = 0; !matches (self, graph->name) && t < graph->tasks->len; t++)
        {
          const SlTask *task = graph->tasks->pdata[t];
          g_autofree char *name =
              g_strdup_printf (C_ ("task of a graph", "%s (%s)"), task->name, graph->name);

          if (matches (self, task->name))
            add_row (self, graph->id, name);
        }
    }
}

static void
pick (SlSlideFinder *self, int index)
{
  if (index >= self->n_rows)
    return;
  gtk_widget_activate_action (GTK_WIDGET (self), self->action, "u", self->ids[index]);
  gtk_popover_popdown (GTK_POPOVER (self));
}

static void
on_row_activated (SlSlideFinder *self, GtkListBoxRow *row)
{
  pick (self, gtk_list_box_row_get_index (row));
}

static void
on_entry_activated (SlSlideFinder *self)
{
  pick (self, 0);
}

static void
on_shown (SlSlideFinder *self)
{
  gtk_editable_set_text (GTK_EDITABLE (self->entry), "");
  fill (self);
  gtk_widget_grab_focus (self->entry);
}

static void
sl_slide_finder_finalize (GObject *object)
{
  g_clear_object (&SL_SLIDE_FINDER (object)->document);
  G_OBJECT_CLASS (sl_slide_finder_parent_class)->finalize (object);
}

static void
sl_slide_finder_class_init (SlSlideFinderClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sl_slide_finder_finalize;
}

static void
sl_slide_finder_init (SlSlideFinder *self)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 6);

  self->entry =
      g_object_new (GTK_TYPE_ENTRY, "placeholder-text", _ ("Graph, chain or task"), "width-chars", 28, NULL);
  self->list = g_object_new (GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  sl_widget_set_accessible_name (self->entry, _ ("Graph, chain or task"));
  gtk_widget_add_css_class (GTK_WIDGET (self->list), "navigation-sidebar");
  gtk_box_append (GTK_BOX (box), self->entry);
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (self->list));
  gtk_popover_set_child (GTK_POPOVER (self), box);
  g_signal_connect_swapped (self->entry, "changed", G_CALLBACK (fill), self);
  g_signal_connect_swapped (self->entry, "activate", G_CALLBACK (on_entry_activated), self);
  g_signal_connect_swapped (self->list, "row-activated", G_CALLBACK (on_row_activated), self);
  g_signal_connect (self, "show", G_CALLBACK (on_shown), NULL);
}

GtkWidget *
sl_slide_finder_new (SlDocument *document, const char *action)
{
  SlSlideFinder *self = g_object_new (SL_TYPE_SLIDE_FINDER, NULL);

  self->document = g_object_ref (document);
  self->action = action;
  return GTK_WIDGET (self);
}
