/* The events of a MAST transaction on their way through its handlers. Each external event starts a
 * graph, and each way by which it reaches an activity makes a task, so that what follows a merge is
 * there once for every source. */
#pragma once

#include "formats/mast/sl-mast.h"

typedef struct
{
  SlGraph *graph;
  const SlMastNode *event;
  SlAmount period, jitter, tick; /* @tick is a ticker's delay to the first tasks */
  GPtrArray *jobs;               /* SlMastJob */
} SlMastSource;

/* One occurrence of an event in an instance of a graph. */
typedef struct
{
  SlMastSource *source;
  GPtrArray *after;   /* SlMastJob: it occurs when these have finished; at the release if there is none */
  SlMastJob *segment; /* the activity that has just made it, or NULL */
  gboolean optional;  /* it occurs in some instances only */
} SlMastToken;

/* These hold a reference to @after. */
void sl_mast_token_clear (SlMastToken *token);

/* Each turns @token into the one that the handler puts out. */
void sl_mast_run_activity (SlMast *self, const SlMastNode *handler, SlMastToken *token);
void sl_mast_run_delay (SlMast *self, const SlMastNode *handler, SlMastToken *token);
