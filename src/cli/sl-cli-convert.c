/* slackline-cli convert: a system as a task table or as a MAST model. */
#include <glib/gi18n.h>
#include <string.h>

#include "cli/sl-cli.h"
#include "formats/mast/sl-mast-write.h"
#include "formats/sl-xml.h"
#include "formats/table/sl-table-write.h"
#include "model/sl-error.h"
#include "model/sl-file.h"

static char *
convert (const SlSystem *system, const char *output, GError **error)
{
  g_autofree char *name = g_ascii_strdown (output, -1);

  if (g_str_has_suffix (name, ".csv"))
    return sl_csv_write (system, error);
  if (g_str_has_suffix (name, ".txt") || g_str_has_suffix (name, ".mast"))
    return sl_mast_write (system, error);
  g_set_error (error, SL_ERROR, SL_ERROR_INVALID,
               _ ("The name “%s” must end in .csv for a task table, or in .txt for a MAST model."), output);
  return NULL;
}

SlExit
sl_cli_convert (int argc, char **argv)
{
  g_autofree char *path = NULL, *output = NULL, *text = NULL;
  g_autoptr (SlSystem) system = NULL;
  g_autoptr (GError) error = NULL;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_ ("The task table or MAST model to write"),
      "OUT.csv|OUT.txt" },
    { NULL },
  };

  sl_cli_set_summary (_ ("Writes a system as a task table (CSV) or as a MAST model."));
  if (!sl_cli_parse (argc, argv, entries, &path, NULL, &error) ||
      (output == NULL && !sl_fail (&error, SL_ERROR_INVALID, _ ("Name the file to write with -o."))))
    return sl_cli_fail (error);
  system = sl_xml_load (path, &error);
  text = system ? convert (system, output, &error) : NULL;
  if (text == NULL || !sl_file_write (output, text, strlen (text), &error))
    return sl_cli_fail (error);
  return SL_EXIT_OK;
}
