#include "formats/import/sl-word.h"

#include <string.h>

char *
sl_word_fold (const char *text)
{
  GString *folded = g_string_new (NULL);

  for (const char *p = text; *p; p = g_utf8_next_char (p))
    if (g_unichar_isalnum (g_utf8_get_char (p)))
      g_string_append_unichar (folded, g_unichar_tolower (g_utf8_get_char (p)));
  return g_string_free (folded, FALSE);
}

gboolean
sl_word_is (const char *text, const char *words)
{
  g_autofree char *folded = sl_word_fold (text);
  g_autofree char *word = g_strconcat (" ", folded, " ", NULL);

  return strstr (words, word) != NULL;
}

gboolean
sl_word_has_stem (const char *folded, const char *stems)
{
  for (const char *stem = stems; *stem; stem += strspn (stem, " "))
    {
      gsize length = strcspn (stem, " ");

      for (const char *p = folded; *p; p++)
        if (*p == *stem && strncmp (p, stem, length) == 0)
          return TRUE;
      stem += length;
    }
  return FALSE;
}
