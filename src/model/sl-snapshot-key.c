/* All that a result rests on, as a list of numbers. Equality, caches and the common divisor read it, so
 * that none of them can forget a field. */
#include <string.h>

#include "model/sl-schema.h"
#include "model/sl-snapshot-private.h"

typedef struct
{
  const SlSnapshot *snapshot;
  guint flags; /* of the rows that count */
  GArray *key; /* or NULL */
  SlTime divisor;
  guint n_pending;
  gint64 pending[32]; /* for the key, which takes them much faster together */
} Reading;

static void
flush (Reading *self)
{
  if (self->key)
    g_array_append_vals (self->key, self->pending, self->n_pending);
  self->n_pending = 0;
}

static inline void
add (Reading *self, gint64 value)
{
  if (self->n_pending == G_N_ELEMENTS (self->pending))
    flush (self);
  self->pending[self->n_pending++] = value;
}

static inline void
add_time (Reading *self, SlTime time)
{
  add (self, time);
  if (!self->key && time > 0 && self->divisor != 1)
    self->divisor = sl_time_common_divisor (self->divisor, time);
}

static SlId
id_at (const SlSnapshot *snapshot, SlKind kind, gint64 i)
{
  if (i < 0)
    return 0;
  if (kind == SL_KIND_PE)
    return snapshot->pes[i].id;
  if (kind == SL_KIND_GRAPH)
    return snapshot->graphs[i].id;
  if (kind == SL_KIND_CLOCK)
    return snapshot->clocks[i].id;
  g_assert (kind == SL_KIND_RESOURCE);
  return snapshot->resources[i].id;
}

static void
add_record (Reading *self, const SlSchema *schema, gconstpointer record)
{
  if (schema->rows->flags & SL_ROW_NAME)
    add (self, *(const SlId *) record);
  SL_FOR_ROWS (row, schema)
    if ((row->flags & SL_ROW_SNAPPED) && (row->flags & self->flags))
      {
        gint64 value = sl_row_load (row, (const char *) record + row->snapshot_offset);

        if (sl_row_is_time (row))
          add_time (self, value);
        else
          add (self, row->type == SL_ROW_REFERENCE ? id_at (self->snapshot, row->target, value) : value);
      }
}

static void
add_pe (Reading *self, const SlSnapshotPe *pe)
{
  add_record (self, &sl_pe_schema, pe);
  add_time (self, pe->arbitration);
  add (self, pe->n_slots);
  for (int i = 0; i < pe->n_slots; i++)
    add_record (self, &sl_slot_schema, &pe->slots[i]);
}

static void
add_task (Reading *self, int t)
{
  const SlSnapshot *snapshot = self->snapshot;
  const SlSnapshotTask *task = &snapshot->tasks[t];

  add_record (self, &sl_task_schema, task);
  add_time (self, task->level == SL_LEVEL_EDF ? sl_snapshot_due (snapshot, t) : 0);
  add (self, task->n_predecessors);
  for (int i = 0; i < task->n_predecessors; i++)
    {
      add (self, snapshot->tasks[task->predecessors[i]].id);
      add_record (self, &sl_edge_schema, &task->delays[i]);
    }
  add (self, task->n_sections);
  for (int i = 0; i < task->n_sections; i++)
    {
      add_record (self, &sl_section_schema, &task->sections[i]);
      if (task->sections[i].resource >= 0)
        add_record (self, &sl_resource_schema, &snapshot->resources[task->sections[i].resource]);
    }
}

static void
add_graph (Reading *self, int g)
{
  const SlSnapshot *snapshot = self->snapshot;
  const SlSnapshotGraph *graph = &snapshot->graphs[g];

  add_record (self, &sl_graph_schema, graph);
  add (self, graph->n_tasks);
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      add_task (self, t);
      if (t == graph->first_task || snapshot->tasks[t].pe != snapshot->tasks[t - 1].pe)
        add_pe (self, &snapshot->pes[snapshot->tasks[t].pe]);
    }
}

void
sl_snapshot_append_key (const SlSnapshot *snapshot, int graph, GArray *key)
{
  Reading reading = { snapshot, SL_ROW_TIMING, key };

  add_graph (&reading, graph);
  flush (&reading);
}

SlTime
sl_snapshot_common_divisor (const SlSnapshot *snapshot, int graph, SlTime divisor)
{
  Reading reading = { snapshot, SL_ROW_TIMING, NULL, divisor };

  add_graph (&reading, graph);
  return reading.divisor;
}

static GArray *
read_all (const SlSnapshot *snapshot)
{
  Reading self = { snapshot, SL_ROW_SNAPPED, g_array_new (FALSE, FALSE, sizeof (gint64)) };

  add (&self, snapshot->unit);
  for (int i = 0; i < snapshot->n_clocks; i++)
    add_record (&self, &sl_clock_schema, &snapshot->clocks[i]);
  for (int i = 0; i < snapshot->n_resources; i++)
    add_record (&self, &sl_resource_schema, &snapshot->resources[i]);
  for (int p = 0; p < snapshot->n_pes; p++)
    add_pe (&self, &snapshot->pes[p]);
  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      add_record (&self, &sl_graph_schema, &snapshot->graphs[g]);
      add (&self, snapshot->graphs[g].overstated);
    }
  for (int t = 0; t < snapshot->n_tasks; t++)
    {
      add_task (&self, t);
      add (&self, snapshot->tasks[t].overstated);
    }
  for (int c = 0; c < snapshot->n_chains; c++)
    {
      add_record (&self, &sl_chain_schema, &snapshot->chains[c]);
      add (&self, snapshot->chains[c].n_steps);
      for (int i = 0; i < snapshot->chains[c].n_steps; i++)
        add (&self, snapshot->chains[c].steps[i]);
    }
  flush (&self);
  return self.key;
}

gboolean
sl_snapshot_same_timing (const SlSnapshot *a, const SlSnapshot *b)
{
  g_autoptr (GArray) x = NULL, y = NULL;

  if (a->n_pes != b->n_pes || a->n_graphs != b->n_graphs || a->n_tasks != b->n_tasks ||
      a->n_clocks != b->n_clocks || a->n_resources != b->n_resources || a->n_chains != b->n_chains)
    return FALSE;
  x = read_all (a);
  y = read_all (b);
  return x->len == y->len && memcmp (x->data, y->data, x->len * sizeof (gint64)) == 0;
}

static gboolean
same_names (gconstpointer a, gconstpointer b, gsize size, int n)
{
  for (int i = 0; i < n; i++)
    if (!g_str_equal (G_STRUCT_MEMBER (SlSnapshotNamed, a, i * size).name,
                      G_STRUCT_MEMBER (SlSnapshotNamed, b, i * size).name))
      return FALSE;
  return TRUE;
}

#define SAME_NAMES(list) same_names (a->list, b->list, sizeof *a->list, a->n_##list)

gboolean
sl_snapshot_equal (const SlSnapshot *a, const SlSnapshot *b)
{
  return sl_snapshot_same_timing (a, b) && SAME_NAMES (pes) && SAME_NAMES (graphs) && SAME_NAMES (tasks) &&
         SAME_NAMES (clocks) && SAME_NAMES (resources) && SAME_NAMES (chains);
}
