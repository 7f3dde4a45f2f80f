/* Turns sections, segments and limited preemption into holds, and adds spinning to the WCETs. See "Costs" and
 * "Holds" in docs/analysis-controllers.md. */
#include "analysis/hpa/prepare/sl-cluster.h"

/* The longest section on one spin lock that one PE has. */
typedef struct
{
  int pe, origin;
  SlTime length;
} Contender;

typedef struct
{
  SlCluster *cluster;
  const SlSnapshot *snapshot;
  GHashTable *contenders; /* for each spin lock, an array of them */
  GHashTable *numbers;    /* for each resource with inheritance, its number on its PE, from 1 */
} Locks;

static void
add_contender (Locks *locks, const SlClusterTask *task, const SlSnapshotSection *section)
{
  GArray *contenders = g_hash_table_lookup (locks->contenders, GINT_TO_POINTER (section->resource));
  Contender contender = { task->pe, task->origin, section->length / locks->cluster->scale };
  guint i = 0;

  if (!contenders)
    {
      contenders = g_array_new (FALSE, FALSE, sizeof (Contender));
      g_hash_table_insert (locks->contenders, GINT_TO_POINTER (section->resource), contenders);
    }
  while (i < contenders->len && g_array_index (contenders, Contender, i).pe != task->pe)
    i++;
  if (i == contenders->len)
    g_array_append_val (contenders, contender);
  else if (contender.length > g_array_index (contenders, Contender, i).length)
    g_array_index (contenders, Contender, i) = contender;
}

/* Lists what the section's requests can wait for, and returns the wait of one. */
static SlTime
add_spins (const Locks *locks, const SlClusterTask *task, const SlSnapshotSection *section, GArray *spins)
{
  const GArray *contenders = g_hash_table_lookup (locks->contenders, GINT_TO_POINTER (section->resource));
  SlTime wait = 0;

  for (guint i = 0; i < contenders->len; i++)
    {
      const Contender *contender = &g_array_index (contenders, Contender, i);
      SlSpin spin = { contender->origin, locks->snapshot->resources[section->resource].id, section->count,
                      sl_time_multiply (section->count, contender->length) };

      if (contender->pe == task->pe)
        continue;
      g_array_append_val (spins, spin);
      wait = sl_time_add (wait, contender->length);
    }
  return wait;
}

static int
number_resource (Locks *locks, SlClusterPe *pe, int resource)
{
  if (!g_hash_table_contains (locks->numbers, GINT_TO_POINTER (resource)))
    g_hash_table_insert (locks->numbers, GINT_TO_POINTER (resource), GINT_TO_POINTER (++pe->n_resources));
  pe->inherits = pe->timed = TRUE;
  return GPOINTER_TO_INT (g_hash_table_lookup (locks->numbers, GINT_TO_POINTER (resource))) - 1;
}

/* The PE's highest level is 0, and a job that is raised to it wins against all. */
static int
convert_level (const SlClusterTask *task, const SlSnapshotTask *source, int level)
{
  return level == SL_LEVEL_TOP ? 0 : level - source->level + task->level;
}

static SlHold
read_section (Locks *locks, SlClusterTask *task, const SlSnapshotTask *source,
              const SlSnapshotSection *section, GArray *spins)
{
  SlClusterPe *pe = &locks->cluster->pes[task->pe];
  SlHold hold = { convert_level (task, source, section->ceiling), -1, section->length / locks->cluster->scale,
                  section->resource < 0 ? 0 : locks->snapshot->resources[section->resource].id };

  switch (section->protocol)
    {
    case SL_PROTOCOL_SPIN:
      hold.length = sl_time_add (hold.length, add_spins (locks, task, section, spins));
      break;
    case SL_PROTOCOL_INHERITANCE:
      hold.inherited = pe->preemptive ? number_resource (locks, pe, section->resource) : -1;
      break;
    case SL_PROTOCOL_CEILING:
      break;
    }
  return hold;
}

static void
read_task (Locks *locks, SlClusterTask *task, const SlSnapshotTask *source)
{
  SlCluster *cluster = locks->cluster;
  SlHold *holds = sl_cluster_allocate (cluster, source->n_sections + 1, sizeof (SlHold));
  GArray *spins = g_array_new (FALSE, FALSE, sizeof (SlSpin));
  SlTime spinning = 0;

  task->holds = holds;
  for (int i = 0; i < source->n_sections; i++)
    holds[task->n_holds++] = read_section (locks, task, source, &source->sections[i], spins);
  task->n_spins = (int) spins->len;
  for (int i = 0; i < task->n_spins; i++)
    spinning = sl_time_add (spinning, g_array_index (spins, SlSpin, i).time);
  task->wcet = sl_time_add (task->wcet, spinning);
  task->spins = (SlSpin *) g_array_free (spins, FALSE);
  g_ptr_array_add (cluster->memory, (gpointer) task->spins);

  switch (source->preemption)
    {
    case SL_PREEMPTION_NONE:
      if (source->threshold < source->level)
        break; /* an interrupt, which is not raised */
      task->threshold = convert_level (task, source, source->threshold);
      holds[task->n_holds++] = (SlHold){ task->threshold, -1, task->wcet, 0 };
      cluster->pes[task->pe].timed |= cluster->pes[task->pe].preemptive;
      break;
    case SL_PREEMPTION_COOPERATIVE:
      holds[task->n_holds++] =
          (SlHold){ convert_level (task, source, source->segment_ceiling), -1,
                    MIN (task->wcet, sl_time_add (source->segment / cluster->scale, spinning)), 0 };
      break;
    case SL_PREEMPTION_FULL:
      break;
    }
}

void
sl_cluster_read_locks (SlCluster *cluster, const SlSnapshot *snapshot, const int *sources)
{
  g_autoptr (GHashTable) contenders =
      g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_array_unref);
  g_autoptr (GHashTable) numbers = g_hash_table_new (NULL, NULL);
  Locks locks = { cluster, snapshot, contenders, numbers };

  for (SlClusterTask *task = cluster->tasks; task < cluster->tasks + cluster->n_tasks; task++)
    if (task->kind == SL_TASK_REAL)
      {
        const SlSnapshotTask *source = &snapshot->tasks[sources[task->origin]];

        for (int i = 0; i < source->n_sections; i++)
          if (source->sections[i].protocol == SL_PROTOCOL_SPIN)
            add_contender (&locks, task, &source->sections[i]);
      }
  for (SlClusterTask *task = cluster->tasks; task < cluster->tasks + cluster->n_tasks; task++)
    if (task->kind == SL_TASK_REAL)
      {
        const SlSnapshotTask *source = &snapshot->tasks[sources[task->origin]];

        if (source->n_sections > 0 || source->preemption != SL_PREEMPTION_FULL)
          read_task (&locks, task, source);
      }
}

const SlHold *
sl_cluster_find_hold (const SlCluster *cluster, int task, int level, int below)
{
  const SlClusterTask *holder = &cluster->tasks[task];
  const SlHold *longest = NULL;

  for (int i = 0; i < holder->n_holds; i++)
    {
      const SlHold *hold = &holder->holds[i];

      if (hold->level >= level && hold->level < below && (!longest || hold->length > longest->length))
        longest = hold;
    }
  return longest;
}
