#include "formats/sl-results-private.h"

#define PIECE_SIZE 65536

gboolean
sl_results_drain (GString *out, const SlResultsOptions *options, gboolean at_end, GError **error)
{
  if (!options->write || (out->len < PIECE_SIZE && !at_end))
    return TRUE;
  if (!options->write (out->str, error))
    return FALSE;
  g_string_truncate (out, 0);
  return TRUE;
}

SlExplanation *
sl_results_explain (const SlResult *result, int graph, const SlResultsOptions *options)
{
  return options->explain || result->graphs[graph].explanation ? sl_result_explain_graph (result, graph)
                                                               : NULL;
}

static char *
gather (SlResultsFunc *append, const SlResult *result, SlResultsOptions options)
{
  GString *out = g_string_new (NULL);

  append (out, result, &options, NULL);
  return g_string_free (out, FALSE);
}

char *
sl_result_to_json (const SlResult *result, const GPtrArray *warnings)
{
  return gather (sl_results_append_json, result, (SlResultsOptions){ .warnings = warnings });
}

char *
sl_result_to_csv (const SlResult *result)
{
  return gather (sl_results_append_csv, result, (SlResultsOptions){ 0 });
}

char *
sl_result_to_text (const SlResult *result, gboolean tasks)
{
  return gather (sl_results_append_text, result, (SlResultsOptions){ .tasks = tasks });
}
