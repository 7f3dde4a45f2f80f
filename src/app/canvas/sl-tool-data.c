/* Draws a data edge: from a card's handle with Shift, from either end of the selected chain, or out of the
 * middle of one of its edges. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>

typedef struct
{
  SlId chain, from; /* one of the two */
  guint place;      /* of the new step */
  SlPoint anchor, point;
  SlId target;
} Data;

static gpointer
data_begin (SlCanvas *self, const SlPress *press)
{
  const SlChain *chain = sl_system_get_chain (sl_canvas_system (self), press->target.id);
  Data data = { .chain = chain ? chain->id : 0, .anchor = press->point };

  if (press->target.kind == SL_TARGET_HANDLE && (press->modifiers & GDK_SHIFT_MASK) &&
      sl_canvas_kind_of (self, press->target.id) == SL_KIND_TASK)
    data.from = press->target.id;
  else if (!chain || (press->target.kind == SL_TARGET_THING && press->target.detail == 0))
    return NULL;
  else
    data.place = press->target.kind == SL_TARGET_END ? chain->steps->len
                                                     : MIN ((guint) press->target.detail, chain->steps->len);
  return g_memdup2 (&data, sizeof data);
}

static gboolean
is_neighbor (const SlChain *chain, guint place, SlId task)
{
  return (place > 0 && sl_id_at (chain->steps, place - 1) == task) ||
         (place < chain->steps->len && sl_id_at (chain->steps, place) == task);
}

static void
data_update (SlCanvas *self, gpointer state, SlPoint point, GdkModifierType modifiers)
{
  Data *data = state;
  const SlChain *chain = sl_system_get_chain (sl_canvas_system (self), data->chain);
  SlId task = sl_canvas_hit (self, point, SL_HANDLE_RADIUS, SL_ROLE_BIT (SL_ROLE_TASK));
  char *remark = NULL;

  data->point = point;
  data->target = task == data->from || (chain && is_neighbor (chain, data->place, task)) ? 0 : task;
  if (data->target && chain)
    remark = g_strdup_printf (_ ("Make it step %u of “%s”"), data->place + 1, chain->name);
  else if (data->target)
    remark = g_strdup_printf (_ ("It reads the data of “%s”"),
                              sl_system_get_name (sl_canvas_system (self), data->from));
  sl_canvas_set_remark (self, remark, FALSE);
}

static void
data_finish (SlCanvas *self, gpointer state)
{
  Data *data = state;
  g_autoptr (GArray) ends = g_array_append_vals (sl_id_array_new (), (SlId[]){ data->from, data->target }, 2);
  SlSystem *system;

  if (!data->target)
    return;
  if (!data->chain)
    {
      sl_canvas_pass_data (self, ends);
      return;
    }
  system = sl_document_begin (self->document);
  sl_chain_insert (system, data->chain, data->place, &data->target, 1);
  sl_document_commit (self->document, _ ("Add Step"), NULL);
}

static void
data_paint (SlCanvas *self, gpointer state, GtkSnapshot *snapshot)
{
  Data *data = state;
  gboolean backwards = data->chain && data->place == 0;
  SlPen pen = { .stroke = sl_canvas_accent (self, 1), .width = 2.5, .dash = 2.5 };
  SlPoint points[2];

  points[backwards] = data->anchor;
  points[!backwards] = data->point;
  if (data->target)
    sl_canvas_paint_ring (self, snapshot, sl_canvas_get_rect (self, data->target), pen.stroke);
  sl_canvas_paint_line (self, snapshot, points, 2, &pen, TRUE);
}

const SlDragTool sl_data_tool = {
  .begin = data_begin,
  .update = data_update,
  .finish = data_finish,
  .paint = data_paint,
  .free = g_free,
  .cursor = "crosshair",
};
