/* The scope of some tasks is all that can change when they finish: their predecessors, what delays or blocks
 * them, and so on. Its times are in ticks, rounded so that they allow every real schedule. */
#pragma once

#include "analysis/refine/sl-zone.h"
#include "analysis/sl-result.h"

#define SL_SCOPE_MAX_TASKS 256
#define SL_SCOPE_MAX_GRAPHS 16
#define SL_SCOPE_MAX_PES 32

typedef struct
{
  guint64 words[SL_SCOPE_MAX_TASKS / 64];
} SlScopeSet;

typedef struct
{
  int origin; /* in the snapshot */
  int graph, pe;
  int level; /* larger is higher, and no two on a PE are the same */
  gboolean source, goal;
  SlTick bcet, wcet;
  SlTick earliest_release, earliest_finish, latest_finish; /* as proved so far */
  int n_successors;
  int *successors; /* without those that follow another one */
  SlScopeSet ancestors;
} SlScopeTask;

typedef struct
{
  int origin;         /* in the snapshot */
  int first, n_tasks; /* each after its predecessors */
  gboolean sporadic;
  SlTick least_period, most_period, jitter;
  SlTick latest_finish;
} SlScopeGraph;

typedef struct
{
  SlTime tick; /* in units of the system */
  int n_pes, n_graphs, n_tasks;
  guint32 preemptive; /* a bit for each PE */
  /* The goals' graph is the first, and the other periodic ones come before the sporadic ones. */
  SlScopeGraph graphs[SL_SCOPE_MAX_GRAPHS];
  SlScopeTask *tasks;
  int *edges;
} SlScope;

/* Of one task of @graph, or of them all if @task is -1. It is NULL where the scope is too large, has equal
 * priorities on a PE, or uses more than fixed priorities. */
SlScope *sl_scope_new (const SlResult *bounds, int graph, int task);
void sl_scope_free (SlScope *scope);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlScope, sl_scope_free)

static inline gboolean
sl_scope_is_preemptive (const SlScope *scope, int pe)
{
  return (scope->preemptive >> pe & 1) != 0;
}

/* Whether the bounds let an instance be unfinished at the end of its period. */
static inline gboolean
sl_scope_may_overrun (const SlScope *scope, int graph)
{
  return scope->graphs[graph].latest_finish >= scope->graphs[graph].least_period;
}

static inline gboolean
sl_scope_set_has (const SlScopeSet *set, int task)
{
  return (set->words[task / 64] >> (task & 63) & 1) != 0;
}

static inline void
sl_scope_set_flip (SlScopeSet *set, int task)
{
  set->words[task / 64] ^= G_GUINT64_CONSTANT (1) << (task & 63);
}

static inline gboolean
sl_scope_sets_meet (const SlScopeSet *a, const SlScopeSet *b)
{
  guint64 both = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (a->words); i++)
    both |= a->words[i] & b->words[i];
  return both != 0;
}

/* @ready is the tasks of one instance that are released and unfinished, and has lost @finished. This adds the
 * tasks that it releases, and lists them in @released if that is not NULL. Returns their number. */
int sl_scope_release_successors (const SlScope *scope, int finished, SlScopeSet *ready, int *released);
