/* Shows a scene as large as it fits. Scrolling zooms about the pointer, and a drag pans. */
#pragma once

#include <gtk/gtk.h>

#include "drawing/sl-scene.h"

#define SL_TYPE_SLIDE_VIEW (sl_slide_view_get_type ())
G_DECLARE_FINAL_TYPE (SlSlideView, sl_slide_view, SL, SLIDE_VIEW, GtkWidget)

/* Takes @scene, which may be NULL, and shows all of it. */
void sl_slide_view_set_scene (SlSlideView *self, SlScene *scene);
/* About the middle. A factor of 0 shows all again. */
void sl_slide_view_zoom (SlSlideView *self, double factor);
