/* The events of a MAST transaction on their way through its handlers. Each external event starts a
 * graph, and each way by which it reaches an activity makes a task, so that what follows a merge is
 * there once for every source. */
#pragma once

#include "formats/mast/sl-mast.h"

/* One occurrence of an event in an instance of a graph. */
typedef struct
{
  SlMastSource *source;
  GArray *inputs;      /* SlMastInput, shared and never changed: it occurs when all are over */
  SlAmount base;       /* the activation of the external event that it answers, within the instance */
  SlMastTask *segment; /* the activity that has just made it, or NULL */
  gboolean observed;   /* something else depends on when it occurs */
  gboolean optional;   /* it occurs in some instances only */
} SlMastToken;

SlMastToken sl_mast_token_copy (const SlMastToken *token);
void sl_mast_token_clear (SlMastToken *token);
/* Takes @inputs. */
void sl_mast_token_set (SlMastToken *token, GArray *inputs);
GArray *sl_mast_inputs_new (const SlMastInput *first);
/* A copy in which everything comes so much later. */
GArray *sl_mast_inputs_delay (const GArray *inputs, SlMastRange delay);
/* A handler's Delay_Min_Interval and Delay_Max_Interval. */
SlMastRange sl_mast_get_delay (SlMast *self, const SlMastNode *handler);

/* Turns @token into the one that the activity puts out. */
void sl_mast_run_activity (SlMast *self, const SlMastNode *handler, SlMastToken *token);
/* Puts the timing requirement @node of the event @name on it. @external is whether it counts from there. */
void sl_mast_require (SlMast *self, const SlMastNode *node, const char *name, gboolean external,
                      SlMastToken *token);

/* Starts the graphs of an external event, and adds their first tokens to @tokens. */
void sl_mast_start_graphs (SlMast *self, const SlMastNode *transaction, const SlMastNode *event,
                           GArray *tokens);
