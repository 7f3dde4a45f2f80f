/* The caps of the search, and the critical instant, which needs none. */
#include "analysis/search/sl-critical-instant.h"
#include "sl-search-test.h"

static SlResult *
search (SlSnapshot *taken)
{
  g_autoptr (SlSnapshot) snapshot = taken;
  g_autoptr (SlResult) bounds = sl_analyze (snapshot, NULL, NULL, NULL);

  return sl_search (bounds, &(SlSearchOptions){ .steps = 20, .threads = 1 }, NULL);
}

#define FAR_APART(slow)                                                                                      \
  "<graph name='fast' period='20'><task name='a' pe='p' priority='3' wcet='4'/></graph>"                     \
  "<graph name='mid' period='1000'><task name='b' pe='p' priority='2' wcet='50'/></graph>"                   \
  "<graph name='slow' period='3600000000' deadline='1300000'>" slow                                          \
  "<task name='c' pe='p' priority='1' wcet='1000000'/></graph>"

static void
test_far_apart (void)
{
  g_autoptr (SlResult) result = search (sl_test_snapshot (FAR_APART ("")));

  g_assert_cmpint (result->graphs[2].observed, ==, result->graphs[2].wcrt);
  g_assert_cmpint (result->graphs[2].observed, >, 1333000);
  g_assert_cmpint (result->tasks[2].observed, ==, result->graphs[2].observed);
  g_assert_cmpint (result->graphs[2].verdict, ==, SL_VERDICT_MISSES);
  g_assert_cmpuint (result->graphs[2].scenario->limits, ==, 0);
  sl_test_check_scenarios (result);
}

static void
test_jobs (void)
{
  g_autoptr (SlResult) result =
      search (sl_test_snapshot (FAR_APART ("<task name='d' pe='q' priority='1' wcet='1'/>")));

  g_assert_cmpint (result->graphs[2].observed, <, result->graphs[2].wcrt);
  g_assert_cmpuint (result->graphs[2].scenario->limits, ==, SL_SEARCH_LIMIT_JOBS);
  g_assert_cmpuint (result->graphs[1].scenario->limits, ==, 0);
}

static void
test_sections (void)
{
  g_autoptr (SlResult) result = search (
      sl_test_snapshot_on ("<pe name='p'/><pe name='q'/><resource name='r' protocol='spin'/>",
                           "<graph name='g' period='1000'><task name='a' pe='p' priority='1' "
                           "wcet='100'><section resource='r' length='1' count='50'/></task></graph>"
                           "<graph name='h' period='1000'><task name='b' pe='q' priority='1' "
                           "wcet='200'><section resource='r' length='3' count='50'/></task></graph>"));

  g_assert_cmpuint (result->graphs[0].scenario->limits, ==, SL_SEARCH_LIMIT_SECTIONS);
  sl_test_check_scenarios (result);
}

/* Each graph delays the next, so in a crowd each sees only the one before it. */
static void
test_rivals (void)
{
  g_autoptr (GString) platform = g_string_new ("<pe name='0'/>");
  g_autoptr (GString) body = g_string_new (NULL);
  g_autoptr (SlSnapshot) snapshot = NULL;
  g_autoptr (SlResult) bounds = NULL;
  g_autoptr (SlResult) result = NULL;

  for (int i = 0; i < 70; i++)
    {
      g_string_append_printf (platform, "<pe name='%d'/>", i + 1);
      g_string_append_printf (body,
                              "<graph name='%d' period='100'><task name='a' pe='%d' priority='1' wcet='5'/>"
                              "<task name='b' pe='%d' priority='2' wcet='7'/><edge from='a' to='b'/></graph>",
                              i, i, i + 1);
    }
  snapshot = sl_test_snapshot_on (platform->str, body->str);
  bounds = sl_test_no_bounds (snapshot);
  result = sl_search (bounds, &(SlSearchOptions){ .steps = 200 }, NULL);
  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      g_assert_cmpint (result->graphs[g].observed, ==, g == 0 ? 12 : 19);
      g_assert_cmpuint (result->graphs[g].scenario->limits, ==, g < 2 ? 0 : SL_SEARCH_LIMIT_RIVALS);
    }
  sl_test_check_scenarios (result);
}

/* The recurrence must give what its scenario replays to, and what an exploration of all schedules finds. */
static void
test_critical_instant (void)
{
  int n_compared = 0;

  for (guint64 seed = 0; seed < 400; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_TINY);
      g_autoptr (SlSnapshot) snapshot = NULL;
      g_autoptr (SlResult) exact = NULL;

      for (int t = sketch.n_tasks - 1; t > 0; t--)
        if (sketch.tasks[t].graph == sketch.tasks[t - 1].graph)
          sketch = sl_sketch_without_task (sketch, t);
      for (int t = 0; t < sketch.n_tasks; t++)
        sketch.tasks[t].pe = 0;
      snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
      exact = sl_test_exact (snapshot);
      for (int g = 0; g < snapshot->n_graphs; g++)
        if (exact->graphs[g].wcrt != SL_TIME_UNBOUNDED)
          {
            SlTime response;
            g_autoptr (SlScenario) scenario = sl_critical_instant_new (snapshot, g, 10, &response);

            if (!scenario)
              continue;
            n_compared++;
            g_assert_cmpint (sl_test_replay (snapshot, scenario, g), ==, response);
            g_assert_cmpint (response, ==, exact->graphs[g].wcrt);
          }
    }
  g_assert_cmpint (n_compared, >, 600);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/limits/far-apart", test_far_apart);
  g_test_add_func ("/limits/jobs", test_jobs);
  g_test_add_func ("/limits/sections", test_sections);
  g_test_add_func ("/limits/rivals", test_rivals);
  g_test_add_func ("/limits/critical-instant", test_critical_instant);
  return g_test_run ();
}
