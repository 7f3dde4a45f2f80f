#include <json-glib/json-glib.h>

#include "formats/sl-results.h"
#include "model/sl-problem.h"
#include "sl-test.h"

/* Its times are beyond what a double holds exactly. */
static const char *const awkward =
    "<system format='1' unit='ns'><platform><pe name='@cpu'/></platform>"
    "<graph name='=1+1' period='9223372036854775806'>"
    "<task name='a,&quot;b\\&#10;' pe='@cpu' priority='-2' wcet='9007199254740993'/>"
    "</graph></system>";

static JsonNode *
parse (char *text)
{
  g_autoptr (GError) error = NULL;
  JsonNode *root = json_from_string (text, &error);

  g_assert_no_error (error);
  g_free (text);
  return root;
}

static void
check_json (JsonNode *root, const char *path, const char *expected)
{
  g_autoptr (JsonNode) found = json_path_query (path, root, NULL);
  g_autofree char *text = json_to_string (found, FALSE);

  g_assert_cmpstr (text, ==, expected);
}

static void
test_json_is_exact (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (awkward);
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  g_autoptr (JsonNode) root = parse (sl_result_to_json (result, NULL));

  check_json (root, "$.graphs[0].wcrt", "[9007199254740993]");
  check_json (root, "$.graphs[0].deadline", "[9223372036854775806]");
  check_json (root, "$.graphs[0].critical_path", "[[\"a,\\\"b\\\\\\n\"]]");
  check_json (root, "$.warnings", "[[]]");
}

static void
test_json_without_a_bound (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (awkward);
  g_autoptr (SlResult) result = NULL;
  g_autoptr (JsonNode) root = NULL;

  sl_system_find_graph (system, "=1+1")->period = 1;
  result = sl_test_analyze (system, NULL);
  root = parse (sl_result_to_json (result, NULL));
  check_json (root, "$.graphs[0].wcrt", "[null]");
  check_json (root, "$.graphs[0].tasks[0].finish", "[[0,null]]");
  check_json (root, "$.graphs[0].verdict", "[\"unproven\"]");
}

static void
test_json_scenario (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/cases/known-equal-priorities.xml");
  g_autoptr (GPtrArray) warnings = sl_system_check (system);
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  SlScenario *scenario = result->graphs[0].scenario = sl_scenario_new ();
  g_autoptr (JsonNode) in_file_order = NULL, reversed = NULL;

  sl_scenario_add (scenario, result->snapshot, 1, -1, 0);
  sl_scenario_add (scenario, result->snapshot, 0, 0, 0);
  in_file_order = parse (sl_result_to_json (result, warnings));
  check_json (in_file_order, "$.graphs[0].scenario[0]",
              "[{\"graph\":\"g1\",\"activation\":-1,\"jitter\":0,\"execution\":{\"b\":3}}]");
  check_json (in_file_order, "$.graphs[0].tie_order[*].task", "[\"a\",\"b\"]");
  g_array_append_vals (scenario->ties, (int[]){ 1, 0 }, 2);
  reversed = parse (sl_result_to_json (result, warnings));
  check_json (reversed, "$.graphs[0].tie_order[*].task", "[\"b\",\"a\"]");
}

static void
test_csv_runs_no_formula (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (awkward);
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  g_autofree char *csv = sl_result_to_csv (result);
  g_autoptr (GString) fields = g_string_new (NULL);

  sl_assert_contains (
      csv, "\n'=1+1,\"a,\"\"b\\\n\",'@cpu,-2,ns,hpa,true,9223372036854775806,9007199254740993,,meets,");
  sl_csv_append_text (fields, " -x");
  sl_csv_append_text (fields, "a;=b");
  sl_csv_append_text (fields, "\t+c");
  g_assert_cmpstr (fields->str, ==, "\"' -x\"\"a;=b\"\"'\t+c\"");
}

static void
test_text (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/cases/paper-base.xml");
  g_autoptr (SlResult) safe = sl_test_analyze (system, NULL), unsafe = sl_test_analyze (system, "rta");
  g_autofree char *proof = sl_result_to_text (safe, TRUE), *guess = sl_result_to_text (unsafe, FALSE);

  sl_assert_contains (proof, "g0     30 µs    100 µs  meets\n");
  sl_assert_contains (proof, "Critical path: t1 → t2\n");
  sl_assert_contains (proof, "is delayed by “t0” of “g1”, 1 time\n");
  sl_assert_contains (proof, "Every deadline holds.");
  sl_assert_contains (guess, "This method is not safe");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/results/json-is-exact", test_json_is_exact);
  g_test_add_func ("/results/json-without-a-bound", test_json_without_a_bound);
  g_test_add_func ("/results/json-scenario", test_json_scenario);
  g_test_add_func ("/results/csv-runs-no-formula", test_csv_runs_no_formula);
  g_test_add_func ("/results/text", test_text);
  return g_test_run ();
}
