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
  assert_said (report->notes, "Offsets are not used*");
  g_assert_false (sl_policy_preempts (sl_system_find_pe (present, "y")->policy));
  g_assert_cmpint (graph_named (present, "fast")->deadline, ==, 30);
  g_assert_cmpint (bound_of (present, "fast"), ==, 3 + 4 + 6);
  g_assert_cmpint (bound_of (present, "slow"), ==, 9 + 4);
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
  return g_test_run ();
}
