/* Cause-effect chains, each in a row of its own. */
#include "formats/table/sl-table-import.h"

static SlId
find_step (SlTableImport *self, const SlTableRow *row, const char *graph_name, const char *name)
{
  const SlGraph *graph = sl_table_import_find (self, SL_KIND_GRAPH, *graph_name ? graph_name : name);
  const SlTask *task = graph ? sl_graph_find_task (graph, name) : NULL;

  if (task == NULL)
    sl_importer_fail (self->importer, row->line, _ ("There is no task named “%s”."), name);
  return task ? task->id : 0;
}

static void
read_chain (SlTableImport *self, const SlTableRow *row, const char *name)
{
  const char *graph_list = sl_table_get (self->table, row, SL_COLUMN_STEP_GRAPHS);
  const char *task_list = sl_table_get (self->table, row, SL_COLUMN_STEP_TASKS);
  g_autoptr (GPtrArray) graphs = sl_table_split_list (graph_list ? graph_list : "", TRUE);
  g_autoptr (GPtrArray) tasks = sl_table_split_list (task_list ? task_list : "", TRUE);
  SlChain *chain = self->pasting ? sl_system_find_chain (self->importer->system, name) : NULL;

  if (sl_table_import_entry_of (self, row))
    {
      sl_importer_fail (self->importer, row->line,
                        _ ("A chain needs a row of its own, with its tasks under “%s”."),
                        sl_column_get_label (SL_COLUMN_STEP_TASKS));
      return;
    }
  chain = chain ? chain : sl_importer_add_chain (self->importer, name);
  g_array_set_size (chain->steps, 0);
  for (guint i = 0; i < tasks->len && !self->importer->error; i++)
    {
      const char *task = tasks->pdata[i];
      SlId step = *task ? find_step (self, row, i < graphs->len ? graphs->pdata[i] : "", task) : 0;

      g_array_append_val (chain->steps, step);
    }
  sl_table_import_time (self, row, SL_COLUMN_MAX_REACTION, &chain->limits[SL_LATENCY_REACTION]);
  sl_table_import_time (self, row, SL_COLUMN_MAX_AGE, &chain->limits[SL_LATENCY_AGE]);
  sl_table_import_text (self, row, SL_COLUMN_DESCRIPTION, &chain->description);
  sl_table_import_text (self, row, SL_COLUMN_REQUIREMENT, &chain->requirement);
}

void
sl_table_import_chains (SlTableImport *self)
{
  for (guint r = 0; r < self->table->rows->len; r++)
    {
      const SlTableRow *row = self->table->rows->pdata[r];
      const char *name = sl_table_import_cell (self, row, SL_COLUMN_CHAIN);

      if (name)
        read_chain (self, row, name);
      else if (sl_table_import_cell (self, row, SL_COLUMN_MAX_REACTION) ||
               sl_table_import_cell (self, row, SL_COLUMN_MAX_AGE))
        sl_importer_omit (self->importer, row->line,
                          N_ ("A limit on reaction or age that names no chain is left out."));
    }
}
