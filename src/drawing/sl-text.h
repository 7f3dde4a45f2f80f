/* Measures, breaks and paints the text of scenes. Nothing here depends on the desktop's settings or
 * on the zoom, so a picture is the same on the screen and in a file. */
#pragma once

#include <pango/pango.h>

#include "drawing/sl-scene.h"

#define SL_FONT_FAMILIES "Cantarell, Adwaita Sans, Noto Sans, Helvetica, Arial, sans-serif"
/* As shares of the font's size. */
#define SL_LINE_HEIGHT 1.3
#define SL_BASELINE 1.0

/* The font of all that this thread measures and of the scenes that it starts from now on, or NULL for the
 * usual one. Returns the one before, which lasts for ever. */
const char *sl_text_use_family (const char *family);
const char *sl_text_get_family (void);
/* Whether such a font is installed. "serif", "sans-serif" and "monospace" always are. */
gboolean sl_text_has_family (const char *family);

/* Takes one line of valid UTF-8 with no control characters. */
typedef void (*SlLineFunc) (const char *line, double width, gpointer data);

/* Calls @func for each line of @text as @font wraps or shortens it; there is at least one. */
void sl_text_break (const char *text, const SlFont *font, SlLineFunc func, gpointer data);

/* For text that Pango wraps: keeps each number on one line with its unit, as sl_text_break() does. */
PangoAttrList *sl_text_keep_units (const char *text);

/* Paints a line from sl_text_break() with the source of @cr. As outlines, it is spaced evenly even
 * where Cairo moves glyphs to whole pixels, but that is slower and no longer text. */
void sl_text_paint (cairo_t *cr, const char *line, double size, gboolean bold, SlAlign align, SlPoint anchor,
                    gboolean outlines);
