/* Single changes that would prove a graph or a chain, and cost no other its proof. */
#pragma once

#include "analysis/advice/sl-parameter.h"
#include "analysis/advice/sl-workers.h"

#define SL_MAX_REMEDIES 3

typedef enum
{
  SL_REMEDY_RAISE,      /* a task goes just above another */
  SL_REMEDY_LOWER,      /* or just below one */
  SL_REMEDY_MAP,        /* it goes to another PE */
  SL_REMEDY_VALUE,      /* a parameter changes as little as will do */
  SL_REMEDY_DEADLINE,   /* the graph's, or a task's own, becomes its bound */
  SL_REMEDY_IDENTIFIER, /* a frame takes a free one, or exchanges its own with another frame */
} SlRemedyKind;

typedef struct
{
  SlRemedyKind kind;
  SlId subject;
  SlId pe, above, below; /* where the task goes: the tasks that it is just above and just below, or 0 */
  SlId partner;          /* the frame that takes the old identifier, or 0 */
  SlParameterKind parameter;
  int item;
  gint64 old, value; /* of the priority, the identifier, the parameter or the deadline */
  SlTime wcrt;       /* of the graph, or the chain's bound that is nearest to its limit, after the change */
} SlRemedy;

/* Up to SL_MAX_REMEDIES of SlRemedy for a @requirement, the mildest first, each checked by
 * an analysis. There are none for one that is proved. @bounds are the default method's for @system, which
 * must not change meanwhile. Returns NULL only if it was cancelled. */
GArray *sl_find_remedies (const SlSystem *system, const SlResult *bounds, int requirement,
                          const SlWorkers *work, GCancellable *cancellable);

void sl_remedy_apply (const SlRemedy *remedy, SlSystem *system);
/* The untranslated word of JSON and CSV: "priority", "mapping", "identifier", "deadline", or the parameter's.
 */
const char *sl_remedy_get_word (const SlRemedy *remedy);
/* An instruction, like "Raise “Read” above “Log”". */
char *sl_remedy_describe (const SlRemedy *remedy, const SlSystem *system);
