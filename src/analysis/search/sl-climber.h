/* One strand of the search: a plan that is changed step by step so that an event comes ever later.
 * Every run on the way is a real schedule, and is compared with the bounds. */
#pragma once

#include <gio/gio.h>

#include "analysis/search/sl-dice.h"
#include "analysis/search/sl-simulator.h"
#include "analysis/sl-result.h"

/* The score of a plan that does not run, or does not show what it must. */
#define SL_NO_SCORE G_MININT64

/* What to push to its extreme. The score is that event's time from the activation, in the instance
 * where it is most extreme, and negated for the earliest. */
typedef struct
{
  int graph;
  int task; /* or -1 for any of the graph's */
  SlEvent event;
  gboolean earliest;
  SlTime goal;   /* a score that ends the climb */
  int must_miss; /* a task that has to miss its own deadline, or -1 */
} SlAim;

/* A plan that shows something about a task. */
typedef struct
{
  SlPlan *plan; /* or NULL */
  int task;
  SlEvent event;
  gboolean earliest;
} SlEvidence;

typedef struct
{
  SlTime reach; /* about how long after its activation an instance still matters */
  int limit;    /* of its instances */
  gboolean touched, anchored;
} SlExtent;

typedef struct
{
  const SlSubsystem *subsystem;
  const SlResult *bounds;
  GCancellable *cancellable;
  SlDice dice;
  SlAim aim;

  /* The caller's settings. */
  gboolean count_runs;   /* the budget counts runs, and otherwise jobs */
  gboolean shuffle_ties; /* also try orders of ties that no scenario can hold */
  gint64 budget;         /* what is left */

  /* What it found. */
  SlPlan *best;
  SlTime best_score;
  SlRange (*seen)[SL_N_EVENTS]; /* for each task; the latest is below 0 until it is seen */
  SlEvidence refutation;        /* the first run outside the bounds */
  SlEvidence miss;              /* a task of the aim's graph past its own deadline */

  /* Where it stands. The trace and the path are those of the last plan that it accepted. */
  SlPlan *plan;
  SlTime score;
  SlTime horizon; /* trains are kept going until then */
  SlTrace *trace;
  int *path, path_length; /* the real critical path, from its end */
  SlExtent *extents;      /* for each graph */
  gboolean *rivals;       /* for each task: whether it can keep one of the aim's graph from a PE */

  /* The change that is being tried. */
  SlSimulator *simulator;
  SlTrace *trial;
  int trial_task, trial_instance;
  SlPlan *undo;
  SlTime undo_horizon;
  gboolean ties_touched;
} SlClimber;

/* Plans are kept to about @max_jobs jobs. @subsystem and @bounds must outlive the climber. */
SlClimber *sl_climber_new (const SlSubsystem *subsystem, const SlResult *bounds, int max_jobs, SlDice dice,
                           GCancellable *cancellable);
void sl_climber_free (SlClimber *climber);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlClimber, sl_climber_free)

/* The latest finish of @task, or of all of @graph for -1, with no goal. */
SlAim sl_aim_latest_finish (int graph, int task);
/* Forgets the best plan, and keeps what was seen. */
void sl_climber_aim (SlClimber *climber, SlAim aim);
/* Whether the budget is spent, the goal reached, or the search cancelled. */
gboolean sl_climber_done (const SlClimber *climber);

/* Ways to begin. The first lines the rivals up as the bound's explanation says, or failing that along
 * the longest path. */
void sl_climber_open_guided (SlClimber *climber);
void sl_climber_open_randomly (SlClimber *climber);
void sl_climber_open_with (SlClimber *climber, const SlPlan *plan);
/* The worst moment of some long runs at high load, for what takes many periods to build up. */
void sl_climber_open_steadily (SlClimber *climber, gint64 cost);
/* One draw of plain Monte-Carlo. */
void sl_climber_sample (SlClimber *climber);

/* Simulated annealing, for @cost of the budget. At a @heat of 1 it begins by accepting losses of about
 * one job's length. */
void sl_climber_anneal (SlClimber *climber, gint64 cost, double heat);

/* Makes @plan as small and plain as it can be at the same score, and leaves it in climber->plan. */
void sl_climber_trim (SlClimber *climber, SlAim aim, const SlPlan *plan, gint64 budget);

/* The trimmed scenario to show for @graph, whose response it leaves in climber->score. That is
 * @longest, unless it shows no miss while in @missing (optional) @late_task misses its own deadline. A
 * miss needs its schedule, so it is then the longest that can be found with that miss. */
SlScenario *sl_climber_present (SlClimber *climber, int graph, const SlPlan *longest, const SlPlan *missing,
                                int late_task, gint64 budget);

/* For the moves. A change starts with a touch, and ends when it is accepted or undone. */
SlTrain *sl_climber_touch (SlClimber *climber, int graph);
int *sl_climber_touch_ties (SlClimber *climber);
/* The first keeps the trains going for as long as they matter, and runs only as far as it must. */
SlTime sl_climber_try (SlClimber *climber);
SlTime sl_climber_try_as_it_is (SlClimber *climber);
void sl_climber_accept (SlClimber *climber, SlTime score);
void sl_climber_undo (SlClimber *climber);

static inline SlPlanRow *
sl_climber_focus (const SlClimber *climber)
{
  return sl_train_row (&climber->plan->trains[climber->aim.graph], climber->plan->focus);
}
