#include "formats/sl-xml-values.h"

#include <glib/gi18n.h>

#include "model/sl-limits.h"
#include "model/sl-text.h"

#define MAX_PLAIN_DIGITS 18

/* Nearly every number of a file is a few digits and nothing else. */
static gboolean
parse_plain (const char *text, gint64 *value)
{
  gint64 number = 0;
  int n = 0;

  for (; n < MAX_PLAIN_DIGITS && text[n] >= '0' && text[n] <= '9'; n++)
    number = number * 10 + (text[n] - '0');
  if (n == 0 || text[n] != '\0')
    return FALSE;
  *value = number;
  return TRUE;
}

gboolean
sl_xml_read_choice (SlXmlParser *parser, const char *attribute, const SlChoice *choices, int *value)
{
  const char *text = sl_xml_get (parser, attribute);
  g_autofree char *word = NULL;
  g_autoptr (GString) known = NULL;

  if (!text)
    return TRUE;
  word = g_strstrip (g_strdup (text));
  for (int i = 0; choices[i].word; i++)
    if (g_ascii_strcasecmp (word, choices[i].word) == 0)
      {
        *value = i;
        return TRUE;
      }
  known = g_string_new (choices[0].word);
  for (int i = 1; choices[i].word; i++)
    g_string_append_printf (known, ", %s", choices[i].word);
  return sl_xml_fail (parser, _ ("“%s” cannot be “%s”. Use one of these: %s."), attribute, text, known->str);
}

gboolean
sl_xml_read_integer (SlXmlParser *parser, const char *attribute, gint64 min, gint64 max, gint64 *value)
{
  const char *text = sl_xml_get (parser, attribute);
  g_autofree char *word = NULL;
  gboolean hex;

  if (!text || (parse_plain (text, value) && *value >= min && *value <= max))
    return TRUE;
  word = g_strstrip (g_strdup (text));
  hex = g_ascii_strncasecmp (word, "0x", 2) == 0 && g_ascii_isxdigit (word[2]);
  return g_ascii_string_to_signed (word + (hex ? 2 : 0), hex ? 16 : 10, min, max, value, NULL) ||
         sl_xml_fail (parser, _ ("“%s” cannot be “%s”. Use a whole number from %lld to %lld."), attribute,
                      text, (long long) min, (long long) max);
}

gboolean
sl_xml_read_number (SlXmlParser *parser, const char *attribute, double min, double *value)
{
  const char *text = sl_xml_get (parser, attribute);
  g_autofree char *word = NULL;
  char *end;

  if (!text)
    return TRUE;
  word = g_strdelimit (g_strstrip (g_strdup (text)), ",", '.');
  *value = g_ascii_strtod (word, &end);
  return (end > word && *end == '\0' && *value >= min && *value <= SL_MAX_COORDINATE) ||
         sl_xml_fail (parser, _ ("“%s” cannot be “%s”. Use a number from %.0f to %.0f."), attribute, text,
                      min, SL_MAX_COORDINATE);
}

gboolean
sl_xml_read_position (SlXmlParser *parser, SlPosition *position)
{
  position->placed = sl_xml_get (parser, "x") || sl_xml_get (parser, "y");
  return !position->placed || (sl_xml_require (parser, "x") && sl_xml_require (parser, "y") &&
                               sl_xml_read_number (parser, "x", -SL_MAX_COORDINATE, &position->x) &&
                               sl_xml_read_number (parser, "y", -SL_MAX_COORDINATE, &position->y));
}

static gboolean
parse_time (SlXmlParser *parser, const char *attribute, const char *text, SlUnit unit, SlTime *time)
{
  g_autoptr (GError) error = NULL;

  return parse_plain (text, time) || sl_time_parse (text, unit, time, NULL, &error) ||
         sl_xml_fail_at (parser, sl_xml_line (parser), (SlError) error->code, "%s: %s", attribute,
                         error->message);
}

gboolean
sl_xml_read_time (SlXmlParser *parser, const char *attribute, SlUnit unit, SlTime *time)
{
  const char *text = sl_xml_get (parser, attribute);

  return !text || parse_time (parser, attribute, text, unit, time);
}

gboolean
sl_xml_read_instant (SlXmlParser *parser, const char *attribute, SlUnit unit, SlTime *time)
{
  const char *text = sl_xml_get (parser, attribute);

  if (!text)
    return TRUE;
  while (g_ascii_isspace (*text))
    text++;
  if (!parse_time (parser, attribute, text + (*text == '-'), unit, time))
    return FALSE;
  *time = *text == '-' ? -*time : *time;
  return TRUE;
}

gpointer
sl_xml_look_up (GHashTable *names, const char *name, const char **suggestion)
{
  gpointer found = g_hash_table_lookup (names, name), key;
  SlSuggestion similar = { name };
  g_autofree char *stripped = NULL;
  GHashTableIter iter;

  if (found)
    return found;
  stripped = g_strstrip (g_strdup (name));
  found = g_hash_table_lookup (names, stripped);
  if (found || !suggestion)
    return found;
  g_hash_table_iter_init (&iter, names);
  while (g_hash_table_iter_next (&iter, &key, NULL))
    sl_suggestion_offer (&similar, key);
  *suggestion = similar.best;
  return NULL;
}
