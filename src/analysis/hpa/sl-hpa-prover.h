/* Writes the claims of one graph, in the form that docs/certificates.md describes. */
#pragma once

#include "analysis/hpa/rules/sl-derivation.h"
#include "analysis/hpa/sl-hpa-member.h"
#include "analysis/hpa/solver/sl-pass.h"

typedef struct
{
  const SlHpaMember *member;
  const SlSnapshot *snapshot;
  const gboolean *steps; /* for each task of the snapshot, whether it is in a chain */
  SlPass *pass;          /* which has run for the graph */
  GString *json;
  GPtrArray *stretches; /* those that the bounds rest on, each after its parts */
  GHashTable *numbers;  /* of those, from 1 */
  SlDerivation derivation;
  gboolean sweeps; /* some graph of the cluster may have them, and then needs the forests of all */
} SlProver;

/* Appends @before and a time of the cluster, in the file's unit. One that has no bound, or does not fit, is
 * null. */
void sl_prover_put_time (const SlProver *prover, const char *before, SlTime time);
void sl_prover_put_number (const SlProver *prover, const char *before, gint64 number);
/* The index in the snapshot of one of the cluster's graphs. */
int sl_prover_graph (const SlProver *prover, int graph);

/* Appends the member with the windows that bound the task's finish, or its start, by @bound. With
 * @for_stretches, it has all that those take from them. */
void sl_prover_put_windows (SlProver *prover, int task, gboolean to_start, SlTime bound,
                            gboolean for_stretches);
