/* With "-m slow", the comparison with every order takes more systems. */
#include "analysis/advice/sl-optimize.h"
#include "analysis/generator/sl-generate.h"
#include "analysis/search/sl-dice.h"
#include "analysis/search/sl-search.h"
#include "model/sl-can.h"
#include "sl-advice-test.h"

/* Fewer than the orders of most systems, so that the search itself is tried. */
#define FEW_STEPS 160

static SlResult *
optimize (SlSystem *system, SlOptimizeOptions options)
{
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (SlProposal) proposal = sl_optimize (system, snapshot, &options, NULL);
  SlResult *result;

  sl_proposal_apply (proposal, system);
  result = sl_test_analyze (system, NULL);
  for (int g = 0; g < snapshot->n_graphs; g++)
    g_assert_cmpint (result->graphs[g].wcrt, ==, proposal->after->graphs[g].wcrt);
  return result;
}

/* Gives the tasks from @t on each priority that is still free on their PE. */
static gboolean
some_order_works (SlSnapshot *variant, int t)
{
  if (t == variant->n_tasks)
    {
      g_autoptr (SlSnapshot) order = sl_snapshot_copy (variant);
      g_autoptr (SlResult) result = NULL;

      sl_snapshot_sort (order);
      result = sl_find_bounds (order, NULL, NULL);
      return sl_result_verdict (result) == SL_VERDICT_MEETS;
    }
  for (int priority = 0; priority < variant->pes[variant->tasks[t].pe].n_tasks; priority++)
    {
      gboolean taken = FALSE;

      for (int u = 0; u < t; u++)
        taken |= variant->tasks[u].pe == variant->tasks[t].pe && variant->tasks[u].priority == priority;
      variant->tasks[t].priority = priority;
      if (!taken && some_order_works (variant, t + 1))
        return TRUE;
    }
  return FALSE;
}

static SlSystem *
scrambled_system (guint64 seed, int max_tasks)
{
  SlSystem *system = sl_test_tight_system (seed, max_tasks, 85, 115);
  g_autoptr (GPtrArray) tasks = sl_system_rank_tasks (system, 0);
  SlDice dice = sl_dice_new (seed, 2);

  for (guint i = 0; i < tasks->len; i++)
    ((SlTask *) tasks->pdata[i])->priority = sl_dice_below (&dice, 2 * max_tasks);
  return system;
}

/* Near full load, each of thousands of orders takes long to be refused. */
static gboolean
is_nearly_full (const SlSnapshot *snapshot)
{
  for (int p = 0; p < snapshot->n_pes; p++)
    if (sl_snapshot_load (snapshot, p) > 0.8)
      return TRUE;
  return FALSE;
}

/* Only systems that are not proved as they are count. */
static void
test_every_order (void)
{
  int wanted = g_test_slow () ? 300 : 40, n_possible = 0, n_found[2] = { 0 };

  for (guint64 seed = 0; n_possible < wanted; seed++)
    {
      g_autoptr (SlSystem) system = scrambled_system (seed, 7);
      g_autoptr (SlResult) before = sl_test_analyze (system, NULL);
      g_autoptr (SlSnapshot) variant = sl_snapshot_copy (before->snapshot);

      if (sl_result_verdict (before) == SL_VERDICT_MEETS || is_nearly_full (variant) ||
          !some_order_works (variant, 0))
        continue;
      n_possible++;
      for (int i = 0; i < 2; i++)
        {
          g_autoptr (SlSystem) copy = sl_system_copy (system);
          g_autoptr (SlResult) after =
              optimize (copy, (SlOptimizeOptions){ .steps = i * FEW_STEPS, .work.threads = 1 });

          n_found[i] += sl_result_verdict (after) == SL_VERDICT_MEETS;
        }
    }
  g_test_message ("of %d systems with a working order: %d, and %d with %d steps", n_possible, n_found[0],
                  n_found[1], FEW_STEPS);
  g_assert_cmpint (100 * n_found[0], >=, 99 * n_possible);
  g_assert_cmpint (100 * n_found[1], >=, 95 * n_possible);
}

static void
test_never_worse (void)
{
  int n_better = 0;

  for (guint64 seed = 0; seed < 60; seed++)
    {
      g_autoptr (SlSystem) system = scrambled_system (seed, 12);
      g_autoptr (GPtrArray) tasks = sl_system_rank_tasks (system, 0);
      g_autoptr (SlResult) before = sl_test_analyze (system, NULL);
      g_autoptr (SlResult) after = NULL;

      for (guint i = 0; i < tasks->len; i++)
        ((SlTask *) tasks->pdata[i])->pinned = (seed + i) % 3 == 0;
      after = optimize (system, (SlOptimizeOptions){ .mapping = seed % 2 == 1, .seed = seed, .steps = 48 });
      sl_test_assert_no_proof_lost (before, after);
      g_assert_cmpfloat (sl_least_slack (after), >=, sl_least_slack (before));
      n_better += sl_least_slack (after) > sl_least_slack (before);
      for (int t = 0; t < before->snapshot->n_tasks; t++)
        {
          const SlSnapshotTask *old = &before->snapshot->tasks[t], *task = &after->snapshot->tasks[t];
          gboolean pinned = sl_system_get_task (system, task->id)->pinned;

          g_assert_true (old->priority == task->priority || !pinned);
          g_assert_true (old->pe == task->pe || (!pinned && seed % 2 == 1));
        }
    }
  g_assert_cmpint (n_better, >, 30);
}

/* A is overloaded. Only B is linked to the bus, so only B may take the sender. */
static void
test_topology (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (
      "<system format='1' unit='us'><platform><pe name='A'/><pe name='Far'/><pe name='B'/><pe name='C'/>"
      "<pe name='Bus' kind='bus'/><link from='A' to='Bus'/><link from='B' to='Bus'/><link from='C' to='Bus'/>"
      "</platform><graph name='Chain' period='100'><task name='Send' pe='A' priority='1' wcet='60'/>"
      "<task name='Message' pe='Bus' priority='1' wcet='5'/><edge from='Send' to='Message'/></graph>"
      "<graph name='Local' period='100'><task name='One' pe='A' priority='2' wcet='60' pinned='true'/>"
      "<task name='Two' pe='C' priority='2' wcet='60' pinned='true'/></graph></system>");
  g_autoptr (SlResult) unmapped = optimize (system, (SlOptimizeOptions){ 0 });
  g_autoptr (SlResult) mapped = optimize (system, (SlOptimizeOptions){ .mapping = TRUE, .steps = 200 });

  g_assert_cmpint (sl_result_verdict (unmapped), ==, SL_VERDICT_UNPROVEN);
  g_assert_cmpint (sl_result_verdict (mapped), ==, SL_VERDICT_MEETS);
  g_assert_cmpuint (sl_test_task (system, "Chain/Send")->pe, ==, sl_test_id (system, "B"));
  g_assert_cmpuint (sl_test_task (system, "Chain/Message")->pe, ==, sl_test_id (system, "Bus"));
}

/* The proposal is applied to the system, whose checks refuse an interrupt below a task, or a split lock. */
static void
test_controllers (void)
{
  int n_better = 0, n_offsets = 0, n_moved = 0;

  for (guint64 seed = 0; seed < (g_test_slow () ? 2000 : 60); seed++)
    {
      g_autoptr (SlSystem) system = sl_test_tight_controller (seed, 6, 80, 120);
      g_autoptr (SlResult) before = sl_test_analyze (system, NULL);
      g_autoptr (SlResult) after = optimize (
          system,
          (SlOptimizeOptions){ .mapping = seed % 2 == 1, .steps = 64, .keep_offsets = seed % 3 == 0 });

      sl_test_assert_no_proof_lost (before, after);
      g_assert_cmpfloat (sl_least_slack (after), >=, sl_least_slack (before));
      n_better += sl_least_slack (after) > sl_least_slack (before);
      for (int t = 0; t < before->snapshot->n_tasks; t++)
        {
          int g = before->snapshot->tasks[t].graph;
          gboolean shifted = before->snapshot->graphs[g].offset != after->snapshot->graphs[g].offset;

          g_assert_false (shifted && seed % 3 == 0);
          n_offsets += shifted;
          n_moved += before->snapshot->tasks[t].pe != after->snapshot->tasks[t].pe;
        }
    }
  g_assert_cmpint (n_better, >, 20);
  g_assert_cmpint (n_offsets, >, 0);
  g_assert_cmpint (n_moved, >, 0);
}

static SlProposal *
propose (const SlSystem *system, SlOptimizeOptions options)
{
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);

  return sl_optimize (system, snapshot, &options, NULL);
}

/* No priority helps, since the steps are on two PEs. The second has to follow the first at once. */
static void
test_offset_for_a_chain (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (
      "<system format='2' unit='us'><platform><clock name='k'/><pe name='A'/><pe name='B'/></platform>"
      "<graph name='Read' period='10000' clock='k'><task name='t' pe='A' priority='1' wcet='1000'/></graph>"
      "<graph name='Act' period='10000' clock='k'><task name='t' pe='B' priority='1' wcet='500'/></graph>"
      "<chain name='c' max-age='1500'><step graph='Read' task='t'/><step graph='Act' "
      "task='t'/></chain></system>");
  g_autoptr (SlProposal) kept = propose (system, (SlOptimizeOptions){ .keep_offsets = TRUE });
  g_autoptr (SlResult) after = optimize (system, (SlOptimizeOptions){ 0 });

  g_assert_cmpint (sl_proposal_count_changes (kept), ==, 0);
  g_assert_cmpint (sl_result_verdict (kept->after), ==, SL_VERDICT_UNPROVEN);
  g_assert_cmpint (sl_result_verdict (after), ==, SL_VERDICT_MEETS);
}

/* The task would meet its deadline above the interrupt, but cannot be there. */
static void
test_interrupt_stays_on_top (void)
{
  g_autoptr (SlSystem) system = sl_test_parse (
      "<system format='2' unit='us'><platform><pe name='A'/></platform>"
      "<graph name='ISR' period='100'><task name='t' pe='A' priority='9' wcet='10' interrupt='true'/></graph>"
      "<graph name='Slow' period='100'><task name='t' pe='A' priority='5' wcet='10'/></graph>"
      "<graph name='Fast' period='100' deadline='5'><task name='t' pe='A' priority='1' "
      "wcet='5'/></graph></system>");
  g_autoptr (SlResult) after = optimize (system, (SlOptimizeOptions){ 0 });

  g_assert_cmpint (after->graphs[2].wcrt, ==, 15);
}

static void
test_one_identifier (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/advice/frames.xml");
  g_autoptr (SlProposal) proposal = propose (system, (SlOptimizeOptions){ .mapping = TRUE });
  g_autoptr (SlResult) after = NULL;

  g_assert_cmpint (sl_proposal_count_changes (proposal), ==, 1);
  sl_proposal_apply (proposal, system);
  g_assert_cmpint (sl_test_task (system, "Brake/Brake")->can_id, ==, 0xFF);
  sl_can_update (system);
  after = sl_test_analyze (system, NULL);
  g_assert_cmpint (sl_result_verdict (after), ==, SL_VERDICT_MEETS);
}

/* A frame's length depends on the length of its identifier, so that stays. */
static void
test_mixed_identifiers (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/advice/frames.xml");
  SlTask *radio = sl_test_task (system, "Radio/Radio");
  g_autoptr (SlResult) after = NULL, reread = NULL;

  radio->frame = SL_FRAME_EXTENDED;
  radio->can_id = 0x18FEF100;
  sl_can_update (system);
  after = optimize (system, (SlOptimizeOptions){ 0 });
  sl_can_update (system);
  reread = sl_test_analyze (system, NULL);
  g_assert_cmpint (sl_result_verdict (after), ==, SL_VERDICT_MEETS);
  g_assert_true (sl_snapshot_equal (after->snapshot, reread->snapshot));
  g_assert_cmpint (radio->can_id, ==, 0x18FEF100);
  g_assert_cmpint (sl_test_task (system, "Brake/Brake")->can_id, ==, 0x100);
}

static void
test_only_what_is_needed (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/advice/cores.xml");
  g_autoptr (SlProposal) proposal = propose (system, (SlOptimizeOptions){ .mapping = TRUE, .steps = 200 });

  g_assert_cmpint (sl_result_verdict (proposal->after), ==, SL_VERDICT_MEETS);
  g_assert_cmpint (sl_proposal_count_changes (proposal), ==, 1);
  sl_proposal_apply (proposal, system);
  g_assert_cmpuint (sl_test_task (system, "Steer/Steer")->pe, ==, sl_test_id (system, "Core 1"));
  g_assert_cmpint (sl_test_task (system, "Steer/Steer")->priority, ==, 10);
}

/* Without a new mapping nothing helps, so the miss that the search has seen stays one. */
static void
test_known_misses (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/advice/cores.xml");
  g_autoptr (SlResult) bounds = sl_test_analyze (system, NULL), searched = sl_search (bounds, NULL, NULL);

  for (int mapping = 0; mapping < 2; mapping++)
    {
      g_autoptr (SlProposal) proposal =
          propose (system, (SlOptimizeOptions){ .mapping = mapping, .steps = 200 });
      g_autoptr (GPtrArray) cells = NULL;

      sl_proposal_adopt_misses (proposal, searched);
      cells = sl_proposal_tabulate_graphs (proposal);
      g_assert_cmpstr (cells->pdata[SL_PROPOSAL_N_COLUMNS + 2], ==, "no bound, misses");
      g_assert_cmpstr (cells->pdata[SL_PROPOSAL_N_COLUMNS + 3], ==, mapping ? "80 µs" : "no bound, misses");
    }
}

/* The search follows a quicker method there, and its answer is still that of the default. */
static void
test_large_graph (void)
{
  g_autoptr (SlSystem) system =
      sl_generate (&(SlGenerateOptions){ .seed = 1, .graphs = 1, .tasks = 26, .pes = 4 }, NULL, NULL);
  g_autoptr (SlResult) before = sl_test_analyze (system, NULL);
  g_autoptr (SlResult) after = optimize (system, (SlOptimizeOptions){ .steps = 200 });

  g_assert_cmpint (after->graphs[0].wcrt, <, before->graphs[0].wcrt);
}

static void
test_threads (void)
{
  g_autoptr (SlSystem) one = sl_test_load ("data/examples/robot-arm.xml");
  g_autoptr (SlSystem) five = sl_system_copy (one);
  g_autoptr (SlResult) result = optimize (one, (SlOptimizeOptions){ { .threads = 1 }, TRUE, 7, 300 });
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  sl_result_unref (optimize (five, (SlOptimizeOptions){ { .threads = 5 }, TRUE, 7, 300 }));
  g_assert_cmpint (sl_result_verdict (result), ==, SL_VERDICT_MEETS);
  g_assert_true (sl_system_equal (one, five));
  g_cancellable_cancel (cancellable);
  g_assert_null (sl_optimize (one, result->snapshot, &(SlOptimizeOptions){ 0 }, cancellable));
}

static void
cancel_midway (double fraction, gpointer cancellable)
{
  if (fraction > 0.2)
    g_cancellable_cancel (cancellable);
}

static void
test_cancel (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("data/examples/robot-arm.xml");
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  SlOptimizeOptions options = { { 3, cancel_midway, cancellable }, .mapping = TRUE, .steps = 300 };

  g_assert_null (sl_optimize (system, snapshot, &options, cancellable));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/optimize/every-order", test_every_order);
  g_test_add_func ("/optimize/never-worse", test_never_worse);
  g_test_add_func ("/optimize/topology", test_topology);
  g_test_add_func ("/optimize/controllers", test_controllers);
  g_test_add_func ("/optimize/offset-for-a-chain", test_offset_for_a_chain);
  g_test_add_func ("/optimize/interrupt-stays-on-top", test_interrupt_stays_on_top);
  g_test_add_func ("/optimize/one-identifier", test_one_identifier);
  g_test_add_func ("/optimize/mixed-identifiers", test_mixed_identifiers);
  g_test_add_func ("/optimize/only-what-is-needed", test_only_what_is_needed);
  g_test_add_func ("/optimize/known-misses", test_known_misses);
  g_test_add_func ("/optimize/large-graph", test_large_graph);
  g_test_add_func ("/optimize/threads", test_threads);
  g_test_add_func ("/optimize/cancel", test_cancel);
  return g_test_run ();
}
