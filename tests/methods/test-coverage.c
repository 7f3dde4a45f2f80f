/* What can delay what, what is overloaded, and what follows from both for every method. */
#include "analysis/sl-overload.h"
#include "analysis/sl-reach.h"
#include "sl-sketch.h"
#include "sl-small-systems.h"

#define WITH(platform, graphs)                                                                               \
  "<system format='2' unit='us'><platform><clock name='k'/>" platform "</platform>" graphs "</system>"
#define LOCKER(name, pe, priority, resource)                                                                 \
  GRAPH (name, "period='100'",                                                                               \
         "<task name='t' pe='" #pe "' priority='" #priority "' wcet='5'><section resource='" #resource       \
         "' length='2'/></task>")

static SlSnapshot *
snapshot_of (const char *xml)
{
  g_autoptr (SlSystem) system = sl_test_parse (xml);

  return sl_snapshot_new (system, 0, NULL);
}

static void
test_exact_load (void)
{
  const SlTime big = G_MAXINT64 - 24, other = G_MAXINT64 - 164;

  g_assert_cmpint (sl_terms_fill ((SlLoadTerm[]){ { 1, 3 }, { 1, 7 }, { 11, 21 } }, 3), ==, SL_FILL_FULL);
  g_assert_cmpint (sl_terms_fill ((SlLoadTerm[]){ { 1, 3 }, { 2, 3 }, { 1, big } }, 3), ==, SL_FILL_OVERLOAD);
  g_assert_cmpint (sl_terms_fill ((SlLoadTerm[]){ { big - 1, big } }, 1), ==, SL_FILL_ROOM);
  g_assert_cmpint (sl_terms_fill ((SlLoadTerm[]){ { big - 1, big }, { 1, other } }, 2), ==, SL_FILL_OVERLOAD);
  g_assert_cmpint (sl_terms_fill ((SlLoadTerm[]){ { other - 1, other }, { 1, big } }, 2), ==, SL_FILL_ROOM);
}

/* The slot gives 10 in 20, and each job takes 2 more for its switches. */
static void
test_slots_and_switches_count (void)
{
  g_autoptr (SlSnapshot) snapshot =
      snapshot_of (WITH ("<pe name='A' switch='1' clock='k' cycle='20'><slot start='0' length='10'/></pe>",
                         STREAM (a, 20, 0, A, 3, 3) STREAM (b, 20, 0, A, 2, 3) STREAM (c, 1000, 0, A, 1, 0)));
  g_autofree SlFill *fills = sl_level_fills_new (snapshot);

  g_assert_cmpint (fills[0], ==, SL_FILL_ROOM);
  g_assert_cmpint (fills[1], ==, SL_FILL_FULL);
  g_assert_cmpint (fills[2], ==, SL_FILL_OVERLOAD);
  g_assert_true (sl_pe_is_overloaded (snapshot, 0));
}

static const char linked[] =
    WITH ("<pe name='A'/><pe name='B'/><pe name='C'/><pe name='D' clock='k' cycle='9'><slot start='0' "
          "length='5'/></pe><pe name='E'/>"
          "<resource name='s' protocol='spin'/><resource name='r'/>",
          LOCKER (a, A, 1, s) LOCKER (b, B, 1, s) STREAM (top, 100, 0, C, 4, 1) LOCKER (high, C, 3, r)
              STREAM (middle, 100, 0, C, 2, 1) LOCKER (low, C, 1, r) STREAM (d, 100, 0, D, 1, 1) GRAPH (
                  e, "period='100' clock='k'",
                  TASK (t, E, 1, 1,
                        1)) "<chain name='c'><step graph='a' task='t'/><step graph='top' task='t'/></chain>");

static void
test_clusters (void)
{
  static const int wanted[][8] = { [0] = { 0, 0, 1, 1, 1, 1, 2, 3 },
                                   [SL_JOIN_CLOCKS] = { 0, 0, 1, 1, 1, 1, 2, 2 },
                                   [SL_JOIN_CHAINS] = { 0, 0, 0, 0, 0, 0, 1, 2 } };
  g_autoptr (SlSnapshot) snapshot = snapshot_of (linked);

  for (SlJoin joins = 0; joins < G_N_ELEMENTS (wanted); joins++)
    {
      g_autoptr (SlClustering) clustering = sl_clustering_new (snapshot, joins);

      g_assert_cmpmem (clustering->of_graph, sizeof wanted[0], wanted[joins], sizeof wanted[0]);
      g_assert_cmpint (clustering->first[clustering->n_clusters], ==, 8);
    }
}

static void
test_reach (void)
{
  g_autoptr (SlSnapshot) snapshot = snapshot_of (linked);
  int marks[8] = { [1] = 1, [5] = 2 };
  const int wanted[8] = { 1, 1, 0, 2, 2, 2, 0, 0 };

  sl_reach_spread (snapshot, marks, FALSE);
  g_assert_cmpmem (marks, sizeof marks, wanted, sizeof wanted);
}

static gboolean
note_cause (int cause, gpointer data)
{
  *(guint64 *) data |= G_GUINT64_CONSTANT (1) << cause;
  return TRUE;
}

static guint64
find_all_causes (const SlSnapshot *snapshot, int task)
{
  g_autoptr (SlCauseWalk) walk = sl_cause_walk_new (snapshot);
  guint64 causes = G_GUINT64_CONSTANT (1) << task, visited = 0;

  for (int t = 0; causes != visited; t = (t + 1) % snapshot->n_tasks)
    if ((causes & ~visited) >> t & 1)
      {
        note_cause (t, &visited);
        sl_cause_walk_visit (walk, t, note_cause, &causes);
      }
  return causes;
}

/* Both directions are one relation, and a change reaches no bound beyond it. */
static void
test_reach_is_whole (void)
{
  for (guint64 seed = 1; seed <= 300; seed++)
    {
      SlSketch sketch = sl_sketch_random_with (seed, SL_SKETCH_ANY, SL_SKETCH_ALL_FEATURES);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
      g_autoptr (SlSnapshot) variant = sl_snapshot_copy (snapshot);
      g_autoptr (SlResult) before = sl_analyze (snapshot, sl_method_find ("holistic"), NULL, NULL),
                           after = NULL;
      int marks[SL_SKETCH_MAX_TASKS] = { 0 }, changed = (int) (seed % (guint64) snapshot->n_tasks);

      marks[changed] = 1;
      sl_reach_spread (snapshot, marks, FALSE);
      variant->tasks[changed].wcet += 3;
      for (int i = 0; i < variant->tasks[changed].n_sections; i++)
        variant->tasks[changed].sections[i].length += 3;
      after = sl_analyze (variant, before->method, NULL, NULL);
      for (int t = 0; t < snapshot->n_tasks; t++)
        {
          g_assert_cmpint (marks[t], ==, (int) (find_all_causes (snapshot, t) >> changed & 1));
          g_assert_true (marks[t] || before->tasks[t].finish.latest == after->tasks[t].finish.latest);
        }
    }
}

static void
test_uncovered (void)
{
  g_autoptr (SlResult) result = analyze_xml (linked, "offsets"), chosen = NULL;

  sl_assert_contains (result->graphs[0].reason, "spin locks");
  sl_assert_contains (result->graphs[4].reason, "“t” of “high”");
  sl_assert_contains (result->graphs[4].reason, "critical sections");
  sl_assert_contains (result->graphs[6].reason, "slots");
  sl_assert_contains (result->chains[0].latencies[SL_LATENCY_AGE].reason, "spin locks");
  g_assert_cmpint (result->graphs[4].wcrt, ==, SL_TIME_UNBOUNDED);
  g_assert_cmpint (result->graphs[2].wcrt, ==, 1);
  g_assert_cmpint (result->graphs[7].wcrt, ==, 1);

  chosen = sl_analyze (result->snapshot, NULL, &(SlAnalysisOptions){ .uncovered = SL_FEATURE_SLOTS }, NULL);
  sl_assert_contains (chosen->graphs[6].reason, "slots");
  g_assert_cmpint (chosen->graphs[0].verdict, ==, SL_VERDICT_MEETS);
}

/* Whatever a method does with a feature that it does not know, none of it is shown. */
static void
test_no_method_ignores_a_feature (void)
{
  int n_methods, n_refused = 0;
  const SlMethod *methods = sl_method_list (&n_methods);

  for (guint64 seed = 1; seed <= 60; seed++)
    for (const SlMethod *method = methods; method < methods + n_methods; method++)
      {
        SlSketch sketch = sl_sketch_random_with (seed, SL_SKETCH_TINY, SL_SKETCH_ALL_FEATURES);
        g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
        g_autoptr (SlResult) result =
            sl_analyze (snapshot, method, &(SlAnalysisOptions){ .max_seconds = 0.02 }, NULL);

        for (int t = 0; t < snapshot->n_tasks; t++)
          if (sl_snapshot_task_features (snapshot, t) &
              ~(method->covers | SL_FEATURE_LET | SL_FEATURE_MAX_GAP))
            {
              g_assert_cmpint (result->tasks[t].finish.latest, ==, SL_TIME_UNBOUNDED);
              sl_assert_contains (result->graphs[snapshot->tasks[t].graph].reason, "does not cover");
              n_refused++;
            }
      }
  g_assert_cmpint (n_refused, >, 100);
}

static void
test_overstated (void)
{
  g_autoptr (SlResult) result =
      analyze_xml (WITH ("<pe name='A'/>", STREAM (above, 10, 0, A, 3, 12)
                                               GRAPH (heavy, "period='10' overstated='A burst'",
                                                      TASK (t, A, 2, 1, 1)) STREAM (below, 10, 0, A, 1, 1)),
                   NULL);

  for (int g = 0; g < 3; g++)
    result->graphs[g].observed = 20;
  sl_result_judge (result);
  for (int g = 0; g < 3; g++)
    {
      g_assert_cmpint (result->graphs[g].verdict, ==, g == 0 ? SL_VERDICT_MISSES : SL_VERDICT_UNPROVEN);
      g_assert_cmpint (result->graphs[g].excused, ==, g > 0);
    }
}

/* The lowest frame would start at 270. The highest is queued again at 271, within the bit time of 2. */
static void
test_bit_time (gconstpointer method)
{
#define FRAMES STREAM (high, 1000, 729, CAN, 2, 270) STREAM (low, 10000, 0, CAN, 1, 100)
  g_assert_cmpint (bound_of (WITH ("<pe name='CAN' kind='bus'/>", FRAMES), method, 1), ==, 370);
  g_assert_cmpint (bound_of (WITH ("<pe name='CAN' kind='bus' bitrate='1000000'/>", FRAMES), method, 1), ==,
                   370);
  g_assert_cmpint (bound_of (WITH ("<pe name='CAN' kind='bus' bitrate='500000'/>", FRAMES), method, 1), ==,
                   640);
}

static void
test_holistic_cases (void)
{
  static const struct
  {
    const char *name;
    int graph;
    SlTime wcrt;
  } cases[] = {
    { "format2-ceiling", 0, 11 },      { "format2-inheritance", 0, 16 }, { "format2-spin", 0, 11 },
    { "format2-cooperative", 1, 13 },  { "format2-switch", 1, 17 },      { "format2-long-delay", 0, 17 },
    { "format2-partition", 2, 95 },    { "format2-gate", 0, 22 },        { "format2-edf", 5, 285 },
    { "format2-edf-full-load", 1, 6 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SlResult) result = analyze_case (cases[i].name, "holistic");

      g_assert_cmpint (result->graphs[cases[i].graph].wcrt, ==, cases[i].wcrt);
    }
}

/* A slot that just fits its frame has no time to spare, and still carries one in each cycle. */
static void
test_holistic_full_gate (void)
{
#define GATE "<pe name='G' kind='bus' clock='k' cycle='100'><slot start='0' length='10'/></pe>"
  g_autoptr (SlResult) crowded =
      analyze_xml (WITH (GATE, STREAM (a, 100, 0, G, 2, 6) STREAM (b, 200, 0, G, 1, 6)), "holistic");

  g_assert_cmpint (bound_of (WITH (GATE, STREAM (a, 100, 0, G, 1, 10)), "holistic", 0), ==, 110);
  sl_assert_contains (crowded->graphs[1].reason, "slots of G");
}

static void
test_holistic_stated_blocking (void)
{
  g_assert_cmpint (
      bound_of (WITH ("<pe name='A'/>",
                      GRAPH (a, "period='100'", "<task name='t' pe='A' priority='2' wcet='5' blocking='7'/>")
                          STREAM (b, 100, 0, A, 1, 20)),
                "holistic", 0),
      ==, 12);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/overload/exact", test_exact_load);
  g_test_add_func ("/overload/slots-and-switches", test_slots_and_switches_count);
  g_test_add_func ("/reach/clusters", test_clusters);
  g_test_add_func ("/reach/known", test_reach);
  g_test_add_func ("/reach/is-whole", test_reach_is_whole);
  g_test_add_func ("/coverage/uncovered", test_uncovered);
  g_test_add_func ("/coverage/no-method-ignores-a-feature", test_no_method_ignores_a_feature);
  g_test_add_func ("/verdicts/overstated", test_overstated);
  g_test_add_data_func ("/bit-time/hpa", "hpa", test_bit_time);
  g_test_add_data_func ("/bit-time/holistic", "holistic", test_bit_time);
  g_test_add_data_func ("/bit-time/offsets", "offsets", test_bit_time);
  g_test_add_data_func ("/bit-time/cpa", "cpa", test_bit_time);
  g_test_add_func ("/holistic/cases", test_holistic_cases);
  g_test_add_func ("/holistic/full-gate", test_holistic_full_gate);
  g_test_add_func ("/holistic/stated-blocking", test_holistic_stated_blocking);
  return g_test_run ();
}
