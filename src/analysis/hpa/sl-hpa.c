/* The default method. It splits the system into clusters, solves those that an edit has touched, and
 * turns their bounds into a result. */
#include "analysis/hpa/sl-hpa.h"

#include <string.h>

#include "analysis/hpa/sl-hpa-member.h"
#include "analysis/sl-reach.h"

typedef struct
{
  SlMethodState parent;
  gboolean explained;
  SlClustering *clustering;
  SlHpaMember *members;
  GArray *keys;      /* gint64: all that the clusters' bounds rest on, one after the other */
  guint *key_starts; /* for each cluster, and one more */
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
  state->key_starts = g_new0 (guint, clustering->n_clusters + 1);
  for (int m = 0; m < clustering->n_clusters; m++)
    {
      SlHpaMember member = { NULL, clustering->first[m + 1] - clustering->first[m],
                             clustering->graphs + clustering->first[m], tasks };

      for (const int *g = member.graphs; g < member.graphs + member.n_graphs; g++)
        {
          sl_snapshot_append_key (snapshot, *g, state->keys);
          for (int t = 0; t < snapshot->graphs[*g].n_tasks; t++)
            *tasks++ = snapshot->graphs[*g].first_task + t;
        }
      state->members[m] = member;
      state->key_starts[m + 1] = state->keys->len;
    }
}

/* The solution in the previous result of a cluster with the same key, or NULL. */
static SlSolution *
find_unchanged (const State *state, int m, const SlSnapshot *snapshot, const SlResult *previous)
{
  const State *old = (const State *) previous->state;
  int graph = sl_snapshot_find_graph (previous->snapshot, snapshot->graphs[state->members[m].graphs[0]].id),
      o;
  guint length = state->key_starts[m + 1] - state->key_starts[m];

  if (graph < 0)
    return NULL;
  o = old->clustering->of_graph[graph];
  if (old->members[o].solution->abandoned || old->key_starts[o + 1] - old->key_starts[o] != length ||
      memcmp (&g_array_index (state->keys, gint64, state->key_starts[m]),
              &g_array_index (old->keys, gint64, old->key_starts[o]), length * sizeof (gint64)) != 0)
    return NULL;
  return old->members[o].solution;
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

static SlSolution *
solve_member (const SlHpaMember *member, const SlSnapshot *snapshot, const SlAnalysisOptions *options,
              const SlHpaLimits *limits, GCancellable *cancellable)
{
  SlCluster *cluster = sl_cluster_new (snapshot, member->graphs, member->n_graphs, &limits->prepare);
  g_autofree SlTime *ceilings = g_new (SlTime, cluster->n_graphs);

  for (int g = 0; g < cluster->n_graphs; g++)
    {
      SlTime ceiling = options->ceilings && !cluster->graphs[g].gaps
                           ? options->ceilings[member->graphs[cluster->graphs[g].origin]]
                           : SL_TIME_UNBOUNDED;

      ceilings[g] = ceiling == SL_TIME_UNBOUNDED ? ceiling : ceiling / cluster->scale;
    }
  return sl_solution_new (cluster, limits, !options->bounds_only, ceilings, cancellable);
}

void
sl_hpa_run_with_limits (SlResult *result, const SlAnalysisOptions *options, const SlHpaLimits *limits,
                        GCancellable *cancellable)
{
  State *state = g_atomic_rc_box_new0 (State);
  const SlResult *previous = options->previous;

  state->parent = (SlMethodState){ clear_state, explain_task };
  state->explained = !options->bounds_only;
  result->state = &state->parent;
  if (previous && (previous->method != result->method || !previous->state ||
                   (state->explained && !((const State *) previous->state)->explained)))
    previous = NULL;

  list_members (state, result->snapshot);
  for (int m = 0; m < state->clustering->n_clusters && !g_cancellable_is_cancelled (cancellable); m++)
    {
      SlHpaMember *member = &state->members[m];
      SlSolution *old = previous ? find_unchanged (state, m, result->snapshot, previous) : NULL;

      member->solution = old && old->limits == limits
                             ? sl_solution_ref (old)
                             : solve_member (member, result->snapshot, options, limits, cancellable);
      sl_hpa_member_publish (member, result);
    }
}

void
sl_hpa_run (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  sl_hpa_run_with_limits (result, options, &sl_hpa_default_limits, cancellable);
}
