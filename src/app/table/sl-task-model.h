/* The rows of the task table: the document's tasks, filtered and sorted, with a selection that
 * follows the document's and leads it. */
#pragma once

#include "app/table/sl-task-columns.h"

typedef struct _SlTaskModel SlTaskModel;

/* @sorter is the view's, which consults the sorters of its columns. */
SlTaskModel *sl_task_model_new (SlDocument *document, GtkSorter *sorter);
void sl_task_model_free (SlTaskModel *model);

/* Its items are those of sl_id_store_new(). */
GtkSelectionModel *sl_task_model_get_rows (SlTaskModel *model);
guint sl_task_model_count_tasks (SlTaskModel *model);
/* GTK_INVALID_LIST_POSITION where @task is not shown. */
guint sl_task_model_find (SlTaskModel *model, SlId task);

GtkSorter *sl_task_model_new_sorter (SlTaskModel *model, const SlTaskColumn *column);
/* Shows the tasks that match each word of @text: see sl-matching.h. */
void sl_task_model_set_filter (SlTaskModel *model, const char *text);

/* Takes over the document's tasks. With @rearrange, those that stay are filtered and sorted again. */
void sl_task_model_update (SlTaskModel *model, gboolean rearrange);
void sl_task_model_update_selection (SlTaskModel *model);
