/* The default method. It splits the system into clusters, solves those that an edit has touched, and
 * turns their bounds into a result. */
#include "analysis/hpa/sl-hpa.h"

#include <glib/gi18n.h>

#include "model/sl-load.h"

/* A cluster, and where its graphs and tasks are in one snapshot. */
typedef struct
{
  SlSolution *solution;
  int n_graphs;
  int *graphs, *tasks; /* in file order */
} Member;

typedef struct
{
  SlMethodState parent;
  gboolean explained;
  int n_members;
  Member *members;
  int *member_of; /* for each graph */
  int *graphs, *tasks;
} State;

static void
clear_state (gpointer data)
{
  State *state = data;

  for (int m = 0; m < state->n_members; m++)
    g_clear_pointer (&state->members[m].solution, sl_solution_unref);
  g_free (state->members);
  g_free (state->member_of);
  g_free (state->graphs);
  g_free (state->tasks);
}

static int
find_root (int *parents, int g)
{
  while (parents[g] != g)
    g = parents[g] = parents[parents[g]];
  return g;
}

static void
number_clusters (State *state, const SlSnapshot *snapshot)
{
  g_autofree int *parents = g_new (int, snapshot->n_graphs);

  for (int g = 0; g < snapshot->n_graphs; g++)
    parents[g] = g;
  for (const SlSnapshotPe *pe = snapshot->pes; pe < snapshot->pes + snapshot->n_pes; pe++)
    for (int i = 1; i < pe->n_tasks; i++)
      {
        int a = find_root (parents, snapshot->tasks[pe->tasks[0]].graph);
        int b = find_root (parents, snapshot->tasks[pe->tasks[i]].graph);

        parents[MAX (a, b)] = MIN (a, b);
      }
  state->member_of = g_new0 (int, snapshot->n_graphs);
  for (int g = 0; g < snapshot->n_graphs; g++)
    state->member_of[g] = parents[g] == g ? state->n_members++ : state->member_of[parents[g]];
}

static void
list_members (State *state, const SlSnapshot *snapshot)
{
  int *graphs = state->graphs = g_new (int, snapshot->n_graphs);
  int *tasks = state->tasks = g_new (int, snapshot->n_tasks);

  state->members = g_new0 (Member, state->n_members);
  for (int g = 0; g < snapshot->n_graphs; g++)
    state->members[state->member_of[g]].n_graphs++;
  for (Member *member = state->members; member < state->members + state->n_members; member++)
    {
      member->graphs = graphs;
      graphs += member->n_graphs;
      member->n_graphs = 0;
    }
  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      Member *member = &state->members[state->member_of[g]];

      member->graphs[member->n_graphs++] = g;
    }
  for (Member *member = state->members; member < state->members + state->n_members; member++)
    {
      member->tasks = tasks;
      for (int g = 0; g < member->n_graphs; g++)
        for (int t = 0; t < snapshot->graphs[member->graphs[g]].n_tasks; t++)
          *tasks++ = snapshot->graphs[member->graphs[g]].first_task + t;
    }
}

static gboolean
same_graph (const SlSnapshot *a, int graph_a, const SlSnapshot *b, int graph_b)
{
  const SlSnapshotGraph *g = &a->graphs[graph_a], *h = &b->graphs[graph_b];

  if (g->period != h->period || g->jitter != h->jitter || g->sporadic != h->sporadic ||
      g->n_tasks != h->n_tasks)
    return FALSE;
  for (int t = 0; t < g->n_tasks; t++)
    {
      const SlSnapshotTask *x = &a->tasks[g->first_task + t], *y = &b->tasks[h->first_task + t];

      if (x->priority != y->priority || x->bcet != y->bcet || x->wcet != y->wcet ||
          x->n_predecessors != y->n_predecessors || a->pes[x->pe].id != b->pes[y->pe].id ||
          a->pes[x->pe].policy != b->pes[y->pe].policy)
        return FALSE;
      for (int p = 0; p < x->n_predecessors; p++)
        if (x->predecessors[p] - g->first_task != y->predecessors[p] - h->first_task)
          return FALSE;
    }
  return TRUE;
}

/* The member of the previous result that has just the same graphs, or NULL. */
static const Member *
find_unchanged (const Member *member, const SlSnapshot *snapshot, const SlResult *previous)
{
  const State *state = (const State *) previous->state;
  int graph = sl_snapshot_find_graph (previous->snapshot, snapshot->graphs[member->graphs[0]].id);
  const Member *old = graph < 0 ? NULL : &state->members[state->member_of[graph]];

  if (!old || old->solution->abandoned || old->n_graphs != member->n_graphs)
    return NULL;
  for (int g = 0; g < member->n_graphs; g++)
    if (!same_graph (snapshot, member->graphs[g], previous->snapshot, old->graphs[g]))
      return NULL;
  return old;
}

static SlTime
in_units (const SlCluster *cluster, SlTime time)
{
  return sl_time_multiply (time, cluster->scale);
}

static SlExplanation *
translate_explanation (const Member *member, const SlExplanation *local)
{
  const SlCluster *cluster = member->solution->cluster;
  SlExplanation *explanation = sl_explanation_new ();

  g_array_set_size (explanation->path, local->path->len);
  for (guint i = 0; i < local->path->len; i++)
    g_array_index (explanation->path, int, i) =
        member->tasks[cluster->tasks[g_array_index (local->path, int, i)].origin];
  g_array_append_vals (explanation->parts, local->parts->data, local->parts->len);
  for (guint i = 0; i < local->parts->len; i++)
    {
      SlPart *part = &g_array_index (explanation->parts, SlPart, i);

      part->task = part->task < 0 ? -1 : member->tasks[cluster->tasks[part->task].origin];
      part->rival = part->rival < 0 ? -1 : member->tasks[cluster->tasks[part->rival].origin];
      part->time = in_units (cluster, part->time);
    }
  return explanation;
}

static SlExplanation *
explain_task (const SlResult *result, int task)
{
  const State *state = (const State *) result->state;
  const Member *member = &state->members[state->member_of[result->snapshot->tasks[task].graph]];
  g_autoptr (SlExplanation) local = NULL;
  int t = 0;

  while (member->tasks[member->solution->cluster->tasks[t].origin] != task)
    t++;
  if (member->solution->bounds[t].latest.finish == SL_TIME_UNBOUNDED || member->solution->too_large ||
      member->solution->abandoned)
    return NULL; /* only refining has bounded it */
  local = sl_solution_explain (member->solution, t);
  return translate_explanation (member, local);
}

/* @t is the first task of its graph that has no bound. */
static char *
find_reason (const Member *member, const SlSnapshot *snapshot, int t)
{
  const SlCluster *cluster = member->solution->cluster;
  const SlSnapshotTask *task = &snapshot->tasks[member->tasks[cluster->tasks[t].origin]];
  const SlClusterPe *pe = &cluster->pes[cluster->tasks[t].pe];
  const char *pe_name = snapshot->pes[task->pe].name;
  double load = sl_snapshot_load (snapshot, task->pe);

  if (cluster->tasks[t].level_load >= 1 - 1e-10)
    return sl_load_describe (pe_name, load);
  for (int i = 0; i < pe->n_tasks && cluster->tasks[pe->tasks[i]].level >= cluster->tasks[t].level; i++)
    {
      const SlSnapshotTask *rival = &snapshot->tasks[member->tasks[cluster->tasks[pe->tasks[i]].origin]];

      if (rival->graph != task->graph && member->solution->assumed[pe->tasks[i]].release == SL_TIME_UNBOUNDED)
        return g_strdup_printf (_ ("“%s” waits on %s for “%s” of “%s”, whose release has no bound"),
                                task->name, pe_name, rival->name, snapshot->graphs[rival->graph].name);
    }
  return g_strdup_printf (_ ("The bound of “%s” grows without end on %s, which is loaded to %g %%"),
                          task->name, pe_name, sl_load_to_percent (load));
}

static void
publish_graph (SlResult *result, const Member *member, const SlClusterGraph *graph)
{
  const SlCluster *cluster = member->solution->cluster;
  const SlExplanation *explanation = member->solution->explanations[graph - cluster->graphs];
  SlGraphResult *answer = &result->graphs[member->graphs[graph->origin]];
  gboolean bounded = TRUE;

  if (member->solution->abandoned)
    return;
  if (member->solution->too_large)
    {
      answer->reason = g_strdup (_ ("Too many tasks share its PEs for the analysis to end soon"));
      return;
    }
  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      const SlClusterTask *task = &cluster->tasks[t];
      const SlClusterBounds *bounds = &member->solution->bounds[t];
      SlTaskResult *times = &result->tasks[member->tasks[task->origin]];

      times->release =
          (SlRange){ in_units (cluster, task->earliest_release), in_units (cluster, bounds->latest.release) };
      times->start =
          (SlRange){ in_units (cluster, task->earliest_start), in_units (cluster, bounds->latest_start) };
      times->finish =
          (SlRange){ in_units (cluster, task->earliest_finish), in_units (cluster, bounds->latest.finish) };
      if (bounds->latest.finish == SL_TIME_UNBOUNDED && bounded &&
          sl_time_add (bounds->latest.release, task->wcet) != SL_TIME_UNBOUNDED)
        answer->reason = find_reason (member, result->snapshot, t);
      bounded &= times->finish.latest != SL_TIME_UNBOUNDED;
    }
  if (explanation && bounded)
    answer->explanation = translate_explanation (member, explanation);
}

static SlSolution *
solve_member (const Member *member, const SlSnapshot *snapshot, const SlAnalysisOptions *options,
              const SlHpaLimits *limits, GCancellable *cancellable)
{
  SlCluster *cluster = sl_cluster_new (snapshot, member->graphs, member->n_graphs, &limits->prepare);
  g_autofree SlTime *ceilings = g_new (SlTime, member->n_graphs);

  for (int g = 0; g < member->n_graphs; g++)
    {
      SlTime ceiling = options->ceilings ? options->ceilings[member->graphs[cluster->graphs[g].origin]]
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

  number_clusters (state, result->snapshot);
  list_members (state, result->snapshot);
  for (Member *member = state->members;
       member < state->members + state->n_members && !g_cancellable_is_cancelled (cancellable); member++)
    {
      const Member *old = previous ? find_unchanged (member, result->snapshot, previous) : NULL;

      member->solution = old && old->solution->limits == limits
                             ? sl_solution_ref (old->solution)
                             : solve_member (member, result->snapshot, options, limits, cancellable);
      for (int g = 0; g < member->n_graphs; g++)
        publish_graph (result, member, &member->solution->cluster->graphs[g]);
    }
}

void
sl_hpa_run (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  sl_hpa_run_with_limits (result, options, &sl_hpa_default_limits, cancellable);
}
