#include "analysis/hpa/sl-hpa.h"

gboolean
sl_hpa_append_proof (GString *json, const SlResult *result, GCancellable *cancellable)
{
  g_string_append (json, "null");
  return TRUE;
}
