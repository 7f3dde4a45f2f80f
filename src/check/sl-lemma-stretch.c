/* The spans and shares of a stretch: Lemmas 16 to 18. */
#include <string.h>

#include "check/sl-lemma-stretch.h"

/* What a task can run in a proved length of time, if its jobs are up to @spread late. */
static SlWide
workload (const SlLemmaPath *path, const SlLemmaTask *task, SlWide length, SlWide spread)
{
  SlWide period = path->lemmas->graphs[task->graph].period, reach = length + spread;
  SlWide whole = reach < period || !sl_is_bounded (spread) ? 0 : sl_wide_floor (reach, period);

  return sl_is_bounded (spread)
             ? MIN (length, sl_times (whole, task->cost) + MIN (reach - whole * period, task->cost))
             : length;
}

/* How much later than its earliest release a job can be released, or else begin to run its whole cost. */
static SlWide
spread_of (const SlLemmaTask *task, gboolean released)
{
  return (released ? task->max_release : task->max_finish - task->cost) - task->min_release;
}

static SlWide
delay_between (const SlLemmaPath *path, int first, int last, const SlLemmaTask *task)
{
  SlWide spread = spread_of (task, first == 1 && path->opening == SL_FROM_BUSY_PERIOD);
  SlWide time = sl_times (
      sl_count (path->length + path->closed + spread, path->lemmas->graphs[task->graph].period), task->cost);
  SlWide before = last < path->n ? workload (path, task, path->ends[last], spread) : time;
  SlWide after = first > 1 ? workload (path, task, path->rests[first]->any - path->tail, spread) : time;

  return MIN (time, MIN (before, after));
}

SlWide
sl_lemma_counted (const SlLemmaPath *path, int t)
{
  const SlLemmaTask *task = &path->lemmas->tasks[t];
  int first = 0, second = 0, last = 0;
  SlWide sum = 0, whole, later;

  for (int p = 1; p <= path->n && task->cost > 0; p++)
    if (sl_lemma_delays (path, p, task))
      {
        const SlLemmaProved *proved = &path->tasks[p]->proved;
        SlWide tail = sl_lemma_tail (path->lemmas, path->indices[p]);
        SlWide busy = workload (path, task, proved->span - tail, spread_of (task, TRUE)), any = busy;

        if (path->n > 1 && (p > 1 || path->opening != SL_FROM_BUSY_PERIOD))
          any = workload (path, task, proved->alone->any - tail, spread_of (task, FALSE));
        sum += MIN (busy, any);
        second = first > 0 && second == 0 ? p : second;
        first = first > 0 ? first : p;
        last = p;
      }
  if (first == 0)
    return 0;
  /* Only a job that runs at the first position is known to be released within the busy period. */
  whole = delay_between (path, first, last, task);
  later = first == 1 && second > 0 && path->opening == SL_FROM_BUSY_PERIOD
              ? delay_between (path, second, last, task)
              : 0;
  return MIN (sum, MAX (whole, later));
}

static SlWide
counted_share (const SlLemmaPath *path, int rival)
{
  const SlLemmaGraph *graph = &path->lemmas->graphs[path->lemmas->rivals[rival]];
  SlWide sum = 0;

  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    sum += sl_lemma_counted (path, t);
  return sum;
}

/* Lowers a rival's share by Lemma 18, and by Lemmas 19 to 21 if it has a bit in @ordered. Returns what it can
 * be if its gated jobs do not delay the first task. */
static SlWide
lower_share (const SlLemmaPath *path, int rival, SlWide ordered, SlWide *share)
{
  const SlLemmaProved *first = &path->tasks[1]->proved;
  SlWide later = path->n > 1 ? path->rests[2]->shares[rival] : 0, time = 0;
  int graph = path->lemmas->rivals[rival];

  if (*share > 0)
    {
      for (int p = 1; p <= path->n; p++)
        time += path->tasks[p]->proved.split == rival ? path->tasks[p]->proved.excess : 0;
      time += counted_share (path, rival);
      *share = MIN (*share, time);
    }
  if (*share > later && (ordered >> (graph < path->lemmas->check->n_graphs ? graph % 53 : 0) & 1))
    {
      time = sl_lemma_ordered (path, rival, *share);
      *share = MIN (*share, MAX (time, later));
    }
  return MIN (*share, first->free_shares[rival] + later);
}

/* Lemma 16. @claims has the window's length at @at, then the span, which is returned, and the ordered rivals.
 * @proved is a span that is known already. @found comes in with proved shares, and goes out with all that
 * holds in the window.
 */
static SlWide
check_span (SlLemmaPath *path, SlLemmaOpening opening, JsonNode *claims, int at, SlWide proved,
            SlLemmaStretch *found)
{
  const SlLemmas *lemmas = path->lemmas;
  const SlLemmaProved *first = &path->tasks[1]->proved;
  SlWide span = sl_check_number (lemmas->check, sl_check_item (lemmas->check, claims, at + 1));
  SlWide ordered = sl_check_number (lemmas->check, sl_check_item (lemmas->check, claims, at + 2));
  SlWide total = path->work, gated = 0, spare = SL_NEVER;

  path->opening = opening;
  path->length = sl_check_number (lemmas->check, sl_check_item (lemmas->check, claims, at));
  if (!sl_lemma_require (lemmas, path->length >= path->work && span >= path->work + path->tail,
                         path->indices[path->n], "16", "a stretch is shorter than its tasks"))
    return SL_NEVER;
  for (int p = 1; p < path->n; p++)
    path->ends[p] = (opening == SL_FROM_BUSY_PERIOD   ? path->fronts[p]->busy
                     : opening == SL_FROM_ANY_RELEASE ? path->fronts[p]->any
                                                      : path->fronts[p]->late) -
                    sl_lemma_tail (lemmas, path->indices[p]);
  found->own = sl_lemma_own_delay (path);
  found->blocking = sl_lemma_blocking (path, FALSE);
  total += found->own + found->blocking;
  if (opening == SL_FROM_BUSY_PERIOD)
    total += first->shift + first->blocking;
  for (int r = 0; r < lemmas->n_rivals; r++)
    {
      SlWide free = lower_share (path, r, ordered, &found->shares[r]);

      free = path->local ? MIN (free, first->period_free_shares[r]) : free;
      total += free;
      gated = MAX (gated, MIN (found->shares[r], path->local ? first->period_shares[r] : SL_NEVER) - free);
    }
  total += gated;
  proved = MIN (proved, total <= path->length ? total + path->tail : SL_NEVER);
  if (span < MIN (proved, total + path->tail) && opening != SL_FROM_BUSY_PERIOD)
    {
      spare = path->work + path->tail + found->own + sl_lemma_blocking (path, TRUE);
      for (int r = 0; r < lemmas->n_rivals; r++)
        spare += counted_share (path, r);
    }
  sl_lemma_require (
      lemmas, proved <= path->length + path->tail && span >= MIN (MIN (proved, spare), total + path->tail),
      path->indices[path->n], "16", "the window over a stretch does not hold its work");
  return span;
}

static void
spread (SlLemmaPath *path, const SlLemmaStretch *stretch)
{
  const SlLemmaStretch *rest = stretch, *front = stretch;

  path->n = stretch->n_tasks;
  path->local = path->lemmas->tasks[stretch->first].proved.period_shares != NULL;
  for (int p = 1; p <= path->n; p++, rest = rest->rest, front = front->front)
    {
      path->indices[p] = rest->first;
      path->tasks[p] = &path->lemmas->tasks[rest->first];
      path->rests[p] = rest;
      path->fronts[path->n + 1 - p] = front;
      path->work += path->tasks[p]->cost;
      path->local &= sl_lemma_delays (path, 1, path->tasks[p]) && path->tasks[p]->cost > 0;
    }
  path->tail = sl_lemma_tail (path->lemmas, path->indices[path->n]);
  path->work -= path->tail;
  path->closed = path->tail == path->tasks[path->n]->cost;
}

/* Lemma 17 gives the spans and shares that each window starts from. */
static void
check_spans (SlLemmas *lemmas, SlLemmaStretch *stretch, JsonNode *claims)
{
  const SlLemmaProved *first = &lemmas->tasks[stretch->first].proved;
  SlWide busy = stretch->rest ? SL_NEVER : first->span, any = stretch->rest ? SL_NEVER : first->response;
  SlLemmaPath path = { lemmas };

  spread (&path, stretch);
  for (int p = 1; p < path.n; p++)
    {
      busy = MIN (busy, path.fronts[p]->busy + path.rests[p + 1]->any);
      any = MIN (any, path.fronts[p]->any + path.rests[p + 1]->any);
    }
  stretch->shares = SL_LEMMA_NEW (lemmas, SlWide, lemmas->n_rivals);
  for (int r = 0; r < lemmas->n_rivals; r++)
    stretch->shares[r] = first->shares[r] + (stretch->rest ? stretch->rest->shares[r] : 0);
  stretch->busy = check_span (&path, SL_FROM_BUSY_PERIOD, claims, 3, busy, stretch);

  for (int r = 0; r < lemmas->n_rivals; r++)
    {
      for (int p = 1; p < path.n; p++)
        stretch->shares[r] =
            MIN (stretch->shares[r], path.fronts[p]->shares[r] + path.rests[p + 1]->shares[r]);
      if (path.n == 1 && first->release_shares)
        stretch->shares[r] =
            MIN (stretch->shares[r], first->release_shares[r] + (first->split == r ? first->excess : 0));
    }
  stretch->late = stretch->any = check_span (&path, SL_FROM_ANY_RELEASE, claims, 6, any, stretch);

  if (sl_check_length (lemmas->check, claims) > 9)
    {
      g_autofree SlWide *shares = g_memdup2 (stretch->shares, (lemmas->n_rivals + 1) * sizeof (SlWide));

      stretch->late = check_span (&path, SL_FROM_LATEST_RELEASE, claims, 9, stretch->any,
                                  &(SlLemmaStretch){ .shares = shares });
    }
}

static SlLemmaStretch *
find_stretch (const SlLemmas *lemmas, JsonNode *claims, int at)
{
  JsonNode *node = sl_check_item (lemmas->check, claims, at);
  int i = node && !JSON_NODE_HOLDS_NULL (node)
              ? sl_check_index (lemmas->check, node, (int) lemmas->stretches->len)
              : -1;

  return i < 0 || lemmas->check->fault ? NULL : lemmas->stretches->pdata[i];
}

/* The claims are its first task, its rest and its front, and then three for each opening. */
void
sl_lemma_stretch (SlLemmas *lemmas, JsonNode *claims)
{
  const SlLemmaGraph *graph = &lemmas->graphs[lemmas->graph];
  int first =
      graph->first + sl_check_index (lemmas->check, sl_check_item (lemmas->check, claims, 0), graph->n_tasks);
  SlLemmaStretch *rest = find_stretch (lemmas, claims, 1), *front = find_stretch (lemmas, claims, 2);
  SlLemmaStretch *stretch = SL_LEMMA_NEW (lemmas, SlLemmaStretch, 1);
  SlLemmaProved *proved = &lemmas->tasks[first].proved;
  gboolean joined = !rest && !front && !proved->alone;

  for (int p = 0; rest && front && p < lemmas->tasks[rest->first].n_predecessors; p++)
    joined |= lemmas->tasks[rest->first].predecessors[p] == first && front->first == first &&
              front->rest == rest->front && rest->n_tasks < SL_LEMMA_MAX_STRETCH;
  if (!sl_lemma_require (lemmas, joined && proved->shares && sl_is_bounded (lemmas->tasks[first].max_release),
                         first, "16", "that is no stretch") ||
      lemmas->check->fault)
    return;
  *stretch =
      (SlLemmaStretch){ first, rest ? rest->n_tasks + 1 : 1, rest, front, NULL, rest ? rest->longer : NULL };
  check_spans (lemmas, stretch, claims);
  *(rest ? &rest->longer : &proved->alone) = stretch;
  g_ptr_array_add (lemmas->stretches, stretch);
}
