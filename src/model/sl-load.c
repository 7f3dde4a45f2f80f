#include "model/sl-load.h"

#include <glib/gi18n.h>
#include <math.h>

/* The margin is for the error of adding floating-point numbers. */
static double
to_tenths (double load)
{
  return fabs (ceil (load * 1000 - 1e-7));
}

double
sl_load_to_percent (double load)
{
  return to_tenths (load) / 10;
}

char *
sl_load_format (double load)
{
  double tenths = to_tenths (load);

  if (tenths > 99990)
    return g_strdup (_ ("> 9999 %"));
  if (fmod (tenths, 10) == 0 || tenths > 10000)
    return g_strdup_printf (_ ("%d %%"), (int) ceil (tenths / 10));
  /* Translators: a percentage with one decimal. Times have a point in every language. */
  return g_strdup_printf (_ ("%d.%d %%"), (int) tenths / 10, (int) tenths % 10);
}

char *
sl_load_describe (const char *pe_name, double load)
{
  return g_strdup_printf (_ ("%s is loaded to %g %%"), pe_name, sl_load_to_percent (load));
}
