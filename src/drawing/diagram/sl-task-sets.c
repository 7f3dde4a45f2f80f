#include "drawing/diagram/sl-task-sets.h"

#include <math.h>

#include "drawing/diagram/sl-card.h"
#include "drawing/diagram/sl-frame.h"
#include "drawing/diagram/sl-movables.h"
#include "drawing/diagram/sl-pack.h"

#define FEWEST_SINGLES 4
/* Up to so many cards stand far enough apart for arcs between them. */
#define MOST_WITH_ARCS 16
#define TABLE_GAP 56
#define TALL 480
#define ASPECT 1.5
#define HEADING_LINE 32

typedef struct
{
  SlGraph *graph;
  const SlTask *task;
  guint pe;           /* its place in the file */
  const char *sender; /* only on a bus */
} Entry;

/* Tables stand in lanes of equal width, each where the lanes that it needs are shortest. */
typedef struct
{
  const SlSystem *system;
  SlPoint gap;
  double pitch; /* of the columns of cards */
  int columns;  /* in a lane */
  int n_lanes;
  double headroom;
  double *ends; /* of each lane, so far */
} Lanes;

static int
compare_sets (const Entry *a, const Entry *b)
{
  return a->pe != b->pe ? (a->pe > b->pe ? 1 : -1) : g_strcmp0 (a->sender, b->sender);
}

static int
compare_entries (gconstpointer first, gconstpointer second)
{
  const Entry *a = first, *b = second;
  int order = compare_sets (a, b);

  return order ? order : (a->task->priority < b->task->priority) - (a->task->priority > b->task->priority);
}

static guint
count_single_steps (const SlSystem *system)
{
  g_autoptr (GHashTable) singles = g_hash_table_new (NULL, NULL);

  for (guint c = 0; c < system->chains->len; c++)
    {
      const GArray *steps = ((SlChain *) system->chains->pdata[c])->steps;

      for (guint i = 0; i < steps->len; i++)
        {
          SlTask *task = sl_system_get_task (system, g_array_index (steps, SlId, i));

          if (task && sl_graph_is_single (sl_system_get_graph (system, task->graph)))
            g_hash_table_add (singles, task);
        }
    }
  return g_hash_table_size (singles);
}

static GArray *
list_entries (const SlSystem *system, gboolean only_unplaced)
{
  GArray *entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  g_autofree guint *places = g_new0 (guint, sl_system_id_limit (system));

  for (guint p = 0; p < system->pes->len; p++)
    places[((SlPe *) system->pes->pdata[p])->id] = p + 1;
  for (guint g = 0; g < system->graphs->len; g++)
    {
      SlGraph *graph = system->graphs->pdata[g];
      const SlTask *task = sl_graph_is_single (graph) ? graph->tasks->pdata[0] : NULL;
      const SlPe *pe = task ? sl_system_get_pe (system, task->pe) : NULL;

      if (task && !(only_unplaced && graph->position.placed))
        g_array_append_vals (
            entries, &(Entry){ graph, task, places[task->pe], pe && pe->bus ? task->sender : NULL }, 1);
    }
  /* The steps of chains stand as their data flows, and are no reason for tables. */
  if (!only_unplaced && entries->len < FEWEST_SINGLES + count_single_steps (system))
    g_array_set_size (entries, 0);
  g_array_sort (entries, compare_entries);
  return entries;
}

static void
set_free (gpointer data)
{
  g_ptr_array_unref (((SlTaskSet *) data)->graphs);
  g_free (data);
}

GPtrArray *
sl_task_sets_new (const SlSystem *system, gboolean only_unplaced)
{
  g_autoptr (GArray) list = list_entries (system, only_unplaced);
  const Entry *entries = (Entry *) list->data;
  GPtrArray *sets = g_ptr_array_new_with_free_func (set_free);
  SlTaskSet *set = NULL;

  for (guint i = 0; i < list->len && list->len >= FEWEST_SINGLES; i++)
    {
      if (!set || compare_sets (&entries[i - 1], &entries[i]) != 0)
        {
          set = g_new (SlTaskSet, 1);
          *set = (SlTaskSet){ sl_system_get_pe (system, entries[i].task->pe), entries[i].sender,
                              g_ptr_array_new () };
          g_ptr_array_add (sets, set);
        }
      g_ptr_array_add (set->graphs, entries[i].graph);
    }
  return sets;
}

guint
sl_task_sets_count_senders (const GPtrArray *sets, guint first)
{
  guint end = first + 1;

  while (end < sets->len && ((SlTaskSet *) sets->pdata[end])->pe == ((SlTaskSet *) sets->pdata[first])->pe)
    end++;
  return end - first;
}

SlRect
sl_task_set_get_card (const SlSystem *system, const SlGraph *graph)
{
  SlRect card = sl_card_measure (system, graph->tasks->pdata[0]);

  return (SlRect){ card.x + graph->position.x, card.y + graph->position.y, card.width, card.height };
}

double
sl_heading_get_scale (double width)
{
  return CLAMP (width / 1000, 1, 12);
}

double
sl_heading_get_headroom (double width)
{
  return sl_grid_round (16 * (sl_heading_get_scale (width) - 1));
}

gboolean
sl_heading_lists_worst (double width, guint n_cards)
{
  return n_cards > MOST_WITH_ARCS && width >= 1000;
}

double
sl_heading_get_height (double width, guint n_cards)
{
  return HEADING_LINE * sl_heading_get_scale (width) * (sl_heading_lists_worst (width, n_cards) ? 1.75 : 1);
}

/* With what a heading keeps clear above the cards, for their tags. */
static double
room_for_heading (double width, guint n_cards)
{
  return sl_grid_ceil (sl_heading_get_height (width, n_cards)) + 2 * SL_GRID;
}

/* Returns its lower end. */
static double
place_table (const Lanes *lanes, const SlTaskSet *set, SlPoint corner, int columns)
{
  double y = corner.y + room_for_heading (columns * lanes->pitch, set->graphs->len), bottom = y;

  for (guint i = 0; i < set->graphs->len; i++)
    {
      SlGraph *graph = set->graphs->pdata[i];
      SlRect card = sl_card_measure (lanes->system, graph->tasks->pdata[0]);

      if (i > 0 && i % columns == 0)
        y = bottom + lanes->gap.y;
      graph->position = (SlPosition){ TRUE, corner.x + (i % columns) * lanes->pitch - card.x, y - card.y };
      bottom = fmax (bottom, y + card.height);
    }
  return bottom;
}

static double
lane_pitch (const Lanes *lanes)
{
  return lanes->columns * lanes->pitch + fmax (0, TABLE_GAP - lanes->gap.x);
}

static void
place_in_lanes (Lanes *lanes, const SlTaskSet *set, int span, double left)
{
  double top = G_MAXDOUBLE, bottom;
  int best = 0;

  for (int first = 0; first + span <= lanes->n_lanes; first++)
    {
      double end = lanes->ends[first];

      for (int i = 1; i < span; i++)
        end = fmax (end, lanes->ends[first + i]);
      if (end < top)
        {
          top = end;
          best = first;
        }
    }
  bottom =
      place_table (lanes, set, (SlPoint){ left + best * lane_pitch (lanes), top }, span * lanes->columns);
  for (int i = 0; i < span; i++)
    lanes->ends[best + i] = bottom + TABLE_GAP - 2 * SL_GRID + lanes->headroom;
}

/* @n sets, which get one more heading above them all if they are @senders of one bus. */
static SlRect
place_sets (const SlSystem *system, SlTaskSet *const *sets, guint n, gboolean senders, SlRect taken)
{
  SlPoint origin = sl_movables_origin_below (taken);
  Lanes lanes = { system, { 16, 24 } };
  g_autofree double *ends = NULL;
  double height = 0, width;
  guint n_cards = 0;

  for (guint s = 0; s < n; s++)
    for (guint i = 0; i < sets[s]->graphs->len; i++, n_cards++)
      {
        SlRect card = sl_task_set_get_card (system, sets[s]->graphs->pdata[i]);

        lanes.pitch = fmax (lanes.pitch, card.width);
        height += card.height;
      }
  if (n_cards <= MOST_WITH_ARCS)
    lanes.gap = (SlPoint){ 88, 48 };
  lanes.pitch += lanes.gap.x;
  lanes.columns = n == 1 || n_cards < 2 * n ? 1 : n_cards > 8 * n ? 3 : 2;
  height = (height + n_cards * lanes.gap.y) / lanes.columns + n * (TABLE_GAP + HEADING_LINE);
  lanes.n_lanes = (int) fmax (fmax (1, round (sqrt (ASPECT * height / lane_pitch (&lanes)))),
                              (taken.width + lanes.gap.x) / lane_pitch (&lanes));
  width = lanes.n_lanes * lane_pitch (&lanes);
  lanes.ends = ends = g_new0 (double, lanes.n_lanes);
  lanes.headroom = sl_heading_get_headroom (width);
  for (int i = 0; i < lanes.n_lanes; i++)
    ends[i] = origin.y + (senders ? room_for_heading (width, n_cards) + lanes.headroom + SL_GRID : 0);

  /* No table is much longer than the lanes are on average. */
  for (guint s = 0; s < n; s++)
    place_in_lanes (&lanes, sets[s],
                    (int) fmax (1, ceil ((double) lanes.n_lanes * sets[s]->graphs->len / n_cards - 0.15)),
                    origin.x);
  for (int i = 0; i < lanes.n_lanes; i++)
    taken = sl_rect_union (taken, (SlRect){ origin.x, origin.y, width - lanes.gap.x, ends[i] - origin.y });
  return taken;
}

/* What to place @sets below: @taken, or for a few cards beside a tall drawing, a point to its right. */
static SlRect
choose_side (const GPtrArray *sets, SlRect taken)
{
  guint n_cards = 0;

  for (guint s = 0; s < sets->len; s++)
    n_cards += ((SlTaskSet *) sets->pdata[s])->graphs->len;
  if (n_cards > MOST_WITH_ARCS || taken.height < fmax (TALL, 0.8 * taken.width))
    return taken;
  return (SlRect){ sl_rect_right (taken) + TABLE_GAP, taken.y - SL_FRAME_GAP - SL_GRID, 0, SL_GRID };
}

static int
largest_first (gconstpointer first, gconstpointer second)
{
  guint a = (*(SlTaskSet *const *) first)->graphs->len, b = (*(SlTaskSet *const *) second)->graphs->len;

  return (a < b) - (a > b);
}

static SlRect
place_senders (const SlSystem *system, const GPtrArray *sets, guint first, SlRect taken)
{
  g_autoptr (GPtrArray) senders = g_ptr_array_new ();

  for (guint i = 0, n = sl_task_sets_count_senders (sets, first); i < n; i++)
    g_ptr_array_add (senders, sets->pdata[first + i]);
  g_ptr_array_sort (senders, largest_first);
  return place_sets (system, (SlTaskSet **) senders->pdata, senders->len, TRUE, taken);
}

void
sl_task_sets_place_below (const SlSystem *system, const GPtrArray *sets, SlRect taken)
{
  g_autoptr (GPtrArray) plain = g_ptr_array_new ();

  for (guint s = 0; s < sets->len; s += sl_task_sets_count_senders (sets, s))
    if (sl_task_sets_count_senders (sets, s) == 1)
      g_ptr_array_add (plain, sets->pdata[s]);
  if (plain->len > 0)
    taken = sl_rect_union (taken, place_sets (system, (SlTaskSet **) plain->pdata, plain->len, FALSE,
                                              choose_side (plain, taken)));
  for (guint s = 0; s < sets->len; s += sl_task_sets_count_senders (sets, s))
    if (sl_task_sets_count_senders (sets, s) > 1)
      taken = place_senders (system, sets, s, taken);
}
