/* What a CAN database says about its nodes and messages, with attributes resolved to text. */
#pragma once

#include "formats/import/sl-importer.h"

typedef struct
{
  guint32 id; /* as in the file: bit 31 marks an extended frame */
  char *name, *sender;
  gint64 length;
  GPtrArray *signals;   /* char *: their names */
  GPtrArray *receivers; /* char *: the nodes that read any of them */
  int line;
} SlDbcMessage;

typedef struct
{
  GPtrArray *nodes;    /* char * */
  GPtrArray *messages; /* SlDbcMessage */
  GPtrArray *used;     /* char *: the attributes to which a message or a signal gives a value other than 0 */
  GHashTable *timed;   /* the ids to which an attribute GenMsg… is given */
  GHashTable *shared;  /* the ids of messages that have several senders */

  /* private; names of attributes are in lower case */
  GHashTable *choices;  /* attribute -> GPtrArray of text, for an enumeration */
  GHashTable *defaults; /* attribute -> text */
  GHashTable *values;   /* "attribute id signal" -> text */
  GHashTable *defined;  /* attributes */
} SlDbc;

#define SL_DBC_EXTENDED_FLAG 0x80000000U
/* The id under which the attributes of the whole network stand. */
#define SL_DBC_NETWORK ((gint64) -1)

SlDbc *sl_dbc_parse (SlImporter *importer, const char *text);
void sl_dbc_free (SlDbc *dbc);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlDbc, sl_dbc_free)

/* The value, or the default, or NULL. @attribute is in lower case. */
const char *sl_dbc_get (const SlDbc *dbc, const char *attribute, gint64 id);
const char *sl_dbc_get_of_signal (const SlDbc *dbc, const char *attribute, gint64 id, const char *signal);
gboolean sl_dbc_is_set (const SlDbc *dbc, const char *attribute, gint64 id);
gboolean sl_dbc_is_defined (const SlDbc *dbc, const char *attribute);
/* In any letter case. @text may be NULL. */
gboolean sl_dbc_contains (const char *text, const char *lower_word);

/* sl-dbc-timing.c: when a message is sent. Each time is 0 where there is none. */
typedef struct
{
  SlAmount cycle;  /* the shortest of all its cycles */
  SlAmount delay;  /* the least time between any two of its frames */
  SlAmount start;  /* of its first frame */
  gint64 repeats;  /* how often an event's frame is sent again */
  gboolean steady; /* it has one cycle, and always keeps it */
  gboolean bursts; /* the shortest cycle lasts only for a few repetitions */
  gboolean events; /* it is sent on events, with or without a cycle */
} SlDbcTiming;

SlDbcTiming sl_dbc_get_timing (SlImporter *importer, const SlDbc *dbc, const SlDbcMessage *message);
/* Warns of the attributes that sound like timing and are not read. */
void sl_dbc_check_attributes (SlImporter *importer, const SlDbc *dbc);
