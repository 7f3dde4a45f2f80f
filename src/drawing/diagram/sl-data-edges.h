/* The dotted edges along which chains hand data from card to card, across frames. */
#pragma once

#include "drawing/diagram/sl-diagram.h"

/* Around what the scene holds. Chains that share a pair of steps share its edge. */
void sl_data_edges_draw (SlDiagram *diagram);
