/* Times the engine in process, for run.py.
 *
 *   sl-engine analyze FILE...   from reading the files to the results
 *   sl-engine edit FILE         an analysis from scratch, and one after an edit
 *   sl-engine search FILE       the search on one core, and on two
 *
 * It prints one JSON object. Each time is the least of several runs, in seconds. */
#include <math.h>
#include <string.h>
#include <time.h>

#include "analysis/search/sl-search.h"
#include "formats/sl-xml.h"

#define RUNS 7
#define EDITS 20

static double
read_clock (clockid_t clock)
{
  struct timespec time;

  clock_gettime (clock, &time);
  return (double) time.tv_sec + (double) time.tv_nsec / 1e9;
}

static SlSystem *
load (const char *path)
{
  g_autoptr (GError) error = NULL;
  SlSystem *system = sl_xml_load (path, &error);

  if (!system)
    g_error ("%s", error->message);
  return system;
}

static SlResult *
analyze (const SlSystem *system, const SlResult *previous)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, &error);

  if (!snapshot)
    g_error ("%s", error->message);
  return sl_analyze (snapshot, NULL, &(SlAnalysisOptions){ .previous = previous }, NULL);
}

/* getrusage() would include the peak of the process that started this one. */
static double
peak_megabytes (void)
{
  g_autofree char *status = NULL;
  const char *peak =
      g_file_get_contents ("/proc/self/status", &status, NULL, NULL) ? strstr (status, "VmHWM:") : NULL;

  return peak ? g_ascii_strtod (peak + strlen ("VmHWM:"), NULL) / 1024 : NAN;
}

static void
time_files (char **paths)
{
  double least = INFINITY, least_wall = INFINITY;
  int unbounded = 0;

  for (int run = 0; run < RUNS; run++)
    {
      double began = read_clock (CLOCK_PROCESS_CPUTIME_ID), began_wall = read_clock (CLOCK_MONOTONIC);

      unbounded = 0;
      for (char **path = paths; *path; path++)
        {
          g_autoptr (SlSystem) system = load (*path);
          g_autoptr (SlResult) result = analyze (system, NULL);

          for (int g = 0; g < result->snapshot->n_graphs; g++)
            unbounded += result->graphs[g].wcrt == SL_TIME_UNBOUNDED;
        }
      least = MIN (least, read_clock (CLOCK_PROCESS_CPUTIME_ID) - began);
      least_wall = MIN (least_wall, read_clock (CLOCK_MONOTONIC) - began_wall);
    }
  g_print ("{\"seconds\": %g, \"wall\": %g, \"megabytes\": %g, \"unbounded\": %d}\n", least, least_wall,
           peak_megabytes (), unbounded);
}

/* Both times include the snapshot. They are means over edits spread through the system. */
static void
time_edits (const char *path)
{
  g_autoptr (SlSystem) system = load (path);
  g_autoptr (SlResult) previous = analyze (system, NULL);
  double scratch = 0, edited = 0;
  gboolean identical = TRUE;

  for (guint edit = 0; edit < EDITS; edit++)
    {
      SlGraph *graph = g_ptr_array_index (system->graphs, edit * system->graphs->len / EDITS);
      g_autoptr (SlResult) whole = NULL;
      SlResult *part;
      double began;

      ((SlTask *) g_ptr_array_index (graph->tasks, 0))->wcet++;
      began = read_clock (CLOCK_PROCESS_CPUTIME_ID);
      whole = analyze (system, NULL);
      scratch += read_clock (CLOCK_PROCESS_CPUTIME_ID) - began;
      began = read_clock (CLOCK_PROCESS_CPUTIME_ID);
      part = analyze (system, previous);
      edited += read_clock (CLOCK_PROCESS_CPUTIME_ID) - began;

      identical &= memcmp (whole->tasks, part->tasks, whole->snapshot->n_tasks * sizeof (SlTaskResult)) == 0;
      sl_result_unref (previous);
      previous = part;
    }
  g_print ("{\"scratch\": %g, \"edited\": %g, \"identical\": %s}\n", scratch / EDITS, edited / EDITS,
           identical ? "true" : "false");
}

static double
time_search (const SlResult *bounds, int threads)
{
  double least = INFINITY;

  for (int run = 0; run < 3; run++)
    {
      double began = read_clock (CLOCK_MONOTONIC);

      sl_result_unref (sl_search (bounds, &(SlSearchOptions){ .threads = threads }, NULL));
      least = MIN (least, read_clock (CLOCK_MONOTONIC) - began);
    }
  return least;
}

static void
time_searches (const char *path)
{
  g_autoptr (SlSystem) system = load (path);
  g_autoptr (SlResult) bounds = analyze (system, NULL);

  g_print ("{\"one\": %g, \"two\": %g}\n", time_search (bounds, 1), time_search (bounds, 2));
}

int
main (int argc, char **argv)
{
  if (argc >= 3 && g_str_equal (argv[1], "analyze"))
    time_files (argv + 2);
  else if (argc == 3 && g_str_equal (argv[1], "edit"))
    time_edits (argv[2]);
  else if (argc == 3 && g_str_equal (argv[1], "search"))
    time_searches (argv[2]);
  else
    {
      g_printerr ("usage: sl-engine analyze FILE... | edit FILE | search FILE\n"); /* untranslated */
      return 2;
    }
  return 0;
}
