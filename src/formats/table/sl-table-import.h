/* The state of a table's import, shared by its steps. Rows go into the importer's system, which holds
 * something already where cells are pasted. */
#pragma once

#include "formats/table/sl-table.h"

/* A row that names a task. */
typedef struct
{
  const SlTableRow *row;
  char *name;
  SlGraph *graph;
  SlTask *task;
  gboolean is_new;
  gboolean has_priority;
  gboolean has_predecessor, has_successor;
  guint parent; /* among entries that dependencies join */
} SlTableEntry;

typedef struct
{
  SlImporter *importer;
  SlTable *table;
  GArray *entries;    /* SlTableEntry */
  GHashTable *by_row; /* SlTableRow -> its entry's index, plus 1 */
  GHashTable *things; /* PEs, graphs, clocks and resources, by kind and key */
  gboolean pasting;
  gboolean rate_monotonic; /* the table says so */
} SlTableImport;

static inline SlTableEntry *
sl_table_import_entry (const SlTableImport *self, guint index)
{
  return &g_array_index (self->entries, SlTableEntry, index);
}

/* NULL for a row without a task. */
SlTableEntry *sl_table_import_entry_of (const SlTableImport *self, const SlTableRow *row);
/* The cell, or NULL where it is empty or holds only a dash. */
const char *sl_table_import_cell (const SlTableImport *self, const SlTableRow *row, SlColumn column);
/* A cell that says yes or no: 1, 0, or -1 where it is empty. Anything else fails. */
int sl_table_import_flag (SlTableImport *self, const SlTableRow *row, SlColumn column);
/* Replaces @field where the row has such a cell. */
void sl_table_import_text (SlTableImport *self, const SlTableRow *row, SlColumn column, char **field);
void sl_table_import_time (SlTableImport *self, const SlTableRow *row, SlColumn column, SlTime *field);

/* A PE, a graph, a clock or a resource by its name. The first gives NULL where the second adds one. */
gpointer sl_table_import_find (const SlTableImport *self, SlKind kind, const char *name);
gpointer sl_table_import_thing (SlTableImport *self, SlKind kind, const char *name);

/* The steps, in their order. */

/* Fails where a column is missing. */
void sl_table_import_columns (SlTableImport *self);
/* Leaves one row for each frame, where each of its signals has one. */
void sl_table_import_join_signals (SlTableImport *self);
/* Leaves only the rows that say something about the system. */
void sl_table_import_rows (SlTableImport *self);
/* Tells of the columns that are not used, or not wholly understood. */
void sl_table_import_check_columns (SlTableImport *self);
/* Gives each entry its graph and its task, and adds the edges. */
void sl_table_import_structure (SlTableImport *self);
/* PEs with their links, and each task's place on one. */
void sl_table_import_platform (SlTableImport *self);
/* Payloads, identifiers, senders and receivers. */
void sl_table_import_frames (SlTableImport *self);
/* Periods, jitters, offsets and deadlines, which the rows of one graph share. */
void sl_table_import_activations (SlTableImport *self);
void sl_table_import_sections (SlTableImport *self);
void sl_table_import_chains (SlTableImport *self);
/* These come once the times are resolved. */
void sl_table_import_frame_times (SlTableImport *self);
void sl_table_import_priorities (SlTableImport *self);

SlArrival sl_table_import_arrival (SlTableImport *self, const SlTableRow *row);
gboolean sl_table_import_is_frame (const SlTableImport *self, const SlTableRow *row);
/* Adds the row to @kept, once for each of its streams, or frees it where nothing bounds its rate. */
void sl_table_import_keep (SlTableImport *self, SlTableRow *row, GPtrArray *kept);
/* @pes has the PE of each row, or NULL. */
void sl_table_import_scheduling (SlTableImport *self, SlPe *const *pes);
