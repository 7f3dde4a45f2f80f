#include "drawing/diagram/sl-data-edges.h"

#include <glib/gi18n.h>
#include <math.h>

#include "drawing/diagram/sl-chain-box.h"
#include "drawing/diagram/sl-detour.h"
#include "drawing/diagram/sl-path.h"

#define CLEARANCE 12
#define LANE 6
/* The middle of a side is for the edges that trigger. */
#define FIRST_OFFSET 16
#define PORT_SPACING 12.0
#define DETOUR_BUDGET 6000000

typedef struct
{
  const SlRegion *card, *other;
  SlPort port;
  gboolean centered; /* no edge that triggers comes to that card or the other */
} End;

typedef struct
{
  const SlChain *chain;
  guint step; /* at which it ends */
  End from, to;
} Edge;

typedef struct
{
  SlDiagram *diagram;
  SlRectIndex *obstacles;
  const SlRegion **cards; /* by id */
  GArray *edges;          /* Edge */
  GHashTable *pairs;      /* of the ids at their ends */
  SlScene *lines;         /* apart, since adding regions would move those of the cards */
  guint64 work;
} Router;

static void
survey (Router *router)
{
  guint roles = SL_ROLE_BIT (SL_ROLE_TASK) | SL_ROLE_BIT (SL_ROLE_GRAPH_HEADER) | SL_ROLE_BIT (SL_ROLE_NOTE) |
                SL_ROLE_BIT (SL_ROLE_CHAIN) | SL_ROLE_BIT (SL_ROLE_HEADING);
  const SlSystem *system = router->diagram->system;
  g_autoptr (GPtrArray) regions = sl_scene_list_regions (router->diagram->scene, NULL, roles);

  for (guint i = 0; i < regions->len; i++)
    {
      const SlRegion *region = regions->pdata[i];
      const SlGraph *graph = sl_system_get_graph (system, region->id);

      if (!graph || !sl_graph_is_single (graph))
        sl_rect_index_add (router->obstacles, sl_rect_grow (region->rect, -0.01));
      if (region->role == SL_ROLE_TASK && sl_system_get_task (system, region->id))
        router->cards[region->id] = region;
    }
}

static gboolean
is_single (const Router *router, const SlRegion *card)
{
  const SlSystem *system = router->diagram->system;

  return sl_graph_is_single (sl_system_get_graph (system, sl_system_get_task (system, card->id)->graph));
}

/* A card right under its frame's heading cannot be reached from above. */
static SlSide
open_side (Router *router, const SlRegion *card, SlSide side, SlSide otherwise)
{
  SlPoint out = sl_port_reach (sl_port_on (card->rect, side, 0), 2.5 * CLEARANCE);

  return side == SL_SIDE_TOP && !is_single (router, card) &&
                 sl_rect_index_hits (router->obstacles, (SlRect){ out.x, out.y, 1, 1 }, NULL)
             ? otherwise
             : side;
}

/* Whether @b stands to the left of @a in one row, with nothing between them. */
static gboolean
is_left_neighbour (Router *router, SlRect a, SlRect b)
{
  SlRect between = { sl_rect_right (b), sl_rect_center (a).y, a.x - sl_rect_right (b), 1 };

  return a.y == b.y && between.width >= CLEARANCE && !sl_rect_index_hits (router->obstacles, between, NULL);
}

static void
choose_sides (Router *router, Edge *edge)
{
  SlRect a = edge->from.card->rect, b = edge->to.card->rect;
  SlSide *out = &edge->from.port.side, *in = &edge->to.port.side;

  *out = *in = SL_SIDE_BOTTOM;
  if (b.x >= sl_rect_right (a) + CLEARANCE)
    {
      *out = SL_SIDE_RIGHT;
      *in = SL_SIDE_LEFT;
    }
  else if (edge->from.centered && is_left_neighbour (router, a, b))
    {
      *out = SL_SIDE_LEFT;
      *in = SL_SIDE_RIGHT;
    }
  else if (b.y >= sl_rect_bottom (a) + CLEARANCE)
    *in = open_side (router, edge->to.card, SL_SIDE_TOP, a.x > b.x ? SL_SIDE_RIGHT : SL_SIDE_LEFT);
  else if (a.y >= sl_rect_bottom (b) + CLEARANCE)
    *out = open_side (router, edge->from.card, SL_SIDE_TOP,
                      sl_rect_right (b) < a.x ? SL_SIDE_LEFT : SL_SIDE_RIGHT);
}

static void
add_edges (Router *router, const SlChain *chain)
{
  for (guint step = 1; step < chain->steps->len; step++)
    {
      const SlRegion *from = router->cards[g_array_index (chain->steps, SlId, step - 1)];
      const SlRegion *to = router->cards[g_array_index (chain->steps, SlId, step)];
      Edge edge = { chain, step, { from, to }, { to, from } };

      if (!from || !to || from == to ||
          !g_hash_table_add (router->pairs, g_strdup_printf ("%u %u", from->id, to->id)))
        continue;
      edge.from.centered = edge.to.centered = is_single (router, from) && is_single (router, to);
      choose_sides (router, &edge);
      g_array_append_val (router->edges, edge);
    }
}

static gboolean
is_level (SlSide side)
{
  return side == SL_SIDE_TOP || side == SL_SIDE_BOTTOM;
}

static gboolean
share_side (const End *a, const End *b)
{
  return a->card == b->card && a->port.side == b->port.side;
}

/* Those on one side of a card follow each other in the order of their other ends, so that they do not cross.
 */
static int
compare_ends (gconstpointer first, gconstpointer second)
{
  const End *a = *(End *const *) first, *b = *(End *const *) second;
  SlPoint p = sl_rect_center (a->other->rect), q = sl_rect_center (b->other->rect);
  double difference = is_level (a->port.side) ? p.x - q.x : p.y - q.y;

  if (!share_side (a, b))
    return a->card != b->card ? (a->card->id > b->card->id ? 1 : -1)
                              : (int) a->port.side - (int) b->port.side;
  return (difference > 0) - (difference < 0);
}

static void
place_port (End *end, guint place, guint n)
{
  SlRect card = end->card->rect;
  gboolean level = is_level (end->port.side);
  double spacing =
      fmin (level ? 2 * PORT_SPACING : PORT_SPACING, (level ? card.width : card.height / 2) / (n + 1));
  double offset = (place - (n - 1) / 2.0) * spacing;

  if (!level && !end->centered)
    offset += offset < 0   ? spacing / 2 - FIRST_OFFSET
              : offset > 0 ? FIRST_OFFSET - spacing / 2
                           : FIRST_OFFSET;
  end->port = sl_port_on (card, end->port.side, offset);
}

static void
place_ports (GArray *edges)
{
  g_autoptr (GPtrArray) ends = g_ptr_array_new ();

  for (guint i = 0; i < edges->len; i++)
    {
      g_ptr_array_add (ends, &g_array_index (edges, Edge, i).from);
      g_ptr_array_add (ends, &g_array_index (edges, Edge, i).to);
    }
  g_ptr_array_sort (ends, compare_ends);
  for (guint first = 0, n; first < ends->len; first += n)
    {
      for (n = 1; first + n < ends->len && share_side (ends->pdata[first], ends->pdata[first + n]);)
        n++;
      for (guint i = 0; i < n; i++)
        place_port (ends->pdata[first + i], i, n);
    }
}

static GArray *
route (Router *router, SlPort start, SlPort end, double clearance)
{
  GArray *path = NULL;
  double dx = fabs (end.point.x - start.point.x), dy = fabs (end.point.y - start.point.y);

  /* A swing that runs almost along the cards would seem to start and end nowhere. */
  if ((start.side + 2) % 4 == end.side && (is_level (start.side) ? 4 * dy >= dx : 4 * dx >= dy))
    {
      g_autoptr (GArray) swing = sl_path_new (start.point), line = NULL;

      sl_path_swing_to (swing, end.point, is_level (start.side));
      line = sl_path_flatten (swing);
      if (!sl_rect_index_blocks (router->obstacles, (SlPoint *) line->data, line->len))
        return g_steal_pointer (&swing);
    }
  if (router->work + sl_rect_index_get_work (router->obstacles) < DETOUR_BUDGET)
    path = sl_detour_find (router->obstacles, start, end, clearance, &router->work);
  return path ? path : sl_path_new_rounded ((SlPoint[]){ start.point, end.point }, 2, 0);
}

static void
draw_edge (Router *router, const Edge *edge, double clearance)
{
  SlDiagram *diagram = router->diagram;
  SlPen pen = sl_data_edge_get_pen (diagram->theme);
  g_autoptr (GArray) path = route (router, edge->from.port, edge->to.port, clearance);
  g_autofree char *tooltip = g_strdup_printf (_ ("In “%s”, “%s” reads the data of “%s”."), edge->chain->name,
                                              sl_system_get_name (diagram->system, edge->to.card->id),
                                              sl_system_get_name (diagram->system, edge->from.card->id));

  if (diagram->chain && diagram->chain != edge->chain)
    pen.stroke = sl_color_fade (pen.stroke, 1 - SL_DIMMING);
  diagram->keys |= SL_KEY_DATA_EDGE;
  sl_scene_set_element (router->lines, "data-edge", NULL);
  sl_path_draw (router->lines, path, &pen, 10,
                &(SlRegion){ SL_ROLE_DATA_EDGE, edge->chain->id, (int) edge->step, .tooltip = tooltip });
  sl_scene_add_rect (router->lines, sl_rect_grow (sl_rect_around (&edge->from.port.point, 1), 3.5), 3.5,
                     &(SlPen){ diagram->theme->card, pen.stroke, 1.6 });
}

void
sl_data_edges_draw (SlDiagram *diagram)
{
  const GPtrArray *chains = diagram->system->chains;
  g_autoptr (SlRectIndex) obstacles = sl_rect_index_new ();
  g_autoptr (GHashTable) pairs = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GArray) edges = g_array_new (FALSE, FALSE, sizeof (Edge));
  g_autoptr (SlScene) lines = sl_scene_new (diagram->theme);
  g_autofree const SlRegion **cards = g_new0 (const SlRegion *, sl_system_id_limit (diagram->system));
  Router router = { diagram, obstacles, cards, edges, pairs, lines };

  if (chains->len == 0)
    return;
  survey (&router);
  if (diagram->chain)
    add_edges (&router, diagram->chain);
  for (guint c = 0; c < chains->len && !diagram->input->only_chain; c++)
    add_edges (&router, chains->pdata[c]);
  place_ports (edges);
  for (guint i = 0; i < edges->len; i++)
    {
      const Edge *edge = &g_array_index (edges, Edge, i);

      /* Neighbours take different lanes, and each keeps its own whatever is selected. */
      draw_edge (&router, edge, CLEARANCE + LANE * (edge->from.card->id % 2));
    }
  sl_scene_add_scene (diagram->scene, lines, 0, 0);
}
