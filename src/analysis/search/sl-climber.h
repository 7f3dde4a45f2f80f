/* One strand of the search: a plan that is changed step by step so that an event comes ever later.
 * Every run on the way is a real schedule, and is compared with the bounds. */
#pragma once

#include <gio/gio.h>

#include "analysis/search/sl-dice.h"
#include "analysis/search/sl-job-chain.h"
#include "analysis/sl-result.h"

/* The score of a plan that does not run, or does not show what it must. */
#define SL_NO_SCORE G_MININT64

/* What to push to its extreme. The score is that event's time from the activation, in the instance
 * where it is most extreme, and negated for the earliest. */
typedef struct
{
  int graph; /* or -1 for a chain */
  int task;  /* or -1 for any of the graph's */
  SlEvent event;
  gboolean earliest;
  SlTime goal;                   /* a score that ends the climb */
  int must_miss;                 /* a task that has to miss its own deadline, or -1 */
  const SlSubsystemChain *chain; /* or NULL; the score is then its longest reaction or age */
  SlLatency latency;
} SlAim;

typedef struct
{
  int task, instance;
} SlJobRef;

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
  SlTime gap;   /* for a graph of the aim's chain, the longest to try between activations; otherwise 0 */
  int limit;    /* of its instances */
  gboolean touched, anchored;
} SlTrainExtent;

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
  gboolean recruit;      /* often bring in a rival that delays nothing yet, which suits a small budget */
  gint64 budget;         /* what is left */

  /* What it found. */
  SlPlan *best;
  SlTime best_score;
  SlRange (*seen)[SL_N_EVENTS]; /* for each task; the latest is below 0 until it is seen */
  SlTime shortest;              /* latency of the aim's chain */
  SlEvidence refutation;        /* the first run outside the bounds */
  SlEvidence miss;              /* a task of the aim's graph past its own deadline */

  /* Where it stands. The trace and the path are those of the last plan that it accepted. */
  SlPlan *plan;
  SlTime score;
  SlTime horizon; /* trains are kept going until then */
  SlTrace *trace;
  GArray *path; /* SlJobRef: the real critical path from its end, or the jobs that a chain waits for */
  SlJobChain job_chain;
  SlTime margin;          /* the longest period of a step of the chain */
  SlTrainExtent *extents; /* for each graph */
  gboolean *rivals;       /* for each task: whether it can keep one of the aim's graph from a PE */

  /* The change that is being tried. */
  SlSimulator *simulator;
  SlTrace *trial;
  SlJobRef trial_job;
  SlJobChain trial_chain;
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
SlAim sl_aim_chain (const SlSubsystemChain *chain, SlLatency latency);
/* Forgets the best plan, and keeps what was seen. */
void sl_climber_aim (SlClimber *climber, SlAim aim);
/* Whether the budget is spent, the goal reached, or the search cancelled. */
gboolean sl_climber_done (const SlClimber *climber);

/* Ways to begin. The first lines the rivals up as the bound's explanation says, or failing that along
 * the longest path. Only the last three suit a chain. */
void sl_climber_open_guided (SlClimber *climber);
/* Adds the rivals of one task of the critical path after another, in a few runs for each. */
void sl_climber_open_stepwise (SlClimber *climber);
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
/* For those two: compares the run that they made with the bounds, and gives its score. */
SlTime sl_climber_score_trial (SlClimber *climber);
void sl_climber_accept (SlClimber *climber, SlTime score);
void sl_climber_undo (SlClimber *climber);

/* The instance in focus, where the aim is not a chain. */
static inline SlPlanRow *
sl_climber_focus (const SlClimber *climber)
{
  return sl_train_row (&climber->plan->trains[climber->aim.graph], climber->plan->focus);
}

/* The instant from which the score counts. */
static inline SlTime
sl_climber_origin (const SlClimber *climber)
{
  return climber->aim.chain ? climber->job_chain.from : sl_climber_focus (climber)->activation;
}

/* The clock of the aim's graph, or -1. Moving it would move the graph too, and so change nothing. */
static inline int
sl_climber_own_clock (const SlClimber *climber)
{
  return climber->aim.chain ? -1 : climber->subsystem->graphs[climber->aim.graph].clock;
}

/* How long a chain can be expected to take. */
SlTime sl_climber_chain_length (const SlClimber *climber);
