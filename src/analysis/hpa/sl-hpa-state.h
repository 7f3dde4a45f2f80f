/* What a result of hpa keeps, to explain any task and to redo less after an edit. */
#pragma once

#include "analysis/hpa/sl-hpa-member.h"
#include "analysis/sl-reach.h"

typedef struct
{
  SlMethodState parent;
  gboolean explained;
  gboolean without_peers;
  SlClustering *clustering;
  SlHpaMember *members;
  GArray *keys;      /* gint64: all that the graphs' bounds rest on, one after the other */
  guint *key_starts; /* for each graph, and one more */
  int *tasks;
  GPtrArray *explanations; /* for each graph, as they were published; each may be NULL */
} SlHpaState;

/* Solves the members of the result's state, or takes them from @previous, which may be NULL, and fills in the
 * result. */
void sl_hpa_solve_members (SlResult *result, const SlResult *previous, const SlAnalysisOptions *options,
                           const SlHpaLimits *limits, GCancellable *cancellable);
