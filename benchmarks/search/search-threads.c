/* The search must be at least 1.7 times as fast on two threads as on one. It needs an idle machine. */
#include "analysis/generator/sl-generate.h"
#include "analysis/search/sl-search.h"

#define GOAL 1.7
#define REPEATS 3
/* The exit status by which Meson knows that it was skipped. */
#define SKIPPED 77

static double
time_search (const SlResult *bounds, int threads)
{
  gint64 start = g_get_monotonic_time ();

  sl_result_unref (sl_search (bounds, &(SlSearchOptions){ .threads = threads }, NULL));
  return (double) (g_get_monotonic_time () - start) / G_USEC_PER_SEC;
}

int
main (void)
{
  g_autoptr (SlSystem) system = sl_generate (&(SlGenerateOptions){ .seed = 1 }, NULL, NULL);
  g_autoptr (SlSnapshot) snapshot = sl_snapshot_new (system, 0, NULL);
  g_autoptr (SlResult) bounds = sl_analyze (snapshot, NULL, NULL, NULL);
  double one = G_MAXDOUBLE, two = G_MAXDOUBLE;

  if (g_get_num_processors () < 2)
    return SKIPPED;
  for (int i = 0; i < REPEATS; i++)
    {
      double alone = time_search (bounds, 1), shared = time_search (bounds, 2);

      one = MIN (one, alone);
      two = MIN (two, shared);
    }
  g_print ("%d tasks: %.2f s on one thread, %.2f s on two: %.2f times as fast (goal %.1f)\n",
           snapshot->n_tasks, one, two, one / two, GOAL);
  return one / two < GOAL;
}
