/* Single changes that would prove a graph, and cost no other graph its proof. */
#pragma once

#include "analysis/advice/sl-parameter.h"
#include "analysis/advice/sl-workers.h"

#define SL_MAX_REMEDIES 3

typedef enum
{
  SL_REMEDY_RAISE,    /* a task goes just above another */
  SL_REMEDY_LOWER,    /* or just below one */
  SL_REMEDY_MAP,      /* it goes to another PE */
  SL_REMEDY_VALUE,    /* a parameter changes as little as will do */
  SL_REMEDY_DEADLINE, /* the graph's, or a task's own, becomes its bound */
} SlRemedyKind;

typedef struct
{
  SlRemedyKind kind;
  SlId subject;
  SlId pe, above, below; /* where the task goes: the tasks that it is just above and just below, or 0 */
  SlParameterKind parameter;
  gint64 old, value; /* of the priority, the parameter or the deadline */
  SlTime wcrt;       /* of the graph, after the change */
} SlRemedy;

/* Up to SL_MAX_REMEDIES of SlRemedy for the graph with the index @graph, the mildest first, each checked by
 * an analysis. There are none for a graph that is proved. @bounds are the default method's for @system, which
 * must not change meanwhile. Returns NULL only if it was cancelled. */
GArray *sl_find_remedies (const SlSystem *system, const SlResult *bounds, int graph, const SlWorkers *work,
                          GCancellable *cancellable);

void sl_remedy_apply (const SlRemedy *remedy, SlSystem *system);
/* The untranslated word of JSON and CSV: "priority", "mapping", "deadline", or the parameter's. */
const char *sl_remedy_get_word (const SlRemedy *remedy);
/* An instruction, like "Raise “Read” above “Log”". */
char *sl_remedy_describe (const SlRemedy *remedy, const SlSystem *system);
