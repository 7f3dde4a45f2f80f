/* Finding things by name, and assertions about the document. */
#include "sl-rig.h"

#include <string.h>

#include "formats/sl-xml.h"

const SlSystem *
rig_system (Rig *rig)
{
  return sl_document_get_system (rig->document);
}

static char *
describe (const SlSystem *system, SlId id)
{
  const SlEdge *edge = sl_thing_connection (system, id);
  const SlNote *note = sl_system_get_note (system, id);

  if (edge)
    return g_strconcat (sl_system_get_name (system, edge->from), ">", sl_system_get_name (system, edge->to),
                        NULL);
  return g_strdup (note ? note->text : sl_system_get_name (system, id));
}

SlId
rig_id (Rig *rig, const char *name)
{
  for (SlId id = 1; id < sl_system_id_limit (rig_system (rig)); id++)
    {
      g_autofree char *found = describe (rig_system (rig), id);

      if (g_strcmp0 (found, name) == 0)
        {
          const SlGraph *graph = sl_system_get_graph (rig_system (rig), id);

          return graph && sl_graph_find_task (graph, name) ? sl_graph_find_task (graph, name)->id : id;
        }
    }
  g_error ("There is no %s in %s", name, sl_xml_write (rig_system (rig)));
}

const SlTask *
rig_task (Rig *rig, const char *name)
{
  return sl_system_get_task (rig_system (rig), rig_id (rig, name));
}

SlRect
rig_rect (Rig *rig, const char *name)
{
  sl_canvas_refresh (rig->canvas);
  return sl_canvas_get_rect (rig->canvas, rig_id (rig, name));
}

SlPoint
rig_spot (Rig *rig, const char *name)
{
  SlId id = rig_id (rig, name);
  SlKind kind = sl_system_kind_of (rig_system (rig), id);

  sl_canvas_refresh (rig->canvas);
  if (kind == SL_KIND_GRAPH || kind == SL_KIND_PE)
    return sl_rect_center (sl_scene_find (rig->canvas->scene, SL_ROLE_NAME, id)->rect);
  return sl_region_middle (sl_canvas_find (rig->canvas, id));
}

SlPoint
rig_handle (Rig *rig, const char *name, int index)
{
  SlPoint handles[SL_MAX_HANDLES];

  sl_canvas_refresh (rig->canvas);
  g_assert_cmpint (sl_canvas_get_handles (rig->canvas, rig_id (rig, name), handles), >, index);
  return handles[index];
}

void
rig_select (Rig *rig, const char *names)
{
  g_auto (GStrv) list = g_strsplit (names, " ", -1);

  sl_canvas_select (rig->canvas, 0);
  for (guint i = 0; list[i]; i++)
    sl_canvas_toggle (rig->canvas, rig_id (rig, list[i]));
  rig_settle (rig);
}

GtkWidget *
rig_find_widget (GtkWidget *root, const char *text)
{
  GtkWidget *found = NULL;

  if (!gtk_widget_get_mapped (root))
    return NULL;
  if (g_strcmp0 (gtk_widget_get_tooltip_text (root), text) == 0 ||
      (GTK_IS_LABEL (root) && g_str_equal (gtk_label_get_text (GTK_LABEL (root)), text)))
    return root;
  for (GtkWidget *child = gtk_widget_get_first_child (root); child && !found;
       child = gtk_widget_get_next_sibling (child))
    found = rig_find_widget (child, text);
  return found;
}

static void
assert_names (Rig *rig, const SlId *ids, guint n_ids, const char *expected)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < n_ids; i++)
    {
      g_autofree char *name = describe (rig_system (rig), ids[i]);

      g_string_append_printf (names, "%s%s", i > 0 ? " " : "", name);
    }
  g_assert_cmpstr (names->str, ==, expected);
}

static void
assert_things (Rig *rig, const GPtrArray *things, const char *expected)
{
  g_autoptr (GArray) ids = sl_id_array_new ();

  for (guint i = 0; i < things->len; i++)
    g_array_append_vals (ids, things->pdata[i], 1);
  assert_names (rig, (const SlId *) ids->data, ids->len, expected);
}

void
rig_assert_selection (Rig *rig, const char *expected)
{
  guint n_ids;
  const SlId *ids = sl_document_get_selection (rig->document, &n_ids);

  assert_names (rig, ids, n_ids, expected);
}

void
rig_assert_tasks (Rig *rig, const char *graph, const char *expected)
{
  assert_things (rig, sl_system_find_graph (rig_system (rig), graph)->tasks, expected);
}

void
rig_assert_edges (Rig *rig, const char *graph, const char *expected)
{
  const SlSystem *system = rig_system (rig);

  assert_things (rig, graph ? sl_system_find_graph (system, graph)->edges : system->links, expected);
}

void
rig_assert_ranking (Rig *rig, const char *pe, const char *expected)
{
  g_autoptr (GPtrArray) tasks = sl_system_rank_tasks (rig_system (rig), rig_id (rig, pe));

  assert_things (rig, tasks, expected);
  for (guint i = 1; i < tasks->len; i++)
    g_assert_cmpint (((SlTask *) tasks->pdata[i - 1])->priority, >, ((SlTask *) tasks->pdata[i])->priority);
}

gboolean
rig_shows (Rig *rig, const char *part)
{
  g_autoptr (GPtrArray) texts = NULL;

  sl_canvas_refresh (rig->canvas);
  texts = sl_scene_list_texts (rig->canvas->scene);
  for (guint i = 0; i < texts->len; i++)
    if (strstr (texts->pdata[i], part))
      return TRUE;
  return FALSE;
}

void
rig_assert_saved (Rig *rig, const char *part)
{
  g_autofree char *xml = sl_xml_write (rig_system (rig));

  if (!strstr (xml, part))
    g_error ("There is no %s in %s", part, xml);
}

void
rig_mark (Rig *rig)
{
  g_free (rig->marked);
  rig->marked = sl_xml_write (rig_system (rig));
}

void
rig_assert_unchanged (Rig *rig)
{
  g_autofree char *now = sl_xml_write (rig_system (rig));

  g_assert_cmpstr (now, ==, rig->marked);
}

void
rig_assert_one_step (Rig *rig)
{
  g_autofree char *after = sl_xml_write (rig_system (rig));

  g_assert_cmpstr (after, !=, rig->marked);
  rig_keys (rig, "ctrl+z");
  rig_assert_unchanged (rig);
  rig_keys (rig, "ctrl+shift+z");
  rig_mark (rig);
  g_assert_cmpstr (rig->marked, ==, after);
}
