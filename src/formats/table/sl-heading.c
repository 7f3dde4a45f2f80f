#include "formats/table/sl-heading-private.h"

#include <string.h>

#include "formats/import/sl-word.h"

#define MAX_HEADER_BYTES 200
/* As in "worst case execution time". */
#define MAX_NAME_TOKENS 5

/* Reads all that stands beside the name. Returns how many tokens are left. */
static int
read_rest (SlTokens *self, SlHeading *heading)
{
  int left = 0;

  for (int i = 0; i < self->n; i++)
    {
      heading->base = sl_tokens_is_among (self, i, " hex ")           ? 16
                      : sl_tokens_is_among (self, i, " dec decimal ") ? 10
                                                                      : heading->base;
      heading->needs_measure |= heading->column == SL_COLUMN_PERIOD &&
                                self->tokens[i].kind == SL_TOKEN_WORD &&
                                (g_ascii_strncasecmp (self->tokens[i].start, "rate", 4) == 0 ||
                                 g_ascii_strncasecmp (self->tokens[i].start, "freq", 4) == 0);
    }
  sl_heading_read_unit (self, heading);
  if (heading->column == SL_COLUMN_PRIORITY)
    sl_heading_read_direction (self, heading);
  for (int i = 0; i < self->n; i++)
    {
      for (int length = MAX_NAME_TOKENS; length > 0; length--)
        {
          g_autofree char *word = sl_tokens_join (self, i, length);

          if (word && (self->tokens[i].kind == SL_TOKEN_SIGN ? *word == '='
                                                             : sl_column_allows (heading->column, word)))
            sl_tokens_understand (self, i, length);
        }
      left += !self->tokens[i].understood;
    }
  return left;
}

/* The reading in which the @length tokens from @first name the column. */
static SlHeading
read_as (const SlTokens *tokens, int first, int length, SlColumn column, SlMatch match)
{
  SlHeading heading = { column, match };
  SlTokens rest = *tokens;

  sl_tokens_understand (&rest, first, length);
  if (read_rest (&rest, &heading) > 0)
    {
      heading.match = SL_MATCH_PARTLY;
      heading.unclear = sl_tokens_list_unclear (&rest);
    }
  return heading;
}

/* The longest and surest name beside which everything is understood. */
static gboolean
find_whole (const SlTokens *tokens, SlHeading *found)
{
  for (int length = MIN (tokens->n, MAX_NAME_TOKENS); length > 0 && !found->match; length--)
    for (int first = 0; first + length <= tokens->n; first++)
      {
        g_autofree char *name = sl_tokens_join (tokens, first, length);
        SlColumn column = SL_COLUMN_IGNORED;
        SlMatch match = name ? sl_column_find (name, &column) : SL_MATCH_NONE;
        g_auto (SlHeading) heading = { 0 };

        if (match > found->match)
          heading = read_as (tokens, first, length, column, match);
        if (heading.match > SL_MATCH_PARTLY)
          *found = heading;
      }
  return found->match != SL_MATCH_NONE;
}

static SlHeading
find_partly (const SlTokens *tokens, const char *folded)
{
  int outside = 0;
  g_autofree char *name = NULL, *first = sl_tokens_join (tokens, 0, 1);
  SlColumn column = sl_column_find_by_stem (folded), named;
  SlHeading heading = { 0 };

  while (outside < tokens->n && !tokens->tokens[outside].bracketed)
    outside++;
  name = sl_tokens_join (tokens, 0, outside);
  if (name && sl_column_is_beside_the_point (name))
    heading.beside_the_point = TRUE;
  else if (name && sl_column_find (name, &named))
    heading = read_as (tokens, 0, outside, named, SL_MATCH_PARTLY);
  else if (first && (named = sl_column_find_misspelt (first)) && !sl_column_find (first, &(SlColumn){ 0 }))
    {
      heading = read_as (tokens, 0, 1, named, SL_MATCH_PARTLY);
      heading.misspelt = TRUE;
    }
  else if (column != SL_COLUMN_IGNORED)
    heading = read_as (tokens, 0, 0, column, SL_MATCH_PARTLY);
  return heading;
}

/* East Asian keyboards give brackets and letters of full width. */
static char *
normalize (const char *text)
{
  return strlen (text) > MAX_HEADER_BYTES ? NULL : g_utf8_normalize (text, -1, G_NORMALIZE_NFKC);
}

SlHeading
sl_heading_parse (const char *text)
{
  g_autofree char *header = normalize (text);
  g_autofree char *folded = header ? sl_word_fold (header) : NULL;
  SlHeading heading = { 0 };
  SlTokens tokens;

  if (header == NULL || !sl_tokens_read (header, &tokens) || find_whole (&tokens, &heading))
    return heading;
  return find_partly (&tokens, folded);
}

SlHeading
sl_heading_parse_as (const char *text, SlColumn column)
{
  g_autofree char *header = normalize (text);
  SlHeading heading = { column, SL_MATCH_CERTAIN };
  SlTokens tokens;

  if (header == NULL || !sl_tokens_read (header, &tokens))
    {
      heading.unclear = g_strdup (text);
      return heading;
    }
  /* A header of one word is a name, even if it is "S". */
  if (tokens.n > 0 && !tokens.tokens[0].bracketed && tokens.tokens[0].kind == SL_TOKEN_WORD &&
      !sl_tokens_is_among (&tokens, 0, " hz rpm ms us ns "))
    sl_tokens_understand (&tokens, 0, 1);
  read_rest (&tokens, &heading);
  for (int i = 0; i < tokens.n; i++)
    if (!tokens.tokens[i].bracketed &&
        (tokens.tokens[i].kind == SL_TOKEN_WORD ||
         (tokens.n == 2 && i == 1 && tokens.tokens[i].kind == SL_TOKEN_NUMBER)))
      sl_tokens_understand (&tokens, i, 1);
  heading.unclear = sl_tokens_list_unclear (&tokens);
  return heading;
}

void
sl_heading_clear (SlHeading *heading)
{
  g_clear_pointer (&heading->unclear, g_free);
}

SlColumn
sl_column_from_header (const char *header)
{
  g_auto (SlHeading) heading = sl_heading_parse (header);

  return heading.column;
}
