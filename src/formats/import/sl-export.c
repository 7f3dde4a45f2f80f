#include "formats/import/sl-export.h"

#include <glib/gi18n-lib.h>

#include "model/sl-error.h"

gboolean
sl_export_check (const SlSystem *system, SlFeatures covered, const char *format, GError **error)
{
  SlFeatures missing = sl_system_features (system) & ~covered;
  g_autofree char *names = missing ? sl_features_describe (missing) : NULL;

  return missing == 0 ||
         sl_fail (error, SL_ERROR_INVALID, _ ("%s cannot hold what this system uses: %s."), format, names);
}
