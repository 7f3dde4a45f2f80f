/* Takes a cluster block by block, each in the cheapest way that gives its bounds. */
#include <string.h>

#include "analysis/hpa/rules/sl-all-work.h"
#include "analysis/hpa/rules/sl-independent.h"
#include "analysis/hpa/solver/sl-blocks.h"
#include "analysis/hpa/solver/sl-reuse.h"

static SlExplanation *
explain_independent (const SlSolution *solution, int task)
{
  SlExplanation *explanation = sl_explanation_new ();

  g_array_append_val (explanation->path, task);
  sl_independent_trace (solution->cluster, task, solution->bounds[task].latest.finish, explanation->parts);
  return explanation;
}

static gboolean
take_independent (SlSolver *solver, const SlIndependentBound *bounds)
{
  SlSolution *solution = solver->solution;

  for (int i = 0; i < solver->n_graphs; i++)
    if (bounds[solution->cluster->graphs[solver->graphs[i]].first].finish == SL_TIME_UNBOUNDED)
      return FALSE;
  for (const int *g = solver->graphs; g < solver->graphs + solver->n_graphs; g++)
    {
      int t = solution->cluster->graphs[*g].first;

      solution->assumed[t] = (SlLatest){ solution->cluster->graphs[*g].jitter, bounds[t].finish };
      solution->bounds[t] = (SlClusterBounds){ solution->assumed[t], bounds[t].start };
      solution->graphs[*g].independent = TRUE;
      if (solver->options->explain)
        solution->graphs[*g].explanation = explain_independent (solution, t);
      sl_solver_adopt (solver, *g);
    }
  return TRUE;
}

static void
take_block (SlSolver *solver, const SlIndependentBound *independent, SlReuse *reuse)
{
  gint64 effort = solver->pass->scratch.effort;

  if (reuse && sl_reuse_take_block (reuse, solver))
    return;
  if (!independent || !take_independent (solver, independent))
    sl_solver_solve_block (solver);
  for (int i = 0; i < solver->n_graphs; i++)
    {
      solver->solution->graphs[solver->graphs[i]].block_size = solver->n_graphs;
      solver->solution->graphs[solver->graphs[i]].place = i;
    }
  solver->solution->graphs[solver->graphs[0]].effort = solver->pass->scratch.effort - effort;
  if (reuse)
    sl_reuse_note_block (reuse, solver);
}

/* Nothing is assumed of a graph before its block, so no bound can rest on one that is not settled. */
static void
solve (SlSolution *solution, const SlSolveOptions *options)
{
  const SlCluster *cluster = solution->cluster;
  g_autofree gboolean *outdated = g_new0 (gboolean, cluster->n_graphs);
  g_autofree gboolean *counts_blockers = g_new0 (gboolean, cluster->n_graphs);
  g_autofree int *rises = g_new0 (int, cluster->n_graphs);
  g_autofree SlIndependentBound *independent = sl_independent_bounds (cluster, &solution->limits->rules);
  g_autoptr (SlBlocks) blocks = sl_blocks_new (cluster);
  g_autofree gboolean *needed =
      options->wanted ? sl_blocks_find_needed (blocks, cluster, options->wanted) : NULL;
  g_autoptr (SlReuse) reuse = sl_reuse_new (solution, options);
  g_autoptr (SlPass) pass = NULL;
  SlSolver solver = { solution, options, NULL, outdated, counts_blockers, rises };

  for (int t = 0; t < cluster->n_tasks; t++)
    {
      solution->assumed[t] = (SlLatest){ SL_TIME_UNBOUNDED, SL_TIME_UNBOUNDED };
      solution->bounds[t] = (SlClusterBounds){ solution->assumed[t], SL_TIME_UNBOUNDED };
    }
  solver.pass = pass = sl_pass_new (solution, options->cancellable);
  for (int b = 0; b < blocks->n_blocks && !solution->abandoned; b++)
    {
      solver.graphs = blocks->graphs + blocks->first[b];
      solver.n_graphs = blocks->first[b + 1] - blocks->first[b];
      if (!needed || needed[b])
        take_block (&solver, independent, reuse);
      else
        solution->partial = TRUE;
      for (int i = 0; i < solver.n_graphs; i++)
        solver.n_solved += cluster->graphs[solver.graphs[i]].n_tasks;
    }
}

/* The bounds prove themselves only if none exceeds what the others assumed of it. */
static void
assert_fixed_point (const SlSolution *solution)
{
  for (int t = 0; t < solution->cluster->n_tasks; t++)
    {
      const SlClusterBounds *bounds = &solution->bounds[t];

      g_assert (solution->cluster->tasks[t].earliest_release <= bounds->latest.release);
      g_assert (solution->cluster->tasks[t].earliest_finish <= bounds->latest.finish);
      g_assert (bounds->latest.release <= solution->assumed[t].release);
      g_assert (bounds->latest.finish <= solution->assumed[t].finish);
      g_assert (bounds->latest.release <= bounds->latest_start &&
                bounds->latest_start <= bounds->latest.finish);
    }
}

SlSolution *
sl_solution_new (SlCluster *cluster, const SlHpaLimits *limits, const SlSolveOptions *options)
{
  SlSolution *solution = g_atomic_rc_box_new0 (SlSolution);

  g_assert (limits->effort.stretch <= SL_HPA_MAX_STRETCH && limits->effort.branches <= SL_HPA_MAX_BRANCHES);
  g_assert (limits->rules.ordered <= SL_HPA_MAX_ORDERED && limits->rules.instances <= SL_HPA_MAX_INSTANCES);
  solution->cluster = cluster;
  solution->limits = limits;
  solution->known = g_new (SlTime, cluster->n_tasks);
  solution->assumed = g_new0 (SlLatest, cluster->n_tasks);
  solution->bounds = g_new0 (SlClusterBounds, cluster->n_tasks);
  solution->graphs = g_new0 (SlSolvedGraph, cluster->n_graphs);
  solution->loose_starts = options->loose_starts;
  solution->descended = options->known != NULL;
  solution->too_large = cluster->too_large;
  if (solution->too_large)
    return solution;

  if (options->known)
    memcpy (solution->known, options->known, cluster->n_tasks * sizeof (SlTime));
  else
    sl_all_work_bound (cluster, &limits->rules, solution->known);
  solve (solution, options);
  if (!solution->abandoned)
    assert_fixed_point (solution);
  return solution;
}

static void
clear_solution (gpointer data)
{
  SlSolution *solution = data;

  for (int g = 0; g < solution->cluster->n_graphs; g++)
    g_clear_pointer (&solution->graphs[g].explanation, sl_explanation_unref);
  g_free (solution->known);
  g_free (solution->assumed);
  g_free (solution->bounds);
  g_free (solution->graphs);
  sl_cluster_free (solution->cluster);
}

SlSolution *
sl_solution_ref (SlSolution *solution)
{
  return g_atomic_rc_box_acquire (solution);
}

void
sl_solution_unref (SlSolution *solution)
{
  g_atomic_rc_box_release_full (solution, clear_solution);
}

SlExplanation *
sl_solution_explain (const SlSolution *solution, int task)
{
  int g = solution->cluster->tasks[task].graph;
  g_autoptr (SlPass) pass = NULL;

  if (solution->graphs[g].independent)
    return explain_independent (solution, task);
  pass = sl_pass_new (solution, NULL);
  sl_pass_run (pass, g);
  return sl_pass_explain (pass, task);
}
