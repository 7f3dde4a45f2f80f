/* Writes a scene as SVG. Cairo's own SVG turns text into outlines, which nobody can search or edit. */
#pragma once

#include "drawing/sl-export.h"

/* Shows @view of the scene at @width by @height. */
GBytes *sl_svg_write (const SlScene *scene, SlRect view, double width, double height,
                      const SlExportOptions *options);
