/* What the screen shows beyond the scene, and no export does: selection, hover, handles and buttons. */
#include "app/canvas/sl-canvas-private.h"

static void
paint_highlight (SlCanvas *self, GtkSnapshot *snapshot, const SlRegion *region, double strength)
{
  if (!region)
    return;
  if (region->n_points >= 2)
    sl_canvas_paint_line (self, snapshot, region->points, region->n_points,
                          &(SlPen){ .stroke = sl_canvas_accent (self, strength / 2), .width = 7 }, FALSE);
  else
    sl_canvas_paint_ring (self, snapshot, region->rect, sl_canvas_accent (self, strength));
}

static void
paint_selection (SlCanvas *self, GtkSnapshot *snapshot)
{
  SlRect visible = sl_canvas_get_visible (self);
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);

  for (guint i = 0; i < n_ids; i++)
    {
      const SlRegion *region = sl_canvas_find (self, ids[i]);

      if (region && sl_rect_overlaps (sl_rect_grow (region->rect, SL_GRID), visible))
        paint_highlight (self, snapshot, region, 1);
    }
}

static void
paint_handles (SlCanvas *self, GtkSnapshot *snapshot, SlId id)
{
  SlPoint handles[SL_MAX_HANDLES];
  int n_handles = sl_canvas_get_handles (self, id, handles);

  for (int i = 0; i < n_handles; i++)
    sl_canvas_paint_handle (self, snapshot, handles[i], !sl_thing_connection (sl_canvas_system (self), id));
}

static void
paint_controls (SlCanvas *self, GtkSnapshot *snapshot)
{
  g_autoptr (GPtrArray) fixes = sl_canvas_list_fixes (self);
  const SlTask *task = sl_system_get_task (sl_canvas_system (self), self->hover.id);
  SlId single = sl_canvas_get_single (self);
  /* On the platform, a task's row is part of its PE. */
  SlId hovered = task && self->kind == SL_VIEW_PLATFORM ? task->pe : self->hover.id;

  for (guint i = 0; i < fixes->len; i++)
    {
      const SlRegion *edge = fixes->pdata[i];

      sl_canvas_paint_fix (self, snapshot, edge,
                           self->hover.kind == SL_TARGET_FIX && self->hover.id == edge->id);
    }

  if (sl_prompt_editor_get_subject (self->editor))
    return;
  paint_handles (self, snapshot, single);
  if (hovered != single && !sl_canvas_has_ends (self, hovered))
    paint_handles (self, snapshot, hovered);
}

void
sl_canvas_paint_marks (SlCanvas *self, GtkSnapshot *snapshot)
{
  gboolean has_ghosts = self->tool == &sl_map_tool || (self->tool == &sl_move_tool && !self->previewed);

  if (!has_ghosts)
    paint_selection (self, snapshot);

  if (self->tool)
    {
      if (self->tool->paint)
        self->tool->paint (self, self->tool_state, snapshot);
      if (self->remark)
        sl_canvas_paint_remark (self, snapshot);
      return;
    }

  if (self->hover.kind == SL_TARGET_THING && !sl_document_is_selected (self->document, self->hover.id))
    paint_highlight (self, snapshot, sl_canvas_find (self, self->hover.id), 0.4);
  paint_controls (self, snapshot);
}
