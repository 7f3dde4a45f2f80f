/* From the slices of a schedule to bars. A task whose jobs would be a barcode becomes a band in a lane of its
 * own, and no longer cuts up the jobs that it preempts. */
#include "drawing/charts/sl-gantt.h"

/* A task is frequent where the axis spans so many of its periods, and shows so many of its jobs. */
#define FREQUENT_PERIODS 16
#define FREQUENT_JOBS 10
/* More lanes than this say less than the barcode, as on a bus with hundreds of frames. */
#define MAX_BANDS 8
#define N_SHADES 3

void
sl_gantt_find_frequent (SlGantt *gantt)
{
  const SlTimeline *timeline = gantt->timeline;
  const SlSnapshot *snapshot = timeline->snapshot;
  SlTime shortest = sl_axis_difference (gantt->axis.to, gantt->axis.from) / FREQUENT_PERIODS;
  g_autofree int *counts = g_new0 (int, snapshot->n_tasks);
  g_autofree int *n_bands = g_new0 (int, snapshot->n_pes);

  for (int job = 0; job < timeline->n_jobs; job++)
    if (sl_axis_contains (&gantt->axis, timeline->jobs[job].start) && sl_gantt_shows_job (gantt, job))
      counts[timeline->jobs[job].task]++;
  for (int task = 0; task < snapshot->n_tasks; task++)
    {
      gantt->frequent[task] =
          counts[task] >= FREQUENT_JOBS && snapshot->graphs[snapshot->tasks[task].graph].period <= shortest;
      n_bands[snapshot->tasks[task].pe] += gantt->frequent[task];
    }
  for (int task = 0; task < snapshot->n_tasks; task++)
    gantt->frequent[task] &= n_bands[snapshot->tasks[task].pe] <= MAX_BANDS;
}

static SlGanttBar *
get_last (const SlGanttRow *row)
{
  return row->bars->len > 0 ? &g_array_index (row->bars, SlGanttBar, row->bars->len - 1) : NULL;
}

static void
append_bar (const SlGantt *gantt, SlGanttRow *row, int job, SlTime from, SlTime to)
{
  SlGanttBar bar = { job, sl_gantt_get_kind (gantt, job), from, to, .n_jobs = 1, .work = to - from };

  g_array_append_val (row->bars, bar);
}

/* A band breaks where its task rests for more than a few periods. */
static void
add_to_band (const SlGantt *gantt, SlGanttRow *row, const SlSlice *slice)
{
  const SlTimeline *timeline = gantt->timeline;
  SlTime period = timeline->snapshot->graphs[sl_timeline_get_task (timeline, slice->job)->graph].period;
  SlJobKind kind = sl_gantt_get_kind (gantt, slice->job);
  SlGanttBar *band = get_last (row);

  if (band == NULL || kind >= SL_JOB_OWN || band->kind >= SL_JOB_OWN || (slice->from - band->to) / 3 > period)
    {
      append_bar (gantt, row, slice->job, slice->from, slice->to);
      return;
    }
  band->to = slice->to;
  band->work += slice->to - slice->from;
  band->n_jobs += &timeline->slices[timeline->first_slice[slice->job]] == slice;
  band->kind = MAX (band->kind, kind);
}

static void
list_bars_of_pe (const SlGantt *gantt, int pe)
{
  const SlTimeline *timeline = gantt->timeline;
  int running = -1; /* the last job that is not frequent */
  SlTime until = 0; /* up to which nothing but that and frequent ones have run */

  for (int i = timeline->pe_start[pe]; i < timeline->pe_start[pe + 1]; i++)
    {
      const SlSlice *slice = &timeline->slices[timeline->pe_slices[i]];
      SlGanttRow *row = sl_gantt_find_row (gantt, slice->job);
      SlGanttBar *last = get_last (row);

      if (slice->to < gantt->axis.from || slice->from > gantt->axis.to ||
          !sl_gantt_shows_job (gantt, slice->job))
        continue;
      if (gantt->frequent[timeline->jobs[slice->job].task])
        {
          add_to_band (gantt, row, slice);
          until = slice->from == until ? slice->to : until;
          continue;
        }
      if (last != NULL && running == slice->job && until == slice->from)
        last->to = slice->to;
      else
        append_bar (gantt, row, slice->job, slice->from, slice->to);
      running = slice->job;
      until = slice->to;
    }
}

static void
list_bars_of_resource (const SlGantt *gantt, SlGanttRow *row)
{
  for (int i = 0; i < gantt->timeline->n_intervals; i++)
    {
      const SlInterval *held = &gantt->timeline->intervals[i];

      if (held->kind == SL_INTERVAL_SECTION && held->resource == row->resource &&
          sl_gantt_shows_job (gantt, held->job))
        append_bar (gantt, row, held->job, held->from, held->to);
    }
}

/* A job that has let go of its lock is like any other. */
static gboolean
blocks_meanwhile (const SlTimeline *timeline, const SlGanttBar *bar)
{
  for (guint i = 0; i < timeline->blockings->len; i++)
    {
      const SlWait *wait = &g_array_index (timeline->blockings, SlWait, i);

      if (wait->from < bar->to && bar->from < wait->to &&
          timeline->jobs[wait->rival].task == timeline->jobs[bar->job].task)
        return TRUE;
    }
  return FALSE;
}

/* Of the bars that share a pixel, the most important stands for all. */
static void
measure_bars (const SlGantt *gantt, SlGanttRow *row)
{
  SlGanttBar *bars = (SlGanttBar *) row->bars->data;
  guint n_kept = 0, n_shaded = 0;

  for (guint i = 0; i < row->bars->len; i++)
    {
      const SlGanttBar *last = n_kept > 0 ? &bars[n_kept - 1] : NULL;
      SlGanttBar bar = bars[i];
      guint8 *shade = &gantt->shades[gantt->timeline->jobs[bar.job].task];
      SlRect rect;

      if (bar.kind == SL_JOB_BLOCKS && !blocks_meanwhile (gantt->timeline, &bar))
        bar.kind = SL_JOB_OTHER;
      if (!sl_axis_span (&gantt->axis, bar.from, bar.to, SL_GANTT_LEAST_BAR, &rect) ||
          (last != NULL && rect.x + rect.width < last->x + last->width + 1 && bar.from < bar.to &&
           bar.kind <= last->kind && bar.kind < SL_JOB_OWN))
        continue;
      bar.x = rect.x;
      bar.width = rect.width;
      if (bar.kind == SL_JOB_DELAYS && *shade == 0)
        *shade = 1 + n_shaded++ % N_SHADES;
      bars[n_kept++] = bar;
    }
  g_array_set_size (row->bars, n_kept);
}

void
sl_gantt_list_bars (SlGantt *gantt)
{
  for (guint i = 0; i < gantt->rows->len; i++)
    {
      SlGanttRow *row = sl_gantt_get_row (gantt, i);

      if (row->resource >= 0)
        list_bars_of_resource (gantt, row);
      else if (row->task < 0)
        list_bars_of_pe (gantt, row->pe);
      measure_bars (gantt, row);
    }
}
