/* The label of a chain: its steps, and a bar of bound against requirement for each of its two figures. */
#pragma once

#include "drawing/diagram/sl-diagram.h"

/* The size depends on the model alone. */
SlRect sl_chain_box_measure (const SlSystem *system, const SlChain *chain);
void sl_chain_box_draw (SlDiagram *diagram, const SlChain *chain);

SlPen sl_data_edge_get_pen (const SlTheme *theme);
