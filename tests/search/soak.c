/* Checks a method against the simulator on random systems, and prints any that refutes it, shrunk.
 * System N is the same in every run, so `--seed N --count 1` repeats a failure. */
#include <string.h>
#include <time.h>

#include "analysis/hpa/sl-hpa.h"
#include "analysis/refine/sl-refine.h"
#include "formats/sl-xml.h"
#include "sl-adversary.h"
#include "sl-checking.h"
#include "sl-sketch.h"

/* Shrinking must find the fault again in each smaller system. */
#define SHRINK_EFFORT 25
#define EXACT_BYTES (4 << 20)

typedef struct
{
  const SlMethod *method;
  double effort;
  guint64 seed;
  SlFeatures features;
  gint64 refine; /* steps, or 0 */
  gboolean certificates;
} Trial;

/* Nine tenths of hpa's time go to one system in twenty. The same rules with less effort are as safe, and
 * reach the fallbacks more often. */
static void
run_hpa_quickly (SlResult *result, const SlAnalysisOptions *options, GCancellable *cancellable)
{
  static SlHpaLimits limits;

  limits = sl_hpa_default_limits;
  limits.rules.timed_effort = 4000;
  limits.effort.cluster_effort = 150000;
  sl_hpa_run_with_limits (result, options, &limits, cancellable);
}

static SlAttack
try_sketch (const Trial *trial, const SlSketch *sketch, guint64 shuffle)
{
  static const SlTime scales[] = { 1, 2, 4, 4, 4, 16, 16 };
  g_autoptr (SlSystem) system = sl_sketch_to_system (sketch, shuffle, NULL);
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (SlResult) bounds =
      sl_analyze (snapshot, trial->method, &(SlAnalysisOptions){ .max_bytes = EXACT_BYTES }, NULL);
  SlTime scale = trial->method->run == sl_exact_run ? 1 : scales[trial->seed % G_N_ELEMENTS (scales)];
  g_autoptr (SlResult) refined =
      trial->refine > 0 ? sl_refine (bounds, &(SlRefineOptions){ trial->refine, 1 }, NULL) : NULL;
  SlAttack attack = sl_adversary_attack (refined ? refined : bounds, scale, trial->effort, trial->seed);

  if (!attack.fault && trial->certificates && g_str_equal (trial->method->name, "hpa"))
    attack.fault = sl_checking_find_fault (system, bounds);
  return attack;
}

typedef struct
{
  Trial trial;
  guint64 shuffle;
  char *fault;
} Failure;

static gboolean
still_fails (const SlSketch *smaller, gpointer data)
{
  Failure *failure = data;
  char *fault = try_sketch (&failure->trial, smaller, failure->shuffle).fault;

  if (!fault)
    return FALSE;
  g_free (failure->fault);
  failure->fault = fault;
  return TRUE;
}

static void
report (Failure *failure, SlSketch sketch)
{
  guint64 shuffle = failure->shuffle;
  g_autoptr (SlSystem) system = NULL;
  g_autofree char *xml = NULL;

  failure->trial.effort = MAX (failure->trial.effort, SHRINK_EFFORT);
  failure->shuffle = 0;
  if (shuffle && !still_fails (&sketch, failure))
    failure->shuffle = shuffle;
  sl_sketch_shrink (&sketch, still_fails, failure);
  system = sl_sketch_to_system (&sketch, failure->shuffle, NULL);
  xml = sl_xml_write (system);
  g_print ("%s<!-- UNSAFE: %s, seed %" G_GUINT64_FORMAT "\n%s-->\n", xml, failure->trial.method->name,
           failure->trial.seed, failure->fault);
}

static int
soak (Trial trial, gint64 count, SlSketchSize size, int max_faults)
{
  gint64 n_systems = 0, n_tasks = 0, n_bounded = 0, n_reached = 0, n_latencies = 0;
  double sum_ratios = 0, sum_latency_ratios = 0;
  int n_faults = 0;

  for (; n_systems < count && (max_faults == 0 || n_faults < max_faults); n_systems++, trial.seed++)
    {
      SlSketch sketch = trial.features ? sl_sketch_random_with (trial.seed, size, trial.features)
                                       : sl_sketch_random (trial.seed, size);
      Failure failure = { trial, trial.seed % 3 == 0 ? trial.seed : 0 };
      SlAttack attack = try_sketch (&trial, &sketch, failure.shuffle);

      n_tasks += sketch.n_tasks;
      n_latencies += attack.n_latencies;
      sum_latency_ratios += attack.sum_latency_ratios;
      n_bounded += attack.n_bounded;
      n_reached += attack.n_reached;
      sum_ratios += attack.sum_ratios;
      n_faults += attack.fault != NULL;
      failure.fault = attack.fault;
      if (failure.fault && max_faults > 0)
        report (&failure, sketch);
      else if (failure.fault)
        g_print ("seed %" G_GUINT64_FORMAT ": %.*s\n", trial.seed, (int) strcspn (attack.fault, "\n"),
                 attack.fault);
      g_free (failure.fault);
    }
  g_printerr ("%s: %d unsafe of %" G_GINT64_FORMAT " systems; %.1f %% of the tasks bounded, %.1f %% of those "
              "bounds reached, bound/seen %.4f; %.2f ms of CPU a system\n",
              trial.method->name, n_faults, n_systems, 100.0 * (double) n_bounded / (double) n_tasks,
              100.0 * (double) n_reached / (double) MAX (n_bounded, 1),
              sum_ratios / (double) MAX (n_bounded, 1),
              1000.0 * (double) clock () / CLOCKS_PER_SEC / (double) n_systems);
  if (n_latencies > 0)
    g_printerr ("%" G_GINT64_FORMAT " latencies of chains, bound/seen %.4f\n", n_latencies,
                sum_latency_ratios / (double) n_latencies);
  return n_faults > 0;
}

/* The words of --features, in the order of SlFeature. */
static const char *const feature_names[SL_N_FEATURES] = {
  "switch", "interrupt", "no-preemption", "cooperative", "ceiling", "inheritance", "spin",  "blocking",
  "clock",  "delay",     "slots",         "edf",         "let",     "max-gap",     "chain", "paced",
};

static gboolean
parse_features (const char *text, SlFeatures *features)
{
  g_auto (GStrv) words = g_strsplit (text ? text : "", ",", -1);

  for (char **word = words; *word; word++)
    {
      SlFeatures named = g_str_equal (*word, "all") ? SL_SKETCH_ALL_FEATURES : 0;

      for (int i = 0; i < SL_N_FEATURES; i++)
        named |= g_strcmp0 (*word, feature_names[i]) == 0 ? 1U << i : 0;
      if (!named)
        return FALSE;
      *features |= named;
    }
  return TRUE;
}

int
main (int argc, char **argv)
{
  g_autofree char *method = NULL;
  g_autofree char *names = NULL;
  gint64 seed = 1, count = 10000, refine = 0;
  double effort = 1;
  int max_faults = 1;
  gboolean tiny = FALSE, quick = FALSE, certificates = TRUE;
  const GOptionEntry entries[] = {
    { "method", 0, 0, G_OPTION_ARG_STRING, &method, "The method to check (hpa)", "NAME" },
    { "seed", 0, 0, G_OPTION_ARG_INT64, &seed, "The number of the first system (1)", "N" },
    { "count", 0, 0, G_OPTION_ARG_INT64, &count, "How many systems (10000)", "N" },
    { "effort", 0, 0, G_OPTION_ARG_DOUBLE, &effort, "How hard to search each (1)", "X" },
    { "faults", 0, 0, G_OPTION_ARG_INT, &max_faults, "Stop after so many (1); 0 only lists them", "N" },
    { "features", 0, 0, G_OPTION_ARG_STRING, &names, "Mix in these of format 2, like spin,edf,chain, or all",
      "LIST" },
    { "quick", 0, 0, G_OPTION_ARG_NONE, &quick, "Give hpa little effort for each system", NULL },
    { "refine", 0, 0, G_OPTION_ARG_INT64, &refine, "Refine the bounds first, with so many steps", "N" },
    { "no-certificates", 0, G_OPTION_FLAG_REVERSE, G_OPTION_ARG_NONE, &certificates,
      "Do not also check the certificates of hpa", NULL },
    { "tiny", 0, 0, G_OPTION_ARG_NONE, &tiny, "Only systems that suit the exact method", NULL },
    { NULL },
  };
  g_autoptr (GOptionContext) context = g_option_context_new ("- try to refute a method's bounds");
  g_autoptr (GError) error = NULL;
  SlMethod quick_hpa = *sl_method_find ("hpa");
  Trial trial;

  g_option_context_add_main_entries (context, entries, NULL);
  if (!g_option_context_parse (context, &argc, &argv, &error))
    {
      g_printerr ("%s\n", error->message);
      return 2;
    }
  trial = (Trial){ sl_method_find (method ? method : "hpa"), effort, (guint64) seed, .refine = refine,
                   .certificates = certificates };
  if (argc > 1 || !trial.method || count < 1 || !(effort > 0 && effort <= 1e9) || max_faults < 0 ||
      !parse_features (names, &trial.features))
    {
      g_printerr (
          "Give a known method and features, a count and an effort above 0, and no file. See --help.\n");
      return 2;
    }
  quick_hpa.run = run_hpa_quickly;
  if (quick && trial.method->run == sl_hpa_run)
    trial.method = &quick_hpa;
  return soak (trial, count, tiny ? SL_SKETCH_TINY : SL_SKETCH_ANY, max_faults);
}
