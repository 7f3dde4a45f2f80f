/* The state of a table's import, shared by its steps. Rows go into the importer's system, which holds
 * something already where cells are pasted. */
#pragma once

#include "formats/import/sl-blocking.h"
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
  SlBlocking *blocking;
  GArray *entries;          /* SlTableEntry */
  GHashTable *pes, *graphs; /* by key */
  gboolean pasting;
} SlTableImport;

static inline SlTableEntry *
sl_table_import_entry (const SlTableImport *self, guint index)
{
  return &g_array_index (self->entries, SlTableEntry, index);
}

/* The key of a name among the PEs or the graphs. */
char *sl_table_import_key (const SlTableImport *self, const char *name);
/* Finds or adds. */
SlGraph *sl_table_import_graph (SlTableImport *self, const char *name);

/* Gives each entry its graph and its task, and adds the edges. */
void sl_table_import_structure (SlTableImport *self);
/* Periods, jitters and deadlines, which the rows of one graph share. */
void sl_table_import_activations (SlTableImport *self);
/* PEs with their links, and each task's place on one. */
void sl_table_import_platform (SlTableImport *self);
/* Once the times are resolved. */
void sl_table_import_priorities (SlTableImport *self);
/* 1 for yes, 0 for no and -1 for anything else. */
int sl_table_parse_boolean (const char *text);
