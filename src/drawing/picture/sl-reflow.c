#include "drawing/picture/sl-reflow.h"

#include "drawing/diagram/sl-layout.h"

#define ATTEMPTS 4
/* What a frame or a node adds to the things in it, at most. */
#define PADDING 24
#define NODE_HEADING 34
/* A larger graph would get too tall with a row for each layer. */
#define FEW_CARDS 10

/* Things that move as one. */
typedef struct
{
  SlRect rect;
  GPtrArray *positions; /* SlPosition */
  gboolean starts_row, parallel;
} Piece;

typedef struct
{
  SlSystem *system;
  GHashTable *shown; /* the ids of what the view draws */
  double width;
} Reflow;

static void
clear_piece (gpointer piece)
{
  g_ptr_array_unref (((Piece *) piece)->positions);
}

static GArray *
new_pieces (void)
{
  GArray *pieces = g_array_new (FALSE, FALSE, sizeof (Piece));

  g_array_set_clear_func (pieces, clear_piece);
  return pieces;
}

static void
add_piece (const Reflow *reflow, GArray *pieces, SlId id, SlPosition *position)
{
  Piece piece;

  if (!g_hash_table_contains (reflow->shown, GUINT_TO_POINTER (id)))
    return;
  piece = (Piece){ sl_layout_get_rect (reflow->system, id), g_ptr_array_new () };
  g_ptr_array_add (piece.positions, position);
  g_array_append_val (pieces, piece);
}

/* Every thing starts with its id, and has its position at @offset. */
static void
add_pieces (const Reflow *reflow, GArray *pieces, const GPtrArray *things, gsize offset)
{
  for (guint i = 0; i < things->len; i++)
    add_piece (reflow, pieces, *(const SlId *) things->pdata[i],
               G_STRUCT_MEMBER_P (things->pdata[i], offset));
}

/* As the layers of a graph are read. */
static int
compare_columns (gconstpointer a, gconstpointer b)
{
  const SlRect *first = a, *second = b;
  double difference = first->x != second->x ? first->x - second->x : first->y - second->y;

  return (difference > 0) - (difference < 0);
}

static int
compare_rows (gconstpointer a, gconstpointer b)
{
  const SlRect *first = a, *second = b;

  return (first->y > second->y) - (first->y < second->y);
}

static void
move_piece (Piece *piece, double x, double y)
{
  for (guint i = 0; i < piece->positions->len; i++)
    {
      SlPosition *position = piece->positions->pdata[i];

      position->x += x - piece->rect.x;
      position->y += y - piece->rect.y;
    }
  piece->rect.x = x;
  piece->rect.y = y;
}

/* Moves the pieces into rows that start where the pieces did, and returns their box. With @winding, every
 * other row runs backwards, so that neighbours in the order stay neighbours. */
static SlRect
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

      for (end = first + 1;
           end < pieces->len && !all[end].starts_row && used + gap.x + all[end].rect.width <= width; end++)
        used += gap.x + all[end].rect.width;
      right = MAX (right, used);
      for (guint i = first; i < end; i++)
        {
          move_piece (&all[i],
                      whole.x + (all[first].parallel  ? right - used + x
                                 : winding && row % 2 ? right - x - all[i].rect.width
                                                      : x),
                      whole.y + y);
          x += all[i].rect.width + gap.x;
          height = MAX (height, all[i].rect.height);
        }
      y += height + gap.y;
    }
  return (SlRect){ whole.x, whole.y, right, y - gap.y };
}

/* Makes one piece of @parts, which fill @box, with room above and around them. */
static void
join (const GArray *parts, SlRect box, double above, double around, GArray *pieces)
{
  Piece whole = { { box.x - around, box.y - above, box.width + 2 * around, box.height + above + around } };

  if (parts->len == 0)
    return;
  whole.positions = g_ptr_array_new ();
  for (guint i = 0; i < parts->len; i++)
    g_ptr_array_extend (whole.positions, g_array_index (parts, Piece, i).positions, NULL, NULL);
  g_array_append_val (pieces, whole);
}

/* Parallel branches get rows of their own, so that their edges run down side by side. */
static void
mark_branches (GArray *cards)
{
  Piece *all = (Piece *) cards->data;

  for (guint first = 0, end; first < cards->len && cards->len <= FEW_CARDS; first = end)
    {
      for (end = first + 1; end < cards->len && all[end].rect.x < sl_rect_center (all[first].rect).x;)
        end++;
      qsort (all + first, end - first, sizeof (Piece), compare_rows);
      all[first].parallel = end - first > 1;
      all[first].starts_row = all[first].parallel || (first > 0 && all[first - 1].parallel);
      all[end - 1].parallel = all[first].parallel;
    }
}

static void
list_graphs (const Reflow *reflow, GArray *pieces, gboolean with_rivals)
{
  /* The labels of rivals stand above the cards. */
  SlPoint gap = { 30, with_rivals ? 64 : 32 };

  for (guint g = 0; g < reflow->system->graphs->len; g++)
    {
      SlGraph *graph = reflow->system->graphs->pdata[g];
      g_autoptr (GArray) cards = new_pieces ();

      if (graph->tasks->len > 1 && sl_layout_get_rect (reflow->system, graph->id).width > reflow->width)
        add_pieces (reflow, cards, graph->tasks, offsetof (SlTask, position));
      g_array_sort (cards, compare_columns);
      mark_branches (cards);
      wrap (cards, reflow->width - 2 * PADDING, gap, TRUE);
      if (graph->tasks->len > 0 &&
          g_hash_table_contains (reflow->shown, GUINT_TO_POINTER (((SlTask *) graph->tasks->pdata[0])->id)))
        g_hash_table_add (reflow->shown, GUINT_TO_POINTER (graph->id));
      if (graph->tasks->len != 1)
        add_piece (reflow, pieces, graph->id, &graph->position);
    }
  /* Single cards go together, under the heading of their PE. */
  for (guint p = 0; p <= reflow->system->pes->len; p++)
    {
      SlId pe = p < reflow->system->pes->len ? ((SlPe *) reflow->system->pes->pdata[p])->id : 0;
      g_autoptr (GArray) singles = new_pieces ();

      for (guint g = 0; g < reflow->system->graphs->len; g++)
        {
          SlGraph *graph = reflow->system->graphs->pdata[g];

          if (graph->tasks->len == 1 && ((SlTask *) graph->tasks->pdata[0])->pe == pe)
            add_piece (reflow, singles, graph->id, &graph->position);
        }
      join (singles, wrap (singles, reflow->width, (SlPoint){ 16, 16 }, FALSE),
            singles->len > 1 ? NODE_HEADING : 0, 0, pieces);
    }
  add_pieces (reflow, pieces, reflow->system->chains, offsetof (SlChain, position));
}

/* The PEs of one node, or the partitions of one core, stay together. */
static const char *
get_group (const SlPe *pe)
{
  return pe->node ? pe->node : pe->core;
}

static void
list_platform (const Reflow *reflow, GArray *pieces)
{
  const GPtrArray *pes = reflow->system->pes;
  g_autoptr (GHashTable) done = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint p = 0; p < pes->len; p++)
    {
      SlPe *pe = pes->pdata[p];
      g_autoptr (GArray) parts = new_pieces ();
      gboolean has_cores = FALSE;

      if (!get_group (pe))
        add_piece (reflow, pieces, pe->id, &pe->position);
      if (!get_group (pe) || !g_hash_table_add (done, (gpointer) get_group (pe)))
        continue;
      for (gboolean partition = FALSE; partition <= TRUE; partition++)
        for (guint q = p; q < pes->len; q++)
          {
            SlPe *other = pes->pdata[q];

            if (g_strcmp0 (get_group (other), get_group (pe)) == 0 && partition == (other->core != NULL))
              {
                add_piece (reflow, parts, other->id, &other->position);
                has_cores |= partition && pe->node;
              }
          }
      join (parts,
            wrap (parts, reflow->width - PADDING * (1 + has_cores),
                  (SlPoint){ PADDING, PADDING + has_cores * NODE_HEADING }, FALSE),
            NODE_HEADING * (1 + has_cores), PADDING / 2.0 * (1 + has_cores), pieces);
    }
  add_pieces (reflow, pieces, reflow->system->resources, offsetof (SlResource, position));
  add_pieces (reflow, pieces, reflow->system->clocks, offsetof (SlClock, position));
}

static void
wrap_system (const Reflow *reflow, SlViewKind kind, const SlViewInput *input)
{
  g_autoptr (GArray) pieces = new_pieces ();

  if (kind == SL_VIEW_GRAPHS)
    list_graphs (reflow, pieces, (input->overlays & SL_OVERLAY_PREEMPTIONS) != 0);
  else
    list_platform (reflow, pieces);
  /* A note that was left out of a picture of one graph must not turn up where that graph now is. */
  for (guint n = reflow->system->notes->len; n-- > 0;)
    if (!g_hash_table_contains (reflow->shown,
                                GUINT_TO_POINTER (((SlNote *) reflow->system->notes->pdata[n])->id)))
      sl_system_remove (reflow->system, ((SlNote *) reflow->system->notes->pdata[n])->id);
  add_pieces (reflow, pieces, reflow->system->notes, offsetof (SlNote, position));
  wrap (pieces, reflow->width, (SlPoint){ PADDING, kind == SL_VIEW_PLATFORM ? 36 : PADDING }, FALSE);
}

static GHashTable *
list_shown (const SlScene *scene)
{
  g_autoptr (GPtrArray) regions = sl_scene_list_regions (scene, NULL, ~SL_ROLE_BIT (SL_ROLE_RIVAL));
  GHashTable *shown = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < regions->len; i++)
    g_hash_table_add (shown, GUINT_TO_POINTER (((const SlRegion *) regions->pdata[i])->id));
  return shown;
}

/* Edges and labels reach beyond the cards, by how much is known only once they are drawn. */
SlScene *
sl_reflow_view (SlViewKind kind, const SlViewInput *input, const SlScene *wide, double width)
{
  g_autoptr (GHashTable) shown = list_shown (wide);
  SlScene *best = NULL;
  double tried = width;

  for (int i = 0; i < ATTEMPTS && (!best || sl_scene_get_bounds (best).width > width); i++)
    {
      g_autoptr (SlSystem) system = sl_system_copy (input->system);
      SlViewInput wrapped = *input;
      SlScene *scene;

      wrap_system (&(Reflow){ system, shown, tried }, kind, input);
      wrapped.system = system;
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
