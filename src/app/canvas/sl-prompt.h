/* The properties that can be typed in place on the canvas. Tab leads through those of one thing.
 * They are written through the inspector's properties, so both accept and refuse the same. */
#pragma once

#include "app/inspector/sl-property.h"

typedef struct _SlPrompt SlPrompt;

/* A task that an answer names, where it is left to the canvas to offer the ways of joining it. */
typedef struct
{
  SlId task;
  gboolean only_data;
} SlPartner;

typedef struct
{
  const SlPrompt *prompt;
  SlDocument *document; /* with a transaction open, which is to be rolled back on a refusal */
  SlId id;
  gboolean with_remedy;
  SlRefusal *refusal;
  SlPartner *partner;
} SlAnswer;

/* How an answer is shown and read, where that is not just as one property is. */
typedef struct
{
  gboolean (*set) (const SlAnswer *answer, const char *text);
  char *(*get) (const SlSystem *system, SlId id); /* NULL for the property's text, or none */
} SlAnswerType;

/* The prompts that a command opens by themselves. */
typedef enum
{
  SL_PROMPT_MAPPING = 1,
  SL_PROMPT_PERIOD,
  SL_PROMPT_CLOCK,
  SL_PROMPT_OFFSET,
  SL_PROMPT_SECTIONS,
  SL_PROMPT_EDGE,
  SL_PROMPT_DATA,
  SL_PROMPT_STEP,
  SL_PROMPT_LINK,
  SL_PROMPT_CYCLE,
  SL_PROMPT_SLOTS,
  SL_PROMPT_SLOT_CLOCK,
  SL_PROMPT_NODE_NAME,
  SL_PROMPT_CORE_NAME,
} SlPromptName;

struct _SlPrompt
{
  SlKind kind;
  const char *title, *hint, *undo_label; /* untranslated */
  const char *key; /* of a property that has to be writable, or NULL; a graph's serves its tasks too */
  const SlAnswerType *type;                              /* NULL for that property alone */
  gboolean (*applies) (const SlSystem *system, SlId id); /* or NULL */
  SlPromptName name;
};

char *sl_prompt_get_text (const SlPrompt *prompt, const SlSystem *system, SlId id);
gboolean sl_prompt_answer (const SlAnswer *answer, const char *text);

/* NULL where things of @kind have none. */
const SlPrompt *sl_prompt_first (SlKind kind);
const SlPrompt *sl_prompt_get (SlPromptName name);
gboolean sl_prompt_applies (const SlPrompt *prompt, const SlSystem *system, SlId id);
/* The next prompt of @id, or the previous one for a @step of -1. NULL where there is none. */
const SlPrompt *sl_prompt_step (const SlPrompt *prompt, const SlSystem *system, SlId id, int step);

/* After sl_share_settle_protocol() has changed @resource. */
void sl_prompt_tell_of_spinning (SlDocument *document, SlId resource);
