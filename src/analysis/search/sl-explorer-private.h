#pragma once

#include "analysis/search/sl-explorer.h"
#include "analysis/search/sl-state.h"

typedef enum
{
  SL_CHOICE_RELEASE, /* of a graph, with a jitter */
  SL_CHOICE_FINISH,  /* of a task, with its execution time */
  SL_CHOICE_ADVANCE,
  SL_CHOICE_PHASE, /* of a clock */
  /* Of a task, with how far its job has run. */
  SL_CHOICE_ENTER_SECTION,
  SL_CHOICE_LEAVE_SECTION,
  SL_CHOICE_ENTER_SEGMENT,
  SL_CHOICE_LEAVE_SEGMENT,
} SlChoiceKind;

typedef struct
{
  SlChoiceKind kind;
  int subject;
  SlTime time;
  int region; /* of a section */
} SlChoice;

typedef struct
{
  SlTime *field, value;
} SlTrailEntry;

typedef struct
{
  int n_changes, n_choices;
} SlTrailMark;

typedef struct
{
  SlRange ranges[SL_N_EVENTS];
  SlStateId state; /* the step in which it finished latest began here, */
  GArray *choices; /* and went like this */
} SlTaskExtremes;

struct _SlExplorer
{
  const SlSubsystem *subsystem;
  SlState *state;
  SlStateSet *set;
  SlStateId from;
  SlTaskExtremes *records;
  gboolean *has_deadlines; /* for each graph: whether EDF orders one of its tasks */
  SlTime *running;         /* for each PE: a task, or -1 */
  SlTime *instant;         /* for each PE: whether its job has no length */
  SlTime tied;             /* whether some PE could also run another task */

  SlTrailEntry *changes;
  SlChoice *choices;
  SlTrailMark top;
  int *winners, n_winners; /* a stack, with those of each dispatch under way */

  /* While a plan is rebuilt: the state to which the step should lead, and where its choices go. */
  SlPackedState wanted;
  GArray *route;

  SlExploreOutcome outcome;
  gboolean halted;
  guint n_calls;
  gint64 until;
  GCancellable *cancellable;
};

/* Tries every step that leads away from a state. */
void sl_explorer_take_steps (SlExplorer *explorer, SlStateId from);

/* The phases, for the PEs from @pe on. */
void sl_explorer_dispatch (SlExplorer *explorer, int pe);
void sl_explorer_complete (SlExplorer *explorer, int pe);
/* The choices of @task's job in each of them, which go on with the next PE. */
void sl_explorer_enter_regions (SlExplorer *explorer, int pe, int task);
void sl_explorer_end_run (SlExplorer *explorer, int pe, int task);
void sl_explorer_finish_job (SlExplorer *explorer, int task);

static inline void
sl_explorer_set (SlExplorer *self, SlTime *field, SlTime value)
{
  self->changes[self->top.n_changes++] = (SlTrailEntry){ field, *field };
  *field = value;
}

static inline void
sl_explorer_choose (SlExplorer *self, SlChoiceKind kind, int subject, SlTime time)
{
  self->choices[self->top.n_choices++] = (SlChoice){ kind, subject, time };
}

static inline void
sl_explorer_undo (SlExplorer *self, SlTrailMark mark)
{
  for (int i = self->top.n_changes - 1; i >= mark.n_changes; i--)
    *self->changes[i].field = self->changes[i].value;
  self->top = mark;
}
