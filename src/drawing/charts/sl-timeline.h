/* A schedule as seen from one graph or chain: its longest instance, the real critical path, and who is in
 * the way of that path. */
#pragma once

#include "drawing/charts/sl-axis.h"
#include "drawing/charts/sl-charts.h"

/* In rising order of importance. */
typedef enum
{
  SL_JOB_OTHER,
  SL_JOB_DELAYS, /* runs while a job of the path waits */
  SL_JOB_BLOCKS, /* does so although it ranks lower, or holds a lock for which the path spins */
  SL_JOB_OWN,    /* of the longest instance */
  SL_JOB_CRITICAL,
  SL_N_JOB_KINDS,
} SlJobKind;

/* A stretch in which a released job makes no progress, for one cause. */
typedef struct
{
  SlTime from, to;
  SlPartKind kind;
  int rival;    /* a job, or -1 */
  int resource; /* or -1 */
} SlWait;

/* An edge between two jobs of the instance, or a chain's data on its way from one to the next. */
typedef struct
{
  int from, to;
  SlTime leaves, arrives;
  gboolean critical;
} SlHandover;

typedef struct
{
  SlSchedule *schedule;
  const SlSnapshot *snapshot;
  const SlJob *jobs;
  SlSlice *slices; /* with the spinning */
  const SlInterval *intervals;
  int n_jobs, n_slices, n_intervals;

  int graph, chain; /* one is -1 */
  SlLatency latency;
  SlTime activation, release, finish; /* of the instance, or where the chain's latency begins and ends */
  GArray *own;                        /* int: the instance's jobs, or the chain's */
  GArray *path;                       /* int: the critical ones, in order */
  GArray *blockings;                  /* SlWait: those of the path that a job blocks, or for which it spins */
  GArray *handovers;                  /* SlHandover */

  SlJobKind *kinds;                    /* by job */
  gboolean *related;                   /* by job: it is of the instance, or runs while a job of that waits */
  int *first_slice;                    /* by job */
  int *next_slice;                     /* by slice: the next of the same job, or -1 */
  int *first_interval, *next_interval; /* likewise */
  int *pe_start;                       /* by PE, and one more: where its slices begin in pe_slices */
  int *pe_slices;
} SlTimeline;

/* Each is NULL where the schedule does not show its subject. The second has the instance in which @task
 * finishes latest, and the path that leads to it. */
SlTimeline *sl_timeline_new (const SlSchedule *schedule, int graph);
SlTimeline *sl_timeline_new_for_task (const SlSchedule *schedule, int task);
SlTimeline *sl_timeline_new_for_chain (const SlSchedule *schedule, int chain, SlLatency latency);
/* For a graph or a chain, in the input's schedule, or else in the longest that the result has. May be NULL.
 */
SlTimeline *sl_timeline_new_for_input (const SlViewInput *input, SlId id);
void sl_timeline_free (SlTimeline *timeline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlTimeline, sl_timeline_free)

static inline const SlSnapshotTask *
sl_timeline_get_task (const SlTimeline *timeline, int job)
{
  return &timeline->snapshot->tasks[timeline->jobs[job].task];
}

/* Of its graph or its chain. */
SlId sl_timeline_get_id (const SlTimeline *timeline);
SlTime sl_timeline_get_activation (const SlTimeline *timeline, int job);
/* When a job takes its inputs, and when its outputs can be read. */
SlTime sl_timeline_get_read (const SlTimeline *timeline, int job);
SlTime sl_timeline_get_write (const SlTimeline *timeline, int job);
/* Replaces the contents of @waits with the job's SlWait, in order. */
void sl_timeline_list_waits (const SlTimeline *timeline, int job, GArray *waits);

/* The bound in @result, which may be NULL, or SL_TIME_UNBOUNDED. */
SlTime sl_timeline_find_bound (const SlTimeline *timeline, const SlResult *result);
SlLimits sl_timeline_get_limits (const SlTimeline *timeline, SlTime bound);
SlTimeFrame sl_timeline_get_frame (const SlTimeline *timeline, SlTime bound);
/* The SlId of the PEs worth a lane: those of the instance as its data flows, those that block it, and with
 * @others the rest while they are few. */
GArray *sl_timeline_list_lanes (const SlTimeline *timeline, gboolean others);
/* Appends an SlPart for each job that waits for another at @time, with the length of that wait. With
 * @only_graph, for the jobs of that graph alone. */
void sl_schedule_list_waiting (const SlSchedule *schedule, SlTime time, SlId only_graph, GArray *parts);
/* Lines of plain text. */
char *sl_timeline_describe_job (const SlTimeline *timeline, int job);
