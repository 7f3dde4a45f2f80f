/* libxml2's streaming parser, set up to read nothing but the bytes that it is fed, as UTF-8. */
#pragma once

#include <glib.h>
#include <libxml/parser.h>

#if LIBXML_VERSION >= 21200
typedef const xmlError SlXmlLibraryError;
#else
typedef xmlError SlXmlLibraryError;
#endif

/* @data goes to the handler's functions and to @feed. */
xmlParserCtxt *sl_xml_open_stream (xmlSAXHandler *handler, xmlInputReadCallback feed, gpointer data);
/* A whole, translated sentence. */
char *sl_xml_describe_error (SlXmlLibraryError *error);
