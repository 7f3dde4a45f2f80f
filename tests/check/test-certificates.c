/* Every true certificate proves just the bounds of hpa, and no forged one proves what a schedule refutes. */
#include "analysis/hpa/sl-hpa.h"
#include "analysis/refine/sl-refine.h"
#include <string.h>

#include "analysis/search/sl-search.h"
#include "formats/sl-certificate.h"
#include "sl-checking.h"
#include "sl-sketch.h"
#include "sl-test.h"

static SlSystem *
random_system (guint64 seed, SlSketchSize size)
{
  SlSketch sketch =
      seed % 2 ? sl_sketch_random (seed, size) : sl_sketch_random_with (seed, size, SL_SKETCH_ALL_FEATURES);

  return sl_sketch_to_system (&sketch, seed, NULL);
}

static void
check_holds (const SlSystem *system, const char *name)
{
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
  g_autofree char *fault = sl_checking_find_fault (system, result);

  if (fault)
    g_error ("%s: %s", name, fault);
}

static void
test_random_systems (void)
{
  for (guint64 seed = 1; seed <= 600; seed++)
    {
      g_autoptr (SlSystem) system = random_system (seed, SL_SKETCH_ANY);
      g_autofree char *name = g_strdup_printf ("seed %d", (int) seed);

      check_holds (system, name);
    }
}

static void
test_folder (gconstpointer folder)
{
  g_autofree char *path = sl_test_path (folder);
  g_autoptr (GDir) dir = g_dir_open (path, 0, NULL);
  int n = 0;

  for (const char *name; (name = g_dir_read_name (dir));)
    if (g_str_has_suffix (name, ".xml"))
      {
        g_autofree char *file = g_build_filename (folder, name, NULL);
        g_autoptr (SlSystem) system = sl_test_load (file);

        check_holds (system, name);
        n++;
      }
  g_assert_cmpint (n, >, 5);
}

/* Changes a few of the numbers, mostly downwards. The claimed bounds go, so that only the proof is judged. */
static char *
forge (const char *certificate, GRand *dice)
{
  g_autoptr (GString) text = g_string_new (certificate);
  gsize start;

  g_string_replace (text, "\"wcrt\"", "\"was\"", 0);
  g_string_replace (text, "\"bound\"", "\"was\"", 0);
  start = strstr (text->str, "\"chains\"") - text->str;
  for (int left = g_rand_int_range (dice, 1, 4); left > 0; left--)
    {
      const char *digit =
          strpbrk (text->str + g_rand_int_range (dice, (int) start, (int) text->len), "0123456789");
      gsize at = digit ? (gsize) (digit - text->str) : 0, length;
      gint64 value;
      char number[24];

      while (at > 0 && g_ascii_isdigit (text->str[at - 1]))
        at--;
      length = strspn (text->str + at, "0123456789");
      value = g_ascii_strtoll (text->str + at, NULL, 10);
      value = (gint64[]){ value - 1, value - 1, value / 2, 0, value / 2 * 2 + (value < G_MAXINT64 - 2) * 2,
                          G_MAXINT64 }[g_rand_int_range (dice, 0, 6)];
      g_snprintf (number, sizeof number, "%" G_GINT64_FORMAT, MAX (value, 0));
      if (digit)
        g_string_insert (g_string_erase (text, (gssize) at, (gssize) length), (gssize) at, number);
    }
  return g_string_free (g_steal_pointer (&text), FALSE);
}

/* Returns whether it was refused. */
static gboolean
check_sound (const SlSystem *system, const SlResult *searched, const char *certificate)
{
  g_autoptr (SlCheck) check = sl_checking_run (system, certificate);

  for (int t = 0; t < check->n_tasks && !check->fault; t++)
    g_assert_true (check->times[t].finish.latest >= searched->tasks[t].observed);
  for (int c = 0; c < check->n_chains && !check->fault; c++)
    for (int l = 0; l < SL_N_LATENCIES; l++)
      g_assert_true (check->latencies[c][l] >= searched->chains[c].latencies[l].observed);
  return check->fault != NULL;
}

static SlResult *
search (const SlSystem *system)
{
  g_autoptr (SlResult) bounds = sl_test_analyze (system, NULL);

  return sl_search (bounds, &(SlSearchOptions){ .steps = 100, .threads = 1 }, NULL);
}

static void
test_forgeries (void)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);
  int refused = 0, refused_heavier = 0, count = g_test_thorough () ? 20000 : 60;

  for (int seed = 1; seed <= count; seed++)
    {
      g_autoptr (SlSystem) system = random_system (seed, SL_SKETCH_TINY);
      g_autoptr (SlResult) bounds = sl_test_analyze (system, NULL), searched = search (system),
                           heavier = NULL;
      g_autoptr (SlSnapshot) valid = NULL;
      g_autofree char *certificate = sl_certificate_write (bounds, bounds, NULL);

      for (int i = 0; i < 30; i++)
        {
          g_autofree char *forged = forge (certificate, dice);

          refused += check_sound (system, searched, forged);
        }
      sl_system_get_task (system, bounds->snapshot->tasks[seed % bounds->snapshot->n_tasks].id)->wcet += 2;
      valid = sl_snapshot_new (system, 0, NULL);
      heavier = valid ? search (system) : NULL;
      refused_heavier += heavier && check_sound (system, heavier, certificate);
    }
  g_assert_cmpint (refused, >, count * 10);
  g_assert_cmpint (refused_heavier, >, count / 2);
}

static guint
count_uncovered (const SlCertification *certification, const SlResult *shown)
{
  g_autoptr (GArray) uncovered = sl_certification_list_uncovered (certification, shown);

  return uncovered->len;
}

static void
test_running_it (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/formats/format-2.xml");
  g_autoptr (SlResult) result = sl_test_analyze (system, NULL), doubted = NULL;
  g_autoptr (SlCertification) holds = sl_certify (system, result, NULL), fails = NULL, absent = NULL;
  g_autofree char *checker = g_strdup (g_getenv ("SLACKLINE_CHECK"));

  g_assert_cmpint (holds->state, ==, SL_CERTIFICATION_HOLDS);
  g_assert_cmpuint (count_uncovered (holds, result), ==, 0);
  result->graphs[1].wcrt--;
  g_assert_cmpuint (count_uncovered (holds, result), ==, 1);
  result->chains[0].latencies[0].bound--;
  g_assert_cmpuint (count_uncovered (holds, result), ==, 2);

  sl_test_task (system, "Assist/Control")->wcet *= 2;
  fails = sl_certify (system, result, NULL);
  doubted = sl_certification_apply (fails, result);
  g_assert_cmpint (fails->state, ==, SL_CERTIFICATION_FAILS);
  g_assert_true (sl_result_self_check_failed (doubted));
  g_assert_cmpint (sl_result_verdict (doubted), ==, SL_VERDICT_UNPROVEN);

  g_setenv ("SLACKLINE_CHECK", "/nonexistent", TRUE);
  absent = sl_certify (system, result, NULL);
  g_setenv ("SLACKLINE_CHECK", checker, TRUE);
  g_assert_cmpint (absent->state, ==, SL_CERTIFICATION_NOT_RUN);
}

static void
test_lowered_by_another_method (void)
{
  guint n_lowered = 0;

  for (guint64 seed = 1; n_lowered == 0; seed++)
    {
      g_autoptr (SlSystem) system = random_system (seed, SL_SKETCH_ANY);
      g_autoptr (SlResult) result = sl_test_analyze (system, NULL);
      g_autoptr (SlResult) checkable = sl_hpa_make_checkable (result, NULL);
      g_autoptr (SlCertification) certification = NULL;

      g_assert_cmpuint (seed, <, 5000);
      for (int g = 0; g < result->snapshot->n_graphs; g++)
        n_lowered += result->graphs[g].wcrt < checkable->graphs[g].wcrt;
      if (n_lowered == 0)
        continue;
      certification = sl_certify (system, result, NULL);
      g_assert_cmpint (certification->state, ==, SL_CERTIFICATION_HOLDS);
      g_assert_cmpuint (count_uncovered (certification, result), >=, n_lowered);
    }
}

static void
test_refined (void)
{
  g_autoptr (SlSystem) system = sl_test_load ("tests/cases/aim-lags.xml");
  g_autoptr (SlResult) bounds = sl_test_analyze (system, NULL), refined = sl_refine (bounds, NULL, NULL);
  g_autoptr (SlCertification) certification = sl_certify (system, refined, NULL);

  g_assert_cmpint (certification->state, ==, SL_CERTIFICATION_HOLDS);
  g_assert_cmpint (certification->proved->graphs[0].wcrt, ==, bounds->graphs[0].wcrt);
  g_assert_cmpuint (count_uncovered (certification, refined), ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/certificates/cases", "tests/cases", test_folder);
  g_test_add_data_func ("/certificates/examples", "data/examples", test_folder);
  g_test_add_func ("/certificates/random-systems", test_random_systems);
  g_test_add_func ("/certificates/forgeries", test_forgeries);
  g_test_add_func ("/certificates/running-it", test_running_it);
  g_test_add_func ("/certificates/lowered-by-another-method", test_lowered_by_another_method);
  g_test_add_func ("/certificates/refined", test_refined);
  return g_test_run ();
}
