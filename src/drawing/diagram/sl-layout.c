#include "drawing/diagram/sl-layout.h"

#include <math.h>

#include "drawing/diagram/sl-annotations.h"
#include "drawing/diagram/sl-card.h"
#include "drawing/diagram/sl-cards-layout.h"
#include "drawing/diagram/sl-frame.h"
#include "drawing/diagram/sl-movables.h"
#include "drawing/diagram/sl-pack.h"
#include "drawing/diagram/sl-task-sets.h"
#include "drawing/diagram/sl-tiers.h"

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

static void
place_frames (SlSystem *system)
{
  g_autoptr (GPtrArray) sets = sl_task_sets_new (system, TRUE);
  g_auto (SlMovables) frames = sl_movables_new (), notes = sl_movables_new ();
  SlRect taken = sort_notes (system, FALSE, &notes);

  for (guint g = 0; g < system->graphs->len; g++)
    {
      SlGraph *graph = system->graphs->pdata[g];

      if (graph->position.placed)
        taken = sl_rect_union (taken, measure_frame (system, graph));
      else if (sets->len == 0 || !sl_graph_is_single (graph))
        sl_movables_add (&frames, measure_frame (system, graph), &graph->position);
    }
  for (guint n = 0; n < notes.rects->len; n++)
    sl_movables_add (&frames, g_array_index (notes.rects, SlRect, n), notes.positions->pdata[n]);
  sl_task_sets_place_below (system, sets, sl_movables_pack_below (&frames, taken));
}

static void
place_pes (SlSystem *system)
{
  g_autoptr (GArray) boxes = sl_pe_boxes_new (system, 0);
  g_autoptr (GPtrArray) loose = g_ptr_array_new ();
  g_auto (SlMovables) notes = sl_movables_new ();
  SlRect taken = sort_notes (system, TRUE, &notes);
  SlPoint origin;

  for (guint p = 0; p < system->pes->len; p++)
    {
      SlPeBox *box = &g_array_index (boxes, SlPeBox, p);

      if (box->pe->position.placed)
        taken = sl_rect_union (taken, box->rect);
      else
        g_ptr_array_add (loose, box);
    }
  /* Beside the others while they make a short row, since boxes grow downwards as they get tasks. */
  origin = sl_movables_origin_below (taken);
  if (taken.width > 0 && taken.width < fmax (800, taken.height))
    origin = (SlPoint){ sl_grid_ceil (sl_rect_right (taken)) + 2 * SL_PE_GAP, sl_grid_round (taken.y) };
  sl_tiers_arrange (system, loose);
  for (guint p = 0; p < loose->len; p++)
    {
      SlPeBox *box = loose->pdata[p];

      box->rect.x += origin.x;
      box->rect.y += origin.y;
      sl_system_get_pe (system, box->pe->id)->position = (SlPosition){ TRUE, box->rect.x, box->rect.y };
      taken = sl_rect_union (taken, box->rect);
    }
  sl_movables_pack_below (&notes, taken);
}

static void
separate_frames (SlSystem *system, SlGraph *keep)
{
  g_auto (SlMovables) frames = sl_movables_new ();

  for (guint g = 0; g < system->graphs->len; g++)
    {
      SlGraph *graph = system->graphs->pdata[g];

      if (graph->position.placed)
        sl_movables_add (&frames, measure_frame (system, graph), &graph->position);
    }
  sl_movables_separate (&frames, keep ? &keep->position : NULL, SL_FRAME_GAP);
}

gboolean
sl_layout_complete (SlSystem *system, GCancellable *cancellable)
{
  gboolean loose[2] = { FALSE, FALSE }; /* among the graphs, and on the platform */
  SlGraph *grown = NULL;

  for (guint g = 0; g < system->graphs->len; g++)
    {
      SlGraph *graph = system->graphs->pdata[g];

      if (sl_cards_complete (system, graph, cancellable) && graph->position.placed)
        grown = graph;
      loose[0] |= !graph->position.placed;
    }
  for (guint p = 0; p < system->pes->len; p++)
    loose[1] |= !((SlPe *) system->pes->pdata[p])->position.placed;
  for (guint n = 0; n < system->notes->len; n++)
    {
      const SlNote *note = system->notes->pdata[n];

      loose[note->on_platform != FALSE] |= !note->position.placed;
    }
  if (grown)
    separate_frames (system, grown);
  if (loose[0])
    place_frames (system);
  if (loose[1])
    place_pes (system);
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
      separate_frames (system, only);
    }
  if (only_graph)
    return;
  for (guint g = 0; g < system->graphs->len; g++)
    {
      SlGraph *graph = system->graphs->pdata[g];

      graph->position = (SlPosition){ 0 };
      sl_cards_lay_out (system, graph, cancellable);
    }
  unplace_notes (system, FALSE);
  place_frames (system);
}

void
sl_layout_platform (SlSystem *system, GCancellable *cancellable)
{
  for (guint p = 0; p < system->pes->len; p++)
    ((SlPe *) system->pes->pdata[p])->position = (SlPosition){ 0 };
  unplace_notes (system, TRUE);
  place_pes (system);
}

void
sl_layout_separate (SlSystem *system, SlId keep)
{
  g_autoptr (GArray) boxes = sl_pe_boxes_new (system, 0);
  g_auto (SlMovables) pes = sl_movables_new ();
  const SlTask *task = sl_system_get_task (system, keep);
  const SlPe *pe = sl_system_get_pe (system, task ? task->pe : keep);

  for (guint g = 0; g < system->graphs->len; g++)
    if (((SlGraph *) system->graphs->pdata[g])->tasks->len > 1)
      sl_cards_separate (system, system->graphs->pdata[g], task);
  separate_frames (system, sl_system_get_graph (system, task ? task->graph : keep));

  for (guint p = 0; p < system->pes->len; p++)
    if (((SlPe *) system->pes->pdata[p])->position.placed)
      sl_movables_add (&pes, g_array_index (boxes, SlPeBox, p).rect,
                       &((SlPe *) system->pes->pdata[p])->position);
  sl_movables_separate (&pes, pe ? &pe->position : NULL, SL_PE_GAP);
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
  else if (g_ptr_array_find (system->pes, sl_system_get_pe (system, id), &index))
    {
      boxes = sl_pe_boxes_new (system, id);
      rect = g_array_index (boxes, SlPeBox, index).rect;
    }
  return rect;
}
