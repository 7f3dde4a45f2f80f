/* The default method, with other limits than its own. */
#pragma once

#include "analysis/hpa/sl-hpa-member.h"

/* Like sl_hpa_run(). The result keeps @limits, and reuses only what was found with the same ones. */
void sl_hpa_run_with_limits (SlResult *result, const SlAnalysisOptions *options, const SlHpaLimits *limits,
                             GCancellable *cancellable);

/* The clusters of a result of hpa. */
const SlHpaMember *sl_hpa_list_members (const SlResult *result, int *n_members);

/* Appends the JSON value from which slackline-check proves the ranges of @result, which is not refined.
 * Returns FALSE only if it was cancelled. */
gboolean sl_hpa_append_proof (GString *json, const SlResult *result, GCancellable *cancellable);

/* A result of hpa itself, or where another method may have lowered a bound, which has no proof, one without
 * that. Returns NULL only if it was cancelled. */
SlResult *sl_hpa_make_checkable (const SlResult *result, GCancellable *cancellable);
