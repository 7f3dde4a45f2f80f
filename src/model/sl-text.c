#include "model/sl-text.h"

#include <string.h>

#define MAX_WORD 64
#define CONTROL_PICTURES 0x2400

/* Levenshtein's distance, whatever the letter case. */
static int
distance (const char *a, const char *b, int length_b)
{
  int row[MAX_WORD + 1] = { 0 };

  for (int j = 0; j <= length_b; j++)
    row[j] = j;
  for (; *a; a++)
    {
      int diagonal = row[0]++;

      for (int j = 1; j <= length_b; j++)
        {
          int replaced = diagonal + (g_ascii_tolower (*a) != g_ascii_tolower (b[j - 1]));

          diagonal = row[j];
          row[j] = MIN (replaced, MIN (row[j], row[j - 1]) + 1);
        }
    }
  return row[length_b];
}

void
sl_suggestion_offer (SlSuggestion *suggestion, const char *candidate)
{
  int length = (int) strnlen (candidate, MAX_WORD + 1),
      typed = (int) strnlen (suggestion->word, MAX_WORD + 1);
  int edits;

  if (length > MAX_WORD || typed > MAX_WORD)
    return;
  edits = distance (suggestion->word, candidate, length);
  if (typed >= 3 && g_ascii_strncasecmp (candidate, suggestion->word, typed) == 0)
    edits = MIN (edits, 2);
  if (edits > MIN (3, MAX (length, typed) / 2))
    return;

  /* The answer must not depend on the order of the offers. */
  if (!suggestion->best || edits < suggestion->distance ||
      (edits == suggestion->distance && strcmp (candidate, suggestion->best) < 0))
    {
      suggestion->best = candidate;
      suggestion->distance = edits;
    }
}

char *
sl_text_shorten (const char *text, int max_characters)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  glong length = g_utf8_strlen (valid, -1), half = (max_characters - 1) / 2;
  const char *tail;

  if (length <= max_characters)
    return g_steal_pointer (&valid);
  tail = g_utf8_offset_to_pointer (valid, length - half);
  *g_utf8_offset_to_pointer (valid, half) = '\0';
  return g_strconcat (valid, "…", tail, NULL);
}

gboolean
sl_text_is_printable (const char *text)
{
  const guchar *p = (const guchar *) text;

  /* The controls beyond ASCII are 0xc2 and then a byte below 0xa0. */
  while (*p >= ' ' && *p != 0x7f && (*p != 0xc2 || p[1] >= 0xa0))
    p++;
  return *p == '\0' && g_utf8_validate (text, -1, NULL);
}

char *
sl_text_printable (const char *text)
{
  g_autofree char *valid = NULL;
  GString *printable;

  if (sl_text_is_printable (text))
    return g_strdup (text);
  valid = g_utf8_make_valid (text, -1);
  printable = g_string_new (NULL);
  for (const char *p = valid; *p; p = g_utf8_next_char (p))
    {
      gunichar c = g_utf8_get_char (p);

      if (c < ' ')
        c += CONTROL_PICTURES;
      g_string_append_unichar (printable, g_unichar_iscntrl (c) ? 0xfffd : c);
    }
  return g_string_free (printable, FALSE);
}

guint
sl_text_hash (gconstpointer text)
{
  /* FNV-1a, seeded by where this run has been loaded. */
  static const char anchor;
  guint64 hash = GPOINTER_TO_SIZE (&anchor);

  for (const guchar *p = text; *p; p++)
    hash = (hash ^ *p) * G_GUINT64_CONSTANT (0x100000001b3);
  return (guint) (hash ^ (hash >> 32));
}
