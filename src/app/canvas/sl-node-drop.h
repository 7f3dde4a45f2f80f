/* What a drag of processors does to their node: on the box of another they join it, and far from their own
 * they leave it. */
#pragma once

#include "app/canvas/sl-canvas-private.h"

typedef struct
{
  SlId pe; /* one of the node that is joined or left, or 0 for neither */
  gboolean joins;
  SlRect box;
} SlNodeDrop;

/* The selection is dragged by @grabbed, which has come to @box. */
SlNodeDrop sl_node_drop_find (SlCanvas *self, SlId grabbed, SlRect box, SlPoint pointer);
/* NULL for neither. */
char *sl_node_drop_describe (const SlSystem *system, const SlNodeDrop *drop);
void sl_node_drop_apply (SlSystem *system, const SlNodeDrop *drop, const GArray *moved);
