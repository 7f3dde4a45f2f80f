/* The properties that can be typed in place on the canvas. Tab leads through those of one thing.
 * They are written through the inspector's properties, so both accept and refuse the same. */
#pragma once

#include "app/inspector/sl-property.h"

typedef struct _SlPrompt SlPrompt;

typedef struct
{
  const SlPrompt *prompt;
  SlDocument *document; /* with a transaction open, which is to be rolled back on a refusal */
  SlId id;
  gboolean with_remedy;
  SlRefusal *refusal;
  SlId *partner; /* set where the answer names a thing to connect to, which is left to the canvas */
} SlAnswer;

struct _SlPrompt
{
  SlKind kind;
  const char *title, *hint, *undo_label; /* untranslated */
  const char *key;                       /* of the property, or NULL; a graph's is for a single task too */
  gboolean (*set) (const SlAnswer *answer, const char *text);
  char *(*get) (const SlSystem *system, SlId id); /* NULL for the property's text */
  const char *condition;                          /* the key of a property that has to be writable, or NULL */
};

char *sl_prompt_get_text (const SlPrompt *prompt, const SlSystem *system, SlId id);

/* NULL where things of @kind have none. */
const SlPrompt *sl_prompt_first (SlKind kind);
/* The next prompt of @id, or the previous one for a @step of -1. NULL where there is none. */
const SlPrompt *sl_prompt_step (const SlPrompt *prompt, const SlSystem *system, SlId id, int step);
const SlPrompt *sl_prompt_find (SlKind kind, const char *key);
/* Draws an edge or a link to the thing whose name is typed. */
const SlPrompt *sl_prompt_connection (SlKind kind);
