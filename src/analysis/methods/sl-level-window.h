/* Busy windows of one task among independent streams of jobs, after Lehoczky (1990) and Tindell, Burns and
 * Wellings (1994), and for non-preemptive PEs after Davis and others (2007). docs/methods.md has the
 * argument. */
#pragma once

#include "model/sl-time.h"

/* Any n + 1 releases span at least n × period − jitter, and at least n × distance. */
typedef struct
{
  SlTime wcet, period, jitter, distance;
} SlStream;

typedef struct
{
  SlStream own;
  const SlStream *rivals; /* those that outrank or tie the task, and have a length */
  int n_rivals;
  SlTime blocking;
  gboolean preemptive;
  SlTime grace;  /* a rival that is released this long after a dispatch still wins it, as on CAN */
  gint64 effort; /* the terms that may still be summed; an iteration that runs out gives no bound */
} SlLevelWindow;

/* Whether a rival that is released at the window's last instant still wins. That is so where the window ends
 * in a dispatch: the task's start on a non-preemptive PE, or a job of no length. */
static inline gboolean
sl_level_window_is_closed (const SlLevelWindow *window)
{
  return !window->preemptive || window->own.wcet == 0;
}

/* The most releases in a window of this length. */
gint64 sl_stream_count (const SlStream *stream, SlTime length, gboolean closed);

/* The time from the window's opening until the task's @job, counted from 1, has finished. @before is that
 * time for the job before it, or 0. */
SlTime sl_level_window_finish (SlLevelWindow *window, gint64 job, SlTime before);
/* The time until the level runs out of work. */
SlTime sl_level_window_length (SlLevelWindow *window);
/* The same without jitter and blocking. No later part of a window is worse than its first stretch of this
 * length, which exists up to a load of exactly 100 %. */
SlTime sl_level_window_cycle (SlLevelWindow *window);
/* The most that a job can finish after its latest release. Where the effort runs out, or @cycle is not known,
 * the answer is looser, and needs a load of at most 100 %. */
SlTime sl_level_window_delay (SlLevelWindow *window, SlTime cycle);
