/* Drags from the handle of a resource to a task that locks it, or from that of a clock to what follows it. */
#include "app/canvas/sl-canvas-private.h"

typedef struct
{
  SlId tag, user;
  SlPoint line[2];
} Share;

static gpointer
share_begin (SlCanvas *self, const SlPress *press)
{
  Share share = { .tag = press->target.id, .line = { press->point, press->point } };

  if (press->target.kind != SL_TARGET_HANDLE || !sl_thing_is_shared (sl_canvas_system (self), share.tag))
    return NULL;
  return g_memdup2 (&share, sizeof share);
}

static void
share_update (SlCanvas *self, gpointer state, SlPoint point, GdkModifierType modifiers)
{
  Share *share = state;
  gboolean refuses = FALSE;
  char *remark = NULL;

  share->line[1] = point;
  share->user = sl_canvas_hit (self, point, 0, SL_ROLE_BIT (SL_ROLE_TASK) | SL_ROLE_BIT (SL_ROLE_PE));
  if (share->user)
    remark = sl_share_describe (sl_canvas_system (self), share->tag, share->user, &refuses);
  sl_canvas_set_remark (self, remark, refuses);
}

static void
share_finish (SlCanvas *self, gpointer state)
{
  Share *share = state;

  if (share->user)
    sl_canvas_share (self, share->tag, &share->user, 1);
}

static void
share_paint (SlCanvas *self, gpointer state, GtkSnapshot *snapshot)
{
  Share *share = state;
  const SlTheme *theme = sl_scene_get_theme (self->scene);
  SlPen pen = { .stroke = self->refuses ? theme->misses : theme->accent, .width = 2, .dash = 4 };

  if (share->user)
    sl_canvas_paint_ring (self, snapshot, sl_canvas_get_rect (self, share->user), pen.stroke);
  sl_canvas_paint_line (self, snapshot, share->line, 2, &pen, FALSE);
}

const SlDragTool sl_share_tool = {
  .begin = share_begin,
  .update = share_update,
  .finish = share_finish,
  .paint = share_paint,
  .free = g_free,
  .cursor = "crosshair",
};
