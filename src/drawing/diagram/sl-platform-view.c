/* The platform view: the PEs, and the links between them. */
#include <math.h>

#include "drawing/diagram/sl-annotations.h"
#include "drawing/diagram/sl-detour.h"
#include "drawing/diagram/sl-diagram-views.h"
#include "drawing/diagram/sl-path.h"
#include "drawing/diagram/sl-rivals.h"
#include "drawing/diagram/sl-tiers.h"

/* A link keeps this far from the corners of a box. */
#define CORNER 24
#define CLEARANCE 16
#define DETOUR_BUDGET 20000000

typedef struct
{
  SlDiagram *diagram;
  SlRectIndex *boxes;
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

static void
draw_link (Wiring *wiring, const SlLink *link, const SlPeBox *a, const SlPeBox *b)
{
  SlDiagram *diagram = wiring->diagram;
  const SlPe *bus = a->pe->bus ? a->pe : b->pe;
  SlColor color = bus->bus ? sl_diagram_get_pe_color (diagram, bus->id) : diagram->theme->dim_ink;
  g_autoptr (GArray) path = NULL;
  SlPoint ends[2];
  SlPort from, to;

  find_ports (a->rect, b->rect, &from, &to);
  ends[0] = from.point;
  ends[1] = to.point;
  if (wiring->work + sl_rect_index_get_work (wiring->boxes) < DETOUR_BUDGET &&
      ((ends[0].x != ends[1].x && ends[0].y != ends[1].y) || sl_rect_index_blocks (wiring->boxes, ends, 2)))
    path = sl_detour_find (wiring->boxes, from, to, CLEARANCE, &wiring->work);
  if (!path)
    path = sl_path_new_rounded (ends, 2, 0);
  sl_scene_set_element (diagram->scene, "link", NULL);
  sl_path_draw (diagram->scene, path, &(SlPen){ .stroke = color, .width = 3 }, 0,
                &(SlRegion){ .role = SL_ROLE_LINK, .id = link->id });
  for (int i = 0; i < 2; i++)
    sl_scene_add_rect (wiring->joints, sl_rect_grow ((SlRect){ ends[i].x, ends[i].y }, 4.5), 4.5,
                       &(SlPen){ .fill = color });
}

static SlScene *
draw_links (SlDiagram *diagram, const GPtrArray *shown)
{
  g_autoptr (SlRectIndex) boxes = sl_rect_index_new ();
  g_autoptr (GHashTable) by_id = g_hash_table_new (NULL, NULL);
  Wiring wiring = { diagram, boxes, sl_scene_new (diagram->theme) };

  for (guint p = 0; p < shown->len; p++)
    {
      SlPeBox *box = shown->pdata[p];

      sl_rect_index_add (boxes, sl_rect_grow (box->rect, -0.01));
      g_hash_table_insert (by_id, GUINT_TO_POINTER (box->pe->id), box);
    }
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
find_marks (const SlDiagram *diagram, SlRowMarks *marks)
{
  g_autoptr (SlExplanation) focus = sl_rivals_find_focus (diagram);
  const SlSnapshotTask *tasks = focus ? diagram->input->result->snapshot->tasks : NULL;

  if (!focus)
    return;
  for (guint i = 0; sl_diagram_shows (diagram, SL_OVERLAY_CRITICAL_PATH) && i < focus->path->len; i++)
    g_hash_table_add (marks->critical, GUINT_TO_POINTER (tasks[g_array_index (focus->path, int, i)].id));
  for (guint i = 0; sl_diagram_shows (diagram, SL_OVERLAY_PREEMPTIONS) && i < focus->parts->len; i++)
    {
      const SlPart *part = &g_array_index (focus->parts, SlPart, i);
      SlPart *sum;

      if (part->rival < 0 || part->time == 0)
        continue;
      sum = g_hash_table_lookup (marks->rivals, GUINT_TO_POINTER (tasks[part->rival].id));
      if (sum)
        {
          sum->count = sl_time_add (sum->count, part->count);
          sum->time = sl_time_add (sum->time, part->time);
        }
      else
        g_hash_table_insert (marks->rivals, GUINT_TO_POINTER (tasks[part->rival].id),
                             g_memdup2 (part, sizeof *part));
    }
}

static gboolean
runs_graph (const SlPeBox *box, SlId graph)
{
  for (guint t = 0; t < box->tasks->len; t++)
    if (((SlTask *) box->tasks->pdata[t])->graph == graph)
      return TRUE;
  return FALSE;
}

/* For one graph, those PEs that it uses, moved together if that leaves holes. */
static GPtrArray *
choose_boxes (const SlViewInput *input, GArray *boxes)
{
  GPtrArray *shown = g_ptr_array_new ();

  for (guint p = 0; p < input->system->pes->len; p++)
    if (!input->only_graph || runs_graph (&g_array_index (boxes, SlPeBox, p), input->only_graph))
      g_ptr_array_add (shown, &g_array_index (boxes, SlPeBox, p));
  if (shown->len < input->system->pes->len)
    sl_tiers_arrange (input->system, shown);
  return shown;
}

SlScene *
sl_platform_view_build (const SlViewInput *input)
{
  SlScene *scene = sl_scene_new (input->theme);
  g_auto (SlDiagram) diagram = sl_diagram_init (scene, input);
  g_autoptr (GArray) boxes = sl_pe_boxes_new (input->system, 0);
  g_autoptr (GPtrArray) shown = choose_boxes (input, boxes);
  g_autoptr (SlScene) joints = draw_links (&diagram, shown);
  g_autoptr (GHashTable) critical = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) rivals = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  SlPeBox *tray = &g_array_index (boxes, SlPeBox, boxes->len - 1);
  SlRowMarks marks = { critical, rivals };

  find_marks (&diagram, &marks);
  for (guint p = 0; p < shown->len; p++)
    {
      sl_scene_begin_group (scene, ((SlPeBox *) shown->pdata[p])->pe->id);
      sl_pe_box_draw (&diagram, shown->pdata[p], &marks);
    }
  sl_scene_begin_group (scene, G_MAXUINT);
  sl_scene_add_scene (scene, joints, 0, 0);
  if (shown->len == input->system->pes->len)
    sl_notes_draw (&diagram, TRUE, NULL);
  if (tray->tasks->len > 0)
    {
      SlRect rest = sl_scene_get_bounds (scene);

      tray->rect.x = round (rest.x) - tray->rect.width - 2 * SL_PE_GAP;
      tray->rect.y = round (rest.y);
      sl_pe_box_draw (&diagram, tray, &marks);
    }
  sl_omissions_draw (&diagram);
  sl_legend_draw (&diagram);
  return scene;
}
