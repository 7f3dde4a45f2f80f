/* The ranges of starts of one window, and what follows from them: Lemmas 11 to 13, 25, and C25 to C29. */
#include "check/sl-lemma-window.h"

/* How a range is bounded. In the certificate, its lower end and these numbers follow. */
typedef enum
{
  RANGE_SOLVED,     /* the end and the length of the window; for Lemma C26, first those up to the start */
  RANGE_IMPOSSIBLE, /* the same for the closed window without the task */
  RANGE_LONGEST,    /* nothing: Lemma 10 bounds it */
  N_RANGE_KINDS,
} RangeKind;

typedef struct
{
  SlLevel level;
  gboolean closed;
  SlWide work, tail; /* the task's own, in the window and after it */
  SlWide longest;
  SlWide recent, old_wait; /* Lemma V2: the task's longest wait in a window that is longer than the first */
  SlWide finish, response, length, shift, blocking, own_blocking; /* the greatest so far */
  SlWide *shares;                                                 /* or NULL */
} Window;

/* Lemmas 11 and C25. Takes the window from the items @at and the next of @range, and returns what its work
 * takes. */
static SlReach
check_window (const SlLevel *level, SlStarts *starts, JsonNode *range, int at, SlWide own, SlLevelWork *work,
              SlWide *over)
{
  SlCheck *check = level->lemmas->check;
  SlReach needed;

  starts->closed = own == 0;
  starts->start = starts->reach;
  starts->reach = (SlReach){ sl_check_number (check, sl_check_item (check, range, at)),
                             sl_check_number (check, sl_check_item (check, range, at + 1)) };
  *work = sl_level_work (level, starts, over);
  work->time += own;
  needed = sl_level_reach (level, starts, *work);
  sl_lemma_require (level->lemmas,
                    needed.end <= starts->reach.end && needed.length <= starts->reach.length &&
                        !(starts->closed && work->cut > 0 && needed.length == starts->reach.length),
                    level->index, level->timed ? "C25" : "11", "a window does not hold its work");
  return needed;
}

/* Lemma 13: the own jobs that can run before the task's release. */
static SlWide
find_shift (const SlLevel *level, SlStarts starts, SlWide length)
{
  const SlLemmas *lemmas = level->lemmas;
  SlWide shift = 0;

  starts.reach = (SlReach){ MIN (level->task->max_release, starts.to + length), length };
  starts.closed = FALSE;
  for (const SlLevelJobs *jobs = level->tasks; jobs < level->tasks + level->n_tasks; jobs++)
    if (jobs->task->graph == level->task->graph)
      {
        gboolean no_sooner;
        SlWide count = sl_level_count (level, &starts, jobs, -SL_NEVER, &no_sooner);

        for (int p = 0; p < level->task->n_predecessors; p++)
          no_sooner &=
              sl_lemma_releases (lemmas, level->task->predecessors[p], (int) (jobs->task - lemmas->tasks));
        shift += sl_times (count - no_sooner, jobs->task->cost);
      }
  return shift;
}

/* Lemma C29. @idle is the time in the window that is not for its work. */
static void
note_shares (Window *window, SlStarts *starts, SlWide idle)
{
  const SlLevel *level = &window->level;
  const SlLemmas *lemmas = level->lemmas;
  g_autofree SlWide *shares = g_new0 (SlWide, lemmas->n_rivals + 1);

  sl_level_block (level, starts, shares);
  if (level->supplied)
    shares[lemmas->graphs[lemmas->check->n_graphs + level->task->pe].place] =
        level->pe->gate ? SL_NEVER : idle;
  for (const SlLevelSet *set = level->sets; set < level->sets + level->n_sets; set++)
    for (int i = 0, n; i < set->n_tasks && set->tasks[i].task->graph != level->task->graph; i += n)
      {
        const SlLemmaTask *task = set->tasks[i].task;
        gboolean present;

        for (n = 1; !set->known && i + n < set->n_tasks && set->tasks[i + n].task->graph == task->graph;)
          n++;
        shares[sl_level_graph (level, task)->place] +=
            set->known ? sl_times (sl_level_count (level, starts, &set->tasks[i],
                                                   level->task->min_release + 1 - task->max_finish, &present),
                                   task->cost)
                       : sl_level_demand (level, starts, set, i, n, FALSE).time;
      }
  for (int r = 0; r < lemmas->n_rivals; r++)
    window->shares[r] = MAX (window->shares[r], shares[r]);
}

static void
check_range (Window *window, SlStarts *starts, JsonNode *range, RangeKind kind)
{
  const SlLevel *level = &window->level;
  SlCheck *check = level->lemmas->check;
  SlReach reach = { starts->to + window->longest - window->tail, window->longest - window->tail };
  SlWide earliest = level->task->min_release, over = 0, finish, response;
  SlLevelWork work = { 0 };
  int at = 2;

  sl_level_block (level, starts, NULL);
  if (kind == RANGE_IMPOSSIBLE)
    {
      reach = check_window (level, starts, range, at, 0, &work, &over);
      sl_lemma_require (level->lemmas, reach.end < earliest, level->index, "C27",
                        "a busy period is not impossible");
      return;
    }
  if (kind == RANGE_SOLVED && level->timed && level->task->threshold >= 0 && !window->closed)
    {
      check_window (level, starts, range, at, 0, &work, &over);
      at += 2;
    }
  if (kind == RANGE_SOLVED)
    {
      reach = check_window (level, starts, range, at, window->work, &work, &over);
      over = level->guard > 0 ? 0 : over + starts->blocking - starts->waiting; /* Lemma 12 */
      at += 2;
    }
  if (!sl_lemma_require (level->lemmas, kind == RANGE_SOLVED || !level->timed, level->index, "C25",
                         "a range has no window") ||
      (!level->timed && starts->to + reach.length - window->work < earliest))
    return;
  if (sl_check_length (check, range) > at)
    {
      SlWide end = sl_check_number (check, sl_check_item (check, range, at)) - window->tail;

      sl_lemma_require (level->lemmas, sl_level_closed_form_holds (level, window->work, starts->to, end),
                        level->index, "14", "the closed form does not hold");
      reach.end = MIN (reach.end, end);
    }
  finish = reach.end + window->tail;
  response = MIN (reach.length + window->tail - over, finish - earliest);
  window->finish = MAX (window->finish, finish);
  window->response = MAX (window->response, response);
  window->length = MAX (window->length, reach.length);
  if (reach.length > window->recent)
    window->old_wait = MAX (window->old_wait, response - level->task->cost);
  window->blocking = MAX (window->blocking, starts->blocking);
  window->own_blocking = MAX (window->own_blocking, starts->own_blocking);
  if (!level->timed && sl_is_bounded (window->length))
    {
      SlWide shift = find_shift (level, *starts, reach.length);

      window->shift = MAX (window->shift, MIN (shift, reach.length + window->tail));
    }
  if (window->shares)
    note_shares (window, starts, reach.length - starts->blocking - work.time - level->task->stated);
}

/* Lemma C18: the ranges follow each other back from the task's latest entry. Returns where they end. */
static SlWide
check_ranges (Window *window, JsonNode *ranges)
{
  SlCheck *check = window->level.lemmas->check;
  SlWide to = window->level.entry;

  for (int i = 0; i < sl_check_length (check, ranges) && !check->fault && sl_is_bounded (-to); i++)
    {
      JsonNode *range = sl_check_item (check, ranges, i);
      SlWide after = sl_lemma_time (check, range, 1);
      SlStarts starts = { after == SL_NEVER ? -SL_NEVER : after, to };

      if (starts.after >= to)
        continue;
      check_range (window, &starts, range,
                   sl_check_index (check, sl_check_item (check, range, 0), N_RANGE_KINDS));
      to = starts.after;
    }
  return to;
}

static void
check_cases (Window *window, JsonNode *claims, JsonNode *cases)
{
  SlLevel *level = &window->level;
  SlCheck *check = level->lemmas->check;
  const SlLemmaGraph *graph = sl_level_graph (level, level->task);
  SlWide first = -SL_NEVER;

  if (sl_check_find (claims, "longest"))
    {
      window->longest = sl_check_get (check, claims, "longest");
      first = level->task->min_release - window->longest - 1;
      sl_lemma_require (level->lemmas, sl_level_is_longest (level, window->longest), level->index, "10",
                        "a busy period can be longer");
    }
  if (sl_check_find (claims, "repeats"))
    {
      first = level->entry - sl_check_get (check, claims, "repeats");
      sl_lemma_require (level->lemmas, sl_level_repeats (level, level->entry - first), level->index, "15",
                        "the starts do not repeat");
    }
  for (int k = 0; k < sl_check_length (check, cases) && !check->fault; k++)
    {
      level->shift = graph->offset + k * graph->period;
      sl_lemma_require (level->lemmas, check_ranges (window, sl_check_item (check, cases, k)) <= first,
                        level->index, "C18", "the ranges leave out a start");
    }
  if (!sl_check_find (claims, "repeats"))
    return;
  window->response = MAX (window->response, window->finish - level->task->min_release);
  window->length = SL_NEVER;
  window->shares = NULL;
}

/* Lemma 25. */
static void
check_split (const Window *window, JsonNode *claims, SlLemmaProved *proved)
{
  const SlLevel *level = &window->level;
  const SlLemmas *lemmas = level->lemmas;
  int g = sl_check_index (lemmas->check, sl_check_item (lemmas->check, claims, 0), lemmas->check->n_graphs);
  gboolean holds =
      !level->pe->preemptive && sl_lemma_keeps_lower_out (level->pe) && lemmas->graphs[g].place >= 0;

  proved->floor = proved->blocking =
      sl_check_number (lemmas->check, sl_check_item (lemmas->check, claims, 1));
  for (int p = 0; p < level->task->n_predecessors; p++)
    holds &= lemmas->tasks[level->task->predecessors[p]].pe != level->task->pe;
  for (int i = 0; i < level->pe->n_tasks; i++)
    {
      const SlLemmaTask *task = &lemmas->tasks[level->pe->tasks[i]];

      if (task->level < level->task->level && task->graph == g)
        proved->excess = MAX (proved->excess, task->cost - proved->floor);
      else if (task->level < level->task->level && task->graph != level->task->graph)
        holds &= task->cost <= proved->floor;
    }
  sl_lemma_require (lemmas, holds && window->own_blocking <= proved->floor, level->index, "25",
                    "the blocking cannot be split there");
  proved->split = lemmas->graphs[g].place;
}

/* Each rival's demand over @length with its excess, with and without its gated jobs. */
static void
list_shares (const SlLevel *level, SlWide length, SlWide **shares, SlWide **free_shares)
{
  const SlLemmaProved *proved = &level->task->proved;
  SlStarts starts = { .reach.length = length };

  *shares = SL_LEMMA_NEW (level->lemmas, SlWide, level->lemmas->n_rivals);
  *free_shares = SL_LEMMA_NEW (level->lemmas, SlWide, level->lemmas->n_rivals);
  if (proved->split >= 0)
    (*shares)[proved->split] = (*free_shares)[proved->split] = proved->excess;
  for (const SlLevelSet *set = level->sets; set < level->sets + level->n_sets; set++)
    if (!set->known)
      {
        int place = sl_level_graph (level, set->tasks->task)->place;
        SlWide free = sl_level_demand (level, &starts, set, 0, set->n_tasks, FALSE).time;

        (*free_shares)[place] += free;
        (*shares)[place] += set->gated_work > 0 && !level->gated
                                ? sl_level_demand (level, &starts, set, 0, set->n_tasks, TRUE).time
                                : free;
      }
}

/* What stretches take from the busy window. */
static void
check_span (const Window *window, JsonNode *claims, SlLemmaProved *proved)
{
  const SlLevel *level = &window->level;
  SlLemmas *lemmas = level->lemmas;
  SlWide span = sl_check_get (lemmas->check, claims, "span");

  if (!sl_lemma_require (lemmas, !level->timed && !proved->shares && span >= window->length + window->tail,
                         level->index, "11", "the busy window is longer than its span"))
    return;
  proved->span = span;
  proved->shift = window->shift;
  proved->blocking = window->blocking + level->task->stated;
  if (sl_is_bounded (window->recent))
    {
      list_shares (level, window->recent, &proved->release_shares, &(SlWide *){ NULL });
      for (int r = 0; r < lemmas->n_rivals; r++)
        proved->release_shares[r] = MAX (proved->release_shares[r], window->old_wait);
    }
  if (sl_check_find (claims, "split"))
    check_split (window, sl_check_find (claims, "split"), proved);
  list_shares (level, span - window->tail, &proved->shares, &proved->free_shares);
  if (sl_is_bounded (window->longest) && !level->pe->stated && level->task->real->n_outputs > 0)
    list_shares (level, window->longest, &proved->period_shares, &proved->period_free_shares);
}

SlWide
sl_lemma_window (SlLemmas *lemmas, int t, JsonNode *claims, gboolean to_start)
{
  SlLemmaTask *task = &lemmas->tasks[t];
  SlLemmaProved *proved = &task->proved;
  g_autoptr (GPtrArray) memory = g_ptr_array_new_with_free_func (g_free);
  JsonNode *cases = sl_check_member (lemmas->check, claims, "cases");
  Window window = { { lemmas, &lemmas->pes[task->pe], task, t, sl_check_find (claims, "timed") != NULL,
                      sl_check_find (claims, "all_ties") != NULL, .memory = memory },
                    .longest = SL_NEVER };
  SlLevel *level = &window.level;
  int n_cases = sl_check_length (lemmas->check, cases);

  window.tail = to_start ? 0 : sl_lemma_tail (lemmas, t);
  window.length = window.work = to_start ? 0 : task->cost - window.tail;
  window.response = window.work + window.tail;
  window.closed = window.work == 0;
  level->repeats = sl_check_find (claims, "repeats") != NULL;
  window.recent =
      sl_check_find (claims, "recent") ? sl_check_get (lemmas->check, claims, "recent") : SL_NEVER;
  level->supplied = level->timed && task->real && level->pe->real->n_slots > 0;
  if (level->timed && lemmas->graphs[task->graph].clock >= 0)
    level->hyperperiod = n_cases * lemmas->graphs[task->graph].period;
  if (level->timed && !to_start && sl_check_find (claims, "shares"))
    window.shares = SL_LEMMA_NEW (lemmas, SlWide, lemmas->n_rivals);
  if (!sl_lemma_require (lemmas, task->real && n_cases > 0 && sl_level_survey (level, claims), t, "4",
                         "there is no busy window"))
    return SL_NEVER;

  check_cases (&window, claims, cases);
  window.finish = MIN (window.finish, task->max_release + window.response);
  if (to_start)
    return window.finish;
  proved->finish = MIN (proved->finish, window.finish);
  proved->response = MIN (proved->response, window.response);
  if (sl_check_find (claims, "span"))
    check_span (&window, claims, proved);
  for (int r = 0; r < lemmas->n_rivals && window.shares && proved->release_shares; r++)
    window.shares[r] = MIN (window.shares[r], proved->release_shares[r]);
  proved->release_shares = window.shares ? window.shares : proved->release_shares;
  return window.finish;
}
