/* Replays the fuzzers' seeds, whole and cut short, and all that they have found. */
#include "sl-fuzz.h"
#include "sl-test.h"

#define CUT_STEP 23

static void
replay (const char *folder, const char *target, gboolean are_samples)
{
  g_autofree char *relative = g_build_filename ("tests", "import", folder, target, NULL);
  g_autofree char *path = sl_test_path (relative);
  g_autoptr (GDir) directory = g_dir_open (path, 0, NULL);

  g_assert_true (directory != NULL || !are_samples);
  for (const char *name; directory && (name = g_dir_read_name (directory));)
    {
      g_autofree char *file = g_build_filename (path, name, NULL);
      g_autofree char *data = NULL;
      gsize length;

      g_test_message ("%s", name);
      g_assert_true (g_file_get_contents (file, &data, &length, NULL));
      g_assert_true (sl_fuzz_run (target, data, length) || !are_samples);
      for (gsize cut = 1; are_samples && cut < length; cut += CUT_STEP)
        sl_fuzz_run (target, data, cut);
    }
}

static void
test_target (gconstpointer target)
{
  replay ("samples", target, TRUE);
  replay ("findings", target, FALSE);
}

int
main (int argc, char **argv)
{
  static const char *const targets[] = { "xml", "table",    "xlsx",     "ods",  "mast",
                                         "dbc", "open-hpa", "amalthea", "time", "certificate" };

  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (targets); i++)
    {
      g_autofree char *name = g_strconcat ("/fuzz/", targets[i], NULL);

      g_test_add_data_func (name, targets[i], test_target);
    }
  return g_test_run ();
}
