/* Edits after which a task belongs to another graph, or is gone, and what they would cost. None of them
 * drops a deadline or an order between tasks that it can keep. They need no widget. */
#pragma once

#include "app/edit/sl-things.h"

/* Whether a task of one would be activated just as in the other. */
gboolean sl_graphs_run_alike (const SlGraph *a, const SlGraph *b);

/* The tasks stay where they are on the canvas, and a graph that they leave empty is removed. Where theirs had
 * a deadline of its own and @graph has a later one, the last of them take it along. */
void sl_tasks_change_graph (SlSystem *system, const SlId *tasks, guint n_tasks, SlId graph);
/* An empty graph that is activated as @original is, with its deadline. */
SlGraph *sl_graph_add_twin (SlSystem *system, const SlGraph *original);

/* As sl_system_remove_many(), but what waited for a removed task then waits for its predecessors, with the
 * delays of both edges. A single task takes its graph along. */
void sl_things_remove (SlSystem *system, const SlId *ids, guint n_ids);

/* What tasks have lost or had changed, by going to another graph or with a resource, in sentences. NULL for
 * nothing. */
char *sl_regroup_describe (const SlSystem *before, const SlSystem *after);
