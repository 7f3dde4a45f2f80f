/* The discrete part of a state: the jobs that are released and unfinished, in the order in which each PE will
 * finish them if no other job comes. Its zone has the instants at which they would, and the activations of
 * their instances. See "States" in docs/refining.md. */
#pragma once

#include "analysis/refine/sl-scope.h"

#define SL_QUEUES_MAX_JOBS (SL_ZONE_MAX_INSTANTS - 2)
#define SL_QUEUES_MAX_INSTANCES 12

typedef struct
{
  guint8 task;
  guint8 age; /* how many later instances of its graph have been released */
} SlQueued;

typedef struct
{
  int n_jobs;
  SlQueued jobs[SL_QUEUES_MAX_JOBS]; /* by PE; job i has instant i + 1 */
} SlQueues;

/* The rules of one exploration. */
typedef struct
{
  const SlScope *scope;
  /* It follows one instance of the first graph. No instances overlap, and the other graphs count as sporadic.
   */
  gboolean one_instance;
  gint64 effort; /* roughly, the bounds and jobs looked at so far */
} SlExploration;

/* Where the instants of some queues are in their zone. */
typedef struct
{
  int n_rows, n_instants;
  int n_heads;
  int heads[SL_SCOPE_MAX_PES]; /* the instants of the jobs that run */
  /* Of each graph's newest instance, even if it is over. Older ones that are not over follow. */
  int activations[SL_SCOPE_MAX_GRAPHS];
  guint32 busy_graphs; /* a bit for each that has a job */
} SlLayout;

/* The events of one instant, and what they do to a zone. */
typedef struct
{
  guint32 finishing; /* a bit for each head */
  guint32 releasing; /* a bit for each graph */
  guint64 preempted; /* a bit for the instant of each job that loses its PE, if it cannot be of no length */
  SlQueues queues;   /* afterwards, like the layout */
  SlLayout layout;
  SlShift shifts[SL_ZONE_MAX_INSTANTS];
} SlTransition;

/* Fails if there are too many instants. */
gboolean sl_layout_init (SlLayout *layout, const SlExploration *exploration, const SlQueues *queues);

/* Fills in a transition whose events are set. Fails if its state would be too large. */
gboolean sl_transition_init (SlTransition *transition, SlExploration *exploration, const SlQueues *queues,
                             const SlLayout *layout);

/* The part of @from in which the events can happen at once, at the time when they do. @at has room for the
 * bounds. Returns FALSE if there is none. */
gboolean sl_transition_meet (const SlTransition *transition, SlExploration *exploration,
                             const SlLayout *layout, const SlZone *from, SlZone *at);
/* All that can follow @at until the next events. */
gboolean sl_transition_follow (const SlTransition *transition, SlExploration *exploration, const SlZone *at,
                               SlZone *to);

static inline int
sl_layout_activation (const SlLayout *layout, const SlScope *scope, SlQueued job)
{
  return layout->activations[scope->tasks[job.task].graph] + job.age;
}
