/* An import joins a system, and a newer version updates it. */
#include <string.h>

#include "formats/import/sl-merge.h"
#include "formats/sl-xml.h"
#include "model/sl-edit.h"
#include "model/sl-problem.h"
#include "sl-import-test.h"

#define BUS(frames)                                                                                          \
  "<system format='2' unit='us'><assumption text='bus.dbc:3: guessed'/><platform><pe name='CAN' kind='bus' " \
  "bitrate='500000'/></platform>" frames "</system>"
#define FRAME(name, id, timing)                                                                              \
  "<graph name='" name "' " timing "><task name='" name "' pe='CAN' id='" id "' payload='8'/></graph>"
#define FIRST                                                                                                \
  BUS (FRAME ("Speed", "1", "period='10000' jitter='50'") FRAME ("Lamp", "2", "period='20000'")              \
           FRAME ("Horn", "3", "period='20000'"))
#define CONTROLLER                                                                                           \
  "<system format='1' unit='ms'><platform><pe name='ECU'/></platform><graph name='Read' period='20'>"        \
  "<task name='Read' pe='ECU' priority='1' wcet='1'/></graph></system>"

static SlMergeReport *
merge (SlSystem *system, const char *xml, const char *source)
{
  g_autoptr (SlSystem) imported = sl_test_parse (xml);
  g_autoptr (GError) error = NULL;
  SlMergeReport *report = sl_merge (system, imported, source, &error);

  g_assert_no_error (error);
  return report;
}

/* Origins must survive the file. */
static SlSystem *
start (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (CONTROLLER);
  g_autoptr (SlMergeReport) report = merge (system, FIRST, "bus.dbc");
  g_autofree char *xml = sl_xml_write (system);

  g_assert_false (report->updated);
  return sl_test_parse (xml);
}

static void
test_second_bus (void)
{
  g_autoptr (SlSystem) system = start ();
  g_autoptr (SlMergeReport) report = merge (system, FIRST, "chassis.dbc");
  g_auto (GStrv) sources = sl_merge_list_sources (system);

  g_assert_cmpint (system->unit, ==, SL_UNIT_US);
  g_assert_cmpint (task_named (system, "Read", "Read")->wcet, ==, 1000);
  g_assert_cmpstr (sl_system_get_name (system, task_named (system, "Speed 2", "Speed")->pe), ==, "CAN 2");
  g_assert_cmpstr (sl_system_get_name (system, task_named (system, "Speed", "Speed")->pe), ==, "CAN");
  assert_said (report->remarks, "*named like those of “bus.dbc”*");
  g_assert_cmpuint (g_strv_length (sources), ==, 2);
}

static void
test_same_version (void)
{
  g_autoptr (SlSystem) system = start ();
  g_autoptr (SlSystem) before = sl_system_copy (system);
  g_autoptr (SlMergeReport) report = merge (system, FIRST, "bus.dbc");

  g_assert_true (report->updated);
  g_assert_cmpuint (report->changes->len, ==, 0);
  g_assert_true (sl_system_equal (system, before));
}

static void
test_update (void)
{
  g_autoptr (SlSystem) system = start ();
  SlId speed = task_named (system, "Speed", "Speed")->id, lamp = task_named (system, "Lamp", "Lamp")->id;
  SlId steps[] = { task_named (system, "Read", "Read")->id, speed };
  g_autoptr (SlMergeReport) report = NULL;

  sl_edit_new_chain (system, steps, 2);
  sl_edit_rename (system, speed, "Wheel speed", NULL);
  graph_named (system, "Speed")->position = (SlPosition){ TRUE, 70, 80 };
  graph_named (system, "Speed")->deadline = 3000;
  sl_edit_move_to_graph (system, &lamp, 1, graph_named (system, "Read")->id);
  sl_edit_connect (system, steps[0], lamp, 0, NULL);
  sl_system_remove (system, graph_named (system, "Lamp")->id);
  report = merge (system,
                  BUS (FRAME ("Speed", "9", "period='5000'") FRAME ("Lamp", "7", "period='10000'")
                           FRAME ("Door", "4", "period='9000'")),
                  "bus.dbc");

  g_assert_cmpuint (task_named (system, "Speed", "Wheel speed")->id, ==, speed);
  g_assert_cmpint (sl_system_get_task (system, speed)->can_id, ==, 9);
  g_assert_cmpint (graph_named (system, "Speed")->period, ==, 5000);
  g_assert_cmpint (graph_named (system, "Speed")->jitter, ==, 0);
  g_assert_cmpint (graph_named (system, "Speed")->deadline, ==, 3000);
  g_assert_cmpfloat (graph_named (system, "Speed")->position.x, ==, 70);
  g_assert_cmpuint (g_array_index (((SlChain *) system->chains->pdata[0])->steps, SlId, 1), ==, speed);
  g_assert_cmpint (task_named (system, "Read", "Lamp")->can_id, ==, 7);
  g_assert_cmpuint (graph_named (system, "Read")->edges->len, ==, 1);
  g_assert_null (sl_system_find_graph (system, "Lamp"));
  g_assert_null (sl_system_find_graph (system, "Horn"));
  g_assert_cmpint (graph_named (system, "Door")->period, ==, 9000);
  g_assert_cmpuint (system->pes->len, ==, 2);
  g_assert_cmpuint (report->changes->len, >=, 5);
  g_assert_cmpuint (system->assumptions->len, ==, 2);
  assert_said (system->assumptions, "bus.dbc: “Lamp” has a period of 10 ms there*slower*");
}

static void
test_dropped_step (void)
{
  g_autoptr (SlSystem) system = start ();
  SlId horn = task_named (system, "Horn", "Horn")->id;
  g_autoptr (SlMergeReport) report = NULL;
  g_autoptr (GPtrArray) problems = NULL;

  sl_edit_new_chain (system, &horn, 1);
  report = merge (system, BUS (FRAME ("Speed", "1", "period='10000'")), "bus.dbc");
  assert_said (report->remarks, "*passed through “Horn”*");
  problems = sl_system_check_complete (system);
  g_assert_cmpuint (problems->len, ==, 1);
}

static void
test_refusals (void)
{
  g_autoptr (SlSystem) system = start ();
  g_autoptr (SlSystem) before = sl_system_copy (system);
  g_autoptr (SlSystem) unrelated = sl_test_parse (BUS (FRAME ("Other", "1", "period='10000'")));
  g_autoptr (SlSystem) ticks = sl_test_parse ("<system format='1' unit='ticks'/>");
  g_autoptr (GError) error = NULL;

  g_assert_null (sl_merge (system, unrelated, "bus.dbc", &error));
  g_assert_error (error, SL_ERROR, SL_ERROR_NEEDS_INPUT);
  g_assert_null (sl_merge (system, ticks, "other", NULL));
  g_assert_true (sl_system_equal (system, before));
}

/* A plain table is saved in format 1, with no origins. */
static void
test_command (void)
{
  const char *folder = sl_test_make_folder ();
  g_autofree char *table = g_build_filename (folder, "ecu.csv", NULL),
                  *path = g_build_filename (folder, "car.xml", NULL);
  g_autofree char *out = NULL, *saved = NULL;
  g_autoptr (SlSystem) system = NULL;

  g_file_set_contents (table, "Task,Priority,WCET (us),Period (us)\nA,2,10,100\nB,1,20,200\n", -1, NULL);
  g_assert_cmpint (sl_test_cli (NULL, NULL, "import", table, "-o", path, NULL), ==, 0);
  g_file_get_contents (path, &saved, NULL, NULL);
  sl_assert_contains (saved, "format=\"1\"");
  g_file_set_contents (table, "Task,Priority,WCET (us),Period (us)\nA,2,15,100\nB,1,20,200\nC,0,5,400\n", -1,
                       NULL);
  g_assert_cmpint (sl_test_cli (&out, NULL, "import", table, "--into", path, NULL), ==, 0);
  sl_assert_contains (out, "WCET: 10 µs → 15 µs");
  system = sl_xml_load (path, NULL);
  g_assert_cmpuint (system->pes->len, ==, 1);
  g_assert_cmpuint (system->graphs->len, ==, 3);
  g_assert_true (graph_named (system, "C")->position.placed);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/merge/second-bus", test_second_bus);
  g_test_add_func ("/merge/same-version", test_same_version);
  g_test_add_func ("/merge/update", test_update);
  g_test_add_func ("/merge/dropped-step", test_dropped_step);
  g_test_add_func ("/merge/refusals", test_refusals);
  g_test_add_func ("/merge/command", test_command);
  return g_test_run ();
}
