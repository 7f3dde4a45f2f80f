/* The holistic analysis of Tindell and Clark (1994). Every task is an independent stream whose jitter is the
 * range of its release, so the tasks of one graph are rivals like any others. */
#include "analysis/methods/sl-holistic.h"

static SlStepResult
bound_task (SlStep *step, gpointer data)
{
  const SlSnapshotTask *task = &step->snapshot->tasks[step->task];
  const SlSnapshotPe *pe = &step->snapshot->pes[task->pe];
  SlStepResult answer = { 0 };

  if (pe->cycle > 0)
    answer.finish = sl_holistic_slots_finish (step, &answer.trouble);
  else
    answer.finish = sl_time_add (step->bounds[step->task].release.latest,
                                 sl_level_window_delay (&step->window, step->cycle));

  /* That bound holds for any order within a level, and so for the order of deadlines too. */
  switch (pe->policy)
    {
    case SL_POLICY_EDF:
      if (!task->interrupt)
        {
          SlTime by_deadlines = sl_holistic_edf_finish (step);

          answer.finish = MIN (answer.finish, by_deadlines);
        }
      break;
    case SL_POLICY_PREEMPTIVE:
    case SL_POLICY_NON_PREEMPTIVE:
      break;
    }
  return answer;
}

void
sl_holistic_run (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  sl_iterate (result, &(SlIterationMethod){ .step = bound_task }, options, cancellable);
}
