/* The command line, and what it prints. It speaks only English, so that there is less to trust. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "check/sl-check.h"
#include "sl-config.h"

enum
{
  EXIT_HOLDS,
  EXIT_DOES_NOT_HOLD,
  EXIT_BAD_INPUT
};

/* What is known of one graph, or of one figure of a chain. */
typedef struct
{
  SlWide bound, seen;
  gboolean proved, missed;
  JsonNode *refined; /* a tighter bound that the certificate mentions and does not prove, or NULL */
} Finding;

static Finding
find_for_graph (const SlCheck *check, JsonNode *claim, int g)
{
  const SlCheckGraph *graph = &check->graphs[g];
  Finding finding = { sl_check_wcrt (check, g), -1, TRUE, FALSE, sl_check_find (claim, "refined") };

  for (int t = graph->first_task; t < graph->first_task + graph->n_tasks; t++)
    {
      SlWide deadline = MIN (graph->deadline, check->tasks[t].deadline);

      finding.seen = MAX (finding.seen, check->seen_finishes[t]);
      finding.proved &= check->times[t].finish.latest <= deadline;
      finding.missed |= check->seen_finishes[t] > deadline;
    }
  return finding;
}

static Finding
find_for_latency (const SlCheck *check, JsonNode *claim, int c, int l)
{
  SlWide bound = check->latencies[c][l], seen = check->seen_latencies[c][l],
         limit = check->chains[c].limits[l];

  return (Finding){ bound, seen, bound <= limit, seen > limit,
                    sl_check_find (sl_check_find (claim, l ? "age" : "reaction"), "refined") };
}

static const char *
verdict_of (gboolean proved, gboolean missed)
{
  return missed ? "misses" : proved ? "meets" : "unproven";
}

static void
add_finding (JsonObject *object, const char *key, const Finding *finding)
{
  if (finding->bound > G_MAXINT64)
    json_object_set_null_member (object, key);
  else
    json_object_set_int_member (object, key, (gint64) finding->bound);
  if (finding->seen >= 0)
    json_object_set_int_member (object, "observed", (gint64) MIN (finding->seen, G_MAXINT64));
  if (finding->refined)
    json_object_set_member (object, "not_covered", json_node_copy (finding->refined));
}

static JsonObject *
add_entry (JsonArray *list, const char *name, const char *verdict)
{
  JsonObject *entry = json_object_new ();

  json_object_set_string_member (entry, "name", name);
  json_object_set_string_member (entry, "verdict", verdict);
  json_array_add_object_element (list, entry);
  return entry;
}

static JsonNode *
list_findings (SlCheck *check, JsonNode *certificate)
{
  JsonObject *root = json_object_new ();
  JsonArray *graphs = json_array_new (), *chains = json_array_new ();
  JsonNode *node = json_node_new (JSON_NODE_OBJECT);

  for (int g = 0; g < check->n_graphs; g++)
    {
      Finding finding =
          find_for_graph (check, sl_check_item (check, sl_check_find (certificate, "graphs"), g), g);

      add_finding (add_entry (graphs, check->graphs[g].name, verdict_of (finding.proved, finding.missed)),
                   "wcrt", &finding);
    }
  for (int c = 0; c < check->n_chains; c++)
    {
      JsonNode *claim = sl_check_item (check, sl_check_find (certificate, "chains"), c);
      Finding findings[] = { find_for_latency (check, claim, c, 0), find_for_latency (check, claim, c, 1) };
      gboolean has_limit = MIN (check->chains[c].limits[0], check->chains[c].limits[1]) < SL_NEVER;
      JsonObject *entry = add_entry (chains, check->chains[c].name,
                                     has_limit ? verdict_of (findings[0].proved && findings[1].proved,
                                                             findings[0].missed || findings[1].missed)
                                               : NULL);

      for (int l = 0; l < 2; l++)
        {
          JsonObject *figure = json_object_new ();

          add_finding (figure, "bound", &findings[l]);
          json_object_set_object_member (entry, l ? "age" : "reaction", figure);
        }
    }
  json_object_set_string_member (root, "unit", check->unit);
  json_object_set_boolean_member (root, "lossy", check->lossy);
  json_object_set_boolean_member (root, "overstated", check->overstated);
  json_object_set_array_member (root, "graphs", graphs);
  json_object_set_array_member (root, "chains", chains);
  json_node_take_object (node, root);
  return node;
}

static void
print_figure (SlCheck *check, JsonNode *figure, const char *key, const char *label)
{
  static const char *const extras[][2] = { { "observed", "replayed" },
                                           { "not_covered", "refined and not covered" } };

  if (sl_check_find (figure, key))
    printf ("; %s at most %lld %s", label, (long long) sl_check_get (check, figure, key), check->unit);
  else
    printf ("; no bound on the %s", label);
  for (gsize i = 0; i < G_N_ELEMENTS (extras); i++)
    if (sl_check_find (figure, extras[i][0]))
      printf (" (%s: %lld)", extras[i][1], (long long) sl_check_get (check, figure, extras[i][0]));
}

static void
print_text (SlCheck *check, JsonNode *findings)
{
  for (int i = 0; i < check->n_graphs + check->n_chains; i++)
    {
      gboolean is_graph = i < check->n_graphs;
      JsonNode *entry = sl_check_item (check, sl_check_find (findings, is_graph ? "graphs" : "chains"),
                                       is_graph ? i : i - check->n_graphs);
      JsonNode *verdict = sl_check_find (entry, "verdict");

      printf ("%s: %s", sl_check_text (check, sl_check_find (entry, "name")),
              verdict ? sl_check_text (check, verdict) : "no limit");
      if (is_graph)
        print_figure (check, entry, "wcrt", "response");
      for (int l = 0; !is_graph && l < 2; l++)
        print_figure (check, sl_check_find (entry, l ? "age" : "reaction"), "bound", l ? "age" : "reaction");
      printf ("\n");
    }
  printf ("The certificate holds.\n%s%s",
          check->lossy ? "The file says that an import left out something that affects timing.\n" : "",
          check->overstated
              ? "The file says that an import overstated something, so a miss may not be real.\n"
              : "");
}

static int
refuse (int status, const char *place, const char *separator, const char *message)
{
  fprintf (stderr, "%s%s%s\n", place, separator, message);
  return status;
}

static int
run (const char *path, const char *certificate_path, gboolean json)
{
  g_autoptr (SlCheck) check = sl_check_new ();
  g_autoptr (JsonParser) parser = json_parser_new_immutable ();
  g_autoptr (GError) error = NULL;
  g_autoptr (JsonNode) findings = NULL;
  g_autofree char *xml = NULL, *text = NULL;
  gsize length;

  if (!g_file_get_contents (path, &xml, &length, &error))
    return refuse (EXIT_BAD_INPUT, path, ":1: ", error->message);
  if (!sl_check_read (check, xml, length))
    return refuse (EXIT_BAD_INPUT, path, ":", check->fault);
  if (!sl_check_derive (check))
    return refuse (EXIT_BAD_INPUT, path, ":1: ", check->fault);
  if (!json_parser_load_from_file (parser, certificate_path, &error))
    return refuse (EXIT_BAD_INPUT, certificate_path, ":1: ", error->message);
  if (!sl_check_find (json_parser_get_root (parser), "graphs"))
    return refuse (EXIT_BAD_INPUT, certificate_path,
                   ":1: ", "this is no certificate; write one with `slackline-cli analyze --certificate`");
  if (!sl_check_certificate (check, json_parser_get_root (parser)))
    return refuse (EXIT_DOES_NOT_HOLD, certificate_path, ": the certificate does not hold: ", check->fault);
  findings = list_findings (check, json_parser_get_root (parser));
  if (json)
    printf ("%s\n", text = json_to_string (findings, FALSE));
  else
    print_text (check, findings);
  /* Freeing the certificate would take a tenth of the time. */
  exit (fflush (stdout) == 0
            ? EXIT_HOLDS
            : refuse (EXIT_BAD_INPUT, "slackline-check", ": ", "the output could not be written"));
}

int
main (int argc, char **argv)
{
  g_autoptr (GOptionContext) context = g_option_context_new ("FILE CERTIFICATE");
  g_autoptr (GError) error = NULL;
  g_autofree char *format = NULL;
  gboolean version = FALSE;
  const GOptionEntry entries[] = {
    { "format", 0, 0, G_OPTION_ARG_FILENAME, &format, "text (the default) or json", "FORMAT" },
    { "version", 0, 0, G_OPTION_ARG_NONE, &version, "Print the version" },
    { NULL },
  };

  g_option_context_set_summary (context,
                                "Checks a certificate of Slackline's bounds, and replays its scenarios.\n"
                                "Exits with 0 if it holds, 1 if it does not, and 2 for bad input.");
  g_option_context_add_main_entries (context, entries, NULL);
  if (!g_option_context_parse (context, &argc, &argv, &error))
    return refuse (EXIT_BAD_INPUT, "slackline-check", ": ", error->message);
  if (version)
    return printf ("slackline-check %s\n", SL_VERSION) < 0 ? EXIT_BAD_INPUT : EXIT_HOLDS;
  if (argc != 3 || (format && strcmp (format, "text") != 0 && strcmp (format, "json") != 0))
    return refuse (EXIT_BAD_INPUT, "Usage", ": ", "slackline-check FILE CERTIFICATE [--format text|json]");
  return run (argv[1], argv[2], g_strcmp0 (format, "json") == 0);
}
