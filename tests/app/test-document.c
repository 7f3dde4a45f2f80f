/* The document and its background work, with no display. */
#include "analysis/generator/sl-generate.h"
#include "analysis/refine/sl-refine.h"
#include "model/sl-edit.h"
#include "sl-app-test.h"
#include "sl-test.h"

#define SYSTEM "tests/app/system.xml"

static SlTime
first_bound (SlDocument *document)
{
  return sl_document_get_result (document)->graphs[0].wcrt;
}

static void
test_bounds_then_search (void)
{
  g_autoptr (SlDocument) document = sl_test_document (SYSTEM);

  g_assert_null (sl_document_get_result (document));
  sl_test_wait (sl_document_get_result (document) != NULL);
  g_assert_cmpint (first_bound (document), ==, 3000);
  g_assert_cmpint (sl_document_get_result (document)->graphs[0].observed, ==, SL_TIME_NONE);

  sl_test_wait (sl_test_is_settled (document));
  g_assert_cmpint (sl_document_get_result (document)->graphs[0].observed, ==, 3000);
}

static void
test_staleness (void)
{
  g_autoptr (SlDocument) document = sl_test_document (SYSTEM);
  const SlResult *result;

  sl_test_wait (sl_test_is_settled (document));
  result = sl_document_get_result (document);

  /* A move changes no timing, so nothing runs. */
  sl_system_get_task (sl_document_begin (document), sl_test_named (document, "Read"))->position.x += 10;
  sl_document_commit (document, "Move", NULL);
  g_assert_true (sl_test_is_settled (document));
  g_assert_false (sl_document_is_analyzing (document));

  /* An edit that is taken back at once leaves the old result current. */
  sl_test_set_wcet (document, "Read", 600);
  g_assert_true (sl_document_is_stale (document));
  sl_document_undo (document);
  g_assert_true (sl_test_is_settled (document));
  g_assert_true (sl_document_get_result (document) == result);

  /* Of several edits, only the last one's result arrives. */
  sl_test_set_wcet (document, "Read", 700);
  sl_test_set_wcet (document, "Read", 900);
  sl_test_wait (sl_document_get_result (document) != result);
  g_assert_cmpint (first_bound (document), ==, 3400);
  g_assert_cmpint (sl_document_get_view_input (document).previous->graphs[0].wcrt, ==, 3000);
}

static void
test_incomplete (void)
{
  g_autoptr (SlDocument) document = sl_test_document (SYSTEM);
  SlId ids[] = { sl_test_named (document, "CAN"), sl_test_named (document, "Check") };

  sl_test_wait (sl_document_get_result (document) != NULL);
  sl_document_set_selection (document, ids, 2);
  sl_system_remove (sl_document_begin (document), ids[0]);
  sl_document_commit (document, "Delete", NULL);

  g_assert_null (sl_document_get_snapshot (document));
  g_assert_true (sl_document_is_stale (document));
  g_assert_true (((SlProblem *) sl_document_get_problems (document)->pdata[0])->fatal);
  g_assert_false (sl_document_is_selected (document, ids[0]));
  g_assert_true (sl_document_is_selected (document, ids[1]));
  g_assert_cmpuint (sl_document_get_current_graph (document), ==, sl_test_named (document, "Health"));
}

static void
test_modified (void)
{
  g_autoptr (SlDocument) document = sl_test_document (SYSTEM);

  g_assert_false (sl_document_is_modified (document));
  sl_test_set_wcet (document, "Read", 600);
  g_assert_true (sl_document_is_modified (document));
  sl_document_mark_saved (document, sl_document_get_state (document));
  sl_document_undo (document);
  g_assert_true (sl_document_is_modified (document));
  sl_document_redo (document);
  g_assert_false (sl_document_is_modified (document));
}

static void
test_stem (void)
{
  static const char *const paths[] = { "/a/v1.2.slackline.xml", "/a/v1.2.xml", "/a/v1.2.slackline" };
  g_autoptr (SlDocument) document = sl_test_document (SYSTEM);
  g_autofree char *unsaved = sl_document_get_stem (document);

  g_assert_cmpstr (unsaved, ==, "Brakes");
  for (guint i = 0; i < G_N_ELEMENTS (paths); i++)
    {
      g_autoptr (GFile) file = g_file_new_for_path (paths[i]);
      g_autofree char *stem = NULL;

      sl_document_set_file (document, file, NULL);
      stem = sl_document_get_stem (document);
      g_assert_cmpstr (stem, ==, "v1.2");
    }
}

static void
test_replace (void)
{
  g_autoptr (SlDocument) document = sl_test_document (SYSTEM);
  g_autoptr (SlSystem) before = sl_system_copy (sl_document_get_system (document));

  sl_test_wait (sl_document_get_result (document) != NULL);
  sl_document_replace (document, sl_test_load ("tests/cases/paper-underestimation1.xml"), "Reload");
  g_assert_null (sl_document_get_result (document));
  sl_test_wait (sl_document_get_result (document) != NULL);
  g_assert_null (sl_system_find_graph (sl_document_get_system (document), "Brake"));

  sl_document_undo (document);
  g_assert_true (sl_system_equal (before, sl_document_get_system (document)));
  sl_test_wait (sl_document_get_result (document) != NULL);
  g_assert_cmpint (first_bound (document), ==, 3000);
}

static void
test_undo_replace (void)
{
  g_autoptr (SlDocument) document = sl_test_document (SYSTEM);
  SlId id = sl_test_named (document, "Read");

  sl_document_replace (document, sl_test_load ("data/examples/robot-arm.xml"), "Reload");
  for (int i = 0; i < 3; i++)
    {
      sl_test_wait (sl_document_get_result (document) != NULL);
      sl_document_set_selection (document, &id, 1);
      g_assert_true (sl_document_is_selected (document, id));
      (i % 2 == 0 ? sl_document_undo : sl_document_redo) (document);
      g_assert_false (sl_document_is_selected (document, id));
      g_assert_null (sl_document_get_result (document));
    }

  /* The step that takes its place is an ordinary one. */
  sl_test_wait (sl_document_get_result (document) != NULL);
  g_assert_null (sl_document_get_view_input (document).previous);
  sl_document_set_selection (document, &id, 1);
  sl_test_set_wcet (document, "Read", 600);
  sl_document_undo (document);
  sl_document_redo (document);
  g_assert_true (sl_document_is_selected (document, id));
  g_assert_nonnull (sl_document_get_result (document));
}

/* The baseline is the document's own system, so the two must agree. Returns the sum of the bounds. */
static SlTime
expect_baseline_to_agree (SlDocument *document)
{
  SlViewInput input;
  SlTime sum = 0;

  sl_test_wait ((input = sl_document_get_view_input (document)).baseline != NULL && input.result != NULL);
  g_assert_true (input.baseline->method == sl_document_get_method (document));
  for (int g = 0; g < input.result->snapshot->n_graphs; g++)
    {
      g_assert_cmpint (input.baseline->graphs[g].wcrt, ==, input.result->graphs[g].wcrt);
      sum += input.result->graphs[g].wcrt != SL_TIME_UNBOUNDED ? input.result->graphs[g].wcrt : 0;
    }
  return sum;
}

static void
test_baseline_follows_method (void)
{
  const SlMethod *paper = sl_method_find ("hpa-paper");
  g_autoptr (SlDocument) document = sl_test_busy_document (1);
  SlTime whole;

  /* The method changes while the baseline's first analysis runs. */
  sl_document_set_baseline (document, sl_system_copy (sl_document_get_system (document)));
  sl_document_set_method (document, paper, NULL);
  whole = expect_baseline_to_agree (document);

  sl_document_set_method (
      document, paper, &(SlAnalysisOptions){ .no_exclusion_sets = TRUE, .no_duplicate_elimination = TRUE });
  g_assert_cmpint (expect_baseline_to_agree (document), !=, whole);
}

static void
expect_a_miss (SlDocument *document)
{
  if (!sl_document_is_stale (document))
    g_assert_cmpint (sl_document_get_result (document)->graphs[0].verdict, ==, SL_VERDICT_MISSES);
}

static void
commit_and_wait (SlDocument *document)
{
  sl_document_commit (document, "Edit", NULL);
  sl_test_wait (!sl_document_is_stale (document));
}

static void
test_search_is_kept (void)
{
  static const char *const names[] = { "Brake", "Read", "CAN" };
  g_autoptr (SlDocument) document = sl_test_document (SYSTEM);
  SlId brake = sl_test_named (document, "Brake");

  /* Another deadline judges the same schedules. */
  sl_test_wait (sl_test_is_settled (document));
  g_signal_connect (document, "result-changed", G_CALLBACK (expect_a_miss), NULL);
  sl_system_get_graph (sl_document_begin (document), brake)->deadline = 2999;
  commit_and_wait (document);
  sl_test_wait (sl_test_is_settled (document));

  for (guint i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_assert_true (
          sl_edit_rename (sl_document_begin (document), sl_test_named (document, names[i]), "New", NULL));
      commit_and_wait (document);
      g_assert_true (sl_test_is_settled (document));
      g_assert_cmpint (sl_document_get_result (document)->graphs[1].observed, ==, 1000);
    }
  g_assert_cmpstr (sl_document_get_result (document)->snapshot->graphs[0].name, ==, "New");

  /* The schedule that misses is still a real one after these. */
  sl_edit_new_pe (sl_document_begin (document), FALSE);
  commit_and_wait (document);
  g_assert_true (sl_edit_set_unit (sl_document_begin (document), SL_UNIT_NS, NULL));
  commit_and_wait (document);
  g_assert_cmpint (sl_document_get_result (document)->graphs[0].observed, ==, 3000000);

  /* But not after this. */
  g_signal_handlers_disconnect_by_func (document, expect_a_miss, NULL);
  sl_test_set_wcet (document, "Apply", 1100000);
  sl_test_wait (!sl_document_is_stale (document));
  g_assert_cmpint (sl_document_get_result (document)->graphs[0].verdict, ==, SL_VERDICT_MEETS);
}

static void
expect_a_proof (SlDocument *document, const int *graph)
{
  if (!sl_document_is_stale (document))
    g_assert_cmpint (sl_document_get_result (document)->graphs[*graph].verdict, ==, SL_VERDICT_MEETS);
}

/* The first of the generator's small systems in which refining gains something, and the graph that gains. */
static SlSystem *
find_loose_system (int *graph, SlTime *refined_bound)
{
  for (guint seed = 1; seed < 200; seed++)
    {
      g_autoptr (SlSystem) system =
          sl_generate (&(SlGenerateOptions){ .seed = seed, .graphs = 2, .tasks = 8, .pes = 2 }, NULL, NULL);
      g_autoptr (SlResult) plain = sl_test_analyze (system, NULL);
      g_autoptr (SlResult) refined = sl_refine (plain, NULL, NULL);

      for (*graph = 0; *graph < plain->snapshot->n_graphs; ++*graph)
        if ((*refined_bound = refined->graphs[*graph].wcrt) + 1 < plain->graphs[*graph].wcrt)
          return g_steal_pointer (&system);
    }
  g_error ("Refining gains nothing");
}

static void
test_refinement (void)
{
  SlTime bound;
  int g;
  SlSystem *system = find_loose_system (&g, &bound);
  SlId id = ((SlGraph *) system->graphs->pdata[g])->id;
  g_autoptr (SlDocument) document = NULL;
  SlViewInput input;

  sl_system_get_graph (system, id)->deadline = bound;
  document = sl_document_new (system);
  sl_document_set_baseline (document, sl_system_copy (system));
  sl_test_wait (sl_document_get_refine_progress (document) >= 0);
  g_assert_cmpint (sl_document_get_result (document)->graphs[g].verdict, ==, SL_VERDICT_UNPROVEN);
  sl_test_wait (sl_test_is_settled (document));
  g_assert_cmpint (sl_document_get_result (document)->graphs[g].verdict, ==, SL_VERDICT_MEETS);
  g_assert_cmpint (sl_document_get_result (document)->graphs[g].observed, >, 0);
  expect_baseline_to_agree (document);
  g_assert_cmpint (sl_document_get_certification (document)->state, ==, SL_CERTIFICATION_HOLDS);
  g_assert_cmpint (sl_document_get_certification (document)->proved->graphs[g].wcrt, >, bound);

  /* The proof outlasts a new name and a later deadline. */
  g_signal_connect (document, "result-changed", G_CALLBACK (expect_a_proof), &g);
  g_assert_true (sl_edit_rename (sl_document_begin (document), id, "New", NULL));
  commit_and_wait (document);
  g_assert_true (sl_test_is_settled (document));
  sl_system_get_graph (sl_document_begin (document), id)->deadline++;
  commit_and_wait (document);
  sl_test_wait (sl_test_is_settled (document));
  g_signal_handlers_disconnect_by_func (document, expect_a_proof, &g);

  /* An edit elsewhere is not blamed for what the refinement had gained. */
  sl_edit_new_pe (sl_document_begin (document), FALSE);
  commit_and_wait (document);
  input = sl_document_get_view_input (document);
  g_assert_null (sl_document_get_certification (document));
  g_assert_cmpint (input.result->graphs[g].wcrt, >, bound);
  g_assert_cmpint (input.previous->graphs[g].wcrt, ==, input.result->graphs[g].wcrt);

  sl_document_set_method (document, sl_method_find ("holistic"), NULL);
  sl_test_wait (sl_test_is_settled (document));
  g_assert_false (sl_document_is_refined (document));
  g_assert_null (sl_document_get_certification (document));
}

static void
test_rejected_certificate (void)
{
  g_autofree char *checker = g_strdup (g_getenv ("SLACKLINE_CHECK"));
  g_autoptr (SlDocument) document = NULL;

  g_setenv ("SLACKLINE_CHECK", "false", TRUE);
  document = sl_document_new (sl_test_load ("data/examples/brake-by-wire.xml"));
  sl_test_wait (sl_test_is_settled (document));
  g_setenv ("SLACKLINE_CHECK", checker, TRUE);
  g_assert_true (sl_certification_fails (sl_document_get_certification (document)));
  g_assert_true (sl_result_self_check_failed (sl_document_get_result (document)));
  g_assert_cmpint (sl_result_verdict (sl_document_get_result (document)), ==, SL_VERDICT_UNPROVEN);
}

/* Under EDF a deadline orders the jobs, so nothing that was seen or proved may be kept. */
static void
test_a_deadline_that_steers (void)
{
  g_autoptr (SlDocument) document = sl_test_document (SYSTEM);
  SlSystem *system = sl_document_begin (document);

  sl_system_find_pe (system, "Wheel ECU")->policy = SL_POLICY_EDF;
  sl_document_commit (document, "EDF", NULL);
  sl_test_wait (sl_test_is_settled (document));
  sl_system_find_graph (sl_document_begin (document), "Health")->deadline = 19999;
  commit_and_wait (document);
  g_assert_cmpint (sl_document_get_result (document)->graphs[1].observed, ==, SL_TIME_NONE);
}

static void
test_a_chain_keeps_its_miss (void)
{
  g_autoptr (SlDocument) document = sl_test_document (SYSTEM);
  SlId steps[] = { sl_test_named (document, "Read"), sl_test_named (document, "Check") };

  sl_edit_new_chain (sl_document_begin (document), steps, 2)->limits[SL_LATENCY_AGE] = 5000;
  sl_document_commit (document, "Chain", NULL);
  sl_test_wait (sl_test_is_settled (document));
  sl_edit_new_pe (sl_document_begin (document), FALSE);
  commit_and_wait (document);
  g_assert_cmpint (sl_document_get_result (document)->chains[0].verdict, ==, SL_VERDICT_MISSES);
}

static SlTime
wait_for_room (SlDocument *document, const char *task)
{
  sl_test_wait (sl_document_get_slack (document) != NULL && !sl_document_is_finding_slack (document));
  return sl_slack_figure_get_room (sl_slack_find (sl_document_get_view_input (document).slack,
                                                  SL_PARAMETER_WCET, sl_test_named (document, task)));
}

static void
test_slack (void)
{
  g_autoptr (SlDocument) document = sl_test_document (SYSTEM);

  sl_test_wait (sl_document_get_result (document) != NULL);
  g_assert_false (sl_document_is_finding_slack (document));
  sl_document_set_overlays (document, SL_OVERLAY_SLACK);
  g_assert_cmpint (wait_for_room (document, "Read"), ==, 2000);

  sl_test_set_wcet (document, "Read", 600);
  g_assert_null (sl_document_get_slack (document));
  g_assert_cmpint (wait_for_room (document, "Read"), ==, 1900);

  /* The snapshot stays the same, but this deadline no longer moves with its period. */
  sl_system_find_graph (sl_document_begin (document), "Health")->deadline = 20000;
  sl_document_commit (document, "Deadline", NULL);
  g_assert_null (sl_document_get_slack (document));
  g_assert_true (sl_document_is_finding_slack (document));
}

/* Whatever is called current is what a fresh analysis of the present system gives. */
static void
check_current (SlDocument *document, guint *n_checks)
{
  const SlResult *result = sl_document_get_result (document);
  g_autoptr (SlResult) fresh = NULL;

  if (result == NULL || sl_document_is_stale (document))
    return;
  fresh = sl_test_analyze (sl_document_get_system (document), sl_document_get_method (document)->name);
  if (sl_document_is_refined (document))
    {
      g_autoptr (SlResult) plain = fresh;

      fresh = sl_refine (plain, NULL, NULL);
    }
  g_assert_true (sl_snapshot_equal (result->snapshot, fresh->snapshot));
  for (int t = 0; t < fresh->snapshot->n_tasks; t++)
    g_assert_cmpint (result->tasks[t].finish.latest, ==, fresh->tasks[t].finish.latest);
  ++*n_checks;
}

static gboolean
is_mid_search (SlDocument *document)
{
  return !sl_document_is_analyzing (document) && sl_document_get_search_progress (document) != 0;
}

static void
test_stress (void)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);
  guint n_checks = 0;

  for (guint round = 0; round < 6; round++)
    {
      gpointer document = sl_test_busy_document (round + 1);

      g_signal_connect (document, "result-changed", G_CALLBACK (check_current), &n_checks);
      for (int step = 0; step < 40; step++)
        {
          sl_test_meddle (document, dice);
          if (g_rand_int_range (dice, 0, 3) == 0)
            sl_test_wait (!sl_document_is_analyzing (document));
          if (step == 3)
            sl_test_wait (is_mid_search (document));
        }

      /* Even rounds end during an analysis, and odd ones during a search. */
      while (sl_document_get_snapshot (document) == NULL)
        sl_document_undo (document);
      sl_document_set_method (document, sl_method_find ("hpa"), NULL);
      if (round % 2 == 1)
        sl_test_wait (is_mid_search (document));
      g_assert_finalize_object (document);
    }
  g_assert_cmpuint (n_checks, >, 20);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/document/stress", test_stress); /* first, so that its cancelled work comes home */
  g_test_add_func ("/document/bounds-then-search", test_bounds_then_search);
  g_test_add_func ("/document/staleness", test_staleness);
  g_test_add_func ("/document/slack", test_slack);
  g_test_add_func ("/document/incomplete", test_incomplete);
  g_test_add_func ("/document/modified", test_modified);
  g_test_add_func ("/document/stem", test_stem);
  g_test_add_func ("/document/replace", test_replace);
  g_test_add_func ("/document/undo-replace", test_undo_replace);
  g_test_add_func ("/document/search-is-kept", test_search_is_kept);
  g_test_add_func ("/document/refinement", test_refinement);
  g_test_add_func ("/document/rejected-certificate", test_rejected_certificate);
  g_test_add_func ("/document/a-deadline-that-steers", test_a_deadline_that_steers);
  g_test_add_func ("/document/a-chain-keeps-its-miss", test_a_chain_keeps_its_miss);
  g_test_add_func ("/document/baseline-follows-method", test_baseline_follows_method);
  return g_test_run ();
}
