/* XLSX and ODS files. The samples are their parts as text, which are zipped here. */
#include <string.h>

#include "sl-fuzz.h"
#include "sl-import-test.h"

static SlSystem *
read_book (const char *parts, const char *sheet, GError **error)
{
  g_autoptr (GBytes) zip = sl_fuzz_zip (parts, strlen (parts));

  return sl_import_read (g_bytes_get_data (zip, NULL), g_bytes_get_size (zip), "f",
                         &(SlImportOptions){ .sheet = sheet }, NULL, error);
}

static void
test_values (gconstpointer sample)
{
  g_autofree char *parts = read_sample (sample);
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = read_book (parts, NULL, &error);
  g_autoptr (SlSystem) expected = import (
      "Task,WCET (us),Jitter (us),Period (us)\nSample,1125,300,10000\nDrive,2500,300,40000\n", NULL, NULL);

  g_assert_no_error (error);
  assert_same (system, expected);
}

static void
test_row_of_dashes (void)
{
  g_autofree char *sample = read_sample ("xlsx/book.txt");
  g_autofree char *parts = replace (
      sample, "</row>\n</sheetData>",
      "</row><row r='5'><c r='C5' t='str'><v>-</v></c><c r='E5' t='str'><v>-</v></c></row></sheetData>");
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = read_book (parts, NULL, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (system->graphs->len, ==, 2);
}

static void
test_refusals (void)
{
  static const char *const cases[][4] = {
    { "xlsx/book.txt", "s=\"2\"", "s=\"3\"", "f:4: “#DATE”*" },
    { "xlsx/book.txt", "<v>10</v>", "", "f:3: “=2*5”*" },
    { "xlsx/book.txt", "<c r=\"E4\"><v>40", "<c r=\"E4\" t=\"e\"><v>#DIV/0!", "f:4: “#DIV/0!”*" },
    { "xlsx/book.txt", "@@ xl/two.xml", "@@ xl/three.xml", "f:1: *damaged*xl/two.xml*" },
    { "ods/book.txt", "\"float\" o:value=\"40\"", "\"date\"", "f:4: “#DATE”*" },
    { "ods/book.txt", "repeated=\"1024\"/>", "repeated=\"9999\"><x:p>x</x:p></t:table-cell>",
      "f:1: *too large*" },
    { "ods/book.txt", "</o:body>", "", "f:1: *damaged*" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *sample = read_sample (cases[i][0]),
                      *parts = replace (sample, cases[i][1], cases[i][2]);
      g_autoptr (GError) error = NULL;

      g_assert_null (read_book (parts, NULL, &error));
      if (!g_pattern_match_simple (cases[i][3], error->message))
        g_error ("“%s” is not like “%s”", error->message, cases[i][3]);
    }
}

static void
test_sheets (void)
{
  g_autofree char *sample = read_sample ("xlsx/book.txt"),
                  *twice = replace (sample, "\"one.xml\"", "\"two.xml\"");
  g_autoptr (GError) error = NULL, missing = NULL;
  g_autoptr (SlSystem) one = read_book (sample, NULL, NULL), chosen = read_book (twice, "Cover", NULL);

  assert_said (one->assumptions, "*“Cover” is not read*");
  assert_said (chosen->assumptions, "*“Tasks” is not read*");
  g_assert_null (read_book (twice, NULL, &error));
  g_assert_error (error, SL_ERROR, SL_ERROR_NEEDS_INPUT);
  g_assert_null (read_book (twice, "Other", &missing));
  g_assert_nonnull (strstr (missing->message, "Cover, Tasks"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/workbook/xlsx", "xlsx/book.txt", test_values);
  g_test_add_data_func ("/workbook/ods", "ods/book.txt", test_values);
  g_test_add_func ("/workbook/refusals", test_refusals);
  g_test_add_func ("/workbook/sheets", test_sheets);
  g_test_add_func ("/workbook/row-of-dashes", test_row_of_dashes);
  return g_test_run ();
}
