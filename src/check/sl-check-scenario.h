/* A scenario as jobs, which sl-check-replay.c runs. */
#pragma once

#include "check/sl-check.h"

/* An instant, and the round within it. */
typedef struct
{
  SlWide time;
  int round;
} SlCheckStamp;

/* A section or a segment, by its place in the job's own execution. */
typedef struct
{
  SlWide at, end;
  const SlCheckSection *section;
} SlCheckRegion;

typedef struct
{
  SlWide activation, release, execution, done, finish;
  SlWide *delays; /* for each edge from its task */
  int waiting;    /* for so many predecessors */
  int n_sections, n_segments;
  const SlCheckRegion *sections, *segments; /* those that it has not left yet, in order */
  gboolean started, in_section, in_segment;
  int wanted; /* the resource that it waits for under inheritance, or -1 */
  SlCheckStamp read, write;
} SlCheckJob;

/* A task's jobs, in order. */
typedef struct
{
  int n_jobs, next;
  SlCheckJob *jobs;
  int tie; /* among equals, the smaller wins */
} SlCheckQueue;

/* Fills in a queue for each task and a zero for each clock, if the system allows the scenario. */
gboolean sl_check_read_scenario (SlCheck *check, JsonNode *holder, SlCheckQueue *queues, SlWide *zeros);
