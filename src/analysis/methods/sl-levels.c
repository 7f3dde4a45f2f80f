#include "analysis/methods/sl-levels.h"

/* For each resource, a hash table from a PE to its longest SlSnapshotSection on it. */
static GPtrArray *
find_longest_sections (const SlSnapshot *snapshot)
{
  GPtrArray *tables = g_ptr_array_new_with_free_func ((GDestroyNotify) g_hash_table_unref);

  for (int r = 0; r < snapshot->n_resources; r++)
    g_ptr_array_add (tables, g_hash_table_new (NULL, NULL));
  for (const SlSnapshotTask *task = snapshot->tasks; task < snapshot->tasks + snapshot->n_tasks; task++)
    for (int i = 0; i < task->n_sections; i++)
      if (task->sections[i].protocol == SL_PROTOCOL_SPIN)
        {
          SlSnapshotSection *section = &task->sections[i];
          GHashTable *table = tables->pdata[section->resource];
          const SlSnapshotSection *longest = g_hash_table_lookup (table, GINT_TO_POINTER (task->pe));

          if (!longest || section->length > longest->length)
            g_hash_table_insert (table, GINT_TO_POINTER (task->pe), section);
        }
  return tables;
}

/* Nothing preempts a job that spins, so each other PE has at most one request ahead of it. */
static SlTime
spin_for (const GPtrArray *longest, int pe, const SlSnapshotSection *section)
{
  GHashTableIter iter;
  gpointer other, held;
  SlTime wait = 0;

  if (section->protocol != SL_PROTOCOL_SPIN)
    return 0;
  g_hash_table_iter_init (&iter, longest->pdata[section->resource]);
  while (g_hash_table_iter_next (&iter, &other, &held))
    if (GPOINTER_TO_INT (other) != pe)
      wait = sl_time_add (wait, ((SlSnapshotSection *) held)->length);
  return wait;
}

/* A time for which a job may run at a raised level, without a dispatch at its own. */
typedef struct
{
  int task, ceiling;
  SlTime length;
} Hold;

typedef struct
{
  const SlSnapshot *snapshot;
  SlLevel *levels;
  GPtrArray *longest;
  GArray *holds;     /* Hold, task by task, of those that were passed on the way up a PE */
  gboolean inherits; /* one of them is under inheritance */
} Climb;

static void
add_hold (Climb *climb, int t, int ceiling, SlTime length)
{
  if (ceiling != SL_LEVEL_NONE)
    g_array_append_vals (climb->holds, &(Hold){ t, ceiling, MIN (length, climb->levels[t].cost) }, 1);
}

static void
add_holds (Climb *climb, int t)
{
  const SlSnapshotTask *task = &climb->snapshot->tasks[t];
  SlTime cost = climb->levels[t].cost;

  add_hold (climb, t, task->threshold, cost);
  add_hold (climb, t, task->segment_ceiling,
            sl_time_add (task->segment, sl_time_add (cost, -sl_snapshot_cost (climb->snapshot, t))));
  for (int i = 0; i < task->n_sections; i++)
    {
      const SlSnapshotSection *section = &task->sections[i];

      add_hold (climb, t, section->ceiling,
                sl_time_add (section->length, spin_for (climb->longest, task->pe, section)));
      climb->inherits |= section->protocol == SL_PROTOCOL_INHERITANCE;
    }
}

/* One job is raised when a window opens. Under inheritance, each that holds a lock may be raised later. */
static SlTime
find_blocking (const Climb *climb, int level, int except)
{
  SlTime longest = 0, sum = 0, of_task = 0;

  for (guint i = 0; i < climb->holds->len; i++)
    {
      const Hold *hold = &g_array_index (climb->holds, Hold, i);

      if (hold->ceiling >= level && hold->task != except)
        of_task = MAX (of_task, hold->length);
      if (i + 1 == climb->holds->len || hold[1].task != hold->task)
        {
          longest = MAX (longest, of_task);
          sum = sl_time_add (sum, of_task);
          of_task = 0;
        }
    }
  return climb->inherits ? sum : longest;
}

static void
find_costs (Climb *climb, int p)
{
  const SlSnapshot *snapshot = climb->snapshot;
  const SlSnapshotPe *pe = &snapshot->pes[p];
  g_autofree SlLoadTerm *terms = g_new (SlLoadTerm, pe->n_tasks + 1);
  g_autofree SlFill *fills = g_new0 (SlFill, pe->n_tasks + 1);

  terms[0] = sl_pe_closed_term (snapshot, p);
  for (int i = 0; i < pe->n_tasks; i++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[pe->tasks[i]];

      terms[i + 1] = sl_task_load_term (snapshot, pe->tasks[i]);
      for (int s = 0; s < task->n_sections; s++)
        terms[i + 1].work = sl_time_add (
            terms[i + 1].work,
            sl_time_multiply (task->sections[s].count, spin_for (climb->longest, p, &task->sections[s])));
    }
  sl_terms_fill_each (terms, pe->n_tasks + 1, fills);
  for (int i = 0; i < pe->n_tasks; i++)
    climb->levels[pe->tasks[i]] = (SlLevel){ .rank = i, .fill = fills[i + 1], .cost = terms[i + 1].work };
}

static void
climb_pe (Climb *climb, int p)
{
  const SlSnapshotTask *tasks = climb->snapshot->tasks;
  const SlSnapshotPe *pe = &climb->snapshot->pes[p];
  gboolean preempts = sl_policy_preempts (pe->policy);
  SlTime longest = 0;

  g_array_set_size (climb->holds, 0);
  climb->inherits = FALSE;
  find_costs (climb, p);
  for (int end = pe->n_tasks, first = end; end > 0; end = first)
    {
      int level = tasks[pe->tasks[end - 1]].level;
      SlTime blocking = preempts ? find_blocking (climb, level, -1) : longest;
      SlFill fill = climb->levels[pe->tasks[end - 1]].fill;

      while (first > 0 && tasks[pe->tasks[first - 1]].level == level)
        add_holds (climb, pe->tasks[--first]);
      for (int i = first; i < end; i++)
        {
          SlLevel *own = &climb->levels[pe->tasks[i]];

          own->n_tasks = end;
          own->fill = fill;
          own->blocking = sl_time_add (blocking, tasks[pe->tasks[i]].blocking);
          own->peer_blocking = level == SL_LEVEL_EDF ? find_blocking (climb, level, pe->tasks[i]) : 0;
          longest = MAX (longest, own->cost);
        }
    }
}

SlLevel *
sl_levels_new (const SlSnapshot *snapshot)
{
  g_autoptr (GPtrArray) longest = find_longest_sections (snapshot);
  g_autoptr (GArray) holds = g_array_new (FALSE, FALSE, sizeof (Hold));
  Climb climb = { snapshot, g_new0 (SlLevel, snapshot->n_tasks), longest, holds };

  for (int p = 0; p < snapshot->n_pes; p++)
    climb_pe (&climb, p);
  return climb.levels;
}

void
sl_bounds_release (const SlSnapshot *snapshot, int t, SlTaskResult *bounds)
{
  const SlSnapshotTask *task = &snapshot->tasks[t];
  SlRange release = { 0, task->n_predecessors == 0 ? snapshot->graphs[task->graph].jitter : 0 };

  for (int i = 0; i < task->n_predecessors; i++)
    {
      const SlRange *finish = &bounds[task->predecessors[i]].finish;

      release.earliest = MAX (release.earliest, sl_time_add (finish->earliest, task->delays[i].min_delay));
      release.latest = MAX (release.latest, sl_time_add (finish->latest, task->delays[i].max_delay));
    }
  bounds[t].release = release;
}

void
sl_bounds_start (const SlSnapshot *snapshot, int g, SlTaskResult *bounds)
{
  const SlSnapshotGraph *graph = &snapshot->graphs[g];

  for (int i = 0; i < graph->n_tasks; i++)
    {
      int t = graph->order[i];

      sl_bounds_release (snapshot, t, bounds);
      bounds[t].start = bounds[t].release;
      bounds[t].finish.earliest = sl_time_add (bounds[t].release.earliest, snapshot->tasks[t].bcet);
      bounds[t].finish.latest = sl_time_add (bounds[t].release.latest, sl_snapshot_cost (snapshot, t));
    }
}
