#include "app/inspector/sl-result-list.h"

#include <glib/gi18n.h>

#include "app/sl-widgets.h"
#include "drawing/sl-marks.h"

struct _SlResultList
{
  GtkBox parent_instance;

  GtkScrolledWindow *scroller;
  GtkListView *list;
  GtkWidget *omissions;
  GtkLabel *omissions_label;

  SlDocument *document;
  GListStore *graphs;
  GHashTable *rows; /* the GtkListItem that are bound */
};

G_DEFINE_FINAL_TYPE (SlResultList, sl_result_list, GTK_TYPE_BOX)

/* The widgets of one row. */
typedef struct
{
  GtkWidget *grid, *icon, *name, *change, *verdict, *times, *seen;
} Row;

static Row
get_row (GtkListItem *item)
{
  GtkGrid *grid = GTK_GRID (gtk_list_item_get_child (item));
  GtkWidget *top = gtk_grid_get_child_at (grid, 1, 0);
  GtkWidget *bottom = gtk_grid_get_child_at (grid, 1, 1);

  return (Row){ GTK_WIDGET (grid),
                gtk_grid_get_child_at (grid, 0, 0),
                gtk_widget_get_first_child (top),
                gtk_widget_get_prev_sibling (gtk_widget_get_last_child (top)),
                gtk_widget_get_last_child (top),
                gtk_widget_get_first_child (bottom),
                gtk_widget_get_last_child (bottom) };
}

static GtkWidget *
line_new (GtkWidget *start, const char *end_class)
{
  GtkWidget *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *end = gtk_label_new (NULL);

  gtk_widget_set_hexpand (start, TRUE);
  gtk_widget_add_css_class (end, end_class);
  gtk_box_append (GTK_BOX (line), start);
  gtk_box_append (GTK_BOX (line), end);
  return line;
}

/* Setting a tooltip asks the display for the pointer, which is too slow for every row at every edit. */
static gboolean
query_tooltip (GObject *grid, int x, int y, gboolean keyboard, GtkTooltip *tooltip)
{
  gtk_tooltip_set_text (tooltip, g_object_get_data (grid, "summary"));
  return g_object_get_data (grid, "summary") != NULL;
}

static void
setup_row (SlResultList *self, GtkListItem *item)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 9, "has-tooltip", TRUE, NULL);
  GtkWidget *top = line_new (sl_line_label_new (NULL, "heading"), "caption-heading");
  GtkWidget *change = gtk_label_new (NULL);

  gtk_grid_attach (grid,
                   g_object_new (GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL),
                   0, 0, 1, 2);
  gtk_widget_add_css_class (change, "caption");
  gtk_box_insert_child_after (GTK_BOX (top), change, gtk_widget_get_first_child (top));
  gtk_grid_attach (grid, top, 1, 0, 1, 1);
  gtk_grid_attach (grid, line_new (sl_line_label_new (NULL, "caption"), "caption"), 1, 1, 1, 1);
  g_signal_connect (grid, "query-tooltip", G_CALLBACK (query_tooltip), NULL);
  gtk_list_item_set_child (item, GTK_WIDGET (grid));
}

static char *
describe_bound (const SlResult *result, int index)
{
  const SlGraphResult *graph = &result->graphs[index];
  g_autofree char *deadline = NULL;
  g_autofree char *bound = NULL;

  if (graph->wcrt == SL_TIME_UNBOUNDED)
    return graph->reason != NULL ? g_strdup_printf (_ ("No bound: %s"), graph->reason)
                                 : g_strdup (_ ("No bound"));

  bound = sl_time_format (graph->wcrt, result->snapshot->unit);
  deadline = sl_time_format_exact (result->snapshot->graphs[index].deadline, result->snapshot->unit);
  if (graph->refuted)
    return g_strdup_printf (_ ("Refuted bound %s"), bound);
  if (!result->method->safe)
    /* Translators: the second time is the deadline. */
    return g_strdup_printf (_ ("Unsafe bound %s of %s"), bound, deadline);
  /* Translators: the second time is the deadline. */
  return g_strdup_printf (_ ("Bound %s of %s"), bound, deadline);
}

static void
show_result (const Row *row, const char *name, const SlResult *result, int index, gboolean stale)
{
  const SlGraphResult *graph = &result->graphs[index];
  const char *verdict = stale ? _ ("Out of date") : sl_verdict_get_label (graph->verdict);
  g_autofree char *bound = describe_bound (result, index);
  g_autofree char *seen = NULL;
  g_autofree char *summary = NULL;

  if (graph->observed != SL_TIME_NONE)
    {
      g_autofree char *time = sl_time_format_down (graph->observed, result->snapshot->unit);

      /* Translators: short for “longest seen”. */
      seen = g_strdup_printf (_ ("seen %s"), time);
      /* Translators: a graph's name, its verdict, its bound, and a time. */
      summary = g_strdup_printf (_ ("%s: %s. %s. Longest seen %s."), name, verdict, bound, time);
    }
  else
    {
      /* Translators: a graph's name, its verdict, and its bound. */
      summary = g_strdup_printf (_ ("%s: %s. %s."), name, verdict, bound);
    }

  gtk_image_set_from_icon_name (GTK_IMAGE (row->icon), sl_verdict_get_icon_name (graph->verdict));
  gtk_label_set_text (GTK_LABEL (row->verdict), verdict);
  gtk_label_set_text (GTK_LABEL (row->times), bound);
  gtk_label_set_text (GTK_LABEL (row->seen), seen != NULL ? seen : "");
  sl_widget_set_accessible_name (row->times, summary);
  g_object_set_data_full (G_OBJECT (row->grid), "summary", g_steal_pointer (&summary), g_free);
}

static SlTime
bound_in (const SlResult *result, SlId graph)
{
  int index = result != NULL ? sl_snapshot_find_graph (result->snapshot, graph) : -1;

  return index >= 0 ? result->graphs[index].wcrt : SL_TIME_UNBOUNDED;
}

/* How the last edit moved the bound. */
static void
show_change (const Row *row, const SlViewInput *input, SlId graph)
{
  SlTime now = bound_in (input->result, graph);
  SlTime before = bound_in (input->previous, graph);
  gboolean moved = !input->stale && now != before && MAX (now, before) != SL_TIME_UNBOUNDED &&
                   input->previous->snapshot->unit == input->result->snapshot->unit;

  if (moved)
    {
      g_autofree char *time = sl_time_format (ABS (now - before), input->result->snapshot->unit);
      g_autofree char *text = g_strconcat (now > before ? "+" : "−", time, NULL);

      gtk_label_set_text (GTK_LABEL (row->change), text);
    }
  gtk_widget_set_visible (row->change, moved);
}

static void
show_no_result (const Row *row, gboolean incomplete)
{
  gtk_image_set_from_icon_name (GTK_IMAGE (row->icon), "content-loading-symbolic");
  gtk_label_set_text (GTK_LABEL (row->verdict), "");
  gtk_label_set_text (GTK_LABEL (row->times), incomplete ? _ ("The system is incomplete") : _ ("Analysing…"));
  gtk_label_set_text (GTK_LABEL (row->seen), "");
  g_object_set_data (G_OBJECT (row->grid), "summary", NULL);
}

static void
refresh_row (SlResultList *self, GtkListItem *item)
{
  SlId id = sl_id_item_get_id (gtk_list_item_get_item (item));
  const SlGraph *graph = sl_system_get_graph (sl_document_get_system (self->document), id);
  const SlResult *result = sl_document_get_result (self->document);
  int index = result != NULL ? sl_snapshot_find_graph (result->snapshot, id) : -1;
  gboolean current = index >= 0 && !sl_document_is_stale (self->document);
  SlVerdict verdict = index >= 0 ? result->graphs[index].verdict : SL_VERDICT_UNPROVEN;
  SlViewInput input = sl_document_get_view_input (self->document);
  Row row = get_row (item);

  if (graph == NULL)
    return;
  gtk_label_set_text (GTK_LABEL (row.name), graph->name);
  if (index >= 0)
    show_result (&row, graph->name, result, index, !current);
  else
    show_no_result (&row, sl_document_get_snapshot (self->document) == NULL);
  show_change (&row, &input, id);
  sl_widget_set_verdict_style (row.icon, verdict, current);
  sl_widget_set_verdict_style (row.verdict, verdict, current);
  sl_widget_set_css_class (row.grid, "stale", !current);
}

static void
bind_row (SlResultList *self, GtkListItem *item)
{
  g_hash_table_add (self->rows, item);
  refresh_row (self, item);
}

static void
unbind_row (SlResultList *self, GtkListItem *item)
{
  g_hash_table_remove (self->rows, item);
}

static void
row_activated (SlResultList *self, guint position)
{
  sl_document_reveal (self->document, sl_id_list_get_id (self->graphs, position));
}

static void
refresh_rows (SlResultList *self)
{
  GHashTableIter iter;
  gpointer item;

  g_hash_table_iter_init (&iter, self->rows);
  while (g_hash_table_iter_next (&iter, &item, NULL))
    refresh_row (self, item);
}

static void
system_changed (SlResultList *self)
{
  const SlSystem *system = sl_document_get_system (self->document);
  g_autoptr (GArray) ids = g_array_new (FALSE, FALSE, sizeof (SlId));
  guint n = system->omissions->len;
  g_autofree char *omissions =
      g_strdup_printf (ngettext ("These verdicts ignore %u thing that the import left out.",
                                 "These verdicts ignore %u things that the import left out.", n),
                       n);

  for (guint i = 0; i < system->graphs->len; i++)
    g_array_append_val (ids, ((SlGraph *) system->graphs->pdata[i])->id);
  sl_id_store_update (self->graphs, ids);
  refresh_rows (self);

  gtk_label_set_text (self->omissions_label, omissions);
  sl_widget_set_accessible_name (self->omissions, omissions);
  gtk_widget_set_visible (self->omissions, n > 0);
  gtk_widget_set_visible (GTK_WIDGET (self), ids->len > 0);
}

static void
scroll_to_selection (SlResultList *self)
{
  const SlSystem *system = sl_document_get_system (self->document);
  const SlGraph *graph = sl_system_get_graph (system, sl_document_get_current_graph (self->document));
  guint position;

  if (g_ptr_array_find (system->graphs, graph, &position))
    sl_list_scroll_to (self->list, position);
}

void
sl_result_list_set_max_height (SlResultList *self, int height)
{
  gtk_scrolled_window_set_max_content_height (self->scroller, height);
}

GtkWidget *
sl_result_list_new (SlDocument *document)
{
  SlResultList *self = g_object_new (SL_TYPE_RESULT_LIST, NULL);

  self->document = g_object_ref (document);
  g_signal_connect_object (document, "changed", G_CALLBACK (system_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "result-changed", G_CALLBACK (refresh_rows), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "selection-changed", G_CALLBACK (scroll_to_selection), self,
                           G_CONNECT_SWAPPED);
  system_changed (self);
  return GTK_WIDGET (self);
}

static void
sl_result_list_finalize (GObject *object)
{
  SlResultList *self = SL_RESULT_LIST (object);

  g_clear_object (&self->document);
  g_clear_object (&self->graphs);
  g_hash_table_unref (self->rows);

  G_OBJECT_CLASS (sl_result_list_parent_class)->finalize (object);
}

static void
sl_result_list_class_init (SlResultListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sl_result_list_finalize;

  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/inspector/sl-result-list.ui");
  gtk_widget_class_bind_template_child (widget_class, SlResultList, scroller);
  gtk_widget_class_bind_template_child (widget_class, SlResultList, list);
  gtk_widget_class_bind_template_child (widget_class, SlResultList, omissions);
  gtk_widget_class_bind_template_child (widget_class, SlResultList, omissions_label);
  gtk_widget_class_bind_template_callback (widget_class, row_activated);
}

static void
sl_result_list_init (SlResultList *self)
{
  g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GtkNoSelection) model = NULL;

  gtk_widget_init_template (GTK_WIDGET (self));
  self->rows = g_hash_table_new (NULL, NULL);
  self->graphs = sl_id_store_new ();
  model = gtk_no_selection_new (G_LIST_MODEL (g_object_ref (self->graphs)));

  g_signal_connect_object (factory, "setup", G_CALLBACK (setup_row), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (factory, "bind", G_CALLBACK (bind_row), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (factory, "unbind", G_CALLBACK (unbind_row), self, G_CONNECT_SWAPPED);
  gtk_list_view_set_factory (self->list, factory);
  gtk_list_view_set_model (self->list, GTK_SELECTION_MODEL (model));
}
