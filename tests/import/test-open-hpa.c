/* The XML of open_HPA. */
#include "sl-import-test.h"

static void
test_schemas (void)
{
  g_autofree char *present_text = read_sample ("open-hpa/present.xml"),
                  *older_text = read_sample ("open-hpa/older.xml");
  g_autoptr (SlImportReport) report = sl_import_report_new ();
  g_autoptr (SlSystem) present = import (present_text, NULL, report), older = import (older_text, NULL, NULL);

  assert_same (present, older);
  assert_said (report->notes, "An offset with no known clock*");
  g_assert_false (sl_policy_preempts (sl_system_find_pe (present, "y")->policy));
  g_assert_cmpint (graph_named (present, "fast")->deadline, ==, 30);
  g_assert_cmpint (bound_of (present, "fast"), ==, 3 + 4 + 6);
  g_assert_cmpint (bound_of (present, "slow"), ==, 9 + 4);
}

static void
test_defaults (void)
{
  g_autoptr (SlSystem) system =
      import ("<Description><Graph Name='G'><Activation Period='50'/><Task Name='a' WCET='4'/></Graph>"
              "<Graph Name='H'><Activation Period='50'/><Task Name='b' Priority='1' WCET='6'/></Graph>"
              "<ProcessingElement Name='P'><Mapping Task='a'/><Mapping Task='b'/></ProcessingElement>"
              "<ProcessingElement Name='Q'><Mapping Task='a' Replica='1'/></ProcessingElement></Description>",
              NULL, NULL);

  g_assert_cmpint (task_named (system, "G", "a")->priority, >, task_named (system, "H", "b")->priority);
  g_assert_cmpint (bound_of (system, "G"), ==, 6 + 4);
  assert_said (system->assumptions, "*no Priority*");
  assert_said (system->assumptions, "*no Preemptable*");
  assert_said (system->assumptions, "*replica of “a” on “Q”*");
}

static void
test_refusals (void)
{
  static const struct
  {
    const char *old, *new_text;
    SlError code;
    const char *message;
  } cases[] = {
    { "WCET=\"9\"/>", "WCET=\"9\"><ResourceAccessPattern NumAccesses=\"2\"/></Task>", SL_ERROR_LOSSY,
      "f:11: *shared resources*" },
    { "Jitter=\"3\"", "Jiter=\"3\"", SL_ERROR_LOSSY, "f:4: “Jiter”*" },
    { "CoreCount=\"0\"", "CoreCount=\"4\"", SL_ERROR_LOSSY, "f:13: *4 cores*" },
    { "Destination=\"b\"", "Destination=\"c\"", SL_ERROR_INVALID, "f:7: *different graphs*" },
    { "Mapping Task=\"b\"", "Mapping Task=\"a\"", SL_ERROR_INVALID, "f:18: *two PEs*" },
    { " WCET=\"6\"", "", SL_ERROR_INVALID, "f:6: *WCET*" },
    { "</Description>", "", SL_ERROR_INVALID, "f:*XML is broken*" },
  };
  g_autofree char *sample = read_sample ("open-hpa/present.xml");

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = replace (sample, cases[i].old, cases[i].new_text);

      assert_refused (text, NULL, cases[i].code, cases[i].message);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/open-hpa/schemas", test_schemas);
  g_test_add_func ("/open-hpa/refusals", test_refusals);
  g_test_add_func ("/open-hpa/defaults", test_defaults);
  return g_test_run ();
}
