/* Drags the selection. A few graphs are redrawn as they would be, from a draft of the system, and
 * anything else moves as a ghost. Tasks may be dropped into another graph, or one into an edge, and
 * processors into a node or out of it. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/canvas/sl-guides.h"
#include "app/canvas/sl-node-drop.h"
#include "app/edit/sl-regroup.h"
#include "drawing/diagram/sl-layout.h"
#include "model/sl-edit.h"

#define MAX_LIVE_GRAPHS 6
#define MAX_LIVE_TASKS 120
#define MAX_GHOSTS 24
#define GUIDE_REACH 6.0
#define EDGE_REACH 14.0

typedef struct
{
  GArray *ids;
  SlId grabbed;
  SlRect rect; /* of that, at the start */
  SlPoint start, shift;
  GArray *others; /* SlRect to line up with */
  SlGuides guides;

  GArray *graphs;   /* those that change, or NULL where there are only ghosts */
  SlSystem *draft;  /* likewise */
  SlPoint drafted;  /* the shift that the scene shows */
  SlId home;        /* the graph, where all that moves is tasks of one graph */
  SlRect home_rect; /* its frame, at the start */
  gboolean loose;   /* it is one task without edges */
  SlId to_graph, to_edge;
  SlNodeDrop node;
} Move;

static GArray *
list_live_graphs (const SlSystem *system, const GArray *ids)
{
  g_autoptr (GArray) graphs = sl_id_array_new ();
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  guint n_tasks = 0;

  for (guint i = 0; i < ids->len; i++)
    {
      SlId graph = sl_thing_graph (system, sl_id_at (ids, i));

      if (!graph)
        return NULL;
      if (g_hash_table_add (seen, GUINT_TO_POINTER (graph)))
        {
          g_array_append_val (graphs, graph);
          n_tasks += sl_system_get_graph (system, graph)->tasks->len;
        }
    }
  return graphs->len <= MAX_LIVE_GRAPHS && n_tasks <= MAX_LIVE_TASKS ? g_steal_pointer (&graphs) : NULL;
}

static SlId
find_home (const SlSystem *system, const GArray *ids)
{
  SlId home = sl_thing_graph (system, sl_id_at (ids, 0));

  for (guint i = 0; i < ids->len; i++)
    if (!sl_system_get_task (system, sl_id_at (ids, i)) || sl_thing_graph (system, sl_id_at (ids, i)) != home)
      return 0;
  return home;
}

static gboolean
has_edges (const SlGraph *graph, SlId task)
{
  for (guint i = 0; i < graph->edges->len; i++)
    if (((SlEdge *) graph->edges->pdata[i])->from == task || ((SlEdge *) graph->edges->pdata[i])->to == task)
      return TRUE;
  return FALSE;
}

static GArray *
list_others (SlCanvas *self, SlRole role)
{
  SlRect visible = sl_canvas_get_visible (self);
  g_autoptr (GPtrArray) regions = sl_scene_list_regions (self->scene, &visible, SL_ROLE_BIT (role));
  GArray *rects = g_array_new (FALSE, FALSE, sizeof (SlRect));

  for (guint i = 0; i < regions->len; i++)
    {
      const SlRegion *region = regions->pdata[i];

      if (!sl_document_is_selected (self->document, region->id) &&
          !sl_document_is_selected (self->document, sl_thing_graph (sl_canvas_system (self), region->id)))
        g_array_append_val (rects, region->rect);
    }
  return rects;
}

static gpointer
move_begin (SlCanvas *self, const SlPress *press)
{
  const SlSystem *system = sl_canvas_system (self);
  const SlRegion *region = sl_canvas_find (self, press->target.id);
  Move *move;

  if ((press->target.kind != SL_TARGET_THING && press->target.kind != SL_TARGET_NODE) || !region ||
      !sl_canvas_is_placeable (self, region->id))
    return NULL;

  move = g_new0 (Move, 1);
  move->ids = sl_canvas_list_movable (self);
  move->grabbed = region->id;
  move->rect = region->rect;
  move->start = press->point;
  move->others = list_others (self, region->role);
  move->graphs = list_live_graphs (system, move->ids);
  move->draft = move->graphs ? sl_system_copy (system) : NULL;
  move->home = find_home (system, move->ids);
  move->home_rect = sl_canvas_get_rect (self, move->home);
  move->loose =
      move->home && move->ids->len == 1 && !has_edges (sl_system_get_graph (system, move->home), region->id);
  return move;
}

static void
show_shift (SlCanvas *self, Move *move, SlPoint shift)
{
  if (shift.x == move->drafted.x && shift.y == move->drafted.y)
    return;

  for (guint i = 0; i < move->ids->len; i++)
    sl_thing_move (move->draft, sl_id_at (move->ids, i), shift.x - move->drafted.x,
                   shift.y - move->drafted.y);
  for (guint i = 0; i < move->graphs->len; i++)
    sl_canvas_redraw_graph (self, move->draft, sl_id_at (move->graphs, i));
  move->drafted = shift;
}

static SlId
find_other_graph (SlCanvas *self, const Move *move, SlPoint point)
{
  SlRect spot = { point.x, point.y, 1, 1 };
  g_autoptr (GPtrArray) regions = sl_scene_list_regions (self->scene, &spot, SL_ROLE_BIT (SL_ROLE_GRAPH));

  for (guint i = 0; i < regions->len && !sl_rect_contains (move->home_rect, point); i++)
    {
      SlId id = ((SlRegion *) regions->pdata[i])->id;

      if (id != move->home && sl_canvas_shows (self, id) && !sl_thing_single (sl_canvas_system (self), id))
        return id;
    }
  return 0;
}

static char *
describe_drop (SlCanvas *self, const Move *move)
{
  if (move->to_edge)
    return g_strdup (_ ("Insert into this edge"));
  if (move->to_graph)
    return g_strdup_printf (_ ("Move to “%s”"), sl_system_get_name (sl_canvas_system (self), move->to_graph));
  return sl_node_drop_describe (sl_canvas_system (self), &move->node);
}

static void
move_update (SlCanvas *self, gpointer state, SlPoint point, GdkModifierType modifiers)
{
  Move *move = state;
  SlPoint shift = { point.x - move->start.x, point.y - move->start.y };
  SlRect box = { move->rect.x + shift.x, move->rect.y + shift.y, move->rect.width, move->rect.height };

  move->guides = (SlGuides){ 0 };
  if (self->snap && !(modifiers & GDK_CONTROL_MASK))
    move->guides = sl_guides_find (box, move->others, MIN (GUIDE_REACH / self->zoom, 2 * SL_GRID));
  move->shift =
      (SlPoint){ round (shift.x + move->guides.correction.x), round (shift.y + move->guides.correction.y) };

  move->to_graph = move->home ? find_other_graph (self, move, point) : 0;
  move->to_edge =
      move->loose ? sl_canvas_hit (self, point, EDGE_REACH * MIN (1, self->zoom), SL_ROLE_BIT (SL_ROLE_EDGE))
                  : 0;
  if (self->kind == SL_VIEW_PLATFORM)
    move->node = sl_node_drop_find (self, move->grabbed, box, point);
  sl_canvas_set_remark (self, describe_drop (self, move), FALSE);
  if (move->draft)
    {
      /* A card among those that stay would make its edge dodge it, or stretch its frame over another. */
      self->previewed = !move->to_graph && !move->to_edge;
      show_shift (self, move, self->previewed ? move->shift : (SlPoint){ 0, 0 });
    }
}

static void
drop_into_edge (SlSystem *system, SlId task, SlId id)
{
  SlEdge edge = *sl_system_get_edge (system, id);

  if (sl_thing_graph (system, task) != sl_thing_graph (system, edge.from))
    sl_tasks_change_graph (system, &task, 1, sl_thing_graph (system, edge.from));
  sl_edit_connect (system, edge.from, task, edge.id, NULL);
  sl_edit_connect (system, task, edge.to, 0, NULL);
  sl_task_place_between (system, task, edge.from, edge.to);
}

static void
shift_things (SlSystem *system, const Move *move)
{
  for (guint i = 0; i < move->ids->len; i++)
    sl_thing_move (system, sl_id_at (move->ids, i), move->shift.x, move->shift.y);
}

static void
drop (SlCanvas *self, const Move *move)
{
  SlOffer offer = { describe_drop (self, move), NULL, sl_system_copy (sl_canvas_system (self)),
                    move->to_edge ? _ ("Insert Task") : _ ("Move to Graph") };

  shift_things (offer.draft, move);
  if (move->to_edge)
    drop_into_edge (offer.draft, move->grabbed, move->to_edge);
  else
    sl_tasks_change_graph (offer.draft, (const SlId *) move->ids->data, move->ids->len, move->to_graph);
  sl_layout_separate (offer.draft, move->grabbed);
  sl_canvas_propose (self, &offer, move->to_edge ? move->to_edge : move->to_graph);
}

static void
move_finish (SlCanvas *self, gpointer state)
{
  Move *move = state;
  SlSystem *system;

  if (move->to_edge || move->to_graph)
    {
      drop (self, move);
      return;
    }
  system = sl_document_begin (self->document);
  shift_things (system, move);
  sl_node_drop_apply (system, &move->node, move->ids);
  sl_layout_separate (system, move->grabbed);
  sl_document_commit (self->document, move->node.pe ? _ ("Change Node") : _ ("Move"), NULL);
}

static void
move_cancel (SlCanvas *self, gpointer state)
{
  Move *move = state;

  if (move->draft)
    show_shift (self, move, (SlPoint){ 0, 0 });
}

static void
paint_ghosts (SlCanvas *self, const Move *move, GtkSnapshot *snapshot)
{
  SlRect all = move->rect;

  for (guint i = 0; i < move->ids->len; i++)
    {
      const SlRegion *region = sl_canvas_find (self, sl_id_at (move->ids, i));

      if (region && move->ids->len <= MAX_GHOSTS)
        sl_canvas_paint_ghost (self, snapshot, region->rect, move->shift);
      else if (region)
        all = sl_rect_union (all, region->rect);
    }
  if (move->ids->len > MAX_GHOSTS)
    {
      sl_canvas_paint_box (self, snapshot,
                           (SlRect){ all.x + move->shift.x, all.y + move->shift.y, all.width, all.height },
                           sl_canvas_accent (self, 1), sl_canvas_accent (self, 0.08));
      sl_canvas_paint_ghost (self, snapshot, move->rect, move->shift);
    }
}

static void
move_paint (SlCanvas *self, gpointer state, GtkSnapshot *snapshot)
{
  Move *move = state;
  const SlRegion *edge = sl_canvas_find (self, move->to_edge);

  if (edge)
    sl_canvas_paint_line (self, snapshot, edge->points, edge->n_points,
                          &(SlPen){ .stroke = sl_canvas_accent (self, 0.6), .width = 7 }, FALSE);
  else if (move->to_graph)
    sl_canvas_paint_ring (self, snapshot, sl_canvas_get_rect (self, move->to_graph),
                          sl_canvas_accent (self, 1));
  else if (move->node.joins)
    sl_canvas_paint_ring (self, snapshot, move->node.box, sl_canvas_accent (self, 1));

  if (!self->previewed)
    paint_ghosts (self, move, snapshot);
  for (int i = 0; i < move->guides.n_lines; i++)
    sl_canvas_paint_line (self, snapshot, move->guides.lines[i], 2,
                          &(SlPen){ .stroke = sl_canvas_accent (self, 0.9), .width = 1, .dash = 4 }, FALSE);
}

static void
move_free (gpointer state)
{
  Move *move = state;

  g_array_unref (move->ids);
  g_array_unref (move->others);
  g_clear_pointer (&move->graphs, g_array_unref);
  g_clear_pointer (&move->draft, sl_system_free);
  g_free (move);
}

const SlDragTool sl_move_tool = {
  .begin = move_begin,
  .update = move_update,
  .finish = move_finish,
  .cancel = move_cancel,
  .paint = move_paint,
  .free = move_free,
  .cursor = "grabbing",
};
