#include "sl-rescale.h"

#include <string.h>

static void
scale_range (SlRange *range, SlTime scale)
{
  range->earliest = sl_time_multiply (range->earliest, scale);
  range->latest = sl_time_multiply (range->latest, scale);
}

static SlExplanation *
scale_explanation (const SlExplanation *from, SlTime scale)
{
  SlExplanation *explanation = sl_explanation_new ();

  g_array_append_vals (explanation->parts, from->parts->data, from->parts->len);
  for (guint i = 0; i < from->parts->len; i++)
    g_array_index (explanation->parts, SlPart, i).time =
        sl_time_multiply (g_array_index (from->parts, SlPart, i).time, scale);
  return explanation;
}

static void
stretch (SlTime *time, SlTime scale)
{
  if (*time != SL_TIME_NONE)
    *time = sl_time_multiply (*time, scale);
}

/* A section whose ceiling is the highest level up to which every task states at least its length. Under
 * ceilings, only one such section can block in a busy period. */
static SlSnapshotSection
find_hidden_section (const SlSnapshot *snapshot, const SlSnapshotTask *task)
{
  const SlSnapshotPe *pe = &snapshot->pes[task->pe];
  SlSnapshotSection section = { -1, 0, 2, SL_PROTOCOL_CEILING, SL_LEVEL_NONE };
  SlTime length = task->wcet;

  for (int i = pe->n_tasks - 1; i >= 0 && length > 0; i--)
    {
      const SlSnapshotTask *above = &snapshot->tasks[pe->tasks[i]];

      /* Under EDF, a raised job also goes ahead of the others of its own level. */
      if (above == task || above->level < task->level ||
          (above->level == task->level && task->level != SL_LEVEL_EDF))
        continue;
      length = MIN (length, above->blocking);
      if (length > 0 && (i == 0 || snapshot->tasks[pe->tasks[i - 1]].level > above->level))
        {
          section.length = length;
          section.ceiling = above->level;
        }
    }
  return section;
}

static void
scale_task (SlSnapshot *snapshot, const SlSnapshot *original, int t, SlTime scale, GPtrArray *arrays)
{
  SlSnapshotTask *task = &snapshot->tasks[t];
  SlSnapshotSection hidden = find_hidden_section (original, &original->tasks[t]);
  SlSnapshotSection *sections = g_new (SlSnapshotSection, task->n_sections + 1);
  SlEdgeDelay *delays = g_new (SlEdgeDelay, task->n_predecessors + 1);
  SlTime *times[] = {
    &task->bcet, &task->wcet, &task->deadline, &task->segment, &task->blocking, &task->pace
  };

  for (gsize i = 0; i < G_N_ELEMENTS (times); i++)
    stretch (times[i], scale);
  memcpy (sections, task->sections, task->n_sections * sizeof *sections);
  if (hidden.length > 0)
    sections[task->n_sections++] = hidden;
  for (int i = 0; i < task->n_sections; i++)
    stretch (&sections[i].length, scale);
  for (int i = 0; i < task->n_predecessors; i++)
    delays[i] = (SlEdgeDelay){ task->delays[i].min_delay * scale, task->delays[i].max_delay * scale };
  task->sections = sections;
  task->delays = delays;
  g_ptr_array_add (arrays, sections);
  g_ptr_array_add (arrays, delays);
}

static SlSnapshot *
scale_snapshot (const SlSnapshot *original, SlTime scale, GPtrArray *arrays)
{
  SlSnapshot *snapshot = sl_snapshot_copy (original);

  for (int p = 0; p < snapshot->n_pes; p++)
    {
      SlSnapshotPe *pe = &snapshot->pes[p];

      stretch (&pe->switch_time, scale);
      stretch (&pe->cycle, scale);
      for (int i = 0; i < pe->n_slots; i++)
        pe->slots[i] = (SlSlot){ pe->slots[i].start * scale, pe->slots[i].length * scale };
    }
  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      SlSnapshotGraph *graph = &snapshot->graphs[g];
      SlTime *times[] = { &graph->period, &graph->jitter, &graph->deadline, &graph->offset, &graph->max_gap };

      for (gsize i = 0; i < G_N_ELEMENTS (times); i++)
        stretch (times[i], scale);
    }
  for (int t = 0; t < snapshot->n_tasks; t++)
    scale_task (snapshot, original, t, scale, arrays);
  return snapshot;
}

SlRescaled
sl_rescale (const SlResult *bounds, SlTime scale)
{
  GPtrArray *arrays = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (SlSnapshot) snapshot = scale_snapshot (bounds->snapshot, scale, arrays);
  SlResult *result = sl_result_new (snapshot, bounds->method);

  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      result->graphs[g].wcrt = sl_time_multiply (bounds->graphs[g].wcrt, scale);
      if (bounds->graphs[g].explanation)
        result->graphs[g].explanation = scale_explanation (bounds->graphs[g].explanation, scale);
    }
  for (int t = 0; t < snapshot->n_tasks; t++)
    {
      result->tasks[t] = bounds->tasks[t];
      scale_range (&result->tasks[t].release, scale);
      scale_range (&result->tasks[t].start, scale);
      scale_range (&result->tasks[t].finish, scale);
    }
  for (int c = 0; c < snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES; l++)
      {
        result->chains[c].latencies[l].bound = sl_time_multiply (bounds->chains[c].latencies[l].bound, scale);
        result->chains[c].latencies[l].best = sl_time_multiply (bounds->chains[c].latencies[l].best, scale);
      }
  return (SlRescaled){ result, arrays };
}

void
sl_rescaled_clear (SlRescaled *rescaled)
{
  g_clear_pointer (&rescaled->result, sl_result_unref);
  g_clear_pointer (&rescaled->arrays, g_ptr_array_unref);
}
