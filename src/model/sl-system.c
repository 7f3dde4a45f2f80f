/* Making, finding and freeing things. */
#include "model/sl-schema.h"
#include "model/sl-system-private.h"

SlSystem *
sl_system_new (SlUnit unit)
{
  SlSystem *system = g_new0 (SlSystem, 1);

  sl_record_init (&sl_system_schema, system);
  system->unit = unit;
  system->index = g_new0 (SlSystemIndex, 1);
  system->index->entries = g_array_new (FALSE, TRUE, sizeof (SlIndexEntry));
  system->index->item_lines = g_array_new (FALSE, FALSE, sizeof (int));
  sl_system_reserve_ids (system, 1);
  return system;
}

void
sl_system_free (SlSystem *system)
{
  if (!system)
    return;
  sl_record_clear (&sl_system_schema, system);
  g_array_unref (system->index->entries);
  g_array_unref (system->index->item_lines);
  g_free (system->index);
  g_free (system);
}

SlId
sl_system_id_limit (const SlSystem *system)
{
  return system->index->entries->len;
}

void
sl_system_reserve_ids (SlSystem *system, SlId limit)
{
  if (limit > sl_system_id_limit (system))
    g_array_set_size (system->index->entries, limit);
}

void
sl_system_enter (SlSystem *system, SlKind kind, SlId id, gpointer thing)
{
  sl_system_reserve_ids (system, id + 1);
  *sl_system_entry (system, id) = (SlIndexEntry){ thing, kind, 0 };
}

gpointer
sl_system_add_to (SlSystem *system, gpointer owner, const SlSchemaRow *row)
{
  SlId *thing = g_malloc0 (row->items->size);

  *thing = sl_system_id_limit (system);
  sl_record_init (row->items, thing);
  if (row->items->kind == SL_KIND_TASK)
    ((SlTask *) thing)->graph = ((SlGraph *) owner)->id;
  sl_system_enter (system, row->items->kind, *thing, thing);
  g_ptr_array_add (SL_ROW_FIELD (GPtrArray *, row, owner), thing);
  return thing;
}

static gboolean
is_in_graph (SlKind kind)
{
  return kind == SL_KIND_TASK || kind == SL_KIND_EDGE;
}

static const SlSchemaRow *
list_row (SlKind kind)
{
  const SlSchemaRow *row = (is_in_graph (kind) ? &sl_graph_schema : &sl_system_schema)->rows;

  while (row->items != sl_schema_of (kind))
    row++;
  return row;
}

gpointer
sl_system_add (SlSystem *system, SlKind kind, SlGraph *graph)
{
  return sl_system_add_to (system, is_in_graph (kind) ? (gpointer) graph : system, list_row (kind));
}

GPtrArray *
sl_system_list (const SlSystem *system, SlKind kind, const SlGraph *graph)
{
  return SL_ROW_FIELD (GPtrArray *, list_row (kind), is_in_graph (kind) ? (gconstpointer) graph : system);
}

static gpointer
add_named (SlSystem *system, SlKind kind, SlGraph *graph, const char *name)
{
  SlId *thing = sl_system_add (system, kind, graph);

  *sl_system_name_field (system, *thing) = g_strdup (name);
  return thing;
}

SlPe *
sl_system_add_pe (SlSystem *system, const char *name, gboolean bus)
{
  SlPe *pe = add_named (system, SL_KIND_PE, NULL, name);

  pe->bus = !!bus;
  pe->policy = bus ? SL_POLICY_NON_PREEMPTIVE : SL_POLICY_PREEMPTIVE;
  return pe;
}

SlClock *
sl_system_add_clock (SlSystem *system, const char *name)
{
  return add_named (system, SL_KIND_CLOCK, NULL, name);
}

SlResource *
sl_system_add_resource (SlSystem *system, const char *name, SlProtocol protocol)
{
  SlResource *resource = add_named (system, SL_KIND_RESOURCE, NULL, name);

  resource->protocol = protocol;
  return resource;
}

SlChain *
sl_system_add_chain (SlSystem *system, const char *name)
{
  return add_named (system, SL_KIND_CHAIN, NULL, name);
}

static SlEdge *
add_connection (SlSystem *system, SlKind kind, SlGraph *graph, SlId from, SlId to)
{
  SlEdge *connection = sl_system_add (system, kind, graph);

  connection->from = from;
  connection->to = to;
  return connection;
}

SlLink *
sl_system_add_link (SlSystem *system, SlId from, SlId to)
{
  return add_connection (system, SL_KIND_LINK, NULL, from, to);
}

SlGraph *
sl_system_add_graph (SlSystem *system, const char *name, SlTime period)
{
  SlGraph *graph = add_named (system, SL_KIND_GRAPH, NULL, name);

  graph->period = period;
  return graph;
}

SlTask *
sl_system_add_task (SlSystem *system, SlGraph *graph, const char *name)
{
  return add_named (system, SL_KIND_TASK, graph, name);
}

SlEdge *
sl_system_add_edge (SlSystem *system, SlGraph *graph, SlId from, SlId to)
{
  return add_connection (system, SL_KIND_EDGE, graph, from, to);
}

SlNote *
sl_system_add_note (SlSystem *system, const char *text)
{
  SlNote *note = sl_system_add (system, SL_KIND_NOTE, NULL);

  note->text = g_strdup (text);
  return note;
}

SlFigure *
sl_system_add_figure (SlSystem *system, const char *name, SlId graph)
{
  SlFigure *figure = add_named (system, SL_KIND_FIGURE, NULL, name);

  figure->graph = graph;
  return figure;
}

SlFigureInstance *
sl_figure_add_instance (SlFigure *figure, SlId graph, SlTime activation, SlTime jitter)
{
  SlFigureInstance instance = { graph, activation, jitter };

  sl_record_init (&sl_instance_schema, &instance);
  g_array_append_val (figure->instances, instance);
  return &g_array_index (figure->instances, SlFigureInstance, figure->instances->len - 1);
}

void
sl_task_add_section (SlTask *task, SlId resource, SlTime length, gint64 count)
{
  g_array_append_val (task->sections, ((SlSection){ resource, length, count }));
}

int
sl_system_get_line (const SlSystem *system, SlId id)
{
  return id < sl_system_id_limit (system) ? sl_system_entry (system, id)->line : 0;
}

void
sl_system_set_line (SlSystem *system, SlId id, int line)
{
  g_return_if_fail (id < sl_system_id_limit (system));
  sl_system_entry (system, id)->line = line;
}

int
sl_system_get_item_line (const SlSystem *system, SlId id, guint item)
{
  const SlIndexEntry *entry = id < sl_system_id_limit (system) ? sl_system_entry (system, id) : NULL;

  if (!entry || item >= entry->n_items)
    return sl_system_get_line (system, id);
  return g_array_index (system->index->item_lines, int, entry->first_item + item);
}

void
sl_system_add_item_line (SlSystem *system, SlId id, int line)
{
  SlIndexEntry *entry = sl_system_entry (system, id);

  if (entry->n_items++ == 0)
    entry->first_item = system->index->item_lines->len;
  g_array_append_val (system->index->item_lines, line);
}

SlKind
sl_system_kind_of (const SlSystem *system, SlId id)
{
  return id < sl_system_id_limit (system) ? sl_system_entry (system, id)->kind : SL_KIND_NONE;
}

static gpointer
get (const SlSystem *system, SlId id, SlKind kind)
{
  return sl_system_kind_of (system, id) == kind ? sl_system_entry (system, id)->thing : NULL;
}

SlPe *
sl_system_get_pe (const SlSystem *system, SlId id)
{
  return get (system, id, SL_KIND_PE);
}

gpointer
sl_system_get (const SlSystem *system, SlId id)
{
  if (id == 0)
    return (gpointer) system;
  return id < sl_system_id_limit (system) ? sl_system_entry (system, id)->thing : NULL;
}

SlClock *
sl_system_get_clock (const SlSystem *system, SlId id)
{
  return get (system, id, SL_KIND_CLOCK);
}

SlResource *
sl_system_get_resource (const SlSystem *system, SlId id)
{
  return get (system, id, SL_KIND_RESOURCE);
}

SlChain *
sl_system_get_chain (const SlSystem *system, SlId id)
{
  return get (system, id, SL_KIND_CHAIN);
}

SlLink *
sl_system_get_link (const SlSystem *system, SlId id)
{
  return get (system, id, SL_KIND_LINK);
}

SlGraph *
sl_system_get_graph (const SlSystem *system, SlId id)
{
  return get (system, id, SL_KIND_GRAPH);
}

SlTask *
sl_system_get_task (const SlSystem *system, SlId id)
{
  return get (system, id, SL_KIND_TASK);
}

SlEdge *
sl_system_get_edge (const SlSystem *system, SlId id)
{
  return get (system, id, SL_KIND_EDGE);
}

SlNote *
sl_system_get_note (const SlSystem *system, SlId id)
{
  return get (system, id, SL_KIND_NOTE);
}

SlFigure *
sl_system_get_figure (const SlSystem *system, SlId id)
{
  return get (system, id, SL_KIND_FIGURE);
}

static gpointer
find (const GPtrArray *things, glong name_offset, const char *name)
{
  for (guint i = 0; i < things->len; i++)
    if (g_strcmp0 (G_STRUCT_MEMBER (char *, things->pdata[i], name_offset), name) == 0)
      return things->pdata[i];
  return NULL;
}

SlPe *
sl_system_find_pe (const SlSystem *system, const char *name)
{
  return find (system->pes, G_STRUCT_OFFSET (SlPe, name), name);
}

SlClock *
sl_system_find_clock (const SlSystem *system, const char *name)
{
  return find (system->clocks, G_STRUCT_OFFSET (SlClock, name), name);
}

SlResource *
sl_system_find_resource (const SlSystem *system, const char *name)
{
  return find (system->resources, G_STRUCT_OFFSET (SlResource, name), name);
}

SlChain *
sl_system_find_chain (const SlSystem *system, const char *name)
{
  return find (system->chains, G_STRUCT_OFFSET (SlChain, name), name);
}

SlGraph *
sl_system_find_graph (const SlSystem *system, const char *name)
{
  return find (system->graphs, G_STRUCT_OFFSET (SlGraph, name), name);
}

SlTask *
sl_graph_find_task (const SlGraph *graph, const char *name)
{
  return find (graph->tasks, G_STRUCT_OFFSET (SlTask, name), name);
}

SlEdge *
sl_find_connection (const GPtrArray *connections, SlId from, SlId to)
{
  for (guint i = 0; i < connections->len; i++)
    {
      SlEdge *edge = connections->pdata[i];

      if (edge->from == from && edge->to == to)
        return edge;
    }
  return NULL;
}

static int
compare_ranks (gconstpointer first, gconstpointer second)
{
  const SlTask *a = *(SlTask *const *) first, *b = *(SlTask *const *) second;

  if (a->pe != b->pe)
    return a->pe < b->pe ? -1 : 1;
  return (a->priority < b->priority) - (a->priority > b->priority);
}

GPtrArray *
sl_system_rank_tasks (const SlSystem *system, SlId pe)
{
  GPtrArray *tasks = g_ptr_array_new ();

  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      for (guint t = 0; t < graph->tasks->len; t++)
        {
          SlTask *task = graph->tasks->pdata[t];

          if (pe ? task->pe == pe : sl_system_get_pe (system, task->pe) != NULL)
            g_ptr_array_add (tasks, task);
        }
    }
  g_ptr_array_sort (tasks, compare_ranks);
  return tasks;
}

const char *
sl_system_get_name (const SlSystem *system, SlId id)
{
  char **name = sl_system_name_field (system, id);

  return name ? *name : NULL;
}

char **
sl_system_name_field (const SlSystem *system, SlId id)
{
  const SlSchemaRow *first = sl_schema_of (sl_system_kind_of (system, id))->rows;

  return first->flags & SL_ROW_NAME ? &SL_ROW_FIELD (char *, first, sl_system_entry (system, id)->thing)
                                    : NULL;
}
