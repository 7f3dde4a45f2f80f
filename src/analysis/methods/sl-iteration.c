#include "analysis/methods/sl-iteration.h"

#include "analysis/sl-reach.h"

/* A bound that was raised this often is taken to grow for ever. */
#define MAX_RAISES 400
/* An overflow after this many raises comes of growth, and not of the times as they were given. */
#define RAISES_OF_GROWTH 8

/* Effort is counted in summed terms. Each PE has its own, so that a hard one takes nothing from the others.
 * Once it is spent, steps get none and settle for looser bounds; past the debt they give up. */
#define STEP_EFFORT 100000
#define STEP_EFFORT_PER_RIVAL 2000
#define PE_EFFORT 2000000
#define SHARED_EFFORT 200000000

typedef struct
{
  SlTime jitter, distance; /* of its releases, with event models */
  SlTime finish_jitter;
  SlTime cycle; /* SL_TIME_NONE until it is needed */
  gint64 stepped_at;
  int n_raises;
  gboolean delayed; /* by one of the edges that lead to it */
  SlTrouble release_trouble, finish_trouble;
} TaskState;

typedef struct
{
  gint64 changed_at; /* when something last changed that a step on this PE may read */
  gint64 effort, max_debt;
} PeState;

typedef struct
{
  const SlSnapshot *snapshot;
  const SlIterationMethod *method;
  SlTaskResult *bounds;
  SlLevel *levels;
  TaskState *tasks;
  PeState *pes;
  SlStream *rivals;
  int *rival_tasks;
  gint64 clock;
} Iteration;

static void
start_task (Iteration *self, int t)
{
  const SlSnapshotTask *task = &self->snapshot->tasks[t];
  TaskState *state = &self->tasks[t];
  SlTrouble too_long = { SL_TROUBLE_TIMES, task->graph };

  state->jitter = self->snapshot->graphs[task->graph].jitter;
  state->cycle = SL_TIME_NONE;
  for (int i = 0; i < task->n_predecessors; i++)
    {
      SlTime bcet = self->snapshot->tasks[task->predecessors[i]].bcet;

      state->distance = i == 0 ? bcet : MIN (state->distance, bcet);
      state->delayed |= task->delays[i].max_delay > 0;
    }
  if (self->bounds[t].release.latest == SL_TIME_UNBOUNDED)
    state->release_trouble = too_long;
  if (self->bounds[t].finish.latest == SL_TIME_UNBOUNDED)
    state->finish_trouble = too_long;
}

static void
start (Iteration *self)
{
  const SlSnapshot *snapshot = self->snapshot;

  for (int g = 0; g < snapshot->n_graphs; g++)
    sl_bounds_start (snapshot, g, self->bounds);
  for (int t = 0; t < snapshot->n_tasks; t++)
    start_task (self, t);
  for (int p = 0; p < snapshot->n_pes; p++)
    {
      gint64 share = (gint64) SHARED_EFFORT * snapshot->pes[p].n_tasks / MAX (snapshot->n_tasks, 1);

      self->pes[p] = (PeState){ .changed_at = 1, .effort = PE_EFFORT + share, .max_debt = PE_EFFORT + share };
    }
  self->clock = 1;
}

static SlStream
stream_of (const Iteration *self, int t)
{
  const SlSnapshotTask *task = &self->snapshot->tasks[t];
  const SlRange *release = &self->bounds[t].release;
  SlStream stream = { self->levels[t].cost, self->snapshot->graphs[task->graph].period,
                      release->latest - release->earliest, 0 };

  if (self->method->event_models)
    {
      stream.jitter = self->tasks[t].jitter;
      stream.distance = self->tasks[t].distance;
    }
  return stream;
}

static SlTrouble
gather_rivals (Iteration *self, SlStep *step)
{
  const SlSnapshotPe *pe = &self->snapshot->pes[self->snapshot->tasks[step->task].pe];

  step->window = (SlLevelWindow){ .own = stream_of (self, step->task),
                                  .rivals = self->rivals,
                                  .blocking = step->level->blocking,
                                  .preemptive = sl_policy_preempts (pe->policy) };
  if (!step->window.preemptive)
    step->window.grace = MAX (pe->arbitration - 1, 0);
  step->rivals = self->rival_tasks;
  for (int i = 0; i < step->level->n_tasks; i++)
    {
      int rival = pe->tasks[i];

      if (rival == step->task || self->levels[rival].cost == 0)
        continue;
      if (self->tasks[rival].release_trouble.kind)
        return self->tasks[rival].release_trouble;
      self->rival_tasks[step->window.n_rivals] = rival;
      self->rivals[step->window.n_rivals++] = stream_of (self, rival);
    }
  return (SlTrouble){ 0 };
}

static gint64
grant_effort (const PeState *pe, SlLevelWindow *window)
{
  window->effort = pe->effort > 0 ? STEP_EFFORT + (gint64) STEP_EFFORT_PER_RIVAL * window->n_rivals : 0;
  return window->effort;
}

static SlTrouble
take_step (Iteration *self, int t, SlStepResult *answer)
{
  const SlSnapshotTask *task = &self->snapshot->tasks[t];
  TaskState *state = &self->tasks[t];
  PeState *pe = &self->pes[task->pe];
  SlStep step = { .snapshot = self->snapshot, .bounds = self->bounds, .task = t, .level = &self->levels[t] };
  SlTrouble trouble;

  if (step.level->fill == SL_FILL_OVERLOAD)
    return (SlTrouble){ SL_TROUBLE_LOAD, task->pe };
  if (state->release_trouble.kind)
    return state->release_trouble;
  if (pe->effort < -pe->max_debt)
    return (SlTrouble){ SL_TROUBLE_EFFORT, task->graph };
  trouble = gather_rivals (self, &step);
  pe->effort -= step.level->n_tasks;
  if (trouble.kind)
    return trouble;

  if (state->cycle == SL_TIME_NONE)
    {
      pe->effort -= grant_effort (pe, &step.window);
      state->cycle = sl_level_window_cycle (&step.window);
      pe->effort += step.window.effort;
    }
  step.cycle = state->cycle;
  if (step.cycle == SL_TIME_UNBOUNDED && step.level->fill != SL_FILL_ROOM)
    return (SlTrouble){ SL_TROUBLE_LOAD, task->pe };

  pe->effort -= grant_effort (pe, &step.window);
  *answer = self->method->step (&step, self->method->data);
  pe->effort += step.window.effort;
  if (answer->finish != SL_TIME_UNBOUNDED && answer->jitter != SL_TIME_UNBOUNDED)
    return (SlTrouble){ 0 };
  if (answer->trouble)
    return (SlTrouble){ answer->trouble, answer->trouble == SL_TROUBLE_SLOTS ? task->pe : task->graph };
  if (step.level->fill != SL_FILL_ROOM)
    return (SlTrouble){ SL_TROUBLE_LOAD, task->pe };
  return (SlTrouble){ state->n_raises > RAISES_OF_GROWTH ? SL_TROUBLE_GROWTH : SL_TROUBLE_TIMES,
                      task->graph };
}

static void
tell_successors (Iteration *self, int t)
{
  const SlSnapshotTask *task = &self->snapshot->tasks[t];

  self->clock++;
  for (int i = 0; i < task->n_successors; i++)
    {
      int s = task->successors[i];
      SlRange *release = &self->bounds[s].release;

      release->latest = MAX (release->latest, self->bounds[t].finish.latest);
      if (self->tasks[s].delayed)
        sl_bounds_release (self->snapshot, s, self->bounds);
      self->tasks[s].jitter = MAX (self->tasks[s].jitter, self->tasks[t].finish_jitter);
      if (!self->tasks[s].release_trouble.kind)
        self->tasks[s].release_trouble = self->tasks[t].finish_trouble;
      if (!self->tasks[s].release_trouble.kind && release->latest == SL_TIME_UNBOUNDED)
        self->tasks[s].release_trouble = (SlTrouble){ SL_TROUBLE_TIMES, task->graph };
      self->pes[self->snapshot->tasks[s].pe].changed_at = self->clock;
    }
}

static void
update_task (Iteration *self, int t)
{
  const SlSnapshotTask *task = &self->snapshot->tasks[t];
  TaskState *state = &self->tasks[t];
  SlTime *finish = &self->bounds[t].finish.latest;
  SlStepResult answer = { 0 };

  if (state->finish_trouble.kind || state->stepped_at >= self->pes[task->pe].changed_at)
    return;
  state->stepped_at = self->clock;
  state->finish_trouble = take_step (self, t, &answer);
  if (!state->finish_trouble.kind && answer.finish <= *finish && answer.jitter <= state->finish_jitter)
    return;
  if (!state->finish_trouble.kind && ++state->n_raises > MAX_RAISES)
    state->finish_trouble = (SlTrouble){ SL_TROUBLE_GROWTH, task->graph };
  *finish = state->finish_trouble.kind ? SL_TIME_UNBOUNDED : MAX (*finish, answer.finish);
  state->finish_jitter = MAX (state->finish_jitter, answer.jitter);
  tell_successors (self, t);
}

static void
conclude (const Iteration *self, SlResult *result)
{
  for (int t = 0; t < self->snapshot->n_tasks; t++)
    {
      const SlSnapshotTask *task = &self->snapshot->tasks[t];
      char **reason = &result->graphs[task->graph].reason;

      /* A job's start does not depend on its own length, so the bound covers the one that takes its WCET. */
      self->bounds[t].start.latest =
          sl_time_add (self->bounds[t].finish.latest, -sl_snapshot_cost (self->snapshot, t));
      if (self->tasks[t].finish_trouble.kind && !*reason)
        *reason = sl_trouble_describe (self->snapshot, self->tasks[t].finish_trouble);
    }
}

/* Finishes only grow, so a cluster in which none is below its time to beat is given up. */
static void
give_up_beaten (Iteration *self, const SlClustering *clustering, const SlTime *to_beat, gboolean *given_up)
{
  for (int c = 0; c < clustering->n_clusters; c++)
    {
      gboolean ahead = FALSE;

      for (int i = clustering->first[c];
           i < clustering->first[c + 1] && !ahead && !given_up[clustering->graphs[i]]; i++)
        {
          const SlSnapshotGraph *graph = &self->snapshot->graphs[clustering->graphs[i]];

          for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
            ahead |= self->bounds[t].finish.latest < to_beat[t];
        }
      for (int i = clustering->first[c]; i < clustering->first[c + 1]; i++)
        given_up[clustering->graphs[i]] = !ahead;
    }
}

void
sl_iterate (SlResult *result, const SlIterationMethod *method, const SlAnalysisOptions *options,
            GCancellable *cancellable)
{
  const SlSnapshot *snapshot = result->snapshot;
  g_autofree SlLevel *levels = sl_levels_new (snapshot);
  g_autofree TaskState *tasks = g_new0 (TaskState, snapshot->n_tasks);
  g_autofree PeState *pes = g_new0 (PeState, snapshot->n_pes);
  g_autofree SlStream *rivals = g_new (SlStream, snapshot->n_tasks);
  g_autofree int *rival_tasks = g_new (int, snapshot->n_tasks);
  g_autofree gboolean *given_up = g_new0 (gboolean, snapshot->n_graphs);
  g_autoptr (SlClustering) clustering = options->to_beat ? sl_clustering_new (snapshot, 0) : NULL;
  Iteration self = { snapshot, method, result->tasks, levels, tasks, pes, rivals, rival_tasks };

  start (&self);
  for (gint64 swept_at = 0; swept_at != self.clock;)
    {
      swept_at = self.clock;
      if (clustering)
        give_up_beaten (&self, clustering, options->to_beat, given_up);
      for (int g = 0; g < snapshot->n_graphs; g++)
        for (int i = 0; i < snapshot->graphs[g].n_tasks && !given_up[g]; i++)
          {
            if (g_cancellable_is_cancelled (cancellable))
              return;
            update_task (&self, snapshot->graphs[g].order[i]);
          }
    }
  for (int t = 0; t < snapshot->n_tasks; t++)
    if (given_up[snapshot->tasks[t].graph])
      result->tasks[t].release.latest = result->tasks[t].finish.latest = SL_TIME_UNBOUNDED;
  conclude (&self, result);
}
