/* Jobs advance in order: Lemmas 19 to 21. */
#include <string.h>

#include "check/sl-lemma-stretch.h"

/* The lowest level of the path's tasks on a PE, or G_MAXINT. */
static int
lowest_level (const SlLemmaPath *path, int pe)
{
  int level = G_MAXINT;

  for (int p = 1; p <= path->n; p++)
    level = path->tasks[p]->pe == pe ? MIN (level, path->tasks[p]->level) : level;
  return level;
}

/* A job that is left out gains nothing. */
static gboolean
list_jobs (SlLemmaForest *forest, const SlLemmaPath *path, const SlLemmaGraph *graph, gboolean lower)
{
  for (int p = 1; p <= path->n; p++)
    lower |= path->tasks[p]->proved.split >= 0;
  forest->n_jobs = 0;
  for (int t = graph->first; t < graph->first + graph->n_tasks; t++)
    {
      int lowest = lowest_level (path, path->lemmas->tasks[t].pe);

      if (lowest == G_MAXINT || (!lower && path->lemmas->tasks[t].level < lowest))
        continue;
      if (forest->n_jobs == path->lemmas->most_jobs)
        return FALSE;
      forest->jobs[forest->n_jobs++] = (SlLemmaJob){ t, -1, 0, path->n + 1 };
    }
  return TRUE;
}

/* Any parent that precedes a job is safe. The one with the most work above it keeps most of the order. */
gboolean
sl_lemma_forest_init (SlLemmaForest *forest, const SlLemmaPath *path, int g)
{
  const SlLemmas *lemmas = path->lemmas;
  SlWide depths[SL_LEMMA_MAX_JOBS];

  if (!list_jobs (forest, path, &lemmas->graphs[g], TRUE) &&
      !list_jobs (forest, path, &lemmas->graphs[g], FALSE))
    return FALSE;
  forest->width = path->n + 2;
  forest->memory = g_new0 (SlWide, (gsize) (3 * forest->n_jobs + 1) * forest->width);
  for (int i = 0; i < forest->n_jobs; i++)
    {
      SlLemmaJob *job = &forest->jobs[i];
      const SlLemmaTask *task = &lemmas->tasks[job->task];

      for (int other = i - 1; other >= 0; other--)
        if ((job->parent < 0 || depths[other] > depths[job->parent]) &&
            sl_lemma_precedes (lemmas, forest->jobs[other].task, job->task))
          job->parent = other;
      depths[i] = (job->parent < 0 ? 0 : depths[job->parent]) +
                  (task->level >= lowest_level (path, task->pe) ? task->cost : 0);
      job->gains = forest->memory + (gsize) (forest->n_jobs + 1 + 2 * i) * forest->width;
      job->excesses = job->gains + forest->width;
    }
  return TRUE;
}

/* The next instance begins at @top. A row holds, for each position, the most that some subtrees gain if none
 * of their jobs comes before it. Returns that of the roots. */
static const SlWide *
solve_instance (const SlLemmaForest *forest, int top)
{
  int width = forest->width;
  SlWide *rows = memset (forest->memory, 0, (gsize) (forest->n_jobs + 1) * width * sizeof (SlWide));

  for (int i = forest->n_jobs - 1; i >= 0; i--)
    {
      const SlLemmaJob *job = &forest->jobs[i];
      SlWide *below = rows + (gsize) (i + 1) * width, *above = rows + (gsize) (job->parent + 1) * width,
             best = SL_LEMMA_FORBIDDEN;

      for (int p = width - 1; p >= 0; p--)
        {
          gboolean allowed = p >= job->first && p <= job->last && (p <= top || job->overlaps);

          if (allowed)
            best = MAX (best, below[p] + job->gains[p]);
          above[p] = MAX (above[p] + best, SL_LEMMA_FORBIDDEN);
          if (allowed && job->excesses[p] > 0)
            best = MAX (best, below[p] + job->excesses[p]);
        }
    }
  return rows;
}

/* To end an instance sooner pays only where the later ones gain by it. */
void
sl_lemma_assign (const SlLemmaForest *forest, SlWide *later)
{
  SlWide gains[SL_LEMMA_POSITIONS];

  for (int top = forest->width - 1; top >= 0; top--)
    gains[top] = SL_LEMMA_FORBIDDEN;
  for (int top = forest->width - 1; top >= 0; top--)
    if (top == forest->width - 1 || later[top] > later[top + 1])
      {
        const SlWide *roots = solve_instance (forest, top);

        for (int p = 0; p <= top; p++)
          gains[p] = MAX (gains[p], roots[p] + later[top]);
      }
  memcpy (later, gains, forest->width * sizeof (SlWide));
}

/* Some of the schedules in which the rival gains at the first position. Jobs are of its first instance that
 * gains. */
typedef struct
{
  int anchor;        /* a job that gains, and so limits how late the rival can be */
  gboolean at_first; /* it gains at the first position, and otherwise at a later one */
  gboolean earliest; /* no job with an earlier lead gains */
  int mark;          /* of the jobs that gain at the first position, the one that is passed last; or -1 */
} Case;

typedef struct
{
  const SlLemmaPath *path;
  const SlLemmaGraph *graph;
  int place;
  SlLemmaForest forest;
  SlWide *after; /* for each task, the least time from the anchor's finish to its release, or -1 */
} Rival;

static const SlLemmaTask *
task_of (const Rival *rival, int job)
{
  return &rival->path->lemmas->tasks[rival->forest.jobs[job].task];
}

/* The most that a job gains at a position: its cost where it delays, and its excess where it blocks. */
static SlWide
full_gain (const Rival *rival, int job, int position)
{
  const SlLemmaTask *task = task_of (rival, job), *victim = rival->path->tasks[position];

  if (task->pe != victim->pe)
    return 0;
  return task->level >= victim->level           ? task->cost
         : victim->proved.split == rival->place ? MAX (task->cost - victim->proved.floor, 0)
                                                : 0;
}

static gboolean
enters (const Rival *rival, int job, gboolean at_first)
{
  return at_first && rival->path->opening == SL_FROM_BUSY_PERIOD &&
         task_of (rival, job)->level >= rival->path->tasks[1]->level;
}

/* How long after its activation the window can open, if the job is to run in it in full. */
static SlWide
lead_of (const Rival *rival, int job, gboolean at_first)
{
  const SlLemmaTask *task = task_of (rival, job);

  return enters (rival, job, at_first) ? task->max_release : task->max_finish - task->cost;
}

/* Whether a job that delays the task at that position is over before the task goes on. */
static gboolean
is_over_first (const Rival *rival, int job, int position)
{
  const SlLemmaPe *pe = &rival->path->lemmas->pes[task_of (rival, job)->pe];

  return task_of (rival, job)->level != rival->path->tasks[position]->level && !pe->inherits &&
         sl_lemma_keeps_lower_out (pe);
}

static SlWide
passing_time (const Rival *rival, int job)
{
  return is_over_first (rival, job, 1) ? task_of (rival, job)->min_finish : task_of (rival, job)->min_start;
}

/* Lemma 21: how long a job of the mark's instance can run from @position on, if it first gains there. */
static SlWide
time_left (const Rival *rival, int mark, int job, int position)
{
  const SlLemmaPath *path = rival->path;
  SlWide passed = passing_time (rival, mark), cost = task_of (rival, job)->cost;

  if (position == 1)
    return passing_time (rival, job) <= passed ? cost : 0;
  if (job == mark ||
      sl_lemma_precedes (path->lemmas, rival->forest.jobs[job].task, rival->forest.jobs[mark].task))
    return 0;
  for (int p = path->lemmas->pes[path->tasks[1]->pe].preemptive ? 2 : 1; p < position; p++)
    passed += path->tasks[p]->bcet;
  return CLAMP (task_of (rival, job)->max_finish - passed, 0, cost);
}

static void
follow_anchor (Rival *rival, int anchor)
{
  const SlLemmaTask *tasks = rival->path->lemmas->tasks;
  int first = rival->graph->first;

  for (int t = first; t <= rival->forest.jobs[rival->forest.n_jobs - 1].task; t++)
    {
      rival->after[t - first] = -1;
      for (const int *p = tasks[t].predecessors;
           t > anchor && p < tasks[t].predecessors + tasks[t].n_predecessors; p++)
        if (*p == anchor || rival->after[*p - first] >= 0)
          rival->after[t - first] =
              MAX (rival->after[t - first], *p == anchor ? 0 : rival->after[*p - first] + tasks[*p].bcet);
    }
}

/* Lemma 20. Times are from the opening, and those at which the anchor runs in the window in full. */
static void
place_job (Rival *rival, const Case *chosen, SlWide instance, int i, SlWide cut)
{
  const SlLemmaPath *path = rival->path;
  const SlLemmaTask *task = task_of (rival, i);
  const SlLemmaPe *pe = &path->lemmas->pes[task->pe];
  SlLemmaJob *job = &rival->forest.jobs[i];
  SlWide activation = instance * rival->graph->period - lead_of (rival, chosen->anchor, chosen->at_first);
  SlWide slack = enters (rival, chosen->anchor, chosen->at_first) ? 0 : task_of (rival, chosen->anchor)->cost;
  SlWide release = activation + task->min_release, after = rival->after[job->task - rival->graph->first];
  gboolean anchor = instance == 0 && i == chosen->anchor,
           first = anchor ? chosen->at_first : instance == 0 && i == chosen->mark;

  if (instance == 0 && after >= 0)
    release = MAX (release, after + slack - pe->arbitration);
  job->first = first ? 1 : anchor ? 2 : 0;
  job->last = first ? 1 : anchor ? path->n : path->n + 1;
  for (int p = 1; p <= path->n; p++)
    if (task->pe == path->tasks[p]->pe)
      {
        SlWide most = instance == 0 && chosen->mark >= 0 ? time_left (rival, chosen->mark, i, p) : task->cost;
        SlWide room = p < path->n ? path->ends[p] - release + slack : SL_NEVER;
        SlWide started = p == 1 ? 0 : path->ends[p - 1] + sl_lemma_tail (path->lemmas, path->indices[p - 1]);

        if ((chosen->earliest && (instance <= 0 || !rival->graph->sporadic) &&
             activation + lead_of (rival, i, p == 1) < 0) ||
            release - cut >= path->length + path->closed)
          most = 0;
        if (task->level >= path->tasks[p]->level)
          job->gains[p] = room <= 0 ? 0 : is_over_first (rival, i, p) ? MIN (most, room) : most;
        else
          {
            job->gains[p] = sl_lemma_keeps_lower_out (pe) ? SL_LEMMA_FORBIDDEN : 0;
            job->excesses[p] = release - slack > started ? 0 : full_gain (rival, i, p) - (task->cost - most);
          }
      }
}

/* The anchor's instance is number 0. In a periodic graph, late jobs of earlier ones can come after it. */
static SlWide
solve_case (Rival *rival, Case chosen)
{
  const SlLemmaPath *path = rival->path;
  SlWide lead = lead_of (rival, chosen.anchor, chosen.at_first), period = rival->graph->period, cut = 0;
  SlWide earlier = rival->graph->sporadic ? 1 : sl_count (rival->graph->end - lead, period),
         gains[SL_LEMMA_POSITIONS] = { 0 };

  follow_anchor (rival, rival->forest.jobs[chosen.anchor].task);
  for (int p = 2; p <= path->n && chosen.mark >= 0 && !chosen.at_first; p++)
    if (path->tasks[p]->pe == task_of (rival, chosen.anchor)->pe)
      cut = task_of (rival, chosen.anchor)->cost - time_left (rival, chosen.mark, chosen.anchor, p);
  for (SlWide k = MAX (1, sl_count (path->length + path->closed + lead + cut, period)) - 1;
       k >= MIN (1 - earlier, 0); k--)
    {
      for (int i = 0; i < rival->forest.n_jobs; i++)
        place_job (rival, &chosen, k, i, cut);
      sl_lemma_assign (&rival->forest, gains);
    }
  return gains[0];
}

/* Whether @job can gain at the first position, beside an earliest anchor at a later one. */
static gboolean
is_companion (const Rival *rival, int anchor, int job)
{
  SlWide margin = lead_of (rival, job, TRUE) - lead_of (rival, anchor, FALSE);
  gboolean follows = job == anchor || sl_lemma_precedes (rival->path->lemmas, rival->forest.jobs[anchor].task,
                                                         rival->forest.jobs[job].task);

  return full_gain (rival, job, 1) > 0 &&
         (((margin >= 0 || rival->forest.jobs[anchor].overlaps) && !follows) ||
          (margin >= rival->graph->period && !rival->graph->sporadic));
}

/* The worst over the earliest anchors. It may stop at @enough. */
static SlWide
try_anchors (Rival *rival, int mark, gboolean first_only, SlWide enough)
{
  SlWide worst = 0;

  for (int job = 0; job < rival->forest.n_jobs && worst < enough; job++)
    {
      gboolean gains_later = FALSE, accompanied = FALSE;
      SlWide first = 0, later = 0;

      if (full_gain (rival, job, 1) > 0 &&
          (mark < 0 || lead_of (rival, job, TRUE) <= lead_of (rival, mark, TRUE)))
        first = solve_case (rival, (Case){ job, TRUE, TRUE, mark });
      for (int p = 2; p <= rival->path->n && !first_only; p++)
        gains_later |= full_gain (rival, job, p) > 0;
      for (int other = 0; other < rival->forest.n_jobs && gains_later && !accompanied; other++)
        accompanied = (mark < 0 || other == mark) && is_companion (rival, job, other);
      if (accompanied && first < enough)
        later = solve_case (rival, (Case){ job, FALSE, TRUE, mark });
      worst = MAX (worst, MAX (first, later));
    }
  return worst;
}

static SlWide
try_marks (Rival *rival, SlWide enough)
{
  SlWide worst = 0;

  for (int mark = 0; mark < rival->forest.n_jobs && worst < enough; mark++)
    if (full_gain (rival, mark, 1) > 0)
      {
        SlWide rough = solve_case (rival, (Case){ mark, TRUE, FALSE, mark });
        SlWide fine = rough > worst ? try_anchors (rival, mark, FALSE, MIN (rough, enough)) : rough;

        worst = MAX (worst, MIN (rough, fine));
      }
  return worst;
}

SlWide
sl_lemma_ordered (const SlLemmaPath *path, int place, SlWide enough)
{
  const SlLemmas *lemmas = path->lemmas;
  const SlLemmaGraph *graph = &lemmas->graphs[lemmas->rivals[place]];
  SlWide last_moment = graph->period - graph->instants, worst;
  Rival rival;

  if (sl_count (path->length + 1 + graph->end, graph->period) >= lemmas->most_instances ||
      !sl_lemma_forest_init (&rival.forest, path, lemmas->rivals[place]))
    return SL_NEVER;
  rival.path = path;
  rival.graph = graph;
  rival.place = place;
  rival.after = g_new (SlWide, graph->n_tasks);
  for (int i = 0; i < rival.forest.n_jobs; i++)
    rival.forest.jobs[i].overlaps = task_of (&rival, i)->max_finish > last_moment;
  if (graph->end > last_moment || path->n == 1)
    worst = try_anchors (&rival, -1, FALSE, enough);
  else
    worst = graph->chain ? try_anchors (&rival, -1, TRUE, enough) : try_marks (&rival, enough);
  g_free (rival.after);
  g_free (rival.forest.memory);
  return worst < enough ? worst : SL_NEVER;
}
