#include "drawing/diagram/sl-wiring.h"

#include <math.h>

#include "drawing/diagram/sl-detour.h"
#include "drawing/diagram/sl-path.h"
#include "drawing/diagram/sl-shared-tag.h"

/* A link keeps this far from the corners of a box. */
#define CORNER 24
#define CLEARANCE 16
#define DETOUR_BUDGET 20000000
#define PORT_SPACING 32
/* Links that run closer than this look like one. */
#define WIRE_REACH 5
#define SAMPLE_STEP 8
#define FEW_LEADERS 8

typedef struct
{
  SlDiagram *diagram;
  SlRectIndex *boxes, *wires;
  SlScene *joints; /* which go on top of the boxes */
  guint64 work;
} Wiring;

/* On one axis: where a link meets each of two boxes. The two are equal if it can be straight. */
static void
find_meeting (double a, double a_size, double b, double b_size, double *on_a, double *on_b)
{
  double low = fmax (a, b) + CORNER, high = fmin (a + a_size, b + b_size) - CORNER;
  double wish = a_size <= b_size ? a + a_size / 2 : b + b_size / 2;

  if (low <= high)
    wish = CLAMP (wish, low, high);
  *on_a = low > high && a_size <= b_size ? wish : CLAMP (wish, a + CORNER, a + a_size - CORNER);
  *on_b = low > high && a_size > b_size ? wish : CLAMP (wish, b + CORNER, b + b_size - CORNER);
}

static void
find_ports (SlRect a, SlRect b, SlPort *from, SlPort *to)
{
  double down = fmax (b.y - sl_rect_bottom (a), a.y - sl_rect_bottom (b));
  SlSide side = b.y > a.y ? SL_SIDE_BOTTOM : SL_SIDE_TOP;

  if (down < CLEARANCE && fmax (b.x - sl_rect_right (a), a.x - sl_rect_right (b)) > down)
    side = b.x > a.x ? SL_SIDE_RIGHT : SL_SIDE_LEFT;
  *from = sl_port_on (a, side, 0);
  *to = sl_port_on (b, (side + 2) % 4, 0);
  if (side == SL_SIDE_BOTTOM || side == SL_SIDE_TOP)
    find_meeting (a.x, a.width, b.x, b.width, &from->point.x, &to->point.x);
  else
    find_meeting (a.y, a.height, b.y, b.height, &from->point.y, &to->point.y);
}

/* Slides a port along its side, as far as that goes. */
static SlPort
shift_port (SlPort port, SlRect box, double shift)
{
  if (port.side == SL_SIDE_BOTTOM || port.side == SL_SIDE_TOP)
    port.point.x = CLAMP (port.point.x + shift, box.x + CORNER, sl_rect_right (box) - CORNER);
  else
    port.point.y = CLAMP (port.point.y + shift, box.y + CORNER, sl_rect_bottom (box) - CORNER);
  return port;
}

static gboolean
can_afford (const Wiring *wiring)
{
  return wiring->work + sl_rect_index_get_work (wiring->boxes) + sl_rect_index_get_work (wiring->wires) <
         DETOUR_BUDGET;
}

static GArray *
find_course (Wiring *wiring, SlPort from, SlPort to, double clearance)
{
  const SlPoint ends[] = { from.point, to.point };
  GArray *path = NULL;

  if (can_afford (wiring) &&
      ((ends[0].x != ends[1].x && ends[0].y != ends[1].y) || sl_rect_index_blocks (wiring->boxes, ends, 2)))
    path = sl_detour_find (wiring->boxes, from, to, clearance, &wiring->work);
  return path ? path : sl_path_new_rounded (ends, 2, 0);
}

/* The longest stretch on which a path runs along an earlier link, or all of it if it passes through a box. */
static double
measure_overlap (Wiring *wiring, const GArray *path)
{
  g_autoptr (GArray) line = sl_path_flatten (path);
  double length = sl_line_get_length (line), stretch = 0, longest = 0;
  int n_samples = (int) CLAMP (length / SAMPLE_STEP, 1, 400);

  if (sl_rect_index_blocks (wiring->boxes, (SlPoint *) line->data, line->len))
    return G_MAXDOUBLE;
  for (int i = 0; i <= n_samples; i++)
    {
      SlPoint at = sl_line_point_at (line, (double) i / n_samples);

      stretch = sl_rect_index_hits (wiring->wires, (SlRect){ at.x, at.y, 0.1, 0.1 }, NULL)
                    ? stretch + SAMPLE_STEP
                    : 0;
      /* Two that start at one point are worse than a crossing. */
      longest = fmax (longest, i == 0 || i == n_samples ? 4 * stretch : stretch);
    }
  return longest;
}

/* The first course that only crosses the earlier links, or else the one that shares least with them. */
static GArray *
route_link (Wiring *wiring, SlRect a, SlRect b)
{
  static const double shifts[] = { 0, 1, -1, 2, -2, 3, -3 }, clearances[] = { 0, 8, 16, 16, 8, -6, -6 };
  double least = G_MAXDOUBLE;
  GArray *best = NULL;
  SlPort from, to;

  find_ports (a, b, &from, &to);
  for (guint i = 0; i < G_N_ELEMENTS (shifts) && least > 2 * SAMPLE_STEP && (!best || can_afford (wiring));
       i++)
    {
      g_autoptr (GArray) path =
          find_course (wiring, shift_port (from, a, shifts[i] * PORT_SPACING),
                       shift_port (to, b, shifts[i] * PORT_SPACING), CLEARANCE + clearances[i]);
      double overlap = can_afford (wiring) ? measure_overlap (wiring, path) : G_MAXDOUBLE;

      if (best && overlap >= least)
        continue;
      least = overlap;
      g_clear_pointer (&best, g_array_unref);
      best = g_steal_pointer (&path);
    }
  return best;
}

static void
draw_link (Wiring *wiring, const SlLink *link, const SlPeBox *a, const SlPeBox *b)
{
  SlDiagram *diagram = wiring->diagram;
  const SlPe *bus = a->pe->bus ? a->pe : b->pe;
  SlColor color = bus->bus ? sl_diagram_get_pe_color (diagram, bus->id) : diagram->theme->dim_ink;
  g_autoptr (GArray) path = route_link (wiring, a->rect, b->rect), line = sl_path_flatten (path);
  const SlPoint *points = (SlPoint *) line->data;

  sl_scene_set_element (diagram->scene, "link", NULL);
  sl_path_draw (diagram->scene, path, &(SlPen){ .stroke = color, .width = 3 }, 0,
                &(SlRegion){ .role = SL_ROLE_LINK, .id = link->id });
  for (guint i = 0; i + 1 < line->len; i++)
    sl_rect_index_add (wiring->wires, sl_rect_grow (sl_rect_around (points + i, 2), WIRE_REACH));
  for (int end = 0; end < 2; end++)
    sl_scene_add_rect (wiring->joints,
                       sl_rect_grow (sl_rect_around (points + (end ? line->len - 1 : 0), 1), 4.5), 4.5,
                       &(SlPen){ .fill = color });
}

SlScene *
sl_links_draw (SlDiagram *diagram, const GPtrArray *shown, const GArray *tags)
{
  g_autoptr (SlRectIndex) boxes = sl_rect_index_new (), wires = sl_rect_index_new ();
  g_autoptr (GHashTable) by_id = g_hash_table_new (NULL, NULL);
  Wiring wiring = { diagram, boxes, wires, sl_scene_new (diagram->theme) };

  for (guint p = 0; p < shown->len; p++)
    {
      SlPeBox *box = shown->pdata[p];

      sl_rect_index_add (boxes, sl_rect_grow (box->rect, -0.01));
      g_hash_table_insert (by_id, GUINT_TO_POINTER (box->pe->id), box);
    }
  for (guint i = 0; i < tags->len; i++)
    sl_rect_index_add (boxes, sl_shared_tag_measure (diagram->system, g_array_index (tags, SlId, i)));
  for (guint l = 0; l < diagram->system->links->len; l++)
    {
      const SlLink *link = diagram->system->links->pdata[l];
      const SlPeBox *a = g_hash_table_lookup (by_id, GUINT_TO_POINTER (link->from));
      const SlPeBox *b = g_hash_table_lookup (by_id, GUINT_TO_POINTER (link->to));

      if (a && b)
        draw_link (&wiring, link, a, b);
    }
  return wiring.joints;
}

static void
draw_leader (Wiring *wiring, SlRect tag, const SlTask *task, double clearance)
{
  const SlScene *scene = wiring->diagram->scene;
  const SlRegion *row = sl_scene_find (scene, SL_ROLE_TASK, task->id),
                 *pe = sl_scene_find (scene, SL_ROLE_PE, task->pe);
  SlPen pen = { .stroke = wiring->diagram->theme->blocking, .width = 1.3, .dash = 3 };
  g_autoptr (GArray) path = NULL;
  SlPort from, to;

  if (!row || !pe || !can_afford (wiring))
    return;
  find_ports (tag, pe->rect, &from, &to);
  to = sl_port_on (pe->rect,
                   sl_rect_center (tag).x > sl_rect_center (row->rect).x ? SL_SIDE_RIGHT : SL_SIDE_LEFT,
                   sl_rect_center (row->rect).y - sl_rect_center (pe->rect).y);
  path = sl_detour_find (wiring->boxes, sl_port_on (tag, from.side, 0), to, clearance, &wiring->work);
  if (!path)
    return;
  sl_scene_add_curve (wiring->joints, (SlPoint *) path->data, (int) path->len, &pen);
  sl_scene_add_rect (wiring->joints, sl_rect_grow (sl_rect_around (&to.point, 1), 3), 3,
                     &(SlPen){ .fill = pen.stroke });
}

static guint
count_sections (const SlSystem *system)
{
  guint n = 0;

  for (guint g = 0; g < system->graphs->len; g++)
    for (guint t = 0; t < ((SlGraph *) system->graphs->pdata[g])->tasks->len; t++)
      n += ((SlTask *) ((SlGraph *) system->graphs->pdata[g])->tasks->pdata[t])->sections->len;
  return n;
}

void
sl_leaders_draw (SlDiagram *diagram)
{
  const SlSystem *system = diagram->system;
  g_autoptr (GPtrArray) regions = sl_scene_list_regions (
      diagram->scene, NULL,
      SL_ROLE_BIT (SL_ROLE_PE) | SL_ROLE_BIT (SL_ROLE_RESOURCE) | SL_ROLE_BIT (SL_ROLE_CLOCK));
  g_autoptr (SlRectIndex) boxes = sl_rect_index_new (), wires = sl_rect_index_new ();
  g_autoptr (SlScene) lines = sl_scene_new (diagram->theme);
  Wiring wiring = { diagram, boxes, wires, lines };
  gboolean all = count_sections (system) <= FEW_LEADERS;

  for (guint i = 0; i < regions->len && system->resources->len > 0; i++)
    sl_rect_index_add (boxes, sl_rect_grow (((SlRegion *) regions->pdata[i])->rect, -0.01));
  sl_scene_set_element (lines, "leader", NULL);
  for (guint i = 0; i < regions->len; i++)
    {
      const SlRegion *tag = regions->pdata[i];
      g_autoptr (GArray) users = NULL;

      if (tag->role != SL_ROLE_RESOURCE || !(all || sl_diagram_is_selected (diagram, tag->id)))
        continue;
      users = sl_shared_list_users (system, tag->id);
      for (guint u = 0; u < users->len; u++)
        draw_leader (&wiring, tag->rect, sl_system_get_task (system, g_array_index (users, SlId, u)),
                     6 + 5 * (i % 2));
    }
  sl_scene_add_scene (diagram->scene, lines, 0, 0);
}
