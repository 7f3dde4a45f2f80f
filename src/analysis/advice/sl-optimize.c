#include "analysis/advice/sl-optimize.h"

#include "analysis/advice/sl-cluster-model.h"
#include "analysis/advice/sl-ranking.h"
#include "analysis/advice/sl-retrace.h"

/* The default steps, times the system's tasks, stay below this. */
#define EFFORT 600000
#define MIN_STEPS 16
#define MAX_STEPS 3200
/* Enough for every order of seven tasks, whose analysis is very quick. */
#define TINY_STEPS 6400
#define TINY_TASKS 12
/* With this many clusters, the threads share out the clusters and not the walkers. */
#define MANY_CLUSTERS 16

/* The search in one cluster. */
typedef struct
{
  SlQuest quest;
  SlResult *start, *best;
  gint64 n_trials;
} Attempt;

typedef struct
{
  Attempt *attempts;
  double enough; /* no proved cluster needs a lower pressure than the tightest one gets */
} Run;

static gint64
choose_steps (const SlOptimizeOptions *options, int n_tasks, int n_in_all)
{
  if (options->steps > 0)
    return options->steps;
  return CLAMP (EFFORT / MAX (n_in_all, 1), MIN_STEPS, n_tasks <= TINY_TASKS ? TINY_STEPS : MAX_STEPS);
}

static void
search_cluster (int i, gpointer data)
{
  Attempt *attempt = &((Run *) data)->attempts[i];

  attempt->quest.start = attempt->start =
      sl_find_bounds (attempt->quest.original, NULL, attempt->quest.cancellable);
  if (attempt->start)
    attempt->best = sl_population_search (&attempt->quest, &attempt->n_trials);
}

static void
retrace_cluster (int i, gpointer data)
{
  const Run *run = data;
  Attempt *attempt = &run->attempts[i];
  g_autoptr (SlResult) found = attempt->best;

  attempt->best = found ? sl_retrace (&attempt->quest, found, run->enough, &attempt->n_trials) : NULL;
}

static void
adopt_cluster (SlSnapshot *variant, const SlClusterModel *cluster, const SlSnapshot *best)
{
  for (int t = 0; t < best->n_tasks; t++)
    variant->tasks[g_array_index (cluster->tasks, int, t)].priority = best->tasks[t].priority;
  for (int g = 0; g < best->n_graphs; g++)
    variant->graphs[g_array_index (cluster->graphs, int, g)].offset = best->graphs[g].offset;
}

static void
find_priorities (SlProposal *proposal, const SlSystem *system, const SlOptimizeOptions *options,
                 GCancellable *cancellable)
{
  g_autoptr (SlSnapshot) variant = sl_snapshot_copy (proposal->before->snapshot);
  g_autoptr (GPtrArray) clusters = sl_split_into_clusters (system, variant);
  g_autofree Attempt *attempts = g_new0 (Attempt, clusters->len);
  int n = (int) clusters->len;
  double span = options->mapping ? 0.5 : 1;
  Run run = { attempts };

  for (int i = 0; i < n; i++)
    {
      const SlClusterModel *cluster = clusters->pdata[i];

      attempts[i].quest = (SlQuest){
        .system = cluster->system,
        .original = cluster->snapshot,
        .keep_offsets = options->keep_offsets,
        .seed = options->seed,
        .steps = choose_steps (options, cluster->snapshot->n_tasks, variant->n_tasks),
        .work = n < MANY_CLUSTERS ? options->work : (SlWorkers){ .threads = 1 },
        .from = 0.9 * span * i / n,
        .to = 0.9 * span * (i + 1) / n,
        .cancellable = cancellable,
      };
    }
  if (n >= MANY_CLUSTERS)
    sl_workers_run (&options->work, n, 0, 0.9 * span, search_cluster, &run, cancellable);
  for (int i = 0; i < n; i++)
    {
      if (n < MANY_CLUSTERS)
        search_cluster (i, &run);
      if (attempts[i].best && sl_result_verdict (attempts[i].best) == SL_VERDICT_MEETS)
        run.enough = MAX (run.enough, sl_highest_pressure (attempts[i].best));
    }
  sl_workers_run (&options->work, n, 0.9 * span, span, retrace_cluster, &run, cancellable);
  for (int i = 0; i < n; i++)
    {
      if (attempts[i].best)
        adopt_cluster (variant, clusters->pdata[i], attempts[i].best->snapshot);
      proposal->n_trials += attempts[i].n_trials;
      g_clear_pointer (&attempts[i].start, sl_result_unref);
      g_clear_pointer (&attempts[i].best, sl_result_unref);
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
    .keep_offsets = options->keep_offsets,
    .seed = options->seed,
    .steps = choose_steps (options, start->snapshot->n_tasks, start->snapshot->n_tasks),
    .work = options->work,
    .from = 0.5,
    .to = 0.95,
    .cancellable = cancellable,
  };
  g_autoptr (SlResult) found = sl_population_search (&quest, &proposal->n_trials);

  proposal->after = sl_retrace (&quest, found, 0, &proposal->n_trials);
}

static gboolean
is_no_worse (const SlResult *after, const SlResult *before)
{
  for (int r = 0; r < sl_count_requirements (before->snapshot); r++)
    if (sl_requirement_is_proved (before, r) && !sl_requirement_is_proved (after, r))
      return FALSE;
  return sl_highest_pressure (after) <= sl_highest_pressure (before);
}

/* The very edit that a user would get is what is analysed last. If the model refused it, or it were worse,
 * nothing would be proposed. */
static void
settle (SlProposal *proposal, const SlSystem *system, GCancellable *cancellable)
{
  const SlSnapshot *original = proposal->before->snapshot;
  g_autoptr (SlResult) found = g_steal_pointer (&proposal->after);
  g_autoptr (SlSnapshot) unchanged = sl_snapshot_copy (original),
                         variant = sl_snapshot_copy (found->snapshot);
  g_autoptr (SlSystem) changed = sl_system_copy (system);
  g_autoptr (SlSnapshot) snapshot = NULL;

  proposal->old_identifiers = g_new0 (int, original->n_tasks + 1);
  proposal->identifiers = g_new0 (int, original->n_tasks + 1);
  sl_renumber (unchanged, system, original, proposal->old_identifiers);
  sl_renumber (variant, system, original, proposal->identifiers);
  sl_apply_variant (variant, proposal->identifiers, changed);
  snapshot = sl_snapshot_new (changed, original->revision, NULL);
  proposal->after = snapshot ? sl_find_bounds (snapshot, found, cancellable) : NULL;
  if (proposal->after && is_no_worse (proposal->after, proposal->before))
    return;
  g_clear_pointer (&proposal->after, sl_result_unref);
  proposal->after = sl_result_ref (proposal->before);
  for (int t = 0; t < original->n_tasks; t++)
    proposal->identifiers[t] = proposal->old_identifiers[t];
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
  if (proposal->after)
    settle (proposal, system, cancellable);
  if (g_cancellable_is_cancelled (cancellable))
    return NULL;
  if (options->work.progress)
    options->work.progress (1, options->work.progress_data);
  return g_steal_pointer (&proposal);
}
