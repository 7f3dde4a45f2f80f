/* A stretch is a run of consecutive tasks on a path of the graph in hand, each released by the one before.
 * While it lasts, exactly one of its tasks is running or waiting, so no job delays it twice. */
#pragma once

#include "analysis/hpa/rules/sl-parts.h"

typedef enum
{
  SL_OPENING_ANY,  /* opens when the first task is released, whenever that is */
  SL_OPENING_LATE, /* opens at the first task's latest release */
  SL_OPENING_BUSY, /* opens with the busy period in which the first task is released */
} SlOpening;

typedef enum
{
  SL_SHARE_REST,    /* as in the stretch without its first task */
  SL_SHARE_SPLIT,   /* the sum over two shorter stretches */
  SL_SHARE_BUSY,    /* the first task's busy window, and the rest */
  SL_SHARE_TIMED,   /* the timed window of its only task */
  SL_SHARE_COUNTED, /* each rival task's jobs, counted */
  SL_SHARE_ORDERED, /* the rival's jobs, assigned in their order */
} SlShareRule;

/* The most by which one rival graph can delay a stretch, and how that was found. */
typedef struct
{
  SlTime time;
  SlTime length; /* of the window */
  guint8 rule, kind;
  guint8 split; /* the tasks in the first of the two stretches */
} SlShare;

typedef enum
{
  SL_SPAN_BUSY,   /* the busy window of its only task */
  SL_SPAN_SPLIT,  /* the sum of two shorter stretches */
  SL_SPAN_WINDOW, /* its work, its own graph, blocking and the rivals' shares */
  SL_SPAN_SHARED, /* the same, with each job either blocking or preempting */
} SlSpanRule;

/* A bound on the time from the opening of a window to the last task's finish. */
typedef struct
{
  SlTime time;
  SlTime length; /* of the window */
  SlTime own_delay, blocking;
  int gate; /* the one rival whose gated jobs are counted at the first task */
  guint8 rule, kind, split;
  SlShare *shares;
  guint64 ordered; /* a bit, modulo 64, for each rival whose order has lowered a share in this window */
} SlStretchSpan;

struct _SlStretch
{
  int first, n_tasks;
  const SlStretch *rest, *front; /* without the first task, and without the last; NULL for one task */
  SlStretchSpan any, late;       /* the second is found when it is needed, and has no shares until then */
  SlTime busy_length;            /* of the window that gave the following */
  guint64 busy_ordered;
  SlTime busy_span; /* from the start of the first task's busy period */
};

/* A stretch, spread out. The tasks have the positions 1 to n; 0 is before it, and n + 1 after it. */
typedef struct
{
  const SlPremises *premises;
  const SlStretch *stretch;
  int n;
  int tasks[SL_HPA_MAX_STRETCH + 1], pes[SL_HPA_MAX_STRETCH + 1], levels[SL_HPA_MAX_STRETCH + 1];
  const SlStretch *fronts[SL_HPA_MAX_STRETCH + 1]; /* from the first task to this one */
  const SlStretch *rests[SL_HPA_MAX_STRETCH + 1];  /* from this task to the last */
  SlTime work;                                     /* up to the end of the window */
  SlTime tail;                                     /* after it */
  gboolean closed;
  const SlTime *period_shares; /* of its first task, if it lies within that one's busy period; or NULL */
  guint64 splits;              /* a bit for each position whose blocking is split */
  guint64 pe_filter;           /* a bit for each of its PEs, modulo 64 */

  SlOpening kind;
  SlTime ends[SL_HPA_MAX_STRETCH + 1]; /* how long after the opening each task but the last can still wait */
} SlPathWindow;

typedef enum
{
  SL_BLOCKING_LONGEST, /* each task is blocked by the longest job that can, up to its floor */
  SL_BLOCKING_MATCHED, /* and no job blocks twice */
  SL_BLOCKING_SPARE,   /* nor do the jobs that sl_path_window_counted_delay() takes, and there is no floor */
} SlBlockingRule;

/* A bound that holds for all windows whose end is at most @until after the opening. */
typedef struct
{
  SlTime time, until;
} SlDelay;

/* Bounds the stretch from @task through @rest. Both that and @front are NULL for one task. */
SlStretch sl_stretch_bound (const SlPremises *premises, int task, const SlStretch *rest,
                            const SlStretch *front);
/* The span from the latest release of its first task. It may be a copy of the one from any release. */
SlStretchSpan sl_stretch_bound_late (const SlPremises *premises, const SlStretch *stretch);

/* Finds the least length that holds all that can happen in the window. @span comes in with a proved time, and
 * with proved shares, and goes out with better ones. */
void sl_path_window_solve (SlPathWindow *window, SlStretchSpan *span);

/* What the rival's share can be if its gated jobs do not delay the first task. */
SlTime sl_path_window_free_share (const SlPathWindow *window, const SlStretchSpan *span, int rival);

void sl_path_window_init (SlPathWindow *window, const SlPremises *premises, const SlStretch *stretch);
void sl_path_window_set_kind (SlPathWindow *window, SlOpening kind);

/* Each of these bounds one cause of delay in a window of @length, and lists it in @parts if that is not
 * NULL. A rival is a place in premises->rivals. */
SlDelay sl_path_window_own_delay (const SlPathWindow *window, SlTime length, GArray *parts);
SlDelay sl_path_window_counted_delay (const SlPathWindow *window, int rival, SlTime length, GArray *parts);
/* It gives up, with SL_TIME_UNBOUNDED, once it reaches @limit. It covers only the schedules in which
 * the rival delays the first task, or blocks it beyond the floor. It includes the rival's excess. */
SlDelay sl_path_window_ordered_delay (const SlPathWindow *window, int rival, SlTime length, SlTime limit,
                                      GArray *parts);
SlTime sl_path_window_blocking (const SlPathWindow *window, SlTime length, SlBlockingRule rule,
                                GArray *parts);
/* The part of that which is not by whole jobs of a non-preemptive PE. */
SlTime sl_path_window_holds (const SlPathWindow *window, GArray *parts);
/* The most that a job of the graph's own task @other has left when the task at @position is released. */
SlTime sl_path_window_own_blocking (const SlPathWindow *window, int position, int other,
                                    gboolean *other_instances);
/* The most by which the rival can block beyond the floors. */
SlTime sl_path_window_excess (const SlPathWindow *window, int rival, GArray *parts);

/* The jobs of a rival task that can run in the window, and those that can preempt in it. */
gint64 sl_path_window_count_jobs (const SlPathWindow *window, int task, SlTime length);
SlDelay sl_path_window_task_delay (const SlPathWindow *window, int task, SlTime length, GArray *parts);

static inline const SlSplit *
sl_path_window_split (const SlPathWindow *window, int position)
{
  return &sl_premises_proved (window->premises, window->tasks[position])->busy.split;
}

/* FALSE only if no task of the window is on @pe. */
static inline gboolean
sl_path_window_may_use_pe (const SlPathWindow *window, int pe)
{
  return (window->pe_filter >> (pe & 63) & 1) != 0;
}

/* Of the window's tasks on @pe, or G_MAXINT. */
static inline int
sl_path_window_lowest_level (const SlPathWindow *window, int pe)
{
  int level = G_MAXINT;

  for (int p = sl_path_window_may_use_pe (window, pe) ? window->n : 0; p > 0; p--)
    if (window->pes[p] == pe)
      level = MIN (level, window->levels[p]);
  return level;
}

/* The earliest time, from the activation, at which a delay of the task at @position counts. */
static inline SlTime
sl_path_window_opens_at (const SlPathWindow *window, int position)
{
  SlTime release = window->premises->tasks[window->tasks[position]].earliest_release;

  return window->kind == SL_OPENING_LATE ? MAX (release, window->premises->latest[window->tasks[1]].release)
                                         : release;
}

/* Whether @task can run while the task at @position waits. */
static inline gboolean
sl_path_window_is_delayed_by (const SlPathWindow *window, int position, const SlClusterTask *task)
{
  return task->pe == window->pes[position] && task->level >= window->levels[position];
}
