/* Cards, frames, PEs or notes that the layout moves, each as a whole. */
#pragma once

#include "drawing/sl-scene.h"

typedef struct
{
  GArray *rects;        /* SlRect */
  GPtrArray *positions; /* SlPosition, which moves with its rectangle */
} SlMovables;

SlMovables sl_movables_new (void);
void sl_movables_clear (SlMovables *things);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SlMovables, sl_movables_clear)

void sl_movables_add (SlMovables *things, SlRect rect, SlPosition *position);

/* Ends overlaps. What has its position at @keep, which may be NULL, stays put. */
void sl_movables_separate (const SlMovables *things, const SlPosition *keep, double gap);

/* The corner, on the grid, of what goes below @taken. */
SlPoint sl_movables_origin_below (SlRect taken);
/* Returns the box of @taken and the things. */
SlRect sl_movables_pack_below (const SlMovables *things, SlRect taken);
/* The same in rows that are as wide as @taken, unless that would make a column of them. */
SlRect sl_movables_line_up_below (const SlMovables *things, SlRect taken);
