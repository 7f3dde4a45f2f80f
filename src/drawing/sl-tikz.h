/* Writes a scene as a TikZ picture, whose text LaTeX sets in the font of the paper. */
#pragma once

#include "drawing/sl-export.h"

/* Shows @view of the scene, @width points wide. It needs the package tikz and no library. */
GBytes *sl_tikz_write (const SlScene *scene, SlRect view, double width, const SlExportOptions *options);
