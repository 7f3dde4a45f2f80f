#include "sl-checking.h"

#include <string.h>

#include "analysis/hpa/sl-hpa.h"
#include "formats/sl-certificate.h"
#include "formats/sl-xml.h"

SlCheck *
sl_checking_run (const SlSystem *system, const char *certificate)
{
  g_autofree char *xml = sl_xml_write (system);
  g_autoptr (JsonParser) parser = json_parser_new_immutable ();
  SlCheck *check = sl_check_new ();

  if (sl_check_read (check, xml, strlen (xml)) && sl_check_derive (check) && certificate &&
      sl_check_that (check, json_parser_load_from_data (parser, certificate, -1, NULL), "it is not JSON"))
    sl_check_certificate (check, json_parser_get_root (parser));
  return check;
}

static gboolean
agrees (SlWide proved, SlTime bound)
{
  return bound == SL_TIME_UNBOUNDED || proved == bound;
}

char *
sl_checking_find_fault (const SlSystem *system, const SlResult *shown)
{
  g_autoptr (SlResult) result = sl_hpa_make_checkable (shown, NULL);
  g_autofree char *certificate = sl_certificate_write (result, shown, NULL);
  g_autoptr (SlCheck) check = sl_checking_run (system, certificate);

  for (int t = 0; t < check->n_tasks && !check->fault; t++)
    sl_check_that (check, agrees (check->times[t].finish.latest, result->tasks[t].finish.latest),
                   "it proves another bound for “%s”", check->tasks[t].name);
  for (int c = 0; c < check->n_chains && !check->fault; c++)
    for (int l = 0; l < SL_N_LATENCIES; l++)
      sl_check_that (check, agrees (check->latencies[c][l], result->chains[c].latencies[l].bound),
                     "it proves another bound for “%s”", check->chains[c].name);
  return check->fault ? g_strconcat ("the certificate: ", check->fault, NULL) : NULL;
}
