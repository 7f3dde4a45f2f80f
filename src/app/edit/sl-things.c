#include "app/edit/sl-things.h"

#include <math.h>

#include "drawing/diagram/sl-diagram.h"
#include "drawing/diagram/sl-layered.h"
#include "drawing/diagram/sl-layout.h"
#include "model/sl-limits.h"
#include "model/sl-schema.h"

gboolean
sl_view_shows (SlViewKind view, const SlSystem *system, SlId id)
{
  gboolean platform = view == SL_VIEW_PLATFORM;

  switch (sl_system_kind_of (system, id))
    {
    case SL_KIND_TASK:
      return TRUE;
    case SL_KIND_GRAPH:
    case SL_KIND_EDGE:
    case SL_KIND_CHAIN:
      return !platform;
    case SL_KIND_PE:
    case SL_KIND_LINK:
    case SL_KIND_RESOURCE:
    case SL_KIND_CLOCK:
      return platform;
    case SL_KIND_NOTE:
      return !sl_system_get_note (system, id)->on_platform == !platform;
    default:
      return FALSE;
    }
}

gboolean
sl_view_places (SlViewKind view, const SlSystem *system, SlId id)
{
  return sl_view_shows (view, system, id) && sl_thing_position (system, id) &&
         (view == SL_VIEW_GRAPHS || sl_system_kind_of (system, id) != SL_KIND_TASK);
}

SlPosition *
sl_thing_position (const SlSystem *system, SlId id)
{
  SlKind kind = sl_system_kind_of (system, id);

  SL_FOR_ROWS (row, sl_schema_of (kind))
    if (row->type == SL_ROW_POSITION)
      return &SL_ROW_FIELD (SlPosition, row, sl_system_get (system, id));
  return NULL;
}

SlId
sl_thing_graph (const SlSystem *system, SlId id)
{
  const SlTask *task = sl_system_get_task (system, id);

  if (task)
    return task->graph;
  return sl_system_get_graph (system, id) ? id : 0;
}

SlTask *
sl_thing_single (const SlSystem *system, SlId id)
{
  const SlGraph *graph = sl_system_get_graph (system, sl_thing_graph (system, id));

  return graph && sl_graph_is_single (graph) ? graph->tasks->pdata[0] : NULL;
}

SlId
sl_thing_get_whole (const SlSystem *system, SlId id)
{
  return sl_thing_single (system, id) ? sl_thing_graph (system, id) : id;
}

const SlEdge *
sl_thing_connection (const SlSystem *system, SlId id)
{
  const SlEdge *edge = sl_system_get_edge (system, id);

  return edge ? edge : sl_system_get_link (system, id);
}

gboolean
sl_pes_are_enclosed (const SlPe *a, const SlPe *b, gboolean in_core)
{
  if (g_strcmp0 (a->node, b->node) != 0)
    return FALSE;
  return in_core ? a->core && g_strcmp0 (a->core, b->core) == 0 : a->node != NULL;
}

GArray *
sl_pe_list_enclosed (const SlSystem *system, SlId id, gboolean in_core)
{
  const SlPe *pe = sl_system_get_pe (system, id);
  GArray *ids = sl_id_array_new ();

  for (guint p = 0; p < system->pes->len; p++)
    if (system->pes->pdata[p] == pe || sl_pes_are_enclosed (pe, system->pes->pdata[p], in_core))
      g_array_append_val (ids, ((SlPe *) system->pes->pdata[p])->id);
  return ids;
}

void
sl_pe_join_node (SlSystem *system, SlPe *pe, const char *node)
{
  g_autoptr (GArray) partitions = sl_pe_list_enclosed (system, pe->id, TRUE);
  g_autofree char *name = g_strdup (node);

  for (guint i = 0; i < partitions->len; i++)
    {
      SlPe *partition = sl_system_get_pe (system, sl_id_at (partitions, i));

      g_free (partition->node);
      partition->node = g_strdup (name);
    }
}

void
sl_chain_insert (SlSystem *system, SlId chain, guint place, const SlId *tasks, guint n_tasks)
{
  g_array_insert_vals (sl_system_get_chain (system, chain)->steps, place, tasks, n_tasks);
  sl_layout_separate (system, chain);
}

static double
limit (double coordinate)
{
  return CLAMP (round (coordinate), -SL_MAX_COORDINATE, SL_MAX_COORDINATE);
}

void
sl_thing_move (SlSystem *system, SlId id, double dx, double dy)
{
  SlPosition *position = sl_thing_position (system, id);

  *position = (SlPosition){ TRUE, limit (position->x + dx), limit (position->y + dy) };
}

static SlRect
get_rect (SlSystem *system, SlId id)
{
  sl_thing_position (system, id)->placed = TRUE;
  return sl_layout_get_rect (system, id);
}

void
sl_thing_put (SlSystem *system, SlId id, SlPoint corner)
{
  SlRect rect = get_rect (system, id);

  sl_thing_move (system, id, corner.x - rect.x, corner.y - rect.y);
}

void
sl_thing_center (SlSystem *system, SlId id, SlId mover, SlPoint point)
{
  SlRect rect = get_rect (system, id);

  sl_thing_move (system, mover, sl_grid_round (point.x - rect.width / 2) - rect.x,
                 sl_grid_round (point.y - rect.height / 2) - rect.y);
}

static SlGraph *
graph_of (const SlSystem *system, SlId task)
{
  return sl_system_get_graph (system, sl_system_get_task (system, task)->graph);
}

static int
compare_tops (gconstpointer a, gconstpointer b)
{
  const SlRect *first = a, *second = b;

  return (first->y > second->y) - (first->y < second->y);
}

void
sl_task_place_below (SlSystem *system, SlId task, SlPoint corner)
{
  const SlGraph *graph = graph_of (system, task);
  g_autoptr (GArray) others = g_array_new (FALSE, FALSE, sizeof (SlRect));
  SlRect rect = get_rect (system, task);

  for (guint i = 0; i < graph->tasks->len; i++)
    {
      const SlTask *other = graph->tasks->pdata[i];

      if (other->id != task && other->position.placed)
        {
          SlRect taken = sl_layout_get_rect (system, other->id);

          g_array_append_val (others, taken);
        }
    }
  g_array_sort (others, compare_tops);

  rect.x = corner.x;
  rect.y = corner.y;
  for (guint i = 0; i < others->len; i++)
    {
      SlRect taken = g_array_index (others, SlRect, i);

      if (sl_rect_overlaps (sl_rect_grow (taken, SL_CARD_GAP - 1), rect))
        rect.y = sl_grid_ceil (sl_rect_bottom (taken) + SL_CARD_GAP);
    }
  sl_thing_put (system, task, (SlPoint){ rect.x, rect.y });
}

void
sl_task_place_after (SlSystem *system, SlId task, SlId before)
{
  SlRect rect = sl_layout_get_rect (system, before);

  sl_task_place_below (system, task, (SlPoint){ sl_grid_round (rect.x + rect.width + SL_LAYER_GAP), rect.y });
}

void
sl_task_drop_after (SlSystem *system, SlId task, SlId before, SlPoint point)
{
  SlRect source = sl_layout_get_rect (system, before), rect = get_rect (system, task);
  SlPoint corner = { point.x - rect.width / 2, sl_grid_round (point.y - rect.height / 2) };

  /* To the right, the card starts where the arrow ends. */
  if (point.x > sl_rect_right (source))
    corner.x = MAX (point.x, sl_rect_right (source) + SL_LAYER_GAP);
  if (fabs (corner.y - source.y) < source.height / 2)
    corner.y = source.y;
  sl_thing_put (system, task, (SlPoint){ sl_grid_round (corner.x), corner.y });
}

void
sl_task_place_between (SlSystem *system, SlId task, SlId from, SlId to)
{
  const SlGraph *graph = graph_of (system, task);
  SlRect before = sl_layout_get_rect (system, from), after = sl_layout_get_rect (system, to);
  double start = before.x + before.width;
  double width = get_rect (system, task).width;
  double shortage = sl_grid_round (MAX (0, width + 2 * SL_LAYER_GAP - (after.x - start)));
  double border = sl_system_get_task (system, to)->position.x - SL_GRID;

  if (after.x < start)
    {
      sl_task_place_after (system, task, from);
      return;
    }

  for (guint i = 0; i < graph->tasks->len; i++)
    {
      SlTask *other = graph->tasks->pdata[i];

      if (other->id != task && other->position.x >= border)
        other->position.x += shortage;
    }
  sl_task_place_below (system, task,
                       (SlPoint){ sl_grid_round ((start + after.x + shortage - width) / 2),
                                  round ((before.y + after.y) / 2) });
}
