/* The comparison with an earlier file. */
#include "analysis/baseline/sl-baseline.h"
#include "model/sl-edit.h"
#include "sl-chart-test.h"

static char *
list_changes (const SlSystem *before, const SlSystem *after)
{
  g_autoptr (GPtrArray) changes = sl_baseline_list_changes (before, after);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < changes->len; i++)
    {
      const SlChange *change = changes->pdata[i];

      g_string_append_printf (text, "%s%s: %s", i > 0 ? "; " : "", change->subject, change->property);
      if (change->before != NULL)
        g_string_append_printf (text, " %s > %s", change->before, change->after);
    }
  return g_string_free (text, FALSE);
}

static char *
list_moves (const SlSystem *before, const SlSystem *after)
{
  g_autoptr (SlResult) old_result = sl_test_analyze (before, NULL);
  g_autoptr (SlResult) result = sl_test_analyze (after, NULL);
  g_autoptr (GPtrArray) moves = sl_baseline_list_moves (old_result, result);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < moves->len; i++)
    g_string_append_printf (text, "%s: %s; ", ((SlMove *) moves->pdata[i])->name,
                            ((SlMove *) moves->pdata[i])->difference);
  return g_string_free (text, FALSE);
}

static void
test_changes (void)
{
  static const char *const cases[][3] = {
    { "wcet='40'", "wcet='45'", "Task Read (Brake): WCET 40 µs > 45 µs" },
    { "bcet='20'", "bcet='21' deadline='1ms'",
      "Task Read (Brake): BCET 20 µs > 21 µs; Task Read (Brake): Deadline none > 1 ms" },
    { "pe='CPU' priority='9'", "pe='CAN' priority='8'",
      "Task Tick (Clock): Runs on CPU > CAN; Task Tick (Clock): Priority 9 > 8" },
    { "jitter='10'", "activation='sporadic'",
      "Graph Brake: Activation Periodic > Sporadic; Graph Brake: Jitter 10 µs > 0 µs" },
    { "'Clock' period='1000'", "'Clock' period='500'",
      "Graph Clock: Period 1 ms > 500 µs; Graph Clock: Deadline 1 ms > 500 µs" },
    { "<pe name='CPU'", "<pe name='CPU' scheduling='non-preemptive'",
      "Processor CPU: Scheduling Preemptive > Non-preemptive" },
    { "</platform>", "<link from='CPU' to='CAN'/></platform>", "Link CPU – CAN: Added" },
    { "from='Read' to='Log'", "from='Send' to='Log'",
      "Edge Send → Log (Brake): Added; Edge Read → Log (Brake): Removed" },
    { "name='Lights'", "name='Lamps'", "Graph Lamps: Added; Graph Lights: Removed" },
    { "name='Tick'", "name='Tock'", "Task Tock (Clock): Added; Task Tick (Clock): Removed" },
    { "name='Tick'", "name='Tick' x='5' y='5'", "" },
    { "'Clock' period='1000'", "'Clock' period='1000' deadline='1000'", "" },
  };
  g_autoptr (SlSystem) before = sl_test_parse (chart_sample);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SlSystem) after = chart_new_variant (cases[i][0], cases[i][1]);
      g_autofree char *changes = list_changes (before, after);

      g_assert_cmpstr (changes, ==, cases[i][2]);
    }
}

static void
test_moves (void)
{
  static const char *const cases[][3] = {
    { "wcet='15'", "wcet='18'", "Clock: +3 µs (+20.0 %); Tick (Clock): +3 µs (+20.0 %); Lights: unchanged" },
    { "wcet='50'", "wcet='30'", "Send (Brake): −20 µs (−13.8 %)" },
    { "wcet='15'", "wcet='1500'", "Brake: bound lost" },
    { "name='Lights'", "name='Lamps'", "Brake: unchanged; Clock: unchanged; Lamps: new; Lights: removed" },
  };
  g_autoptr (SlSystem) before = sl_test_parse (chart_sample);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SlSystem) after = chart_new_variant (cases[i][0], cases[i][1]);
      g_autofree char *moves = list_moves (before, after);

      sl_assert_contains (moves, cases[i][2]);
    }
}

static void
test_units (void)
{
  g_autoptr (SlSystem) before = sl_test_parse (chart_sample);
  g_autoptr (SlSystem) converted = sl_test_parse (chart_sample);
  g_autoptr (SlSystem) relabelled = chart_new_variant ("unit='us'", "unit='ms'");
  g_autofree char *changes = NULL;
  g_autofree char *moves = NULL;
  g_autofree char *slower = list_changes (before, relabelled);

  g_assert_true (sl_edit_set_unit (converted, SL_UNIT_NS, NULL));
  changes = list_changes (before, converted);
  moves = list_moves (before, converted);
  g_assert_cmpstr (changes, ==, "System: Unit µs > ns");
  sl_assert_contains (moves, "Clock: unchanged");
  sl_assert_contains (slower, "Task Read (Brake): WCET 40 µs > 40 ms");
}

static void
test_format_2 (void)
{
  g_autoptr (SlSystem) before = sl_test_load ("tests/formats/format-2.xml");
  g_autoptr (SlSystem) after = sl_system_copy (before);
  SlChain *chain = after->chains->pdata[0];
  SlTask *last = sl_system_get_task (after, g_array_index (chain->steps, SlId, chain->steps->len - 1));
  g_autofree char *changes = NULL, *moves = NULL;

  chain->limits[SL_LATENCY_AGE] = SL_TIME_NONE;
  sl_system_get_graph (after, last->graph)->period *= 2;
  sl_system_add_clock (after, "Other");
  changes = list_changes (before, after);
  moves = list_moves (before, after);
  sl_assert_contains (changes, "Clock Other: Added");
  sl_assert_contains (changes, "Chain Torque to check: Greatest age 40 ms > none");
  sl_assert_contains (moves, "Torque to check, reaction time: +");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/baseline/changes", test_changes);
  g_test_add_func ("/baseline/moves", test_moves);
  g_test_add_func ("/baseline/units", test_units);
  g_test_add_func ("/baseline/format-2", test_format_2);
  return g_test_run ();
}
