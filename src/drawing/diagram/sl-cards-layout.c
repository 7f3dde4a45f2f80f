#include "drawing/diagram/sl-cards-layout.h"

#include "drawing/diagram/sl-card.h"
#include "drawing/diagram/sl-edges.h"
#include "drawing/diagram/sl-frame.h"
#include "drawing/diagram/sl-layered.h"
#include "drawing/diagram/sl-movables.h"
#include "drawing/diagram/sl-pack.h"

void
sl_cards_lay_out (const SlSystem *system, SlGraph *graph, GCancellable *cancellable)
{
  g_auto (SlDag) dag = sl_frame_measure_cards (system, graph);
  SlRect frame;

  sl_edges_make_room (system, graph, &dag);
  sl_layered_place (&dag, cancellable);
  frame = sl_frame_measure (system, graph, sl_dag_get_bounds (&dag)).whole;
  for (int t = 0; t < dag.n_nodes; t++)
    ((SlTask *) graph->tasks->pdata[t])->position =
        (SlPosition){ TRUE, dag.boxes[t].x - frame.x, dag.boxes[t].y - frame.y };
}

static SlPosition *
position_of_task (const SlGraph *graph, int task)
{
  return &((SlTask *) graph->tasks->pdata[task])->position;
}

/* Right of its rightmost predecessor, or else left of a successor, or else below all. */
static SlRect
wish_for (const SlGraph *graph, const SlDag *dag, const SlNeighbors sides[2], int task, SlRect taken)
{
  SlRect box = dag->boxes[task];
  gboolean found = FALSE;

  box.x = taken.x;
  box.y = sl_rect_bottom (taken) + SL_CARD_GAP;
  for (int side = 0; side < 2 && !found; side++)
    for (int k = sides[side].first[task]; k < sides[side].first[task + 1]; k++)
      {
        SlRect other = dag->boxes[sides[side].nodes[k]];
        double x = side == 0 ? sl_rect_right (other) + SL_LAYER_GAP : other.x - SL_LAYER_GAP - box.width;

        if (position_of_task (graph, sides[side].nodes[k])->placed && (!found || (x > box.x) == (side == 0)))
          {
            box.x = x;
            box.y = sl_rect_center (other).y - box.height / 2;
            found = TRUE;
          }
      }
  return box;
}

static void
add_cards (const SlSystem *system, SlGraph *graph)
{
  g_auto (SlDag) dag = sl_frame_measure_cards (system, graph);
  g_auto (SlNeighbors) before = sl_neighbors_new (dag.n_nodes, dag.arrows, dag.n_arrows, FALSE);
  g_auto (SlNeighbors) after = sl_neighbors_new (dag.n_nodes, dag.arrows, dag.n_arrows, TRUE);
  g_autoptr (SlRectIndex) cards = sl_rect_index_new ();
  g_autofree int *order = sl_dag_sort (&dag);
  SlRect taken = { 0 };

  for (int t = 0; t < dag.n_nodes; t++)
    if (position_of_task (graph, t)->placed)
      {
        sl_rect_index_add (cards, dag.boxes[t]);
        taken = sl_rect_union (taken, dag.boxes[t]);
      }
  for (int i = 0; i < dag.n_nodes; i++)
    {
      SlPosition *position = position_of_task (graph, order[i]);
      SlRect *box = &dag.boxes[order[i]];

      if (position->placed)
        continue;
      *box = wish_for (graph, &dag, (SlNeighbors[]){ before, after }, order[i], taken);
      if (!sl_pack_slide (cards, box, (SlPoint){ 0, 1 }, SL_CARD_GAP))
        box->y = sl_rect_bottom (taken) + SL_CARD_GAP;
      *position = (SlPosition){ TRUE, box->x - graph->position.x, box->y - graph->position.y };
      sl_rect_index_add (cards, *box);
      taken = sl_rect_union (taken, *box);
    }
}

gboolean
sl_cards_complete (const SlSystem *system, SlGraph *graph, GCancellable *cancellable)
{
  guint n_placed = 0;

  for (guint t = 0; t < graph->tasks->len; t++)
    n_placed += position_of_task (graph, (int) t)->placed != FALSE;
  if (n_placed == graph->tasks->len)
    return FALSE;
  if (n_placed == 0)
    sl_cards_lay_out (system, graph, cancellable);
  else
    add_cards (system, graph);
  return TRUE;
}

/* Where the label of an edge has no room between two cards in a row, all from the second on move to the
 * right. */
static void
make_way_for_labels (const SlSystem *system, const SlGraph *graph, SlDag *dag)
{
  g_autofree SlRect *cards = g_memdup2 (dag->boxes, dag->n_nodes * sizeof (SlRect));

  sl_edges_make_room (system, graph, dag);
  for (int e = 0; e < dag->n_arrows; e++)
    {
      int from = dag->arrows[e].from;
      SlRect to = cards[dag->arrows[e].to];
      double shortage = sl_grid_ceil (cards[from].x + dag->boxes[from].width + SL_CARD_GAP - to.x);

      if (dag->boxes[from].width == cards[from].width || shortage <= 0 ||
          to.x < sl_rect_right (cards[from]) || to.y >= sl_rect_bottom (cards[from]) ||
          cards[from].y >= sl_rect_bottom (to))
        continue;
      for (int t = 0; t < dag->n_nodes; t++)
        if (cards[t].x >= to.x)
          {
            cards[t].x += shortage;
            position_of_task (graph, t)->x += shortage;
          }
    }
}

void
sl_cards_separate (const SlSystem *system, const SlGraph *graph, const SlTask *keep)
{
  g_auto (SlDag) dag = sl_frame_measure_cards (system, graph);
  g_auto (SlMovables) cards = sl_movables_new ();

  make_way_for_labels (system, graph, &dag);
  for (guint t = 0; t < graph->tasks->len; t++)
    if (position_of_task (graph, (int) t)->placed)
      sl_movables_add (&cards, sl_card_measure (system, graph->tasks->pdata[t]),
                       position_of_task (graph, (int) t));
  sl_movables_separate (&cards, keep ? &keep->position : NULL, SL_CARD_GAP);
}
