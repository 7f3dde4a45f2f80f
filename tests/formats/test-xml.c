#include <string.h>

#include "formats/sl-xml.h"
#include "model/sl-problem.h"
#include "sl-test.h"

#define CANONICAL "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" BODY
#define BODY                                                                                                 \
  "<system format=\"1\" unit=\"us\">\n"                                                                      \
  "  <platform>\n"                                                                                           \
  "    <pe name=\"Gerät €\" scheduling=\"preemptive\"/>\n"                                                \
  "  </platform>\n"                                                                                          \
  "  <graph name=\"G\" activation=\"periodic\" period=\"2500\" jitter=\"0\">\n"                              \
  "    <task name=\"a\" pe=\"Gerät €\" priority=\"2\" bcet=\"0\" wcet=\"5\"/>\n"                          \
  "    <task name=\"b\" pe=\"Gerät €\" priority=\"1\" bcet=\"0\" wcet=\"7\"/>\n"                          \
  "    <edge from=\"a\" to=\"b\"/>\n"                                                                        \
  "  </graph>\n"                                                                                             \
  "</system>\n"

static void
check_same (const char *data, gsize length)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = sl_xml_read (data, length, "test.xml", &error);
  g_autofree char *xml = NULL;

  g_assert_no_error (error);
  xml = sl_xml_write (system);
  g_assert_cmpstr (xml, ==, CANONICAL);
}

static void
test_format_1_opens (void)
{
  g_autofree char *path = sl_test_path ("tests/formats/format-1.xml"), *bytes = NULL;
  g_autoptr (SlSystem) system = sl_test_load ("tests/formats/format-1.xml");
  g_autoptr (SlSystem) copy = sl_system_copy (system);
  g_autofree char *xml = sl_xml_write (copy);
  const SlFigure *figure = system->figures->pdata[0];
  const SlFigureInstance *instance = &g_array_index (figure->instances, SlFigureInstance, 0);

  g_assert_true (g_file_get_contents (path, &bytes, NULL, NULL));
  g_assert_cmpstr (xml, ==, bytes);
  g_assert_cmpstr (system->author, ==, "Timing & safety group");
  g_assert_cmpstr (((SlNote *) system->notes->pdata[0])->text, ==, "First line\n\tsecond line");
  g_assert_cmpint (sl_test_task (system, "Diagnosis/Reply")->frame, ==, SL_FRAME_FD_EXTENDED);
  g_assert_cmpuint (g_array_index (figure->ties, SlId, 1), ==, sl_test_id (system, "Diagnosis/Read"));
  g_assert_cmpint (instance->activation, ==, -1);
  g_assert_cmpuint (g_array_index (instance->jobs, SlFigureJob, 0).task, ==,
                    sl_test_id (system, "Brake/Read"));
}

static void
test_encodings (void)
{
  static const char *const cases[][2] = {
    { "UTF-8", "\ufeff" CANONICAL },
    { "UTF-8", "<?xml version='1.0' encoding='utf-16'?>" BODY },
    { "UTF-16LE", "\ufeff" CANONICAL },
    { "UTF-16BE", "\ufeff<?xml version='1.0' encoding='UTF-16'?>" BODY },
    { "UTF-8", "<?xml version='1.0' encoding='ISO-8859-1'?>" BODY },
    { "UTF-16LE", BODY },
    { "UTF-32LE", "\ufeff" CANONICAL },
    { "UTF-32BE", CANONICAL },
    { "WINDOWS-1252", CANONICAL },
    { "ISO-8859-15", "<?xml version='1.0' encoding = 'ISO-8859-15'?>" BODY },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      gsize length;
      g_autofree char *data = g_convert (cases[i][1], -1, cases[i][0], "UTF-8", NULL, &length, NULL);

      check_same (data, length);
    }
}

static void
test_spellings (void)
{
  static const char *const cases[][2] = {
    { "\n", "\r\n" },
    { "\n", "\r" },
    { "\n", "" },
    { "\n", " \t\n\n" },
    { "\"", "'" },
    { "=", " = " },
    { "<?xml", "\n  <?xml" },
    { "<system ", "<!DOCTYPE system><system " },
    { "<system ", "<system xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' "
                  "xsi:noNamespaceSchemaLocation='s.xsd' " },
    { "\"2500\"", "\" 2,5 ms \"" },
    { "\"us\"", "\" µs\"" },
    { "\"periodic\"", "\"Periodic \"" },
    { "priority=\"2\"", "priority=\" +2 \"" },
    { "to=\"b\"/>", "to=\" b \"></edge><edge to='b' from='a'/>" },
    { " bcet=\"0\"", "" },
    { "ä", "&#xE4;" },
    { "</system>\n", "</system>\r\n\x1a" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GString) text = g_string_new (CANONICAL);

      g_assert_cmpuint (g_string_replace (text, cases[i][0], cases[i][1], 0), >, 0);
      check_same (text->str, text->len);
    }
}

static void
test_any_order (void)
{
  const char *xml =
      "<system unit='us' format='1'><graph period='2500' name='G'><edge to='b' from='a'/>"
      "<task wcet='5' priority='2' pe='Gerät €' name='a'/><task name='b' pe='Gerät €' priority='1' wcet='7'/>"
      "</graph><platform><pe name='Gerät €'/></platform></system>";

  check_same (xml, strlen (xml));
}

static void
test_frame_times (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (
      "<system format='1' unit='us'><platform><pe name='CAN' kind='bus' bitrate='500000'/></platform>"
      "<graph name='G' period='9000'><task name='derived' pe='CAN' priority='3' payload='8'/>"
      "<task name='low' pe='CAN' priority='2' payload='8' wcet='100'/>"
      "<task name='high' pe='CAN' priority='1' payload='8' bcet='300' wcet='400'/></graph></system>");
  g_autoptr (GPtrArray) problems = sl_system_check (system);

  g_assert_false (sl_policy_preempts (sl_system_find_pe (system, "CAN")->policy));
  g_assert_cmpint (sl_test_task (system, "G/derived")->bcet, ==, 222);
  g_assert_cmpint (sl_test_task (system, "G/low")->wcet, ==, 270);
  g_assert_cmpint (sl_test_task (system, "G/high")->wcet, ==, 400);
  g_assert_cmpuint (problems->len, ==, 2);
}

static void
test_any_text_reopens (void)
{
  g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US), reopened = NULL;
  g_autofree char *xml = NULL;

  sl_system_add_note (system, "bell \a, broken \xff, no character \xef\xbf\xbf, &#38; ]]>");
  xml = sl_xml_write (system);
  reopened = sl_test_parse (xml);
  g_assert_cmpstr (((SlNote *) reopened->notes->pdata[0])->text, ==,
                   "bell ␇, broken \ufffd, no character \ufffd, &#38; ]]>");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/xml/format-1-opens", test_format_1_opens);
  g_test_add_func ("/xml/encodings", test_encodings);
  g_test_add_func ("/xml/spellings", test_spellings);
  g_test_add_func ("/xml/any-order", test_any_order);
  g_test_add_func ("/xml/frame-times", test_frame_times);
  g_test_add_func ("/xml/any-text-reopens", test_any_text_reopens);
  return g_test_run ();
}
