/* Bad files get their line, the cause and the cure. */
#include <string.h>

#include "formats/sl-xml.h"
#include "sl-test.h"

static char *
load_text (const char *name)
{
  g_autofree char *path = sl_test_path (name);
  char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static void
check_refused (const char *data, gsize length, int line, const char *words)
{
  g_autofree char *place = g_strdup_printf ("bad.xml:%d: ", line);
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = sl_xml_read (data, length, "bad.xml", &error);

  if (system)
    g_error ("accepted in place of “%s”", words);
  sl_assert_contains (error->message, words);
  sl_assert_contains (error->message, place);
}

static void
test_mistakes (void)
{
  static const struct
  {
    const char *right, *wrong;
    int line;
    const char *words;
  } cases[] = {
    { "jitter", "jiter", 10, "Did you mean “jitter”?" },
    { "wcet=\"500\"", "WCET=\"500\"", 13, "Did you mean “wcet”?" },
    { "unit", "units", 2, "Did you mean “unit”?" },
    { "payload", "offset", 12, "use one of these: name, pe," },
    { "<edge", "<egde", 14, "Did you mean <edge>?" },
    { "<link", "<edge", 7, "Move it into <graph>" },
    { "format=\"1\"", "format=\"3\" novel=\"yes\"", 2, "has format 3" },
    { "\"us\"", "\"min\"", 2, "no unit “min”" },
    { "pe=\"Wheel\"", "pe=\"Whel\"", 11, "no PE “Whel”. Did you mean “Wheel”?" },
    { "to=\"Log\"", "to=\"Apply\"", 20, "no task “Apply”" },
    { "to=\"Apply\"/>", "to=\"Apply\"/>\n<edge from='Apply' to='Read'/>", 16,
      "cycle Read → Demand → Apply → Read." },
    { "to=\"Log\"", "to=\"Read\"", 20, "cycle Read → Read." },
    { "from=\"Wheel\"", "from=\"CAN\"", 8, "to itself" },
    { "bcet=\"800\"", "bcet=\"1201\"", 11, "above its WCET" },
    { "period=\"20000\"", "period=\"0\"", 17, "must be above 0" },
    { "\"Lamp\"", "\"Brake\"", 17, "already used on line 10" },
    { "\"Log\"", "\"Read\"", 19, "already used on line 18" },
    { "\"Wheel\"", "\"CAN\"", 6, "already used on line 5" },
    { "\"Lamp\"", "\"\"", 17, "name is empty" },
    { "\"1200\"", "\"99999999999999999999\"", 11, "too large" },
    { "\"1200\"", "\"-1\"", 11, "negative" },
    { "\"1200\"", "\"1200.5\"", 11, "Change the system’s unit to ns" },
    { " wcet=\"1200\"", "", 11, "lacks the attribute “wcet”" },
    { " priority=\"7\"", "", 12, "lacks the attribute “priority”" },
    { "\"7\"", "\"9223372036854775808\"", 12, "whole number" },
    { "bcet=\"222\" wcet=\"270\" payload=\"8\"", "payload='9'", 12, "payload 9 does not fit" },
    { "bcet=\"800\" wcet=\"1200\"", "payload='8'", 11, "has no WCET" },
    { "\"sporadic\"", "\"bursty\"", 17, "periodic, sporadic" },
    { "payload=\"8\"", "x='nan' y='0'", 12, "Use a number" },
    { "payload=\"8\"", "x='1'", 12, "lacks the attribute “y”" },
    { "  </platform>", "stray\n\n</platform>", 9, "Text stands outside" },
    { "</platform>", "</platfrom>", 9, "XML is broken" },
    { "\"Lamp\"", "\"R&D\"", 17, "XML is broken" },
    { "\"Lamp\"", "\"&x;\"", 17, "XML is broken" },
    { "\"Lamp\"", "\"ä\xff\"", 17, "Save it as UTF-8" },
    { "UTF-8", "no-such-code", 1, "unknown encoding" },
    { "<system ", "<!DOCTYPE system [<!ENTITY x 'y'>]><system ", 2, "Remove the <!DOCTYPE>" },
    { "<system ", "<!DOCTYPE system SYSTEM 'absent.dtd'><system ", 2, "Remove the <!DOCTYPE>" },
    { "<system ", "<svg ", 2, "not a Slackline file" },
  };
  static const char *const line_ends[] = { "\n", "\r\n", "\r" };
  g_autofree char *sample = load_text ("tests/model/brake.xml");

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    for (gsize e = 0; e < G_N_ELEMENTS (line_ends); e++)
      {
        g_autoptr (GString) text = g_string_new (sample);

        g_assert_cmpuint (g_string_replace (text, cases[i].right, cases[i].wrong, 1), ==, 1);
        g_string_replace (text, "\n", line_ends[e], 0);
        check_refused (text->str, text->len, cases[i].line, cases[i].words);
      }
}

static void
test_not_xml (void)
{
  check_refused ("", 0, 1, "The file is empty");
  check_refused ("\xef\xbb\xbf \n", 5, 1, "The file is empty");
  check_refused ("task,wcet\na,1\n", 14, 1, "not XML");
  check_refused ("\x7f\x45LF\0\0\0\0", 8, 1, "not valid text");
}

/* A file that was cut short must never pass for a smaller system. */
static void
test_every_truncation (void)
{
  g_autofree char *sample = load_text ("tests/formats/format-1.xml");

  for (gsize length = 1; length < strlen (sample) - 1; length++)
    {
      g_autofree char *part = g_memdup2 (sample, length);
      g_autoptr (GError) error = NULL;

      g_assert_null (sl_xml_read (part, length, "bad.xml", &error));
      g_assert_true (g_str_has_prefix (error->message, "bad.xml:"));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/xml-errors/mistakes", test_mistakes);
  g_test_add_func ("/xml-errors/not-xml", test_not_xml);
  g_test_add_func ("/xml-errors/every-truncation", test_every_truncation);
  return g_test_run ();
}
