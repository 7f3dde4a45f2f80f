#include "app/table/sl-task-table-private.h"

#include <glib/gi18n.h>

#include "app/sl-widgets.h"
#include "app/table/sl-task-cell.h"

G_DEFINE_FINAL_TYPE (SlTaskTable, sl_task_table, GTK_TYPE_BOX)

gboolean
sl_task_table_shows_column (SlTaskTable *self, guint index)
{
  return self->columns[index] != NULL && gtk_column_view_column_get_visible (self->columns[index]);
}

static void
scroll_to_column (SlTaskTable *self, guint index)
{
  int from = 0;
  int to = 0;

  for (guint i = 0; i <= index; i++)
    {
      from = to;
      if (sl_task_table_shows_column (self, i))
        to += gtk_column_view_column_get_fixed_width (self->columns[i]);
    }
  gtk_adjustment_clamp_page (gtk_scrolled_window_get_hadjustment (self->scroller), from, to);
}

GtkWidget *
sl_task_table_focus_cell (SlTaskTable *self, SlId task, guint column)
{
  const SlTaskColumn *wanted = sl_task_column_list (&(guint){ 0 }) + column;
  guint position = sl_task_model_find (self->model, task);
  GHashTableIter iter;
  gpointer cell;

  if (position == GTK_INVALID_LIST_POSITION)
    return NULL;
  sl_list_scroll_to (self->view, position);
  scroll_to_column (self, column);

  g_hash_table_iter_init (&iter, self->cells);
  while (g_hash_table_iter_next (&iter, &cell, NULL))
    if (sl_task_cell_get_task (cell) == task && sl_task_cell_get_column (cell) == wanted)
      return gtk_widget_grab_focus (cell) ? cell : NULL;
  return NULL;
}

static void
update_count (SlTaskTable *self)
{
  guint total = sl_task_model_count_tasks (self->model);
  guint shown = g_list_model_get_n_items (G_LIST_MODEL (sl_task_model_get_rows (self->model)));
  g_autofree char *text =
      shown == total ? g_strdup_printf (ngettext ("%u task", "%u tasks", total), total)
                     : g_strdup_printf (ngettext ("%u of %u task", "%u of %u tasks", total), shown, total);

  gtk_label_set_text (self->count, text);
  adw_status_page_set_title (self->empty, total == 0 ? _ ("No Tasks") : _ ("No Matching Tasks"));
  adw_status_page_set_description (self->empty,
                                   total == 0 ? _ ("Add a task, or paste cells from a spreadsheet.") : NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->empty), shown == 0);
}

static void
setup_cell (SlTaskTable *self, GtkListItem *item, GObject *factory)
{
  gtk_list_item_set_activatable (item, FALSE);
  gtk_list_item_set_child (item, sl_task_cell_new (self->document, g_object_get_data (factory, "column")));
}

static void
bind_cell (SlTaskTable *self, GtkListItem *item)
{
  GtkWidget *cell = gtk_list_item_get_child (item);

  g_hash_table_add (self->cells, cell);
  sl_task_cell_set_task (SL_TASK_CELL (cell), sl_id_item_get_id (gtk_list_item_get_item (item)));
}

static void
unbind_cell (SlTaskTable *self, GtkListItem *item)
{
  GtkWidget *cell = gtk_list_item_get_child (item);

  g_hash_table_remove (self->cells, cell);
  sl_task_cell_set_task (SL_TASK_CELL (cell), 0);
}

static GtkColumnViewColumn *
add_column (SlTaskTable *self, const SlTaskColumn *spec, guint position)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GtkColumnViewColumn) column = gtk_column_view_column_new (NULL, factory);
  g_autoptr (GtkSorter) sorter = sl_task_model_new_sorter (self->model, spec);

  g_object_set_data (G_OBJECT (factory), "column", (gpointer) spec);
  g_signal_connect_object (factory, "setup", G_CALLBACK (setup_cell), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (factory, "bind", G_CALLBACK (bind_cell), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (factory, "unbind", G_CALLBACK (unbind_cell), self, G_CONNECT_SWAPPED);
  g_object_set (column, "sorter", sorter, "fixed-width", spec->width, "resizable", TRUE, "expand",
                spec->expands, NULL);
  gtk_column_view_insert_column (self->view, position, column);
  return column;
}

/* What the figures in the column of slack do not say themselves. */
static void
update_slack_note (SlTaskTable *self)
{
  const SlSlack *slack = sl_document_get_view_input (self->document).slack;
  g_autofree char *unproven = slack != NULL ? sl_slack_describe_unproven (slack) : NULL;
  g_autofree char *gaps = slack != NULL ? sl_slack_describe_gaps (slack) : NULL;
  g_autofree char *text = unproven != NULL ? g_strjoin (" ", unproven, gaps, NULL) : g_strdup (gaps);

  gtk_label_set_text (self->slack_note, text != NULL ? text : "");
  gtk_widget_set_visible (GTK_WIDGET (self->slack_note), text != NULL);
}

/* A column is made when it is first shown, since even a hidden one has a widget in every row. */
static void
update_columns (SlTaskTable *self)
{
  guint n_columns;
  const SlTaskColumn *columns = sl_task_column_list (&n_columns);
  guint position = 0;

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  update_slack_note (self);
  for (guint i = 0; i < n_columns; i++)
    {
      gboolean shown =
          sl_task_column_is_shown (&columns[i], self->document, gtk_toggle_button_get_active (self->all));
      g_autofree char *title = NULL;

      if (self->columns[i] == NULL && !shown)
        continue;
      if (self->columns[i] == NULL)
        self->columns[i] = add_column (self, &columns[i], position);
      position++;
      title = sl_task_column_get_title (&columns[i], self->document);
      gtk_column_view_column_set_title (self->columns[i], title);
      gtk_column_view_column_set_visible (self->columns[i], shown);
    }
}

static void
selection_changed (SlTaskTable *self)
{
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);
  gboolean any = FALSE;

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  sl_task_model_update_selection (self->model);
  for (guint i = 0; i < n_ids && !any; i++)
    any = sl_system_kind_of (sl_document_get_system (self->document), ids[i]) == SL_KIND_TASK;
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "table.delete", any);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "table.copy", any);
}

static void
refresh (SlTaskTable *self)
{
  GHashTableIter iter;
  gpointer cell;

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  update_columns (self);

  /* Rows stay put while the user works among them, as in a spreadsheet. */
  sl_task_model_update (self->model, gtk_widget_get_focus_child (GTK_WIDGET (self->view)) == NULL);
  g_hash_table_iter_init (&iter, self->cells);
  while (g_hash_table_iter_next (&iter, &cell, NULL))
    sl_task_cell_refresh (cell);
  update_count (self);
}

static void
filter_changed (SlTaskTable *self)
{
  sl_task_model_set_filter (self->model, gtk_editable_get_text (self->filter));
  update_count (self);
}

static void
filter_stopped (SlTaskTable *self)
{
  gtk_editable_set_text (self->filter, "");
  filter_changed (self);
}

/* A graph is found by its first task. */
static SlId
row_of (SlTaskTable *self, SlId id)
{
  const SlGraph *graph = sl_system_get_graph (sl_document_get_system (self->document), id);

  return graph != NULL && graph->tasks->len > 0 ? ((SlTask *) graph->tasks->pdata[0])->id : id;
}

static void
reveal (SlTaskTable *self, guint id)
{
  SlId task = row_of (self, id);

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)) ||
      sl_system_get_task (sl_document_get_system (self->document), task) == NULL)
    return;
  if (sl_task_model_find (self->model, task) == GTK_INVALID_LIST_POSITION)
    filter_stopped (self);
  sl_list_scroll_to (self->view, sl_task_model_find (self->model, task));
}

/* The rows are equally high. */
static void
list_visible (SlTaskTable *self, GArray *ids)
{
  GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment (self->scroller);
  GListModel *rows = G_LIST_MODEL (sl_task_model_get_rows (self->model));
  guint n_rows = g_list_model_get_n_items (rows);
  double per_pixel = n_rows / MAX (gtk_adjustment_get_upper (scroll), 1);
  double end = (gtk_adjustment_get_value (scroll) + gtk_adjustment_get_page_size (scroll)) * per_pixel;

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  for (guint i = (guint) (gtk_adjustment_get_value (scroll) * per_pixel); i < n_rows && i < end; i++)
    g_array_append_val (ids, ((SlId){ sl_id_list_get_id (rows, i) }));
}

GtkWidget *
sl_task_table_new (SlDocument *document)
{
  SlTaskTable *self = g_object_new (SL_TYPE_TASK_TABLE, NULL);
  guint n_columns;

  sl_task_column_list (&n_columns);
  self->columns = g_new0 (GtkColumnViewColumn *, n_columns);
  self->document = g_object_ref (document);
  self->model = sl_task_model_new (document, gtk_column_view_get_sorter (self->view));
  gtk_column_view_set_model (self->view, sl_task_model_get_rows (self->model));

  g_signal_connect_object (document, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "result-changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "display-changed", G_CALLBACK (update_columns), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "selection-changed", G_CALLBACK (selection_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "list-visible", G_CALLBACK (list_visible), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "reveal", G_CALLBACK (reveal), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

static void
sl_task_table_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (sl_task_table_parent_class)->map (widget);
  refresh (SL_TASK_TABLE (widget));
  selection_changed (SL_TASK_TABLE (widget));
}

static gboolean
sl_task_table_grab_focus (GtkWidget *widget)
{
  SlTaskTable *self = SL_TASK_TABLE (widget);
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);

  return (n_ids > 0 && sl_task_table_focus_cell (self, row_of (self, ids[0]), 0) != NULL) ||
         sl_task_table_focus_cell (self, sl_id_list_get_id (sl_task_model_get_rows (self->model), 0), 0) !=
             NULL ||
         gtk_widget_grab_focus (self->add);
}

static void
sl_task_table_dispose (GObject *object)
{
  SlTaskTable *self = SL_TASK_TABLE (object);

  if (self->document != NULL)
    g_signal_handlers_disconnect_by_data (self->document, self);
  g_clear_pointer (&self->model, sl_task_model_free);
  g_clear_object (&self->document);

  G_OBJECT_CLASS (sl_task_table_parent_class)->dispose (object);
}

static void
sl_task_table_finalize (GObject *object)
{
  g_hash_table_unref (SL_TASK_TABLE (object)->cells);
  g_free (SL_TASK_TABLE (object)->columns);
  G_OBJECT_CLASS (sl_task_table_parent_class)->finalize (object);
}

static void
sl_task_table_class_init (SlTaskTableClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sl_task_table_dispose;
  G_OBJECT_CLASS (klass)->finalize = sl_task_table_finalize;
  widget_class->map = sl_task_table_map;
  widget_class->grab_focus = sl_task_table_grab_focus;
  sl_task_table_install_actions (widget_class);

  gtk_widget_class_set_template_from_resource (widget_class, SL_RESOURCE_PATH "/table/sl-task-table.ui");
  gtk_widget_class_bind_template_child (widget_class, SlTaskTable, filter);
  gtk_widget_class_bind_template_child (widget_class, SlTaskTable, count);
  gtk_widget_class_bind_template_child (widget_class, SlTaskTable, add);
  gtk_widget_class_bind_template_child (widget_class, SlTaskTable, all);
  gtk_widget_class_bind_template_child (widget_class, SlTaskTable, slack_note);
  gtk_widget_class_bind_template_child (widget_class, SlTaskTable, scroller);
  gtk_widget_class_bind_template_child (widget_class, SlTaskTable, view);
  gtk_widget_class_bind_template_child (widget_class, SlTaskTable, empty);
  gtk_widget_class_bind_template_callback (widget_class, filter_changed);
  gtk_widget_class_bind_template_callback (widget_class, update_columns);
  gtk_widget_class_bind_template_callback (widget_class, filter_stopped);
  gtk_widget_class_bind_template_callback (widget_class, gtk_widget_grab_focus);
}

static void
sl_task_table_init (SlTaskTable *self)
{
  self->cells = g_hash_table_new (NULL, NULL);
  gtk_widget_init_template (GTK_WIDGET (self));
}
