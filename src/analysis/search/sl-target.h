/* The search for one graph, or for one latency of a chain. It goes in rounds. Within a round, lanes run
 * independently on random numbers of their own, and they meet only between rounds, so threads cannot change
 * the outcome. */
#pragma once

#include "analysis/search/sl-search.h"

typedef enum
{
  SL_ROUND_OPEN,    /* one short climb from the explanation, which often reaches the bound */
  SL_ROUND_EXPLORE, /* many climbs from random openings, and for the tasks with their own deadline */
  SL_ROUND_REFINE,  /* cooler climbs from the best plans so far */
  SL_ROUND_TRIM,
  SL_N_ROUNDS,
} SlRound;

typedef struct
{
  int graph, chain; /* one is -1 */
  SlLatency latency;
} SlSearchSubject;

typedef struct _SlSearchTarget SlSearchTarget;

/* Told of each share of a target's work that is done. The shares add up to 1 at most. */
typedef void SlSearchTargetProgressFunc (double share, gpointer data);

/* @n_targets is the number of subjects that share the default effort. The arguments must outlive it. */
SlSearchTarget *sl_search_target_new (const SlResult *bounds, SlSearchSubject subject, int n_targets,
                                      const SlSearchOptions *options, GCancellable *cancellable);
void sl_search_target_free (SlSearchTarget *target);

/* After the opening round, the default effort that the targets would have spent is pooled, and goes to
 * those that have not reached their bound, by the size of their subsystems. */
void sl_search_target_pool_effort (SlSearchTarget **targets, int n_targets);

/* Returns the number of lanes, each of which must run before the next round begins. */
int sl_search_target_begin_round (SlSearchTarget *target, SlRound round);
void sl_search_target_run_lane (SlSearchTarget *target, int lane, SlSearchTargetProgressFunc *progress,
                                gpointer data);

/* Writes what was found, after the last round. A refutation may be for another graph. */
void sl_search_target_report (const SlSearchTarget *target, SlResult *result);
