/* slackline-cli import: another tool's model as a laid-out system. */
#include <glib/gi18n.h>
#include <string.h>

#include "analysis/baseline/sl-baseline.h"
#include "cli/sl-cli.h"
#include "drawing/diagram/sl-layout.h"
#include "formats/import/sl-import.h"
#include "formats/import/sl-merge.h"
#include "formats/import/sl-origin.h"
#include "formats/sl-xml.h"
#include "model/sl-error.h"
#include "model/sl-file.h"

static gboolean
check_output (const char *path, const char *output, GError **error)
{
  if (output == NULL)
    return sl_fail (error, SL_ERROR_INVALID, _ ("Name the file to write with -o."));
  if (sl_file_is_same (path, output))
    return sl_fail (error, SL_ERROR_INVALID, _ ("“%s” is the file to import. Write to another."), output);
  return TRUE;
}

static gboolean
parse_rate (const char *text, gint64 *rate, GError **error)
{
  if (text == NULL || sl_import_parse_bitrate (text, rate))
    return TRUE;
  return sl_fail (error, SL_ERROR_INVALID, _ ("“%s” is not a bit rate, such as 500000 or 500k."), text);
}

static gboolean
parse_unit (const char *text, SlImportOptions *options, GError **error)
{
  options->has_unit = text != NULL;
  if (text == NULL || sl_unit_from_string (text, &options->unit))
    return TRUE;
  return sl_fail (error, SL_ERROR_INVALID, _ ("The unit “%s” is none of ns, us, ms, s and ticks."), text);
}

static gboolean
parse_mark (const char *text, SlImportOptions *options, GError **error)
{
  if (text == NULL)
    return TRUE;
  options->decimal_mark = *text;
  if (strcmp (text, ".") == 0 || strcmp (text, ",") == 0)
    return TRUE;
  return sl_fail (error, SL_ERROR_INVALID, _ ("The decimal mark “%s” is neither “.” nor “,”."), text);
}

static gboolean
parse_columns (const char *text, GArray *columns, SlImportOptions *options, GError **error)
{
  g_auto (GStrv) names = g_strsplit (text ? text : "", ",", -1);

  for (char **name = names; *name; name++)
    {
      SlColumn column = sl_column_from_header (*name);

      if (column == SL_COLUMN_IGNORED && **name && strcmp (*name, "-") != 0)
        return sl_fail (error, SL_ERROR_INVALID,
                        _ ("“%s” is no known column. Write “-” for one that is not used."), *name);
      g_array_append_val (columns, column);
    }
  options->columns = columns->len ? &g_array_index (columns, SlColumn, 0) : NULL;
  options->n_columns = columns->len;
  return TRUE;
}

static void
print_each (const char *format, const GPtrArray *texts)
{
  for (guint i = 0; i < texts->len; i++)
    {
      g_autofree char *line = g_strdup_printf (format, texts->pdata[i]);

      sl_cli_note (line);
    }
}

/* The importers' messages serve the window too, so only here do they learn the names of options. */
static SlExit
refuse (const GError *error, const SlImportReport *report)
{
  const char *hint = NULL;

  sl_cli_fail (error);
  if (g_error_matches (error, SL_ERROR, SL_ERROR_LOSSY))
    hint =
        report->n_unknown_rates > 0
            ? _ ("Nothing was written. Pass --min-gap TIME for what has no known rate, or --lossy to import "
                 "without what is listed; bounds may then be too low.")
            : _ ("Nothing was written. Pass --lossy to import without what is listed; bounds may then be too "
                 "low.");
  else if (g_error_matches (error, SL_ERROR, SL_ERROR_NEEDS_INPUT))
    hint = report->format == SL_FORMAT_DBC
               ? _ ("Pass it with --bitrate, such as --bitrate 500000.")
               : _ ("For a table, there are --columns, --sheet, --unit, --decimal-mark and --bitrate.");
  if (hint)
    sl_cli_note (hint);
  return SL_EXIT_BAD_INPUT;
}

static void
print_report (const SlImportReport *report, const SlImportOptions *options)
{
  print_each (_ ("note: %s"), report->notes);
  print_each (_ ("warning: %s"), report->warnings);
  if (report->looks_inverted && !options->smaller_is_higher)
    sl_cli_note (_ ("If a smaller number is a higher priority, pass --smaller-is-higher."));
  if (report->has_fd && !report->data_bitrate && !options->data_bitrate)
    sl_cli_note (_ ("If the bus switches its rate for CAN FD, pass --data-bitrate."));
  print_each (_ ("left out: %s"), report->omissions);
}

static void
print_changes (const GPtrArray *changes)
{
  for (guint i = 0; i < changes->len; i++)
    {
      const SlChange *change = changes->pdata[i];

      if (change->before || change->after)
        g_print ("%s: %s: %s → %s\n", change->subject, change->property,
                 change->before ? change->before : "–", change->after ? change->after : "–");
      else
        g_print ("%s: %s\n", change->subject, change->property);
    }
  if (changes->len == 0)
    g_print ("%s\n", _ ("Nothing has changed."));
}

static SlExit
merge (const SlSystem *imported, const char *source, const char *into, const char *output)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSystem) system = sl_xml_load (into, &error);
  g_autoptr (SlMergeReport) report = system ? sl_merge (system, imported, source, &error) : NULL;

  if (!report)
    {
      if (system)
        g_prefix_error (&error, "%s:1: ", into);
      sl_cli_fail (error);
      if (g_error_matches (error, SL_ERROR, SL_ERROR_NEEDS_INPUT))
        sl_cli_note (_ ("Give the other name with --source."));
      return SL_EXIT_BAD_INPUT;
    }
  sl_layout_complete (system, NULL);
  if (!sl_xml_save (system, output, &error))
    return sl_cli_fail (error);
  print_changes (report->changes);
  print_each (_ ("warning: %s"), report->remarks);
  return SL_EXIT_OK;
}

SlExit
sl_cli_import (int argc, char **argv)
{
  g_autofree char *path = NULL, *output = NULL, *bitrate = NULL, *data_bitrate = NULL;
  g_autofree char *unit = NULL, *min_gap = NULL, *mark = NULL, *column_names = NULL;
  g_autofree char *sheet = NULL, *bus_errors = NULL, *into = NULL, *source = NULL;
  g_autoptr (GArray) columns = g_array_new (FALSE, FALSE, sizeof (SlColumn));
  g_autoptr (SlImportReport) report = sl_import_report_new ();
  g_autoptr (SlSystem) system = NULL;
  g_autoptr (GError) error = NULL;
  SlImportOptions options = { 0 };
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_ ("The system to write"), N_ ("OUT") },
    { "into", 0, 0, G_OPTION_ARG_FILENAME, &into,
      N_ ("Add to this system, or update what it has from the same source"), N_ ("SYSTEM") },
    { "source", 0, 0, G_OPTION_ARG_STRING, &source, N_ ("With --into, the name of an earlier version’s file"),
      N_ ("NAME") },
    { "bitrate", 0, 0, G_OPTION_ARG_STRING, &bitrate, N_ ("The bit rate of the CAN bus, in bit/s"), "N" },
    { "data-bitrate", 0, 0, G_OPTION_ARG_STRING, &data_bitrate, N_ ("The bit rate of CAN FD’s data phase"),
      "N" },
    { "bus-errors", 0, 0, G_OPTION_ARG_STRING, &bus_errors,
      N_ ("How often a CAN bus may have an error, such as 10/s or 100ms"), N_ ("RATE") },
    { "min-gap", 0, 0, G_OPTION_ARG_STRING, &min_gap, N_ ("The least gap for what has no known rate"),
      N_ ("TIME") },
    { "smaller-is-higher", 0, 0, G_OPTION_ARG_NONE, &options.smaller_is_higher,
      N_ ("In a table or an Amalthea model, a smaller number is a higher priority"), NULL },
    { "unit", 0, 0, G_OPTION_ARG_STRING, &unit, N_ ("The unit of times that have none"), "ns|us|ms|s|ticks" },
    { "decimal-mark", 0, 0, G_OPTION_ARG_STRING, &mark, N_ ("The decimal mark of a table"), ".|," },
    { "columns", 0, 0, G_OPTION_ARG_STRING, &column_names,
      N_ ("What a table’s columns hold, such as task,-,wcet,period"), N_ ("LIST") },
    { "sheet", 0, 0, G_OPTION_ARG_STRING, &sheet, N_ ("The sheet of a workbook to read"), N_ ("NAME") },
    { "lossy", 0, 0, G_OPTION_ARG_NONE, &options.lossy, N_ ("Leave out what the model cannot hold"), NULL },
    { NULL },
  };

  sl_cli_set_summary (
      _ ("Imports a task table (CSV, Markdown, XLSX, ODS), an Amalthea model, a MAST model, a CAN database "
         "(DBC) or an open_HPA model."));
  if (!sl_cli_parse (argc, argv, entries, &path, NULL, &error) ||
      !check_output (path, output ? output : into, &error) ||
      !parse_rate (bitrate, &options.bitrate, &error) ||
      !parse_rate (data_bitrate, &options.data_bitrate, &error) || !parse_unit (unit, &options, &error) ||
      !parse_mark (mark, &options, &error) || !parse_columns (column_names, columns, &options, &error))
    return sl_cli_fail (error);

  if (source && !into)
    {
      sl_fail (&error, SL_ERROR_INVALID, _ ("--source has a meaning only with --into."));
      return sl_cli_fail (error);
    }
  options.min_gap = min_gap;
  options.bus_errors = bus_errors;
  options.sheet = sheet;
  system = sl_import_load (path, &options, report, &error);
  if (system == NULL)
    return refuse (error, report);
  print_report (report, &options);
  if (into && !source)
    source = sl_origin_source_of_path (path);
  if (into)
    return merge (system, source, into, output ? output : into);
  sl_layout_complete (system, NULL);
  return sl_xml_save (system, output, &error) ? SL_EXIT_OK : sl_cli_fail (error);
}
