/* What the writers of results share. */
#pragma once

#include "formats/sl-results.h"

/* Hands what has gathered in @out to the options' writer, once it is much or @at_end. */
gboolean sl_results_drain (GString *out, const SlResultsOptions *options, gboolean at_end, GError **error);
/* A new reference, or NULL. */
SlExplanation *sl_results_explain (const SlResult *result, int graph, const SlResultsOptions *options);

void sl_text_append_line (GString *out, int indent, const char *format, ...) G_GNUC_PRINTF (3, 4);
void sl_text_append_doubts (GString *out, gboolean refuted, gboolean excused);
const char *sl_verdict_describe (SlVerdict verdict);
void sl_text_append_chain_overview (GString *out, const SlResult *result, gboolean searched);
void sl_text_append_chain (GString *out, const SlResult *result, int chain);
