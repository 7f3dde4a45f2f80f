/* What a CAN database says about its nodes and messages, with attributes resolved to text. */
#pragma once

#include "formats/import/sl-importer.h"

typedef struct
{
  guint32 id; /* as in the file: bit 31 marks an extended frame */
  char *name, *sender;
  gint64 length;
  int line;
} SlDbcMessage;

typedef struct
{
  GPtrArray *nodes;    /* char * */
  GPtrArray *messages; /* SlDbcMessage */

  /* private; names of attributes are in lower case */
  GHashTable *choices;  /* attribute -> GPtrArray of text, for an enumeration */
  GHashTable *defaults; /* attribute -> text */
  GHashTable *values;   /* "attribute id" -> GPtrArray of text: one for a message, or one a signal */
} SlDbc;

/* The id under which the attributes of the whole network stand. */
#define SL_DBC_NETWORK ((gint64) -1)

SlDbc *sl_dbc_parse (SlImporter *importer, const char *text);
void sl_dbc_free (SlDbc *dbc);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlDbc, sl_dbc_free)

/* The value, or the default, or NULL. @attribute is in lower case. */
const char *sl_dbc_get (const SlDbc *dbc, const char *attribute, gint64 id);
gboolean sl_dbc_is_set (const SlDbc *dbc, const char *attribute, gint64 id);
/* The values that a message's signals have. The array does not own them. */
GPtrArray *sl_dbc_get_all (const SlDbc *dbc, const char *attribute, gint64 id);
