/* Copying and comparing systems, whole or in the parts that the history keeps. */
#include "model/sl-schema.h"
#include "model/sl-system-private.h"

SlGraph *
sl_graph_copy (const SlGraph *graph)
{
  return sl_record_dup (&sl_graph_schema, graph);
}

void
sl_graph_free (SlGraph *graph)
{
  sl_graph_schema.destroy (graph);
}

gboolean
sl_graph_equal (const SlGraph *a, const SlGraph *b)
{
  return sl_record_equal (&sl_graph_schema, a, b);
}

SlSystem *
sl_system_copy_frame (const SlSystem *system)
{
  SlSystem *copy = sl_system_new (system->unit);

  SL_FOR_ROWS (row, &sl_system_schema)
    if (row->items != &sl_graph_schema)
      sl_row_copy (row, copy, system);
  return copy;
}

gboolean
sl_system_frames_equal (const SlSystem *a, const SlSystem *b)
{
  SL_FOR_ROWS (row, &sl_system_schema)
    if (row->items != &sl_graph_schema && !sl_row_equal (row, a, b))
      return FALSE;
  return TRUE;
}

static void
enter_all (SlSystem *system, const SlSchema *schema, gpointer record)
{
  SL_FOR_ROWS (row, schema)
    for (guint i = 0; row->type == SL_ROW_THINGS && i < sl_row_count (row, record); i++)
      {
        gpointer thing = sl_row_item (row, record, i);

        sl_system_enter (system, row->items->kind, *(SlId *) thing, thing);
        enter_all (system, row->items, thing);
      }
}

void
sl_system_reindex (SlSystem *system)
{
  enter_all (system, &sl_system_schema, system);
}

SlSystem *
sl_system_copy (const SlSystem *system)
{
  SlSystem *copy = sl_system_copy_frame (system);

  for (guint i = 0; i < system->graphs->len; i++)
    g_ptr_array_add (copy->graphs, sl_graph_copy (system->graphs->pdata[i]));
  sl_system_reserve_ids (copy, sl_system_id_limit (system));
  sl_system_reindex (copy);
  return copy;
}

gboolean
sl_system_equal (const SlSystem *a, const SlSystem *b)
{
  return sl_record_equal (&sl_system_schema, a, b);
}
