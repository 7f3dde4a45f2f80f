#include "formats/sl-certificate.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "analysis/chains/sl-chains.h"
#include "analysis/hpa/sl-hpa.h"
#include "formats/sl-results.h"
#include "formats/sl-xml.h"

#define CHECKER "slackline-check"

static void
write_time (GString *json, const char *key, SlTime time)
{
  g_string_append_printf (json, "\"%s\": ", key);
  sl_json_append_time (json, time);
}

static void
write_figure (GString *json, const char *key, SlTime proved, SlTime shown)
{
  write_time (json, key, proved);
  if (shown < proved)
    write_time (g_string_append (json, ", "), "refined", shown);
}

static void
write_miss (GString *json, const SlSnapshot *snapshot, SlTime observed, const SlScenario *scenario)
{
  write_time (g_string_append (json, ", "), "observed", observed);
  sl_json_append_scenario (g_string_append (json, ", "), snapshot, scenario);
}

static void
write_graph (GString *json, const SlResult *proved, const SlResult *shown, int g)
{
  const SlGraphResult *seen = &shown->graphs[g];

  sl_json_append_string (g_string_append (json, g > 0 ? ",\n  {\"name\": " : "\n  {\"name\": "),
                         proved->snapshot->graphs[g].name);
  write_figure (g_string_append (json, ", "), "wcrt", proved->graphs[g].wcrt,
                shown->method->safe ? seen->wcrt : SL_TIME_UNBOUNDED);
  if (seen->verdict == SL_VERDICT_MISSES && seen->scenario)
    write_miss (json, shown->snapshot, seen->observed, seen->scenario);
  g_string_append_c (json, '}');
}

static void
write_chain (GString *json, const SlResult *proved, const SlResult *shown, int c, SlTime run_time)
{
  sl_json_append_string (g_string_append (json, c > 0 ? ",\n  {\"name\": " : "\n  {\"name\": "),
                         proved->snapshot->chains[c].name);
  write_time (g_string_append (json, ", "), "run_time", run_time);
  for (int l = 0; l < SL_N_LATENCIES; l++)
    {
      const SlLatencyResult *seen = &shown->chains[c].latencies[l];

      g_string_append_printf (json, ", \"%s\": {", sl_latency_to_string (l));
      write_figure (json, "bound", proved->chains[c].latencies[l].bound,
                    shown->method->safe ? seen->bound : SL_TIME_UNBOUNDED);
      if (seen->scenario && sl_result_latency_verdict (shown, c, l) == SL_VERDICT_MISSES)
        write_miss (json, shown->snapshot, seen->observed, seen->scenario);
      g_string_append_c (json, '}');
    }
  g_string_append_c (json, '}');
}

static char *
write_certificate (const SlResult *proved, const SlResult *shown, GCancellable *cancellable)
{
  const SlSnapshot *snapshot = proved->snapshot;
  g_autoptr (GString) json = g_string_new (NULL);
  g_autofree SlTime *run_times = sl_chains_list_run_times (proved);

  g_string_append_printf (json, "{\"certificate\": 1, \"unit\": \"%s\",\n \"graphs\": [",
                          sl_unit_to_string (snapshot->unit));
  for (int g = 0; g < snapshot->n_graphs; g++)
    write_graph (json, proved, shown, g);
  g_string_append (json, "],\n \"chains\": [");
  for (int c = 0; c < snapshot->n_chains; c++)
    write_chain (json, proved, shown, c, run_times[c]);
  g_string_append (json, "],\n \"proof\": ");
  if (!sl_hpa_append_proof (json, proved, cancellable))
    return NULL;
  g_string_append (json, "}\n");
  return g_string_free (g_steal_pointer (&json), FALSE);
}

char *
sl_certificate_write (const SlResult *proved, const SlResult *shown, GCancellable *cancellable)
{
  g_autoptr (SlResult) checkable = sl_hpa_make_checkable (proved, cancellable);

  return checkable ? write_certificate (checkable, shown, cancellable) : NULL;
}

/* It is installed beside the program that runs. In a build folder, the window is one folder away. */
static char *
find_checker (void)
{
  static const char *const places[] = { CHECKER, "../cli/" CHECKER };
  g_autofree char *self = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = self ? g_path_get_dirname (self) : NULL;

  if (g_getenv ("SLACKLINE_CHECK"))
    return g_strdup (g_getenv ("SLACKLINE_CHECK"));
  for (gsize i = 0; folder && i < G_N_ELEMENTS (places); i++)
    {
      g_autofree char *path = g_build_filename (folder, places[i], NULL);

      if (g_file_test (path, G_FILE_TEST_IS_EXECUTABLE))
        return g_steal_pointer (&path);
    }
  return g_strdup (CHECKER);
}

/* Status 2 says that it could not judge. Any other end but 0, a crash too, leaves the bounds in doubt. */
static gboolean
run_checker (SlCertification *self, const char *folder, GCancellable *cancellable, GError **error)
{
  g_autofree char *checker = find_checker ();
  g_autoptr (GSubprocessLauncher) launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_autoptr (GSubprocess) process = NULL;
  int status;

  g_subprocess_launcher_set_cwd (launcher, folder);
  process = g_subprocess_launcher_spawn (launcher, error, checker, "system.xml", "certificate.json", NULL);
  if (!process)
    return FALSE;
  if (!g_subprocess_communicate_utf8 (process, NULL, cancellable, NULL, &self->message, error))
    {
      g_subprocess_force_exit (process);
      return FALSE;
    }
  status = g_subprocess_get_if_exited (process) ? g_subprocess_get_exit_status (process) : 1;
  self->state = status == 0   ? SL_CERTIFICATION_HOLDS
                : status == 2 ? SL_CERTIFICATION_NOT_RUN
                              : SL_CERTIFICATION_FAILS;
  g_strstrip (self->message);
  return TRUE;
}

static gboolean
check (SlCertification *self, const SlSystem *system, GCancellable *cancellable, GError **error)
{
  g_autofree char *folder = g_dir_make_tmp ("slackline-XXXXXX", error), *xml = sl_xml_write (system);
  g_autofree char *system_path = folder ? g_build_filename (folder, "system.xml", NULL) : NULL;
  g_autofree char *certificate_path = folder ? g_build_filename (folder, "certificate.json", NULL) : NULL;
  gboolean ran;

  if (!folder)
    return FALSE;
  ran = g_file_set_contents_full (system_path, xml, -1, G_FILE_SET_CONTENTS_NONE, 0600, error) &&
        g_file_set_contents_full (certificate_path, self->certificate, -1, G_FILE_SET_CONTENTS_NONE, 0600,
                                  error) &&
        run_checker (self, folder, cancellable, error);
  g_unlink (system_path);
  g_unlink (certificate_path);
  g_rmdir (folder);
  return ran;
}

SlCertification *
sl_certify (const SlSystem *system, const SlResult *shown, GCancellable *cancellable)
{
  g_autoptr (SlCertification) self = sl_certification_new ();
  g_autoptr (GError) error = NULL;

  self->state = SL_CERTIFICATION_NOT_RUN;
  self->proved = sl_analyze (
      shown->snapshot, NULL,
      &(SlAnalysisOptions){ .previous = shown, .bounds_only = TRUE, .checkable = TRUE }, cancellable);
  self->certificate = self->proved ? sl_certificate_write (self->proved, shown, cancellable) : NULL;
  if (self->certificate && !check (self, system, cancellable, &error))
    {
      g_free (self->message);
      self->message = g_strdup_printf (_ ("The checker could not be run: %s"), error->message);
    }
  return g_cancellable_is_cancelled (cancellable) ? NULL : g_steal_pointer (&self);
}
