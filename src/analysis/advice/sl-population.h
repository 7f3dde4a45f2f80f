/* The optimiser's search: a fixed number of walkers that anneal side by side, of which the best are copied
 * over the others after each round. The threads only share out the walkers. */
#pragma once

#include "analysis/advice/sl-optimize.h"

typedef struct
{
  const SlSystem *system;
  const SlSnapshot *original; /* of the system */
  const SlResult *start;      /* of the original, or of a variant of it */
  gboolean mapping, keep_offsets;
  const SlMethod *guide; /* a quicker safe method that stands in for the default, or NULL */
  guint64 seed;
  gint64 steps;
  SlWorkers work;
  double from, to; /* its part of the progress */
  GCancellable *cancellable;
} SlQuest;

/* The bounds of the best variant, which are @quest's start unless one is better. Adds to @n_trials. */
SlResult *sl_population_search (const SlQuest *quest, gint64 *n_trials);
