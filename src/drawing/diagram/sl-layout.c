#include "drawing/diagram/sl-layout.h"

#include "drawing/diagram/sl-annotations.h"
#include "drawing/diagram/sl-card.h"
#include "drawing/diagram/sl-cards-layout.h"
#include "drawing/diagram/sl-chain-box.h"
#include "drawing/diagram/sl-flow-layout.h"
#include "drawing/diagram/sl-frame.h"
#include "drawing/diagram/sl-movables.h"
#include "drawing/diagram/sl-pe-box.h"
#include "drawing/diagram/sl-platform-layout.h"
#include "drawing/diagram/sl-shared-tag.h"
#include "drawing/diagram/sl-task-sets.h"

/* Room for the labels of two chains. */
#define COLUMN_WIDTH 720

static SlRect
measure_frame (const SlSystem *system, const SlGraph *graph)
{
  SlRect cards = { 0 };

  for (guint t = 0; t < graph->tasks->len; t++)
    cards = sl_rect_union (cards, sl_card_measure (system, graph->tasks->pdata[t]));
  cards.x += graph->position.x;
  cards.y += graph->position.y;
  return sl_frame_measure (system, graph, cards).whole;
}

/* Returns the box of the view's notes that have a place, and adds the others to @loose. */
static SlRect
sort_notes (const SlSystem *system, gboolean on_platform, SlMovables *loose)
{
  SlRect taken = { 0 };

  for (guint n = 0; n < system->notes->len; n++)
    {
      SlNote *note = system->notes->pdata[n];

      if (!note->on_platform != !on_platform)
        continue;
      if (note->position.placed)
        taken = sl_rect_union (taken, sl_note_measure (note));
      else
        sl_movables_add (loose, sl_note_measure (note), &note->position);
    }
  return taken;
}

/* Returns what the rest goes below. Beside a tall flow that is all there is, that is the top of a second
 * column. */
static SlRect
place_flow (SlSystem *system, SlRect taken)
{
  SlRect all = sl_flow_place_below (system, taken);

  if (taken.width > 0 || all.height < MAX (all.width, COLUMN_WIDTH))
    return all;
  return (SlRect){ sl_rect_right (all) + 2 * SL_FRAME_GAP, all.y - SL_FRAME_GAP - 1, COLUMN_WIDTH, 1 };
}

static void
place_frames (SlSystem *system)
{
  g_auto (SlMovables) frames = sl_movables_new (), notes = sl_movables_new (), chains = sl_movables_new ();
  SlRect taken = sort_notes (system, FALSE, &notes);
  g_autoptr (GPtrArray) sets = NULL;

  for (guint g = 0; g < system->graphs->len; g++)
    if (((SlGraph *) system->graphs->pdata[g])->position.placed)
      taken = sl_rect_union (taken, measure_frame (system, system->graphs->pdata[g]));
  for (guint c = 0; c < system->chains->len; c++)
    {
      SlChain *chain = system->chains->pdata[c];

      if (chain->position.placed)
        taken = sl_rect_union (taken, sl_chain_box_measure (system, chain));
      else
        sl_movables_add (&chains, sl_chain_box_measure (system, chain), &chain->position);
    }
  taken = place_flow (system, taken);
  taken = sl_movables_line_up_below (&chains, taken);

  sets = sl_task_sets_new (system, TRUE);
  for (guint g = 0; g < system->graphs->len; g++)
    {
      SlGraph *graph = system->graphs->pdata[g];

      if (!graph->position.placed && (sets->len == 0 || !sl_graph_is_single (graph)))
        sl_movables_add (&frames, measure_frame (system, graph), &graph->position);
    }
  for (guint n = 0; n < notes.rects->len; n++)
    sl_movables_add (&frames, g_array_index (notes.rects, SlRect, n), notes.positions->pdata[n]);
  taken = system->chains->len > 0 ? sl_movables_line_up_below (&frames, taken)
                                  : sl_movables_pack_below (&frames, taken);
  sl_task_sets_place_below (system, sets, taken);
}

static void
place_platform (SlSystem *system)
{
  g_auto (SlMovables) notes = sl_movables_new ();
  SlRect taken = sort_notes (system, TRUE, &notes);

  sl_movables_pack_below (&notes, sl_platform_place (system, taken));
}

static void
separate_frames (SlSystem *system, const SlPosition *keep)
{
  g_auto (SlMovables) frames = sl_movables_new ();

  for (guint g = 0; g < system->graphs->len; g++)
    {
      SlGraph *graph = system->graphs->pdata[g];

      if (graph->position.placed)
        sl_movables_add (&frames, measure_frame (system, graph), &graph->position);
    }
  for (guint c = 0; c < system->chains->len; c++)
    {
      SlChain *chain = system->chains->pdata[c];

      if (chain->position.placed)
        sl_movables_add (&frames, sl_chain_box_measure (system, chain), &chain->position);
    }
  sl_movables_separate (&frames, keep, SL_FRAME_GAP);
}

gboolean
sl_layout_complete (SlSystem *system, GCancellable *cancellable)
{
  gboolean loose[2] = { FALSE, !sl_platform_is_placed (system) }; /* among the graphs, and on the platform */
  SlGraph *grown = NULL;

  for (guint g = 0; g < system->graphs->len; g++)
    {
      SlGraph *graph = system->graphs->pdata[g];

      if (sl_cards_complete (system, graph, cancellable) && graph->position.placed)
        grown = graph;
      loose[0] |= !graph->position.placed;
    }
  for (guint c = 0; c < system->chains->len; c++)
    loose[0] |= !((SlChain *) system->chains->pdata[c])->position.placed;
  for (guint n = 0; n < system->notes->len; n++)
    {
      const SlNote *note = system->notes->pdata[n];

      loose[note->on_platform != FALSE] |= !note->position.placed;
    }
  if (grown)
    separate_frames (system, &grown->position);
  if (loose[0])
    place_frames (system);
  if (loose[1])
    place_platform (system);
  return grown || loose[0] || loose[1];
}

static void
unplace_notes (SlSystem *system, gboolean on_platform)
{
  for (guint n = 0; n < system->notes->len; n++)
    {
      SlNote *note = system->notes->pdata[n];

      if (!note->on_platform == !on_platform)
        note->position = (SlPosition){ 0 };
    }
}

void
sl_layout_graphs (SlSystem *system, SlId only_graph, GCancellable *cancellable)
{
  SlGraph *only = sl_system_get_graph (system, only_graph);

  if (only)
    {
      SlRect frame = measure_frame (system, only);

      only->position.x = frame.x;
      only->position.y = frame.y;
      sl_cards_lay_out (system, only, cancellable);
      separate_frames (system, &only->position);
    }
  if (only_graph)
    return;
  for (guint g = 0; g < system->graphs->len; g++)
    {
      SlGraph *graph = system->graphs->pdata[g];

      graph->position = (SlPosition){ 0 };
      sl_cards_lay_out (system, graph, cancellable);
    }
  for (guint c = 0; c < system->chains->len; c++)
    ((SlChain *) system->chains->pdata[c])->position = (SlPosition){ 0 };
  unplace_notes (system, FALSE);
  place_frames (system);
}

void
sl_layout_platform (SlSystem *system, GCancellable *cancellable)
{
  sl_platform_unplace (system);
  unplace_notes (system, TRUE);
  place_platform (system);
}

void
sl_layout_separate (SlSystem *system, SlId keep)
{
  const SlEdge *edge = sl_system_get_edge (system, keep);
  const SlTask *task = sl_system_get_task (system, edge ? edge->from : keep);
  const SlGraph *graph = sl_system_get_graph (system, task ? task->graph : keep);
  const SlChain *chain = sl_system_get_chain (system, keep);

  for (guint g = 0; g < system->graphs->len; g++)
    if (((SlGraph *) system->graphs->pdata[g])->tasks->len > 1)
      sl_cards_separate (system, system->graphs->pdata[g], task);
  separate_frames (system, graph ? &graph->position : chain ? &chain->position : NULL);
  sl_platform_separate (system, task ? task->pe : keep);
}

SlRect
sl_layout_get_rect (const SlSystem *system, SlId id)
{
  const SlTask *task = sl_system_get_task (system, id);
  g_autoptr (GArray) boxes = NULL;
  SlRect rect = { 0 };
  guint index;

  if (task)
    {
      rect = sl_card_measure (system, task);
      rect.x += sl_system_get_graph (system, task->graph)->position.x;
      rect.y += sl_system_get_graph (system, task->graph)->position.y;
    }
  else if (sl_system_get_graph (system, id))
    rect = measure_frame (system, sl_system_get_graph (system, id));
  else if (sl_system_get_note (system, id))
    rect = sl_note_measure (sl_system_get_note (system, id));
  else if (sl_system_get_chain (system, id))
    rect = sl_chain_box_measure (system, sl_system_get_chain (system, id));
  else if (sl_system_get_resource (system, id) || sl_system_get_clock (system, id))
    rect = sl_shared_tag_measure (system, id);
  else if (g_ptr_array_find (system->pes, sl_system_get_pe (system, id), &index))
    {
      boxes = sl_pe_boxes_new (system, id);
      rect = g_array_index (boxes, SlPeBox, index).rect;
    }
  return rect;
}
