/* What differs between two snapshots in the fields of format 2. The schema lists them, so a new field is
 * compared without a word here. */
#pragma once

#include "model/sl-snapshot.h"

typedef struct
{
  const SlSnapshot *old, *now;
  GString *text; /* to which each change is appended, in a few words */
} SlRevisions;

void sl_change_list_task_rows (const SlRevisions *list, const SlSnapshotTask *old, const SlSnapshotTask *now);
void sl_change_list_graph_rows (const SlRevisions *list, const SlSnapshotGraph *old,
                                const SlSnapshotGraph *now);
void sl_change_list_pe_rows (const SlRevisions *list, const SlSnapshotPe *old, const SlSnapshotPe *now);
void sl_change_list_chain_rows (const SlRevisions *list, const SlSnapshotChain *old,
                                const SlSnapshotChain *now);
