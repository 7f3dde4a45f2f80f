/* What a search saw, as JSON, as CSV and as text for people. */
#pragma once

#include "analysis/search/sl-search.h"

/* @options are those of the search. @warnings holds SlProblem, and may be NULL. */
void sl_observed_append_json (GString *json, const SlResult *result, const SlSearchOptions *options,
                              const GPtrArray *warnings);
void sl_observed_append_csv (GString *csv, const SlResult *result, const SlSearchOptions *options);
/* With @jobs, it lists each schedule. */
void sl_observed_append_text (GString *text, const SlResult *result, const SlSearchOptions *options,
                              gboolean jobs);
/* A paragraph for each cap that the search hit, with what it held back. */
void sl_observed_append_limits (GString *text, const SlResult *result);

/* A refuting schedule is shown even where something else was asked for. */
gboolean sl_observed_shows_graph (const SlResult *result, const SlSearchOptions *options, int graph);
gboolean sl_observed_shows_chain (const SlResult *result, const SlSearchOptions *options, int chain);
