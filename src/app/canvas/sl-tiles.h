/* A scene as cached square textures, so that a pan paints only what comes into view and a drag only
 * what changes. */
#pragma once

#include <gtk/gtk.h>

#include "drawing/sl-scene.h"

typedef struct _SlTiles SlTiles;

typedef struct
{
  double zoom;
  SlPoint offset; /* of the scene's origin, in whole pixels */
  int width, height;
  int device_scale;
} SlTileView;

SlTiles *sl_tiles_new (void);
void sl_tiles_free (SlTiles *tiles);

/* @area is repainted in the next frame. NULL is everything, which may be spread over several. */
void sl_tiles_invalidate (SlTiles *tiles, const SlRect *area);

/* Paints @scene and then @labels, for a limited time. Until they are complete, older pixels stand in for
 * some tiles. */
void sl_tiles_update (SlTiles *tiles, const SlScene *scene, const SlScene *labels, const SlTileView *view);
gboolean sl_tiles_are_complete (const SlTiles *tiles);
/* Appends the tiles of the last update that touch @on_screen, or all of them for NULL. */
void sl_tiles_snapshot (SlTiles *tiles, GtkSnapshot *snapshot, const SlRect *on_screen);
