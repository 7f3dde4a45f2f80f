/* The entry that floats over a thing on the canvas while one of its fields is typed.
 *
 * Signals:
 *   "closed"
 *   "answered" (gboolean more, SlPartner *)  after that, if Return or Tab closed it; Ctrl+Return asks for
 * more */
#pragma once

#include "app/canvas/sl-prompt.h"
#include "app/sl-document.h"

#define SL_TYPE_PROMPT_EDITOR (sl_prompt_editor_get_type ())
G_DECLARE_FINAL_TYPE (SlPromptEditor, sl_prompt_editor, SL, PROMPT_EDITOR, GtkBox)

/* The first prompt of a thing that @is_new becomes part of the undo step that added it, which has to
 * have been committed with sl_prompt_editor_merge_key(). */
void sl_prompt_editor_open (SlPromptEditor *self, SlDocument *document, SlId id, const SlPrompt *prompt,
                            gboolean is_new);
char *sl_prompt_editor_merge_key (SlId id);

/* Both do nothing while it is closed. The first keeps what was typed, or says why it cannot. */
void sl_prompt_editor_finish (SlPromptEditor *self);
void sl_prompt_editor_cancel (SlPromptEditor *self);

/* 0 while it is closed. */
SlId sl_prompt_editor_get_subject (SlPromptEditor *self);
