/* The table's commands: moving among cells, and adding, deleting, copying and pasting rows. */
#include "app/table/sl-task-table-private.h"

#include <glib/gi18n.h>

#include "app/edit/sl-regroup.h"
#include "app/import/sl-import-dialog.h"
#include "app/sl-widgets.h"
#include "app/table/sl-task-cell.h"
#include "drawing/diagram/sl-layout.h"
#include "formats/table/sl-table-write.h"
#include "model/sl-edit.h"

static GArray *
selected_tasks (SlTaskTable *self)
{
  GArray *tasks = g_array_new (FALSE, FALSE, sizeof (SlId));
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);

  for (guint i = 0; i < n_ids; i++)
    if (sl_system_kind_of (sl_document_get_system (self->document), ids[i]) == SL_KIND_TASK)
      g_array_append_val (tasks, ids[i]);
  return tasks;
}

static guint
step_column (SlTaskTable *self, guint from, int step)
{
  guint n_columns;

  sl_task_column_list (&n_columns);
  for (guint i = from + step; step != 0 && i < n_columns; i += step)
    if (sl_task_table_shows_column (self, i))
      return i;
  return from;
}

static void
move (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SlTaskTable *self = SL_TASK_TABLE (widget);
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (widget));
  GtkSelectionModel *rows = sl_task_model_get_rows (self->model);
  SlTaskCell *cell;
  int across;
  int down;
  guint column;
  SlId task;

  if (!SL_IS_TASK_CELL (focus))
    return;
  cell = SL_TASK_CELL (focus);
  g_variant_get (parameter, "(ii)", &across, &down);
  column = (guint) (sl_task_cell_get_column (cell) - sl_task_column_list (&(guint){ 0 }));
  task = sl_id_list_get_id (rows, sl_task_model_find (self->model, sl_task_cell_get_task (cell)) + down);
  if (task == 0)
    return;
  sl_document_set_selection (self->document, &task, 1);
  sl_task_table_focus_cell (self, task, step_column (self, column, across));
}

static void
add (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SlTaskTable *self = SL_TASK_TABLE (widget);
  g_autoptr (GArray) selected = selected_tasks (self);
  SlId graph = sl_document_get_current_graph (self->document);
  SlSystem *system = sl_document_begin (self->document);
  GtkWidget *cell;
  SlId task;

  if (graph == 0)
    graph = sl_edit_new_graph (system)->id;
  task = sl_edit_new_task (system, graph, selected->len > 0 ? g_array_index (selected, SlId, 0) : 0)->id;
  sl_layout_complete (system, NULL);
  sl_layout_separate (system, graph);
  sl_document_commit (self->document, _ ("Add Task"), NULL);

  sl_document_reveal (self->document, task);
  cell = sl_task_table_focus_cell (self, task, 0);
  if (cell != NULL)
    sl_task_cell_edit (SL_TASK_CELL (cell));
}

static void
delete_rows (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SlTaskTable *self = SL_TASK_TABLE (widget);
  g_autoptr (GArray) tasks = selected_tasks (self);
  g_autoptr (GArray) graphs = g_array_new (FALSE, FALSE, sizeof (SlId));
  g_autoptr (GArray) emptied = g_array_new (FALSE, FALSE, sizeof (SlId));
  SlSystem *system = sl_document_begin (self->document);

  for (guint i = 0; i < tasks->len; i++)
    g_array_append_val (graphs, sl_system_get_task (system, g_array_index (tasks, SlId, i))->graph);
  sl_things_remove (system, (SlId *) tasks->data, tasks->len);

  /* A table cannot show an empty graph, which would only stop the analysis. */
  for (guint i = 0; i < graphs->len; i++)
    {
      const SlGraph *graph = sl_system_get_graph (system, g_array_index (graphs, SlId, i));

      if (graph != NULL && graph->tasks->len == 0)
        g_array_append_val (emptied, graph->id);
    }
  sl_system_remove_many (system, (SlId *) emptied->data, emptied->len);
  sl_document_commit (self->document, _ ("Delete"), NULL);
}

static void
copy (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SlTaskTable *self = SL_TASK_TABLE (widget);
  g_autoptr (GArray) tasks = selected_tasks (self);
  g_autoptr (SlSystem) fragment =
      sl_edit_extract (sl_document_get_system (self->document), (SlId *) tasks->data, tasks->len);
  g_autoptr (GError) error = NULL;
  g_autofree char *text = sl_csv_write (fragment, &error);

  if (text == NULL)
    sl_document_show_message (self->document, error->message);
  else
    gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), text);
}

static void
text_pasted (GObject *clipboard, GAsyncResult *result, gpointer data)
{
  g_autoptr (SlTaskTable) self = data;
  g_autofree char *text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  if (text == NULL || *text == '\0')
    sl_document_show_message (self->document,
                              _ ("Copy cells in a spreadsheet first, with their header row."));
  else
    sl_import_dialog_paste (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), self->document, text);
}

static void
paste (GtkWidget *widget, const char *name, GVariant *parameter)
{
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (widget), NULL, text_pasted, g_object_ref (widget));
}

void
sl_task_table_install_actions (GtkWidgetClass *widget_class)
{
  gtk_widget_class_install_action (widget_class, "table.move", "(ii)", move);
  gtk_widget_class_install_action (widget_class, "table.add", NULL, add);
  gtk_widget_class_install_action (widget_class, "table.delete", NULL, delete_rows);
  gtk_widget_class_install_action (widget_class, "table.copy", NULL, copy);
  gtk_widget_class_install_action (widget_class, "table.paste", NULL, paste);

  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Insert, 0, "table.add", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Delete, 0, "table.delete", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "table.copy", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_v, GDK_CONTROL_MASK, "table.paste", NULL);
}
