/* Formats in which people keep tasks, but which have no agreed layout for them. Taken for tables, they would
 * only give a puzzling error. */
#include "formats/import/sl-importer.h"

#include <string.h>

#define SAMPLE_BYTES 4000

static gboolean
starts_with (const char *data, gsize length, const char *magic)
{
  return length > strlen (magic) && memcmp (data, magic, strlen (magic)) == 0;
}

/* Whether two in three of the first lines match, leaving comments aside. */
static gboolean
mostly_matches (const char *sample, const char *pattern)
{
  g_auto (GStrv) lines = g_strsplit (sample, "\n", -1);
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_RAW, 0, NULL);
  guint n_lines = 0, n_matches = 0;

  for (char **line = lines; *line; line++)
    if (*g_strstrip (*line) && **line != '#')
      {
        n_lines++;
        n_matches += g_regex_match (regex, *line, 0, NULL);
      }
  return n_matches > 0 && 3 * n_matches >= 2 * n_lines;
}

static gboolean
has_root (const char *sample, const char *name)
{
  g_autofree char *pattern = g_strdup_printf ("\\A(\\s*<[?!][^>]*>)*+\\s*<(%s)[\\s>]", name);

  return g_regex_match_simple (pattern, sample, G_REGEX_RAW | G_REGEX_CASELESS, 0);
}

const char *
sl_import_name_unread (const char *data, gsize length, const char *text)
{
  g_autofree char *sample = text ? g_strndup (text, SAMPLE_BYTES) : NULL;

  if (starts_with (data, length, "\xd0\xcf\x11\xe0"))
    return _ ("an old or encrypted workbook (XLS)");
  if (starts_with (data, length, "PK\3\4"))
    return _ ("a ZIP archive that is no workbook");
  if (starts_with (data, length, "%PDF-"))
    return "PDF";
  if (sample == NULL)
    return NULL;
  if (has_root (sample, "AUTOSAR"))
    return "AUTOSAR XML";
  if (has_root (sample, "html|table"))
    return "HTML";
  if (has_root (sample, "(\\w+:)?FIBEX"))
    return "FIBEX";
  if (has_root (sample, "NetworkDefinition"))
    return "KCD";
  if (has_root (sample, "Workbook"))
    return "SpreadsheetML";
  if (has_root (sample, "[\\w:]+"))
    return NULL;
  if (g_regex_match_simple ("\\A\\s*(\\[\\s*)*(\\{\\s*(\"[^\"]*\"\\s*:|\\})|\\[\\s*\\[\\s*[\"\\d])", sample,
                            G_REGEX_RAW, 0))
    return "JSON";
  if (mostly_matches (sample, "^(---$|%YAML|- [^ \\t]|(\"[^\"]*\"|[\\w .-]+):( |$))"))
    return "YAML";
  return mostly_matches (sample, "^(\\[\\[?[\\w .\"-]+\\]\\]?$|[\\w.-]+ *= *\\S)") ? "TOML/INI" : NULL;
}
