/* Tighter bounds for more time, by exploring the schedules that the bounds so far leave open. They are still
 * safe in continuous time. docs/refining.md has the argument. */
#pragma once

#include "analysis/sl-method.h"

/* Zero is the default for every field. */
typedef struct
{
  gint64 steps; /* for each graph; a step takes about as long as one simulated job of the search */
  int threads;  /* the result does not depend on it */
  SlProgressFunc progress;
  gpointer progress_data;
} SlRefineOptions;

/* A copy of @bounds in which no figure is looser, with the verdicts that follow. What a search observed is
 * kept, and only saves time. The result of a method that is not safe stays as it is. @options may be NULL.
 * Returns NULL only if it was cancelled. */
SlResult *sl_refine (const SlResult *bounds, const SlRefineOptions *options, GCancellable *cancellable);
