#pragma once

#include "analysis/search/sl-climber.h"
#include "analysis/search/sl-target.h"

#define SL_MAX_MAIN_LANES 8
#define SL_MAX_TASK_LANES 4

struct _SlSearchTarget
{
  const SlResult *bounds;
  const SlSearchOptions *options;
  GCancellable *cancellable;
  SlSearchSubject subject;
  int n_targets;
  gboolean crowded; /* so many targets share the effort that each gets one short climb */
  gint64 share;     /* of the default effort */
  gint64 jobs;      /* what it will spend of that */
  gint64 budget;    /* that, or the steps that were asked for */
  int max_jobs;     /* in one plan */

  SlSubsystem *subsystem;
  SlSubsystemChain *chain;
  SlAim aim;
  GArray *deadlines; /* the tasks that have their own, most doubtful first */
  SlRound round;
  SlClimber *lanes[SL_MAX_MAIN_LANES + SL_MAX_TASK_LANES]; /* the target's own, then the tasks' */
  int n_main_lanes, n_task_lanes;
  gboolean reached;

  SlScenario *critical; /* the critical instant of an independent task, or NULL */
  SlTime critical_response;

  SlScenario *scenario, *refuting;
  SlTime observed;
  int refuted_graph;
};

SlTime sl_search_target_bound (const SlSearchTarget *target);
/* The first of the best, so that the choice is the same every time. */
SlClimber *sl_search_target_best_lane (const SlSearchTarget *target);
/* Whether the critical instant makes any further climb needless. */
gboolean sl_search_target_is_settled (const SlSearchTarget *target);
/* The last round: makes the scenarios. */
void sl_search_target_finish (SlSearchTarget *target);
