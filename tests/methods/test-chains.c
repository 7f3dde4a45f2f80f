#include "sl-adversary.h"
#include "sl-sketch.h"
#include "sl-small-systems.h"

#define MAX_STEPS 5
#define HYPERPERIOD 120

#define CONTROLLER(graphs, chain)                                                                            \
  "<system format='2' unit='us'><platform><clock name='k'/><clock name='m'/><pe name='A'/><pe "              \
  "name='B'/><pe name='C'/>"                                                                                 \
  "<pe name='Bus' kind='bus'/></platform>" graphs "<chain name='c' " chain "</chain></system>"
#define STEP(graph, task) "<step graph='" #graph "' task='" #task "'/>"

static void
check_bounds (const char *xml, SlTime reaction, SlTime age)
{
  g_autoptr (SlResult) result = analyze_xml (xml, NULL);

  g_assert_cmpint (result->chains[0].latencies[SL_LATENCY_REACTION].bound, ==, reaction);
  g_assert_cmpint (result->chains[0].latencies[SL_LATENCY_AGE].bound, ==, age);
}

typedef struct
{
  SlTime offset, period, deadline;
} LetStep;

/* The write of the last step that first rests on the read at @read. */
static SlTime
follow_let (const LetStep *steps, int n_steps, SlTime read)
{
  SlTime write = read + steps[0].deadline;

  for (int i = 1; i < n_steps; i++)
    {
      for (read = steps[i].offset; read < write;)
        read += steps[i].period;
      write = read + steps[i].deadline;
    }
  return write;
}

static void
test_let_is_exact (void)
{
  static const SlTime periods[] = { 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 24, 30 };

  for (guint64 seed = 0; seed < 500; seed++)
    {
      SlDice dice = sl_dice_new (seed, 0);
      g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_MS);
      g_autoptr (SlResult) result = NULL;
      SlId clock = sl_system_add_clock (system, "k")->id;
      SlChain *chain = sl_system_add_chain (system, "c");
      int n_steps = 1 + sl_dice_below (&dice, MAX_STEPS);
      LetStep steps[MAX_STEPS] = { 0 };
      SlTime longest = 0, shortest = SL_TIME_UNBOUNDED;

      for (int i = 0; i < n_steps; i++)
        {
          const char name[] = { (char) ('a' + i), 0 };
          SlGraph *graph =
              sl_system_add_graph (system, name, periods[sl_dice_below (&dice, G_N_ELEMENTS (periods))]);
          SlTask *task = sl_system_add_task (system, graph, name);

          graph->clock = clock;
          graph->offset = sl_dice_below (&dice, 40);
          graph->deadline = sl_dice_between (&dice, 1, 2 * graph->period);
          task->pe = sl_system_add_pe (system, name, FALSE)->id;
          task->wcet = 1;
          task->let = TRUE;
          g_array_append_val (chain->steps, task->id);
          steps[i] = (LetStep){ graph->offset, graph->period, graph->deadline };
        }
      for (SlTime read = steps[0].offset + HYPERPERIOD; read < steps[0].offset + 2 * HYPERPERIOD;
           read += steps[0].period)
        {
          longest = MAX (longest, follow_let (steps, n_steps, read) - read + steps[0].period);
          shortest = MIN (shortest, follow_let (steps, n_steps, read) - read);
        }
      result = sl_test_analyze (system, NULL);
      g_assert_cmpint (result->chains[0].latencies[SL_LATENCY_REACTION].bound, ==, longest);
      g_assert_cmpint (result->chains[0].latencies[SL_LATENCY_AGE].bound, ==,
                       longest - steps[n_steps - 1].period);
      g_assert_cmpint (result->chains[0].latencies[SL_LATENCY_REACTION].best, ==, shortest);
    }
}

static void
check_steps_add_up (const SlResult *result)
{
  for (int c = 0; c < result->snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES; l++)
      {
        const SlLatencyResult *latency = &result->chains[c].latencies[l];
        SlTime sum = 0;

        g_assert_true ((latency->bound == SL_TIME_UNBOUNDED) == (latency->reason != NULL));
        for (guint i = 0; latency->steps && i < latency->steps->len; i++)
          {
            const SlStepPart *part = &g_array_index (latency->steps, SlStepPart, i);

            g_assert_cmpint (MIN (part->wait, part->response), >=, 0);
            sum += part->wait + part->response;
          }
        g_assert_true (latency->reason || (sum == latency->bound && latency->best <= latency->bound));
      }
}

/* It attacks the tasks' ranges too, and so all that a method covers of format 2. */
static void
test_safe (gconstpointer name)
{
  const SlMethod *method = sl_method_find (name);
  int n_latencies = 0;

  for (guint64 seed = 1; seed <= 200; seed++)
    {
      SlSketch sketch = sl_sketch_random_with (seed, SL_SKETCH_ANY, method->covers);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, seed, NULL);
      g_autoptr (SlResult) result = sl_analyze (snapshot, method, NULL, NULL);
      SlAttack attack = sl_adversary_attack (result, 4, 0.5, seed);

      g_assert_cmpstr (attack.fault, ==, NULL);
      check_steps_add_up (result);
      n_latencies += attack.n_latencies;
    }
  g_assert_cmpint (n_latencies, >, 50);
}

/* A lower reader on the writer's PE need not be activated after the write, but only after the release. */
static void
test_priorities (void)
{
  check_bounds (
      CONTROLLER (STREAM (w, 10, 0, A, 2, 4) STREAM (r, 20, 0, A, 1, 1), ">" STEP (w, t) STEP (r, t)), 35,
      15);
  check_bounds (
      CONTROLLER (STREAM (w, 10, 0, A, 2, 4) STREAM (r, 20, 0, B, 1, 5), ">" STEP (w, t) STEP (r, t)), 39,
      19);
}

/* The reader can wait 30 for the bus, but then it reads late too. */
static void
test_stale_job_reads_early (void)
{
  check_bounds (CONTROLLER (STREAM (w, 10, 0, A, 1, 2) STREAM (r, 100, 0, Bus, 1, 1)
                                STREAM (x, 100, 0, Bus, 2, 30),
                            ">" STEP (w, t) STEP (r, t)),
                143, 13);
}

/* The middle step delays the data by at most 1 + 5 + 1, so it is back before the offset of 8. */
static void
test_phases_across_another_clock (void)
{
  check_bounds (CONTROLLER (GRAPH (a, "period='100' clock='k'", TASK (t, A, 1, 1, 1))
                                GRAPH (b, "period='5' clock='m'", TASK (t, B, 1, 1, 1))
                                    GRAPH (c, "period='100' clock='k' offset='8'", TASK (t, C, 1, 1, 1)),
                            ">" STEP (a, t) STEP (b, t) STEP (c, t)),
                109, 9);
}

/* Three periods of 2 × a prime have too many phases to try. Still, every activation is at an even time. */
static void
test_long_hyperperiod (void)
{
  check_bounds (CONTROLLER (GRAPH (a, "period='20014' clock='k'", TASK (t, A, 1, 1, 1))
                                GRAPH (b, "period='20018' clock='k'", TASK (t, B, 1, 1, 1))
                                    GRAPH (c, "period='20074' clock='k'", TASK (t, C, 1, 1, 1)),
                            ">" STEP (a, t) STEP (b, t) STEP (c, t)),
                60107, 40033);
}

#define SPORADIC(gap)                                                                                        \
  GRAPH (s, "activation='sporadic' period='10' " gap, TASK (t, B, 1, 1, 1) TASK (u, C, 1, 1, 1) EDGE (t, u))

static void
test_sporadic (void)
{
  g_autoptr (SlResult) result =
      analyze_xml (CONTROLLER (SPORADIC ("") STREAM (p, 20, 0, A, 1, 2), ">" STEP (s, t) STEP (p, t)), NULL);

  sl_assert_contains (result->chains[0].latencies[SL_LATENCY_AGE].reason,
                      "“s” is sporadic and has no max-gap");
  check_bounds (
      CONTROLLER (SPORADIC ("max-gap='50'") STREAM (p, 20, 0, A, 1, 2), ">" STEP (s, t) STEP (p, t)), 73, 53);
  check_bounds (
      CONTROLLER (SPORADIC ("") STREAM (p, 20, 0, A, 1, 2), ">" STEP (p, t) STEP (s, t) STEP (s, u)),
      SL_TIME_UNBOUNDED, 24);
}

static void
test_huge_times (void)
{
  check_bounds (CONTROLLER (GRAPH (a, "period='9223372036854775806' clock='k' offset='9223372036854775805'",
                                   TASK (t, A, 1, 1, 1))
                                GRAPH (b, "period='4611686018427387904' clock='k'", TASK (t, B, 1, 1, 1)),
                            ">" STEP (a, t) STEP (b, t)),
                SL_TIME_UNBOUNDED, SL_TIME_UNBOUNDED);
}

#define LIMITED(limits)                                                                                      \
  CONTROLLER (STREAM (w, 10, 0, A, 1, 2) STREAM (r, 25, 0, B, 1, 5), limits ">" STEP (w, t) STEP (r, t))

static void
test_verdicts (void)
{
  g_autoptr (SlResult) met = analyze_xml (LIMITED ("max-reaction='42' max-age='17'"), NULL);
  g_autoptr (SlResult) late = analyze_xml (LIMITED ("max-reaction='42' max-age='10'"), NULL);
  g_autoptr (SlResult) unsafe = analyze_xml (LIMITED ("max-age='99'"), "rta");

  g_assert_cmpint (sl_result_verdict (met), ==, SL_VERDICT_MEETS);
  g_assert_cmpint (sl_result_verdict (late), ==, SL_VERDICT_UNPROVEN);
  sl_assert_contains (unsafe->chains[0].latencies[SL_LATENCY_AGE].reason, "rta does not cover");

  late->chains[0].latencies[SL_LATENCY_AGE].observed = 16;
  sl_result_judge (late);
  g_assert_cmpint (sl_result_verdict (late), ==, SL_VERDICT_MISSES);
  g_assert_cmpint (sl_result_latency_verdict (late, 0, SL_LATENCY_REACTION), ==, SL_VERDICT_MEETS);
  g_assert_cmpint (sl_result_latency_verdict (late, 0, SL_LATENCY_AGE), ==, SL_VERDICT_MISSES);

  late->chains[0].latencies[SL_LATENCY_AGE].observed = 18;
  sl_result_judge (late);
  g_assert_true (sl_result_self_check_failed (late));
  g_assert_cmpint (late->graphs[0].verdict, ==, SL_VERDICT_UNPROVEN);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/chains/let-is-exact", test_let_is_exact);
  g_test_add_func ("/chains/priorities", test_priorities);
  g_test_add_func ("/chains/stale-job-reads-early", test_stale_job_reads_early);
  g_test_add_func ("/chains/phases-across-another-clock", test_phases_across_another_clock);
  g_test_add_func ("/chains/long-hyperperiod", test_long_hyperperiod);
  g_test_add_func ("/chains/sporadic", test_sporadic);
  g_test_add_func ("/chains/huge-times", test_huge_times);
  g_test_add_func ("/chains/verdicts", test_verdicts);
  g_test_add_data_func ("/chains/safe/holistic", "holistic", test_safe);
  g_test_add_data_func ("/chains/safe/offsets", "offsets", test_safe);
  g_test_add_data_func ("/chains/safe/cpa", "cpa", test_safe);
  return g_test_run ();
}
