/* Takes a cluster's numbers from the snapshot. Delays and gaps become tasks. See "Time that passes" in
 * docs/analysis-controllers.md. */
#include "analysis/hpa/prepare/sl-cluster.h"

typedef struct
{
  SlCluster *cluster;
  const SlSnapshot *snapshot;
  GHashTable *pe_numbers; /* of the snapshot's PEs, from 1 */
  GPtrArray *slotted;     /* those that have slots */
  int *sources;           /* for each real task, its index in the snapshot */
  int *edges;             /* the next free place */
  int n_real;
} Reader;

static SlTime
scaled (const Reader *reader, SlTime time)
{
  g_assert (time % reader->cluster->scale == 0);
  return time / reader->cluster->scale;
}

static SlClusterPe *
find_pe (const Reader *reader, const SlSnapshotPe *pe)
{
  return &reader->cluster->pes[GPOINTER_TO_INT (g_hash_table_lookup (reader->pe_numbers, pe)) - 1];
}

static int
count_delays (const SlSnapshotTask *task)
{
  int n = 0;

  for (int p = 0; p < task->n_predecessors; p++)
    n += task->delays[p].max_delay > 0;
  return n;
}

/* Numbers the PEs, and makes room for all that the cluster will have. */
static void
measure (Reader *reader, const int *graphs, int n_graphs)
{
  const SlFeatures harmless = SL_FEATURE_LET | SL_FEATURE_MAX_GAP | SL_FEATURE_PACED | SL_FEATURE_CHAIN;
  const SlSnapshot *snapshot = reader->snapshot;
  SlCluster *cluster = reader->cluster;
  gsize n_tasks = 0, n_edges = 0, n_passive = 0;

  cluster->plain = TRUE;
  for (int g = 0; g < n_graphs; g++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[graphs[g]];

      if (cluster->scale != 1)
        cluster->scale = sl_snapshot_common_divisor (snapshot, graphs[g], cluster->scale);
      n_tasks += graph->n_tasks;
      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        {
          SlSnapshotPe *pe = &snapshot->pes[snapshot->tasks[t].pe];

          n_edges += snapshot->tasks[t].n_predecessors;
          n_passive += count_delays (&snapshot->tasks[t]);
          cluster->plain = cluster->plain && (sl_snapshot_task_features (snapshot, t) & ~harmless) == 0 &&
                           pe->arbitration == 0;
          if (g_hash_table_contains (reader->pe_numbers, pe))
            continue;
          g_hash_table_insert (reader->pe_numbers, pe, GINT_TO_POINTER (++cluster->n_pes));
          if (pe->cycle > 0)
            g_ptr_array_add (reader->slotted, pe);
          n_passive += pe->cycle > 0 ? 2 * (gsize) pe->n_slots : 0;
        }
    }
  cluster->scale = MAX (cluster->scale, 1);
  cluster->pes = sl_cluster_allocate (cluster, cluster->n_pes + n_passive, sizeof (SlClusterPe));
  cluster->graphs = sl_cluster_allocate (cluster, n_graphs + reader->slotted->len, sizeof (SlClusterGraph));
  cluster->tasks = sl_cluster_allocate (cluster, n_tasks + n_passive, sizeof (SlClusterTask));
  reader->edges = sl_cluster_allocate (cluster, n_edges + n_passive, sizeof (int));
  reader->sources = g_new (int, n_tasks);
}

/* Adds it to the last graph. */
static SlClusterTask *
add_task (Reader *reader, SlClusterTaskKind kind, int origin, int pe, int n_predecessors)
{
  SlCluster *cluster = reader->cluster;
  SlClusterTask *task = &cluster->tasks[cluster->n_tasks++];

  *task = (SlClusterTask){ .kind = kind,
                           .origin = origin,
                           .graph = cluster->n_graphs - 1,
                           .pe = pe,
                           .threshold = G_MININT,
                           .n_predecessors = n_predecessors,
                           .predecessors = reader->edges };
  reader->edges += n_predecessors;
  cluster->graphs[task->graph].n_tasks++;
  return task;
}

/* Returns the new task, which follows @before unless that is -1. */
static int
add_delay (Reader *reader, int origin, int before, SlTime least, SlTime most)
{
  SlCluster *cluster = reader->cluster;
  SlClusterTask *delay = add_task (reader, SL_TASK_DELAY, origin, cluster->n_pes, before >= 0);

  cluster->pes[cluster->n_pes++].preemptive = TRUE;
  delay->bcet = least;
  delay->wcet = most;
  if (before >= 0)
    delay->predecessors[0] = before;
  return cluster->n_tasks - 1;
}

static void
read_task (Reader *reader, int t)
{
  const SlSnapshot *snapshot = reader->snapshot;
  const SlSnapshotTask *source = &snapshot->tasks[t];
  const SlSnapshotPe *source_pe = &snapshot->pes[source->pe];
  SlClusterPe *pe = find_pe (reader, source_pe);
  SlClusterTask *task = add_task (reader, SL_TASK_REAL, reader->n_real, (int) (pe - reader->cluster->pes),
                                  source->n_predecessors);

  reader->sources[reader->n_real++] = t;
  task->level = source->level - snapshot->tasks[source_pe->tasks[0]].level;
  task->by_deadline = source->level == SL_LEVEL_EDF;
  task->priority = source->priority;
  task->due = task->by_deadline ? scaled (reader, sl_snapshot_due (snapshot, t)) : 0;
  task->bcet = scaled (reader, source->bcet);
  task->overhead = sl_time_multiply (2, scaled (reader, source_pe->switch_time));
  task->wcet = sl_time_add (scaled (reader, source->wcet), task->overhead);
  task->stated_blocking = scaled (reader, source->blocking);

  if (source->n_predecessors == 1 && source->delays->max_delay == 0 && source_pe->arbitration == 0)
    task->distance = scaled (reader, snapshot->tasks[*source->predecessors].pace);

  pe->preemptive = sl_policy_preempts (source_pe->policy);
  pe->arbitration = pe->preemptive ? 0 : scaled (reader, source_pe->arbitration);
  pe->stated |= task->stated_blocking > 0;
  pe->timed |= task->by_deadline || pe->arbitration > 0;
}

static void
read_graph (Reader *reader, const SlSnapshotGraph *source)
{
  SlCluster *cluster = reader->cluster;
  gboolean clocked =
      source->clock >= 0 && !source->sporadic && scaled (reader, source->period) <= SL_HPA_MAX_TIME;
  int first = cluster->n_tasks, shift = first - source->first_task;

  cluster->graphs[cluster->n_graphs] =
      (SlClusterGraph){ .origin = cluster->n_graphs,
                        .sporadic = source->sporadic,
                        .period = scaled (reader, source->period),
                        .jitter = scaled (reader, source->jitter),
                        .clock = clocked ? source->clock : -1,
                        .offset = clocked ? scaled (reader, source->offset % source->period) : 0,
                        .first = first };
  cluster->n_graphs++;
  for (int t = source->first_task; t < source->first_task + source->n_tasks; t++)
    read_task (reader, t);
  for (int t = source->first_task; t < source->first_task + source->n_tasks; t++)
    for (int p = 0; p < reader->snapshot->tasks[t].n_predecessors; p++)
      {
        const SlEdgeDelay *delay = &reader->snapshot->tasks[t].delays[p];
        int before = reader->snapshot->tasks[t].predecessors[p] + shift;

        if (delay->max_delay > 0)
          before = add_delay (reader, cluster->tasks[t + shift].origin, before,
                              scaled (reader, delay->min_delay), scaled (reader, delay->max_delay));
        cluster->tasks[t + shift].predecessors[p] = before;
      }
}

static const SlTimetable *
read_timetable (Reader *reader, const SlSnapshotPe *source)
{
  SlTimetable *timetable = sl_cluster_allocate (reader->cluster, 1, sizeof (SlTimetable));
  SlSlot *slots = sl_cluster_allocate (reader->cluster, source->n_slots, sizeof (SlSlot));

  g_assert (source->n_slots > 0);
  for (int i = 0; i < source->n_slots; i++)
    slots[i] = (SlSlot){ scaled (reader, source->slots[i].start), scaled (reader, source->slots[i].length) };
  *timetable = (SlTimetable){ source->clock, scaled (reader, source->cycle), source->n_slots, slots };
  return timetable;
}

/* Behind a gate, each gap begins as much sooner as the longest job takes. The graph starts with its first
 * gap. */
static void
add_gaps (Reader *reader, const SlSnapshotPe *source)
{
  SlCluster *cluster = reader->cluster;
  SlClusterPe *pe = find_pe (reader, source);
  const SlTimetable *timetable = pe->timetable = read_timetable (reader, source);
  const SlSlot *slots = timetable->slots;
  SlTime guard = 0, at = 0;

  pe->timed = TRUE;
  for (const SlClusterTask *task = cluster->tasks;
       !pe->preemptive && task < cluster->tasks + cluster->n_tasks; task++)
    guard = &cluster->pes[task->pe] == pe ? MAX (guard, task->wcet) : guard;
  cluster->graphs[cluster->n_graphs] = (SlClusterGraph){ .origin = cluster->n_graphs,
                                                         .gaps = TRUE,
                                                         .period = timetable->cycle,
                                                         .clock = -1,
                                                         .first = cluster->n_tasks };
  cluster->n_graphs++;
  for (int i = 0; i < timetable->n_slots; i++)
    {
      const SlSlot *next = &slots[(i + 1) % timetable->n_slots];
      SlTime distance =
          next > &slots[i] ? next->start - slots[i].start : timetable->cycle - (slots[i].start - next->start);
      int before = i > 0 ? add_delay (reader, -1, -1, at, at) : -1;
      SlClusterTask *gap = add_task (reader, SL_TASK_GAP, -1, (int) (pe - cluster->pes), i > 0);

      gap->level = 1;
      gap->overhead = MIN (guard, slots[i].length);
      gap->wcet = distance - slots[i].length + gap->overhead;
      gap->bcet = pe->preemptive ? gap->wcet : 0;
      if (i > 0)
        gap->predecessors[0] = before;
      at += gap->wcet + next->length - MIN (guard, next->length);
    }
  g_assert (at == timetable->cycle);
}

void
sl_cluster_read (SlCluster *cluster, const SlSnapshot *snapshot, const int *graphs, int n_graphs)
{
  g_autoptr (GHashTable) pe_numbers = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) slotted = g_ptr_array_new ();
  Reader reader = { cluster, snapshot, pe_numbers, slotted };

  measure (&reader, graphs, n_graphs);
  for (int g = 0; g < n_graphs; g++)
    read_graph (&reader, &snapshot->graphs[graphs[g]]);
  if (!cluster->plain)
    sl_cluster_read_locks (cluster, snapshot, reader.sources);
  for (guint i = 0; i < slotted->len; i++)
    add_gaps (&reader, slotted->pdata[i]);
  g_free (reader.sources);
}
