/* Each figure is applied to the system itself, which is then analysed afresh. */
#include "analysis/advice/sl-slack.h"
#include "analysis/search/sl-dice.h"
#include "sl-advice-test.h"

static SlSlack *
find_slack (const SlSystem *system, SlSlackOptions options)
{
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);

  return sl_slack_new (system, snapshot, &options, NULL);
}

/* NULL where the model refuses the value. */
static SlResult *
analyze_with (const SlSystem *system, const SlSlackFigure *figure, gint64 value)
{
  g_autoptr (SlSystem) changed = sl_system_copy (system);
  g_autoptr (SlSnapshot) snapshot = NULL;

  sl_parameter_apply ((SlParameter){ figure->kind, figure->subject, figure->item }, value, changed);
  snapshot = sl_snapshot_new (changed, 0, NULL);
  return snapshot ? sl_analyze (snapshot, NULL, NULL, NULL) : NULL;
}

static SlTime
get_lateness (SlDeadline deadline, const SlResult *result)
{
  return sl_time_add (sl_deadline_get_bound (deadline, result),
                      -sl_deadline_get_time (deadline, result->snapshot));
}

static void
check_limit (const SlSystem *system, const SlResult *before, const SlSlackRow *row)
{
  const SlSlackFigure *figure = row->figure;
  SlDeadline deadline = figure->deadline;
  g_autoptr (SlResult) at = analyze_with (system, figure, figure->limit);
  g_autoptr (SlResult) beyond =
      analyze_with (system, figure, figure->limit + sl_parameter_kind_get_direction (figure->kind));
  SlTime allowed;

  g_assert_nonnull (at);
  sl_test_assert_no_proof_lost (before, at);
  for (int g = 0; g < before->snapshot->n_graphs; g++)
    g_assert_cmpint (get_lateness ((SlDeadline){ g, -1, -1 }, at), <=,
                     MAX (get_lateness ((SlDeadline){ g, -1, -1 }, before), 0));
  if (deadline.graph < 0 && deadline.chain < 0)
    {
      g_assert_null (beyond);
      return;
    }
  allowed = figure->spares ? MAX (get_lateness (deadline, before), 0) : 0;
  g_assert_cmpint (get_lateness (deadline, at), <=, allowed);
  if (allowed == SL_TIME_UNBOUNDED)
    g_assert_cmpint (figure->room, ==, 0);
  else if (beyond)
    g_assert_cmpint (get_lateness (deadline, beyond), >, allowed);
}

typedef struct
{
  int n_spare, n_short, n_sparing;
  int n_limited[SL_N_PARAMETER_KINDS];
} Counts;

static void
check_all (const SlSystem *system, Counts *counts)
{
  g_autoptr (SlResult) before = sl_test_analyze (system, NULL);
  g_autoptr (SlSlack) slack = find_slack (system, (SlSlackOptions){ 0 });
  g_autoptr (GArray) rows = sl_slack_list_rows (slack);

  g_assert_cmpint (rows->len, ==, 1 + slack->n_figures);
  g_assert_cmpint (slack->unproven->len > 0, ==, sl_result_verdict (before) != SL_VERDICT_MEETS);
  for (guint i = 0; i < rows->len; i++)
    {
      const SlSlackRow *row = &g_array_index (rows, SlSlackRow, i);
      const SlSlackFigure *figure = row->figure;

      g_free (sl_slack_describe (slack, figure));
      if (sl_result_verdict (before) == SL_VERDICT_MEETS)
        g_assert_false (sl_slack_figure_is_short (figure) || figure->spares);
      if (figure->state == SL_SLACK_NO_CURE)
        g_assert_cmpint (get_lateness (figure->deadline, before), >, 0);
      if (figure->state != SL_SLACK_FOUND)
        continue;
      check_limit (system, before, row);
      *(sl_slack_figure_is_short (figure) ? &counts->n_short : &counts->n_spare) += 1;
      counts->n_sparing += figure->spares;
      counts->n_limited[figure->kind] += figure->deadline.graph >= 0 || figure->deadline.chain >= 0;
    }
}

static void
test_random (void)
{
  Counts counts = { 0 };

  for (guint64 seed = 0; seed < 120; seed++)
    {
      g_autoptr (SlSystem) system = sl_test_tight_system (seed, 9, seed % 2 ? 80 : 100, 160);

      check_all (system, &counts);
    }
  g_test_message ("%d figures with room, and %d short of it", counts.n_spare, counts.n_short);
  g_assert_cmpint (counts.n_spare, >, 1000);
  g_assert_cmpint (counts.n_short, >, 100);
  g_assert_cmpint (counts.n_sparing, >, 10);
}

static void
test_controllers (void)
{
  Counts counts = { 0 };

  for (guint64 seed = 0; seed < (g_test_slow () ? 3000 : 50); seed++)
    {
      g_autoptr (SlSystem) system = sl_test_tight_controller (seed, 5, seed % 2 ? 80 : 100, 130);

      g_test_message ("seed %d", (int) seed);
      check_all (system, &counts);
    }
  for (SlParameterKind kind = 0; kind < SL_N_PARAMETER_KINDS; kind++)
    if (kind != SL_PARAMETER_BCET && kind != SL_PARAMETER_PRIORITY)
      g_assert_cmpint (counts.n_limited[kind], >, 0);
}

/* Their limits are computed, and not searched for. */
static void
test_independent (void)
{
  Counts counts = { 0 };

  for (guint64 seed = 0; seed < 60; seed++)
    {
      SlDice dice = sl_dice_new (seed, 0);
      g_autoptr (SlSystem) system = sl_system_new (SL_UNIT_US);
      SlId pe = sl_system_add_pe (system, "A", FALSE)->id;

      for (char name[] = "a"; name[0] < 'f'; name[0]++)
        {
          SlGraph *graph = sl_system_add_graph (system, name, 40 * sl_dice_between (&dice, 1, 3));
          SlTask *task = sl_system_add_task (system, graph, name);

          graph->jitter = sl_dice_one_in (&dice, 3) ? sl_dice_below (&dice, 10) : 0;
          graph->deadline = sl_dice_one_in (&dice, 3) ? sl_dice_between (&dice, 30, 150) : SL_TIME_NONE;
          task->pe = pe;
          task->priority = sl_dice_below (&dice, 6);
          task->wcet = sl_dice_below (&dice, 6);
          task->deadline = sl_dice_one_in (&dice, 4) ? 35 : SL_TIME_NONE;
        }
      check_all (system, &counts);
    }
  g_assert_cmpint (counts.n_spare, >, 800);
}

static void
check_room (const SlSlack *slack, SlParameterKind kind, SlId subject, const char *room, const char *deadline)
{
  const SlSlackFigure *figure = sl_slack_find (slack, kind, subject);
  g_autofree char *found_room = sl_slack_format_room (slack, figure);
  g_autofree char *found_deadline = sl_slack_format_deadline (slack, figure);

  g_assert_cmpstr (found_room, ==, room);
  g_assert_cmpstr (found_deadline, ==, deadline);
}

/* Control waits 5 for Log, runs for 2, and has 5 in all. */
static void
test_known (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/advice/rivals.xml");
  SlId idle = sl_system_add_pe (system, "Idle", FALSE)->id;
  g_autoptr (SlSlack) slack = find_slack (system, (SlSlackOptions){ 0 });

  check_room (slack, SL_PARAMETER_WCET, sl_test_id (system, "Slow/Log"), "−2 ms", "Fast");
  check_room (slack, SL_PARAMETER_SYSTEM_SCALE, 0, "−40 %", "Fast");
  check_room (slack, SL_PARAMETER_JITTER, sl_test_id (system, "Fast"), "none helps", "Fast");
  check_room (slack, SL_PARAMETER_JITTER, sl_test_id (system, "Slow"), "+33 ms", "Fast (not proved)");
  check_room (slack, SL_PARAMETER_PE_SCALE, idle, "any", "—");
}

/* Brake is not proved, because of its jitter. Lights delays it, and Log does not. */
static void
test_unproven (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (
      "<system format='1' unit='ms'><platform><pe name='A'/></platform>"
      "<graph name='Lights' period='100'><task name='t' pe='A' priority='3' wcet='1'/></graph>"
      "<graph name='Brake' period='100' jitter='4' deadline='5'><task name='t' pe='A' priority='2' "
      "wcet='2'/></graph>"
      "<graph name='Log' period='100'><task name='t' pe='A' priority='1' wcet='7'/></graph></system>");
  g_autoptr (SlSlack) slack = find_slack (system, (SlSlackOptions){ 0 });
  g_autofree char *sentence = sl_slack_describe (slack, slack->tasks[2]);

  check_room (slack, SL_PARAMETER_WCET, sl_test_id (system, "Lights/t"), "0 ms", "Brake (not proved)");
  check_room (slack, SL_PARAMETER_JITTER, sl_test_id (system, "Lights"), "+97 ms", "Brake (not proved)");
  check_room (slack, SL_PARAMETER_JITTER, sl_test_id (system, "Brake"), "−2 ms", "Brake");
  check_room (slack, SL_PARAMETER_WCET, sl_test_id (system, "Log/t"), "+88 ms", "Log");
  sl_assert_contains (sentence, "“Brake” is not proved");

  /* With no bound, nothing shows that more delay does no harm. */
  sl_test_task (system, "Brake/t")->wcet = 200;
  sl_slack_unref (slack);
  slack = find_slack (system, (SlSlackOptions){ 0 });
  check_room (slack, SL_PARAMETER_JITTER, sl_test_id (system, "Lights"), "0 ms", "Brake (not proved)");
}

/* Read runs from 0 to 2, and Act from 4 to 7.  */
static void
test_known_controller (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (
      "<system format='2' unit='ms'><platform><clock name='k'/><pe name='A'/>"
      "<pe name='P' core='c' clock='k' cycle='20'><slot start='0' length='10'/></pe>"
      "<pe name='Q' core='c' clock='k' cycle='20'><slot start='12' length='8'/></pe></platform>"
      "<graph name='Read' period='20' deadline='2' clock='k'><task name='t' pe='A' priority='1' "
      "wcet='2'/></graph>"
      "<graph name='Act' period='20' clock='k' offset='4'><task name='t' pe='A' priority='2' "
      "wcet='3'/></graph>"
      "<graph name='Part' period='20' clock='k' deadline='15'><task name='t' pe='P' priority='1' "
      "wcet='6'/></graph>"
      "<chain name='c' max-age='10'><step graph='Read' task='t'/><step graph='Act' "
      "task='t'/></chain></system>");
  g_autoptr (SlSlack) slack = find_slack (system, (SlSlackOptions){ 0 });

  check_room (slack, SL_PARAMETER_MAX_AGE, sl_system_find_chain (system, "c")->id, "+3 ms", "c › Age");
  check_room (slack, SL_PARAMETER_OFFSET, sl_test_id (system, "Act"), "+3 ms", "c › Age");
  check_room (slack, SL_PARAMETER_SLOT, sl_test_id (system, "P"), "+4 ms", "Part");
  g_assert_cmpint (sl_slack_find (slack, SL_PARAMETER_EARLY_OFFSET, sl_test_id (system, "Act"))->limit, ==,
                   2);
  g_assert_cmpint (sl_slack_find (slack, SL_PARAMETER_EARLY_OFFSET, sl_test_id (system, "Read"))->limit, ==,
                   17);

  /* The slot would have to grow into that of the other partition. */
  sl_test_task (system, "Part/t")->wcet = 13;
  sl_slack_unref (slack);
  slack = find_slack (system, (SlSlackOptions){ 0 });
  check_room (slack, SL_PARAMETER_SLOT, sl_test_id (system, "P"), "none helps", "Part");
}

static void
keep_first (gpointer so_far, gpointer data)
{
  SlSlack **first = data;

  if (*first)
    sl_slack_unref (so_far);
  else
    *first = so_far;
}

static void
test_early_figures (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/advice/rivals.xml");
  SlId log = sl_test_id (system, "Slow/Log");
  g_autoptr (SlSlack) first = NULL;
  g_autoptr (SlSlack) all = find_slack (system, (SlSlackOptions){ .work.threads = 1,
                                                                  .effort = 8,
                                                                  .first = &log,
                                                                  .n_first = 1,
                                                                  .partial = keep_first,
                                                                  .partial_data = &first });
  g_autoptr (GArray) early_rows = sl_slack_list_rows (first), rows = sl_slack_list_rows (all);

  g_assert_cmpint (sl_slack_find (first, SL_PARAMETER_WCET, log)->limit, ==,
                   sl_slack_find (all, SL_PARAMETER_WCET, log)->limit);
  g_assert_cmpint (first->n_pending, ==, (int) rows->len - 1);
  g_assert_cmpint (early_rows->len, ==, rows->len);
  g_assert_cmpint (all->n_pending, ==, 0);
}

static void
test_effort (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/advice/rivals.xml");
  g_autoptr (SlSlack) some = find_slack (system, (SlSlackOptions){ .effort = 8 });
  g_autoptr (SlSlack) all = find_slack (system, (SlSlackOptions){ .effort = 8, .all = TRUE });

  g_assert_cmpint (some->n_left_out, ==, 3);
  g_assert_nonnull (sl_slack_find (some, SL_PARAMETER_WCET, sl_test_id (system, "Fast/Control")));
  g_assert_null (sl_slack_find (some, SL_PARAMETER_WCET, sl_test_id (system, "Slow/Log")));
  g_assert_cmpint (all->n_left_out, ==, 0);
}

static void
test_huge_times (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/advice/rivals.xml");
  g_autoptr (SlSlack) slack = NULL;
  g_autoptr (SlResult) before = NULL;
  g_autoptr (GArray) rows = NULL;

  for (int g = 0; g < 2; g++)
    {
      ((SlGraph *) system->graphs->pdata[g])->period = G_MAXINT64 - 1 - g;
      ((SlGraph *) system->graphs->pdata[g])->deadline = G_MAXINT64 / 2;
    }
  slack = find_slack (system, (SlSlackOptions){ 0 });
  before = sl_test_analyze (system, NULL);
  rows = sl_slack_list_rows (slack);
  g_assert_cmpint (slack->tasks[1]->limit, ==, G_MAXINT64 / 2 - 2);
  for (guint i = 0; i < rows->len; i++)
    if (g_array_index (rows, SlSlackRow, i).figure->state == SL_SLACK_FOUND)
      check_limit (system, before, &g_array_index (rows, SlSlackRow, i));
}

static void
test_threads (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("data/examples/robot-arm.xml");
  g_autoptr (SlSlack) one = find_slack (system, (SlSlackOptions){ .work.threads = 1 });
  g_autoptr (SlSlack) five = find_slack (system, (SlSlackOptions){ .work.threads = 5 });
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  for (int t = 0; t < one->snapshot->n_tasks; t++)
    g_assert_cmpint (one->tasks[t]->limit, ==, five->tasks[t]->limit);
  g_cancellable_cancel (cancellable);
  g_assert_null (sl_slack_new (system, one->snapshot, NULL, cancellable));
}

/* Searches start from each other's figures, which must not show. */
static void
test_alone (void)
{
  for (guint64 seed = 0; seed < 10; seed++)
    {
      g_autoptr (SlSystem) system = sl_test_tight_system (seed, 12, 80, 160);
      g_autoptr (SlSlack) all = find_slack (system, (SlSlackOptions){ 0 });

      for (int t = 0; t < all->snapshot->n_tasks; t++)
        {
          g_autoptr (SlSlack) one =
              find_slack (system, (SlSlackOptions){ .only = all->snapshot->tasks[t].id });
          g_autoptr (GArray) rows = sl_slack_list_rows (one);

          g_assert_cmpint (rows->len, ==, 1);
          g_assert_cmpint (one->tasks[t]->state, ==, all->tasks[t]->state);
          g_assert_cmpint (one->tasks[t]->limit, ==, all->tasks[t]->limit);
          g_assert_cmpint (one->tasks[t]->deadline.graph, ==, all->tasks[t]->deadline.graph);
        }
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/slack/random", test_random);
  g_test_add_func ("/slack/controllers", test_controllers);
  g_test_add_func ("/slack/independent", test_independent);
  g_test_add_func ("/slack/known", test_known);
  g_test_add_func ("/slack/known-controller", test_known_controller);
  g_test_add_func ("/slack/unproven", test_unproven);
  g_test_add_func ("/slack/early-figures", test_early_figures);
  g_test_add_func ("/slack/effort", test_effort);
  g_test_add_func ("/slack/huge-times", test_huge_times);
  g_test_add_func ("/slack/threads", test_threads);
  g_test_add_func ("/slack/alone", test_alone);
  return g_test_run ();
}
