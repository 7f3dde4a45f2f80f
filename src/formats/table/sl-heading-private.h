/* A header on its way to being understood, token by token. */
#pragma once

#include "formats/table/sl-heading.h"

#define SL_MAX_TOKENS 32

typedef enum
{
  SL_TOKEN_WORD,
  SL_TOKEN_NUMBER,
  SL_TOKEN_SIGN,
} SlTokenKind;

typedef struct
{
  SlTokenKind kind;
  const char *start, *end;
  gboolean bracketed;
  gboolean after_slash;
  gboolean understood;
} SlToken;

typedef struct
{
  SlToken tokens[SL_MAX_TOKENS];
  int n;
} SlTokens;

/* FALSE where there are too many. What only separates or decorates words makes no token. */
gboolean sl_tokens_read (const char *text, SlTokens *self);
/* @length tokens as one word in lower case, or NULL if they are not all there to be read. */
char *sl_tokens_join (const SlTokens *self, int first, int length);
/* Unlike sl_word_is(), this tells signs apart. */
gboolean sl_tokens_is_among (const SlTokens *self, int index, const char *words);
void sl_tokens_understand (SlTokens *self, int first, int length);
/* The text of those that are not understood, or NULL. */
char *sl_tokens_list_unclear (const SlTokens *self);

void sl_heading_read_unit (SlTokens *self, SlHeading *heading);
void sl_heading_read_direction (SlTokens *self, SlHeading *heading);
