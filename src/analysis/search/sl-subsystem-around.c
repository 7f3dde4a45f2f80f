/* Chooses the tasks of a subsystem, by a breadth-first walk against the direction of delay. It uses hash
 * tables, as arrays over the whole system would make a walk for each graph quadratic. */
#include "analysis/search/sl-subsystem.h"
#include "analysis/sl-reach.h"

typedef struct
{
  const SlSnapshot *snapshot;
  GArray *queue;
  GHashTable *tasks, *graphs;
  int room;        /* for the tasks of further graphs */
  gboolean closed; /* it takes no further graphs, and does not end when it meets one */
  gboolean complete;
} Walk;

static int
compare_ints (gconstpointer a, gconstpointer b)
{
  return *(const int *) a - *(const int *) b;
}

static gboolean
visit (int task, gpointer data)
{
  Walk *walk = data;
  int graph = walk->snapshot->tasks[task].graph;

  if (!g_hash_table_contains (walk->graphs, GINT_TO_POINTER (graph)))
    {
      int size = walk->snapshot->graphs[graph].n_tasks;

      if (walk->closed || size > walk->room)
        {
          walk->complete = FALSE;
          return walk->closed || --walk->room >= 0;
        }
      walk->room -= size;
      g_hash_table_add (walk->graphs, GINT_TO_POINTER (graph));
    }
  if (g_hash_table_add (walk->tasks, GINT_TO_POINTER (task)))
    g_array_append_val (walk->queue, task);
  return TRUE;
}

/* Lists the causes of @seeds, and with @direct goes on only within their own graphs. Returns whether it
 * came to the end. */
static gboolean
walk_from (Walk *walk, const GArray *seeds, gboolean direct)
{
  g_autoptr (SlCauseWalk) causes = sl_cause_walk_new (walk->snapshot);
  g_autoptr (GHashTable) own = g_hash_table_new (NULL, NULL);
  gboolean whole = TRUE;

  g_array_set_size (walk->queue, 0);
  g_hash_table_remove_all (walk->tasks);
  walk->complete = TRUE;
  for (guint i = 0; i < seeds->len; i++)
    {
      gpointer graph = GINT_TO_POINTER (walk->snapshot->tasks[g_array_index (seeds, int, i)].graph);

      g_hash_table_add (own, graph);
      g_hash_table_add (walk->graphs, graph);
      visit (g_array_index (seeds, int, i), walk);
    }
  for (guint i = 0; i < walk->queue->len && (walk->closed || walk->room >= 0); i++)
    {
      int task = g_array_index (walk->queue, int, i);

      if (!direct || g_hash_table_contains (own, GINT_TO_POINTER (walk->snapshot->tasks[task].graph)))
        sl_cause_walk_visit (causes, task, visit, walk);
      else
        whole = FALSE;
    }
  return whole && walk->complete;
}

static SlSubsystem *
with_whole_graphs (const Walk *walk)
{
  g_autoptr (GArray) graphs = g_array_new (FALSE, FALSE, sizeof (int));
  GHashTableIter iter;
  gpointer key;

  for (g_hash_table_iter_init (&iter, walk->graphs); g_hash_table_iter_next (&iter, &key, NULL);)
    g_array_append_vals (graphs, &(int){ GPOINTER_TO_INT (key) }, 1);
  g_array_sort (graphs, compare_ints);
  return sl_subsystem_new (walk->snapshot, &g_array_index (graphs, int, 0), (int) graphs->len);
}

static SlSubsystem *
gather (const SlSnapshot *snapshot, const GArray *seeds, SlSubsystemRoom room)
{
  g_autoptr (GArray) queue = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (GHashTable) tasks = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) graphs = g_hash_table_new (NULL, NULL);
  Walk walk = { snapshot, queue, tasks, graphs, room.tasks };
  SlSubsystem *subsystem;

  /* Whatever the chosen graphs hold that can delay a seed must take part, or a replay would differ. */
  if (!walk_from (&walk, seeds, room.direct))
    {
      walk.closed = TRUE;
      walk_from (&walk, seeds, FALSE);
    }
  subsystem = with_whole_graphs (&walk);
  /* A task that delays nothing could still make a replay of the scenario overflow. */
  if (!subsystem->huge && (int) queue->len < subsystem->n_tasks)
    {
      sl_subsystem_free (subsystem);
      g_array_sort (queue, compare_ints);
      subsystem = sl_subsystem_new_for_tasks (snapshot, &g_array_index (queue, int, 0), (int) queue->len);
    }
  subsystem->complete = walk.complete;
  return subsystem;
}

SlSubsystem *
sl_subsystem_new_around_graph (const SlSnapshot *snapshot, int graph, SlSubsystemRoom room)
{
  const SlSnapshotGraph *target = &snapshot->graphs[graph];
  g_autoptr (GArray) seeds = g_array_new (FALSE, FALSE, sizeof (int));

  for (int t = target->first_task; t < target->first_task + target->n_tasks; t++)
    g_array_append_val (seeds, t);
  return gather (snapshot, seeds, room);
}

SlSubsystem *
sl_subsystem_new_around_chain (const SlSnapshot *snapshot, int chain, SlSubsystemRoom room)
{
  g_autoptr (GArray) seeds = g_array_new (FALSE, FALSE, sizeof (int));

  g_array_append_vals (seeds, snapshot->chains[chain].steps, snapshot->chains[chain].n_steps);
  return gather (snapshot, seeds, room);
}
