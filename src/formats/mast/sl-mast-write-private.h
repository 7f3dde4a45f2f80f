/* What the parts of the MAST writer share. */
#pragma once

#include "model/sl-snapshot.h"

typedef struct
{
  const SlSnapshot *snapshot;
  GString *out;
  GPtrArray *pes, *graphs, *tasks, *resources; /* identifiers */
  int *priorities;
} SlMastWriter;

void sl_mast_write_graph (SlMastWriter *self, int index);
