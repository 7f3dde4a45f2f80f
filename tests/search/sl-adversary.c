#include "sl-adversary.h"

#include <math.h>

#include "analysis/search/sl-climber.h"
#include "sl-rescale.h"

#define JOBS_PER_EFFORT 8000

static SlRange
claimed (const SlClimber *climber, int task, SlEvent event)
{
  const SlTaskResult *result = &climber->bounds->tasks[task];

  return event == SL_EVENT_RELEASE ? result->release
         : event == SL_EVENT_START ? result->start
                                   : result->finish;
}

/* A bound that is wrong is one that schedules come close to. */
static double
promise (const SlClimber *climber, const SlAim *aim)
{
  SlRange claim = claimed (climber, aim->task, aim->event), seen = climber->seen[aim->task][aim->event];
  const SlSubsystemTask *task = &climber->subsystem->tasks[aim->task];

  if (aim->earliest)
    return claim.earliest == 0 ? 0 : 0.97 * (double) claim.earliest / (double) seen.earliest;
  if (claim.latest == SL_TIME_UNBOUNDED || (aim->event == SL_EVENT_RELEASE && task->n_predecessors == 0))
    return 0;
  return (double) (seen.latest + 1) / (double) (claim.latest + 1);
}

static SlAim
pick_aim (SlClimber *climber)
{
  SlDice *dice = &climber->dice;
  gboolean earliest = sl_dice_one_in (dice, 7);
  SlAim best = { 0 };
  double best_promise = -1;

  for (int n = sl_dice_below (dice, 2) + 1, tries = 0; n > 0 && tries < 12; tries++)
    {
      int task = sl_dice_below (dice, climber->subsystem->n_tasks);
      SlAim aim = sl_aim_latest_finish (climber->subsystem->tasks[task].graph, task);
      double value;

      aim.earliest = earliest;
      if (sl_dice_one_in (dice, 4))
        aim.event = sl_dice_one_in (dice, 4) ? SL_EVENT_RELEASE : SL_EVENT_START;
      value = promise (climber, &aim);
      n -= value > 0;
      if (value > best_promise)
        {
          best_promise = value;
          best = aim;
        }
    }
  return best;
}

static void
attack (SlClimber *climber, double effort)
{
  const SlSubsystem *subsystem = climber->subsystem;
  /* More effort goes partly into more climbs, and partly into longer ones. */
  gint64 length = (gint64) (JOBS_PER_EFFORT / 4.0 * sqrt (effort));

  climber->budget = (gint64) (JOBS_PER_EFFORT * effort);
  for (int g = 0; g < subsystem->n_graphs; g++)
    {
      SlAim aim = sl_aim_latest_finish (g, -1);

      sl_climber_aim (climber, aim);
      sl_climber_open_guided (climber);
      aim.earliest = TRUE;
      sl_climber_aim (climber, aim);
      sl_climber_open_guided (climber);
    }
  while (climber->budget > 0 && !climber->refutation.plan)
    {
      int way = sl_dice_below (&climber->dice, 8);

      sl_climber_aim (climber, pick_aim (climber));
      if (way < 2)
        sl_climber_open_steadily (climber, length / 3);
      else if (way < 5 && !climber->aim.earliest)
        sl_climber_open_guided (climber);
      else
        sl_climber_open_randomly (climber);
      sl_climber_anneal (climber, length, sl_dice_fraction (&climber->dice));
    }
}

static void
describe_extras (const SlSubsystem *subsystem, const SlPlanRow *row, int t, double scale, GString *text)
{
  const SlSubsystemTask *task = &subsystem->tasks[t];
  g_autofree SlExcerpt *excerpts = g_new (SlExcerpt, task->n_regions + 1);
  int n_sections,
      n = sl_row_lay_out (row, task, row->execution[t - subsystem->graphs[task->graph].first_task], excerpts,
                          &n_sections);

  for (int i = 0; i < n; i++)
    {
      const SlCriticalRegion *region = excerpts[i].region;
      const char *name = region->resource >= 0 ? subsystem->snapshot->resources[region->resource].name
                         : region->ceiling == SL_LEVEL_TOP ? "section"
                                                           : "stated blocking";

      g_string_append_printf (text, " [%s %.12g to %.12g]", i < n_sections ? name : "segment",
                              (double) excerpts[i].at / scale, (double) excerpts[i].end / scale);
    }
  for (int e = 0; task->delays && e < task->n_successors; e++)
    g_string_append_printf (text, " [delay to %s %.12g]",
                            subsystem->snapshot->tasks[task->successors[e]].name,
                            (double) row->execution[task->delays[e].column] / scale);
}

static void
describe_schedule (const SlClimber *climber, double scale, GString *text)
{
  const SlSubsystem *subsystem = climber->subsystem;

  for (int c = 0; c < subsystem->n_clocks; c++)
    g_string_append_printf (text, "%s has its zero at %.12g\n",
                            subsystem->snapshot->clocks[subsystem->clocks[c].index].name,
                            (double) climber->plan->zeros[c] / scale);
  g_string_append (text, "task activation execution release start finish\n");
  for (int g = 0; g < subsystem->n_graphs; g++)
    for (int k = 0; k < climber->plan->trains[g].length; k++)
      for (int i = 0; i < subsystem->graphs[g].n_tasks; i++)
        {
          const SlPlanRow *row = sl_train_row (&climber->plan->trains[g], k);
          int t = subsystem->graphs[g].first_task + i;

          g_string_append_printf (text, "%s %.12g %.12g", subsystem->snapshot->tasks[t].name,
                                  (double) row->activation / scale, (double) row->execution[i] / scale);
          for (int e = 0; e < SL_N_EVENTS; e++)
            g_string_append_printf (text, " %.12g",
                                    (double) sl_trace_job (climber->trace, t, k)->at[e] / scale);
          describe_extras (subsystem, row, t, scale, text);
          g_string_append_c (text, '\n');
        }
}

static char *
describe_fault (SlClimber *climber, double scale)
{
  static const char *const events[] = { "release", "start", "finish" };
  SlEvidence evidence = climber->refutation;
  const SlSnapshot *snapshot = climber->subsystem->snapshot;
  const SlSnapshotTask *task = &snapshot->tasks[evidence.task];
  SlAim aim = { task->graph, evidence.task, evidence.event, evidence.earliest, SL_TIME_UNBOUNDED, -1 };
  SlRange claim = claimed (climber, evidence.task, evidence.event);
  GString *text = g_string_new (NULL);

  sl_climber_trim (climber, aim, evidence.plan, 100000);
  g_string_printf (text, "%s/%s: the %s %s is claimed to be %.12g, but %.12g was seen%s\n",
                   snapshot->graphs[task->graph].name, task->name, evidence.earliest ? "earliest" : "latest",
                   events[evidence.event],
                   (double) (evidence.earliest ? claim.earliest : claim.latest) / scale,
                   (double) ABS (climber->score) / scale,
                   climber->plan->shuffle ? ", with ties in a new order for each job" : "");
  describe_schedule (climber, scale, text);
  return g_string_free (text, FALSE);
}

/* Returns the fault, or NULL. */
static char *
attack_latency (SlClimber *climber, const SlSubsystemChain *chain, SlLatency latency, double effort,
                double scale, SlAttack *outcome)
{
  const SlLatencyResult *claim = &climber->bounds->chains[chain->index].latencies[latency];
  const char *name = climber->subsystem->snapshot->chains[chain->index].name;
  gint64 length = (gint64) (JOBS_PER_EFFORT / 2.0 * sqrt (effort));
  GString *text;

  sl_climber_aim (climber, sl_aim_chain (chain, latency));
  climber->shortest = SL_TIME_UNBOUNDED;
  climber->budget = (gint64) (JOBS_PER_EFFORT / 2.0 * effort) / (claim->bound == SL_TIME_UNBOUNDED ? 8 : 1);
  while (climber->budget > 0 && climber->best_score <= claim->bound && climber->shortest >= claim->best)
    {
      /* Uniform draws also come close to the best case. */
      sl_climber_sample (climber);
      if (climber->shortest < claim->best)
        break;
      sl_climber_open_steadily (climber, length / 8);
      sl_climber_anneal (climber, length, sl_dice_fraction (&climber->dice));
    }
  /* Where periods are far apart, a plan has no room for a whole chain. */
  if (claim->bound / 100 < climber->best_score)
    {
      outcome->n_latencies++;
      outcome->sum_latency_ratios += (double) claim->bound / (double) climber->best_score;
    }
  if (climber->shortest < claim->best)
    return g_strdup_printf ("%s: the least %s is claimed to be %.12g, but %.12g was seen\n", name,
                            sl_latency_to_string (latency), (double) claim->best / scale,
                            (double) climber->shortest / scale);
  if (climber->best_score <= claim->bound)
    return NULL;
  sl_climber_trim (climber, climber->aim, climber->best, 100000);
  text = g_string_new (NULL);
  g_string_printf (text, "%s: the %s is claimed to be %.12g, but %.12g was seen, from %.12g on%s\n", name,
                   sl_latency_to_string (latency), (double) claim->bound / scale,
                   (double) climber->score / scale, (double) climber->job_chain.from / scale,
                   climber->plan->shuffle ? ", with ties in a new order for each job" : "");
  describe_schedule (climber, scale, text);
  return g_string_free (text, FALSE);
}

SlAttack
sl_adversary_attack (const SlResult *bounds, SlTime scale, double effort, guint64 seed)
{
  g_auto (SlRescaled) rescaled = sl_rescale (bounds, scale);
  const SlResult *scaled = rescaled.result;
  g_autoptr (SlSubsystem) subsystem = sl_subsystem_new (scaled->snapshot, NULL, 0);
  int max_jobs = (int) MIN (150 * sqrt (effort) + 3 * subsystem->n_tasks, 4000);
  g_autoptr (SlClimber) climber = sl_climber_new (subsystem, scaled, max_jobs, sl_dice_new (seed, 7), NULL);
  SlAttack outcome = { 0 };

  climber->shuffle_ties = TRUE;
  attack (climber, effort);
  for (int c = 0; c < scaled->snapshot->n_chains; c++)
    {
      g_autofree SlSubsystemChain *chain = sl_subsystem_chain_new (subsystem, c);

      for (int l = 0; l < SL_N_LATENCIES && !outcome.fault && !climber->refutation.plan; l++)
        outcome.fault = attack_latency (climber, chain, l, effort, (double) scale, &outcome);
    }
  /* A chain's bound rests on those of the tasks, so their fault is the one to mend. */
  if (climber->refutation.plan)
    {
      g_free (outcome.fault);
      outcome.fault = describe_fault (climber, (double) scale);
    }
  for (int t = 0; t < subsystem->n_tasks; t++)
    {
      SlTime bound = scaled->tasks[t].finish.latest, seen = climber->seen[t][SL_EVENT_FINISH].latest;

      if (bound == SL_TIME_UNBOUNDED)
        continue;
      outcome.n_bounded++;
      outcome.n_reached += bound - seen < scale;
      outcome.sum_ratios += (double) MAX (bound, 1) / (double) MAX (seen, 1);
    }
  return outcome;
}
