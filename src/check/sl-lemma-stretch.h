/* A window over a stretch. Its tasks have the positions 1 to n; 0 is before it, and n + 1 after it. */
#pragma once

#include "check/sl-lemmas.h"

#define SL_LEMMA_POSITIONS (SL_LEMMA_MAX_STRETCH + 2)
/* The gain of a position that a job cannot take. */
#define SL_LEMMA_FORBIDDEN (-((SlWide) 1 << 112))

typedef enum
{
  SL_FROM_BUSY_PERIOD,
  SL_FROM_ANY_RELEASE,
  SL_FROM_LATEST_RELEASE,
} SlLemmaOpening;

typedef struct
{
  const SlLemmas *lemmas;
  int n;
  int indices[SL_LEMMA_POSITIONS];
  const SlLemmaTask *tasks[SL_LEMMA_POSITIONS];
  const SlLemmaStretch *fronts[SL_LEMMA_POSITIONS],
      *rests[SL_LEMMA_POSITIONS]; /* up to that task, and from it */
  SlWide work, tail;              /* up to the end of the window, and after it */
  gboolean closed;
  gboolean local; /* Lemma V1 holds */

  SlLemmaOpening opening;
  SlWide length;
  SlWide ends[SL_LEMMA_POSITIONS]; /* how long after the opening each task but the last can still wait */
} SlLemmaPath;

/* Where one job can stand, and what it gains there. With an excess, it blocks that position's task. */
typedef struct
{
  int task, parent; /* the second is an earlier job that precedes it, or -1 */
  int first, last;
  gboolean overlaps; /* it need not be over when the next instance begins */
  SlWide *gains, *excesses;
} SlLemmaJob;

typedef struct
{
  int n_jobs, width;
  SlLemmaJob jobs[SL_LEMMA_MAX_JOBS];
  SlWide *memory;
} SlLemmaForest;

/* Lemma 19. The forest has the graph's jobs that can touch the path, and fails if those are too many. For
 * each position,
 * @later holds what later instances gain if none of their jobs comes before it, and this instance is added.
 */
gboolean sl_lemma_forest_init (SlLemmaForest *forest, const SlLemmaPath *path, int graph);
void sl_lemma_assign (const SlLemmaForest *forest, SlWide *later);

/* Lemma 18, for one task of a rival. */
SlWide sl_lemma_counted (const SlLemmaPath *path, int task);
/* Lemmas 20 and 21, for the schedules in which the rival gains at the first position. It may stop at @enough.
 */
SlWide sl_lemma_ordered (const SlLemmaPath *path, int rival, SlWide enough);
/* Lemmas 22 and 23. */
SlWide sl_lemma_own_delay (const SlLemmaPath *path);
/* Lemmas 24, 25 and C11 to C13. With @spare, there is no floor, and the jobs of Lemma 18 do not block. */
SlWide sl_lemma_blocking (const SlLemmaPath *path, gboolean spare);

static inline gboolean
sl_lemma_delays (const SlLemmaPath *path, int position, const SlLemmaTask *task)
{
  return task->pe == path->tasks[position]->pe && task->level >= path->tasks[position]->level;
}

/* The earliest time at which a delay of the task at @position counts. */
static inline SlWide
sl_lemma_opens_at (const SlLemmaPath *path, int position)
{
  SlWide release = path->tasks[position]->min_release;

  return path->opening == SL_FROM_LATEST_RELEASE ? MAX (release, path->tasks[1]->max_release) : release;
}
