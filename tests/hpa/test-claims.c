/* Holds each rule's own claim against schedules, since the least of several bounds can hide one that is
 * wrong.
 * `-m thorough` tries a hundred times as many systems. */
#include "analysis/hpa/rules/sl-all-work.h"
#include "analysis/hpa/solver/sl-pass.h"
#include "analysis/sl-reach.h"
#include "sl-sketch.h"
#include "sl-test.h"
#include "sl-tick-run.h"

#define CHECK(rule, claim, seen) check (trial, rule, claim, seen)

typedef struct
{
  const char *name;
  const SlPremises *premises;
  SlTickPlan plan;
  SlTickRun run;
  const SlStretch
      *aim; /* the search lengthens its blocking, or its delay by a rival that delays its first task */
  int score;
} Trial;

/* Where the time of some tasks of one instance went. */
typedef struct
{
  int execution, own, blocking; /* the last up to the floors */
  int shares[SL_TICK_RUN_TASKS];
  int excesses[SL_TICK_RUN_TASKS]; /* which are part of the shares */
} Account;

static gint64 n_claims;

static void
check (const Trial *trial, const char *rule, SlTime claim, int seen)
{
  n_claims++;
  if (claim < seen)
    g_error ("%s: %s is claimed to be %" G_GINT64_FORMAT ", but %d was seen", trial->name, rule, claim, seen);
}

static void
add_task (const Trial *trial, int t, int k, Account *account)
{
  const SlPremises *premises = trial->premises;
  const SlClusterTask *task = &premises->tasks[t];
  const SlSplit *split = &sl_premises_proved (premises, t)->busy.split;
  const SlTickJob *job = &trial->run.jobs[t][k];
  int blocking = 0;

  for (int tick = job->release; tick < job->finish; tick++)
    {
      const SlClusterTask *other = &premises->tasks[trial->run.running[tick][task->pe]];

      if (other == task && tick >= job->start)
        account->execution++;
      else if (other->level < task->level)
        blocking++;
      else if (other->graph == task->graph)
        account->own++;
      else
        account->shares[premises->rival_places[other->graph]]++;
    }
  if (split->rival >= 0 && blocking > split->floor)
    {
      account->shares[split->rival] += blocking - (int) split->floor;
      account->excesses[split->rival] += blocking - (int) split->floor;
      blocking = (int) split->floor;
    }
  account->blocking += blocking;
}

/* The rules, each for a window of just the length that was seen. */
static void
check_rules (Trial *trial, const SlPathWindow *window, int length, const Account *first, const Account *all)
{
  int score = all->blocking;

  CHECK ("the own delay", sl_path_window_own_delay (window, length, NULL).time, all->own);
  CHECK ("the blocking", sl_path_window_blocking (window, length, SL_BLOCKING_MATCHED, NULL), all->blocking);
  for (int r = 0; r < trial->premises->n_rivals; r++)
    {
      CHECK ("a share", window->stretch->any.shares[r].time, all->shares[r]);
      CHECK ("a counted share", sl_path_window_counted_delay (window, r, length, NULL).time,
             all->shares[r] - all->excesses[r]);
      CHECK ("an excess", sl_path_window_excess (window, r, NULL), all->excesses[r]);
      if (first->shares[r] == 0)
        continue;
      CHECK ("an ordered share",
             sl_path_window_ordered_delay (window, r, length, SL_TIME_UNBOUNDED, NULL).time, all->shares[r]);
      score = MAX (score, all->shares[r]);
    }
  if (window->stretch == trial->aim)
    trial->score = MAX (trial->score, score);
}

/* With all longer ones that end in it, where each task was released by the one before. */
static void
check_stretch (Trial *trial, const SlStretch *stretch, int k, Account all)
{
  const SlTickJob *job = &trial->run.jobs[stretch->first][k], *last;
  int activation = trial->plan.activations[trial->premises->tasks[stretch->first].graph][k];
  Account first = { 0 };
  SlPathWindow window;

  sl_path_window_init (&window, trial->premises, stretch);
  sl_path_window_set_kind (&window, SL_OPENING_ANY);
  last = &trial->run.jobs[window.tasks[window.n]][k];
  add_task (trial, stretch->first, k, &first);
  add_task (trial, stretch->first, k, &all);
  CHECK ("a span", stretch->any.time, last->finish - job->release);
  CHECK ("a span from the busy period", stretch->busy_span, last->finish - job->release);
  if (stretch->late.shares)
    CHECK ("a late span", trial->premises->latest[stretch->first].release + stretch->late.time,
           last->finish - activation);
  check_rules (trial, &window, (window.closed ? last->start : last->finish) - job->release, &first, &all);
  for (const SlKnownStretch *longer = sl_pass_known (stretch)->longer; longer; longer = longer->sibling)
    if (trial->run.jobs[longer->stretch.first][k].finish == job->release)
      check_stretch (trial, &longer->stretch, k, all);
}

static void
check_whole_path (Trial *trial, int t, int k)
{
  const SlPremises *premises = trial->premises;
  SlArenaMark mark = premises->scratch->arena->top;
  SlSweptWindow swept = sl_sweep_window_bound (premises, &(SlPathSet){ t, NULL });
  Account account = { 0 };

  for (int task = t, before = t; before >= 0; task = before)
    {
      add_task (trial, task, k, &account);
      before = -1;
      for (int p = 0; p < premises->tasks[task].n_predecessors; p++)
        if (trial->run.jobs[premises->tasks[task].predecessors[p]][k].finish ==
            trial->run.jobs[task][k].release)
          before = premises->tasks[task].predecessors[p];
    }
  CHECK ("the sweep's own term", swept.own, account.execution + account.own + account.blocking);
  for (int r = 0; r < premises->n_rivals; r++)
    CHECK ("a swept share", swept.shares[r], account.shares[r]);
  sl_arena_rewind (premises->scratch->arena, mark);
}

static void
check_plan (Trial *trial, const SlTime *known)
{
  const SlPremises *premises = trial->premises;

  trial->score = 0;
  sl_tick_run (&trial->run, premises->cluster, &trial->plan);
  for (int t = premises->graph->first; t < premises->graph->first + premises->graph->n_tasks; t++)
    for (int k = 0; k < SL_TICK_RUN_INSTANCES && trial->run.jobs[t][k].finish >= 0; k++)
      {
        const SlProved *proved = sl_premises_proved (premises, t);
        const SlTickJob *job = &trial->run.jobs[t][k];
        int finish = job->finish - trial->plan.activations[premises->tasks[t].graph][k];

        g_assert_cmpint (finish, >=, premises->tasks[t].earliest_finish);
        g_assert_cmpint (finish - job->finish + job->start, >=, premises->tasks[t].earliest_start);
        CHECK ("the finish from all work", known[t], finish);
        CHECK ("a busy window's finish", proved->busy.finish, finish);
        CHECK ("a busy window's response", proved->busy.response, job->finish - job->release);
        CHECK ("a finish", premises->latest[t].finish, finish);
        if (proved->alone)
          check_stretch (trial, proved->alone, k, (Account){ 0 });
        if (proved->wide.shares && premises->latest[t].finish <= SL_HPA_MAX_TIME)
          check_whole_path (trial, t, k);
      }
}

static const SlStretch *
longest_from (const SlStretch *stretch)
{
  while (stretch && sl_pass_known (stretch)->longer)
    stretch = &sl_pass_known (stretch)->longer->stretch;
  return stretch;
}

/* Returns the best score. */
static int
climb (Trial *trial, const SlTime *known, SlDice *dice, int n_steps)
{
  SlTickPlan best;
  int score = -1;

  sl_tick_plan_init (&best, trial->premises->cluster, dice);
  for (int step = 0; step < n_steps; step++)
    {
      trial->plan = best;
      for (int changes = sl_dice_below (dice, 3); changes >= 0; changes--)
        sl_tick_plan_change (&trial->plan, trial->premises->cluster, dice);
      check_plan (trial, known);
      if (trial->score >= score)
        {
          best = trial->plan;
          score = trial->score;
        }
    }
  return score;
}

/* Takes the first cluster. Returns the best score for the graph that comes first in the file. */
static int
attack (const SlSnapshot *snapshot, const char *name, int n_climbs, int n_steps)
{
  g_autoptr (SlClustering) clustering = sl_clustering_new (snapshot, 0);
  SlHpaLimits limits = sl_hpa_default_limits;
  SlCluster *cluster = sl_cluster_new (snapshot, clustering->graphs, clustering->first[1], &limits.prepare);
  SlDice dice = sl_dice_new (1, 0);
  SlTime known[SL_TICK_RUN_TASKS];
  SlSolution *solution;
  SlPass *pass;
  int best = 0;

  if (!sl_tick_run_fits (cluster))
    {
      sl_cluster_free (cluster);
      return 0;
    }
  /* As a cap, all work would keep many rules from being tried. */
  sl_all_work_bound (cluster, &limits.rules, known);
  limits.rules.all_work_steps = 0;
  limits.effort.wide_tasks = 1;
  solution = sl_solution_new (cluster, &limits, &(SlSolveOptions){ 0 });
  pass = sl_pass_new (solution, NULL);
  for (int g = 0; g < cluster->n_graphs; g++)
    {
      const SlClusterGraph *graph = &cluster->graphs[g];
      Trial trial = { name, &pass->premises };

      sl_pass_run (pass, g);
      for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
        g_assert_cmpint (pass->latest[t].finish, ==, solution->bounds[t].latest.finish);
      trial.aim = longest_from (sl_pass_proved (pass, graph->first + graph->n_tasks - 1)->alone);
      for (int i = 0; i < (graph->origin == 0 ? n_climbs : 1); i++)
        {
          int score = climb (&trial, known, &dice, n_steps);

          best = graph->origin == 0 ? MAX (best, score) : best;
        }
      sl_pass_assume (pass, g);
    }
  sl_pass_free (pass);
  sl_solution_unref (solution);
  return best;
}

static void
test_soak (void)
{
  for (guint64 seed = 0; seed < (g_test_thorough () ? 50000 : 500); seed++)
    {
      SlSketch sketch = sl_sketch_random (seed, SL_SKETCH_ANY);
      g_autoptr (SlSnapshot) snapshot = sl_sketch_to_snapshot (&sketch, 0, NULL);
      g_autofree char *name = g_strdup_printf ("seed %" G_GUINT64_FORMAT, seed);

      attack (snapshot, name, 1, 60);
    }
  g_test_message ("%" G_GINT64_FORMAT " claims", n_claims);
  g_assert_cmpint (n_claims, >, 500000);
}

/* Each file says which schedule tells its rule from a plausible wrong one. That schedule must be found. */
static void
test_cases (void)
{
  static const struct
  {
    const char *path;
    int delay;
  } cases[] = {
    { "tests/hpa/mark-cuts-anchor.xml", 7 },
    { "tests/hpa/anchor-runs-in-part.xml", 5 },
    { "tests/hpa/tying-mark.xml", 13 },
    { "tests/hpa/blocked-twice.xml", 6 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SlSystem) system = sl_test_load (cases[i].path);
      g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);

      g_assert_cmpint (attack (snapshot, cases[i].path, 20, 300), >=, cases[i].delay);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/hpa/claims/cases", test_cases);
  g_test_add_func ("/hpa/claims/soak", test_soak);
  return g_test_run ();
}
