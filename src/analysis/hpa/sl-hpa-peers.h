/* The other safe methods, as a second opinion on solved clusters. Each has something that hpa lacks, which
 * now and then gives a lower bound. See "Other methods" in docs/solver.md. */
#pragma once

#include "analysis/hpa/sl-hpa-member.h"

/* A result with, for each task, the least ranges that they find, or NULL if none was asked. A method stops as
 * soon as it is past hpa in a whole cluster, and leaves that without bounds. */
SlResult *sl_hpa_peers_ask (const SlSnapshot *snapshot, SlHpaMember *const *members, int n_members,
                            GCancellable *cancellable);

/* For each task of the cluster, the lesser of its bound and the peers', or NULL if theirs is nowhere less.
 * Free with g_free(). */
SlTime *sl_hpa_peers_improve (const SlResult *peers, const SlHpaMember *member);
/* For a cluster that hpa has no bounds for. */
void sl_hpa_peers_publish (const SlResult *peers, const SlHpaMember *member, SlResult *result);
