#include "sl-adversary.h"

#include <math.h>

#include "analysis/search/sl-climber.h"

#define JOBS_PER_EFFORT 8000

static void
scale_range (SlRange *range, SlTime scale)
{
  range->earliest = sl_time_multiply (range->earliest, scale);
  range->latest = sl_time_multiply (range->latest, scale);
}

static SlExplanation *
scale_explanation (const SlExplanation *from, SlTime scale)
{
  SlExplanation *explanation = sl_explanation_new ();

  g_array_append_vals (explanation->parts, from->parts->data, from->parts->len);
  for (guint i = 0; i < from->parts->len; i++)
    g_array_index (explanation->parts, SlPart, i).time =
        sl_time_multiply (g_array_index (from->parts, SlPart, i).time, scale);
  return explanation;
}

/* The same system and the same claims, in a finer unit. */
static SlResult *
scale_result (const SlResult *bounds, SlTime scale)
{
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_copy (bounds->snapshot);
  SlResult *result = sl_result_new (snapshot, bounds->method);

  for (int g = 0; g < snapshot->n_graphs; g++)
    {
      snapshot->graphs[g].period *= scale;
      snapshot->graphs[g].jitter *= scale;
      result->graphs[g].wcrt = sl_time_multiply (bounds->graphs[g].wcrt, scale);
      if (bounds->graphs[g].explanation)
        result->graphs[g].explanation = scale_explanation (bounds->graphs[g].explanation, scale);
    }
  for (int t = 0; t < snapshot->n_tasks; t++)
    {
      snapshot->tasks[t].bcet *= scale;
      snapshot->tasks[t].wcet *= scale;
      result->tasks[t] = bounds->tasks[t];
      scale_range (&result->tasks[t].release, scale);
      scale_range (&result->tasks[t].start, scale);
      scale_range (&result->tasks[t].finish, scale);
    }
  return result;
}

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
describe_schedule (const SlClimber *climber, double scale, GString *text)
{
  const SlSubsystem *subsystem = climber->subsystem;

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

SlAttack
sl_adversary_attack (const SlResult *bounds, SlTime scale, double effort, guint64 seed)
{
  g_autoptr (SlResult) scaled = scale_result (bounds, scale);
  g_autoptr (SlSubsystem) subsystem = sl_subsystem_new (scaled->snapshot, NULL, 0);
  int max_jobs = (int) MIN (150 * sqrt (effort) + 3 * subsystem->n_tasks, 4000);
  g_autoptr (SlClimber) climber = sl_climber_new (subsystem, scaled, max_jobs, sl_dice_new (seed, 7), NULL);
  SlAttack outcome = { 0 };

  climber->shuffle_ties = TRUE;
  attack (climber, effort);
  if (climber->refutation.plan)
    outcome.fault = describe_fault (climber, (double) scale);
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
