/* A graph's jobs that can touch a window, in a forest within their precedence. The others gain nothing and
 * can take any position, so leaving them out loses nothing. See "Ordered rivals" in docs/analysis.md. */
#pragma once

#include "analysis/hpa/rules/sl-stretch.h"

typedef struct
{
  int n_jobs;
  int jobs[SL_HPA_MAX_ORDERED];    /* numbered within the graph, ascending */
  int parents[SL_HPA_MAX_ORDERED]; /* an earlier place in that list, or -1 */
  gboolean serial;                 /* the forest is one chain */
} SlProjection;

/* Takes the tasks on the window's PEs. If those are too many, the ones go that can only wait for the window's
 * tasks. Fails if there are still too many. */
gboolean sl_projection_init (SlProjection *projection, const SlPathWindow *window,
                             const SlClusterGraph *graph);
