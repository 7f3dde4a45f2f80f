/* Each group of linked PEs is laid out in tiers, by the distance from its busiest bus. Part of that
 * bus's processors go above it. A node counts as one PE. */
#include "drawing/diagram/sl-tiers.h"

#include <math.h>

#include "drawing/diagram/sl-enclosure.h"
#include "drawing/diagram/sl-pack.h"

#define TIER_GAP 48
#define MAX_PER_ROW 12

typedef struct
{
  SlRect rect;
  gboolean bus;
  int n_links;
} Station;

typedef struct
{
  Station *stations;
  SlNeighbors links;
  gboolean *reached;
} Network;

/* Also fills in a station for each of the @chosen SlEnclosure. */
static SlNeighbors
find_links (const SlSystem *system, const GPtrArray *chosen, Station *stations)
{
  g_autoptr (GHashTable) indices = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) arrows = g_array_new (FALSE, FALSE, sizeof (SlArrow));

  for (guint p = 0; p < chosen->len; p++)
    {
      g_autoptr (GPtrArray) boxes = g_ptr_array_new ();

      sl_enclosure_list_boxes (chosen->pdata[p], boxes);
      stations[p] = (Station){ ((SlEnclosure *) chosen->pdata[p])->rect, TRUE };
      for (guint i = 0; i < boxes->len; i++)
        {
          const SlPeBox *box = boxes->pdata[i];

          stations[p].bus &= box->pe->bus != FALSE;
          stations[p].n_links += box->n_links;
          g_hash_table_insert (indices, GUINT_TO_POINTER (box->pe->id), GUINT_TO_POINTER (p + 1));
        }
    }
  for (guint l = 0; l < system->links->len; l++)
    {
      const SlLink *link = system->links->pdata[l];
      int a = GPOINTER_TO_INT (g_hash_table_lookup (indices, GUINT_TO_POINTER (link->from))) - 1;
      int b = GPOINTER_TO_INT (g_hash_table_lookup (indices, GUINT_TO_POINTER (link->to))) - 1;

      if (a >= 0 && b >= 0 && a != b)
        g_array_append_vals (arrows, (SlArrow[]){ { a, b }, { b, a } }, 2);
    }
  return sl_neighbors_new ((int) chosen->len, (SlArrow *) arrows->data, (int) arrows->len, TRUE);
}

/* Sets the @n PEs side by side, each as near to the middle of its parent as it can be. They hang from
 * @edge, or stand on it if @upwards. Returns the far edge of the row. */
static double
place_row (const Network *network, const SlArrow *members, int n, double edge, gboolean upwards)
{
  g_autofree double *starts = g_new (double, n), *sizes = g_new (double, n);
  double height = 0;

  for (int i = 0; i < n; i++)
    {
      sizes[i] = network->stations[members[i].to].rect.width + SL_PE_GAP;
      starts[i] = sl_rect_center (network->stations[members[i].from].rect).x - sizes[i] / 2;
    }
  sl_pack_line (starts, sizes, NULL, n);
  for (int i = 0; i < n; i++)
    {
      SlRect *rect = &network->stations[members[i].to].rect;

      rect->x = sl_grid_round (starts[i] + SL_PE_GAP / 2.0 + 0.01);
      rect->y = upwards ? edge - TIER_GAP - rect->height : edge + TIER_GAP;
      height = fmax (height, rect->height);
    }
  return edge + (upwards ? -1 : 1) * (TIER_GAP + height);
}

static double
place_tier (const Network *network, const SlArrow *members, int n, double edge, gboolean upwards)
{
  int per_row = MAX (MAX_PER_ROW, (int) sqrt (n));

  for (int first = 0; first < n; first += per_row)
    edge = place_row (network, members + first, MIN (per_row, n - first), edge, upwards);
  return edge;
}

/* Appends an arrow to each of up to @limit new neighbours of @pe. */
static void
reach_out (const Network *network, int pe, int limit, gboolean only_leaves, GArray *members)
{
  for (int k = network->links.first[pe]; k < network->links.first[pe + 1] && limit > 0; k++)
    {
      int other = network->links.nodes[k];

      if (network->reached[other] || (only_leaves && sl_neighbors_count (&network->links, other) > 1))
        continue;
      network->reached[other] = TRUE;
      g_array_append_vals (members, &(SlArrow){ pe, other }, 1);
      limit--;
    }
}

/* Returns an arrow from its parent to each PE of the group. */
static GArray *
place_group (const Network *network, int root)
{
  GArray *members = g_array_new (FALSE, FALSE, sizeof (SlArrow));
  Station *box = &network->stations[root];
  int n_links = sl_neighbors_count (&network->links, root);
  double edge = box->rect.height;
  guint tier;

  box->rect.x = box->rect.y = 0;
  network->reached[root] = TRUE;
  if (box->bus)
    reach_out (network, root, n_links <= 3 ? n_links : (n_links + 1) / 2, TRUE, members);
  place_tier (network, (SlArrow *) members->data, (int) members->len, 0, TRUE);

  tier = members->len;
  g_array_append_vals (members, &(SlArrow){ root, root }, 1);
  while (tier < members->len)
    {
      guint next = members->len;

      for (guint i = tier; i < next; i++)
        reach_out (network, g_array_index (members, SlArrow, i).to, G_MAXINT, FALSE, members);
      edge = place_tier (network, (SlArrow *) members->data + next, (int) (members->len - next), edge, FALSE);
      tier = next;
    }
  return members;
}

/* Linked PEs come first: buses before processors, and the best connected of each. */
static int
compare_roots (gconstpointer first, gconstpointer second, gpointer data)
{
  const Network *network = data;
  const Station *a = &network->stations[*(const int *) first], *b = &network->stations[*(const int *) second];

  if ((a->n_links > 0) != (b->n_links > 0))
    return a->n_links > 0 ? -1 : 1;
  if (a->bus != b->bus)
    return a->bus == (a->n_links > 0) ? -1 : 1;
  return b->n_links - a->n_links;
}

static SlRect
bounds_of (const Network *network, const GArray *members)
{
  SlRect bounds = { 0 };

  for (guint i = 0; i < members->len; i++)
    bounds = sl_rect_union (bounds, network->stations[g_array_index (members, SlArrow, i).to].rect);
  return bounds;
}

static void
arrange (const SlSystem *system, GPtrArray *chosen)
{
  g_autofree Station *stations = g_new0 (Station, chosen->len + 1);
  g_auto (SlNeighbors) links = find_links (system, chosen, stations);
  g_autofree gboolean *reached = g_new0 (gboolean, chosen->len + 1);
  g_autofree SlRect *rects = g_new0 (SlRect, chosen->len + 1);
  g_autoptr (GArray) roots = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (GPtrArray) groups = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  Network network = { stations, links, reached };

  for (int p = 0; p < (int) chosen->len; p++)
    g_array_append_val (roots, p);
  g_array_sort_with_data (roots, compare_roots, &network);
  for (guint i = 0; i < roots->len; i++)
    if (!reached[g_array_index (roots, int, i)])
      {
        GArray *members = place_group (&network, g_array_index (roots, int, i));

        rects[groups->len] = bounds_of (&network, members);
        g_ptr_array_add (groups, members);
      }

  sl_pack_rows (rects, (int) groups->len, SL_PE_GAP);
  for (guint g = 0; g < groups->len; g++)
    {
      const GArray *members = groups->pdata[g];
      SlRect bounds = bounds_of (&network, members);

      for (guint i = 0; i < members->len; i++)
        {
          int p = g_array_index (members, SlArrow, i).to;

          sl_enclosure_put (chosen->pdata[p], (SlPoint){ stations[p].rect.x + rects[g].x - bounds.x,
                                                         stations[p].rect.y + rects[g].y - bounds.y });
        }
    }
}

void
sl_tiers_arrange (const SlSystem *system, GPtrArray *chosen)
{
  g_autoptr (GPtrArray) enclosures = sl_enclosures_new (chosen);

  for (guint i = 0; i < enclosures->len; i++)
    sl_enclosure_arrange (enclosures->pdata[i]);
  arrange (system, enclosures);
}
