/* What a column of a table can hold, and the names that people give it. */
#pragma once

#include <glib.h>

/* In the order of a menu: the usual ones first. */
typedef enum
{
  SL_COLUMN_IGNORED,
  SL_COLUMN_GRAPH,
  SL_COLUMN_TASK,
  SL_COLUMN_ID,
  SL_COLUMN_PE,
  SL_COLUMN_PRIORITY,
  SL_COLUMN_BCET,
  SL_COLUMN_WCET,
  SL_COLUMN_PERIOD,
  SL_COLUMN_JITTER,
  SL_COLUMN_DEADLINE,
  SL_COLUMN_TASK_DEADLINE,
  SL_COLUMN_BLOCKING,
  SL_COLUMN_OFFSET,
  SL_COLUMN_CLOCK,
  SL_COLUMN_MIN_GAP,
  SL_COLUMN_MAX_GAP,
  SL_COLUMN_PREDECESSORS,
  SL_COLUMN_SUCCESSORS,
  SL_COLUMN_MIN_DELAY,
  SL_COLUMN_MAX_DELAY,
  SL_COLUMN_ACTIVATION,
  SL_COLUMN_SCHEDULING,
  SL_COLUMN_PREEMPTION,
  SL_COLUMN_SEGMENT,
  SL_COLUMN_INTERRUPT,
  SL_COLUMN_RESOURCE,
  SL_COLUMN_SECTION,
  SL_COLUMN_SECTION_COUNT,
  SL_COLUMN_PROTOCOL,
  SL_COLUMN_COMMUNICATION,
  SL_COLUMN_MESSAGE, /* a task, in a table of messages */
  SL_COLUMN_BUS,     /* a PE that is one */
  SL_COLUMN_CAN_ID,
  SL_COLUMN_PAYLOAD,
  SL_COLUMN_DLC,
  SL_COLUMN_FRAME,
  SL_COLUMN_EXTENDED,
  SL_COLUMN_FD,
  SL_COLUMN_BRS,
  SL_COLUMN_SENDER,
  SL_COLUMN_RECEIVERS,
  SL_COLUMN_BITRATE,
  SL_COLUMN_DATA_BITRATE,
  SL_COLUMN_NODE,
  SL_COLUMN_PE_KIND,
  SL_COLUMN_LINKS,
  SL_COLUMN_SWITCH,
  SL_COLUMN_CORE,
  SL_COLUMN_SLOT_CLOCK,
  SL_COLUMN_SLOT_CYCLE,
  SL_COLUMN_SLOT_START,
  SL_COLUMN_SLOT_LENGTH,
  SL_COLUMN_CHAIN,
  SL_COLUMN_STEP_GRAPHS,
  SL_COLUMN_STEP_TASKS,
  SL_COLUMN_MAX_REACTION,
  SL_COLUMN_MAX_AGE,
  SL_COLUMN_ALLOWED,
  SL_COLUMN_PINNED,
  SL_COLUMN_PACE,
  SL_COLUMN_DESCRIPTION,
  SL_COLUMN_REQUIREMENT,
  SL_COLUMN_WCET_SOURCE,
  SL_COLUMN_UNIT,
  SL_COLUMN_SYSTEM,
  SL_COLUMN_OVERSTATED,
  SL_COLUMN_ASSUMED,
  SL_COLUMN_LEFT_OUT,
  SL_COLUMN_UNSUPPORTED, /* affects timing, and has no counterpart */
  SL_N_COLUMNS,
} SlColumn;

/* Among the columns that the user names, one that is left to its header. */
#define SL_COLUMN_AS_GUESSED SL_N_COLUMNS

/* How sure a name is. Where two headers claim one column, the stronger has it. */
typedef enum
{
  SL_MATCH_NONE,
  SL_MATCH_PARTLY,
  SL_MATCH_LIKELY,
  SL_MATCH_CERTAIN,
} SlMatch;

/* Translated. */
const char *sl_column_get_label (SlColumn column);
/* The untranslated header that the writer uses. */
const char *sl_column_get_header (SlColumn column);
/* SL_COLUMN_IGNORED for a header that is not known. */
SlColumn sl_column_from_header (const char *header);

gboolean sl_column_is_time (SlColumn column);
/* A longer time is the safe one. */
gboolean sl_column_rounds_up (SlColumn column);

/* The rest take folded text. */
SlMatch sl_column_find (const char *name, SlColumn *column);
/* By a part of the text that is enough to tell. */
SlColumn sl_column_find_by_stem (const char *text);
SlColumn sl_column_find_misspelt (const char *text);
/* Whether @word may stand in a header of @column without changing what it means. */
gboolean sl_column_allows (SlColumn column, const char *word);
/* Whether the column holds something that an analysis puts out, or that cannot bear on one. */
gboolean sl_column_is_beside_the_point (const char *text);
