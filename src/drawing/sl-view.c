#include "drawing/sl-view.h"

double
sl_view_get_share (const SlResult *result, int graph)
{
  SlTime bound = result->graphs[graph].wcrt, deadline = result->snapshot->graphs[graph].deadline;

  if (bound == SL_TIME_UNBOUNDED)
    return INFINITY;
  return bound == deadline ? 1 : (double) bound / MAX ((double) deadline, 1e-9);
}

static int
compare_trouble (gconstpointer a, gconstpointer b, gpointer data)
{
  const SlResult *result = data;
  int first = *(const int *) a, second = *(const int *) b;
  double difference = sl_view_get_share (result, second) - sl_view_get_share (result, first);

  if (result->graphs[first].verdict != result->graphs[second].verdict)
    return (int) result->graphs[second].verdict - (int) result->graphs[first].verdict;
  return (difference > 0) - (difference < 0);
}

GArray *
sl_view_rank_graphs (const SlResult *result)
{
  GArray *graphs = g_array_new (FALSE, FALSE, sizeof (int));

  for (int graph = 0; graph < result->snapshot->n_graphs; graph++)
    g_array_append_val (graphs, graph);
  g_array_sort_with_data (graphs, compare_trouble, (gpointer) result);
  return graphs;
}

int
sl_view_find_reviewed (const SlViewInput *input)
{
  const SlResult *result = input->result;
  int worst = -1;

  if (!result)
    return -1;
  if (input->only_graph || input->reviewed)
    return sl_snapshot_find_graph (result->snapshot, input->only_graph ? input->only_graph : input->reviewed);
  for (int graph = 0; graph < result->snapshot->n_graphs; graph++)
    if (worst < 0 || compare_trouble (&graph, &worst, (gpointer) result) < 0)
      worst = graph;
  return worst;
}
