/* Where things are in the scene, and what is under the pointer. The scene may lag behind the system,
 * so every id that comes from it is checked. */
#include "app/canvas/sl-canvas-private.h"

#include <math.h>

#include "drawing/diagram/sl-layout.h"

/* Below this zoom, handles and buttons would hide what they belong to. */
#define LEAST_ZOOM_FOR_HANDLES 0.3
#define GAP 30.0
/* After so many steps down past other things, they make room instead. */
#define MAX_STEPS 16
#define LINE_TOLERANCE 6.0
#define SLOT_END_REACH 5.0
#define HANDLE_REACH (SL_HANDLE_RADIUS + 3)

gboolean
sl_canvas_shows (SlCanvas *self, SlId id)
{
  return sl_view_shows (self->kind, sl_canvas_system (self), id);
}

gboolean
sl_canvas_is_placeable (SlCanvas *self, SlId id)
{
  return sl_view_places (self->kind, sl_canvas_system (self), id);
}

static void
index_regions (SlCanvas *self)
{
  g_autoptr (GPtrArray) regions = sl_scene_list_regions (self->scene, NULL, SL_ROLES_OF_THINGS);

  g_ptr_array_set_size (self->regions, (int) sl_system_id_limit (sl_canvas_system (self)));
  for (guint i = 0; i < regions->len; i++)
    if (((SlRegion *) regions->pdata[i])->id < self->regions->len)
      self->regions->pdata[((SlRegion *) regions->pdata[i])->id] = regions->pdata[i];
}

const SlRegion *
sl_canvas_find (SlCanvas *self, SlId id)
{
  if (!sl_canvas_shows (self, id))
    return NULL;
  if (self->regions->len == 0)
    index_regions (self);
  return id < self->regions->len ? self->regions->pdata[id] : NULL;
}

SlRect
sl_canvas_get_rect (SlCanvas *self, SlId id)
{
  const SlRegion *region = sl_canvas_find (self, id);

  if ((!region || !sl_canvas_is_current (self)) && sl_canvas_is_placeable (self, id))
    return sl_layout_get_rect (sl_canvas_system (self), id);
  return region ? region->rect : (SlRect){ 0 };
}

SlId
sl_canvas_hit (SlCanvas *self, SlPoint point, double pixels, guint roles)
{
  const SlRegion *region = sl_scene_hit (self->scene, point, pixels / self->zoom, roles);

  return region && sl_canvas_shows (self, region->id) ? region->id : 0;
}

SlPoint
sl_region_middle (const SlRegion *region)
{
  const SlPoint *points = region->points;
  double left = 0;

  for (int i = 1; i < region->n_points; i++)
    left += sl_point_distance (points[i - 1], points[i]) / 2;
  for (int i = 1; i < region->n_points; i++)
    {
      double length = sl_point_distance (points[i - 1], points[i]);

      if (length > 0 && length >= left)
        return (SlPoint){ points[i - 1].x + (points[i].x - points[i - 1].x) * left / length,
                          points[i - 1].y + (points[i].y - points[i - 1].y) * left / length };
      left -= length;
    }
  return sl_rect_center (region->rect);
}

SlRect
sl_canvas_find_room (SlCanvas *self, SlRect box, guint roles)
{
  for (int step = 0; step < MAX_STEPS; step++)
    {
      g_autoptr (GPtrArray) regions = sl_scene_list_regions (self->scene, &box, roles | SL_ROLES_OF_LABELS);

      if (regions->len == 0)
        break;
      for (guint i = 0; i < regions->len; i++)
        box.y = MAX (box.y, sl_grid_round (sl_rect_bottom (((SlRegion *) regions->pdata[i])->rect) + GAP));
    }
  return box;
}

/* Before its first step, and after its last. */
static int
get_chain_handles (SlCanvas *self, const GArray *steps, SlPoint handles[SL_MAX_HANDLES])
{
  const SlRegion *first = steps->len > 0 ? sl_canvas_find (self, sl_id_at (steps, 0)) : NULL;
  const SlRegion *last = steps->len > 0 ? sl_canvas_find (self, sl_id_at (steps, steps->len - 1)) : NULL;

  if (!first || !last)
    return 0;
  handles[0] = (SlPoint){ first->rect.x, sl_rect_center (first->rect).y };
  handles[1] = (SlPoint){ sl_rect_right (last->rect), sl_rect_center (last->rect).y };
  return 2;
}

int
sl_canvas_get_handles (SlCanvas *self, SlId id, SlPoint handles[SL_MAX_HANDLES])
{
  const SlRegion *region = sl_canvas_find (self, id);
  SlKind kind = sl_canvas_kind_of (self, id);
  SlPoint center;

  if (!region || self->zoom < LEAST_ZOOM_FOR_HANDLES)
    return 0;

  if (region->n_points >= 2)
    {
      handles[0] = region->points[0];
      handles[1] = region->points[region->n_points - 1];
      return 2;
    }
  if (kind == SL_KIND_CHAIN)
    return get_chain_handles (self, sl_system_get_chain (sl_canvas_system (self), id)->steps, handles);
  if (kind != (self->kind == SL_VIEW_GRAPHS ? SL_KIND_TASK : SL_KIND_PE) &&
      !sl_thing_is_shared (sl_canvas_system (self), id))
    return 0;

  center = sl_rect_center (region->rect);
  handles[0] = (SlPoint){ region->rect.x + region->rect.width, center.y };
  handles[1] = (SlPoint){ center.x, region->rect.y + region->rect.height };
  handles[2] = (SlPoint){ region->rect.x, center.y };
  handles[3] = (SlPoint){ center.x, region->rect.y };
  return kind == SL_KIND_TASK ? 1 : 4;
}

GPtrArray *
sl_canvas_list_fixes (SlCanvas *self)
{
  SlRect visible = sl_canvas_get_visible (self);
  GPtrArray *fixes = g_ptr_array_new ();
  g_autoptr (GPtrArray) edges = NULL;

  if (g_hash_table_size (self->fixes) == 0 || self->zoom < LEAST_ZOOM_FOR_HANDLES)
    return fixes;

  edges = sl_scene_list_regions (self->scene, &visible, SL_ROLE_BIT (SL_ROLE_EDGE));
  for (guint i = 0; i < edges->len; i++)
    if (sl_canvas_get_fix (self, ((SlRegion *) edges->pdata[i])->id))
      g_ptr_array_add (fixes, edges->pdata[i]);
  return fixes;
}

SlRect
sl_canvas_get_fix_button (SlCanvas *self, const SlRegion *edge)
{
  SlPoint middle = sl_canvas_to_screen (self, sl_region_middle (edge));

  /* Below the warning sign that the view puts on the edge. */
  return (SlRect){ round (middle.x - 18), round (middle.y + 12 * self->zoom), 36, 22 };
}

/* The index of the handle of @id that is at @point, or -1. */
static int
pick_handle (SlCanvas *self, SlId id, SlPoint point)
{
  SlPoint handles[SL_MAX_HANDLES];
  int n_handles = sl_canvas_get_handles (self, id, handles);

  for (int i = 0; i < n_handles; i++)
    if (sl_point_distance (handles[i], point) * self->zoom <= HANDLE_REACH)
      return i;
  return -1;
}

gboolean
sl_canvas_has_ends (SlCanvas *self, SlId id)
{
  return sl_thing_connection (sl_canvas_system (self), id) || sl_canvas_kind_of (self, id) == SL_KIND_CHAIN;
}

/* Of a narrow slot, the middle third still moves it. */
static SlTarget
pick_slot (SlCanvas *self, SlPoint point)
{
  const SlRegion *strip =
      sl_scene_hit (self->scene, point, SLOT_END_REACH / self->zoom, SL_ROLE_BIT (SL_ROLE_CYCLE));
  g_autoptr (GPtrArray) slots = NULL;
  SlTarget target = { SL_TARGET_NOTHING };
  double nearest = SLOT_END_REACH / self->zoom;

  if (!strip || !sl_canvas_shows (self, strip->id) || self->zoom < LEAST_ZOOM_FOR_HANDLES)
    return target;
  target = (SlTarget){ SL_TARGET_GAP, strip->id, -1 };
  slots = sl_scene_list_regions (self->scene, &strip->rect, SL_ROLE_BIT (SL_ROLE_SLOT));
  for (guint i = 0; i < slots->len; i++)
    {
      const SlRegion *slot = slots->pdata[i];
      double reach = fmin (SLOT_END_REACH / self->zoom, slot->rect.width / 3);
      double before = slot->rect.x - point.x, after = point.x - sl_rect_right (slot->rect);

      if (slot->detail < 0 || fmax (before, after) >= nearest)
        continue;
      nearest = fmax (before, after);
      target.detail = slot->detail;
      target.kind = before > -reach  ? SL_TARGET_SLOT_START
                    : after > -reach ? SL_TARGET_SLOT_END
                                     : SL_TARGET_SLOT;
    }
  return target;
}

static SlTarget
pick_control (SlCanvas *self, SlPoint point)
{
  SlId single = sl_canvas_get_single (self);
  SlRole role = self->kind == SL_VIEW_GRAPHS ? SL_ROLE_TASK : SL_ROLE_PE;
  SlId near =
      sl_canvas_hit (self, point, HANDLE_REACH,
                     SL_ROLE_BIT (role) | SL_ROLE_BIT (SL_ROLE_RESOURCE) | SL_ROLE_BIT (SL_ROLE_CLOCK));
  int end = sl_canvas_has_ends (self, single) ? pick_handle (self, single, point) : -1;
  g_autoptr (GPtrArray) fixes = sl_canvas_list_fixes (self);

  if (end >= 0)
    return (SlTarget){ end == 0 ? SL_TARGET_START : SL_TARGET_END, single };
  if (pick_handle (self, near, point) >= 0)
    return (SlTarget){ SL_TARGET_HANDLE, near };
  for (guint i = 0; i < fixes->len; i++)
    if (sl_rect_contains (sl_canvas_get_fix_button (self, fixes->pdata[i]),
                          sl_canvas_to_screen (self, point)))
      return (SlTarget){ SL_TARGET_FIX, ((SlRegion *) fixes->pdata[i])->id };
  return pick_slot (self, point);
}

SlTarget
sl_canvas_pick (SlCanvas *self, SlPoint point)
{
  static const struct
  {
    guint roles;
    double tolerance;
    SlTargetKind kind;
  } layers[] = {
    { SL_ROLE_BIT (SL_ROLE_TASK) | SL_ROLES_OF_LABELS, 0, SL_TARGET_THING },
    { SL_ROLE_BIT (SL_ROLE_PE), 0, SL_TARGET_THING },
    { SL_ROLE_BIT (SL_ROLE_EDGE) | SL_ROLE_BIT (SL_ROLE_LINK), LINE_TOLERANCE, SL_TARGET_THING },
    { SL_ROLE_BIT (SL_ROLE_DATA_EDGE), LINE_TOLERANCE, SL_TARGET_THING },
    { SL_ROLE_BIT (SL_ROLE_NODE), 0, SL_TARGET_NODE },
    { SL_ROLE_BIT (SL_ROLE_GRAPH_HEADER), 0, SL_TARGET_THING },
    { SL_ROLE_BIT (SL_ROLE_GRAPH), 0, SL_TARGET_INSIDE },
  };
  SlTarget target;

  sl_canvas_refresh (self);
  target = pick_control (self, point);
  for (guint i = 0; i < G_N_ELEMENTS (layers) && !target.id; i++)
    {
      const SlRegion *region =
          sl_scene_hit (self->scene, point, layers[i].tolerance / self->zoom, layers[i].roles);

      if (region && sl_canvas_shows (self, region->id))
        target = (SlTarget){ layers[i].kind, region->id, region->detail };
    }
  return target;
}
