/* A schedule of a small cluster without format 2, tick by tick. Tasks that tie may take turns at any tick,
 * which the search's simulator does not do. */
#pragma once

#include "analysis/hpa/prepare/sl-cluster.h"
#include "analysis/search/sl-dice.h"

#define SL_TICK_RUN_TASKS 12
#define SL_TICK_RUN_INSTANCES 4
#define SL_TICK_RUN_TICKS 400

/* All that is chosen. */
typedef struct
{
  int activations[SL_TICK_RUN_TASKS][SL_TICK_RUN_INSTANCES]; /* by graph */
  int jitters[SL_TICK_RUN_TASKS][SL_TICK_RUN_INSTANCES];
  int lengths[SL_TICK_RUN_TASKS][SL_TICK_RUN_INSTANCES]; /* by task */
  /* Of tasks that tie, the one with the first of these before its turn and the second after it wins. */
  int ranks[SL_TICK_RUN_TASKS][2], turns[SL_TICK_RUN_TASKS];
} SlTickPlan;

typedef struct
{
  int release, start, finish; /* each is -1 until it happens */
  int left;
} SlTickJob;

typedef struct
{
  SlTickJob jobs[SL_TICK_RUN_TASKS][SL_TICK_RUN_INSTANCES];
  gint8 running[SL_TICK_RUN_TICKS][SL_TICK_RUN_TASKS]; /* the task on each PE, or -1 */
} SlTickRun;

gboolean sl_tick_run_fits (const SlCluster *cluster);
void sl_tick_plan_init (SlTickPlan *plan, const SlCluster *cluster, SlDice *dice);
void sl_tick_plan_change (SlTickPlan *plan, const SlCluster *cluster, SlDice *dice);
void sl_tick_run (SlTickRun *run, const SlCluster *cluster, const SlTickPlan *plan);
