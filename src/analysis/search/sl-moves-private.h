/* What the aimed moves and the random ones are both made of. */
#pragma once

#include "analysis/search/sl-moves.h"

/* SL_NEVER where the run did not get that far. */
static inline SlTime
sl_trace_time_of (const SlTrace *trace, int task, int instance, SlEvent event)
{
  if (instance < 0 || instance >= trace->released[trace->subsystem->tasks[task].graph])
    return SL_NEVER;
  return sl_trace_job (trace, task, instance)->at[event];
}

/* The first in the last accepted run to release @task at @time or later, or else its last. */
int sl_climber_nearest_instance (const SlClimber *climber, int task, SlTime time);

gboolean sl_move_shift_train (SlClimber *climber, int graph, SlTime delta);

/* After a shift, drops what has drifted out of play, and mostly fills the gap that opened in front.
 * Returns by how much the instances' numbers grew. */
int sl_move_settle (SlClimber *climber, int graph);

/* Shortens the jobs of one instance of the rival's graph, as far as @pace says. */
void sl_move_hurry (SlClimber *climber, SlPlanRow *row, int rival, SlPace pace);
