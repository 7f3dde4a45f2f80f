/* The bound over all paths to a task, without listing them. A set of stretches that end in the task
 * covers every path. The one with the greatest bound is lengthened by each of its predecessors, until it
 * reaches a source or the effort is spent. Stopping early only costs tightness. */
#include "analysis/hpa/solver/sl-pass.h"

/* The paths that end in @task and then @rest. */
typedef struct
{
  int task;
  const SlStretch *rest;
  const SlStretch *stretch; /* NULL until it is bounded */
  SlTime finish;
  SlProof proof;
} Branch;

static SlKnownStretch *
new_stretch (SlPass *pass, int task, const SlStretch *rest, const SlStretch *front)
{
  SlKnownStretch *known = SL_ARENA_NEW (pass->scratch.arena, SlKnownStretch, 1);

  *known = (SlKnownStretch){ sl_stretch_bound (&pass->premises, task, rest, front), .step = pass->step };
  return known;
}

/* NULL where the task's times are too large for windows. */
static const SlStretch *
find_alone (SlPass *pass, int task)
{
  SlProved *proved = sl_pass_proved (pass, task);

  if (!proved->alone && proved->busy.span <= SL_HPA_MAX_TIME && proved->busy.finish <= SL_HPA_MAX_TIME)
    proved->alone = &new_stretch (pass, task, NULL, NULL)->stretch;
  return proved->alone;
}

/* With @task before it. NULL where that would be too long, which also ends the recursion. */
static const SlStretch *
extend (SlPass *pass, const SlStretch *rest, int task)
{
  SlKnownStretch *known;
  const SlStretch *front;

  for (known = sl_pass_known (rest)->longer; known; known = known->sibling)
    if (known->stretch.first == task)
      return &known->stretch;
  if (rest->n_tasks >= pass->limits->stretch || rest->any.time > SL_HPA_MAX_TIME)
    return NULL;
  front = rest->front ? extend (pass, rest->front, task) : find_alone (pass, task);
  if (!front || front->busy_span > SL_HPA_MAX_TIME)
    return NULL;

  known = new_stretch (pass, task, rest, front);
  known->sibling = sl_pass_known (rest)->longer;
  sl_pass_known (rest)->longer = known;
  return &known->stretch;
}

static const SlStretchSpan *
find_late_span (SlPass *pass, const SlStretch *stretch)
{
  if (!stretch->late.shares)
    sl_pass_known (stretch)->stretch.late = sl_stretch_bound_late (&pass->premises, stretch);
  return &stretch->late;
}

static Branch *
find_worst (Branch *branches, int n)
{
  Branch *worst = branches;

  for (int i = 1; i < n; i++)
    if (branches[i].finish > worst->finish)
      worst = &branches[i];
  return worst;
}

static gboolean
bound_branch (SlPass *pass, Branch *branch)
{
  SlTime finish;

  branch->stretch =
      branch->rest ? extend (pass, branch->rest, branch->task) : find_alone (pass, branch->task);
  if (!branch->stretch)
    return FALSE;
  finish = pass->latest[branch->task].release + find_late_span (pass, branch->stretch)->time;
  if (finish <= branch->finish)
    {
      branch->finish = finish;
      branch->proof = (SlProof){ SL_PROOF_LATE, branch->stretch, -1 };
    }
  return TRUE;
}

static int
split_branch (const SlPass *pass, Branch *branches, int n, Branch *branch)
{
  const Branch whole = *branch;
  const SlClusterTask *first = &pass->premises.tasks[whole.task];

  for (int p = 0; p < first->n_predecessors; p++)
    {
      int task = first->predecessors[p];
      SlTime finish = pass->latest[task].finish + whole.stretch->any.time;
      Branch *part = p == 0 ? branch : &branches[n++];

      *part = (Branch){ task, whole.stretch, NULL, whole.finish, whole.proof };
      if (finish < part->finish)
        {
          part->finish = finish;
          part->proof = (SlProof){ SL_PROOF_SPAN, whole.stretch, task };
        }
    }
  return n;
}

void
sl_paths_tighten (SlPass *pass, int task, SlTime *finish, gboolean *cut_short)
{
  SlProof *proof = &sl_pass_step (pass, task)->proof;
  SlTime least = sl_time_add (pass->latest[task].release, pass->premises.tasks[task].wcet);
  gint64 limit;
  Branch branches[SL_HPA_MAX_BRANCHES], *worst = branches;
  int n = 1;

  *worst = (Branch){ task, NULL, NULL, *finish, *proof };
  *cut_short = !bound_branch (pass, worst);
  limit = pass->scratch.effort + pass->credit + pass->allowance;
  for (; worst->finish > least && !*cut_short; worst = find_worst (branches, n))
    {
      int n_predecessors = pass->premises.tasks[worst->task].n_predecessors;

      if (!worst->stretch)
        *cut_short = pass->scratch.effort > limit || !bound_branch (pass, worst);
      else if (n_predecessors == 0)
        break;
      else if (n + n_predecessors - 1 <= pass->limits->branches)
        n = split_branch (pass, branches, n, worst);
      else
        *cut_short = TRUE;
    }
  pass->credit = limit - pass->scratch.effort;
  *finish = worst->finish;
  *proof = worst->proof;
}
