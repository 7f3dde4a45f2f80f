/* PEs that belong together: a node is a box around its cores, and a core one around its partitions. These
 * boxes are no part of the model. They hug their PEs, and the layout moves each as a whole. */
#pragma once

#include "drawing/diagram/sl-pe-box.h"

/* PEs that are further apart than this are not drawn in one box. */
#define SL_ENCLOSURE_REACH 160

typedef struct
{
  SlPeBox *box;     /* of a PE; otherwise NULL, and it has the next three */
  const char *name; /* of the node or the core */
  gboolean is_core;
  GPtrArray *parts; /* SlEnclosure */
  SlRect rect;
} SlEnclosure;

/* The outermost SlEnclosure around @boxes, which are SlPeBox and none of them the tray. */
GPtrArray *sl_enclosures_new (const GPtrArray *boxes);
/* Appends the SlPeBox of each PE in it. */
void sl_enclosure_list_boxes (const SlEnclosure *enclosure, GPtrArray *boxes);
gboolean sl_enclosure_holds (const SlEnclosure *enclosure, SlId pe);

/* These move the boxes of the PEs, and leave the model alone. */
void sl_enclosure_put (SlEnclosure *enclosure, SlPoint corner);
/* Sets its parts side by side. */
void sl_enclosure_arrange (SlEnclosure *enclosure);
/* Fetches parts that stand far from the rest, and ends overlaps, for which the PE @keep stays put. */
void sl_enclosure_tidy (SlEnclosure *enclosure, SlId keep);

void sl_enclosure_draw (SlDiagram *diagram, const SlEnclosure *enclosure);
