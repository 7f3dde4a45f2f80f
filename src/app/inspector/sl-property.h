/* The properties of the things in a system, read and written as the text that a person types. There is one
 * for each labelled row of the schema. The inspector, the table and the canvas all edit through this one
 * list, so they accept and refuse the same. */
#pragma once

#include "app/sl-document.h"
#include "model/sl-schema.h"

typedef struct _SlProperty SlProperty;

typedef enum
{
  SL_EDITOR_ENTRY,
  SL_EDITOR_LINES,
  SL_EDITOR_CHOICE,
  SL_EDITOR_SWITCH, /* a choice between off and on, in that order */
  SL_EDITOR_LIST,   /* of items, which have properties of their own */
} SlEditor;

typedef enum
{
  SL_ACCESS_HIDDEN,
  SL_ACCESS_READ,
  SL_ACCESS_WRITE,
} SlAccess;

/* When a property that applies to a thing is in view. The rest is folded away. */
typedef enum
{
  SL_SHOWN_AS_USUAL,
  SL_SHOWN_ALWAYS,
  SL_SHOWN_IF_USED,
  SL_SHOWN_ON_REQUEST,
} SlShown;

/* Why a text was refused. */
typedef struct
{
  char *message;
  char *remedy; /* the words for a button that would make it acceptable, or NULL */
} SlRefusal;

void sl_refusal_clear (SlRefusal *refusal);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SlRefusal, sl_refusal_clear)

/* One property of one thing, while it is read or written. */
typedef struct
{
  const SlProperty *property;
  SlSystem *system;
  SlId id;
  gpointer thing;      /* the struct of that id, or the system */
  gpointer record;     /* what holds the value: the thing, or an item of one of its lists */
  const SlId *all_ids; /* the things that are written together */
  guint n_ids;
  SlUnit shown_unit;    /* in which the value stood before the edit */
  gboolean with_remedy; /* the user accepted the remedy */
  SlRefusal *refusal;
} SlSite;

/* How one type of value is shown and read. */
typedef struct
{
  SlEditor editor;
  char *(*get) (const SlSite *site);
  gboolean (*set) (const SlSite *site, const char *text);
  void (*list) (const SlSite *site, GStrvBuilder *choices);
  /* The part of a remedy that concerns the whole system. */
  gboolean (*prepare) (const SlSite *site, const char *text);
} SlValueType;

/* Its texts are to be translated. */
struct _SlProperty
{
  const char *key;   /* the element and the attribute in a file, like "task-wcet" */
  const char *label; /* may have a mnemonic */
  SlShown shown;
  const char *hint;        /* or NULL */
  const char *placeholder; /* what the default stands for, or NULL if it needs no words */
  const SlValueType *type;
  SlShown shown_alone; /* for a task that is alone in its graph, and for that graph beside it */
  gboolean single;     /* several things cannot be given the same value */
  gboolean reshapes;   /* the thing may grow in the drawing */
  gboolean generous;   /* a time of which more is easier to meet, so that a frequency is rounded down */
  SlAccess (*access) (const SlSite *site);
  gboolean (*settle) (const SlSite *site); /* checks and adjusts the thing after the value is set */
  void (*start_item) (const SlSite *site); /* gives a list's new last item values that make sense */

  SlKind kind;               /* SL_KIND_NONE for the system itself */
  const SlSchemaRow *row;    /* NULL for one that stands for edges or links */
  const SlProperty *columns; /* of a list: the properties of its first item */
  guint n_columns;
  const SlSchemaRow *list; /* of a column: the list, and which of its items is meant */
  guint item;
};

const SlProperty *sl_property_list (guint *n_properties);
const SlProperty *sl_property_find (const char *key);

/* The translated label, without its mnemonic. */
char *sl_property_get_name (const SlProperty *property);
/* The least that any of the things allows. */
SlAccess sl_property_get_access (const SlProperty *property, const SlSystem *system, const SlId *ids,
                                 guint n_ids);
/* Whether any of the things has a value other than the default. */
gboolean sl_property_is_used (const SlProperty *property, const SlSystem *system, const SlId *ids,
                              guint n_ids);
/* NULL where the things differ, or one is gone. */
char *sl_property_get_text (const SlProperty *property, const SlSystem *system, const SlId *ids, guint n_ids);
char **sl_property_list_choices (const SlProperty *property, const SlSystem *system, SlId id);

/* Sets the property of all the things as one undo step, or else of none. */
gboolean sl_property_edit (const SlProperty *property, SlDocument *document, const SlId *ids, guint n_ids,
                           const char *text, gboolean with_remedy, SlRefusal *refusal);

typedef enum
{
  SL_ITEM_APPEND,
  SL_ITEM_REMOVE,
  SL_ITEM_RAISE, /* above the one before it */
} SlItemEdit;

/* For a list. The edit is one undo step. */
guint sl_property_count_items (const SlProperty *property, const SlSystem *system, SlId id);
void sl_property_edit_items (const SlProperty *property, SlDocument *document, SlId id, SlItemEdit edit,
                             guint item);

/* For the value types and the rules. All return FALSE; the last takes @error. */
gboolean sl_site_refuse (const SlSite *site, const char *format, ...) G_GNUC_PRINTF (2, 3);
gboolean sl_site_offer (const SlSite *site, const char *remedy, const char *format, ...) G_GNUC_PRINTF (3, 4);
gboolean sl_site_fail (const SlSite *site, GError *error);
