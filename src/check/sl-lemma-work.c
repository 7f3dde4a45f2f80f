/* What can run in a window: Lemmas 7 to 9, and C19 to C21. */
#include "check/sl-lemma-window.h"

/* The window in which a task's jobs count. */
typedef struct
{
  SlReach reach;
  int inclusive; /* 1 if a job that is released at its very end does */
} Extent;

/* Lemmas C7 and C26. */
static Extent
find_extent (const SlLevel *level, const SlStarts *starts, const SlLemmaTask *task)
{
  gboolean before_start = !starts->closed && level->timed && task->level <= level->task->threshold;

  return (Extent){ before_start ? starts->start : starts->reach,
                   (starts->closed || before_start) && level->pe->arbitration == 0 };
}

/* The most activations in [from, to] that are a period apart. */
static SlWide
count_spaced (SlWide from, SlWide to, SlWide period)
{
  return sl_count (to - from + 1, period);
}

/* The last activation by @time that Lemma C17 allows. */
static SlWide
last_activation (const SlLevel *level, int g, SlWide time)
{
  SlWide origin = g == level->task->graph ? 0 : level->lemmas->graphs[g].offset - level->shift;

  return time - sl_wide_modulo (time - origin, sl_level_step (level, g));
}

SlWide
sl_level_count (const SlLevel *level, const SlStarts *starts, const SlLevelJobs *jobs, SlWide from,
                gboolean *present)
{
  const SlLemmaTask *task = jobs->task;
  Extent extent = find_extent (level, starts, task);
  SlWide period = sl_level_graph (level, task)->period, count;
  SlWide end = extent.reach.end + extent.inclusive - 1 - task->min_release, to = MIN (end, jobs->last);
  SlWide most = sl_count (extent.reach.length + extent.inclusive + jobs->entry - task->min_release, period);
  SlWide wide = MIN (end + !extent.inclusive, jobs->last);

  from = MAX (MAX (from, jobs->first), starts->after + 1 - jobs->entry);
  *present = task->graph == level->task->graph && from <= 0 && to >= 0;
  if (jobs->gates != 0 && level->gated)
    count = *present;
  else if (sl_level_graph (level, task)->sporadic)
    count = count_spaced (from, MIN (wide, -period), period) + *present +
            count_spaced (MAX (from, period), from <= period ? to : wide, period);
  else
    count = count_spaced (last_activation (level, task->graph, from + sl_level_step (level, task->graph) - 1),
                          to, period);
  most = jobs->gates != 0 ? MIN (most, 1) : most;
  *present &= count <= most;
  return MIN (count, most);
}

static gboolean
exceeds (SlLevelWork a, SlLevelWork b)
{
  return a.time > b.time || (a.time == b.time && a.cut > b.cut);
}

static void
add (SlLevelWork *sum, SlLevelWork work)
{
  *sum = (SlLevelWork){ sum->time + work.time, sum->cut + work.cut, sum->jobs + work.jobs };
}

/* Of @count jobs that are @gap apart, the first with that @room. The last counts only for the time that is
 * left, except behind a gate. */
static SlLevelWork
work_of (const SlLevel *level, SlWide cost, SlWide count, SlWide room, SlWide gap)
{
  SlWide last;

  if (count == 0 || !sl_is_bounded (count))
    return (SlLevelWork){ count, 0, count };
  last = level->guard > 0 ? cost : MIN (cost, room - (count - 1) * gap);
  return (SlLevelWork){ sl_times (count - 1, cost) + last, last < cost, count };
}

/* Lemmas 7 and C31, for one task. */
static SlLevelWork
work_under_phase (const SlLevel *level, const SlStarts *starts, const SlLevelSet *set,
                  const SlLevelJobs *jobs, SlWide activation)
{
  const SlLemmaTask *task = jobs->task;
  Extent extent = find_extent (level, starts, task);
  SlWide period = sl_level_graph (level, task)->period,
         room = extent.reach.length - activation - task->min_release,
         count = sl_count (room + extent.inclusive, period);
  SlLevelWork work, paced;

  if (sl_is_bounded (jobs->last))
    count = MIN (count, count_spaced (starts->after + 1 + activation, jobs->last, period));
  if (jobs->gates != 0)
    count = activation + jobs->first_entry > set->gate_time ? 0 : MIN (count, 1);
  work = work_of (level, task->cost, count, room, period);
  if (task->distance == 0 || level->timed || level->repeats)
    return work;
  paced = work_of (level, task->cost, sl_count (extent.reach.length + extent.inclusive, task->distance),
                   extent.reach.length, task->distance);
  return exceeds (work, paced) ? paced : work;
}

SlLevelWork
sl_level_demand (const SlLevel *level, const SlStarts *starts, const SlLevelSet *set, int first, int n,
                 gboolean gated)
{
  SlLevelWork most = { 0 };

  for (int phase = 0; phase < set->n_phases; phase++)
    {
      SlLevelWork work = { 0 }, behind = { 0 };

      for (int i = first; i < first + n; i++)
        if (gated || set->tasks[i].gates == 0)
          add (set->tasks[i].gates != 0 ? &behind : &work,
               work_under_phase (level, starts, set, &set->tasks[i],
                                 set->activations[(gsize) phase * set->n_tasks + i]));
      add (&work, behind.time < set->gated_work ? behind : (SlLevelWork){ gated ? set->gated_work : 0 });
      most.jobs = work.jobs = MAX (most.jobs, work.jobs);
      most = exceeds (work, most) ? work : most;
    }
  return most;
}

/* Lemma 6: the gated jobs of one graph count. Lemma 12: @waiting is the most of them that are no ancestors.
 */
SlLevelWork
sl_level_work (const SlLevel *level, const SlStarts *starts, SlWide *over)
{
  SlLevelWork sum = { 0 }, extra = { 0 };
  SlWide waiting = 0;

  *over = 0;
  for (const SlLevelSet *set = level->sets; set < level->sets + level->n_sets; set++)
    {
      SlLevelWork free = { 0 }, gated = { 0 };
      SlWide gated_over = 0;

      for (const SlLevelJobs *jobs = set->tasks; set->known && jobs < set->tasks + set->n_tasks; jobs++)
        {
          gboolean present;
          SlWide count = sl_level_count (level, starts, jobs, -SL_NEVER, &present);

          add (jobs->gates != 0 ? &gated : &free,
               (SlLevelWork){ sl_times (count, jobs->task->cost), 0, count });
          if (present &&
              sl_lemma_releases (level->lemmas, (int) (jobs->task - level->lemmas->tasks), level->index))
            *(jobs->gates != 0 ? &gated_over : over) += jobs->task->cost;
        }
      if (!set->known)
        free = sl_level_demand (level, starts, set, 0, set->n_tasks, FALSE);
      if (!set->known && set->gated_work > 0 && !level->gated)
        {
          gated = sl_level_demand (level, starts, set, 0, set->n_tasks, TRUE);
          gated = (SlLevelWork){ gated.time - free.time, gated.cut - free.cut };
        }
      waiting = MAX (waiting, MIN (gated.time - gated_over, set->gated_work));
      gated.time = MIN (gated.time, set->gated_work);
      extra = exceeds (gated, extra) ? gated : extra;
      add (&sum, free);
    }
  *over += extra.time - waiting;
  add (&sum, extra);
  return sum;
}

/* The latest activation of a lower job of @task that can have started by @to, or -SL_NEVER. */
static SlWide
latest_blocker (const SlLevel *level, const SlLemmaTask *task, SlWide to)
{
  const SlLemmaGraph *graph = sl_level_graph (level, task);
  gboolean own = task->graph == level->task->graph;
  SlWide first = sl_level_last_winner (level, task, TRUE) + 1, last = SL_NEVER, activation;

  sl_level_confine (level, task, &first, &last);
  if (level->gated && !level->pe->inherits)
    {
      first = MAX (first, 0);
      last = own && sl_lemma_releases (level->lemmas, (int) (task - level->lemmas->tasks), level->index)
                 ? MIN (last, 0)
                 : -1;
    }
  activation = MIN (last, to - task->min_start - level->strict);
  if (sl_level_step (level, task->graph) == 0)
    return activation >= first ? SL_NEVER : -SL_NEVER;
  if (!graph->sporadic || (activation > -graph->period && activation < graph->period))
    activation = last_activation (level, task->graph, activation);
  else
    activation = MIN (activation + level->strict, activation < 0 ? -graph->period : last);
  return activation >= first ? activation : -SL_NEVER;
}

void
sl_level_block (const SlLevel *level, SlStarts *starts, SlWide *ties)
{
  const SlLemmas *lemmas = level->lemmas;
  g_autofree SlWide *most = level->pe->inherits ? g_new0 (SlWide, level->pe->n_tasks) : NULL;

  starts->blocking = starts->late = starts->waiting = starts->own_blocking = 0;
  for (int i = 0; i < level->pe->n_tasks; i++)
    {
      int t = level->pe->tasks[i], place = lemmas->graphs[lemmas->tasks[t].graph].place;
      const SlLemmaTask *task = &lemmas->tasks[t];
      gboolean own = task->graph == level->task->graph;
      SlWide hold = task->level < level->task->level + sl_level_by_deadline (level)
                        ? sl_lemma_hold (lemmas, t, level->task->level, G_MAXINT)
                        : 0;
      SlWide activation = hold > 0 ? latest_blocker (level, task, starts->to) : -SL_NEVER,
             end = activation + task->max_finish;
      SlWide time = MIN (hold, end - starts->after);

      if (activation == -SL_NEVER || time <= 0)
        continue;
      starts->blocking = MAX (starts->blocking, time);
      starts->late = MAX (starts->late, MIN (time, end - starts->to));
      if (!own || activation > 0 || !sl_lemma_releases (lemmas, t, level->index))
        starts->waiting = MAX (starts->waiting, time);
      starts->own_blocking = MAX (starts->own_blocking, own ? hold : 0);
      if (most)
        most[i] = time;
      if (ties && place >= 0 && task->level == level->task->level)
        ties[place] = MAX (ties[place], hold);
    }
  if (most)
    starts->blocking = starts->late = starts->waiting =
        sl_lemma_inherited (lemmas, level->task->pe, level->task->level, most);
}
