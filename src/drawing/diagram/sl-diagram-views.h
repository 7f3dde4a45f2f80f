/* The two diagrams, as scenes. */
#pragma once

#include "drawing/sl-view.h"

SlScene *sl_graphs_view_build (const SlViewInput *input);
SlScene *sl_platform_view_build (const SlViewInput *input);

/* Redraws one graph in a scene of the graphs, for a drag. Returns the area that changed. */
SlRect sl_graphs_view_update (SlScene *scene, const SlViewInput *input, SlId graph);
