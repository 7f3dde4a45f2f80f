/* Shows a scene as large as it fits. Scrolling zooms about the pointer, a drag pans, and a
 * resting pointer gets the tooltips. */
#pragma once

#include <gtk/gtk.h>

#include "drawing/sl-scene.h"

#define SL_TYPE_SLIDE_VIEW (sl_slide_view_get_type ())
G_DECLARE_FINAL_TYPE (SlSlideView, sl_slide_view, SL, SLIDE_VIEW, GtkWidget)

/* Shows @part of @scene, which may be NULL, and must last until the next call. With @keep_zoom, it stays
 * where it is looking. */
void sl_slide_view_show (SlSlideView *self, const SlScene *scene, SlRect part, gboolean keep_zoom);
/* About the middle. A factor of 0 shows all again. */
void sl_slide_view_zoom (SlSlideView *self, double factor);
