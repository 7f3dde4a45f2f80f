#include "drawing/picture/sl-reflow.h"

#include "drawing/diagram/sl-layout.h"

#define ATTEMPTS 4

typedef struct
{
  SlRect rect;
  SlPosition *position;
} Piece;

static void
add_piece (GArray *pieces, const SlSystem *system, SlId id, SlPosition *position)
{
  Piece piece = { sl_layout_get_rect (system, id), position };

  g_array_append_val (pieces, piece);
}

/* As the layers of a graph are read. */
static int
compare_columns (gconstpointer a, gconstpointer b)
{
  const SlRect *first = a, *second = b;
  double difference = first->x != second->x ? first->x - second->x : first->y - second->y;

  return (difference > 0) - (difference < 0);
}

/* Moves the pieces into rows that start where the pieces did, and empties the array. With @winding, every
 * other row runs backwards, so that neighbours in the order stay neighbours. */
static void
wrap (GArray *pieces, double width, SlPoint gap, gboolean winding)
{
  Piece *all = (Piece *) pieces->data;
  SlRect whole = { 0 };
  double y = 0, right = 0;

  for (guint i = 0; i < pieces->len; i++)
    whole = sl_rect_union (whole, all[i].rect);
  for (guint first = 0, end, row = 0; first < pieces->len; first = end, row++)
    {
      double used = all[first].rect.width, height = 0, x = 0;

      for (end = first + 1; end < pieces->len && used + gap.x + all[end].rect.width <= width; end++)
        used += gap.x + all[end].rect.width;
      right = MAX (right, used);
      for (guint i = first; i < end; i++)
        {
          all[i].position->x +=
              whole.x + (winding && row % 2 ? right - x - all[i].rect.width : x) - all[i].rect.x;
          all[i].position->y += whole.y + y - all[i].rect.y;
          x += all[i].rect.width + gap.x;
          height = MAX (height, all[i].rect.height);
        }
      y += height + gap.y;
    }
  g_array_set_size (pieces, 0);
}

static void
wrap_system (SlSystem *system, SlViewKind kind, const SlViewInput *input, double width)
{
  g_autoptr (GArray) pieces = g_array_new (FALSE, FALSE, sizeof (Piece));
  /* The labels of rivals stand above the cards. */
  SlPoint between_cards = { 30, input->overlays & SL_OVERLAY_PREEMPTIONS ? 64 : 32 };

  for (guint g = 0; kind == SL_VIEW_GRAPHS && g < system->graphs->len; g++)
    {
      SlGraph *graph = system->graphs->pdata[g];

      if (sl_layout_get_rect (system, graph->id).width <= width)
        continue;
      for (guint t = 0; t < graph->tasks->len; t++)
        {
          SlTask *task = graph->tasks->pdata[t];

          add_piece (pieces, system, task->id, &task->position);
        }
      g_array_sort (pieces, compare_columns);
      wrap (pieces, width - 48, between_cards, TRUE);
    }
  for (guint g = 0; kind == SL_VIEW_GRAPHS && g < system->graphs->len; g++)
    {
      SlGraph *graph = system->graphs->pdata[g];

      add_piece (pieces, system, graph->id, &graph->position);
    }
  for (guint p = 0; kind == SL_VIEW_PLATFORM && p < system->pes->len; p++)
    {
      SlPe *pe = system->pes->pdata[p];

      add_piece (pieces, system, pe->id, &pe->position);
    }
  for (guint n = 0; n < system->notes->len; n++)
    {
      SlNote *note = system->notes->pdata[n];

      if (note->on_platform == (kind == SL_VIEW_PLATFORM))
        add_piece (pieces, system, note->id, &note->position);
    }
  wrap (pieces, width, (SlPoint){ 24, kind == SL_VIEW_PLATFORM ? 44 : 20 }, FALSE);
}

/* Edges and labels reach beyond the cards, by how much is known only once they are drawn. */
SlScene *
sl_reflow_view (SlViewKind kind, const SlViewInput *input, double width)
{
  SlScene *best = NULL;
  double tried = width;

  for (int i = 0; i < ATTEMPTS && (!best || sl_scene_get_bounds (best).width > width); i++)
    {
      g_autoptr (SlSystem) system = sl_system_copy (input->system);
      SlViewInput wrapped = *input;
      SlScene *scene;

      wrap_system (system, kind, input, tried);
      wrapped.system = system;
      wrapped.width = width;
      scene = sl_view_build (kind, &wrapped);
      tried -= MAX (sl_scene_get_bounds (scene).width - width, width / 8);
      if (!best || sl_scene_get_bounds (scene).width < sl_scene_get_bounds (best).width)
        {
          sl_scene_free (best);
          best = scene;
        }
      else
        sl_scene_free (scene);
    }
  return best;
}
