/* Format 2: bounds that can be worked out by hand, and the properties of random systems. */
#include "sl-adversary.h"
#include "sl-checking.h"
#include "sl-hpa-test.h"
#include "sl-sketch.h"
#include "sl-test.h"

typedef struct
{
  const char *name, *platform, *graphs;
  SlTime wcrt; /* of the first graph */
  SlPartKind kind;
  SlTime time; /* of the parts of that kind */
} Case;

#define ONE(name, timing, task) "<graph name='" name "' " timing "><task name='t' " task "/></graph>"
#define LOCKING(name, task, resource, length)                                                                \
  "<graph name='" name "' period='1000'><task name='t' " task "><section resource='" resource                \
  "' length='" length "'/></task></graph>"
#define GATE(length)                                                                                         \
  "<clock name='k'/><pe name='p' scheduling='non-preemptive' clock='k' cycle='100'><slot start='0' "         \
  "length='" length "'/></pe>"
#define TWICE(a, b)                                                                                          \
  "<graph name='a' period='1000'><task name='t' pe='p' priority='" a                                         \
  "' wcet='10'><section resource='r' length='1'/></task><task name='u' pe='p' priority='" b                  \
  "' wcet='10'><section resource='r' length='1'/></task><edge from='t' to='u'/></graph>"

static const Case cases[] = {
  { "ceiling-once-in-a-run", "<pe name='p'/><resource name='r'/>",
    TWICE ("2", "3") LOCKING ("b", "pe='p' priority='1' wcet='9'", "r", "7"), 27, SL_PART_BLOCKING, 7 },
  { "inheritance-once-in-a-run", "<pe name='p'/><resource name='r' protocol='inheritance'/>",
    TWICE ("2", "3") LOCKING ("b", "pe='p' priority='1' wcet='9'", "r", "7"), 27, SL_PART_BLOCKING, 7 },
  { "inheritance-once-for-a-resource", "<pe name='p'/><resource name='r' protocol='inheritance'/>",
    LOCKING ("a", "pe='p' priority='3' wcet='2'", "r", "1")
        LOCKING ("b", "pe='p' priority='2' wcet='9'", "r", "5")
            LOCKING ("c", "pe='p' priority='1' wcet='9'", "r", "7"),
    9, SL_PART_BLOCKING, 7 },
  { "spin-behind-each-pe", "<pe name='p'/><pe name='q'/><pe name='s'/><resource name='r' protocol='spin'/>",
    LOCKING ("a", "pe='p' priority='1' wcet='2'", "r", "1")
        LOCKING ("b", "pe='q' priority='1' wcet='9'", "r", "5")
            LOCKING ("c", "pe='s' priority='1' wcet='9'", "r", "7"),
    14, SL_PART_SPIN, 12 },
  /* Four instances of b can come at once, but u is released only every 10. */
  { "after-a-paced-task", "<pe name='p'/><pe name='q'/>",
    ONE ("a", "period='1000'",
         "pe='p' priority='1' wcet='9'") "<graph name='b' period='20' jitter='60' deadline='200'><task "
                                         "name='t' pe='q' priority='1' bcet='0' wcet='10' "
                                         "pace='10'/><task name='u' pe='p' priority='2' wcet='4'/><edge "
                                         "from='t' to='u'/></graph>",
    17, SL_PART_PREEMPTION, 8 },
  /* At full load, what the pace holds back comes later, and never drains. */
  { "pace-at-full-load", "<pe name='p'/><pe name='q'/>",
    ONE ("a", "period='10' deadline='20'",
         "pe='p' priority='1' bcet='5' wcet='5'") "<graph name='b' period='10' jitter='40' "
                                                  "deadline='500'><task name='t' pe='q' priority='1' "
                                                  "bcet='0' wcet='8' "
                                                  "pace='8'/><task name='u' pe='p' priority='2' bcet='5' "
                                                  "wcet='5'/><edge from='t' to='u'/></graph>",
    60, SL_PART_EXECUTION, 5 },
  { "stated-blocking", "<pe name='p'/>",
    ONE ("a", "period='100'", "pe='p' priority='2' wcet='4' blocking='7'")
        ONE ("b", "period='10'", "pe='p' priority='3' wcet='2'")
            ONE ("c", "period='100'", "pe='p' priority='1' wcet='9'"),
    15, SL_PART_BLOCKING, 7 },
  { "rival-once-across-a-delay", "<pe name='p' switch='1'/>",
    "<graph name='a' period='1000'><task name='t' pe='p' priority='1' wcet='10'/><task name='u' pe='p' "
    "priority='1' wcet='10'/><edge from='t' to='u' max-delay='5'/></graph>" ONE (
        "b", "period='1000'", "pe='p' priority='2' wcet='48'"),
    79, SL_PART_DELAY, 5 },
  /* The periods' common divisor keeps the two apart, though they meet in a million ways. */
  { "long-hyperperiod", "<clock name='k'/><pe name='p'/>",
    ONE ("a", "period='100000300' clock='k' offset='50'", "pe='p' priority='1' wcet='40'")
        ONE ("b", "period='700' clock='k'", "pe='p' priority='2' wcet='30'")
            ONE ("c", "period='1300' clock='k'", "pe='p' priority='3' wcet='10'")
                ONE ("d", "period='1100' clock='k'", "pe='p' priority='4' wcet='10'"),
    40, SL_PART_PREEMPTION, 0 },
  { "rivals-keep-their-offsets", "<clock name='k'/><pe name='p'/>",
    ONE ("a", "period='1000'", "pe='p' priority='1' wcet='5'")
        ONE ("b", "period='100' clock='k'", "pe='p' priority='2' wcet='20'")
            ONE ("c", "period='200' clock='k' offset='50'", "pe='p' priority='3' wcet='15'"),
    25, SL_PART_PREEMPTION, 20 },
  { "frame-fills-its-gate", GATE ("10"), ONE ("a", "period='200'", "pe='p' priority='1' wcet='10'"), 110,
    SL_PART_SLOT, 100 },
  { "gate-opens-on-time", GATE ("20"),
    ONE ("a", "period='100' clock='k'", "pe='p' priority='2' bcet='1' wcet='10'")
        ONE ("b", "period='400'", "pe='p' priority='1' wcet='8'"),
    10, SL_PART_BLOCKING, 0 },
  { "edf-at-full-load-with-jitter", "<pe name='p' scheduling='edf'/>",
    ONE ("a", "period='4' jitter='1' deadline='4'", "pe='p' wcet='2'")
        ONE ("b", "period='6' deadline='12'", "pe='p' wcet='3'"),
    3, SL_PART_PREEMPTION, 0 },
  { "edf-blocked-by-a-later-deadline", "<pe name='p' scheduling='edf'/><resource name='r'/>",
    "<graph name='a' period='1000' deadline='50'><task name='t' pe='p' wcet='2'><section resource='r' "
    "length='1'/></task></graph>" LOCKING ("b", "pe='p' wcet='9'", "r", "7"),
    9, SL_PART_BLOCKING, 7 },
  /* A bit takes 8. The second frame of b comes 4 after the first two have ended, and so still takes part. */
  { "joins-the-arbitration", "<pe name='p' kind='bus' bitrate='125000'/>",
    ONE ("a", "period='10000'", "pe='p' priority='1' payload='8'")
        ONE ("b", "period='2164'", "pe='p' priority='3' payload='8'")
            ONE ("c", "period='10000'", "pe='p' priority='2' payload='8'"),
    4320, SL_PART_PREEMPTION, 3240 },
  { "misses-the-arbitration", "<pe name='p' kind='bus' bitrate='125000'/>",
    ONE ("a", "period='10000'", "pe='p' priority='1' payload='8'")
        ONE ("b", "period='2168'", "pe='p' priority='3' payload='8'")
            ONE ("c", "period='10000'", "pe='p' priority='2' payload='8'"),
    3240, SL_PART_PREEMPTION, 2160 },
};

static SlSystem *
parse (const char *platform, const char *graphs)
{
  g_autofree char *xml =
      g_strdup_printf ("<system format='2' unit='us'><platform>%s</platform>%s</system>", platform, graphs);

  return sl_test_parse (xml);
}

static void
test_case (gconstpointer data)
{
  const Case *each = data;
  g_autoptr (SlSystem) system = parse (each->platform, each->graphs);
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  g_autofree char *fault = sl_checking_find_fault (system, result);
  const GArray *parts;
  SlTime time = 0;

  g_assert_cmpint (result->graphs[0].wcrt, ==, each->wcrt);
  parts = result->graphs[0].explanation->parts;
  for (guint i = 0; i < parts->len; i++)
    time += g_array_index (parts, SlPart, i).kind == each->kind ? g_array_index (parts, SlPart, i).time : 0;
  g_assert_cmpint (time, ==, each->time);
  g_assert_cmpfloat (sl_test_check_explanations (result, 1), ==, 0);
  g_assert_cmpstr (fault, ==, NULL);
}

/* The lower of the first two does not fit into the first slot, and so starts later than the one that it comes
 * after. */
static void
test_join_behind_a_gate (void)
{
  g_autoptr (SlSystem) system =
      parse ("<clock name='k'/><pe name='p' scheduling='non-preemptive' clock='k' cycle='12'><slot start='1' "
             "length='1'/><slot start='3' length='6'/></pe>",
             "<graph name='a' period='120' clock='k'><task name='t' pe='p' priority='9' bcet='1' "
             "wcet='1'/><task name='u' pe='p' priority='7' bcet='2' wcet='2' blocking='1'/>"
             "<task name='v' pe='p' priority='1' bcet='1' wcet='1'/><edge from='t' to='v'/><edge from='u' "
             "to='v'/></graph>");
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);

  g_assert_cmpint (result->tasks[1].start.earliest, ==, 3);
  g_assert_cmpint (result->tasks[2].release.earliest, ==, 5);
}

static void
test_spin_overload (void)
{
  g_autoptr (SlSystem) system = parse ("<pe name='p'/><pe name='q'/><resource name='r' protocol='spin'/>",
                                       LOCKING ("a", "pe='p' priority='1' wcet='600'", "r", "1")
                                           LOCKING ("b", "pe='q' priority='1' wcet='500'", "r", "500"));
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);

  sl_assert_contains (result->graphs[0].reason, "spin locks");
  g_assert_cmpint (result->graphs[1].wcrt, ==, 501);
}

/* With each kind of limit shrunk in turn, no schedule refutes a bound, and its explanation and its
 * certificate hold. */
static void
test_random_systems (void)
{
  int n_changed = 0, count = g_test_thorough () ? 20000 : 500;

  for (int seed = 1; seed <= count; seed++)
    {
      SlSketch sketch =
          sl_sketch_random_with (seed, seed % 4 ? SL_SKETCH_TINY : SL_SKETCH_ANY, SL_SKETCH_ALL_FEATURES);
      g_autoptr (SlSystem) system = sl_sketch_to_system (&sketch, seed, NULL);
      g_autoptr (SlResult) usual = sl_test_analyze (system, NULL);
      g_autoptr (SlResult) limited = sl_test_analyze_limited (usual->snapshot, seed);
      g_autofree char *fault = sl_adversary_attack (limited, 4, 0.2, seed).fault;

      if (!fault)
        fault = sl_checking_find_fault (system, limited);
      if (fault)
        g_error ("seed %d: %s", seed, fault);
      sl_test_check_explanations (usual, 1);
      sl_test_check_explanations (limited, 1);
      n_changed += usual->graphs[0].wcrt != limited->graphs[0].wcrt;
    }
  g_assert_cmpint (n_changed, >, count / 50);
}

static void
test_reordering (void)
{
  for (guint64 seed = 1; seed < 400; seed++)
    {
      SlSketch sketch = sl_sketch_random_with (seed, SL_SKETCH_TINY, SL_SKETCH_ALL_FEATURES);
      SlId ids[2][SL_SKETCH_MAX_TASKS] = { 0 };
      g_autoptr (SlSnapshot) plain = sl_sketch_to_snapshot (&sketch, 0, ids[0]);
      g_autoptr (SlSnapshot) shuffled = sl_sketch_to_snapshot (&sketch, seed, ids[1]);
      g_autoptr (SlResult) a = sl_analyze (plain, NULL, NULL, NULL);
      g_autoptr (SlResult) b = sl_analyze (shuffled, NULL, NULL, NULL);

      for (int t = 0; t < sketch.n_tasks; t++)
        g_assert_cmpint (a->tasks[sl_snapshot_find_task (plain, ids[0][t])].finish.latest, ==,
                         b->tasks[sl_snapshot_find_task (shuffled, ids[1][t])].finish.latest);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = g_strconcat ("/hpa/controllers/", cases[i].name, NULL);

      g_test_add_data_func (path, &cases[i], test_case);
    }
  g_test_add_func ("/hpa/controllers/join-behind-a-gate", test_join_behind_a_gate);
  g_test_add_func ("/hpa/controllers/spin-overload", test_spin_overload);
  g_test_add_func ("/hpa/controllers/random-systems", test_random_systems);
  g_test_add_func ("/hpa/controllers/reordering", test_reordering);
  return g_test_run ();
}
