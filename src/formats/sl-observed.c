#include "formats/sl-observed.h"

#include "formats/sl-results.h"

#define EXCUSED ", \"overstated\": true"

static gboolean
was_searched (const SlSearchOptions *options, SlId id)
{
  return (!options->only_graph && !options->only_chain) || id == options->only_graph ||
         id == options->only_chain;
}

gboolean
sl_observed_shows_graph (const SlResult *result, const SlSearchOptions *options, int g)
{
  return was_searched (options, result->snapshot->graphs[g].id) || result->graphs[g].refuted;
}

gboolean
sl_observed_shows_chain (const SlResult *result, const SlSearchOptions *options, int c)
{
  return was_searched (options, result->snapshot->chains[c].id);
}

static void
append_scenario (GString *json, const SlSnapshot *snapshot, const SlScenario *scenario)
{
  if (scenario)
    sl_json_append_scenario (json, snapshot, scenario);
  else
    g_string_append (json, "\"scenario\": []");
  g_string_append_c (json, '}');
}

static void
append_json_graph (GString *json, const SlResult *result, int g)
{
  const SlSnapshotGraph *graph = &result->snapshot->graphs[g];
  const SlGraphResult *answer = &result->graphs[g];

  g_string_append (json, "\n  {\"name\": ");
  sl_json_append_string (json, graph->name);
  g_string_append (json, ", \"deadline\": ");
  sl_append_integer (json, graph->deadline);
  g_string_append (json, ", \"observed\": ");
  sl_json_append_time (json, answer->observed);
  g_string_append (json, ", \"bound\": ");
  sl_json_append_time (json, answer->wcrt);
  g_string_append_printf (json, ", \"verdict\": \"%s\", \"refuted\": %s%s,\n   \"tasks\": [",
                          sl_verdict_to_string (answer->verdict), answer->refuted ? "true" : "false",
                          answer->excused ? EXCUSED : "");
  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      g_string_append (json, t > graph->first_task ? ", {\"name\": " : "{\"name\": ");
      sl_json_append_string (json, result->snapshot->tasks[t].name);
      g_string_append (json, ", \"observed\": ");
      sl_json_append_time (json, result->tasks[t].observed);
      g_string_append_c (json, '}');
    }
  g_string_append (json, "],\n   ");
  append_scenario (json, result->snapshot, answer->scenario);
}

static void
append_json_chain (GString *json, const SlResult *result, int c)
{
  const SlSnapshotChain *chain = &result->snapshot->chains[c];
  const SlChainResult *answer = &result->chains[c];

  sl_json_append_string (g_string_append (json, "\n  {\"name\": "), chain->name);
  g_string_append (json, ", \"verdict\": ");
  if (sl_chain_has_limit (chain))
    sl_json_append_string (json, sl_verdict_to_string (answer->verdict));
  else
    g_string_append (json, "null");
  g_string_append_printf (json, ", \"refuted\": %s%s", answer->refuted ? "true" : "false",
                          answer->excused ? EXCUSED : "");
  for (int l = 0; l < SL_N_LATENCIES; l++)
    {
      g_string_append_printf (json, ",\n   \"%s\": {\"limit\": ", sl_latency_to_string (l));
      sl_json_append_time (json, chain->limits[l]);
      sl_json_append_time (g_string_append (json, ", \"observed\": "), answer->latencies[l].observed);
      sl_json_append_time (g_string_append (json, ", \"bound\": "), answer->latencies[l].bound);
      append_scenario (g_string_append (json, ",\n   "), result->snapshot, answer->latencies[l].scenario);
    }
  g_string_append_c (json, '}');
}

void
sl_observed_append_json (GString *json, const SlResult *result, const SlSearchOptions *options,
                         const GPtrArray *warnings)
{
  const char *separator = "";

  g_string_append_printf (json, "{\"unit\": \"%s\", \"whole_units\": true, \"search\": \"%s\", \"seed\": ",
                          sl_unit_to_string (result->snapshot->unit), options->random ? "random" : "guided");
  sl_append_integer (json, (gint64) options->seed);
  g_string_append (json, ", ");
  sl_json_append_warnings (json, warnings);
  g_string_append (json, ", \"graphs\": [");
  for (int g = 0; g < result->snapshot->n_graphs; g++)
    if (sl_observed_shows_graph (result, options, g))
      {
        g_string_append (json, separator);
        append_json_graph (json, result, g);
        separator = ",";
      }
  g_string_append (json, result->snapshot->n_chains > 0 ? "],\n \"chains\": [" : "");
  for (int c = 0, written = 0; c < result->snapshot->n_chains; c++)
    if (sl_observed_shows_chain (result, options, c))
      append_json_chain (g_string_append (json, written++ > 0 ? "," : ""), result, c);
  g_string_append (json, "]}\n");
}

static void
append_figures (GString *csv, SlUnit unit, SlTime observed, SlTime bound, SlTime limit, const char *verdict)
{
  g_string_append_printf (csv, ",%s,", sl_unit_to_string (unit));
  sl_csv_append_time (csv, observed);
  sl_csv_append_time (g_string_append_c (csv, ','), bound);
  sl_csv_append_time (g_string_append_c (csv, ','), limit);
  g_string_append_printf (csv, ",%s", verdict);
}

void
sl_observed_append_csv (GString *csv, const SlResult *result, const SlSearchOptions *options)
{
  const SlSnapshot *snapshot = result->snapshot;

  g_string_append_printf (csv, "graph,unit,observed,bound,deadline,verdict%s\n",
                          snapshot->n_chains > 0 ? ",chain,latency" : "");
  for (int g = 0; g < snapshot->n_graphs; g++)
    if (sl_observed_shows_graph (result, options, g))
      {
        const SlGraphResult *answer = &result->graphs[g];

        sl_csv_append_text (csv, snapshot->graphs[g].name);
        append_figures (csv, snapshot->unit, answer->observed, answer->wcrt, snapshot->graphs[g].deadline,
                        sl_verdict_to_string (answer->verdict));
        g_string_append (csv, snapshot->n_chains > 0 ? ",,\n" : "\n");
      }
  for (int c = 0; c < snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES && sl_observed_shows_chain (result, options, c); l++)
      {
        const SlSnapshotChain *chain = &snapshot->chains[c];
        const SlLatencyResult *answer = &result->chains[c].latencies[l];

        append_figures (csv, snapshot->unit, answer->observed, answer->bound, chain->limits[l],
                        chain->limits[l] == SL_TIME_NONE
                            ? ""
                            : sl_verdict_to_string (sl_result_latency_verdict (result, c, l)));
        sl_csv_append_text (g_string_append_c (csv, ','), chain->name);
        g_string_append_printf (csv, ",%s\n", sl_latency_to_string (l));
      }
}
