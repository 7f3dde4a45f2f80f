/* The rubber band. It takes what it touches, but a graph or a PE only where it surrounds it. */
#include "app/canvas/sl-canvas-private.h"

#include <math.h>

typedef struct
{
  SlPoint start;
  SlRect rect;
  GArray *before; /* the selection */
  gboolean extends;
} Band;

static gpointer
band_begin (SlCanvas *self, const SlPress *press)
{
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);
  Band *band;

  if (press->target.kind != SL_TARGET_NOTHING && press->target.kind != SL_TARGET_INSIDE)
    return NULL;

  band = g_new0 (Band, 1);
  band->start = press->point;
  band->before = g_array_append_vals (sl_id_array_new (), ids, n_ids);
  band->extends = (press->modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) != 0;
  return band;
}

static gboolean
surrounds (SlRect outer, const SlRegion *region)
{
  return region && sl_rect_contains (outer, (SlPoint){ region->rect.x, region->rect.y }) &&
         sl_rect_contains (
             outer, (SlPoint){ region->rect.x + region->rect.width, region->rect.y + region->rect.height });
}

static gboolean
takes (SlCanvas *self, SlRect rect, const SlRegion *region)
{
  const SlTask *task = sl_system_get_task (sl_canvas_system (self), region->id);

  if (self->kind == SL_VIEW_GRAPHS && sl_thing_single (sl_canvas_system (self), region->id))
    return task != NULL;
  if (task)
    return !surrounds (rect, sl_canvas_find (self, self->kind == SL_VIEW_GRAPHS ? task->graph : task->pe));
  return sl_canvas_shows (self, region->id) &&
         ((SL_ROLE_BIT (region->role) & SL_ROLES_OF_LABELS) || surrounds (rect, region));
}

static void
band_update (SlCanvas *self, gpointer state, SlPoint point, GdkModifierType modifiers)
{
  Band *band = state;
  g_autoptr (GArray) ids = band->extends ? g_array_copy (band->before) : sl_id_array_new ();
  g_autoptr (GPtrArray) regions = NULL;

  band->rect = (SlRect){ MIN (point.x, band->start.x), MIN (point.y, band->start.y),
                         fabs (point.x - band->start.x), fabs (point.y - band->start.y) };
  regions = sl_scene_list_regions (self->scene, &band->rect,
                                   SL_ROLE_BIT (SL_ROLE_GRAPH) | SL_ROLE_BIT (SL_ROLE_TASK) |
                                       SL_ROLE_BIT (SL_ROLE_PE) | SL_ROLES_OF_LABELS);
  for (guint i = 0; i < regions->len; i++)
    if (takes (self, band->rect, regions->pdata[i]))
      g_array_append_val (ids, ((SlRegion *) regions->pdata[i])->id);
  sl_document_set_selection (self->document, (const SlId *) ids->data, ids->len);
}

static void
band_cancel (SlCanvas *self, gpointer state)
{
  Band *band = state;

  sl_document_set_selection (self->document, (const SlId *) band->before->data, band->before->len);
}

static void
band_paint (SlCanvas *self, gpointer state, GtkSnapshot *snapshot)
{
  sl_canvas_paint_box (self, snapshot, ((Band *) state)->rect, sl_canvas_accent (self, 1),
                       sl_canvas_accent (self, 0.12));
}

static void
band_free (gpointer state)
{
  g_array_unref (((Band *) state)->before);
  g_free (state);
}

const SlDragTool sl_band_tool = {
  .begin = band_begin,
  .update = band_update,
  .cancel = band_cancel,
  .paint = band_paint,
  .free = band_free,
};
