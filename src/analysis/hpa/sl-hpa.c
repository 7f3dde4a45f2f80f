/* The default method. It splits the system into clusters, solves those that an edit has touched, and
 * turns their bounds into a result. */
#include "analysis/hpa/sl-hpa.h"

#include <string.h>

#include "analysis/hpa/sl-hpa-peers.h"
#include "analysis/search/sl-parallel.h"
#include "analysis/sl-reach.h"

/* With fewer tasks to solve, threads cost more than they gain. */
#define MIN_PARALLEL_TASKS 128

typedef struct
{
  SlMethodState parent;
  gboolean explained;
  gboolean without_peers;
  SlClustering *clustering;
  SlHpaMember *members;
  GArray *keys;      /* gint64: all that the graphs' bounds rest on, one after the other */
  guint *key_starts; /* for each graph, and one more */
  int *tasks;
} State;

static void
clear_state (gpointer data)
{
  State *state = data;

  for (int m = 0; m < state->clustering->n_clusters; m++)
    g_clear_pointer (&state->members[m].solution, sl_solution_unref);
  sl_clustering_free (state->clustering);
  g_array_unref (state->keys);
  g_free (state->key_starts);
  g_free (state->members);
  g_free (state->tasks);
}

static void
list_members (State *state, const SlSnapshot *snapshot)
{
  const SlClustering *clustering = state->clustering = sl_clustering_new (snapshot, 0);
  int *tasks = state->tasks = g_new (int, snapshot->n_tasks);

  state->members = g_new (SlHpaMember, clustering->n_clusters);
  state->keys = g_array_new (FALSE, FALSE, sizeof (gint64));
  state->key_starts = g_new0 (guint, snapshot->n_graphs + 1);
  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      sl_snapshot_append_key (snapshot, g, state->keys);
      state->key_starts[g + 1] = state->keys->len;
    }
  for (int m = 0; m < clustering->n_clusters; m++)
    {
      SlHpaMember member = { NULL, clustering->first[m + 1] - clustering->first[m],
                             clustering->graphs + clustering->first[m], tasks };

      for (const int *g = member.graphs; g < member.graphs + member.n_graphs; g++)
        for (int t = 0; t < snapshot->graphs[*g].n_tasks; t++)
          *tasks++ = snapshot->graphs[*g].first_task + t;
      state->members[m] = member;
    }
}

const SlHpaMember *
sl_hpa_list_members (const SlResult *result, int *n_members)
{
  const State *state = (const State *) result->state;

  g_assert (state && state->parent.clear == clear_state);
  *n_members = state->clustering->n_clusters;
  return state->members;
}

static SlExplanation *
explain_task (const SlResult *result, int task)
{
  const State *state = (const State *) result->state;
  const SlHpaMember *member =
      &state->members[state->clustering->of_graph[result->snapshot->tasks[task].graph]];
  g_autoptr (SlExplanation) local = NULL;
  int t = 0;

  while (member->solution->cluster->tasks[t].kind != SL_TASK_REAL || sl_hpa_member_task (member, t) != task)
    t++;
  if (member->solution->bounds[t].latest.finish == SL_TIME_UNBOUNDED || member->solution->too_large ||
      member->solution->abandoned)
    return NULL; /* only refining has bounded it */
  local = sl_solution_explain (member->solution, t);
  return sl_hpa_member_translate (member, result->snapshot, local);
}

typedef struct
{
  SlResult *result;
  State *state;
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
  const State *state = run->state, *old = (const State *) run->previous->state;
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
  const State *old = run->previous ? (const State *) run->previous->state : NULL;
  int before = old ? sl_snapshot_find_graph (run->previous->snapshot,
                                             run->result->snapshot->graphs[member->graphs[0]].id)
                   : -1;

  return before < 0 ? NULL : &old->members[old->clustering->of_graph[before]];
}

static SlSolution *
find_unchanged (const Run *run, const SlHpaMember *member)
{
  const SlHpaMember *old = find_forerunner (run, member);

  if (!old || old->n_graphs != member->n_graphs || old->solution->limits != run->limits ||
      old->solution->abandoned || old->solution->too_large ||
      (((const State *) run->previous->state)->without_peers != run->state->without_peers &&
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
  g_autofree int *matches = cluster && old ? match_graphs (run, member, cluster, old) : NULL;
  Share share = { run, count_tasks (run, member) };
  SlSolveOptions options = { .explain = run->state->explained,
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
solve_members (Run *run)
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

void
sl_hpa_run_with_limits (SlResult *result, const SlAnalysisOptions *options, const SlHpaLimits *limits,
                        GCancellable *cancellable)
{
  State *state = g_atomic_rc_box_new0 (State);
  g_autoptr (GPtrArray) unsolved = g_ptr_array_new ();
  const SlResult *previous = options->previous;
  Run run = { result, state, options, limits, cancellable, .unsolved = unsolved };

  state->parent = (SlMethodState){ clear_state, explain_task };
  state->explained = !options->bounds_only;
  state->without_peers = options->ceilings || options->checkable;
  result->state = &state->parent;
  if (previous && previous->method == result->method && previous->state &&
      (!state->explained || ((const State *) previous->state)->explained))
    run.previous = previous;

  list_members (state, result->snapshot);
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
  solve_members (&run);
  for (int m = 0; m < state->clustering->n_clusters && !g_cancellable_is_cancelled (cancellable); m++)
    {
      sl_hpa_member_publish (&state->members[m], result);
      if (run.peers && state->members[m].solution->too_large)
        sl_hpa_peers_publish (run.peers, &state->members[m], result);
    }
  g_clear_pointer (&run.peers, sl_result_unref);
  if (options->progress)
    options->progress (1, options->progress_data);
}

void
sl_hpa_run (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  sl_hpa_run_with_limits (result, options, &sl_hpa_default_limits, cancellable);
}

SlResult *
sl_hpa_make_checkable (const SlResult *result, GCancellable *cancellable)
{
  const State *state = (const State *) result->state;
  const SlAnalysisOptions options = { .previous = result, .bounds_only = TRUE, .checkable = TRUE };

  for (int m = 0; state && m < state->clustering->n_clusters && !state->without_peers; m++)
    if (state->members[m].solution->descended || state->members[m].solution->too_large)
      return sl_analyze (result->snapshot, result->method, &options, cancellable);
  return sl_result_ref (result);
}
