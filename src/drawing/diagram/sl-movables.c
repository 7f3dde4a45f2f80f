#include "drawing/diagram/sl-movables.h"

#include "drawing/diagram/sl-frame.h"
#include "drawing/diagram/sl-pack.h"

SlMovables
sl_movables_new (void)
{
  return (SlMovables){ g_array_new (FALSE, FALSE, sizeof (SlRect)), g_ptr_array_new () };
}

void
sl_movables_clear (SlMovables *things)
{
  g_array_unref (things->rects);
  g_ptr_array_unref (things->positions);
}

void
sl_movables_add (SlMovables *things, SlRect rect, SlPosition *position)
{
  g_array_append_val (things->rects, rect);
  g_ptr_array_add (things->positions, position);
}

static SlRect *
copy_rects (const SlMovables *things)
{
  return g_memdup2 (things->rects->data, sizeof (SlRect) * things->rects->len);
}

/* Moves the things to @targets, shifted by @origin. Returns their box. */
static SlRect
move_to (const SlMovables *things, const SlRect *targets, SlPoint origin)
{
  SlRect bounds = { 0 };

  for (guint i = 0; i < things->rects->len; i++)
    {
      SlRect was = g_array_index (things->rects, SlRect, i), now = targets[i];
      SlPosition *position = things->positions->pdata[i];

      now.x += origin.x;
      now.y += origin.y;
      *position = (SlPosition){ TRUE, position->x + (now.x - was.x), position->y + (now.y - was.y) };
      bounds = sl_rect_union (bounds, now);
    }
  return bounds;
}

void
sl_movables_separate (const SlMovables *things, const SlPosition *keep, double gap)
{
  g_autofree SlRect *targets = copy_rects (things);
  guint kept;

  sl_pack_separate (targets, (int) things->rects->len,
                    keep && g_ptr_array_find (things->positions, keep, &kept) ? (int) kept : -1, gap);
  for (guint i = 0; i < things->rects->len; i++)
    {
      SlPosition *position = things->positions->pdata[i];

      position->x += targets[i].x - g_array_index (things->rects, SlRect, i).x;
      position->y += targets[i].y - g_array_index (things->rects, SlRect, i).y;
    }
}

SlPoint
sl_movables_origin_below (SlRect taken)
{
  return (SlPoint){ sl_grid_round (taken.x),
                    taken.height > 0 ? sl_grid_ceil (sl_rect_bottom (taken)) + SL_FRAME_GAP : 0 };
}

SlRect
sl_movables_pack_below (const SlMovables *things, SlRect taken)
{
  g_autofree SlRect *targets = copy_rects (things);

  sl_pack_rows (targets, (int) things->rects->len, SL_FRAME_GAP);
  return sl_rect_union (taken, move_to (things, targets, sl_movables_origin_below (taken)));
}

SlRect
sl_movables_line_up_below (const SlMovables *things, SlRect taken)
{
  g_autofree SlRect *targets = copy_rects (things);
  SlRect row = { 0 }, all = { 0 };

  for (guint i = 0; i < things->rects->len; i++)
    {
      if (i > 0 && sl_rect_right (row) + SL_FRAME_GAP + targets[i].width > taken.width + SL_FRAME_GAP)
        row = (SlRect){ 0, sl_rect_bottom (row) + SL_FRAME_GAP };
      targets[i].x = row.width > 0 ? sl_rect_right (row) + SL_FRAME_GAP : 0;
      targets[i].y = row.y;
      row = sl_rect_union (row, targets[i]);
      all = sl_rect_union (all, row);
    }
  if (all.height > all.width)
    return sl_movables_pack_below (things, taken);
  return sl_rect_union (taken, move_to (things, targets, sl_movables_origin_below (taken)));
}
