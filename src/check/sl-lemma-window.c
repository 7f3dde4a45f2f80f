/* The ranges of starts of one window, and what follows from them: Lemmas 10 to 15, and C16 to C30. */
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
  SlWide finish, response, length, shift, blocking, own_blocking; /* the greatest so far */
  SlWide *shares;                                                 /* or NULL */
} Window;

static gboolean
knows_slots (const SlLevel *level)
{
  return level->supplied && level->hyperperiod > 0 && level->hyperperiod % level->pe->real->cycle == 0 &&
         level->pe->real->clock == sl_level_graph (level, level->task)->clock;
}

/* Lemmas C22 and C23: A(from, blocking, work) - from. With @from as SL_NEVER, at the worst phase. */
static SlWide
serve (const SlLevel *level, SlWide from, SlWide blocking, SlLevelWork work, gboolean closed)
{
  const SlCheckPe *pe = level->pe->real;
  SlWide amount = work.time + level->task->stated, begin = level->shift + from, least = SL_NEVER;
  SlLemmaBacklog backlogs[] = { { amount, MAX (level->guard, 1), level->guard > 0 ? level->grain : 1, 1 },
                                { work.jobs, level->guard, level->guard, level->guard } };

  if (!level->supplied || (!closed && amount + blocking == 0))
    return amount + blocking;
  if (pe->preemptive)
    {
      backlogs[0].amount += blocking - !closed;
      return !closed + (from == SL_NEVER ? sl_lemma_longest_wait (pe, 0, backlogs[0])
                                         : sl_lemma_dispatch (pe, begin, backlogs[0]) - begin);
    }
  if (from != SL_NEVER)
    {
      SlCheckSlot slot = sl_lemma_find_slot (pe, begin);

      if (begin > slot.start || !level->strict)
        begin = MAX (begin, MIN (begin + blocking, slot.start + slot.length));
    }
  for (int i = level->guard > 0 && level->task->stated == 0; i >= 0; i--)
    {
      SlWide time = from == SL_NEVER ? sl_lemma_longest_wait (pe, level->guard + blocking, backlogs[i])
                                     : sl_lemma_dispatch (pe, begin, backlogs[i]) - level->shift - from;

      least = MIN (least, time);
    }
  return least;
}

/* Lemma C24: what that work takes from a start in the range. */
static SlReach
find_reach (const SlLevel *level, const SlStarts *starts, SlLevelWork work)
{
  SlWide from = knows_slots (level) ? starts->to : SL_NEVER;
  SlReach reach = { starts->to + serve (level, from, starts->late, work, starts->closed),
                    serve (level, SL_NEVER, starts->blocking, work, starts->closed) };

  if (from != SL_NEVER)
    {
      SlCheckSlot slot = sl_lemma_find_slot (level->pe->real, level->shift + starts->after);
      gboolean within = level->pe->preemptive && level->shift + starts->to <= slot.start + slot.length;
      SlWide length = serve (level, from, starts->blocking, work, starts->closed) +
                      (within ? 0 : starts->to - starts->after);

      reach.length = MIN (reach.length, length);
    }
  return reach;
}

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
  needed = find_reach (level, starts, *work);
  sl_lemma_require (level->lemmas,
                    needed.end <= starts->reach.end && needed.length <= starts->reach.length &&
                        !(starts->closed && work->cut > 0 && needed.length == starts->reach.length),
                    level->index, level->timed ? "C25" : "11", "a window does not hold its work");
  return needed;
}

/* The most that can block in any busy period. */
static SlWide
any_blocking (const SlLevel *level)
{
  g_autofree SlWide *most = g_new (SlWide, level->pe->n_tasks);
  SlWide longest = 0;

  for (int i = 0; i < level->pe->n_tasks; i++)
    {
      const SlLemmaTask *task = &level->lemmas->tasks[level->pe->tasks[i]];
      gboolean ancestor = task->graph == level->task->graph &&
                          sl_lemma_releases (level->lemmas, level->pe->tasks[i], level->index);
      SlWide first = sl_level_last_winner (level, task, TRUE) + 1, last = SL_NEVER;

      if (level->timed)
        sl_level_confine (level, task, &first, &last);
      most[i] = sl_is_bounded (first) && first <= last && (ancestor || !level->gated || !level->timed)
                    ? sl_lemma_hold (level->lemmas, level->pe->tasks[i], level->task->level, G_MAXINT)
                    : 0;
      longest = MAX (longest, most[i]);
      most[i] = SL_NEVER;
    }
  return level->pe->inherits ? sl_lemma_inherited (level->lemmas, level->task->pe, level->task->level, most)
                             : longest;
}

/* Lemmas 10 and C16: all work that can enter within @length fits in it. */
static gboolean
holds_every_entry (const SlLevel *level, SlWide length)
{
  gboolean closed = level->task->cost == 0 || level->guard > 0;
  SlLevelWork sum = { 0 };
  SlWide gated = 0;

  for (const SlLevelSet *set = level->sets; set < level->sets + level->n_sets; set++)
    {
      const SlWide *activation = set->activations;
      SlLevelWork most = { 0 };

      for (int phase = 0; phase < set->n_phases; phase++)
        {
          SlLevelWork work = { 0 };

          for (const SlLevelJobs *jobs = set->tasks; jobs < set->tasks + set->n_tasks; jobs++, activation++)
            {
              SlWide count = jobs->gates != 0 ? 0
                                              : sl_count (length + closed - *activation - jobs->first_entry,
                                                          sl_level_graph (level, jobs->task)->period);

              work = (SlLevelWork){ work.time + sl_times (count, jobs->task->cost), 0, work.jobs + count };
            }
          most = (SlLevelWork){ MAX (most.time, work.time), 0, MAX (most.jobs, work.jobs) };
        }
      sum = (SlLevelWork){ sum.time + most.time, 0, sum.jobs + most.jobs };
      gated = MAX (gated, set->gated_work);
    }
  sum.time += gated;
  return length + closed > 0 && serve (level, SL_NEVER, any_blocking (level), sum, closed) <= length;
}

/* Whether @time is a multiple of all periods, in which the level asks for no more than the PE gives. */
static gboolean
fits_in_hyperperiod (const SlLevel *level, SlWide time)
{
  const SlCheckPe *pe = level->pe->real;
  SlWide room = level->supplied ? 0 : time;
  gboolean whole = time > 0 && sl_is_bounded (time) && (!level->supplied || time % pe->cycle == 0);

  for (int i = 0; i < pe->n_slots && level->supplied; i++)
    room += time / pe->cycle * pe->slots[i].length;
  for (const SlLevelJobs *jobs = level->tasks; jobs < level->tasks + level->n_tasks && whole; jobs++)
    {
      whole = time % sl_level_graph (level, jobs->task)->period == 0;
      room -= sl_times (time / sl_level_graph (level, jobs->task)->period, jobs->task->cost);
    }
  return whole && room >= 0;
}

/* Lemmas 15 and C30. */
static gboolean
repeats (const SlLevel *level, SlWide hyperperiod)
{
  for (int i = 0; i < level->pe->n_tasks && !(level->pe->inherits && !level->timed); i++)
    {
      const SlLemmaTask *task = &level->lemmas->tasks[level->pe->tasks[i]];

      if (task != level->task && task->level < level->task->level + sl_level_by_deadline (level) &&
          sl_level_step (level, task->graph) > 0 &&
          sl_lemma_hold (level->lemmas, level->pe->tasks[i], level->task->level, G_MAXINT) > 0)
        return FALSE;
    }
  return !level->pe->gate && fits_in_hyperperiod (level, hyperperiod);
}

/* A sum of fractions, whose parts below 1 are rounded up to 2⁻⁶². */
typedef struct
{
  SlWide whole, parts;
} Sum;

static void
add_fraction (Sum *sum, SlWide cost, SlWide time, SlWide period)
{
  SlWide rest = sl_is_bounded (time) && cost <= period ? cost * (time % period) : 0;

  sum->whole +=
      sl_is_bounded (time) && cost <= period ? sl_times (cost, time / period) + rest / period : SL_NEVER;
  sum->parts += sl_wide_ceil ((rest % period) << 62, period);
}

static gboolean
is_at_most (Sum sum, SlWide limit)
{
  return sum.whole + sl_wide_ceil (sum.parts, (SlWide) 1 << 62) <= limit;
}

/* Lemma 14: every busy period that starts by @to has a window that ends by @end. */
static gboolean
closed_form_holds (const Window *window, SlWide to, SlWide end)
{
  const SlLevel *level = &window->level;
  Sum sum = { any_blocking (level) + level->task->stated + window->work }, load = { 0 };
  SlWide hyperperiod = 1;

  for (const SlLevelJobs *jobs = level->tasks; jobs < level->tasks + level->n_tasks; jobs++)
    {
      SlWide period = sl_level_graph (level, jobs->task)->period, cost = jobs->task->cost;
      gboolean waits = jobs->gates == 0 && jobs->last < 0;

      hyperperiod = sl_times (hyperperiod, period / sl_wide_gcd (hyperperiod, period));
      add_fraction (&load, cost, 1, period);
      sum.whole += waits ? 0 : cost;
      if (jobs->gates == 0)
        add_fraction (&sum, cost,
                      waits ? MAX (jobs->entry - to, 0)
                            : MAX (end - to, 0) + MAX (jobs->entry - jobs->task->min_release, 0),
                      period);
    }
  return !level->timed && (is_at_most (load, 1) || fits_in_hyperperiod (level, hyperperiod)) &&
         is_at_most (sum, end - to);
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

      sl_lemma_require (level->lemmas, closed_form_holds (window, starts->to, end), level->index, "14",
                        "the closed form does not hold");
      reach.end = MIN (reach.end, end);
    }
  finish = reach.end + window->tail;
  response = MIN (reach.length + window->tail - over, finish - earliest);
  window->finish = MAX (window->finish, finish);
  window->response = MAX (window->response, response);
  window->length = MAX (window->length, reach.length);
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
      sl_lemma_require (level->lemmas, holds_every_entry (level, window->longest), level->index, "10",
                        "a busy period can be longer");
    }
  if (sl_check_find (claims, "repeats"))
    {
      first = level->entry - sl_check_get (check, claims, "repeats");
      sl_lemma_require (level->lemmas, repeats (level, level->entry - first), level->index, "15",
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
  for (int r = 0; r < lemmas->n_rivals && window.shares && proved->timed_shares; r++)
    window.shares[r] = MIN (window.shares[r], proved->timed_shares[r]);
  proved->timed_shares = window.shares ? window.shares : proved->timed_shares;
  return window.finish;
}
