/* The search and the exact method on systems of format 2 whose worst cases are known. */
#include "analysis/search/sl-explorer.h"
#include "sl-search-test.h"

static const struct
{
  const char *name;
  int graph;
  SlTime worst; /* in whole units, so a blocker has run for one */
} cases[] = {
  { "format2-ceiling", 0, 10 },
  { "format2-inheritance", 0, 14 },
  { "format2-spin", 1, 17 },
  { "format2-blocked-successor", 0, 26 },
  { "format2-interrupt", 2, 27 },
  { "format2-cooperative", 1, 12 },
  { "format2-switch", 1, 17 },
  { "format2-offsets", 1, 4 },
  { "format2-offsets-late-phase", 1, 7 },
  { "format2-two-clocks", 1, 8 },
  { "format2-long-delay", 0, 17 },
  { "format2-partition", 2, 95 },
  { "format2-partition-in-step", 0, 4 },
  { "format2-gate", 0, 21 },
  { "format2-edf-full-load", 1, 6 },
};

static void
test_worst_cases (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SlSnapshot) snapshot = sl_test_case (cases[i].name);
      g_autoptr (SlResult) bounds = sl_test_no_bounds (snapshot);
      g_autoptr (SlResult) result = sl_search (bounds, NULL, NULL);

      g_test_message ("%s: %d", cases[i].name, (int) result->graphs[cases[i].graph].observed);
      g_assert_cmpint (result->graphs[cases[i].graph].observed, ==, cases[i].worst);
      sl_test_check_scenarios (result);
    }
}

static void
test_exact (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SlSnapshot) snapshot = sl_test_case (cases[i].name);
      g_autoptr (SlResult) result =
          sl_analyze (snapshot, sl_method_find ("exact"), &(SlAnalysisOptions){ .max_seconds = 3600 }, NULL);
      const SlGraphResult *answer = &result->graphs[cases[i].graph];
      SlFeatures uncovered = sl_snapshot_features (snapshot) & ~SL_EXPLORER_FEATURES;
      g_autofree char *names = sl_features_describe (uncovered);

      g_test_message ("%s", cases[i].name);
      g_assert_cmpint (answer->wcrt, ==, uncovered ? SL_TIME_UNBOUNDED : cases[i].worst);
      if (uncovered)
        g_assert_nonnull (strstr (answer->reason, names));
      else
        g_assert_cmpint (sl_test_replay (snapshot, answer->scenario, cases[i].graph), ==, cases[i].worst);
    }
}

/* It would find schedules that the gap forbids. */
static void
test_exact_refuses_gaps (void)
{
  g_autoptr (SlSnapshot) snapshot = sl_test_snapshot_on (
      "<pe name='p'/>", "<graph name='g' period='9' activation='sporadic' max-gap='12'><task name='a' pe='p' "
                        "priority='1' wcet='1'/></graph>");
  g_autoptr (SlResult) result = sl_test_exact (snapshot);
  g_autofree char *names = sl_features_describe (SL_FEATURE_MAX_GAP);

  g_assert_nonnull (strstr (result->graphs[0].reason, names));
}

static void
test_chains (void)
{
  static const struct
  {
    const char *name;
    SlTime worst[SL_N_LATENCIES];
  } chains[] = {
    { "format2-chain-let", { 60, 40 } },
    { "format2-chain-waters", { 65, 60 } },
    { "format2-chain-two-clocks", { 41, 16 } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (chains); i++)
    {
      g_autoptr (SlSnapshot) snapshot = sl_test_case (chains[i].name);
      g_autoptr (SlResult) bounds = sl_test_no_bounds (snapshot);
      g_autoptr (SlResult) result =
          sl_search (bounds, &(SlSearchOptions){ .steps = 1000, .only_chain = snapshot->chains[0].id }, NULL);

      for (int l = 0; l < SL_N_LATENCIES; l++)
        g_assert_cmpint (result->chains[0].latencies[l].observed, ==, chains[i].worst[l]);
      g_assert_null (result->graphs[0].scenario);
    }
}

/* The reaction is up to 10 + 2 + 20 + 3, or 34 in whole units, while the first graph is periodic. */
static SlResult *
analyze_chain (const char *first, const char *limit)
{
  g_autofree char *body = g_strdup_printf (
      "<graph name='g' period='10' %s><task name='a' pe='p' priority='1' wcet='2'/></graph>"
      "<graph name='h' period='20'><task name='b' pe='q' priority='1' wcet='3'/></graph>"
      "<chain name='c' max-reaction='%s'><step graph='g' task='a'/><step graph='h' task='b'/></chain>",
      first, limit);
  g_autoptr (SlSnapshot) snapshot = sl_test_snapshot_on ("<pe name='p'/><pe name='q'/>", body);

  return sl_analyze (snapshot, NULL, NULL, NULL);
}

static void
test_chain_verdicts (void)
{
  static const struct
  {
    const char *first, *limit;
    SlVerdict verdict;
  } rows[] = {
    { "", "35", SL_VERDICT_MEETS },
    { "", "34", SL_VERDICT_UNPROVEN },
    { "", "33", SL_VERDICT_MISSES },
    { "activation='sporadic' max-gap='50'", "75", SL_VERDICT_MEETS },
    { "activation='sporadic' max-gap='50'", "73", SL_VERDICT_MISSES },
    { "activation='sporadic'", "2000", SL_VERDICT_MISSES },
    { "overstated='It runs less often.'", "33", SL_VERDICT_UNPROVEN },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      g_autoptr (SlResult) bounds = analyze_chain (rows[i].first, rows[i].limit);
      g_autoptr (SlResult) result = sl_search (bounds, &(SlSearchOptions){ .steps = 500 }, NULL);

      g_test_message ("%s %s", rows[i].first, rows[i].limit);
      g_assert_cmpint (result->chains[0].verdict, ==, rows[i].verdict);
      g_assert_false (sl_result_self_check_failed (result));
      sl_test_check_scenarios (result);
    }
}

/* A bound that is too low is caught, and so is a best case that is too high. */
static void
test_chain_self_check (void)
{
  for (int i = 0; i < 2 * SL_N_LATENCIES; i++)
    {
      g_autoptr (SlResult) wrong = analyze_chain ("", "100");
      SlLatencyResult *latency = &wrong->chains[0].latencies[i / 2];
      g_autoptr (SlResult) result = NULL;

      if (i % 2 == 0)
        latency->bound -= 2;
      else
        latency->best = latency->bound;
      result = sl_search (wrong, NULL, NULL);
      g_assert_true (result->chains[0].refuted);
      g_assert_cmpint (result->chains[0].verdict, ==, SL_VERDICT_UNPROVEN);
      g_assert_cmpint (result->graphs[0].verdict, ==, SL_VERDICT_UNPROVEN);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/controllers/worst-cases", test_worst_cases);
  g_test_add_func ("/controllers/exact", test_exact);
  g_test_add_func ("/controllers/exact-refuses-gaps", test_exact_refuses_gaps);
  g_test_add_func ("/controllers/chains", test_chains);
  g_test_add_func ("/controllers/chain-verdicts", test_chain_verdicts);
  g_test_add_func ("/controllers/chain-self-check", test_chain_self_check);
  return g_test_run ();
}
