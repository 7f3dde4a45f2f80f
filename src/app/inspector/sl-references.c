/* Values that are other things of the system, given by their names. */
#include "app/inspector/sl-values.h"

#include <glib/gi18n.h>

#include "model/sl-edit.h"

/* Edges join the tasks of one graph as links join PEs, so one code serves both. */
typedef struct
{
  SlGraph *graph; /* NULL for the platform */
  GPtrArray *connections;
} Network;

static Network
network_of (const SlSystem *system, SlId node)
{
  const SlTask *task = sl_system_get_task (system, node);
  SlGraph *graph = task != NULL ? sl_system_get_graph (system, task->graph) : NULL;

  if (graph != NULL)
    return (Network){ graph, graph->edges };
  return (Network){ NULL, system->links };
}

static const char *
name_of (const SlSystem *system, SlId id)
{
  return id != 0 ? sl_system_get_name (system, id) : "";
}

static SlId
find_node (const SlSite *site, const SlGraph *graph, const char *name)
{
  const SlTask *task = graph != NULL ? sl_graph_find_task (graph, name) : NULL;
  const SlPe *pe = graph == NULL ? sl_system_find_pe (site->system, name) : NULL;

  if (task != NULL || pe != NULL)
    return task != NULL ? task->id : pe->id;
  if (graph != NULL)
    sl_site_refuse (site, _ ("The graph “%s” has no task named “%s”."), graph->name, name);
  else
    sl_site_refuse (site, _ ("No processor or bus is named “%s”."), name);
  return 0;
}

static char *
get_node (const SlSite *site)
{
  return g_strdup (name_of (site->system, SL_SITE_VALUE (SlId, site)));
}

static gboolean
set_task_pe (const SlSite *site, const char *text)
{
  SlId pe = find_node (site, NULL, text);

  if (pe != 0)
    SL_SITE_VALUE (SlId, site) = pe;
  return pe != 0;
}

static void
list_pes (const SlSite *site, GStrvBuilder *choices)
{
  for (guint i = 0; i < site->system->pes->len; i++)
    g_strv_builder_add (choices, ((SlPe *) site->system->pes->pdata[i])->name);
}

static char *
get_task_graph (const SlSite *site)
{
  return g_strdup (sl_system_get_graph (site->system, SL_SITE_VALUE (SlId, site))->name);
}

/* Tasks that move together keep the edges among them, so all move in one call. */
static gboolean
set_task_graph (const SlSite *site, const char *text)
{
  const SlGraph *graph = sl_system_find_graph (site->system, text);

  if (graph == NULL)
    return sl_site_refuse (site, _ ("No graph is named “%s”."), text);
  if (SL_SITE_VALUE (SlId, site) != graph->id)
    sl_edit_move_to_graph (site->system, site->all_ids, site->n_ids, graph->id);
  return TRUE;
}

static void
list_graphs (const SlSite *site, GStrvBuilder *choices)
{
  for (guint i = 0; i < site->system->graphs->len; i++)
    g_strv_builder_add (choices, ((SlGraph *) site->system->graphs->pdata[i])->name);
}

/* The connection keeps its id, and so stays selected. */
static gboolean
set_end (const SlSite *site, const char *text)
{
  SlEdge moved = *(SlEdge *) site->thing;
  SlId node = find_node (site, network_of (site->system, moved.from).graph, text);
  GError *error = NULL;

  if (node == 0)
    return FALSE;
  G_STRUCT_MEMBER (SlId, &moved, site->property->offset) = node;
  if (!sl_edit_can_connect (site->system, moved.from, moved.to, moved.id, &error))
    return sl_site_fail (site, error);
  SL_SITE_VALUE (SlId, site) = node;
  return TRUE;
}

static void
list_ends (const SlSite *site, GStrvBuilder *choices)
{
  const SlGraph *graph = network_of (site->system, SL_SITE_VALUE (SlId, site)).graph;

  if (graph == NULL)
    list_pes (site, choices);
  for (guint i = 0; graph != NULL && i < graph->tasks->len; i++)
    g_strv_builder_add (choices, ((SlTask *) graph->tasks->pdata[i])->name);
}

/* A task's predecessor, or what a PE is linked to; 0 if the connection gives it none. */
static SlId
neighbour (const Network *network, const SlEdge *connection, SlId id)
{
  if (connection->to == id)
    return connection->from;
  return network->graph == NULL && connection->from == id ? connection->to : 0;
}

/* Names are separated by commas. One that could be misread stands in quotes, as in CSV. */
static void
append_name (GString *list, const char *name)
{
  g_autoptr (GString) quoted = g_string_new (name);
  g_autofree char *trimmed = g_strstrip (g_strdup (name));

  if (list->len > 0)
    g_string_append (list, ", ");
  g_string_replace (quoted, "\"", "\"\"", 0);
  if (strpbrk (name, ",\"") != NULL || !g_str_equal (name, trimmed))
    g_string_append_printf (list, "\"%s\"", quoted->str);
  else
    g_string_append (list, name);
}

static char *
take_name (const char **text)
{
  GString *name = g_string_new (NULL);
  const char *c = *text + strspn (*text, ", \t");
  gboolean quoted = *c == '"';

  for (c += quoted; *c != '\0' && (quoted || *c != ','); c++)
    {
      if (quoted && *c == '"' && *++c != '"')
        break;
      g_string_append_c (name, *c);
    }
  *text = c;
  if (!quoted)
    g_strchomp (name->str);
  return g_string_free (name, FALSE);
}

static char *
get_neighbours (const SlSite *site)
{
  Network network = network_of (site->system, site->id);
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < network.connections->len; i++)
    {
      SlId other = neighbour (&network, network.connections->pdata[i], site->id);

      if (other != 0)
        append_name (list, name_of (site->system, other));
    }
  return g_string_free (list, FALSE);
}

static gboolean
set_neighbours (const SlSite *site, const char *text)
{
  Network network = network_of (site->system, site->id);
  g_autoptr (GHashTable) missing = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) wanted = g_array_new (FALSE, FALSE, sizeof (SlId));
  GError *error = NULL;

  while (*text != '\0')
    {
      g_autofree char *name = take_name (&text);
      SlId other;

      if (*name == '\0')
        continue;
      other = find_node (site, network.graph, name);
      if (other == 0)
        return FALSE;
      if (g_hash_table_add (missing, GUINT_TO_POINTER (other)))
        g_array_append_val (wanted, other);
    }

  for (guint i = network.connections->len; i-- > 0;)
    {
      const SlEdge *connection = network.connections->pdata[i];
      SlId other = neighbour (&network, connection, site->id);

      if (other != 0 && !g_hash_table_remove (missing, GUINT_TO_POINTER (other)))
        sl_system_remove (site->system, connection->id);
    }

  for (guint i = 0; i < wanted->len; i++)
    {
      SlId other = g_array_index (wanted, SlId, i);

      if (g_hash_table_contains (missing, GUINT_TO_POINTER (other)) &&
          sl_edit_connect (site->system, other, site->id, 0, &error) == 0)
        return sl_site_fail (site, error);
    }
  return TRUE;
}

const SlValueType sl_value_task_pe = { SL_EDITOR_CHOICE, get_node, set_task_pe, list_pes };
const SlValueType sl_value_task_graph = { SL_EDITOR_CHOICE, get_task_graph, set_task_graph, list_graphs };
const SlValueType sl_value_end = { SL_EDITOR_CHOICE, get_node, set_end, list_ends };
const SlValueType sl_value_neighbours = { SL_EDITOR_ENTRY, get_neighbours, set_neighbours };
