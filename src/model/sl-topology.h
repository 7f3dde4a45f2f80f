/* A system's edges as lists of neighbours, for walks in linear time. Tasks are numbered through all
 * graphs, in file order. */
#pragma once

#include "model/sl-system.h"

/* The neighbours of the task t are items[first[t]] up to, but without, items[first[t + 1]]. */
typedef struct
{
  int *first, *items;
} SlNeighbours;

typedef struct
{
  int n_tasks;
  const SlTask **tasks;
  int *number; /* by id: the place of a named thing among its kind, but for a figure; otherwise -1 */
  SlNeighbours predecessors, successors;
  /* Graph by graph, each task after its predecessors. A graph with a cycle ends with -1s. */
  int *order;
} SlTopology;

SlTopology *sl_topology_new (const SlSystem *system);
void sl_topology_free (SlTopology *topology);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlTopology, sl_topology_free)

/* A cycle of @graph, like "A → B → A", or NULL. @edge is set to its edge that stands last. */
char *sl_topology_find_cycle (const SlTopology *topology, const SlGraph *graph, SlId *edge);
