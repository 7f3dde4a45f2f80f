#include "app/table/sl-task-model.h"

#include "app/sl-matching.h"
#include "app/sl-widgets.h"

struct _SlTaskModel
{
  SlDocument *document;
  GListStore *tasks;
  GtkFilter *filter;
  GtkSorter *sorter;
  GtkSelectionModel *rows;
  char **words;     /* of the filter, folded */
  GHashTable *keys; /* name -> collation key, since making a key costs far more than comparing two */
  gboolean following;
};

typedef struct
{
  SlTaskModel *model;
  const SlTaskColumn *column;
} Order;

static const SlTask *
task_of (SlTaskModel *model, gconstpointer item)
{
  return sl_system_get_task (sl_document_get_system (model->document), sl_id_item_get_id ((gpointer) item));
}

static gboolean
passes_filter (gpointer item, gpointer data)
{
  SlTaskModel *model = data;

  return sl_match_words (sl_document_get_system (model->document), sl_id_item_get_id (item), model->words);
}

/* The key for file names puts "T2" before "T10". */
static const char *
collation_key (SlTaskModel *model, const char *name)
{
  char *key = g_hash_table_lookup (model->keys, name);

  if (key == NULL)
    {
      key = g_utf8_collate_key_for_filename (name, -1);
      g_hash_table_insert (model->keys, g_strdup (name), key);
    }
  return key;
}

static int
compare_rows (gconstpointer a, gconstpointer b, gpointer data)
{
  const Order *order = data;
  SlDocument *document = order->model->document;
  const SlTask *first = task_of (order->model, a);
  const SlTask *second = task_of (order->model, b);
  gint64 x;
  gint64 y = 0;

  if (first == NULL || second == NULL)
    return (first != NULL) - (second != NULL);
  if (!sl_task_column_get_number (order->column, document, first, &x) ||
      !sl_task_column_get_number (order->column, document, second, &y))
    {
      g_autofree char *one = sl_task_column_get_text (order->column, document, first->id);
      g_autofree char *other = sl_task_column_get_text (order->column, document, second->id);

      x = strcmp (collation_key (order->model, one), collation_key (order->model, other));
    }
  return (x > y) - (x < y);
}

GtkSorter *
sl_task_model_new_sorter (SlTaskModel *model, const SlTaskColumn *column)
{
  Order order = { model, column };

  return GTK_SORTER (gtk_custom_sorter_new (compare_rows, g_memdup2 (&order, sizeof order), g_free));
}

void
sl_task_model_update_selection (SlTaskModel *model)
{
  guint n_rows = g_list_model_get_n_items (G_LIST_MODEL (model->rows));
  g_autoptr (GtkBitset) selected = gtk_bitset_new_empty ();
  g_autoptr (GtkBitset) all = gtk_bitset_new_range (0, n_rows);

  if (model->following)
    return;
  for (guint i = 0; i < n_rows; i++)
    if (sl_document_is_selected (model->document, sl_id_list_get_id (model->rows, i)))
      gtk_bitset_add (selected, i);
  model->following = TRUE;
  gtk_selection_model_set_selection (model->rows, selected, all);
  model->following = FALSE;
}

static void
rows_selected (SlTaskModel *model)
{
  g_autoptr (GtkBitset) selected = NULL;
  g_autoptr (GArray) ids = NULL;
  GtkBitsetIter iter;
  guint position;

  if (model->following)
    return;
  selected = gtk_selection_model_get_selection (model->rows);
  ids = g_array_new (FALSE, FALSE, sizeof (SlId));
  for (gboolean more = gtk_bitset_iter_init_first (&iter, selected, &position); more;
       more = gtk_bitset_iter_next (&iter, &position))
    {
      SlId id = sl_id_list_get_id (model->rows, position);

      g_array_append_val (ids, id);
    }
  model->following = TRUE;
  sl_document_set_selection (model->document, (SlId *) ids->data, ids->len);
  model->following = FALSE;
}

void
sl_task_model_update (SlTaskModel *model, gboolean rearrange)
{
  const SlSystem *system = sl_document_get_system (model->document);
  g_autoptr (GArray) ids = g_array_new (FALSE, FALSE, sizeof (SlId));

  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      for (guint t = 0; t < graph->tasks->len; t++)
        g_array_append_val (ids, ((SlTask *) graph->tasks->pdata[t])->id);
    }
  sl_id_store_update (model->tasks, ids);

  if (rearrange && model->words[0] != NULL)
    gtk_filter_changed (model->filter, GTK_FILTER_CHANGE_DIFFERENT);
  if (rearrange && gtk_sorter_get_order (model->sorter) != GTK_SORTER_ORDER_NONE)
    gtk_sorter_changed (model->sorter, GTK_SORTER_CHANGE_DIFFERENT);
  sl_task_model_update_selection (model);
}

void
sl_task_model_set_filter (SlTaskModel *model, const char *text)
{
  g_autofree char *folded = sl_fold_for_search (text);

  g_strfreev (model->words);
  model->words = g_strsplit (folded, " ", -1);
  gtk_filter_changed (model->filter, GTK_FILTER_CHANGE_DIFFERENT);
  sl_task_model_update_selection (model);
}

GtkSelectionModel *
sl_task_model_get_rows (SlTaskModel *model)
{
  return model->rows;
}

guint
sl_task_model_count_tasks (SlTaskModel *model)
{
  return g_list_model_get_n_items (G_LIST_MODEL (model->tasks));
}

guint
sl_task_model_find (SlTaskModel *model, SlId task)
{
  guint n_rows = g_list_model_get_n_items (G_LIST_MODEL (model->rows));

  for (guint i = 0; i < n_rows; i++)
    if (sl_id_list_get_id (model->rows, i) == task)
      return i;
  return GTK_INVALID_LIST_POSITION;
}

SlTaskModel *
sl_task_model_new (SlDocument *document, GtkSorter *sorter)
{
  SlTaskModel *model = g_new0 (SlTaskModel, 1);
  gpointer list;

  model->document = g_object_ref (document);
  model->words = g_new0 (char *, 1);
  model->keys = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  model->tasks = sl_id_store_new ();
  model->filter = GTK_FILTER (gtk_custom_filter_new (passes_filter, model, NULL));
  model->sorter = g_object_ref (sorter);

  list = gtk_filter_list_model_new (G_LIST_MODEL (g_object_ref (model->tasks)), g_object_ref (model->filter));
  list = gtk_sort_list_model_new (list, g_object_ref (sorter));
  model->rows = GTK_SELECTION_MODEL (gtk_multi_selection_new (list));
  g_signal_connect_swapped (model->rows, "selection-changed", G_CALLBACK (rows_selected), model);
  return model;
}

void
sl_task_model_free (SlTaskModel *model)
{
  /* With no rows left, the view's sorters and the filter are never called again. */
  g_signal_handlers_disconnect_by_data (model->rows, model);
  g_list_store_remove_all (model->tasks);

  g_object_unref (model->rows);
  g_object_unref (model->sorter);
  g_object_unref (model->filter);
  g_object_unref (model->tasks);
  g_object_unref (model->document);
  g_hash_table_unref (model->keys);
  g_strfreev (model->words);
  g_free (model);
}
