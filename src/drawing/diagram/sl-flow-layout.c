#include "drawing/diagram/sl-flow-layout.h"

#include "drawing/diagram/sl-layered.h"
#include "drawing/diagram/sl-layout.h"

#define MAX_GRAPHS 120
/* Beyond the gaps between cards, for data edges and arcs. */
#define EXTRA_WIDTH 32
#define EXTRA_HEIGHT 16
#define SCREEN_WIDTH 1400.0
#define SCREEN_HEIGHT 900.0

typedef struct
{
  GPtrArray *graphs;
  GArray *arrows;                         /* SlArrow */
  gboolean leads[MAX_GRAPHS][MAX_GRAPHS]; /* along them */
} Flow;

/* -1 for a graph that is not to be placed. */
static int
find_node (Flow *flow, const SlSystem *system, SlId step)
{
  const SlTask *task = sl_system_get_task (system, step);
  SlGraph *graph = task ? sl_system_get_graph (system, task->graph) : NULL;
  guint index = flow->graphs->len;

  if (!graph || graph->position.placed || flow->graphs->len > MAX_GRAPHS)
    return -1;
  if (!g_ptr_array_find (flow->graphs, graph, &index))
    g_ptr_array_add (flow->graphs, graph);
  return index < MAX_GRAPHS ? (int) index : -1;
}

/* Data may flow in a circle, but layers cannot. */
static void
add_arrow (Flow *flow, int from, int to)
{
  if (from < 0 || to < 0 || from == to || flow->leads[to][from] || flow->leads[from][to])
    return;
  g_array_append_vals (flow->arrows, &(SlArrow){ from, to }, 1);
  for (int a = 0; a < MAX_GRAPHS; a++)
    for (int b = 0; b < MAX_GRAPHS && (a == from || flow->leads[a][from]); b++)
      flow->leads[a][b] |= b == to || flow->leads[to][b];
}

static SlRect
turn (SlRect rect, gboolean downwards)
{
  return downwards ? (SlRect){ rect.y, rect.x, rect.height, rect.width } : rect;
}

/* Sets @boxes, and returns how far a screen must zoom out to show them. */
static double
arrange (const Flow *flow, const SlSystem *system, SlRect *boxes, gboolean downwards)
{
  SlDag dag = { (int) flow->graphs->len, (int) flow->arrows->len, boxes, (SlArrow *) flow->arrows->data };
  SlRect all;

  for (int g = 0; g < dag.n_nodes; g++)
    {
      SlRect frame = sl_layout_get_rect (system, ((SlGraph *) flow->graphs->pdata[g])->id);

      boxes[g] = turn ((SlRect){ 0, 0, frame.width + EXTRA_WIDTH, frame.height + EXTRA_HEIGHT }, downwards);
    }
  sl_layered_place (&dag, NULL);
  for (int g = 0; g < dag.n_nodes; g++)
    boxes[g] = turn (boxes[g], downwards);
  all = sl_dag_get_bounds (&dag);
  return fmax (1, fmax (all.width / SCREEN_WIDTH, all.height / SCREEN_HEIGHT));
}

static SlRect
place (const Flow *flow, const SlSystem *system, SlRect taken)
{
  g_autofree SlRect *boxes = g_new0 (SlRect, flow->graphs->len);
  SlPoint origin = sl_movables_origin_below (taken);
  double downwards = arrange (flow, system, boxes, TRUE);

  if (arrange (flow, system, boxes, FALSE) > 1.2 * downwards)
    arrange (flow, system, boxes, TRUE);
  for (guint g = 0; g < flow->graphs->len; g++)
    {
      SlGraph *graph = flow->graphs->pdata[g];
      SlRect frame = sl_layout_get_rect (system, graph->id);

      graph->position = (SlPosition){ TRUE, graph->position.x + origin.x + boxes[g].x - frame.x,
                                      graph->position.y + origin.y + boxes[g].y - frame.y };
      taken = sl_rect_union (taken, sl_layout_get_rect (system, graph->id));
    }
  return taken;
}

SlRect
sl_flow_place_below (const SlSystem *system, SlRect taken)
{
  g_autoptr (GPtrArray) graphs = g_ptr_array_new ();
  g_autoptr (GArray) arrows = g_array_new (FALSE, FALSE, sizeof (SlArrow));
  g_autofree Flow *flow = g_new0 (Flow, 1);

  flow->graphs = graphs;
  flow->arrows = arrows;
  for (guint c = 0; c < system->chains->len; c++)
    {
      const GArray *steps = ((SlChain *) system->chains->pdata[c])->steps;
      int before = -1;

      for (guint i = 0; i < steps->len; i++)
        {
          int node = find_node (flow, system, g_array_index (steps, SlId, i));

          add_arrow (flow, before, node);
          before = node;
        }
    }
  return graphs->len > 1 && graphs->len <= MAX_GRAPHS ? place (flow, system, taken) : taken;
}
