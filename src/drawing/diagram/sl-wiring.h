/* The lines of the platform: links between PEs, and leaders from a resource to the rows of its users. */
#pragma once

#include "drawing/diagram/sl-pe-box.h"

/* Between the @shown SlPeBox, and around @tags, which are SlId. Returns the ends, which go on top of the
 * boxes. */
SlScene *sl_links_draw (SlDiagram *diagram, const GPtrArray *shown, const GArray *tags);
/* Among what the scene holds: those of the selected resource, or all where they are few. */
void sl_leaders_draw (SlDiagram *diagram);
