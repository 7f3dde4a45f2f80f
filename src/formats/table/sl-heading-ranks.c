/* What a header says about the way in which priorities run. */
#include "formats/table/sl-heading-private.h"

#include <string.h>

#include "formats/import/sl-word.h"

/* One letter for what a token says about priorities: a Number, High, Low, Greater or Smaller. A blank is
 * for a word that only connects those, and 0 for any other. */
static char
rank_letter (const SlTokens *self, int index)
{
  if (self->tokens[index].kind == SL_TOKEN_NUMBER)
    return 'N';
  if (sl_tokens_is_among (self, index,
                          " high higher highest hi most more top first wins best hoch höchste höher "))
    return 'H';
  if (sl_tokens_is_among (self, index,
                          " low lower lowest lo least less last idle niedrig niedrigste niedriger "))
    return 'L';
  if (sl_tokens_is_among (self, index, " large larger largest big bigger biggest greater greatest größer "))
    return 'G';
  if (sl_tokens_is_among (self, index, " small smaller smallest kleiner "))
    return 'S';
  return sl_tokens_is_among (
             self, index,
             " = > → is are means has have number numbers value values priority prio priorität "
             "urgent urgency important critical the a ist ")
             ? ' '
             : '\0';
}

static gboolean
read_anchors (const char *letters, const gint64 *numbers, SlHeading *heading)
{
  int rank = strpbrk (letters, "HL") && *strpbrk (letters, "HL") == 'H' ? 1 : -1;

  if (sl_word_is (letters, " nh nl hn ln "))
    {
      heading->anchor = numbers[0];
      heading->anchor_rank = rank;
    }
  else if (sl_word_is (letters, " nhnl nlnh hnln lnhn ") && numbers[0] != numbers[1])
    heading->direction = numbers[0] > numbers[1] ? rank : -rank;
  else
    return strcmp (letters, "NN") == 0; /* a range */
  return TRUE;
}

void
sl_heading_read_direction (SlTokens *self, SlHeading *heading)
{
  char letters[SL_MAX_TOKENS + 1] = "";
  gint64 numbers[SL_MAX_TOKENS] = { 0 };
  int n_letters = 0, n_numbers = 0;
  gboolean connected = FALSE;

  for (int i = 0; i < self->n; i++)
    {
      char letter = self->tokens[i].understood ? '\0' : rank_letter (self, i);

      connected |= letter == ' ' || letter == 'G' || letter == 'S';
      if (letter == 'N')
        numbers[n_numbers++] = g_ascii_strtoll (self->tokens[i].start, NULL, 10);
      if (letter > ' ')
        letters[n_letters++] = letter;
    }
  /* "High/Low" only lists the values, and "higher priority = lower number" means the same both ways round. */
  if (connected && sl_word_is (letters, " sh lh gl hl hs lg "))
    heading->direction = -1;
  else if (connected && sl_word_is (letters, " gh hh sl ll hg ls "))
    heading->direction = 1;
  else if (!read_anchors (letters, numbers, heading))
    return;
  for (int i = 0; i < self->n; i++)
    if (rank_letter (self, i))
      sl_tokens_understand (self, i, 1);
}
