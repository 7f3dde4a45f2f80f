/* Follows a chain's data from job to job through a run that went to its end. */
#pragma once

#include "analysis/search/sl-simulator.h"

/* An instant, and the round within it. */
typedef struct
{
  SlTime time;
  int round;
} SlStamp;

typedef struct
{
  int index; /* in the snapshot */
  int n_steps;
  int steps[]; /* tasks of the subsystem */
} SlSubsystemChain;

/* NULL where a step is not in @subsystem. It is freed with g_free(). */
SlSubsystemChain *sl_subsystem_chain_new (const SlSubsystem *subsystem, int index);

SlStamp sl_job_read (const SlPlan *plan, const SlTrace *trace, int task, int instance);
SlStamp sl_job_write (const SlPlan *plan, const SlTrace *trace, int task, int instance);

typedef struct
{
  SlTime from, to;
  SlTime shortest; /* of all that the run shows */
  int *instances;  /* the caller's room, for the instance of each step */
} SlJobChain;

/* Finds the longest reaction or age, and returns it, or SL_TIME_NONE. It counts only where each step's
 * job has a neighbour that shows its graph to be running. */
SlTime sl_job_chain_find (const SlPlan *plan, const SlTrace *trace, const SlSubsystemChain *chain,
                          SlLatency latency, SlJobChain *longest);
