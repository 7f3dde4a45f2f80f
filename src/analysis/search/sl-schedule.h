/* The real schedule that a scenario gives. Times are those of the scenario, and may be negative. */
#pragma once

#include "analysis/search/sl-interval.h"
#include "analysis/sl-scenario.h"

typedef struct
{
  int task;
  int instance; /* in the scenario */
  SlTime release, start, finish;
  int released_by; /* the job of the predecessor that set its release, or -1 */
} SlJob;

/* A stretch in which a job runs unbroken, and so lies within one slot. A job of no length has one, of no
 * length. Spinning is not running. */
typedef struct
{
  int job;
  SlTime from, to;
} SlSlice;

/* A job holds a resource, is in a segment, spins, or waits for a lock. */
typedef struct
{
  SlIntervalKind kind;
  int job;
  int resource; /* or -1, for a segment and for a section that has none */
  SlTime from, to;
} SlInterval;

/* The time that an edge takes, from the finish of one job. */
typedef struct
{
  int from_job, to_job;
  SlTime from, to;
} SlTransit;

typedef struct _SlScheduleSource SlScheduleSource;

typedef struct
{
  SlSnapshot *snapshot;
  SlScenario *scenario;     /* with its repeats unrolled; it has the clocks' zeros */
  GArray *jobs;             /* SlJob: instance by instance, each in file order */
  GArray *slices;           /* SlSlice, by start */
  GArray *intervals;        /* SlInterval, by start; none is empty */
  GArray *transits;         /* SlTransit, in the order of the jobs; none is empty */
  SlScheduleSource *source; /* private */
} SlSchedule;

typedef struct
{
  int job; /* it carries the data */
  /* For a reaction, the step's job before it, which read too early. For an age, the one after it, which
   * wrote too late, or -1 for the last step. */
  int neighbour;
  SlTime read, write; /* of the job; under LET, its activation and its deadline */
} SlDataStep;

/* One way of a chain's data through the schedule. A reaction begins at the read of the first step's
 * neighbour, and an age at the read of its job. Both end at the last step's write. */
typedef struct
{
  SlTime from, to;
  int n_steps;
  SlDataStep steps[];
} SlDataFlow;

/* Fails where the system does not allow the scenario. */
SlSchedule *sl_schedule_new (const SlSnapshot *snapshot, const SlScenario *scenario, GError **error);
SlSchedule *sl_schedule_ref (const SlSchedule *schedule);
void sl_schedule_unref (SlSchedule *schedule);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSchedule, sl_schedule_unref)

/* The time from the activation of a job's instance to its finish. */
SlTime sl_schedule_response (const SlSchedule *schedule, int job);

/* The job that ends the longest response of @graph, or -1. From it, released_by leads back along the
 * real critical path. */
int sl_schedule_worst_job (const SlSchedule *schedule, int graph);

/* The longest reaction or age of @chain, or NULL where the schedule shows none. Free it with g_free(). */
SlDataFlow *sl_schedule_follow_chain (const SlSchedule *schedule, int chain, SlLatency latency);

/* The times between @from and @to in which @pe is outside its slots, as SlSlot, cut to that range. It is
 * empty for a PE that always runs, and NULL where there are more than @most. */
GArray *sl_schedule_list_closed (const SlSchedule *schedule, int pe, SlTime from, SlTime to, guint most);

/* To and from the form that a file keeps. Reading fails where edits have outdated the figure. */
void sl_figure_set_scenario (SlFigure *figure, const SlSnapshot *snapshot, const SlScenario *scenario);
SlScenario *sl_figure_get_scenario (const SlFigure *figure, const SlSnapshot *snapshot, GError **error);
