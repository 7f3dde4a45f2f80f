/* The checker's own reader understands a file as the model does. */
#include <string.h>

#include "formats/sl-xml.h"
#include "sl-checking.h"
#include "sl-sketch.h"
#include "sl-test.h"

#define SAME(a, b) g_assert_cmpint ((gint64) (a), ==, b)

static SlCheck *
read_text (const char *xml)
{
  SlCheck *check = sl_check_new ();

  if (sl_check_read (check, xml, strlen (xml)))
    sl_check_derive (check);
  return check;
}

static void
compare_task (const SlCheckTask *ours, const SlSnapshot *snapshot, int t)
{
  const SlSnapshotTask *theirs = &snapshot->tasks[t];

  SAME (ours->bcet, theirs->bcet);
  SAME (ours->cost, sl_snapshot_cost (snapshot, t));
  SAME (ours->due, sl_snapshot_due (snapshot, t));
  SAME (ours->priority, theirs->priority);
  SAME (ours->level, theirs->level);
  SAME (ours->threshold, theirs->threshold);
  SAME (ours->segment_ceiling, theirs->segment_ceiling);
  SAME (ours->n_inputs, theirs->n_predecessors);
  SAME (ours->n_sections, theirs->n_sections);
  for (int i = 0; i < ours->n_inputs; i++)
    SAME (ours->inputs[i].max_delay, theirs->delays[i].max_delay);
  for (int i = 0; i < ours->n_sections; i++)
    SAME (ours->sections[i].ceiling, theirs->sections[i].ceiling);
}

static void
compare (const char *xml)
{
  g_autoptr (SlSystem) system = sl_test_parse (xml);
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (SlCheck) check = read_text (xml);

  g_assert_cmpstr (check->fault, ==, NULL);
  SAME (check->n_tasks, snapshot->n_tasks);
  for (int t = 0; t < check->n_tasks; t++)
    compare_task (&check->tasks[t], snapshot, t);
  for (int g = 0; g < check->n_graphs; g++)
    SAME (check->graphs[g].period, snapshot->graphs[g].period);
  for (int p = 0; p < check->n_pes; p++)
    {
      SAME (check->pes[p].arbitration, snapshot->pes[p].arbitration);
      SAME (check->pes[p].n_slots, snapshot->pes[p].n_slots);
      g_assert_cmpmem (check->pes[p].tasks, check->pes[p].n_tasks * sizeof (int), snapshot->pes[p].tasks,
                       snapshot->pes[p].n_tasks * sizeof (int));
      for (int i = 0; i < check->pes[p].n_slots; i++)
        SAME (check->pes[p].slots[i].length, snapshot->pes[p].slots[i].length);
    }
}

static void
test_random_systems (void)
{
  for (guint64 seed = 1; seed <= 300; seed++)
    {
      SlSketch sketch = sl_sketch_random_with (seed, SL_SKETCH_ANY, SL_SKETCH_ALL_FEATURES);
      g_autoptr (SlSystem) system = sl_sketch_to_system (&sketch, seed, NULL);
      g_autofree char *xml = sl_xml_write (system);

      compare (xml);
    }
}

static void
test_frames (void)
{
  static const char *const frames[] = { "standard", "extended", "fd", "fd-extended" };
  static const char *const buses[] = { "bitrate='500000'", "bitrate='83333' data-bitrate='3000000'" };

  for (int i = 0; i < 16; i++)
    for (int payload = 0; payload <= (i % 4 < 2 ? 8 : 64); payload++)
      {
        g_autofree char *xml = g_strdup_printf (
            "<system format='2' unit='ns'><platform><pe name='b' kind='bus' %s/></platform><graph name='g' "
            "period='1s'>"
            "<task name='t' pe='b' id='0x7ff' frame='%s' payload='%d' brs='%s'/></graph></system>",
            buses[i / 4 % 2], frames[i % 4], payload, i < 8 ? "true" : "false");

        compare (xml);
      }
}

#define WITH_PERIOD                                                                                          \
  "<system format='1' unit='us'><graph name='g' %s><task name='t' pe=' p' priority='+1' wcet='1'/>"          \
  "</graph><platform><pe name='p' scheduling='Non-Preemptive '/></platform></system>"

static void
test_spellings (void)
{
  static const char *const good[] = { "period='2.5ms'", "period=' 2,5 ms '", "period='2500 µs'",
                                      "period='25e2'", "period='.25s'" };
  static const char *const bad[] = { "period='1,000'",        "period='1500ns'", "period='5 ticks'",
                                     "period='-1'",           "period='1e30'",   "period='9' jiter='1'",
                                     "period='9' offset='1'", "period='0'",      "" };

  for (gsize i = 0; i < G_N_ELEMENTS (good); i++)
    {
      g_autofree char *xml = g_strdup_printf (WITH_PERIOD, good[i]);

      compare (xml);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++)
    {
      g_autofree char *xml = g_strdup_printf (WITH_PERIOD, bad[i]);
      g_autoptr (SlCheck) check = read_text (xml);

      g_assert_nonnull (check->fault);
    }
}

static void
test_fixture (void)
{
  g_autofree char *path = sl_test_path ("tests/formats/format-2.xml"), *xml = NULL;

  g_assert_true (g_file_get_contents (path, &xml, NULL, NULL));
  compare (xml);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/reader/fixture", test_fixture);
  g_test_add_func ("/reader/random-systems", test_random_systems);
  g_test_add_func ("/reader/frames", test_frames);
  g_test_add_func ("/reader/spellings", test_spellings);
  return g_test_run ();
}
