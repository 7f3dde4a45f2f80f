/* Every cost is in pixels of an arc's length. */
#include "drawing/diagram/sl-arc-space.h"

#include <math.h>
#include <stdlib.h>

#include "drawing/diagram/sl-detour.h"
#include "drawing/diagram/sl-frame.h"
#include "drawing/diagram/sl-path.h"

#define GRAZING_COST 400
#define CROSSING_COST 130
#define COVERING_COST 220
#define BORDER_COST 50
#define CORNER_COST 40
#define TIP_SPACING 18
#define SHORTEST_ARROW 20
#define MAX_SPOTS_TRIED 40
/* In a tangle no spot is free of edges, and looking at them all would take long. */
#define MAX_EDGES 300

struct _SlArcSpace
{
  const SlScene *scene;
  const SlSystem *system;
  SlRectIndex *solid;   /* cards, notes, headings and labels, which nothing may cover */
  SlRectIndex *near;    /* those with a margin, and tags, which stick out of their cards */
  SlRectIndex *lines;   /* edges and arcs, piece by piece */
  SlRectIndex *borders; /* of frames */
  SlRectIndex *ends;    /* of arcs */
  GHashTable *known;    /* the regions in those */
  GHashTable *victims;  /* the regions around which they were sought */
};

typedef struct
{
  GArray *path;
  double cost;
} Choice;

typedef struct
{
  SlRect box;
  double cost, surcharge; /* the least that the spot can cost, and the part that is not its arrow's */
} Spot;

SlArcSpace *
sl_arc_space_new (const SlScene *scene, const SlSystem *system)
{
  SlArcSpace *space = g_new (SlArcSpace, 1);

  *space = (SlArcSpace){ scene,
                         system,
                         sl_rect_index_new (),
                         sl_rect_index_new (),
                         sl_rect_index_new (),
                         sl_rect_index_new (),
                         sl_rect_index_new (),
                         g_hash_table_new (NULL, NULL),
                         g_hash_table_new (NULL, NULL) };
  return space;
}

void
sl_arc_space_free (SlArcSpace *space)
{
  sl_rect_index_free (space->solid);
  sl_rect_index_free (space->near);
  sl_rect_index_free (space->lines);
  sl_rect_index_free (space->borders);
  sl_rect_index_free (space->ends);
  g_hash_table_unref (space->known);
  g_hash_table_unref (space->victims);
  g_free (space);
}

static void
add_line (SlRectIndex *index, const SlPoint *points, guint n_points)
{
  for (guint i = 0; i + 1 < n_points; i++)
    sl_rect_index_add (index, sl_rect_grow (sl_rect_around (points + i, 2), 2));
}

static void
add_solid (SlArcSpace *space, SlRect rect, double margin)
{
  sl_rect_index_add (space->solid, sl_rect_grow (rect, -0.01));
  sl_rect_index_add (space->near, sl_rect_grow (rect, margin));
}

static void
add_region (SlArcSpace *space, const SlRegion *region)
{
  const SlGraph *graph = sl_system_get_graph (space->system, region->id);
  SlRect r = region->rect;

  if (region->role == SL_ROLE_GRAPH_HEADER && graph)
    {
      SlFrameBox box = sl_frame_split (space->system, graph, r);

      add_solid (space, box.title, 3);
      add_solid (space, box.result, 3);
    }
  else if (region->role == SL_ROLE_GRAPH)
    add_line (space->borders,
              (SlPoint[]){ { r.x, r.y },
                           { sl_rect_right (r), r.y },
                           { sl_rect_right (r), sl_rect_bottom (r) },
                           { r.x, sl_rect_bottom (r) },
                           { r.x, r.y } },
              5);
  else if (region->points)
    add_line (space->lines, region->points, region->n_points);
  else
    add_solid (space, r, 6);
}

static void
survey (SlArcSpace *space, const SlRegion *victim)
{
  guint roles = SL_ROLE_BIT (SL_ROLE_TASK) | SL_ROLE_BIT (SL_ROLE_NOTE) | SL_ROLE_BIT (SL_ROLE_EDGE) |
                SL_ROLE_BIT (SL_ROLE_GRAPH) | SL_ROLE_BIT (SL_ROLE_GRAPH_HEADER) |
                SL_ROLE_BIT (SL_ROLE_CHAIN) | SL_ROLE_BIT (SL_ROLE_DATA_EDGE) | SL_ROLE_BIT (SL_ROLE_HEADING);
  SlRect area = sl_rect_grow (victim->rect, SL_ARC_REACH + 100);
  g_autoptr (GPtrArray) regions = NULL;
  g_autoptr (GArray) words = NULL;

  if (!g_hash_table_add (space->victims, (gpointer) victim))
    return;
  regions = sl_scene_list_regions (space->scene, &area, roles);
  for (guint i = 0; i < regions->len; i++)
    if ((((SlRegion *) regions->pdata[i])->role != SL_ROLE_EDGE || regions->len <= MAX_EDGES) &&
        g_hash_table_add (space->known, regions->pdata[i]))
      add_region (space, regions->pdata[i]);
  words = sl_scene_list_text_boxes_in (space->scene, &area);
  for (guint i = 0; i < words->len; i++)
    {
      SlRect box = sl_rect_grow (g_array_index (words, SlRect, i), 1), under;

      if (!sl_rect_index_hits (space->solid, box, &under) || box.y < under.y - 2 ||
          sl_rect_bottom (box) > sl_rect_bottom (under) + 2)
        add_solid (space, (SlRect){ box.x - 5, box.y, box.width + 10, box.height }, 3);
    }
}

static double
cost_of (SlArcSpace *space, const GArray *path)
{
  g_autoptr (GArray) line = sl_path_flatten (path);
  const SlPoint *points = (SlPoint *) line->data;
  double cost = sl_line_get_length (line);
  gboolean was_crossing = FALSE, grazes = FALSE;

  if (sl_rect_index_blocks (space->solid, points, line->len))
    return G_MAXDOUBLE;
  for (guint i = 0; i + 1 < line->len; i++)
    {
      gboolean crossing = sl_rect_index_blocks (space->lines, points + i, 2);

      cost += crossing ? (was_crossing ? CROSSING_COST / 4.0 : CROSSING_COST) : 0;
      was_crossing = crossing;
      if (sl_rect_index_hits (space->borders, sl_rect_around (points + i, 1), NULL) &&
          sl_rect_index_hits (space->borders, sl_rect_around (points + i + 1, 1), NULL))
        cost += sl_point_distance (points[i], points[i + 1]);
      if (!grazes && sl_point_distance (points[i], points[0]) > 14 &&
          sl_point_distance (points[i + 1], points[line->len - 1]) > 14)
        grazes = sl_rect_index_blocks (space->near, points + i, 2);
    }
  return cost + (grazes ? GRAZING_COST : 0);
}

/* Also by a card that lies over it, as during a drag. To learn that from each path in turn takes long. */
static gboolean
is_taken (SlArcSpace *space, SlPort port)
{
  SlRect spot = sl_rect_grow ((SlRect){ port.point.x, port.point.y }, 1);
  SlPoint ahead = sl_port_reach (port, 3);

  return sl_rect_index_hits (space->solid, sl_rect_grow (sl_rect_around (&ahead, 1), 1), NULL) ||
         sl_rect_index_hits (space->ends, spot, NULL) || sl_rect_index_hits (space->lines, spot, NULL);
}

/* The free port on the top or the bottom of @box that is nearest to @x. FALSE if all are taken. */
static gboolean
find_port (SlArcSpace *space, SlRect box, SlSide side, double x, SlPort *port)
{
  double reach = fmax (box.width / 2 - 22, 0), wish = CLAMP (x - sl_rect_center (box).x, -reach, reach);

  for (int i = 0; i < 16; i++)
    {
      int steps = (i + 1) / 2 * (i % 2 ? 1 : -1);

      *port = sl_port_on (box, side, wish + steps * TIP_SPACING);
      if (fabs (wish + steps * TIP_SPACING) <= reach && !is_taken (space, *port))
        return TRUE;
    }
  return FALSE;
}

/* Takes @path. */
static void
keep_if_cheaper (Choice *best, GArray *path, double cost)
{
  GArray *loser = cost < best->cost ? best->path : path;

  if (cost < best->cost)
    *best = (Choice){ path, cost };
  g_clear_pointer (&loser, g_array_unref);
}

static void
try_curves (SlArcSpace *space, SlPort from, SlPort to, double surcharge, Choice *best)
{
  double span = sl_point_distance (from.point, to.point);
  const double reaches[] = { fmin (span * 0.45, from.side == to.side ? 72 : 200), fmin (span * 0.45, 36),
                             span * 0.8 };

  for (guint i = 0; i < G_N_ELEMENTS (reaches) && span + surcharge < best->cost; i++)
    {
      GArray *path = sl_path_new (from.point);

      sl_path_curve_to (path, sl_port_reach (from, reaches[i]), sl_port_reach (to, reaches[i]), to.point);
      keep_if_cheaper (best, path, cost_of (space, path) + surcharge + 25 * i);
    }
}

/* The left and the right of a card belong to its edges, so only a label is left by those sides. */
static void
try_arcs (SlArcSpace *space, SlRect source, gboolean is_label, SlRect victim, double surcharge, Choice *best)
{
  double middle = (fmax (source.x, victim.x) + fmin (sl_rect_right (source), sl_rect_right (victim))) / 2;
  const double wishes[] = { middle, sl_rect_center (victim).x, sl_rect_center (source).x };

  for (guint w = 0; w < (is_label ? 1 : G_N_ELEMENTS (wishes)); w++)
    for (SlSide end = SL_SIDE_BOTTOM; end <= SL_SIDE_TOP; end += 2)
      for (SlSide start = SL_SIDE_RIGHT; start <= SL_SIDE_TOP; start++)
        {
          SlPort from = sl_port_on (source, start, 0), to;
          gboolean upright = start == SL_SIDE_TOP || start == SL_SIDE_BOTTOM;

          if (find_port (space, victim, end, wishes[w], &to) &&
              (upright ? find_port (space, source, start, w == 0 ? to.point.x : wishes[3 - w], &from)
                       : is_label))
            try_curves (space, from, to, surcharge, best);
        }
}

static GArray *
take_room (SlArcSpace *space, GArray *path, SlRect label)
{
  g_autoptr (GArray) line = sl_path_flatten (path);
  const SlPoint *points = (SlPoint *) line->data;

  add_solid (space, label, 4);
  add_line (space->lines, points, line->len);
  sl_rect_index_add (space->ends, sl_rect_grow (sl_rect_around (points, 1), TIP_SPACING - 3));
  sl_rect_index_add (space->ends, sl_rect_grow (sl_rect_around (points + line->len - 1, 1), TIP_SPACING - 3));
  return path;
}

static SlRect
centered (SlRect label, SlPoint center)
{
  return (SlRect){ round (center.x - label.width / 2), round (center.y - label.height / 2), label.width,
                   label.height };
}

/* As near to the middle of the arc as there is room. On a short arc, it stands beside it. */
static gboolean
place_on_arc (SlArcSpace *space, const GArray *path, SlRect *label)
{
  g_autoptr (GArray) line = sl_path_flatten (path);
  double aside = sl_line_get_length (line) < 56 ? label->width / 2 + 7 : 0;

  for (int i = 0; i < 2 * 25; i++)
    {
      int steps = (i / 2 + 1) / 2 * (i / 2 % 2 ? 1 : -1);
      SlPoint point = sl_line_point_at (line, 0.5 + steps / 36.0);
      SlRect box = centered (*label, (SlPoint){ point.x + (i % 2 ? -aside : aside), point.y });

      if (!sl_rect_index_hits (space->near, box, NULL) && !sl_rect_index_hits (space->lines, box, NULL) &&
          (aside > 0 || sl_point_distance (point, g_array_index (line, SlPoint, line->len - 1)) > 24))
        {
          *label = box;
          return TRUE;
        }
    }
  return FALSE;
}

/* Where no curve is clear, an arc may go round corners. */
static void
try_detour (SlArcSpace *space, SlRect source, SlRect victim, Choice *best)
{
  /* One of the two keeps off the border of a frame, whichever its padding is. */
  static const double clearances[] = { 16, 28 };
  SlSide side = source.y < victim.y ? SL_SIDE_TOP : SL_SIDE_BOTTOM;
  SlPort starts[] = { [1] = sl_port_on (source, SL_SIDE_RIGHT, 0) }, to;

  if (!find_port (space, victim, side, sl_rect_center (source).x, &to) ||
      !find_port (space, source, (side + 2) % 4, to.point.x, &starts[0]))
    return;
  for (int i = 0; i < (is_taken (space, starts[1]) ? 2 : 4); i++)
    {
      GArray *path = sl_detour_find (space->solid, starts[i / 2], to, clearances[i % 2], NULL);

      if (path)
        keep_if_cheaper (best, path, cost_of (space, path) + path->len / 6.0 * CORNER_COST);
    }
}

GArray *
sl_arc_space_join (SlArcSpace *space, SlRect rival, const SlRegion *victim, SlRect *label)
{
  Choice best = { NULL, SL_ARC_REACH };

  if (!sl_rect_overlaps (rival, sl_rect_grow (victim->rect, SL_ARC_REACH)))
    return NULL;
  survey (space, victim);
  try_arcs (space, rival, FALSE, victim->rect, 0, &best);
  if (!best.path)
    try_detour (space, rival, victim->rect, &best);
  if (best.path && place_on_arc (space, best.path, label))
    return take_room (space, best.path, *label);
  g_clear_pointer (&best.path, g_array_unref);
  return NULL;
}

static int
cheapest_first (gconstpointer first, gconstpointer second)
{
  const Spot *a = first, *b = second;

  return (a->cost > b->cost) - (a->cost < b->cost);
}

static GArray *
list_spots (SlArcSpace *space, SlRect victim, SlRect label, int n_rows)
{
  GArray *spots = g_array_new (FALSE, FALSE, sizeof (Spot));

  for (int row = 0; row < 2 * n_rows; row++)
    for (int column = -8; column <= 8; column++)
      {
        int step = row / 2;
        double gap = SHORTEST_ARROW + step * 5, x = sl_rect_center (victim).x + column * 32;
        double y =
            row % 2 ? sl_rect_bottom (victim) + gap + label.height / 2 : victim.y - gap - label.height / 2;
        Spot spot = { centered (label, (SlPoint){ x, y }), 0, abs (column) * 6 };

        if (sl_rect_index_hits (space->near, spot.box, NULL))
          continue;
        spot.surcharge += sl_rect_index_hits (space->lines, spot.box, NULL) ? COVERING_COST : 0;
        spot.surcharge += sl_rect_index_hits (space->borders, spot.box, NULL) ? BORDER_COST : 0;
        spot.cost =
            spot.surcharge + hypot (gap, fmax (0, abs (column) * 32 - (victim.width + label.width) / 2));
        g_array_append_val (spots, spot);
      }
  g_array_sort (spots, cheapest_first);
  return spots;
}

GArray *
sl_arc_space_call_out (SlArcSpace *space, const SlRegion *victim, SlRect *label)
{
  Choice best = { NULL, 4 * SL_ARC_REACH };
  g_autoptr (GArray) spots = NULL;

  survey (space, victim);
  spots = list_spots (space, victim->rect, *label, 20);
  if (spots->len < MAX_SPOTS_TRIED)
    {
      g_array_unref (spots);
      spots = list_spots (space, victim->rect, *label, 100);
    }
  for (guint i = 0; i < MIN (spots->len, MAX_SPOTS_TRIED) && g_array_index (spots, Spot, i).cost < best.cost;
       i++)
    {
      const Spot *spot = &g_array_index (spots, Spot, i);
      double before = best.cost;

      try_arcs (space, spot->box, TRUE, victim->rect, spot->surcharge, &best);
      if (best.cost < before)
        *label = spot->box;
    }
  if (!best.path && spots->len > 0)
    {
      *label = g_array_index (spots, Spot, 0).box;
      try_detour (space, *label, victim->rect, &best);
    }
  return best.path ? take_room (space, best.path, *label) : NULL;
}
