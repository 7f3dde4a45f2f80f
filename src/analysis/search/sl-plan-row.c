/* The sections, segments and delays of one instance. */
#include "analysis/search/sl-plan.h"

/* Puts the regions from @first up to @end in order, and moves or shortens them until they neither
 * overlap nor pass the end of the job. */
static int
pack (const SlPlacement *placements, const SlCriticalRegion *regions, int first, int end, SlTime execution,
      SlExcerpt *excerpts)
{
  SlTime spare = execution, cursor = 0;
  int n = 0, kept = 0;

  /* Until the last loop, an excerpt's end is its length. */
  for (int r = first; r < end; r++)
    if (placements[r].length > 0)
      {
        int i = n++;

        for (; i > 0 && excerpts[i - 1].at > placements[r].at; i--)
          excerpts[i] = excerpts[i - 1];
        excerpts[i] = (SlExcerpt){ placements[r].at, placements[r].length, &regions[r] };
      }
  for (; kept < n && spare > 0; kept++)
    {
      excerpts[kept].end = MIN (excerpts[kept].end, spare);
      spare -= excerpts[kept].end;
    }
  for (int i = 0; i < kept; i++)
    {
      SlTime gap = CLAMP (excerpts[i].at - cursor, 0, spare);

      spare -= gap;
      excerpts[i].at = cursor + gap;
      cursor = excerpts[i].end += excerpts[i].at;
    }
  return kept;
}

int
sl_row_lay_out (const SlPlanRow *row, const SlSubsystemTask *task, SlTime execution, SlExcerpt *excerpts,
                int *n_sections)
{
  const SlPlacement *placements = sl_row_placements (row, task);
  int sections = pack (placements, task->regions, 0, task->n_sections, execution, excerpts), n = sections;
  int end = n + pack (placements, task->regions, task->n_sections, task->n_regions, execution, excerpts + n);

  /* A segment gives way to a section that it would cut. */
  for (int i = sections; i < end; i++)
    {
      SlExcerpt segment = excerpts[i];

      for (const SlExcerpt *section = excerpts; section < excerpts + sections; section++)
        {
          if (section->at < segment.at && segment.at < section->end)
            segment.at = section->end;
          if (section->at < segment.end && segment.end < section->end)
            segment.end = section->at;
        }
      if (segment.at < segment.end)
        excerpts[n++] = segment;
    }
  *n_sections = sections;
  return n;
}

gboolean
sl_row_drop_regions (SlPlanRow *row, const SlSubsystemTask *task)
{
  gboolean changed = FALSE;

  for (int r = 0; r < task->n_regions; r++)
    {
      changed |= sl_row_placements (row, task)[r].length > 0;
      sl_row_placements (row, task)[r].length = 0;
    }
  return changed;
}

gboolean
sl_row_set_delays (SlPlanRow *row, const SlSubsystemTask *task, gboolean longest)
{
  gboolean changed = FALSE;

  for (int e = 0; task->delays && e < task->n_successors; e++)
    {
      SlTime time = longest ? task->delays[e].most : task->delays[e].least;

      changed |= row->execution[task->delays[e].column] != time;
      row->execution[task->delays[e].column] = time;
    }
  return changed;
}
