#include "sl-import-test.h"

#include <string.h>

#include "formats/sl-xml.h"
#include "model/sl-schema.h"

char *
read_sample (const char *path)
{
  g_autofree char *relative = g_build_filename ("tests", "import", "samples", path, NULL);
  g_autofree char *full = sl_test_path (relative);
  char *text = NULL;

  g_assert_true (g_file_get_contents (full, &text, NULL, NULL));
  return text;
}

char *
replace (const char *text, const char *old, const char *new_text)
{
  GString *copy = g_string_new (text);

  g_assert_cmpuint (g_string_replace (copy, old, new_text, 0), >, 0);
  return g_string_free (copy, FALSE);
}

SlSystem *
import (const char *text, const SlImportOptions *options, SlImportReport *report)
{
  g_autoptr (GError) error = NULL;
  SlSystem *system = sl_import_read (text, strlen (text), "f", options, report, &error);

  g_assert_no_error (error);
  return system;
}

void
assert_refused (const char *text, const SlImportOptions *options, SlError code, const char *pattern)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (sl_import_read (text, strlen (text), "f", options, NULL, &error));
  g_assert_error (error, SL_ERROR, (int) code);
  if (!g_pattern_match_simple (pattern, error->message))
    g_error ("“%s” is not like “%s”", error->message, pattern);
}

void
assert_said (const GPtrArray *texts, const char *pattern)
{
  for (guint i = 0; i < texts->len; i++)
    if (g_pattern_match_simple (pattern, texts->pdata[i]))
      return;
  g_error ("Nothing like “%s” was said", pattern);
}

SlGraph *
graph_named (const SlSystem *system, const char *graph)
{
  SlGraph *found = sl_system_find_graph (system, graph);

  g_assert_nonnull (found);
  return found;
}

SlTask *
task_named (const SlSystem *system, const char *graph, const char *task)
{
  SlTask *found = sl_graph_find_task (graph_named (system, graph), task);

  g_assert_nonnull (found);
  return found;
}

SlTime
bound_of (const SlSystem *system, const char *graph)
{
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);

  return result->graphs[sl_snapshot_find_graph (result->snapshot, graph_named (system, graph)->id)].wcrt;
}

static void
forget_origin (const SlSchemaPlace *place, gpointer data)
{
  if (strcmp (place->row->key, "origin") == 0)
    g_clear_pointer ((char **) place->field, g_free);
}

char *
outline (const SlSystem *system)
{
  g_autoptr (SlSystem) copy = sl_system_copy (system);

  g_clear_pointer (&copy->name, g_free);
  g_clear_pointer (&copy->description, g_free);
  g_ptr_array_set_size (copy->assumptions, 0);
  sl_schema_walk (copy, 0, forget_origin, NULL);
  return sl_xml_write (copy);
}

void
assert_same (const SlSystem *a, const SlSystem *b)
{
  g_autofree char *first = outline (a), *second = outline (b);

  g_assert_cmpstr (first, ==, second);
}
