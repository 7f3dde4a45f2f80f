/* The sweep orders every graph's jobs along whole paths, however long those are and however instances
 * overlap. It knows less about each job than a stretch does, and costs far less. See "The sweep" in
 * docs/analysis.md. */
#pragma once

#include "analysis/hpa/rules/sl-wide-window.h"

/* All paths from a source to @task, each followed by @rest. */
typedef struct _SlPathSet SlPathSet;

struct _SlPathSet
{
  int task;
  const SlPathSet *rest; /* or NULL */
};

typedef struct
{
  const SlPathSet *paths;
  SlTime length;  /* from the graph's release to the last task's finish; the sum of the following */
  SlTime own;     /* execution, blocking up to the floors, and delay by the graph's own jobs */
  SlTime *shares; /* for each rival */
} SlSweptWindow;

/* Needs a plain cluster, and the wide window of the last task. The result holds if it leads to a finish that
 * is no later than the one assumed for that task. */
SlSweptWindow sl_sweep_window_bound (const SlPremises *premises, const SlPathSet *paths);
