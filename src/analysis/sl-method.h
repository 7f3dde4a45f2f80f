/* The table of analysis methods, and the one way to run any of them. */
#pragma once

#include <gio/gio.h>

#include "analysis/sl-result.h"

/* Called on a worker thread, with a fraction from 0 to 1. */
typedef void (*SlProgressFunc) (double fraction, gpointer data);

/* Zero is the default for every field. */
typedef struct
{
  const SlResult *previous; /* hpa: a result from before an edit, to reuse what the edit cannot reach */
  gboolean bounds_only;     /* hpa: leave out the graphs' explanations */
  /* hpa: a time for each graph. Once a graph's bound passes it, the caller has no use for the rest, and all
   * graphs that share PEs with it are left with no bound. Other methods are not asked for a tighter one,
   * and latest starts may be loose unless there are chains. */
  const SlTime *ceilings;
  /* hpa, with ceilings: a flag for each graph. Those that no wanted one depends on may be left with no bound.
   */
  const gboolean *wanted;
  gboolean checkable;      /* hpa: nor are they with this, so that a certificate can prove every bound */
  SlFeatures uncovered;    /* by the caller, and so treated as if the method did not cover them */
  int threads;             /* hpa: for the clusters; the result does not depend on it */
  SlProgressFunc progress; /* hpa */
  gpointer progress_data;
  /* holistic, offsets and cpa: a time for each task. A cluster in which no finish is sooner may get no
   * bounds. */
  const SlTime *to_beat;

  gboolean no_exclusion_sets;        /* hpa-paper */
  gboolean no_duplicate_elimination; /* hpa-paper: without Algorithm 1 */

  double max_seconds; /* exact */
  gsize max_bytes;    /* exact */
} SlAnalysisOptions;

/* Fills in the tasks' ranges, and a reason for each graph that it leaves without a bound. It may
 * return early once it is cancelled. */
typedef void SlMethodFunc (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable);

struct _SlMethod
{
  const char *name;
  const char *summary; /* to be translated */
  const char *caveat;  /* to be translated: why it is not safe, or NULL */
  gboolean safe;
  SlMethodFunc *run;
  SlFeatures covers; /* whatever another feature can affect gets no bound */
};

/* The first is the default. */
const SlMethod *sl_method_list (int *n_methods);
const SlMethod *sl_method_find (const char *name);

/* @method and @options may be NULL for the defaults. Returns NULL only if it was cancelled. */
SlResult *sl_analyze (const SlSnapshot *snapshot, const SlMethod *method, const SlAnalysisOptions *options,
                      GCancellable *cancellable);

SlMethodFunc sl_hpa_run, sl_hpa_paper_run, sl_yen_wolf_run, sl_rta_run, sl_holistic_run, sl_offsets_run,
    sl_cpa_run, sl_stba_run, sl_exact_run;
