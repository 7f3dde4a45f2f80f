/* The document's selection, as one view sees it, and the ways to move it without a pointer. */
#include "app/canvas/sl-canvas-private.h"

#include <math.h>

GArray *
sl_canvas_list_selected (SlCanvas *self, SlKind kind_or_none)
{
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);
  GArray *list = sl_id_array_new ();

  for (guint i = 0; i < n_ids; i++)
    if (sl_canvas_shows (self, ids[i]) &&
        (kind_or_none == SL_KIND_NONE || sl_canvas_kind_of (self, ids[i]) == kind_or_none))
      g_array_append_val (list, ids[i]);
  return list;
}

GArray *
sl_canvas_list_movable (SlCanvas *self)
{
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);
  GArray *list = sl_id_array_new ();

  for (guint i = 0; i < n_ids; i++)
    {
      const SlTask *task = sl_system_get_task (sl_canvas_system (self), ids[i]);

      /* A task moves with its graph anyway. */
      if (sl_canvas_is_placeable (self, ids[i]) &&
          !(task && sl_document_is_selected (self->document, task->graph)))
        g_array_append_val (list, ids[i]);
    }
  return list;
}

SlId
sl_canvas_get_single (SlCanvas *self)
{
  guint n_ids;
  const SlId *ids = sl_document_get_selection (self->document, &n_ids);

  return n_ids == 1 && sl_canvas_shows (self, ids[0]) ? ids[0] : 0;
}

void
sl_canvas_select (SlCanvas *self, SlId id_or_none)
{
  sl_document_set_selection (self->document, &id_or_none, id_or_none ? 1 : 0);
}

static void
set_selection (SlCanvas *self, const GArray *ids)
{
  sl_document_set_selection (self->document, (const SlId *) ids->data, ids->len);
}

void
sl_canvas_toggle (SlCanvas *self, SlId id)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_NONE);
  guint index = 0;

  while (index < ids->len && sl_id_at (ids, index) != id)
    index++;
  if (index < ids->len)
    g_array_remove_index (ids, index);
  else
    g_array_append_val (ids, id);
  set_selection (self, ids);
}

/* Every struct of the model starts with its id. */
static void
append_ids (GArray *ids, const GPtrArray *things)
{
  for (guint i = 0; i < things->len; i++)
    g_array_append_vals (ids, things->pdata[i], 1);
}

static void
append_labels (SlCanvas *self, GArray *ids)
{
  const SlSystem *system = sl_canvas_system (self);
  const GPtrArray *lists[] = { system->chains, system->resources, system->clocks, system->notes };

  for (guint k = 0; k < G_N_ELEMENTS (lists); k++)
    for (guint i = 0; i < lists[k]->len; i++)
      if (sl_canvas_shows (self, *(SlId *) lists[k]->pdata[i]))
        g_array_append_vals (ids, lists[k]->pdata[i], 1);
}

void
sl_canvas_select_enclosed (SlCanvas *self, SlTarget node)
{
  g_autoptr (GArray) ids = sl_pe_list_enclosed (sl_canvas_system (self), node.id, node.detail);

  set_selection (self, ids);
}

void
sl_canvas_select_all (SlCanvas *self)
{
  const SlSystem *system = sl_canvas_system (self);
  g_autoptr (GArray) ids = sl_id_array_new ();

  append_ids (ids, self->kind == SL_VIEW_GRAPHS ? system->graphs : system->pes);
  append_labels (self, ids);
  set_selection (self, ids);
}

static GArray *
list_in_reading_order (SlCanvas *self)
{
  const SlSystem *system = sl_canvas_system (self);
  GArray *ids = sl_id_array_new ();

  if (self->kind == SL_VIEW_GRAPHS)
    for (guint i = 0; i < system->graphs->len; i++)
      {
        const SlGraph *graph = system->graphs->pdata[i];

        if (!sl_thing_single (system, graph->id))
          g_array_append_val (ids, graph->id);
        append_ids (ids, graph->tasks);
        append_ids (ids, graph->edges);
      }
  else
    {
      g_autoptr (GPtrArray) regions =
          sl_scene_list_regions (self->scene, NULL, SL_ROLE_BIT (SL_ROLE_PE) | SL_ROLE_BIT (SL_ROLE_TASK));

      for (guint i = 0; i < regions->len; i++)
        if (sl_canvas_shows (self, ((SlRegion *) regions->pdata[i])->id))
          g_array_append_val (ids, ((SlRegion *) regions->pdata[i])->id);
      append_ids (ids, system->links);
    }
  append_labels (self, ids);
  return ids;
}

/* What was selected last, or 0. */
static SlId
get_anchor (SlCanvas *self)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_NONE);

  return ids->len > 0 ? sl_id_at (ids, ids->len - 1) : 0;
}

void
sl_canvas_select_next (SlCanvas *self, int step)
{
  g_autoptr (GArray) ids = NULL;
  SlId anchor = get_anchor (self);
  guint index = 0;

  sl_canvas_refresh (self);
  ids = list_in_reading_order (self);
  if (ids->len == 0)
    return;

  while (index < ids->len && sl_id_at (ids, index) != anchor)
    index++;
  if (step < 0)
    index = (index > 0 ? index : ids->len) - 1;
  else
    index = index + 1 < ids->len ? index + 1 : 0;
  sl_document_reveal (self->document, sl_id_at (ids, index));
}

static SlPoint
get_landmark (const SlRegion *region)
{
  SlPoint center = sl_rect_center (region->rect);

  /* The middle of a graph or a PE is among its tasks, so its heading stands for it. */
  if (region->role == SL_ROLE_PE || region->role == SL_ROLE_GRAPH)
    center.y = region->rect.y;
  return center;
}

static SlId
find_neighbor (SlCanvas *self, const SlRegion *anchor, SlPoint direction)
{
  guint roles = SL_ROLE_BIT (SL_ROLE_TASK) | SL_ROLES_OF_LABELS;
  guint containers = SL_ROLE_BIT (SL_ROLE_PE) | SL_ROLE_BIT (SL_ROLE_GRAPH);
  SlPoint origin = get_landmark (anchor);
  g_autoptr (GPtrArray) regions = NULL;
  double least = INFINITY;
  SlId best = 0;

  /* Sideways, the selection stays on its level. */
  if (direction.y != 0)
    roles |= containers;
  else if (SL_ROLE_BIT (anchor->role) & containers)
    roles = containers | SL_ROLES_OF_LABELS;

  regions = sl_scene_list_regions (self->scene, NULL, roles);
  for (guint i = 0; i < regions->len; i++)
    {
      const SlRegion *region = regions->pdata[i];
      SlPoint point = get_landmark (region);
      double along = (point.x - origin.x) * direction.x + (point.y - origin.y) * direction.y;
      double across = fabs ((point.x - origin.x) * direction.y + (point.y - origin.y) * direction.x);

      if (region->role == SL_ROLE_GRAPH && sl_thing_single (sl_canvas_system (self), region->id))
        continue;
      if (along > SL_GRID && along + 2 * across < least && sl_canvas_shows (self, region->id))
        {
          least = along + 2 * across;
          best = region->id;
        }
    }
  return best;
}

void
sl_canvas_select_toward (SlCanvas *self, SlPoint direction, gboolean extend)
{
  const SlRegion *anchor;
  SlId neighbor;

  sl_canvas_refresh (self);
  anchor = sl_canvas_find (self, get_anchor (self));
  if (!anchor)
    {
      sl_canvas_select_next (self, 1);
      return;
    }

  neighbor = find_neighbor (self, anchor, direction);
  if (!neighbor)
    return;
  if (!extend)
    sl_canvas_select (self, neighbor);
  else if (sl_document_is_selected (self->document, neighbor))
    sl_canvas_toggle (self, anchor->id);
  else
    sl_canvas_toggle (self, neighbor);
  sl_canvas_reveal (self, neighbor);
}
