/* What a method found. A result is immutable once it is shared, and uses its snapshot's indices.
 * Every time is measured from the activation of the instance. */
#pragma once

#include "analysis/sl-scenario.h"

typedef struct _SlMethod SlMethod;
typedef struct _SlResult SlResult;

typedef struct
{
  SlTime earliest, latest; /* the latest may be SL_TIME_UNBOUNDED */
} SlRange;

typedef struct
{
  SlRange release, start, finish;
  SlTime observed; /* the latest finish that a search saw, or SL_TIME_NONE */
} SlTaskResult;

typedef enum
{
  SL_PART_JITTER,
  SL_PART_EXECUTION,
  SL_PART_PREEMPTION, /* a job that outranks or ties the task runs in its place */
  SL_PART_BLOCKING,   /* a lower job holds the PE or a resource */
  SL_PART_BACKLOG,    /* work of the task's earlier instances */
  SL_PART_OVERHEAD,   /* context switches */
  SL_PART_SPIN,       /* waiting for a spin lock; the rival may be on another PE */
  SL_PART_DELAY,      /* on the edge that leads to the task */
  SL_PART_SLOT,       /* the PE's slots are closed */
} SlPartKind;

typedef struct
{
  SlPartKind kind;
  int task;     /* on the path; -1 for jitter */
  int rival;    /* for preemption and blocking; otherwise -1 */
  gint64 count; /* the rival's jobs */
  SlTime time;
  SlId resource; /* that blocks or is spun for, or 0 */
} SlPart;

/* Why a task finishes as late as it can. The parts add up to its latest finish. */
typedef struct
{
  GArray *path;  /* int: tasks, from a source to the task */
  GArray *parts; /* SlPart, in the order of the path */
} SlExplanation;

typedef enum
{
  SL_VERDICT_MEETS,
  SL_VERDICT_UNPROVEN,
  SL_VERDICT_MISSES,
} SlVerdict;

typedef struct
{
  SlTime wcrt;                /* or SL_TIME_UNBOUNDED */
  char *reason;               /* why there is no bound, or NULL */
  SlVerdict verdict;          /* set by sl_result_judge() */
  SlExplanation *explanation; /* or NULL */
  SlTime observed;            /* the longest response that a search saw, or SL_TIME_NONE */
  SlScenario *scenario;       /* which shows it, or NULL */
  gboolean passed_ceiling;    /* which the caller had set, and which ended the analysis */
  gboolean left_out;          /* the caller did not want it, so it has no bound */
  gboolean refuted;           /* a schedule exceeded a bound; for a safe method, the self-check failed */
  gboolean excused; /* the schedule that was seen is late, but may owe that to what an import overstated */
} SlGraphResult;

/* What one step adds to a chain's bound: first the data waits for the job that reads it, and then that job
 * takes until its write. Where two steps overlap, the time counts for the earlier one. */
typedef struct
{
  SlTime wait, response;
} SlStepPart;

/* A chain's reaction or its age. */
typedef struct
{
  SlTime bound;         /* or SL_TIME_UNBOUNDED */
  SlTime best;          /* it is never less */
  char *reason;         /* why there is no bound, or NULL */
  SlTime observed;      /* the longest that a search saw, or SL_TIME_NONE */
  SlScenario *scenario; /* which shows it, or NULL */
  GArray *steps;        /* SlStepPart for each step, which add up to the bound; or NULL */
} SlLatencyResult;

typedef struct
{
  SlLatencyResult latencies[SL_N_LATENCIES];
  SlVerdict verdict; /* set by sl_result_judge(); it means nothing for a chain with no limit */
  gboolean refuted, excused;
} SlChainResult;

/* What a method keeps in order to explain any task, and to redo less after an edit. It lives in an
 * atomic reference-counted box, and a method's own struct starts with it. */
typedef struct
{
  GDestroyNotify clear;
  SlExplanation *(*explain) (const SlResult *result, int task);
} SlMethodState;

struct _SlResult
{
  SlSnapshot *snapshot;
  const SlMethod *method;
  SlGraphResult *graphs;
  SlTaskResult *tasks;
  SlChainResult *chains;
  SlMethodState *state; /* or NULL */
};

/* Nothing is bounded in a new result, and nothing observed. */
SlResult *sl_result_new (const SlSnapshot *snapshot, const SlMethod *method);
/* A copy that may be changed until it is shared. */
SlResult *sl_result_copy (const SlResult *result);
SlResult *sl_result_ref (const SlResult *result);
void sl_result_unref (SlResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlResult, sl_result_unref)

/* Sets each graph's and chain's verdict from its bounds, its requirements and what was seen. What an
 * overstated task can delay is never said to miss. */
void sl_result_judge (SlResult *result);
/* The worst of the verdicts of the graphs, and of the chains that have one. */
SlVerdict sl_result_verdict (const SlResult *result);
/* That of one of a chain's two requirements. */
SlVerdict sl_result_latency_verdict (const SlResult *result, int chain, SlLatency latency);
/* Whether a chain has a requirement, and so a verdict. */
gboolean sl_chain_has_limit (const SlSnapshotChain *chain);
/* Whether a real schedule exceeded a bound of a safe method. */
gboolean sl_result_self_check_failed (const SlResult *result);

/* A new explanation, or NULL where the task has no bound or the method gives none. */
SlExplanation *sl_result_explain (const SlResult *result, int task);

/* The same for the task that ends @graph, unless the result already has the graph's explanation. */
SlExplanation *sl_result_explain_graph (const SlResult *result, int graph);

SlExplanation *sl_explanation_new (void);
SlExplanation *sl_explanation_ref (const SlExplanation *explanation);
void sl_explanation_unref (SlExplanation *explanation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlExplanation, sl_explanation_unref)

/* The untranslated words of JSON and CSV. */
const char *sl_verdict_to_string (SlVerdict verdict);
const char *sl_latency_to_string (SlLatency latency);
const char *sl_part_kind_to_string (SlPartKind kind);
