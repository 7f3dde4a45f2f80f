/* Schedules of format 2, worked out from the rules: what they show, and what makes one illegal. */
#include "formats/sl-xml.h"
#include "sl-search-test.h"

#define ONE(name, attributes, children)                                                                      \
  "<graph name='" name "' period='100'><task name='" name "' " attributes ">" children "</task></graph>"

/* A job of graph @g, whose only task has the same index, with a section of the first resource. */
static void
add_locking (SlScenario *scenario, const SlSnapshot *snapshot, int g, SlTime activation, SlTime at,
             SlTime length)
{
  sl_instance_add_section (sl_scenario_add (scenario, snapshot, g, activation, 0),
                           (SlJobSection){ g, 0, at, length });
}

static void
assert_intervals (const SlSnapshot *snapshot, const SlScenario *scenario, const char *expected)
{
  static const char *const verbs[] = { "runs", "holds", "segment", "spins", "waits" };
  g_autoptr (SlSchedule) schedule = sl_schedule_new (snapshot, scenario, NULL);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < schedule->intervals->len; i++)
    {
      const SlInterval *interval = &g_array_index (schedule->intervals, SlInterval, i);

      g_string_append_printf (text, "%s%s %s %d-%d", i > 0 ? ", " : "",
                              snapshot->tasks[g_array_index (schedule->jobs, SlJob, interval->job).task].name,
                              verbs[interval->kind], (int) interval->from, (int) interval->to);
    }
  g_assert_cmpstr (text->str, ==, expected);
}

#define THREE                                                                                                \
  ONE ("low", "pe='p' priority='1' wcet='6'", "<section resource='r' length='4'/>")                          \
  ONE ("high", "pe='p' priority='3' wcet='3'", "<section resource='r' length='1'/>")                         \
  ONE ("mid", "pe='p' priority='2' wcet='2'", "")

static void
test_protocols (void)
{
  g_autoptr (SlSnapshot) ceiling = sl_test_snapshot_on ("<pe name='p'/><resource name='r'/>", THREE);
  g_autoptr (SlSnapshot) inheritance =
      sl_test_snapshot_on ("<pe name='p'/><resource name='r' protocol='inheritance'/>", THREE);
  g_autoptr (SlScenario) scenario = sl_scenario_new ();

  add_locking (scenario, ceiling, 0, 0, 1, 4);
  add_locking (scenario, ceiling, 1, 3, 1, 1);
  sl_scenario_add (scenario, ceiling, 2, 2, 0);
  sl_test_assert_slices (ceiling, scenario, "low:0-5 high:5-8 mid:8-10 low:10-11");
  assert_intervals (ceiling, scenario, "low holds 1-5, high holds 6-7");
  sl_test_assert_slices (inheritance, scenario,
                         "low:0-2 mid:2-3 high:3-4 low:4-7 high:7-9 mid:9-10 low:10-11");
  assert_intervals (inheritance, scenario, "low holds 1-7, high waits 4-7, high holds 7-8");

  /* A job that is released as a section would begin wins that dispatch. */
  g_array_index (scenario->instances, SlInstance, 1).activation = 1;
  sl_test_assert_slices (ceiling, scenario, "low:0-1 high:1-4 mid:4-6 low:6-11");
}

/* Requests of one instant queue in the order of the PEs, and nothing preempts a job that spins. */
static void
test_spin (void)
{
  g_autoptr (SlSnapshot) snapshot =
      sl_test_snapshot_on ("<pe name='p'/><pe name='q'/><resource name='r' protocol='spin'/>",
                           ONE ("b", "pe='q' priority='1' wcet='3'", "<section resource='r' length='2'/>")
                               ONE ("a", "pe='p' priority='1' wcet='4'", "<section resource='r' length='4'/>")
                                   ONE ("irq", "pe='q' priority='2' wcet='1' interrupt='true'", ""));
  g_autoptr (SlScenario) scenario = sl_scenario_new ();

  add_locking (scenario, snapshot, 0, 0, 0, 2);
  add_locking (scenario, snapshot, 1, 0, 0, 4);
  sl_scenario_add (scenario, snapshot, 2, 1, 0);
  sl_test_assert_slices (snapshot, scenario, "a:0-4 b:4-6 irq:6-7 b:7-8");
  assert_intervals (snapshot, scenario, "a holds 0-4, b spins 0-4, b holds 4-6");
}

static void
test_slots (void)
{
  static const char platform[] =
      "<clock name='k'/><pe name='p' clock='k' cycle='10' scheduling='%s'>"
      "<slot start='0' length='2'/><slot start='4' length='1'/><slot start='7' length='3'/></pe>";
  static const char tasks[] =
      ONE ("a", "pe='p' priority='2' wcet='4'", "") ONE ("b", "pe='p' priority='1' wcet='1'", "");

  for (int gate = 0; gate < 2; gate++)
    {
      g_autofree char *xml = g_strdup_printf (platform, gate ? "non-preemptive" : "preemptive");
      g_autoptr (SlSnapshot) snapshot = sl_test_snapshot_on (xml, tasks);
      g_autoptr (SlScenario) scenario = sl_scenario_new ();
      g_autoptr (SlSchedule) schedule = NULL;
      g_autoptr (GArray) closed = NULL;
      const SlSlot expected[] = { { 4, 1 }, { 6, 2 }, { 13, 1 } };

      sl_scenario_set_zero (scenario, snapshot, 0, -9);
      sl_scenario_add (scenario, snapshot, 0, 2, 0);
      sl_scenario_add (scenario, snapshot, 1, 2, 0);
      sl_test_assert_slices (snapshot, scenario, gate ? "a:8-12 b:12-13" : "a:2-3 a:5-6 a:8-10 b:10-11");
      schedule = sl_schedule_new (snapshot, scenario, NULL);
      closed = sl_schedule_list_closed (schedule, 0, 4, 14, 3);
      g_assert_cmpmem (closed->data, closed->len * sizeof (SlSlot), expected, sizeof expected);
      g_assert_null (sl_schedule_list_closed (schedule, 0, 4, 14, 2));
    }
}

/* The second job is released first, and still waits for the first. */
static void
test_delays (void)
{
  g_autoptr (SlSnapshot) snapshot =
      sl_test_snapshot_on ("<pe name='p'/><pe name='q'/>",
                           "<graph name='g' period='5'><task name='a' pe='p' priority='1' wcet='1'/>"
                           "<task name='b' pe='q' priority='1' wcet='2'/><edge from='a' to='b' min-delay='1' "
                           "max-delay='9'/></graph>");
  g_autoptr (SlScenario) scenario = sl_scenario_new ();
  g_autoptr (SlSchedule) schedule = NULL;

  sl_instance_add_delay (sl_scenario_add (scenario, snapshot, 0, 0, 0), (SlChosenDelay){ 0, 1, 9 });
  sl_scenario_add (scenario, snapshot, 0, 5, 0);
  sl_test_assert_slices (snapshot, scenario, "a:0-1 a:5-6 b:10-12 b:12-14");
  schedule = sl_schedule_new (snapshot, scenario, NULL);
  g_assert_cmpint (g_array_index (schedule->jobs, SlJob, 3).release, ==, 7);
  g_assert_cmpuint (schedule->transits->len, ==, 2);
  g_assert_cmpint (g_array_index (schedule->transits, SlTransit, 0).to, ==, 10);
  g_assert_cmpint (g_array_index (schedule->transits, SlTransit, 1).to_job, ==, 3);
}

static void
assert_flow (const SlSchedule *schedule, SlLatency latency, SlTime from, SlTime to)
{
  g_autofree SlDataFlow *flow = sl_schedule_follow_chain (schedule, 0, latency);
  const SlJob *jobs = &g_array_index (schedule->jobs, SlJob, 0);

  g_assert_cmpint (flow->from, ==, from);
  g_assert_cmpint (flow->to, ==, to);
  g_assert_cmpint (flow->steps[0].write, <=, flow->steps[1].read);
  g_assert_cmpint (jobs[latency == SL_LATENCY_AGE ? flow->steps[0].job : flow->steps[0].neighbour].start, ==,
                   from);
}

/* A write at the instant of a read is seen, unless it comes in a later round. */
static void
test_data_flow (void)
{
  for (int wcet = 0; wcet < 2; wcet++)
    {
      g_autofree char *body = g_strdup_printf (
          ONE ("w", "pe='p' priority='1' wcet='%d'", "")
              ONE ("r", "pe='q' priority='1' wcet='5' communication='let' deadline='20'",
                   "") "<chain name='c'><step graph='w' task='w'/><step graph='r' task='r'/></chain>",
          wcet);
      g_autoptr (SlSnapshot) snapshot = sl_test_snapshot_on ("<pe name='p'/><pe name='q'/>", body);
      g_autoptr (SlScenario) scenario = sl_scenario_new ();
      g_autoptr (SlSchedule) schedule = NULL;
      g_autoptr (SlSchedule) too_short = NULL;

      sl_scenario_add (scenario, snapshot, 0, 0, 0);
      sl_scenario_add (scenario, snapshot, 1, wcet, 0);
      too_short = sl_schedule_new (snapshot, scenario, NULL);
      g_assert_null (sl_schedule_follow_chain (too_short, 0, SL_LATENCY_REACTION));
      g_assert_null (sl_schedule_follow_chain (too_short, 0, SL_LATENCY_AGE));
      g_clear_pointer (&too_short, sl_schedule_unref);
      for (int i = 0; i < 2; i++)
        g_array_index (scenario->instances, SlInstance, i).repeats = 2;
      schedule = sl_schedule_new (snapshot, scenario, NULL);
      assert_flow (schedule, SL_LATENCY_REACTION, 0, wcet ? 121 : 220);
      assert_flow (schedule, SL_LATENCY_AGE, 0, wcet ? 21 : 120);
    }
}

#define RICH_PLATFORM "<clock name='k'/><pe name='p' switch='1'/><resource name='r'/><resource name='s'/>"
#define RICH                                                                                                 \
  "<graph name='g' period='50' clock='k' offset='7'>"                                                        \
  "<task name='a' pe='p' priority='1' wcet='10' preemption='cooperative' segment='6'>"                       \
  "<section resource='r' length='4'/><section resource='r' length='2'/></task>"                              \
  "<task name='b' pe='p' priority='2' wcet='1'><section resource='s' length='1'/></task>"                    \
  "<edge from='a' to='b' min-delay='1' max-delay='3'/></graph>"                                              \
  "<graph name='h' period='9' activation='sporadic' max-gap='12'><task name='c' pe='p' priority='3' "        \
  "wcet='1'/></graph>"

static SlScenario *
make_rich (const SlSnapshot *snapshot)
{
  SlScenario *scenario = sl_scenario_new ();
  SlInstance *instance = sl_scenario_add (scenario, snapshot, 0, 0, 0);

  sl_instance_add_section (instance, (SlJobSection){ 0, 0, 1, 2 });
  sl_instance_add_section (instance, (SlJobSection){ 0, 0, 8, 4 });
  sl_instance_add_segment (instance, (SlJobSection){ 0, -1, 0, 6 });
  sl_instance_add_delay (instance, (SlChosenDelay){ 0, 1, 3 });
  sl_scenario_add (scenario, snapshot, 1, 30, 0);
  sl_scenario_add (scenario, snapshot, 1, 42, 0);
  sl_scenario_set_zero (scenario, snapshot, 0, -57);
  return scenario;
}

/* Returns some words of the refusal, or NULL after the last. */
static const char *
spoil (SlScenario *scenario, int way)
{
  SlInstance *instances = &g_array_index (scenario->instances, SlInstance, 0);
  SlJobSection *sections = &g_array_index (instances->sections, SlJobSection, 0);
  SlJobSection *segment = &g_array_index (instances->segments, SlJobSection, 0);
  SlChosenDelay *delay = &g_array_index (instances->delays, SlChosenDelay, 0);
  const struct
  {
    SlTime *time, value;
    const char *words;
  } ways[] = {
    { &instances[0].activation, 1, "out of step" },
    { &instances[2].activation, 43, "longest gap" },
    { &instances[0].execution[0], 13, "outside its BCET" },
    { &instances[0].execution[0], 11, "pass its end" },
    { &sections[0].length, 3, "a section that" },
    { &sections[0].length, 0, "a section that" },
    { &sections[0].at, -1, "a section that" },
    { &sections[0].at, 7, "overlap" },
    { &sections[0].at, 5, "overlap" },
    { &sections[1].at, G_MAXINT64, "pass its end" },
    { &segment->length, 7, "a segment that" },
    { &segment->at, 2, "overlap" },
    { &delay->time, 4, "no edge allows" },
    { &delay->time, 0, "no edge allows" },
  };
  const struct
  {
    int *index, value;
    const char *words;
  } others[] = {
    { &sections[0].resource, 1, "a section that" },
    { &sections[0].task, 2, "another graph" },
    { &segment->task, 1, "a segment that" },
    { &delay->to, 0, "no edge allows" },
  };
  int other = way - (int) G_N_ELEMENTS (ways);

  if (other >= (int) G_N_ELEMENTS (others))
    return NULL;
  if (other < 0)
    *ways[way].time = ways[way].value;
  else
    *others[other].index = others[other].value;
  return other < 0 ? ways[way].words : others[other].words;
}

static void
test_illegal (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_snapshot_on (RICH_PLATFORM, RICH);
  const char *words = "";

  for (int way = 0; words; way++)
    {
      g_autoptr (SlScenario) scenario = make_rich (snapshot);
      g_autoptr (SlSchedule) schedule = NULL;
      g_autoptr (GError) error = NULL;

      words = spoil (scenario, way);
      schedule = sl_schedule_new (snapshot, scenario, &error);
      g_test_message ("%d: %s", way, error ? error->message : "legal");
      g_assert_cmpint (schedule == NULL, ==, words != NULL);
      g_assert_true (!words || (error && strstr (error->message, words)));
    }
}

static void
test_figure (void)
{
  g_autoptr (SlSystem) system =
      sl_test_parse ("<system format='2' unit='us'><platform>" RICH_PLATFORM "</platform>" RICH "</system>");
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (SlScenario) scenario = make_rich (snapshot);
  g_autoptr (SlSystem) reopened = NULL;
  g_autoptr (SlSnapshot) again = NULL;
  g_autoptr (SlScenario) restored = NULL;
  g_autofree char *xml = NULL;

  sl_figure_set_scenario (sl_system_add_figure (system, "Figure", snapshot->graphs[0].id), snapshot,
                          scenario);
  xml = sl_xml_write (system);
  reopened = sl_test_parse (xml);
  again = sl_snapshot_new (reopened, 0, NULL);
  restored = sl_figure_get_scenario (reopened->figures->pdata[0], again, NULL);
  g_assert_nonnull (restored);
  g_assert_cmpint (sl_scenario_get_zero (restored, 0), ==, -57);
  sl_test_assert_slices (again, restored, "a:0-12 b:15-18 c:30-33 c:42-45");
  assert_intervals (again, restored, "a segment 0-6, a holds 1-3, a holds 8-12");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/schedule/protocols", test_protocols);
  g_test_add_func ("/schedule/spin", test_spin);
  g_test_add_func ("/schedule/slots", test_slots);
  g_test_add_func ("/schedule/delays", test_delays);
  g_test_add_func ("/schedule/data-flow", test_data_flow);
  g_test_add_func ("/schedule/illegal-features", test_illegal);
  g_test_add_func ("/schedule/figure-features", test_figure);
  return g_test_run ();
}
