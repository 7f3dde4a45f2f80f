#include "analysis/hpa/solver/sl-reuse.h"

#include <string.h>

#include "analysis/hpa/solver/sl-blocks.h"

struct _SlReuse
{
  const SlSolution *old, *new;
  int *old_graphs;     /* for each graph, or -1 if it is not as it was */
  int *new_tasks;      /* for each old task of such a graph */
  int *changed_levels; /* for each PE, the highest level of a graph there that is not as it was */
};

static int
first_origin (const SlCluster *cluster, const SlClusterGraph *graph)
{
  int first = G_MAXINT;

  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    first = MIN (first, cluster->tasks[t].origin);
  return first;
}

/* The order of a graph's tasks can follow from those of other graphs. */
static gboolean
has_same_order (const SlReuse *reuse, int g, int old_g)
{
  const SlCluster *new = reuse->new->cluster, *old = reuse->old->cluster;
  const SlClusterGraph *a = &new->graphs[g], *b = &old->graphs[old_g];
  int shift = first_origin (new, a) - first_origin (old, b);

  for (int i = 0; i < a->n_tasks; i++)
    {
      const SlClusterTask *x = &new->tasks[a->first + i], *y = &old->tasks[b->first + i];

      if (x->origin != y->origin + shift || x->kind != y->kind || x->wcet != y->wcet ||
          x->n_predecessors != y->n_predecessors ||
          reuse->new->known[a->first + i] != reuse->old->known[b->first + i])
        return FALSE;
      for (int p = 0; p < x->n_predecessors; p++)
        if (x->predecessors[p] - a->first != y->predecessors[p] - b->first)
          return FALSE;
    }
  return TRUE;
}

/* Graphs that have changed places count as touched, since the order of rivals can break a tie. */
static void
match_graphs (SlReuse *reuse, const int *previous_graphs)
{
  const SlCluster *new = reuse->new->cluster;

  for (int g = 0, last = -1; g < new->n_graphs; g++)
    {
      int old_g = previous_graphs[g];

      reuse->old_graphs[g] = old_g > last && has_same_order (reuse, g, old_g) ? old_g : -1;
      for (int i = 0; reuse->old_graphs[g] >= 0 && i < new->graphs[g].n_tasks; i++)
        reuse->new_tasks[reuse->old->cluster->graphs[old_g].first + i] = new->graphs[g].first + i;
      last = MAX (last, reuse->old_graphs[g]);
    }
}

static gboolean
is_same_task (const SlReuse *reuse, int old, int new)
{
  return old < 0 ? new < 0 : new >= 0 && reuse->new_tasks[old] == new;
}

/* The highest level that an edit reaches on a PE. Lower tasks matter only as the blockers that each task
 * names, and by their number, which counts as effort. */
static int
find_touched_level (const SlReuse *reuse, const SlClusterPe *old_pe, const SlClusterPe *new_pe)
{
  const SlCluster *new = reuse->new->cluster, *old = reuse->old->cluster;
  gboolean alike = old_pe->n_tasks == new_pe->n_tasks && old_pe->n_groups == new_pe->n_groups;
  int level = G_MININT;

  for (int i = 0; i < new_pe->n_tasks && alike; i++)
    {
      const SlClusterTask *a = &old->tasks[old_pe->tasks[i]], *b = &new->tasks[new_pe->tasks[i]];

      alike = a->level == b->level && (a->wcet > 0) == (b->wcet > 0);
      if (!is_same_task (reuse, old_pe->tasks[i], new_pe->tasks[i]) ||
          (!new_pe->preemptive && !(is_same_task (reuse, a->rival_blocker, b->rival_blocker) &&
                                    is_same_task (reuse, a->second_blocker, b->second_blocker))))
        level = MAX (level, b->level);
    }
  if (alike && level == G_MININT)
    return level;
  return alike && sl_cluster_pe_is_plain (old_pe) && sl_cluster_pe_is_plain (new_pe) ? level : G_MAXINT;
}

/* A PE none of whose tasks is as it was has no graph to take over. */
static void
touch_pes (SlReuse *reuse)
{
  const SlCluster *new = reuse->new->cluster, *old = reuse->old->cluster;

  for (const SlClusterPe *pe = old->pes; pe < old->pes + old->n_pes; pe++)
    {
      int kept = -1;

      for (int i = 0; i < pe->n_tasks && kept < 0; i++)
        kept = reuse->new_tasks[pe->tasks[i]];
      if (kept >= 0)
        reuse->changed_levels[new->tasks[kept].pe] =
            find_touched_level (reuse, pe, &new->pes[new->tasks[kept].pe]);
    }
}

/* Spinning and slots make a task's numbers depend on more than its own PE's tasks. */
static gboolean
is_local (const SlCluster *cluster)
{
  for (const SlClusterTask *task = cluster->tasks; task < cluster->tasks + cluster->n_tasks; task++)
    if (task->n_spins > 0 || task->kind == SL_TASK_GAP)
      return FALSE;
  return TRUE;
}

SlReuse *
sl_reuse_new (const SlSolution *solution, const SlSolveOptions *options)
{
  const SlSolution *previous = options->previous;
  const SlCluster *new = solution->cluster, *old = previous ? previous->cluster : NULL;
  SlReuse *reuse;

  if (!previous || previous->limits != solution->limits || previous->strained || previous->descended ||
      previous->loose_starts > solution->loose_starts || previous->too_large || previous->abandoned ||
      old->scale != new->scale || old->plain != new->plain || old->n_tasks != new->n_tasks ||
      old->n_pes != new->n_pes || !is_local (old) || !is_local (new))
    return NULL;
  reuse = g_new (SlReuse, 1);
  *reuse = (SlReuse){ previous, solution, g_new (int, new->n_graphs), g_new (int, old->n_tasks),
                      g_new (int, new->n_pes) };
  memset (reuse->new_tasks, -1, old->n_tasks * sizeof (int));
  for (int pe = 0; pe < new->n_pes; pe++)
    reuse->changed_levels[pe] = G_MININT;
  match_graphs (reuse, options->previous_graphs);
  touch_pes (reuse);
  return reuse;
}

void
sl_reuse_free (SlReuse *reuse)
{
  g_free (reuse->old_graphs);
  g_free (reuse->new_tasks);
  g_free (reuse->changed_levels);
  g_free (reuse);
}

static gboolean
reads_the_same (const SlReuse *reuse, int g)
{
  const SlCluster *cluster = reuse->new->cluster;

  for (const SlClusterGroup *group = cluster->graphs[g].groups; group; group = group->next)
    if (reuse->changed_levels[group->pe] != G_MININT &&
        reuse->changed_levels[group->pe] >= sl_blocks_lowest_read (cluster, group))
      return FALSE;
  return reuse->old_graphs[g] >= 0;
}

static int
renumber (const SlReuse *reuse, int task)
{
  return task < 0 ? task : reuse->new_tasks[task];
}

static SlExplanation *
take_explanation (const SlReuse *reuse, const SlExplanation *old)
{
  const SlPart *parts = (const SlPart *) (gconstpointer) old->parts->data;
  SlExplanation *explanation;
  gboolean same = TRUE;

  for (guint i = 0; i < old->parts->len && same; i++)
    same = renumber (reuse, parts[i].task) == parts[i].task &&
           renumber (reuse, parts[i].rival) == parts[i].rival;
  if (same)
    return sl_explanation_ref (old);
  explanation = sl_explanation_new ();
  g_array_append_vals (explanation->path, old->path->data, old->path->len);
  g_array_append_vals (explanation->parts, parts, old->parts->len);
  for (guint i = 0; i < old->path->len; i++)
    g_array_index (explanation->path, int, i) = renumber (reuse, g_array_index (old->path, int, i));
  for (guint i = 0; i < old->parts->len; i++)
    {
      g_array_index (explanation->parts, SlPart, i).task = renumber (reuse, parts[i].task);
      g_array_index (explanation->parts, SlPart, i).rival = renumber (reuse, parts[i].rival);
    }
  return explanation;
}

static void
take_graph (const SlReuse *reuse, SlSolver *solver, int g)
{
  SlSolution *solution = solver->solution;
  const SlClusterGraph *graph = &solution->cluster->graphs[g];
  const SlSolvedGraph *old = &reuse->old->graphs[reuse->old_graphs[g]];
  int first = reuse->old->cluster->graphs[reuse->old_graphs[g]].first;

  memcpy (solution->assumed + graph->first, reuse->old->assumed + first, graph->n_tasks * sizeof (SlLatest));
  memcpy (solution->bounds + graph->first, reuse->old->bounds + first,
          graph->n_tasks * sizeof (SlClusterBounds));
  solution->graphs[g] = *old;
  solution->graphs[g].taken_over = TRUE;
  solution->graphs[g].explanation =
      old->explanation && solver->options->explain ? take_explanation (reuse, old->explanation) : NULL;
  solver->pass->scratch.effort += old->effort;
  sl_solver_adopt (solver, g);
}

gboolean
sl_reuse_take_block (SlReuse *reuse, SlSolver *solver)
{
  gint64 effort = solver->pass->scratch.effort;

  for (const int *g = solver->graphs; g < solver->graphs + solver->n_graphs; g++)
    {
      const SlSolvedGraph *old =
          reads_the_same (reuse, *g) ? &reuse->old->graphs[reuse->old_graphs[*g]] : NULL;

      if (!old || old->block_size != solver->n_graphs || old->place != g - solver->graphs || old->independent)
        return FALSE;
      effort += old->effort;
    }
  if (effort > solver->pass->limits->cluster_effort)
    return FALSE;
  for (int i = 0; i < solver->n_graphs; i++)
    take_graph (reuse, solver, solver->graphs[i]);
  return TRUE;
}

void
sl_reuse_note_block (SlReuse *reuse, const SlSolver *solver)
{
  for (const int *g = solver->graphs; g < solver->graphs + solver->n_graphs; g++)
    {
      const SlClusterGraph *graph = &reuse->new->cluster->graphs[*g];

      if (reuse->old_graphs[*g] < 0 ||
          memcmp (reuse->new->assumed + graph->first,
                  reuse->old->assumed + reuse->old->cluster->graphs[reuse->old_graphs[*g]].first,
                  graph->n_tasks * sizeof (SlLatest)) == 0)
        continue;
      for (const SlClusterGroup *group = graph->groups; group; group = group->next)
        reuse->changed_levels[group->pe] = MAX (reuse->changed_levels[group->pe], group->top_level);
    }
}
