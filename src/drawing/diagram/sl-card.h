/* A task among the graphs: a card, with pointed ends for a message. */
#pragma once

#include "drawing/diagram/sl-card-face.h"

/* Relative to its graph. The size depends on the model alone, so that no result moves anything. */
SlRect sl_card_measure (const SlSystem *system, const SlTask *task);

/* A card within a frame. @change says what differs from the baseline, or is NULL. */
void sl_card_draw (SlDiagram *diagram, const SlTask *task, SlRect box, gboolean critical, const char *change);

/* Of the bars for release, start and finish: 0, 1 and 2. */
SlColor sl_range_get_color (const SlTheme *theme, int range);
