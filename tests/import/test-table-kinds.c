/* Tables as people write them: each is understood, or the import says what it could not understand. */
#include <string.h>

#include "sl-import-test.h"

static SlTask *
only (const SlSystem *system, const char *name)
{
  return task_named (system, name, name);
}

static SlTime
in_ns (const SlSystem *system, SlTime time)
{
  g_assert_true (sl_time_convert (time, system->unit, SL_UNIT_NS, &time));
  return time;
}

static void
test_units (void)
{
  static const struct
  {
    const char *wcet_header, *wcet, *period_header, *period;
  } cases[] = {
    { "WCET (100 us)", "20", "Period (0.1 ms)", "100" },
    { "C [x10 µs]", "200", "T (×5ms)", "2" },
    { "WCET in units of 500 us", "4", "Period (1/10 ms)", "100" },
    { "Execution time Ci (ms)", "2", "Initiation interval T_i (10 ms ticks)", "1" },
    { "Worst-case execution time (WCET) / ms", "2", "Period (rpm)", "6000" },
    { "WCET_100us", "20", "Period (1/min)", "6000" },
    { "wcetus", "2000", "Rate (kHz)", "0.1" },
    { "MaxExecTimeMs", "2", "Frequency (1/s)", "100" },
    { "Task WCET", "< 2 ms", "Min. inter-arrival time", "10 ms" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = g_strdup_printf ("Task,%s,%s\na,%s,%s\n", cases[i].wcet_header,
                                               cases[i].period_header, cases[i].wcet, cases[i].period);
      g_autoptr (SlSystem) system = import (text, NULL, NULL);

      g_assert_cmpint (in_ns (system, only (system, "a")->wcet), ==, 2000000);
      g_assert_cmpint (in_ns (system, graph_named (system, "a")->period), ==, 10000000);
    }
}

static void
test_partly_understood (void)
{
  static const char *const headers[] = {
    "WCET (x10),Period,Jitter",        "Average execution time,Period,Jitter",
    "WCET,Period (min),Jitter",        "WCET,Max period,Jitter",
    "WCET,Period,Jitter (±)",          "WCET,Period,Jitter (%)",
    "WCET (1,000 us),Period,J",        "WCET,Period,Absolute deadline",
    "WCET,Period,Priority (reversed)", "WCET (us/10),Period,Jitter",
    "WCET,T (degrees),Jitter",
  };
  static const SlColumn columns[] = { SL_COLUMN_TASK, SL_COLUMN_WCET, SL_COLUMN_PERIOD };
  const SlImportOptions named = { .columns = columns, .n_columns = 3 };
  static const SlColumn last[] = { SL_COLUMN_AS_GUESSED, SL_COLUMN_AS_GUESSED, SL_COLUMN_PERIOD };
  const SlImportOptions partly = { .columns = last, .n_columns = 3 };
  g_autoptr (SlSystem) lossy =
      import ("Task,WCET (x10),Period\na,1,9\n", &(SlImportOptions){ .lossy = TRUE }, NULL);

  for (guint i = 0; i < G_N_ELEMENTS (headers); i++)
    {
      g_autofree char *cells = g_strdelimit (g_strdup (headers[i]), ",", ';');
      g_autofree char *text = g_strdup_printf ("Task;%s\na;1;9;2\n", cells);

      if (strstr (text, "1;000"))
        strstr (text, "1;000")[1] = ',';
      assert_refused (text, &(SlImportOptions){ .has_unit = TRUE }, SL_ERROR_LOSSY,
                      "f:1: *only partly understood*");
    }
  assert_said (lossy->omissions, "*“WCET (x10)”*“x10”*");
  assert_refused ("Úloha,Čas (takty),Perioda\na,1,9\n", &named, SL_ERROR_LOSSY, "*“takty”*");
  assert_refused ("Task,Mean execution time,Okres\na,1,9\n", &partly, SL_ERROR_LOSSY, "*“Mean”*");
  assert_refused ("Task,WCET (ms),Rate\na,1,9\n", NULL, SL_ERROR_INVALID, "f:2: *frequency or a time*");
  assert_refused ("Task,WCET,Rate (Hz)\na,1,9\n", NULL, SL_ERROR_NEEDS_INPUT, "f:2: “1” has no unit*");
  assert_refused ("Task,WCET,Period,Instances\na,1,9,4\n", NULL, SL_ERROR_LOSSY, "f:2: *“Instances”*");
  assert_refused ("Task,WCET,Period,Jitter\na,1,9,#N/A\n", NULL, SL_ERROR_INVALID, "f:2: “#N/A”*");
}

static void
test_priorities (void)
{
  static const struct
  {
    const char *header, *high, *low;
  } cases[] = {
    { "Priority (1 = most urgent)", "1", "2" },
    { "Priority (255 = lowest)", "1", "2" },
    { "Prio (highest: 31)", "2", "1" },
    { "Priority (0 = least important)", "2", "1" },
    { "Priority (1 high - 5 low)", "1", "2" },
    { "Priority (lower number = higher priority)", "1", "2" },
    { "Priority (higher is more urgent)", "2", "1" },
    { "Priority", "High (3)", "Low (1)" },
    { "Priority", "1 (highest)", "2" },
    { "Priority", "1 - high", "3 - low" },
    { "Priority", "osPriorityAboveNormal", "osPriorityNormal" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = g_strdup_printf ("Task,WCET,Period,%s\nh,1,90,%s\nl,1,9,%s\n", cases[i].header,
                                               cases[i].high, cases[i].low);
      g_autoptr (SlSystem) system = import (text, NULL, NULL);

      g_assert_cmpint (only (system, "h")->priority, >, only (system, "l")->priority);
      g_assert_cmpuint (system->assumptions->len, ==, 0);
    }
  assert_refused ("Task,C,T,Priority\na,1,9,High\nb,1,9,7\n", NULL, SL_ERROR_INVALID, "f:2: *words*numbers*");
  assert_refused ("Task,C,T,Priority (5 = highest)\na,1,9,3\nb,1,9,7\n", NULL, SL_ERROR_INVALID,
                  "*both sides*");
}

static void
test_layouts (void)
{
  static const SlColumn columns[] = { SL_COLUMN_TASK, SL_COLUMN_WCET, SL_COLUMN_PERIOD };
  static const struct
  {
    const char *text;
    gboolean named;
  } cases[] = {
    { "Task  C  T\na\t1\t10\nb 2   20\n" },
    { "Task\tC\tT\na 1 10\nb\t\t2\t20\n" },
    { "Task   Execution time   Period\na 1 10\nb 2 20\n" },
    { "Task  C  J  T\na     1     10\nb     2  0  20\n" },
    { "Some prose, first.\n\n| **Task** | C | T |\n|:--|--:|--:|\n| **a** | 1 | 10 |\n| `b` | 2 | 20 |\n| "
      "Sum of all | 3 | |\n" },
    { "+------+---+----+\n| Task | C | T  |\n+======+===+====+\n| a    | 1 | 10 |\n| b    | 2 | 20 |\n" },
    { "Task,C,T,U\na,1,10,0.1\nb,2,20,0.1\nTotal CPU utilisation,,,0.2\n" },
    { "# Task C T\na 1 10\nb 2 20\n" },
    { "Task,C,T\na,1,10\nb,2,20\nAverage,1.5,15\n" },
    { "2\na 1 10\nb 2 20\n", TRUE },
    { "a\t1 10\n  b   2\t20\n", TRUE },
    { "Úloha;Čas;Perioda\na;1;10\nb;2;20\n", TRUE },
    { "| Zadanie | Czas | Okres |\n|---|---|---|\n| a | 1 | 10 |\n| b | 2 | 20 |\n", TRUE },
  };
  const SlImportOptions named = { .columns = columns, .n_columns = 3 };
  g_autoptr (SlSystem) remarked = import ("# C T D\n1 10 10\n2 20 15\n", NULL, NULL);
  g_autoptr (SlSystem) expected = import ("Task,WCET,Period\na,1,10\nb,2,20\n", NULL, NULL);

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SlSystem) system = import (cases[i].text, cases[i].named ? &named : NULL, NULL);

      assert_same (system, expected);
    }
  g_assert_cmpint (graph_named (remarked, "Task 2")->deadline, ==, 15);
  assert_refused ("1 10\n2 20\n", &named, SL_ERROR_NEEDS_INPUT, "*More columns*");
  assert_refused ("# Tasks, with period and deadline\ntasks:\n  - name: a\n    wcet: 1\n", NULL,
                  SL_ERROR_INVALID, "*YAML*");
  assert_refused ("[\n {\"task\": \"a\", \"wcet\": 1, \"period\": 9}\n]\n", NULL, SL_ERROR_INVALID, "*JSON*");
}

static void
test_guesses_are_kept (void)
{
  static const char *const cases[][2] = {
    { "Task,C,T,Spread\na,1,9,4\n", "f:1: The column “Spread” is not used." },
    { "Task,C,T\na,1,9\nISR,,\n", "f:3: The line “ISR” holds no task*" },
    { "All tasks are non-preemptive\nTask,C,T\na,1,9\n", "f:1: The line “All tasks*" },
    { "Task,C,T,Jitter\na,1,9,n/a\n", "f:2: “n/a” under “Jitter”*" },
    { "Task,C,T,Jiter\na,1,9,1\n", "f:1: The header “Jiter” is read as “Jitter”." },
    { "Task,C (ms),T\na,1,9\n", "f:2: Times with no unit are read as ms*" },
    { "Task,C,T\na,1,9\nb,1,8\n", "f:1: Missing priorities*" },
    { "Task,C,T,Prio\na,1,9,1\nb,1,9,2\n", "f:1: The table does not say which way*" },
  };
  g_autoptr (SlSystem) plain =
      import ("Revision C\nTask,C,T,Prio,Utilization\na,1,8,2,0.1\nb,1,9,1,0.1\nTotal,2,,,0.2\n", NULL, NULL);

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SlSystem) system = import (cases[i][0], NULL, NULL);

      assert_said (system->assumptions, cases[i][1]);
    }
  g_assert_cmpuint (plain->assumptions->len, ==, 0);
  assert_refused ("z,1,5\nTask,C,T\na,1,9\n", NULL, SL_ERROR_LOSSY, "f:1: *above the header*");
}

static void
test_messages (void)
{
  const SlImportOptions options = { .min_gap = "50", .data_bitrate = 2000000 };
  g_autofree char *text = read_sample ("table/messages.md");
  g_autoptr (SlSystem) system = import (text, &options, NULL);
  const SlPe *bus = system->pes->pdata[0];

  g_assert_cmpuint (system->pes->len, ==, 1);
  g_assert_true (bus->bus && bus->policy == SL_POLICY_NON_PREEMPTIVE);
  g_assert_cmpint (bus->bitrate, ==, 500000);
  g_assert_cmpint (only (system, "Wheels")->can_id, ==, 0xA0);
  g_assert_cmpint (only (system, "Wheels")->wcet, ==, 270000);
  g_assert_cmpstr (only (system, "Wheels")->sender, ==, "Brake");
  g_assert_cmpuint (only (system, "Wheels")->receivers->len, ==, 2);
  g_assert_cmpint (only (system, "Grip")->payload, ==, 32);
  g_assert_cmpint (graph_named (system, "Grip")->offset, ==, 2000000);
  g_assert_cmpuint (graph_named (system, "Grip")->clock, ==, sl_system_find_clock (system, "Brake")->id);
  g_assert_cmpint (only (system, "Door")->frame, ==, SL_FRAME_EXTENDED);
  g_assert_cmpint (graph_named (system, "Door")->period, ==, 100000000);
  g_assert_cmpint (graph_named (system, "Door (events)")->period, ==, 50000000);
  assert_refused (text, NULL, SL_ERROR_LOSSY, "f:7: *“cyclic + event”*");
}

static void
test_events_in_periods (void)
{
  const char *text =
      "Message,DLC,Cycle (ms)\na,8,100 + event\nb,8,On change (min. 20 ms)\nc,8,Sporadic\nd,8,0\n";
  g_autoptr (SlSystem) system = import (text, &(SlImportOptions){ .bitrate = 500000, .min_gap = "50" }, NULL);
  static const struct
  {
    const char *name;
    SlTime period;
  } streams[] = { { "a", 100000 }, { "a (events)", 50000 }, { "b", 20000 }, { "c", 50000 }, { "d", 50000 } };

  for (guint i = 0; i < G_N_ELEMENTS (streams); i++)
    {
      g_assert_cmpint (graph_named (system, streams[i].name)->period, ==, streams[i].period);
      g_assert_cmpint (graph_named (system, streams[i].name)->sporadic, ==, i > 0);
    }
  assert_refused ("Task,C,T\na,1,event (max 20)\n", NULL, SL_ERROR_INVALID, "f:2: *not a time*");
}

static void
test_one_bus (void)
{
  static const char *const tables[] = {
    "Name,ID,Node,DLC,Period (ms)\nslow,0x200,A,8,5\nfast,0x100,B,8,50\n",
    "Name,ID,PE,Length,Period (ms)\nslow,0x200,A,8,5\nfast,0x100,B,8,50\n",
    "Message,ID,Prio,CPU,C (us),Period (ms)\nslow,512,9,A,270,5\nfast,256,1,B,270,50\n",
    "Name,ECU,ID,C (us),T (ms)\nslow,A,0x200,270,5\nfast,B,0x100,270,50\n",
    "Frame,Identifier,Bytes,Cycle (ms)\nslow,200h,8,5\nfast,1F0h,8,Event\n",
  };
  const SlImportOptions options = { .bitrate = 500000, .min_gap = "50" };

  for (guint i = 0; i < G_N_ELEMENTS (tables); i++)
    {
      g_autoptr (SlSystem) system = import (tables[i], &options, NULL);

      g_assert_cmpint (only (system, "fast")->priority, >, only (system, "slow")->priority);
      g_assert_cmpint (bound_of (system, "fast"), ==, 540);
    }
  assert_refused (tables[4], &(SlImportOptions){ .bitrate = 500000 }, SL_ERROR_LOSSY,
                  "f:3: “fast” comes on events*");
  assert_refused ("Message,DLC,Period (ms)\na,15,5\n", &options, SL_ERROR_INVALID, "f:2: *classic CAN*");
  assert_refused ("Message,DLC,Period (ms),Bit rate\na,8,5,500\n", NULL, SL_ERROR_INVALID, "f:2: “500”*");
}

static void
test_format_2 (void)
{
  g_autofree char *text = read_sample ("table/locks.txt");
  g_autoptr (SlSystem) locks = import (text, NULL, NULL);
  g_autoptr (SlSystem) blocking = import ("Task,C,T,B\na,2,10,7\nb,3,40,0\n", NULL, NULL);
  g_autoptr (SlSystem) edf =
      import ("Task,C,T,Policy,Offset,Context switch\na,2,10,EDF,0,1\nb,3,40,EDF,5,0\n", NULL, NULL);
  g_autoptr (SlSystem) cores = import ("Task,ECU,Core,C,T\na,A,0,1,9\nb,B,0,1,9\nc,A,0,1,9\n", NULL, NULL);
  g_autoptr (SlSystem) held = import ("Task,C,T,Mutex\na,2,10,m\nb,3,40,m\n", NULL, NULL);

  g_assert_true (only (locks, "Wheel tick")->interrupt);
  g_assert_cmpint (only (locks, "Wheel tick")->priority, >, only (locks, "Control")->priority);
  g_assert_cmpint (only (locks, "Log")->preemption, ==, SL_PREEMPTION_NONE);
  g_assert_cmpint (g_array_index (only (locks, "Log")->sections, SlSection, 0).length, ==, 120);
  g_assert_cmpint (only (blocking, "a")->wcet, ==, 2);
  g_assert_cmpint (bound_of (blocking, "a"), ==, 9);
  g_assert_cmpint (bound_of (blocking, "b"), ==, 5);
  g_assert_cmpint (sl_system_find_pe (edf, "CPU")->policy, ==, SL_POLICY_EDF);
  g_assert_cmpint (sl_system_find_pe (edf, "CPU")->switch_time, ==, 1);
  g_assert_cmpint (graph_named (edf, "b")->offset, ==, 5);
  g_assert_cmpuint (cores->pes->len, ==, 2);
  g_assert_cmpstr (sl_system_find_pe (cores, "B 0")->node, ==, "B");
  g_assert_nonnull (only (held, "b")->overstated);
  g_assert_cmpint (bound_of (held, "a"), ==, 5);
  assert_refused ("Task,Affinity,C,T\na,0,6,10\nb,0|1,6,10\n", NULL, SL_ERROR_LOSSY,
                  "f:3: “0|1” is no single PE*");
  assert_refused ("Task,PE,C,T,Mutex\na,x,2,10,m\nb,y,3,40,m\n", NULL, SL_ERROR_LOSSY, "*“m”*several PEs*");
}

static void
test_remarks (void)
{
  static const char *const texts[] = {
    "# times in ms, priority 1 is the highest\nTask,WCET,Period,Priority\na,2,10,2\nb,3,20,1\n",
    "| Task | C | T | Prio |\n|--|--|--|--|\n| a | 2 | 10 | 2 |\n| b | 3 | 20 | 1 |\n\nNote: lower number = "
    "higher priority.\n",
  };
  g_autoptr (SlSystem) commented = import (
      "Task,WCET,Period,Priority,Comment\na,2,10,2,runs with interrupts disabled\nb,1,20,1,reads the clock\n",
      NULL, NULL);
  g_autoptr (SlSystem) summed = import ("Task  Ci  Ti\na  1  4\nb  2  6\nU = 0.58\n", NULL, NULL);

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_autoptr (SlSystem) system = import (texts[i], NULL, NULL);

      g_assert_cmpint (bound_of (system, "a"), ==, 5);
    }
  g_assert_cmpuint (commented->assumptions->len, ==, 1);
  assert_said (commented->assumptions, "f:2: The remark on “a” may bear on timing*");
  g_assert_cmpuint (summed->graphs->len, ==, 2);
}

static void
test_kinds_of_process (void)
{
  g_autoptr (SlSystem) typed = import ("Task,WCET,Period,Type\na,1,5,Task\nb,2,10,ISR\n", NULL, NULL);
  g_autoptr (SlSystem) osek = import ("Task,WCET,Period,Schedule\na,1,5,FULL\nb,2,10,NON\n", NULL, NULL);

  g_assert_true (only (typed, "b")->interrupt);
  g_assert_cmpint (bound_of (typed, "a"), ==, 3);
  g_assert_cmpint (only (osek, "b")->preemption, ==, SL_PREEMPTION_NONE);
  g_assert_cmpint (only (osek, "a")->preemption, ==, SL_PREEMPTION_FULL);
  assert_refused ("Task,WCET,Period,Calls per period\na,1,5,3\n", NULL, SL_ERROR_LOSSY,
                  "*“Calls per period” affects timing*");
}

static void
test_spanning_header (void)
{
  g_autoptr (SlSystem) system =
      import ("Task,Period (ms),Execution time (us)\n,,min,avg,max\na,10,20,30,40\n", NULL, NULL);

  g_assert_cmpint (only (system, "a")->bcet, ==, 20);
  g_assert_cmpint (only (system, "a")->wcet, ==, 40);
}

static void
test_numbered_name (void)
{
  g_autoptr (SlSystem) system = import ("Task name  WCET  Period  Jitter  Deadline\n"
                                        "Sensor 1   2     10              8\n"
                                        "Control    3     20      1       15\n",
                                        NULL, NULL);
  g_autoptr (SlSystem) expected =
      import ("Task,WCET,Period,Jitter,Deadline\nSensor 1,2,10,,8\nControl,3,20,1,15\n", NULL, NULL);

  assert_same (system, expected);
}

static void
test_spelling_of_pes (void)
{
  g_autoptr (SlSystem) system = import (
      "Task,Core,WCET,Period\na,Core 1,1,10\nb,core_1.,2,20\nc,Core 1.1,1,10\nd,Core 11,1,10\n", NULL, NULL);

  g_assert_cmpuint (system->pes->len, ==, 3);
  g_assert_cmpint (bound_of (system, "b"), ==, 3);
  assert_said (system->assumptions, "*“core_1.” is taken to be the PE “Core 1”*");
}

static void
test_networks (void)
{
  const SlImportOptions options = { .bitrate = 250000 };
  g_autoptr (SlSystem) truck =
      import ("Message,PGN,Priority,DLC,Period (ms)\nEEC1,61444,3,8,100\nET1,65262,6,8,10\n", &options, NULL);
  g_autoptr (SlSystem) matrix =
      import ("Message,ID,DLC,Period (ms),Signal,Length,Receivers\n"
              "A,0x100,8,10,Speed,4,Cluster\nA,0x100,8,10,Gear,3,Brake\n,,,,Mode,1,Cluster\n"
              "B,0x101,2,10,Door,1,Body\n",
              &options, NULL);
  g_autoptr (SlSystem) padded =
      import ("Message,ID,DLC,Payload,Period (ms),Protocol\nA,0x100,8,3,10,CAN\nB,0x101,13,20,10,CAN FD\n",
              &options, NULL);

  g_assert_cmpint (only (truck, "EEC1")->wcet, ==, 640); /* 160 bits of 4 µs */
  g_assert_cmpint (only (truck, "EEC1")->priority, >, only (truck, "ET1")->priority);
  g_assert_cmpuint (matrix->graphs->len, ==, 2);
  g_assert_cmpint (only (matrix, "A")->payload, ==, 8);
  g_assert_cmpuint (only (matrix, "A")->receivers->len, ==, 2);
  g_assert_cmpint (only (padded, "A")->payload, ==, 8);
  g_assert_cmpint (only (padded, "B")->payload, ==, 32);
  assert_refused ("Message,ID,DLC,Period (ms),Bus\nA,0x10,8,10,LIN1\n", &options, SL_ERROR_LOSSY,
                  "*“LIN1” seems to be no CAN bus*");
  assert_refused ("<?xml version='1.0'?>\n<AUTOSAR xmlns='x'></AUTOSAR>", NULL, SL_ERROR_INVALID,
                  "*looks like AUTOSAR XML*");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/kinds/units", test_units);
  g_test_add_func ("/kinds/partly-understood", test_partly_understood);
  g_test_add_func ("/kinds/priorities", test_priorities);
  g_test_add_func ("/kinds/layouts", test_layouts);
  g_test_add_func ("/kinds/guesses-are-kept", test_guesses_are_kept);
  g_test_add_func ("/kinds/messages", test_messages);
  g_test_add_func ("/kinds/events-in-periods", test_events_in_periods);
  g_test_add_func ("/kinds/one-bus", test_one_bus);
  g_test_add_func ("/kinds/format-2", test_format_2);
  g_test_add_func ("/table-kinds/remarks", test_remarks);
  g_test_add_func ("/table-kinds/kinds-of-process", test_kinds_of_process);
  g_test_add_func ("/table-kinds/spanning-header", test_spanning_header);
  g_test_add_func ("/table-kinds/numbered-name", test_numbered_name);
  g_test_add_func ("/table-kinds/networks", test_networks);
  g_test_add_func ("/table-kinds/spelling-of-pes", test_spelling_of_pes);
  return g_test_run ();
}
