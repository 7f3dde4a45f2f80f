/* Users' words: matching them, and quoting them in messages. */
#pragma once

#include <glib.h>

/* Finds what a misspelt word was meant to be. Set @word, offer each candidate, and read @best. */
typedef struct
{
  const char *word;
  const char *best; /* NULL while none is close */
  int distance;
} SlSuggestion;

void sl_suggestion_offer (SlSuggestion *suggestion, const char *candidate);

/* At most @max_characters, with an ellipsis in place of the middle. */
char *sl_text_shorten (const char *text, int max_characters);

/* For a terminal: each control character is replaced by its visible symbol. */
char *sl_text_printable (const char *text);
/* Whether that would leave it as it is. */
gboolean sl_text_is_printable (const char *text);

/* A hash for names from a file. Unlike g_str_hash(), a file cannot be made to collide in it. */
guint sl_text_hash (gconstpointer text);
