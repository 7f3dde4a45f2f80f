/* Draws an edge or a link from a handle, or moves one end of it. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>

#include "model/sl-edit.h"

typedef struct
{
  SlId fixed;       /* the end that stays */
  gboolean forward; /* that is the start */
  SlId replaced;
  SlPoint anchor, point;
  SlId target;
} Connect;

static gpointer
connect_begin (SlCanvas *self, const SlPress *press)
{
  SlTarget target = press->target;
  const SlEdge *edge = sl_thing_connection (sl_canvas_system (self), target.id);
  Connect connect = { .fixed = target.id, .forward = target.kind != SL_TARGET_START, .anchor = press->point };
  SlPoint ends[SL_MAX_HANDLES];

  if (target.kind == SL_TARGET_START || target.kind == SL_TARGET_END)
    {
      if (sl_canvas_get_handles (self, target.id, ends) != 2)
        return NULL;
      connect.replaced = target.id;
      connect.fixed = connect.forward ? edge->from : edge->to;
      connect.anchor = ends[connect.forward ? 0 : 1];
    }
  else if (target.kind != SL_TARGET_HANDLE)
    return NULL;
  connect.target = connect.fixed;
  return g_memdup2 (&connect, sizeof connect);
}

static SlId
get_start (const Connect *connect)
{
  return connect->forward ? connect->fixed : connect->target;
}

static SlId
get_end (const Connect *connect)
{
  return connect->forward ? connect->target : connect->fixed;
}

static char *
describe_empty_canvas (const SlSystem *system, const Connect *connect)
{
  const SlPe *pe = sl_system_get_pe (system, connect->fixed);

  if (connect->replaced)
    return NULL;
  if (!pe)
    return g_strdup (_ ("New successor"));
  return g_strdup (pe->bus ? _ ("New processor") : _ ("New bus"));
}

static void
judge (SlCanvas *self, const Connect *connect)
{
  const SlSystem *system = sl_canvas_system (self);
  SlId from = get_start (connect), to = get_end (connect);
  g_autoptr (GError) error = NULL;

  if (!connect->target)
    sl_canvas_set_remark (self, describe_empty_canvas (system, connect), FALSE);
  else if (!connect->replaced && sl_thing_graph (system, from) != sl_thing_graph (system, to))
    sl_canvas_set_remark (
        self, g_strdup (_ ("Let go to choose: it triggers this task, or this reads its data")), FALSE);
  else if (from != to && !sl_edit_can_connect (system, from, to, connect->replaced, &error))
    sl_canvas_set_remark (self, g_strdup (error->message), TRUE);
  else
    sl_canvas_set_remark (self, NULL, FALSE);
}

static void
connect_update (SlCanvas *self, gpointer state, SlPoint point, GdkModifierType modifiers)
{
  Connect *connect = state;
  SlRole role = self->kind == SL_VIEW_GRAPHS ? SL_ROLE_TASK : SL_ROLE_PE;
  SlId target = sl_canvas_hit (self, point, SL_HANDLE_RADIUS, SL_ROLE_BIT (role));

  connect->point = point;
  if (target != connect->target)
    {
      connect->target = target;
      judge (self, connect);
    }
}

static void
connect_finish (SlCanvas *self, gpointer state)
{
  Connect *connect = state;
  const SlEdge *old = sl_thing_connection (sl_canvas_system (self), connect->replaced);
  gboolean unchanged = old && old->from == get_start (connect) && old->to == get_end (connect);

  if (!connect->target && !old)
    sl_canvas_add_after (self, connect->fixed, &connect->point);
  else if (!connect->target || connect->target == connect->fixed || unchanged)
    return;
  else if (old)
    {
      SlId id = sl_edit_connect (sl_document_begin (self->document), get_start (connect), get_end (connect),
                                 connect->replaced, NULL);

      sl_document_commit (self->document,
                          self->kind == SL_VIEW_GRAPHS ? _ ("Reconnect Edge") : _ ("Reconnect Link"), NULL);
      sl_canvas_select (self, id);
    }
  else
    {
      g_autoptr (GArray) ends =
          g_array_append_vals (sl_id_array_new (), (SlId[]){ connect->fixed, connect->target }, 2);

      /* The far end is where the drawing goes on. */
      sl_canvas_select (self, connect->target);
      sl_canvas_connect (self, ends);
    }
}

static void
connect_paint (SlCanvas *self, gpointer state, GtkSnapshot *snapshot)
{
  Connect *connect = state;
  const SlTheme *theme = sl_scene_get_theme (self->scene);
  SlPen pen = { .stroke = self->refuses ? theme->misses : theme->accent, .width = 2 };
  SlPoint points[2];

  if (self->refuses || !connect->target)
    pen.dash = 5;
  points[!connect->forward] = connect->anchor;
  points[connect->forward] = connect->point;

  if (connect->target && connect->target != connect->fixed)
    sl_canvas_paint_ring (self, snapshot, sl_canvas_get_rect (self, connect->target), pen.stroke);
  sl_canvas_paint_line (self, snapshot, points, 2, &pen, self->kind == SL_VIEW_GRAPHS);
}

const SlDragTool sl_connect_tool = {
  .begin = connect_begin,
  .update = connect_update,
  .finish = connect_finish,
  .paint = connect_paint,
  .free = g_free,
  .cursor = "crosshair",
};
