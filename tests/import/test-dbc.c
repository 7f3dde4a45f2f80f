/* CAN databases. */
#include "sl-import-test.h"

static const SlImportOptions fast = { .bitrate = 500000 };

static SlTask *
frame (const SlSystem *system, const char *name)
{
  return task_named (system, name, name);
}

static void
test_frames (void)
{
  g_autofree char *text = read_sample ("dbc/body.dbc");
  g_autoptr (SlSystem) system = import (text, &fast, NULL);
  g_autoptr (SlSystem) switched =
      import (text, &(SlImportOptions){ .bitrate = 500000, .data_bitrate = 2000000 }, NULL);

  g_assert_cmpuint (system->graphs->len, ==, 5);
  g_assert_cmpuint (system->links->len, ==, 2);
  g_assert_false (sl_policy_preempts (sl_system_find_pe (system, "CAN")->policy));
  /* 135 and 160 bits of 2 µs. */
  g_assert_cmpint (frame (system, "Lock")->wcet, ==, 270);
  g_assert_cmpint (frame (system, "Trace")->wcet, ==, 320);
  g_assert_cmpint (frame (system, "Camera")->frame, ==, SL_FRAME_FD);
  g_assert_cmpint (switched->unit, ==, SL_UNIT_NS);
  g_assert_cmpint (frame (switched, "Camera")->wcet, <, frame (system, "Camera")->wcet * 1000 / 3);
}

/* The top 11 bits of Trace equal those of Lock, and those of Urgent are 0. */
static void
test_arbitration (void)
{
  static const char *const order[] = { "Urgent", "Lock", "Trace", "Camera", "Button" };
  g_autofree char *text = read_sample ("dbc/body.dbc");
  g_autoptr (SlSystem) system = import (text, &fast, NULL);

  for (guint i = 1; i < G_N_ELEMENTS (order); i++)
    g_assert_cmpint (frame (system, order[i - 1])->priority, >, frame (system, order[i])->priority);
}

static void
test_rates (void)
{
  g_autofree char *text = read_sample ("dbc/body.dbc");
  g_autoptr (SlSystem) system = import (text, &fast, NULL);

  g_assert_cmpint (graph_named (system, "Lock")->period, ==, 10000);
  g_assert_false (graph_named (system, "Lock")->sporadic);
  g_assert_cmpint (graph_named (system, "Trace")->period, ==, 100000);
  g_assert_cmpint (graph_named (system, "Button")->period, ==, 20000);
  g_assert_true (graph_named (system, "Button")->sporadic);
}

static void
test_unknown_rates (void)
{
  g_autofree char *sample = read_sample ("dbc/body.dbc");
  g_autofree char *text = replace (sample, "\"GenMsgCycleTime\" 100;", "\"GenMsgCycleTime\" 0;");
  g_autofree char *on_change = replace (sample, "State 0;", "State 1;");
  g_autoptr (SlSystem) lossy = import (text, &(SlImportOptions){ .bitrate = 500000, .lossy = TRUE }, NULL);
  g_autoptr (SlSystem) whole = import (text, &(SlImportOptions){ .bitrate = 500000, .min_gap = "50" }, NULL);

  assert_refused (sample, NULL, SL_ERROR_NEEDS_INPUT, "f:11: *bit rate*");
  assert_refused (text, &fast, SL_ERROR_LOSSY, "f:14: Messages from Dash*(3): Urgent, Trace, Camera.");
  assert_refused (on_change, &fast, SL_ERROR_LOSSY, "f:11: *also sent on events*Lock.");
  g_assert_cmpuint (lossy->graphs->len, ==, 2);
  assert_said (lossy->omissions, "*Camera*");
  g_assert_cmpint (graph_named (whole, "Camera")->period, ==, 50000);
  g_assert_cmpuint (whole->omissions->len, ==, 0);
}

static void
test_damage (void)
{
  g_autoptr (SlSystem) system = import ("BU_: A\nCM_ \"C:\\\";\nBO_ 1\u00a0M: 8 A\nBA_ \"Baudrate\" 125000;\n"
                                        "BA_ \"GenMsgCycleTime\" BO_ 1 2.5;\n",
                                        NULL, NULL);

  g_assert_cmpint (frame (system, "M")->wcet, ==, 1080);
  g_assert_cmpint (graph_named (system, "M")->period, ==, 2500);
  assert_refused ("BU_: A\nBA_ \"BusType\" \"LIN\";\n", &fast, SL_ERROR_LOSSY, "*“LIN”*");
  assert_refused ("BU_: A\nBO_ one M: 8 A\n", &fast, SL_ERROR_INVALID, "f:2: *BO_*");
  assert_refused ("BU_: A\nBO_ 1 M: 200 A\n", &fast, SL_ERROR_LOSSY, "f:2: *too long*");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/dbc/frames", test_frames);
  g_test_add_func ("/dbc/arbitration", test_arbitration);
  g_test_add_func ("/dbc/rates", test_rates);
  g_test_add_func ("/dbc/unknown-rates", test_unknown_rates);
  g_test_add_func ("/dbc/damage", test_damage);
  return g_test_run ();
}
