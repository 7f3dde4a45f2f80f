#include "cli/sl-cli.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <locale.h>
#include <stdio.h>
#include <unistd.h>

#include "formats/sl-case.h"
#include "formats/sl-xml.h"
#include "model/sl-error.h"
#include "model/sl-problem.h"
#include "model/sl-text.h"

#define MAX_WARNINGS_SHOWN 20
#define MAX_ERRORS_SHOWN 100

static const char *command_summary;

void
sl_cli_set_summary (const char *summary)
{
  command_summary = summary;
}

void
sl_cli_note (const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);

  for (char **line = lines; *line && (**line || line[1]); line++)
    {
      g_autofree char *printable = sl_text_printable (*line);

      fprintf (stderr, "%s\n", printable);
    }
}

SlExit
sl_cli_fail (const GError *error)
{
  sl_cli_note (error->message);
  return SL_EXIT_BAD_INPUT;
}

/* Files and machine-readable output hold sentences too, which must be the same in every locale. */
static void
stop_translating (void)
{
  setlocale (LC_MESSAGES, "C");
  setlocale (LC_NUMERIC, "C");
}

static gboolean
parse_output (const char *format, SlOutput *output, GError **error)
{
  static const char *const names[] = { "text", "json", "csv" };

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    if (g_ascii_strcasecmp (format ? format : names[0], names[i]) == 0)
      {
        *output = (SlOutput) i;
        if (*output != SL_OUTPUT_TEXT)
          stop_translating ();
        return TRUE;
      }
  return sl_fail (error, SL_ERROR_INVALID, _ ("There is no format “%s”. Use text, json or csv."), format);
}

static gboolean
take_path (char **files, char **path, GError **error)
{
  guint count = files ? g_strv_length (files) : 0;

  if (count > (path ? 1 : 0))
    return sl_fail (error, SL_ERROR_INVALID, _ ("The argument “%s” is one too many. See “%s --help”."),
                    files[path ? 1 : 0], g_get_prgname ());
  if (path && count == 0)
    return sl_fail (error, SL_ERROR_INVALID, _ ("No file is given. See “%s --help”."), g_get_prgname ());
  if (path)
    *path = g_strdup (files[0]);
  return TRUE;
}

/* GLib converts arguments from the locale's encoding, which in the C locale of most CI machines would
 * refuse every name that is not ASCII. */
static void
assume_utf8 (void)
{
  if (g_str_equal (setlocale (LC_CTYPE, NULL), "C"))
    setlocale (LC_CTYPE, "C.UTF-8");
}

gboolean
sl_cli_parse (int argc, char **argv, const GOptionEntry *entries, char **path, SlOutput *output,
              GError **error)
{
  g_autoptr (GOptionContext) context = g_option_context_new (path ? _ ("FILE") : NULL);
  g_autoptr (GError) cause = NULL;
  g_autofree char *format = NULL;
  g_auto (GStrv) files = NULL;
  const GOptionEntry format_entries[] = {
    { "format", 'f', 0, G_OPTION_ARG_STRING, &format, N_ ("Print text (the default), json or csv"),
      N_ ("FORMAT") },
    { NULL },
  };
  const GOptionEntry file_entries[] = { { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &files },
                                        { NULL } };

  assume_utf8 ();
  g_option_context_set_summary (context, command_summary);
  if (entries)
    g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
  if (output)
    g_option_context_add_main_entries (context, format_entries, GETTEXT_PACKAGE);
  g_option_context_add_main_entries (context, file_entries, GETTEXT_PACKAGE);
  if (!g_option_context_parse (context, &argc, &argv, &cause))
    return sl_fail (error, SL_ERROR_INVALID, _ ("%s. See “%s --help”."), cause->message, g_get_prgname ());
  return take_path (files, path, error) && (!output || parse_output (format, output, error));
}

/* A line for each of the first problems that are fatal, or that are not. */
static char *
list_problems (const SlSystem *system, const char *path, const GPtrArray *problems, gboolean fatal)
{
  g_autofree char *name = g_filename_display_name (path);
  guint count = 0, limit = fatal ? MAX_ERRORS_SHOWN : MAX_WARNINGS_SHOWN;
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < problems->len; i++)
    {
      const SlProblem *problem = problems->pdata[i];

      if (problem->fatal == fatal && count++ < limit)
        g_string_append_printf (text, fatal ? "%s:%d: %s\n" : _ ("%s:%d: warning: %s\n"), name,
                                sl_system_get_item_line (system, problem->subject, problem->item),
                                problem->message);
    }
  if (count > limit)
    g_string_append_printf (
        text, ngettext ("%s: There is %u more problem.", "%s: There are %u more problems.", count - limit),
        name, count - limit);
  return g_string_free (text, FALSE);
}

SlSnapshot *
sl_cli_load_full (const char *path, SlSystem **system, GPtrArray **warnings, GError **error)
{
  g_autoptr (SlSystem) loaded = sl_xml_load (path, error);
  g_autoptr (GPtrArray) problems = NULL;
  g_autofree char *text = NULL;
  SlSnapshot *snapshot;

  if (!loaded)
    return NULL;
  problems = sl_system_check (loaded);
  snapshot = sl_snapshot_new (loaded, 0, NULL);
  text = list_problems (loaded, path, problems, snapshot == NULL);
  if (!snapshot)
    {
      sl_fail (error, SL_ERROR_INCOMPLETE, "%s", text);
      return NULL;
    }
  sl_cli_note (text);
  if (system)
    *system = g_steal_pointer (&loaded);
  if (warnings)
    *warnings = g_steal_pointer (&problems);
  return snapshot;
}

SlSnapshot *
sl_cli_load (const char *path, SlSystem **system, GError **error)
{
  return sl_cli_load_full (path, system, NULL, error);
}

const SlMethod *
sl_cli_find_method (const char *name, GError **error)
{
  int n_methods;
  const SlMethod *methods = sl_method_list (&n_methods);
  const SlMethod *method = sl_method_find (name ? name : methods[0].name);
  g_autoptr (GString) known = NULL;

  if (method)
    return method;
  known = g_string_new (NULL);
  for (int i = 0; i < n_methods; i++)
    g_string_append_printf (known, "%s%s", i > 0 ? ", " : "", methods[i].name);
  sl_fail (error, SL_ERROR_INVALID, _ ("There is no method “%s”. Use one of these: %s."), name, known->str);
  return NULL;
}

gboolean
sl_cli_print (const char *text, GError **error)
{
  int code;

  if (fputs (text, stdout) >= 0 && fflush (stdout) == 0)
    return TRUE;
  code = errno;
  g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (code), _ ("The output cannot be written: %s."),
               g_strerror (code));
  return FALSE;
}

void
sl_cli_show_progress (double fraction, gpointer data)
{
  static int shown = -1;
  int percent = (int) (100 * CLAMP (fraction, 0, 1));

  if (g_atomic_int_exchange (&shown, percent) == percent || !isatty (STDERR_FILENO))
    return;
  if (percent < 100)
    fprintf (stderr, "%3d %%\r", percent);
  else
    fputs ("     \r", stderr);
}

SlExit
sl_cli_conclude (const SlResult *result, const SlSystem *system, const char *case_path)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *saved = NULL;

  if (!sl_result_self_check_failed (result))
    return sl_result_verdict (result) == SL_VERDICT_MEETS ? SL_EXIT_OK : SL_EXIT_NOT_MET;

  sl_cli_note (
      _ ("SELF-CHECK FAILED: a real schedule or the checker contradicts a bound that should be safe.\n"
         "This is a fault in Slackline. Do not rely on any bound of this system."));
  if (!case_path)
    sl_cli_note (_ ("To report it, run “slackline-cli analyze --search --save-case FILE” on the system."));
  else if (sl_case_save (system, result, case_path, &error))
    {
      saved =
          g_strdup_printf (_ ("The system and the schedule are saved in “%s”. Please report it."), case_path);
      sl_cli_note (saved);
    }
  else
    sl_cli_fail (error);
  return SL_EXIT_SELF_CHECK;
}
