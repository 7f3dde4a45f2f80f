/* Drags the rows of tasks on the platform: to another PE, to another rank on their own, or onto a resource or
 * a clock that they are to use. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>
#include <math.h>

#define GHOST_INDENT 64

typedef struct
{
  SlId grabbed;
  SlPoint start, shift;
  SlId pe, shared;
  GArray *rivals; /* SlId of the PE's tasks that stay, highest first */
  SlId above;
  gboolean has_slot;
  SlPoint slot[2];
} Map;

static gpointer
map_begin (SlCanvas *self, const SlPress *press)
{
  Map *map;

  if (self->kind != SL_VIEW_PLATFORM || press->target.kind != SL_TARGET_THING ||
      sl_canvas_kind_of (self, press->target.id) != SL_KIND_TASK)
    return NULL;

  map = g_new0 (Map, 1);
  map->grabbed = press->target.id;
  map->start = press->point;
  map->rivals = sl_id_array_new ();
  return map;
}

static void
enter_pe (SlCanvas *self, Map *map, SlId pe)
{
  g_autoptr (GPtrArray) tasks = pe ? sl_system_rank_tasks (sl_canvas_system (self), pe) : g_ptr_array_new ();

  map->pe = pe;
  g_array_set_size (map->rivals, 0);
  for (guint i = 0; i < tasks->len; i++)
    {
      SlId id = ((SlTask *) tasks->pdata[i])->id;

      if (!sl_document_is_selected (self->document, id))
        g_array_append_val (map->rivals, id);
    }
}

static double
distance_to (SlRect rect, SlPoint point)
{
  return hypot (point.x - CLAMP (point.x, rect.x, rect.x + rect.width), point.y - sl_rect_center (rect).y);
}

/* The slot is at the nearer side of the nearest row. */
static void
find_slot (SlCanvas *self, Map *map, SlPoint point)
{
  double least = INFINITY;

  map->above = 0;
  map->has_slot = FALSE;
  for (guint i = 0; i < map->rivals->len; i++)
    {
      const SlRegion *row = sl_canvas_find (self, sl_id_at (map->rivals, i));
      gboolean below;

      if (!row || distance_to (row->rect, point) >= least)
        continue;

      least = distance_to (row->rect, point);
      below = point.y > sl_rect_center (row->rect).y;
      map->above = i + below < map->rivals->len ? sl_id_at (map->rivals, i + below) : 0;
      map->has_slot = TRUE;
      map->slot[0] = (SlPoint){ row->rect.x, row->rect.y + (below ? row->rect.height : 0) };
      map->slot[1] = (SlPoint){ row->rect.x + row->rect.width, map->slot[0].y };
    }
}

static void
remark (SlCanvas *self, const Map *map)
{
  g_autoptr (GArray) tasks = sl_canvas_list_selected (self, SL_KIND_TASK);
  gboolean refuses = FALSE;
  char *text = NULL;

  if (map->shared)
    text = sl_share_describe (sl_canvas_system (self), map->shared, map->grabbed, &refuses);
  else if (tasks->len > 1)
    text = g_strdup_printf (ngettext ("%u task", "%u tasks", tasks->len), tasks->len);
  sl_canvas_set_remark (self, text, refuses);
}

static void
map_update (SlCanvas *self, gpointer state, SlPoint point, GdkModifierType modifiers)
{
  Map *map = state;
  SlId pe = sl_canvas_hit (self, point, 12, SL_ROLE_BIT (SL_ROLE_PE));

  map->shared =
      pe ? 0 : sl_canvas_hit (self, point, 0, SL_ROLE_BIT (SL_ROLE_RESOURCE) | SL_ROLE_BIT (SL_ROLE_CLOCK));
  remark (self, map);
  map->shift = (SlPoint){ point.x - map->start.x, point.y - map->start.y };
  if (pe != map->pe)
    enter_pe (self, map, pe);
  find_slot (self, map, point);
}

static void
map_finish (SlCanvas *self, gpointer state)
{
  Map *map = state;
  g_autoptr (GArray) tasks = sl_canvas_list_selected (self, SL_KIND_TASK);

  if (map->pe)
    sl_canvas_rank_selection (self, map->pe, map->above);
  else if (map->shared && tasks->len > 0)
    sl_canvas_share (self, map->shared, (const SlId *) tasks->data, tasks->len);
}

static void
map_paint (SlCanvas *self, gpointer state, GtkSnapshot *snapshot)
{
  Map *map = state;

  if (map->pe || map->shared)
    sl_canvas_paint_ring (self, snapshot, sl_canvas_get_rect (self, map->pe ? map->pe : map->shared),
                          sl_canvas_accent (self, 0.6));
  if (map->has_slot)
    {
      sl_canvas_paint_line (self, snapshot, map->slot, 2,
                            &(SlPen){ .stroke = sl_canvas_accent (self, 1), .width = 3 }, FALSE);
      sl_canvas_paint_handle (self, snapshot, map->slot[0], FALSE);
    }
  /* Off to the side, so that it does not hide the slot. */
  sl_canvas_paint_ghost (self, snapshot, sl_canvas_get_rect (self, map->grabbed),
                         (SlPoint){ map->shift.x + GHOST_INDENT, map->shift.y });
}

static void
map_free (gpointer state)
{
  g_array_unref (((Map *) state)->rivals);
  g_free (state);
}

const SlDragTool sl_map_tool = {
  .begin = map_begin,
  .update = map_update,
  .finish = map_finish,
  .paint = map_paint,
  .free = map_free,
  .cursor = "grabbing",
};
