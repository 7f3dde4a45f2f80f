#include "drawing/charts/sl-timeline.h"

#include <glib/gi18n.h>

#include "drawing/charts/sl-axis.h"
#include "drawing/charts/sl-chart.h"

#define FEW_LANES 6

static const SlSnapshotTask *
task_of (const SlTimeline *timeline, int job)
{
  return &timeline->snapshot->tasks[timeline->jobs[job].task];
}

static void
index_slices (SlTimeline *timeline)
{
  int n_pes = timeline->snapshot->n_pes;

  timeline->first_slice = g_new (int, timeline->n_jobs);
  timeline->next_slice = g_new (int, timeline->n_slices);
  timeline->pe_start = g_new0 (int, n_pes + 1);
  timeline->pe_slices = g_new (int, timeline->n_slices);
  for (int job = 0; job < timeline->n_jobs; job++)
    timeline->first_slice[job] = -1;

  /* A counting sort: each PE's entry first marks its end, and falls to its start as it is filled. */
  for (int i = 0; i < timeline->n_slices; i++)
    timeline->pe_start[task_of (timeline, timeline->slices[i].job)->pe]++;
  for (int pe = 1; pe <= n_pes; pe++)
    timeline->pe_start[pe] += timeline->pe_start[pe - 1];
  for (int i = timeline->n_slices - 1; i >= 0; i--)
    {
      int job = timeline->slices[i].job;

      timeline->pe_slices[--timeline->pe_start[task_of (timeline, job)->pe]] = i;
      timeline->next_slice[i] = timeline->first_slice[job];
      timeline->first_slice[job] = i;
    }
}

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

static gboolean
is_blocking (const SlTimeline *timeline, int rival, int job)
{
  const SlSnapshotTask *task = task_of (timeline, job);

  return !sl_policy_preempts (timeline->snapshot->pes[task->pe].policy) &&
         task_of (timeline, rival)->priority < task->priority;
}

static void
mark_rivals (SlTimeline *timeline, int job)
{
  int pe = task_of (timeline, job)->pe;

  for (int i = find_slice_after (timeline, pe, timeline->jobs[job].release); i < timeline->pe_start[pe + 1];
       i++)
    {
      const SlSlice *slice = &timeline->slices[timeline->pe_slices[i]];

      if (slice->from >= timeline->jobs[job].finish)
        break;
      if (timeline->kinds[slice->job] == SL_JOB_OTHER && slice->from < slice->to)
        timeline->kinds[slice->job] =
            is_blocking (timeline, slice->job, job) ? SL_JOB_BLOCKS : SL_JOB_PREEMPTS;
    }
}

SlTimeline *
sl_timeline_new (const SlSchedule *schedule, int graph)
{
  int worst = sl_schedule_worst_job (schedule, graph);
  const SlSnapshotGraph *own = &schedule->snapshot->graphs[graph];
  SlTimeline *timeline;

  if (worst < 0)
    return NULL;
  timeline = g_new0 (SlTimeline, 1);
  timeline->schedule = sl_schedule_ref (schedule);
  timeline->snapshot = schedule->snapshot;
  timeline->jobs = &g_array_index (schedule->jobs, SlJob, 0);
  timeline->n_jobs = (int) schedule->jobs->len;
  timeline->slices = &g_array_index (schedule->slices, SlSlice, 0);
  timeline->n_slices = (int) schedule->slices->len;
  timeline->graph = graph;
  timeline->first_own = worst - (timeline->jobs[worst].task - own->first_task);
  timeline->activation = sl_timeline_get_activation (timeline, worst);
  timeline->finish = timeline->jobs[worst].finish;
  timeline->kinds = g_new0 (SlJobKind, timeline->n_jobs);
  index_slices (timeline);

  for (int i = 0; i < own->n_tasks; i++)
    timeline->kinds[timeline->first_own + i] = SL_JOB_OWN;
  for (int job = worst; job >= 0; job = timeline->jobs[job].released_by)
    {
      timeline->kinds[job] = SL_JOB_CRITICAL;
      timeline->release = timeline->jobs[job].release;
      mark_rivals (timeline, job);
    }
  return timeline;
}

SlTimeline *
sl_timeline_new_for_input (const SlViewInput *input, SlId graph)
{
  g_autoptr (SlSchedule) schedule = NULL;
  int index;

  if (input->schedule != NULL)
    schedule = sl_schedule_ref (input->schedule);
  else if (input->result != NULL)
    {
      index = sl_snapshot_find_graph (input->result->snapshot, graph);
      if (index >= 0 && input->result->graphs[index].scenario != NULL)
        schedule = sl_schedule_new (input->result->snapshot, input->result->graphs[index].scenario, NULL);
    }
  index = schedule != NULL ? sl_snapshot_find_graph (schedule->snapshot, graph) : -1;
  return index >= 0 ? sl_timeline_new (schedule, index) : NULL;
}

void
sl_timeline_free (SlTimeline *timeline)
{
  sl_schedule_unref (timeline->schedule);
  g_free (timeline->kinds);
  g_free (timeline->first_slice);
  g_free (timeline->next_slice);
  g_free (timeline->pe_start);
  g_free (timeline->pe_slices);
  g_free (timeline);
}

SlTime
sl_timeline_get_activation (const SlTimeline *timeline, int job)
{
  return g_array_index (timeline->schedule->scenario->instances, SlInstance, timeline->jobs[job].instance)
      .activation;
}

void
sl_timeline_list_waits (const SlTimeline *timeline, int job, GArray *waits)
{
  int pe = task_of (timeline, job)->pe;
  SlTime since = timeline->jobs[job].release;
  int place = find_slice_after (timeline, pe, since);

  g_array_set_size (waits, 0);
  if (since < timeline->jobs[job].start && place < timeline->pe_start[pe + 1])
    {
      const SlSlice *running = &timeline->slices[timeline->pe_slices[place]];
      SlWait wait = { since, running->to, running->job };

      if (running->from <= since && is_blocking (timeline, running->job, job))
        {
          g_array_append_val (waits, wait);
          since = wait.to;
        }
    }
  for (int i = timeline->first_slice[job]; i >= 0; i = timeline->next_slice[i])
    {
      SlWait wait = { since, timeline->slices[i].from, -1 };

      if (wait.from < wait.to)
        g_array_append_val (waits, wait);
      since = timeline->slices[i].to;
    }
}

SlTime
sl_timeline_find_bound (const SlTimeline *timeline, const SlResult *result)
{
  SlId id = timeline->snapshot->graphs[timeline->graph].id;
  int graph = result != NULL ? sl_snapshot_find_graph (result->snapshot, id) : -1;

  return graph >= 0 ? result->graphs[graph].wcrt : SL_TIME_UNBOUNDED;
}

SlTimeFrame
sl_timeline_get_frame (const SlTimeline *timeline, SlTime bound)
{
  SlTime deadline = timeline->snapshot->graphs[timeline->graph].deadline;
  SlTime response = MAX (sl_axis_difference (timeline->finish, timeline->activation), 1);
  SlTime length = response;
  SlTime lead = 0;

  /* A far bound or deadline would squeeze the jobs, so it is only named at the edge. */
  if (bound / 3 <= response)
    length = MAX (length, bound);
  if (deadline / 2 < response || deadline - length <= length / 8)
    length = MAX (length, deadline);
  for (int job = 0; job < timeline->n_jobs; job++)
    if (timeline->kinds[job] != SL_JOB_OTHER)
      lead = MAX (lead, sl_axis_difference (timeline->activation, timeline->jobs[job].release));
  lead = MIN (lead, length / 3) + length / 50;
  return (SlTimeFrame){
    .origin = timeline->activation,
    .from = sl_axis_difference (timeline->activation, lead),
    .to = sl_axis_difference (timeline->activation, -MIN (sl_time_add (length, length / 50), G_MAXINT64 - 1)),
  };
}

GArray *
sl_timeline_list_lanes (const SlTimeline *timeline)
{
  const SlSnapshot *snapshot = timeline->snapshot;
  GArray *lanes = g_array_new (FALSE, FALSE, sizeof (SlId));
  g_autofree gboolean *listed = g_new0 (gboolean, snapshot->n_pes);
  guint n_own;

  for (int i = 0; i < timeline->n_slices; i++)
    {
      int job = timeline->slices[i].job;
      int pe = task_of (timeline, job)->pe;

      if (timeline->kinds[job] >= SL_JOB_OWN && !listed[pe])
        {
          listed[pe] = TRUE;
          g_array_append_val (lanes, snapshot->pes[pe].id);
        }
    }
  n_own = lanes->len;
  for (int pe = 0; pe < snapshot->n_pes; pe++)
    if (!listed[pe] && timeline->pe_start[pe] < timeline->pe_start[pe + 1])
      g_array_append_val (lanes, snapshot->pes[pe].id);
  if (lanes->len > FEW_LANES)
    g_array_set_size (lanes, n_own);
  return lanes;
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
  int preemptions = -1;

  for (int i = timeline->first_slice[job]; i >= 0; i = timeline->next_slice[i])
    {
      execution += timeline->slices[i].to - timeline->slices[i].from;
      preemptions++;
    }
  describe_time (text, timeline, _ ("Released at %s"), times->release, timeline->activation);
  describe_time (text, timeline, _ ("Starts at %s"), times->start, timeline->activation);
  describe_time (text, timeline, _ ("Finishes at %s"), times->finish, timeline->activation);
  describe_time (text, timeline, _ ("Runs for %s"), execution, 0);
  if (times->finish - execution > times->release)
    describe_time (text, timeline, _ ("Waits for %s"), times->finish - execution, times->release);
  if (preemptions > 0)
    sl_chart_append (text, '\n', ngettext ("Preempted %d time", "Preempted %d times", preemptions),
                     preemptions);
  if (timeline->kinds[job] == SL_JOB_CRITICAL)
    sl_chart_append (text, '\n', "%s", _ ("On the critical path"));
  return g_string_free (text, FALSE);
}
