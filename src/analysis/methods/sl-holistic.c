/* The holistic analysis of Tindell and Clark (1994). Every task is an independent stream whose jitter is the
 * range of its release, so the tasks of one graph are rivals like any others. */

#include "analysis/methods/sl-iteration.h"

static SlStepResult
bound_task (SlStep *step, gpointer data)
{
  SlTime delay = sl_level_window_delay (&step->window, step->cycle);

  return (SlStepResult){ .finish = sl_time_add (step->bounds[step->task].release.latest, delay) };
}

void
sl_holistic_run (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  sl_iterate (result, &(SlIterationMethod){ .step = bound_task }, cancellable);
}
