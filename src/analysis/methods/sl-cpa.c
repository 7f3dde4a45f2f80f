/* Compositional performance analysis (Henia and others, 2005). Each task gets a local response time from the
 * event models on its PE, and hands on an event model from its busy times (Schliecker and others, 2008). A
 * path takes the sum of its responses. */

#include "analysis/methods/sl-iteration.h"

typedef struct
{
  SlTime response; /* from a job's own release */
  SlTime delay;    /* from the latest release that the period and the jitter allow */
} Local;

/* The least time that @n_gaps + 1 releases span. */
static SlTime
least_span (const SlStream *stream, gint64 n_gaps)
{
  return MAX (sl_time_multiply (n_gaps, stream->period) - stream->jitter,
              sl_time_multiply (n_gaps, stream->distance));
}

static gboolean
examine_every_job (SlLevelWindow *window, Local *local)
{
  const SlStream *own = &window->own;
  SlTime length = sl_level_window_length (window);
  SlTime finish = 0;
  gint64 n_jobs;

  if (length == SL_TIME_UNBOUNDED)
    return FALSE;
  n_jobs = own->wcet == 0 ? 1 : sl_stream_count (own, length, FALSE);
  if (n_jobs > window->effort)
    return FALSE;
  for (gint64 job = 1; job <= n_jobs; job++)
    {
      finish = sl_level_window_finish (window, job, finish);
      if (finish == SL_TIME_UNBOUNDED)
        return FALSE;
      local->response = MAX (local->response, finish - least_span (own, job - 1));
      local->delay = MAX (local->delay, finish - sl_time_multiply (job - 1, own->period));
    }
  return TRUE;
}

/* For a window that never ends, as at a load of 100 % with jitter, or that is too long to walk. Without the
 * distances, its first cycle is the worst. */
static Local
examine_first_cycle (SlStep *step)
{
  SlLevelWindow window = step->window;
  g_autofree SlStream *rivals = g_memdup2 (window.rivals, window.n_rivals * sizeof *rivals);
  SlTime delay;

  for (int i = 0; i < window.n_rivals; i++)
    rivals[i].distance = 0;
  window.rivals = rivals;
  delay = sl_level_window_delay (&window, step->cycle);
  step->window.effort = window.effort;
  return (Local){ .response = sl_time_add (delay, window.own.jitter), .delay = delay };
}

static SlStepResult
bound_task (SlStep *step, gpointer data)
{
  gint64 reserve = step->window.effort / 2;
  Local local = { 0 };
  gboolean examined;

  step->window.effort -= reserve;
  examined = examine_every_job (&step->window, &local);
  step->window.effort += reserve;
  if (!examined)
    local = examine_first_cycle (step);
  return (SlStepResult){
    .finish = sl_time_add (step->bounds[step->task].release.latest, local.response),
    .jitter = sl_time_add (sl_time_add (step->window.own.jitter, local.delay),
                           -step->snapshot->tasks[step->task].bcet),
  };
}

void
sl_cpa_run (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  sl_iterate (result, &(SlIterationMethod){ .step = bound_task, .event_models = TRUE }, options, cancellable);
}
