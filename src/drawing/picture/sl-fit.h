/* Lays a view out for its page, so that its text can be read in print. */
#pragma once

#include "drawing/picture/sl-views.h"
#include "drawing/sl-export.h"

/* In points. */
#define SL_LEAST_FONT_SIZE 7
#define SL_PAPER_FONT_SIZE 8

/* @font_size is that of the smallest text in points, or 0 to choose it. With @input->compact, the picture is
 * for a paper. Sets the size of a pixel in @options. The scene warns of all that did not fit. */
SlScene *sl_fit_view (SlViewKind kind, const SlViewInput *input, double font_size, SlExportOptions *options);
