/* Where the analysis gives up tightness for time. No bound's safety rests on these numbers, so tests shrink
 * them to reach the fallbacks with small systems. The solver has the defaults. */
#pragma once

#include <glib.h>

/* The sizes of arrays, which the limits of the same names must not exceed. */
#define SL_HPA_MAX_STRETCH 40
#define SL_HPA_MAX_ORDERED 64
#define SL_HPA_MAX_INSTANCES 8
#define SL_HPA_MAX_BRANCHES 64

typedef struct
{
  int graph_tasks;  /* the sets of predecessors take memory in the square of this */
  int packed_tasks; /* in a larger graph, the earliest times follow single chains only */
  int slot_phases;  /* a graph that meets a timetable in more ways has no later earliest times for it */
} SlPrepareLimits;

typedef struct
{
  int phases;       /* of a rival in a busy window; with more, neighbours are tried as one range */
  int busy_steps;   /* of the recurrences for one task, before the closed form takes over */
  int starts;       /* of a busy period that are tried one by one */
  int cheap_starts; /* so many are tried even where they cannot raise the latest finish... */
  int cheap_cost;   /* ...if a step costs no more than this */
  int window_steps; /* of the recurrence over a path, after which the proved length is taken */
  int ordered;   /* with more tasks that can touch a window, a graph's jobs are counted without their order */
  int instances; /* and so are those of a rival with this many instances in reach */

  /* The timed window. */
  int cases;        /* the instances of the graph in hand that are told apart */
  int lattice;      /* a rival on its clock that can lie in more ways in one case has an unknown phase */
  int clock_jobs;   /* graphs on another clock keep their phases while their hyperperiod has no more jobs */
  int clock_phases; /* with more, neighbours are tried as one range */
  int free_ranges;  /* of starts in one case, that are split even where they cannot raise the latest finish */
  int timed_effort; /* for one task, after which no range is split */
  int case_steps;   /* that effort is to cover so many steps in each case, which lowers the limits above */
  int edf_steps; /* under EDF, which has no other good rule, it is stretched up to fourfold to cover so many
                  */
  int all_work_steps;    /* of the recurrence for a whole cluster as one PE */
  int independent_steps; /* of the classic one, after which the busy window takes over */
} SlRuleLimits;

typedef struct
{
  int stretch;       /* its tasks */
  int branches;      /* the stretches that cover the paths to one task */
  int wide_tasks;    /* a smaller graph has no wide window... */
  int wide_levels;   /* ...and nor has one whose table of levels would be larger */
  int crowd_ordered; /* takes the place of the rules' limit in a pass that has less than ordering_effort */
  int peer_tasks;    /* other methods see a larger cluster only if it was hurried */

  /* Effort is, roughly, the jobs looked at. */
  gint64 cluster_effort;     /* after which its passes are hurried */
  gint64 task_effort;        /* the most that a task adds for stretches... */
  gint64 crowd_effort;       /* ...or this over the square of the tasks that meet... */
  gint64 pass_effort;        /* ...but a pass has at least this */
  gint64 ordering_effort;    /* for each task; with less, ordering many jobs would starve the stretches */
  gint64 timed_effort;       /* of the timed windows in one pass over all graphs */
  gint64 sweep_effort;       /* what a pass has for sweeps... */
  gint64 sweep_crowd_effort; /* ...or this over the square of the tasks that meet */
} SlEffortLimits;

/* Each rise of a graph's bounds adds to its widening. */
typedef struct
{
  int careful;   /* past this, each unit halves the limits on effort... */
  int halvings;  /* ...up to so many times */
  int patient;   /* from this on, rises take ever longer steps */
  int hopeless;  /* and from this on, what still rises gets no bound */
  gint64 costly; /* a pass of this effort, for a graph whose instances overlap, adds once more */

  /* Widening loosens the bounds, which can tip a cluster that would have settled. So this many rises of each
   * graph are free, within so many periods. */
  int free_rises, free_periods;
  /* They end at this effort for each task, and at the second one divided by the number of tasks. */
  gint64 free_task_effort, free_crowd_effort;
  /* After those, and up to this many, so is a rise by less than 1 / creep. It gets 1 / headroom more. */
  int creeping_rises, creep, headroom;
} SlWideningLimits;

typedef struct
{
  SlPrepareLimits prepare;
  SlRuleLimits rules;
  SlEffortLimits effort;
  SlWideningLimits widening;
} SlHpaLimits;
