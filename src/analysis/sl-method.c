#include "analysis/sl-method.h"

#include <glib/gi18n.h>

#include "analysis/chains/sl-chains.h"
#include "analysis/search/sl-explorer.h"
#include "analysis/sl-coverage.h"

#define CAN_BE_EXCEEDED N_ ("A real schedule can exceed its bounds.")

/* An interrupt is a task of high priority, and clocks and pacing only rule schedules out. */
#define PLAIN (SL_FEATURE_INTERRUPT | SL_FEATURE_CLOCK | SL_FEATURE_PACED)
/* These lengthen a job, or block it once in a busy window. */
#define LOCKS                                                                                                \
  (SL_FEATURE_SWITCH | SL_FEATURE_NO_PREEMPTION | SL_FEATURE_COOPERATIVE | SL_FEATURE_CEILING |              \
   SL_FEATURE_INHERITANCE | SL_FEATURE_SPIN | SL_FEATURE_BLOCKING)

static const SlMethod methods[] = {
  { "hpa", N_ ("Hybrid performance analysis, repaired and tightened"), NULL, TRUE, sl_hpa_run,
    PLAIN | LOCKS | SL_FEATURE_DELAY | SL_FEATURE_SLOTS | SL_FEATURE_EDF | SL_CHAIN_FEATURES },
  { "hpa-paper", N_ ("Hybrid performance analysis as printed"), CAN_BE_EXCEEDED, FALSE, sl_hpa_paper_run,
    PLAIN },
  { "yen-wolf", N_ ("The analysis of Yen and Wolf"), CAN_BE_EXCEEDED, FALSE, sl_yen_wolf_run, PLAIN },
  { "rta", N_ ("Response-time analysis, summed along paths"), CAN_BE_EXCEEDED, FALSE, sl_rta_run, PLAIN },
  { "holistic", N_ ("The holistic analysis of Tindell and Clark"), NULL, TRUE, sl_holistic_run,
    PLAIN | LOCKS | SL_FEATURE_DELAY | SL_FEATURE_SLOTS | SL_FEATURE_EDF | SL_CHAIN_FEATURES },
  { "offsets", N_ ("Offset-based analysis, as in MAST"), NULL, TRUE, sl_offsets_run,
    PLAIN | SL_CHAIN_FEATURES },
  { "cpa", N_ ("Compositional analysis, as in pyCPA"), NULL, TRUE, sl_cpa_run,
    PLAIN | LOCKS | SL_CHAIN_FEATURES },
  { "stba", N_ ("Time bounds over the hyperperiod"), N_ ("It assumes that all graphs start together."), FALSE,
    sl_stba_run, SL_FEATURE_INTERRUPT | SL_FEATURE_PACED },
  { "exact", N_ ("The true worst case in whole units, for small systems"),
    N_ ("An event between two units can be worse."), FALSE, sl_exact_run, SL_EXPLORER_FEATURES },
};

const SlMethod *
sl_method_list (int *n_methods)
{
  *n_methods = G_N_ELEMENTS (methods);
  return methods;
}

const SlMethod *
sl_method_find (const char *name)
{
  for (gsize i = 0; i < G_N_ELEMENTS (methods); i++)
    if (g_str_equal (methods[i].name, name))
      return &methods[i];
  return NULL;
}

static void
conclude_graph (SlResult *result, int g)
{
  const SlSnapshotGraph *graph = &result->snapshot->graphs[g];
  SlGraphResult *answer = &result->graphs[g];

  answer->wcrt = 0;
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    answer->wcrt = MAX (answer->wcrt, result->tasks[t].finish.latest);
  if (answer->wcrt == SL_TIME_UNBOUNDED && !answer->reason && !answer->left_out)
    answer->reason = g_strdup (_ ("The bound does not fit in 64 bits"));
}

static gboolean
covers_a_graph (const SlSnapshot *snapshot, const int *gaps)
{
  for (int g = 0; gaps && g < snapshot->n_graphs; g++)
    if (!gaps[g])
      return TRUE;
  return !gaps;
}

SlResult *
sl_analyze (const SlSnapshot *snapshot, const SlMethod *method, const SlAnalysisOptions *options,
            GCancellable *cancellable)
{
  static const SlAnalysisOptions defaults = { 0 };
  g_autoptr (SlResult) result = sl_result_new (snapshot, method ? method : &methods[0]);
  SlFeatures covers = result->method->covers & ~(options ? options->uncovered : 0);
  g_autofree int *gaps = sl_coverage_find_gaps (snapshot, covers);

  options = options ? options : &defaults;
  if (covers_a_graph (snapshot, gaps))
    result->method->run (result, options, cancellable);
  if (g_cancellable_is_cancelled (cancellable))
    return NULL;
  if (gaps)
    sl_coverage_withdraw (result, gaps, covers);
  for (int g = 0; g < snapshot->n_graphs; g++)
    conclude_graph (result, g);
  sl_chains_bound (result);
  sl_result_judge (result);
  return g_steal_pointer (&result);
}
