/* All that the future of a subsystem depends on, at an instant between its completions and its releases.
 * No choice is made before it shows: a job's length when it ends, and a jitter at the release. */
#pragma once

#include "analysis/search/sl-state-set.h"
#include "analysis/search/sl-subsystem.h"

/* Instances of one graph under way at once. */
#define SL_STATE_MAX_PENDING 64

typedef enum
{
  SL_ACTIVITY_UNSTARTED, /* a periodic graph whose phase is still free */
  SL_ACTIVITY_RUNNING,
  SL_ACTIVITY_STOPPED,
} SlActivity;

/* Every field is an SlTime, so that one trail can undo any change. */
typedef struct
{
  SlTime activity; /* SlActivity */
  SlTime wait;     /* until the next activation can be, and down to minus the jitter once it is past */
  SlTime pending;  /* instances under way */
  SlTime ages[SL_STATE_MAX_PENDING]; /* since their activations, oldest first; only if it is watched */
} SlGraphState;

typedef struct
{
  SlTime done;     /* in how many of the pending instances */
  SlTime executed; /* by its next job, or SL_TIME_NONE before that starts */
} SlTaskState;

typedef struct
{
  const SlSubsystem *subsystem;
  const gboolean *watched; /* for each graph: whether its events are timed */
  SlGraphState *graphs;
  SlTaskState *tasks;
  SlPackedState packed;
} SlState;

/* The initial state, in which any graph may start at any time. */
SlState *sl_state_new (const SlSubsystem *subsystem, const gboolean *watched);
void sl_state_free (SlState *state);

/* The result holds until the next call. */
const SlPackedState *sl_state_pack (SlState *state);
void sl_state_unpack (SlState *state, SlPackedState packed);

/* Whether @set has a state that differs only in that some idle periodic graphs have not started.
 * Such a graph can start at any phase, or never, so that state dominates this one. */
gboolean sl_state_has_freer (SlState *state, const SlStateSet *set);
