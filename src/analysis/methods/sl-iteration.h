/* The fixed point that `holistic`, `offsets`, `cpa` and `rta` share. Latest finishes start from their values
 * without rivals and only grow, until a method's step raises none of them. A task without a bound takes the
 * bounds of just those tasks that follow it or can be delayed by one that does. */
#pragma once

#include "analysis/methods/sl-level-window.h"
#include "analysis/methods/sl-levels.h"
#include "analysis/methods/sl-trouble.h"
#include "analysis/sl-method.h"

/* What a step knows. The task and all of its rivals that have a length have bounded releases. */
typedef struct
{
  const SlSnapshot *snapshot;
  const SlTaskResult *bounds; /* of every task, so far */
  int task;
  const SlLevel *level;
  SlLevelWindow window;
  const int *rivals; /* the task of each of the window's rivals */
  SlTime cycle;      /* see sl_level_window_cycle() */
} SlStep;

typedef struct
{
  SlTime finish;
  SlTime jitter;         /* of the stream of the task's finishes; only with event models */
  SlTroubleKind trouble; /* why there is no finish, where the step knows */
} SlStepResult;

typedef struct
{
  SlStepResult (*step) (SlStep *step, gpointer data);
  gpointer data;
  gboolean event_models; /* streams carry a propagated jitter and a distance, not the range of the release */
} SlIterationMethod;

void sl_iterate (SlResult *result, const SlIterationMethod *method, const SlAnalysisOptions *options,
                 GCancellable *cancellable);
