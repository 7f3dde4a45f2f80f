/* Format 2 and comments in files, and what is refused in them. */
#include <string.h>

#include "formats/sl-xml.h"
#include "model/sl-problem.h"
#include "model/sl-schema.h"
#include "sl-test.h"

#define FIXTURE "tests/formats/format-2.xml"

static GString *
load_fixture (void)
{
  g_autofree char *path = sl_test_path (FIXTURE), *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return g_string_new (text);
}

static void
test_opens (void)
{
  g_autoptr (GString) text = load_fixture ();
  g_autoptr (SlSystem) system = sl_test_load (FIXTURE);
  g_autoptr (SlSystem) copy = sl_system_copy (system);
  g_autofree char *xml = sl_xml_write (copy);
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  const SlSnapshotTask *control = &snapshot->tasks[1], *adapt = &snapshot->tasks[4];

  g_assert_cmpstr (xml, ==, text->str);
  g_assert_cmpint (sl_snapshot_cost (snapshot, 1), ==, 1508);
  g_assert_cmpint (snapshot->tasks[2].delays[0].max_delay, ==, 50);
  g_assert_cmpint (snapshot->tasks[2].priority, >, snapshot->tasks[5].priority);
  g_assert_cmpint (snapshot->pes[4].arbitration, ==, 2);
  g_assert_cmpint (adapt->threshold, ==, control->level);
  g_assert_cmpint (adapt->sections[0].ceiling, ==, control->level);
  g_assert_cmpint (adapt->sections[1].ceiling, ==, SL_LEVEL_TOP);
  g_assert_cmpint (control->sections[0].ceiling, ==, SL_LEVEL_TOP);
  g_assert_cmpint (snapshot->tasks[0].level, >, control->level);
  g_assert_cmpint (snapshot->tasks[6].level, ==, SL_LEVEL_EDF);
}

static void
test_lowest_format (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/formats/format-1.xml");
  SlPe *pe = system->pes->pdata[0];
  g_autofree char *edf = NULL, *again = NULL;

  pe->policy = SL_POLICY_EDF;
  edf = sl_xml_write (system);
  sl_assert_contains (edf, "<system format=\"2\"");
  pe->policy = SL_POLICY_PREEMPTIVE;
  again = sl_xml_write (system);
  sl_assert_contains (again, "<system format=\"1\"");
}

static void
test_touching_slots (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (
      "<system format='2' unit='us'><platform><clock name='k'/>"
      "<pe name='p' scheduling='non-preemptive' clock='k' cycle='10'><slot start='8' length='2'/>"
      "<slot start='0' length='1'/><slot start='1' length='2'/><slot start='5' length='1'/></pe>"
      "<pe name='q' clock='k' cycle='10'><slot start='4' length='6'/><slot start='0' "
      "length='4'/></pe></platform>"
      "<graph name='G' period='20'><task name='t' pe='p' priority='1' wcet='5'/></graph></system>");
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  const SlSlot joined[] = { { 5, 1 }, { 8, 5 } };

  g_assert_cmpmem (snapshot->pes[0].slots, snapshot->pes[0].n_slots * sizeof (SlSlot), joined, sizeof joined);
  g_assert_cmpint (snapshot->pes[1].cycle, ==, 0);
}

static void
test_comments (void)
{
  const char *typed =
      "<!-- top --><system format='1' unit='us'>\n<platform>\n<pe name='p'/><!-- fast -->\n</platform>\n"
      "<graph name='G' period='9'>\n<!-- two\n lines --><!--a-->\n<task name='a' wcet='1'>\n<!-- in -->\n"
      "</task>\n<!-- <task name='old'/> -->\n<task name='b' wcet='1'/>\n</graph>\n</system><!-- end -->";
  g_autoptr (SlSystem) system = sl_test_parse (typed), reopened = NULL;
  g_autofree char *xml = sl_xml_write (system), *again = NULL, *edited = NULL;

  g_assert_cmpstr (
      strchr (xml, '\n'), ==,
      "\n<!-- top -->\n<system format=\"1\" unit=\"us\">\n  <platform>\n"
      "    <pe name=\"p\" scheduling=\"preemptive\"/> <!-- fast -->\n  </platform>\n"
      "  <graph name=\"G\" activation=\"periodic\" period=\"9\" jitter=\"0\">\n"
      "    <!-- two\n lines -->\n    <!--a-->\n"
      "    <task name=\"a\" priority=\"0\" bcet=\"0\" wcet=\"1\">\n      <!-- in -->\n    </task>\n"
      "    <!-- <task name='old'/> -->\n    <task name=\"b\" priority=\"0\" bcet=\"0\" wcet=\"1\"/>\n"
      "  </graph>\n</system>\n<!-- end -->\n");
  reopened = sl_test_parse (xml);
  again = sl_xml_write (reopened);
  g_assert_cmpstr (again, ==, xml);

  sl_system_remove (system, sl_test_id (system, "G/b"));
  edited = sl_xml_write (system);
  sl_assert_contains (edited, "  <!-- <task name='old'/> -->\n</system>");
}

typedef struct
{
  const char *right, *wrong;
  int line;
  const char *words;
} Mistake;

/* What reading or checking the changed fixture says, as lines like "12: message". */
static char *
complaints (const Mistake *mistake, gboolean fatal)
{
  g_autoptr (GString) text = load_fixture ();
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = NULL;
  g_autoptr (GPtrArray) problems = NULL;

  g_assert_cmpuint (g_string_replace (text, mistake->right, mistake->wrong, 1), ==, 1);
  system = sl_xml_read (text->str, text->len, "", &error);
  if (!system)
    return g_strdup (fatal ? error->message : "");
  problems = sl_system_check (system);
  g_string_truncate (text, 0);
  for (guint i = 0; i < problems->len; i++)
    {
      const SlProblem *problem = problems->pdata[i];

      if (problem->fatal == fatal)
        g_string_append_printf (text, ":%d: %s\n",
                                sl_system_get_item_line (system, problem->subject, problem->item),
                                problem->message);
    }
  return g_strdup (text->str);
}

static void
check_mistakes (const Mistake *mistakes, gsize n, gboolean fatal)
{
  for (gsize i = 0; i < n; i++)
    {
      g_autofree char *said = complaints (&mistakes[i], fatal);
      g_autofree char *pattern = g_strdup_printf ("^:%d: .*\\Q%s\\E", mistakes[i].line, mistakes[i].words);

      if (!g_regex_match_simple (pattern, said, G_REGEX_MULTILINE, 0))
        g_error ("line %d should have “%s”, but there is:\n%s", mistakes[i].line, mistakes[i].words, said);
    }
}

static void
test_refusals (void)
{
  static const Mistake mistakes[] = {
    { "format=\"2\"", "format=\"1\"", 5, "Write format=\"2\"" },
    { "start=\"10000\"", "start=\"4000\"", 14, "Two slots of “Monitor” overlap at 4 ms" },
    { "start=\"6000\"", "start=\"4999\"", 17, "share the core “Core 2”. Shorten or move one" },
    { "length=\"3000\"", "length=\"14001\"", 17, "ends after the cycle" },
    { "length=\"3000\"", "length=\"0\"", 17, "has no length" },
    { "cycle=\"20000\"", "cycle=\"30000\"", 16, "the same clock and the same cycle" },
    { " cycle=\"1000\"", "", 20, "slots but no cycle" },
    { " clock=\"Gateway\"", "", 20, "no clock for its slots" },
    { "<slot start=\"100\" length=\"400\"/>", "", 20, "never runs" },
    { "length=\"400\"", "length=\"59\"", 43, "needs 60 µs in one piece" },
    { "length=\"40\"", "length=\"1501\"", 35, "longer than its WCET" },
    { "resource=\"Torque\" length=\"30\"", "resource=\"Angle\" length=\"30\"", 58, "Make it a spin lock" },
    { "resource=\"Journal\" length=\"200\"", "resource=\"Torque\" length=\"200\"", 63, "slot could end" },
    { "resource=\"Torque\" length=\"30\"", "resource=\"Journal\" length=\"30\"", 58, "scheduled by EDF" },
    { "protocol=\"ceiling\"", "protocol=\"inheritance\"", 35, "limits preemption" },
    { "resource=\"Angle\"", "resource=\"Angel\"", 35, "Did you mean “Angle”?" },
    { "priority=\"50\"", "priority=\"8\"", 30, "must have a higher priority than “Control”" },
    { " segment=\"400\"", "", 33, "Give its longest segment" },
    { " preemption=\"cooperative\"", "", 33, "is not cooperative" },
    { " clock=\"EPS\" offset=\"2000\"", " offset=\"2000\"", 32, "no clock to count it from" },
    { "max-gap=\"900\"", "clock=\"EPS\"", 29, "follows no clock" },
    { "max-gap=\"900\"", "max-gap=\"499\"", 29, "below its period" },
    { "jitter=\"20\"", "max-gap=\"20000\"", 32, "is periodic" },
    { "min-delay=\"10\"", "min-delay=\"51\"", 44, "above the greatest" },
    { "<edge from=\"Status\" to=\"Forward\"/>", "<edge from=\"Control\" to=\"Status\"/>", 45,
      "another delay on line 44" },
    { "name=\"Store\"", "name=\"Store\" communication=\"let\"", 69, "can have no edges" },
    { "task=\"Check\"", "task=\"Chek\"", 76, "no task “Chek”. Did you mean “Check”?" },
    { " task=\"Check\"", "", 76, "lacks the attribute “task”" },
    { "<step graph=\"Watch\" task=\"Check\"/>", "<step/>", 76, "Step 2 of “Torque to check” names no task" },
    { "0x120", "0x800", 39, "does not fit in 11 bits" },
    { " id=\"0x120\"", "", 39, "lacks the attribute “priority”" },
    { "count=\"2\"", "count=\"0\"", 34, "whole number from 1" },
  };

  check_mistakes (mistakes, G_N_ELEMENTS (mistakes), TRUE);
}

static void
test_warnings (void)
{
  static const Mistake mistakes[] = {
    { "bitrate=\"500000\" data-bitrate=\"2000000\"", "bitrate=\"100000000\"", 19, "100 Mbit/s" },
    { "data-bitrate=\"2000000\"", "data-bitrate=\"200000000\"", 19, "more than CAN FD reaches" },
    { "bcet=\"222\" wcet=\"270\" payload=\"8\"", "wcet=\"8\"", 39, "shorter than an empty frame" },
    { "id=\"0x120\"", "priority=\"3\"", 39, "has none" },
    { "\"non-preemptive\" bitrate", "\"preemptive\" bitrate", 19, "hides all blocking" },
    { "A larger", "A greater", 3, "Assumed by the import: A greater" },
    { "Both branches", "All branches", 49, "overstates “Adapt”" },
  };

  check_mistakes (mistakes, G_N_ELEMENTS (mistakes), FALSE);
}

/* The cores of a node share their links, and EDF has no ties. */
static void
test_no_false_warnings (void)
{
  g_autoptr (SlSystem) system = sl_test_load (FIXTURE);
  g_autoptr (GPtrArray) problems = NULL;

  sl_test_task (system, "Health/Store")->pe = sl_test_id (system, "Core 1");
  sl_test_task (system, "Health/Store")->priority = 0;
  problems = sl_system_check (system);
  for (guint i = 0; i < problems->len; i++)
    sl_assert_contains (((SlProblem *) problems->pdata[i])->message, " import");
  g_assert_cmpuint (problems->len, ==, 4);
}

static void
test_deleted_step (void)
{
  g_autoptr (SlSystem) system = sl_test_load (FIXTURE), reopened = NULL;
  g_autoptr (GPtrArray) problems = NULL, left = NULL;
  g_autofree char *xml = NULL;

  sl_system_remove (system, sl_test_id (system, "Watch"));
  xml = sl_xml_write (system);
  reopened = sl_test_parse (xml);
  problems = sl_system_check_complete (reopened);
  g_assert_cmpuint (problems->len, ==, 1);
  sl_problem_apply_fix (problems->pdata[0], reopened);
  left = sl_system_check_complete (reopened);
  g_assert_cmpuint (left->len, ==, 0);
  g_assert_cmpuint (((SlChain *) reopened->chains->pdata[0])->steps->len, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/format-2/opens", test_opens);
  g_test_add_func ("/format-2/lowest-format", test_lowest_format);
  g_test_add_func ("/format-2/touching-slots", test_touching_slots);
  g_test_add_func ("/format-2/comments", test_comments);
  g_test_add_func ("/format-2/refusals", test_refusals);
  g_test_add_func ("/format-2/warnings", test_warnings);
  g_test_add_func ("/format-2/no-false-warnings", test_no_false_warnings);
  g_test_add_func ("/format-2/deleted-step", test_deleted_step);
  return g_test_run ();
}
