#include "analysis/hpa/solver/sl-pass.h"

#include <string.h>

#include "analysis/hpa/rules/sl-busy-window.h"
#include "analysis/hpa/rules/sl-wide-window.h"

SlPass *
sl_pass_new (const SlSolution *solution, GCancellable *cancellable)
{
  const SlCluster *cluster = solution->cluster;
  SlPass *pass = g_new0 (SlPass, 1);

  pass->solution = solution;
  pass->limits = &solution->limits->effort;
  pass->cancellable = cancellable;
  pass->latest = g_new (SlLatest, cluster->n_tasks);
  pass->ends = g_new (SlTime, cluster->n_graphs);
  pass->rivals = g_new (int, cluster->n_graphs);
  pass->rival_places = g_new0 (int, cluster->n_graphs);
  pass->scratch = (SlScratch){ .arena = sl_arena_new (), .entries = g_new (SlEntry, cluster->n_tasks) };
  pass->premises = (SlPremises){ .cluster = cluster,
                                 .tasks = cluster->tasks,
                                 .latest = pass->latest,
                                 .ends = pass->ends,
                                 .rivals = pass->rivals,
                                 .rival_places = pass->rival_places,
                                 .limits = solution->limits->rules,
                                 .scratch = &pass->scratch };
  for (int g = 0; g < cluster->n_graphs; g++)
    sl_pass_assume (pass, g);
  return pass;
}

void
sl_pass_free (SlPass *pass)
{
  sl_arena_free (pass->scratch.arena);
  g_free (pass->latest);
  g_free (pass->ends);
  g_free (pass->scratch.entries);
  g_free (pass->rivals);
  g_free (pass->rival_places);
  g_free (pass);
}

void
sl_pass_assume (SlPass *pass, int g)
{
  const SlClusterGraph *graph = &pass->premises.cluster->graphs[g];

  pass->ends[g] = 0;
  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      pass->latest[t] = pass->solution->assumed[t];
      pass->ends[g] = MAX (pass->ends[g], pass->latest[t].finish);
    }
}

static void
find_rivals (SlPass *pass)
{
  pass->premises.n_rivals = 0;
  for (int t = pass->premises.graph->first; t < pass->premises.graph->first + pass->premises.graph->n_tasks;
       t++)
    {
      const SlClusterPe *pe = &pass->premises.cluster->pes[pass->premises.tasks[t].pe];

      for (const SlClusterGroup *group = pe->groups; group < pe->groups + pe->n_groups; group++)
        {
          int place = pass->rival_places[group->graph];

          if (group != pass->premises.tasks[t].group && group->top_level >= pass->premises.tasks[t].level &&
              (place >= pass->premises.n_rivals || pass->rivals[place] != group->graph))
            {
              pass->rival_places[group->graph] = pass->premises.n_rivals;
              pass->rivals[pass->premises.n_rivals++] = group->graph;
            }
        }
      pass->scratch.effort += pe->n_groups;
    }
}

/* The more tasks meet, the more a stretch or a sweep costs, and the less it gains over the wide window. */
static void
grant_effort (SlPass *pass, int halvings)
{
  const SlEffortLimits *limits = pass->limits;
  gint64 n_tasks = pass->premises.graph->n_tasks;

  for (int r = 0; r < pass->premises.n_rivals; r++)
    n_tasks += pass->premises.cluster->graphs[pass->rivals[r]].n_tasks;
  pass->allowance = MAX (MIN (limits->crowd_effort / (n_tasks * n_tasks), limits->task_effort),
                         limits->pass_effort / pass->premises.graph->n_tasks);
  pass->premises.limits.ordered = pass->allowance < limits->ordering_effort
                                      ? limits->crowd_ordered
                                      : pass->solution->limits->rules.ordered;
  pass->allowance >>= halvings;
  pass->credit = 0;
  pass->sweep_credit =
      MIN (limits->sweep_crowd_effort / (n_tasks * n_tasks), limits->sweep_effort) >> halvings;
}

static gboolean
has_wide_window (const SlPass *pass, int t)
{
  const SlPremises *premises = &pass->premises;

  if (premises->graph->n_tasks < pass->limits->wide_tasks ||
      (gint64) premises->graph->n_tasks * (premises->cluster->n_pes + premises->n_rivals) >
          pass->limits->wide_levels)
    return FALSE;
  for (int p = 0; p < premises->tasks[t].n_predecessors; p++)
    if (!sl_pass_proved (pass, premises->tasks[t].predecessors[p])->wide.shares)
      return FALSE;
  return sl_pass_proved (pass, t)->alone != NULL;
}

static void
try_wide_window (SlPass *pass, int t, SlTime *finish)
{
  SlTime jitter = pass->premises.graph->jitter, own;
  SlTime length = sl_wide_window_solve (&pass->premises, t, *finish - jitter, &own);

  if (length == SL_TIME_UNBOUNDED)
    return;
  sl_pass_proved (pass, t)->wide.length = length;
  sl_pass_step (pass, t)->has_wide_length = TRUE;
  if (sl_time_add (jitter, length) < *finish)
    {
      *finish = jitter + length;
      sl_pass_step (pass, t)->proof.kind = SL_PROOF_WIDE_WINDOW;
    }
}

/* Each task that is left gets an even share of the effort that is left. */
static void
try_sweep (SlPass *pass, int t, SlTime *finish)
{
  const SlClusterGraph *graph = pass->premises.graph;
  SlPassStep *step = sl_pass_step (pass, t);
  gint64 effort = pass->scratch.effort;

  if (!pass->premises.cluster->plain || pass->sweep_credit <= 0 || pass->latest[t].finish > SL_HPA_MAX_TIME)
    return;
  step->swept = sl_path_sets_sweep (pass, t, pass->sweep_credit / (graph->first + graph->n_tasks - t));
  pass->sweep_credit -= pass->scratch.effort - effort;
  if (sl_time_add (graph->jitter, step->swept.length) < *finish)
    {
      *finish = graph->jitter + step->swept.length;
      step->proof.kind = SL_PROOF_SWEEP;
    }
}

static void
try_rules (SlPass *pass, int t, SlTime *finish)
{
  SlProved *proved = sl_pass_proved (pass, t);
  gboolean cut_short;

  proved->busy = sl_busy_window_bound (&pass->premises, t);
  if (proved->busy.finish <= *finish)
    {
      *finish = proved->busy.finish;
      sl_pass_step (pass, t)->proof.kind = SL_PROOF_BUSY_WINDOW;
    }
  sl_paths_tighten (pass, t, finish, &cut_short);
  if (!has_wide_window (pass, t))
    return;
  proved->wide = sl_wide_window_extend (&pass->premises, t);
  if (cut_short)
    {
      try_wide_window (pass, t, finish);
      try_sweep (pass, t, finish);
    }
}

static void
bound_task (SlPass *pass, int t, gboolean with_rules)
{
  const SlClusterTask *task = &pass->premises.tasks[t];
  SlPassStep *step = sl_pass_step (pass, t);
  SlLatest *latest = &pass->latest[t];
  SlTime finish = pass->solution->known[t], least;

  latest->release = pass->premises.graph->jitter;
  for (int p = 0; p < task->n_predecessors; p++)
    latest->release = MAX (latest->release, pass->latest[task->predecessors[p]].finish);
  least = sl_time_add (latest->release, task->wcet);
  latest->finish = MAX (latest->finish, least);
  *step = (SlPassStep){ .proof.kind = SL_PROOF_KNOWN, .before = *latest, .end = pass->ends[task->graph] };
  if (with_rules)
    try_rules (pass, t, &finish);
  else
    sl_pass_proved (pass, t)->busy.response = SL_TIME_UNBOUNDED;

  /* The bounds of rivals count on room for the whole WCET after the latest release. */
  if (finish <= least)
    step->proof.kind = SL_PROOF_UNDELAYED;
  latest->finish = MAX (finish, least);
  step->after = *latest;
  pass->ends[task->graph] = MAX (pass->ends[task->graph], latest->finish);
}

/* A pass that takes more leaves its later tasks with what is known. A hurried one has its share of a quarter.
 */
static gint64
find_ration (const SlPass *pass, gboolean hurried)
{
  gint64 all = pass->limits->cluster_effort;

  return hurried ? all / 4 / pass->premises.cluster->n_tasks * pass->premises.graph->n_tasks : all;
}

/* That is no less than what is assumed, so the pass holds for that too, and for whatever it rises to within
 * the period. */
static gboolean
assume_period (SlPass *pass, int g)
{
  const SlClusterGraph *graph = &pass->premises.cluster->graphs[g];

  if (!graph->looks_ahead && pass->ends[g] <= graph->period && graph->n_tasks < pass->limits->wide_tasks)
    {
      for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
        pass->latest[t] = (SlLatest){ graph->period - pass->premises.tasks[t].wcet, graph->period };
      pass->ends[g] = graph->period;
      return TRUE;
    }
  return FALSE;
}

gboolean
sl_pass_run (SlPass *pass, int g)
{
  const SlHpaLimits *limits = pass->solution->limits;
  const SlClusterGraph *graph = &pass->premises.cluster->graphs[g];
  const SlSolvedGraph *solved = &pass->solution->graphs[g];
  int halvings = solved->hurried
                     ? limits->widening.halvings
                     : CLAMP (solved->widening - limits->widening.careful, 0, limits->widening.halvings);
  gboolean within_period = assume_period (pass, g);
  gint64 limit;

  pass->scratch.counts_blockers = FALSE;
  sl_arena_rewind (pass->scratch.arena, (SlArenaMark){ 0, 0 });
  pass->premises.graph = graph;
  pass->premises.limits.timed_effort =
      (int) MIN (limits->rules.timed_effort, pass->limits->timed_effort / pass->premises.cluster->n_tasks) >>
      MIN (halvings, 4);
  pass->premises.limits.busy_steps = limits->rules.busy_steps >> halvings;
  pass->premises.proved = pass->proved = memset (SL_ARENA_NEW (pass->scratch.arena, SlProved, graph->n_tasks),
                                                 0, graph->n_tasks * sizeof (SlProved));
  pass->steps = SL_ARENA_NEW (pass->scratch.arena, SlPassStep, graph->n_tasks);
  find_rivals (pass);
  grant_effort (pass, halvings);
  limit = pass->scratch.effort + find_ration (pass, solved->hurried);
  for (pass->step = graph->first; pass->step < graph->first + graph->n_tasks; pass->step++)
    bound_task (pass, pass->step,
                pass->scratch.effort <= limit && !g_cancellable_is_cancelled (pass->cancellable));
  if (within_period)
    pass->ends[g] = pass->latest[graph->first + graph->n_tasks - 1].finish;
  return within_period;
}

void
sl_pass_recall (SlPass *pass, int step)
{
  const SlClusterGraph *graph = pass->premises.graph;
  int last = graph->first + graph->n_tasks - 1;
  const SlPassStep *recalled = sl_pass_step (pass, MIN (step, last));

  for (int t = MIN (step, pass->step); t <= MIN (MAX (step, pass->step), last); t++)
    pass->latest[t] = t < step    ? sl_pass_step (pass, t)->after
                      : t == step ? recalled->before
                                  : pass->solution->assumed[t];
  pass->ends[pass->premises.tasks[last].graph] =
      step > last ? MAX (recalled->end, recalled->after.finish) : recalled->end;
  pass->step = step;
}
