/* What the graph's own jobs delay a stretch by, and what blocks it: Lemmas 22 to 25, and C11 to C13. */
#include "check/sl-lemma-stretch.h"

/* By when the wait of the task at @position is over. */
static SlWide
wait_end (const SlLemmaPath *path, int position)
{
  SlWide opening = path->tasks[1]->max_release, end = opening + path->length + path->closed;

  if (position == path->n)
    return end;
  return MIN (end,
              MIN (path->tasks[position]->max_finish - sl_lemma_tail (path->lemmas, path->indices[position]),
                   opening + path->ends[position]));
}

/* Whether the jobs of @other, from the path's own instance on, can delay the task at @position. */
static gboolean
can_overtake (const SlLemmaPath *path, int position, int other)
{
  return sl_lemma_delays (path, position, &path->lemmas->tasks[other]) && other != path->indices[position] &&
         !sl_lemma_precedes (path->lemmas, path->indices[position], other);
}

/* Lemma 22. */
static SlWide
sibling_gain (const SlLemmaPath *path, int position, int other)
{
  const SlLemmaTask *task = &path->lemmas->tasks[other];

  if (!can_overtake (path, position, other) ||
      sl_lemma_releases (path->lemmas, other, path->indices[position]) ||
      task->min_start >= wait_end (path, position))
    return 0;
  return CLAMP (task->max_finish - sl_lemma_opens_at (path, position), 0, task->cost);
}

static SlWide
order_siblings (const SlLemmaPath *path)
{
  const SlLemmas *lemmas = path->lemmas;
  SlWide gains[SL_LEMMA_POSITIONS] = { 0 };
  SlLemmaForest forest;

  if (!sl_lemma_forest_init (&forest, path, lemmas->graph))
    return SL_NEVER;
  for (SlLemmaJob *job = forest.jobs; job < forest.jobs + forest.n_jobs; job++)
    for (int p = 1; p <= path->n; p++)
      {
        const SlLemmaTask *task = &lemmas->tasks[job->task];
        int victim = path->indices[p];

        if (job->task == victim)
          {
            job->first = job->last = p;
            break;
          }
        if (sl_lemma_precedes (lemmas, victim, job->task))
          job->first = p + 1;
        else if (sl_lemma_precedes (lemmas, job->task, victim))
          job->last = MIN (job->last, sl_lemma_releases (lemmas, job->task, victim) ? p - 1 : p);
        job->gains[p] = task->pe == path->tasks[p]->pe && task->level < path->tasks[p]->level &&
                                sl_lemma_keeps_lower_out (&lemmas->pes[task->pe])
                            ? SL_LEMMA_FORBIDDEN
                            : sibling_gain (path, p, job->task);
      }
  sl_lemma_assign (&forest, gains);
  g_free (forest.memory);
  return MAX (gains[0], 0);
}

/* Lemma 23, for a task that can first delay the one at position @first. */
static SlWide
other_instances (const SlLemmaPath *path, int first, int other)
{
  const SlLemmaTask *task = &path->lemmas->tasks[other];
  const SlLemmaGraph *graph = &path->lemmas->graphs[task->graph];
  SlWide from = MAX (sl_lemma_opens_at (path, first), 0), left = task->max_finish - from, later = 0, time = 0;

  if (left > graph->period && !sl_lemma_releases (path->lemmas, other, path->indices[first]))
    time = sl_is_bounded (left)
               ? sl_times (left / graph->period - 1, task->cost) + MIN (task->cost, left % graph->period)
               : SL_NEVER;
  for (int p = first; p <= path->n; p++)
    if (can_overtake (path, p, other))
      later = MAX (later, sl_count (wait_end (path, p) - task->min_start, graph->period) - 1);
  if (!graph->sporadic && left < 0)
    later = MAX (0, later - -left / graph->period);
  time += sl_times (later, task->cost);
  if (time == 0 || path->opening == SL_FROM_LATEST_RELEASE)
    return time;
  return MIN (time, sl_times (sl_count (path->length + path->closed + task->max_finish - task->min_release,
                                        graph->period),
                              task->cost));
}

SlWide
sl_lemma_own_delay (const SlLemmaPath *path)
{
  const SlLemmaGraph *graph = &path->lemmas->graphs[path->lemmas->graph];
  SlWide siblings = 0, others = 0, ordered;

  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      const SlLemmaTask *task = &path->lemmas->tasks[t];
      SlWide most = 0;
      int first = 0;

      for (int p = path->n; p >= 1 && task->real; p--)
        if (sl_lemma_delays (path, p, task))
          {
            SlWide gain = sibling_gain (path, p, t);

            most = gain > 0 ? gain : most;
            first = p;
          }
      siblings += most;
      others += first > 0 && task->cost > 0 ? other_instances (path, first, t) : 0;
    }
  ordered = siblings > 0 ? order_siblings (path) : 0;
  return others + MIN (siblings, ordered);
}

/* Lemmas 24 and C13: the most that a lower job of @other has left when the task at @position is released.
 * Sets @once to FALSE if that can be of another instance than the path's. */
static SlWide
left_at_release (const SlLemmaPath *path, int position, int other, gboolean *once)
{
  const SlLemmas *lemmas = path->lemmas;
  const SlLemmaTask *task = &lemmas->tasks[other];
  int victim = path->indices[position];
  SlWide period = lemmas->graphs[task->graph].period,
         room = path->tasks[position]->max_release - task->min_start;
  SlWide left = task->max_finish - sl_lemma_opens_at (path, position);
  gboolean started;

  if (task->graph != lemmas->graph)
    return task->cost;
  started = room >= 0 && !sl_lemma_precedes (lemmas, victim, other);
  *once &= !(started && room >= period) && left <= period;
  if (started && room >= period)
    return task->cost;
  if (!started || sl_lemma_releases (lemmas, other, victim) ||
      (position > 1 && sl_lemma_precedes (lemmas, path->indices[position - 1], other)))
    left -= period;
  return CLAMP (left, 0, task->cost);
}

/* Lemmas 24 and C12: holds from this level on cannot block the task at @position. */
static int
level_kept_clear (const SlLemmaPath *path, int position)
{
  const SlLemmaTask *first = path->tasks[1];
  int level = G_MAXINT, highest = first->n_predecessors > 0 ? 0 : G_MAXINT;

  for (; position > 1; position--)
    {
      if (path->tasks[position - 1]->pe != path->tasks[position]->pe)
        return level;
      level = MIN (level, path->tasks[position - 1]->level);
    }
  for (const int *p = first->predecessors; p < first->predecessors + first->n_predecessors; p++)
    highest =
        MAX (highest, path->lemmas->tasks[*p].pe == first->pe ? path->lemmas->tasks[*p].level : G_MAXINT);
  return MIN (level, highest);
}

/* Without inheritance. */
static SlWide
longest_blocker (const SlLemmaPath *path, int position)
{
  const SlLemmaTask *victim = path->tasks[position];
  const SlLemmaPe *pe = &path->lemmas->pes[victim->pe];
  int below = pe->stated && pe->preemptive ? G_MAXINT : level_kept_clear (path, position);
  SlWide longest = 0;
  gboolean once = TRUE;

  for (const int *t = pe->tasks; t < pe->tasks + pe->n_tasks; t++)
    {
      SlWide hold = path->lemmas->tasks[*t].level < victim->level
                        ? sl_lemma_hold (path->lemmas, *t, victim->level, below)
                        : 0;
      SlWide left = hold > longest ? left_at_release (path, position, *t, &once) : 0;

      longest = MAX (longest, MIN (hold, left));
    }
  return longest;
}

/* Lemma C10 for the task at @position, by the holders of level @least or more. With @timed, only for what
 * they have left. */
static SlWide
inherited (const SlLemmaPath *path, int position, int least, gboolean timed)
{
  const SlLemmaPe *pe = &path->lemmas->pes[path->tasks[position]->pe];
  g_autofree SlWide *most = g_new0 (SlWide, pe->n_tasks);
  gboolean once = TRUE;

  for (int i = 0; i < pe->n_tasks; i++)
    if (path->lemmas->tasks[pe->tasks[i]].level >= least)
      most[i] = timed ? left_at_release (path, position, pe->tasks[i], &once) : SL_NEVER;
  return sl_lemma_inherited (path->lemmas, path->tasks[position]->pe, path->tasks[position]->level, most);
}

/* Lemma C12, for the tasks from @first to @last, which follow each other on one preemptive PE. */
static SlWide
block_run (const SlLemmaPath *path, int first, int last)
{
  const SlLemmaPe *pe = &path->lemmas->pes[path->tasks[first]->pe];
  int lowest = first;
  SlWide each = 0, shared;

  for (int p = first; p <= last; p++)
    {
      each += pe->inherits ? inherited (path, p, 0, TRUE) : longest_blocker (path, p);
      lowest = path->tasks[p]->level < path->tasks[lowest]->level ? p : lowest;
    }
  if (!pe->inherits || pe->stated || first == last)
    return each;
  shared = inherited (path, lowest, 0, FALSE);
  for (int p = first; p <= last; p++)
    shared += inherited (path, p, path->tasks[lowest]->level, TRUE);
  return MIN (each, shared);
}

/* Lemma 24: no job blocks twice. @waiting marks the positions that can be blocked, all on one non-preemptive
 * PE. The longest job goes to the lowest task that it can block, and so on, and none counts for more than
 * @cap. */
static SlWide
match_blockers (const SlLemmaPath *path, const SlLemmaPe *pe, gboolean *waiting, int n, gboolean spare,
                SlWide cap)
{
  const SlLemmas *lemmas = path->lemmas;
  g_autofree SlWide *times = g_new0 (SlWide, 2 * (gsize) pe->n_tasks);
  SlWide *counts = times + pe->n_tasks, sum = 0;

  for (int i = 0; i < pe->n_tasks; i++)
    {
      const SlLemmaTask *task = &lemmas->tasks[pe->tasks[i]];
      gboolean once = TRUE;

      for (int p = 1; p <= path->n; p++)
        if (waiting[p] && task->level < path->tasks[p]->level)
          {
            SlWide left = left_at_release (path, p, pe->tasks[i], &once);

            times[i] = MAX (times[i], left);
          }
      counts[i] = task->graph == lemmas->graph
                      ? (once ? 1 : n)
                      : sl_count (path->length + path->closed + task->max_finish - task->min_release,
                                  lemmas->graphs[task->graph].period);
      if (spare && task->graph != lemmas->graph && times[i] > 0)
        counts[i] -= sl_lemma_counted (path, pe->tasks[i]) / task->cost;
    }
  for (; n > 0;)
    {
      int best = 0, victim = 0;

      for (int i = 0; i < pe->n_tasks; i++)
        best = counts[i] > 0 && (counts[best] <= 0 || times[i] > times[best]) ? i : best;
      if (counts[best] <= 0 || times[best] == 0)
        break;
      for (int p = 1; p <= path->n; p++)
        if (waiting[p] && path->tasks[p]->level > lemmas->tasks[pe->tasks[best]].level &&
            (victim == 0 || path->tasks[p]->level < path->tasks[victim]->level))
          victim = p;
      counts[best] = victim > 0 ? counts[best] - 1 : 0;
      sum += victim > 0 ? MIN (times[best], cap) : 0;
      n -= victim > 0;
      waiting[victim] = FALSE;
    }
  return sum;
}

/* For the tasks from @first on that share its non-preemptive PE. */
static SlWide
block_by_jobs (const SlLemmaPath *path, int first, gboolean spare)
{
  gboolean waiting[SL_LEMMA_POSITIONS] = { 0 };
  SlWide each = 0, cap = 0, matched;
  int n = 0;

  for (int p = first; p <= path->n; p++)
    if (path->tasks[p]->pe == path->tasks[first]->pe && level_kept_clear (path, p) == G_MAXINT)
      {
        SlWide time = path->tasks[p]->proved.split >= 0 && !spare ? path->tasks[p]->proved.floor
                                                                  : longest_blocker (path, p);

        waiting[p] = TRUE;
        n++;
        each += time;
        cap = MAX (cap, time);
      }
  if (each == 0 || path->opening == SL_FROM_BUSY_PERIOD || (n == 1 && !spare))
    return each;
  matched = match_blockers (path, &path->lemmas->pes[path->tasks[first]->pe], waiting, n, spare, cap);
  return MIN (each, matched);
}

/* From the start of the busy period, the first task's blocking is that of its busy window. */
SlWide
sl_lemma_blocking (const SlLemmaPath *path, gboolean spare)
{
  int start = path->opening == SL_FROM_BUSY_PERIOD ? 2 : 1;
  SlWide sum = 0;

  for (int p = start, run = start; p <= path->n; p++)
    {
      int pe = path->tasks[p]->pe, first = start;
      gboolean ends_run = p == path->n || path->tasks[p + 1]->pe != pe;

      while (path->tasks[first]->pe != pe)
        first++;
      sum += path->tasks[p]->stated;
      if (!path->lemmas->pes[pe].preemptive)
        sum += first == p ? block_by_jobs (path, p, spare) : 0;
      else if (ends_run)
        sum += block_run (path, run, p);
      run = ends_run ? p + 1 : run;
    }
  return sum;
}
