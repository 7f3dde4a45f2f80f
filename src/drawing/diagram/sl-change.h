/* The few words with which a diagram says what differs from the baseline, or from before an edit. */
#pragma once

#include "drawing/diagram/sl-diagram.h"

/* One graph's counterpart in the baseline. */
typedef struct
{
  const SlSnapshot *old; /* NULL with no baseline */
  int graph;             /* -1 for a new graph */
  const SlSnapshot *now; /* that of the result, or NULL */
  GHashTable *tasks;     /* names to the index plus 1 */
} SlCounterpart;

SlCounterpart sl_counterpart_find (const SlDiagram *diagram, const SlGraph *graph);
void sl_counterpart_clear (SlCounterpart *counterpart);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SlCounterpart, sl_counterpart_clear)

/* Like "WCET was 400 µs", or NULL for no change. */
char *sl_change_describe_task (const SlCounterpart *counterpart, const SlSystem *system, const SlTask *task);
char *sl_change_describe_graph (const SlCounterpart *counterpart, const SlSystem *system,
                                const SlGraph *graph);

char *sl_change_describe_pe (const SlDiagram *diagram, const SlPe *pe);
char *sl_change_describe_chain (const SlDiagram *diagram, const SlChain *chain);
char *sl_change_describe_resource (const SlDiagram *diagram, const SlResource *resource);

/* A tag with @change, if that is not NULL, at the left of @row. It is appended to @tooltip, if there is one.
 */
void sl_change_draw (SlDiagram *diagram, const char *change, SlRect row, GString *tooltip);

/* How the bound of the result's @graph has moved, like "+120 µs", or NULL. */
char *sl_change_describe_bound (const SlDiagram *diagram, int graph, gboolean *worse);
