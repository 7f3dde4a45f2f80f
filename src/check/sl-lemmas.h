/* What the lemmas share. A lemma takes the claims of the certificate as they come, and confirms each by
 * inequalities over the model and over claims that came before it. "Lemma 7" is in docs/analysis.md, and
 * "Lemma C7" in docs/analysis-controllers.md. Times are from the activation of a task's own instance. */
#pragma once

#include "check/sl-check.h"

/* The sizes of arrays. */
#define SL_LEMMA_MAX_STRETCH 64
#define SL_LEMMA_MAX_JOBS 128

typedef struct _SlLemmaStretch SlLemmaStretch;

typedef struct
{
  int level;
  int inherited; /* the resource, if it has inheritance, or -1 */
  SlWide length;
} SlLemmaHold;

/* The items of SlLemmaProved.wide. Each rival's share follows, and then each one's excess. */
enum
{
  SL_WIDE_OWN, /* execution, blocking and delay by the graph's own jobs */
  SL_WIDE_BLOCKING,
  SL_WIDE_SHARES,
};

/* What is proved of a task of the graph in hand. Each list has an item for each rival. */
typedef struct
{
  SlWide finish, response; /* from the activation, and from the release */
  SlWide span, shift,
      blocking; /* of the busy window: its length, the own work before the release, the blocking */
  SlWide *shares, *free_shares;               /* in it, with and without gated jobs */
  SlWide *period_shares, *period_free_shares; /* the same in the longest busy period, or NULL */
  SlWide *release_shares;                     /* from the release */
  int split;                                  /* the rival that can block beyond the floor, or -1 */
  SlWide floor, excess;
  SlLemmaStretch *alone; /* or NULL */
  SlWide *wide;          /* the greatest sums along a path to it, or NULL */
} SlLemmaProved;

/* A task of the file, a delay or a gap. Each comes after all of its graph that finish before it starts. */
typedef struct
{
  const SlCheckTask *real; /* or NULL */
  int graph, pe, level;
  int threshold; /* only a higher level preempts it once it has started; or -1 */
  SlWide bcet, cost, stated;
  SlWide distance; /* Lemma C31, or 0 */
  SlWide lead;     /* the latest release of a source */
  int n_holds, n_predecessors;
  SlLemmaHold *holds;
  int *predecessors;
  guint64 *before_release, *before_start; /* the tasks of its instance that have finished by then */
  SlWide min_release, min_start, min_finish;
  SlWide max_release, max_finish; /* assumed, or in the graph in hand proved once its turn has come */
  SlLemmaProved proved;
  JsonNode *claims;
} SlLemmaTask;

typedef struct
{
  gboolean sporadic, instants; /* the second: some job may have no length */
  gboolean chain;              /* each task is released after the one before has finished */
  SlWide period, jitter, offset;
  SlWide end; /* its latest assumed finish */
  int clock, first, n_tasks;
  int *parents; /* of its tasks in the forest of Lemma S1, once that is needed */
  int place;    /* among the rivals of the graph in hand, or -1 */
  int grouped;  /* the window that has last taken in its tasks */
} SlLemmaGraph;

typedef struct
{
  const SlCheckPe *real; /* NULL for that of a delay */
  gboolean preemptive, inherits, stated, gate;
  SlWide arbitration;
  int n_tasks;
  int *tasks; /* ascending, and so graph by graph */
} SlLemmaPe;

typedef struct
{
  SlCheck *check;
  int n_tasks, n_graphs, n_pes;
  SlLemmaTask *tasks;
  SlLemmaGraph *graphs;          /* those of the file, and then one for the gaps of each of its PEs */
  SlLemmaPe *pes;                /* those of the file, and then one for each delay */
  int most_jobs, most_instances; /* beyond which jobs are not ordered; any numbers are safe */

  int graph; /* in hand */
  int n_rivals, *rivals;
  GPtrArray *stretches;
  GPtrArray *memory; /* which lasts while the graph is in hand */
  int n_windows;
} SlLemmas;

#define SL_LEMMA_NEW(lemmas, type, count) ((type *) sl_lemma_allocate (lemmas, count, sizeof (type)))
gpointer sl_lemma_allocate (SlLemmas *lemmas, gsize count, gsize size);

/* An item of a list of times, in which null is SL_NEVER. */
SlWide sl_lemma_time (SlCheck *check, JsonNode *list, int i);
/* Returns @condition. Where that is FALSE, the fault names the task and the lemma. */
gboolean sl_lemma_require (const SlLemmas *lemmas, gboolean condition, int task, const char *lemma,
                           const char *what);

/* Lemmas C1 to C5: the tasks in the certificate's order, with delays, gaps and holds. */
void sl_lemma_lower (SlLemmas *lemmas, JsonNode *graphs);
/* The longest hold of @task at a level from @level up to but without @below. */
SlWide sl_lemma_hold (const SlLemmas *lemmas, int task, int level, int below);
/* Lemma C10. @most has a limit for each of the PE's tasks. */
SlWide sl_lemma_inherited (const SlLemmas *lemmas, int pe, int level, const SlWide *most);

/* Lemmas 2, 3, C6 and C7: the order of a graph's tasks, and their earliest times. */
void sl_lemma_order (SlLemmas *lemmas, int graph);

/* Lemmas C22 and C23. A slot with r left takes ((r - guard) / grain + 1) grains of the amount, if r >= guard.
 * Each unit of the amount that is ahead in the last slot takes @pace. */
typedef struct
{
  SlWide amount, guard, grain, pace;
} SlLemmaBacklog;

SlCheckSlot sl_lemma_find_slot (const SlCheckPe *pe, SlWide time);
SlWide sl_lemma_dispatch (const SlCheckPe *pe, SlWide from, SlLemmaBacklog backlog);
SlWide sl_lemma_longest_wait (const SlCheckPe *pe, SlWide lost, SlLemmaBacklog backlog);
SlWide sl_lemma_run (const SlCheckPe *pe, SlWide from, SlWide work);

/* Lemmas 4 to 15 and C14 to C30: one busy window or timed window. It lowers what is proved of the task, or
 * returns a bound on its start. */
SlWide sl_lemma_window (SlLemmas *lemmas, int task, JsonNode *claims, gboolean to_start);

/* Lemmas 16 to 25. */
struct _SlLemmaStretch
{
  int first, n_tasks;
  SlLemmaStretch *rest, *front;     /* without the first task, and without the last */
  SlLemmaStretch *longer, *sibling; /* the list of stretches whose rest this is */
  SlWide busy, any, late;           /* its spans from the three openings */
  SlWide blocking, own, *shares;    /* from any release */
};

void sl_lemma_stretch (SlLemmas *lemmas, JsonNode *claims);

/* Lemmas 26 and 27: bounds on the task's finish. */
SlWide sl_lemma_paths (const SlLemmas *lemmas, const SlLemmaStretch *stretch);
void sl_lemma_sum_paths (SlLemmas *lemmas, int task);
SlWide sl_lemma_wide_window (const SlLemmas *lemmas, int task, SlWide length);
/* For each PE, the lowest level of a task on a path to @task, or G_MAXINT; and a rival's term in that window.
 */
int *sl_lemma_wide_levels (const SlLemmas *lemmas, int task);
SlWide sl_lemma_wide_share (const SlLemmas *lemmas, int task, const int *levels, int rival, SlWide length);

/* Lemmas S1 to S5: whether sweeps show that the task finishes by @finish. */
gboolean sl_lemma_sweep (const SlLemmas *lemmas, int task, SlWide grain, SlWide finish);
/* Lemmas W1 and W2: a bound on the task's finish, if @length holds all work of its cluster. */
SlWide sl_lemma_all_work (const SlLemmas *lemmas, int task, SlWide length);

/* Sums and differences of a few times leave SL_NEVER far above every other number. */
static inline gboolean
sl_is_bounded (SlWide time)
{
  return time < SL_NEVER / 2;
}

/* Of two numbers that are at least 0. It saturates. */
static inline SlWide
sl_times (SlWide count, SlWide time)
{
  SlWide product;

  if (count == 0 || time == 0)
    return 0;
  return __builtin_mul_overflow (count, time, &product) || !sl_is_bounded (product) ? SL_NEVER : product;
}

/* The number of k >= 0 with k * period < reach. */
static inline SlWide
sl_count (SlWide reach, SlWide period)
{
  return reach <= period ? reach > 0 : sl_is_bounded (reach) ? sl_wide_ceil (reach, period) : SL_NEVER;
}

static inline gboolean
sl_lemma_in_set (const SlLemmas *lemmas, const guint64 *set, int task)
{
  guint bit = (guint) (task - lemmas->graphs[lemmas->tasks[task].graph].first);

  return (set[bit / 64] >> (bit % 64) & 1) != 0;
}

/* Whether @a has finished when @b, of the same instance, starts; and when it is released. */
static inline gboolean
sl_lemma_precedes (const SlLemmas *lemmas, int a, int b)
{
  return sl_lemma_in_set (lemmas, lemmas->tasks[b].before_start, a);
}

static inline gboolean
sl_lemma_releases (const SlLemmas *lemmas, int a, int b)
{
  return sl_lemma_in_set (lemmas, lemmas->tasks[b].before_release, a);
}

/* What the task runs after the end of its window, which is closed if that is all of it. */
static inline SlWide
sl_lemma_tail (const SlLemmas *lemmas, int task)
{
  return lemmas->pes[lemmas->tasks[task].pe].preemptive ? 0 : lemmas->tasks[task].cost;
}

/* Whether Lemma C8 holds, with gaps as jobs. */
static inline gboolean
sl_lemma_keeps_lower_out (const SlLemmaPe *pe)
{
  return !pe->stated && !pe->gate;
}
