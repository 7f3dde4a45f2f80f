/* A block is a set of graphs whose passes read each other's bounds. Blocks are solved one after another, each
 * after those that it reads. */
#pragma once

#include "analysis/hpa/prepare/sl-cluster.h"

typedef struct
{
  int n_blocks;
  int *first;  /* into @graphs, for each block and one more */
  int *graphs; /* block by block, each in the order of its passes */
} SlBlocks;

SlBlocks *sl_blocks_new (const SlCluster *cluster);
void sl_blocks_free (SlBlocks *blocks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlBlocks, sl_blocks_free)

/* For each block, whether it has a @wanted graph, or one of those reads it, directly or through others. */
gboolean *sl_blocks_find_needed (const SlBlocks *blocks, const SlCluster *cluster, const gboolean *wanted);

/* A pass reads the bounds of the graphs that have a task of this level or a higher one on the PE of its
 * @group. */
int sl_blocks_lowest_read (const SlCluster *cluster, const SlClusterGroup *group);
