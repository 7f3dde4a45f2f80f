/* All that a rule may rest on: the cluster, the bounds that are assumed for all tasks, and what is already
 * proved of the graph in hand. A rule changes none of it, and returns a bound with its derivation.
 * docs/analysis.md has the equations, and why they are safe. */
#pragma once

#include "analysis/hpa/prepare/sl-cluster.h"
#include "analysis/hpa/rules/sl-arena.h"
#include "analysis/sl-result.h"

typedef struct _SlStretch SlStretch;

typedef struct
{
  SlTime release, finish;
} SlLatest;

/* A job enters a busy period when it is released, unless a job of that period releases it: then it enters
 * with that job. A task is gated if only a lower job of its own PE can let it enter. */
typedef struct
{
  SlTime earliest, latest;
  guint64 gates; /* a bit for each such lower task; 0 if it is not gated */
} SlEntry;

/* A task's blocking is split at a floor that only the jobs of one rival can exceed. The excess belongs to
 * that rival's share, where it must fit the order of the rival's jobs. */
typedef struct
{
  int rival; /* a place in premises->rivals, or -1 if there is no split */
  SlTime floor, excess;
  int floor_blocker;
} SlSplit;

/* The busy periods that start at a time in (after, to], with the own jobs that can enter at
 * @from or later. */
typedef struct
{
  SlTime after, from, to;

  /* Set by sl_busy_period_solve(). */
  SlTime length;      /* of the window; may be SL_TIME_UNBOUNDED */
  SlTime tried;       /* the length that was found to hold that much, or SL_TIME_UNBOUNDED */
  SlTime closed_form; /* the finish by that rule where it is less, or SL_TIME_UNBOUNDED */
  SlTime blocking;
  int blocker;
  int own_blocker; /* the longest of the task's own graph, or -1 */
  SlTime finish, response, shift;
} SlBusyStart;

/* The busy periods of the timed window that start at a time in (after, to]. */
typedef struct
{
  gint64 instance;   /* of the task's graph, counted from the zero of its clock */
  gboolean all_ties; /* every job with the task's absolute deadline is a level job */
  SlTime after, to;
  SlTime finish, response;
} SlTimedStart;

typedef struct
{
  SlTime time;
  SlTimedStart start; /* that gives it */
} SlTimedShare;

/* What the timed window says of one task. */
typedef struct
{
  SlTime finish, response;
  SlTimedStart latest, slowest; /* the starts that give them */
  gboolean has_shares;          /* or else they are all unbounded */
  SlTimedShare *shares;         /* for each rival, from the task's release on */
} SlTimedBound;

/* What the busy window says of one task. */
typedef struct
{
  SlTime finish;   /* from the activation */
  SlTime response; /* from its release */
  SlTime span;     /* from the start of the busy period */
  SlTime shift;    /* the most that its own graph can run in the busy period before its release */
  SlTime blocking; /* the most at the start of the busy period */
  gboolean gated;
  SlTime *shares;      /* the most that each rival graph can run within the span */
  SlTime *free_shares; /* the same without its gated jobs */
  gboolean *single;    /* whether the rival has just one task on this PE */
  /* The same two, one after the other, within the longest busy period. NULL where no stretch can use them. */
  SlTime *period_shares;
  /* In a busy period whose window is longer than @recent_length, the task waits at most @old_wait. */
  SlTime recent_length, old_wait;
  SlTime *recent_shares; /* within that length, without any excess; NULL where that says nothing new */
  SlSplit split;
  SlBusyStart latest, slowest; /* the starts that give the finish and the response... */
  const SlTimedBound *timed;   /* ...unless this does, which may be NULL */
} SlBusyBound;

/* The greatest sums over the paths that lead to a task. */
typedef struct
{
  SlTime own;   /* of execution, blocking and delay by the graph's own jobs */
  int previous; /* on the path that has it, or -1 */
  SlTime blocking;
  SlTime *shares; /* for each rival, and then the excess in each; NULL where there is no wide window */
  SlTime length;  /* of the latest window that was solved on the way, to start from */
  int *levels;    /* the lowest on each PE, or G_MAXINT */
} SlWideWindow;

/* What is proved of one task of the graph in hand. */
typedef struct
{
  SlBusyBound busy;
  SlWideWindow wide;
  const SlStretch *alone; /* or NULL */
} SlProved;

/* The one thing that a rule writes to. Nothing that it holds when a rule begins can change the bound. */
typedef struct
{
  SlArena *arena;           /* a derivation lives here */
  SlEntry *entries;         /* for each task, at the level of one busy period */
  gint64 effort;            /* roughly, the jobs looked at so far */
  gboolean counts_blockers; /* on a non-preemptive PE, a bound has gained from how few jobs can block */
} SlScratch;

typedef struct
{
  const SlCluster *cluster;
  const SlClusterTask *tasks;
  const SlLatest *latest; /* for each task, assumed or proved */
  const SlTime *ends;     /* no latest finish of that graph is later */

  const SlClusterGraph *graph; /* in hand */
  const SlProved *proved;      /* for its tasks, from 0 */
  int n_rivals;
  const int *rivals;       /* the other graphs that can preempt it */
  const int *rival_places; /* for each graph, its place in that list */

  SlRuleLimits limits;
  SlScratch *scratch;
} SlPremises;

static inline const SlProved *
sl_premises_proved (const SlPremises *premises, int task)
{
  return &premises->proved[task - premises->graph->first];
}

static inline const SlClusterPe *
sl_premises_pe (const SlPremises *premises, int task)
{
  return &premises->cluster->pes[premises->tasks[task].pe];
}

/* Whether @a finishes before @b starts, in one instance of the graph in hand. */
static inline gboolean
sl_premises_precedes (const SlPremises *premises, int a, int b)
{
  return sl_task_set_has (premises->tasks[b].before_start, premises->graph, a);
}

/* Whether @a has finished when @b is released. */
static inline gboolean
sl_premises_releases (const SlPremises *premises, int a, int b)
{
  return sl_task_set_has (premises->tasks[b].before_release, premises->graph, a);
}

/* Either task may be -1 for none. */
static inline int
sl_premises_longer (const SlPremises *premises, int a, int b)
{
  return b >= 0 && (a < 0 || premises->tasks[b].wcet > premises->tasks[a].wcet) ? b : a;
}

/* A task's last wait ends in a dispatch if it cannot be preempted or has no length. This is the part
 * of it that runs after that. */
static inline SlTime
sl_premises_tail (const SlPremises *premises, int task)
{
  return sl_premises_pe (premises, task)->preemptive ? 0 : premises->tasks[task].wcet;
}

/* A rival that is released at the very instant of a dispatch still wins it. */
static inline gboolean
sl_premises_is_closed (const SlPremises *premises, int task)
{
  return sl_premises_tail (premises, task) == premises->tasks[task].wcet;
}

/* The number of k >= 0 with k * period < reach. */
static inline gint64
sl_count_before (SlTime reach, SlTime period)
{
  if (reach <= period)
    return reach > 0;
  return (reach - 1) / period + 1;
}
