/* The graphs of one task, sorted into sets by their PE and, on a bus, by their sender. The layout makes a
 * table of each set, and leaves room for its heading. */
#pragma once

#include "drawing/diagram/sl-diagram.h"

/* Cards that are no further apart than this are in one table. */
#define SL_TABLE_REACH 100

typedef struct
{
  const SlPe *pe;     /* or NULL */
  const char *sender; /* or NULL */
  GPtrArray *graphs;  /* SlGraph, highest priority first */
} SlTaskSet;

/* SlTaskSet, PE by PE. There are none where there are only a few such graphs. */
GPtrArray *sl_task_sets_new (const SlSystem *system, gboolean only_unplaced);
/* How many sets from @first on are of one PE. */
guint sl_task_sets_count_senders (const GPtrArray *sets, guint first);
void sl_task_sets_place_below (const SlSystem *system, const GPtrArray *sets, SlRect taken);

/* Where a single task's card stands in the view. */
SlRect sl_task_set_get_card (const SlSystem *system, const SlGraph *graph);

/* A heading grows with the width of its table, so that it can be read when all of that is in view. */
double sl_heading_get_scale (double width);
/* What is left free above the headings of the tables within @width, which are then enlarged. */
double sl_heading_get_headroom (double width);
/* With @n_cards below it. A heading of many cards has a second line, for the worst of them. */
double sl_heading_get_height (double width, guint n_cards);
gboolean sl_heading_lists_worst (double width, guint n_cards);
