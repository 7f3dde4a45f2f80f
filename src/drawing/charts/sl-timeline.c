#include "drawing/charts/sl-timeline.h"

#include "drawing/charts/sl-chart.h"

#define FEW_LANES 6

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
    timeline->pe_start[sl_timeline_get_task (timeline, timeline->slices[i].job)->pe]++;
  for (int pe = 1; pe <= n_pes; pe++)
    timeline->pe_start[pe] += timeline->pe_start[pe - 1];
  for (int i = timeline->n_slices - 1; i >= 0; i--)
    {
      int job = timeline->slices[i].job;

      timeline->pe_slices[--timeline->pe_start[sl_timeline_get_task (timeline, job)->pe]] = i;
      timeline->next_slice[i] = timeline->first_slice[job];
      timeline->first_slice[job] = i;
    }
}

/* A job that spins keeps its PE, so for a picture its slice goes on. */
static void
list_slices (SlTimeline *timeline)
{
  const GArray *running = timeline->schedule->slices;
  SlSlice *slices = g_new (SlSlice, running->len + timeline->n_intervals);
  g_autofree int *last = g_new0 (int, timeline->n_jobs); /* a job's last slice, plus 1 */
  int next = 0;

  timeline->slices = slices;
  for (guint i = 0; i < running->len || next < timeline->n_intervals;)
    {
      const SlInterval *spin = next < timeline->n_intervals ? &timeline->intervals[next] : NULL;
      gboolean spins =
          spin != NULL && (i == running->len || spin->from < g_array_index (running, SlSlice, i).from);
      SlSlice slice =
          spins ? (SlSlice){ spin->job, spin->from, spin->to } : g_array_index (running, SlSlice, i++);

      if (spins && timeline->intervals[next++].kind != SL_INTERVAL_SPIN)
        continue;
      if (last[slice.job] > 0 && slices[last[slice.job] - 1].to == slice.from &&
          timeline->first_interval[slice.job] >= 0)
        slices[last[slice.job] - 1].to = slice.to;
      else
        {
          slices[timeline->n_slices++] = slice;
          last[slice.job] = timeline->n_slices;
        }
    }
}

static SlTimeline *
new_timeline (const SlSchedule *schedule)
{
  SlTimeline *timeline = g_new0 (SlTimeline, 1);

  timeline->schedule = sl_schedule_ref (schedule);
  timeline->snapshot = schedule->snapshot;
  timeline->jobs = (const SlJob *) schedule->jobs->data;
  timeline->n_jobs = (int) schedule->jobs->len;
  timeline->intervals = (const SlInterval *) schedule->intervals->data;
  timeline->n_intervals = (int) schedule->intervals->len;
  timeline->graph = timeline->chain = -1;
  timeline->own = g_array_new (FALSE, FALSE, sizeof (int));
  timeline->path = g_array_new (FALSE, FALSE, sizeof (int));
  timeline->blockings = g_array_new (FALSE, FALSE, sizeof (SlWait));
  timeline->handovers = g_array_new (FALSE, FALSE, sizeof (SlHandover));
  timeline->kinds = g_new0 (SlJobKind, timeline->n_jobs);
  timeline->related = g_new0 (gboolean, timeline->n_jobs);

  timeline->first_interval = g_new (int, timeline->n_jobs);
  timeline->next_interval = g_new (int, timeline->n_intervals);
  for (int job = 0; job < timeline->n_jobs; job++)
    timeline->first_interval[job] = -1;
  for (int i = timeline->n_intervals - 1; i >= 0; i--)
    {
      timeline->next_interval[i] = timeline->first_interval[timeline->intervals[i].job];
      timeline->first_interval[timeline->intervals[i].job] = i;
    }
  list_slices (timeline);
  index_slices (timeline);
  return timeline;
}

static void
mark_jobs (SlTimeline *timeline)
{
  g_autoptr (GArray) waits = g_array_new (FALSE, FALSE, sizeof (SlWait));

  for (guint i = 0; i < timeline->own->len; i++)
    timeline->kinds[g_array_index (timeline->own, int, i)] = SL_JOB_OWN;
  for (guint i = 0; i < timeline->path->len; i++)
    timeline->kinds[g_array_index (timeline->path, int, i)] = SL_JOB_CRITICAL;
  for (guint i = 0; i < timeline->own->len; i++)
    {
      int job = g_array_index (timeline->own, int, i);

      timeline->related[job] = TRUE;
      sl_timeline_list_waits (timeline, job, waits);
      for (guint w = 0; w < waits->len; w++)
        {
          const SlWait *wait = &g_array_index (waits, SlWait, w);
          SlJobKind kind =
              wait->kind == SL_PART_BLOCKING || wait->kind == SL_PART_SPIN ? SL_JOB_BLOCKS : SL_JOB_DELAYS;

          if (wait->rival < 0)
            continue;
          timeline->related[wait->rival] = TRUE;
          if (timeline->kinds[job] == SL_JOB_CRITICAL)
            timeline->kinds[wait->rival] = MAX (timeline->kinds[wait->rival], kind);
          if (timeline->kinds[job] == SL_JOB_CRITICAL && kind == SL_JOB_BLOCKS)
            g_array_append_vals (timeline->blockings, wait, 1);
        }
    }
}

/* The jobs of an instance stand together, in file order. */
static SlTimeline *
new_for_last_job (const SlSchedule *schedule, int last)
{
  SlTimeline *timeline = last >= 0 ? new_timeline (schedule) : NULL;
  const SlSnapshotGraph *graph;
  int shift;

  if (timeline == NULL)
    return NULL;
  timeline->graph = sl_timeline_get_task (timeline, last)->graph;
  graph = &timeline->snapshot->graphs[timeline->graph];
  shift = last - timeline->jobs[last].task;
  timeline->activation = sl_timeline_get_activation (timeline, last);
  timeline->finish = timeline->jobs[last].finish;
  for (int job = last; job >= 0; job = timeline->jobs[job].released_by)
    {
      g_array_prepend_val (timeline->path, job);
      timeline->release = timeline->jobs[job].release;
    }
  for (int job = graph->first_task + shift; job < graph->first_task + graph->n_tasks + shift; job++)
    g_array_append_val (timeline->own, job);
  mark_jobs (timeline);
  for (guint i = 0; i < timeline->own->len; i++)
    {
      int job = g_array_index (timeline->own, int, i);
      const SlSnapshotTask *task = sl_timeline_get_task (timeline, job);

      for (int j = 0; j < task->n_predecessors; j++)
        {
          int from = task->predecessors[j] + shift;
          SlHandover edge = { from, job, timeline->jobs[from].finish, timeline->jobs[job].release,
                              timeline->kinds[job] == SL_JOB_CRITICAL &&
                                  timeline->jobs[job].released_by == from };

          g_array_append_val (timeline->handovers, edge);
        }
    }
  return timeline;
}

SlTimeline *
sl_timeline_new (const SlSchedule *schedule, int graph)
{
  return new_for_last_job (schedule, sl_schedule_worst_job (schedule, graph));
}

SlTimeline *
sl_timeline_new_for_task (const SlSchedule *schedule, int task)
{
  int worst = -1;

  for (int job = 0; job < (int) schedule->jobs->len; job++)
    if (g_array_index (schedule->jobs, SlJob, job).task == task &&
        (worst < 0 || sl_schedule_response (schedule, job) > sl_schedule_response (schedule, worst)))
      worst = job;
  return new_for_last_job (schedule, worst);
}

SlTimeline *
sl_timeline_new_for_chain (const SlSchedule *schedule, int chain, SlLatency latency)
{
  g_autofree SlDataFlow *flow = sl_schedule_follow_chain (schedule, chain, latency);
  g_autoptr (SlTimeline) timeline = flow != NULL ? new_timeline (schedule) : NULL;

  if (timeline == NULL)
    return NULL;
  timeline->chain = chain;
  timeline->latency = latency;
  timeline->activation = timeline->release = flow->from;
  timeline->finish = flow->to;
  for (const SlDataStep *step = flow->steps; step < flow->steps + flow->n_steps; step++)
    {
      g_array_append_val (timeline->own, step->job);
      g_array_append_val (timeline->path, step->job);
      if (step > flow->steps)
        g_array_append_vals (timeline->handovers,
                             &(SlHandover){ step[-1].job, step->job, step[-1].write, step->read, TRUE }, 1);
    }
  /* A reaction begins with the job that has just missed the event. */
  if (latency == SL_LATENCY_REACTION && flow->steps[0].neighbour >= 0)
    g_array_append_val (timeline->own, flow->steps[0].neighbour);
  mark_jobs (timeline);
  return g_steal_pointer (&timeline);
}

SlTimeline *
sl_timeline_new_for_input (const SlViewInput *input, SlId id)
{
  g_autoptr (SlSchedule) schedule =
      input->schedule != NULL ? sl_schedule_ref (input->schedule)
      : input->result != NULL ? sl_chart_find_schedule (input->result, id, sl_chart_get_latency (input))
                              : NULL;
  int graph = schedule != NULL ? sl_snapshot_find_graph (schedule->snapshot, id) : -1;
  int chain = schedule != NULL ? sl_snapshot_find_chain (schedule->snapshot, id) : -1;

  if (chain >= 0)
    return sl_timeline_new_for_chain (schedule, chain, sl_chart_get_latency (input));
  return graph >= 0 ? sl_timeline_new (schedule, graph) : NULL;
}

void
sl_timeline_free (SlTimeline *timeline)
{
  sl_schedule_unref (timeline->schedule);
  g_array_unref (timeline->own);
  g_array_unref (timeline->path);
  g_array_unref (timeline->blockings);
  g_array_unref (timeline->handovers);
  g_free (timeline->slices);
  g_free (timeline->kinds);
  g_free (timeline->related);
  g_free (timeline->first_slice);
  g_free (timeline->next_slice);
  g_free (timeline->first_interval);
  g_free (timeline->next_interval);
  g_free (timeline->pe_start);
  g_free (timeline->pe_slices);
  g_free (timeline);
}

SlId
sl_timeline_get_id (const SlTimeline *timeline)
{
  return timeline->chain >= 0 ? timeline->snapshot->chains[timeline->chain].id
                              : timeline->snapshot->graphs[timeline->graph].id;
}

SlTime
sl_timeline_get_activation (const SlTimeline *timeline, int job)
{
  return timeline->jobs[job].finish - sl_schedule_response (timeline->schedule, job);
}

SlTime
sl_timeline_get_read (const SlTimeline *timeline, int job)
{
  return sl_timeline_get_task (timeline, job)->let ? sl_timeline_get_activation (timeline, job)
                                                   : timeline->jobs[job].start;
}

SlTime
sl_timeline_get_write (const SlTimeline *timeline, int job)
{
  SlTime due = sl_time_add (sl_timeline_get_activation (timeline, job),
                            sl_snapshot_due (timeline->snapshot, timeline->jobs[job].task));

  return sl_timeline_get_task (timeline, job)->let ? MAX (due, timeline->jobs[job].finish)
                                                   : timeline->jobs[job].finish;
}

SlTime
sl_timeline_find_bound (const SlTimeline *timeline, const SlResult *result)
{
  int graph = result != NULL ? sl_snapshot_find_graph (result->snapshot, sl_timeline_get_id (timeline)) : -1;
  int chain = result != NULL ? sl_snapshot_find_chain (result->snapshot, sl_timeline_get_id (timeline)) : -1;

  if (chain >= 0)
    return result->chains[chain].latencies[timeline->latency].bound;
  return graph >= 0 ? result->graphs[graph].wcrt : SL_TIME_UNBOUNDED;
}

SlLimits
sl_timeline_get_limits (const SlTimeline *timeline, SlTime bound)
{
  if (timeline->chain >= 0)
    return (SlLimits){ timeline->snapshot->chains[timeline->chain].limits[timeline->latency], bound, TRUE };
  return (SlLimits){ timeline->snapshot->graphs[timeline->graph].deadline, bound };
}

SlTimeFrame
sl_timeline_get_frame (const SlTimeline *timeline, SlTime bound)
{
  SlTime response = MAX (sl_axis_difference (timeline->finish, timeline->activation), 1);
  SlTime length = sl_limits_stretch (sl_timeline_get_limits (timeline, bound), response);
  SlTime lead = 0;

  for (int job = 0; job < timeline->n_jobs; job++)
    if (timeline->kinds[job] != SL_JOB_OTHER)
      lead = MAX (lead, sl_axis_difference (timeline->activation, timeline->jobs[job].start));
  lead = MIN (lead, length / 5) + length / 50;
  return (SlTimeFrame){
    .origin = timeline->activation,
    .from = sl_axis_difference (timeline->activation, lead),
    .to = sl_axis_difference (timeline->activation, -MIN (sl_time_add (length, length / 50), G_MAXINT64 - 1)),
  };
}

GArray *
sl_timeline_list_lanes (const SlTimeline *timeline, gboolean others)
{
  static const SlJobKind rounds[] = { SL_JOB_OWN, SL_JOB_DELAYS, SL_JOB_OTHER };
  const SlSnapshot *snapshot = timeline->snapshot;
  GArray *lanes = g_array_new (FALSE, FALSE, sizeof (SlId));
  g_autofree gboolean *listed = g_new0 (gboolean, snapshot->n_pes);
  guint n_needed = 0;

  for (gsize round = 0; round < G_N_ELEMENTS (rounds); round++)
    {
      n_needed = lanes->len;
      for (int i = 0; i < timeline->n_slices; i++)
        {
          int job = timeline->slices[i].job, pe = sl_timeline_get_task (timeline, job)->pe;

          if (timeline->kinds[job] >= rounds[round] && !listed[pe])
            {
              listed[pe] = TRUE;
              g_array_append_val (lanes, snapshot->pes[pe].id);
            }
        }
    }
  return others && lanes->len <= FEW_LANES ? lanes : g_array_set_size (lanes, n_needed);
}
