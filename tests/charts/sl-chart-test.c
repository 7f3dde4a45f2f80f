#include "sl-chart-test.h"

#include "analysis/search/sl-search.h"

const char chart_sample[] =
    "<system format='1' name='Sample' unit='us' author='Team A' revision='r7'>"
    "<platform><pe name='CPU'/><pe name='CAN' kind='bus'/></platform>"
    "<graph name='Brake' period='1000' jitter='10' deadline='300' description='REQ-12'>"
    "<task name='Read' pe='CPU' priority='2' bcet='20' wcet='40' description='Measured on the bench'/>"
    "<task name='Send' pe='CAN' priority='5' bcet='30' wcet='30'/>"
    "<task name='Apply' pe='CPU' priority='3' bcet='10' wcet='20'/>"
    "<task name='Log' pe='CPU' priority='1' wcet='5'/>"
    "<edge from='Read' to='Send'/><edge from='Send' to='Apply'/><edge from='Read' to='Log'/></graph>"
    "<graph name='Clock' period='1000'><task name='Tick' pe='CPU' priority='9' wcet='15'/></graph>"
    "<graph name='Lights' period='1000'><task name='State' pe='CAN' priority='1' wcet='50'/></graph>"
    "</system>";

const char *const chart_awkward_names[] = { "<b>&\"", "=1+1", "Größe", "제동", "🚗 %s%n", "</svg><i>", NULL };

static void
rename_awkwardly (char **name, char **description, guint index)
{
  const char *awkward = chart_awkward_names[index % (G_N_ELEMENTS (chart_awkward_names) - 1)];

  g_free (*name);
  g_free (*description);
  *name = g_strdup (awkward);
  *description = g_strdup (awkward);
}

SlSystem *
chart_new_awkward_system (void)
{
  SlSystem *system = sl_test_parse (chart_sample);
  guint n_tasks = 0;

  rename_awkwardly (&system->name, &system->description, 0);
  rename_awkwardly (&system->author, &system->revision, 5);
  for (guint i = 0; i < system->pes->len; i++)
    {
      SlPe *pe = system->pes->pdata[i];

      rename_awkwardly (&pe->name, &pe->description, i);
    }
  for (guint i = 0; i < system->graphs->len; i++)
    {
      SlGraph *graph = system->graphs->pdata[i];

      rename_awkwardly (&graph->name, &graph->description, i + 3);
      for (guint j = 0; j < graph->tasks->len; j++)
        {
          SlTask *task = graph->tasks->pdata[j];

          rename_awkwardly (&task->name, &task->description, n_tasks++);
        }
    }
  return system;
}

SlSystem *
chart_new_variant (const char *old_text, const char *new_text)
{
  g_autoptr (GString) xml = g_string_new (chart_sample);
  guint n_replaced = g_string_replace (xml, old_text, new_text, 1);

  g_assert_cmpuint (n_replaced, ==, 1);
  return sl_test_parse (xml->str);
}

SlResult *
chart_search (const SlSystem *system)
{
  g_autoptr (SlResult) bounds = sl_test_analyze (system, NULL);

  return sl_search (bounds, &(SlSearchOptions){ .steps = 300, .threads = 1 }, NULL);
}

GPtrArray *
chart_list_examples (void)
{
  g_autofree char *folder = sl_test_path ("data/examples");
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);

  g_assert_nonnull (dir);
  for (const char *name = g_dir_read_name (dir); name != NULL; name = g_dir_read_name (dir))
    if (g_str_has_suffix (name, ".xml") && !g_str_has_suffix (name, ".gresource.xml"))
      g_ptr_array_add (paths, g_build_filename ("data/examples", name, NULL));
  g_assert_cmpuint (paths->len, >=, 3);
  return paths;
}

SlId
chart_find_task (const SlSystem *system, const char *name)
{
  for (guint i = 0; i < system->graphs->len; i++)
    {
      const SlTask *task = sl_graph_find_task (system->graphs->pdata[i], name);

      if (task != NULL)
        return task->id;
    }
  g_error ("There is no task “%s”", name);
}

char *
chart_read (const SlScene *scene)
{
  g_autoptr (GPtrArray) texts = sl_scene_list_texts (scene);

  g_ptr_array_add (texts, NULL);
  return g_strjoinv (" ", (char **) texts->pdata);
}

void
chart_assert_no_overlap (const SlScene *scene, const char *what)
{
  g_autoptr (GArray) boxes = sl_scene_list_text_boxes (scene);
  g_autoptr (GPtrArray) texts = sl_scene_list_texts (scene);

  g_assert_cmpuint (boxes->len, >, 0);
  for (guint i = 0; i < boxes->len; i++)
    for (guint j = 0; j < i; j++)
      if (sl_rect_overlaps (sl_rect_grow (g_array_index (boxes, SlRect, i), -0.01),
                            g_array_index (boxes, SlRect, j)))
        chart_fail ("%s: “%s” overlaps “%s”", what, (char *) texts->pdata[i], (char *) texts->pdata[j]);
}

char *
chart_run (const char *const *argv)
{
  g_autoptr (GError) error = NULL;
  char *out = NULL;
  int status = 0;

  if (g_spawn_sync (NULL, (char **) argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &out, NULL, &status, &error))
    g_spawn_check_wait_status (status, &error);
  g_assert_no_error (error);
  return out;
}

char *
chart_write_file (const char *folder, const char *name, GBytes *bytes)
{
  char *path = g_build_filename (folder, name, NULL);

  g_assert_true (
      g_file_set_contents (path, g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes), NULL));
  return path;
}

SlSystem *
chart_new_crowd (int n_rivals)
{
  g_autoptr (GString) xml = g_string_new (
      "<system format='1' unit='us'><platform><pe name='CAN' kind='bus'/></platform>"
      "<graph name='Last' period='100000'><task name='Last' pe='CAN' priority='2' wcet='100'/></graph>"
      "<graph name='Low' period='100000'><task name='Low' pe='CAN' priority='1' wcet='50'/></graph>");

  for (int i = 0; i < n_rivals; i++)
    g_string_append_printf (xml,
                            "<graph name='Frame %d' period='100000'><task name='Frame %d' pe='CAN' "
                            "priority='%d' wcet='100'/></graph>",
                            i, i, i + 3);
  return sl_test_parse (g_string_append (xml, "</system>")->str);
}
