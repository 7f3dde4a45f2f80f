/* What every classic method starts from: each task's priority level, and its bounds without rivals. */
#pragma once

#include "analysis/sl-overload.h"
#include "analysis/sl-result.h"

/* A task's level is the task itself and those on its PE that outrank or tie it. */
typedef struct
{
  int rank;             /* the task's place in its PE's list */
  int n_tasks;          /* the level is the first so many of that list */
  SlFill fill;          /* of the PE by the level's costs */
  SlTime cost;          /* the task's WCET, with its context switches and its spinning */
  SlTime blocking;      /* by tasks below the level in one busy window, with the stated time */
  SlTime peer_blocking; /* under EDF, by a job of the level whose deadline is later */
} SlLevel;

/* One for each task. Free with g_free(). */
SlLevel *sl_levels_new (const SlSnapshot *snapshot);

/* Sets the release of @task from its predecessors' finishes, or from its graph's jitter. */
void sl_bounds_release (const SlSnapshot *snapshot, int task, SlTaskResult *bounds);
/* Sets the bounds of a graph's tasks as if none of them ever waited. The lower ends hold in every schedule.
 */
void sl_bounds_start (const SlSnapshot *snapshot, int graph, SlTaskResult *bounds);

/* Rounded down and up, for a dividend of either sign and a positive divisor. */
static inline gint64
sl_floor_divide (gint64 a, gint64 b)
{
  return a / b - (a % b < 0);
}

static inline gint64
sl_ceil_divide (gint64 a, gint64 b)
{
  return a / b + (a % b > 0);
}

static inline gint64
sl_modulo (gint64 a, gint64 b)
{
  return a % b < 0 ? a % b + b : a % b;
}
