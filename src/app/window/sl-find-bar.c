#include "app/window/sl-find-bar.h"

#include <glib/gi18n.h>

#include "app/sl-matching.h"
#include "app/sl-widgets.h"

struct _SlFindBar
{
  AdwBin parent_instance;

  GtkSearchBar *bar;
  GtkEditable *entry;
  GtkLabel *count;

  SlDocument *document;
  char *query; /* the text that was last searched for */
  guint position;
};

G_DEFINE_FINAL_TYPE (SlFindBar, sl_find_bar, ADW_TYPE_BIN)

typedef struct
{
  SlId id;
  SlMatch match;
} Found;

static void
consider (GArray *found, const SlSystem *system, const GPtrArray *things, const char *query)
{
  for (guint i = 0; i < things->len; i++)
    {
      SlId id = *(SlId *) things->pdata[i];
      const SlGraph *graph = sl_system_get_graph (system, id);
      Found one = { id, sl_match_thing (system, id, query) };

      /* A graph of one task is one card with it, and is not found twice. */
      if (one.match != SL_MATCH_NONE &&
          (graph == NULL || graph->tasks->len != 1 ||
           sl_match_thing (system, *(SlId *) graph->tasks->pdata[0], query) < one.match))
        g_array_append_val (found, one);
    }
}

static int
compare_matches (gconstpointer a, gconstpointer b)
{
  return (int) ((const Found *) b)->match - (int) ((const Found *) a)->match;
}

/* The better matches come first, and among equal ones the tasks, in the order of the file. */
static GArray *
find_all (const SlSystem *system, const char *text)
{
  const GPtrArray *lists[] = { system->pes,       system->graphs, system->chains,
                               system->resources, system->clocks, system->notes };
  g_autofree char *query = g_strstrip (sl_fold_for_search (text));
  GArray *found = g_array_new (FALSE, FALSE, sizeof (Found));

  if (*query == '\0')
    return found;
  for (guint g = 0; g < system->graphs->len; g++)
    consider (found, system, ((SlGraph *) system->graphs->pdata[g])->tasks, query);
  for (guint i = 0; i < G_N_ELEMENTS (lists); i++)
    consider (found, system, lists[i], query);
  g_array_sort (found, compare_matches);
  return found;
}

void
sl_find_bar_step (SlFindBar *self, int step)
{
  const char *text = gtk_editable_get_text (self->entry);
  g_autoptr (GArray) matches = find_all (sl_document_get_system (self->document), text);
  gboolean fresh = g_strcmp0 (text, self->query) != 0;
  g_autofree char *count = NULL;

  g_free (self->query);
  self->query = g_strdup (text);
  sl_widget_set_css_class (GTK_WIDGET (self->entry), "error", matches->len == 0 && *text != '\0');
  if (matches->len == 0)
    {
      gtk_label_set_text (self->count, *text != '\0' ? _ ("No matches") : "");
      return;
    }

  self->position = fresh ? 0 : (self->position + matches->len + step) % matches->len;
  /* Translators: the number of a match, and how many there are. */
  count = g_strdup_printf (_ ("%u of %u"), self->position + 1, matches->len);
  gtk_label_set_text (self->count, count);
  sl_document_reveal (self->document, g_array_index (matches, Found, self->position).id);
}

static void
search_changed (SlFindBar *self)
{
  if (g_strcmp0 (gtk_editable_get_text (self->entry), self->query) != 0)
    sl_find_bar_step (self, 0);
}

static void
go_next (SlFindBar *self)
{
  sl_find_bar_step (self, 1);
}

static void
go_previous (SlFindBar *self)
{
  sl_find_bar_step (self, -1);
}

static void
stop (SlFindBar *self)
{
  search_changed (self);
  gtk_search_bar_set_search_mode (self->bar, FALSE);
  gtk_widget_activate_action (GTK_WIDGET (self), "win.focus-view", NULL);
}

void
sl_find_bar_open (SlFindBar *self)
{
  /* Selecting the last text is not enough: X11 can drop a selection that replaces another at once. */
  if (!gtk_search_bar_get_search_mode (self->bar))
    gtk_editable_set_text (self->entry, "");
  gtk_search_bar_set_search_mode (self->bar, TRUE);
  gtk_widget_grab_focus (GTK_WIDGET (self->entry));
  gtk_editable_select_region (self->entry, 0, -1);
}

GtkWidget *
sl_find_bar_new (SlDocument *document)
{
  SlFindBar *self = g_object_new (SL_TYPE_FIND_BAR, NULL);

  self->document = g_object_ref (document);
  return GTK_WIDGET (self);
}

static void
sl_find_bar_finalize (GObject *object)
{
  SlFindBar *self = SL_FIND_BAR (object);

  g_object_unref (self->document);
  g_free (self->query);

  G_OBJECT_CLASS (sl_find_bar_parent_class)->finalize (object);
}

static void
sl_find_bar_class_init (SlFindBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_find_bar_finalize;
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Return, GDK_SHIFT_MASK, "win.find-previous",
                                       NULL);

  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/window/sl-find-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, SlFindBar, bar);
  gtk_widget_class_bind_template_child (widget_class, SlFindBar, entry);
  gtk_widget_class_bind_template_child (widget_class, SlFindBar, count);
  gtk_widget_class_bind_template_callback (widget_class, search_changed);
  gtk_widget_class_bind_template_callback (widget_class, go_next);
  gtk_widget_class_bind_template_callback (widget_class, go_previous);
  gtk_widget_class_bind_template_callback (widget_class, stop);
}

static void
sl_find_bar_init (SlFindBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
