/* A whole certificate: the proof, the chains, and the scenarios, each held against what it claims. */
#include <string.h>

#include "check/sl-check.h"

static const char *const latency_keys[] = { "reaction", "age" };

SlWide
sl_check_wcrt (const SlCheck *check, int g)
{
  SlWide wcrt = 0;

  for (int i = 0; i < check->graphs[g].n_tasks; i++)
    wcrt = MAX (wcrt, check->times[check->graphs[g].first_task + i].finish.latest);
  return wcrt;
}

static SlWide
seen_response (const SlCheck *check, int g)
{
  SlWide seen = -1;

  for (int i = 0; i < check->graphs[g].n_tasks; i++)
    seen = MAX (seen, check->seen_finishes[check->graphs[g].first_task + i]);
  return seen;
}

static gboolean
replay (SlCheck *check, JsonNode *claim)
{
  return !check->fault && sl_check_find (claim, "scenario") && sl_check_replay (check, claim);
}

/* A claimed bound may be no lower than the proved one, and a claimed response no longer than the replayed
 * one. */
static void
check_graph (SlCheck *check, JsonNode *claim, int g, gboolean has_proof)
{
  const char *name = check->graphs[g].name;

  if (has_proof && sl_check_find (claim, "wcrt"))
    sl_check_that (check, sl_check_get (check, claim, "wcrt") >= sl_check_wcrt (check, g),
                   "the bound of “%s” is not proved", name);
  if (replay (check, claim))
    sl_check_that (check, sl_check_get (check, claim, "observed") <= seen_response (check, g),
                   "the scenario of “%s” does not reach the response that it claims", name);
}

static void
check_latency (SlCheck *check, JsonNode *claim, int c, int l, gboolean has_proof)
{
  const char *name = check->chains[c].name;

  if (has_proof && sl_check_find (claim, "bound"))
    sl_check_that (check, sl_check_get (check, claim, "bound") >= check->latencies[c][l],
                   "the %s of “%s” is not proved", latency_keys[l], name);
  if (replay (check, claim))
    sl_check_that (check, sl_check_get (check, claim, "observed") <= check->seen_latencies[c][l],
                   "the scenario of “%s” does not reach the %s that it claims", name, latency_keys[l]);
}

/* If the lemmas are right, this cannot fail. */
static void
check_consistency (SlCheck *check)
{
  for (int t = 0; t < check->n_tasks; t++)
    sl_check_that (check, check->seen_finishes[t] <= check->times[t].finish.latest,
                   "a scenario exceeds the bound of “%s”", check->tasks[t].name);
  for (int c = 0; c < check->n_chains; c++)
    for (int l = 0; l < 2; l++)
      sl_check_that (check, check->seen_latencies[c][l] <= check->latencies[c][l],
                     "a scenario exceeds a bound of “%s”", check->chains[c].name);
}

gboolean
sl_check_certificate (SlCheck *check, JsonNode *certificate)
{
  JsonNode *proof = sl_check_find (certificate, "proof");
  JsonNode *graphs = sl_check_member (check, certificate, "graphs"),
           *chains = sl_check_find (certificate, "chains");

  sl_check_that (
      check, strcmp (sl_check_text (check, sl_check_member (check, certificate, "unit")), check->unit) == 0,
      "the certificate counts in another unit");
  sl_check_that (check,
                 sl_check_length (check, graphs) == check->n_graphs &&
                     sl_check_length (check, chains) == check->n_chains,
                 "the certificate is for other graphs or chains");
  if (proof && !check->fault && sl_check_proof (check, proof))
    sl_check_chains (check, chains);
  for (int g = 0; g < check->n_graphs && !check->fault; g++)
    check_graph (check, sl_check_item (check, graphs, g), g, proof != NULL);
  for (int c = 0; c < check->n_chains && !check->fault; c++)
    for (int l = 0; l < 2; l++)
      check_latency (check, sl_check_find (sl_check_item (check, chains, c), latency_keys[l]), c, l,
                     proof != NULL);
  check_consistency (check);
  return !check->fault;
}
