/* MAST models: reading and writing. */
#include <string.h>

#include "model/sl-feature.h"
#include "sl-import-test.h"

static const SlSection *
section_of (const SlTask *task, guint index)
{
  g_assert_cmpuint (index, <, task->sections->len);
  return &g_array_index (task->sections, SlSection, index);
}

static void
test_overheads (void)
{
  g_autofree char *text = read_sample ("mast/older.txt");
  g_autoptr (SlSystem) system = import (text, NULL, NULL);
  const SlTask *steer = task_named (system, "Steering", "Steer"),
               *timer = task_named (system, "Steering", "Timer");

  /* In hundredths: 5, and two switches of 0.5, which the timer does not have. */
  g_assert_cmpint (steer->wcet, ==, 500 + 100);
  g_assert_cmpint (timer->wcet, ==, 25);
  g_assert_true (timer->interrupt);
  g_assert_cmpint (graph_named (system, "Steering")->deadline, ==, 2000);
  g_assert_cmpint (task_named (system, "Planning", "Plan")->wcet, ==, 700 + 100);
  g_assert_cmpint (section_of (task_named (system, "Planning", "Plan"), 0)->length, ==, 300);
  /* Three packets, at twice the speed. */
  g_assert_cmpint (task_named (system, "Planning", "Report")->wcet, ==, (1000 + 300) / 2);
  g_assert_true (graph_named (system, "Planning")->sporadic);
  g_assert_true (sl_system_find_pe (system, "Line")->bus);
  g_assert_true (sl_policy_preempts (sl_system_find_pe (system, "Line")->policy));
}

static void
test_inheritance (void)
{
  g_autofree char *sample = read_sample ("mast/older.txt");
  g_autofree char *text = replace (sample, "Immediate_Ceiling_Resource", "Priority_Inheritance_Resource");
  g_autoptr (SlSystem) system = import (text, NULL, NULL);

  /* Waiting for the lock costs two more switches. */
  g_assert_cmpint (task_named (system, "Steering", "Steer")->wcet, ==, 500 + 100 + 100);
  g_assert_cmpint (sl_system_find_resource (system, "Pose")->protocol, ==, SL_PROTOCOL_INHERITANCE);
}

static void
test_flows (void)
{
  g_autofree char *text = read_sample ("mast/newer.txt");
  g_autoptr (SlSystem) system = import (text, NULL, NULL);
  const SlGraph *diamond = graph_named (system, "diamond"), *merged = graph_named (system, "merged (p)");

  g_assert_cmpuint (diamond->tasks->len, ==, 5);
  g_assert_cmpuint (diamond->edges->len, ==, 5);
  g_assert_cmpint (diamond->jitter, ==, 7 + 10);
  g_assert_cmpint (diamond->deadline, ==, 300);
  g_assert_cmpint (task_named (system, "diamond", "frame")->wcet, ==, 64 / 8);
  g_assert_cmpint (task_named (system, "diamond", "frame")->blocking, ==, 2);
  g_assert_cmpint (task_named (system, "diamond", "frame")->bcet, ==, 16 / 8);
  g_assert_cmpint (task_named (system, "diamond", "Wait for poller polling")->wcet, ==, 30);
  g_assert_cmpint (graph_named (system, "cpu ticker")->period, ==, 10);
  g_assert_cmpint (graph_named (system, "poller polling")->period, ==, 30);
  g_assert_cmpint (graph_named (system, "merged (b) 2")->period, ==, 900);
  g_assert_cmpint (
      merged->jitter + (merged->edges->len ? ((SlEdge *) merged->edges->pdata[0])->max_delay : 0), ==, 20);
}

static void
test_refusals (void)
{
  static const struct
  {
    const char *sample, *old, *new_text;
    SlError code;
    const char *message;
  } cases[] = {
    { "mast/newer.txt", "Max_Jitter", "Max_Jiter", SL_ERROR_INVALID, "f:20: *“Max_Jiter”*" },
    { "mast/newer.txt", "(Type => Fixed_Priority)", "(Type => EDF)", SL_ERROR_LOSSY,
      "*fixed priority under an EDF*" },
    { "mast/newer.txt", "Throughput => 8.0", "Worst_Context_Switch => 3, Throughput => 8.0", SL_ERROR_INVALID,
      "f:4: *no attribute “worst_context_switch”*" },
    { "mast/newer.txt", "Throughput => 8.0", "List_Of_Drivers => ((Type => Packet_Driver)), Throughput => 8",
      SL_ERROR_LOSSY, "f:4: *Packet_Driver*" },
    { "mast/newer.txt", "Throughput => 8.0,", "", SL_ERROR_INVALID, "f:18: *Throughput*" },
    { "mast/newer.txt", "Concentrator", "Barrier", SL_ERROR_LOSSY, "*Barrier*different external*" },
    { "mast/newer.txt", "(l2, r2)", "(l2, z)", SL_ERROR_INVALID, "f:26: *cycle*" },
    { "mast/older.txt", "Operation => Report", "Operation => Put", SL_ERROR_LOSSY,
      "f:13: *“Pose” is used on several PEs*" },
    { "mast/older.txt", "(Put, Get, Put)", "(Put, Plan)", SL_ERROR_INVALID, "f:17: *contains itself*" },
    { "mast/older.txt", "1.0E+1", "1.0E+100", SL_ERROR_INVALID, "f:18: *for ever*" },
    { "mast/older.txt", "Server => Wire", "Server => Wore", SL_ERROR_INVALID, "f:30: *“Wore”*" },
    { "mast/older.txt", "Name => Pose);", "Name => Pose;", SL_ERROR_INVALID, "f:13: *“)”*" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *sample = read_sample (cases[i].sample);
      g_autofree char *text = replace (sample, cases[i].old, cases[i].new_text);

      assert_refused (text, NULL, cases[i].code, cases[i].message);
    }
}

static void
test_given_gap (void)
{
  g_autofree char *sample = read_sample ("mast/older.txt");
  g_autofree char *text = replace (sample, "Sporadic, Name => Order, Min_", "Unbounded, Name => Order, Avg_");
  g_autoptr (SlSystem) system =
      import (text, &(SlImportOptions){ .min_gap = "0.12 s", .has_unit = TRUE, .unit = SL_UNIT_MS }, NULL);

  g_assert_cmpint (system->unit, ==, SL_UNIT_US);
  g_assert_cmpint (graph_named (system, "Planning")->period, ==, 120000);
  g_assert_cmpuint (system->omissions->len, ==, 0);
}

static void
assert_round_trip (const SlSystem *system)
{
  g_autofree char *text = sl_mast_write (system, NULL);
  g_autoptr (SlSystem) again = import (text, NULL, NULL);
  g_autoptr (SlResult) before = sl_test_analyze (system, "holistic"),
                       after = sl_test_analyze (again, "holistic");

  g_assert_cmpint (after->snapshot->n_tasks, ==, before->snapshot->n_tasks);
  for (guint g = 0; g < system->graphs->len; g++)
    {
      g_assert_cmpint (after->graphs[g].wcrt, ==, before->graphs[g].wcrt);
      g_assert_cmpuint (((SlGraph *) again->graphs->pdata[g])->edges->len, ==,
                        ((SlGraph *) system->graphs->pdata[g])->edges->len);
    }
}

static void
test_round_trip (void)
{
  static const char *const paths[] = { "tests/import/samples/xml/everything.xml",
                                       "tests/cases/known-diamond.xml", "tests/cases/known-blocking.xml",
                                       "tests/cases/paper-base.xml",
                                       "tests/import/samples/xml/controller.xml" };

  for (guint i = 0; i < G_N_ELEMENTS (paths); i++)
    {
      g_autoptr (SlSystem) system = sl_test_load (paths[i]);

      assert_round_trip (system);
    }
}

static void
test_export_refusals (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/formats/format-2.xml");
  g_autoptr (GError) error = NULL;
  g_autofree char *names = sl_features_describe (SL_FEATURE_SPIN);

  g_assert_null (sl_mast_write (system, &error));
  g_assert_nonnull (strstr (error->message, names));
  g_assert_nonnull (strstr (error->message, "slots"));
}

static void
test_burst_limit (void)
{
  g_autofree char *text = read_sample ("mast/newer.txt");
  g_autofree char *most = replace (text, "Max_Arrivals => 2", "Max_Arrivals => 1000");
  g_autofree char *more = replace (text, "Max_Arrivals => 2", "Max_Arrivals => 330368");
  const SlImportOptions options = { .lossy = TRUE };
  g_autoptr (SlSystem) system = import (most, &options, NULL);

  g_assert_cmpuint (system->graphs->len, >, 1000);
  assert_refused (more, &options, SL_ERROR_LIMIT, "f:34: Max_Arrivals is above the limit of 1000 *");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/mast/overheads", test_overheads);
  g_test_add_func ("/mast/inheritance", test_inheritance);
  g_test_add_func ("/mast/flows", test_flows);
  g_test_add_func ("/mast/export-refusals", test_export_refusals);
  g_test_add_func ("/mast/refusals", test_refusals);
  g_test_add_func ("/mast/given-gap", test_given_gap);
  g_test_add_func ("/mast/round-trip", test_round_trip);
  g_test_add_func ("/mast/burst-limit", test_burst_limit);
  return g_test_run ();
}
