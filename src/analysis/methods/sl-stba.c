/* Scheduling time bound analysis, after Kim and others (2013). The graphs are unrolled to their hyperperiod,
 * which repeats, and a job waits only for what other jobs can have left to do at its latest release. All
 * graphs start at time 0 and are strictly periodic, so the bounds do not hold for other phases. */

#include "analysis/methods/sl-rounds.h"

/* In the hyperperiod of the graphs that share PEs, and in all such groups together. */
#define MAX_JOBS 100000
#define MAX_JOBS_IN_ALL 4000000

typedef struct
{
  SlRounds *rounds;
  gint64 *n_instances; /* by graph */
  SlTime **finishes;   /* by task and instance: the latest, from the instance's activation */
} Stba;

/* The job under analysis. Its release is the latest, and is measured from time 0. */
typedef struct
{
  int task;
  gint64 instance;
  SlTime release;
} Job;

/* Graphs that share PEs, directly or not. */
typedef struct
{
  int parent;
  SlTime hyperperiod;
  gint64 n_jobs;
} Group;

static Group *
find_group (Group *groups, int g)
{
  while (groups[g].parent != g)
    g = groups[g].parent = groups[groups[g].parent].parent;
  return &groups[g];
}

/* A graph that is in trouble already can only block the others, at any time, so it is left out. */
static Group *
group_graphs (const SlRounds *rounds)
{
  const SlSnapshot *snapshot = rounds->snapshot;
  Group *groups = g_new0 (Group, snapshot->n_graphs);

  for (int g = 0; g < snapshot->n_graphs; g++)
    groups[g] = (Group){ g, 1, 0 };
  for (const SlSnapshotPe *pe = snapshot->pes; pe < snapshot->pes + snapshot->n_pes; pe++)
    for (int i = 1; i < pe->n_tasks; i++)
      find_group (groups, snapshot->tasks[pe->tasks[i]].graph)->parent =
          find_group (groups, snapshot->tasks[pe->tasks[0]].graph)->parent;
  for (int g = 0; g < snapshot->n_graphs; g++)
    if (!rounds->troubles[g].kind)
      {
        Group *group = find_group (groups, g);

        group->hyperperiod = sl_time_common_multiple (group->hyperperiod, snapshot->graphs[g].period);
      }
  for (int g = 0; g < snapshot->n_graphs; g++)
    if (!rounds->troubles[g].kind)
      {
        Group *group = find_group (groups, g);

        group->n_jobs =
            sl_time_add (group->n_jobs, sl_time_multiply (group->hyperperiod / snapshot->graphs[g].period,
                                                          snapshot->graphs[g].n_tasks));
      }
  return groups;
}

static void
unroll (Stba *self)
{
  const SlSnapshot *snapshot = self->rounds->snapshot;
  g_autofree Group *groups = group_graphs (self->rounds);
  gint64 n_jobs = 0;

  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      const SlSnapshotGraph *graph = &snapshot->graphs[g];
      const Group *group = find_group (groups, g);

      if (self->rounds->troubles[g].kind)
        continue;
      if (group->hyperperiod > SL_ROUNDS_TIME_LIMIT || group->n_jobs > MAX_JOBS || n_jobs > MAX_JOBS_IN_ALL)
        {
          self->rounds->troubles[g] = (SlTrouble){ SL_TROUBLE_HYPERPERIOD, g };
          continue;
        }
      self->n_instances[g] = group->hyperperiod / graph->period;
      n_jobs += self->n_instances[g] * graph->n_tasks;
      for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
        self->finishes[t] = g_new0 (SlTime, self->n_instances[g]);
    }
}

/* What the jobs of @s that can be released by @until have left to do at the release of @job. */
static SlTime
work_left (Stba *self, const Job *job, int s, SlTime until)
{
  SlRounds *rounds = self->rounds;
  const SlSnapshotTask *rival = &rounds->snapshot->tasks[s];
  SlTime period = rounds->snapshot->graphs[rival->graph].period;
  gint64 first = sl_floor_divide (job->release - rounds->bounds[s].finish.latest, period) + 1;
  gint64 last = sl_floor_divide (until - rounds->bounds[s].release.earliest, period);
  SlTime work = 0;

  if (rival->graph == rounds->snapshot->tasks[job->task].graph &&
      (s == job->task || sl_relation_holds (rounds->descendants[rival->graph], job->task, s)))
    last = MIN (last, job->instance - 1);
  for (gint64 k = first; k <= last && --rounds->effort >= 0; k++)
    {
      SlTime finish = k * period + self->finishes[s][sl_modulo (k, self->n_instances[rival->graph])];

      work += CLAMP (finish - job->release, 0, rival->wcet);
    }
  return work;
}

static SlTime
find_blocking (Stba *self, const Job *job)
{
  const SlSnapshot *snapshot = self->rounds->snapshot;
  const SlSnapshotPe *pe = &snapshot->pes[snapshot->tasks[job->task].pe];
  SlTime blocking = 0;

  for (int i = self->rounds->levels[job->task].n_tasks; !sl_policy_preempts (pe->policy) && i < pe->n_tasks;
       i++)
    {
      const SlSnapshotTask *lower = &snapshot->tasks[pe->tasks[i]];
      SlTime left = self->rounds->troubles[lower->graph].kind
                        ? lower->wcet
                        : work_left (self, job, pe->tasks[i], job->release);

      blocking = MAX (blocking, MIN (left, lower->wcet));
      self->rounds->effort--;
    }
  return blocking;
}

static SlTroubleKind
bound_job (Stba *self, const Job *job, SlTime *finish)
{
  const SlSnapshotTask *task = &self->rounds->snapshot->tasks[job->task];
  const SlSnapshotPe *pe = &self->rounds->snapshot->pes[task->pe];
  int n_rivals = self->rounds->levels[job->task].n_tasks;
  /* A rival counts if it is released at least this long before the finish. */
  SlTime lead = sl_policy_preempts (pe->policy) ? MIN (task->wcet, 1) : task->wcet;
  SlTime alone = sl_time_add (job->release + task->wcet, find_blocking (self, job));

  *finish = -1;
  for (SlTime next = alone; next > *finish;)
    {
      SlTroubleKind trouble = sl_rounds_spend (self->rounds, n_rivals, next - job->release);

      if (trouble)
        return trouble;
      *finish = next;
      next = alone;
      for (int i = 0; i < n_rivals; i++)
        if (!self->rounds->troubles[self->rounds->snapshot->tasks[pe->tasks[i]].graph].kind)
          next += work_left (self, job, pe->tasks[i], *finish - lead);
    }
  return SL_TROUBLE_NONE;
}

static SlTroubleKind
update_job (Stba *self, int t, gint64 instance)
{
  const SlSnapshotTask *task = &self->rounds->snapshot->tasks[t];
  const SlSnapshotGraph *graph = &self->rounds->snapshot->graphs[task->graph];
  SlTaskResult *bounds = &self->rounds->bounds[t];
  SlTime activation = instance * graph->period, release = graph->jitter, finish;
  SlTroubleKind trouble;

  for (int i = 0; i < task->n_predecessors; i++)
    release = MAX (release, self->finishes[task->predecessors[i]][instance]);
  trouble = bound_job (self, &(Job){ t, instance, activation + release }, &finish);
  if (!trouble)
    trouble = sl_rounds_spend (self->rounds, task->n_predecessors, finish - activation);
  if (trouble)
    return trouble;

  finish = MAX (finish - activation, self->finishes[t][instance]);
  self->finishes[t][instance] = finish;
  sl_rounds_note (self->rounds, finish);
  bounds->release.latest = MAX (bounds->release.latest, release);
  bounds->finish.latest = MAX (bounds->finish.latest, finish);
  bounds->start.latest = bounds->finish.latest - task->wcet;
  return SL_TROUBLE_NONE;
}

static SlTroubleKind
bound_graph (SlRounds *rounds, int g, gpointer data)
{
  const SlSnapshotGraph *graph = &rounds->snapshot->graphs[g];
  Stba *self = data;
  SlTroubleKind trouble = SL_TROUBLE_NONE;

  for (gint64 instance = 0; instance < self->n_instances[g] && !trouble; instance++)
    for (int i = 0; i < graph->n_tasks && !trouble; i++)
      trouble = update_job (self, graph->order[i], instance);
  return trouble;
}

void
sl_stba_run (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  static const SlPassFunc passes[] = { bound_graph, NULL };
  g_autoptr (SlRounds) rounds = sl_rounds_new (result);
  g_autofree gint64 *n_instances = g_new0 (gint64, result->snapshot->n_graphs);
  g_autofree SlTime **finishes = g_new0 (SlTime *, result->snapshot->n_tasks);
  Stba self = { rounds, n_instances, finishes };

  unroll (&self);
  sl_rounds_run (rounds, passes, &self, cancellable);
  sl_trouble_report (result, rounds->troubles);
  for (int t = 0; t < result->snapshot->n_tasks; t++)
    g_free (finishes[t]);
}
