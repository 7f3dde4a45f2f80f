#include "model/sl-links.h"

struct _SlLinks
{
  const SlSystem *system;
  GHashTable *neighbours; /* from the id of a PE to the set of its neighbours' ids */
  GHashTable *leaders;    /* from the id of a PE to that of the first of its node, which stands for all */
};

static SlId
leader_of (const SlLinks *links, SlId pe)
{
  SlId leader = GPOINTER_TO_UINT (g_hash_table_lookup (links->leaders, GUINT_TO_POINTER (pe)));

  return leader ? leader : pe;
}

/* Partitions that name no node are joined by their core. */
static GHashTable *
find_leaders (const SlSystem *system)
{
  g_autoptr (GHashTable) nodes = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) cores = g_hash_table_new (g_str_hash, g_str_equal);
  GHashTable *leaders = g_hash_table_new (NULL, NULL);

  for (guint p = 0; p < system->pes->len; p++)
    {
      const SlPe *pe = system->pes->pdata[p];
      GHashTable *firsts = pe->node ? nodes : cores;
      char *name = pe->node ? pe->node : pe->core;

      if (name && !g_hash_table_contains (firsts, name))
        g_hash_table_insert (firsts, name, GUINT_TO_POINTER (pe->id));
      else if (name)
        g_hash_table_insert (leaders, GUINT_TO_POINTER (pe->id), g_hash_table_lookup (firsts, name));
    }
  return leaders;
}

static GHashTable *
neighbours_of (const SlLinks *links, SlId pe)
{
  return g_hash_table_lookup (links->neighbours, GUINT_TO_POINTER (leader_of (links, pe)));
}

static void
add_neighbour (SlLinks *links, SlId pe, SlId neighbour)
{
  if (!neighbours_of (links, pe))
    g_hash_table_insert (links->neighbours, GUINT_TO_POINTER (leader_of (links, pe)),
                         g_hash_table_new (NULL, NULL));
  g_hash_table_add (neighbours_of (links, pe), GUINT_TO_POINTER (leader_of (links, neighbour)));
}

SlLinks *
sl_links_new (const SlSystem *system)
{
  SlLinks *links = g_new (SlLinks, 1);

  *links = (SlLinks){ system, g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_hash_table_unref),
                      find_leaders (system) };
  for (guint i = 0; i < system->links->len; i++)
    {
      const SlLink *link = system->links->pdata[i];

      add_neighbour (links, link->from, link->to);
      add_neighbour (links, link->to, link->from);
    }
  return links;
}

void
sl_links_free (SlLinks *links)
{
  g_hash_table_unref (links->neighbours);
  g_hash_table_unref (links->leaders);
  g_free (links);
}

gboolean
sl_links_join (const SlLinks *links, SlId a, SlId b)
{
  GHashTable *neighbours = neighbours_of (links, a);

  return (a != b && leader_of (links, a) == leader_of (links, b)) ||
         (neighbours && g_hash_table_contains (neighbours, GUINT_TO_POINTER (leader_of (links, b))));
}

const SlPe *
sl_links_find_bus (const SlLinks *links, SlId a, SlId b)
{
  GHashTable *of_a = neighbours_of (links, a), *of_b = neighbours_of (links, b);
  const SlPe *found = NULL;
  GHashTableIter iter;
  gpointer id;

  if (!of_a || !of_b)
    return NULL;
  g_hash_table_iter_init (&iter, g_hash_table_size (of_a) < g_hash_table_size (of_b) ? of_a : of_b);
  while (g_hash_table_iter_next (&iter, &id, NULL))
    {
      const SlPe *pe = sl_system_get_pe (links->system, GPOINTER_TO_UINT (id));

      /* The oldest bus wins, whatever the order of the set. */
      if (pe->bus && g_hash_table_contains (of_a, id) && g_hash_table_contains (of_b, id) &&
          (!found || pe->id < found->id))
        found = pe;
    }
  return found;
}
