/* A cluster as a system of its own. Nothing outside it can delay it or lies on one of its chains, so a trial
 * costs only as much as the cluster that it changes. */
#pragma once

#include "model/sl-snapshot.h"

typedef struct
{
  SlSystem *system;
  SlSnapshot *snapshot;
  GArray *pes, *graphs, *tasks, *chains; /* int: the index in the whole of each of its own */
} SlClusterModel;

/* SlClusterModel, in file order. A PE with no task is in none. After its own PEs, a cluster's system has the
 * other partitions of their cores, with no tasks. */
GPtrArray *sl_split_into_clusters (const SlSystem *system, const SlSnapshot *snapshot);
