/* The length of a window over a stretch, as the least that holds all that can happen in it. */
#include "analysis/hpa/rules/sl-stretch.h"

/* A rival whose share depends on the length. */
typedef struct
{
  int place;
  gboolean has_order; /* it delays the first task, and the order of its jobs may lower its share */
  SlShare proved;
  SlTime until;
  gboolean ordered; /* that has given its share */
} Rival;

void
sl_path_window_init (SlPathWindow *window, const SlPremises *premises, const SlStretch *stretch)
{
  const SlStretch *rest = stretch, *front = stretch;
  int n = stretch->n_tasks;

  g_assert (n <= SL_HPA_MAX_STRETCH);
  window->premises = premises;
  window->stretch = stretch;
  window->n = n;
  window->work = 0;
  window->period_shares = n > 1 ? sl_premises_proved (premises, stretch->first)->busy.period_shares : NULL;
  window->splits = window->pe_filter = 0;
  for (int p = 1; p <= n; p++, rest = rest->rest, front = front->front)
    {
      const SlClusterTask *task = &premises->tasks[rest->first];

      window->tasks[p] = rest->first;
      window->pes[p] = task->pe;
      window->levels[p] = task->level;
      window->rests[p] = rest;
      window->fronts[n + 1 - p] = front;
      window->work += task->wcet;
      if (task->pe != window->pes[1] || task->level < window->levels[1] || task->wcet == 0)
        window->period_shares = NULL;
      window->splits |= (guint64) (sl_path_window_split (window, p)->rival >= 0) << p;
      window->pe_filter |= G_GUINT64_CONSTANT (1) << (task->pe & 63);
    }
  window->tail = sl_premises_tail (premises, window->tasks[n]);
  window->work -= window->tail;
  window->closed = sl_premises_is_closed (premises, window->tasks[n]);
}

void
sl_path_window_set_kind (SlPathWindow *window, SlOpening kind)
{
  window->kind = kind;
  for (int p = 1; p < window->n; p++)
    {
      const SlStretch *front = window->fronts[p];
      SlTime end = kind == SL_OPENING_BUSY ? front->busy_span : front->any.time;

      if (kind == SL_OPENING_LATE && front->late.shares)
        end = front->late.time;
      window->ends[p] = end - sl_premises_tail (window->premises, window->tasks[p]);
    }
}

/* Whether all that the rival can gain is by one task, at the first position. */
static inline gboolean
has_one_contact (const SlPathWindow *window, int rival)
{
  const SlPremises *premises = window->premises;

  return sl_premises_proved (premises, window->tasks[1])->busy.single[rival] &&
         sl_path_window_split (window, 1)->rival != rival &&
         (window->n == 1 || window->rests[2]->any.shares[rival].time == 0);
}

/* With no shift, the window from the start of the busy period has found all that the order can. */
static gboolean
order_can_help (const SlPathWindow *window, int rival)
{
  const SlBusyBound *busy = &sl_premises_proved (window->premises, window->tasks[1])->busy;

  return busy->shares[rival] > 0 && (window->kind != SL_OPENING_ANY || busy->shift > 0) &&
         !has_one_contact (window, rival);
}

static SlDelay
find_share (const SlPathWindow *window, Rival *rival, SlTime length, SlShare *share)
{
  SlTime later = window->n > 1 ? window->rests[2]->any.shares[rival->place].time : 0;
  SlDelay delay = sl_path_window_counted_delay (window, rival->place, length, NULL);

  if (window->splits != 0)
    delay.time = sl_time_add (delay.time, sl_path_window_excess (window, rival->place, NULL));
  *share = rival->proved;
  rival->ordered = FALSE;
  if (delay.time < share->time)
    *share = (SlShare){ delay.time, length, SL_SHARE_COUNTED, window->kind };
  else
    delay = (SlDelay){ share->time, SL_TIME_UNBOUNDED };

  if (delay.time > later && rival->has_order)
    {
      SlDelay ordered = sl_path_window_ordered_delay (window, rival->place, length, delay.time, NULL);

      if (ordered.time < delay.time)
        {
          rival->ordered = TRUE;
          delay = (SlDelay){ MAX (ordered.time, later), ordered.until };
          *share = (SlShare){ delay.time, length, ordered.time > later ? SL_SHARE_ORDERED : SL_SHARE_REST,
                              window->kind };
        }
    }
  return delay;
}

/* Whether the graph has too many jobs on the PE of the first task to order them. That task's busy window has
 * already counted them. */
static gboolean
is_crowd (const SlPathWindow *window, int graph)
{
  const SlPremises *premises = window->premises;
  const SlClusterGroup *group = NULL;

  if (premises->cluster->graphs[graph].n_tasks > premises->limits.ordered)
    group = sl_cluster_find_group (premises->cluster, graph, window->pes[1]);
  return group && group->n_tasks > premises->limits.ordered;
}

/* A rival with one contact has the share that the first task's own window has left it. That is the busy
 * window's, unless the order of other rivals or the time before the release has shortened it. */
static gboolean
keeps_single_shares (const SlPathWindow *window)
{
  const SlBusyBound *busy = &sl_premises_proved (window->premises, window->tasks[1])->busy;

  if (window->period_shares || window->kind == SL_OPENING_LATE || busy->shift > 0 ||
      !sl_cluster_pe_is_plain (sl_premises_pe (window->premises, window->tasks[1])))
    return FALSE;
  if (window->n > 1)
    return window->kind == SL_OPENING_ANY || window->fronts[1]->busy_span == busy->span;
  for (int r = 0; r < window->premises->n_rivals; r++)
    if (busy->shares[r] > 0 && !busy->single[r])
      return FALSE;
  return TRUE;
}

/* Returns the sum of the other rivals' shares. */
static SlTime
list_rivals (const SlPathWindow *window, const SlStretchSpan *span, Rival *rivals, int *n_rivals)
{
  const SlPremises *premises = window->premises;
  gboolean keeps = keeps_single_shares (window);
  SlTime settled = 0;

  for (int r = 0; r < premises->n_rivals; r++)
    {
      SlTime least =
          window->n > 1 && window->kind != SL_OPENING_LATE ? window->rests[2]->any.shares[r].time : 0;

      if (span->shares[r].time > (window->period_shares ? 0 : least) &&
          !(keeps && has_one_contact (window, r)) &&
          !(window->n == 1 && is_crowd (window, premises->rivals[r])))
        rivals[(*n_rivals)++] = (Rival){ r, order_can_help (window, r), span->shares[r], -1 };
      else
        settled = sl_time_add (settled, span->shares[r].time);
    }
  return settled;
}

SlTime
sl_path_window_free_share (const SlPathWindow *window, const SlStretchSpan *span, int rival)
{
  SlTime first = sl_premises_proved (window->premises, window->tasks[1])->busy.free_shares[rival];
  SlTime free =
      MIN (span->shares[rival].time, first + (window->n > 1 ? window->rests[2]->any.shares[rival].time : 0));

  return window->period_shares ? MIN (free, window->period_shares[window->premises->n_rivals + rival]) : free;
}

/* The gated jobs of only one rival can run in the first task's busy period. */
static SlTime
sum_shares (const SlPathWindow *window, SlStretchSpan *span, const Rival *rivals, int n_rivals)
{
  SlTime sum = 0, most = 0;

  span->gate = -1;
  for (const Rival *rival = rivals; rival < rivals + n_rivals; rival++)
    {
      SlTime free = sl_path_window_free_share (window, span, rival->place);
      SlTime share = MIN (span->shares[rival->place].time,
                          window->period_shares ? window->period_shares[rival->place] : SL_TIME_UNBOUNDED);

      sum = sl_time_add (sum, free);
      if (share - free > most)
        {
          most = share - free;
          span->gate = rival->place;
        }
    }
  return sl_time_add (sum, most);
}

/* A job that blocks does not preempt as well, which only the counted shares can take into account. */
static void
try_sharing_jobs (const SlPathWindow *window, SlStretchSpan *span)
{
  SlTime blocking = sl_path_window_blocking (window, span->length, SL_BLOCKING_SPARE, NULL);
  SlTime time = sl_time_add (sl_time_add (window->work + window->tail, blocking), span->own_delay);

  if (blocking >= span->blocking && window->splits == 0)
    return;
  for (int r = 0; r < window->premises->n_rivals && time < span->time; r++)
    time = sl_time_add (time, sl_path_window_counted_delay (window, r, span->length, NULL).time);
  if (time < span->time)
    {
      span->time = time;
      span->rule = SL_SPAN_SHARED;
    }
}

void
sl_path_window_solve (SlPathWindow *window, SlStretchSpan *span)
{
  const SlPremises *premises = window->premises;
  const SlBusyBound *busy = &sl_premises_proved (premises, window->tasks[1])->busy;
  SlBlockingRule rule = window->kind == SL_OPENING_BUSY ? SL_BLOCKING_LONGEST : SL_BLOCKING_MATCHED;
  SlArenaMark mark = premises->scratch->arena->top;
  Rival *rivals = SL_ARENA_NEW (premises->scratch->arena, Rival, premises->n_rivals);
  int n_rivals = 0;
  SlTime fixed = sl_time_add (window->work, list_rivals (window, span, rivals, &n_rivals));
  SlTime proved = span->time - window->tail, length = window->work, total;
  SlDelay own = { 0, -1 };

  if (window->n > 1 && window->kind != SL_OPENING_LATE)
    length = MIN (proved,
                  MAX (length, window->kind == SL_OPENING_BUSY ? window->fronts[window->n - 1]->busy_length
                                                               : window->fronts[window->n - 1]->any.length));
  if (window->kind == SL_OPENING_BUSY)
    fixed = sl_time_add (fixed, busy->shift + busy->blocking - busy->split.excess);
  for (int step = 1;; step++)
    {
      if (length + window->closed > own.until)
        own = sl_path_window_own_delay (window, length, NULL);
      if (step == 1 || (rule == SL_BLOCKING_MATCHED && window->n > 1))
        span->blocking = sl_path_window_blocking (window, length, rule, NULL);
      total = sl_time_add (sl_time_add (fixed, span->blocking), own.time);
      for (Rival *rival = rivals; rival < rivals + n_rivals; rival++)
        if (length + window->closed > rival->until)
          rival->until = find_share (window, rival, length, &span->shares[rival->place]).until;
      total = sl_time_add (total, sum_shares (window, span, rivals, n_rivals));
      premises->scratch->effort += n_rivals + window->n;
      if (total <= length || length == proved)
        break;
      length = step < premises->limits.window_steps ? MIN (total, proved) : proved;
    }

  for (const Rival *rival = rivals; rival < rivals + n_rivals; rival++)
    span->ordered |= (guint64) rival->ordered << (rival->place & 63);
  span->length = length;
  span->own_delay = own.time;
  if (total < proved)
    {
      span->time = total + window->tail;
      span->rule = SL_SPAN_WINDOW;
    }
  if (rule == SL_BLOCKING_MATCHED && window->n > 1 && (span->blocking > 0 || window->splits != 0))
    try_sharing_jobs (window, span);
  sl_arena_rewind (premises->scratch->arena, mark);
}
