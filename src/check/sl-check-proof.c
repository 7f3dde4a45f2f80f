#include "check/sl-check.h"

gboolean
sl_check_proof (SlCheck *check, JsonNode *proof)
{
  return sl_check_fail (check, "this version knows no lemma yet");
}
