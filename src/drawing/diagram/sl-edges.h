/* The edges within a frame, with their delays and their warnings. */
#pragma once

#include "drawing/diagram/sl-dag.h"
#include "drawing/diagram/sl-diagram.h"

/* @steps leads from the id of each task on the critical path to that of the next. */
void sl_edges_draw (SlDiagram *diagram, const SlGraph *graph, const SlDag *dag, GHashTable *steps);

/* Widens the boxes of the cards by the room that the labels of their edges need after them. */
void sl_edges_make_room (const SlSystem *system, const SlGraph *graph, SlDag *dag);
