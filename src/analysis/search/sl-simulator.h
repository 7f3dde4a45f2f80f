/* The event-driven simulator. It keeps its memory between runs, of which a search makes millions. */
#pragma once

#include "analysis/search/sl-interval.h"
#include "analysis/search/sl-plan.h"

/* The time of what had not happened when the run ended. */
#define SL_NEVER G_MAXINT64

typedef enum
{
  SL_EVENT_RELEASE,
  SL_EVENT_START,
  SL_EVENT_FINISH,
  SL_N_EVENTS,
} SlEvent;

typedef struct
{
  SlTime at[SL_N_EVENTS];
  int released_by;               /* the predecessor that set its release, or -1 */
  int waiting;                   /* for this many predecessors */
  int start_round, finish_round; /* within their instants */
} SlTraceJob;

typedef struct
{
  SlIntervalKind kind;
  int task, instance;
  int resource; /* in the snapshot, or -1 */
  SlTime from, to;
} SlTraceInterval;

/* A job entered a region, or began to spin for it. */
typedef struct
{
  int task, instance;
  const SlCriticalRegion *region;
  SlTime at; /* in its execution */
  SlTime time;
} SlTraceEntry;

/* What happened in one run. */
typedef struct
{
  const SlSubsystem *subsystem;
  SlTraceJob *jobs;
  gsize capacity;
  gsize *first_job; /* of each graph */
  int *released;    /* how many instances of each graph; only these have jobs */
  gsize n_jobs;     /* in those instances */
  SlTime end;
  GArray *entries;   /* SlTraceEntry, in order */
  GArray *intervals; /* SlTraceInterval, by their end; recorded only if the caller sets this */
} SlTrace;

typedef struct _SlSimulator SlSimulator;

SlTrace *sl_trace_new (const SlSubsystem *subsystem);
void sl_trace_free (SlTrace *trace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlTrace, sl_trace_free)

static inline SlTraceJob *
sl_trace_job (const SlTrace *trace, int task, int instance)
{
  int g = trace->subsystem->tasks[task].graph;
  const SlSubsystemGraph *graph = &trace->subsystem->graphs[g];

  return &trace->jobs[trace->first_job[g] + (gsize) instance * graph->n_tasks + (task - graph->first_task)];
}

SlSimulator *sl_simulator_new (const SlSubsystem *subsystem);
void sl_simulator_free (SlSimulator *simulator);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSimulator, sl_simulator_free)

/* Plays a legal plan until the instance in focus of @graph is done, or to the end for -1. Returns
 * FALSE where an instant or a response does not fit in 64 bits. */
gboolean sl_simulator_run (SlSimulator *simulator, const SlPlan *plan, int graph, SlTrace *trace);
