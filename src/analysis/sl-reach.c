#include "analysis/sl-reach.h"

int
sl_task_top_level (const SlSnapshot *snapshot, int t)
{
  const SlSnapshotTask *task = &snapshot->tasks[t];
  int top = MAX (task->level, MAX (task->threshold, task->segment_ceiling));

  if (!sl_policy_preempts (snapshot->pes[task->pe].policy))
    return SL_LEVEL_TOP;
  for (int i = 0; i < task->n_sections; i++)
    top = MAX (top, task->sections[i].ceiling);
  return top;
}

/* The spin lock of a section, or -1. */
static int
spin_lock_of (const SlSnapshotSection *section)
{
  return section->protocol == SL_PROTOCOL_SPIN ? section->resource : -1;
}

/* For each resource, a GArray of the tasks that spin for it. */
static GPtrArray *
list_spinners (const SlSnapshot *snapshot)
{
  GPtrArray *lists = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);

  for (int r = 0; r < snapshot->n_resources; r++)
    g_ptr_array_add (lists, g_array_new (FALSE, FALSE, sizeof (int)));
  for (int t = 0; snapshot->n_resources > 0 && t < snapshot->n_tasks; t++)
    for (int i = 0; i < snapshot->tasks[t].n_sections; i++)
      if (spin_lock_of (&snapshot->tasks[t].sections[i]) >= 0)
        g_array_append_val (lists->pdata[snapshot->tasks[t].sections[i].resource], t);
  return lists;
}

/* Takes the next task from the list of one of @task's spin locks, or gives -1. Those of the task's own PE
 * are among them, but they can hold it up anyway. */
static int
take_spinner (GPtrArray *spinners, const SlSnapshotTask *task)
{
  for (int i = 0; i < task->n_sections; i++)
    {
      GArray *list =
          spin_lock_of (&task->sections[i]) < 0 ? NULL : spinners->pdata[task->sections[i].resource];

      if (list && list->len > 0)
        {
          int other = g_array_index (list, int, list->len - 1);

          g_array_set_size (list, list->len - 1);
          return other;
        }
    }
  return -1;
}

/* The PEs are in a hash table, as arrays over the whole system would make a walk for each graph quadratic. */
struct _SlCauseWalk
{
  const SlSnapshot *snapshot;
  GHashTable *pes;     /* index to Unnamed */
  GPtrArray *spinners; /* NULL until one is met */
};

/* A PE's tasks by the highest level that they reach, of which the first so many have been named. */
typedef struct
{
  int n_named;
  int *sorted; /* NULL where that is the PE's own order */
} Unnamed;

static void
free_unnamed (gpointer data)
{
  g_free (((Unnamed *) data)->sorted);
  g_free (data);
}

SlCauseWalk *
sl_cause_walk_new (const SlSnapshot *snapshot)
{
  SlCauseWalk *walk = g_new0 (SlCauseWalk, 1);

  walk->snapshot = snapshot;
  walk->pes = g_hash_table_new_full (NULL, NULL, NULL, free_unnamed);
  return walk;
}

void
sl_cause_walk_free (SlCauseWalk *walk)
{
  g_hash_table_unref (walk->pes);
  g_clear_pointer (&walk->spinners, g_ptr_array_unref);
  g_free (walk);
}

static int
compare_tops (gconstpointer first, gconstpointer second, gpointer snapshot)
{
  int a = sl_task_top_level (snapshot, *(const int *) first);
  int b = sl_task_top_level (snapshot, *(const int *) second);

  return (a < b) - (a > b);
}

static Unnamed *
find_unnamed (SlCauseWalk *walk, int p)
{
  const SlSnapshotPe *pe = &walk->snapshot->pes[p];
  Unnamed *unnamed = g_hash_table_lookup (walk->pes, GINT_TO_POINTER (p));

  if (unnamed)
    return unnamed;
  unnamed = g_new0 (Unnamed, 1);
  g_hash_table_insert (walk->pes, GINT_TO_POINTER (p), unnamed);
  for (int i = 1; i < pe->n_tasks && !unnamed->sorted; i++)
    if (compare_tops (&pe->tasks[i - 1], &pe->tasks[i], (gpointer) walk->snapshot) > 0)
      {
        unnamed->sorted = g_memdup2 (pe->tasks, pe->n_tasks * sizeof (int));
        g_qsort_with_data (unnamed->sorted, pe->n_tasks, sizeof (int), compare_tops,
                           (gpointer) walk->snapshot);
      }
  return unnamed;
}

void
sl_cause_walk_visit (SlCauseWalk *walk, int t, SlCauseFunc *func, gpointer data)
{
  const SlSnapshotTask *task = &walk->snapshot->tasks[t];
  const SlSnapshotPe *pe = &walk->snapshot->pes[task->pe];
  Unnamed *unnamed = find_unnamed (walk, task->pe);
  const int *rivals = unnamed->sorted ? unnamed->sorted : pe->tasks;
  gboolean wanted = TRUE;

  for (int i = 0; wanted && i < task->n_predecessors; i++)
    wanted = func (task->predecessors[i], data);
  while (wanted && unnamed->n_named < pe->n_tasks &&
         sl_task_can_hold_up (walk->snapshot, rivals[unnamed->n_named], t))
    wanted = func (rivals[unnamed->n_named++], data);
  for (int i = 0; !walk->spinners && i < task->n_sections; i++)
    if (spin_lock_of (&task->sections[i]) >= 0)
      walk->spinners = list_spinners (walk->snapshot);
  for (int other; wanted && walk->spinners && (other = take_spinner (walk->spinners, task)) >= 0;)
    wanted = func (other, data);
}

typedef struct
{
  int *marks, *queue;
  int n_queued;
} Spread;

static void
hand_on (Spread *spread, int from, int to)
{
  if (spread->marks[to] != 0)
    return;
  spread->marks[to] = spread->marks[from];
  spread->queue[spread->n_queued++] = to;
}

void
sl_reach_spread (const SlSnapshot *snapshot, int *marks, gboolean whole_graphs)
{
  g_autofree int *queue = g_new0 (int, snapshot->n_tasks);
  g_autofree int *n_reached = g_new0 (int, snapshot->n_pes); /* of a PE's tasks, from the lowest up */
  g_autofree gboolean *graph_reached = g_new0 (gboolean, snapshot->n_graphs);
  g_autoptr (GPtrArray) spinners = list_spinners (snapshot);
  Spread spread = { marks, queue };

  for (int t = 0; t < snapshot->n_tasks; t++)
    if (marks[t] != 0)
      queue[spread.n_queued++] = t;
  for (int next = 0; next < spread.n_queued; next++)
    {
      int t = queue[next];
      const SlSnapshotTask *task = &snapshot->tasks[t];
      const SlSnapshotGraph *graph = &snapshot->graphs[task->graph];
      const SlSnapshotPe *pe = &snapshot->pes[task->pe];

      for (int i = 0; whole_graphs && !graph_reached[task->graph] && i < graph->n_tasks; i++)
        hand_on (&spread, t, graph->first_task + i);
      graph_reached[task->graph] = TRUE;
      for (int i = 0; i < task->n_successors; i++)
        hand_on (&spread, t, task->successors[i]);
      for (int *n = &n_reached[task->pe];
           *n < pe->n_tasks && sl_task_can_hold_up (snapshot, t, pe->tasks[pe->n_tasks - 1 - *n]); ++*n)
        hand_on (&spread, t, pe->tasks[pe->n_tasks - 1 - *n]);
      for (int other; (other = take_spinner (spinners, task)) >= 0;)
        hand_on (&spread, t, other);
    }
}

static int
find_root (int *parents, int g)
{
  while (parents[g] != g)
    g = parents[g] = parents[parents[g]];
  return g;
}

/* Joins @g with the graph that used a shared thing before, whose index + 1 is in @user. */
static void
join (int *parents, int g, int *user)
{
  int a = find_root (parents, g), b = *user > 0 ? find_root (parents, *user - 1) : a;

  parents[MAX (a, b)] = MIN (a, b);
  *user = g + 1;
}

/* Each graph's parent is no later in the file than itself. */
static int *
find_parents (const SlSnapshot *snapshot, SlJoin joins)
{
  int *parents = g_new0 (int, snapshot->n_graphs);
  g_autofree int *of_pe = g_new0 (int, snapshot->n_pes + snapshot->n_resources + snapshot->n_clocks + 1);
  int *of_lock = of_pe + snapshot->n_pes, *of_clock = of_lock + snapshot->n_resources;

  for (int g = 0; g < snapshot->n_graphs; g++)
    parents[g] = g;
  for (const SlSnapshotTask *task = snapshot->tasks; task < snapshot->tasks + snapshot->n_tasks; task++)
    {
      const int clocks[] = { snapshot->graphs[task->graph].clock, snapshot->pes[task->pe].clock };

      join (parents, task->graph, &of_pe[task->pe]);
      for (int i = 0; i < task->n_sections; i++)
        if (spin_lock_of (&task->sections[i]) >= 0)
          join (parents, task->graph, &of_lock[task->sections[i].resource]);
      for (int i = 0; (joins & SL_JOIN_CLOCKS) && i < 2; i++)
        if (clocks[i] >= 0)
          join (parents, task->graph, &of_clock[clocks[i]]);
    }
  for (int c = 0; (joins & SL_JOIN_CHAINS) && c < snapshot->n_chains; c++)
    for (int i = 0, user = 0; i < snapshot->chains[c].n_steps; i++)
      join (parents, snapshot->tasks[snapshot->chains[c].steps[i]].graph, &user);
  return parents;
}

SlClustering *
sl_clustering_new (const SlSnapshot *snapshot, SlJoin joins)
{
  SlClustering *self = g_new0 (SlClustering, 1);
  g_autofree int *parents = find_parents (snapshot, joins);

  self->of_graph = g_new0 (int, snapshot->n_graphs);
  self->graphs = g_new0 (int, snapshot->n_graphs);
  self->first = g_new0 (int, snapshot->n_graphs + 2);
  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      self->of_graph[g] = parents[g] == g ? self->n_clusters++ : self->of_graph[parents[g]];
      self->first[self->of_graph[g] + 2]++;
    }
  for (int c = 0; c < self->n_clusters; c++)
    self->first[c + 2] += self->first[c + 1];
  for (int g = 0; g < snapshot->n_graphs; g++)
    self->graphs[self->first[self->of_graph[g] + 1]++] = g;
  return self;
}

void
sl_clustering_free (SlClustering *self)
{
  g_free (self->of_graph);
  g_free (self->first);
  g_free (self->graphs);
  g_free (self);
}
