/* The answers to prompts that are more than the text of one property. */
#pragma once

#include "app/canvas/sl-prompt.h"

extern const SlAnswerType sl_answer_execution, sl_answer_payload, sl_answer_delay, sl_answer_pe,
    sl_answer_clock, sl_answer_sections, sl_answer_slots, sl_answer_enclosure, sl_answer_connection,
    sl_answer_reader, sl_answer_step, sl_answer_note;

/* The thing that has the property: @id, or the graph of a task. */
SlId sl_answer_find_owner (const SlProperty *property, const SlSystem *system, SlId id);
gboolean sl_answer_set_property (const SlAnswer *answer, const char *key, const char *text);
