/* The chains of a result, for people. */
#include <glib/gi18n.h>

#include "formats/sl-results-private.h"
#include "formats/sl-text-table.h"

static const char *
latency_label (SlLatency latency)
{
  return latency == SL_LATENCY_REACTION ? _ ("Reaction") : _ ("Age");
}

static void
add_time (SlTextTable *table, SlTime time, SlUnit unit)
{
  sl_text_table_take (table, time == SL_TIME_NONE ? g_strdup ("–") : sl_time_format_exact (time, unit));
}

void
sl_text_append_chain_overview (GString *out, const SlResult *result, gboolean searched)
{
  const SlSnapshot *snapshot = result->snapshot;
  g_autoptr (SlTextTable) table = sl_text_table_new (searched ? "llrrrrl" : "llrrrl");

  sl_text_table_add (table, _ ("Chain"));
  sl_text_table_add (table, "");
  sl_text_table_add (table, _ ("Best case"));
  if (searched)
    sl_text_table_add (table, _ ("Longest seen"));
  sl_text_table_add (table, _ ("Bound"));
  sl_text_table_add (table, _ ("Limit"));
  sl_text_table_add (table, _ ("Verdict"));
  for (int c = 0; c < snapshot->n_chains; c++)
    for (int l = 0; l < SL_N_LATENCIES; l++)
      {
        const SlLatencyResult *latency = &result->chains[c].latencies[l];

        sl_text_table_add (table, l == 0 ? snapshot->chains[c].name : "");
        sl_text_table_add (table, latency_label (l));
        add_time (table, latency->best, snapshot->unit);
        if (searched)
          add_time (table, latency->observed, snapshot->unit);
        add_time (table, latency->bound, snapshot->unit);
        add_time (table, snapshot->chains[c].limits[l], snapshot->unit);
        sl_text_table_add (table, snapshot->chains[c].limits[l] == SL_TIME_NONE
                                      ? ""
                                      : sl_verdict_describe (sl_result_latency_verdict (result, c, l)));
      }
  sl_text_table_print (table, out, 0);
}

static void
append_steps (GString *out, const SlSnapshot *snapshot, const SlSnapshotChain *chain, const GArray *parts)
{
  g_autoptr (SlTextTable) table = sl_text_table_new ("rl");

  for (int i = 0; i < chain->n_steps; i++)
    {
      const SlSnapshotTask *task = &snapshot->tasks[chain->steps[i]];
      const SlStepPart *part = &g_array_index (parts, SlStepPart, i);
      const char *graph = snapshot->graphs[task->graph].name;

      if (part->wait > 0)
        {
          add_time (table, part->wait, snapshot->unit);
          sl_text_table_take (
              table, g_strdup_printf (_ ("Waiting for the next read by “%s” of “%s”"), task->name, graph));
        }
      add_time (table, part->response, snapshot->unit);
      sl_text_table_take (table, g_strdup_printf (task->let ? _ ("Logical execution time of “%s” of “%s”")
                                                            : _ ("Response of “%s” of “%s”"),
                                                  task->name, graph));
    }
  sl_text_table_print (table, out, 4);
}

void
sl_text_append_chain (GString *out, const SlResult *result, int c)
{
  const SlSnapshotChain *chain = &result->snapshot->chains[c];
  const SlChainResult *answer = &result->chains[c];

  sl_text_append_line (g_string_append_c (out, '\n'), 0, "%s", chain->name);
  sl_text_append_doubts (out, answer->refuted, answer->excused);
  for (int l = 0; l < SL_N_LATENCIES; l++)
    {
      const SlLatencyResult *latency = &answer->latencies[l];

      sl_text_append_line (out, 2, "%s", latency_label (l));
      if (latency->reason)
        sl_text_append_line (out, 4, _ ("No bound: %s"), latency->reason);
      if (latency->steps)
        append_steps (out, result->snapshot, chain, latency->steps);
    }
}
