/* Tarjan's algorithm, without recursion. A node is a graph, or a task that stands for the graphs of all tasks
 * of its PE up to itself, which keeps the edges few. */
#include "analysis/hpa/solver/sl-blocks.h"

typedef struct
{
  int number, low; /* 0 until it is visited, and G_MAXINT once it is in a block */
  int parent;
  int next_edge, end_edge;
} Node;

typedef struct
{
  const SlCluster *cluster;
  SlBlocks *blocks;
  Node *nodes; /* the graphs, and then the tasks */
  int *edges, *stack;
  const int *places; /* of each graph within its block, or NULL to leave out what only blocks */
  int n_visited, n_stacked;
} Walk;

static int
lowest_level (const SlCluster *cluster, const SlClusterGroup *group)
{
  int lowest = group->top_level;

  for (int i = 0; i < group->n_tasks; i++)
    lowest = MIN (lowest, cluster->tasks[group->tasks[i]].level);
  return lowest;
}

/* The bounds of a lower job only limit how many tasks of one graph it can block. */
int
sl_blocks_lowest_read (const SlCluster *cluster, const SlClusterGroup *group)
{
  const SlClusterPe *pe = &cluster->pes[group->pe];

  return pe->n_holders > 0 && (group->n_tasks > 1 || pe->preemptive || pe->timed)
             ? G_MININT
             : lowest_level (cluster, group);
}

static int
last_task_from (const SlCluster *cluster, const SlClusterPe *pe, int level)
{
  int low = 0, high = pe->n_tasks - 1;

  while (low < high)
    {
      int middle = (low + high + 1) / 2;

      if (cluster->tasks[pe->tasks[middle]].level >= level)
        low = middle;
      else
        high = middle - 1;
    }
  return pe->tasks[low];
}

static void
list_edges (Walk *walk)
{
  const SlCluster *cluster = walk->cluster;
  int n = 0;

  for (int g = 0; g < cluster->n_graphs; g++)
    {
      walk->nodes[g].next_edge = n;
      for (const SlClusterGroup *group = cluster->graphs[g].groups; group; group = group->next)
        walk->edges[n++] =
            cluster->n_graphs + last_task_from (cluster, &cluster->pes[group->pe],
                                                walk->places ? sl_blocks_lowest_read (cluster, group)
                                                             : lowest_level (cluster, group));
      walk->nodes[g].end_edge = n;
    }
  for (const SlClusterPe *pe = cluster->pes; pe < cluster->pes + cluster->n_pes; pe++)
    for (int i = 0; i < pe->n_tasks; i++)
      {
        Node *node = &walk->nodes[cluster->n_graphs + pe->tasks[i]];

        node->next_edge = n;
        walk->edges[n++] = cluster->tasks[pe->tasks[i]].graph;
        if (i > 0)
          walk->edges[n++] = cluster->n_graphs + pe->tasks[i - 1];
        node->end_edge = n;
      }
}

static int
compare_places (gconstpointer a, gconstpointer b, gpointer data)
{
  const int *places = data;
  int x = *(const int *) a, y = *(const int *) b;

  return places ? places[x] - places[y] : x - y;
}

static void
close_block (Walk *walk, int root)
{
  SlBlocks *blocks = walk->blocks;
  int first = blocks->first[blocks->n_blocks], end = first;

  for (int node = -1; node != root;)
    {
      node = walk->stack[--walk->n_stacked];
      walk->nodes[node].low = G_MAXINT;
      if (node < walk->cluster->n_graphs)
        blocks->graphs[end++] = node;
    }
  if (end == first)
    return;
  if (end - first > 1)
    g_qsort_with_data (blocks->graphs + first, end - first, sizeof (int), compare_places,
                       (gpointer) walk->places);
  blocks->first[++blocks->n_blocks] = end;
}

static int
enter (Walk *walk, int node, int parent)
{
  walk->nodes[node].number = walk->nodes[node].low = ++walk->n_visited;
  walk->nodes[node].parent = parent;
  return walk->stack[walk->n_stacked++] = node;
}

static void
visit (Walk *walk, int root)
{
  for (int at = enter (walk, root, -1); at >= 0;)
    {
      Node *node = &walk->nodes[at];

      if (node->next_edge == node->end_edge)
        {
          if (node->low == node->number)
            close_block (walk, at);
          at = node->parent;
        }
      else if (walk->nodes[walk->edges[node->next_edge]].number == 0)
        at = enter (walk, walk->edges[node->next_edge], at);
      else
        {
          node->low = MIN (node->low, walk->nodes[walk->edges[node->next_edge]].low);
          node->next_edge++;
        }
    }
}

static SlBlocks *
find_blocks (const SlCluster *cluster, const int *places)
{
  gsize n_nodes = (gsize) cluster->n_graphs + cluster->n_tasks;
  g_autofree Node *nodes = g_new0 (Node, n_nodes);
  g_autofree int *edges = g_new (int, 3 * (gsize) cluster->n_tasks);
  g_autofree int *stack = g_new (int, n_nodes);
  Walk walk = { cluster, g_new0 (SlBlocks, 1), nodes, edges, stack, places };

  walk.blocks->first = g_new0 (int, cluster->n_graphs + 1);
  walk.blocks->graphs = g_new (int, cluster->n_graphs);
  list_edges (&walk);
  for (int g = 0; g < cluster->n_graphs; g++)
    if (nodes[g].number == 0)
      visit (&walk, g);
  return walk.blocks;
}

/* A graph is passed after those that outrank it, where their priorities allow such an order. */
SlBlocks *
sl_blocks_new (const SlCluster *cluster)
{
  g_autoptr (SlBlocks) outranking = find_blocks (cluster, NULL);
  g_autofree int *places = g_new (int, cluster->n_graphs);
  gboolean reads_lower = FALSE;

  for (int i = 0; i < cluster->n_graphs; i++)
    {
      places[outranking->graphs[i]] = i;
      for (const SlClusterGroup *group = cluster->graphs[i].groups; group; group = group->next)
        reads_lower |= sl_blocks_lowest_read (cluster, group) == G_MININT;
    }
  return reads_lower ? find_blocks (cluster, places) : g_steal_pointer (&outranking);
}

gboolean *
sl_blocks_find_needed (const SlBlocks *blocks, const SlCluster *cluster, const gboolean *wanted)
{
  gboolean *needed = g_new0 (gboolean, blocks->n_blocks);
  g_autofree int *lowest_read = g_new (int, cluster->n_pes);

  for (int pe = 0; pe < cluster->n_pes; pe++)
    lowest_read[pe] = G_MAXINT;
  for (int b = blocks->n_blocks - 1; b >= 0; b--)
    {
      const int *first = blocks->graphs + blocks->first[b], *end = blocks->graphs + blocks->first[b + 1];

      for (const int *g = first; g < end; g++)
        for (const SlClusterGroup *group = cluster->graphs[*g].groups; group; group = group->next)
          needed[b] |= wanted[*g] || group->top_level >= lowest_read[group->pe];
      for (const int *g = first; g < end && needed[b]; g++)
        for (const SlClusterGroup *group = cluster->graphs[*g].groups; group; group = group->next)
          lowest_read[group->pe] = MIN (lowest_read[group->pe], sl_blocks_lowest_read (cluster, group));
    }
  return needed;
}

void
sl_blocks_free (SlBlocks *blocks)
{
  g_free (blocks->first);
  g_free (blocks->graphs);
  g_free (blocks);
}
