/* Making and copying snapshots. The schema says which fields are copied as they are. */
#include "model/sl-snapshot-private.h"

#include <stdlib.h>
#include <string.h>

#include "model/sl-can.h"
#include "model/sl-error.h"
#include "model/sl-problem.h"
#include "model/sl-schema.h"
#include "model/sl-slots.h"

static void
clear_shared (gpointer data)
{
  SlSnapshotShared *shared = data;

  g_string_chunk_free (shared->names);
  sl_topology_free (shared->topology);
  g_free (shared->delays);
  g_free (shared->steps);
  g_free (shared->clocks);
  g_free (shared->resources);
}

static void
clear_snapshot (gpointer data)
{
  SlSnapshotPrivate *self = data;

  g_free (self->public.pes);
  g_free (self->public.graphs);
  g_free (self->public.tasks);
  g_free (self->public.chains);
  g_free (self->by_pe);
  g_free (self->slots);
  g_free (self->sections);
  g_atomic_rc_box_release_full (self->shared, clear_shared);
}

static gboolean
check_complete (const SlSystem *system, GError **error)
{
  g_autoptr (GPtrArray) problems = sl_system_check_complete (system);
  g_autoptr (GString) text = NULL;

  if (problems->len == 0)
    return TRUE;
  text = g_string_new (NULL);
  for (guint i = 0; i < problems->len; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? "\n" : "", ((SlProblem *) problems->pdata[i])->message);
  return sl_fail (error, SL_ERROR_INCOMPLETE, "%s", text->str);
}

static void
snap (const SlSnapshotShared *shared, const SlSchema *schema, gpointer to, gconstpointer from)
{
  SL_FOR_ROWS (row, schema)
    if (row->flags & SL_ROW_NAME)
      {
        SlSnapshotNamed *named = to;

        named->id = *(const SlId *) from;
        named->name = g_string_chunk_insert (shared->names, SL_ROW_FIELD (char *, row, from));
      }
    else if (!(row->flags & SL_ROW_SNAPPED))
      continue;
    else if (row->type == SL_ROW_REFERENCE)
      G_STRUCT_MEMBER (int, to, row->snapshot_offset) =
          shared->topology->number[SL_ROW_FIELD (SlId, row, from)];
    else if (row->type == SL_ROW_INTEGER || sl_row_is_time (row))
      G_STRUCT_MEMBER (gint64, to, row->snapshot_offset) = SL_ROW_FIELD (gint64, row, from);
    else
      G_STRUCT_MEMBER (int, to, row->snapshot_offset) = SL_ROW_FIELD (int, row, from);
}

static gpointer
snap_all (const SlSnapshotShared *shared, const SlSchema *schema, const GPtrArray *things, gsize size, int *n)
{
  char *array = g_malloc0_n (things->len, size);

  *n = (int) things->len;
  for (guint i = 0; i < things->len; i++)
    snap (shared, schema, array + i * size, things->pdata[i]);
  return array;
}

static void
lower_pes (SlSnapshotPrivate *self, const SlSystem *system)
{
  gsize room = 1;

  for (guint p = 0; p < system->pes->len; p++)
    room += ((SlPe *) system->pes->pdata[p])->slots->len;
  self->slots = g_new0 (SlSlot, room);
  for (int p = 0; p < self->public.n_pes; p++)
    {
      const SlPe *original = system->pes->pdata[p];
      SlSnapshotPe *pe = &self->public.pes[p];

      pe->arbitration = sl_can_bit_time (original, system->unit);
      pe->slots = self->slots + self->n_slots;
      for (guint i = 0; i < original->slots->len; i++)
        snap (self->shared, &sl_slot_schema, &pe->slots[i], &g_array_index (original->slots, SlSlot, i));
      pe->n_slots = sl_slots_join (pe->slots, (int) original->slots->len, pe->cycle);
      if (pe->n_slots == 0 || pe->slots[0].length == pe->cycle)
        {
          pe->cycle = pe->n_slots = 0;
          pe->clock = -1;
        }
      self->n_slots += pe->n_slots;
    }
}

static void
lower_graph (SlSnapshotPrivate *self, const SlGraph *original, SlSnapshotGraph *graph)
{
  const SlTopology *topology = self->shared->topology;

  graph->deadline = sl_graph_deadline (original);
  graph->overstated = original->overstated != NULL;
  graph->first_task = topology->number[((SlTask *) original->tasks->pdata[0])->id];
  graph->n_tasks = (int) original->tasks->len;
  graph->order = topology->order + graph->first_task;
}

/* The topology lists each task's predecessors in the order of their edges. */
static void
lower_delays (SlSnapshotPrivate *self, const SlSystem *system)
{
  const SlTopology *topology = self->shared->topology;
  g_autofree int *next = g_memdup2 (topology->predecessors.first, topology->n_tasks * sizeof (int));

  self->shared->delays = g_new0 (SlEdgeDelay, topology->predecessors.first[topology->n_tasks] + 1);
  for (guint g = 0; g < system->graphs->len; g++)
    {
      const GPtrArray *edges = ((SlGraph *) system->graphs->pdata[g])->edges;

      for (guint e = 0; e < edges->len; e++)
        snap (self->shared, &sl_edge_schema,
              &self->shared->delays[next[topology->number[((SlEdge *) edges->pdata[e])->to]]++],
              edges->pdata[e]);
    }
}

static void
lower_task (SlSnapshotPrivate *self, const SlSystem *system, int t)
{
  const SlTopology *topology = self->shared->topology;
  const SlNeighbours *before = &topology->predecessors, *after = &topology->successors;
  const SlTask *original = topology->tasks[t];
  SlSnapshotTask *task = &self->public.tasks[t];

  snap (self->shared, &sl_task_schema, task, original);
  sl_can_task_priority (system, original, &task->priority);
  task->overstated = original->overstated != NULL;
  task->n_predecessors = before->first[t + 1] - before->first[t];
  task->n_successors = after->first[t + 1] - after->first[t];
  task->predecessors = before->items + before->first[t];
  task->successors = after->items + after->first[t];
  task->delays = self->shared->delays + before->first[t];
  task->n_sections = (int) original->sections->len;
  task->sections = self->sections + self->n_sections;
  self->n_sections += task->n_sections;
  for (int i = 0; i < task->n_sections; i++)
    {
      SlSnapshotSection *section = &task->sections[i];

      snap (self->shared, &sl_section_schema, section, &g_array_index (original->sections, SlSection, i));
      section->protocol =
          section->resource < 0 ? SL_PROTOCOL_CEILING : self->public.resources[section->resource].protocol;
    }
}

static void
lower_tasks (SlSnapshotPrivate *self, const SlSystem *system)
{
  const SlTopology *topology = self->shared->topology;
  gsize room = 1;

  for (int t = 0; t < topology->n_tasks; t++)
    room += topology->tasks[t]->sections->len;
  self->sections = g_new0 (SlSnapshotSection, room);
  self->public.n_tasks = topology->n_tasks;
  self->public.tasks = g_new0 (SlSnapshotTask, topology->n_tasks);
  self->by_pe = g_new (int, topology->n_tasks);
  for (int t = 0; t < topology->n_tasks; t++)
    lower_task (self, system, t);
}

static void
lower_chains (SlSnapshotPrivate *self, const SlSystem *system)
{
  gsize room = 0;
  int *next;

  for (guint c = 0; c < system->chains->len; c++)
    room += ((SlChain *) system->chains->pdata[c])->steps->len;
  next = self->shared->steps = g_new (int, room + 1);
  for (int c = 0; c < self->public.n_chains; c++)
    {
      const GArray *steps = ((SlChain *) system->chains->pdata[c])->steps;

      self->public.chains[c].steps = next;
      self->public.chains[c].n_steps = (int) steps->len;
      for (guint i = 0; i < steps->len; i++)
        *next++ = self->shared->topology->number[g_array_index (steps, SlId, i)];
    }
}

SlSnapshot *
sl_snapshot_new (const SlSystem *system, guint64 revision, GError **error)
{
  SlSnapshotPrivate *self;
  SlSnapshot *snapshot;
  SlSnapshotShared *shared;

  if (!check_complete (system, error))
    return NULL;
  shared = g_atomic_rc_box_new (SlSnapshotShared);
  *shared =
      (SlSnapshotShared){ g_string_chunk_new (4096), sl_topology_new (system), sl_system_id_limit (system) };
  self = g_atomic_rc_box_new0 (SlSnapshotPrivate);
  self->shared = shared;

  snapshot = &self->public;
  snapshot->revision = revision;
  snapshot->unit = system->unit;
  snapshot->clocks = shared->clocks =
      snap_all (shared, &sl_clock_schema, system->clocks, sizeof (SlSnapshotClock), &snapshot->n_clocks);
  snapshot->resources = shared->resources = snap_all (shared, &sl_resource_schema, system->resources,
                                                      sizeof (SlSnapshotResource), &snapshot->n_resources);
  snapshot->pes = snap_all (shared, &sl_pe_schema, system->pes, sizeof (SlSnapshotPe), &snapshot->n_pes);
  snapshot->graphs =
      snap_all (shared, &sl_graph_schema, system->graphs, sizeof (SlSnapshotGraph), &snapshot->n_graphs);
  snapshot->chains =
      snap_all (shared, &sl_chain_schema, system->chains, sizeof (SlSnapshotChain), &snapshot->n_chains);
  lower_pes (self, system);
  for (int g = 0; g < snapshot->n_graphs; g++)
    lower_graph (self, system->graphs->pdata[g], &snapshot->graphs[g]);
  lower_delays (self, system);
  lower_tasks (self, system);
  lower_chains (self, system);

  /* The snapshot outlives the system. */
  g_clear_pointer (&shared->topology->tasks, g_free);
  sl_snapshot_sort (snapshot);
  return snapshot;
}

SlSnapshot *
sl_snapshot_ref (const SlSnapshot *snapshot)
{
  return g_atomic_rc_box_acquire ((SlSnapshot *) snapshot);
}

void
sl_snapshot_unref (SlSnapshot *snapshot)
{
  g_atomic_rc_box_release_full (snapshot, clear_snapshot);
}

SlSnapshot *
sl_snapshot_copy (const SlSnapshot *snapshot)
{
  const SlSnapshotPrivate *original = (const SlSnapshotPrivate *) snapshot;
  SlSnapshotPrivate *self = g_atomic_rc_box_dup (sizeof *self, (SlSnapshotPrivate *) snapshot);

  self->shared = g_atomic_rc_box_acquire (original->shared);
  self->by_pe = g_memdup2 (original->by_pe, snapshot->n_tasks * sizeof (int));
  self->slots = g_memdup2 (original->slots, (self->n_slots + 1) * sizeof (SlSlot));
  self->sections = g_memdup2 (original->sections, (self->n_sections + 1) * sizeof (SlSnapshotSection));
  self->public.pes = g_memdup2 (snapshot->pes, snapshot->n_pes * sizeof (SlSnapshotPe));
  self->public.graphs = g_memdup2 (snapshot->graphs, snapshot->n_graphs * sizeof (SlSnapshotGraph));
  self->public.tasks = g_memdup2 (snapshot->tasks, snapshot->n_tasks * sizeof (SlSnapshotTask));
  self->public.chains = g_memdup2 (snapshot->chains, snapshot->n_chains * sizeof (SlSnapshotChain));
  for (int p = 0; p < snapshot->n_pes; p++)
    {
      self->public.pes[p].tasks = self->by_pe + (snapshot->pes[p].tasks - original->by_pe);
      self->public.pes[p].slots = self->slots + (snapshot->pes[p].slots - original->slots);
    }
  for (int t = 0; t < snapshot->n_tasks; t++)
    self->public.tasks[t].sections = self->sections + (snapshot->tasks[t].sections - original->sections);
  return &self->public;
}

static int
find (const SlSnapshot *snapshot, SlId id, gconstpointer things, gsize size, int count)
{
  const SlSnapshotShared *shared = ((const SlSnapshotPrivate *) snapshot)->shared;
  int i = id < shared->id_limit ? shared->topology->number[id] : -1;

  return i >= 0 && i < count && *(const SlId *) ((const char *) things + i * size) == id ? i : -1;
}

#define DEFINE_FIND(thing, list)                                                                             \
  int sl_snapshot_find_##thing (const SlSnapshot *snapshot, SlId id)                                         \
  {                                                                                                          \
    return find (snapshot, id, snapshot->list, sizeof *snapshot->list, snapshot->n_##list);                  \
  }

DEFINE_FIND (pe, pes)
DEFINE_FIND (graph, graphs)
DEFINE_FIND (task, tasks)
DEFINE_FIND (clock, clocks)
DEFINE_FIND (resource, resources)
DEFINE_FIND (chain, chains)

double
sl_snapshot_load (const SlSnapshot *snapshot, int p)
{
  const SlSnapshotPe *pe = &snapshot->pes[p];
  long double load = 0, supply = 0;

  for (int i = 0; i < pe->n_tasks; i++)
    load += (long double) sl_snapshot_cost (snapshot, pe->tasks[i]) /
            snapshot->graphs[snapshot->tasks[pe->tasks[i]].graph].period;
  for (int i = 0; i < pe->n_slots; i++)
    supply += pe->slots[i].length;
  return (double) (pe->n_slots > 0 ? load * pe->cycle / supply : load);
}

SlFeatures
sl_snapshot_task_features (const SlSnapshot *snapshot, int t)
{
  const SlSnapshotTask *task = &snapshot->tasks[t];
  SlFeatures features = 0;
  const struct
  {
    const SlSchema *schema;
    gconstpointer record;
  } parts[] = { { &sl_task_schema, task },
                { &sl_graph_schema, &snapshot->graphs[task->graph] },
                { &sl_pe_schema, &snapshot->pes[task->pe] } };

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    SL_FOR_ROWS (row, parts[i].schema)
      if (row->flags & SL_ROW_SNAPPED && (row->feature || row->choices))
        {
          gint64 value = sl_row_load (row, (const char *) parts[i].record + row->snapshot_offset);

          if (value != (row->type == SL_ROW_REFERENCE ? -1 : row->fallback))
            features |= row->feature | (row->choices ? row->choices[value].feature : 0);
        }
  for (int i = 0; i < task->n_sections; i++)
    features |= sl_protocol_feature (task->sections[i].protocol);
  for (int i = 0; i < task->n_predecessors; i++)
    features |= task->delays[i].max_delay > 0 ? SL_FEATURE_DELAY : 0;
  return features;
}

SlFeatures
sl_snapshot_features (const SlSnapshot *snapshot)
{
  SlFeatures features = snapshot->n_chains > 0 ? SL_FEATURE_CHAIN : 0;

  for (int t = 0; t < snapshot->n_tasks; t++)
    features |= sl_snapshot_task_features (snapshot, t);
  return features;
}
