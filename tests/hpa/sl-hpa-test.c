#include "sl-hpa-test.h"

#include "analysis/hpa/sl-hpa.h"

static SlHpaLimits small_limits[SL_TEST_N_LIMITS];
static const SlHpaLimits *chosen_limits;

static SlHpaLimits
shrink (guint64 variant)
{
  SlHpaLimits limits = sl_hpa_default_limits;
  gboolean all = variant == 0;

  if (all || variant == 1)
    {
      limits.prepare.packed_tasks = 2;
      limits.rules.phases = all ? 1 : 2;
      limits.rules.starts = 1;
      limits.prepare.slot_phases = 1;
      limits.rules.clock_phases = all ? 1 : 2;
      limits.rules.cases = 2;
    }
  if (all || variant == 2)
    {
      limits.rules.busy_steps = 4;
      limits.rules.independent_steps = 0;
      limits.rules.window_steps = 1;
    }
  if (all || variant == 3)
    {
      limits.rules.ordered = 2;
      limits.rules.instances = 3;
      limits.rules.cheap_starts = 0;
      limits.rules.clock_jobs = 2;
      limits.rules.lattice = 2;
      limits.rules.free_ranges = 0;
    }
  if (all || variant == 4)
    {
      limits.effort.stretch = all ? 2 : 1;
      limits.effort.branches = 1;
      limits.effort.wide_tasks = 1;
    }
  if (all || variant == 5)
    {
      limits.rules.timed_effort = 200;
      limits.effort.task_effort = limits.effort.pass_effort = 60;
      limits.effort.wide_tasks = 1;
      limits.widening = (SlWideningLimits){ .halvings = 8, .patient = 1, .hopeless = 12, .costly = 1000 };
    }
  if (variant == 6)
    limits.effort.cluster_effort = 2000;
  return limits;
}

static void
run_limited (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  sl_hpa_run_with_limits (result, options, chosen_limits, cancellable);
}

SlResult *
sl_test_analyze_limited (const SlSnapshot *snapshot, guint64 variant)
{
  static SlMethod method;

  variant %= SL_TEST_N_LIMITS;
  small_limits[variant] = shrink (variant);
  chosen_limits = &small_limits[variant];
  method = *sl_method_find ("hpa");
  method.run = run_limited;
  return sl_analyze (snapshot, &method, NULL, NULL);
}

static gboolean
has_task (const int *tasks, int n, int task)
{
  for (int i = 0; i < n; i++)
    if (tasks[i] == task)
      return TRUE;
  return FALSE;
}

static gboolean
has_section_on (const SlSnapshot *snapshot, int task, SlId resource)
{
  for (int i = 0; i < snapshot->tasks[task].n_sections; i++)
    if (snapshot->tasks[task].sections[i].resource == sl_snapshot_find_resource (snapshot, resource))
      return TRUE;
  return FALSE;
}

/* Whether @count jobs of the task can run for @time. */
static gboolean
can_run (const SlSnapshot *snapshot, int task, gint64 count, SlTime time)
{
  return (sl_snapshot_task_features (snapshot, task) & SL_FEATURE_SPIN) ||
         time <= count * sl_snapshot_cost (snapshot, task);
}

static void
check_rival (const SlSnapshot *snapshot, const SlPart *part)
{
  const SlSnapshotTask *victim = &snapshot->tasks[part->task], *rival = &snapshot->tasks[part->rival];

  g_assert_true (part->resource == 0 || has_section_on (snapshot, part->rival, part->resource));
  g_assert_cmpint (victim->pe != rival->pe, ==, part->kind == SL_PART_SPIN);
  if (part->kind == SL_PART_SPIN)
    {
      g_assert_true (has_section_on (snapshot, part->task, part->resource));
      return;
    }
  g_assert_true (can_run (snapshot, part->rival, part->count, part->time));
  if (rival->level != SL_LEVEL_EDF || victim->level != SL_LEVEL_EDF)
    g_assert_cmpint (part->kind, ==, rival->level < victim->level ? SL_PART_BLOCKING : SL_PART_PREEMPTION);
}

static void
check_part (const SlSnapshot *snapshot, const SlPart *part, int before)
{
  const SlSnapshotTask *task = &snapshot->tasks[part->task];
  SlTime delay = 0;

  for (int p = 0; p < task->n_predecessors; p++)
    delay = task->predecessors[p] == before ? task->delays[p].max_delay : delay;
  if (part->rival >= 0)
    check_rival (snapshot, part);
  else if (part->kind == SL_PART_BLOCKING)
    g_assert_cmpint (part->time, <=, task->blocking);
  else if (part->kind == SL_PART_BACKLOG)
    g_assert_true (part->count == 0 || can_run (snapshot, part->task, part->count, part->time));
  else if (part->kind == SL_PART_OVERHEAD)
    g_assert_cmpint (part->time, ==, 2 * snapshot->pes[task->pe].switch_time);
  else if (part->kind == SL_PART_DELAY)
    g_assert_cmpint (part->time, ==, delay);
  else if (part->kind == SL_PART_SLOT)
    g_assert_cmpint (snapshot->pes[task->pe].n_slots, >, 0);
  else
    g_assert_cmpint (part->kind, ==, SL_PART_EXECUTION);
}

/* Returns the time that no job is named for. */
static SlTime
check_explanation (const SlResult *result, const SlExplanation *explanation, int task)
{
  const SlSnapshot *snapshot = result->snapshot;
  const int *path = &g_array_index (explanation->path, int, 0);
  int n = (int) explanation->path->len;
  SlTime sum = 0, work = 0, unnamed = 0;

  g_assert_cmpint (snapshot->tasks[path[0]].n_predecessors, ==, 0);
  g_assert_cmpint (path[n - 1], ==, task);
  for (int i = 0; i < n; i++)
    {
      work += snapshot->tasks[path[i]].wcet;
      if (i > 0)
        g_assert_true (has_task (snapshot->tasks[path[i]].predecessors,
                                 snapshot->tasks[path[i]].n_predecessors, path[i - 1]));
    }
  for (guint i = 0; i < explanation->parts->len; i++)
    {
      const SlPart *part = &g_array_index (explanation->parts, SlPart, i);

      sum += part->time;
      work -= part->kind == SL_PART_EXECUTION ? part->time : 0;
      g_assert_cmpint (part->time, >=, 0);
      g_assert_true (part->kind == SL_PART_JITTER || has_task (path, n, part->task));
      for (int p = 0; p < n; p++)
        if (path[p] == part->task)
          check_part (snapshot, part, p > 0 ? path[p - 1] : -1);
      unnamed += part->kind == SL_PART_BACKLOG && part->count == 0 ? part->time : 0;
    }
  g_assert_cmpint (work, ==, 0);
  g_assert_cmpint (sum, ==, result->tasks[task].finish.latest);
  return unnamed;
}

double
sl_test_check_explanations (const SlResult *result, int stride)
{
  double unnamed = 0, all = 0;

  for (int t = 0; t < result->snapshot->n_tasks; t += stride)
    {
      g_autoptr (SlExplanation) explanation = sl_result_explain (result, t);

      g_assert_cmpint (explanation != NULL, ==, result->tasks[t].finish.latest != SL_TIME_UNBOUNDED);
      if (!explanation)
        continue;
      unnamed += (double) check_explanation (result, explanation, t);
      all += (double) result->tasks[t].finish.latest;
    }
  for (const SlGraphResult *graph = result->graphs; graph < result->graphs + result->snapshot->n_graphs;
       graph++)
    if (graph->wcrt != SL_TIME_UNBOUNDED)
      {
        int last = g_array_index (graph->explanation->path, int, graph->explanation->path->len - 1);

        g_assert_cmpint (result->tasks[last].finish.latest, ==, graph->wcrt);
        check_explanation (result, graph->explanation, last);
      }
  return unnamed / MAX (all, 1);
}
