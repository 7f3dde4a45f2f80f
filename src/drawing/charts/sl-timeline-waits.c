/* What keeps a job of a real schedule from running, and the job in words. */
#include "drawing/charts/sl-timeline.h"

#include <glib/gi18n.h>

#include "drawing/charts/sl-chart.h"

#define MAX_LOCKS 6

/* The place in pe_slices of the PE's first slice that ends after @time. */
static int
find_slice_after (const SlTimeline *timeline, int pe, SlTime time)
{
  int low = timeline->pe_start[pe];
  int high = timeline->pe_start[pe + 1];

  while (low < high)
    {
      int middle = low + (high - low) / 2;

      if (timeline->slices[timeline->pe_slices[middle]].to > time)
        high = middle;
      else
        low = middle + 1;
    }
  return low;
}

static SlTime
get_due (const SlTimeline *timeline, int job)
{
  return sl_time_add (sl_timeline_get_activation (timeline, job),
                      sl_snapshot_due (timeline->snapshot, timeline->jobs[job].task));
}

static gboolean
ranks_lower (const SlTimeline *timeline, int rival, int job)
{
  int level = sl_timeline_get_task (timeline, job)->level,
      rival_level = sl_timeline_get_task (timeline, rival)->level;

  if (level == SL_LEVEL_EDF && rival_level == SL_LEVEL_EDF)
    return get_due (timeline, rival) > get_due (timeline, job);
  return rival_level < level;
}

/* The resource that a job holds or spins for at @time, or -1. */
static int
find_resource (const SlTimeline *timeline, int job, SlTime time)
{
  for (int i = timeline->first_interval[job]; i >= 0; i = timeline->next_interval[i])
    if (timeline->intervals[i].resource >= 0 && timeline->intervals[i].from <= time &&
        time < timeline->intervals[i].to)
      return timeline->intervals[i].resource;
  return -1;
}

static void
add_wait (GArray *waits, SlWait wait)
{
  if (wait.from < wait.to)
    g_array_append_val (waits, wait);
}

/* From @since to @until, the job is off its PE. */
static void
add_gap (const SlTimeline *timeline, int job, SlTime since, SlTime until, GArray *waits)
{
  int pe = sl_timeline_get_task (timeline, job)->pe;

  for (int i = find_slice_after (timeline, pe, since); i < timeline->pe_start[pe + 1] && since < until; i++)
    {
      const SlSlice *slice = &timeline->slices[timeline->pe_slices[i]];
      SlWait wait = { CLAMP (slice->from, since, until), MIN (slice->to, until), SL_PART_PREEMPTION,
                      slice->job, -1 };

      if (timeline->jobs[slice->job].task == timeline->jobs[job].task)
        wait.kind = SL_PART_BACKLOG;
      else if (ranks_lower (timeline, slice->job, job))
        {
          wait.kind = SL_PART_BLOCKING;
          wait.resource = find_resource (timeline, slice->job, wait.from);
        }
      /* A PE leaves a job waiting and runs no other only for want of a slot. */
      add_wait (waits, (SlWait){ since, wait.from, SL_PART_SLOT, -1, -1 });
      add_wait (waits, wait);
      since = wait.to;
    }
}

static void
add_spin (const SlTimeline *timeline, const SlInterval *spin, GArray *waits)
{
  SlTime since = spin->from;

  for (int i = 0; i < timeline->n_intervals && since < spin->to; i++)
    {
      const SlInterval *held = &timeline->intervals[i];

      if (held->kind == SL_INTERVAL_SECTION && held->resource == spin->resource && held->from <= since &&
          held->to > since)
        {
          add_wait (waits,
                    (SlWait){ since, MIN (held->to, spin->to), SL_PART_SPIN, held->job, spin->resource });
          since = held->to;
        }
    }
  add_wait (waits, (SlWait){ since, spin->to, SL_PART_SPIN, -1, spin->resource });
}

void
sl_timeline_list_waits (const SlTimeline *timeline, int job, GArray *waits)
{
  SlTime since = timeline->jobs[job].release;

  g_array_set_size (waits, 0);
  for (int i = timeline->first_slice[job]; i >= 0; i = timeline->next_slice[i])
    {
      const SlSlice *slice = &timeline->slices[i];

      add_gap (timeline, job, since, slice->from, waits);
      for (int j = timeline->first_interval[job]; j >= 0; j = timeline->next_interval[j])
        if (timeline->intervals[j].kind == SL_INTERVAL_SPIN && timeline->intervals[j].from >= slice->from &&
            timeline->intervals[j].from < slice->to)
          add_spin (timeline, &timeline->intervals[j], waits);
      since = slice->to;
    }
}

void
sl_schedule_list_waiting (const SlSchedule *schedule, SlTime time, SlId only_graph, GArray *parts)
{
  const SlSnapshot *snapshot = schedule->snapshot;
  g_autoptr (SlTimeline) timeline =
      schedule->jobs->len > 0
          ? sl_timeline_new_for_task (schedule, g_array_index (schedule->jobs, SlJob, 0).task)
          : NULL;
  g_autoptr (GArray) waits = g_array_new (FALSE, FALSE, sizeof (SlWait));

  for (int job = 0; timeline != NULL && job < timeline->n_jobs; job++)
    {
      if (time < timeline->jobs[job].release || time >= timeline->jobs[job].finish ||
          (only_graph != 0 && snapshot->graphs[sl_timeline_get_task (timeline, job)->graph].id != only_graph))
        continue;
      sl_timeline_list_waits (timeline, job, waits);
      for (guint i = 0; i < waits->len; i++)
        {
          const SlWait *wait = &g_array_index (waits, SlWait, i);

          if (wait->from <= time && time < wait->to && wait->rival >= 0 && wait->kind != SL_PART_BACKLOG)
            g_array_append_vals (
                parts,
                &(SlPart){ wait->kind, timeline->jobs[job].task, timeline->jobs[wait->rival].task, 1,
                           wait->to - wait->from,
                           wait->resource >= 0 ? snapshot->resources[wait->resource].id : 0 },
                1);
        }
    }
}

static void
describe_time (GString *text, const SlTimeline *timeline, const char *format, SlTime to, SlTime from)
{
  g_autofree char *time = sl_chart_format_time (sl_axis_difference (to, from), timeline->snapshot->unit);

  sl_chart_append (text, '\n', format, time);
}

char *
sl_timeline_describe_job (const SlTimeline *timeline, int job)
{
  const SlJob *times = &timeline->jobs[job];
  g_autofree char *name = sl_chart_format_task (timeline->snapshot, times->task);
  GString *text = g_string_new (name);
  SlTime execution = 0;
  int preemptions = -1, n_locks = 0;

  for (int i = timeline->first_slice[job]; i >= 0; i = timeline->next_slice[i])
    {
      execution += timeline->slices[i].to - timeline->slices[i].from;
      preemptions++;
    }
  for (int i = timeline->first_interval[job]; i >= 0; i = timeline->next_interval[i])
    if (timeline->intervals[i].kind == SL_INTERVAL_SPIN)
      execution -= timeline->intervals[i].to - timeline->intervals[i].from;
  describe_time (text, timeline, _ ("Released at %s"), times->release, timeline->activation);
  describe_time (text, timeline, _ ("Starts at %s"), times->start, timeline->activation);
  describe_time (text, timeline, _ ("Finishes at %s"), times->finish, timeline->activation);
  describe_time (text, timeline, _ ("Runs for %s"), execution, 0);
  if (times->finish - execution > times->release)
    describe_time (text, timeline, _ ("Waits for %s"), times->finish - execution, times->release);
  for (int i = timeline->first_interval[job]; i >= 0; i = timeline->next_interval[i])
    {
      const SlInterval *interval = &timeline->intervals[i];
      g_autofree char *time = sl_chart_format_time (interval->to - interval->from, timeline->snapshot->unit);

      if (interval->resource >= 0 && interval->kind != SL_INTERVAL_WAIT && n_locks++ < MAX_LOCKS)
        sl_chart_append (
            text, '\n', interval->kind == SL_INTERVAL_SPIN ? _ ("Spins on %s for %s") : _ ("Holds %s for %s"),
            timeline->snapshot->resources[interval->resource].name, time);
    }
  if (preemptions > 0)
    sl_chart_append (text, '\n', ngettext ("Preempted %d time", "Preempted %d times", preemptions),
                     preemptions);
  if (timeline->kinds[job] == SL_JOB_CRITICAL)
    sl_chart_append (text, '\n', "%s",
                     timeline->chain >= 0 ? _ ("Carries the chain’s data") : _ ("On the critical path"));
  return g_string_free (text, FALSE);
}
