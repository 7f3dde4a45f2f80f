/* Sums, frequencies and bare numbers, as they are typed into a field. */
#include "model/sl-error.h"
#include "model/sl-time-entry.h"

static void
test_accepted (void)
{
  static const struct
  {
    const char *text;
    SlTimeEntry entry;
    SlTime time;
  } cases[] = {
    { "220+100", { SL_UNIT_US, SL_UNIT_US }, 320 },
    { " 2.5 ", { SL_UNIT_US, SL_UNIT_MS }, 2500 },
    { "2500 us", { SL_UNIT_US, SL_UNIT_MS }, 2500 },
    { "1 + 2 ms", { SL_UNIT_US, SL_UNIT_US }, 3000 },
    { "1 ms+200us", { SL_UNIT_US, SL_UNIT_S }, 1200 },
    { "1.5 ms + 1", { SL_UNIT_US, SL_UNIT_MS }, 2500 },
    { "10 − 2.5 - 1", { SL_UNIT_US, SL_UNIT_MS }, 6500 },
    { "1e-3+1e+0", { SL_UNIT_US, SL_UNIT_S }, 1001000 },
    { "3*40 us + 5", { SL_UNIT_US, SL_UNIT_US }, 125 },
    { "1.5 × 3", { SL_UNIT_US, SL_UNIT_MS }, 4500 },
    { "10 ms/4", { SL_UNIT_US, SL_UNIT_US }, 2500 },
    { "0.5+0.5", { SL_UNIT_MS, SL_UNIT_MS }, 1 },
    { "7+8", { SL_UNIT_TICKS, SL_UNIT_TICKS }, 15 },
    { "50 Hz", { SL_UNIT_MS, SL_UNIT_MS }, 20 },
    { "30 Hz", { SL_UNIT_US, SL_UNIT_MS }, 33333 },
    { "30hz", { SL_UNIT_US, SL_UNIT_MS, TRUE }, 33334 },
    { "0,5 Hz", { SL_UNIT_S, SL_UNIT_S }, 2 },
    { "2.5 kHz", { SL_UNIT_US, SL_UNIT_US }, 400 },
    { "3 MHz", { SL_UNIT_NS, SL_UNIT_US }, 333 },
    { "6000 rpm", { SL_UNIT_US, SL_UNIT_US }, 10000 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;
      SlTime time = -1;

      g_test_message ("%s", cases[i].text);
      sl_time_entry_parse (&cases[i].entry, cases[i].text, &time, NULL, &error);
      g_assert_no_error (error);
      g_assert_cmpint (time, ==, cases[i].time);
    }
}

static void
test_refused (void)
{
  static const char *const texts[] = {
    "",     "+",       "1+",     "1 - 2",      "-1+3",    "*2",       "2*",    "1 ms * 2 ms",
    "1/0",  "10/3",    "1+x",    "1,000+1",    "0 Hz",    "Hz",       "1 mHz", "1+1 Hz",
    "\xff", "9 ms Hz", "2/1 ms", "1e18 * 100", "1.5*1.5", "2000 MHz",
  };

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_autoptr (GError) error = NULL;
      SlTime time;

      g_test_message ("Case %u", i);
      g_assert_false (
          sl_time_entry_parse (&(SlTimeEntry){ SL_UNIT_US, SL_UNIT_US }, texts[i], &time, NULL, &error));
      g_assert_error (error, SL_ERROR, SL_ERROR_INVALID);
    }
}

static void
test_too_fine (void)
{
  static const struct
  {
    const char *text;
    SlUnit needed;
  } cases[] = { { "30 Hz", SL_UNIT_US }, { "3 kHz", SL_UNIT_NS },  { "1+0.5", SL_UNIT_US },
                { "1/8", SL_UNIT_US },   { "0.0005", SL_UNIT_NS }, { "500 ns + 500 ns", SL_UNIT_US } };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;
      SlUnit needed = SL_UNIT_S;
      SlTime time;

      sl_time_entry_parse (&(SlTimeEntry){ SL_UNIT_MS, SL_UNIT_MS }, cases[i].text, &time, &needed, &error);
      g_assert_error (error, SL_ERROR, SL_ERROR_TOO_FINE);
      g_assert_cmpint (needed, ==, cases[i].needed);
      g_assert_true (
          sl_time_entry_parse (&(SlTimeEntry){ needed, SL_UNIT_MS }, cases[i].text, &time, NULL, NULL));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/time-entry/accepted", test_accepted);
  g_test_add_func ("/time-entry/refused", test_refused);
  g_test_add_func ("/time-entry/too-fine", test_too_fine);
  return g_test_run ();
}
