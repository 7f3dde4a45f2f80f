/* A graph of one task: one card, whose foot has the period, the bound and the verdict. */
#pragma once

#include "drawing/diagram/sl-card-face.h"

/* Relative to the graph, like any card. */
SlRect sl_single_measure (const SlSystem *system, const SlGraph *graph, const SlCardFace *face);
/* Returns where it stands in the view. */
SlRect sl_single_draw (SlDiagram *diagram, const SlGraph *graph);
