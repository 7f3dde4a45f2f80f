/* Why a method leaves a graph without a bound. Trouble is handed on unchanged to whatever it delays, so a
 * reason always names the first cause. */
#pragma once

#include "analysis/sl-result.h"

typedef enum
{
  SL_TROUBLE_NONE,
  SL_TROUBLE_LOAD,        /* of a PE */
  SL_TROUBLE_SLOTS,       /* of a PE */
  SL_TROUBLE_GROWTH,      /* of a graph's bounds */
  SL_TROUBLE_CYCLE,       /* of a graph's bounds */
  SL_TROUBLE_DEADLINE,    /* of a graph */
  SL_TROUBLE_HYPERPERIOD, /* of a graph and those that share PEs with it */
  SL_TROUBLE_TIMES,       /* of a graph, too long to compute with */
  SL_TROUBLE_EFFORT,      /* for a graph */
} SlTroubleKind;

typedef struct
{
  SlTroubleKind kind;
  int subject; /* the PE or the graph */
} SlTrouble;

char *sl_trouble_describe (const SlSnapshot *snapshot, SlTrouble trouble);

/* For the methods that bound whole graphs. Each takes an array with the trouble of every graph. */

/* Finds the graphs that an overloaded PE cannot serve, or whose times are past @time_limit. */
SlTrouble *sl_trouble_find (const SlSnapshot *snapshot, SlTime time_limit);
/* Hands each graph's trouble on to the graphs with a task that it outranks or ties. */
void sl_trouble_spread (const SlSnapshot *snapshot, SlTrouble *troubles);
/* Takes the upper bounds from the graphs in trouble, and gives them their reasons. */
void sl_trouble_report (SlResult *result, const SlTrouble *troubles);
