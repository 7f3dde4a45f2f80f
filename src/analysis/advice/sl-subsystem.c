#include "analysis/advice/sl-subsystem.h"

static void
free_cluster (gpointer data)
{
  SlSubsystem *cluster = data;

  sl_system_free (cluster->system);
  sl_snapshot_unref (cluster->snapshot);
  g_array_unref (cluster->pes);
  g_array_unref (cluster->graphs);
  g_array_unref (cluster->tasks);
  g_free (cluster);
}

static SlSubsystem *
new_cluster (SlUnit unit)
{
  SlSubsystem *cluster = g_new0 (SlSubsystem, 1);

  cluster->system = sl_system_new (unit);
  cluster->pes = g_array_new (FALSE, FALSE, sizeof (int));
  cluster->graphs = g_array_new (FALSE, FALSE, sizeof (int));
  cluster->tasks = g_array_new (FALSE, FALSE, sizeof (int));
  return cluster;
}

/* Gives @cluster every graph that can be reached from @first through shared PEs. */
static void
flood (const SlSnapshot *snapshot, int first, SlSubsystem *cluster, SlSubsystem **of_graph,
       SlSubsystem **of_pe)
{
  g_autoptr (GArray) queue = g_array_new (FALSE, FALSE, sizeof (int));

  of_graph[first] = cluster;
  g_array_append_val (queue, first);
  for (guint next = 0; next < queue->len; next++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[g_array_index (queue, int, next)];

      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        {
          int p = snapshot->tasks[t].pe;

          for (int i = 0; !of_pe[p] && i < snapshot->pes[p].n_tasks; i++)
            {
              int g = snapshot->tasks[snapshot->pes[p].tasks[i]].graph;

              if (!of_graph[g])
                g_array_append_val (queue, g);
              of_graph[g] = cluster;
            }
          of_pe[p] = cluster;
        }
    }
}

static void
copy_graph (SlSubsystem *cluster, const SlGraph *original, const SlSnapshot *snapshot, int g, SlId *new_ids)
{
  SlGraph *graph = sl_system_add_graph (cluster->system, original->name, original->period);

  graph->sporadic = original->sporadic;
  graph->jitter = original->jitter;
  graph->deadline = original->deadline;
  g_array_append_val (cluster->graphs, g);
  for (guint i = 0; i < original->tasks->len; i++)
    {
      const SlTask *from = original->tasks->pdata[i];
      SlTask *task = sl_system_add_task (cluster->system, graph, from->name);
      int t = snapshot->graphs[g].first_task + (int) i;

      task->pe = new_ids[from->pe];
      task->priority = from->priority;
      task->bcet = from->bcet;
      task->wcet = from->wcet;
      task->deadline = from->deadline;
      task->pinned = from->pinned;
      new_ids[from->id] = task->id;
      g_array_append_val (cluster->tasks, t);
    }
  for (guint i = 0; i < original->edges->len; i++)
    {
      const SlEdge *edge = original->edges->pdata[i];

      sl_system_add_edge (cluster->system, graph, new_ids[edge->from], new_ids[edge->to]);
    }
}

GPtrArray *
sl_split_into_clusters (const SlSystem *system, const SlSnapshot *snapshot)
{
  GPtrArray *clusters = g_ptr_array_new_with_free_func (free_cluster);
  g_autofree SlSubsystem **of_graph = g_new0 (SlSubsystem *, snapshot->n_graphs);
  g_autofree SlSubsystem **of_pe = g_new0 (SlSubsystem *, snapshot->n_pes);
  g_autofree SlId *new_ids = g_new0 (SlId, sl_system_id_limit (system));

  for (int g = 0; g < snapshot->n_graphs; g++)
    if (!of_graph[g])
      {
        g_ptr_array_add (clusters, new_cluster (system->unit));
        flood (snapshot, g, clusters->pdata[clusters->len - 1], of_graph, of_pe);
      }
  for (int p = 0; p < snapshot->n_pes; p++)
    if (of_pe[p])
      {
        SlPe *pe = sl_system_add_pe (of_pe[p]->system, snapshot->pes[p].name, snapshot->pes[p].bus);

        pe->policy = snapshot->pes[p].policy;
        new_ids[snapshot->pes[p].id] = pe->id;
        g_array_append_val (of_pe[p]->pes, p);
      }
  for (int g = 0; g < snapshot->n_graphs; g++)
    copy_graph (of_graph[g], system->graphs->pdata[g], snapshot, g, new_ids);
  for (guint i = 0; i < clusters->len; i++)
    {
      SlSubsystem *cluster = clusters->pdata[i];

      cluster->snapshot = sl_snapshot_new (cluster->system, 0, NULL);
    }
  return clusters;
}
