/* Raises the assumed bounds until they prove themselves. See "The fixed point" in docs/analysis.md. */
#include "analysis/hpa/rules/sl-busy-window.h"
#include "analysis/hpa/solver/sl-pass.h"

typedef struct
{
  SlSolution *solution;
  SlPass *pass;
  gboolean explain;
  gboolean *outdated;
  int *rises; /* of each graph */
} Solver;

static void
assume_no_delay (SlSolution *solution)
{
  const SlCluster *cluster = solution->cluster;

  for (int t = 0; t < cluster->n_tasks; t++)
    {
      const SlClusterTask *task = &cluster->tasks[t];
      SlTime release = cluster->graphs[task->graph].jitter;

      for (int p = 0; p < task->n_predecessors; p++)
        release = MAX (release, solution->assumed[task->predecessors[p]].finish);
      solution->assumed[t] = (SlLatest){ release, sl_time_add (release, task->wcet) };
      if (cluster->pes[task->pe].timetable)
        solution->assumed[t].finish = MAX (solution->assumed[t].finish, task->earliest_finish);
    }
}

static SlTime
raise_bound (const SlWideningLimits *limits, SlTime assumed, SlTime found, int widening)
{
  if (found <= assumed)
    return assumed;
  if (widening >= limits->hopeless)
    return SL_TIME_UNBOUNDED;
  if (widening < limits->patient)
    return found;
  return sl_time_add (found,
                      sl_time_multiply (found - assumed, (SlTime) 1 << (widening - limits->patient) / 2));
}

/* Any change in a graph can change the order of its jobs, and so what each of its tasks does to others. */
static void
outdate_victims (Solver *solver, const SlClusterGraph *graph)
{
  const SlCluster *cluster = solver->solution->cluster;

  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      const SlClusterTask *task = &cluster->tasks[t];
      const SlClusterPe *pe = &cluster->pes[task->pe];

      if (t != task->group->tasks[0])
        continue;
      for (int i = pe->n_tasks - 1;
           i >= 0 && (pe->n_holders > 0 || cluster->tasks[pe->tasks[i]].level <= task->group->top_level); i--)
        solver->outdated[cluster->tasks[pe->tasks[i]].graph] = TRUE;
    }
}

static gboolean
raise_graph (Solver *solver, int g)
{
  SlSolution *solution = solver->solution;
  const SlCluster *cluster = solution->cluster;
  const SlClusterGraph *graph = &cluster->graphs[g];
  gboolean raised = FALSE;

  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      SlLatest *assumed = &solution->assumed[t], found = solver->pass->latest[t];

      raised |= found.release > assumed->release || found.finish > assumed->finish;
      for (int p = 0; p < cluster->tasks[t].n_predecessors; p++)
        assumed->release =
            MAX (assumed->release, solution->assumed[cluster->tasks[t].predecessors[p]].finish);
      assumed->finish = MAX (
          raise_bound (&solution->limits->widening, assumed->finish, found.finish, solution->widenings[g]),
          sl_time_add (assumed->release, cluster->tasks[t].wcet));
    }
  return raised;
}

/* For a rise after a pass of that @effort. */
static void
widen (Solver *solver, int g, gint64 effort)
{
  SlSolution *solution = solver->solution;
  const SlCluster *cluster = solution->cluster;
  const SlWideningLimits *limits = &solution->limits->widening;
  SlTime end = solver->pass->ends[g], period = cluster->graphs[g].period;

  if (solver->rises[g]++ < limits->free_rises && end / period < limits->free_periods &&
      solver->pass->scratch.effort <
          MIN (limits->free_task_effort * cluster->n_tasks, limits->free_crowd_effort / cluster->n_tasks))
    return;
  solution->widenings[g]++;
  if (end > period)
    solution->widenings[g] +=
        (int) MIN (effort / limits->costly, 3) * (int) g_bit_storage ((gulong) MIN (end / period, 1024));
}

static void
record_graph (Solver *solver, int g)
{
  SlSolution *solution = solver->solution;
  const SlCluster *cluster = solution->cluster;
  const SlClusterGraph *graph = &cluster->graphs[g];
  SlPass *pass = solver->pass;
  int last = graph->first;

  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      SlTime start = sl_time_add (pass->latest[t].finish, -cluster->tasks[t].wcet);

      if (!sl_premises_is_closed (&pass->premises, t) && start > pass->latest[t].release)
        start = MIN (start, sl_busy_window_latest_start (&pass->premises, t));
      solution->bounds[t] = (SlClusterBounds){ pass->latest[t], MAX (start, pass->latest[t].release) };
      if (pass->latest[t].finish >= pass->latest[last].finish)
        last = t;
    }
  g_clear_pointer (&solution->explanations[g], sl_explanation_unref);
  if (solver->explain && pass->latest[last].finish != SL_TIME_UNBOUNDED)
    solution->explanations[g] = sl_pass_explain (pass, last);
}

static void
update_graph (Solver *solver, int g)
{
  gint64 effort = solver->pass->scratch.effort;

  sl_pass_run (solver->pass, g);
  if (sl_pass_must_stop (solver->pass))
    return;
  solver->outdated[g] = raise_graph (solver, g);
  if (solver->outdated[g])
    {
      widen (solver, g, solver->pass->scratch.effort - effort);
      outdate_victims (solver, &solver->solution->cluster->graphs[g]);
    }
  else
    record_graph (solver, g);
  sl_pass_assume (solver->pass, g);
}

static void
solve (SlSolution *solution, gboolean explain, const SlTime *ceilings, GCancellable *cancellable)
{
  const SlCluster *cluster = solution->cluster;
  g_autofree gboolean *outdated = g_new (gboolean, cluster->n_graphs);
  g_autofree int *rises = g_new0 (int, cluster->n_graphs);
  g_autoptr (SlPass) pass = NULL;
  Solver solver = { solution, NULL, explain, outdated, rises };

  assume_no_delay (solution);
  solver.pass = pass = sl_pass_new (solution, cancellable);
  for (int g = 0; g < cluster->n_graphs; g++)
    outdated[g] = TRUE;

  for (int g = 0, settled = 0; settled < cluster->n_graphs && !solution->too_large && !solution->abandoned;
       g = (g + 1) % cluster->n_graphs)
    {
      if (outdated[g])
        {
          update_graph (&solver, g);
          solution->too_large = sl_pass_must_stop (pass);
          solution->abandoned = pass->ends[g] > ceilings[g];
        }
      settled = outdated[g] ? 0 : settled + 1;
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
sl_solution_new (SlCluster *cluster, const SlHpaLimits *limits, gboolean explain, const SlTime *ceilings,
                 GCancellable *cancellable)
{
  SlSolution *solution = g_atomic_rc_box_new0 (SlSolution);

  g_assert (limits->effort.stretch <= SL_HPA_MAX_STRETCH && limits->effort.branches <= SL_HPA_MAX_BRANCHES);
  g_assert (limits->rules.ordered <= SL_HPA_MAX_ORDERED && limits->rules.instances <= SL_HPA_MAX_INSTANCES);
  solution->cluster = cluster;
  solution->limits = limits;
  solution->assumed = g_new0 (SlLatest, cluster->n_tasks);
  solution->widenings = g_new0 (int, cluster->n_graphs);
  solution->bounds = g_new0 (SlClusterBounds, cluster->n_tasks);
  solution->explanations = g_new0 (SlExplanation *, cluster->n_graphs);
  solution->too_large = cluster->too_large;
  if (!solution->too_large)
    solve (solution, explain, ceilings, cancellable);
  if (!solution->too_large && !solution->abandoned)
    assert_fixed_point (solution);
  return solution;
}

static void
clear_solution (gpointer data)
{
  SlSolution *solution = data;

  for (int g = 0; g < solution->cluster->n_graphs; g++)
    g_clear_pointer (&solution->explanations[g], sl_explanation_unref);
  g_free (solution->assumed);
  g_free (solution->widenings);
  g_free (solution->bounds);
  g_free (solution->explanations);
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
  g_autoptr (SlPass) pass = sl_pass_new (solution, NULL);

  sl_pass_run (pass, solution->cluster->tasks[task].graph);
  return sl_pass_explain (pass, task);
}
