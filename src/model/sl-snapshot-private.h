#pragma once

#include "model/sl-snapshot.h"
#include "model/sl-topology.h"

/* How every named thing of a snapshot starts. */
typedef struct
{
  SlId id;
  const char *name;
} SlSnapshotNamed;

/* What no variant can change, and so all of them share. */
typedef struct
{
  GStringChunk *names;
  SlTopology *topology;
  SlId id_limit;
  SlEdgeDelay *delays;
  int *steps;
  SlSnapshotClock *clocks;
  SlSnapshotResource *resources;
} SlSnapshotShared;

typedef struct
{
  SlSnapshot public;
  SlSnapshotShared *shared;
  /* The lists of all PEs, and of all tasks, end to end. */
  int *by_pe;
  SlSlot *slots;
  SlSnapshotSection *sections;
  int n_slots, n_sections;
} SlSnapshotPrivate;
