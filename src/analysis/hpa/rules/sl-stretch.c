/* The bounds of a stretch, from the shorter ones within it. */
#include "analysis/hpa/rules/sl-stretch.h"

#include <string.h>

static SlStretchSpan
sum_best_split (const SlPathWindow *window)
{
  SlStretchSpan span = { .time = sl_premises_proved (window->premises, window->tasks[1])->busy.response,
                         .rule = SL_SPAN_BUSY };

  for (int p = 1; p < window->n; p++)
    if (p == 1 || window->fronts[p]->any.time + window->rests[p + 1]->any.time < span.time)
      span = (SlStretchSpan){ .time = window->fronts[p]->any.time + window->rests[p + 1]->any.time,
                              .rule = SL_SPAN_SPLIT,
                              .split = p };
  return span;
}

static void
split_shares (const SlPathWindow *window, SlShare *shares)
{
  const SlTime *first = sl_premises_proved (window->premises, window->tasks[1])->busy.shares;

  for (int r = 0; r < window->premises->n_rivals; r++)
    for (int p = 1; p < window->n && first[r] > 0; p++)
      {
        SlTime sum = window->fronts[p]->any.shares[r].time + window->rests[p + 1]->any.shares[r].time;

        if (sum < shares[r].time)
          shares[r] = (SlShare){ sum, 0, SL_SHARE_SPLIT, SL_OPENING_ANY, p };
      }
}

/* What the task's own windows say of the time from its release. */
static void
take_release_shares (const SlPremises *premises, int task, SlShare *shares)
{
  const SlBusyBound *busy = &sl_premises_proved (premises, task)->busy;

  for (int r = 0; r < premises->n_rivals && (busy->timed || busy->recent_shares); r++)
    {
      SlTime excess = busy->split.rival == r ? busy->split.excess : 0;
      SlTime timed = busy->timed ? sl_time_add (busy->timed->shares[r].time, excess) : SL_TIME_UNBOUNDED;
      SlTime recent = busy->recent_shares ? sl_time_add (MAX (busy->recent_shares[r], busy->old_wait), excess)
                                          : SL_TIME_UNBOUNDED;

      if (recent < shares[r].time)
        shares[r] = (SlShare){ recent,
                               busy->recent_shares[r] < busy->old_wait
                                   ? busy->span - sl_premises_tail (premises, task)
                                   : busy->recent_length,
                               SL_SHARE_BUSY, SL_OPENING_ANY };
      if (timed < shares[r].time)
        shares[r] = (SlShare){ timed, 0, SL_SHARE_TIMED, SL_OPENING_ANY };
    }
}

/* The shares from the start of the busy period also hold from the release. */
static void
solve_from_busy_period (SlPathWindow *window, SlStretch *stretch, SlShare *shares)
{
  const SlBusyBound *busy = &sl_premises_proved (window->premises, stretch->first)->busy;
  SlStretchSpan span = { .time = busy->span, .shares = shares };

  for (int r = 0; r < window->premises->n_rivals; r++)
    shares[r] = (SlShare){ busy->shares[r] + (stretch->rest ? stretch->rest->any.shares[r].time : 0),
                           busy->span - sl_premises_tail (window->premises, stretch->first),
                           busy->shares[r] > 0 ? SL_SHARE_BUSY : SL_SHARE_REST };
  for (int p = 1; p < window->n; p++)
    if (p == 1 || window->fronts[p]->busy_span + window->rests[p + 1]->any.time < span.time)
      span.time = window->fronts[p]->busy_span + window->rests[p + 1]->any.time;

  sl_path_window_set_kind (window, SL_OPENING_BUSY);
  sl_path_window_solve (window, &span);
  stretch->busy_length = span.length;
  stretch->busy_ordered = span.ordered;
  stretch->busy_span = span.time;
}

SlStretch
sl_stretch_bound (const SlPremises *premises, int task, const SlStretch *rest, const SlStretch *front)
{
  SlStretch stretch = {
    .first = task, .n_tasks = rest ? rest->n_tasks + 1 : 1, .rest = rest, .front = front
  };
  SlShare *shares = SL_ARENA_NEW (premises->scratch->arena, SlShare, premises->n_rivals);
  SlPathWindow window;

  g_assert (rest ? front && front->first == task && front->rest == rest->front : !front);
  sl_path_window_init (&window, premises, &stretch);

  solve_from_busy_period (&window, &stretch, shares);

  split_shares (&window, shares);
  if (!rest)
    take_release_shares (premises, task, shares);
  stretch.any = sum_best_split (&window);
  stretch.any.kind = SL_OPENING_ANY;
  stretch.any.shares = shares;
  sl_path_window_set_kind (&window, SL_OPENING_ANY);
  sl_path_window_solve (&window, &stretch.any);
  premises->scratch->effort += (gint64) premises->n_rivals * window.n;
  return stretch;
}

SlStretchSpan
sl_stretch_bound_late (const SlPremises *premises, const SlStretch *stretch)
{
  SlStretchSpan late = stretch->any;
  SlPathWindow window;
  SlTime gain;

  if (late.own_delay == 0 && !premises->graph->forks &&
      premises->ends[premises->tasks[stretch->first].graph] <= premises->graph->period)
    return late;

  /* Opening late only helps against the graph's own jobs, whose times are known. */
  sl_path_window_init (&window, premises, stretch);
  sl_path_window_set_kind (&window, SL_OPENING_LATE);
  gain = late.own_delay - sl_path_window_own_delay (&window, late.length, NULL).time;
  if (gain == 0 &&
      (late.blocking == 0 ||
       late.blocking == sl_path_window_blocking (&window, late.length, SL_BLOCKING_MATCHED, NULL)))
    return late;

  late.shares = memcpy (SL_ARENA_NEW (premises->scratch->arena, SlShare, premises->n_rivals),
                        stretch->any.shares, premises->n_rivals * sizeof (SlShare));
  late.kind = SL_OPENING_LATE;
  late.ordered = 0;
  sl_path_window_solve (&window, &late);
  return late.time < stretch->any.time ? late : stretch->any;
}
