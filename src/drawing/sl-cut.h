/* Cuts a scene that is too large for one page or slide, between its labels and cards. */
#pragma once

#include "drawing/sl-scene.h"

/* The SlRect of what should stay in one piece: labels, and the cards and rows that hold them. */
GArray *sl_cut_list_obstacles (const SlScene *scene);
/* The last place that crosses the fewest of the boxes, within the share @reach at the end of a stretch. */
double sl_cut_find (const GArray *boxes, gboolean across, double from, double to, double reach);
/* SlRect of at most this size that show all text of the scene, in reading order. */
GArray *sl_cut_into_parts (const SlScene *scene, double width, double height);
