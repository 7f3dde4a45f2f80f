#include "analysis/hpa/solver/sl-fixed-point.h"

#include <string.h>

#include "analysis/hpa/rules/sl-all-work.h"
#include "analysis/hpa/rules/sl-busy-window.h"

/* Assumes no delay, or with @finishes, those where they are later. */
static void
assume (SlSolver *solver, int g, const SlTime *finishes)
{
  SlSolution *solution = solver->solution;
  const SlCluster *cluster = solution->cluster;
  const SlClusterGraph *graph = &cluster->graphs[g];

  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      const SlClusterTask *task = &cluster->tasks[t];
      SlTime release = graph->jitter;

      for (int p = 0; p < task->n_predecessors; p++)
        release = MAX (release, solution->assumed[task->predecessors[p]].finish);
      solution->assumed[t] =
          (SlLatest){ release, MAX (sl_time_add (release, task->wcet), finishes ? finishes[t] : 0) };
      if (cluster->pes[task->pe].timetable)
        solution->assumed[t].finish = MAX (solution->assumed[t].finish, task->earliest_finish);
    }
  sl_pass_assume (solver->pass, g);
}

/* With @headroom, it is raised by that part of itself more, so that a bound that only creeps settles sooner.
 */
static SlTime
raise_bound (const SlWideningLimits *limits, SlTime assumed, SlTime found, int widening, int headroom)
{
  if (found <= assumed)
    return assumed;
  if (widening >= limits->hopeless)
    return SL_TIME_UNBOUNDED;
  if (widening < limits->patient)
    return sl_time_add (found, headroom > 0 ? found / headroom : 0);
  return sl_time_add (found,
                      sl_time_multiply (found - assumed, (SlTime) 1 << (widening - limits->patient) / 2));
}

/* Any change in a graph can change the order of its jobs, and so what each of its tasks does to others. */
static void
outdate_victims (SlSolver *solver, const SlClusterGraph *graph)
{
  const SlCluster *cluster = solver->solution->cluster;

  for (const SlClusterGroup *group = graph->groups; group && solver->n_graphs > 1; group = group->next)
    {
      const SlClusterPe *pe = &cluster->pes[group->pe];

      for (const int *t = pe->tasks; t < pe->tasks + pe->n_tasks; t++)
        if (cluster->tasks[*t].level <= group->top_level ||
            (pe->n_holders > 0 &&
             (!sl_cluster_pe_is_plain (pe) || solver->counts_blockers[cluster->tasks[*t].graph])))
          solver->outdated[cluster->tasks[*t].graph] = TRUE;
    }
}

static gboolean
exceeds_assumptions (const SlSolver *solver, const SlClusterGraph *graph)
{
  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    if (solver->pass->latest[t].release > solver->solution->assumed[t].release ||
        solver->pass->latest[t].finish > solver->solution->assumed[t].finish)
      return TRUE;
  return FALSE;
}

static void
raise_graph (SlSolver *solver, int g, int headroom)
{
  SlSolution *solution = solver->solution;
  const SlCluster *cluster = solution->cluster;
  const SlClusterGraph *graph = &cluster->graphs[g];

  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      SlLatest *assumed = &solution->assumed[t], found = solver->pass->latest[t];
      SlTime finish = raise_bound (&solution->limits->widening, assumed->finish, found.finish,
                                   solution->graphs[g].widening, headroom);

      for (int p = 0; p < cluster->tasks[t].n_predecessors; p++)
        assumed->release =
            MAX (assumed->release, solution->assumed[cluster->tasks[t].predecessors[p]].finish);
      finish = MIN (finish, MAX (solution->known[t], MAX (found.finish, assumed->finish)));
      assumed->finish = MAX (finish, sl_time_add (assumed->release, cluster->tasks[t].wcet));
    }
}

/* For a rise from @before after a pass of that @effort. Returns the headroom that it gets. */
static int
widen (SlSolver *solver, int g, SlTime before, gint64 effort)
{
  SlSolution *solution = solver->solution;
  const SlCluster *cluster = solution->cluster;
  const SlWideningLimits *limits = &solution->limits->widening;
  SlTime end = solver->pass->ends[g], period = cluster->graphs[g].period;
  int *widening = &solution->graphs[g].widening;

  solver->rises[g]++;
  if (!solver->spent && solver->rises[g] <= limits->free_rises && end / period < limits->free_periods &&
      solver->pass->scratch.effort - solver->first_effort <
          MIN (limits->free_task_effort * cluster->n_tasks, limits->free_crowd_effort / cluster->n_tasks))
    return 0;
  if (!solver->spent && solver->rises[g] <= limits->creeping_rises && end / period < limits->free_periods &&
      end - before < end / limits->creep)
    return limits->headroom;
  *widening += solver->spent ? limits->hopeless / 4 + 1 : 1;
  if (end > period)
    *widening +=
        (int) MIN (effort / limits->costly, 3) * (int) g_bit_storage ((gulong) MIN (end / period, 1024));
  solution->strained |= *widening > MIN (limits->careful, limits->patient - 1);
  return 0;
}

static void
record_graph (SlSolver *solver, int g)
{
  SlSolution *solution = solver->solution;
  const SlCluster *cluster = solution->cluster;
  const SlClusterGraph *graph = &cluster->graphs[g];
  SlSolvedGraph *solved = &solution->graphs[g];
  SlPass *pass = solver->pass;
  int last = graph->first;

  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      SlTime start = sl_time_add (pass->latest[t].finish, -cluster->tasks[t].wcet);

      if (!sl_premises_is_closed (&pass->premises, t) && start > pass->latest[t].release &&
          !solved->hurried && !solution->loose_starts)
        start = MIN (start, sl_busy_window_latest_start (&pass->premises, t));
      solution->bounds[t] = (SlClusterBounds){ pass->latest[t], MAX (start, pass->latest[t].release) };
      if (pass->latest[t].finish >= pass->latest[last].finish)
        last = t;
    }
  g_clear_pointer (&solved->explanation, sl_explanation_unref);
  if (solver->options->explain && pass->latest[last].finish != SL_TIME_UNBOUNDED)
    {
      gint64 effort = pass->scratch.effort;

      solved->explanation = sl_pass_explain (pass, last);
      pass->scratch.effort = effort;
    }
}

/* Returns whether it has assumed no more of the graph than that it ends within its period. */
static gboolean
run_pass (SlSolver *solver, int g)
{
  SlSolution *solution = solver->solution;
  SlPass *pass = solver->pass;
  gboolean within_period;

  solution->graphs[g].hurried = solver->spent;
  within_period = sl_pass_run (pass, g);
  if (!solver->spent && pass->scratch.effort > pass->limits->cluster_effort)
    {
      solver->spent = solution->strained = solution->graphs[g].hurried = TRUE;
      sl_pass_assume (pass, g);
      sl_pass_run (pass, g);
    }
  solver->counts_blockers[g] = pass->scratch.counts_blockers;
  solution->abandoned = g_cancellable_is_cancelled (pass->cancellable);
  return within_period;
}

static gboolean
is_assumed_within_period (const SlSolution *solution, const SlClusterGraph *graph)
{
  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    if (solution->assumed[t].finish > graph->period)
      return FALSE;
  return TRUE;
}

void
sl_solver_adopt (SlSolver *solver, int g)
{
  sl_pass_assume (solver->pass, g);
  if (solver->options->ceilings && solver->pass->ends[g] > solver->options->ceilings[g])
    solver->solution->abandoned = solver->solution->graphs[g].passed_ceiling = TRUE;
}

static void
update_graph (SlSolver *solver, int g)
{
  SlSolution *solution = solver->solution;
  const SlClusterGraph *graph = &solution->cluster->graphs[g];
  gint64 effort = solver->pass->scratch.effort;
  SlTime before = solver->pass->ends[g];
  gboolean within_period = run_pass (solver, g), rises = exceeds_assumptions (solver, graph);

  if (solution->abandoned)
    return;
  if (rises)
    {
      raise_graph (solver, g, widen (solver, g, before, solver->pass->scratch.effort - effort));
      outdate_victims (solver, graph);
    }
  solver->outdated[g] = rises && !(within_period && is_assumed_within_period (solution, graph));
  if (!solver->outdated[g])
    record_graph (solver, g);
  sl_solver_adopt (solver, g);
}

/* Bounds that have passed the period feed each other through instances that only seem to overlap. So it is
 * tried whether they all prove themselves within it. Otherwise the block goes on from where it was. */
static gboolean
try_periods (SlSolver *solver)
{
  SlSolution *solution = solver->solution;
  const SlCluster *cluster = solution->cluster;
  g_autofree SlLatest *assumed = g_memdup2 (solution->assumed, cluster->n_tasks * sizeof (SlLatest));
  g_autofree SlTime *finishes = g_new (SlTime, cluster->n_tasks);
  gboolean kept = TRUE;

  for (const int *g = solver->graphs; g < solver->graphs + solver->n_graphs; g++)
    {
      const SlClusterGraph *graph = &cluster->graphs[*g];

      for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
        finishes[t] = MIN (solution->known[t], graph->period - graph->instants);
      sl_all_work_leave_room (cluster, graph, finishes);
      assume (solver, *g, finishes);
    }
  for (int i = 0; i < solver->n_graphs && kept; i++)
    {
      run_pass (solver, solver->graphs[i]);
      kept = !solution->abandoned && !exceeds_assumptions (solver, &cluster->graphs[solver->graphs[i]]);
      if (kept)
        record_graph (solver, solver->graphs[i]);
      sl_pass_assume (solver->pass, solver->graphs[i]);
    }
  if (!kept)
    memcpy (solution->assumed, assumed, cluster->n_tasks * sizeof (SlLatest));
  for (int i = 0; i < solver->n_graphs; i++)
    {
      solver->outdated[solver->graphs[i]] = !kept;
      sl_pass_assume (solver->pass, solver->graphs[i]);
    }
  return kept;
}

/* How many passes a block takes is not known, so each brings it a part of the rest of the way. */
static void
tell_progress (const SlSolver *solver, int n_tasks, int n_passes)
{
  double done = solver->n_solved + n_tasks * (n_passes / (n_passes + 4.0 * solver->n_graphs));

  if (solver->options->progress)
    solver->options->progress (done / solver->solution->cluster->n_tasks, solver->options->progress_data);
}

void
sl_solver_solve_block (SlSolver *solver)
{
  SlSolution *solution = solver->solution;
  gboolean tried_periods = solver->n_graphs == 1;
  int n_tasks = 0, n_passes = 0;

  solver->first_effort = solver->pass->scratch.effort;
  for (const int *g = solver->graphs; g < solver->graphs + solver->n_graphs; g++)
    {
      assume (solver, *g, solution->descended ? solution->known : NULL);
      solver->outdated[*g] = TRUE;
      n_tasks += solution->cluster->graphs[*g].n_tasks;
    }
  for (int i = 0, settled = 0; settled < solver->n_graphs && !solution->abandoned;
       i = (i + 1) % solver->n_graphs)
    {
      int g = solver->graphs[i], rises = solver->rises[g];

      if (solver->outdated[g])
        {
          update_graph (solver, g);
          tell_progress (solver, n_tasks, ++n_passes);
        }
      settled = (solver->rises[g] > rises ? 0 : settled) + !solver->outdated[g];
      if (solution->graphs[g].widening > 0 && solver->pass->ends[g] > solution->cluster->graphs[g].period &&
          !tried_periods && !solution->abandoned)
        {
          tried_periods = TRUE;
          settled = try_periods (solver) ? solver->n_graphs : 0;
        }
    }
}
