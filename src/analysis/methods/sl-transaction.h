/* For `offsets`: the work that one graph can put into a busy window. docs/methods.md has the argument. */
#pragma once

#include "model/sl-snapshot.h"

/* Every time here is below this, so no sum overflows. */
#define SL_TRANSACTION_TIME_LIMIT (G_GINT64_CONSTANT (1) << 58)

/* A task of the level. Times are measured from the activation of its instance. */
typedef struct
{
  SlTime wcet;
  SlTime earliest; /* its earliest release */
  SlTime entry;    /* a busy window that holds the job opens by then */
  /* Tasks below the level on the same PE cut a chain into sections, counted from 0. A window holds at most
   * one section of an instance, and after the first only if it opens at the gate or later. */
  int section;
  SlTime gate;
  gboolean follows; /* it is the task under analysis, or waits for it */

  /* Scratch: the instances whose job can be in the window, how many of them, and what the last cannot do in
   * time. */
  gint64 first, last, most;
  SlTime unfinished;
} SlMember;

/* The members from one graph, each after its predecessors. */
typedef struct
{
  const SlSnapshotGraph *graph;
  SlMember *members;
  int n_members;
} SlTransaction;

typedef struct
{
  SlTime length;
  gboolean closed; /* a release at its last instant counts */
  gint64 *effort;  /* pays for the terms that are summed */
} SlTrialWindow;

typedef struct
{
  SlTime work;
  SlTime slant; /* for this much longer, the work grows as fast as the window */
} SlSlantedWork;

/* For another graph than that of the task under analysis, at its worst phase. */
SlSlantedWork sl_transaction_rival_demand (const SlTransaction *transaction, const SlTrialWindow *span);
/* For the task's own graph: what can precede its job of instance 0, which is in @section, in a window that
 * opens at
 * @opening. */
SlTime sl_transaction_own_work (const SlTransaction *transaction, const SlTrialWindow *span, SlTime opening,
                                int section);
