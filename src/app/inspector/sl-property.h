/* The properties of the things in a system, read and written as the text that a person types. The
 * inspector and the table both edit through this one list, so they accept and refuse the same. */
#pragma once

#include "app/sl-document.h"

typedef struct _SlProperty SlProperty;

typedef enum
{
  SL_EDITOR_ENTRY,
  SL_EDITOR_LINES,
  SL_EDITOR_CHOICE,
  SL_EDITOR_SWITCH, /* its text is SL_SWITCH_ON or empty */
} SlEditor;

#define SL_SWITCH_ON "on"

typedef enum
{
  SL_ACCESS_HIDDEN,
  SL_ACCESS_READ,
  SL_ACCESS_WRITE,
} SlAccess;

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
  const SlId *all_ids; /* the things that are written together */
  guint n_ids;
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
  /* The part of a remedy that concerns the whole system. It may reword @text. */
  gboolean (*prepare) (SlSystem *system, char **text, GError **error);
} SlValueType;

/* Its texts are to be translated. */
struct _SlProperty
{
  const char *key;
  SlKind kind;       /* SL_KIND_NONE for the system itself */
  const char *label; /* with a mnemonic */
  const SlValueType *type;
  gsize offset;            /* of the field in the thing's struct */
  const char *hint;        /* or NULL */
  const char *placeholder; /* what an empty value stands for, or NULL if it needs no words */
  const char *words[2];    /* for a gboolean that is shown as a choice */
  gboolean single;         /* several things cannot be given the same value */
  gboolean reshapes;       /* the thing may grow in the drawing */
  SlAccess (*access) (const SlSite *site);
  gboolean (*settle) (const SlSite *site); /* checks and adjusts the thing after the value is set */
};

const SlProperty *sl_property_list (guint *n_properties);
const SlProperty *sl_property_find (const char *key);

/* The translated label, without its mnemonic. */
char *sl_property_get_name (const SlProperty *property);
/* The least that any of the things allows. */
SlAccess sl_property_get_access (const SlProperty *property, const SlSystem *system, const SlId *ids,
                                 guint n_ids);
/* NULL where the things differ, or one is gone. */
char *sl_property_get_text (const SlProperty *property, const SlSystem *system, const SlId *ids, guint n_ids);
char **sl_property_list_choices (const SlProperty *property, const SlSystem *system, SlId id);

/* Sets the property of all the things as one undo step, or else of none. */
gboolean sl_property_edit (const SlProperty *property, SlDocument *document, const SlId *ids, guint n_ids,
                           const char *text, gboolean with_remedy, SlRefusal *refusal);

/* For the value types. Both return FALSE; the second takes @error. */
gboolean sl_site_refuse (const SlSite *site, const char *format, ...) G_GNUC_PRINTF (2, 3);
gboolean sl_site_fail (const SlSite *site, GError *error);
