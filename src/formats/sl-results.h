/* Results as JSON, as CSV and as text for people. Only the text depends on the locale. */
#pragma once

#include "analysis/advice/sl-requirement.h"
#include "analysis/sl-method.h"
#include "formats/sl-values.h"

/* Zero is the default for every field. */
typedef struct
{
  const GPtrArray *warnings; /* JSON: SlProblem */
  gboolean tasks;            /* text: a table of each graph's tasks */
  gboolean all_causes;       /* text: no small causes of delay are summed */
  gboolean explain;          /* works out each explanation that the result lacks, and forgets it again */
  gboolean (*write) (const char *text, GError **error); /* takes the output piece by piece */
} SlResultsOptions;

/* Without a writer, the output stays in @out. Only a writer can fail. */
typedef gboolean SlResultsFunc (GString *out, const SlResult *result, const SlResultsOptions *options,
                                GError **error);

SlResultsFunc sl_results_append_json, sl_results_append_csv, sl_results_append_text;

/* @warnings holds SlProblem, and may be NULL. */
char *sl_result_to_json (const SlResult *result, const GPtrArray *warnings);
/* A row for each task, and two for each chain. */
char *sl_result_to_csv (const SlResult *result);
/* With @tasks, each graph also has a table of its tasks' ranges. */
char *sl_result_to_text (const SlResult *result, gboolean tasks);

/* Two fields, each after a comma: the chain and its figure, or nothing. */
void sl_csv_append_chain_limit (GString *csv, const SlSnapshot *snapshot, SlDeadline deadline);

/* Members of an object, with no comma around them. */

/* "graph": …, "task": …, and for a limit of a chain also "chain": …, "figure": … */
void sl_json_append_deadline (GString *json, const SlSnapshot *snapshot, SlDeadline deadline);
/* "warnings": […] */
void sl_json_append_warnings (GString *json, const GPtrArray *warnings);
/* "scenario": […], and where priorities tie, "tie_order": [{"graph": …, "task": …}, …], in which an
 * earlier task wins. Then "clocks" where there are any, and "search_limits" where the search hit one. */
void sl_json_append_scenario (GString *json, const SlSnapshot *snapshot, const SlScenario *scenario);
