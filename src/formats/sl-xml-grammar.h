/* The elements and attributes of Slackline's XML, as they follow from the schema. */
#pragma once

#include "formats/sl-xml-parser.h"

/* An element's meaning is the SlSchemaRow of the list that it adds to; NULL for <system> and <platform>. */
const SlXmlElement *sl_xml_grammar (void);
