/* All that the future of a subsystem depends on, at an instant between its completions and its releases.
 * No choice is made before it shows: a job's length when it ends, and a jitter at the release. */
#pragma once

#include "analysis/search/sl-state-set.h"
#include "analysis/search/sl-subsystem.h"

/* Instances of one graph under way at once. */
#define SL_STATE_MAX_PENDING 64
/* Sections that one job can run. */
#define SL_STATE_MAX_SECTIONS 62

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
  SlTime ages[SL_STATE_MAX_PENDING]; /* since their activations, oldest first; only if it is aged */
} SlGraphState;

typedef struct
{
  SlTime done;     /* in how many of the pending instances */
  SlTime executed; /* by its next job, or SL_TIME_NONE before that starts */

  /* These are 0 until that job starts. */
  SlTime section;                    /* 1 + the region that it is in */
  SlTime section_left, segment_left; /* how much longer each can last */
  SlTime used;                       /* a bit for each section that it has entered */
  SlTime passed;                     /* it has had its chance to enter something where it stands */
} SlTaskState;

typedef struct
{
  const SlSubsystem *subsystem;
  const gboolean *watched; /* for each graph: whether its events are timed */
  gboolean *aged;          /* for each graph: whether its ages are kept, for that or for its deadlines */
  SlTime *phases; /* for each clock, within its hyperperiod; all are SL_TIME_NONE in the initial state */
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

static inline gboolean
sl_state_is_released (const SlState *state, int t, SlTime instance)
{
  const SlSubsystemTask *task = &state->subsystem->tasks[t];

  if (instance >= state->graphs[task->graph].pending)
    return FALSE;
  for (int i = 0; i < task->n_predecessors; i++)
    if (state->tasks[task->predecessors[i]].done <= instance)
      return FALSE;
  return TRUE;
}

static inline gboolean
sl_state_is_ready (const SlState *state, int task)
{
  return sl_state_is_released (state, task, state->tasks[task].done);
}

/* Writes to @tasks those whose job may get @pe now, of which there are several only where priorities tie.
 * Returns how many. */
int sl_state_list_winners (const SlState *state, int pe, int *tasks);
