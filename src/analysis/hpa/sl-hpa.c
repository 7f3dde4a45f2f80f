/* The default method. It splits the system into clusters, and keeps their solutions with the result. */
#include "analysis/hpa/sl-hpa.h"

#include "analysis/hpa/sl-hpa-state.h"

static void
clear_state (gpointer data)
{
  SlHpaState *state = data;

  for (int m = 0; m < state->clustering->n_clusters; m++)
    g_clear_pointer (&state->members[m].solution, sl_solution_unref);
  sl_clustering_free (state->clustering);
  g_array_unref (state->keys);
  g_free (state->key_starts);
  g_free (state->members);
  g_free (state->tasks);
  g_clear_pointer (&state->explanations, g_ptr_array_unref);
}

static void
list_members (SlHpaState *state, const SlSnapshot *snapshot)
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
  const SlHpaState *state = (const SlHpaState *) result->state;

  g_assert (state && state->parent.clear == clear_state);
  *n_members = state->clustering->n_clusters;
  return state->members;
}

static SlExplanation *
explain_task (const SlResult *result, int task)
{
  const SlHpaState *state = (const SlHpaState *) result->state;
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

void
sl_hpa_run_with_limits (SlResult *result, const SlAnalysisOptions *options, const SlHpaLimits *limits,
                        GCancellable *cancellable)
{
  SlHpaState *state = g_atomic_rc_box_new0 (SlHpaState);
  const SlResult *previous = options->previous;

  state->parent = (SlMethodState){ clear_state, explain_task };
  state->explained = !options->bounds_only;
  state->without_peers = options->ceilings || options->checkable;
  result->state = &state->parent;
  if (previous && (previous->method != result->method || !previous->state ||
                   (state->explained && !((const SlHpaState *) previous->state)->explained)))
    previous = NULL;
  list_members (state, result->snapshot);
  sl_hpa_solve_members (result, previous, options, limits, cancellable);
}

void
sl_hpa_run (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  sl_hpa_run_with_limits (result, options, &sl_hpa_default_limits, cancellable);
}

SlResult *
sl_hpa_make_checkable (const SlResult *result, GCancellable *cancellable)
{
  const SlHpaState *state = (const SlHpaState *) result->state;
  const SlAnalysisOptions options = { .previous = result, .bounds_only = TRUE, .checkable = TRUE };

  for (int m = 0; state && m < state->clustering->n_clusters && !state->without_peers; m++)
    if (state->members[m].solution->descended || state->members[m].solution->too_large)
      return sl_analyze (result->snapshot, result->method, &options, cancellable);
  return sl_result_ref (result);
}
