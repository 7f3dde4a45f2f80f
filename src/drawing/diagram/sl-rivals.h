/* Who delays whom: dashed arcs from a rival to its victim. All of them at once would hide the drawing,
 * so they are shown for one task or one critical path. */
#pragma once

#include "drawing/diagram/sl-diagram.h"

/* The explanation of the task or the graph in focus, or NULL. With a time cursor, its parts are the waits
 * of that instant. */
SlExplanation *sl_rivals_find_focus (const SlDiagram *diagram);

SlPen sl_rival_get_pen (const SlTheme *theme, SlPartKind kind);
/* Like "2 × 500 µs", or "100 µs on Torque". */
char *sl_rival_format (const SlSnapshot *snapshot, const SlPart *part);

/* Over the cards, which it finds among the scene's regions. */
void sl_rivals_draw (SlDiagram *diagram);
