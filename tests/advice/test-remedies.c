#include "analysis/advice/sl-remedy.h"
#include "model/sl-can.h"
#include "sl-advice-test.h"

static void
check_remedy (const SlSystem *system, const SlResult *before, int graph, const SlRemedy *remedy)
{
  g_autoptr (SlSystem) changed = sl_system_copy (system);
  g_autoptr (SlResult) after = NULL;
  g_autofree char *text = sl_remedy_describe (remedy, system);

  sl_remedy_apply (remedy, changed);
  after = sl_test_analyze (changed, NULL);
  g_assert_true (sl_test_is_proved (after, graph));
  if (graph < after->snapshot->n_graphs)
    g_assert_cmpint (after->graphs[graph].wcrt, ==, remedy->wcrt);
  sl_test_assert_no_proof_lost (before, after);
  sl_assert_contains (text, sl_system_get_name (system, remedy->subject));
  for (int t = 0; t < before->snapshot->n_tasks; t++)
    if (sl_system_get_task (system, before->snapshot->tasks[t].id)->pinned)
      {
        g_assert_cmpint (after->snapshot->tasks[t].pe, ==, before->snapshot->tasks[t].pe);
        g_assert_cmpint (after->snapshot->tasks[t].priority, ==, before->snapshot->tasks[t].priority);
      }
}

static void
test_random (void)
{
  int n_of_kind[SL_REMEDY_DEADLINE + 1] = { 0 }, n_unproved = 0, n_helped = 0;

  for (guint64 seed = 0; seed < 100; seed++)
    {
      g_autoptr (SlSystem) system = sl_test_tight_system (seed, 9, 75, 150);
      g_autoptr (SlResult) before = sl_test_analyze (system, NULL);

      sl_system_get_task (system, before->snapshot->tasks[0].id)->pinned = TRUE;
      for (int g = 0; g < before->snapshot->n_graphs; g++)
        {
          g_autoptr (GArray) remedies = sl_find_remedies (system, before, g, &(SlWorkers){ 0 }, NULL);

          g_assert_cmpuint (remedies->len, <=, sl_test_is_proved (before, g) ? 0 : SL_MAX_REMEDIES);
          n_unproved += !sl_test_is_proved (before, g);
          n_helped += remedies->len > 0;
          for (guint i = 0; i < remedies->len; i++)
            {
              check_remedy (system, before, g, &g_array_index (remedies, SlRemedy, i));
              n_of_kind[g_array_index (remedies, SlRemedy, i).kind]++;
            }
        }
    }
  g_test_message ("%d of %d unproved graphs got a suggestion", n_helped, n_unproved);
  g_assert_cmpint (10 * n_helped, >=, 9 * n_unproved);
  for (gsize kind = 0; kind < G_N_ELEMENTS (n_of_kind); kind++)
    g_assert_cmpint (n_of_kind[kind], >, 0);
}

static void
test_controllers (void)
{
  int n_for_chains = 0, n_of_parameter[SL_N_PARAMETER_KINDS] = { 0 };

  for (guint64 seed = 0; seed < (g_test_slow () ? 3000 : 100); seed++)
    {
      g_autoptr (SlSystem) system = sl_test_tight_controller (seed, 5, 75, 150);
      g_autoptr (SlResult) before = sl_test_analyze (system, NULL);

      for (int r = 0; r < sl_count_requirements (before->snapshot); r++)
        {
          g_autoptr (GArray) remedies = sl_find_remedies (system, before, r, &(SlWorkers){ 0 }, NULL);

          for (guint i = 0; i < remedies->len; i++)
            {
              check_remedy (system, before, r, &g_array_index (remedies, SlRemedy, i));
              n_of_parameter[g_array_index (remedies, SlRemedy, i).parameter]++;
              n_for_chains += r >= before->snapshot->n_graphs;
            }
        }
    }
  g_assert_cmpint (n_for_chains, >, 10);
  g_assert_cmpint (n_of_parameter[SL_PARAMETER_EARLY_OFFSET], >, 0);
  g_assert_cmpint (n_of_parameter[SL_PARAMETER_LONG_PERIOD], >, 0);
}

static char *
suggest_first (const SlSystem *system, int graph)
{
  g_autoptr (SlResult) before = sl_test_analyze (system, NULL);
  g_autoptr (GArray) remedies = sl_find_remedies (system, before, graph, &(SlWorkers){ 0 }, NULL);

  g_assert_cmpuint (remedies->len, >, 0);
  for (guint i = 0; i < remedies->len; i++)
    check_remedy (system, before, graph, &g_array_index (remedies, SlRemedy, i));
  return sl_remedy_describe (&g_array_index (remedies, SlRemedy, 0), system);
}

static void
test_identifiers (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/advice/frames.xml");
  g_autofree char *free_one = suggest_first (system, 3), *exchange = NULL;

  g_assert_cmpstr (free_one, ==, "Change the identifier of “Brake” from 0x300 to 0xFF");
  sl_test_task (system, "Lights/Lights")->can_id = 0;
  sl_can_update (system);
  exchange = suggest_first (system, 3);
  g_assert_cmpstr (exchange, ==, "Exchange the identifiers of “Brake” (0x300) and “Lights” (0x0)");
}

/* The gateway is idle, but the task belongs on its own controller. */
static void
test_stays_in_node (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/advice/cores.xml");
  g_autofree char *in_node = suggest_first (system, 0), *allowed = NULL;
  SlId gateway = sl_test_id (system, "Gateway");

  sl_assert_contains (in_node, "Move “Steer” to “Core 1”");
  g_array_append_val (sl_test_task (system, "Steer/Steer")->allowed, gateway);
  allowed = suggest_first (system, 0);
  sl_assert_contains (allowed, "Move “Steer” to “Gateway”");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/remedies/random", test_random);
  g_test_add_func ("/remedies/controllers", test_controllers);
  g_test_add_func ("/remedies/identifiers", test_identifiers);
  g_test_add_func ("/remedies/stays-in-node", test_stays_in_node);
  return g_test_run ();
}
