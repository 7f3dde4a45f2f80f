/* The schedule diagram shows what the simulator did, where it did it. */
#include <math.h>

#include "drawing/charts/sl-charts.h"
#include "drawing/charts/sl-timeline.h"
#include "drawing/charts/sl-why.h"
#include "drawing/diagram/sl-diagram-views.h"
#include "drawing/diagram/sl-layout.h"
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
                                  .overlays = CHART_OVERLAYS,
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
  sl_assert_contains (text, "Deadline 300 µs");
  sl_assert_contains (text, "Bound ");
}

static void
test_kinds (Fixture *fixture, gconstpointer data)
{
  static const SlJobKind expected[] = { SL_JOB_CRITICAL, SL_JOB_CRITICAL, SL_JOB_CRITICAL,
                                        SL_JOB_OWN,      SL_JOB_DELAYS,   SL_JOB_BLOCKS };
  g_autoptr (SlTimeline) timeline = sl_timeline_new (fixture->schedule, 0);
  SlTimeFrame frame = sl_timeline_get_frame (timeline, 180);

  g_assert_cmpmem (timeline->kinds, timeline->n_jobs * sizeof (SlJobKind), expected, sizeof expected);
  g_assert_cmpint (frame.origin, ==, 100);
  g_assert_cmpint (frame.from, <=, 100);
  /* The bound is on the axis, and the deadline of 300 behind a break. */
  g_assert_cmpint (frame.to, >=, 280);
  g_assert_cmpint (frame.to, <, 290);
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
is_covered (const GPtrArray *bars, SlId task, double x, double width)
{
  for (guint i = 0; i < bars->len; i++)
    {
      const SlRegion *bar = bars->pdata[i];

      if (bar->id == task && bar->rect.x < x + 0.01 && sl_rect_right (bar->rect) > x + width - 0.01)
        return TRUE;
    }
  return FALSE;
}

/* Every slice that can be seen lies in a bar of its task, and every bar begins and ends as a slice does. */
static void
check_bars (const SlSchedule *schedule, SlViewInput input)
{
  const SlSnapshot *snapshot = schedule->snapshot;
  g_autoptr (SlTimeline) timeline =
      sl_timeline_new (schedule, sl_snapshot_find_graph (snapshot, input.only_graph));
  g_autoptr (SlScene) scene = sl_schedule_view_build (&input);
  g_autoptr (GPtrArray) bars = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (SL_ROLE_JOB));
  SlRect plot = sl_scene_find (scene, SL_ROLE_PLOT, input.only_graph)->rect;
  double scale = plot.width / (double) (input.to - input.from);
  g_autofree int *ends = g_new0 (int, bars->len);

  g_assert_cmpuint (bars->len, >, 0);
  for (const SlSlice *slice = timeline->slices; slice < timeline->slices + timeline->n_slices; slice++)
    {
      const SlSnapshotTask *task = sl_timeline_get_task (timeline, slice->job);
      double x = plot.x + (double) (MAX (slice->from, input.from) - input.from) * scale;
      double right = plot.x + (double) (MIN (slice->to, input.to) - input.from) * scale;
      const SlRegion *lane = sl_scene_find (scene, SL_ROLE_LANE, snapshot->pes[task->pe].id);

      g_assert_true (right - x <= LEAST_BAR + 0.01 || lane == NULL ||
                     is_covered (bars, task->id, x, right - x));
      for (guint i = 0; i < bars->len; i++)
        {
          const SlRegion *bar = bars->pdata[i];

          if (bar->id != task->id)
            continue;
          g_assert_cmpfloat (bar->rect.y, >, lane->rect.y);
          ends[i] |= (fabs (bar->rect.x - x) < 0.01) | (fabs (sl_rect_right (bar->rect) - right) < 0.01) << 1;
        }
    }
  for (guint i = 0; i < bars->len; i++)
    g_assert_true (ends[i] == 3 || ((const SlRegion *) bars->pdata[i])->rect.width <= LEAST_BAR + 0.01);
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
              sl_chart_find_schedule (result, result->snapshot->graphs[graph].id, 0);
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
  g_autofree char *text = NULL;

  sl_scenario_add (scenario, result->snapshot, 0, 0, 0);
  for (SlTime time = 0; time < 100000; time += 2)
    sl_scenario_add (scenario, result->snapshot, 1, time, 0);
  schedule = sl_schedule_new (result->snapshot, scenario, NULL);
  scene = sl_schedule_view_build (
      &(SlViewInput){ system, sl_theme_get (SL_STYLE_LIGHT), result, .schedule = schedule });
  bars = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (SL_ROLE_JOB));
  text = chart_read (scene);
  g_assert_cmpuint (bars->len, ==, 2);
  sl_assert_contains (text, "Long");
  sl_assert_contains (text, "50000 jobs, 50 ms in all");
  chart_assert_no_overlap (scene, "dense");
}

static char *
read_schedule (const SlSystem *system, const SlResult *result, SlViewInput input)
{
  g_autoptr (SlScene) scene = NULL;

  input.system = system;
  input.theme = sl_theme_get (SL_STYLE_LIGHT);
  input.result = result;
  input.overlays = CHART_OVERLAYS;
  scene = sl_schedule_view_build (&input);
  chart_assert_no_overlap (scene, "schedule");
  return chart_read (scene);
}

/* Fast harms Slow only at its start, and then has nothing to do with it for nine of its periods. */
static void
test_keeps_running (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (
      "<system format='1' unit='us'><platform><pe name='A'/><pe name='B'/></platform><graph name='Slow' "
      "period='2000'>"
      "<task name='One' pe='A' priority='1' wcet='10'/><task name='Two' pe='B' priority='1' "
      "wcet='900'/><edge from='One' "
      "to='Two'/></graph>"
      "<graph name='Fast' period='100'><task name='Tick' pe='A' priority='2' wcet='20'/></graph></system>");
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  g_autoptr (SlSchedule) stopped = NULL, running = NULL;
  SlScenario *scenario = result->graphs[0].scenario = sl_scenario_new ();
  g_autofree char *before = NULL, *after = NULL;

  sl_scenario_add (scenario, result->snapshot, 0, 0, 0);
  sl_scenario_add (scenario, result->snapshot, 1, 0, 0);
  stopped = sl_schedule_new (result->snapshot, scenario, NULL);
  running = sl_chart_find_schedule (result, result->snapshot->graphs[0].id, 0);
  g_assert_cmpuint (running->scenario->instances->len, ==, 11);
  g_assert_cmpint (sl_schedule_response (running, sl_schedule_worst_job (running, 0)), ==, 930);
  before = read_schedule (system, result, (SlViewInput){ .schedule = stopped });
  after = read_schedule (system, result, (SlViewInput){ .schedule = running });
  sl_assert_contains (before, "Fast stops early in this schedule");
  g_assert_null (strstr (after, "stops early"));
}

static const char locks[] =
    "<system format='2' unit='us'><platform><clock name='K'/><pe name='A'/><pe name='B'/>"
    "<pe name='P' clock='K' cycle='100'><slot start='0' length='40'/></pe>"
    "<resource name='Bus' protocol='spin'/><resource name='Table'/></platform>"
    "<graph name='Main' period='1000'><task name='High' pe='A' priority='2' bcet='60' wcet='60'>"
    "<section resource='Table' length='10'/><section resource='Bus' length='10'/></task>"
    "<task name='Part' pe='P' priority='1' bcet='50' wcet='50'/><edge from='High' to='Part'/></graph>"
    "<graph name='Back' period='1000'><task name='Low' pe='A' priority='1' wcet='80'><section "
    "resource='Table' length='50'/></task></graph>"
    "<graph name='Side' period='1000'><task name='Far' pe='B' priority='1' wcet='70'><section resource='Bus' "
    "length='70'/></task></graph>"
    "<chain name='Flow' max-age='5000'><step graph='Side' task='Far'/><step graph='Main' "
    "task='High'/></chain></system>";

static void
add_section (SlInstance *instance, SlJobSection section)
{
  if (instance->sections == NULL)
    instance->sections = g_array_new (FALSE, FALSE, sizeof section);
  g_array_append_val (instance->sections, section);
}

/* Low holds Table from 0 to 50 and so blocks High, which starts then, spins from 60 until Far lets go of Bus
 * at 100, and finishes at 150. Part waits for its slot until 200, and again from 240 to 300. */
static void
test_locks (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (locks);
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  SlScenario *scenario = result->graphs[0].scenario = sl_scenario_new ();
  g_autoptr (GString) seen = g_string_new (NULL);
  g_autoptr (SlWhy) why = NULL;
  g_autofree char *text = NULL;

  add_section (sl_scenario_add (scenario, result->snapshot, 0, 10, 0), (SlJobSection){ 0, 0, 10, 10 });
  add_section (sl_scenario_add (scenario, result->snapshot, 1, 0, 0), (SlJobSection){ 2, 1, 0, 50 });
  add_section (sl_scenario_add (scenario, result->snapshot, 2, 30, 0), (SlJobSection){ 3, 0, 0, 70 });
  why = sl_why_new (result, 0, -1);
  for (guint i = 0; i < why->causes->len; i++)
    {
      g_autofree char *name = sl_why_name_cause (why, &g_array_index (why->causes, SlCause, i));

      g_string_append_printf (seen, "%s=%d;", name, (int) g_array_index (why->causes, SlCause, i).seen);
    }
  g_assert_cmpint (why->seen, ==, 300);
  sl_assert_contains (seen->str, "Execution=110;");
  sl_assert_contains (seen->str, "Blocked by Low on Table=40;");
  sl_assert_contains (seen->str, "Spins on Bus, held by Far=40;");
  sl_assert_contains (seen->str, "Slots closed=110;");

  text = read_schedule (system, result,
                        (SlViewInput){ .only_graph = result->snapshot->graphs[0].id, .only_related = TRUE });
  sl_assert_contains (text, "Bus spin lock Table lock");
  sl_assert_contains (text, "Blocks the path Other job Waiting Blocked Holds a lock Spins Slot closed");
}

static void
test_chain (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (locks);
  g_autoptr (SlResult) result = chart_search (system);
  SlViewInput input = { .result = result, .only_chain = result->snapshot->chains[0].id, .of_age = TRUE };
  g_autoptr (SlTimeline) timeline = sl_timeline_new_for_input (&input, input.only_chain);
  const SlHandover *data = &g_array_index (timeline->handovers, SlHandover, 0);
  g_autofree char *text = read_schedule (system, result, input);

  g_assert_cmpint (timeline->finish - timeline->activation, ==,
                   result->chains[0].latencies[SL_LATENCY_AGE].observed);
  g_assert_cmpstr (sl_timeline_get_task (timeline, data->from)->name, ==, "Far");
  g_assert_cmpint (data->leaves, ==, timeline->jobs[data->from].finish);
  g_assert_cmpint (data->arrives, ==, timeline->jobs[data->to].start);
  sl_assert_contains (text, "Longest data age found for Flow");
  sl_assert_contains (text, "Limit 5 ms");
  sl_assert_contains (text, "Carries the data");
}

/* Tick delays Read from 120 to 135, and State blocks Send from 165 to 210. */
static void
test_arcs_follow_the_cursor (Fixture *fixture, gconstpointer data)
{
  static const SlTime times[] = { 125, 140, 180 };
  static const char *const rivals[] = { "Tick", NULL, "State" };

  sl_layout_complete (fixture->system, NULL);
  fixture->input.has_cursor = TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (times); i++)
    {
      g_autoptr (SlScene) scene = NULL;
      g_autoptr (GPtrArray) arcs = NULL;

      fixture->input.cursor = times[i];
      scene = sl_graphs_view_build (&fixture->input);
      arcs = sl_scene_list_regions (scene, NULL, SL_ROLE_BIT (SL_ROLE_RIVAL));
      g_assert_cmpint (arcs->len > 0, ==, rivals[i] != NULL);
      for (guint a = 0; a < arcs->len; a++)
        g_assert_cmpuint (((const SlRegion *) arcs->pdata[a])->id, ==,
                          chart_find_task (fixture->system, rivals[i]));
    }
}

static void
test_folds (Fixture *fixture, gconstpointer data)
{
  SlId bus = sl_system_find_pe (fixture->system, "CAN")->id;
  g_autoptr (SlScene) busy = sl_schedule_view_build (&fixture->input), idle = NULL;

  fixture->input.to = 150;
  idle = sl_schedule_view_build (&fixture->input);
  g_assert_cmpfloat (sl_scene_find (idle, SL_ROLE_LANE, bus)->rect.height, <,
                     sl_scene_find (busy, SL_ROLE_LANE, bus)->rect.height / 2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add ("/schedule/known", Fixture, NULL, set_up, test_known, tear_down);
  g_test_add ("/schedule/kinds", Fixture, NULL, set_up, test_kinds, tear_down);
  g_test_add ("/schedule/range", Fixture, NULL, set_up, test_range, tear_down);
  g_test_add ("/schedule/lanes", Fixture, NULL, set_up, test_lanes, tear_down);
  g_test_add ("/schedule/arcs", Fixture, NULL, set_up, test_arcs_follow_the_cursor, tear_down);
  g_test_add ("/schedule/folds", Fixture, NULL, set_up, test_folds, tear_down);
  g_test_add_func ("/schedule/keeps-running", test_keeps_running);
  g_test_add_func ("/schedule/locks", test_locks);
  g_test_add_func ("/schedule/chain", test_chain);
  g_test_add_func ("/schedule/dense", test_dense);
  g_test_add_func ("/schedule/examples", test_examples);
  return g_test_run ();
}
