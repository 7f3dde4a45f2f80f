/* A graph's frame, which hugs its cards, and its header with the verdict. */
#pragma once

#include "drawing/diagram/sl-dag.h"
#include "drawing/diagram/sl-diagram.h"

#define SL_FRAME_GAP 32

/* The parts of a frame. Like a card's, their sizes depend on the model alone. */
typedef struct
{
  SlRect whole, header;
  SlRect title;  /* the name, the verdict, and the period and deadline under them */
  SlRect result; /* the bound and its bar: beside the title if the frame is wide, and otherwise below */
} SlFrameBox;

/* The graph's cards where they stand in the view, and its edges, both in the graph's order. */
SlDag sl_frame_measure_cards (const SlSystem *system, const SlGraph *graph);
/* The frame around @cards, which is the box of them all. */
SlFrameBox sl_frame_measure (const SlSystem *system, const SlGraph *graph, SlRect cards);
/* The parts of a frame whose header is known. */
SlFrameBox sl_frame_split (const SlSystem *system, const SlGraph *graph, SlRect header);

/* Like "period 10 ms · deadline 4 ms". */
char *sl_graph_describe_timing (const SlSystem *system, const SlGraph *graph);

/* @change says what differs from the baseline, or is NULL. */
void sl_frame_draw (SlDiagram *diagram, const SlGraph *graph, const SlFrameBox *box, const char *change);
