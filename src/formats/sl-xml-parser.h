/* Streams an XML file through a grammar. What the grammar does not name is an error that suggests
 * the right word. There are no entities, and nothing but the given bytes is read. */
#pragma once

#include "model/sl-error.h"

#define SL_XML_MAX_ATTRIBUTES 48

typedef struct _SlXmlParser SlXmlParser;

typedef struct
{
  const char *name;
  const char *parent;    /* NULL for the root, which comes first */
  gconstpointer meaning; /* the caller's */
  const char *attributes[SL_XML_MAX_ATTRIBUTES];
} SlXmlElement;

/* The first two return FALSE after sl_xml_fail(). */
typedef struct
{
  gboolean (*open) (SlXmlParser *parser, const SlXmlElement *element, gpointer data);
  gboolean (*close) (SlXmlParser *parser, const SlXmlElement *element, gpointer data);
  void (*comment) (SlXmlParser *parser, const char *text, gpointer data);
} SlXmlHandler;

/* @grammar ends with an element that has no name. An error starts with "NAME:LINE: ". */
gboolean sl_xml_parse (const char *bytes, gsize length, const char *name, const SlXmlElement *grammar,
                       const SlXmlHandler *handler, gpointer data, GError **error);

/* An attribute of the element that is being opened, or NULL. */
const char *sl_xml_get (const SlXmlParser *parser, const char *attribute);
/* The same, but its absence is an error. */
const char *sl_xml_require (SlXmlParser *parser, const char *attribute);
int sl_xml_line (const SlXmlParser *parser);

/* These stop the parser and return FALSE. The first error is kept. */
gboolean sl_xml_fail (SlXmlParser *parser, const char *format, ...) G_GNUC_PRINTF (2, 3);
gboolean sl_xml_fail_at (SlXmlParser *parser, int line, SlError code, const char *format, ...)
    G_GNUC_PRINTF (4, 5);
