#include "analysis/search/sl-schedule.h"

#include "analysis/search/sl-job-chain.h"
#include "analysis/search/sl-replay.h"

/* Beyond so many slices, one is no longer cut at the ends of slots. */
#define MAX_SLICES 1000000

struct _SlScheduleSource
{
  SlReplay *replay;
  int *job_of; /* for each job of the trace */
};

static const SlInstance *
instance_at (const SlScenario *scenario, int i)
{
  return &g_array_index (scenario->instances, SlInstance, i);
}

static int
job_of (const SlSchedule *schedule, int task, int instance)
{
  const SlTrace *trace = schedule->source->replay->trace;

  return schedule->source->job_of[sl_trace_job (trace, task, instance) - trace->jobs];
}

static void
add_instance (SlSchedule *schedule, int g, int k, int instance, int first_job)
{
  const SlReplay *replay = schedule->source->replay;
  const SlSubsystemGraph *graph = &replay->subsystem->graphs[g];
  const SlPlanRow *row = sl_train_row (&replay->plan->trains[g], k);
  int offset = first_job - graph->first_task;

  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      const SlSubsystemTask *task = &replay->subsystem->tasks[t];
      const SlTraceJob *job = sl_trace_job (replay->trace, t, k);
      SlTime finish = job->at[SL_EVENT_FINISH];

      schedule->source->job_of[job - replay->trace->jobs] = offset + t;
      g_array_index (schedule->jobs, SlJob, offset + t) = (SlJob){
        task->index,
        instance,
        job->at[SL_EVENT_RELEASE],
        job->at[SL_EVENT_START],
        finish,
        job->released_by < 0 ? -1 : offset + job->released_by,
      };
      for (int e = 0; task->delays && e < task->n_successors; e++)
        {
          SlTransit transit = { offset + t, offset + task->successors[e], finish,
                                finish + row->execution[task->delays[e].column] };

          if (transit.to > transit.from)
            g_array_append_val (schedule->transits, transit);
        }
    }
}

static int
compare_transits (gconstpointer a, gconstpointer b)
{
  return ((const SlTransit *) a)->from_job - ((const SlTransit *) b)->from_job;
}

/* The trace is by graph and the schedule by the scenario's instances. */
static void
add_jobs (SlSchedule *schedule)
{
  const SlReplay *replay = schedule->source->replay;
  g_autofree int *first_job = g_new0 (int, replay->order->len + 1);

  for (int i = 0; i < (int) replay->order->len; i++)
    first_job[i + 1] =
        first_job[i] + schedule->snapshot->graphs[instance_at (schedule->scenario, i)->graph].n_tasks;
  g_array_set_size (schedule->jobs, replay->trace->n_jobs);
  for (int g = 0, next = 0; g < replay->subsystem->n_graphs; g++)
    for (int k = 0; k < replay->plan->trains[g].length; k++, next++)
      {
        int instance = g_array_index (replay->order, int, next);

        add_instance (schedule, g, k, instance, first_job[instance]);
      }
  g_array_sort (schedule->transits, compare_transits);
}

/* The simulator does not stop at the end of a slot unless something happens there. */
static void
add_slices (SlSchedule *schedule, const SlTraceInterval *run)
{
  const SlReplay *replay = schedule->source->replay;
  const SlSubsystemPe *pe = &replay->subsystem->pes[replay->subsystem->tasks[run->task].pe];
  SlSlice slice = { job_of (schedule, run->task, run->instance), run->from };

  do
    {
      slice.to = run->to;
      if (pe->slots && schedule->slices->len < MAX_SLICES)
        slice.to =
            MIN (run->to,
                 sl_time_add (slice.from,
                              sl_slot_table_left (pe->slots, replay->plan->zeros[pe->clock], slice.from)));
      g_array_append_val (schedule->slices, slice);
      slice.from = slice.to;
      if (slice.to < run->to)
        slice.from =
            sl_time_add (slice.to, sl_slot_table_wait (pe->slots, replay->plan->zeros[pe->clock], slice.to));
    }
  while (slice.from < run->to);
}

static int
compare_slices (gconstpointer a, gconstpointer b)
{
  const SlSlice *x = a, *y = b;

  return (x->from > y->from) - (x->from < y->from);
}

static int
compare_intervals (gconstpointer a, gconstpointer b)
{
  const SlInterval *x = a, *y = b;

  return (x->from > y->from) - (x->from < y->from);
}

static void
add_intervals (SlSchedule *schedule)
{
  const GArray *all = schedule->source->replay->trace->intervals;

  for (guint i = 0; i < all->len; i++)
    {
      const SlTraceInterval *from = &g_array_index (all, SlTraceInterval, i);
      SlInterval interval = { from->kind, job_of (schedule, from->task, from->instance), from->resource,
                              from->from, from->to };

      if (from->kind == SL_INTERVAL_RUN)
        add_slices (schedule, from);
      else if (from->to > from->from)
        g_array_append_val (schedule->intervals, interval);
    }
  /* The sort is stable, so jobs of no length stay in the order in which they ran. */
  g_array_sort (schedule->slices, compare_slices);
  g_array_sort (schedule->intervals, compare_intervals);
}

SlSchedule *
sl_schedule_new (const SlSnapshot *snapshot, const SlScenario *scenario, GError **error)
{
  SlReplay *replay = sl_replay_new (snapshot, scenario, error);
  SlSchedule *schedule;

  if (!replay)
    return NULL;
  schedule = g_atomic_rc_box_new0 (SlSchedule);
  schedule->snapshot = sl_snapshot_ref (snapshot);
  schedule->scenario = replay->scenario;
  schedule->jobs = g_array_new (FALSE, FALSE, sizeof (SlJob));
  schedule->slices = g_array_new (FALSE, FALSE, sizeof (SlSlice));
  schedule->intervals = g_array_new (FALSE, FALSE, sizeof (SlInterval));
  schedule->transits = g_array_new (FALSE, FALSE, sizeof (SlTransit));
  schedule->source = g_new0 (SlScheduleSource, 1);
  schedule->source->replay = replay;
  schedule->source->job_of = g_new0 (int, replay->trace->n_jobs + 1);
  add_jobs (schedule);
  add_intervals (schedule);
  g_clear_pointer (&replay->trace->intervals, g_array_unref);
  return schedule;
}

SlSchedule *
sl_schedule_ref (const SlSchedule *schedule)
{
  return g_atomic_rc_box_acquire ((SlSchedule *) schedule);
}

static void
clear_schedule (gpointer data)
{
  SlSchedule *schedule = data;

  sl_replay_free (schedule->source->replay);
  g_free (schedule->source->job_of);
  g_free (schedule->source);
  sl_snapshot_unref (schedule->snapshot);
  g_array_unref (schedule->intervals);
  g_array_unref (schedule->transits);
  g_array_unref (schedule->jobs);
  g_array_unref (schedule->slices);
}

void
sl_schedule_unref (SlSchedule *schedule)
{
  g_atomic_rc_box_release_full (schedule, clear_schedule);
}

SlTime
sl_schedule_response (const SlSchedule *schedule, int job)
{
  const SlJob *j = &g_array_index (schedule->jobs, SlJob, job);

  return j->finish - instance_at (schedule->scenario, j->instance)->activation;
}

int
sl_schedule_worst_job (const SlSchedule *schedule, int graph)
{
  SlTime longest = -1;
  int worst = -1;

  for (int j = 0; j < (int) schedule->jobs->len; j++)
    {
      const SlSnapshotTask *task = &schedule->snapshot->tasks[g_array_index (schedule->jobs, SlJob, j).task];

      /* Where jobs of no length end a path, several end together; only a sink ends the instance. */
      if (task->graph == graph && task->n_successors == 0 && sl_schedule_response (schedule, j) > longest)
        {
          longest = sl_schedule_response (schedule, j);
          worst = j;
        }
    }
  return worst;
}

SlDataFlow *
sl_schedule_follow_chain (const SlSchedule *schedule, int index, SlLatency latency)
{
  const SlReplay *replay = schedule->source->replay;
  g_autofree SlSubsystemChain *chain = sl_subsystem_chain_new (replay->subsystem, index);
  g_autofree int *instances = g_new0 (int, schedule->snapshot->chains[index].n_steps);
  SlJobChain longest = { .instances = instances };
  SlDataFlow *flow;

  if (!chain || sl_job_chain_find (replay->plan, replay->trace, chain, latency, &longest) == SL_TIME_NONE)
    return NULL;
  flow = g_malloc (sizeof *flow + chain->n_steps * sizeof (SlDataStep));
  flow->from = longest.from;
  flow->to = longest.to;
  flow->n_steps = chain->n_steps;
  for (int i = 0; i < chain->n_steps; i++)
    {
      int t = chain->steps[i], k = instances[i];

      flow->steps[i] =
          (SlDataStep){ job_of (schedule, t, k), -1, sl_job_read (replay->plan, replay->trace, t, k).time,
                        sl_job_write (replay->plan, replay->trace, t, k).time };
      if (latency == SL_LATENCY_REACTION || i + 1 < chain->n_steps)
        flow->steps[i].neighbour = job_of (schedule, t, latency == SL_LATENCY_REACTION ? k - 1 : k + 1);
    }
  return flow;
}

GArray *
sl_schedule_list_closed (const SlSchedule *schedule, int index, SlTime from, SlTime to, guint most)
{
  const SlSnapshotPe *pe = &schedule->snapshot->pes[index];
  g_autoptr (GArray) closed = g_array_new (FALSE, FALSE, sizeof (SlSlot));
  g_autoptr (SlSlotTable) slots = pe->cycle > 0 ? sl_slot_table_new (pe) : NULL;
  SlTime zero = slots ? sl_scenario_get_zero (schedule->scenario, pe->clock) : 0;

  while (slots && (from = sl_time_add (from, sl_slot_table_left (slots, zero, from))) < to)
    {
      SlSlot gap = { from, MIN (sl_slot_table_wait (slots, zero, from), sl_time_between (from, to)) };

      if (closed->len == most)
        return NULL;
      g_array_append_val (closed, gap);
      from += gap.length;
    }
  return g_steal_pointer (&closed);
}
