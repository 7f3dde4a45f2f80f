/* Typed attributes of Slackline's XML. Each reader leaves its result alone where the attribute is
 * absent, overlooks spaces around the value, and returns FALSE after an error. */
#pragma once

#include "formats/sl-xml-parser.h"
#include "model/sl-schema.h"

gboolean sl_xml_read_choice (SlXmlParser *parser, const char *attribute, const SlChoice *choices, int *value);
gboolean sl_xml_read_integer (SlXmlParser *parser, const char *attribute, gint64 min, gint64 max,
                              gint64 *value);
gboolean sl_xml_read_number (SlXmlParser *parser, const char *attribute, double min, double *value);
gboolean sl_xml_read_position (SlXmlParser *parser, SlPosition *position);
gboolean sl_xml_read_time (SlXmlParser *parser, const char *attribute, SlUnit unit, SlTime *time);
/* A time that may be negative. */
gboolean sl_xml_read_instant (SlXmlParser *parser, const char *attribute, SlUnit unit, SlTime *time);

/* Finds @name among the keys of @names, or else the same without its stray spaces. Where there is
 * none, @suggestion (optional) is set to a similar name, or NULL. */
gpointer sl_xml_look_up (GHashTable *names, const char *name, const char **suggestion);
