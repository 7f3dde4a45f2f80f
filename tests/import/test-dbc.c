/* CAN databases. */
#include <string.h>

#include "model/sl-can.h"
#include "model/sl-problem.h"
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
  g_assert_nonnull (frame (system, "Camera")->overstated);
  g_assert_null (frame (switched, "Camera")->overstated);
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

/* One message M of @length bytes with the signal S, at 125 kbit/s, and @rest after it. */
static char *
database (int length, const char *rest)
{
  return g_strdup_printf ("BU_: A B C\nBO_ 1 M: %d A\n SG_ S : 0|8@1+ (1,0) [0|0] \"\" B,C\n"
                          " SG_ T m1 : 8|8@1+ (1,0) [0|0] \"km\" B\n"
                          "BA_DEF_ SG_ \"GenSigSendType\" ENUM \"Cyclic\",\"Event\";\n"
                          "BA_DEF_ BO_ \"GenMsgSendType\" ENUM \"Cyclic\",\"EventPeriodic\";\n"
                          "BA_ \"Baudrate\" 125000;\nBA_ \"GenMsgCycleTime\" BO_ 1 100;\n%s\n",
                          length, rest);
}

static SlSystem *
import_with (int length, const char *rest, const SlImportOptions *options)
{
  g_autofree char *text = database (length, rest);

  return import (text, options, NULL);
}

static void
test_both_streams (void)
{
  static const char *const events[] = {
    "BA_ \"GenMsgSendType\" BO_ 1 1;", "BA_ \"GenSigSendType\" SG_ 1 S 1;",
    "BA_DEF_DEF_ \"GenSigSendType\" \"Event\";\nBA_ \"GenSigSendType\" SG_ 1 S 0;"
  };

  for (guint i = 0; i < G_N_ELEMENTS (events); i++)
    {
      g_autofree char *spaced = g_strconcat (events[i], "BA_ \"GenMsgDelayTime\" BO_ 1 7;", NULL);
      g_autoptr (SlSystem) two = import_with (8, events[i], &(SlImportOptions){ .min_gap = "300" });
      g_autofree char *slow = replace (spaced, " 7;", " 200;");
      g_autoptr (SlSystem) apart = import_with (8, slow, NULL);
      g_autoptr (SlSystem) one = import_with (8, spaced, NULL);

      g_assert_cmpint (graph_named (two, "M")->period, ==, 100000);
      g_assert_cmpint (graph_named (two, "M (events)")->period, ==, 300000);
      g_assert_cmpint (bound_of (two, "M"), ==, 2 * 1080);
      g_assert_cmpint (graph_named (apart, "M (events)")->period, ==, 200000);
      g_assert_cmpuint (one->graphs->len, ==, 1);
      g_assert_cmpint (graph_named (one, "M")->period, ==, 7000);
      g_assert_cmpint (graph_named (one, "M")->deadline, ==, 100000);
    }
}

static void
test_faster_cycles (void)
{
  static const char *const cycles[] = { "BA_ \"GenSigCycleTime\" SG_ 1 T 10;",
                                        "BA_ \"GenMsgCycleTimeActive\" BO_ 1 10;",
                                        "BA_DEF_DEF_ \"GenSigCycleTimeActive\" 10;",
                                        "BA_ \"GenMsgCycleTimeFast\" BO_ 1 10;" };
  g_autoptr (SlSystem) foreign = import_with (8, "BA_ \"TxPeriod\" BO_ 1 10;", NULL);

  for (guint i = 0; i < G_N_ELEMENTS (cycles); i++)
    {
      g_autoptr (SlSystem) system = import_with (8, cycles[i], NULL);

      g_assert_cmpint (graph_named (system, "M")->period, ==, 10000);
      g_assert_cmpint (sl_graph_deadline (graph_named (system, "M")), ==, 10000);
      g_assert_true ((graph_named (system, "M")->overstated != NULL) == (strstr (cycles[i], "Fast") != NULL));
    }
  assert_said (foreign->assumptions, "*“TxPeriod” is not read*");
}

static void
test_long_messages (void)
{
  static const char *const classic[] = { "BA_ \"VFrameFormat\" BO_ 1 3;",
                                         "BA_DEF_DEF_ \"VFrameFormat\" \"ExtendedCAN\";",
                                         "BA_ \"ProtocolType\" \"J1939\";", "BA_ \"BusType\" \"CAN\";" };
  g_autoptr (SlSystem) slow =
      import_with (64, "BA_ \"CANFD_BRS\" BO_ 1 0;", &(SlImportOptions){ .data_bitrate = 1000000 });
  SlTime before = frame (slow, "M")->wcet;

  for (guint i = 0; i < G_N_ELEMENTS (classic); i++)
    {
      g_autofree char *text = database (48, classic[i]);

      assert_refused (text, NULL, SL_ERROR_LOSSY, "f:2: *too long*");
    }
  /* 712 bits of 8 µs, and then of 4. */
  g_assert_cmpint (before, ==, 712 * 8);
  sl_system_find_pe (slow, "CAN")->bitrate = 250000;
  sl_can_update (slow);
  g_assert_cmpint (frame (slow, "M")->wcet, ==, before / 2);
}

static void
test_nodes_and_offsets (void)
{
  g_autoptr (SlSystem) system = import_with (
      8, "BO_ 2 N: 8 A\nBA_ \"GenMsgCycleTime\" BO_ 2 100;\nBA_ \"GenMsgStartDelayTime\" BO_ 2 50;", NULL);

  g_assert_cmpint (frame (system, "N")->can_id, ==, 2);
  g_assert_cmpstr (frame (system, "M")->sender, ==, "A");
  g_assert_cmpuint (frame (system, "M")->receivers->len, ==, 2);
  g_assert_cmpstr (frame (system, "M")->receivers->pdata[1], ==, "C");
  g_assert_cmpint (graph_named (system, "N")->offset, ==, 50000);
  g_assert_cmpuint (graph_named (system, "M")->clock, ==, sl_system_find_clock (system, "A")->id);
}

static void
test_bus_errors (void)
{
  g_autoptr (SlSystem) rare = import_with (8, "", &(SlImportOptions){ .bus_errors = "10" });
  g_autoptr (SlSystem) often = import_with (8, "", &(SlImportOptions){ .bus_errors = "2 ms" });
  g_autoptr (GPtrArray) problems = sl_system_check (rare);

  /* Each costs 31 bits and the frame again. At 2 ms, the second strikes at 2,000 µs, before the repeated
   * frame ends at 2,408. The third, at 4,000, comes after 3,736. */
  g_assert_cmpint (bound_of (rare, "M"), ==, 1080 + 1328);
  g_assert_cmpint (bound_of (often, "M"), ==, 1080 + 2 * 1328);
  g_assert_nonnull (graph_named (rare, "CAN errors")->overstated);
  for (guint i = 0; i < problems->len; i++)
    g_assert_null (strstr (((SlProblem *) problems->pdata[i])->message, "identifier"));
}

static void
test_repetitions (void)
{
  const char *text =
      "BO_ 1 Key: 8 A\nBA_ \"GenMsgSendType\" BO_ 1 \"Event\";\nBA_ \"GenMsgNrOfRepetition\" BO_ 1 2;\n"
      "BO_ 2 Low: 8 A\nBA_ \"GenMsgCycleTime\" BO_ 2 100;\n";
  g_autoptr (SlSystem) system =
      import (text, &(SlImportOptions){ .bitrate = 500000, .min_gap = "50ms" }, NULL);

  g_assert_cmpint (bound_of (system, "Low"), ==, 4 * 270);
}

static void
test_doubtful_frames (void)
{
  g_autoptr (SlSystem) system =
      import ("BO_ 1 Wide: 8 A\nBO_ 2 Coded: 15 A\nBA_DEF_DEF_ \"GenMsgCycleTime\" 100;\n"
              "BA_ \"VFrameFormat\" BO_ 1 \"ExtendedCAN\";\nBA_ \"VFrameFormat\" BO_ 2 \"StandardCAN_FD\";\n",
              &fast, NULL);

  g_assert_cmpint (frame (system, "Wide")->wcet, ==, 320);
  assert_said (system->assumptions, "*No CAN FD frame has 15 bytes*");
  assert_refused (
      "BO_ 2147483649 M: 8 A\nBA_DEF_DEF_ \"GenMsgCycleTime\" 100;\nBA_ \"GenMsgCycleTime\" BO_ 1 5;\n",
      &fast, SL_ERROR_LOSSY, "*attributes for the ID 1 are not used*");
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
  g_test_add_func ("/dbc/both-streams", test_both_streams);
  g_test_add_func ("/dbc/faster-cycles", test_faster_cycles);
  g_test_add_func ("/dbc/long-messages", test_long_messages);
  g_test_add_func ("/dbc/nodes-and-offsets", test_nodes_and_offsets);
  g_test_add_func ("/dbc/bus-errors", test_bus_errors);
  g_test_add_func ("/dbc/repetitions", test_repetitions);
  g_test_add_func ("/dbc/doubtful-frames", test_doubtful_frames);
  return g_test_run ();
}
