/* Equation 1 of the HPA paper, summed along paths: the response time of one job among strictly periodic
 * rivals on a preemptive PE. It knows nothing of rivals' jitter, of blocking or of backlog, so it is not
 * safe. */

#include "analysis/methods/sl-iteration.h"

static SlStepResult
bound_task (SlStep *step, gpointer data)
{
  SlLevelWindow window = { .own = step->window.own,
                           .n_rivals = step->window.n_rivals,
                           .preemptive = TRUE,
                           .effort = step->window.effort };
  g_autofree SlStream *rivals = g_new (SlStream, window.n_rivals);
  SlTime response;

  for (int i = 0; i < window.n_rivals; i++)
    rivals[i] = (SlStream){ .wcet = step->window.rivals[i].wcet, .period = step->window.rivals[i].period };
  window.rivals = rivals;

  /* A cycle of one period holds only the first job. */
  response = sl_level_window_delay (&window, window.own.period);
  step->window.effort = window.effort;
  return (SlStepResult){ .finish = sl_time_add (step->bounds[step->task].release.latest, response) };
}

void
sl_rta_run (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  sl_iterate (result, &(SlIterationMethod){ .step = bound_task }, options, cancellable);
}
