/* Adding things: where they go, and what they start as. */
#include "app/canvas/sl-canvas-private.h"

#include <glib/gi18n.h>

#include "drawing/diagram/sl-layout.h"
#include "drawing/diagram/sl-pe-box.h"
#include "model/sl-edit.h"
#include "model/sl-names.h"

/* A frame fits its cards tightly, so a task that is added this far to its right still joins it. */
#define FRAME_REACH 280.0
/* Between a processor and its bus, for the tasks to come. */
#define ROOM_TO_GROW 160

void
sl_canvas_finish_adding (SlCanvas *self, SlSystem *system, SlId id, const char *label)
{
  g_autofree char *key = sl_prompt_editor_merge_key (id);

  sl_layout_complete (system, NULL);
  sl_layout_separate (system, id);
  sl_document_commit (self->document, label, key);
  sl_canvas_prompt (self, id, sl_prompt_first (sl_canvas_kind_of (self, id)), TRUE);
}

static SlPoint
get_middle (SlCanvas *self)
{
  SlRect visible = sl_canvas_get_visible (self);

  return (SlPoint){ visible.x + MIN (visible.width / 2, 180), visible.y + MIN (visible.height / 2, 180) };
}

static SlId
find_graph_at (SlCanvas *self, SlPoint point)
{
  SlRect reach = { point.x - FRAME_REACH, point.y, FRAME_REACH, 1 };
  g_autoptr (GPtrArray) frames = sl_scene_list_regions (self->scene, &reach, SL_ROLE_BIT (SL_ROLE_GRAPH));
  const SlRegion *nearest = NULL;

  for (guint i = 0; i < frames->len; i++)
    {
      const SlRegion *frame = frames->pdata[i];

      if (sl_canvas_shows (self, frame->id) && !sl_thing_single (sl_canvas_system (self), frame->id) &&
          (!nearest || frame->rect.x > nearest->rect.x))
        nearest = frame;
    }
  return nearest ? nearest->id : 0;
}

/* One name for both, so that the card shows one. */
static void
name_single (SlSystem *system, const SlTask *task)
{
  g_autoptr (SlNames) names = sl_names_new (system, system->graphs);
  const char *name = sl_names_take (names, task->name);

  sl_edit_rename (system, task->id, name, NULL);
  sl_edit_rename (system, task->graph, name, NULL);
}

/* An empty graph cannot be analysed, so a new one has a task. Returns that. It runs where the last single
 * task does, and stands below it unless @at says where. */
static SlTask *
new_graph (SlCanvas *self, SlSystem *system, const SlPoint *at, gboolean one_name)
{
  const SlTask *like = sl_thing_single (system, sl_document_get_current_graph (self->document));
  SlPoint spot = get_middle (self);
  SlGraph *graph = sl_edit_new_graph (system);
  SlTask *task = sl_edit_new_task (system, graph->id, like ? like->id : 0);

  if (one_name)
    name_single (system, task);
  sl_layout_complete (system, NULL);
  if (!at && like)
    {
      SlRect box = sl_layout_get_rect (system, like->id), own = sl_layout_get_rect (system, task->id);

      spot = sl_rect_center (sl_canvas_find_room (self, (SlRect){ box.x, box.y, own.width, own.height },
                                                  SL_ROLE_BIT (SL_ROLE_GRAPH)));
    }
  if (at || like || system->graphs->len == 1)
    sl_thing_center (system, task->id, graph->id, at ? *at : spot);
  return task;
}

static SlTask *
new_task (SlSystem *system, const SlGraph *graph, const SlPoint *at)
{
  SlId first = graph->tasks->len > 0 ? ((SlTask *) graph->tasks->pdata[0])->id : 0;
  SlId last = graph->tasks->len > 0 ? ((SlTask *) graph->tasks->pdata[graph->tasks->len - 1])->id : 0;
  SlTask *task = sl_edit_new_task (system, graph->id, last);

  if (at)
    sl_thing_center (system, task->id, task->id, *at);
  else if (first)
    {
      SlRect rect = sl_layout_get_rect (system, first);

      sl_task_place_below (system, task->id, (SlPoint){ rect.x, rect.y });
    }
  return task;
}

/* The selected graph, or the frame that holds the selected task. */
static SlId
find_selected_graph (SlCanvas *self)
{
  g_autoptr (GArray) ids = sl_canvas_list_selected (self, SL_KIND_NONE);
  const SlSystem *system = sl_canvas_system (self);
  SlId id = ids->len > 0 ? sl_id_at (ids, 0) : 0;

  if (sl_system_get_edge (system, id))
    id = sl_system_get_edge (system, id)->from;
  return sl_thing_get_whole (system, id) == id ? sl_thing_graph (system, id) : 0;
}

void
sl_canvas_add_task (SlCanvas *self, const SlPoint *at)
{
  SlSystem *system;
  SlTask *task;
  SlId id;

  sl_canvas_refresh (self);
  id = at ? find_graph_at (self, *at) : find_selected_graph (self);
  system = sl_document_begin (self->document);
  task = id ? new_task (system, sl_system_get_graph (system, id), at) : new_graph (self, system, at, TRUE);
  sl_canvas_finish_adding (self, system, task->id, _ ("Add Task"));
}

void
sl_canvas_add_graph (SlCanvas *self, const SlPoint *at)
{
  SlSystem *system;
  SlId task;

  sl_canvas_refresh (self);
  system = sl_document_begin (self->document);
  task = new_graph (self, system, at, FALSE)->id;
  sl_canvas_finish_adding (self, system, sl_thing_graph (system, task), _ ("Add Graph"));
  self->next_to_name = task;
}

void
sl_canvas_add_pe (SlCanvas *self, gboolean bus, const SlPoint *at)
{
  SlSystem *system = sl_document_begin (self->document);
  SlId id = sl_edit_new_pe (system, bus)->id;
  SlPoint middle = get_middle (self);

  if (at || system->pes->len == 1)
    sl_thing_center (system, id, id, at ? *at : middle);
  sl_canvas_finish_adding (self, system, id, bus ? _ ("Add Bus") : _ ("Add Processor"));
}

void
sl_canvas_add_note (SlCanvas *self, const SlPoint *at)
{
  SlSystem *system = sl_document_begin (self->document);
  SlNote *note = sl_system_add_note (system, _ ("Note"));

  note->on_platform = self->kind == SL_VIEW_PLATFORM;
  if (at)
    sl_thing_center (system, note->id, note->id, *at);
  sl_canvas_finish_adding (self, system, note->id, _ ("Add Note"));
}

/* A bus goes below its processor, and a processor above its bus. Where such stand already, it continues their
 * row. */
static SlPosition
place_linked_pe (const SlSystem *system, SlId id, SlId newcomer)
{
  SlRect rect = sl_layout_get_rect (system, id), row = { 0 };
  gboolean above = sl_system_get_pe (system, id)->bus != FALSE;

  for (guint i = 0; i < system->links->len; i++)
    {
      const SlLink *link = system->links->pdata[i];
      const SlPe *other = sl_system_get_pe (system, link->from == id ? link->to : link->from);
      g_autoptr (GArray) node = NULL;

      if ((link->from != id && link->to != id) || other->id == newcomer ||
          (other->position.y < rect.y) != above)
        continue;
      node = sl_pe_list_enclosed (system, other->id, FALSE);
      for (guint k = 0; k < node->len; k++)
        row = sl_rect_union (row, sl_layout_get_rect (system, sl_id_at (node, k)));
    }
  if (row.width > 0)
    return (SlPosition){ TRUE, MAX (rect.x, sl_grid_ceil (sl_rect_right (row) + 2 * SL_PE_GAP)), row.y };
  return (SlPosition){ TRUE, rect.x,
                       above ? sl_grid_round (rect.y - ROOM_TO_GROW - rect.height)
                             : sl_grid_ceil (sl_rect_bottom (rect) + ROOM_TO_GROW) };
}

static void
add_linked_pe (SlCanvas *self, SlId id, const SlPoint *at)
{
  SlSystem *system = sl_document_begin (self->document);
  SlPe *pe = sl_edit_new_pe (system, !sl_system_get_pe (system, id)->bus);

  sl_edit_connect (system, id, pe->id, 0, NULL);
  if (at)
    sl_thing_center (system, pe->id, pe->id, *at);
  else
    pe->position = place_linked_pe (system, id, pe->id);
  sl_canvas_finish_adding (self, system, pe->id, pe->bus ? _ ("Add Bus") : _ ("Add Processor"));
}

static void
add_successor (SlCanvas *self, SlId id, const SlPoint *at)
{
  SlSystem *system = sl_document_begin (self->document);
  SlId next = sl_edit_new_task (system, sl_thing_graph (system, id), id)->id;

  sl_edit_connect (system, id, next, 0, NULL);
  if (at)
    sl_task_drop_after (system, next, id, *at);
  else
    sl_task_place_after (system, next, id);
  sl_canvas_finish_adding (self, system, next, _ ("Add Task"));
}

void
sl_canvas_add_after (SlCanvas *self, SlId id, const SlPoint *at)
{
  if (sl_canvas_kind_of (self, id) == SL_KIND_PE)
    add_linked_pe (self, id, at);
  else if (sl_canvas_kind_of (self, id) == SL_KIND_TASK)
    add_successor (self, id, at);
}

SlId
sl_canvas_get_fix (SlCanvas *self, SlId edge)
{
  SlId bus = GPOINTER_TO_UINT (g_hash_table_lookup (self->fixes, GUINT_TO_POINTER (edge)));

  return sl_canvas_kind_of (self, edge) == SL_KIND_EDGE && sl_canvas_kind_of (self, bus) == SL_KIND_PE ? bus
                                                                                                       : 0;
}

SlId
sl_canvas_find_flagged_edge (SlCanvas *self)
{
  const SlSystem *system = sl_canvas_system (self);
  SlId single = sl_canvas_get_single (self);
  const SlGraph *graph = sl_system_get_graph (system, sl_thing_graph (system, single));

  sl_canvas_refresh (self);
  for (guint i = 0; graph && i < graph->edges->len; i++)
    {
      const SlEdge *edge = graph->edges->pdata[i];

      if ((edge->from == single || edge->to == single) && sl_canvas_get_fix (self, edge->id))
        return edge->id;
    }
  return sl_canvas_get_fix (self, single) ? single : 0;
}

void
sl_canvas_split_edge (SlCanvas *self, SlId edge, SlId bus_or_none)
{
  SlSystem *system = sl_document_begin (self->document);
  SlEdge ends = *sl_system_get_edge (system, edge);
  SlTask *task =
      bus_or_none ? sl_edit_insert_message (system, edge, bus_or_none) : sl_edit_split_edge (system, edge);

  sl_task_place_between (system, task->id, ends.from, ends.to);
  sl_canvas_finish_adding (self, system, task->id, bus_or_none ? _ ("Insert Message") : _ ("Insert Task"));
}
