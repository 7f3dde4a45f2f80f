/* Edits that keep a system valid. One that fails changes nothing, and says why. */
#pragma once

#include "model/sl-system.h"

/* New things get a free name and values with which the drawing can be analysed at once. A task gets
 * sl_edit_default_pe(), and the lowest priority there. A new graph is empty. */
SlPe *sl_edit_new_pe (SlSystem *system, gboolean bus);
SlGraph *sl_edit_new_graph (SlSystem *system);
SlTask *sl_edit_new_task (SlSystem *system, SlId graph, SlId like);
SlClock *sl_edit_new_clock (SlSystem *system);
SlResource *sl_edit_new_resource (SlSystem *system);
SlChain *sl_edit_new_chain (SlSystem *system, const SlId *steps, guint n_steps);

/* The processor of @like (a task, or 0), or else the first. One is made where the system has none. */
SlId sl_edit_default_pe (SlSystem *system, SlId like);

/* Refuses an empty name and a duplicate. */
gboolean sl_edit_rename (SlSystem *system, SlId id, const char *name, GError **error);

/* An edge between two tasks, or a link between two PEs. Refuses a loop, a duplicate, a cycle and an
 * edge between graphs. @replaced is an edge or link that the new one takes the place of, or 0. */
gboolean sl_edit_can_connect (const SlSystem *system, SlId from, SlId to, SlId replaced, GError **error);
SlId sl_edit_connect (SlSystem *system, SlId from, SlId to, SlId replaced, GError **error);

/* Puts a new task into an edge. The second puts a message there, on a bus that joins both ends;
 * with a @bus of 0 it finds one, or returns NULL. */
SlTask *sl_edit_split_edge (SlSystem *system, SlId edge);
SlTask *sl_edit_insert_message (SlSystem *system, SlId edge, SlId bus);

/* The tasks keep their ids and the edges among them, and are renamed where their name is taken. */
void sl_edit_move_to_graph (SlSystem *system, const SlId *tasks, guint n_tasks, SlId graph);

/* Maps @task to @pe, just above the task @above, or lowest for 0, changing few other priorities. */
void sl_edit_place_task (SlSystem *system, SlId task, SlId pe, SlId above);
/* Maps @task to @pe, one below its lowest priority; an interrupt goes below the other interrupts. */
void sl_edit_append_task (SlSystem *system, SlId task, SlId pe);
/* Gives the tasks that tie with @task priorities of their own, the first in the file the highest. */
void sl_edit_separate_priorities (SlSystem *system, SlId task);

/* Converts every time, and refuses where one would be rounded or overflow. To or from ticks, the
 * numbers stay. */
gboolean sl_edit_set_unit (SlSystem *system, SlUnit unit, GError **error);

/* For the clipboard. A fragment is a system with the chosen things and the graphs and PEs that they
 * need, and the chains that lie within them. Loose tasks are pasted into @graph, or a new graph for 0. PEs,
 * clocks and resources are matched by name, or duplicated where they come alone. Times are converted, and
 * positions are kept. Returns the SlId of what was added: graphs, tasks that went into @graph, duplicates,
 * chains and notes. */
SlSystem *sl_edit_extract (const SlSystem *system, const SlId *ids, guint n_ids);
GArray *sl_edit_paste (SlSystem *system, const SlSystem *fragment, SlId graph, GError **error);
