#pragma once

#include "sl-sketch.h"

#define SL_BIT(task) (G_GUINT64_CONSTANT (1) << (task))

/* Each trait is drawn once for a system, so that some systems have none of it and some a lot. */
typedef struct
{
  SlDice dice;
  SlSketch sketch;
  gboolean tiny;
  SlFeatures features;
  gboolean chains; /* LET and the longest gaps show only in these */
} SlSketchMaker;

static inline int
sl_roll (SlSketchMaker *maker, int low, int high)
{
  return low + sl_dice_below (&maker->dice, high - low + 1);
}

static inline gboolean
sl_percent (SlSketchMaker *maker, int chance)
{
  return sl_dice_below (&maker->dice, 100) < chance;
}

/* What changes the load, and so goes before the periods. */
void sl_sketch_draw_platform (SlSketchMaker *maker);
/* Then what changes the periods, and last all else. */
void sl_sketch_draw_clocks (SlSketchMaker *maker);
void sl_sketch_draw_features (SlSketchMaker *maker);
