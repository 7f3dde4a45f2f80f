/* The schedule diagram shows what the simulator did, where it did it. */
#include <math.h>

#include "drawing/charts/sl-timeline.h"
#include "drawing/charts/sl-charts.h"
#include "sl-chart-test.h"

/* Bars that would be thinner are widened about their middle. */
#define LEAST_BAR 2

typedef struct
{
  SlSystem *system;
  SlResult *result;
  SlSchedule *schedule;
  SlViewInput input;
} Fixture;

/* Read runs from 110 to 120 and, after Tick, from 135 to 165. Send is then blocked by State until 210
 * and runs to 240, and Apply runs to 260. */
static void
set_up (Fixture *fixture, gconstpointer data)
{
  g_autoptr (SlScenario) scenario = sl_scenario_new ();

  fixture->system = sl_test_parse (chart_sample);
  fixture->result = sl_test_analyze (fixture->system, NULL);
  sl_scenario_add (scenario, fixture->result->snapshot, 0, 100, 10);
  sl_scenario_add (scenario, fixture->result->snapshot, 1, 120, 0);
  sl_scenario_add (scenario, fixture->result->snapshot, 2, 160, 0);
  fixture->schedule = sl_schedule_new (fixture->result->snapshot, scenario, NULL);
  fixture->input = (SlViewInput){ fixture->system,
                                  sl_theme_get (SL_STYLE_LIGHT),
                                  fixture->result,
                                  .only_graph = fixture->result->snapshot->graphs[0].id,
                                  .schedule = fixture->schedule,
                                  .from = 100,
                                  .to = 300 };
}

static void
tear_down (Fixture *fixture, gconstpointer data)
{
  sl_schedule_unref (fixture->schedule);
  sl_result_unref (fixture->result);
  sl_system_free (fixture->system);
}

static double
time_at (const SlScene *scene, const SlViewInput *input, double x)
{
  SlRect plot = sl_scene_find (scene, SL_ROLE_PLOT, input->only_graph)->rect;

  return (double) input->from + (x - plot.x) / plot.width * (double) (input->to - input->from);
}

/* The task's bars or waits, read back through the axis, like "110-120 135-165". */
static void
assert_spans (const SlScene *scene, const Fixture *fixture, SlRole role, const char *name,
              const char *expected)
{
  g_autoptr (GPtrArray) regions = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (role));
  g_autoptr (GString) spans = g_string_new (NULL);

  for (guint i = 0; i < regions->len; i++)
    {
      const SlRegion *region = regions->pdata[i];

      if (region->id == chart_find_task (fixture->system, name) && region->detail >= 0)
        g_string_append_printf (spans, "%s%.5g-%.5g", spans->len > 0 ? " " : "",
                                time_at (scene, &fixture->input, region->rect.x),
                                time_at (scene, &fixture->input, sl_rect_right (region->rect)));
    }
  g_assert_cmpstr (spans->str, ==, expected);
}

static void
test_known (Fixture *fixture, gconstpointer data)
{
  g_autoptr (SlScene) scene = sl_schedule_view_build (&fixture->input);
  g_autofree char *text = chart_read (scene);
  SlId send = chart_find_task (fixture->system, "Send");

  assert_spans (scene, fixture, SL_ROLE_JOB, "Read", "110-120 135-165");
  assert_spans (scene, fixture, SL_ROLE_JOB, "Tick", "120-135");
  assert_spans (scene, fixture, SL_ROLE_JOB, "Log", "165-170");
  /* Send's release, at 165, must not break this bar. */
  assert_spans (scene, fixture, SL_ROLE_JOB, "State", "160-210");
  assert_spans (scene, fixture, SL_ROLE_JOB, "Send", "210-240");
  assert_spans (scene, fixture, SL_ROLE_JOB, "Apply", "240-260");
  assert_spans (scene, fixture, SL_ROLE_TASK, "Read", "120-135");
  assert_spans (scene, fixture, SL_ROLE_TASK, "Send", "165-210");
  g_assert_cmpstr (sl_scene_find (scene, SL_ROLE_TASK, send)->tooltip, ==,
                   "Send is blocked for 45 µs by State (Lights)");
  g_assert_cmpstr (sl_scene_find (scene, SL_ROLE_JOB, send)->tooltip, ==,
                   "Send (Brake)\nReleased at 65 µs\nStarts at 110 µs\nFinishes at 140 µs\nRuns for 30 µs\n"
                   "Waits for 45 µs\nOn the critical path");
  sl_assert_contains (text, "It takes 160 µs");
  sl_assert_contains (text, "Deadline 300 µs →");
  sl_assert_contains (text, "Bound ");
}

static void
test_kinds (Fixture *fixture, gconstpointer data)
{
  static const SlJobKind expected[] = { SL_JOB_CRITICAL, SL_JOB_CRITICAL, SL_JOB_CRITICAL,
                                        SL_JOB_OWN,      SL_JOB_PREEMPTS, SL_JOB_BLOCKS };
  g_autoptr (SlTimeline) timeline = sl_timeline_new (fixture->schedule, 0);
  SlTimeFrame frame = sl_timeline_get_frame (timeline, 180);

  g_assert_cmpmem (timeline->kinds, timeline->n_jobs * sizeof (SlJobKind), expected, sizeof expected);
  g_assert_cmpint (frame.origin, ==, 100);
  g_assert_cmpint (frame.from, <=, 100);
  g_assert_cmpint (frame.to, >=, 400);
}

static void
test_range (Fixture *fixture, gconstpointer data)
{
  g_autoptr (SlScene) scene = NULL;

  fixture->input.from = 150;
  fixture->input.to = 220;
  scene = sl_schedule_view_build (&fixture->input);
  assert_spans (scene, fixture, SL_ROLE_JOB, "Read", "150-165");
  assert_spans (scene, fixture, SL_ROLE_JOB, "Send", "210-220");
  assert_spans (scene, fixture, SL_ROLE_JOB, "Tick", "");
  assert_spans (scene, fixture, SL_ROLE_JOB, "Apply", "");
}

static double
bar_y (const SlScene *scene, const Fixture *fixture, const char *name)
{
  return sl_scene_find (scene, SL_ROLE_JOB, chart_find_task (fixture->system, name))->rect.y;
}

static void
test_lanes (Fixture *fixture, gconstpointer data)
{
  g_autoptr (GArray) cpu = g_array_new (FALSE, FALSE, sizeof (SlId));
  g_autoptr (SlScene) collapsed = sl_schedule_view_build (&fixture->input);
  g_autoptr (SlScene) expanded = NULL;

  g_assert_cmpfloat (bar_y (collapsed, fixture, "Read"), ==, bar_y (collapsed, fixture, "Tick"));
  g_assert_cmpfloat (bar_y (collapsed, fixture, "Read"), <, bar_y (collapsed, fixture, "Send"));

  g_array_append_val (cpu, sl_system_find_pe (fixture->system, "CPU")->id);
  fixture->input.lanes = fixture->input.expanded = cpu;
  expanded = sl_schedule_view_build (&fixture->input);
  g_assert_cmpfloat (bar_y (expanded, fixture, "Tick"), <, bar_y (expanded, fixture, "Apply"));
  g_assert_cmpfloat (bar_y (expanded, fixture, "Apply"), <, bar_y (expanded, fixture, "Read"));
  assert_spans (expanded, fixture, SL_ROLE_JOB, "Read", "110-120 135-165");
  assert_spans (expanded, fixture, SL_ROLE_TASK, "Read", "120-135");
  assert_spans (expanded, fixture, SL_ROLE_JOB, "Send", "");
}

static gboolean
has_bar (const GPtrArray *bars, int job, double x, double width)
{
  for (guint i = 0; i < bars->len; i++)
    {
      const SlRegion *bar = bars->pdata[i];

      if (bar->detail == job && fabs (bar->rect.x - x) < 0.01 && fabs (bar->rect.width - width) < 0.01)
        return TRUE;
    }
  return FALSE;
}

/* Every slice that can be seen has its bar in its PE's lane, and there are no others. */
static void
check_bars (const SlSchedule *schedule, SlViewInput input)
{
  const SlSnapshot *snapshot = schedule->snapshot;
  g_autoptr (SlScene) scene = sl_schedule_view_build (&input);
  g_autoptr (GPtrArray) bars = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (SL_ROLE_JOB));
  SlRect plot = sl_scene_find (scene, SL_ROLE_PLOT, input.only_graph)->rect;
  double scale = plot.width / (double) (input.to - input.from);
  guint n_wide = 0;

  for (guint i = 0; i < schedule->slices->len; i++)
    {
      const SlSlice *slice = &g_array_index (schedule->slices, SlSlice, i);
      int pe = snapshot->tasks[g_array_index (schedule->jobs, SlJob, slice->job).task].pe;
      SlTime from = MAX (slice->from, input.from);
      double width = (double) (MIN (slice->to, input.to) - from) * scale;

      if (width <= LEAST_BAR + 0.01 || sl_scene_find (scene, SL_ROLE_LANE, snapshot->pes[pe].id) == NULL)
        continue;
      g_assert_true (has_bar (bars, slice->job, plot.x + (double) (from - input.from) * scale, width));
      n_wide++;
    }
  g_assert_cmpuint (bars->len, >, 0);
  for (guint i = 0; i < bars->len; i++)
    {
      const SlRegion *bar = bars->pdata[i];
      SlRect lane = sl_scene_find (scene, SL_ROLE_LANE, sl_system_get_task (input.system, bar->id)->pe)->rect;

      g_assert_cmpfloat (bar->rect.y, >, lane.y);
      g_assert_cmpfloat (sl_rect_bottom (bar->rect), <, sl_rect_bottom (lane));
      n_wide -= bar->rect.width > LEAST_BAR + 0.01;
    }
  g_assert_cmpuint (n_wide, ==, 0);
}

static void
test_examples (void)
{
  g_autoptr (GPtrArray) paths = chart_list_examples ();

  g_ptr_array_add (paths, g_strdup ("tests/cases/known-zero-wcet.xml"));
  g_ptr_array_add (paths, g_strdup ("tests/cases/known-fifth-instance.xml"));
  g_ptr_array_add (paths, g_strdup ("tests/cases/known-overload.xml"));
  for (guint i = 0; i < paths->len; i++)
    {
      g_autoptr (SlSystem) system = sl_test_load (paths->pdata[i]);
      g_autoptr (SlResult) result = chart_search (system);

      for (int graph = 0; graph < result->snapshot->n_graphs; graph++)
        {
          g_autoptr (SlSchedule) schedule =
              sl_schedule_new (result->snapshot, result->graphs[graph].scenario, NULL);
          SlViewInput input = { system, sl_theme_get (SL_STYLE_LIGHT), result,
                                .only_graph = result->snapshot->graphs[graph].id };
          SlTimeFrame frame;

          g_assert_true (sl_schedule_view_get_frame (&input, &frame));
          g_assert_cmpint (frame.to - frame.origin, >=, result->graphs[graph].observed);
          input.from = frame.from;
          input.to = frame.to;
          check_bars (schedule, input);
        }
    }
}

/* Fifty thousand preemptions share some seven hundred pixels. */
static void
test_dense (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (
      "<system format='1' unit='us'><platform><pe name='CPU'/></platform>"
      "<graph name='Slow' period='1000000'><task name='Long' pe='CPU' priority='1' wcet='50000'/></graph>"
      "<graph name='Fast' period='2'><task name='Tick' pe='CPU' priority='2' wcet='1'/></graph></system>");
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  g_autoptr (SlScenario) scenario = sl_scenario_new ();
  g_autoptr (SlSchedule) schedule = NULL;
  g_autoptr (SlScene) scene = NULL;
  g_autoptr (GPtrArray) bars = NULL;

  sl_scenario_add (scenario, result->snapshot, 0, 0, 0);
  for (SlTime time = 0; time < 100000; time += 2)
    sl_scenario_add (scenario, result->snapshot, 1, time, 0);
  schedule = sl_schedule_new (result->snapshot, scenario, NULL);
  scene = sl_schedule_view_build (
      &(SlViewInput){ system, sl_theme_get (SL_STYLE_LIGHT), result, .schedule = schedule });
  bars = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (SL_ROLE_JOB));
  g_assert_cmpuint (bars->len, >, 300);
  g_assert_cmpuint (bars->len, <, 3000);
  chart_assert_no_overlap (scene, "dense");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add ("/schedule/known", Fixture, NULL, set_up, test_known, tear_down);
  g_test_add ("/schedule/kinds", Fixture, NULL, set_up, test_kinds, tear_down);
  g_test_add ("/schedule/range", Fixture, NULL, set_up, test_range, tear_down);
  g_test_add ("/schedule/lanes", Fixture, NULL, set_up, test_lanes, tear_down);
  g_test_add_func ("/schedule/dense", test_dense);
  g_test_add_func ("/schedule/examples", test_examples);
  return g_test_run ();
}
