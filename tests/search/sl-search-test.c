#include "sl-search-test.h"

#include "sl-adversary.h"

static SlSnapshot *
take_snapshot (SlSystem *taken)
{
  g_autoptr (SlSystem) system = taken;
  g_autoptr (GError) error = NULL;
  SlSnapshot *snapshot = sl_snapshot_new (system, 0, &error);

  g_assert_no_error (error);
  return snapshot;
}

SlSnapshot *
sl_test_snapshot (const char *body)
{
  g_autofree char *xml = g_strconcat ("<system format='1' unit='ticks'><platform><pe name='p'/><pe name='q'/>"
                                      "<pe name='bus' kind='bus'/></platform>",
                                      body, "</system>", NULL);

  return take_snapshot (sl_test_parse (xml));
}

SlSnapshot *
sl_test_snapshot_on (const char *platform, const char *body)
{
  g_autofree char *xml = g_strconcat ("<system format='2' unit='ticks'><platform>", platform, "</platform>",
                                      body, "</system>", NULL);

  return take_snapshot (sl_test_parse (xml));
}

SlSnapshot *
sl_test_case (const char *name)
{
  g_autofree char *path = g_strdup_printf ("tests/cases/%s.xml", name);

  return take_snapshot (sl_test_load (path));
}

SlResult *
sl_test_no_bounds (const SlSnapshot *snapshot)
{
  return sl_result_new (snapshot, sl_method_find ("hpa"));
}

SlResult *
sl_test_exact (const SlSnapshot *snapshot)
{
  /* Memory runs out at the same point on any machine, and time does not. */
  const SlAnalysisOptions options = { .max_seconds = 3600, .max_bytes = 1 << 20 };

  return sl_analyze (snapshot, sl_method_find ("exact"), &options, NULL);
}

SlTime
sl_test_replay (const SlSnapshot *snapshot, const SlScenario *scenario, int graph)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSchedule) schedule = sl_schedule_new (snapshot, scenario, &error);

  g_assert_no_error (error);
  g_assert_cmpint (sl_schedule_worst_job (schedule, graph), >=, 0);
  return sl_schedule_response (schedule, sl_schedule_worst_job (schedule, graph));
}

void
sl_test_assert_slices (const SlSnapshot *snapshot, const SlScenario *scenario, const char *expected)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSchedule) schedule = sl_schedule_new (snapshot, scenario, &error);
  g_autoptr (GString) text = g_string_new (NULL);

  g_assert_no_error (error);
  for (guint i = 0; i < schedule->slices->len; i++)
    {
      const SlSlice *slice = &g_array_index (schedule->slices, SlSlice, i);

      g_string_append_printf (text, "%s%s:%d-%d", i > 0 ? " " : "",
                              snapshot->tasks[g_array_index (schedule->jobs, SlJob, slice->job).task].name,
                              (int) slice->from, (int) slice->to);
    }
  g_assert_cmpstr (text->str, ==, expected);
}

void
sl_test_check_scenarios (const SlResult *result)
{
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    {
      g_assert_nonnull (result->graphs[g].scenario);
      g_assert_cmpint (sl_test_replay (result->snapshot, result->graphs[g].scenario, g), ==,
                       result->graphs[g].observed);
    }
  for (int i = 0; i < SL_N_LATENCIES * result->snapshot->n_chains; i++)
    {
      const SlLatencyResult *answer = &result->chains[i / SL_N_LATENCIES].latencies[i % SL_N_LATENCIES];
      g_autoptr (GError) error = NULL;
      g_autoptr (SlSchedule) schedule = NULL;
      g_autofree SlDataFlow *flow = NULL;

      if (!answer->scenario)
        continue;
      schedule = sl_schedule_new (result->snapshot, answer->scenario, &error);
      g_assert_no_error (error);
      flow = sl_schedule_follow_chain (schedule, i / SL_N_LATENCIES, i % SL_N_LATENCIES);
      g_assert_nonnull (flow);
      g_assert_cmpint (flow->to - flow->from, ==, answer->observed);
    }
}

void
sl_test_assert_same_findings (const SlResult *a, const SlResult *b)
{
  for (int t = 0; t < a->snapshot->n_tasks; t++)
    g_assert_cmpint (a->tasks[t].observed, ==, b->tasks[t].observed);
  for (int g = 0; g < a->snapshot->n_graphs; g++)
    {
      const SlScenario *x = a->graphs[g].scenario, *y = b->graphs[g].scenario;

      g_assert_cmpint (a->graphs[g].observed, ==, b->graphs[g].observed);
      g_assert_cmpmem (x->ties->data, x->ties->len * sizeof (int), y->ties->data,
                       y->ties->len * sizeof (int));
      g_assert_cmpuint (x->instances->len, ==, y->instances->len);
      for (guint i = 0; i < x->instances->len; i++)
        {
          const SlInstance *first = &g_array_index (x->instances, SlInstance, i);
          const SlInstance *second = &g_array_index (y->instances, SlInstance, i);
          gsize size = a->snapshot->graphs[first->graph].n_tasks * sizeof (SlTime);

          g_assert_cmpint (first->graph, ==, second->graph);
          g_assert_cmpint (first->activation, ==, second->activation);
          g_assert_cmpint (first->jitter, ==, second->jitter);
          g_assert_cmpmem (first->execution, size, second->execution, size);
        }
    }
}

void
sl_test_assert_within (const SlTaskResult *inner, const SlTaskResult *outer)
{
  g_assert_cmpint (inner->release.earliest, >=, outer->release.earliest);
  g_assert_cmpint (inner->release.latest, <=, outer->release.latest);
  g_assert_cmpint (inner->start.earliest, >=, outer->start.earliest);
  g_assert_cmpint (inner->start.latest, <=, outer->start.latest);
  g_assert_cmpint (inner->finish.earliest, >=, outer->finish.earliest);
  g_assert_cmpint (inner->finish.latest, <=, outer->finish.latest);
}

void
sl_test_assert_unrefuted (const SlResult *result, SlTime scale, double effort, guint64 seed)
{
  g_autofree char *fault = sl_adversary_attack (result, scale, effort, seed).fault;

  if (fault)
    g_error ("%s, seed %" G_GUINT64_FORMAT ": %s", result->method->name, seed, fault);
}
