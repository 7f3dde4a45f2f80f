/* Words as people type them, in any letter case and with any punctuation. */
#pragma once

#include <glib.h>

/* In lower case, with only letters and digits. */
char *sl_word_fold (const char *text);
/* Whether the folded @text is among @words, which each stand between spaces. */
gboolean sl_word_is (const char *text, const char *words);
/* Whether one of @stems, which spaces set apart, stands anywhere in @folded. */
gboolean sl_word_has_stem (const char *folded, const char *stems);
