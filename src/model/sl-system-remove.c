/* Removing and moving things. What must go is first struck from the index, and then one sweep frees
 * it and every reference to it. */
#include <string.h>

#include "model/sl-schema.h"
#include "model/sl-system-private.h"

static gboolean
exists (const SlSystem *system, SlId id)
{
  return sl_system_kind_of (system, id) != SL_KIND_NONE;
}

static void
strike (SlSystem *system, SlId id)
{
  if (exists (system, id))
    *sl_system_entry (system, id) = (SlIndexEntry){ 0 };
}

static SlId
graph_of (const SlSystem *system, SlId id)
{
  const SlTask *task = sl_system_get_task (system, id);

  return task ? task->graph : 0;
}

static gboolean sweep_record (SlSystem *system, const SlSchema *schema, gpointer record, SlId graph);

/* Frees what must go, closes gaps, and keeps the order of the rest. */
static void
sweep_things (SlSystem *system, const SlSchema *schema, GPtrArray *things, SlId graph)
{
  guint kept = 0;

  for (guint i = 0; i < things->len; i++)
    {
      SlId *thing = things->pdata[i];

      if (thing && !sweep_record (system, schema, thing, graph))
        strike (system, *thing);
      if (thing && exists (system, *thing))
        {
          things->pdata[i] = things->pdata[kept];
          things->pdata[kept++] = thing;
        }
    }
  g_ptr_array_set_size (things, (int) kept);
}

static void
sweep_items (SlSystem *system, const SlSchema *schema, GArray *items, SlId graph)
{
  guint kept = 0, n = items->len;

  for (guint i = 0; i < n; i++)
    {
      char *item = items->data + i * schema->size;

      if (sweep_record (system, schema, item, graph))
        memmove (items->data + kept++ * schema->size, item, schema->size);
      else if (schema->destroy)
        schema->destroy (item);
    }
  if (kept == n)
    return;

  /* What is left behind them has been moved or freed already. */
  memset (items->data + kept * schema->size, 0, (n - kept) * schema->size);
  g_array_set_size (items, kept);
}

/* Whether the record stays. A task that is named without its graph must be one of @graph. */
static gboolean
sweep_record (SlSystem *system, const SlSchema *schema, gpointer record, SlId graph)
{
  gboolean stays = TRUE;

  if (schema == &sl_graph_schema)
    graph = ((SlGraph *) record)->id;
  else if (schema == &sl_instance_schema)
    graph = ((SlFigureInstance *) record)->graph;
  SL_FOR_ROWS (row, schema)
    if (row->type == SL_ROW_THINGS)
      sweep_things (system, row->items, SL_ROW_FIELD (GPtrArray *, row, record), graph);
    else if (row->type == SL_ROW_ITEMS)
      sweep_items (system, row->items, SL_ROW_FIELD (GArray *, row, record), graph);
    else if (row->type == SL_ROW_REFERENCE && !sl_row_is_default (row, record))
      {
        SlId *id = &SL_ROW_FIELD (SlId, row, record);
        gboolean local = row->target == SL_KIND_TASK && !(row->flags & SL_ROW_QUALIFIED);

        if (exists (system, *id) && (!local || graph_of (system, *id) == graph))
          continue;
        *id = 0;
        stays &= !(row->flags & SL_ROW_VITAL);

        /* An unknown phase covers every offset. */
        if (schema == &sl_graph_schema && row->target == SL_KIND_CLOCK)
          ((SlGraph *) record)->offset = 0;
      }
  return stays;
}

/* Only things of later rows refer to those that a sweep strikes, so one is enough. */
static void
sweep (SlSystem *system)
{
  sweep_record (system, &sl_system_schema, system, 0);
}

void
sl_system_remove_many (SlSystem *system, const SlId *ids, guint n_ids)
{
  for (guint i = 0; i < n_ids; i++)
    strike (system, ids[i]);
  sweep (system);
}

void
sl_system_remove (SlSystem *system, SlId id)
{
  sl_system_remove_many (system, &id, 1);
}

static void
hand_over (GPtrArray *from, guint i, GPtrArray *to)
{
  g_ptr_array_add (to, g_steal_pointer (&from->pdata[i]));
}

void
sl_system_move_tasks (SlSystem *system, const SlId *tasks, guint n_tasks, SlGraph *graph)
{
  for (guint i = 0; i < n_tasks; i++)
    {
      SlTask *task = sl_system_get_task (system, tasks[i]);

      if (task)
        task->graph = graph->id;
    }
  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *source = system->graphs->pdata[g];

      if (source == graph)
        continue;
      for (guint i = 0; i < source->tasks->len; i++)
        if (((SlTask *) source->tasks->pdata[i])->graph == graph->id)
          hand_over (source->tasks, i, graph->tasks);
      for (guint i = 0; i < source->edges->len; i++)
        if (graph_of (system, ((SlEdge *) source->edges->pdata[i])->from) == graph->id)
          hand_over (source->edges, i, graph->edges);
    }
  sweep (system);
}
