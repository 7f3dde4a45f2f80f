/* What a target's search found, as scenarios and in the result. */
#include "analysis/search/sl-replay.h"
#include "analysis/search/sl-schedule.h"
#include "analysis/search/sl-target-private.h"

/* Jobs in all unrolled critical instants together. */
#define UNROLLED_TOTAL 1000000

static guint
find_limits (const SlSearchTarget *self, const SlClimber *climber)
{
  guint limits = (self->subsystem->complete ? 0 : SL_SEARCH_LIMIT_RIVALS) |
                 (self->subsystem->all_regions ? 0 : SL_SEARCH_LIMIT_SECTIONS);

  for (int g = 0; g < self->subsystem->n_graphs; g++)
    if (climber->best->trains[g].length >= climber->extents[g].limit)
      limits |= SL_SEARCH_LIMIT_JOBS;
  return limits;
}

/* The first of the lanes' evidence of one kind, or NULL. */
static const SlEvidence *
find_evidence (const SlSearchTarget *self, gboolean miss)
{
  for (gsize i = 0; i < G_N_ELEMENTS (self->lanes); i++)
    if (self->lanes[i] && (miss ? self->lanes[i]->miss : self->lanes[i]->refutation).plan)
      return miss ? &self->lanes[i]->miss : &self->lanes[i]->refutation;
  return NULL;
}

static void
present_climb (SlSearchTarget *self, SlClimber *climber, gint64 budget)
{
  const SlEvidence *miss = find_evidence (self, TRUE);
  guint limits = find_limits (self, climber);

  if (self->chain)
    {
      sl_climber_trim (climber, sl_aim_chain (self->chain, self->subject.latency), climber->best, budget);
      self->scenario = sl_plan_to_scenario (climber->plan, sl_climber_origin (climber));
    }
  else
    self->scenario = sl_climber_present (climber, self->aim.graph, climber->best, miss ? miss->plan : NULL,
                                         miss ? miss->task : -1, budget);
  self->observed = climber->score;
  if (self->observed < sl_search_target_bound (self) && !self->critical)
    self->scenario->limits = limits;
}

static void
present_critical_instant (SlSearchTarget *self)
{
  const SlSnapshot *snapshot = self->bounds->snapshot;
  gint64 most = CLAMP (UNROLLED_TOTAL / self->n_targets, self->max_jobs, SL_REPLAY_MAX_JOBS);

  g_clear_pointer (&self->scenario, sl_scenario_unref);
  self->scenario = sl_scenario_count_jobs (self->critical, snapshot) <= most
                       ? sl_scenario_unroll (self->critical, snapshot)
                       : sl_scenario_ref (self->critical);
  self->observed = self->critical_response;
}

void
sl_search_target_finish (SlSearchTarget *self)
{
  SlClimber *climber = sl_search_target_best_lane (self);
  gint64 budget = MAX (self->jobs / 4, 1000);
  const SlEvidence *refutation;

  if (climber->best_score != SL_NO_SCORE &&
      !(self->critical && self->critical_response > climber->best_score))
    present_climb (self, climber, budget);
  if (self->critical && self->critical_response > self->observed)
    present_critical_instant (self);

  refutation = find_evidence (self, FALSE);
  if (refutation)
    {
      SlAim aim = sl_aim_latest_finish (self->subsystem->tasks[refutation->task].graph, refutation->task);

      aim.event = refutation->event;
      aim.earliest = refutation->earliest;
      self->refuted_graph = self->subsystem->graphs[aim.graph].index;
      sl_climber_trim (climber, aim, refutation->plan, budget);
      self->refuting = sl_plan_to_scenario (climber->plan, sl_climber_origin (climber));
    }
}

static void
show (SlGraphResult *answer, const SlScenario *scenario, SlTime observed)
{
  g_clear_pointer (&answer->scenario, sl_scenario_unref);
  answer->scenario = sl_scenario_ref (scenario);
  answer->observed = observed;
}

static void
report_refutation (const SlSearchTarget *self, SlResult *result)
{
  SlGraphResult *answer = &result->graphs[self->refuted_graph];
  g_autoptr (SlSchedule) schedule = NULL;

  if (answer->refuted)
    return;
  answer->refuted = TRUE;
  /* An unsafe method is expected to fail, and a response beyond the bound is evidence enough. */
  if (!result->method->safe || answer->observed > answer->wcrt)
    return;
  schedule = sl_schedule_new (result->snapshot, self->refuting, NULL);
  if (schedule)
    show (answer, self->refuting,
          sl_schedule_response (schedule, sl_schedule_worst_job (schedule, self->refuted_graph)));
}

static void
report_graph (const SlSearchTarget *self, SlResult *result)
{
  const SlSubsystemGraph *graph = &self->subsystem->graphs[self->aim.graph];
  SlGraphResult *answer = &result->graphs[self->subject.graph];
  gboolean keeps_evidence = answer->refuted && result->method->safe && self->observed <= answer->wcrt;

  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      SlTaskResult *task = &result->tasks[self->subsystem->tasks[t].index];

      if (self->critical)
        task->observed = MAX (task->observed, self->critical_response);
      for (gsize i = 0; i < G_N_ELEMENTS (self->lanes); i++)
        if (self->lanes[i])
          task->observed = MAX (task->observed, self->lanes[i]->seen[t][SL_EVENT_FINISH].latest);
    }
  if (self->scenario && self->observed > answer->observed && !keeps_evidence)
    show (answer, self->scenario, self->observed);
}

static void
report_chain (const SlSearchTarget *self, SlResult *result)
{
  SlChainResult *chain = &result->chains[self->subject.chain];
  SlLatencyResult *answer = &chain->latencies[self->subject.latency];

  for (gsize i = 0; i < G_N_ELEMENTS (self->lanes); i++)
    chain->refuted |= self->lanes[i] && self->lanes[i]->shortest < answer->best;
  if (self->scenario && self->observed > answer->observed)
    {
      g_clear_pointer (&answer->scenario, sl_scenario_unref);
      answer->scenario = sl_scenario_ref (self->scenario);
      answer->observed = self->observed;
    }
}

void
sl_search_target_report (const SlSearchTarget *self, SlResult *result)
{
  if (self->chain)
    report_chain (self, result);
  else
    report_graph (self, result);
  if (self->refuting)
    report_refutation (self, result);
}
