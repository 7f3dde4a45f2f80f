/* The headings of task sets, with their load and their trouble. They are no part of the model: each stands
 * above the table that most of its cards form, if there is room. */
#pragma once

#include "drawing/diagram/sl-diagram.h"

/* After the graphs and the notes, which it finds among the scene's regions. */
void sl_headings_draw (SlDiagram *diagram);

/* What to paint over @scene at @zoom: the headings that would be too small to read, in a size that can be.
 * Where two would collide, the one in more trouble is shown. */
SlScene *sl_headings_magnify (const SlScene *scene, double zoom);
