/* How long the PE takes for some work, and what bounds all busy periods at once: Lemmas 10, 14, 15, C22 to
 * C24 and C30. */
#include "check/sl-lemma-window.h"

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
SlReach
sl_level_reach (const SlLevel *level, const SlStarts *starts, SlLevelWork work)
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
gboolean
sl_level_is_longest (const SlLevel *level, SlWide length)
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
gboolean
sl_level_repeats (const SlLevel *level, SlWide hyperperiod)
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
gboolean
sl_level_closed_form_holds (const SlLevel *level, SlWide work, SlWide to, SlWide end)
{
  Sum sum = { any_blocking (level) + level->task->stated + work }, load = { 0 };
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
