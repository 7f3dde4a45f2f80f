/* The search for long real schedules, in whole units. */
#pragma once

#include "analysis/sl-method.h"

/* Zero is the default for every field. */
typedef struct
{
  guint64 seed;
  gint64 steps;                /* schedules tried for each graph, and for each latency of a chain */
  gboolean random;             /* plain Monte-Carlo */
  int threads;                 /* the result does not depend on it */
  SlId only_graph, only_chain; /* with either, nothing else is searched */
  SlProgressFunc progress;
  gpointer progress_data;
} SlSearchOptions;

/* A copy of @bounds with what was observed, the scenarios, and the verdicts that follow, self-check
 * included. @options may be NULL. Returns NULL only if it was cancelled. */
SlResult *sl_search (const SlResult *bounds, const SlSearchOptions *options, GCancellable *cancellable);
