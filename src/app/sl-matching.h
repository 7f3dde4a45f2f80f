/* What a search finds. Find, the table and the list of results all ask here. */
#pragma once

#include "model/sl-system.h"

typedef enum
{
  SL_MATCH_NONE,
  SL_MATCH_DETAIL, /* in a description, a requirement, a sender or another text */
  SL_MATCH_PART,   /* of the name or the CAN identifier */
  SL_MATCH_WHOLE,
} SlMatch;

/* A form of @text in which case and Unicode composition make no difference. */
char *sl_fold_for_search (const char *text);

/* @query is folded. An identifier is found as "0x1a0", "1a0" and "416". */
SlMatch sl_match_thing (const SlSystem *system, SlId id, const char *query);
/* Whether each of the folded @words is found in the thing, or in a task's graph or PE, or in one of a graph's
 * tasks. */
gboolean sl_match_words (const SlSystem *system, SlId id, char **words);
