/* The share of systems with tight deadlines that is proved with the given priorities, with deadline-monotonic
 * ones, and after optimising. It fails unless the last is clearly the highest. The argument is the number of
 * systems. */
#include <stdlib.h>

#include "analysis/advice/sl-heuristics.h"
#include "analysis/advice/sl-optimize.h"
#include "analysis/advice/sl-ranking.h"
#include "analysis/generator/sl-generate.h"
#include "analysis/search/sl-dice.h"

#define DEFAULT_SYSTEMS 30
/* A deadline is this many percent of the bound with the given priorities. */
#define LOWEST_PERCENT 70
#define HIGHEST_PERCENT 140
#define CLEAR_LEAD_PERCENT 20

enum
{
  GIVEN,
  DEADLINE_MONOTONIC,
  OPTIMIZED,
  N_WAYS,
};

static SlSystem *
make_system (guint64 seed)
{
  SlSystem *system = sl_generate (&(SlGenerateOptions){ .seed = seed, .chains = seed % 2 == 0 }, NULL, NULL);
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (SlResult) result = sl_find_bounds (snapshot, NULL, NULL);
  SlDice dice = sl_dice_new (seed, 0);

  for (int g = 0; g < snapshot->n_graphs; g++)
    ((SlGraph *) system->graphs->pdata[g])->deadline =
        result->graphs[g].wcrt * sl_dice_between (&dice, LOWEST_PERCENT, HIGHEST_PERCENT) / 100;
  return system;
}

/* The order within a graph is open, so this takes the better of the two obvious ones. */
static gboolean
deadline_monotonic_proves (const SlSystem *system, const SlSnapshot *snapshot)
{
  g_autofree double *shares = g_new (double, snapshot->n_tasks), *keys = g_new (double, snapshot->n_tasks);
  gboolean proved = FALSE;

  for (SlHeuristic heuristic = SL_HEURISTIC_EARLY_FIRST; heuristic <= SL_HEURISTIC_LATE_FIRST; heuristic++)
    {
      g_autoptr (SlSnapshot) variant = sl_snapshot_copy (snapshot);
      g_autoptr (SlResult) result = NULL;

      sl_heuristic_begin (heuristic, snapshot, shares);
      sl_heuristic_get_keys (heuristic, snapshot, shares, keys);
      sl_rank_by_keys (variant, keys, system, snapshot);
      result = sl_find_bounds (variant, NULL, NULL);
      proved |= sl_result_verdict (result) == SL_VERDICT_MEETS;
    }
  return proved;
}

int
main (int argc, char **argv)
{
  static const char *const names[N_WAYS] = { "given", "deadline-monotonic", "optimize" };
  int n_systems = argc > 1 ? (int) CLAMP (strtol (argv[1], NULL, 10), 1, 100000) : DEFAULT_SYSTEMS;
  int n_proved[N_WAYS] = { 0 }, lead;

  for (int seed = 1; seed <= n_systems; seed++)
    {
      g_autoptr (SlSystem) system = make_system (seed);
      g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
      g_autoptr (SlProposal) proposal = sl_optimize (system, snapshot, &(SlOptimizeOptions){ 0 }, NULL);

      n_proved[GIVEN] += sl_result_verdict (proposal->before) == SL_VERDICT_MEETS;
      n_proved[DEADLINE_MONOTONIC] += deadline_monotonic_proves (system, snapshot);
      n_proved[OPTIMIZED] += sl_result_verdict (proposal->after) == SL_VERDICT_MEETS;
      g_printerr ("%d: %d %d %d\n", seed, n_proved[GIVEN], n_proved[DEADLINE_MONOTONIC], n_proved[OPTIMIZED]);
    }
  for (int way = 0; way < N_WAYS; way++)
    g_print ("%-20s %3d of %d proved\n", names[way], n_proved[way], n_systems);
  lead = n_proved[OPTIMIZED] - MAX (n_proved[GIVEN], n_proved[DEADLINE_MONOTONIC]);
  return 100 * lead >= CLEAR_LEAD_PERCENT * n_systems ? EXIT_SUCCESS : EXIT_FAILURE;
}
