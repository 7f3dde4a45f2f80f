#include "sl-tick-run.h"

#include <string.h>

typedef struct
{
  const SlCluster *cluster;
  const SlTickPlan *plan;
  SlTickRun *run;
  int next[SL_TICK_RUN_TASKS]; /* each task's first unfinished instance */
  int now, n_left;
} Runner;

gboolean
sl_tick_run_fits (const SlCluster *cluster)
{
  for (int g = 0; g < cluster->n_graphs; g++)
    if (cluster->graphs[g].period + cluster->graphs[g].jitter > SL_TICK_RUN_TICKS / 3)
      return FALSE;
  for (int t = 0; t < cluster->n_tasks; t++)
    if (cluster->tasks[t].wcet > SL_TICK_RUN_TICKS)
      return FALSE;
  return cluster->plain && cluster->n_tasks <= SL_TICK_RUN_TASKS;
}

static int
pick (SlDice *dice, SlTime low, SlTime high)
{
  return (int) (sl_dice_one_in (dice, 2)   ? high
                : sl_dice_one_in (dice, 2) ? low
                                           : sl_dice_between (dice, low, high));
}

/* Activations stay a period apart, and releases do not overtake each other. */
static void
mend (SlTickPlan *plan, const SlCluster *cluster, int g)
{
  int *activations = plan->activations[g], period = (int) cluster->graphs[g].period;

  activations[0] = MAX (activations[0], 0);
  for (int k = 1; k < SL_TICK_RUN_INSTANCES; k++)
    {
      activations[k] = MAX (cluster->graphs[g].sporadic ? activations[k] : 0, activations[k - 1] + period);
      plan->jitters[g][k] =
          MAX (plan->jitters[g][k], activations[k - 1] + plan->jitters[g][k - 1] - activations[k]);
    }
}

static int
longest_period (const SlCluster *cluster)
{
  return (int) cluster->graphs[cluster->n_graphs - 1].period;
}

void
sl_tick_plan_init (SlTickPlan *plan, const SlCluster *cluster, SlDice *dice)
{
  int spread = sl_dice_one_in (dice, 2) ? 3 : longest_period (cluster);

  memset (plan, 0, sizeof *plan);
  for (int t = 0; t < cluster->n_tasks; t++)
    for (int k = 0; k < SL_TICK_RUN_INSTANCES; k++)
      plan->lengths[t][k] = (int) cluster->tasks[t].wcet;
  for (int g = 0; g < cluster->n_graphs; g++)
    {
      plan->activations[g][0] = sl_dice_below (dice, spread);
      plan->jitters[g][0] = (int) cluster->graphs[g].jitter;
      mend (plan, cluster, g);
    }
}

void
sl_tick_plan_change (SlTickPlan *plan, const SlCluster *cluster, SlDice *dice)
{
  int t = sl_dice_below (dice, cluster->n_tasks), g = sl_dice_below (dice, cluster->n_graphs);
  int k = sl_dice_below (dice, SL_TICK_RUN_INSTANCES),
      reach = sl_dice_one_in (dice, 2) ? 2 : longest_period (cluster) / 2 + 1;
  int shift = (int) sl_dice_between (dice, 0, 2 * reach) - reach;

  switch (sl_dice_below (dice, 6))
    {
    case 0:
      plan->lengths[t][k] = pick (dice, cluster->tasks[t].bcet, cluster->tasks[t].wcet);
      break;
    case 1:
      plan->jitters[g][k] = pick (dice, 0, cluster->graphs[g].jitter);
      break;
    case 2:
      plan->ranks[t][0] = sl_dice_below (dice, 5) - 2;
      plan->ranks[t][1] = sl_dice_below (dice, 5) - 2;
      plan->turns[t] = plan->activations[cluster->tasks[t].graph][k] + sl_dice_below (dice, 1 + reach);
      break;
    default:
      for (k = sl_dice_one_in (dice, 3) && cluster->graphs[g].sporadic ? k : 0; k < SL_TICK_RUN_INSTANCES;
           k++)
        plan->activations[g][k] += shift;
    }
  mend (plan, cluster, g);
}

/* Its first unfinished job, if that is released. A later job may be released before, but does not run. */
static SlTickJob *
find_ready (Runner *runner, int t)
{
  const SlClusterTask *task = &runner->cluster->tasks[t];
  int k = runner->next[t], release;

  if (k == SL_TICK_RUN_INSTANCES)
    return NULL;
  release = runner->plan->activations[task->graph][k] + runner->plan->jitters[task->graph][k];
  for (int p = 0; p < task->n_predecessors && release <= runner->now; p++)
    release = runner->next[task->predecessors[p]] > k
                  ? MAX (release, runner->run->jobs[task->predecessors[p]][k].finish)
                  : G_MAXINT;
  if (release > runner->now)
    return NULL;
  runner->run->jobs[t][k].release = release;
  return &runner->run->jobs[t][k];
}

static int
rank_of (const Runner *runner, int t)
{
  return 8 * runner->cluster->tasks[t].level + runner->plan->ranks[t][runner->now >= runner->plan->turns[t]];
}

static int
dispatch (Runner *runner, const SlClusterPe *pe)
{
  int best = -1;

  for (int i = 0; i < pe->n_tasks; i++)
    {
      const SlTickJob *job = find_ready (runner, pe->tasks[i]);

      if (job && job->start >= 0 && !pe->preemptive)
        return pe->tasks[i];
      if (job && (best < 0 || rank_of (runner, pe->tasks[i]) > rank_of (runner, best)))
        best = pe->tasks[i];
    }
  if (best >= 0 && runner->run->jobs[best][runner->next[best]].start < 0)
    runner->run->jobs[best][runner->next[best]].start = runner->now;
  return best;
}

/* Returns whether any job has finished. */
static gboolean
complete (Runner *runner, const gint8 *running)
{
  int before = runner->n_left;

  for (int pe = 0; pe < runner->cluster->n_pes; pe++)
    if (running[pe] >= 0 && runner->run->jobs[running[pe]][runner->next[running[pe]]].left == 0)
      {
        runner->run->jobs[running[pe]][runner->next[running[pe]]++].finish = runner->now;
        runner->n_left--;
      }
  return runner->n_left < before;
}

void
sl_tick_run (SlTickRun *run, const SlCluster *cluster, const SlTickPlan *plan)
{
  Runner runner = { cluster, plan, run, .n_left = cluster->n_tasks * SL_TICK_RUN_INSTANCES };

  for (int t = 0; t < cluster->n_tasks; t++)
    for (int k = 0; k < SL_TICK_RUN_INSTANCES; k++)
      run->jobs[t][k] = (SlTickJob){ -1, -1, -1, plan->lengths[t][k] };
  while (runner.now < SL_TICK_RUN_TICKS && runner.n_left > 0)
    {
      gint8 *running = run->running[runner.now];

      do
        for (int pe = 0; pe < cluster->n_pes; pe++)
          running[pe] = (gint8) dispatch (&runner, &cluster->pes[pe]);
      while (complete (&runner, running));
      for (int pe = 0; pe < cluster->n_pes; pe++)
        if (running[pe] >= 0)
          run->jobs[running[pe]][runner.next[running[pe]]].left--;
      runner.now++;
      complete (&runner, running);
    }
}
