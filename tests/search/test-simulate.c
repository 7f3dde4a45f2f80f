/* slackline-cli simulate, as a script sees it. */
#include <json-glib/json-glib.h>

#include "sl-search-test.h"

static void
test_json (void)
{
  g_autofree char *path = sl_test_path ("tests/cases/errata-detour.xml");
  g_autofree char *out = NULL;
  g_autofree char *again = NULL;
  g_autoptr (JsonNode) root = NULL;
  JsonObject *graph, *instance;

  g_assert_cmpint (sl_test_cli (&out, NULL, "simulate", "--format", "json", path, "--seed", "5", NULL), ==,
                   0);
  g_assert_cmpint (
      sl_test_cli (&again, NULL, "simulate", path, "--seed=5", "--threads=1", "--format=json", NULL), ==, 0);
  g_assert_cmpstr (out, ==, again);
  root = json_from_string (out, NULL);
  g_assert_cmpstr (json_object_get_string_member (json_node_get_object (root), "unit"), ==, "us");
  graph =
      json_array_get_object_element (json_object_get_array_member (json_node_get_object (root), "graphs"), 0);
  g_assert_cmpstr (json_object_get_string_member (graph, "name"), ==, "g0");
  g_assert_cmpint (json_object_get_int_member (graph, "observed"), ==, 34);
  instance = json_array_get_object_element (json_object_get_array_member (graph, "scenario"), 0);
  g_assert_cmpuint (json_object_get_size (json_object_get_object_member (instance, "execution")), ==, 3);
}

static void
test_text_and_csv (void)
{
  g_autofree char *path = sl_test_path ("tests/cases/known-fifth-instance.xml");
  g_autofree char *text = NULL;
  g_autofree char *csv = NULL;

  sl_test_cli (&text, NULL, "simulate", "--jobs", path, NULL);
  g_assert_nonnull (strstr (text, "118 µs"));
  g_assert_nonnull (strstr (text, "whole units"));
  g_assert_nonnull (strstr (text, "The schedule for “g1”, in µs:"));
  sl_test_cli (&csv, NULL, "simulate", "--format=csv", "--graph=g0", path, NULL);
  g_assert_cmpstr (csv, ==, "graph,unit,observed,bound,deadline,verdict\ng0,us,26,26,70,meets\n");
}

static JsonObject *
first_of (JsonObject *object, const char *key)
{
  return json_array_get_object_element (json_object_get_array_member (object, key), 0);
}

static void
test_features (void)
{
  g_autofree char *chained = sl_test_path ("tests/cases/format2-chain-let.xml");
  g_autofree char *locked = sl_test_path ("tests/formats/format-2.xml");
  g_autofree char *far = sl_test_path ("tests/cases/known-far-periods.xml");
  g_autoptr (JsonNode) root = NULL;
  char *out[6] = { NULL };
  JsonObject *reaction;

  g_assert_cmpint (sl_test_cli (&out[0], NULL, "simulate", "--format=json", "--chain=c", chained, NULL), ==,
                   0);
  root = json_from_string (out[0], NULL);
  reaction = json_object_get_object_member (first_of (json_node_get_object (root), "chains"), "reaction");
  g_assert_cmpint (json_object_get_int_member (reaction, "observed"), ==, 60);
  g_assert_cmpuint (json_object_get_size (json_object_get_object_member (reaction, "clocks")), ==, 1);
  g_assert_true (json_object_has_member (first_of (reaction, "scenario"), "execution"));
  sl_test_cli (&out[1], NULL, "simulate", "--format=csv", "--chain=c", chained, NULL);
  g_assert_cmpstr (out[1], ==,
                   "graph,unit,observed,bound,deadline,verdict,chain,latency\n,us,60,60,,,c,reaction\n,us,40,"
                   "40,,,c,age\n");

  sl_test_cli (&out[2], NULL, "simulate", "--format=json", "--steps=300", locked, NULL);
  g_clear_pointer (&root, json_node_unref);
  root = json_from_string (out[2], NULL);
  g_assert_nonnull (root);
  g_assert_nonnull (strstr (out[2], "\"sections\": {"));
  g_assert_nonnull (strstr (out[2], "\"delays\": [{\"from\": "));
  sl_test_cli (&out[3], NULL, "simulate", "--jobs", "--steps=300", locked, NULL);
  g_assert_nonnull (strstr (out[3], "in a section"));
  g_assert_nonnull (strstr (out[3], ", reaction”, in "));

  sl_test_cli (&out[4], NULL, "simulate", "--format=json", far, NULL);
  g_assert_nonnull (strstr (out[4], "\"repeats\": 399999999"));
  sl_test_cli (&out[5], NULL, "simulate", "--random", "--jobs", "--steps=1", far, NULL);
  g_assert_nonnull (strstr (out[5], "its limit of jobs"));
  for (gsize i = 0; i < G_N_ELEMENTS (out); i++)
    g_free (out[i]);
}

static void
test_exit_status (void)
{
  static const char *const bad[] = { "--steps=-1", "--threads=-1", "--seed=x", "--graph=none",
                                     "--chain=none" };
  g_autofree char *path = sl_test_path ("tests/cases/known-overload.xml");

  g_assert_cmpint (sl_test_cli (NULL, NULL, "simulate", path, NULL), ==, 1);
  g_assert_cmpint (sl_test_cli (NULL, NULL, "simulate", "--random", "--steps=50", path, NULL), ==, 1);
  g_assert_cmpint (sl_test_cli (NULL, NULL, "simulate", "--graph=g0", path, NULL), ==, 0);
  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++)
    {
      g_autofree char *out = NULL;
      g_autofree char *err = NULL;

      g_assert_cmpint (sl_test_cli (&out, &err, "simulate", bad[i], path, NULL), ==, 2);
      g_assert_cmpstr (out, ==, "");
      g_assert_cmpstr (err, !=, "");
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/simulate/json", test_json);
  g_test_add_func ("/simulate/text-and-csv", test_text_and_csv);
  g_test_add_func ("/simulate/features", test_features);
  g_test_add_func ("/simulate/exit-status", test_exit_status);
  return g_test_run ();
}
