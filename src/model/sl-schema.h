/* The one description of the model: a row for each field of each struct in sl-system.h. Whatever must
 * treat all fields alike reads these rows, and so cannot forget one. */
#pragma once

#include "model/sl-feature.h"

typedef struct _SlSchema SlSchema;

typedef enum
{
  SL_ROW_TEXT,      /* char *, or NULL */
  SL_ROW_CHOICE,    /* an enum or a gboolean, which indexes the row's choices */
  SL_ROW_INT,       /* int */
  SL_ROW_INTEGER,   /* gint64 */
  SL_ROW_NUMBER,    /* double */
  SL_ROW_TIME,      /* SlTime: at least 0, or the default */
  SL_ROW_INSTANT,   /* SlTime, which may be negative */
  SL_ROW_POSITION,  /* SlPosition */
  SL_ROW_REFERENCE, /* SlId of the row's target, or 0 */
  SL_ROW_TEXTS,     /* GPtrArray of char * */
  SL_ROW_ITEMS,     /* GArray of records that have no id */
  SL_ROW_THINGS,    /* GPtrArray of things */
} SlRowType;

typedef enum
{
  SL_ROW_NAME = 1 << 0,      /* the thing's name */
  SL_ROW_TIMING = 1 << 1,    /* it can change a schedule */
  SL_ROW_JUDGING = 1 << 2,   /* it can change a verdict */
  SL_ROW_LOWERED = 1 << 3,   /* it reaches the snapshot through code of its own, and not as a copy */
  SL_ROW_LAYOUT = 1 << 4,    /* it says only how or where things are shown */
  SL_ROW_REQUIRED = 1 << 5,  /* in a file */
  SL_ROW_ALWAYS = 1 << 6,    /* written even where it has its default */
  SL_ROW_QUALIFIED = 1 << 7, /* a task, named in a file together with its graph */
  SL_ROW_PLATFORM = 1 << 8,  /* a list that stands inside <platform> */
  SL_ROW_UNLISTED = 1 << 9,  /* no attribute or element stands for it */
  SL_ROW_VITAL = 1 << 10,    /* a reference without whose target the record goes too */
  SL_ROW_HEX = 1 << 11,      /* written like 0x120 */
  SL_ROW_SNAPPED = 1 << 12,  /* the snapshot's struct has a copy, at snapshot_offset */
} SlRowFlags;

typedef struct
{
  const char *word;  /* in files; NULL ends a list of choices */
  const char *label; /* to be translated */
  int since;         /* the first format that has it, or 0 for that of its row */
  SlFeatures feature;
} SlChoice;

typedef struct
{
  const char *key;   /* the attribute, or for a list its elements' name; NULL ends the rows */
  const char *label; /* to be translated, or NULL for what is never shown as a row */
  SlRowType type;
  gsize offset;
  guint flags;        /* SlRowFlags */
  int since;          /* the first format that has it, or 0 for 1 */
  SlFeatures feature; /* that a value other than the default uses */
  gsize snapshot_offset;
  gint64 fallback;         /* the default of a choice, an integer or a time */
  gint64 min, max;         /* of an integer */
  const SlChoice *choices; /* of a choice */
  SlKind target;           /* of a reference */
  const SlSchema *items;   /* of a list; that of a list of texts has one row, for the pointer itself */
} SlSchemaRow;

struct _SlSchema
{
  const char *label; /* to be translated, like "Task" */
  SlKind kind;       /* SL_KIND_NONE for the system and for items; a thing's struct starts with its id */
  gsize size;
  const SlSchemaRow *rows; /* in the order of a file */
  GDestroyNotify destroy;  /* frees a thing, or clears an item; NULL for an item that owns nothing */
};

extern const SlSchema sl_system_schema, sl_clock_schema, sl_resource_schema, sl_pe_schema, sl_slot_schema,
    sl_link_schema, sl_graph_schema, sl_task_schema, sl_section_schema, sl_edge_schema, sl_chain_schema,
    sl_note_schema, sl_figure_schema, sl_instance_schema;

/* SL_KIND_NONE stands for the system. */
const SlSchema *sl_schema_of (SlKind kind);
const SlSchemaRow *sl_schema_find (const SlSchema *schema, const char *key);

#define SL_FOR_ROWS(row, schema) for (const SlSchemaRow *row = (schema)->rows; row->key; row++)
#define SL_ROW_FIELD(type, row, record) G_STRUCT_MEMBER (type, (gpointer) (record), (row)->offset)

static inline gboolean
sl_row_is_list (const SlSchemaRow *row)
{
  return row->items != NULL;
}

static inline gboolean
sl_row_is_time (const SlSchemaRow *row)
{
  return row->type == SL_ROW_TIME || row->type == SL_ROW_INSTANT;
}

/* Of a choice, an integer, a time or a reference. */
gint64 sl_row_get_integer (const SlSchemaRow *row, gconstpointer record);
void sl_row_set_integer (const SlSchemaRow *row, gpointer record, gint64 value);
/* The same for a field of that type anywhere, such as in a snapshot. */
static inline gint64
sl_row_load (const SlSchemaRow *row, gconstpointer field)
{
  return row->type == SL_ROW_INTEGER || sl_row_is_time (row) ? *(const gint64 *) field : *(const int *) field;
}

/* Of a list. Each item is a record of the row's `items`. */
guint sl_row_count (const SlSchemaRow *row, gconstpointer record);
gpointer sl_row_item (const SlSchemaRow *row, gconstpointer record, guint i);
/* Adds an item with its defaults, to a list that does not hold things. */
gpointer sl_row_append (const SlSchemaRow *row, gpointer record);

/* For a list, whether it is empty. */
gboolean sl_row_is_default (const SlSchemaRow *row, gconstpointer record);
/* References are compared and copied as ids. Only a record that is in no system may be given things. */
gboolean sl_row_equal (const SlSchemaRow *row, gconstpointer a, gconstpointer b);
void sl_row_copy (const SlSchemaRow *row, gpointer to, gconstpointer from);

/* The value for people, with references by name, like "2.5 ms" or "Torque: 100 µs, 2". NULL where an
 * optional one is not set, and for positions and lists of things. */
char *sl_row_describe (const SlSchemaRow *row, const SlSystem *system, gconstpointer record);

/* Gives zeroed memory the defaults, and frees what a record owns. */
void sl_record_init (const SlSchema *schema, gpointer record);
void sl_record_clear (const SlSchema *schema, gpointer record);
gboolean sl_record_equal (const SlSchema *schema, gconstpointer a, gconstpointer b);
/* A copy of a thing, with its id and the things in it. */
gpointer sl_record_dup (const SlSchema *schema, gconstpointer thing);
/* Copies every row but the name, the things in it, a task's graph, and rows with one of the flags
 * @except. */
void sl_record_assign (const SlSchema *schema, gpointer to, gconstpointer from, guint except);

/* One field, as a walk meets it. */
typedef struct
{
  const SlSystem *system;
  SlId owner; /* the nearest thing that holds it, or 0 for the system */
  const SlSchema *schema;
  const SlSchemaRow *row;
  gpointer record, field;
} SlSchemaPlace;

typedef void SlSchemaFunc (const SlSchemaPlace *place, gpointer data);

/* Visits every row of a thing, or of the system for 0, and of all that is in it. */
void sl_schema_walk (const SlSystem *system, SlId id, SlSchemaFunc *visit, gpointer data);
/* The same for the whole system, and only the rows of one type. */
void sl_schema_walk_type (const SlSystem *system, SlRowType type, SlSchemaFunc *visit, gpointer data);

/* The lowest format that holds the system. */
int sl_system_format (const SlSystem *system);
/* A new thing with its defaults, at the end of the list @row of @owner, which is the system or a graph. */
gpointer sl_system_add_to (SlSystem *system, gpointer owner, const SlSchemaRow *row);
/* The same in the list for its kind. @graph is for a task or an edge. */
gpointer sl_system_add (SlSystem *system, SlKind kind, SlGraph *graph);
/* The list that holds things of this kind. */
GPtrArray *sl_system_list (const SlSystem *system, SlKind kind, const SlGraph *graph);
