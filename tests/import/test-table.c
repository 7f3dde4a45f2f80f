/* Task tables: reading, pasting and writing. */
#include <string.h>

#include "model/sl-schema.h"
#include "sl-import-test.h"

static void
test_sample (void)
{
  g_autofree char *text = read_sample ("table/pump.csv");
  g_autoptr (SlSystem) system = import (text, NULL, NULL);
  const SlGraph *pump = graph_named (system, "Pump");

  g_assert_cmpint (system->unit, ==, SL_UNIT_US);
  g_assert_cmpint (pump->period, ==, 20000);
  g_assert_cmpint (pump->jitter, ==, 100);
  g_assert_cmpint (pump->deadline, ==, 15000);
  g_assert_cmpuint (pump->edges->len, ==, 2);
  g_assert_cmpint (task_named (system, "Pump", "Filter")->bcet, ==, 1000);
  g_assert_cmpint (task_named (system, "Pump", "Filter")->wcet, ==, 1750);
  g_assert_cmpuint (system->pes->len, ==, 2);
}

static void
test_spellings (void)
{
  static const char *const tables[] = {
    "Task,PE,WCET (ms),Period (ms)\na,x,0.5,10\nb,x,2,1500\n",
    "Rev. C;;\r\n\r\nperiod [ms];NAME;Execution time "
    "[ms];CPU\r\n10;a;0,5;x\r\n;;;\r\n1.500,0;b;2;X\r\n;Summe;2,5\r\n",
    "task\tcore\tC\tT\ra\tx\t500 µs\t10ms\rb\tx\t2 msec\t1.5 s\r",
    "Task,PE,WCET (ms),Period (ms)\n,-,ms,ms\na,x,0.5,10\nb,x,2,1500\n",
    "sep=,\n\"Task\",\"PE\",\"wcet_ms\",\"PeriodMs\"\n \"a\" , x , 5e-1 , "
    "10.0\nb,x,2,\"1,500\"\nTotal,,2.5,1510\n",
    "Task,PE,WCET,Period\n,,[ms],[ms]\n# remark\na,x,0.5,10\nTask,PE,WCET,Period\nb,x,2,1 "
    "500\nTotal,,,1510\n",
    "| Task | PE | WCET in ms | Period in ms |\n|---|---|---|---|\n| a | x | .5 | 10 |\n| b | x | 2 | 1500 "
    "|\n",
    "WCET （ｍｓ）,Period （ms）,PE,Task\n0.5,10,x,a\n2,1500,x,b\n2.5,,,Total\n",
    "Task  PE  WCET (ms)  Period (ms)\na  x  0.5  100Hz\nb  x  2  1500\n",
  };
  g_autoptr (SlSystem) expected = import (tables[0], NULL, NULL);

  g_assert_cmpint (task_named (expected, "a", "a")->wcet, ==, 500);
  g_assert_cmpint (graph_named (expected, "b")->period, ==, 1500000);
  g_assert_cmpint (task_named (expected, "a", "a")->priority, >, task_named (expected, "b", "b")->priority);
  for (guint i = 1; i < G_N_ELEMENTS (tables); i++)
    {
      g_autoptr (SlSystem) system = import (tables[i], NULL, NULL);

      assert_same (system, expected);
    }
}

static void
test_task_named_sum (void)
{
  g_autoptr (SlSystem) system = import (
      "Task,Graph,PE,Priority,WCET,Period\nRead,g,x,2,1,10\nSum,g,x,1,3,\nTotal,,,3,4,\n", NULL, NULL);

  g_assert_cmpint (task_named (system, "g", "Sum")->wcet, ==, 3);
  g_assert_cmpint (bound_of (system, "g"), ==, 4);
}

static void
test_encodings (void)
{
  static const char *const encodings[] = { "UTF-16", "UTF-16BE", "UTF-16LE", "WINDOWS-1252" };
  g_autofree char *text = read_sample ("table/pump.csv");
  g_autoptr (SlSystem) expected = import (text, NULL, NULL);

  for (guint i = 0; i < G_N_ELEMENTS (encodings); i++)
    {
      gsize length;
      g_autofree char *data = g_convert (text, -1, encodings[i], "UTF-8", NULL, &length, NULL);
      g_autoptr (SlSystem) system = sl_import_read (data, length, "f", NULL, NULL, NULL);

      assert_same (system, expected);
    }
}

static void
test_direction (void)
{
  const char *text = "Task,WCET,Period,Priority\na,1,4,1\nc,5,50,7\nb,2,10,2\n";
  g_autoptr (SlImportReport) report = sl_import_report_new (), quiet = sl_import_report_new ();
  g_autoptr (SlSystem) inverted = import (text, NULL, report);
  g_autoptr (SlSystem) right = import (text, &(SlImportOptions){ .smaller_is_higher = TRUE }, quiet);
  g_autoptr (SlTablePreview) preview = sl_table_preview_new (text, strlen (text), "f", NULL, NULL);

  assert_said (report->warnings, "f:1: The priorities look inverted*");
  g_assert_cmpint (task_named (inverted, "c", "c")->priority, ==, 7);
  g_assert_cmpuint (quiet->warnings->len, ==, 0);
  g_assert_cmpint (bound_of (right, "b"), ==, 3);
  g_assert_cmpint (bound_of (right, "c"), ==, 10);
  g_assert_true (preview->smaller_is_higher);
  g_assert_cmpint (preview->columns[3], ==, SL_COLUMN_PRIORITY);
  g_assert_cmpuint (preview->n_rows, ==, 3);
}

static void
test_rounding (void)
{
  g_autoptr (SlImportReport) report = sl_import_report_new ();
  g_autoptr (SlSystem) system =
      import ("Task,BCET (ns),WCET (ns),Period (ns),Jitter (ns),Deadline (ns)\na,1.9,2.1,10.9,0.1,9.9\n",
              NULL, report);
  g_autoptr (SlSystem) scaled = import ("Task,WCET,Period\na,0.25,3\n", NULL, NULL);
  const SlGraph *graph = graph_named (system, "a");

  g_assert_cmpint (task_named (system, "a", "a")->bcet, ==, 1);
  g_assert_cmpint (task_named (system, "a", "a")->wcet, ==, 3);
  g_assert_cmpint (graph->period, ==, 10);
  g_assert_cmpint (graph->jitter, ==, 1);
  g_assert_cmpint (graph->deadline, ==, 9);
  g_assert_true (graph->sporadic);
  assert_said (report->notes, "*rounded up*");
  g_assert_cmpint (scaled->unit, ==, SL_UNIT_TICKS);
  g_assert_cmpint (graph_named (scaled, "a")->period, ==, 300);
}

static void
test_refusals (void)
{
  static const struct
  {
    const char *text;
    SlError code;
    const char *message;
  } cases[] = {
    { "Task,WCET,Period\na,0,5,10\n", SL_ERROR_INVALID, "f:2: *more cells*" },
    { "Task,WCET,Period\na,1,10\n\nb,-1,10\n", SL_ERROR_INVALID, "f:4: “-1” under “WCET”*" },
    { "Task,WCET,Period,Jitter\na,1,10,-\nb,1,10,?\n", SL_ERROR_INVALID, "f:3: *“Jitter”*" },
    { "Task,WCET,Period\na,,10\n", SL_ERROR_INVALID, "f:2: *no WCET*" },
    { "Task,WCET,Period\na,1,0\n", SL_ERROR_INVALID, "f:2: *above 0*" },
    { "Task,WCET,Period\na,1,1e19\n", SL_ERROR_INVALID, "f:2: *64 bits*" },
    { "Task,BCET,WCET,Period\na,2,1,9\n", SL_ERROR_INVALID, "f:2: *BCET*" },
    { "Task,WCET,WCET,Period\na,2,1,9\n", SL_ERROR_INVALID, "f:1: Two columns*" },
    { "Task,WCET,Period\n\"a,1,10\nb,1,10\n", SL_ERROR_INVALID, "f:2: *quotation*" },
    { "Task,WCET,Period,After\na,1,9,b\nb,1,9,a\n", SL_ERROR_INVALID, "f:3: *cycle*" },
    { "Task,WCET,Period,After\na,1,9,\nb,1,8,a\n", SL_ERROR_INVALID, "f:3: *different periods*" },
    { "Task,WCET,Period,After\na,1,9,z\n", SL_ERROR_INVALID, "f:2: *“z”*" },
    { "Task,WCET (cycles),Period (ms)\na,1,9\n", SL_ERROR_INVALID, "f:1: Ticks*" },
    { "Task;WCET;Period\na;1;1.250\n", SL_ERROR_NEEDS_INPUT, "f:2: “1.250”*" },
    { "a,1,10\nb,2,20\n", SL_ERROR_NEEDS_INPUT, "f:1: No row names*" },
    { "Task,WCET,Period,Suspension\na,1,9,\nb,1,9,2\n", SL_ERROR_LOSSY, "f:3: *“Suspension”*" },
    { "Task,WCET,Period,Policy\na,1,9,RR\n", SL_ERROR_LOSSY, "f:2: *“RR”*" },
    { "PK\3\4 a workbook", SL_ERROR_INVALID, "f:1: *ZIP archive*" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_refused (cases[i].text, NULL, cases[i].code, cases[i].message);
}

static void
test_never_optimistic (void)
{
  g_autoptr (SlSystem) misspelt = import ("Task,WCET,Period,Jiter,Blocking\nSum,1,9,4,2\n", NULL, NULL);
  g_autoptr (SlSystem) lossy =
      import ("Task,WCET,Period,Overhead\na,1,9,2\n", &(SlImportOptions){ .lossy = TRUE }, NULL);
  g_autoptr (SlSystem) mixed =
      import ("Task,WCET,Period,Preemptive\na,1,10,yes\nb,3,20,no\nc,9,50,yes\n", NULL, NULL);

  g_assert_cmpint (bound_of (misspelt, "Sum"), ==, 7);
  assert_said (lossy->omissions, "f:2: *Overhead*");
  g_assert_cmpint (bound_of (mixed, "a"), ==, 4);
}

static void
test_answers (void)
{
  static const SlColumn columns[] = { SL_COLUMN_TASK, SL_COLUMN_PERIOD, SL_COLUMN_IGNORED, SL_COLUMN_WCET };
  SlImportOptions options = {
    .columns = columns, .n_columns = 4, .decimal_mark = ',', .has_unit = TRUE, .unit = SL_UNIT_MS
  };
  g_autoptr (SlSystem) system = import ("a\t1.250\t7\t2\n", &options, NULL);
  g_autofree char *text = read_sample ("table/frames.csv");
  g_autoptr (SlSystem) frames = import (text, NULL, NULL);

  g_assert_cmpint (system->unit, ==, SL_UNIT_MS);
  g_assert_cmpint (graph_named (system, "a")->period, ==, 1250);
  g_assert_cmpint (task_named (system, "a", "a")->wcet, ==, 2);
  /* 135 and 160 bits of 4 µs. */
  g_assert_cmpint (task_named (frames, "Speed", "Speed")->wcet, ==, 540);
  g_assert_cmpint (bound_of (frames, "Speed"), ==, 540 + 640);
}

static void
test_paste (void)
{
  g_autoptr (SlSystem) system = import ("Task,PE,WCET (ms),Period (ms)\na,x,1,10\n", NULL, NULL);
  g_autoptr (SlSystem) before = sl_system_copy (system);
  SlId id = task_named (system, "a", "a")->id;
  g_autoptr (GArray) tasks = NULL;
  g_autoptr (GError) error = NULL;

  g_assert_null (sl_import_paste (system, "Task\tWCET\tPeriod\nb\t1\t5\nc\tmuch\t5\n", NULL, NULL, &error));
  g_assert_error (error, SL_ERROR, SL_ERROR_INVALID);
  g_assert_true (sl_system_equal (system, before));

  tasks = sl_import_paste (system, "Task\tWCET\tAfter\na\t2,5\t\nb\t1\ta\n", NULL, NULL, NULL);
  g_assert_cmpuint (tasks->len, ==, 2);
  g_assert_cmpuint (g_array_index (tasks, SlId, 0), ==, id);
  g_assert_cmpint (system->unit, ==, SL_UNIT_US);
  g_assert_cmpint (graph_named (system, "a")->period, ==, 10000);
  g_assert_cmpint (bound_of (system, "a"), ==, 3500);
}

static void
assert_round_trip (const SlSystem *system)
{
  g_autofree char *csv = sl_csv_write (system, NULL);
  g_autoptr (SlImportReport) report = sl_import_report_new ();
  g_autoptr (SlSystem) again = import (csv, NULL, report);

  assert_same (again, system);
  g_assert_cmpuint (again->assumptions->len, ==, system->assumptions->len);
  g_assert_cmpstr (again->name, ==, system->name);
  g_assert_cmpuint (report->notes->len, ==, 0);
}

static void
test_round_trip (void)
{
  g_autofree char *text = read_sample ("xml/everything.xml");
  g_autoptr (SlSystem) system = import (text, NULL, NULL);
  g_autofree char *csv = sl_csv_write (system, NULL);

  g_assert_null (strstr (csv, ",=Motor"));
  assert_round_trip (system);

  sl_system_add_graph (system, "Empty", 7)->description = g_strdup ("Two\nlines");
  sl_system_add_task (system, sl_system_add_graph (system, "Total", 9), "Unmapped");
  g_ptr_array_add (system->omissions, g_strdup ("A lock, left out."));
  assert_round_trip (system);
}

static void
forget_position (const SlSchemaPlace *place, gpointer data)
{
  if (place->row->type == SL_ROW_POSITION)
    *(SlPosition *) place->field = (SlPosition){ 0 };
}

static void
test_round_trip_of_format_2 (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/formats/format-2.xml");

  g_assert_cmpuint (sl_system_features (system), ==, (1U << SL_N_FEATURES) - 1);
  sl_schema_walk (system, 0, forget_position, NULL);
  while (system->figures->len > 0)
    sl_system_remove (system, ((SlFigure *) system->figures->pdata[0])->id);
  while (system->notes->len > 0)
    sl_system_remove (system, ((SlNote *) system->notes->pdata[0])->id);
  g_array_set_size (system->comments, 0);
  g_clear_pointer (&system->author, g_free);
  g_clear_pointer (&system->revision, g_free);
  assert_round_trip (system);
}

static void
test_long_chain (void)
{
  g_autoptr (GString) text = g_string_new ("Task,WCET,Period,After\nt0,1,1000000,\n");
  g_autoptr (SlSystem) system = NULL;

  for (int i = 1; i < 20000; i++)
    g_string_append_printf (text, "t%d,1,,t%d\n", i, i - 1);
  system = import (text->str, NULL, NULL);
  g_assert_cmpuint (graph_named (system, "t0")->edges->len, ==, 19999);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/table/sample", test_sample);
  g_test_add_func ("/table/spellings", test_spellings);
  g_test_add_func ("/table/task-named-sum", test_task_named_sum);
  g_test_add_func ("/table/encodings", test_encodings);
  g_test_add_func ("/table/direction", test_direction);
  g_test_add_func ("/table/rounding", test_rounding);
  g_test_add_func ("/table/refusals", test_refusals);
  g_test_add_func ("/table/never-optimistic", test_never_optimistic);
  g_test_add_func ("/table/answers", test_answers);
  g_test_add_func ("/table/paste", test_paste);
  g_test_add_func ("/table/round-trip", test_round_trip);
  g_test_add_func ("/table/long-chain", test_long_chain);
  g_test_add_func ("/table/round-trip-of-format-2", test_round_trip_of_format_2);
  return g_test_run ();
}
