/* The words around a diagram: the user's notes, what an import left out or assumed, and the legend. */
#pragma once

#include "drawing/diagram/sl-diagram.h"

SlRect sl_note_measure (const SlNote *note);
/* The notes of one view that touch @within, or all for NULL. */
void sl_notes_draw (SlDiagram *diagram, gboolean on_platform, const SlRect *within);

/* Above all that is drawn so far. */
void sl_omissions_draw (SlDiagram *diagram);
/* Below all that is drawn so far, if that overlay is on. */
void sl_legend_draw (SlDiagram *diagram);
