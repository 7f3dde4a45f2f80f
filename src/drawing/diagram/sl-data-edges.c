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
#define PORT_SPACING 12
#define DETOUR_BUDGET 6000000

typedef struct
{
  SlDiagram *diagram;
  SlRectIndex *obstacles;
  const SlRegion **cards; /* by id */
  guint8 *n_ports;        /* by id and side */
  GHashTable *drawn;      /* pairs of ids */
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

static SlPort
take_port (Router *router, const SlRegion *card, SlSide side, gboolean centered)
{
  static const double steps[] = { 0, 1, -1, 2, -2 };
  guint8 *taken = &router->n_ports[4 * card->id + side];
  guint turn = (*taken)++ % G_N_ELEMENTS (steps);

  if (side == SL_SIDE_TOP || side == SL_SIDE_BOTTOM)
    return sl_port_on (card->rect, side, steps[turn] * 2 * PORT_SPACING);
  if (centered)
    return sl_port_on (card->rect, side, steps[turn] * PORT_SPACING);
  return sl_port_on (card->rect, side, (turn % 2 ? -1 : 1) * (FIRST_OFFSET + 7 * floor (turn / 2.0)));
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

static GArray *
route (Router *router, const SlRegion *from, const SlRegion *to)
{
  SlRect a = from->rect, b = to->rect;
  gboolean centered = is_single (router, from) && is_single (router, to);
  SlSide out = SL_SIDE_BOTTOM, in = SL_SIDE_BOTTOM;
  GArray *path = NULL;
  SlPort start, end;

  if (b.x >= sl_rect_right (a) + CLEARANCE)
    out = SL_SIDE_RIGHT, in = SL_SIDE_LEFT;
  else if (b.y >= sl_rect_bottom (a) + CLEARANCE)
    in = open_side (router, to, SL_SIDE_TOP, SL_SIDE_LEFT);
  else if (a.y >= sl_rect_bottom (b) + CLEARANCE)
    out = open_side (router, from, SL_SIDE_TOP, SL_SIDE_RIGHT);
  start = take_port (router, from, out, centered);
  end = take_port (router, to, in, centered);

  if (out != in && (out + 2) % 4 == in)
    {
      g_autoptr (GArray) swing = sl_path_new (start.point), line = NULL;

      sl_path_swing_to (swing, end.point, out != SL_SIDE_RIGHT);
      line = sl_path_flatten (swing);
      if (!sl_rect_index_blocks (router->obstacles, (SlPoint *) line->data, line->len))
        return g_steal_pointer (&swing);
    }
  if (router->work + sl_rect_index_get_work (router->obstacles) < DETOUR_BUDGET)
    path = sl_detour_find (router->obstacles, start, end,
                           CLEARANCE + LANE * (g_hash_table_size (router->drawn) % 2), &router->work);
  return path ? path : sl_path_new_rounded ((SlPoint[]){ start.point, end.point }, 2, 0);
}

static void
draw_edge (Router *router, const SlChain *chain, guint step)
{
  SlDiagram *diagram = router->diagram;
  const SlRegion *from = router->cards[g_array_index (chain->steps, SlId, step - 1)];
  const SlRegion *to = router->cards[g_array_index (chain->steps, SlId, step)];
  SlPen pen = sl_data_edge_get_pen (diagram->theme);
  g_autoptr (GArray) path = NULL;
  g_autofree char *tooltip = NULL;
  SlPoint start;

  if (!from || !to || from == to ||
      !g_hash_table_add (router->drawn, g_strdup_printf ("%u %u", from->id, to->id)))
    return;
  path = route (router, from, to);
  start = g_array_index (path, SlPoint, 0);
  if (diagram->chain && diagram->chain != chain)
    pen.stroke = sl_color_fade (pen.stroke, 1 - SL_DIMMING);
  tooltip = g_strdup_printf (_ ("In “%s”, “%s” reads the data of “%s”."), chain->name,
                             sl_system_get_name (diagram->system, to->id),
                             sl_system_get_name (diagram->system, from->id));
  diagram->keys |= SL_KEY_DATA_EDGE;
  sl_scene_set_element (router->lines, "data-edge", NULL);
  sl_path_draw (router->lines, path, &pen, 10,
                &(SlRegion){ SL_ROLE_DATA_EDGE, chain->id, (int) step, .tooltip = tooltip });
  sl_scene_add_rect (router->lines, sl_rect_grow ((SlRect){ start.x, start.y }, 3.5), 3.5,
                     &(SlPen){ diagram->theme->card, pen.stroke, 1.6 });
}

static void
draw_chain (Router *router, const SlChain *chain)
{
  for (guint step = 1; step < chain->steps->len; step++)
    draw_edge (router, chain, step);
}

void
sl_data_edges_draw (SlDiagram *diagram)
{
  const GPtrArray *chains = diagram->system->chains;
  SlId limit = sl_system_id_limit (diagram->system);
  g_autoptr (SlRectIndex) obstacles = sl_rect_index_new ();
  g_autoptr (GHashTable) drawn = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (SlScene) lines = sl_scene_new (diagram->theme);
  g_autofree const SlRegion **cards = g_new0 (const SlRegion *, limit);
  g_autofree guint8 *n_ports = g_new0 (guint8, 4 * (gsize) limit);
  Router router = { diagram, obstacles, cards, n_ports, drawn, lines };

  if (chains->len == 0)
    return;
  survey (&router);
  if (diagram->chain)
    draw_chain (&router, diagram->chain);
  for (guint c = 0; c < chains->len && !diagram->input->only_chain; c++)
    draw_chain (&router, chains->pdata[c]);
  sl_scene_add_scene (diagram->scene, lines, 0, 0);
}
