#include "analysis/hpa/rules/sl-parts.h"

void
sl_parts_add (GArray *parts, SlPartKind kind, int task, int rival, gint64 count, SlTime time)
{
  gboolean has_rival = kind == SL_PART_PREEMPTION || kind == SL_PART_BLOCKING;
  SlPart part = { kind, task, has_rival ? rival : -1, count, time };

  if (parts && time > 0)
    g_array_append_val (parts, part);
}

void
sl_parts_add_hold (GArray *parts, int task, int blocker, SlId resource, SlTime time)
{
  SlPart part = { SL_PART_BLOCKING, task, blocker, 1, time, resource };

  if (parts && time > 0)
    g_array_append_val (parts, part);
}

void
sl_parts_add_blocking (const SlPremises *premises, GArray *parts, int task, int blocker, int below,
                       SlTime time)
{
  const SlHold *hold = NULL;

  if (parts && time > 0 && sl_premises_pe (premises, task)->preemptive)
    hold = sl_cluster_find_hold (premises->cluster, blocker, premises->tasks[task].level, below);
  sl_parts_add_hold (parts, task, blocker, hold ? hold->resource : 0, time);
}

/* Keeps at most @time of the rivals' parts, or of the others. Returns what is left of it. */
static SlTime
keep_parts (const SlPremises *premises, GArray *parts, guint first, gboolean rivals, SlTime time)
{
  for (guint i = first; i < parts->len; i++)
    {
      SlPart *part = &g_array_index (parts, SlPart, i);

      if (rivals != (part->rival >= 0 &&
                     &premises->cluster->graphs[premises->tasks[part->rival].graph] != premises->graph))
        continue;
      if (part->time > time && part->rival >= 0)
        part->count = sl_count_before (time, premises->tasks[part->rival].wcet);
      part->time = MIN (part->time, time);
      time -= part->time;
    }
  return time;
}

SlTime
sl_parts_trim (const SlPremises *premises, GArray *parts, guint first, SlTime time)
{
  g_assert (time >= 0);
  return keep_parts (premises, parts, first, FALSE, keep_parts (premises, parts, first, TRUE, time));
}

void
sl_parts_pad (GArray *parts, int task, SlTime time)
{
  sl_parts_add (parts, SL_PART_BACKLOG, task, -1, 0, time);
}
