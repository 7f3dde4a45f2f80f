/* What the aimed moves and the random ones are both made of. */
#pragma once

#include "analysis/search/sl-moves.h"

/* Returns FALSE where it does not apply. One that aims at a meeting describes it. */
typedef gboolean SlMoveFunc (SlClimber *climber, SlMeeting *meeting);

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

gboolean sl_climber_was_delayed (const SlClimber *climber, int rival, const SlTraceJob *victim);

/* Random choices. The extremes matter most, but a job that ends just as a rival arrives needs the values
 * between. */
SlTime sl_pick_value (SlDice *dice, SlTime present, SlTime low, SlTime high);
/* Forwards or backwards, and of any order of magnitude up to @most. */
SlTime sl_pick_distance (SlDice *dice, SlTime most);
/* One that the last run reached, or -1. */
int sl_pick_instance (SlClimber *climber, int graph);
SlJobRef sl_pick_from_path (SlClimber *climber);
/* Unless @any_graph, the rival is of a graph that can be moved against the victim's. */
gboolean sl_pick_meeting (SlClimber *climber, SlMeeting *meeting, gboolean any_graph);

/* A graph on a clock takes the clock along, with its other graphs and slots. The aim's own clock stays. */
gboolean sl_move_shift_train (SlClimber *climber, int graph, SlTime delta);
gboolean sl_move_shift_clock (SlClimber *climber, int clock, SlTime delta);
/* Shifts each graph that is marked as anchored, and each of their clocks once. */
gboolean sl_move_shift_marked (SlClimber *climber, SlTime delta, gboolean settle);
/* Changes a job's release by @delta through the lengths of the jobs and the delays that led to it, or
 * through its instance's jitter. FALSE where they cannot go that far. */
gboolean sl_move_by_execution (SlClimber *climber, int task, int instance, SlTime delta);
gboolean sl_move_by_jitter (SlClimber *climber, int graph, int instance, SlTime delta);
/* Makes @job about @delta later against @other, in any way that the two allow. */
gboolean sl_move_against (SlClimber *climber, SlJobRef job, SlJobRef other, SlTime delta);
/* Takes the aim's graph to another of its activations within its clock's hyperperiod, at which the
 * activations of @graph come about @delta later. */
gboolean sl_move_rephase_towards (SlClimber *climber, int graph, SlTime delta);

/* Drops what is out of play at both ends. Returns how many it dropped in front. */
int sl_move_crop_train (SlClimber *climber, int graph);
/* Crops and covers each graph on @clock but @except and the aim's. */
void sl_move_settle_clock (SlClimber *climber, int clock, int except);
/* After a shift, drops what has drifted out of play, and mostly fills the gap that opened in front.
 * Returns by how much the instances' numbers grew. */
int sl_move_settle (SlClimber *climber, int graph);

/* Shortens the jobs of one instance of the rival's graph, as far as @pace says. */
void sl_move_hurry (SlClimber *climber, SlPlanRow *row, int rival, SlPace pace);

/* For locks and segments. */
SlMoveFunc sl_move_place_region, sl_move_block, sl_move_contend;
/* For clocks, slots, delays and deadlines. */
SlMoveFunc sl_move_rephase, sl_move_close_slot, sl_move_delay, sl_move_tie_deadlines;
/* For chains. */
SlMoveFunc sl_move_miss_handover, sl_move_pace_step, sl_move_stretch_gap, sl_move_crop;
