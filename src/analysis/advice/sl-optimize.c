#include "analysis/advice/sl-optimize.h"

#include "analysis/advice/sl-cluster-model.h"
#include "analysis/advice/sl-population.h"

/* The default steps, times the system's tasks, stay below this. */
#define EFFORT 600000
#define MIN_STEPS 16
#define MAX_STEPS 3200
/* Enough for every order of seven tasks, whose analysis is very quick. */
#define TINY_STEPS 6400
#define TINY_TASKS 12
/* With this many clusters, the threads share out the clusters and not the walkers. */
#define MANY_CLUSTERS 16

typedef struct
{
  const SlOptimizeOptions *options;
  GPtrArray *clusters;
  SlSnapshot *variant;
  gint64 *n_trials; /* for each cluster */
  double span;      /* of the progress */
  GCancellable *cancellable;
} Run;

static gint64
choose_steps (const SlOptimizeOptions *options, int n_tasks, int n_in_all)
{
  if (options->steps > 0)
    return options->steps;
  return CLAMP (EFFORT / MAX (n_in_all, 1), MIN_STEPS, n_tasks <= TINY_TASKS ? TINY_STEPS : MAX_STEPS);
}

static void
optimize_cluster (int i, gpointer data)
{
  Run *run = data;
  const SlClusterModel *cluster = run->clusters->pdata[i];
  g_autoptr (SlResult) start = sl_find_bounds (cluster->snapshot, NULL, run->cancellable);
  g_autoptr (SlResult) best = NULL;
  const SlQuest quest = {
    .system = cluster->system,
    .original = cluster->snapshot,
    .start = start,
    .seed = run->options->seed,
    .steps = choose_steps (run->options, cluster->snapshot->n_tasks, run->variant->n_tasks),
    .work = run->clusters->len < MANY_CLUSTERS ? run->options->work : (SlWorkers){ .threads = 1 },
    .from = run->span * i / run->clusters->len,
    .to = run->span * (i + 1) / run->clusters->len,
    .cancellable = run->cancellable,
  };

  if (!start)
    return;
  best = sl_population_search (&quest, &run->n_trials[i]);
  for (int t = 0; t < cluster->snapshot->n_tasks; t++)
    run->variant->tasks[g_array_index (cluster->tasks, int, t)].priority = best->snapshot->tasks[t].priority;
}

static void
find_priorities (SlProposal *proposal, const SlSystem *system, const SlOptimizeOptions *options,
                 GCancellable *cancellable)
{
  g_autoptr (SlSnapshot) variant = sl_snapshot_copy (proposal->before->snapshot);
  g_autoptr (GPtrArray) clusters = sl_split_into_clusters (system, variant);
  g_autofree gint64 *n_trials = g_new0 (gint64, clusters->len);
  Run run = { options, clusters, variant, n_trials, options->mapping ? 0.5 : 1, cancellable };

  if (clusters->len >= MANY_CLUSTERS)
    sl_workers_run (&options->work, (int) clusters->len, 0, run.span, optimize_cluster, &run, cancellable);
  for (guint i = 0; i < clusters->len; i++)
    {
      if (clusters->len < MANY_CLUSTERS)
        optimize_cluster ((int) i, &run);
      proposal->n_trials += n_trials[i];
    }
  sl_snapshot_sort (variant);
  proposal->after = sl_find_bounds (variant, proposal->before, cancellable);
}

/* It starts from the best priorities, so a task moves only where that gains something. */
static void
find_mapping (SlProposal *proposal, const SlSystem *system, const SlOptimizeOptions *options,
              GCancellable *cancellable)
{
  g_autoptr (SlResult) start = proposal->after;
  const SlQuest quest = {
    .system = system,
    .original = proposal->before->snapshot,
    .start = start,
    .mapping = TRUE,
    .seed = options->seed,
    .steps = choose_steps (options, start->snapshot->n_tasks, start->snapshot->n_tasks),
    .work = options->work,
    .from = 0.5,
    .to = 1,
    .cancellable = cancellable,
  };

  proposal->after = sl_population_search (&quest, &proposal->n_trials);
}

SlProposal *
sl_optimize (const SlSystem *system, const SlSnapshot *snapshot, const SlOptimizeOptions *options,
             GCancellable *cancellable)
{
  g_autoptr (SlProposal) proposal = g_new0 (SlProposal, 1);

  proposal->before = sl_find_bounds (snapshot, NULL, cancellable);
  if (proposal->before)
    find_priorities (proposal, system, options, cancellable);
  if (proposal->after && options->mapping && snapshot->n_tasks > 0)
    find_mapping (proposal, system, options, cancellable);
  if (g_cancellable_is_cancelled (cancellable))
    return NULL;
  if (options->work.progress)
    options->work.progress (1, options->work.progress_data);
  return g_steal_pointer (&proposal);
}

void
sl_proposal_free (SlProposal *proposal)
{
  g_clear_pointer (&proposal->before, sl_result_unref);
  g_clear_pointer (&proposal->after, sl_result_unref);
  g_free (proposal);
}

gboolean
sl_proposal_changes_task (const SlProposal *proposal, int t)
{
  const SlSnapshotTask *a = &proposal->before->snapshot->tasks[t], *b = &proposal->after->snapshot->tasks[t];

  return a->pe != b->pe || a->priority != b->priority;
}

int
sl_proposal_count_changes (const SlProposal *proposal)
{
  int count = 0;

  for (int t = 0; t < proposal->after->snapshot->n_tasks; t++)
    count += sl_proposal_changes_task (proposal, t);
  return count;
}

void
sl_proposal_apply (const SlProposal *proposal, SlSystem *system)
{
  const SlSnapshot *snapshot = proposal->after->snapshot;

  for (int t = 0; t < snapshot->n_tasks; t++)
    {
      SlTask *task = sl_system_get_task (system, snapshot->tasks[t].id);

      task->pe = snapshot->pes[snapshot->tasks[t].pe].id;
      task->priority = snapshot->tasks[t].priority;
    }
}

double
sl_least_slack (const SlResult *result)
{
  double worst = 0;

  for (int g = 0; g < result->snapshot->n_graphs; g++)
    worst = MAX (worst, sl_graph_pressure (result, g, NULL));
  return 1 - worst;
}

int
sl_count_proved (const SlResult *result)
{
  int count = 0;

  for (int g = 0; g < result->snapshot->n_graphs; g++)
    count += result->graphs[g].verdict == SL_VERDICT_MEETS;
  return count;
}
