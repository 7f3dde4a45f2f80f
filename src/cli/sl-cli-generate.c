#include <glib/gi18n.h>

#include "analysis/generator/sl-generate.h"
#include "cli/sl-cli.h"
#include "formats/sl-xml.h"
#include "model/sl-error.h"

/* The library reads 0 as its default, which someone who types 0 does not mean. */
static gboolean
parse_count (const char *option, const char *text, int *count, GError **error)
{
  gint64 value = 0;

  if (text && !g_ascii_string_to_signed (text, 10, 1, SL_MAX_TASKS, &value, NULL))
    {
      g_set_error (error, SL_ERROR, SL_ERROR_INVALID, _ ("%s takes a whole number from 1 to %d, not “%s”"),
                   option, SL_MAX_TASKS, text);
      return FALSE;
    }
  *count = (int) value;
  return TRUE;
}

static gboolean
parse_ratio (const char *text, double *ratio, GError **error)
{
  char *end = NULL;

  if (!text)
    return TRUE;
  *ratio = g_ascii_strtod (text, &end);
  if (*end == '\0' && *ratio >= 1 && *ratio <= SL_GENERATE_MAX_RATIO)
    return TRUE;
  g_set_error (error, SL_ERROR, SL_ERROR_INVALID, _ ("--wcet-ratio takes a number from 1 to %d, not “%s”"),
               SL_GENERATE_MAX_RATIO, text);
  return FALSE;
}

static gboolean
write_system (const SlSystem *system, const char *path, GError **error)
{
  g_autofree char *text = NULL;

  if (path)
    return sl_xml_save (system, path, error);
  text = sl_xml_write (system);
  return sl_cli_print (text, error);
}

SlExit
sl_cli_generate (int argc, char **argv)
{
  SlGenerateOptions options = { 0 };
  gint64 seed = 0;
  g_autofree char *graphs = NULL;
  g_autofree char *tasks = NULL;
  g_autofree char *pes = NULL;
  g_autofree char *ratio = NULL;
  g_autofree char *path = NULL;
  const GOptionEntry entries[] = {
    { "seed", 0, 0, G_OPTION_ARG_INT64, &seed, N_ ("The same seed gives the same system"), "N" },
    { "graphs", 0, 0, G_OPTION_ARG_STRING, &graphs, N_ ("The number of graphs (default: 3 to 5)"), "N" },
    { "tasks", 0, 0, G_OPTION_ARG_STRING, &tasks, N_ ("The number of tasks in all (default: 30 to 50)"),
      "N" },
    { "pes", 0, 0, G_OPTION_ARG_STRING, &pes, N_ ("The number of PEs (default: 3 to 5)"), "N" },
    { "chains", 0, 0, G_OPTION_ARG_NONE, &options.chains, N_ ("Make graphs without forks and joins"), NULL },
    { "jitter", 0, 0, G_OPTION_ARG_NONE, &options.jitter, N_ ("Give half of the graphs a jitter"), NULL },
    { "non-preemptive", 0, 0, G_OPTION_ARG_INT, &options.non_preemptive,
      N_ ("The chance that a PE is non-preemptive (default: 0)"), N_ ("PERCENT") },
    { "wcet-ratio", 0, 0, G_OPTION_ARG_STRING, &ratio,
      N_ ("The greatest ratio of WCET to BCET (default: 1.5)"), "X" },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &path, N_ ("The file to write (default: standard output)"),
      N_ ("FILE") },
    G_OPTION_ENTRY_NULL,
  };
  g_autoptr (SlSystem) system = NULL;
  g_autoptr (GError) error = NULL;

  if (!sl_cli_parse (argc, argv, entries, NULL, NULL, &error) ||
      !parse_count ("--graphs", graphs, &options.graphs, &error) ||
      !parse_count ("--tasks", tasks, &options.tasks, &error) ||
      !parse_count ("--pes", pes, &options.pes, &error) || !parse_ratio (ratio, &options.wcet_ratio, &error))
    return sl_cli_fail (error);
  options.seed = (guint64) seed;
  system = sl_generate (&options, NULL, &error);
  if (!system || !write_system (system, path, &error))
    return sl_cli_fail (error);
  return SL_EXIT_OK;
}
