/* The names of a file that is being read, and the checks that need all of them. */
#pragma once

#include "formats/sl-xml-parser.h"
#include "model/sl-system.h"

typedef struct _SlXmlReferences SlXmlReferences;

SlXmlReferences *sl_xml_references_new (SlSystem *system);
void sl_xml_references_free (SlXmlReferences *references);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlXmlReferences, sl_xml_references_free)

/* Enters a named thing; a task is of the last graph. Refuses an empty name and a duplicate. */
gboolean sl_xml_declare (SlXmlReferences *references, SlXmlParser *parser, SlId id);

/* Sets @id, now or later, to the thing that a required attribute names. @graph is a task's graph. */
gboolean sl_xml_refer (SlXmlReferences *references, SlXmlParser *parser, const char *attribute, SlKind kind,
                       const char *graph, SlId *id);
/* The same for an id within a growing array. */
gboolean sl_xml_refer_in (SlXmlReferences *references, SlXmlParser *parser, const char *attribute,
                          SlKind kind, const char *graph, GArray *array, const SlId *id);

/* Sets the ids that are left, refuses cycles, merges repeated edges and links, and gives frames their times
 * and priorities. */
gboolean sl_xml_resolve (SlXmlReferences *references, SlXmlParser *parser);
