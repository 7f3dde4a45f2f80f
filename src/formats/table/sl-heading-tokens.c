/* A header as words, numbers and signs. */
#include "formats/table/sl-heading-private.h"

#include <string.h>

static const char *
end_of_word (const char *start)
{
  const char *p = start;
  gboolean after_lower = FALSE;
  g_autofree char *stem = NULL;
  SlColumn column;

  for (; g_unichar_isalpha (g_utf8_get_char (p)); p = g_utf8_next_char (p))
    {
      if (after_lower && g_unichar_isupper (g_utf8_get_char (p)))
        break;
      after_lower = g_unichar_islower (g_utf8_get_char (p));
    }
  /* As in "wcetms". */
  if (p - start < 5 || g_ascii_tolower (p[-1]) != 's' || !strchr ("mun", g_ascii_tolower (p[-2])))
    return p;
  stem = g_utf8_strdown (start, p - 2 - start);
  return sl_column_find (stem, &column) && sl_column_is_time (column) ? p - 2 : p;
}

static const char *
end_of_number (const char *p)
{
  while (g_ascii_isdigit (*p) || ((*p == '.' || *p == ',') && g_ascii_isdigit (p[1]) && p[-1] != '.'))
    p++;
  return p;
}

gboolean
sl_tokens_read (const char *text, SlTokens *self)
{
  gboolean bracketed = FALSE, slash = FALSE;

  self->n = 0;
  for (const char *p = text; *p;)
    {
      gunichar c = g_utf8_get_char (p);
      SlToken token = { SL_TOKEN_SIGN, p, g_utf8_next_char (p), bracketed, slash };

      if (g_unichar_isalpha (c))
        token = (SlToken){ SL_TOKEN_WORD, p, end_of_word (p), bracketed, slash };
      else if (g_ascii_isdigit (*p))
        token = (SlToken){ SL_TOKEN_NUMBER, p, end_of_number (p), bracketed, slash };
      p = token.end;
      if (token.kind == SL_TOKEN_SIGN &&
          (g_unichar_isspace (c) || g_utf8_strchr ("_-–—.…,;:/\\()[]{}*`$'’\"?#", -1, c)))
        {
          bracketed = c == '(' || c == '[' || (bracketed && c != ')' && c != ']');
          slash |= c == '/';
          continue;
        }
      if (self->n == SL_MAX_TOKENS)
        return FALSE;
      self->tokens[self->n++] = token;
      slash = FALSE;
    }
  return TRUE;
}

char *
sl_tokens_join (const SlTokens *self, int first, int length)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (int i = first; i < first + length; i++)
    {
      if (i < 0 || i >= self->n || self->tokens[i].understood ||
          (length > 1 && self->tokens[i].kind == SL_TOKEN_SIGN))
        return NULL;
      g_string_append_len (text, self->tokens[i].start, self->tokens[i].end - self->tokens[i].start);
    }
  return g_utf8_strdown (text->str, -1);
}

void
sl_tokens_understand (SlTokens *self, int first, int length)
{
  for (int i = first; i < first + length; i++)
    self->tokens[i].understood = TRUE;
}

gboolean
sl_tokens_is_among (const SlTokens *self, int index, const char *words)
{
  g_autofree char *text = sl_tokens_join (self, index, 1);
  g_autofree char *word = text ? g_strconcat (" ", text, " ", NULL) : NULL;

  return word && strstr (words, word);
}

char *
sl_tokens_list_unclear (const SlTokens *self)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (int i = 0; i < self->n; i++)
    if (!self->tokens[i].understood)
      {
        const char *start = i > 0 && !self->tokens[i - 1].understood ? self->tokens[i - 1].end : NULL;

        g_string_append (text, start || text->len == 0 ? "" : " ");
        start = start ? start : self->tokens[i].start;
        g_string_append_len (text, start, self->tokens[i].end - start);
      }
  return text->len ? g_strdup (text->str) : NULL;
}
