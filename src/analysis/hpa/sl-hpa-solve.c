/* Brings each cluster its solution: from before an edit, or on one of the cores. */
#include <string.h>

#include "analysis/hpa/sl-hpa-peers.h"
#include "analysis/hpa/sl-hpa-state.h"
#include "analysis/search/sl-parallel.h"

/* With fewer tasks to solve, threads cost more than they gain. */
#define MIN_PARALLEL_TASKS 128

typedef struct
{
  SlResult *result;
  SlHpaState *state;
  const SlAnalysisOptions *options;
  const SlHpaLimits *limits;
  GCancellable *cancellable;
  const SlResult *previous; /* or NULL */
  GPtrArray *unsolved;      /* SlHpaMember */
  int n_tasks;              /* of those */
  int n_solved;             /* atomic */
  SlResult *peers;
} Run;

/* For the progress within one cluster. */
typedef struct
{
  Run *run;
  int n_tasks;
} Share;

/* Its index in the previous snapshot if it has the same key there, or else -1. */
static int
find_unchanged_graph (const Run *run, int g)
{
  const SlHpaState *state = run->state, *old = (const SlHpaState *) run->previous->state;
  int before = sl_snapshot_find_graph (run->previous->snapshot, run->result->snapshot->graphs[g].id);
  guint length = state->key_starts[g + 1] - state->key_starts[g];

  if (before < 0 || old->key_starts[before + 1] - old->key_starts[before] != length ||
      memcmp (&g_array_index (state->keys, gint64, state->key_starts[g]),
              &g_array_index (old->keys, gint64, old->key_starts[before]), length * sizeof (gint64)) != 0)
    return -1;
  return before;
}

/* The member of the previous result that had the cluster's first graph, or NULL. */
static const SlHpaMember *
find_forerunner (const Run *run, const SlHpaMember *member)
{
  const SlHpaState *old = run->previous ? (const SlHpaState *) run->previous->state : NULL;
  int before = old ? sl_snapshot_find_graph (run->previous->snapshot,
                                             run->result->snapshot->graphs[member->graphs[0]].id)
                   : -1;

  return before < 0 ? NULL : &old->members[old->clustering->of_graph[before]];
}

static gboolean
allows_loose_starts (const Run *run)
{
  return run->options->ceilings && run->result->snapshot->n_chains == 0;
}

static SlSolution *
find_unchanged (const Run *run, const SlHpaMember *member)
{
  const SlHpaMember *old = find_forerunner (run, member);

  if (!old || old->n_graphs != member->n_graphs || old->solution->limits != run->limits ||
      old->solution->abandoned || old->solution->too_large || old->solution->partial ||
      old->solution->loose_starts > allows_loose_starts (run) ||
      (((const SlHpaState *) run->previous->state)->without_peers != run->state->without_peers &&
       (!run->state->without_peers || old->solution->descended)))
    return NULL;
  for (int i = 0; i < member->n_graphs; i++)
    if (find_unchanged_graph (run, member->graphs[i]) != old->graphs[i])
      return NULL;
  return old->solution;
}

/* For each graph of the cluster, its index in that of @old if it is unchanged, or else -1. */
static int *
match_graphs (const Run *run, const SlHpaMember *member, const SlCluster *cluster, const SlHpaMember *old)
{
  const SlCluster *old_cluster = old->solution->cluster;
  g_autofree int *places = g_new0 (int, run->previous->snapshot->n_graphs);
  int *matches = g_new (int, cluster->n_graphs);

  for (int g = 0; g < old_cluster->n_graphs; g++)
    if (!old_cluster->graphs[g].gaps)
      places[old->graphs[old_cluster->graphs[g].origin]] = g + 1;
  for (int g = 0; g < cluster->n_graphs; g++)
    {
      int before = cluster->graphs[g].gaps
                       ? -1
                       : find_unchanged_graph (run, member->graphs[cluster->graphs[g].origin]);

      matches[g] = before < 0 ? -1 : places[before] - 1;
    }
  return matches;
}

static SlTime *
scale_ceilings (const Run *run, const SlHpaMember *member, const SlCluster *cluster)
{
  SlTime *ceilings = g_new (SlTime, cluster->n_graphs);

  for (int g = 0; g < cluster->n_graphs; g++)
    {
      SlTime ceiling = cluster->graphs[g].gaps
                           ? SL_TIME_UNBOUNDED
                           : run->options->ceilings[member->graphs[cluster->graphs[g].origin]];

      ceilings[g] = ceiling == SL_TIME_UNBOUNDED ? ceiling : ceiling / cluster->scale;
    }
  return ceilings;
}

static gboolean *
list_wanted (const Run *run, const SlHpaMember *member, const SlCluster *cluster)
{
  gboolean *wanted = g_new (gboolean, cluster->n_graphs);

  for (int g = 0; g < cluster->n_graphs; g++)
    wanted[g] = cluster->graphs[g].gaps || run->options->wanted[member->graphs[cluster->graphs[g].origin]];
  return wanted;
}

static void
tell_progress (double fraction, gpointer data)
{
  const Share *share = data;
  double done = g_atomic_int_get (&share->run->n_solved) + fraction * share->n_tasks;

  share->run->options->progress (done / (share->run->n_tasks + 1), share->run->options->progress_data);
}

static int
count_tasks (const Run *run, const SlHpaMember *member)
{
  int n = 0;

  for (int i = 0; i < member->n_graphs; i++)
    n += run->result->snapshot->graphs[member->graphs[i]].n_tasks;
  return n;
}

static SlCluster *
prepare (const Run *run, const SlHpaMember *member)
{
  return sl_cluster_new (run->result->snapshot, member->graphs, member->n_graphs, &run->limits->prepare);
}

/* Only the calling thread tells of progress, so the callback needs no lock. */
static void
solve_member (int index, gboolean on_caller, gpointer data)
{
  Run *run = data;
  SlHpaMember *member = run->unsolved->pdata[index];
  const SlHpaMember *old = find_forerunner (run, member);
  SlCluster *cluster = g_cancellable_is_cancelled (run->cancellable) ? NULL : prepare (run, member);
  g_autofree SlTime *ceilings =
      cluster && run->options->ceilings ? scale_ceilings (run, member, cluster) : NULL;
  g_autofree gboolean *wanted = ceilings && run->options->wanted ? list_wanted (run, member, cluster) : NULL;
  g_autofree int *matches = cluster && old ? match_graphs (run, member, cluster, old) : NULL;
  Share share = { run, count_tasks (run, member) };
  SlSolveOptions options = { .explain = run->state->explained,
                             .loose_starts = allows_loose_starts (run),
                             .wanted = wanted,
                             .ceilings = ceilings,
                             .previous = old ? old->solution : NULL,
                             .previous_graphs = matches,
                             .progress = on_caller && run->options->progress ? tell_progress : NULL,
                             .progress_data = &share,
                             .cancellable = run->cancellable };

  if (cluster)
    member->solution = sl_solution_new (cluster, run->limits, &options);
  g_atomic_int_add (&run->n_solved, share.n_tasks);
}

/* Where another method is tighter, one more round of passes goes down from its bounds. */
static void
improve_member (const Run *run, SlHpaMember *member)
{
  g_autofree SlTime *known = sl_hpa_peers_improve (run->peers, member);
  SlSolveOptions options = { .explain = run->state->explained,
                             .known = known,
                             .cancellable = run->cancellable };

  if (!known)
    return;
  sl_solution_unref (member->solution);
  member->solution = sl_solution_new (prepare (run, member), run->limits, &options);
}

/* With ceilings, the caller only asks whether the bounds keep them, and a second opinion is not worth its
 * time. */
static void
solve_unsolved (Run *run)
{
  int threads = run->options->threads > 0 ? run->options->threads : (int) g_get_num_processors ();

  sl_parallel_for ((int) run->unsolved->len, run->n_tasks < MIN_PARALLEL_TASKS ? 1 : threads, solve_member,
                   run);
  if (!run->state->without_peers && !g_cancellable_is_cancelled (run->cancellable))
    run->peers = sl_hpa_peers_ask (run->result->snapshot, (SlHpaMember **) run->unsolved->pdata,
                                   (int) run->unsolved->len, run->cancellable);
  for (guint i = 0; run->peers && i < run->unsolved->len; i++)
    improve_member (run, run->unsolved->pdata[i]);
}

static gboolean
have_same_indices (const SlSnapshot *a, const SlSnapshot *b)
{
  gboolean same = a->n_graphs == b->n_graphs && a->n_tasks == b->n_tasks;

  for (int t = 0; t < a->n_tasks && same; t++)
    same = a->tasks[t].id == b->tasks[t].id && a->tasks[t].graph == b->tasks[t].graph;
  return same;
}

/* Putting them into the snapshot's indices again would be most of the work after an edit. */
static void
keep_explanations (const Run *run, const SlHpaMember *member)
{
  const SlSolution *solution = member->solution;
  const GPtrArray *before = ((const SlHpaState *) run->previous->state)->explanations;
  gboolean whole = find_forerunner (run, member)->solution == solution;

  for (int g = 0; g < solution->cluster->n_graphs && !solution->abandoned; g++)
    if ((whole || solution->graphs[g].taken_over) && solution->graphs[g].explanation &&
        !solution->cluster->graphs[g].gaps)
      {
        int index = member->graphs[solution->cluster->graphs[g].origin];

        if (before->pdata[index])
          run->result->graphs[index].explanation = sl_explanation_ref (before->pdata[index]);
      }
}

static void
drop_explanation (gpointer explanation)
{
  if (explanation)
    sl_explanation_unref (explanation);
}

static void
publish (const Run *run)
{
  SlHpaState *state = run->state;
  SlResult *result = run->result;
  gboolean keeps = run->previous && have_same_indices (run->previous->snapshot, result->snapshot);

  for (const SlHpaMember *member = state->members; member < state->members + state->clustering->n_clusters;
       member++)
    {
      if (keeps && find_forerunner (run, member))
        keep_explanations (run, member);
      sl_hpa_member_publish (member, result);
      if (run->peers && member->solution->too_large)
        sl_hpa_peers_publish (run->peers, member, result);
    }
  state->explanations = g_ptr_array_new_full (result->snapshot->n_graphs, drop_explanation);
  for (const SlGraphResult *graph = result->graphs; graph < result->graphs + result->snapshot->n_graphs;
       graph++)
    g_ptr_array_add (state->explanations,
                     graph->explanation ? sl_explanation_ref (graph->explanation) : NULL);
}

void
sl_hpa_solve_members (SlResult *result, const SlResult *previous, const SlAnalysisOptions *options,
                      const SlHpaLimits *limits, GCancellable *cancellable)
{
  SlHpaState *state = (SlHpaState *) result->state;
  g_autoptr (GPtrArray) unsolved = g_ptr_array_new ();
  Run run = { result, state, options, limits, cancellable, previous, unsolved };

  for (SlHpaMember *member = state->members; member < state->members + state->clustering->n_clusters;
       member++)
    {
      SlSolution *old = find_unchanged (&run, member);

      member->solution = old ? sl_solution_ref (old) : NULL;
      if (old)
        continue;
      g_ptr_array_add (unsolved, member);
      run.n_tasks += count_tasks (&run, member);
    }
  solve_unsolved (&run);
  if (!g_cancellable_is_cancelled (cancellable))
    publish (&run);
  g_clear_pointer (&run.peers, sl_result_unref);
  if (options->progress)
    options->progress (1, options->progress_data);
}
