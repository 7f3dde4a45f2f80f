/* A grid with its header found and its columns told apart. */
#pragma once

#include "formats/import/sl-importer.h"
#include "formats/table/sl-grid.h"
#include "formats/table/sl-heading.h"

typedef struct
{
  char delimiter;
  GPtrArray *titles;  /* SlTableRow: those above the header */
  SlTableRow *header; /* or NULL */
  GPtrArray *rows;    /* SlTableRow: those below it */
  guint n_columns;
  SlHeading *headings;
  int index[SL_N_COLUMNS];   /* where each column stands, or -1 */
  gboolean of_messages;      /* every row is a frame on a bus */
  gboolean guessed_messages; /* though no column says so */
  gboolean has_signals;      /* a column names the signals of each frame */
  gboolean j1939;            /* a column has PGNs, so frames are extended and a smaller priority wins */
  gboolean exported; /* it states the kind of each PE, so its names are exact and nothing is guessed */

  /* private */
  char decimal_mark; /* or 0 while the numbers leave it open */
  SlUnit bare_unit;
} SlTable;

/* Takes @grid, which may be NULL. The options' columns replace the guess. */
SlTable *sl_table_new (SlImporter *importer, SlGrid *grid);
void sl_table_free (SlTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlTable, sl_table_free)

/* NULL where the cell is empty or there is no such column. */
const char *sl_table_get (const SlTable *table, const SlTableRow *row, SlColumn column);
/* The same, but also NULL for a dash or "none". */
const char *sl_table_get_value (const SlTable *table, const SlTableRow *row, SlColumn column);
void sl_table_set (const SlTable *table, SlTableRow *row, SlColumn column, const char *text);
/* An empty string where there is none. */
const char *sl_table_get_header (const SlTable *table, SlColumn column);
int sl_table_get_line (const SlTable *table);

/* sl-table-words.c */
gboolean sl_table_is_nothing (const char *text);
/* 1 for yes, 0 for no and -1 for anything else. */
int sl_table_parse_boolean (const char *text);
/* 1 for a word like "ISR", 0 for one like "Task", and -1 for anything else. */
int sl_table_parse_process (const char *text);
/* Whether a remark speaks of something that would change a schedule. */
gboolean sl_table_hints_at_timing (const char *text);

typedef enum
{
  SL_ARRIVAL_UNKNOWN,
  SL_ARRIVAL_PERIODIC,
  SL_ARRIVAL_SPORADIC,
  SL_ARRIVAL_EVENT, /* with no least gap of its own */
  SL_ARRIVAL_MIXED, /* periodic, and on events too */
} SlArrival;

SlArrival sl_table_parse_arrival (const char *text);
/* What a word like "extended" or "FD" says. Each stays as it is where the text is silent about it. */
gboolean sl_table_parse_frame (const char *text, int *extended, int *fd);
gboolean sl_table_looks_like_bus (const char *name);
/* Such as "LIN1" or "FlexRay A". */
gboolean sl_table_names_other_network (const char *name);
/* A rank for "low", "high" and the like, or 0. */
int sl_table_parse_level (const char *text);

/* sl-table-numbers.c */
/* Settles the decimal mark and the importer's unit. A bare time is in @fallback if nothing else names a
 * unit; it may be NULL. */
void sl_table_prepare_times (SlTable *table, SlImporter *importer, const SlUnit *fallback);
/* FALSE where the cell is empty, or after a failure. */
gboolean sl_table_get_time (const SlTable *table, SlImporter *importer, const SlTableRow *row,
                            SlColumn column, SlAmount *amount);
/* The SlAmount in a cell that lists them between semicolons. An empty place is 0. */
GArray *sl_table_get_times (const SlTable *table, SlImporter *importer, const SlTableRow *row,
                            SlColumn column);
/* The unit in which a bare least gap is given. */
SlUnit sl_table_get_period_unit (const SlTable *table);
/* Whether the period is only the least one, as with "≥ 20" or revolutions a minute. */
gboolean sl_table_has_least_period (const SlTable *table, const SlTableRow *row);
/* A whole number, whose digits may be grouped. */
gboolean sl_table_parse_integer (const char *text, gint64 *value);

/* sl-table-priorities.c. Positive where a larger number is a higher priority and negative where a smaller one
 * is, as the header or words like "High (3)" say; 0 where they do not. */
int sl_table_stated_direction (const SlTable *table, SlImporter *importer);
/* The same by which tasks are more urgent. The times must be prepared. */
int sl_table_guess_direction (const SlTable *table, SlImporter *importer);
