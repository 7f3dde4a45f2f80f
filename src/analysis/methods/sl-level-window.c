#include "analysis/methods/sl-level-window.h"

#include <float.h>

#include "analysis/methods/sl-levels.h"

/* Unsigned, because the sum of two times needs 64 bits. */
static gint64
count_steps (guint64 length, guint64 step, gboolean closed)
{
  guint64 count;

  /* The usual case needs no division. */
  if (length < step)
    return closed || length > 0;
  count = length / step + (closed || length % step > 0);
  return (gint64) MIN (count, (guint64) G_MAXINT64);
}

gint64
sl_stream_count (const SlStream *stream, SlTime length, gboolean closed)
{
  gint64 count = count_steps ((guint64) length + stream->jitter, stream->period, closed);

  if (stream->distance > 0 && count > 1)
    count = MIN (count, count_steps (length, stream->distance, closed));
  return count;
}

static SlTime
stream_work (const SlStream *stream, SlTime length, gboolean closed)
{
  return sl_time_multiply (sl_stream_count (stream, length, closed), stream->wcet);
}

/* The first length, from @length on, that holds @work and all that the rivals release within it. */
static SlTime
solve (SlLevelWindow *window, SlTime work, SlTime length, gboolean closed)
{
  while (length != SL_TIME_UNBOUNDED && (window->effort -= window->n_rivals + 1) >= 0)
    {
      SlTime demand = work, reach = sl_time_add (length, window->grace);

      for (int i = 0; i < window->n_rivals; i++)
        demand = sl_time_add (demand, stream_work (&window->rivals[i], reach, closed));
      if (demand <= length)
        return length;
      length = demand;
    }
  return SL_TIME_UNBOUNDED;
}

SlTime
sl_level_window_finish (SlLevelWindow *window, gint64 job, SlTime before)
{
  SlTime wcet = window->own.wcet;
  SlTime ahead = sl_time_add (window->blocking, sl_time_multiply (job - 1, wcet));

  if (sl_level_window_is_closed (window))
    return sl_time_add (solve (window, ahead, before, TRUE), wcet);
  return solve (window, sl_time_add (ahead, wcet), sl_time_add (before, wcet), FALSE);
}

static SlTime
level_length (SlLevelWindow *window, gboolean plain)
{
  SlTime length = 1;

  while (length != SL_TIME_UNBOUNDED && (window->effort -= window->n_rivals + 1) >= 0)
    {
      SlTime demand = plain ? 0 : window->blocking;

      for (int i = 0; i <= window->n_rivals; i++)
        {
          SlStream stream = i < window->n_rivals ? window->rivals[i] : window->own;

          if (plain)
            stream.jitter = stream.distance = 0;
          demand = sl_time_add (demand, stream_work (&stream, length, FALSE));
        }
      if (demand <= length)
        return length;
      length = demand;
    }
  return SL_TIME_UNBOUNDED;
}

SlTime
sl_level_window_length (SlLevelWindow *window)
{
  return level_length (window, FALSE);
}

SlTime
sl_level_window_cycle (SlLevelWindow *window)
{
  return level_length (window, TRUE);
}

/* A straight line above the rivals' work gives a delay for @job. It holds for every later job too, because
 * the line leaves the task at least its own load. */
static SlTime
linear_delay (const SlLevelWindow *window, gint64 job)
{
  double error = 2.0 * (window->n_rivals + 8) * DBL_EPSILON; /* more than that of the sums below */
  gint64 jobs_inside = window->preemptive ? job : job - 1;
  double work = (double) window->blocking + (double) jobs_inside * (double) window->own.wcet;
  double room = 1 - error, length;
  SlTime finish;

  for (int i = 0; i < window->n_rivals; i++)
    {
      const SlStream *rival = &window->rivals[i];
      double load = (double) rival->wcet / (double) rival->period;

      work += (double) rival->wcet + load * ((double) rival->jitter + (double) window->grace);
      room -= load;
    }
  length = work * (1 + error) / room;
  if (room <= 0 || length >= (double) SL_TIME_UNBOUNDED)
    return SL_TIME_UNBOUNDED;
  finish = sl_time_add ((SlTime) length + 1, window->preemptive ? 0 : window->own.wcet);
  return sl_time_add (finish, -sl_time_multiply (job - 1, window->own.period));
}

/* How many more jobs end before any rival is released again. Each has less delay than the one before it. */
static gint64
count_undisturbed_jobs (const SlLevelWindow *window, SlTime finish)
{
  SlTime length = window->preemptive ? finish : sl_time_add (finish - window->own.wcet, window->grace);
  SlTime quiet = SL_TIME_UNBOUNDED;

  for (int i = 0; i < window->n_rivals; i++)
    {
      const SlStream *rival = &window->rivals[i];
      SlTime since = (SlTime) (((guint64) length + rival->jitter) % rival->period);

      if (since == 0 || rival->distance > 0)
        return 0;
      quiet = MIN (quiet, rival->period - since - 1);
    }
  return quiet / window->own.wcet;
}

SlTime
sl_level_window_delay (SlLevelWindow *window, SlTime cycle)
{
  const SlStream *own = &window->own;
  gint64 n_jobs = own->wcet == 0 ? 1 : sl_ceil_divide (cycle, own->period);
  SlTime delay = 0, finish = 0;

  for (gint64 job = 1;; job++)
    {
      gint64 skipped;

      finish = sl_level_window_finish (window, job, finish);
      if (finish == SL_TIME_UNBOUNDED)
        return MAX (delay, linear_delay (window, job));
      delay = MAX (delay, finish - sl_time_multiply (job - 1, own->period));
      if (job == n_jobs)
        return delay;
      skipped = count_undisturbed_jobs (window, finish);
      if (skipped >= n_jobs - job)
        return delay;
      job += skipped;
      finish = sl_time_add (finish, skipped * own->wcet);
      if (linear_delay (window, job + 1) <= delay)
        return delay;
    }
}
