#include "analysis/hpa/sl-hpa-prover.h"

void
sl_prover_put_number (const SlProver *prover, const char *before, gint64 number)
{
  char text[24];

  g_snprintf (text, sizeof text, "%" G_GINT64_FORMAT, number);
  g_string_append (g_string_append (prover->json, before), text);
}

void
sl_prover_put_time (const SlProver *prover, const char *before, SlTime time)
{
  SlTime units;

  if (time == SL_TIME_UNBOUNDED || time <= -G_MAXINT64 ||
      __builtin_mul_overflow (time, prover->member->solution->cluster->scale, &units))
    g_string_append (g_string_append (prover->json, before), "null");
  else
    sl_prover_put_number (prover, before, units);
}

int
sl_prover_graph (const SlProver *prover, int graph)
{
  return prover->member->graphs[prover->member->solution->cluster->graphs[graph].origin];
}

static void
put_transactions (const SlProver *prover)
{
  const GArray *graphs = prover->derivation.transactions;
  const char *before = ",\"transactions\":[[";

  for (guint i = 0; i < graphs->len; i++)
    {
      int g = g_array_index (graphs, int, i);

      if (g >= 0)
        sl_prover_put_number (prover, before, sl_prover_graph (prover, g));
      before = g >= 0 ? "," : "],[";
    }
  g_string_append (prover->json, graphs->len > 0 ? "]]" : "");
}

static void
put_cases (const SlProver *prover)
{
  const GArray *ranges = prover->derivation.ranges;
  guint i = 0;

  for (gint64 instance = 0; instance < prover->derivation.n_cases; instance++)
    {
      g_string_append (prover->json, instance == 0 ? ",\"cases\":[[" : "],[");
      for (guint first = i; i < ranges->len && g_array_index (ranges, SlDerivedRange, i).instance == instance;
           i++)
        {
          const SlDerivedRange *range = &g_array_index (ranges, SlDerivedRange, i);

          sl_prover_put_number (prover, i == first ? "[" : ",[", range->kind);
          sl_prover_put_time (prover, ",", range->after);
          for (int w = 0; w < range->n_windows; w++)
            {
              sl_prover_put_time (prover, ",", range->windows[w].end);
              sl_prover_put_time (prover, ",", range->windows[w].length);
            }
          if (range->closed_form != SL_TIME_UNBOUNDED)
            sl_prover_put_time (prover, ",", range->closed_form);
          g_string_append_c (prover->json, ']');
        }
    }
  g_string_append (prover->json, "]]");
}

static void
put_for_stretches (const SlProver *prover, int task)
{
  const SlBusyBound *busy = &sl_pass_proved (prover->pass, task)->busy;

  if (prover->derivation.timed)
    {
      if (prover->pass->premises.n_rivals > 0 && busy->timed->has_shares)
        g_string_append (prover->json, ",\"shares\":true");
      return;
    }
  sl_prover_put_time (prover, ",\"span\":", busy->span);
  if (busy->recent_shares)
    sl_prover_put_time (prover, ",\"recent\":", busy->recent_length);
  if (busy->split.rival < 0)
    return;
  sl_prover_put_number (prover, ",\"split\":[",
                        sl_prover_graph (prover, prover->pass->rivals[busy->split.rival]));
  sl_prover_put_time (prover, ",", busy->split.floor);
  g_string_append_c (prover->json, ']');
}

/* Puts the derivation in hand if it is needed, and empties it. Returns whether no further one is needed. */
static gboolean
put_window (SlProver *prover, int task, SlTime bound, gboolean for_stretches)
{
  SlDerivation *derivation = &prover->derivation;

  if (derivation->bound != SL_TIME_UNBOUNDED && (for_stretches || derivation->bound <= bound))
    {
      sl_prover_put_number (
          prover, prover->json->str[prover->json->len - 1] == '[' ? "{\"phases\":" : ",{\"phases\":",
          derivation->phases);
      g_string_append (prover->json, derivation->timed ? ",\"timed\":true" : "");
      g_string_append (prover->json, derivation->all_ties ? ",\"all_ties\":true" : "");
      if (derivation->longest != SL_TIME_UNBOUNDED)
        sl_prover_put_time (prover, ",\"longest\":", derivation->longest);
      if (derivation->repeats != SL_TIME_UNBOUNDED)
        sl_prover_put_time (prover, ",\"repeats\":", derivation->repeats);
      if (for_stretches)
        put_for_stretches (prover, task);
      put_transactions (prover);
      put_cases (prover);
      g_string_append_c (prover->json, '}');
    }
  g_array_set_size (derivation->ranges, 0);
  g_array_set_size (derivation->transactions, 0);
  return !for_stretches && derivation->bound <= bound;
}

void
sl_prover_put_windows (SlProver *prover, int task, gboolean to_start, SlTime bound, gboolean for_stretches)
{
  const SlPremises *premises = &prover->pass->premises;
  gboolean done, more = sl_premises_pe (premises, task)->timed;

  g_string_append (prover->json, to_start ? ",\"start_windows\":[" : ",\"windows\":[");
  sl_busy_window_derive (premises, task, to_start, &prover->derivation);
  done = put_window (prover, task, bound, for_stretches);
  for (int all_ties = FALSE; all_ties <= TRUE && more && !done; all_ties++)
    {
      more = sl_timed_window_derive (premises, task, to_start, all_ties, &prover->derivation);
      done = put_window (prover, task, bound, for_stretches);
    }
  g_string_append_c (prover->json, ']');
}
