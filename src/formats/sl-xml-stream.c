#include "formats/sl-xml-stream.h"

#include <glib/gi18n.h>

xmlParserCtxt *
sl_xml_open_stream (xmlSAXHandler *handler, xmlInputReadCallback feed, gpointer data)
{
  static gsize initialized;
  xmlParserCtxt *context;

  if (g_once_init_enter (&initialized))
    {
      xmlInitParser ();
      g_once_init_leave (&initialized, 1);
    }
  context = xmlCreateIOParserCtxt (handler, data, feed, NULL, data, XML_CHAR_ENCODING_NONE);
  if (!context)
    g_error ("out of memory");
  xmlCtxtUseOptions (context, XML_PARSE_NONET | XML_PARSE_IGNORE_ENC);
  return context;
}

char *
sl_xml_describe_error (SlXmlLibraryError *error)
{
  g_autofree char *message =
      g_strstrip (g_strdelimit (g_utf8_make_valid (error->message ? error->message : "", -1), "\n", ' '));

  return g_strdup_printf (
      _ ("The XML is broken (%s). Check the tags, quotes and ampersands up to this line."), message);
}
