/* A sound system gets a bound: however large its graphs are, and wherever another safe method finds one. */
#include "analysis/hpa/sl-hpa.h"
#include "sl-adversary.h"
#include "sl-hpa-test.h"
#include "sl-sketch.h"
#include "sl-test.h"

static SlResult *
analyze_case (const char *name)
{
  g_autofree char *path = g_strdup_printf ("tests/cases/%s.xml", name);
  g_autoptr (SlSystem) system = sl_test_load (path);

  return sl_test_analyze (system, NULL);
}

static void
test_cases (void)
{
  static const struct
  {
    const char *name;
    SlTime least[3], most[3];
  } cases[] = {
    { "aim-diverge", { 199, 156 }, { 218, 218 } },
    { "aim-light-load", { 1871, 1624, 1656 }, { 2755, 2755, 2755 } },
    { "aim-all-work", { 274, 251 }, { 306, 368 } },
    { "aim-65-tasks", { 17181, 9925, 15907 }, { 23300, 10950, 19400 } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SlResult) result = analyze_case (cases[i].name);

      for (int g = 0; g < result->snapshot->n_graphs; g++)
        {
          g_assert_cmpint (result->graphs[g].wcrt, >=, cases[i].least[g]);
          g_assert_cmpint (result->graphs[g].wcrt, <=, cases[i].most[g]);
        }
      sl_test_check_explanations (result, 7);
    }
}

/* Two chains of 100 tasks on eight PEs, with priorities at random. Each period is twice the chain's work. */
static SlSystem *
make_long_chains (void)
{
  g_autoptr (GString) xml = g_string_new ("<system format=\"1\" unit=\"us\"><platform>");
  SlDice dice = sl_dice_new (7, 0);

  for (int pe = 0; pe < 8; pe++)
    g_string_append_printf (xml, "<pe name=\"p%d\"/>", pe);
  g_string_append (xml, "</platform>");
  for (int g = 0; g < 2; g++)
    {
      g_string_append_printf (xml, "<graph name=\"g%d\" period=\"%d\">", g, 1990 + g);
      for (int t = 0; t < 100; t++)
        {
          int pe = (int) sl_dice_below (&dice, 8);

          g_string_append_printf (xml,
                                  "<task name=\"t%d\" pe=\"p%d\" priority=\"%d\" bcet=\"8\" wcet=\"10\"/>", t,
                                  pe, (int) sl_dice_below (&dice, 1000) * 200 + 2 * t + g);
        }
      for (int t = 1; t < 100; t++)
        g_string_append_printf (xml, "<edge from=\"t%d\" to=\"t%d\"/>", t - 1, t);
      g_string_append (xml, "</graph>");
    }
  g_string_append (xml, "</system>");
  return sl_test_parse (xml->str);
}

static void
test_long_chains (void)
{
  g_autoptr (SlSystem) system = make_long_chains ();
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  g_autofree char *fault = sl_adversary_attack (result, 1, 20, 1).fault;

  g_assert_null (fault);
  for (int g = 0; g < 2; g++)
    g_assert_cmpint (result->graphs[g].wcrt, <, 1800);
  sl_test_check_explanations (result, 25);
}

/* The first seeds are systems in which another method is tighter than all of hpa's rules. */
static void
test_other_methods (void)
{
  static const guint64 seeds[] = { 68, 133, 525, 645, 880, 1791, 2124, 3332, 8256, 9061, 11619 };
  static const char *const names[] = { "holistic", "offsets", "cpa" };
  int n_helped = 0;

  for (guint64 i = 0; i < 300; i++)
    {
      SlSketch sketch = sl_sketch_random (i < G_N_ELEMENTS (seeds) ? seeds[i] : i, SL_SKETCH_ANY);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, 0, NULL);
      g_autoptr (SlResult) result = i % 2 && i > 20 ? sl_test_analyze_limited (snapshot, i / 2)
                                                    : sl_analyze (snapshot, NULL, NULL, NULL);
      g_autoptr (SlResult) alone =
          sl_analyze (snapshot, NULL, &(SlAnalysisOptions){ .checkable = TRUE }, NULL);
      gboolean helped = FALSE;

      for (gsize m = 0; m < G_N_ELEMENTS (names); m++)
        {
          g_autoptr (SlResult) other = sl_analyze (snapshot, sl_method_find (names[m]), NULL, NULL);

          for (int t = 0; t < snapshot->n_tasks; t++)
            {
              g_assert_cmpint (result->tasks[t].finish.latest, <=, other->tasks[t].finish.latest);
              helped |= other->tasks[t].finish.latest < alone->tasks[t].finish.latest;
            }
        }
      if (helped)
        sl_test_check_explanations (result, 1);
      n_helped += helped;
    }
  g_assert_cmpint (n_helped, >=, 3);
}

static SlResult *
run_with_limits (const SlSnapshot *snapshot, const SlHpaLimits *limits, gboolean checkable)
{
  SlResult *result = sl_result_new (snapshot, sl_method_find ("hpa"));

  sl_hpa_run_with_limits (result, &(SlAnalysisOptions){ .checkable = checkable }, limits, NULL);
  return result;
}

static void
test_out_of_effort (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (
      "<system format='1' unit='us'><platform><pe name='p'/><pe name='q'/></platform>"
      "<graph name='fast' period='3'><task name='x' pe='p' priority='9' wcet='2'/></graph>"
      "<graph name='slow' period='40'><task name='a' pe='p' priority='1' wcet='3'/>"
      "<task name='b' pe='q' priority='1' wcet='20'/><edge from='a' to='b'/></graph></system>");
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  SlHpaLimits limits[2] = { sl_hpa_default_limits, sl_hpa_default_limits };
  g_autoptr (SlResult) hurried = NULL;

  limits[0].effort.cluster_effort = 1;
  limits[1].prepare.graph_tasks = 1;
  hurried = run_with_limits (snapshot, &limits[0], TRUE);
  g_assert_cmpint (hurried->tasks[0].finish.latest, ==, 2);
  g_assert_cmpint (hurried->tasks[1].finish.latest, ==, 9);
  sl_assert_contains (hurried->graphs[1].reason, "Too many tasks");
  for (gsize i = 0; i < G_N_ELEMENTS (limits); i++)
    {
      g_autoptr (SlResult) result = run_with_limits (snapshot, &limits[i], FALSE);

      g_assert_cmpint (result->tasks[2].finish.latest, ==, 29);
      g_assert_null (result->graphs[1].reason);
    }
}

/* The short cut for independent tasks gives what the busy window does. */
static void
test_independent (void)
{
  SlHpaLimits limits = sl_hpa_default_limits;

  limits.rules.independent_steps = 0;
  for (guint64 seed = 0; seed < 1500; seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_TINY);
      g_autoptr (SlSnapshot) snapshot = NULL;
      g_autoptr (SlResult) quick = NULL;
      g_autoptr (SlResult) general = NULL;

      sketch.n_tasks = MIN (sketch.n_tasks, SL_SKETCH_MAX_GRAPHS);
      for (int t = sketch.n_tasks - 1; t >= 0; t--)
        {
          sketch.graphs[t] = sketch.graphs[MIN (t, sketch.n_graphs - 1)];
          sketch.graphs[t].period *= 2;
          sketch.tasks[t].graph = t;
          sketch.tasks[t].pe = 0;
          sketch.tasks[t].predecessors = 0;
        }
      sketch.n_graphs = sketch.n_tasks;
      snapshot = sl_sketch_to_snapshot (&sketch, 0, NULL);
      quick = sl_analyze (snapshot, NULL, NULL, NULL);
      general = run_with_limits (snapshot, &limits, FALSE);
      g_assert_cmpmem (quick->tasks, sketch.n_tasks * sizeof (SlTaskResult), general->tasks,
                       sketch.n_tasks * sizeof (SlTaskResult));
      sl_test_check_explanations (quick, 1);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/hpa/never-give-up/cases", test_cases);
  g_test_add_func ("/hpa/never-give-up/long-chains", test_long_chains);
  g_test_add_func ("/hpa/never-give-up/other-methods", test_other_methods);
  g_test_add_func ("/hpa/never-give-up/out-of-effort", test_out_of_effort);
  g_test_add_func ("/hpa/never-give-up/independent", test_independent);
  return g_test_run ();
}
