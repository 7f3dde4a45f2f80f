/* Values that are several names with commas between them. */
#include "app/inspector/sl-values.h"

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
        append_name (list, sl_system_get_name (site->system, other));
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
      other = sl_site_find_node (site, network.graph, name);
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

/* A list of texts, or of PEs. */
static char *
get_names (const SlSite *site)
{
  const SlSchemaRow *row = site->property->row;
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < sl_row_count (row, site->record); i++)
    {
      g_autofree char *name =
          sl_row_describe (row->items->rows, site->system, sl_row_item (row, site->record, i));

      append_name (list, name != NULL ? name : "");
    }
  return g_string_free (list, FALSE);
}

static gboolean
set_names (const SlSite *site, const char *text)
{
  const SlSchemaRow *row = site->property->row;
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  if (!sl_site_check_text (site, text))
    return FALSE;
  if (row->type == SL_ROW_TEXTS)
    g_ptr_array_set_size (SL_SITE_VALUE (GPtrArray *, site), 0);
  else
    g_array_set_size (SL_SITE_VALUE (GArray *, site), 0);

  while (*text != '\0')
    {
      g_autofree char *name = take_name (&text);

      if (*name == '\0' || !g_hash_table_add (seen, g_strdup (name)))
        continue;
      if (row->type == SL_ROW_TEXTS)
        *(char **) sl_row_append (row, site->record) = g_steal_pointer (&name);
      else if ((*(SlId *) sl_row_append (row, site->record) = sl_site_find_node (site, NULL, name)) == 0)
        return FALSE;
    }
  return TRUE;
}

const SlValueType sl_value_names = { SL_EDITOR_ENTRY, get_names, set_names };
const SlValueType sl_value_neighbours = { SL_EDITOR_ENTRY, get_neighbours, set_neighbours };
