/* The checker's replay agrees with the simulator, and refuses what the system does not allow. */
#include "analysis/search/sl-search.h"
#include "formats/sl-results.h"
#include "sl-checking.h"
#include "sl-sketch.h"
#include "sl-test.h"

static void
test_random_systems (void)
{
  for (guint64 seed = 1; seed <= 250; seed++)
    {
      SlSketch sketch = sl_sketch_random_with (seed, SL_SKETCH_ANY, SL_SKETCH_ALL_FEATURES);
      g_autoptr (SlSystem) system = sl_sketch_to_system (&sketch, 0, NULL);
      g_autoptr (SlResult) bounds = sl_test_analyze (system, "holistic");
      g_autoptr (SlResult) result = sl_search (bounds, &(SlSearchOptions){ seed, 32, .threads = 1 }, NULL);
      g_autofree char *json = sl_result_to_json (result, NULL);
      g_autoptr (SlCheck) check = sl_checking_run (system, json);

      g_assert_cmpstr (check->fault, ==, NULL);
      for (int t = 0; t < check->n_tasks; t++)
        g_assert_cmpint ((gint64) check->seen_finishes[t], <=, result->tasks[t].finish.latest);
    }
}

static const char *const scenario =
    "{'unit': 'us', 'chains': [{}, {}], 'graphs': [{}, {'observed': 1908, 'clocks': {'EPS': -300, 'Gateway': "
    "3400}, 'scenario': ["
    " {'graph': 'Assist', 'activation': 1700, 'jitter': 20, 'execution': {'Control': 1508, 'Status': 270, "
    "'Forward': 60},"
    "  'segments': {'Control': [{'at': 0, 'length': 400}]},"
    "  'sections': {'Control': [{'resource': 'Torque', 'at': 300, 'length': 100}]},"
    "  'delays': [{'from': 'Control', 'to': 'Status', 'time': 50}]},"
    " {'graph': 'PWM', 'activation': 0, 'jitter': 0, 'execution': {'ISR': 26}},"
    " {'graph': 'PWM', 'activation': 500, 'jitter': 0, 'execution': {'ISR': 26}}]}, {}, {}, {}, {}]}";

static char *
fault_with (const char *old, const char *new_text)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/formats/format-2.xml");
  g_autoptr (GString) json = g_string_new (scenario);
  g_autoptr (SlCheck) check = NULL;

  g_assert_cmpuint (g_string_replace (json, old, new_text, 1), ==, 1);
  g_string_replace (json, "'", "\"", 0);
  check = sl_checking_run (system, json->str);
  return g_strdup (check->fault ? check->fault : "none");
}

static void
test_illegal (void)
{
  static const char *const cases[][3] = {
    { "1908", "1908", "none" },
    { "1908", "1909", "does not reach" },
    { "1700", "1701", "off its clock" },
    { "'jitter': 20", "'jitter': 21", "release of “Assist”" },
    { "1508", "1509", "execution time of “Control”" },
    { "'activation': 500", "'activation': 499", "wrong gap" },
    { "'activation': 500", "'activation': 901", "wrong gap" },
    { "'length': 400", "'length': 401", "segment of “Control” is too long" },
    { "'length': 100", "'length': 101", "no such section" },
    { "'resource': 'Torque'", "'resource': 'Journal'", "no such section" },
    { "'at': 300", "'at': 301", "segment cuts a section" },
    { "'at': 300", "'at': 1500", "do not fit" },
    { "'time': 50", "'time': 51", "delay after “Control”" },
    { "'Gateway'", "'Other'", "“Gateway” is missing" },
    { "'activation': 0,", "'activation': 0, 'repeats': 900000000,", "jobs" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *fault = fault_with (cases[i][0], cases[i][1]);

      sl_assert_contains (fault, cases[i][2]);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/replay/random-systems", test_random_systems);
  g_test_add_func ("/replay/illegal", test_illegal);
  return g_test_run ();
}
