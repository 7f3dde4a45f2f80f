/* The slack overlay: tags that say how far a number may move with the deadlines still proved. */
#pragma once

#include "analysis/advice/sl-slack.h"
#include "drawing/diagram/sl-diagram.h"

/* Like "WCET +1.2 ms", with its colour, or NULL where that slack is not known or not shown. */
char *sl_slack_tag_describe (SlDiagram *diagram, SlParameterKind kind, SlId subject, SlColor *color);
/* Draws the tag, if there is one, at the right end of @row, and takes that room. */
void sl_slack_tag_draw (SlDiagram *diagram, SlParameterKind kind, SlId subject, SlRect *row);
/* Appends the slack in whole sentences, if it is shown. */
void sl_slack_tag_explain (const SlDiagram *diagram, SlParameterKind kind, SlId subject, GString *tooltip);
/* A short line for each of a task's sections, or of a PE's slots. */
void sl_slack_tag_explain_items (const SlDiagram *diagram, SlParameterKind kind, SlId subject, guint n_items,
                                 GString *tooltip);
