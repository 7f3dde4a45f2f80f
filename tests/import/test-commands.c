/* slackline-cli import and convert. */
#include <string.h>

#include "formats/sl-xml.h"
#include "sl-import-test.h"

static char *
scratch (const char *name)
{
  return g_build_filename (sl_test_make_folder (), name, NULL);
}

static void
test_lossy (void)
{
  g_autofree char *source = sl_test_path ("tests/import/samples/table/bench.tsv"),
                  *output = scratch ("out.xml");
  g_autofree char *refusal = NULL, *warning = NULL, *json = NULL;
  g_autoptr (SlSystem) system = NULL;

  g_assert_cmpint (sl_test_cli (NULL, &refusal, "import", source, "-o", output, NULL), ==, 2);
  g_assert_true (g_pattern_match_simple ("*bench.tsv:5: *Suspension*--lossy*", refusal));
  g_assert_false (g_file_test (output, G_FILE_TEST_EXISTS));

  g_assert_cmpint (sl_test_cli (NULL, NULL, "import", "--lossy", source, "-o", output, NULL), ==, 0);
  system = sl_xml_load (output, NULL);
  g_assert_true (task_named (system, "d", "d")->position.placed);
  g_assert_cmpint (sl_test_cli (&json, &warning, "analyze", output, "--format", "json", NULL), <, 2);
  g_assert_nonnull (strstr (json, "Suspension"));
  g_assert_nonnull (strstr (warning, "Suspension"));
}

static void
test_bitrate (void)
{
  g_autofree char *source = sl_test_path ("tests/import/samples/dbc/body.dbc"), *output = scratch ("out.xml");
  g_autofree char *refusal = NULL;
  g_autoptr (SlSystem) system = NULL;

  g_assert_cmpint (sl_test_cli (NULL, &refusal, "import", source, "-o", output, NULL), ==, 2);
  g_assert_nonnull (strstr (refusal, "--bitrate"));
  g_assert_cmpint (sl_test_cli (NULL, NULL, "import", source, "--bitrate", "0", "-o", output, NULL), ==, 2);
  g_assert_cmpint (sl_test_cli (NULL, NULL, "import", source, "--bitrate", "125 kbit/s", "-o", output, NULL),
                   ==, 0);
  system = sl_xml_load (output, NULL);
  g_assert_cmpint (sl_system_find_pe (system, "CAN")->bitrate, ==, 125000);
}

static void
test_bus_errors (void)
{
  g_autofree char *source = sl_test_path ("tests/import/samples/dbc/body.dbc"), *output = scratch ("out.xml");
  g_autoptr (SlSystem) system = NULL;

  g_assert_cmpint (sl_test_cli (NULL, NULL, "import", source, "--bitrate", "500k", "--bus-errors", "often",
                                "-o", output, NULL),
                   ==, 2);
  g_assert_cmpint (sl_test_cli (NULL, NULL, "import", source, "--bitrate", "500k", "--bus-errors", "20/s",
                                "-o", output, NULL),
                   ==, 0);
  system = sl_xml_load (output, NULL);
  g_assert_cmpint (graph_named (system, "CAN errors")->period, ==, 50000);
}

static void
test_convert (void)
{
  g_autofree char *source = sl_test_path ("tests/cases/known-diamond.xml");
  g_autofree char *csv = scratch ("out.csv"), *mast = scratch ("out.txt"), *other = scratch ("out.doc");
  g_autoptr (SlImportReport) report = sl_import_report_new ();

  g_assert_cmpint (sl_test_cli (NULL, NULL, "convert", source, "-o", other, NULL), ==, 2);
  g_assert_cmpint (sl_test_cli (NULL, NULL, "convert", source, "-o", mast, NULL), ==, 0);
  sl_system_free (sl_import_load (mast, NULL, report, NULL));
  g_assert_cmpint (report->format, ==, SL_FORMAT_MAST);

  g_assert_cmpint (sl_test_cli (NULL, NULL, "convert", source, "-o", csv, NULL), ==, 0);
  g_assert_cmpint (sl_test_cli (NULL, NULL, "import", csv, "-o", csv, NULL), ==, 2);
  sl_system_free (sl_import_load (csv, NULL, report, NULL));
  g_assert_cmpint (report->format, ==, SL_FORMAT_TABLE);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/commands/lossy", test_lossy);
  g_test_add_func ("/commands/bitrate", test_bitrate);
  g_test_add_func ("/commands/bus-errors", test_bus_errors);
  g_test_add_func ("/commands/convert", test_convert);
  return g_test_run ();
}
