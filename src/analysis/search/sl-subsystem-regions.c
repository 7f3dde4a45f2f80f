/* The regions of a subsystem's tasks, and the columns that they and the delays take in a plan's rows. */
#include "analysis/search/sl-subsystem.h"

/* @locks maps each resource to 1 + its number. */
static SlCriticalRegion
make_section (SlSubsystem *subsystem, const SlSnapshotSection *section, GHashTable *locks)
{
  SlCriticalRegion region = { section->resource, -1, FALSE, section->ceiling, section->length };
  gpointer key = GINT_TO_POINTER (section->resource);

  switch (section->protocol)
    {
    case SL_PROTOCOL_CEILING:
      return region;
    case SL_PROTOCOL_INHERITANCE:
      region.ceiling = SL_LEVEL_NONE;
      break;
    case SL_PROTOCOL_SPIN:
      region.spins = TRUE;
      break;
    }
  if (!g_hash_table_contains (locks, key))
    g_hash_table_insert (locks, key, GINT_TO_POINTER (++subsystem->n_locks));
  region.lock = GPOINTER_TO_INT (g_hash_table_lookup (locks, key)) - 1;
  return region;
}

static void
assign_columns (SlSubsystem *subsystem, SlSubsystemGraph *graph, const SlCriticalRegion **next)
{
  graph->n_columns = graph->n_tasks;
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      SlSubsystemTask *task = &subsystem->tasks[t];

      for (int e = 0; task->delays && e < task->n_successors; e++)
        subsystem->delays[task->delays - subsystem->delays + e].column = graph->n_columns++;
      task->regions = *next;
      task->first_column = graph->n_columns;
      *next += task->n_regions;
      graph->n_columns += 2 * task->n_regions;
    }
}

void
sl_subsystem_make_regions (SlSubsystem *subsystem, int sections, int segments)
{
  g_autoptr (GHashTable) locks = g_hash_table_new (NULL, NULL);
  GArray *regions = g_array_sized_new (FALSE, FALSE, sizeof (SlCriticalRegion), 1);
  const SlCriticalRegion *next;

  subsystem->n_locks = 0;
  subsystem->all_regions = TRUE;
  for (SlSubsystemTask *task = subsystem->tasks; task < subsystem->tasks + subsystem->n_tasks; task++)
    {
      const SlSnapshotTask *from = &subsystem->snapshot->tasks[task->index];
      SlCriticalRegion segment = { -1, -1, FALSE, from->segment_ceiling, MIN (from->segment, task->wcet) };
      guint first = regions->len;

      for (const SlSnapshotSection *section = from->sections;
           section && section < from->sections + from->n_sections; section++)
        {
          SlCriticalRegion region = make_section (subsystem, section, locks);

          for (gint64 n = MIN (section->count, sections); n > 0 && region.length > 0; n--)
            g_array_append_val (regions, region);
          subsystem->all_regions &= section->count <= sections;
        }
      task->n_sections = (int) (regions->len - first);
      for (int n = segments; n > 0 && segment.ceiling != SL_LEVEL_NONE && segment.length > 0; n--)
        g_array_append_val (regions, segment);
      task->n_regions = (int) (regions->len - first);
    }
  g_free (subsystem->regions);
  subsystem->n_regions = (int) regions->len;
  next = subsystem->regions = (SlCriticalRegion *) (void *) g_array_free (regions, FALSE);
  for (int g = 0; g < subsystem->n_graphs; g++)
    assign_columns (subsystem, &subsystem->graphs[g], &next);
}
