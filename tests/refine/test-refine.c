/* Refined bounds are safe, no looser, and the same however they are computed. `-m thorough` tries fifty times
 * as many systems. */
#include "analysis/generator/sl-generate.h"
#include "analysis/refine/sl-explore.h"
#include "analysis/refine/sl-refine.h"
#include "analysis/search/sl-search.h"
#include "analysis/sl-tighten.h"
#include "sl-adversary.h"
#include "sl-hpa-test.h"
#include "sl-sketch.h"
#include "sl-test.h"

static const SlRefineOptions briefly = { .steps = 40000, .threads = 1 };

static guint64
count (guint64 usual)
{
  return g_test_thorough () ? 50 * usual : usual;
}

/* Every third one has times that no tick divides. */
static SlSnapshot *
make_system (guint64 seed, SlSketchSize size)
{
  SlSketch sketch = sl_sketch_random (seed, size);

  for (int t = 0; t < sketch.n_tasks && seed % 4 != 0; t++)
    sketch.tasks[t].priority = sketch.tasks[t].priority % 1000 * SL_SKETCH_MAX_TASKS + t;
  if (seed % 3 == 0 && size == SL_SKETCH_ANY && sketch.graphs[0].period < 100000)
    {
      sketch = sl_sketch_scale (sketch, 10000019);
      sketch.tasks[0].wcet++;
    }
  return sl_sketch_to_snapshot (&sketch, seed, NULL);
}

/* Returns whether a finish is earlier. */
static gboolean
check_refined (const SlResult *before, const SlResult *after, guint64 seed)
{
  g_autofree char *fault = NULL;
  gboolean tighter = FALSE;

  for (int t = 0; t < before->snapshot->n_tasks; t++)
    {
      g_assert_cmpint (after->tasks[t].release.latest, <=, before->tasks[t].release.latest);
      g_assert_cmpint (after->tasks[t].start.latest, <=, before->tasks[t].start.latest);
      g_assert_cmpint (after->tasks[t].finish.latest, <=, before->tasks[t].finish.latest);
      tighter |= after->tasks[t].finish.latest < before->tasks[t].finish.latest;
    }
  fault = tighter ? sl_adversary_attack (after, 4, 1, seed).fault : NULL;
  if (fault)
    g_error ("seed %" G_GUINT64_FORMAT ": %s", seed, fault);
  return tighter;
}

static gboolean
has_all_bounds (const SlResult *result)
{
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    if (result->graphs[g].wcrt == SL_TIME_UNBOUNDED)
      return FALSE;
  return TRUE;
}

static void
test_safety (void)
{
  guint64 n_tighter = 0;

  for (guint64 seed = 0; seed < count (500); seed++)
    {
      g_autoptr (SlSnapshot) snapshot = make_system (seed, SL_SKETCH_ANY);
      g_autoptr (SlResult) bounds =
          sl_analyze (snapshot, sl_method_find (seed % 2 ? "hpa" : "holistic"), NULL, NULL);
      g_autoptr (SlResult) refined = sl_refine (bounds, &briefly, NULL);

      n_tighter += check_refined (bounds, refined, seed);
      if (seed % 2 && has_all_bounds (bounds))
        sl_test_check_explanations (refined, 1);
    }
  g_assert_cmpuint (n_tighter, >, count (100));
}

static void
ignore_effort (gint64 effort, gpointer data)
{
}

/* sl_refine() takes small systems another way, but only in those does the adversary find the worst. */
static void
test_late_schedules (void)
{
  guint64 n_tighter = 0;

  for (guint64 seed = 0; seed < count (1200); seed++)
    {
      g_autoptr (SlSnapshot) snapshot = make_system (seed, SL_SKETCH_ANY);
      g_autoptr (SlResult) bounds = sl_analyze (snapshot, sl_method_find ("holistic"), NULL, NULL);
      g_autoptr (SlResult) refined = sl_result_copy (bounds);
      g_autofree SlTime *finishes = g_new (SlTime, snapshot->n_tasks);
      int task = (int) (seed % (guint64) snapshot->n_tasks);
      g_autoptr (SlScope) scope =
          sl_scope_new (bounds, snapshot->tasks[task].graph, seed % 5 < 2 ? task : -1);
      SlAllowance allowance = { 2000000, NULL, ignore_effort, NULL };
      SlTick finish = scope ? sl_explore_late (scope, 0, SL_TICK_HORIZON, &allowance) : SL_TICK_UNBOUNDED;

      for (int t = 0; t < snapshot->n_tasks; t++)
        finishes[t] = SL_TIME_UNBOUNDED;
      for (int t = 0; finish != SL_TICK_UNBOUNDED && t < scope->n_tasks; t++)
        if (scope->tasks[t].goal)
          finishes[scope->tasks[t].origin] = finish * scope->tick;
      sl_result_tighten (refined, finishes);
      n_tighter += check_refined (bounds, refined, seed);
    }
  g_assert_cmpuint (n_tighter, >, count (100));
}

/* Returns whether some graph's bounds let it overrun its period, and none can be the first to. */
static gboolean
rule_out_overruns (const SlResult *bounds, SlTime *finishes)
{
  gboolean any = FALSE;

  for (int t = 0; t < bounds->snapshot->n_tasks; t++)
    finishes[t] = SL_TIME_UNBOUNDED;
  for (int g = 0; g < bounds->snapshot->n_graphs; g++)
    {
      g_autoptr (SlScope) scope = sl_scope_new (bounds, g, -1);
      SlAllowance allowance = { 2000000, NULL, ignore_effort, NULL };

      if (scope && !sl_scope_may_overrun (scope, 0))
        continue;
      if (!scope || !sl_explore_first_overrun (scope, &allowance))
        return FALSE;
      for (int t = 0; t < scope->graphs[0].n_tasks; t++)
        finishes[scope->tasks[t].origin] = bounds->snapshot->graphs[g].period - 1;
      any = TRUE;
    }
  return any;
}

static void
test_first_overrun (void)
{
  guint64 n_ruled_out = 0;

  for (guint64 seed = 0; seed < count (1500); seed++)
    {
      g_autoptr (SlSnapshot) snapshot = make_system (seed, SL_SKETCH_ANY);
      g_autoptr (SlResult) bounds = sl_analyze (snapshot, sl_method_find ("holistic"), NULL, NULL);
      g_autoptr (SlResult) refined = sl_result_copy (bounds);
      g_autofree SlTime *finishes = g_new (SlTime, snapshot->n_tasks);

      if (!rule_out_overruns (bounds, finishes))
        continue;
      sl_result_tighten (refined, finishes);
      n_ruled_out += check_refined (bounds, refined, seed);
    }
  g_test_message ("%" G_GUINT64_FORMAT " systems", n_ruled_out);
  g_assert_cmpuint (n_ruled_out, >, count (20));
}

/* With so few steps, only the late schedules are followed to their end. */
static void
test_overrun_by_another (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/refine/overrun.xml");
  g_autoptr (SlResult) bounds = sl_test_analyze (system, "holistic");
  g_autoptr (SlScope) scope = sl_scope_new (bounds, 2, -1);
  SlAllowance allowance = { 2000000, NULL, ignore_effort, NULL };

  g_assert_true (sl_explore_first_overrun (scope, &allowance));
  for (gint64 steps = 500; steps < 100000; steps *= 2)
    {
      g_autoptr (SlResult) refined = sl_refine (bounds, &(SlRefineOptions){ .steps = steps }, NULL);

      g_assert_cmpint (refined->graphs[2].wcrt, >=, 33);
    }
}

static void
test_against_exact (void)
{
  guint64 n_graphs = 0, n_equal = 0;

  for (guint64 seed = 1; seed < count (300); seed += 1 + (seed % 4 == 3))
    {
      g_autoptr (SlSnapshot) snapshot = make_system (seed, SL_SKETCH_TINY);
      g_autoptr (SlResult) bounds = sl_analyze (snapshot, sl_method_find ("holistic"), NULL, NULL);
      g_autoptr (SlResult) refined = sl_refine (bounds, &briefly, NULL);
      g_autoptr (SlResult) exact = sl_analyze (snapshot, sl_method_find ("exact"), NULL, NULL);

      for (int g = 0; g < snapshot->n_graphs && has_all_bounds (exact); g++, n_graphs++)
        n_equal += refined->graphs[g].wcrt == exact->graphs[g].wcrt;
      for (int t = 0; t < snapshot->n_tasks && has_all_bounds (exact); t++)
        g_assert_cmpint (refined->tasks[t].finish.latest, >=, exact->tasks[t].finish.latest);
    }
  /* The rest are mostly blocked, which is a unit shorter in whole units. */
  g_assert_cmpuint (4 * n_equal, >, 3 * n_graphs);
  g_assert_cmpuint (n_graphs, >, count (200));
}

static SlResult *
refine_file (const char *path)
{
  g_autoptr (SlSystem) system = sl_test_load (path);
  g_autoptr (SlResult) bounds = sl_test_analyze (system, "holistic");

  return sl_refine (bounds, NULL, NULL);
}

static void
test_known_figures (void)
{
  g_autoptr (SlResult) lags = refine_file ("tests/cases/aim-lags.xml");
  g_autoptr (SlResult) crossing = refine_file ("tests/refine/crossing.xml");

  g_assert_cmpint (lags->graphs[0].wcrt, ==, 28); /* 27 in whole units */
  g_assert_cmpint (lags->graphs[0].verdict, ==, SL_VERDICT_MEETS);
  g_assert_cmpint (crossing->graphs[0].wcrt, ==, 24);
}

static void
note_progress (double fraction, gpointer data)
{
  g_assert_cmpfloat (fraction, >=, *(double *) data);
  g_assert_cmpfloat (fraction, <=, 1);
  *(double *) data = fraction;
}

static void
cancel_at_once (double fraction, gpointer data)
{
  g_assert_cmpfloat (fraction, <, 1);
  g_cancellable_cancel (data);
}

static SlResult *
analyze_generated (void)
{
  SlGenerateOptions options = { .seed = 3, .graphs = 3, .tasks = 36, .chains = TRUE, .non_preemptive = 40 };
  g_autoptr (SlSystem) system = sl_generate (&options, NULL, NULL);

  return sl_test_analyze (system, NULL);
}

static void
test_same_result (void)
{
  g_autoptr (SlResult) bounds = analyze_generated ();
  g_autoptr (SlResult) searched = sl_search (bounds, &(SlSearchOptions){ .steps = 2000 }, NULL);
  double done = 0;
  g_autoptr (SlResult) alone =
      sl_refine (bounds, &(SlRefineOptions){ 600000, 1, note_progress, &done }, NULL);
  g_autoptr (SlResult) shared = sl_refine (searched, &(SlRefineOptions){ 600000, 3 }, NULL);

  g_assert_cmpfloat (done, ==, 1);
  g_assert_false (sl_result_self_check_failed (shared));
  for (int g = 0; g < bounds->snapshot->n_graphs; g++)
    {
      g_assert_cmpint (alone->graphs[g].wcrt, ==, shared->graphs[g].wcrt);
      g_assert_cmpint (shared->graphs[g].observed, ==, searched->graphs[g].observed);
      g_assert_cmpint (alone->graphs[g].wcrt, <, bounds->graphs[g].wcrt);
    }
  sl_test_check_explanations (alone, 1);
}

static void
test_cancel (void)
{
  g_autoptr (SlResult) bounds = analyze_generated ();
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  g_assert_null (
      sl_refine (bounds, &(SlRefineOptions){ 600000, 1, cancel_at_once, cancellable }, cancellable));
}

static void
test_not_covered (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/cases/aim-lags.xml");
  g_autoptr (SlResult) unsafe = sl_test_analyze (system, "rta");
  g_autoptr (SlResult) still_unsafe = sl_refine (unsafe, NULL, NULL);
  g_autoptr (SlResult) blocked = NULL;
  g_autoptr (SlResult) still_blocked = NULL;

  g_assert_cmpint (still_unsafe->graphs[0].wcrt, ==, unsafe->graphs[0].wcrt);
  sl_test_task (system, "g0/t3")->blocking = 2;
  blocked = sl_test_analyze (system, "holistic");
  still_blocked = sl_refine (blocked, NULL, NULL);
  g_assert_cmpint (still_blocked->graphs[0].wcrt, ==, blocked->graphs[0].wcrt);
}

static void
test_command (void)
{
  g_autofree char *path = sl_test_path ("tests/cases/aim-lags.xml");
  g_autofree char *out = NULL;
  g_autofree char *err = NULL;

  g_assert_cmpint (sl_test_cli (&out, NULL, "analyze", "--method", "holistic", "--refine", "--search",
                                "--format", "csv", path, NULL),
                   ==, 0);
  sl_assert_contains (out, ",80,28,27,meets,");
  g_assert_cmpint (sl_test_cli (NULL, &err, "analyze", "--refine-steps", "5", path, NULL), ==, 2);
  sl_assert_contains (err, "--refine");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/refine/safety", test_safety);
  g_test_add_func ("/refine/late-schedules", test_late_schedules);
  g_test_add_func ("/refine/first-overrun", test_first_overrun);
  g_test_add_func ("/refine/overrun-by-another", test_overrun_by_another);
  g_test_add_func ("/refine/against-exact", test_against_exact);
  g_test_add_func ("/refine/known-figures", test_known_figures);
  g_test_add_func ("/refine/same-result", test_same_result);
  g_test_add_func ("/refine/cancel", test_cancel);
  g_test_add_func ("/refine/not-covered", test_not_covered);
  g_test_add_func ("/refine/command", test_command);
  return g_test_run ();
}
