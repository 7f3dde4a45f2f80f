#include "model/sl-topology.h"

#include <string.h>

#define MAX_NAMES_IN_CYCLE 12

static void
number_things (SlTopology *topology, const SlSystem *system)
{
  gsize size = sl_system_id_limit (system) * sizeof (int);
  g_autoptr (GPtrArray) tasks = g_ptr_array_new ();
  const GPtrArray *lists[] = { system->pes, system->clocks, system->resources, system->chains };

  topology->number = memset (g_malloc (size), -1, size);
  for (gsize l = 0; l < G_N_ELEMENTS (lists); l++)
    for (guint i = 0; i < lists[l]->len; i++)
      topology->number[*(SlId *) lists[l]->pdata[i]] = (int) i;
  for (guint g = 0; g < system->graphs->len; g++)
    {
      const SlGraph *graph = system->graphs->pdata[g];

      topology->number[graph->id] = (int) g;
      for (guint t = 0; t < graph->tasks->len; t++)
        topology->number[((SlTask *) graph->tasks->pdata[t])->id] = topology->n_tasks++;
      g_ptr_array_extend (tasks, graph->tasks, NULL, NULL);
    }
  topology->tasks = (const SlTask **) g_ptr_array_steal (tasks, NULL);
}

static SlNeighbours
list_neighbours (const SlTopology *topology, const GPtrArray *edges, gboolean forward)
{
  /* The counts stand two places on, so that filling the lists moves each start into its place. */
  SlNeighbours lists = { g_new0 (int, topology->n_tasks + 2), g_new (int, edges->len + 1) };

  for (guint e = 0; e < edges->len; e++)
    {
      const SlEdge *edge = edges->pdata[e];

      lists.first[topology->number[forward ? edge->from : edge->to] + 2]++;
    }
  for (int t = 2; t < topology->n_tasks + 2; t++)
    lists.first[t] += lists.first[t - 1];
  for (guint e = 0; e < edges->len; e++)
    {
      const SlEdge *edge = edges->pdata[e];
      int from = topology->number[edge->from], to = topology->number[edge->to];

      lists.items[lists.first[(forward ? from : to) + 1]++] = forward ? to : from;
    }
  return lists;
}

/* Kahn's algorithm, with the order itself as the queue. */
static void
order_tasks (SlTopology *topology, int first, int end, int *waiting)
{
  const SlNeighbours *successors = &topology->successors;
  int *order = topology->order;
  int placed = first;

  for (int t = first; t < end; t++)
    {
      waiting[t] = topology->predecessors.first[t + 1] - topology->predecessors.first[t];
      if (waiting[t] == 0)
        order[placed++] = t;
    }
  for (int next = first; next < placed; next++)
    for (int i = successors->first[order[next]]; i < successors->first[order[next] + 1]; i++)
      if (--waiting[successors->items[i]] == 0)
        order[placed++] = successors->items[i];
  while (placed < end)
    order[placed++] = -1;
}

SlTopology *
sl_topology_new (const SlSystem *system)
{
  SlTopology *topology = g_new0 (SlTopology, 1);
  g_autoptr (GPtrArray) edges = g_ptr_array_new ();
  g_autofree int *waiting = NULL;
  int first = 0;

  number_things (topology, system);
  for (guint g = 0; g < system->graphs->len; g++)
    g_ptr_array_extend (edges, ((SlGraph *) system->graphs->pdata[g])->edges, NULL, NULL);
  topology->predecessors = list_neighbours (topology, edges, FALSE);
  topology->successors = list_neighbours (topology, edges, TRUE);

  topology->order = g_new (int, topology->n_tasks);
  waiting = g_new0 (int, topology->n_tasks);
  for (guint g = 0; g < system->graphs->len; g++)
    {
      int end = first + (int) ((SlGraph *) system->graphs->pdata[g])->tasks->len;

      order_tasks (topology, first, end, waiting);
      first = end;
    }
  return topology;
}

void
sl_topology_free (SlTopology *topology)
{
  g_free (topology->tasks);
  g_free (topology->number);
  g_free (topology->predecessors.first);
  g_free (topology->predecessors.items);
  g_free (topology->successors.first);
  g_free (topology->successors.items);
  g_free (topology->order);
  g_free (topology);
}

/* Sets next[t - first] to the successor of each task t on one cycle, and to -1 for other tasks. Each
 * task that could not be ordered has a predecessor like itself, so a walk back must meet itself. */
static void
trace_cycle (const SlTopology *topology, int first, int n, int *next)
{
  g_autofree gboolean *ordered = g_new0 (gboolean, n);
  g_autofree int *back = g_new (int, n);
  int t = 0;

  for (int i = 0; i < n; i++)
    {
      back[i] = next[i] = -1;
      if (topology->order[first + i] >= 0)
        ordered[topology->order[first + i] - first] = TRUE;
    }
  while (ordered[t])
    t++;
  for (; back[t] < 0; t = back[t])
    {
      const int *predecessor = &topology->predecessors.items[topology->predecessors.first[first + t]];

      while (ordered[*predecessor - first])
        predecessor++;
      back[t] = *predecessor - first;
    }
  for (; next[back[t]] < 0; t = back[t])
    next[back[t]] = first + t;
}

char *
sl_topology_find_cycle (const SlTopology *topology, const SlGraph *graph, SlId *edge)
{
  int n = (int) graph->tasks->len;
  int first = n > 0 ? topology->number[((SlTask *) graph->tasks->pdata[0])->id] : 0;
  int start = first, t, names = 0;
  g_autofree int *next = NULL;
  GString *text;

  if (n == 0 || topology->order[first + n - 1] >= 0)
    return NULL;
  next = g_new (int, n);
  trace_cycle (topology, first, n, next);
  for (guint e = 0; e < graph->edges->len; e++)
    {
      const SlEdge *candidate = graph->edges->pdata[e];

      if (next[topology->number[candidate->from] - first] == topology->number[candidate->to])
        {
          *edge = candidate->id;
          start = topology->number[candidate->to];
        }
    }

  text = g_string_new (NULL);
  t = start;
  do
    {
      if (names <= MAX_NAMES_IN_CYCLE)
        g_string_append_printf (text, "%s → ", names++ < MAX_NAMES_IN_CYCLE ? topology->tasks[t]->name : "…");
      t = next[t - first];
    }
  while (t != start);
  g_string_append (text, topology->tasks[start]->name);
  return g_string_free (text, FALSE);
}
