/* A pass bounds the tasks of one graph, given the bounds that are assumed for all tasks. It chooses the rules
 * to try, and owns the premises that they read. */
#pragma once

#include "analysis/hpa/rules/sl-sweep-window.h"
#include "analysis/hpa/solver/sl-solution.h"

typedef struct _SlKnownStretch SlKnownStretch;

/* Each stretch is bounded once in a pass. */
struct _SlKnownStretch
{
  SlStretch stretch;
  SlKnownStretch *longer, *sibling; /* the list of stretches whose rest this is */
  int step;                         /* the task in hand when it was bounded */
};

typedef enum
{
  SL_PROOF_UNDELAYED, /* nothing adds to the latest release */
  SL_PROOF_BUSY_WINDOW,
  SL_PROOF_LATE, /* a stretch, from the latest release of its first task */
  SL_PROOF_SPAN, /* a stretch, from the latest finish of one predecessor */
  SL_PROOF_WIDE_WINDOW,
  SL_PROOF_SWEEP,
  SL_PROOF_KNOWN, /* from all work, or from another method */
} SlProofKind;

/* How a task's latest finish was found. */
typedef struct
{
  SlProofKind kind;
  const SlStretch *stretch;
  int predecessor; /* for SL_PROOF_SPAN */
} SlProof;

typedef struct
{
  SlProof proof;
  gboolean has_wide_length; /* its own wide window was solved */
  SlSweptWindow swept;      /* for SL_PROOF_SWEEP */
  SlLatest before, after;   /* the task's bounds while it was in hand, and since */
  SlTime end;               /* of the graph, while it was in hand */
} SlPassStep;

typedef struct
{
  SlPremises premises; /* a constant view of the fields that follow */
  SlLatest *latest;    /* assumed; the pass replaces those of its graph one by one */
  SlTime *ends;
  SlProved *proved;
  int *rivals, *rival_places;
  SlScratch scratch;

  const SlSolution *solution;
  const SlEffortLimits *limits;
  GCancellable *cancellable;
  SlPassStep *steps;   /* for the graph's tasks, from 0 */
  int step;            /* the task in hand, or the one after the graph's last */
  gint64 allowance;    /* the effort that each task adds for stretches */
  gint64 credit;       /* what earlier tasks have left of theirs, or overdrawn */
  gint64 sweep_credit; /* what is left for sweeps */
} SlPass;

SlPass *sl_pass_new (const SlSolution *solution, GCancellable *cancellable);
void sl_pass_free (SlPass *pass);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlPass, sl_pass_free)

/* Writes the bounds of the graph's tasks into pass->latest. Returns whether they hold for any assumptions of
 * the graph itself that are within its period. */
gboolean sl_pass_run (SlPass *pass, int graph);
/* Goes back to what the solution assumes of a graph's tasks. */
void sl_pass_assume (SlPass *pass, int graph);

/* After sl_pass_run(). The first puts back the premises of that step, so that a rule finds the same again. */
void sl_pass_recall (SlPass *pass, int step);
SlExplanation *sl_pass_explain (SlPass *pass, int task);

/* Lowers the task's latest finish and its proof by windows over the paths that lead to it. */
void sl_paths_tighten (SlPass *pass, int task, SlTime *finish, gboolean *cut_short);

/* The least sweep that it finds to cover all paths to the task, with about that @effort. */
SlSweptWindow sl_path_sets_sweep (SlPass *pass, int task, gint64 effort);

static inline SlPassStep *
sl_pass_step (const SlPass *pass, int task)
{
  return &pass->steps[task - pass->premises.graph->first];
}

static inline SlProved *
sl_pass_proved (const SlPass *pass, int task)
{
  return &pass->proved[task - pass->premises.graph->first];
}

/* Every stretch of a pass is a known one. */
static inline SlKnownStretch *
sl_pass_known (const SlStretch *stretch)
{
  return (SlKnownStretch *) stretch;
}
